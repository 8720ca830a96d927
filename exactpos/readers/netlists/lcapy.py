"""A card of Lcapy's to its elements. A value that is left out is a symbol of the part's name."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ...algebra.rational_functions import Entry
from ...circuits.elements import GROUND, Terms
from ...errors import InputError
from ...kernel.laws import ONE, across
from . import ideal
from .cards import by_name, split_settings, split_words
from .formulas import Formula
from .site import Site, added, scaled
from .sources import is_zero
from .spice import couple

Words = list[str]
_HALF = Fraction(1, 2)


def _at(values: Words, position: int) -> str | None:
    return "".join(values[position : position + 1]) or None


def _main(site: Site, values: Words, is_passive: bool = False) -> Entry:
    read = Formula(site.parameters, laplace=not is_passive).value
    return site.value(_at(values, 0), read, is_passive)


def _further(site: Site, values: Words, position: int) -> Entry:
    return site.parameters.value(_at(values, position) or "0")


def _constant(site: Site, values: Words) -> Entry:
    return site.value(_at(values, 0))


def _passive(kind: str, site: Site, pins: Words, values: Words) -> None:
    """An initial value may follow that of an L or a C."""
    site.passive(kind, site.nodes(pins), _main(site, values, is_passive=True))


def _wire(site: Site, pins: Words, _: Words) -> None:
    site.passive("R", site.nodes(pins), Fraction(0), f"@{site.place}")


def _ammeter(site: Site, pins: Words, _: Words) -> None:
    site.passive("R", site.nodes(pins), Fraction(0))


def _nothing(*_: object) -> None:
    """An open circuit, a port or a voltmeter carries no current, and a label is only drawn."""


def _source(kind: str, site: Site, pins: Words, values: Words) -> None:
    """Lcapy's current flows out of the first node."""
    is_silent = bool(values) and values != ["dc"] and is_zero(values)
    ideal.source(site, kind, site.nodes(pins), is_silent, ONE if kind == "V" else -ONE)


def _amplified(site: Site, pins: Words, gain: Entry, common: Entry) -> Terms:
    means = (site.voltage([pin, GROUND], common / 2) for pin in pins)
    return added(site.voltage(pins, gain), *means)


def _amplifier(site: Site, pins: Words, values: Words) -> None:
    """Its differential gain, its common-mode gain and its output resistance."""
    terms = _amplified(site, pins[2:], _main(site, values), _further(site, values, 1))
    site.assume_positive(resistance := _further(site, values, 2))
    drop = scaled({f"i({site.name})": ONE}, resistance)
    ideal.controlled(site, "E", site.nodes(pins[:2]), added(terms, drop))


def _differential(site: Site, pins: Words, values: Words) -> None:
    """Each output swings by half, about the last pin."""
    gain, common = _main(site, values) * _HALF, _further(site, values, 1)
    plus, minus, middle = site.nodes([*pins[:2], pins[4]])
    ideal.controlled(site, "E", (plus, middle), _amplified(site, pins[2:4], gain, common))
    ideal.controlled(site, "E", (middle, minus), _amplified(site, pins[2:4], gain, -common), ".2")


def _instrumentation(site: Site, pins: Words, values: Words) -> None:
    """Two op-amps with feedback resistors to the gain pins, and a difference stage."""
    gain, common = _main(site, values), _further(site, values, 1)
    site.assume_positive(feedback := site.parameters.value(_at(values, 2) or "Rf"))
    inner = [f"{site.name}.p", f"{site.name}.m"]
    for node, signal, tap in zip(inner, pins[2:4], pins[4:], strict=True):
        terms = site.voltage([signal, tap], gain)
        ideal.controlled(site, "E", (node, GROUND), terms, node[-2:])
        site.passive("R", (site.scope.node(tap), node), feedback, f".Rf{node[-1]}")
    means = (scaled(across([node, GROUND]), common / 2) for node in inner)
    site.active("E", site.nodes(pins[:2]), added(across(inner), *means))


def _transconductance(site: Site, pins: Words, values: Words) -> None:
    terms = site.voltage(pins[2:], -_main(site, values))
    ideal.controlled(site, "G", site.nodes(pins[:2]), terms)


def _by_current(kind: str, site: Site, pins: Words, values: Words) -> None:
    ideal.controlled(site, kind, site.nodes(pins[:2]), site.current(pins[2], _main(site, values)))


def _immittance(kind: str, site: Site, pins: Words, values: Words) -> None:
    own = {f"i({site.name})": ONE} if kind == "E" else site.voltage(pins, ONE)
    ideal.controlled(site, kind, site.nodes(pins), scaled(own, _main(site, values)))


def _block(site: Site, pins: Words, values: Words) -> None:
    terms = site.voltage([pins[0], GROUND], _main(site, values))
    ideal.controlled(site, "E", site.nodes([pins[1], GROUND]), terms)


def _transformer(site: Site, pins: Words, values: Words) -> None:
    ideal.transformer(site, pins[:2], pins[2:], _constant(site, values))


def _gyrator(site: Site, pins: Words, values: Words) -> None:
    resistance = _constant(site, values)
    site.active("E", site.nodes(pins[:2]), scaled({f"i({site.name}.2)": ONE}, -resistance))
    site.active("E", site.nodes(pins[2:]), scaled({f"i({site.name})": ONE}, resistance), ".2")


def _coupling(site: Site, pins: Words, values: Words) -> None:
    couple(site, pins, _at(values, 0))


class _Form(NamedTuple):
    """`usage` lists the pins, a keyword in capitals, and the optional values in brackets."""

    usage: str
    read: Callable[[Site, Words, Words], None]


_TWO_PORT = "n+ n- control+ control-"
_FORMS = {
    "R": [_Form("n1 n2 [resistance]", partial(_passive, "R"))],
    "L": [_Form("n1 n2 [inductance] [initial]", partial(_passive, "L"))],
    "C": [_Form("n1 n2 [capacitance] [initial]", partial(_passive, "C"))],
    "V": [_Form("n+ n- [waveform...]", partial(_source, "V"))],
    "I": [_Form("n+ n- [waveform...]", partial(_source, "I"))],
    "W": [_Form("n1 n2", _wire)],
    "AM": [_Form("n1 n2", _ammeter)],
    "O": [_Form("n1 n2", _nothing)],
    "A": [_Form("n", _nothing)],
    "E": [
        _Form("n+ n- OPAMP in+ in- [gain] [common] [resistance]", _amplifier),
        _Form("n+ n- AMP in+ in- [gain] [common]", _amplifier),
        _Form("n+ n- FDOPAMP in+ in- middle [gain] [common]", _differential),
        _Form("n+ n- INAMP in+ in- r+ r- [gain] [common] [feedback]", _instrumentation),
        _Form(f"{_TWO_PORT} [gain] [common]", _amplifier),
    ],
    "G": [_Form(f"{_TWO_PORT} [transconductance]", _transconductance)],
    "F": [_Form("n+ n- Vcontrol [gain]", partial(_by_current, "G"))],
    "H": [_Form("n+ n- Vcontrol [transresistance]", partial(_by_current, "E"))],
    "Z": [_Form("n1 n2 [impedance]", partial(_immittance, "E"))],
    "Y": [_Form("n1 n2 [admittance]", partial(_immittance, "G"))],
    "TR": [_Form("in out [gain]", _block)],
    "TF": [
        _Form("n+ n- primary+ primary- CORE [ratio]", _transformer),
        _Form("n+ n- primary+ primary- [ratio]", _transformer),
    ],
    "GY": [_Form("n+ n- input+ input- [resistance]", _gyrator)],
    "K": [_Form("L1 L2 [coefficient]", _coupling)],
}
# The values after the first that may be given by name, as in Ro=50. The first is Value or Ad.
_NAMED = {"ic": "[initial]", "ac": "[common]", "ro": "[resistance]", "rf": "[feedback]"}
_ALIASES = {
    **{"NR": "R", "BAT": "V", "P": "O", "VM": "O"},
    **{"VCVS": "E", "VCCS": "G", "CCCS": "F", "CCVS": "H"},
}
_FORMS |= {alias: _FORMS[name] for alias, name in _ALIASES.items()}
_UNSUPPORTED = {
    **dict.fromkeys(["J", "M", "Q"], "a transistor"),
    **dict.fromkeys(["TL", "Cable"], "a transmission line"),
    **dict.fromkeys(["k", "m", "r", "REL"], "not an electrical part"),
    **dict.fromkeys(
        ["ADC", "ANT", "BL", "DAC", "FB", "FS", "MISC", "MT", "MX", "S", "U", "XT"],
        "only a drawing, with no law",
    ),
    **{"D": "a diode", "SW": "a switch", "TV": "a valve", "CPE": "of fractional order"},
    **{"RV": "a potentiometer", "TP": "a general two-port", "SP": "a summing point"},
}
_PREFIX = re.compile("|".join(sorted([*_FORMS, *_UNSUPPORTED], key=len, reverse=True)))


def _in_order(words: Words, slots: Words) -> Words:
    """With each named value in its place, and an empty word for one that is left out."""
    values, settings = split_settings(words)
    if not settings or "..." in slots[0]:
        return words
    values += [""] * (len(slots) - len(values))
    places = {
        key: k for key, slot in _NAMED.items() for k, x in enumerate(slots) if k and x == slot
    }
    for key, text in by_name(settings).items():
        place = 0 if key in ("value", "ad") else places.get(key)
        if place is None or values[place] or len(split_words(text)) != 1:
            raise InputError(f"{key}= must name one of its values, and give it once")
        values[place] = text
    return values


def read_lcapy(site: Site, label: str, words: Words) -> None:
    """The longest prefix that Lcapy knows decides what a part is."""
    prefix = match[0] if (match := _PREFIX.match(label.rpartition(".")[2])) else ""
    if prefix not in _FORMS:
        what = _UNSUPPORTED.get(prefix, "an unknown element")
        raise InputError(f"it is {what}, which is not supported")
    if label.endswith("?"):
        site.name = f"{site.name[:-1]}anon{len(site.netlist.elements) + 1}"
    for usage, read in _FORMS[prefix]:
        slots = usage.split()
        keywords = {
            k: slot.lower() for k, slot in enumerate(slots) if slot.isalpha() and slot.isupper()
        }
        if all(words[k : k + 1] == [keyword] for k, keyword in keywords.items()):
            count = sum(slot[0] != "[" for slot in slots)
            if len(words) < count or (len(words) > len(slots) and "..." not in usage):
                raise InputError(f"expected {prefix}name {usage}")
            pins = [word for k, word in enumerate(words[:count]) if k not in keywords]
            read(site, pins, _in_order(words[count:], slots[count:]))
            return
