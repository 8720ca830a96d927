"""The named goals of `derive`."""

from collections.abc import Iterator
from dataclasses import replace

from ..algebra.matrices import RationalMatrix
from ..decide.prover import decide
from ..decide.reduction import Reduction
from ..decide.verdict import Verdict, undecided
from ..errors import InputError
from ..kernel.syntax import Expr, parse
from ..language.building import FALSE, TRUE, about_scalars, all_of
from .boundary import boundaries
from .common_step import common_steps
from .derivation import Derivation
from .discretisation.bound_formulas import step_bounds
from .fractional.conditions import stable_conditions
from .fractional.properties import memoryless
from .hybrid.model import conditions_23, sound_conditions
from .hybrid.positivity import necessary_conditions
from .networks.energy import blocks_of
from .networks.positivity import alternatives, in_some_states
from .networks.robustness import throughout
from .networks.structure import by_energy, reduction_of
from .orientation import orientations, upright
from .parametric import completed, derivations, require_parameter
from .positivity import positive_formula
from .properties import positivity_of, stability_of
from .stability import by_structure, stable_formula
from .system import System

NAMES = ("positive", "stable", "real-poles", "common-step", "step-bound")
ALIASES = {"overdamped": "real-poles"}
_PLAIN = ("continuous", "discrete")


def derive(
    goal: str, system: System, solve_for: str | None, method: str | None
) -> Iterator[Derivation]:
    if system.varied and (goal in ("common-step", "step-bound") or system.kind not in _PLAIN):
        raise InputError(f"--vary is not supported for {goal} of a {system.kind} system")
    if goal == "step-bound":
        return step_bounds(system, method, solve_for)
    derivers = {"positive": _positive, "stable": _stable, "real-poles": _real_poles}
    return derivers.get(goal, common_steps)(system, solve_for)


def of_formula(
    goal: str,
    system: System,
    formula: Expr,
    solve_for: str | None,
    reduction: Reduction | None = None,
) -> Iterator[Derivation]:
    """With --vary, the formula is to hold in the whole box."""
    if system.varied:
        return throughout(goal, system, formula, solve_for)
    return derivations(goal, system, formula, solve_for, reduction)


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
    if not system.symbols or system.is_realisation:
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
    formula: Expr | None = positive_formula(system, found)
    choices, is_whole = alternatives(system)
    if len(systems := list(choices)) > 1 and is_whole:
        written = in_some_states(systems)
        formula = written and about_scalars(written)
        notes += (f"any of {len(systems)} choices of capacitors and inductors may be the states",)
    if formula is None or not is_whole:
        verdict = positivity_of(system)[0]
        if verdict.verdict != "proved":
            verdict = undecided("the choices of states and orientations are too many to try")
        yield from _settled("positive", system, verdict, solve_for)
        return
    for result in of_formula("positive", system, formula, solve_for):
        yield replace(result, notes=result.notes + notes)


def _stable(system: System, solve_for: str | None) -> Iterator[Derivation]:
    yield Derivation("stable", system)
    if system.kind not in _PLAIN:
        yield from _stable_with_memory(system, solve_for)
        return
    verdict = None
    if not system.needs:
        is_numeric = isinstance(system.matrices["A"], RationalMatrix)
        verdict = stability_of(system) if is_numeric else by_structure(upright(system))
    if verdict is not None:
        yield from _settled("stable", system, verdict, solve_for)
        return
    goal = stable_formula(system)
    reduction = reduction_of(system, goal)
    for result in _of_spectrum("stable", system, goal, solve_for, reduction):
        yield result
    if result.unsolved and not system.varied:
        blocks = reduction.open_blocks if reduction else blocks_of(system.matrices["A"])
        try:
            ways = boundaries(system, blocks, result.unsolved, result.parameter)
        except InputError as error:  # a limit on size, which must not cost the condition
            yield replace(result, notes=(*result.notes, f"the boundary was left out: {error}"))
        else:
            yield replace(result, boundary=ways)


def _real_poles(system: System, solve_for: str | None) -> Iterator[Derivation]:
    system.require_kind("real-poles", *_PLAIN)
    note = "a negative pole is real too, though its mode alternates"
    yield Derivation("real-poles", system)
    goal = parse("real_spectrum(A)")
    for result in _of_spectrum("real-poles", system, goal, solve_for, reduction_of(system, goal)):
        yield replace(result, notes=(*result.notes, note)) if system.is_discrete else result


def _of_spectrum(
    goal: str, system: System, formula: Expr, solve_for: str | None, reduction: Reduction | None
) -> Iterator[Derivation]:
    """Structure first: only the blocks that no energy settles are expanded."""
    if not system.needs and (verdict := by_energy(system, reduction)) is not None:
        return _settled(goal, system, verdict, solve_for)
    if reduction and system.size > 3:
        return of_formula(goal, system, formula, solve_for, reduction)
    results = of_formula(goal, upright(system), formula, solve_for)
    return (replace(result, system=system) for result in results)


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
