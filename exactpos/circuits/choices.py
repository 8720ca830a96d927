"""The ways to choose the states, where capacitor loops or inductor cutsets leave a choice."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, islice
from math import comb

from ..algebra.elimination import Elimination
from ..algebra.matrices import combination
from ..algebra.rational_functions import RationalFunction, spelled
from ..errors import InputError
from ..kernel.laws import ONE
from .elements import GROUND, Terms
from .state_space import Circuit, state_space

_MOST_SUBSETS, _MOST_COMPARED = 5000, 20


def state_choices(circuit: Circuit) -> list[list[str]] | None:
    """Each as its elements, the circuit's own first; None if they are too many to list.

    Elements whose states are multiples of each other, like capacitors in parallel, count as one.
    """
    storing = circuit.network.storing
    own = {storing[name] for name in circuit.states}
    tied = {name: row for name, row in circuit.dependent.items() if len(row) > 1 and own & set(row)}
    involved = [x for x in circuit.states if any(storing[x] in row for row in tied.values())]
    rows: dict[str, Terms] = {name: {storing[name]: ONE} for name in involved}
    for name, row in tied.items():
        if not any(_are_multiples(row, other) for other in rows.values()):
            rows[name] = row
        if comb(len(rows), len(involved)) > _MOST_SUBSETS:
            return None
    unknowns = [storing[name] for name in involved]
    others = [name for name in circuit.states if name not in rows]
    choices = [
        [*others, *chosen]
        for chosen in combinations(rows, len(involved))
        if len(Elimination((dict(rows[name]) for name in chosen), unknowns).solved) == len(chosen)
    ]
    grounded = set(grounded_choice(circuit))
    return [choices[0], *sorted(choices[1:], key=lambda choice: len(grounded - set(choice)))]


def _are_multiples(row: Terms, other: Terms) -> bool:
    if row.keys() != other.keys():
        return False
    first, *rest = (x / other[quantity] for quantity, x in row.items())
    return all(ratio == first for ratio in rest)


def must_jump(circuit: Circuit) -> bool:
    """Whether a step of a source makes some state jump, whichever are chosen.

    How far an element jumps does not depend on the choice, and for a state it is its row of Bdot.
    """
    states = [circuit.network.storing[name] for name in circuit.states]
    jumps: dict[str, Terms] = {u: {f"{u}'": ONE} for u in circuit.network.inputs.values()}
    for state, rate in zip(states, circuit.rates, strict=True):
        jumps[state] = {q: x for q, x in rate.items() if q.endswith("'")}
    rows = [*({state: ONE} for state in states), *circuit.dependent.values()]
    still = (
        dict(row) for row in rows if not combination((x, jumps.get(q, {})) for q, x in row.items())
    )
    return len(Elimination(still, states).solved) < len(states)


def restated(circuit: Circuit, choices: list[list[str]]) -> Iterator[Circuit]:
    for choice in choices:
        is_own = set(choice) == set(circuit.states)
        yield circuit if is_own else state_space(circuit.network, choice)


def widest(circuit: Circuit) -> Circuit:
    """In the states that fail at the fewest values. If a gain ties v(C1) = K*v(C2), then C2 serves
    at K = 0, and C1 does not."""
    network = circuit.network

    def failures(choice: Circuit) -> int:
        return len({spelled(x) for x in choice.divisors if network.may_vanish(x)})

    if not (circuit.dependent and failures(circuit)):
        return circuit
    exchanges = (
        [name, *(x for x in circuit.states if x != state)]
        for name, row in circuit.dependent.items()
        for state in circuit.states
        if isinstance(row.get(network.storing[state]), RationalFunction)
    )
    for choice in islice(exchanges, _MOST_COMPARED):
        with suppress(InputError):
            other = state_space(network, choice)
            is_as_plain = other.matrices.keys() <= circuit.matrices.keys()
            if is_as_plain and failures(other) < failures(circuit):
                return widest(other)
    return circuit


def grounded_choice(circuit: Circuit) -> list[str]:
    """The likeliest to be positive: the capacitors that hold the potential of a node."""
    return [e.name for e in circuit.network.elements if e.kind == "C" and GROUND in e.nodes]
