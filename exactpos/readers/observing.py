"""What follows any reader: outputs by `--observe`, ranges by `--vary`, and a circuit's matrices."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from ..algebra.matrices import from_sparse
from ..algebra.rational_functions import Entry, evaluate, substituted, symbols_of, to_term, variable
from ..errors import InputError, suggestion
from ..kernel.syntax import Expr
from ..language.building import free_names, substitute
from .draft import Draft
from .objects import read_scalar
from .tolerances import Tolerances

if TYPE_CHECKING:
    from ..algebra.boxes import Box
    from ..circuits.state_space import Network
    from ..systems.system import System


def observations(draft: Draft) -> list[str]:
    given = draft.options.observe or ()
    return ["".join(str(x).split()) for x in ([given] if isinstance(given, str) else given)]


def complete(draft: Draft) -> None:
    if draft.network is None and draft.options.opamp:
        raise InputError("--opamp needs a netlist")
    if draft.network is not None:
        _adopt(draft.network, (), draft)
    else:
        _observe(draft)
        _vary(draft)
    if draft.varied:
        draft.positive_by_default = list(_at_the_middle(draft.positive_by_default, draft.varied))


def _at_the_middle(values: list[Expr], box: "Box") -> Iterator[Expr]:
    """A value is assumed positive only there, so that no part of the box is left out unasked."""
    middle = {name: (low + high) / 2 for name, (low, high) in box.items()}
    for value in values:
        if middle.keys().isdisjoint(free_names(value)):
            yield value
            continue
        with suppress(InputError):  # it is undefined there, which the system's needs report
            if symbols_of(nominal := substituted(evaluate(value), middle)):
                yield to_term(nominal)


def _adopt(network: "Network", states: Sequence[str], draft: Draft) -> None:
    from ..circuits import wording
    from ..circuits.choices import widest
    from ..circuits.state_space import state_space

    circuit = state_space(network, states) if states else widest(state_space(network))
    if not circuit.states:
        relations = "; ".join(wording.notes(circuit))
        cause = (
            f"the sources fix every capacitor and inductor, so there is no state: {relations}"
            if relations
            else "the circuit has no capacitor or inductor, and so no state"
        )
        raise InputError(f"{cause}; transfer still takes it" if circuit.network.inputs else cause)
    if "Ddot" in circuit.matrices:
        raise InputError(
            "--observe: an output holds a source's derivative; only transfer takes that"
        )
    draft.circuit, draft.matrices = circuit, dict(circuit.matrices)
    draft.states, draft.inputs = circuit.states, list(circuit.network.inputs)
    draft.outputs, draft.steps = list(circuit.network.outputs), list(wording.worked(circuit))
    draft.needs += wording.needs(circuit)
    draft.notes += [note for note in wording.notes(circuit) if note not in draft.notes]


def _observe(draft: Draft) -> None:
    if not (names := observations(draft)):
        return
    if draft.circuit is not None and draft.circuit.matrices == draft.matrices:
        from ..circuits.probes import observing

        _adopt(observing(draft.circuit.network, names), draft.circuit.states, draft)
        return
    if "A" not in draft.matrices:
        raise InputError("--observe needs a system with one state matrix")
    size = draft.matrices["A"].height
    states: Sequence[str] = draft.states or [f"x{k + 1}" for k in range(size)]
    for name in (name for name in names if name not in states):
        raise InputError(f"--observe {name}: there is no such state{suggestion(name, states)}")
    if [draft.matrices.pop(name) for name in "CD" if name in draft.matrices]:
        draft.notes.append("--observe replaces the outputs that the system had")
    draft.matrices["C"] = from_sparse(({states.index(name): Fraction(1)} for name in names), size)
    draft.outputs = names


def _nominal(name: str, draft: Draft) -> Entry:
    settings = draft.options.values or {}
    return read_scalar(settings[name], draft) if name in settings else variable(name)


def _vary(draft: Draft) -> None:
    """A symbol of the matrices. A tolerance is about the value that --set gives it."""
    tolerances = Tolerances(draft, Draft(draft.options).entry)
    values: dict[str, Entry] = {}
    for name in sorted({name for matrix in draft.matrices.values() for name in matrix.symbols}):
        if tolerances.varies_parameter(name):
            values[name] = tolerances.of_parameter(name, partial(_nominal, name, draft))
            draft.values_used.add(name)
    tolerances.require_all_used()
    if values:
        draft.matrices = {
            name: matrix.mapped(lambda _i, _j, x: substituted(x, values))
            for name, matrix in draft.matrices.items()
        }
        terms = {name: to_term(value) for name, value in values.items()}
        draft.needs[:] = [substitute(need, terms) for need in draft.needs]


def with_best_states(system: "System") -> "System":
    """A circuit is given in states that make it positive, if there plainly are any."""
    if system.circuit is None or not system.circuit.dependent:
        return system
    from ..systems.networks.positivity import in_positive_states

    return in_positive_states(system)
