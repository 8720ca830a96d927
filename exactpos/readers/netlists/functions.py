"""The operators and functions of netlists that need numbers, and cannot keep a symbol."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cmp_to_key
from typing import Any

from flint import arb, ctx

from ... import limits
from ...algebra.balls import ball_of
from ...algebra.decimals import rounded
from ...algebra.rational_functions import Entry, spelled
from ...errors import InputError

_BITS = 400
ROUNDED_DIGITS = 20
COMPARISONS = {
    **{"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    **{"==": operator.eq, "=": operator.eq, "!=": operator.ne, "<>": operator.ne},
}


def sign(x: Entry) -> int:
    if isinstance(x, Fraction):
        return (x > 0) - (x < 0)
    with ctx.workprec(_BITS):
        ball = ball_of(x)
    if not (ball > 0 or ball < 0):
        raise InputError(f"the sign of {spelled(x)} could not be found")
    return 1 if ball > 0 else -1


def _floor(x: Entry) -> Fraction:
    if isinstance(x, Fraction):
        return Fraction(math.floor(x))
    with ctx.workprec(_BITS):
        whole = ball_of(x).floor().unique_fmpz()
    if whole is None:
        raise InputError(f"{spelled(x)} is too near a whole number to be rounded")
    return Fraction(int(whole))


def truncated(x: Entry) -> Fraction:
    return sign(x) * _floor(sign(x) * x)


def _median(*values: Entry) -> Entry:
    return _ascending(*values)[1]


def _ascending(*values: Entry) -> list[Entry]:
    def compare(x: Entry, y: Entry) -> int:
        return sign(x - y)

    return sorted(values, key=cmp_to_key(compare))


def _nearest(x: Entry) -> Fraction:
    """A half goes away from zero."""
    return sign(x) * _floor(sign(x) * x + Fraction(1, 2))


# Each with the numbers of arguments that it takes.
EXACT: dict[str, tuple[range, Callable[..., Entry | int]]] = {
    "abs": (range(1, 2), lambda x: sign(x) * x),
    "sgn": (range(1, 2), sign),
    "sign": (range(1, 2), sign),
    "u": (range(1, 2), lambda x: sign(x) > 0 if x else _undefined("u(0)")),
    "uramp": (range(1, 2), lambda x: x if sign(x) > 0 else 0),
    "floor": (range(1, 2), _floor),
    "ceil": (range(1, 2), lambda x: -_floor(-x)),
    "int": (range(1, 2), truncated),
    "round": (range(1, 2), _nearest),
    "nint": (range(1, 2), lambda x: round(x) if isinstance(x, Fraction) else _nearest(x)),
    "min": (range(2, 100), lambda *values: _ascending(*values)[0]),
    "max": (range(2, 100), lambda *values: _ascending(*values)[-1]),
    "limit": (range(3, 4), _median),
}
_SAME_IN_ARB = "exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh"
TRANSCENDENTAL: dict[str, Callable[..., Any]] = {
    **{name: getattr(arb, name) for name in _SAME_IN_ARB.split()},
    **{f"arc{name}": getattr(arb, f"a{name}") for name in ("sin", "cos", "tan")},
    "ln": arb.log,
    "log10": lambda x: x.log() / arb(10).log(),
}
# The first argument of each is its nominal value.
RANDOM = ("gauss", "agauss", "unif", "aunif", "mc")


def _undefined(what: str) -> int:
    raise InputError(f"simulators disagree on {what}")


def approximated(function: Callable[..., Any], *args: Entry) -> tuple[Fraction, bool]:
    """The value to ROUNDED_DIGITS digits, and whether that is all of it, as for log10(100)."""
    with ctx.workprec(_BITS):
        ball = function(*map(ball_of, args))
        if not ball.is_finite():
            raise InputError("it has no real value")
        if ball.contains(0) and ball.rad() < arb(2) ** (-_BITS // 2):
            return Fraction(0), True
        mantissa, exponent = map(int, ball.mid().man_exp())
        limits.enforce(abs(exponent) // 3, limits.EXPONENT, "the exponent")
        if ball.rel_accuracy_bits() < _BITS // 2:
            raise InputError("it could not be evaluated")
        value = Fraction(rounded(mantissa * Fraction(2) ** exponent, ROUNDED_DIGITS))
        return value, bool(ball.overlaps(ball_of(value)))
