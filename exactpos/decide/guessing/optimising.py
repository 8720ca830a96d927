"""Candidate counterexamples: points at which the hypotheses hold and the conclusion fails."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ...kernel.claims import Claim
from ...kernel.terms import make, parts_of
from ...kernel.types import QUANTIFIERS
from .batches import Unsupported
from .meeting import Effort, Problem
from .rounding import Rounding
from .shortfalls import Judge

_JUDGE = Judge(gap=1e-4, slack=1e-9)
_MOST_POINTS = 6


def can_be_met(claim: Claim) -> bool:
    problem = Problem([*map(claim.expanded, (*claim.assume, *claim.given))], {})
    with suppress(Unsupported):
        return bool(problem.solutions(Judge(1e-3, 1e-12, False), Effort(100, 6, 12, 1)))
    return False


def examples(claim: Claim, seed: int) -> Iterator[dict[str, Any]]:
    """Short values for all its variables, which are likely to meet its hypotheses."""
    mentions = (make("defined", x) for x in claim.variables.values())
    problem = Problem([*map(claim.expanded, (*claim.assume, *claim.given)), *mentions], {}, seed)
    points = problem.solutions(_JUDGE, Effort(100, 6, 12, 4))
    rounding = Rounding(problem.formula, problem.variables)
    for k in range(len(next(iter(points.values()), ()))):
        values = next(rounding.near({x: values[k] for x, values in points.items()}))
        yield {name: x for name, x in values.items() if name in claim.variables}


def candidates(claim: Claim, seed: int, starts: int) -> Iterator[dict[str, Any]]:
    """Each is still to be checked. One may have values for the names that quantifiers bind."""
    given = map(claim.expanded, (*claim.assume, *claim.given))
    shown = make("and", *map(claim.expanded, claim.show), make("true"))
    formulas = [*given, make("not", shown if claim.show[1:] else shown.args[0])]
    problem = Problem(formulas, {}, seed)
    points = problem.solutions(_JUDGE, Effort(20 * starts, starts, rounds=30, wanted=2))
    # With a quantifier that floats cannot judge, any point passes, and a few are enough.
    most = 2 if any(x.op in QUANTIFIERS for x in parts_of(problem.formula)) else _MOST_POINTS
    if points:
        rounding = Rounding(problem.formula, problem.variables)
        for k in range(min(len(points[problem.variables[0]]), most)):
            yield from rounding.near({x: values[k] for x, values in points.items()})
