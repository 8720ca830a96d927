"""The named goals of `derive`."""

from collections.abc import Iterator
from dataclasses import replace

from ..algebra.matrices import RationalMatrix
from ..decide.prover import decide
from ..decide.verdict import Verdict, undecided
from ..kernel.syntax import parse
from ..language.building import FALSE, TRUE, all_of
from .common_step import common_steps
from .derivation import Derivation
from .discretisation.bound_formulas import step_bounds
from .fractional.conditions import stable_conditions
from .fractional.properties import memoryless
from .hybrid.model import conditions_23, sound_conditions
from .hybrid.positivity import necessary_conditions
from .orientation import orientations, upright
from .parametric import completed, derivations, require_parameter
from .positivity import positive_formula
from .properties import positivity_of, stability_of
from .stability import by_structure, stability, stable_formula
from .system import System

NAMES = ("positive", "stable", "common-step", "step-bound")


def derive(
    goal: str, system: System, solve_for: str | None, method: str | None
) -> Iterator[Derivation]:
    if goal == "step-bound":
        return step_bounds(system, method, solve_for)
    return {"positive": _positive, "stable": _stable, "common-step": common_steps}[goal](
        system, solve_for
    )


def _settled(
    goal: str, system: System, verdict: Verdict, solve_for: str | None
) -> Iterator[Derivation]:
    """For a verdict that is the same at every allowed value."""
    require_parameter(solve_for, system.symbols)
    if verdict.verdict == "undecided":
        return iter([Derivation(goal, system, verdict)])
    formula = TRUE if verdict.verdict == "proved" else FALSE
    if verdict.verdict == "refuted":
        verdict = replace(verdict, verdict="proved")
    return completed(Derivation(goal, system, verdict, formula), system, (), solve_for)


def _positive(system: System, solve_for: str | None) -> Iterator[Derivation]:
    if not system.symbols:
        yield from _settled("positive", system, positivity_of(system)[0], solve_for)
        return
    if system.kind == "hybrid":
        yield from _hybrid_positive(system, solve_for)
        return
    if system.kind == "fractional-discrete":
        system = memoryless(system)
    found = orientations(system)
    if not found.complete:
        yield Derivation("positive", system, undecided("too many couplings can change sign"))
        return
    notes = ("states and sources may be reversed",) * (system.reversible and any(found.candidates))
    for result in derivations("positive", system, positive_formula(system, found), solve_for):
        yield replace(result, notes=result.notes + notes)


def _stable(system: System, solve_for: str | None) -> Iterator[Derivation]:
    yield Derivation("stable", system)
    if system.kind not in ("continuous", "discrete"):
        yield from _stable_with_memory(system, solve_for)
        return
    turned, verdict = upright(system), None
    if not system.needs:
        is_numeric = isinstance(system.matrices["A"], RationalMatrix)
        verdict = stability(system) if is_numeric else by_structure(turned)
    if verdict is None:
        results = derivations("stable", turned, stable_formula(system), solve_for)
    else:
        results = _settled("stable", system, verdict, solve_for)
    yield from (replace(result, system=system) for result in results)


def _hybrid_positive(system: System, solve_for: str | None) -> Iterator[Derivation]:
    """Exact only where the necessary conditions imply the sufficient ones."""
    necessary, sufficient = necessary_conditions(system), map(parse, sound_conditions(system))
    if decide(system.claim(*sufficient, given=necessary)).verdict == "proved":
        return derivations("positive", system, all_of(necessary), solve_for)
    reason = (
        "the known necessary and sufficient conditions differ here; derive hybrid:theorem-1 gives"
        " a necessary one"
    )
    return iter([Derivation("positive", system, undecided(reason))])


def _stable_with_memory(system: System, solve_for: str | None) -> Iterator[Derivation]:
    """For fractional, hybrid and switched systems."""
    if system.symbols and system.is_fractional:
        return stable_conditions(system, solve_for)
    if system.symbols and system.kind == "hybrid":
        bare = replace(system, matrices=system.state_matrices)
        if decide(bare.claim(*map(parse, sound_conditions(bare)))).verdict == "proved":
            return derivations(
                "stable", system, all_of(map(parse, conditions_23(system))), solve_for
            )
    verdict = stability_of(system)
    if system.symbols and verdict.verdict != "proved":
        advice = (
            "unless it is positive by the sound test"
            if system.kind == "hybrid"
            else "under switching"
        )
        verdict = undecided(f"no exact condition for stability is known {advice}")
    return _settled("stable", system, verdict, solve_for)
