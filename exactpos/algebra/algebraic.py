"""Real algebraic numbers, compared exactly."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import total_ordering
from itertools import count

from flint import arb, arb_poly, ctx, fmpq_mat, fmpq_poly, fmpz_poly

from ..kernel.roots import sign_changes
from ..kernel.syntax import Expr, number
from ..language.building import apply
from ..language.printing import text
from .decimals import DIGITS, Number, supported
from .radicals import closed_form
from .univariate import (
    ball_between,
    ball_ends,
    irreducible_factors,
    polynomial,
    polynomial_term,
    to_fmpq,
)

_WIDEST_HALVED = 200


def precisions() -> Iterator[int]:
    """Ever more bits, for a ball computation that must end because its answer is not a tie."""
    return (64 << k for k in count(1))


@total_ordering
class RealAlgebraic:
    """The one root of an irreducible polynomial in [low, high]. The interval only ever narrows.

    >>> root_two = real_roots(fmpq_poly([-2, 0, 1]))[1]
    >>> Fraction(7, 5) < root_two < Fraction(3, 2), root_two.image(fmpq_poly([0, 0, 1])) == 2
    (True, True)
    """

    def __init__(self, minpoly: fmpz_poly, low: Fraction, high: Fraction) -> None:
        self.minpoly, self.low, self.high = minpoly, low, high

    def __getstate__(self) -> tuple[list[int], Fraction, Fraction]:
        """Timed work sends its results between processes, and FLINT's polynomials do not pickle."""
        return list(map(int, self.minpoly.coeffs())), self.low, self.high

    def __setstate__(self, state: tuple[list[int], Fraction, Fraction]) -> None:
        self.minpoly, self.low, self.high = fmpz_poly(state[0]), state[1], state[2]

    @staticmethod
    def of(value: RealAlgebraic | Fraction | int) -> RealAlgebraic:
        if isinstance(value, RealAlgebraic):
            return value
        minpoly = fmpz_poly([-value.numerator, value.denominator])
        return RealAlgebraic(minpoly, Fraction(value), Fraction(value))

    @property
    def rational(self) -> Fraction | None:
        return self.low if self.low == self.high else None

    def _is_positive_at(self, point: Fraction) -> bool:
        return bool(self.minpoly(to_fmpq(point)) > 0)

    def _middle(self) -> Fraction:
        """Where the ends are far apart in size, it is their exponents that are halved."""
        near, far = sorted((self.low, self.high), key=abs)
        if self.low < self.high and not self.low < 0 < self.high:
            top, bottom = (
                x.numerator.bit_length() - x.denominator.bit_length() for x in (far, near)
            )
            # No root is nearer to 0 than the reciprocal of the height allows.
            bottom = bottom if near else -self.minpoly.height_bits() - 1
            if top - bottom > _WIDEST_HALVED:
                return Fraction(2) ** ((top + bottom) // 2) * (1 if far > 0 else -1)
        return (self.low + self.high) / 2

    def bisect(self) -> None:
        middle = self._middle()
        if self._is_positive_at(middle) == self._is_positive_at(self.low):
            self.low = middle
        else:
            self.high = middle

    def narrow(self, bits: int) -> None:
        """Until the width is below 2^-bits of the value."""
        while (self.high - self.low) * 2**bits > min(abs(self.low), abs(self.high)):
            self.bisect()

    def ball(self) -> arb:
        """An enclosure at the working precision."""
        self.narrow(ctx.prec)
        return ball_between(self.low, self.high)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RealAlgebraic | Fraction | int):
            return NotImplemented
        other = RealAlgebraic.of(other)
        low, high = max(self.low, other.low), min(self.high, other.high)
        if self.minpoly != other.minpoly or low > high:
            return False
        return self.low == self.high or self._is_positive_at(low) != self._is_positive_at(high)

    def __hash__(self) -> int:
        return hash(self.low if self.low == self.high else tuple(self.minpoly.coeffs()))

    def __lt__(self, other: RealAlgebraic | Fraction | int) -> bool:
        other = RealAlgebraic.of(other)
        if self == other:
            return False
        if (point := other.rational) is not None and self.low < point < self.high:
            return self._is_positive_at(point) != self._is_positive_at(self.low)
        if self.rational is not None and other.low < self.low < other.high:
            return not other < self
        self.separate_from(other)
        return self.high < other.low

    def separate_from(self, other: RealAlgebraic) -> None:
        """Narrow two different numbers until their intervals are disjoint."""
        while self.low <= other.high and other.low <= self.high:
            max(self, other, key=lambda x: x.high - x.low).bisect()

    def __neg__(self) -> RealAlgebraic:
        return self * -1

    def __add__(self, offset: Fraction | int) -> RealAlgebraic:
        moved = fmpq_poly(self.minpoly)(polynomial([-offset, 1]))
        minpoly = (moved / moved.leading_coefficient()).numer()
        return RealAlgebraic(minpoly, self.low + offset, self.high + offset)

    def __mul__(self, factor: Fraction | int) -> RealAlgebraic:
        if not factor:
            return RealAlgebraic.of(0)
        stretched = fmpq_poly(self.minpoly)(polynomial([0, 1 / Fraction(factor)]))
        minpoly = (stretched / stretched.leading_coefficient()).numer()
        return RealAlgebraic(minpoly, *sorted([self.low * factor, self.high * factor]))

    def reciprocal(self) -> RealAlgebraic:
        self.narrow(1)
        turned = fmpq_poly(self.minpoly.coeffs()[::-1])
        return RealAlgebraic(
            (turned / turned.leading_coefficient()).numer(), 1 / self.high, 1 / self.low
        )

    def image(self, numerator: fmpq_poly, denominator: fmpq_poly | None = None) -> RealAlgebraic:
        """The value of a rational function at this number, where it is defined."""
        modulus, degree = fmpq_poly(self.minpoly), self.minpoly.degree()
        if denominator is not None:
            common, inverse, _ = denominator.xgcd(modulus)
            if not common.is_one():
                raise ZeroDivisionError("the denominator vanishes at this number")
            numerator = numerator * inverse
        poly = numerator % modulus
        multiples = [poly.left_shift(k) % modulus for k in range(degree)]
        action = fmpq_mat([[multiple[k] for k in range(degree)] for multiple in multiples])
        return root_in(action.charpoly(), lambda: arb_poly(poly)(self.ball()))

    def closed_form(self) -> Expr | None:
        self.narrow(4 * DIGITS)
        return closed_form(self.minpoly, self.low, self.high)

    def term(self) -> Expr:
        """The closed form, or else SymPy's name for a root by its rank."""
        rank = roots_of_irreducible(self.minpoly).index(self)
        return self.closed_form() or apply(
            "CRootOf", polynomial_term(self.minpoly, "x"), number(rank)
        )

    def number(self, known_form: Expr | None = None) -> Number:
        form = self.closed_form() or known_form
        minpoly = text(polynomial_term(self.minpoly, "x"))
        exact = text(form) if form else None
        return Number(exact, supported(self.low, self.high, DIGITS), (self.low, self.high), minpoly)

    def __repr__(self) -> str:
        return f"RealAlgebraic({self.number()})"


def _positive_intervals(poly: fmpz_poly) -> Iterator[tuple[Fraction, Fraction]]:
    """Descartes bisection. An irreducible polynomial has no root at a point of division."""
    shift, degree = fmpz_poly([1, 1]), poly.degree()
    lead = poly[degree].bit_length()
    bits = max(0, *((poly[degree - k].bit_length() - lead) // k + 3 for k in range(1, degree + 1)))
    pending = [(poly(fmpz_poly([0, 2**bits])), Fraction(0), Fraction(2**bits))]
    while pending:
        on_unit, low, high = pending.pop()
        rising = on_unit.coeffs()
        bound = sign_changes([int(c) for c in fmpz_poly(rising[::-1])(shift).coeffs()])
        if bound == 1:
            yield low, high
        elif bound:
            left, middle = (
                fmpz_poly([c << degree - k for k, c in enumerate(rising)]),
                (low + high) / 2,
            )
            pending += [(left, low, middle), (left(shift), middle, high)]


def roots_of_irreducible(factor: fmpz_poly, positive_only: bool = False) -> list[RealAlgebraic]:
    if factor.degree() == 1:
        root = Fraction(-int(factor[0]), int(factor[1]))
        return [RealAlgebraic.of(root)] if root > 0 or not positive_only else []
    intervals = list(_positive_intervals(factor))
    if not positive_only:
        mirrored = _positive_intervals(factor(fmpz_poly([0, -1])))
        intervals += [(-high, -low) for low, high in mirrored]
    return [RealAlgebraic(factor, low, high) for low, high in sorted(intervals)]


def real_roots(poly: fmpq_poly | fmpz_poly, positive_only: bool = False) -> list[RealAlgebraic]:
    """The distinct real roots, ascending."""
    factors = irreducible_factors(poly)
    return sorted(root for f, _ in factors for root in roots_of_irreducible(f, positive_only))


def root_in(poly: fmpq_poly, enclose: Callable[[], arb]) -> RealAlgebraic:
    """The root of `poly` that `enclose` closes in on as the working precision rises."""
    candidates = [root for f, _ in irreducible_factors(poly) for root in roots_of_irreducible(f)]
    for bits in precisions():
        with ctx.workprec(bits):
            ball = enclose()
        if ball.is_finite():
            low, high = ball_ends(ball)
            candidates = [root for root in candidates if low <= root <= high]
            if len(candidates) <= 1:
                break
    root = candidates[0]
    return RealAlgebraic(root.minpoly, max(root.low, low), min(root.high, high))


def simplest_between(low: RealAlgebraic | None, high: RealAlgebraic | None) -> Fraction:
    """A short rational strictly between two numbers; None is infinite."""
    if (low is None or low < 0) and (high is None or high > 0):
        return Fraction(0)
    if high is not None and high <= 0:
        return -simplest_between(-high, None if low is None else -low)
    start = low or RealAlgebraic.of(0)
    start.narrow(8)
    if high is None:
        return Fraction(start.high // 1 + 1)
    high.narrow(8)
    start.separate_from(high)
    return _simplest(start.high, high.low)


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator in an open interval, by continued fractions."""
    wholes = []
    while low // 1 + 1 >= high:
        wholes.append(low // 1)
        above, below = high - wholes[-1], low - wholes[-1]
        low, high = 1 / above, 1 / below if below else 1 / above + 2
    result = Fraction(low // 1 + 1)
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result
