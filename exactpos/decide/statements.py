"""Claims that the engine makes or alters, and values as certificates hold them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..kernel import terms
from ..kernel.claims import Claim
from ..kernel.reading import Context
from ..kernel.syntax import Expr, parse, spell
from ..kernel.terms import Term, parts_of, variable
from ..kernel.types import extent, matrix
from ..language.building import about_scalars, free_names
from ..language.spelling import fresh_name
from .verdict import Record

_NOTHING: Mapping[str, Any] = {}


def claim_of(
    *show: Expr,
    given: Iterable[Expr] = (),
    let: Mapping[str, Expr] = _NOTHING,
    free: Mapping[str, tuple[int, int]] = _NOTHING,
    assume: Iterable[Expr] = (),
    size: int = 0,
    exactly_when: Expr | None = None,
) -> Claim:
    """From the engine's own expressions. In `show` and `given`, I and the names of `let` and
    `free` are matrices; every other name, and every name elsewhere, is a real symbol."""
    given, definitions = tuple(given), {name: about_scalars(x) for name, x in let.items()}
    names = {name: variable(name) for name in free_names(*show, *given) if name != "I" or not size}
    names |= {name: variable(name, matrix(*shape)) for name, shape in free.items()}
    names |= {name: variable(name, term.type) for name, term in definitions.items()}
    read = Context(names, size).term
    claim = Claim(
        tuple(map(read, show)),
        tuple(map(read, given)),
        assume=tuple(map(about_scalars, assume)),
        size=size,
        exactly_when=about_scalars(exactly_when) if exactly_when else None,
    )
    return defining(claim, {names[name]: term for name, term in definitions.items()})


def substituted(claim: Claim, values: Mapping[Term, Term]) -> Claim:
    """In `given`, `show` and the definitions. A defined name may be given another name."""
    values, let = dict(values), {}
    for name, definition in claim.let.items():
        old, new = variable(name, definition.type), terms.substitute(definition, values)
        values[old] = variable(values.get(old, old).name, new.type)
        let[values[old].name] = new
    show, given = (
        tuple(terms.substitute(f, values) for f in fs) for fs in (claim.show, claim.given)
    )
    return replace(claim, show=show, given=given, let=let)


def defining(claim: Claim, definitions: Mapping[Term, Term]) -> Claim:
    """These variables get these values, under another name if a symbol has theirs."""
    others = [x for x in parts_of(*claim.let.values(), *claim.formulas) if x not in definitions]
    symbols = {x.name for x in [*others, *parts_of(*definitions.values())] if x.op == "name"}
    taken, values = symbols | {x.name for x in definitions}, {}
    for x, term in definitions.items():
        values[x] = variable(fresh_name(x.name, taken) if x.name in symbols else x.name, term.type)
        taken.add(values[x].name)
    claim = substituted(claim, values)
    let = {values[x].name: term for x, term in definitions.items()}
    return trimmed(replace(claim, let={**let, **claim.let}))


def trimmed(claim: Claim) -> Claim:
    """Without the definitions that it does not use."""
    used = {x for formula in claim.formulas for x in formula.free}
    for name, term in reversed(list(claim.let.items())):
        used |= term.free if variable(name, term.type) in used else set()
    return replace(claim, let={n: t for n, t in claim.let.items() if variable(n, t.type) in used})


def is_analytic(*formulas: Term) -> bool:
    """Whether it speaks of more than polynomials can, even at one size."""
    return any(x.op in ("exists", "forall", "exp", "re", "im") for x in parts_of(*formulas))


def symbols_in(claim: Claim) -> list[str]:
    """The scalars that the claim is about."""
    return [name for name, x in claim.variables.items() if not x.is_matrix]


def shapes_in(claim: Claim) -> dict[str, tuple[int, int]]:
    """The matrices that a claim at one size is about."""
    dims = {name: x.type.dims for name, x in claim.variables.items() if x.is_matrix}
    return {name: (extent(rows), extent(columns)) for name, (rows, columns) in dims.items()}


def largest_size(claim: Claim) -> int:
    named = [*claim.variables.values(), *claim.let.values(), *claim.formulas]
    return max((extent(dim) for x in parts_of(*named) for dim in x.type.dims), default=0)


def written_values(values: dict[str, Any]) -> Record:
    def write(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(write, value))
        return spell(value) if isinstance(value, Fraction | int) else value

    return {name: write(value) for name, value in values.items()}


def value_expr(value: Any) -> Expr:
    """One of those, read back."""
    if isinstance(value, list):
        return Expr("list", tuple(map(value_expr, value)))
    return parse(value)


def described(values: Record) -> str:
    """
    >>> described({"A": [["1", "2"], ["3", "4"]], "h": "2/9"})
    'A = [1 2; 3 4], h = 2/9'
    """
    return ", ".join(f"{name} = {inline(value)}" for name, value in values.items())


def inline(value: Any) -> str:
    if not isinstance(value, list):
        return str(value).replace("**", "^")
    gap = ", " if any(" " in entry for row in value for entry in row) else " "
    return "[" + "; ".join(gap.join(map(inline, row)) for row in value) + "]"
