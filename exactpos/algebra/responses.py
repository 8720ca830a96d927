"""Rational functions of one variable, whose coefficients may hold symbols."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from math import gcd, lcm
from typing import Any, NamedTuple

from flint import fmpq_poly

from ..kernel.conditions import ANY
from ..kernel.syntax import Expr, named
from ..language.building import apply, quotient, raised, signed_sum
from ..language.printing import text
from .balls import ball_of, number_of, refined
from .decimals import Number
from .fraction_free import ratio
from .inequalities import root_term
from .rational_functions import (
    Entry,
    RationalFunction,
    coefficients_in,
    irreducible_parts,
    polynomial_term,
    spelled,
    square_root,
    symbols_of,
    to_term,
)
from .univariate import polynomial, to_fmpq, to_fraction

_MOST_TERMS_FACTORED = 2000


class Root(NamedTuple):
    """A number has `re` and `im`. With symbols, it has a `formula` if its factor has degree 1 or 2,
    and else it stands for all `degree` roots of the `factor`."""

    multiplicity: int
    factor: Expr
    degree: int = 1
    formula: Expr | None = None
    re: Number | None = None
    im: Number | None = None

    @property
    def roots(self) -> int:
        return self.multiplicity * self.degree


def sides(entry: Entry) -> tuple[Entry, Entry]:
    """The numerator and the denominator, with whole coefficients that share no factor."""
    if isinstance(entry, Fraction):
        return Fraction(entry.numerator), Fraction(entry.denominator)
    polys = entry.numerator, entry.denominator
    numbers = [to_fraction(c) for poly in polys for c in poly.coeffs()]
    scale = Fraction(lcm(*(c.denominator for c in numbers)), gcd(*(c.numerator for c in numbers)))
    one = entry.numerator.context().constant(1)
    top, bottom = (ratio(poly * to_fmpq(scale), one) for poly in polys)
    return top, bottom


def common_denominator(entries: Iterable[Entry]) -> Entry:
    common: Entry = Fraction(1)
    for entry in entries:
        common *= sides(entry * common)[1]
    return common


def at_point(entry: Entry, name: str, point: Fraction) -> Entry | None:
    """None at a pole."""
    top, bottom = (
        sum((c * point**k for k, c in enumerate(coefficients_in(side, name) or ())), Fraction(0))
        for side in sides(entry)
    )
    return top / bottom if bottom else None


def _is_negative(entry: Entry) -> bool:
    if isinstance(entry, Fraction):
        return entry < 0
    return all(c < 0 for c in entry.numerator.coeffs())


def _collected(poly: Entry, name: str) -> Expr:
    summands = []
    for k, c in reversed(list(enumerate(coefficients_in(poly, name) or ()))):
        power = [raised(named(name), k)] if k else []
        if isinstance(c, RationalFunction):
            term = to_term(-c if _is_negative(c) else c)
            if text(term).startswith("-"):
                term = polynomial_term(c.numerator)
            factors = list(term.args) if term.op == "*" else [term]
            summands.append((Fraction(-1 if _is_negative(c) else 1), factors + power))
        elif c:
            summands.append((c, power))
    return signed_sum(summands)


def in_powers(entry: Entry, name: str) -> Expr:
    """As a quotient of polynomials, each from its highest power down."""
    top, bottom = sides(entry)
    lowest = next(c for c in coefficients_in(bottom, name) or () if c)
    if _is_negative(lowest):
        top, bottom = -top, -bottom
    above, below = _collected(top, name), _collected(bottom, name)
    if bottom == 1:
        return above
    return quotient(Fraction(1), list(above.args) if above.op == "*" else [above], [below])


def roots_in(poly: Entry, name: str) -> list[Root]:
    if not isinstance(poly, RationalFunction):
        return []
    is_factored = len(poly.numerator) <= _MOST_TERMS_FACTORED or len(poly.variables) == 1
    parts = irreducible_parts(poly) if is_factored else [(poly, 1)]
    found = [root for f, k in parts if name in symbols_of(f) for root in _roots(f, k, name)]
    return sorted(found, key=lambda root: (-float(root.re or 0), -float(root.im or 0)))


def _roots(factor: Entry, multiplicity: int, name: str) -> Iterator[Root]:
    rising = coefficients_in(factor, name) or []
    root = partial(Root, multiplicity, _collected(factor, name))
    numbers = [c for c in rising if isinstance(c, Fraction)]
    is_numeric = len(numbers) == len(rising)
    if len(rising) > 3:
        if is_numeric:
            yield from (root(re=re, im=im) for re, im in _isolated(polynomial(numbers)))
        else:
            yield root(len(rising) - 1)
        return
    centre = -rising[-2] / rising[-1] / (len(rising) - 1)
    square = centre * centre - rising[0] / rising[-1] if len(rising) == 3 else Fraction(0)
    for sign in (1, -1) if square else (1,):
        if is_numeric and isinstance(square, Fraction):
            offset = sign * square_root(abs(square))
            re, im = (centre, offset) if square < 0 else (centre + offset, Fraction(0))
            yield root(re=_number(re), im=_number(im))
        elif square:
            radical = root_term(square, lambda _: ANY)
            offset_term = radical if sign > 0 else apply("-", radical)
            yield root(formula=apply("+", to_term(centre), offset_term) if centre else offset_term)
        else:
            yield root(formula=to_term(centre))


def _number(value: Entry) -> Number:
    if isinstance(value, Fraction):
        return Number.between(value, value, spelled(value))
    return number_of(refined(lambda: ball_of(value), lambda ball: [ball]), spelled(value))


def _isolated(poly: fmpq_poly) -> Iterator[tuple[Number, Number]]:
    def parts(roots: Any) -> list[Any]:
        return [part for root, _ in roots for part in (root.real, root.imag)]

    for root, _ in refined(poly.complex_roots, parts):
        yield number_of(root.real), number_of(root.imag, "0" if root.imag.is_zero() else None)
