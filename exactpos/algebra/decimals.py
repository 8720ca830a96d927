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


@dataclass(frozen=True)
class Number:
    """A real number: its closed form where there is one, and digits that are certain.

    `interval` encloses the number. With `minpoly`, it holds no other root of that polynomial.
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
        middle = (low + high) / 2
        certain = len(spell(int(abs(middle) / (high - low)))) - 1
        approx = decimal(middle, min(digits, certain)) if certain else "0"
        outer = rounded(low, digits + 5, DOWN), rounded(high, digits + 5, UP)
        return Number(exact, approx, (Fraction(outer[0]), Fraction(outer[1])))

    def __float__(self) -> float:
        return float(self.approx)

    def __str__(self) -> str:
        return self.shown()

    def equated(self) -> str:
        """To follow a name: "= 2" or "≈ 4.644371"."""
        return shown if (shown := self.shown()).startswith("≈") else f"= {shown}"

    def shown(self, digits: int = SHOWN_DIGITS, rounding: str = ROUND_HALF_EVEN) -> str:
        low, high = self.interval
        if low == high and rounding == ROUND_HALF_EVEN:
            return with_decimal(low)
        point = {UP: high, DOWN: low}.get(rounding, Fraction(Decimal(self.approx)))
        short = decimal(point, digits, rounding)
        if low == high and Fraction(Decimal(short)) == low:
            return with_decimal(low)
        if self.exact and len(self.exact) <= 40:
            return f"{self.exact.replace('**', '^')} ≈ {short}"
        return (
            f"≈ {short}"
            if point and (low > 0 or high < 0)
            else f"between {decimal(low, 2, DOWN)} and {decimal(high, 2, UP)}"
        )
