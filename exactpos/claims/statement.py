"""A theorem's text, read once: parsed, and elaborated into a typed claim."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

from ..algebra.rational_functions import natural_order
from ..decide.statements import defining, trimmed
from ..errors import InputError, at, quoted
from ..kernel.claims import Claim
from ..kernel.rejection import Rejected
from ..kernel.syntax import Expr, named
from ..kernel.terms import Term, constant
from ..kernel.types import NAME, ORDER, Dim, Type, extent
from ..language.elaboration import elaborate
from ..language.names import Names, Usage, read_type
from ..language.numerals import plain
from ..language.parsing import parse, read_name
from ..language.printing import readable
from ..language.stating import stated
from ..readers.draft import Draft
from ..readers.literals import is_literal, split_literal
from ..readers.objects import read_matrix
from ..readers.options import Options

# The values at which a whole number is tried, unless `orders` gives its own.
_TRIED = {"nat": (0, 1, 2, 3), "order": (1, 2)}


class Setting(NamedTuple):
    """One choice of the dimensions other than n, and of the whole numbers."""

    dimensions: Mapping[str, int]
    numbers: Mapping[str, int]


@dataclass(frozen=True)
class Statement:
    """`given` and `show` are as written. `claim` is what they mean, and all that is checked."""

    given: tuple[Expr, ...]
    show: tuple[Expr, ...]
    names: Names
    claim: Claim
    # The named dimensions that its written matrices fix.
    fixed: Mapping[str, Dim]
    # Each variable that is a whole number, with the values at which it is tried.
    whole_numbers: Mapping[str, Sequence[int]]
    notes: tuple[str, ...]

    def __str__(self) -> str:
        return stated(self.claim) if self.show else ""

    @property
    def own_size(self) -> int | None:
        """n, if the statement fixes it; or else the size of the matrices that it defines."""
        if "n" in self.fixed:
            return extent(self.fixed["n"])
        literals = (term for term in self.claim.let.values() if term.op == "list")
        return (
            None
            if self.claim.dimensions
            else next((extent(x.type.dims[0]) for x in literals), None)
        )

    @property
    def other_dimensions(self) -> list[str]:
        return [name for name in self.claim.dimensions if name != "n"]

    def unused(self, steps: object) -> list[str]:
        """Names that were declared or defined to no effect, on the statement or on these steps."""
        names, words = self.names, NAME.findall(plain(repr(steps)))
        usage = Usage([*self.given, *self.show, *map(named, words)], replace(names, types={}))
        used = [*usage.reached, *(name for name in usage.binders if names.declares(name))]
        known = {*names.types, *names.vectors, *names.definitions}
        return sorted(known - set(used), key=natural_order)

    def tried_in(self, claim: Claim) -> dict[str, Sequence[int]]:
        return _whole_numbers(claim, self.whole_numbers)

    def settings(self, size: int) -> Iterator[Setting]:
        others = self.other_dimensions
        for dims in product(range(1, size + 1), repeat=len(others)):
            for numbers in product(*self.whole_numbers.values()):
                yield Setting(
                    dict(zip(others, dims, strict=True)),
                    dict(zip(self.whole_numbers, numbers, strict=True)),
                )

    def at(self, size: int, setting: Setting, conclusion: Term) -> Claim:
        """One conclusion, with every dimension and whole number given its value."""
        claim = trimmed(replace(self.claim, show=(conclusion,)))
        sizes = {"n": size, **setting.dimensions}
        try:
            claim = claim.at(sizes)
            chosen = {x: setting.numbers.get(name) for name, x in claim.variables.items()}
            claim = defining(claim, {x: constant(k) for x, k in chosen.items() if k is not None})
            list(map(claim.expanded, claim.formulas))
        except Rejected as error:
            place = ", ".join(f"{name} = {k}" for name, k in {**sizes, **setting.numbers}.items())
            raise InputError(f"{readable(conclusion)}, at {place}: {error}") from None
        return claim

    def further(self, source: object, known: Mapping[str, Type], is_formula: bool = True) -> Term:
        """A step of a proof, in the statement's names, with its definitions written out."""
        if not isinstance(source, str):
            raise InputError(f"{quoted(str(source))} must be text")
        types = {**self.names.types, **{n: x.type for n, x in self.claim.variables.items()}}
        definitions = {**self.names.definitions, **self.claim.let}
        names = Names(
            {name: kind for name, kind in {**types, **known}.items() if name not in self.claim.let},
            [name for name in self.names.vectors if name not in (*types, *self.claim.let)],
            {name: x for name, x in definitions.items() if name not in known},
            self.fixed,
        )
        found = elaborate([parse(source, caret=True)], names, is_formula)
        if found.fixed != self.fixed:
            raise InputError(f"{quoted(source)} fixes a dimension that the statement leaves open")
        return Claim((), let=found.let).expanded(found.terms[0])


def read_statement(
    given: Sequence[str],
    show: Sequence[str],
    where: Mapping[str, Any],
    let: Mapping[str, str],
    orders: Mapping[str, Sequence[int]],
    size: int | None,
) -> Statement:
    tried = dict(_by_name(orders))
    declared = {name: _type(name, kind) for name, kind in _declared(let)}
    if clash := next(
        (name for name in tried if declared.get(name, ORDER) not in (ORDER, Type("nat"))), None
    ):
        raise InputError(f"{clash} has orders, and is declared to be something else")
    definitions = {}
    for name, source in _by_name(where):
        with at(name):
            definitions[name] = _definition(source)
    names = Names(
        dict.fromkeys(tried, ORDER) | {name: kind for name, kind in declared.items() if kind},
        [name for name, kind in declared.items() if kind is None],
        definitions,
        {"n": size} if size else {},
    )
    hypotheses, conclusions = (tuple(parse(t, caret=True) for t in ts) for ts in (given, show))
    claim, fixed, notes = typed_claim(hypotheses, conclusions, names)
    return Statement(
        hypotheses, conclusions, names, claim, fixed, _whole_numbers(claim, tried), notes
    )


def _whole_numbers(claim: Claim, tried: Mapping[str, Sequence[int]]) -> dict[str, Sequence[int]]:
    sorts = {name: x.type.sort for name, x in claim.variables.items()}
    return {name: tried.get(name, _TRIED[sort]) for name, sort in sorts.items() if sort in _TRIED}


def typed_claim(
    given: Sequence[Expr], show: Sequence[Expr], names: Names
) -> tuple[Claim, dict[str, Dim], tuple[str, ...]]:
    """With the dimensions that it fixes, and notes on how it was read."""
    found = elaborate([*given, *show], names)
    claim = Claim(found.terms[len(given) :], found.terms[: len(given)], found.let, size=found.size)
    try:
        list(map(claim.expanded, claim.formulas))
    except Rejected as error:
        raise InputError(f"with its definitions written out, {error}") from None
    return claim, found.fixed, found.notes


def _declared(let: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """A key may list several names."""
    seen: dict[str, str] = {}
    for key, kind in let.items():
        for name in map(read_name, str(key).split(",")):
            if _type(name, seen.setdefault(name, kind)) != _type(name, kind):
                raise InputError(f"{name} is declared both {seen[name]} and {kind}")
            yield name, kind


def _type(name: str, kind: str) -> Type | None:
    with at(name):
        return read_type(kind)


def _by_name(table: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    names = list(map(read_name, table))
    if repeated := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"{repeated} is given twice")
    return zip(names, table.values(), strict=True)


def _definition(source: Any) -> Expr:
    """Text goes by the grammar. What that refuses may be a matrix in another program's notation."""
    if not isinstance(source, str):
        value = source() if callable(source) else source
        if isinstance(value, str):
            return _definition(value)
        matrix = read_matrix(value, Draft(Options())).term()
        is_scalar = (
            not hasattr(value, "__len__") and len(matrix.args) == len(matrix.args[0].args) == 1
        )
        return matrix.args[0].args[0] if is_scalar else matrix
    try:
        return parse(source, caret=True)
    except InputError as error:
        if not is_literal(source) or source.lstrip()[0] == "(":
            raise
        try:
            rows = split_literal(source)
            return Expr("list", tuple(Expr("list", tuple(map(_cell, row))) for row in rows))
        except InputError:
            if source.lstrip()[0] != "[":
                raise
            raise error from None


def _cell(source: str) -> Expr:
    source = source.strip()
    return parse(f"({source[:-1]})/100" if source.endswith("%") else source, caret=True)
