"""What `--observe` may name in a network: v(a), v(a,b), i(R1), or a state."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace

from ..errors import InputError, at, suggestion
from ..kernel.laws import ONE, across
from .elements import GROUND, Terms
from .state_space import Network


def observing(network: Network, probes: Iterable[str]) -> Network:
    outputs: dict[str, Terms] = {}
    for probe in probes:
        with at(f"--observe {probe}"):
            name, terms = _output(network, probe)
            if outputs.setdefault(name, terms) != terms:
                raise InputError(f"a node and a part would both give the output {name}")
    return replace(network, outputs=outputs) if outputs else network


def _spelled(name: str, known: Collection[str]) -> str | None:
    matches = [name] if name in known else [x for x in known if x.lower() == name.lower()]
    return matches[0] if len(matches) == 1 else None


def _output(network: Network, probe: str) -> tuple[str, Terms]:
    if state := _spelled(probe, network.storing):
        return network.storing[state], {network.storing[state]: ONE}
    match = re.fullmatch(r"([vViI])\(([^,]+)(?:,([^,]+))?\)", probe)
    if match is None or (match[1] in "iI" and match[3]):
        raise InputError(
            "expected v(node), v(node,node), i(part), or a capacitor or inductor"
            + suggestion(probe, network.storing)
        )
    label, part = probe[0].lower() + probe[1:], _spelled(match[2], network.by_name)
    if match[1] in "vV":
        return label, _voltage(network, [name for name in match.groups()[1:] if name], part)
    if _spelled(match[2], network.looped):
        raise InputError("wires form a loop, so the current in one may not be determined")
    if part is None:
        raise InputError(f"there is no such part{suggestion(match[2], network.by_name)}")
    return label, {f"i({part})": ONE}


def _voltage(network: Network, names: list[str], part: str | None) -> Terms:
    """A name is a node if it can be, and else a part."""
    known = {*network.grounds, *(node for e in network.elements for node in e.nodes)}
    found = [_spelled(x, known) or (GROUND if x.lower() == "gnd" else None) for x in names]
    if found == [None] and part:
        return across(network.by_name[part].nodes)
    nodes = [node for node in found if node]
    if len(nodes) < len(names):
        lost = names[found.index(None)]
        raise InputError(f"there is no node {lost}{suggestion(lost, sorted(known))}")
    ends = [*nodes, GROUND][:2]
    if any((ends[0] in island) != (ends[1] in island) for island in network.islands):
        raise InputError("no branch joins its two nodes, so that voltage is not determined")
    return across(GROUND if node in network.grounds else node for node in ends)
