"""Where a card stands: how its names map to the whole circuit's, and where its elements go."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ...algebra.rational_functions import (
    Entry,
    RationalFunction,
    symbols_of,
    to_term,
    variable,
    variable_term,
)
from ...circuits.elements import GROUND, Element, Terms
from ...errors import InputError
from ...kernel.laws import ONE, across, total
from ...kernel.syntax import named
from ..draft import Draft
from .cards import Card
from .dialects import Dialect
from .values import Parameters


class Coupling(NamedTuple):
    name: str
    inductors: list[str]
    coefficient: Entry


class Model(NamedTuple):
    """With the parameters where it stands, and any other card there that disagrees with it."""

    card: Card
    parameters: Parameters
    rival: Card | None


@dataclass
class Netlist:
    """What the cards have said so far."""

    dialect: Dialect
    draft: Draft
    elements: list[Element] = field(default_factory=list)
    couplings: list[Coupling] = field(default_factory=list)
    globals: set[str] = field(default_factory=set)
    # The first spelling of each node inside a subcircuit, which a card outside may name as x1.a.
    inner_nodes: dict[str, str] = field(default_factory=dict)
    # The options that bear on the circuit. A temperature is None if it is swept.
    options: dict[str, Entry | None] = field(default_factory=dict)
    # Inductors that state no series resistance, with the number of copies of each.
    unwound: dict[str, Entry] = field(default_factory=dict)
    # The inductors of the cards, and those of them that have their own m=.
    inductors: list[str] = field(default_factory=list)
    multiplied: set[str] = field(default_factory=set)
    # Voltage sources of 0 V, and the keys of the sources that a directive sweeps or drives.
    silent: list[str] = field(default_factory=list)
    driven: set[str] = field(default_factory=set)
    # Nodes that only serve to realise a transfer function.
    abstract: set[str] = field(default_factory=set)
    # The symbols that stand for a whole part, with its name.
    own_symbols: dict[str, str] = field(default_factory=dict)
    positive: set[str] = field(default_factory=set)
    detectors: list[str] = field(default_factory=list)
    missing: list[Card] = field(default_factory=list)


@dataclass(frozen=True)
class Scope:
    """The main circuit, or one use of a subcircuit."""

    netlist: Netlist
    parameters: Parameters
    models: Mapping[str, Model] = field(default_factory=dict)
    prefix: str = ""
    ports: Mapping[str, str] = field(default_factory=dict)
    # How many stand in parallel. They are read as one, which carries all of their current.
    copies: Entry = ONE

    def node(self, word: str) -> str:
        dialect = self.netlist.dialect
        key = dialect.key(word)
        if key == GROUND or (key == "gnd" and dialect.is_spice):
            return GROUND
        if key in self.netlist.globals or key.startswith("$g_"):
            return key
        if key in self.ports or "." not in (name := self.prefix + key):
            return self.ports.get(key, key)
        return self.netlist.inner_nodes.setdefault(dialect.key(name), name)


class Site:
    def __init__(self, scope: Scope, label: str, place: str) -> None:
        self.scope, self.name, self.place = scope, scope.prefix + label, place
        self.netlist, self.parameters, self.copies = scope.netlist, scope.parameters, scope.copies
        self.dialect, self.draft = self.netlist.dialect, self.netlist.draft

    def nodes(self, words: Sequence[str]) -> tuple[str, ...]:
        return tuple(map(self.scope.node, words))

    def voltage(self, words: Sequence[str], gain: Entry) -> Terms:
        return scaled(across(self.nodes(words)), gain)

    def current(self, label: str, gain: Entry) -> Terms:
        """Of one copy of the part."""
        return total([(f"i({self.scope.prefix}{label})", gain / self.copies)])

    def multiply(self, text: str) -> None:
        copies = self.parameters.value(text)
        if isinstance(copies, Fraction) and copies <= 0:
            raise InputError("m= must be positive")
        self.assume_positive(copies)
        self.copies *= copies

    def assume_positive(self, value: Entry) -> None:
        if not isinstance(value, RationalFunction):
            return
        top, (name, *others) = value.numerator, value.variables
        is_multiple = (
            not others and value.denominator.is_one() and len(top) == top.total_degree() == 1
        )
        if is_multiple and top.leading_coefficient() > 0 and variable_term(name).op == "name":
            self.netlist.positive.add(name)
            self.draft.positive_by_default.append(named(name))
        elif symbols_of(value):
            self.draft.positive_by_default.append(to_term(value))

    def value(
        self, text: str | None, read: Callable[[str], Entry] | None = None, is_passive: bool = False
    ) -> Entry:
        """The part's main value, as the options have it. With no text it is a symbol.

        --set may name the part, unless that name is also a parameter in its value.
        """
        options, key = self.draft.options, self.dialect.key
        value = None if text is None else (read or self.parameters.value)(text)
        if value is None or options.values or options.symbolic or options.vary:
            symbol = re.sub(r"[^A-Za-z0-9]", "_", self.name)
            names_itself = key(symbol) in re.findall(r"\w+", key(text or ""))
            given = self.parameters.given(symbol)
            if given is not None and not names_itself:
                value = given
            elif value is None or (options.symbolic and given is None):
                value = variable(symbol)
                if self.netlist.own_symbols.setdefault(symbol, self.name) != self.name:
                    other = self.netlist.own_symbols[symbol]
                    raise InputError(f"it and {other} would both be called {symbol}; rename one")
        if is_passive:
            self.assume_positive(value)
            if isinstance(value, Fraction) and value < 0:
                self.draft.notes.append(f"{self.name} ({self.place}) has a negative value")
        if options.vary:
            value = self.parameters.tolerances.of_part(
                self.name, symbol, value, is_passive, names_itself
            )
        return value

    def passive(self, kind: str, nodes: Sequence[str], value: Entry, suffix: str = "") -> None:
        if self.copies is not ONE:
            value = value * self.copies if kind == "C" else value / self.copies
        self.netlist.elements.append(
            Element(kind, self.name + suffix, tuple(nodes), self.place, value)
        )

    def active(self, kind: str, nodes: Sequence[str], terms: Terms, suffix: str = "") -> None:
        """An E, G or N."""
        terms = scaled(terms, self.copies) if kind == "G" else terms
        self.netlist.elements.append(
            Element(kind, self.name + suffix, tuple(nodes), self.place, terms=terms)
        )


def scaled(terms: Terms, factor: Entry) -> Terms:
    return total((quantity, gain * factor) for quantity, gain in terms.items())


def added(*sums: Terms) -> Terms:
    return total(term for terms in sums for term in terms.items())
