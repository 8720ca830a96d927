"""A card of SLiCAP's to its elements. Its transistors and op-amps are small-signal models."""

from fractions import Fraction
from typing import NamedTuple

from ...algebra.rational_functions import Entry
from ...errors import InputError, quoted
from ...kernel.laws import ONE
from . import ideal
from .cards import by_name, split_settings
from .formulas import Formula
from .passives import Settings, model_card
from .site import Site, added, scaled
from .sources import is_zero
from .spice import couple

# For each letter: its number of nodes and references, and its built-in models.
_DEVICES = {
    **{"R": (2, "R r"), "L": (2, "L"), "C": (2, "C"), "V": (2, "V"), "I": (2, "I")},
    **{"E": (4, "E EZ"), "G": (4, "G g"), "F": (3, "F"), "H": (3, "H HZ"), "K": (2, "K")},
    **{"N": (4, "N"), "T": (4, "T"), "W": (4, "W")},
    **{"D": (2, "D"), "J": (3, "J"), "M": (4, "M"), "Q": (4, "QV QL"), "O": (4, "OV")},
}
# These are about noise, offsets and initial values.
_INERT = ("noise", "noisetemp", "noiseflow", "dc", "dcvar", "dcvarlot", "vinit", "iinit")


class _Model(NamedTuple):
    """Each branch is a parameter and its pins. The parameter's first letter says what it is: a
    resistance, a capacitance, or a conductance, which two further pins may control."""

    pins: str
    branches: str
    # SLiCAP's own defaults for these are arbitrary, so they must be given. The others are 0.
    needed: str


_HYBRID_PI = "rb b x, gpi x e, cpi x e, gm c e x e, go c e, gbc x c, cbc x c, cbx b c"
_FET = "gm d s g s, go d s, cgs g s, cdg d g"
_MODELS = {
    "D": _Model("a c", "rs a x, gd x c, cd x c", "gd"),
    "J": _Model("d g s", _FET, "gm"),
    "M": _Model("d g s b", f"{_FET}, gb d s b s, cgb g b, cdb d b, csb s b", "gm"),
    "QV": _Model("c b e s", f"{_HYBRID_PI}, cs c s", "gm gpi"),
    "QL": _Model("c b e s", f"{_HYBRID_PI}, cs b s", "gm gpi"),
    # The common-mode admittance is shared between the two inputs.
    "OV": _Model("p n out ref", "gd p n, cd p n, gc p ref, gc n ref, cc p ref, cc n ref", "av"),
}
# The op-amps of SLiCAP's library that are nullors with sources of noise or offset.
LIBRARY_NULLORS = ("N_noise", "O_noise", "O_dcvar")


def library_nullor(site: Site, name: str, pins: list[str]) -> None:
    if len(pins) != 4:
        raise InputError(f"{name} has 4 ports, but {len(pins)} nodes are given")
    ideal.nullor(site, pins[2:], pins[:2])
    site.draft.notes.append(f"SLiCAP's {name} was read as a nullor, with no noise or offset")


def read_slicap(site: Site, label: str, words: list[str]) -> None:
    kind = label[0].upper()
    if kind not in _DEVICES:
        raise InputError("it is an unknown element")
    count, models = _DEVICES[kind][0], _DEVICES[kind][1].split()
    positional, listed = split_settings(words)
    pins, rest, settings = positional[:count], positional[count:], by_name(listed)
    if len(pins) < count or len(rest) > 1:
        raise InputError(f"expected {count} nodes or names, and then a value or a model")
    model = models[0]
    if rest and rest[0] in site.scope.models:
        model, defaults = model_card(site, rest[0])
        settings = defaults | settings
    elif rest and rest[0][0].isalpha():
        model = rest[0]
    elif rest:
        settings = by_name([*listed, f"value={rest[0]}"])
    if model not in models:
        raise InputError(
            f"its model {quoted(model)} is not {' or '.join(models)}, nor a .model of one"
        )
    if model in _MODELS:
        _small_signal(site, model, pins, settings)
        return
    own = [] if kind == "N" else ["value", "zo"] if model.endswith("Z") else ["value"]
    _require_only(settings, [*own, *_INERT])
    if "value" not in settings and kind not in "NVI":
        raise InputError("it has no value")
    _primitive(site, kind, pins, settings)


def _require_only(settings: Settings, known: list[str]) -> None:
    for key in (key for key in settings if key not in known):
        raise InputError(f"the parameter {quoted(key)} is not supported")


def _primitive(site: Site, kind: str, pins: list[str], settings: Settings) -> None:
    text = settings.get("value", "0")
    if kind in "RLC":
        site.passive(kind, site.nodes(pins), site.value(text, is_passive=True))
    elif kind in "VI":
        ideal.source(site, kind, site.nodes(pins), is_zero([text, settings.get("dc", "0")]))
    elif kind == "K":
        couple(site, pins, text)
    elif kind == "N":
        ideal.nullor(site, pins[:2], pins[2:])
    elif kind in "TW":
        make = ideal.transformer if kind == "T" else ideal.gyrator
        make(site, pins[:2], pins[2:], site.value(text))
    else:
        _controlled(site, kind, pins, text, settings.get("zo", "0"))


def _controlled(site: Site, kind: str, pins: list[str], text: str, impedance: str) -> None:
    formula = Formula(site.parameters, laplace=True)
    gain = site.value(text, formula.value)
    control = site.voltage(pins[2:], gain) if kind in "EG" else site.current(pins[2], gain)
    drop = scaled({f"i({site.name})": ONE}, formula.value(impedance))
    ideal.controlled(site, "E" if kind in "EH" else "G", site.nodes(pins[:2]), added(control, drop))


def _small_signal(site: Site, name: str, words: list[str], settings: Settings) -> None:
    model = _MODELS[name]
    branches = [branch.split() for branch in model.branches.split(", ")]
    keys = [key for key, *_ in branches]
    _require_only(settings, [*keys, "av", "zo"] if name == "OV" else keys)
    if lacking := [key for key in model.needed.split() if key not in settings]:
        raise InputError(f"its model needs {' and '.join(lacking)}")
    pins = dict(zip(model.pins.split(), words, strict=True))
    pins["x"] = f"{site.name.removeprefix(site.scope.prefix)}.x"
    for key, *ends in branches:
        value: Entry = site.parameters.value(settings.get(key, "0")) / Fraction(keys.count(key))
        nodes = [pins[end] for end in ends]
        suffix = f".{key}" if keys.count(key) == 1 else f".{key}{ends[0]}"
        if len(ends) == 2:
            site.assume_positive(value)
        if key[0] == "r" or (key[0] == "c" and value):
            site.passive(key[0].upper(), site.nodes(nodes), value, suffix)
        elif value:
            site.active("G", site.nodes(nodes[:2]), site.voltage(nodes[-2:], value), suffix)
    if name == "OV":
        _controlled(site, "E", [*words[2:], *words[:2]], settings["av"], settings.get("zo", "0"))
