"""SPICE's resistors, inductors and capacitors, with their models and attributes."""

import re
from fractions import Fraction

from ...algebra.rational_functions import Entry
from ...errors import InputError, at, quoted
from ...kernel.laws import ONE
from .cards import by_name, split_settings, split_words
from .forms import INERT_ATTRIBUTES, USAGES
from .site import Site

Settings = dict[str, str]
# The type of a kind's model is one of these, and so is the key of its value.
_SPELLINGS = {
    "R": ("r", "res", "resistance"),
    "L": ("l", "ind", "inductance"),
    "C": ("c", "cap", "capacitance"),
}
_PARASITICS = {
    "R": (),
    "L": ("rser", "rpar", "cpar"),
    "C": ("rser", "lser", "rpar", "cpar"),
    "V": ("rser", "cpar"),
    "I": ("rpar",),
}
_GEOMETRY = {"R": ("rsh", "defw"), "C": ("cj", "cjsw", "defw"), "L": ()}
THERMAL = ("tc", "tc1", "tc2", "tnom", "temp", "dtemp")
_ROOM = Fraction(27)


def read_passive(site: Site, kind: str, words: list[str]) -> None:
    positional, listed = split_settings(words)
    ends, rest, settings = positional[:2], positional[2:], by_name(listed)
    names = [word for word in rest if site.dialect.key(word) in site.scope.models][:1]
    texts = [word for word in rest if word not in names and word.lower() != "noiseless"]
    texts += [settings.pop(key) for key in _SPELLINGS[kind] if key in settings]
    model: Settings = {}
    if names:
        with at(f"the model {names[0]}"):
            model = _model(site, kind, names[0], has_value=bool(texts))
            texts = texts or _model_value(site, kind, model, settings)
    if len(ends) < 2 or len(texts) != 1:
        raise InputError(f"expected {USAGES[kind]}{_other_cause(settings, texts)}")
    value = site.value(texts[0], is_passive=True)
    if settings or model:
        value *= value_factor(site, settings, model)
    if "m" in settings:
        site.multiply(settings["m"])
        site.netlist.multiplied.add(site.name)
    if kind == "L":
        site.netlist.inductors.append(site.name)
        if "rser" not in settings:
            site.netlist.unwound[site.name] = site.copies
    known = (*THERMAL, "m", "scale")
    others = {key: text for key, text in settings.items() if key not in known}
    site.passive(kind, with_parasitics(site, kind, site.nodes(ends), others), value)


def _other_cause(settings: Settings, texts: list[str]) -> str:
    if len(texts) == 2:
        return f"; neither {quoted(texts[0])} nor {quoted(texts[1])} is a model"
    return f", and not {min(settings)}=" if settings and not texts else ""


def require_known(settings: Settings, *known: str) -> None:
    for key in settings:
        if key not in known and key not in INERT_ATTRIBUTES:
            raise InputError(f"the attribute {quoted(key)} is not supported")


def with_parasitics(
    site: Site, kind: str, nodes: tuple[str, ...], settings: Settings
) -> tuple[str, ...]:
    """Adds LTspice's parasitic elements, and returns the nodes that are left for the ideal part."""
    require_known(settings, *_PARASITICS[kind])
    start, end = nodes
    for key in (key for key in _PARASITICS[kind] if key in settings):
        if value := site.parameters.value(settings[key]):
            site.assume_positive(value)
            suffix, is_series = f".{key.capitalize()}", key.endswith("ser")
            inner = site.name + suffix
            site.passive(key[0].upper(), (inner, end) if is_series else nodes, value, suffix)
            end = inner if is_series else end
    return start, end


def model_card(site: Site, name: str) -> tuple[str, Settings]:
    """The model's type, and its parameters."""
    card, _, rival = site.scope.models[site.dialect.key(name)]
    if rival:
        raise InputError(f"{rival.place} and {card.place} define it differently")
    text = " ".join(card.words[2:])
    sort, rest = re.findall(r"^(\w*)\s*(.*)", text)[0]
    is_bracketed = rest[:1] + rest[-1:] == "()"
    positional, settings = split_settings(split_words(rest[1:-1] if is_bracketed else rest))
    if positional:
        raise InputError(f"expected NAME=VALUE, not {quoted(positional[0])}")
    return sort, by_name(settings)


def _model(site: Site, kind: str, name: str, has_value: bool) -> Settings:
    sort, model = model_card(site, name)
    if sort.lower() not in _SPELLINGS[kind]:
        raise InputError(f"it is of type {sort}, and not {kind}")
    require_known(model, *_SPELLINGS[kind], *_GEOMETRY[kind], "tc1", "tc2", "tnom", "scale")
    home = site.scope.models[site.dialect.key(name)].parameters
    if hidden := site.parameters.hidden_in(" ".join(model.values()), home):
        raise InputError(f"it uses {hidden[0]}, which the subcircuit defines anew; rename one")
    for key in (key for key in _SPELLINGS[kind] if key in model and has_value):
        is_disputed = len(sort) > 1 and len(key) == 1 and site.dialect.name != "ngspice"
        if is_disputed and site.parameters.value(model[key]) != 1:
            raise InputError(
                f"PSpice multiplies the part's value by {key.upper()}=, and ngspice ignores it;"
                " write scale= on the part, or use --dialect ngspice"
            )
        site.draft.notes.append(f"{site.name} has a value, which replaces that of the model {name}")
    return model


def _model_value(site: Site, kind: str, model: Settings, settings: Settings) -> list[str]:
    """As a formula: by the part's length and width, or else the model's own."""
    own = [model[key] for key in _SPELLINGS[kind] if key in model]
    is_shaped = "l" in settings and ("rsh" in model or ("cj" in model and not own))
    if not is_shaped:
        return own
    if site.netlist.options.get("scale", ONE) != 1:
        raise InputError("l= and w= are not supported with the option scale")
    length, width = settings.pop("l"), settings.pop("w", model.get("defw", "10u"))
    if kind == "R":
        return [f"({model['rsh']})*({length})/({width})"]
    edge = f"2*({model.get('cjsw', '0')})*(({length})+({width}))"
    return [f"({model['cj']})*({length})*({width})+{edge}"]


def value_factor(site: Site, own: Settings, model: Settings) -> Entry:
    """By which scale= and the temperature change the value."""
    listed = split_words(own.get("tc", ""))
    if len(listed) > 2:
        raise InputError("tc= takes one or two coefficients")
    settings = model | dict(zip(("tc1", "tc2"), listed, strict=False)) | own

    def setting(key: str, default: Entry | None) -> Entry:
        value = site.parameters.value(settings[key]) if key in settings else default
        if value is None:
            raise InputError("it has a temperature coefficient, and the temperature is swept")
        return value

    zero, options = Fraction(0), site.netlist.options
    scale = setting("scale", ONE)
    site.assume_positive(scale)
    first, second = setting("tc1", zero), setting("tc2", zero)
    if not (first or second):
        return scale
    nominal = setting("tnom", options.get("tnom", _ROOM))
    offset = zero if "temp" in settings else setting("dtemp", zero)
    rise = setting("temp", options.get("temp", _ROOM)) + offset - nominal
    return scale * (1 + first * rise + second * rise * rise)
