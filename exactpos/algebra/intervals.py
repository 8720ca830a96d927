"""The exact set of values of one variable that meet a condition."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..kernel.cases import factored
from ..kernel.conditions import Condition, polynomials, simplified
from ..kernel.syntax import Expr, named, number
from ..language.building import TRUE, ZERO, all_of, any_of, apply
from ..progress import tracked
from .algebraic import RealAlgebraic, roots_of_irreducible, simplest_between
from .decimals import DOWN, SHOWN_DIGITS, UP, Number, rounded
from .univariate import polynomial_term, to_fmpq
from .unknowns import factorisations, univariate


@dataclass(frozen=True)
class Interval:
    """An end that is None is infinite. A single point has equal ends."""

    low: Number | None
    high: Number | None
    low_closed: bool
    high_closed: bool

    def __str__(self) -> str:
        """Ends are rounded inwards, so that a value copied from here lies in the interval."""
        if self.low is not None and self.low == self.high:
            return f"{{{self.low}}}"
        digits = SHOWN_DIGITS + 2
        while (
            self.low
            and self.high
            and (
                rounded(self.low.interval[1], digits, UP)
                > rounded(self.high.interval[0], digits, DOWN)
            )
        ):
            digits += 1
        low = self.low.shown(digits, UP) if self.low else "-∞"
        high = self.high.shown(digits, DOWN) if self.high else "∞"
        return f"{'[' if self.low_closed else '('}{low}, {high}{']' if self.high_closed else ')'}"


class Span(NamedTuple):
    """An interval with ends that can still be computed with."""

    low: RealAlgebraic | None
    high: RealAlgebraic | None
    low_closed: bool = False
    high_closed: bool = False

    def interval(self) -> Interval:
        if self.low is not None and self.high is not None and self.low != self.high:
            self.low.separate_from(self.high)
        low, high = (end.number() if end else None for end in (self.low, self.high))
        return Interval(
            low, low if self.low == self.high else high, self.low_closed, self.high_closed
        )

    def holds(self, x: RealAlgebraic | Fraction) -> bool:
        above = self.low is None or self.low < x or (self.low_closed and self.low == x)
        return above and (
            self.high is None or self.high > x or (self.high_closed and self.high == x)
        )

    def member(self) -> RealAlgebraic | Fraction:
        if self.low is not None and self.low == self.high:
            return self.low
        return simplest_between(self.low, self.high)

    def sample(self) -> Fraction | None:
        """A short rational inside; an irrational point has none."""
        if self.low is not None and self.low == self.high:
            return self.low.rational
        return simplest_between(self.low, self.high)


def cells(points: Sequence[RealAlgebraic], positive_only: bool) -> Iterator[Span]:
    """The line, cut at ascending points: a gap, a point, a gap, and so on."""
    previous = RealAlgebraic.of(0) if positive_only else None
    for point in points:
        yield Span(previous, point)
        yield Span(point, point, True, True)
        previous = point
    yield Span(previous, None)


def merged(pieces: Iterator[tuple[Span, bool]]) -> list[Span]:
    """The union of those consecutive cells that are marked."""
    spans, joined = [], False
    for cell, inside in pieces:
        if inside and not joined:
            spans.append(cell)
        elif inside:
            spans[-1] = spans[-1]._replace(high=cell.high, high_closed=cell.high_closed)
        joined = inside
    return spans


def solution_set(condition: Condition, positive_only: bool = False) -> list[Span]:
    condition = factored(condition, factorisations(tracked(polynomials(condition), "factoring")))
    factors = {base: univariate(base).numer() for base in polynomials(condition)}
    owners = [
        (root, base)
        for base, factor in tracked(list(factors.items()), "isolating roots")
        for root in roots_of_irreducible(factor, positive_only)
    ]
    owners.sort(key=lambda owner: owner[0])
    # Leading coefficients are positive, and an irreducible factor changes sign at each root.
    signs = dict.fromkeys(factors, 1)
    for _, base in owners:
        signs[base] *= -1

    def marked() -> Iterator[tuple[Span, bool]]:
        for k, cell in enumerate(cells([root for root, _ in owners], positive_only)):
            vanishing = owners[k // 2][1] if k % 2 else None
            here = {base: frozenset({0 if base == vanishing else s}) for base, s in signs.items()}
            yield cell, simplified(condition, here.__getitem__) is True
            if vanishing is not None:
                signs[vanishing] *= -1

    return merged(marked())


def intersection(left: list[Span], right: list[Span]) -> list[Span]:
    ends = sorted(
        {end for span in left + right for end in (span.low, span.high) if end is not None}
    )

    def inside(cell: Span) -> bool:
        x = cell.member()
        return all(any(span.holds(x) for span in spans) for spans in (left, right))

    return merged((cell, inside(cell)) for cell in cells(ends, positive_only=False))


def compared(name: str, relation: str, end: RealAlgebraic) -> Expr:
    """`name relation end` in polynomials alone: near an irrational end, by its minpoly's sign."""
    x = named(name)
    if end.rational is not None:
        return apply(relation, x, number(end.rational))
    poly = polynomial_term(
        end.minpoly if end.minpoly(to_fmpq(end.high)) > 0 else -end.minpoly, name
    )
    low, high = number(end.low), number(end.high)
    near = all_of([apply(">", x, low), apply("<", x, high), apply(relation, poly, ZERO)])
    beyond = {"<": [apply("<=", x, low)], ">": [apply(">=", x, high)]}.get(relation[0], [])
    return any_of([*beyond, near])


def membership(
    name: str, spans: list[Span], compare: Callable[[str, str, RealAlgebraic], Expr] = compared
) -> Expr:
    def inside(span: Span) -> Expr:
        if span.low is not None and span.low == span.high:
            return compare(name, "=", span.low)
        above = compare(name, ">=" if span.low_closed else ">", span.low) if span.low else TRUE
        below = compare(name, "<=" if span.high_closed else "<", span.high) if span.high else TRUE
        return all_of([above, below])

    return any_of(map(inside, spans))
