"""Rational polynomials in one variable: the bridge between FLINT and plain fractions."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from flint import acb, arb, fmpq, fmpq_poly, fmpz_poly

from ..kernel.syntax import Expr, named
from ..language.building import raised, signed_sum


def to_fmpq(value: Fraction | int) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def polynomial(coefficients: Iterable[Fraction | int]) -> fmpq_poly:
    """The constant coefficient comes first."""
    return fmpq_poly([to_fmpq(c) for c in coefficients])


def coefficients(poly: fmpq_poly | fmpz_poly) -> list[Fraction]:
    return [to_fraction(c) for c in fmpq_poly(poly).coeffs()]


def irreducible_factors(poly: fmpq_poly | fmpz_poly) -> list[tuple[fmpz_poly, int]]:
    """Primitive, with a positive leading coefficient, each with its multiplicity."""
    return [(factor, int(k)) for factor, k in fmpq_poly(poly).numer().factor()[1]]


def complex_roots(poly: fmpz_poly) -> list[acb]:
    """Disjoint enclosures of the distinct roots, at the working precision."""
    pairs: Any = poly.complex_roots()
    return [root for root, _ in pairs]


def polynomial_term(poly: fmpq_poly | fmpz_poly, variable: str) -> Expr:
    falling = reversed(list(enumerate(coefficients(poly))))
    return signed_sum((c, [raised(named(variable), k)] if k else []) for k, c in falling if c)


def ball_ends(ball: arb) -> tuple[Fraction, Fraction]:
    """The exact ends of a finite ball."""
    middle, radius = (
        int(mantissa) * Fraction(2) ** int(exponent)
        for mantissa, exponent in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    return middle - radius, middle + radius


def ball_between(low: Fraction, high: Fraction) -> arb:
    return arb(to_fmpq(low)).union(arb(to_fmpq(high)))
