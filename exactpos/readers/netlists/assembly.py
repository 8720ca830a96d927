"""From the elements of the cards to a network: what can be settled only once all are read."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

from ...algebra.rational_functions import (
    Entry,
    RationalFunction,
    square_root,
    substituted,
    symbols_of,
    to_term,
)
from ...circuits import topology
from ...circuits.elements import GROUND, Element, named_in
from ...circuits.state_space import Network
from ...errors import InputError, at, suggestion
from ...kernel.laws import total
from ...kernel.syntax import number
from ...language.building import ZERO, apply
from .site import Coupling, Netlist, Scope, Site, added

_LTSPICE_WINDING = Fraction(1, 1000)


class Assembly:
    def __init__(self, netlist: Netlist, scope: Scope, ports: list[str]) -> None:
        self.netlist, self.scope, self.ports = netlist, scope, ports
        self.draft, self.key, self.notes = netlist.draft, netlist.dialect.key, netlist.draft.notes
        self.parts: dict[str, Element] = {}
        for element in netlist.elements:
            self._add(element)
        if not self.parts:
            raise InputError("it has no elements")

    def _add(self, element: Element) -> None:
        if (other := self.parts.setdefault(self.key(element.name), element)) is not element:
            raise InputError(f"{element} has the same name as {other}")

    def _put(self, element: Element) -> None:
        self.parts[self.key(element.name)] = element

    def network(self) -> Network:
        self._require_distinct_symbols()
        sensed = self._resolve_currents()
        self._add_windings(self._couple())
        ammeters = self._ammeters(sensed)
        ground = self._ground()
        elements = [e.joining(ground) for e in self.parts.values()] if ground else None
        elements = self._with_shunts(elements or list(self.parts.values()))
        self.notes += [
            f"only {element} touches node {node}, so no current flows there"
            for node, element in topology.dangling(elements)
            if node not in self.ports and not element.is_wire
        ]
        islands = topology.isolated_parts(elements, self.netlist.dialect.is_lcapy)
        nodes = [{node for element in island for node in element.nodes} for island in islands]
        references = dict.fromkeys(map(topology.likeliest_ground, islands), GROUND)
        self.notes += [
            f"nothing joins node {node} to ground, so its part of the circuit is measured from it"
            for node in references
        ]
        if references:
            elements = [element.joining(references) for element in elements]
        kept = topology.without_idle_wires(elements, sensed | ammeters)
        wires = (e.name for e in elements if e.is_wire and e.name not in sensed | ammeters)
        return Network(
            kept,
            positive=self._positive(),
            grounds=frozenset([GROUND, *ground, *references]),
            islands=nodes,
            looped=frozenset(wires if len(kept) < len(elements) else ()),
            detectors=self.netlist.detectors,
        )

    def _positive(self) -> frozenset[str]:
        """An assumption may allow a value to be 0 after all."""
        stated = self.draft.options.assume
        assumed = re.findall(r"\w+", stated if isinstance(stated, str) else str(list(stated)))
        varied = self.draft.varied
        known = self.netlist.positive - {*assumed, *varied}
        return frozenset({"pi", *known, *(name for name in varied if varied[name][0] > 0)})

    def _require_distinct_symbols(self) -> None:
        """A part that --vary makes a symbol of must not meet a parameter of that name."""
        parameters = self.scope.parameters
        parameters.tolerances.require_all_used()
        for name in parameters.tolerances.made_up:
            if self.key(name) in parameters.symbols or name in self.netlist.own_symbols:
                raise InputError(f"--vary: {name} is also the name of a symbol; rename one")

    def _found(self, name: str, kinds: str, sort: str) -> Element:
        part = self.parts.get(self.key(name))
        if part is None or part.kind not in kinds:
            known = [e.name for e in self.parts.values() if e.kind in kinds]
            raise InputError(f"{name} is not {sort}{suggestion(name, known)}")
        return part

    def _resolve_currents(self) -> set[str]:
        """Spells each controlling part as it spells itself, and returns them."""
        sensed: set[str] = set()
        for element in [e for e in self.parts.values() if named_in(e.terms, "i")]:
            with at(element):
                names = {
                    f"i({name})": self._found(name, "RLCEGN", "a part").name
                    for name in named_in(element.terms, "i")
                }
            terms = ((f"i({names[q]})" if q in names else q, x) for q, x in element.terms.items())
            self._put(replace(element, terms=total(terms)))
            sensed.update(names.values())
        return sensed

    def _couple(self) -> set[str]:
        pairs: set[frozenset[str]] = set()
        for coupling in self.netlist.couplings:
            with at(coupling.name):
                for names in combinations(coupling.inductors, 2):
                    first, second = (self._found(name, "L", "an inductor") for name in names)
                    if first is second or {first.name, second.name} in pairs:
                        raise InputError(f"{first.name} and {second.name} are coupled twice")
                    pairs.add(frozenset({first.name, second.name}))
                    mutual = self._mutual(coupling, first, second)
                    for own, other in ((first, second), (second, first)):
                        self._put(
                            replace(own, terms=added(own.terms, {f"i({other.name})'": mutual}))
                        )
        return {name for pair in pairs for name in pair}

    def _mutual(self, coupling: Coupling, first: Element, second: Element) -> Entry:
        k = coupling.coefficient
        if self.netlist.multiplied & {first.name, second.name}:
            raise InputError("simulators disagree on m= for a coupled inductor")
        if isinstance(k, Fraction) and abs(k) > 1:
            raise InputError(f"the coefficient {k} is not between -1 and 1")
        if isinstance(k, RationalFunction):
            box = {x: self.draft.varied[x] for x in symbols_of(k) if x in self.draft.varied}
            ends = (substituted(k, dict(zip(box, x, strict=True))) for x in product(*box.values()))
            if any(isinstance(end, Fraction) and abs(end) >= 1 for end in ends):
                raise InputError("--vary: the coefficient must stay between -1 and 1")
            self.draft.assume += [
                apply(">", to_term(k), number(-1)),
                apply("<", to_term(k), number(1)),
            ]
        if not (first.value and second.value):
            return Fraction(0)
        ratio = first.value / second.value
        if isinstance(ratio, Fraction):
            return k * second.value * square_root(ratio)
        self.draft.needs.append(apply(">=", to_term(first.value * second.value), ZERO))
        return k * square_root(first.value * second.value)

    def _add_windings(self, coupled: set[str]) -> None:
        """LTspice gives an inductor 1 mΩ, unless it states its own or is coupled to another."""
        netlist = self.netlist
        if netlist.dialect.name == "ltspice" and not netlist.options.get("thev_induc"):
            names = [name for name in netlist.unwound if name not in coupled]
            for name in names:
                self._add_in_series(name, "Rser", _LTSPICE_WINDING / netlist.unwound[name])
            if names:
                self.notes.append(
                    f"LTspice's default of 1 mΩ in series was given to {', '.join(names)}; Rser=0"
                    " removes it"
                )
        if resistance := self._option("rseries", "in series with each inductor"):
            for name in netlist.inductors:
                self._add_in_series(name, "Rseries", resistance)

    def _add_in_series(self, name: str, suffix: str, resistance: Entry) -> None:
        part, inner = self.parts[self.key(name)], f"{name}.{suffix}"
        self._put(replace(part, nodes=(part.nodes[0], inner)))
        self._add(Element("R", inner, (inner, part.nodes[1]), part.place, resistance))

    def _option(self, name: str, effect: str) -> Entry | None:
        if value := self.netlist.options.get(name):
            if isinstance(value, Fraction) and value < 0:
                raise InputError(f"the option {name} must not be negative")
            Site(self.scope, name, "").assume_positive(value)
            self.notes.append(f"the option {name} was applied {effect}")
        return value

    def _with_shunts(self, elements: list[Element]) -> list[Element]:
        def shunts() -> Iterator[tuple[str, str, Entry]]:
            for name, kind in (("rshunt", "R"), ("cshunt", "C"), ("gshunt", "R")):
                if name == "gshunt" and self.netlist.dialect.name != "ltspice":
                    if self.netlist.options.get(name):
                        self.notes.append("the option gshunt has no effect, except in LTspice")
                elif value := self._option(name, "from each node to ground"):
                    yield name.capitalize(), kind, 1 / value if name == "gshunt" else value

        nodes = dict.fromkeys(node for element in elements for node in element.touched)
        return elements + [
            Element(kind, f"{name}.{node}", (node, GROUND), f"the option {name.lower()}", value)
            for name, kind, value in shunts()
            for node in nodes
            if node != GROUND and node not in self.netlist.abstract
        ]

    def _ammeters(self, sensed: set[str]) -> set[str]:
        """A source of 0 V is a wire, unless it is meant to drive the circuit: a directive says
        so, or it controls nothing and no source is live. In SLiCAP, 0 is any source's default."""
        netlist = self.netlist
        idle = {name for name in netlist.silent if self.key(name) not in netlist.driven}
        is_live = any(e.is_input and e.name not in idle for e in self.parts.values())
        is_default = netlist.dialect.name == "slicap"
        found = [
            part
            for part in (self.parts[self.key(name)] for name in netlist.silent if name in idle)
            if part.name in sensed or (not is_default and (is_live or not self._is_at_ground(part)))
        ]
        for part in found:
            self._put(replace(part, kind="R", terms={}))
        if found:
            self.notes.append(
                f"{', '.join(part.name for part in found)}: a source of 0 V only measures a"
                " current, and is no input; any other value makes it one"
            )
        return {part.name for part in found}

    def _is_at_ground(self, source: Element) -> bool:
        parasitic = self.parts.get(self.key(f"{source.name}.Rser"), source)
        return GROUND in (*source.nodes, *parasitic.nodes)

    def _ground(self) -> dict[str, str]:
        """The node that becomes ground, if there is none or --ground names one."""
        elements = list(self.parts.values())
        nodes = dict.fromkeys(node for element in elements for node in element.nodes)
        wanted = self.draft.options.ground
        if wanted is not None:
            node = self.scope.node(wanted)
            if node not in nodes:
                raise InputError(f"--ground {node}: there is no such node{suggestion(node, nodes)}")
            if node != GROUND and GROUND in nodes:
                self.notes.append(f"node {node} was joined to node 0, which was ground already")
            return {node: GROUND}
        options = self.netlist.options
        if GROUND in nodes or options.get("rshunt") or options.get("cshunt"):
            return {}
        if self.ports and self.ports[-1] in nodes:
            node = self.ports[-1]
            self.notes.append(
                f"the last port, {node}, was taken as ground, as with --ground {node}"
            )
            return {node: GROUND}
        if any(sum(e.terms[f"e({x})"] for x in named_in(e.terms, "e")) for e in elements):
            raise InputError("no node is ground (0), yet a source measures from it; use --ground")
        node = topology.likeliest_ground(elements)
        self.notes.append(f"no node is 0, so {node} was taken as ground, as with --ground {node}")
        return {node: GROUND}
