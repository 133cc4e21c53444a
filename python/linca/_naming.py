"""The ways to name a system. Each takes text as the command does, lists, arrays, or the `Path` of a file."""

import os
from pathlib import Path
from typing import Any

from . import _text
from ._system import System
from ._text import Number, Numbers, number, numbers
from ._values import Polynomial


def _size(cells: Any) -> str | None:
    if isinstance(cells, tuple | list):
        return "x".join(map(number, cells))
    return None if cells is None else number(cells)


def rule(rule: Number, cells: Number | None = None, boundary: str = "null") -> System:
    """Wolfram's rule 0 to 255. The boundary is null, periodic, adiabatic or reflective.

    `cells` may be left out for a system that is only swept.
    """
    return System("rule", (number(rule), boundary), _size(cells))


def hybrid(rules: Numbers, boundary: str = "null") -> System:
    """One linear or affine rule for each cell: `[90, 150, 90]`, or `"010"` where 1 is rule 150."""
    return System("hybrid", (numbers(rules), boundary))


def hybrid_at(positions: Numbers | int, cells: Number | None = None, boundary: str = "null") -> System:
    """Rule 150 at these cells, counted from 1, and rule 90 elsewhere."""
    return System("hybrid_at", (numbers(positions), boundary), _size(cells))


def weights(
    weights: Numbers,
    cells: Number | tuple[int, int] | None = None,
    boundary: str = "null",
    modulus: Number = 2,
) -> System:
    """A line with 2r + 1 weights, or a grid with rows of them, whose `cells` are `(rows, columns)`."""
    return System("weights", (numbers(weights), number(modulus), boundary), _size(cells))


def lfsr(polynomial: Any, modulus: Number | None = None, *, koopman: bool = False) -> System:
    """A Galois register: a step multiplies by x modulo `polynomial`, in any form that `Polynomial` takes."""
    read = Polynomial(polynomial, modulus, koopman=koopman)
    return System("lfsr", (str(read), read.modulus))


def taps(taps: Numbers, xnor: bool = False) -> System:
    """A Fibonacci register as in XAPP052: cell i moves to i + 1, and cell 1 gets the taps' XOR or XNOR."""
    return System("taps", (numbers(taps), bool(xnor)))


def matrix(matrix: Numbers, modulus: Number | None = None) -> System:
    """The state, a column, is multiplied by this matrix: rows, an array, text, or the name of a file.

    The modulus is 2, or that of a `galois` array.
    """
    if (
        isinstance(matrix, str)
        and "\n" not in matrix
        and (os.path.isfile(matrix) or Path(matrix).suffix[1:].isalpha())
    ):
        matrix = Path(matrix)
    own = _text.prime_field(type(matrix)) if hasattr(type(matrix), "characteristic") else 2
    return System("matrix", (numbers(matrix), number(own if modulus is None else modulus)))


def program(source: str | os.PathLike[str], bits: Number) -> System:
    """C-like assignments on words of `bits` bits, such as the body of an xorshift step."""
    return System("program", (numbers(source), number(bits)))
