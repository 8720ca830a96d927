"""Cards to a flat list of elements: subcircuits expanded, parameters evaluated."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction

from ... import limits
from ...circuits.elements import GROUND
from ...errors import InputError, at, quoted, suggestion
from . import directives, ideal
from .cards import Card, split_settings
from .lcapy import read_lcapy
from .site import Model, Netlist, Scope, Site
from .slicap import LIBRARY_NULLORS, library_nullor, read_slicap
from .spice import read_spice
from .values import Parameters

_READERS = {"lcapy": read_lcapy, "slicap": read_slicap}


@dataclass(eq=False)
class Definition:
    """The main circuit, or a subcircuit."""

    header: Card | None = None
    outer: Definition | None = None
    cards: list[Card] = field(default_factory=list)
    inner: dict[str, Definition] = field(default_factory=dict)

    def signature(self) -> tuple[list[str], list[str]]:
        """The ports, and the defaults of the parameters."""
        return split_settings(self.header.words[2:] if self.header else [])

    def visible(self) -> dict[str, Definition]:
        return (self.outer.visible() if self.outer else {}) | self.inner


class Expansion:
    def __init__(self, netlist: Netlist) -> None:
        self.netlist, self.dialect, self.draft = netlist, netlist.dialect, netlist.draft
        self.ports: list[str] = []
        self._sizes: dict[Definition, int] = {}
        # Those that hold inside each definition, as it was last entered.
        self._models: dict[Definition | None, dict[str, Model]] = {None: {}}
        names = self.draft.options.opamp or ()
        listed = [names] if isinstance(names, str) else names
        self._opamps = {self.dialect.key(name): name for name in listed}
        self._unused_opamps = set(self._opamps)

    def read(self, cards: list[Card]) -> Scope:
        """Fills the netlist, and returns the scope of the circuit that was read."""
        definition = self._definitions(cards)
        parameters = Parameters(self.dialect, self.draft, None, settable=True)
        parameters.tolerances.parts = {self.dialect.key(card.words[0]) for card in cards}
        scope, cards = self._entered(definition, Scope(self.netlist, parameters), [])
        _ = parameters.tolerances.spreads  # so that a fault in them is not blamed on a part
        if name := self._chosen_subcircuit(definition):
            definition = definition.inner[name]
            self.ports = list(map(self.dialect.key, definition.signature()[0]))
            inner = Parameters(self.dialect, self.draft, parameters, settable=True)
            scope, cards = self._entered(definition, replace(scope, parameters=inner), [])
        size = self._size(definition, 0)
        limits.enforce(size, limits.ELEMENTS, "with subcircuits expanded, the number of elements")
        self._expand(cards, scope, (definition,))
        for key in sorted(self._unused_opamps):
            raise InputError(f"--opamp {self._opamps[key]}: no part is an instance of it")
        missing = {card.words[1]: card for card in self.netlist.missing}
        for card in missing.values():
            if len(missing) > len(self._opamps):
                raise InputError(f"{card.place}: {card.words[1]}: no such file")
            self.draft.notes.append(
                f"{card.words[1]} ({card.place}) was not found, and was taken to hold only the"
                " op-amp"
            )
        return scope

    def _size(self, definition: Definition, depth: int) -> int:
        """Counted before anything is expanded. Recursion counts as 0, and is reported later."""
        limits.enforce(depth, limits.NESTING, "the nesting of subcircuits")
        if definition not in self._sizes:
            self._sizes[definition], known = 0, definition.visible()
            calls = (
                split_settings(card.words)[0] for card in definition.cards if card.keyword[0] == "x"
            )
            called = (known.get(self.dialect.key(words[-1])) for words in calls if words)
            self._sizes[definition] = len(definition.cards) + sum(
                self._size(d, depth + 1) for d in called if d
            )
        return self._sizes[definition]

    def _definitions(self, cards: list[Card]) -> Definition:
        main = current = Definition()
        for card in cards:
            if card.keyword == ".subckt":
                name = self.dialect.key(card.words[1]) if card.words[1:] else ""
                if not name or name in current.inner:
                    raise InputError(f"{card.place}: .subckt needs a name that is not yet taken")
                current.inner[name] = Definition(card, current)
                current = current.inner[name]
            elif card.keyword == ".ends":
                if current.outer is None:
                    raise InputError(f"{card.place}: .ends has no .subckt")
                current = current.outer
            elif card.keyword == ".global":
                self.netlist.globals |= set(map(self.dialect.key, card.words[1:]))
            else:
                current.cards.append(card)
        if current.header:
            raise InputError(
                f"{current.header.place}: .subckt {current.header.words[1]} has no .ends"
            )
        return main

    def _chosen_subcircuit(self, main: Definition) -> str | None:
        wanted, names = self.draft.options.subckt, ", ".join(main.inner)
        if wanted and self.dialect.key(wanted) not in main.inner:
            raise InputError(
                f"--subckt {wanted}: there is no such"
                f" subcircuit{f'; there is {names}' * bool(names)}"
            )
        if wanted or any(not card.keyword.startswith(".") for card in main.cards):
            return self.dialect.key(wanted) if wanted else None
        if len(main.inner) != 1:
            raise InputError(
                f"it holds only subcircuits; choose one of {names} with --subckt"
                if names
                else "it has no elements"
            )
        self.draft.notes.append(
            f"the only subcircuit, {names}, was analysed, as with --subckt {names}"
        )
        return names

    def _entered(
        self, definition: Definition, scope: Scope, fixed: list[str]
    ) -> tuple[Scope, list[Card]]:
        """Obeys the directives. Returns the scope with its models, and the cards of parts."""
        for word in definition.signature()[1]:
            if definition.header and self.dialect.key(word.partition("=")[0]) not in fixed:
                with at(definition.header.place):
                    scope.parameters.define(word, definition.header.place)
        models, parts = dict[str, Model](), []
        for card in directives.selected(definition.cards, scope.parameters, fixed):
            if card.words[0][0] != ".":
                parts.append(card)
                continue
            with at(card.place):
                directives.obey(card, scope.parameters, self.netlist, bool(scope.prefix))
            if card.keyword == ".model" and card.words[1:]:
                key = self.dialect.key(card.words[1])
                earlier, _, rival = models.get(key, (card, None, None))
                is_same = len({self.dialect.key(str(x.words)) for x in (earlier, card)}) == 1
                models[key] = Model(card, scope.parameters, rival if is_same else earlier)
        self._models[definition] = self._models[definition.outer] | models
        return replace(scope, models={**scope.models, **self._models[definition]}), parts

    def _expand(self, cards: list[Card], scope: Scope, within: tuple[Definition, ...]) -> None:
        read = _READERS.get(self.dialect.name, read_spice)
        for (label, *words), place in cards:
            with at(f"{label} ({place})"):
                site = Site(scope, label, place)
                if label[0] in "xX" and not self.dialect.is_lcapy:
                    self._call(site, words, within)
                else:
                    read(site, label, words)

    def _call(self, site: Site, words: list[str], within: tuple[Definition, ...]) -> None:
        positional, settings = split_settings(words)
        known, key = within[-1].visible(), self.dialect.key
        *nodes, name = positional or [""]
        if key(name) in self._opamps:
            self._opamp(site, name, nodes, settings)
            return
        definition = known.get(key(name))
        if definition is None and self.dialect.name == "slicap" and name in LIBRARY_NULLORS:
            library_nullor(site, name, nodes)
            return
        if definition is None:
            lost = "".join(
                f", and {card.words[1]} was not found" for card in self.netlist.missing[:1]
            )
            advice = suggestion(name, known)
            if not advice and len(nodes) >= 3:
                advice = f"; if it is an op-amp, --opamp {name} makes it an ideal one"
            raise InputError(f"the subcircuit {quoted(name)} is not defined{lost}{advice}")
        if definition in within:
            raise InputError(f"the subcircuit {name} is recursive: it contains itself")
        ports, defaults = definition.signature()
        if len(ports) != len(nodes):
            raise InputError(f"{name} has {len(ports)} ports, but {len(nodes)} nodes are given")
        declared = {key(word.partition("=")[0]) for word in defaults}
        parameters = Parameters(self.dialect, self.draft, site.parameters, settable=False)
        given = {}
        for word in settings:
            is_inside = self.dialect.name == "ngspice"
            parameters.define(word, site.place, parameters if is_inside else site.parameters)
            setting, _, text = word.partition("=")
            if key(setting) == "m" and "m" not in declared and self.dialect.is_spice:
                self._multiply(site, text)
            else:
                given[setting] = text
        mapping = dict(zip(map(key, ports), site.nodes(nodes), strict=True))
        if len(mapping) < len(ports):
            raise InputError(f"{name} names a port twice")
        scope = Scope(
            self.netlist, parameters, site.scope.models, f"{site.name}.", mapping, site.copies
        )
        scope, cards = self._entered(definition, scope, list(map(key, given)))
        self._expand(cards, scope, (*within, definition))
        self.draft.notes += [
            f"the port {port} of {name} is a global node, so {site.name} does not join it to {node}"
            for port, node in mapping.items()
            if scope.node(port) != node
        ]
        self.draft.notes += [
            f"in {setting}= on {site.name}, {other} is the caller's; with --dialect ngspice it is"
            " the subcircuit's own"
            for setting, text in (given.items() if self.dialect.name == "spice" else ())
            for other in parameters.hidden_in(text, site.parameters)
            if other != key(setting)
        ]
        self.draft.notes += [
            f"{setting}= on {site.name} has no effect on the circuit"
            for setting in given
            if key(setting) not in declared and not parameters.was_used(setting)
        ]

    def _multiply(self, site: Site, text: str) -> None:
        site.multiply(text)
        if site.copies != Fraction(1):
            self.draft.notes.append(
                f"the copies of {site.name} in parallel move as one, as in a simulator, though"
                " ngspice scales B, F, H and K cards otherwise than true copies would"
            )

    def _opamp(self, site: Site, name: str, nodes: list[str], settings: list[str]) -> None:
        if len(nodes) < 3:
            raise InputError(f"--opamp {name}: an op-amp has two inputs and an output")
        self._unused_opamps.discard(self.dialect.key(name))
        ideal.nullor(site, [nodes[-1], GROUND], nodes[:2])
        if unused := [*(f"the pin at {node}" for node in nodes[2:-1]), *settings]:
            self.draft.notes.append(f"{site.name} is ideal, so it ignores {', '.join(unused)}")
