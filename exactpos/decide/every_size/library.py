"""The lemmas that a search may use. `exactpos/lemmas/` states them, and finds their proofs.

Nothing here is trusted: a certificate carries the proof of each lemma that it uses.
"""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from ...kernel.calculus.axioms import AXIOMS, axiom
from ...kernel.calculus.definedness import lowered
from ...kernel.calculus.proofs import prepared
from ...kernel.claims import Claim, read_claim
from ...kernel.reading import Context
from ...kernel.syntax import parse
from ...kernel.terms import Term, parts_of
from ..verdict import Record
from .normal import tidy

STORE = Path(__file__).with_name("library.json")
# What a match may find in another form, or need not find at all.
_PLIANT = ("+", "-", "*", "transpose", "eye", "zeros", "dimension", "name", "number", "bound")


def atoms_of(formula: Term) -> Iterator[Term]:
    if formula.op == "and":
        yield from (atom for part in formula.args for atom in atoms_of(part))
    else:
        yield formula


def clauses(
    formula: Term, conditions: tuple[Term, ...] = ()
) -> Iterator[tuple[tuple[Term, ...], Term]]:
    """What it gives, each with the conditions on which it does."""
    op, args = formula.op, formula.args
    if op == "and":
        yield from (clause for part in args for clause in clauses(part, conditions))
    elif op in ("implies", "iff"):
        for left, right in [args, args[::-1]][: 1 + (op == "iff")]:
            yield from clauses(right, (*conditions, *atoms_of(left)))
    else:
        yield conditions, formula


def head(term: Term) -> str:
    term = tidy(term)
    return f"{term.op} {'matrix' if any(arg.is_matrix for arg in term.args) else 'scalar'}"


def operators(term: Term) -> frozenset[str]:
    return frozenset(x.op for x in parts_of(*tidy(term).args) if x.op not in _PLIANT)


class Rule(NamedTuple):
    """One direction of one conclusion of a lemma, which is `source`."""

    lemma: Lemma
    source: Term
    conditions: tuple[Term, ...]
    conclusion: Term


@dataclass(eq=False)
class Lemma:
    """An axiom has no statement of its own here. `on` are the facts, or the terms, that call for
    the lemma unasked. One that is `by_name` is never searched for."""

    name: str
    subject: str = ""
    text: str = ""
    statement: Record = field(default_factory=dict)
    steps: list[Record] = field(default_factory=list)
    uses: list[str] = field(default_factory=list)
    rests_on: list[str] = field(default_factory=list)
    # Whether it is a fact of the ledger, or one in other words.
    restates_the_ledger: bool = False
    on: list[str] = field(default_factory=list)
    by_name: bool = False
    # For each rule, and then each trigger: its kind, its head, and the operators that it needs.
    index: list[str] = field(default_factory=list)
    # Of the text that its proof was found from.
    digest: str = ""

    @cached_property
    def claim(self) -> Claim:
        return read_claim(self.statement)[0] if self.statement else axiom(self.name)

    @cached_property
    def hypotheses(self) -> list[Term]:
        return [atom for f in prepared(self.claim, self.claim.given) for atom in atoms_of(f)]

    @cached_property
    def rules(self) -> list[Rule]:
        shown = prepared(self.claim, self.claim.show)
        return [Rule(self, source, *clause) for source in shown for clause in clauses(source)]

    @cached_property
    def triggers(self) -> list[Term]:
        context = Context(self.claim.variables, self.claim.size)
        return [lowered(context.term(parse(text))) for text in self.on]

    def indexed(self) -> Lemma:
        patterns = [("rule", rule.conclusion) for rule in self.rules if not self.by_name]
        self.index = [
            ",".join([f"{kind} {head(x)}", *sorted(operators(x) if not x.binds else ())])
            for kind, x in [*patterns, *(("trigger", x) for x in self.triggers)]
        ]
        return self


class Library:
    """Each lemma comes after those that it uses, and is parsed only when it is needed."""

    def __init__(self, lemmas: Iterable[Lemma] = ()) -> None:
        self.lemmas: dict[str, Lemma] = {}
        self._index: dict[str, dict[frozenset[str], list[tuple[int, Lemma, int]]]]
        # Those that an author has named, which are tried on the hypotheses unasked.
        self.favoured: list[Lemma] = []
        self._index = defaultdict(lambda: defaultdict(list))
        for lemma in lemmas:
            self.add(lemma)

    def add(self, lemma: Lemma) -> None:
        self.lemmas[lemma.name] = lemma
        count = sum(line.startswith("rule") for line in lemma.index)
        for k, line in enumerate(lemma.index):
            key, *needed = line.split(",")
            entry = len(self.lemmas), lemma, k if k < count else k - count
            self._index[key][frozenset(needed)].append(entry)

    def _for(self, kind: str, term: Term) -> list[tuple[Lemma, int]]:
        """The most particular first, and of those the latest."""
        present, groups = operators(term), self._index.get(f"{kind} {head(term)}", {})
        found = [
            (len(ops), *x) for ops, entries in groups.items() if ops <= present for x in entries
        ]
        return [(lemma, k) for *_, lemma, k in sorted(found, key=lambda x: (-x[0], -x[1]))]

    def rules_for(self, goal: Term) -> list[Rule]:
        return [lemma.rules[k] for lemma, k in self._for("rule", goal)]

    def promises(self) -> list[Rule]:
        """The rules that say that something exists."""
        groups = (
            x
            for key in ("matrix", "scalar")
            for x in self._index.get(f"rule exists {key}", {}).values()
        )
        return [lemma.rules[k] for entries in groups for _, lemma, k in entries]

    def triggered_by(self, term: Term) -> list[tuple[Lemma, Term]]:
        return [(lemma, lemma.triggers[k]) for lemma, k in self._for("trigger", term)[::-1]]

    def needed_for(self, names: Iterable[str]) -> list[Lemma]:
        """These and all that they use, in order."""
        found, pending = set[str](), list(names)
        while pending:
            if (name := pending.pop()) not in found:
                found.add(name)
                pending += self.lemmas[name].uses
        return [lemma for name, lemma in self.lemmas.items() if name in found]


def proofs_of(lemmas: Iterable[Lemma]) -> Record:
    return {
        x.name: {"statement": x.statement, "steps": x.steps} for x in lemmas if x.name not in AXIOMS
    }


@cache
def standard() -> Library:
    return Library(Lemma(**record) for record in json.loads(STORE.read_text(encoding="utf-8")))
