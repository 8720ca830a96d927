"""How a circuit is connected. Each fault is reported with the elements that cause it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ..algebra.rational_functions import natural_order
from ..errors import InputError
from .elements import GROUND, Element, Terms, named_in


class _Groups:
    """The nodes that some branches join."""

    def __init__(self, branches: Iterable[Element] = ()) -> None:
        self._parents: dict[str, str] = {}
        for branch in branches:
            self.join(branch)

    def __getitem__(self, node: str) -> str:
        while (parent := self._parents.get(node)) is not None:
            self._parents[node] = self._parents.get(parent, parent)
            node = self._parents[node]
        return node

    def join(self, branch: Element) -> bool:
        """False if the branch closes a loop."""
        start, end = self[branch.nodes[0]], self[branch.nodes[1]]
        if start != end:
            self._parents |= {start: end} if end == GROUND else {end: start}
        return start != end


def _path(start: str, end: str, branches: Iterable[Element]) -> list[Element]:
    touching = defaultdict(list)
    for branch in branches:
        for node in branch.nodes:
            touching[node].append(branch)
    paths: dict[str, list[Element]] = {start: []}
    queue = [start]
    for node in queue:
        for branch in touching[node]:
            for other in set(branch.nodes) - paths.keys():
                paths[other] = [branch, *paths[node]]
                queue.append(other)
    return paths[end]


def likeliest_ground(elements: Sequence[Element]) -> str:
    """A node that is named like ground, or else a source's negative end, or else the busiest."""
    counts = Counter(node for element in elements for node in element.nodes)
    returns = {e.nodes[e.kind == "E"] for e in elements if e.is_independent}

    def rank(node: str) -> tuple[object, ...]:
        is_named = node.lower().partition("_")[0] in (GROUND, "gnd")
        return not is_named, node not in returns, -counts[node], natural_order(node)

    return min(counts, key=rank)


def isolated_parts(elements: Sequence[Element], may_be_apart: bool) -> list[list[Element]]:
    """Those that no branch joins to ground. Any one node of each may be grounded.

    Unless they `may_be_apart`, something must couple each to the rest.
    """
    conducting = [e for e in elements if not (e.kind == "G" and e.is_independent)]
    groups, parts = _Groups(conducting), defaultdict(list)
    for element in conducting:
        parts[groups[element.nodes[0]]].append(element)
    parts.pop(GROUND, None)
    if not parts and all(groups[x] == GROUND for e in elements if e.terms for x in e.touched):
        return []
    by_name = {element.name: element for element in elements}
    coupled = set()
    for e in (e for e in elements if e.terms):
        sensed = (by_name[name].nodes[0] for name in named_in(e.terms, "i"))
        if len(linked := {groups[node] for node in (*e.touched, *sensed)}) > 1:
            coupled |= linked
    for element in elements:
        for node in element.touched:
            group = groups[node]
            is_fed = not element.is_wire and len({groups[end] for end in element.nodes}) > 1
            is_tolerated = group in parts and (may_be_apart or group in coupled)
            if group != GROUND and (is_fed or not is_tolerated):
                cause = "only current sources join it" if is_fed else "nothing joins it"
                raise InputError(f"node {node} of {element} is floating: {cause} to ground")
    for element in elements if parts else ():
        if loose := _straddled(element.terms, parts.values()):
            raise InputError(f"node {loose} of {element} is floating: nothing joins it to ground")
    return list(parts.values())


def _straddled(terms: Terms, parts: Iterable[Sequence[Element]]) -> str | None:
    """A node of an isolated part, if the terms measure that part against the rest."""
    for part in parts if (measured := named_in(terms, "e")) else ():
        inside = [node for node in measured if any(node in element.nodes for element in part)]
        if sum((terms[f"e({node})"] for node in inside), Fraction(0)):
            return inside[0]
    return None


def without_idle_wires(elements: Sequence[Element], measured: set[str]) -> list[Element]:
    """A wire that closes a loop of wires changes nothing, unless a current in it is `measured`."""
    wires = [e for e in elements if e.is_wire and e.name not in measured]
    fixed = [
        e
        for e in elements
        if (e.is_wire and e.name in measured) or (e.kind == "E" and e.is_independent)
    ]
    groups = _Groups()
    idle = {wire.name for wire in wires if not groups.join(wire)}
    for k, source in enumerate(fixed):
        if not groups.join(source):
            loop = [source, *_path(source.nodes[0], source.nodes[1], wires + fixed[:k])]
            with_wires = " and wires" if any(e.is_wire for e in loop) else ""
            raise InputError(f"a loop of voltage sources{with_wires}: {', '.join(map(str, loop))}")
    return [element for element in elements if element.name not in idle]


def dangling(elements: Sequence[Element]) -> list[tuple[str, Element]]:
    """Nodes that only one passive or independent element touches. They are often typing errors."""
    counts = Counter(node for element in elements for node in element.touched)
    return [
        (node, element)
        for element in elements
        if element.kind in "RLC" or element.is_independent
        for node in element.nodes
        if counts[node] == 1 and node != GROUND
    ]
