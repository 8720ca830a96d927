"""The cards that begin with a dot. Each is applied, or known to be harmless, or refused."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from ...errors import InputError, at, quoted, suggestion
from .cards import DRAWN_GROUND, INCLUDED, MISSING, Card, split_settings
from .forms import INERT_DIRECTIVES, INERT_OPTIONS, OPTIONS
from .formulas import Formula
from .site import Netlist
from .values import Parameters

_DEFINING = (".param", ".params", ".parameter", ".parameters", ".func")
_DEFINED = re.compile(r"(\w*)\s*(\(?)")
_BRANCHING = (".if", ".elseif", ".else", ".endif")
_SWEEPS = ("lin", "dec", "oct", "param", "list")


def selected(cards: list[Card], parameters: Parameters, fixed: list[str]) -> list[Card]:
    """The cards that no `.if` leaves out, once their definitions are in `parameters`.

    A condition may use what is defined outside all conditions, wherever that stands. The names
    in `fixed` were given by the caller of a subcircuit, and keep those values.
    """
    depth, conditional = 0, list[Card]()
    # For each name, how many other cards stand before its last definition outside all conditions.
    last: dict[str, int] = {}
    for card in cards:
        keyword = card.keyword
        if keyword in _DEFINING and not depth:
            last |= dict.fromkeys(_define(card, parameters, fixed), len(conditional))
        else:
            conditional.append(card)
        depth += (keyword == ".if") - (keyword == ".endif")
    _keep_stepped(conditional, parameters)
    kept = []
    for position, card in _chosen(conditional, parameters):
        if card.keyword in _DEFINING:
            _define(card, parameters, [*fixed, *(x for x in last if last[x] > position)])
        else:
            kept.append(card)
    _keep_stepped(kept, parameters)
    return kept


def _define(card: Card, parameters: Parameters, fixed: list[str]) -> list[str]:
    """Returns the keys of the card's names. That of a function ends in a bracket."""
    is_function, words = card.keyword == ".func", card.words[1:]
    texts = [" ".join(words)] if is_function else [*chain(*split_settings(words))]
    keys = [parameters.dialect.key("".join(_DEFINED.findall(text)[0])) for text in texts]
    with at(card.place):
        for text in (text for text, key in zip(texts, keys, strict=True) if key not in fixed):
            if is_function:
                parameters.define_function(text)
            else:
                parameters.define(text, card.place)
    return keys


def _keep_stepped(cards: list[Card], parameters: Parameters) -> None:
    for card in (card for card in cards if card.keyword == ".step"):
        words = [word.lower() for word in card.words]
        if "param" in words[:-1]:
            name = card.words[words.index("param") + 1].partition("=")[0]
            parameters.forget(name)
            parameters.draft.notes.append(
                f"{name} is stepped on {card.place}, so it stays a symbol"
            )


@dataclass
class _Branch:
    opening: Card
    is_taken: bool = False
    # No later branch can be taken: one was, or the whole is left out.
    is_over: bool = False
    has_else: bool = False


def _chosen(cards: list[Card], parameters: Parameters) -> Iterator[tuple[int, Card]]:
    branches: list[_Branch] = []
    for position, card in enumerate(cards):
        keyword, is_read = card.keyword, not branches or branches[-1].is_taken
        if keyword not in _BRANCHING:
            if is_read:
                yield position, card
            elif keyword in _DEFINING and parameters.dialect.may_be_ngspice:
                parameters.draft.notes.append(
                    f"{card.place} is in a branch that is not taken, though ngspice obeys it"
                )
            continue
        with at(card.place):
            if keyword == ".if":
                branches.append(_Branch(card, is_over=not is_read))
            if not branches or (branches[-1].has_else and keyword != ".endif"):
                raise InputError(f"{keyword} has no .if")
            if (keyword in (".if", ".elseif")) != bool(card.words[1:]):
                raise InputError("expected .if (condition), .elseif (condition), .else or .endif")
            if keyword == ".endif":
                branches.pop()
                continue
            branch, formula = branches[-1], Formula(parameters)
            condition = " ".join(card.words[1:]) or "1"
            branch.is_taken = not branch.is_over and formula.holds(
                formula.value(condition), keyword
            )
            branch.is_over |= branch.is_taken
            branch.has_else = keyword == ".else"
    if branches:
        raise InputError(f"{branches[-1].opening.place}: .if has no .endif")


def obey(card: Card, parameters: Parameters, netlist: Netlist, is_local: bool) -> None:
    keyword, words, key = card.keyword, card.words[1:], netlist.dialect.key
    if keyword in (".option", ".options", ".opt"):
        for word in words:
            _option(word, parameters, netlist, is_local)
    elif keyword == ".temp" and len(words) == 1:
        _option(f"temp={words[0]}", parameters, netlist, is_local)
    elif keyword == ".temp":
        netlist.options["temp"] = None
    elif keyword == ".step":
        _step(words, netlist)
    elif keyword == MISSING:
        netlist.missing.append(card)
    elif keyword == DRAWN_GROUND:
        if words[2:3] not in ([], ["0"]):
            netlist.draft.notes.append(
                f"{card.place} draws a ground or a supply, which joins no nodes: only names do"
            )
    elif keyword == ".detector":
        probes = [re.fullmatch(r"([VI])_(.+)", word) for word in words]
        names = [probe[2] for probe in probes if probe and probe[1] == words[0][0]]
        if len(names) == len(words) > 0:
            netlist.detectors.append(f"{words[0][0].lower()}({','.join(names)})")
    elif keyword in (".dc", ".tf", ".noise", ".source", ".net"):
        netlist.driven.update(map(key, words[1:] if keyword in (".tf", ".noise") else words))
        netlist.draft.notes += [
            f".dc sweeps {name}, but only its nominal value was used; --vary covers a range"
            for name in (words if keyword == ".dc" else ())
            if re.fullmatch(r"(?i)temp|r\w*", name) or parameters.defines(name)
        ]
    elif keyword not in (*INERT_DIRECTIVES, ".model", INCLUDED):
        raise InputError(f"{card.words[0]} is not supported")


def _option(word: str, parameters: Parameters, netlist: Netlist, is_local: bool) -> None:
    name, _, text = word.partition("=")
    name = name.lower()
    if name in INERT_OPTIONS:
        return
    if name not in OPTIONS:
        advice = suggestion(name, [*OPTIONS, *sorted(INERT_OPTIONS)])
        raise InputError(
            f"the option {quoted(name)} is not known, and may change the circuit{advice}"
        )
    if is_local or not (text or name == "thev_induc"):
        raise InputError(f"the option {name} needs a value, and must stand outside subcircuits")
    value = parameters.value(text or "1")
    if netlist.options.setdefault(name, value) != value:
        if name != "temp":
            raise InputError(f"the option {name} is given two values")
        netlist.options[name] = None


def _step(words: list[str], netlist: Netlist) -> None:
    if "param" in map(str.lower, words):
        return
    target = next((word for word in words if word.lower() not in _SWEEPS), "")
    if target.lower() == "temp":
        netlist.options["temp"] = None
    elif target[:1].upper() in ("V", "I") and "(" not in "".join(words):
        netlist.driven.add(netlist.dialect.key(target))
    else:
        raise InputError(f".step of {quoted(target)} is not supported; step a parameter instead")
