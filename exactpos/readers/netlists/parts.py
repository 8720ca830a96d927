"""One card to its elements, and the names that elements call each other by."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from ...algebra.rational_functions import Entry, RationalFunction, square_root, to_term, variable
from ...circuits.elements import Element
from ...errors import InputError, at, quoted, suggestion
from ...kernel.syntax import number
from ...language.building import apply
from ..draft import Draft
from .cards import Card
from .dialects import Dialect
from .forms import FORMS, INERT_ATTRIBUTES, UNSUPPORTED
from .values import Parameters

_LTSPICE_WINDING = Fraction(1, 1000)
_PARASITICS = {
    "R": (),
    "L": ("rser", "rpar", "cpar"),
    "C": ("rser", "rpar", "cpar", "lser"),
    "V": ("rser", "cpar"),
}
# Lcapy has parts whose names begin like those of the plain elements.
_LCAPY_OTHERS = re.compile(r"(?:CPE|FB|FS|GY|LED|REL|RV|VM|VCVS|VCCS|CCVS|CCCS|Cable)(?![a-z])")


def split_settings(words: list[str]) -> tuple[list[str], list[str]]:
    """The positional words, and the NAME=VALUE ones."""
    words = [re.sub(r"(?i)^params?:", "", word) for word in words]
    is_setting = [bool(re.match(r"\w+=", word)) for word in words]
    first = is_setting.index(True) if any(is_setting) else len(words)
    return [word for word in words[:first] if word], [word for word in words[first:] if word]


def read_element(
    card: Card, prefix: str, node: Callable[[str], str], parameters: Parameters
) -> Iterator[Element]:
    dialect, (label, *words) = parameters.dialect, card.words
    kind, name = label[0] if dialect.is_lcapy else label[0].upper(), prefix + label
    if dialect.is_lcapy and kind in "WOP" and len(words) >= 2:
        if kind == "W":  # the others are an open circuit and a port, which carry no current
            yield Element("R", f"{name}@{card.place}", (node(words[0]), node(words[1])), card.place)
        return
    if kind not in FORMS or (dialect.is_lcapy and _LCAPY_OTHERS.match(label)):
        what = UNSUPPORTED.get(kind, "an unknown element")
        raise InputError(f"it is {what}; only the linear elements {' '.join(FORMS)} are supported")
    form = FORMS[kind]
    if kind in "EG":
        words = [
            part
            for word in words
            for part in (
                re.split(r"[,\s]+", word[1:-1].strip())
                if re.fullmatch(r"\(\S+[,\s]+\S+\)", word)
                else [word]
            )
        ]
    positional, settings = split_settings(words)
    attributes = {key.lower(): text for key, _, text in (word.partition("=") for word in settings)}
    references = max(len(positional) - 1, 2) if kind == "K" else form.references
    nodes, refers, rest = (
        positional[: form.nodes],
        positional[form.nodes :][:references],
        positional[form.nodes + references :],
    )
    rest += [attributes.pop(kind.lower())] if kind in "RLC" and kind.lower() in attributes else []
    if kind in "VI":  # every source is an input, whatever its waveform
        rest, attributes = (
            [],
            {
                key: text
                for key, text in attributes.items()
                if key in ("rser", "cpar", "m", "r", "tbl", "table")
            },
        )
    rest = rest[:1] if dialect.is_lcapy and kind in "LC" else rest  # an initial value may follow
    is_nonlinear = any(
        re.match(r"(?i)(?:poly|value|table|laplace|opamp|fdopamp|inamp)\b", word)
        for word in words[2:]
    )
    lacks_value = not rest and kind not in "VI" and not dialect.is_lcapy
    if (
        len(nodes) + len(refers) < form.nodes + references
        or len(rest) > 1
        or lacks_value
        or is_nonlinear
    ):
        raise InputError(f"expected {form.usage}")
    element = Element(
        kind, name, tuple(map(node, nodes)), card.place, refers=tuple(prefix + r for r in refers)
    )
    if kind not in "VI":
        element = replace(element, value=_value(element, rest[0] if rest else None, parameters))
    if dialect.is_lcapy and kind in "IG":  # Lcapy's current flows out of the first node
        element = replace(element, nodes=(element.nodes[1], element.nodes[0], *element.nodes[2:]))
    yield from _with_attributes(element, attributes, parameters)


def _symbol_name(element: Element) -> str:
    return re.sub(r"[^A-Za-z0-9]", "_", element.name)


def _value(element: Element, text: str | None, parameters: Parameters) -> Entry:
    """--set may name an element, unless that name is also a parameter in its value."""
    draft, name = parameters.draft, _symbol_name(element)
    value = variable(name) if text is None else parameters.value(text)
    names_itself = name.lower() in re.findall(r"\w+", (text or "").lower())
    if not names_itself and (given := parameters.given(name)) is not None:
        value = given
    elif draft.options.symbolic and not (
        names_itself and isinstance(value, Fraction) and parameters.given(name) is not None
    ):
        value = variable(name)
    if element.kind in "RLC" and isinstance(value, RationalFunction):
        draft.positive_by_default.append(to_term(value))
    elif element.kind in "RLC" and isinstance(value, Fraction) and value < 0:
        draft.notes.append(f"{element} has a negative value")
    return value


def _with_attributes(
    element: Element, attributes: dict[str, str], parameters: Parameters
) -> Iterator[Element]:
    """Parallel copies, and LTspice's parasitic elements."""
    known = (*_PARASITICS.get(element.kind, ()), *["m"] * (element.kind in "RLC"))
    values = {key: parameters.value(text) for key, text in attributes.items() if key in known}
    for key in attributes.keys() - {*known, *INERT_ATTRIBUTES}:
        if not key.startswith("tc"):
            raise InputError(f"the attribute {quoted(key)} is not supported")
        parameters.draft.notes.append(
            "temperature coefficients were left out: values are the nominal ones"
        )
    if "m" in values:
        copies = values.pop("m")
        if not copies or values:
            raise InputError("m= must not be 0, nor stand with a parasitic element")
        element = replace(
            element, value=element.value * copies if element.kind == "C" else element.value / copies
        )
    if element.kind == "L" and parameters.dialect.name == "ltspice" and "rser" not in values:
        values["rser"] = _LTSPICE_WINDING
        element = replace(element, refers=("default",))
    (start, end), place = element.nodes[:2] or ("", ""), element.place
    for key, value in ((key, value) for key, value in values.items() if value):
        name, kind = f"{element.name}.{key.capitalize()}", key[0].upper()
        if isinstance(value, RationalFunction):
            parameters.draft.positive_by_default.append(to_term(value))
        if key.endswith("ser"):
            yield Element(kind, name, (name, element.nodes[1]), place, value)
            element = replace(element, nodes=(start, name))
        else:
            yield Element(kind, name, (start, end), place, value)
    yield element


def resolved(elements: list[Element], dialect: Dialect, draft: Draft) -> list[Element]:
    """With each reference spelled as its element is, and each coupling as a mutual inductance."""
    by_key: dict[str, Element] = {}
    for element in elements:
        if (other := by_key.setdefault(dialect.key(element.name), element)) is not element:
            raise InputError(f"{element} has the same name as {other}")
    result: list[Element] = []
    pairs: set[frozenset[str]] = set()
    for element in elements:
        if element.kind not in "FHK":
            result.append(element)
            continue
        wanted = "L" if element.kind == "K" else "VEH"
        targets = [by_key.get(dialect.key(name)) for name in element.refers]
        found = [target for target in targets if target and target.kind in wanted]
        if len(found) < len(targets):
            name = next(n for n, t in zip(element.refers, targets, strict=True) if t not in found)
            known = [e.name for e in elements if e.kind in wanted]
            sort = "an inductor" if wanted == "L" else "a voltage source"
            raise InputError(f"{element}: {name} is not {sort}{suggestion(name, known)}")
        if element.kind != "K":
            result.append(replace(element, refers=(found[0].name,)))
        for first, second in combinations(found, 2):
            if first is second or {first.name, second.name} in pairs:
                raise InputError(f"{element}: {first.name} and {second.name} are coupled twice")
            pairs.add(frozenset({first.name, second.name}))
            result.append(
                replace(
                    element,
                    refers=(first.name, second.name),
                    value=_mutual(element, first, second, draft),
                )
            )
    return _with_default_windings(result, {name for pair in pairs for name in pair}, draft)


def _mutual(coupling: Element, first: Element, second: Element, draft: Draft) -> Entry:
    k = coupling.value
    if isinstance(k, Fraction) and abs(k) > 1:
        raise InputError(f"{coupling}: the coefficient {k} is not between -1 and 1")
    if isinstance(k, RationalFunction):
        draft.assume += [apply(">", to_term(k), number(-1)), apply("<", to_term(k), number(1))]
    if not (first.value and second.value):
        return Fraction(0)
    ratio = first.value / second.value
    with at(coupling):
        return k * (
            second.value * square_root(ratio)
            if isinstance(ratio, Fraction)
            else square_root(first.value * second.value)
        )


def _with_default_windings(
    elements: list[Element], coupled: set[str], draft: Draft
) -> list[Element]:
    """LTspice gives an inductor 1 mΩ, unless it states its own or is coupled to another."""
    defaulted = [e.name for e in elements if e.kind == "L" and e.refers]
    if kept := [name for name in defaulted if name not in coupled]:
        draft.notes.append(
            f"LTspice's default of 1 mΩ in series was given to {', '.join(kept)}; Rser=0 removes it"
        )
    shorted = {f"{name}.Rser" for name in defaulted if name in coupled}
    return [
        replace(e, value=Fraction(0))
        if e.name in shorted
        else replace(e, refers=())
        if e.kind == "L"
        else e
        for e in elements
    ]
