"""Candidate counterexamples: points at which the hypotheses hold and the conclusion fails."""

from collections.abc import Iterator
from typing import Any

from ...kernel.claims import Claim
from ...kernel.terms import make
from .meeting import Effort, Problem
from .rounding import Rounding
from .shortfalls import Judge

_JUDGE = Judge(gap=1e-4, slack=1e-9)
_MOST_POINTS = 6


def candidates(claim: Claim, seed: int, starts: int) -> Iterator[dict[str, Any]]:
    """Each is still to be checked. One may have values for the names that quantifiers bind."""
    given = map(claim.expanded, (*claim.assume, *claim.given))
    shown = make("and", *map(claim.expanded, claim.show), make("true"))
    formulas = [*given, make("not", shown if claim.show[1:] else shown.args[0])]
    problem = Problem(formulas, {}, seed)
    points = problem.solutions(_JUDGE, Effort(20 * starts, starts, rounds=30, wanted=2))
    if points:
        rounding = Rounding(problem.formula, problem.variables)
        for k in range(min(len(points[problem.variables[0]]), _MOST_POINTS)):
            yield from rounding.near({x: values[k] for x, values in points.items()})
