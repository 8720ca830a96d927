"""Shortens a condition: whatever its context already settles is dropped."""

from collections import defaultdict
from fractions import Fraction
from math import prod

from ..kernel.cases import Facts, factored
from ..kernel.conditions import (
    ANY,
    SIGNS,
    Condition,
    Junction,
    Sign,
    Signs,
    atoms,
    every,
    join,
    negated,
    polynomials,
    simplified,
    some,
)
from ..kernel.polynomials import Poly
from . import points, solver
from .intervals import solution_set
from .unknowns import factorisations, holds_at, variables_of

_SOLVER_SECONDS = 2
_MOST_FAILURES = 6
_MOST_PASSES = 6


def single(base: Poly, signs: Signs) -> Condition:
    return Sign(((base, 1),), signs) if signs not in (ANY, frozenset()) else bool(signs)


def length(condition: Condition) -> int:
    return sum(len(base.terms) for atom in atoms(condition) for base, _ in atom.factors)


def in_factors(condition: Condition, context: Condition) -> tuple[Condition, Condition]:
    """Both in irreducible factors, and the condition without those whose sign is plain."""
    products = factorisations(polynomials(every([condition, context])))
    condition, context = factored(condition, products), factored(context, products)
    return simplified(condition, Facts({}).propagate(context)[1].possible), context


class Simplifier:
    """Every step keeps equivalence. What cannot be shown redundant stays, and is counted."""

    def __init__(self) -> None:
        self.used_solver, self.open_questions = False, 0
        self._points: list[dict[int, Fraction]] = []
        self._answers: dict[Condition, bool] = {}

    def is_impossible(self, *conditions: Condition) -> bool:
        """False also when it is not known."""
        condition = every(conditions)
        if condition not in self._answers:
            self._answers[condition] = self._refute(condition)
        return self._answers[condition]

    def _refute(self, condition: Condition) -> bool:
        if Facts({}).propagate(condition)[0] is False:
            return True
        if any(holds_at(condition, point) for point in reversed(self._points)):
            return False
        if len(variables_of(condition)) == 1:
            return not solution_set(condition)
        point = points.sampled_point(condition)
        if point is None:
            patient = self.open_questions < _MOST_FAILURES
            found = solver.solve(condition, _SOLVER_SECONDS if patient else 0.1)
            self.open_questions += found == "unknown"
            if found == "unsat":
                self.used_solver = True
                return True
            point = points.rational_near(condition, found) if isinstance(found, dict) else None
        if point is not None:
            self._points.append(defaultdict(lambda: Fraction(1), point))
        return False

    def possible(self, base: Poly, context: Condition) -> Signs:
        return frozenset(
            s for s in ANY if not self.is_impossible(context, single(base, frozenset({s})))
        )

    def shortest(self, condition: Condition, context: Condition) -> Condition:
        condition, context = in_factors(condition, context)
        for _ in range(_MOST_PASSES):
            previous, condition = condition, self._within(condition, context)
            if condition == previous:
                break
        return condition

    def _within(self, condition: Condition, context: Condition) -> Condition:
        if isinstance(condition, bool):
            return condition
        if self.is_impossible(context, condition):
            return False
        if self.is_impossible(context, negated(condition)):
            return True
        if isinstance(condition, Sign):
            return self._atom(condition, context)
        # A part matters only where its siblings leave the outcome open. The longest goes first.
        parts = sorted(_merged(condition), key=length)
        for k in reversed(range(len(parts))):
            siblings = join(condition.needs_all, parts[:k] + parts[k + 1 :])
            around = siblings if condition.needs_all else negated(siblings)
            parts[k] = self._within(parts[k], every([context, around]))
        return join(condition.needs_all, parts)

    def _atom(self, atom: Sign, context: Condition) -> Condition:
        possible = {base: self.possible(base, context) for base, _ in atom.factors}
        rest = simplified(atom, possible.__getitem__)
        if not isinstance(rest, Sign):
            return rest
        (base, power), *others = rest.factors
        if not others and power == 1:
            narrowed = rest.signs & possible[base]
            return single(base, narrowed) if len(narrowed) == 1 else rest
        # A factor that never changes sign matters only by being zero or not.
        is_equation = rest.signs in (SIGNS["="], SIGNS["!="])
        steady = {
            base: -1 if power == 1 and 1 not in possible[base] else 1
            for base, power in rest.factors
            if is_equation or power == 2 or not possible[base] >= {-1, 1}
        }
        signs = frozenset(s * prod(steady.values()) for s in rest.signs)
        changing = tuple(factor for factor in rest.factors if factor[0] not in steady)
        remainder = Sign(changing, signs) if changing else 1 in signs
        vanishes = some(single(base, SIGNS["="]) for base in steady)
        return some([vanishes, remainder]) if 0 in signs else every([negated(vanishes), remainder])


def _merged(junction: Junction) -> list[Condition]:
    """p > 0 or p = 0 becomes p >= 0."""
    by_factors: dict[tuple[tuple[Poly, int], ...], Signs] = {}
    for atom in (part for part in junction.parts if isinstance(part, Sign)):
        earlier = by_factors.get(atom.factors, atom.signs)
        by_factors[atom.factors] = (
            earlier & atom.signs if junction.needs_all else earlier | atom.signs
        )
    kept: list[Condition] = [
        bool(signs) if signs in (ANY, frozenset()) else Sign(factors, signs)
        for factors, signs in by_factors.items()
    ]
    return kept + [part for part in junction.parts if not isinstance(part, Sign)]
