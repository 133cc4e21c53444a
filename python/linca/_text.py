"""Python values as the text that linca's parsers read."""

import operator
import os
from collections.abc import Iterable
from typing import Any, SupportsIndex, TypeAlias

from . import _native
from ._errors import InputError

Number: TypeAlias = SupportsIndex | str
Numbers: TypeAlias = Iterable[Any] | str | os.PathLike[str]


def integer(value: Any) -> int:
    """An exact integer, from one or from text such as `2^64`."""
    if isinstance(value, str):
        return _native.number(value)
    # Past 2^53 a float is not the number that was written.
    if isinstance(value, float) and value.is_integer() and abs(value) <= 2**53:
        return int(value)
    try:
        return operator.index(value)
    except TypeError:
        raise InputError(f"{value!r} is not an exact integer; write 10**100, not 1e100") from None


def number(value: Any) -> str:
    if isinstance(value, str):
        return value
    whole = integer(value)
    # Hex has no limit on its length.
    return str(whole) if whole.bit_length() < 64 else hex(whole)


def plain(value: Any) -> Any:
    """Arrays, sparse matrices and data frames as lists."""
    for method in ("toarray", "to_numpy", "tolist"):
        if hasattr(value, method):
            value = getattr(value, method)()
    return value


def numbers(value: Any) -> str:
    """A list as one line, a list of lists as one line each, and a path as its file's text."""
    if isinstance(value, os.PathLike):
        return _native.read(value)
    if isinstance(value, str):
        return value
    value = plain(value)
    if not isinstance(value, Iterable):
        return number(value)
    items = [plain(item) for item in value]
    if any(isinstance(item, list | tuple) for item in items):
        return "\n".join(map(_row, items))
    return _row(items)


def _row(items: Any) -> str:
    if not isinstance(items, Iterable):
        raise InputError(f"{items!r} stands where a row of numbers should")
    # Spaces, since a comma could be read as a separator of thousands.
    return " ".join(
        str(item) if type(item) is int and -(2**63) < item < 2**63 else number(item) for item in items
    )


def prime_field(field: Any) -> int:
    """The modulus of a `galois` field."""
    if field.degree != 1:
        raise InputError(f"the values must lie in a prime field, not {field.name}")
    return int(field.order)
