"""SPICE's sources: independent, controlled, polynomial and behavioural."""

import re
from fractions import Fraction

from ...algebra.rational_functions import Entry, coefficients_in
from ...circuits.elements import Terms
from ...errors import InputError, quoted
from ...kernel.laws import ONE
from . import ideal
from .cards import by_name, split_settings, split_words
from .forms import USAGES
from .formulas import LAPLACE, Formula, Signals, reserved_in
from .passives import THERMAL, require_known, value_factor, with_parasitics
from .site import Site, added, scaled

_WAVEFORM_KEYS = (
    *("dc", "ac", "td", "acmag", "acphase", "distof1", "distof2", "file", "wavefile"),
    *("chan", "repeat", "time_scale_factor", "value_scale_factor"),
)
# These make a source into a port with its own resistance, or into a load.
_NO_WAVEFORMS = ("portnum", "z0", "load", "table", "tbl")
_ZERO = re.compile(r"(?i)[-+]?(?:0+\.?0*|\.0+)(?:e[-+]?[0-9]+)?[a-z]*|\{0\}")


def is_zero(words: list[str]) -> bool:
    """Whether a waveform says 0, or nothing. A bare AC is 1."""
    values = [word for word in words if word.lower() not in ("dc", "ac")]
    return all(map(_ZERO.fullmatch, values)) and [w.lower() for w in words[-1:]] != ["ac"]


def read_independent(site: Site, kind: str, words: list[str]) -> None:
    if len(words) < 2:
        raise InputError(f"expected {USAGES[kind]}")
    waveform: list[str] = []
    listed: list[str] = []
    is_piecewise = any(word.lower().startswith("pwl") for word in words[2:])
    for word in words[2:]:
        key, equals, text = word.lower().partition("=")
        if key.partition("(")[0] in _NO_WAVEFORMS:
            raise InputError(f"{quoted(key.partition('(')[0])} on a source is not supported")
        if not (equals and key.isidentifier()):
            waveform.append(word)
        elif key in _WAVEFORM_KEYS or (key == "r" and is_piecewise):
            waveform += [key, text]
        else:
            listed.append(word)
    settings = by_name(listed)
    if "m" in settings:
        site.multiply(settings.pop("m"))
    nodes = with_parasitics(site, kind, site.nodes(words[:2]), settings)
    ideal.source(site, kind, nodes, is_zero(waveform))


def read_controlled(site: Site, kind: str, words: list[str]) -> None:
    """E, F, G, H and B."""
    text = " ".join(words[2:])
    text = re.sub(r"(?i)^(?:vcvs|vccs|cccs|ccvs) ", "", text)
    text = re.sub(r"(?i)^value ?(?=[{('])", "value=", text)
    text = re.sub(r"(?i)^laplace ?(\{.*?\})[ =]*", r"value=\1 laplace=", text)
    text = re.sub(r"(?i)^poly ?\( ?([0-9]{1,4}) ?\)", r"poly \1 ", text)
    if refused := re.match(r"(?i)(?:table|freq|chebyshev|opamp|pwl|and|nand|or|nor)\b", text):
        raise InputError(f"a source with {refused[0].upper()} is not supported")
    positional, listed = split_settings(split_words(text))
    settings = by_name(listed)
    formulas = ("v", "i") if kind == "B" else ("value", "vol" if kind in "EH" else "cur")
    keys = [key for key in formulas if key in settings]
    if len(words) < 3 or len(keys) > 1 or (kind == "B" and (positional or not keys)):
        raise InputError(f"expected {USAGES[kind]}")
    require_known(settings, *keys, "m", "laplace", *(THERMAL if kind == "B" else ()))
    if keys and not positional:
        terms = _behavioural(site, settings[keys[0]])
    else:
        flat = [inner for word in positional for inner in _unbracketed(word)]
        # LTspice writes a gain as value=, or leaves it to Laplace=.
        flat += [settings[key] for key in keys]
        flat += ["1"] if "laplace" in settings and len(flat) == _controls(kind) else []
        terms = _polynomial(site, kind, flat)
    terms = scaled(terms, value_factor(site, settings, {}))
    if "laplace" in settings:
        terms = scaled(terms, Formula(site.parameters, laplace=True).value(settings["laplace"]))
    is_voltage = kind in "EH" or keys == ["v"]
    if "m" in settings:
        if is_voltage and keys and site.parameters.value(settings["m"]) != 1:
            raise InputError("ngspice multiplies the voltage by m=, as no copies in parallel would")
        site.multiply(settings["m"])
    ideal.controlled(site, "E" if is_voltage else "G", site.nodes(words[:2]), terms)


def _controls(kind: str) -> int:
    return 2 if kind in "EG" else 1


def _unbracketed(word: str) -> list[str]:
    pair = re.fullmatch(r"\( ?([^\s,()]+)[, ]+([^\s,()]+) ?\)", word)
    return list(pair.groups()) if pair else [word]


def _polynomial(site: Site, kind: str, words: list[str]) -> Terms:
    """A plain gain, or POLY(n) with its n controls and its coefficients."""

    def control(names: list[str], gain: Entry) -> Terms:
        return site.voltage(names, gain) if kind in "EG" else site.current(names[0], gain)

    width = _controls(kind)
    if not (words[1:] and words[0].lower() == "poly" and words[1].isdecimal()):
        if len(words) != width + 1:
            raise InputError(f"expected {USAGES[kind]}")
        return control(words[:width], site.value(words[-1]))
    count, words = int(words[1][:4]), words[2:]
    coefficients = list(map(site.parameters.value, words[count * width :]))
    if not (count and coefficients):
        raise InputError(f"POLY({count}) needs {count} controls, and then its coefficients")
    if count == len(coefficients) == 1:
        site.draft.notes.append(
            f"{site.name}: the one coefficient of POLY(1) is the gain, as in SPICE 2"
        )
        coefficients.insert(0, Fraction(0))
    if any(coefficients[count + 1 :]):
        raise InputError("POLY has a term of degree 2 or more, so it is not linear")
    gains = enumerate(coefficients[1 : count + 1])
    terms = added(*(control(words[k * width :][:width], gain) for k, gain in gains))
    return _with_input(site, terms, coefficients[0])


def _behavioural(site: Site, text: str) -> Terms:
    signals = Signals()
    rest = Formula(site.parameters, signals).value(text)
    sums = []
    for name, probe in signals.probes.items():
        rest, *gains = coefficients_in(rest, name) or [rest, rest, rest]
        if len(gains) > 1 or set(reserved_in(*gains)) - {LAPLACE}:
            raise InputError(f"it is not linear in {probe} with a constant gain")
        names = probe[2:-1].split(",")
        is_voltage = probe[0] in "vV"
        if not all(names) or len(names) > 1 + is_voltage:
            raise InputError(f"expected V(node), V(node, node) or I(part), not {probe}")
        sums += [
            site.voltage([*names, "0"][:2], gain) if is_voltage else site.current(names[0], gain)
            for gain in gains
        ]
    return _with_input(site, added(*sums), rest)


def _with_input(site: Site, terms: Terms, rest: Entry) -> Terms:
    """What no voltage or current controls is an independent source."""
    if not rest:
        return terms
    if terms:
        site.draft.notes.append(f"the uncontrolled term of {site.name} is an input")
    return added(terms, {f"u({site.name})": ONE})
