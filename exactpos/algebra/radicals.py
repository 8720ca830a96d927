"""Closed forms of real algebraic numbers, as terms that SymPy evaluates to a real number."""

from collections.abc import Iterator
from fractions import Fraction
from math import factorial, gcd, prod

from flint import fmpq_poly, fmpz, fmpz_poly

from ..kernel.syntax import Expr, number
from ..language.building import apply, signed_sum
from .univariate import coefficients, polynomial, to_fmpq

_Summand = tuple[Fraction, list[Expr]]
_MOST_BITS_FACTORED = 256


def square_split(value: int) -> tuple[int, list[int]]:
    """value = outside^2 * the product of the inside factors, as far as small primes show it."""
    outside, inside = 1, []
    whole = fmpz(value)
    is_short = value.bit_length() <= _MOST_BITS_FACTORED
    for factor, power in whole.factor_smooth(bits=24) if is_short else _by_trial(whole):
        if factor.is_square():
            factor, power = factor.isqrt(), 2 * power
        outside *= int(factor) ** (power // 2)
        inside += [int(factor)] * (power % 2)
    return outside, inside


def _by_trial(value: fmpz) -> Iterator[tuple[fmpz, int]]:
    """Small primes, and the rest whole: FLINT's own search would test that for being prime."""
    for prime, _ in value.gcd(fmpz(factorial(1000))).factor():
        power = 0
        while not value % prime:
            value, power = value // prime, power + 1
        yield prime, power
    if value > 1:
        yield value, 1


def _surd(offset: Fraction, sign: int, square: Fraction) -> Expr:
    """offset + sign * sqrt(square)"""
    outside, inside = square_split(square.numerator * square.denominator)
    root = Fraction(sign * outside, square.denominator), [apply("sqrt", number(prod(inside)))]
    return signed_sum([(offset, []), root] if offset else [root])


def _real_root(radicand: Expr, negative: bool, degree: int) -> _Summand:
    """A summand. SymPy's cube root of a negative number is not real, so the sign goes outside."""
    root = (
        apply("sqrt", radicand)
        if degree == 2
        else apply("**", radicand, number(Fraction(1, degree)))
    )
    return Fraction(-1 if negative else 1), [root]


def closed_form(minpoly: fmpz_poly, low: Fraction, high: Fraction) -> Expr | None:
    """For rationals, cubics, and pure and nested surds about the mean of the roots."""
    if low == high:
        return number(low)
    degree = minpoly.degree()
    mean = -Fraction(int(minpoly[degree - 1]), degree * int(minpoly[degree]))
    c = coefficients(fmpq_poly(minpoly)(fmpq_poly([to_fmpq(mean), 1])) / minpoly[degree])
    if low <= mean <= high:
        return None
    if degree == 2:
        return _surd(mean, -1 if high < mean else 1, -c[0])
    summands = _centred_root(c, low - mean, high - mean)
    return signed_sum([(mean, list[Expr]())] * bool(mean) + summands) if summands else None


def _centred_root(c: list[Fraction], low: Fraction, high: Fraction) -> list[_Summand]:
    """Of a monic polynomial whose roots add up to zero. Empty if no form is known."""
    degree, negative = len(c) - 1, high < 0
    if not any(c[1:-1]):
        return [_real_root(number(abs(c[0])), negative, degree)]
    if degree == 3:
        return _cardano(c[1], c[0], low, high)
    power = gcd(*(k for k, x in enumerate(c) if x))
    if power == 1:
        return []
    flip = -1 if negative else 1
    inner = polynomial(x * flip**k for k, x in enumerate(c) if k % power == 0)
    ends = sorted(abs(end) ** power for end in (low, high))
    radicand = closed_form(inner.numer(), *ends)
    return [_real_root(radicand, negative, power)] if radicand else []


def _cardano(p: Fraction, q: Fraction, low: Fraction, high: Fraction) -> list[_Summand]:
    """A root of x^3 + px + q."""
    square = q**2 / 4 + p**3 / 27
    if square > 0:
        flips = [sign if square > q**2 / 4 else -1 if q > 0 else 1 for sign in (1, -1)]
        return [
            _real_root(_surd(-flip * q / 2, flip * sign, square), flip < 0, 3)
            for sign, flip in zip((1, -1), flips, strict=True)
        ]

    # Three real roots have no real radicals. The turning points lie between them.
    def outer(sign: int, weight: int) -> _Summand:
        radicand = signed_sum([(-sign * q / 2, []), (Fraction(1), [apply("sqrt", number(square))])])
        return Fraction(2 * sign * weight), [
            apply("re", apply("**", radicand, number(Fraction(1, 3))))
        ]

    beyond = {3 * end**2 > -p for end in (low, high)}
    if len(beyond) > 1:
        return []
    return [outer(1 if low > 0 else -1, 1)] if True in beyond else [outer(1, -1), outer(-1, -1)]
