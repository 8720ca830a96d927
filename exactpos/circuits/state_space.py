"""Kirchhoff's laws to x' = Ax + Bu + Bdot u'.

Eliminating node voltages and branch currents leaves equations in the states, the inputs and
their rates of change. Those with no rate in them are the capacitor loops and inductor cutsets:
each expresses one state by the others, and lowers the order by one.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..algebra.elimination import Elimination
from ..algebra.matrices import Matrix, combination, from_sparse
from ..algebra.rational_functions import (
    Entry,
    RationalFunction,
    irreducible_parts,
    spelled,
    to_term,
)
from ..errors import InputError
from ..kernel.syntax import Expr, named
from ..language.building import ZERO, apply, signed_sum
from ..language.steps import Step, heading
from ..language.steps import equation as derived
from .elements import Element
from .topology import reference_nodes, require_no_source_loop

ONE = Fraction(1)
_MOST_WORKED = 24


class Quantity(NamedTuple):
    """A node's potential, a branch's current, or a state or input with its order of derivative."""

    role: str
    name: str
    order: int = 0

    def rate(self) -> "Quantity":
        return self._replace(order=self.order + 1)


Equation = dict[Quantity, Entry]


@dataclass(frozen=True)
class StateSpace:
    matrices: dict[str, Matrix]
    states: list[str]
    inputs: list[str]
    # The equations hold wherever each of these is nonzero.
    divisors: list[Entry]
    notes: list[str]
    steps: list[Step]


def _equations(
    elements: Sequence[Element], references: list[str]
) -> Iterator[tuple[str, Equation]]:
    leaving: dict[str, list[tuple[Entry, Mapping[Quantity, Entry]]]] = defaultdict(list)
    mutual: dict[str, Equation] = defaultdict(dict)
    for coupling in (e for e in elements if e.kind == "K"):
        for winding, other in (coupling.refers, coupling.refers[::-1]):
            mutual[winding][Quantity("state", other, 1)] = coupling.value

    def across(nodes: tuple[str, ...]) -> Equation:
        ends = zip((ONE, -ONE), nodes, strict=True)
        return combination(
            (sign, {Quantity("node", node): ONE}) for sign, node in ends if node not in references
        )

    for e in (e for e in elements if e.kind != "K"):
        state, source, own = (
            Quantity("state", e.name),
            Quantity("input", e.name),
            Quantity("current", e.name),
        )
        control: Equation = (
            across(e.nodes[2:])
            if e.kind in "EG"
            else {Quantity("current", name): ONE for name in e.refers}
        )
        controlled = combination([(e.value, control)])
        # A resistor keeps its current as an unknown, so that R = 0 divides nothing.
        laws: dict[str, tuple[Mapping[Quantity, Entry], Mapping[Quantity, Entry] | None]] = {
            "R": ({own: ONE}, {own: e.value}),
            "L": ({state: ONE}, {state.rate(): e.value} | mutual[e.name]),
            "C": ({state.rate(): e.value}, {state: ONE}),
            "V": ({own: ONE}, {source: ONE}),
            "I": ({source: ONE}, None),
            "E": ({own: ONE}, controlled),
            "H": ({own: ONE}, controlled),
            "G": (controlled, None),
            "F": (controlled, None),
        }
        current, voltage = laws[e.kind]
        for sign, node in zip((ONE, -ONE), e.nodes, strict=False):
            leaving[node].append((sign, current))
        if voltage is not None:
            yield (
                f"the voltage across {e.name}",
                combination([(ONE, across(e.nodes[:2])), (-ONE, voltage)]),
            )
    yield from (
        (f"the currents that leave node {node} add up to 0", combination(currents))
        for node, currents in leaving.items()
        if node not in references
    )


def state_space(elements: Sequence[Element]) -> StateSpace:
    require_no_source_loop(elements)
    by_name = {element.name: element for element in elements}
    laws = list(_equations(elements, reference_nodes(elements)))
    equations = [equation for _, equation in laws]
    states = [Quantity("state", e.name) for e in elements if e.kind in "LC"]
    inputs = [Quantity("input", e.name) for e in elements if e.kind in "VI"]
    internal = dict.fromkeys(
        q for equation in equations for q in equation if q.role in ("node", "current")
    )
    if not states:
        raise InputError("the circuit has no capacitor or inductor, and so no state")
    static = Elimination(equations, internal)
    rows, pivots, notes = static.rest, static.pivots, []
    while True:
        dynamic = Elimination(rows, [state.rate() for state in states])
        if not any(dynamic.rest):
            break
        # A state is given up for the ones before it in the netlist, wherever there is a choice.
        dependent: dict[Quantity, Equation] = {}
        for constraint in dynamic.rest:
            constraint = _substituted(constraint, dependent)
            if not constraint:
                continue
            state = next((state for state in reversed(states) if state in constraint), None)
            if state is None:
                tied = ", ".join(dict.fromkeys(str(by_name[q.name]) for q in constraint))
                raise InputError(f"the circuit leaves no freedom to the sources {tied}")
            pivots.append(constraint[state])
            solution = {q: -x / constraint[state] for q, x in constraint.items() if q != state}
            dependent = {
                q: _substituted(row, {state: solution}) for q, row in dependent.items()
            } | {state: solution}
        notes += [
            f"{state.name} is not a state: {_relation(state, row, by_name)}"
            for state, row in dependent.items()
        ]
        states = [state for state in states if state not in dependent]
        rows = [row for row in (_substituted(row, dependent) for row in rows) if row]
    if not states:
        raise InputError(
            "the sources fix every capacitor and inductor, so there is no state:"
            f" {'; '.join(notes)}"
        )
    if free := [state for state in states if state.rate() not in dynamic.solved]:
        raise InputError(f"the circuit's equations do not determine {by_name[free[0].name]}")
    rates = [dynamic.solved[state.rate()] for state in states]
    if steep := next((q for row in rates for q in row if q.order > 1), None):
        raise InputError(
            f"the second derivative of {by_name[steep.name]} enters, which is not supported"
        )
    columns = {"A": states, "B": inputs, "Bdot": [source.rate() for source in inputs]}
    matrices = {
        name: _matrix(rates, quantities) for name, quantities in columns.items() if quantities
    }
    for state, row in zip(states, rates, strict=True):
        terms = {q: x for q, x in row.items() if q.order}
        if terms:
            notes.append(
                f"a source's derivative enters, through Bdot: {_symbol(state.rate(), by_name)}"
                f" includes {_sum(terms, by_name)}"
            )
    if not any(q.order for row in rates for q in row):
        matrices.pop("Bdot", None)
    divisors = _divisors([*pivots, *dynamic.pivots])
    return StateSpace(
        matrices,
        [q.name for q in states],
        [q.name for q in inputs],
        divisors,
        notes,
        list(_worked(laws, dict(zip(states, rates, strict=True)), by_name))
        if len(laws) <= _MOST_WORKED
        else [],
    )


def _worked(
    laws: list[tuple[str, Equation]], rates: dict[Quantity, Equation], by_name: dict[str, Element]
) -> Iterator[Step]:
    def symbol(q: Quantity) -> Expr:
        is_voltage = q.role == "state" and by_name[q.name].kind == "C"
        letter = {"node": "e", "input": "u"}.get(q.role, "v" if is_voltage else "i")
        name = named(f"{letter}_{re.sub('[^A-Za-z0-9]', '_', q.name)}")
        return apply("rate", name) if q.order else name

    def total(row: Equation) -> Expr:
        signed = ((Fraction(-1 if spelled(x)[0] == "-" else 1), x, q) for q, x in row.items())
        return signed_sum(
            (sign, [to_term(x * sign)] * (x != sign) + [symbol(q)]) for sign, x, q in signed
        )

    yield heading("Kirchhoff's laws, with e for a node's potential and u for a source")
    yield from (Step(rule, apply("=", total(row), ZERO), "assumption") for rule, row in laws if row)
    for state, row in rates.items():
        yield derived(
            "eliminate the potentials and the other currents, for a row of A and B",
            symbol(state.rate()),
            total(row),
        )


def _substituted(equation: Equation, dependent: dict[Quantity, Equation]) -> Equation:
    def replacement(q: Quantity) -> Equation:
        row = dependent.get(q._replace(order=0))
        return (
            {q: ONE}
            if row is None
            else {p._replace(order=p.order + q.order): x for p, x in row.items()}
        )

    return combination((x, replacement(q)) for q, x in equation.items())


def _matrix(rates: list[Equation], quantities: list[Quantity]) -> Matrix:
    column = {quantity: j for j, quantity in enumerate(quantities)}
    return from_sparse(
        ({column[q]: x for q, x in row.items() if q in column} for row in rates), len(column)
    )


def _divisors(pivots: list[Entry]) -> list[Entry]:
    """The factors of the determinant. A pivot's own zeros cancel in it, and do not count."""
    powers: dict[str, tuple[Entry, int]] = {}
    for pivot in (pivot for pivot in pivots if isinstance(pivot, RationalFunction)):
        for factor, k in irreducible_parts(pivot):
            key = spelled(factor)
            powers[key] = factor, powers.get(key, (factor, 0))[1] + k
    return [factor for factor, k in powers.values() if k]


def _symbol(q: Quantity, by_name: dict[str, Element]) -> str:
    name = {"C": f"v({q.name})", "L": f"i({q.name})"}.get(by_name[q.name].kind, q.name)
    return name + "'" * q.order


def _sum(row: Equation, by_name: dict[str, Element]) -> str:
    def summand(q: Quantity, x: Entry) -> str:
        factor = {"1": "", "-1": "-"}.get(spelled(x), f"({spelled(x)})*")
        return factor + _symbol(q, by_name)

    return " + ".join(summand(q, x) for q, x in row.items()).replace("+ -", "- ") or "0"


def _relation(state: Quantity, row: Equation, by_name: dict[str, Element]) -> str:
    return f"{_symbol(state, by_name)} = {_sum(row, by_name)}"
