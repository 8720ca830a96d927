"""The values of the symbols that a system is asked about."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from ..algebra.constants import is_transcendental
from ..algebra.rational_functions import Entry, to_term
from ..decide.prover import USUAL, Effort, follows
from ..decide.statements import claim_of, described
from ..decide.verdict import Verdict, undecided
from ..errors import InputError
from ..kernel.cases import Facts
from ..kernel.conditions import ANY, SIGNS, simplified
from ..kernel.syntax import Expr
from ..kernel.unfolding import Unfolding
from ..language.building import TRUE, ZERO, about_scalars, all_of, apply, free_names
from ..language.printing import readable
from .enclosures import without_constants
from .system import System

_BRIEF = Effort(trials=8, solver_seconds=2)


class Assumptions:
    """Answers many small questions about signs, the plain ones without a search."""

    def __init__(self, formulas: Iterable[Expr]) -> None:
        self.formulas = tuple(formulas)
        algebraic = [formula for formula in self.formulas if not is_transcendental(formula)]
        self._unfolding = Unfolding(claim_of(TRUE, assume=algebraic), {})
        known = self._unfolding.hypotheses().holds
        self._facts = Facts({}).propagate(known)[1]

    def plainly(self, formula: Expr) -> bool:
        if is_transcendental(formula):
            return False
        holds = self._unfolding.truth(about_scalars(formula)).holds
        return simplified(holds, self._facts.possible) is True

    def imply(self, formula: Expr) -> bool:
        """False also when it is not known."""
        return self.plainly(formula) or is_implied(formula, self.formulas, _BRIEF)

    def signs(self, entry: Entry) -> frozenset[int]:
        """Signs that the entry may have: all that were not ruled out."""
        if isinstance(entry, Fraction):
            return frozenset({(entry > 0) - (entry < 0)})
        term = to_term(entry)
        for test in (self.plainly, self.imply):
            for relation in (">", "<", ">=", "<="):
                if test(apply(relation, term, ZERO)):
                    return SIGNS[relation]
        return ANY


def is_implied(formula: Expr, assume: Iterable[Expr], effort: Effort = USUAL) -> bool:
    """False also when it is not known."""
    goal, *known = without_constants([formula, *assume])
    return follows(goal, known, effort).verdict == "proved"


def assumptions_of(system: System) -> Assumptions:
    return Assumptions((*system.assume, *system.needs))


def with_plain_needs_dropped(system: System) -> System:
    """Keep only those conditions for being defined that the assumptions leave open."""
    if not system.needs:
        return system
    assumed = Assumptions(system.assume)
    open_needs = tuple(need for need in dict.fromkeys(system.needs) if not assumed.imply(need))
    for need in open_needs:
        if is_implied(apply("not", need), system.assume, _BRIEF):
            raise InputError(
                f"the system is not defined at these values: it needs {readable(need)}"
            )
    return replace(system, needs=open_needs)


def everywhere(system: System, verdict: Verdict) -> Verdict:
    """A proof that holds where the system is defined is not yet one for all allowed values."""
    if verdict.verdict != "proved" or not system.needs:
        return verdict
    need = all_of(system.needs)
    goal, *known = without_constants([need, *system.assume])
    values = follows(goal, known, _BRIEF).counterexample or {}
    place = described({name: x for name, x in values.items() if name in free_names(need)})
    return undecided(
        "it holds wherever the system is defined, which it"
        f" {f'is not at {place}' if place else 'may not be'};"
        f" add --assume '{readable(need)}'"
    )
