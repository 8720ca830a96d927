"""A statement in the statement language, as a certificate holds it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from . import rejection, types
from .reading import Context
from .rejection import listed, only_keys
from .terms import Term, parts_of, resized, substitute, variable
from .types import FORMULA, Dim, fitting

KEYS = ("size", "declare", "let", "assume", "given", "show", "exactly_when")


@dataclass(frozen=True)
class Claim:
    """At all values of its variables and dimensions, `show` holds or a hypothesis fails.

    The hypotheses are `assume`, which is about a system's symbols, and `given`. With
    `exactly_when`, `show` holds where that does and fails everywhere else. A name of `let` stands
    for its definition, which may use the names before it. `size` is n, the usual dimension.
    """

    show: tuple[Term, ...]
    given: tuple[Term, ...] = ()
    let: Mapping[str, Term] = field(default_factory=dict)
    assume: tuple[Term, ...] = ()
    size: Dim = 0
    exactly_when: Term | None = None

    @property
    def formulas(self) -> tuple[Term, ...]:
        return (*self.assume, *self.given, *self.show, *filter(None, [self.exactly_when]))

    @cached_property
    def variables(self) -> dict[str, Term]:
        """What it ranges over, in order of appearance."""
        parts = parts_of(*self.let.values(), *self.formulas)
        return {x.name: x for x in parts if x.op == "name" and x.name not in self.let}

    @cached_property
    def dimensions(self) -> list[str]:
        """Those that are left open."""
        dims = {d for x in parts_of(*self.let.values(), *self.formulas) for d in x.type.dims}
        return sorted({p for dim in dims for p in types.summands(dim) if isinstance(p, str)})

    @cached_property
    def _definitions(self) -> dict[Term, Term]:
        definitions: dict[Term, Term] = {}
        for name, term in self.let.items():
            definitions[variable(name, term.type)] = substitute(term, definitions)
        return definitions

    def expanded(self, term: Term) -> Term:
        """With every definition written out."""
        known = self._definitions
        return substitute(term, {name: known[name] for name in term.free if name in known})

    def mapped(self, change: Callable[[Term], Term], size: Dim) -> Claim:
        show, given, assume = (
            tuple(map(change, fs)) for fs in (self.show, self.given, self.assume)
        )
        let = {name: change(term) for name, term in self.let.items()}
        return Claim(
            show, given, let, assume, size, self.exactly_when and change(self.exactly_when)
        )

    def at(self, sizes: Mapping[str, Dim]) -> Claim:
        return self.mapped(lambda term: resized(term, sizes), types.resized(self.size, sizes))


def read_claim(statement: dict[str, Any]) -> tuple[Claim, Context]:
    """With the context in which its evidence is written."""
    only_keys(statement, *KEYS)
    size = types.read_dim(statement["size"]) if "size" in statement else 0
    declared = rejection.field(statement, "declare", dict, {})
    context = Context({}, size).declaring({x: types.read_type(t) for x, t in declared.items()})
    let, definitions = {}, rejection.field(statement, "let", dict, {})
    for name, data in definitions.items():
        let[name] = context.value(data)
        context = context.declaring({name: let[name].type})
    show, given, assume = (
        tuple(map(context.formula, listed(statement, key, str)))
        for key in ("show", "given", "assume")
    )
    rejection.require(show, "'show' is missing or empty")
    when = context.formula(statement["exactly_when"]) if "exactly_when" in statement else None
    claim = Claim(show, given, let, assume, size, when)
    # Writing a definition out can expose a fault, such as an index that is too large.
    fitting(all(claim.expanded(f).type == FORMULA for f in claim.formulas), "it is no formula")
    return claim, context
