"""Exact values as JSON holds them and as people read them."""

from collections.abc import Mapping
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

from gf4codes.errors import printable


def jsonable(value: Any) -> Any:
    """A value in JSON's types, with nothing rounded.

    A polynomial becomes its coefficients, lowest power first. A number that a double cannot
    hold exactly becomes a string such as `1/3` or `32 - 4*sqrt(10)`.
    """
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): jsonable(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return [jsonable(item) for item in sorted(value)]
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Rational):
        exact = Fraction(int(value.numerator), int(value.denominator))
        return float(exact) if abs(exact) < 2**1000 and float(exact) == exact else str(exact)
    if getattr(value, "is_Poly", False) and value.is_univariate:
        return jsonable(value.all_coeffs()[::-1])
    if hasattr(value, "tolist"):
        return jsonable(value.tolist())
    return float(value) if isinstance(value, Real) else str(value)


def readable(value: Any) -> str:
    """A value on one line, safe for a terminal."""
    if getattr(value, "is_Poly", False):
        return str(value.as_expr())
    if isinstance(value, Fraction):
        return str(value) if value.denominator == 1 else f"{value} = {float(value)}"
    if isinstance(value, Mapping):
        return "; ".join(f"{readable(key)} {readable(item)}" for key, item in value.items())
    return printable(str(jsonable(value)))
