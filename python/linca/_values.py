"""Polynomials and states."""

import importlib
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, overload

from . import _native, _text
from ._errors import InputError


class Polynomial:
    """A polynomial modulo K. `str` gives `x^4 + x + 1`.

    It is made from text as the command takes it, a `galois.Poly`, a list of exponents such as `[4, 1, 0]`,
    or an int whose bit i is x^i. With `koopman`, that int has an implicit + 1.
    """

    __slots__ = ("_formula", "_modulus")
    _modulus: int
    _formula: str

    def __init__(self, value: Any, modulus: _text.Number | None = None, *, koopman: bool = False) -> None:
        own = None
        if isinstance(value, Polynomial):
            own, value = value.modulus, str(value)
        elif hasattr(value, "nonzero_degrees"):
            terms = zip(value.nonzero_coeffs, value.nonzero_degrees, strict=True)
            own, value = (
                _text.prime_field(value.field),
                " + ".join(f"{int(c)}*x^{int(d)}" for c, d in terms) or "0*x",
            )
        elif not isinstance(_text.plain(value), Iterable | os.PathLike):
            value = hex(_text.integer(value))
        modulus = (own or 2) if modulus is None else modulus
        self._formula, self._modulus, warning = _native.polynomial(
            _text.numbers(value), _text.number(modulus), koopman
        )
        if own not in (None, self._modulus) or (koopman and _text.integer(modulus) != 2):
            raise InputError(f"the polynomial is modulo {own or 2}, not {modulus}")
        if warning:
            warnings.warn(warning, stacklevel=2)

    @classmethod
    def _of(cls, text: str, modulus: int) -> "Polynomial":
        polynomial = cls.__new__(cls)
        polynomial._formula, polynomial._modulus = text, modulus
        return polynomial

    @property
    def modulus(self) -> int:
        return self._modulus

    @property
    def terms(self) -> dict[int, int]:
        """The nonzero coefficients by exponent, highest first."""
        parts = (term.partition("x") for term in self._formula.split(" + ") if term != "0")
        return {int(power[1:] or len(x)): int(factor.rstrip("*") or 1) for factor, x, power in parts}

    @property
    def degree(self) -> int:
        return next(iter(self.terms), 0)

    def to_galois(self) -> Any:
        """The same as a `galois.Poly`."""
        galois, terms = importlib.import_module("galois"), self.terms or {0: 0}
        return galois.Poly.Degrees(list(terms), list(terms.values()), field=galois.GF(self._modulus))

    def __int__(self) -> int:
        """The value at x = K. Modulo 2, bit i is the coefficient of x^i."""
        return sum(int(coefficient * self._modulus**exponent) for exponent, coefficient in self.terms.items())

    def __str__(self) -> str:
        return self._formula

    def __repr__(self) -> str:
        return f"Polynomial({self._formula!r}{'' if self._modulus == 2 else f', {self._modulus}'})"

    def _repr_latex_(self) -> str:
        return "$" + re.sub(r"\^(\d+)", r"^{\1}", self._formula).replace("*", "") + "$"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and (self._formula, self._modulus) == (
            other._formula,
            other._modulus,
        )

    def __hash__(self) -> int:
        return hash((self._formula, self._modulus))


class State(Sequence[int]):
    """The values of the cells, cell 1 first. `str` gives the digits, and `numpy.asarray` an array."""

    __slots__ = ("_cells", "_modulus")

    def __init__(self, text: str, modulus: int) -> None:
        self._cells: Sequence[str] = text.split(",") if modulus > 10 else text
        self._modulus = modulus

    @property
    def hex(self) -> str:
        """A binary state as `0x..`, with cell 1 as bit 0."""
        return hex(int(self))

    def __int__(self) -> int:
        if self._modulus != 2:
            raise InputError("only a binary state is a number")
        return int(str(self)[::-1], 2)

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> list[int]: ...
    def __getitem__(self, index: int | slice) -> int | list[int]:
        return list(map(int, self._cells[index])) if isinstance(index, slice) else int(self._cells[index])

    def __iter__(self) -> Iterator[int]:
        return map(int, self._cells)

    def __len__(self) -> int:
        return len(self._cells)

    def __str__(self) -> str:
        return self._cells if isinstance(self._cells, str) else ",".join(self._cells)

    def __repr__(self) -> str:
        return f"State({str(self)!r}, {self._modulus})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, State) and (self._cells, self._modulus) == (other._cells, other._modulus)

    def __hash__(self) -> int:
        return hash(str(self))


def state_text(state: Any) -> str:
    """A state as text, a list or array of cells, or an int with cell 1 as bit 0."""
    if isinstance(state, State):
        return str(state)
    if isinstance(_text.plain(state), Iterable | os.PathLike):
        return _text.numbers(state)
    return hex(_text.integer(state))
