"""The condition on the other symbols under which the whole box of `--vary` meets a goal."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod

from ...algebra import boxes
from ...algebra.boxes import OutOfReach, Point
from ...algebra.intervals import compared
from ...algebra.rational_functions import (
    Entry,
    RationalFunction,
    polynomial_term,
    variable,
    variable_term,
)
from ...algebra.unknowns import RELATIONS, entry_of
from ...decide.conditions import Conditions, total
from ...decide.prover import Effort, decide
from ...decide.statements import claim_of
from ...decide.verdict import Verdict, together, undecided
from ...errors import InputError
from ...kernel import terms
from ...kernel.claims import Claim
from ...kernel.conditions import Condition, Junction, Sign
from ...kernel.polynomials import Poly, as_ratio
from ...kernel.rejection import TooLarge
from ...kernel.syntax import Expr, named, number
from ...language.building import (
    FALSE,
    TRUE,
    ZERO,
    about_scalars,
    all_of,
    any_of,
    apply,
    free_names,
)
from ..derivation import Derivation
from ..domain import Assumptions
from ..parametric import completed, conditions_for, require_parameter
from ..system import System
from .tolerances import proved_on_box

_MOST_CORNERS_CHECKED = 12
_CONFIRMING = Effort(trials=0, solver_seconds=1)


def throughout(
    goal: str, system: System, formula: Expr, solve_for: str | None
) -> Iterator[Derivation]:
    if solve_for in system.varied:
        raise InputError(f"--for {solve_for}: it ranges over the box of --vary")
    own = [x for x in system.claim(formula).variables if x not in system.varied]
    require_parameter(solve_for, [*system.symbols, *own])
    result = Derivation(goal, system)
    yield result
    outside = tuple(f for f in system.assume if system.varied.keys().isdisjoint(free_names(f)))
    try:
        elimination = _Elimination(system, formula, outside)
        exact = elimination.always(elimination.conditions.factored())
    except (OutOfReach, TooLarge):
        reason = "the worst case in the box was not found; give more values with --set"
        yield replace(result, verdict=undecided(reason))
        return
    condition = Conditions(claim_of(total(exact), assume=outside)).shortest()
    reason = "it holds exactly if the goal is met in the worst case"
    result = replace(result, formula=condition, verdict=Verdict("proved", reason, "algebra"))
    yield result
    checks = _checks(system, formula, condition, elimination.corners, outside)
    if all(check is not None and check.trust == "kernel" for check in checks):
        verdict = together((check for check in checks if check is not None), reason)
        if verdict.verdict != "proved":
            verdict = undecided("the derived condition failed its own check")
        result = replace(result, verdict=verdict)
    others = [name for name in [*system.symbols, *own] if name not in system.varied]
    yield from completed(result, replace(system, assume=outside, needs=()), others, solve_for)


class _Elimination:
    def __init__(self, system: System, formula: Expr, outside: tuple[Expr, ...]) -> None:
        self.box, self.conditions = system.varied, conditions_for(system, formula)
        self.corners: list[Point] = []
        bounds = [
            apply(relation, named(name), number(end))
            for name, ends in self.box.items()
            for relation, end in zip((">=", "<="), ends, strict=True)
        ]
        assumed = Assumptions([*outside, *bounds])
        if not all(assumed.imply(f) for f in system.assume if f not in outside):
            raise InputError("--vary: an assumption leaves out a part of the box")
        names = (name for name in free_names(*outside) if assumed.signs(variable(name)) == {1})
        self.positive = {"pi", *names}

    def _entry(self, base: Poly) -> RationalFunction:
        entry = entry_of(as_ratio(base), self.conditions.unfolding.variables)
        if not isinstance(entry, RationalFunction) or not entry.denominator.is_constant():
            raise OutOfReach
        for name in entry.variables:
            if name not in self.box and self.box.keys() & free_names(variable_term(name)):
                raise OutOfReach
        return entry

    def _varies(self, condition: Condition) -> bool:
        if isinstance(condition, Junction):
            return any(map(self._varies, condition.parts))
        factors = condition.factors if isinstance(condition, Sign) else ()
        return any(self.box.keys() & self._entry(base).variables for base, _ in factors)

    def always(self, condition: Condition) -> Expr:
        """That the condition holds at every point of the box."""
        if isinstance(condition, bool):
            return TRUE if condition else FALSE
        if isinstance(condition, Sign):
            return self._atom(condition)
        if not condition.needs_all and sum(map(self._varies, condition.parts)) > 1:
            raise OutOfReach
        return (all_of if condition.needs_all else any_of)(map(self.always, condition.parts))

    def _atom(self, atom: Sign) -> Expr:
        factors = [(self._entry(base), power) for base, power in atom.factors]
        moving = [(x, k) for x, k in factors if self.box.keys() & x.variables]
        fixed = [polynomial_term(x.numerator) for x, k in factors for _ in range(k)]
        fixed = [term for term in fixed if self.box.keys().isdisjoint(free_names(term))]
        rest = apply("*", number(1), *fixed) if fixed else number(1)

        def rest_times(sign: int) -> Expr:
            return apply(RELATIONS[frozenset(sign * s for s in atom.signs)], rest, ZERO)

        if not moving:
            return rest_times(1)
        if 0 not in atom.signs:
            # The box is connected, so a factor that never vanishes keeps its sign.
            return any_of(
                all_of(
                    [
                        rest_times(prod(s**k for s, (_, k) in zip(signs, moving, strict=True))),
                        *(self._above(x * s, ">") for s, (x, _) in zip(signs, moving, strict=True)),
                    ]
                )
                for signs in product((1, -1), repeat=len(moving))
            )
        whole: Entry = prod((x**k for x, k in moving), start=Fraction(1))
        sides = {sign: self._above(whole * sign, ">=") for sign in (1, -1)}
        if atom.signs == {0}:
            return any_of([apply("=", rest, ZERO), all_of(sides.values())])
        cases = (all_of([rest_times(sign), side]) for sign, side in sides.items())
        return any_of([apply("=", rest, ZERO), *cases])

    def _above(self, entry: Entry, relation: str) -> Expr:
        """That the polynomial is > 0, or >= 0, throughout."""
        if not isinstance(entry, RationalFunction):
            raise OutOfReach
        if boxes.plain_sign(entry.numerator, self.box, self.positive, strict=True) < 0:
            self.corners.append({})
            return FALSE
        parts = []
        for poly, corner in boxes.worst_cases(entry.numerator, self.box, self.positive):
            self.corners.append(corner)
            others = [name for name in boxes.degrees(poly) if name not in self.box]
            if len(others) == len(boxes.degrees(poly)):
                parts.append(apply(relation, polynomial_term(poly), ZERO))
            elif not others:
                parts.append(TRUE if boxes.is_positive(poly, self.box, relation == ">") else FALSE)
            elif len(others) == 1 and variable_term(others[0]).op == "name":
                slope, end = boxes.threshold(poly, self.box, others[0])
                parts.append(compared(others[0], relation.replace(">", "><"[slope < 0]), end))
            else:
                raise OutOfReach
        return all_of(parts)


def _checks(
    system: System, formula: Expr, condition: Expr, corners: list[Point], outside: tuple[Expr, ...]
) -> list[Verdict | None]:
    """That the goal at the worst corners implies the condition; and that the condition suffices."""
    lows = {name: low for name, (low, _) in system.varied.items()}
    points = {tuple((lows | corner).values()): lows | corner for corner in corners or [{}]}
    if len(points) > _MOST_CORNERS_CHECKED:
        return [None]
    goal = total(all_of([*system.needs, formula]))
    claim = replace(system, needs=(), assume=(*system.assume, total(condition))).claim(goal)
    written = claim.expanded(claim.show[0])
    given = tuple(
        terms.substitute(written, {terms.variable(x): terms.constant(end) for x, end in p.items()})
        for p in points.values()
    )
    shown, assume = about_scalars(total(condition)), tuple(map(about_scalars, outside))
    necessary = decide(Claim((shown,), given, assume=assume, size=claim.size), _CONFIRMING)
    if necessary.verdict != "proved" or necessary.trust != "kernel":
        return [None]
    return [necessary] if condition == FALSE else [necessary, proved_on_box(claim, system.varied)]
