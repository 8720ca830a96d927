"""A circuit is positive if it is so in some choice of states, each drawn either way round."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ...algebra.rational_functions import Entry, substituted, to_term
from ...circuits import wording
from ...circuits.choices import grounded_choice, must_jump, restated, state_choices
from ...circuits.state_space import Circuit, state_space
from ...decide.conditions import total
from ...decide.prover import decide
from ...decide.statements import claim_of, written_values
from ...decide.verdict import Verdict, undecided
from ...errors import InputError
from ...kernel.syntax import Expr
from ...language.building import ZERO, all_of, any_of, apply
from ..domain import everywhere, with_plain_needs_dropped
from ..orientation import is_plainly_positive, orientations
from ..positivity import positive_formula, positivity
from ..system import System
from .certifying import circuit_of, from_parts
from .tolerances import trial_points

# Each choice solves the circuit again, so the budget is in choices times elements.
_MOST_WORK, _MOST_SYMBOLIC_WORK = 30_000, 1_500
_MOST_CERTIFIED, _MOST_TRIALS = 20, 12


def _restated(system: System, circuit: Circuit) -> System:
    if circuit is system.circuit or system.circuit is None:
        return system
    old_notes, old_needs = wording.notes(system.circuit), wording.needs(system.circuit)
    needs = wording.needs(circuit)
    added = [need for need in needs if need not in old_needs]
    changed = replace(
        system,
        circuit=circuit,
        matrices=circuit.matrices,
        states=tuple(circuit.states),
        needs=(*(need for need in system.needs if need not in old_needs or need in needs), *added),
        notes=(*(note for note in system.notes if note not in old_notes), *wording.notes(circuit)),
        steps=tuple(wording.worked(circuit)),
    )
    return with_plain_needs_dropped(changed) if added else changed


def alternatives(system: System) -> tuple[Iterator[System], bool]:
    """The system in each choice of states, its own first; and whether those are all."""
    circuit = circuit_of(system)
    if circuit is None or not circuit.dependent:
        return iter([system]), True
    choices = state_choices(circuit) or []
    budget = _MOST_SYMBOLIC_WORK if system.symbols else _MOST_WORK
    is_whole = len(choices) == 1 or 0 < len(choices) * len(circuit.network.elements) <= budget
    if not is_whole:
        choices = [circuit.states, grounded_choice(circuit)]

    def systems() -> Iterator[System]:
        for other in restated(circuit, choices):
            with suppress(InputError):  # the assumptions rule these states out
                if "Ddot" not in other.matrices:
                    yield _restated(system, other)

    return systems(), is_whole


def in_positive_states(system: System) -> System:
    first, *others = alternatives(system)[0]
    if not others:
        return system
    candidates = (x for x in (first, *others) if set(x.needs) <= set(system.needs))
    return next(filter(is_plainly_positive, candidates), system)


def circuit_positivity(system: System) -> tuple[Verdict, tuple[str, ...]]:
    """The verdict, and what must be reversed for it."""
    if system.varied and (refuted := _at_trial_points(system)) is not None:
        return refuted, ()
    verdict, names = positivity(system)
    verdict = from_parts(system, verdict, names)
    if verdict.verdict == "proved":
        return verdict, names
    found, is_whole = alternatives(system)
    _, *others = found
    if is_whole and not others:
        return verdict, names
    if system.symbols and (refuted := _at_trial_points(system)) is not None:
        return refuted, ()
    if not is_whole and system.circuit and not system.symbols and must_jump(system.circuit):
        reason = "in every choice of capacitor voltages and inductor currents as states"
        return verdict.because(f"{reason}, {verdict.reason}"), ()
    verdicts = [verdict]
    for other in others:
        own, turned = positivity(other)
        if own.verdict == "proved":
            reason = f"in the states {', '.join(other.states)}, {own.reason}"
            return from_parts(other, own, turned).because(reason), ()
        verdicts.append(own)
    if not is_whole:
        return undecided(
            "it is not shown positive in these states, and the other choices are too many to try"
        ), ()
    if system.symbols:
        return from_parts(system, _at_some_values([system, *others])), ()
    return _in_no_states([system, *others], verdicts), ()


def _at_trial_points(system: System) -> Verdict | None:
    """A refutation, with the certificates of the circuit at the values that refute it."""
    if (circuit := circuit_of(system)) is None:
        return None
    for point in islice(trial_points(system), _MOST_TRIALS):
        with suppress(InputError):
            fixed = replace(system, assume=(), needs=(), varied={})
            verdict, _ = circuit_positivity(_restated(fixed, _at_values(circuit, point)))
            if verdict.verdict == "refuted":
                return replace(verdict, counterexample=written_values(point))
    return None


def _at_values(circuit: Circuit, point: Mapping[str, Entry]) -> Circuit:
    elements = [
        replace(
            element,
            value=substituted(element.value, point),
            terms={q: substituted(gain, point) for q, gain in element.terms.items()},
        )
        for element in circuit.network.elements
    ]
    return state_space(replace(circuit.network, elements=elements), circuit.states)


def _coverage(count: int) -> str:
    return f"none of the {count} choices of capacitor voltages and inductor currents as states"


def _in_no_states(systems: list[System], verdicts: list[Verdict]) -> Verdict:
    for verdict in (verdict for verdict in verdicts if verdict.verdict != "refuted"):
        return verdict
    reason = f"{_coverage(len(systems))} is positive; in those shown, {verdicts[0].reason}"
    if len(systems) > _MOST_CERTIFIED or any(verdict.trust != "kernel" for verdict in verdicts):
        return Verdict("refuted", reason, "algebra")
    certified = map(from_parts, systems, verdicts)
    return replace(verdicts[0], reason=reason, _checked=sum((v._checked for v in certified), ()))


def in_some_states(systems: list[System]) -> Expr | None:
    """True exactly where one of these is positive. None if their orientations are too many."""
    formulas = []
    for system in systems:
        if not (found := orientations(system)).complete:
            return None
        formula = _written_out(positive_formula(system, found), system)
        formulas.append(total(all_of([*system.needs, formula])))
    return any_of(formulas)


def _written_out(formula: Expr, system: System) -> Expr:
    """With the entries in place of the matrices, whose names the choices would share."""
    if formula.op == "entry":
        matrix, i, j = formula.args
        return to_term(system.matrices[matrix.name][int(i.value) - 1, int(j.value) - 1])
    if formula.op == "=" and formula.args[0].name in system.matrices:
        entries = system.matrices[formula.args[0].name].nonzeros()
        return all_of(apply("=", to_term(entry), ZERO) for *_, entry in entries)
    return replace(formula, args=tuple(_written_out(arg, system) for arg in formula.args))


def _at_some_values(systems: list[System]) -> Verdict:
    if (formula := in_some_states(systems)) is None:
        return undecided("the signs of too many couplings depend on the values")
    verdict = decide(claim_of(formula, assume=(*systems[0].assume, *systems[0].needs)))
    reasons = {
        "proved": "some choice of states makes it positive, but which one depends on the values",
        "refuted": f"{_coverage(len(systems))} is positive, however they are reversed",
    }
    return everywhere(systems[0], verdict.because(reasons.get(verdict.verdict, verdict.reason)))
