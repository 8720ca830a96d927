"""Decimal spellings of exact values, and the Number that results carry."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
)
from fractions import Fraction

from ..kernel.syntax import spell

DIGITS = 20
SHOWN_DIGITS = 7
UP, DOWN = ROUND_CEILING, ROUND_FLOOR


def rounded(value: Fraction, digits: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    context = Context(digits, rounding, MIN_EMIN, MAX_EMAX)
    return context.normalize(context.divide(Decimal(value.numerator), Decimal(value.denominator)))


def decimal(value: Fraction, digits: int = SHOWN_DIGITS, rounding: str = ROUND_HALF_EVEN) -> str:
    """
    >>> decimal(Fraction(2, 3)), decimal(Fraction(2, 3), 3, DOWN), decimal(Fraction(1, 10**9))
    ('0.6666667', '0.666', '1e-9')
    """
    result = rounded(value, digits, rounding)
    return format(result, "f" if -6 <= result.adjusted() < max(digits, 10) else "e")


def with_decimal(value: Fraction) -> str:
    """
    >>> with_decimal(Fraction(-3, 8)), with_decimal(Fraction(1, 3)), with_decimal(Fraction(4))
    ('-3/8 = -0.375', '1/3 ≈ 0.3333333', '4')
    """
    exact, short = spell(value), decimal(value)
    sign = "=" if Fraction(Decimal(short)) == value else "≈"
    if len(exact) > 40:
        return short if sign == "=" else f"≈ {short}"
    return exact if value.denominator == 1 else f"{exact} {sign} {short}"


def supported(low: Fraction, high: Fraction, digits: int) -> str:
    """The longest spelling, of at most so many digits, that all between two numbers round to.

    It is empty if there is none. About 0, that is a place and not a count of digits.

    >>> [supported(Fraction(x), Fraction(y), 7) for x, y in [("1.2341", "1.2349"), (-2, -1)]]
    ['1.23', '']
    """
    if low <= 0 <= high:
        return "0" if max(-low, high) * 2 * 10**digits < 1 else ""
    counts = (k for k in range(digits, 0, -1) if rounded(low, k) == rounded(high, k))
    return next((decimal(low, k) for k in counts), "")


@dataclass(frozen=True)
class Number:
    """A real number: its closed form where there is one, and digits that are certain.

    `interval` encloses the number. With `minpoly`, it holds no other root of that polynomial.
    `approx` is empty if the enclosure is too wide to give a digit.
    """

    exact: str | None
    approx: str
    interval: tuple[Fraction, Fraction]
    minpoly: str | None = None

    @staticmethod
    def between(
        low: Fraction, high: Fraction, exact: str | None = None, digits: int = DIGITS
    ) -> Number:
        """All that an enclosure tells. A wide one gives few digits, never doubtful ones."""
        if low == high:
            return Number(spell(low), decimal(low, digits), (low, high))
        low, high = (Fraction(rounded(x, digits + 5, way)) for x, way in ((low, DOWN), (high, UP)))
        return Number(exact, supported(low, high, digits), (low, high))

    def __float__(self) -> float:
        return float(self.approx or "nan")

    def __str__(self) -> str:
        return self.shown()

    def equated(self) -> str:
        """To follow a name: "= 2" or "≈ 4.644371"."""
        return shown if (shown := self.shown()).startswith(("≈", "between")) else f"= {shown}"

    def digits(self, count: int = SHOWN_DIGITS) -> str:
        """At most so many; and if there is none, the enclosure."""
        low, high = self.interval
        return supported(low, high, count) or self._span()

    def _span(self) -> str:
        low, high = self.interval
        return f"between {decimal(low, 3, DOWN)} and {decimal(high, 3, UP)}"

    def shown(self, digits: int = SHOWN_DIGITS, rounding: str = ROUND_HALF_EVEN) -> str:
        low, high = self.interval
        if low == high and rounding == ROUND_HALF_EVEN:
            return with_decimal(low)
        if rounding == ROUND_HALF_EVEN:
            short = supported(low, high, digits)
        else:
            short = decimal(high if rounding == UP else low, digits, rounding)
        if low == high and Fraction(Decimal(short)) == low:
            return with_decimal(low)
        form = self.exact.replace("**", "^") if self.exact and len(self.exact) <= 40 else ""
        if not short or (low <= 0 <= high and not form):
            return f"{form}, {self._span()}" if form else self._span()
        return f"{form} ≈ {short}".lstrip()
