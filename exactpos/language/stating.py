"""A claim as text: for a certificate, and for people. Either is read back as the same claim."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from ..errors import InputError, quoted
from ..kernel.claims import Claim
from ..kernel.terms import Term, parts_of
from ..kernel.types import summands
from .printing import readable, text
from .spelling import Setting

_CLAUSES = ("At", "Let", "Given", "Show", "Exactly when", "Where")


def setting_of(claim: Claim, further: Iterable[Term] = ()) -> Setting:
    return Setting(claim.size, {*claim.variables, *claim.let, *(x.name for x in further)})


def written(claim: Claim, further: Iterable[Term] = ()) -> dict[str, Any]:
    """`further` are variables that only the evidence mentions."""
    variables = [*claim.variables.values(), *further]
    setting = setting_of(claim, variables)

    def value(term: Term) -> Any:
        if term.op == "list":
            return [[text(entry, setting) for entry in row.args] for row in term.args]
        return text(term, setting)

    statement = {
        "size": claim.size,
        "declare": {x.name: str(x.type) for x in variables},
        "let": {name: value(term) for name, term in claim.let.items()},
        "assume": [text(formula, setting) for formula in claim.assume],
        "given": [text(formula, setting) for formula in claim.given],
        "show": [text(formula, setting) for formula in claim.show],
        "exactly_when": claim.exactly_when and text(claim.exactly_when, setting),
    }
    return {key: part for key, part in statement.items() if part}


def declarations(claim: Claim) -> list[str]:
    groups: dict[str, list[str]] = {}
    for name, variable in claim.variables.items():
        groups.setdefault(str(variable.type), []).append(name)
    return [f"{', '.join(names)}: {kind}" for kind, names in groups.items()]


def stated(claim: Claim) -> str:
    """Such as `Let A: n x n. Given metzler(A). Show hurwitz(Ad). Where Ad = A - I`."""
    setting = setting_of(claim)
    shapes = (dim for x in claim.variables.values() for dim in x.type.dims)
    if claim.size == "n" and all("n" not in summands(dim) for dim in shapes):
        setting = setting._replace(size=0)  # or a written matrix would be taken to give the size

    if any(part.op == "list" for part in parts_of(*claim.let.values())):
        setting = setting._replace(names={*setting.names, "I"})  # in one, I would be a scalar

    def each(*formulas: Term | None) -> list[str]:
        return [readable(formula, setting) for formula in formulas if formula]

    parts = (
        [f"n = {claim.size}"] if claim.size and claim.size != "n" else [],
        declarations(claim),
        each(*claim.assume, *claim.given),
        each(*claim.show),
        each(claim.exactly_when),
        [f"{name} = {readable(term, setting)}" for name, term in claim.let.items()],
    )
    clauses = zip(_CLAUSES, parts, strict=True)
    return ". ".join(f"{word} {'; '.join(texts)}" for word, texts in clauses if texts)


def is_stated(source: str) -> bool:
    return bool(re.match(r"\s*(?:(?:At n =|Let|Given)\s.*\.\s+)?Show\s", source, re.S))


def _items(clause: str) -> Iterator[str]:
    """Split at the semicolons outside brackets."""
    depth = start = 0
    for position, character in enumerate(f"{clause};"):
        depth += (character in "([") - (character in ")]")
        if character == ";" and (depth <= 0 or position == len(clause)):
            yield clause[start:position].strip()
            start = position + 1


def read_stated(source: str) -> dict[str, Any]:
    """What `stated` printed, as the keys of a claim file."""
    words = "|".join(_CLAUSES)
    _, *pieces = re.split(rf"(?:^|\.\s+)({words})\s", " ".join(source.split()))
    clauses = {
        word: list(_items(rest)) for word, rest in zip(pieces[::2], pieces[1::2], strict=True)
    }
    if 2 * len(clauses) < len(pieces):
        raise InputError("a clause of the statement is given twice")
    size, let, where = (
        _pairs(clauses.get(w, ()), sign) for w, sign in (("At", "="), ("Let", ":"), ("Where", "="))
    )
    if size.keys() - {"n"} or not size.get("n", "1").isdecimal():
        raise InputError("a statement may begin with a size such as 'At n = 2'")
    show = clauses["Show"]
    if when := clauses.get("Exactly when"):
        show = [" iff ".join(f"(({') and ('.join(side)}))" for side in (show, when))]
    fields = {"given": clauses.get("Given", []), "show": show, "let": let, "where": where}
    return fields | ({"size": int(size["n"][:9])} if size else {})


def _pairs(items: Iterable[str], sign: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for item in items:
        name, found, rest = (part.strip() for part in item.partition(sign))
        if not found or name in pairs:
            raise InputError(f"{quoted(item)}: expected a new name, '{sign}' and what it is")
        pairs[name] = rest
    return pairs
