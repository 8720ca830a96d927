"""Which states, sources and outputs to reverse, to make a circuit's couplings nonnegative."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ..algebra.matrices import Matrix, RationalMatrix
from ..algebra.rational_functions import Entry
from ..kernel.conditions import Signs
from ..kernel.numeric import is_signed
from ..kernel.syntax import named
from ..language.building import ZERO, apply
from .domain import assumptions_of
from .system import System

Reversal = frozenset[int]  # states by index, then inputs, then outputs
_MOST_FREE_GROUPS = 7


class Coupling(NamedTuple):
    """Entry (row, column) of A, B, C or D, as an edge between two nodes."""

    matrix: str
    row: int
    column: int
    ends: tuple[int, int]
    signs: frozenset[int]


class Orientations(NamedTuple):
    """The reversals that could make a system positive, the likeliest first.

    A `cycle` has an odd number of negative couplings, which no reversal changes. `complete`
    says that no other reversal can do better than these.
    """

    candidates: list[Reversal]
    cycle: list[Coupling]
    complete: bool


def node_names(system: System) -> tuple[str, ...]:
    count = system.matrices["C"].height if "C" in system.matrices else 0
    outputs = system.outputs or tuple(f"y{k + 1}" for k in range(count))
    if "D" in system.matrices and not count:
        outputs = tuple(f"y{k + 1}" for k in range(system.size))
    return system.states + system.inputs + outputs


def ends_of(system: System, name: str, i: int, j: int) -> tuple[int, int]:
    """The nodes that an entry leads to and from."""
    first_output = system.size + len(system.inputs)
    return i + (first_output if name[0] in "CD" else 0), j + (system.size if name[0] in "BD" else 0)


def is_turned(system: System, reversal: Reversal, name: str, i: int, j: int) -> bool:
    target, source = ends_of(system, name, i, j)
    return (target in reversal) != (source in reversal)


def _plain_signs(system: System) -> Callable[[Entry], Signs]:
    """Without a search, which is slow under the many bounds of --vary."""
    from ..algebra.boxes import signs_in

    assumed = assumptions_of(system)
    positive = [x for x in system.symbols if assumed.plainly(apply(">", named(x), ZERO))]
    return lambda entry: signs_in(entry, system.varied, positive)


def _couplings(system: System, is_hasty: bool = False) -> Iterator[Coupling]:
    signs = _plain_signs(system) if is_hasty or system.varied else assumptions_of(system).signs
    for name in (name for name in "ABCD" if name in system.matrices):
        for i, j, entry in system.matrices[name].nonzeros():
            if i != j or name != "A":
                yield Coupling(name, i, j, ends_of(system, name, i, j), signs(entry))


def _two_coloured(
    nodes: int, couplings: list[Coupling]
) -> tuple[list[dict[int, bool]], list[Coupling]]:
    """Connected groups, each node marked if it opposes the first; and a cycle that conflicts."""
    touching = defaultdict(list)
    for coupling in couplings:
        for end in coupling.ends:
            touching[end].append(coupling)
    groups: list[dict[int, bool]] = []
    arrival: dict[int, tuple[int, Coupling] | None] = {}
    cycle: list[Coupling] = []

    def path(node: int) -> list[Coupling]:
        steps = []
        while (step := arrival[node]) is not None:
            node = step[0]
            steps.append(step[1])
        return steps

    for start in (node for node in range(nodes) if node not in arrival):
        group, queue, arrival[start] = {start: False}, [start], None
        for node in queue:
            for coupling in touching[node]:
                other, flipped = sum(coupling.ends) - node, group[node] != (-1 in coupling.signs)
                if other not in group:
                    group[other], arrival[other] = flipped, (node, coupling)
                    queue.append(other)
                elif group[other] != flipped and not cycle:
                    here, there = path(node), path(other)
                    cycle = [c for c in here[::-1] if c not in there] + [coupling]
                    cycle += [c for c in there if c not in here]
        groups.append(group)
    return groups, cycle


def _fewest(groups: list[dict[int, bool]], states: int) -> Reversal:
    """A group can be turned as a whole. Reverse the smaller side; in a tie, the states'."""
    sides = (
        [[node for node in group if group[node] == side] for side in (True, False)]
        for group in groups
    )
    chosen = (
        min(pair, key=lambda side: (len(side), sum(node >= states for node in side)))
        for pair in sides
    )
    return frozenset(node for side in chosen for node in side)


def _is_upright(system: System) -> bool:
    return all(
        isinstance(matrix, RationalMatrix) and is_signed(matrix.integers, name != "A")
        for name, matrix in system.matrices.items()
    )


def orientations(system: System) -> Orientations:
    if not system.reversible or _is_upright(system):
        return Orientations([frozenset()], [], True)
    nodes, couplings = len(node_names(system)), list(_couplings(system))
    groups, cycle = _two_coloured(nodes, [c for c in couplings if len(c.signs) == 1])
    if cycle:
        return Orientations([], cycle, True)
    likely = _fewest(
        _two_coloured(nodes, [c for c in couplings if not c.signs >= {-1, 1}])[0], system.size
    )
    loose = {end for coupling in couplings if len(coupling.signs) > 1 for end in coupling.ends}
    free = [group for group in groups if loose & group.keys()][1:]
    if len(free) > _MOST_FREE_GROUPS:
        return Orientations([likely], [], False)
    base = _fewest(groups, system.size)
    others = (
        base
        ^ {node for group, turned in zip(free, choice, strict=True) if turned for node in group}
        for choice in product((False, True), repeat=len(free))
    )
    return Orientations(list(dict.fromkeys([likely, *others])), [], True)


def is_plainly_positive(system: System) -> bool:
    """Whether the signs of the couplings alone give a reversal that works for all values."""
    if "Bdot" in system.matrices:
        return False
    couplings = list(_couplings(system, is_hasty=True))
    if any(coupling.signs >= {-1, 1} for coupling in couplings):
        return False
    return not _two_coloured(len(node_names(system)), couplings)[1]


def reversed_system(system: System, reversal: Reversal) -> System:
    if not reversal:
        return system

    def turned(name: str) -> Matrix:
        return system.matrices[name].mapped(
            lambda i, j, x: -x if is_turned(system, reversal, name, i, j) else x
        )

    return replace(system, matrices={name: turned(name) for name in system.matrices})


def names_of(system: System, reversal: Reversal) -> tuple[str, ...]:
    names = node_names(system)
    return tuple(names[node] for node in sorted(reversal))


def likeliest_reversal(system: System) -> Reversal:
    """The reversals that make A Metzler, and B nonnegative too if they can."""
    without_inputs = (
        replace(system, matrices={"A": system.matrices["A"]}, inputs=(), outputs=())
        if system.reversible
        else system
    )
    candidates = orientations(system).candidates or orientations(without_inputs).candidates
    return candidates[0] if candidates else frozenset()


def upright(system: System) -> System:
    if not (reversal := likeliest_reversal(system)):
        return system
    note = f"with {', '.join(names_of(system, reversal))} reversed"
    return reversed_system(system, reversal).noting(note)
