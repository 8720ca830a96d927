"""A set of steps h > 0, with what happens at each end and a verdict on its being complete."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from ...algebra.algebraic import RealAlgebraic
from ...algebra.decimals import DOWN, Number, rounded
from ...algebra.intervals import Interval, Span, intersection, membership
from ...algebra.matrices import Matrix
from ...decide.conditions import total
from ...decide.prover import on_line
from ...decide.statements import claim_of
from ...decide.verdict import OUT_OF_TIME, Record, Verdict, together
from ...kernel.syntax import Expr, parse

EVERY_STEP = (Span(RealAlgebraic.of(0), None),)
_COMPLETE = "it holds at exactly these steps"


@dataclass(frozen=True)
class StepSet:
    """Iterating gives the intervals. There are none while the verdict is undecided."""

    spans: tuple[Span, ...] = ()
    verdict: Verdict = OUT_OF_TIME
    causes: Mapping[RealAlgebraic, str] = field(default_factory=dict)
    # An end that is only enclosed stands in `spans` as the inner end of its enclosure.
    enclosures: Mapping[RealAlgebraic, Number] = field(default_factory=dict)

    def _number(self, end: RealAlgebraic) -> Number:
        return self.enclosures.get(end) or end.number()

    @cached_property
    def intervals(self) -> tuple[Interval, ...]:
        return tuple(
            replace(span.interval(), high=self.enclosures[span.high])
            if span.high in self.enclosures and span.high
            else span.interval()
            for span in self.spans
        )

    @property
    def ends(self) -> list[tuple[Number, str]]:
        """Each end other than 0, with what binds there."""
        points = dict.fromkeys(end for span in self.spans for end in (span.low, span.high))
        return [
            (self._number(end), self.causes[end]) for end in points if end and end in self.causes
        ]

    def __iter__(self) -> Iterator[Interval]:
        return iter(self.intervals)

    def __len__(self) -> int:
        return len(self.spans)

    def __getitem__(self, index: int) -> Interval:
        return self.intervals[index]

    def __contains__(self, step: Fraction | int) -> bool:
        return any(span.holds(Fraction(step)) for span in self.spans)

    def __and__(self, other: StepSet) -> StepSet:
        return StepSet(
            tuple(intersection(list(self.spans), list(other.spans))),
            together([self.verdict, other.verdict], self.verdict.reason),
            {**other.causes, **self.causes},
            {**other.enclosures, **self.enclosures},
        )

    def round_step(self, near: Fraction | None = None) -> Fraction | None:
        """A step with few digits: the largest of the first interval, or the nearest to `near`."""
        found = [step for span in self.spans if (step := _round_step(span, near)) is not None]
        if near is None or not found:
            return next(iter(found), None)
        return min(found, key=lambda step: (step > near, abs(step - near)))

    def fewest_substeps(self, step: Fraction) -> int | None:
        """The least k with step/k in the set."""
        for span in reversed(self.spans):
            if span.high is not None:
                span.high.narrow(64 + int(step / (span.high.low or span.high.high)).bit_length())
            first = 1 if span.high is None else max(int(step / span.high.high), 1)
            for count in range(first, first + 3):
                if span.holds(step / count):
                    return count
        return None


def _round_step(span: Span, near: Fraction | None) -> Fraction | None:
    if span.high is None or span.low == span.high or (near and span.low and span.low > near):
        return span.sample()
    for digits in range(1 if near is None else 2, 200):
        span.high.narrow(4 * digits + 8)
        step = Fraction(rounded(span.high.low, digits, DOWN))
        if span.high == step and not span.high_closed:
            step = Fraction(rounded(step * (1 - Fraction(1, 10 ** (digits + 1))), digits, DOWN))
        if span.holds(step) and step * 4 >= span.high.low * 3:
            return step
    return span.sample()


def by_algebra(reason: str = _COMPLETE, rests_on: tuple[str, ...] = ()) -> Verdict:
    return Verdict("proved", reason, "algebra", rests_on=rests_on)


def confirmed(
    formula: Expr,
    matrices: Mapping[str, Matrix],
    spans: Iterable[Span],
    readings: Record | None = None,
    needs_factors: bool = True,
) -> Verdict:
    """The kernel's own check that the formula holds at these steps and at no other."""
    spans = tuple(spans)
    is_everywhere = spans == EVERY_STEP
    claim = claim_of(
        formula if is_everywhere else total(formula),
        let={name: matrix.term() for name, matrix in matrices.items()},
        assume=(parse("h > 0"),),
        size=next(iter(matrices.values())).height,
        exactly_when=None if is_everywhere else membership("h", list(spans)),
    )
    verdict = on_line(claim, readings or {}, needs_factors)
    if verdict is None:
        return by_algebra()
    return verdict.because(_COMPLETE) if verdict.verdict == "proved" else verdict
