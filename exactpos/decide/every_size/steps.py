"""The steps that a search has found, and those of them that a certificate needs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ...kernel.calculus.reductions import perron_premises
from ...kernel.terms import Term
from ...kernel.types import Dim
from ...language.printing import text
from ...language.spelling import Setting
from ..verdict import Record


@dataclass(eq=False)
class Step:
    fact: Term
    rule: str
    premises: Sequence[Step] = ()
    terms: Mapping[str, Term] = field(default_factory=dict)
    # Evidence on real numbers; or, for a proof within a proof, its steps with the goal last.
    cases: Sequence[Record] = ()
    blocks: Sequence[tuple[list[Step], Step]] = ()
    invariant: Term | None = None
    lemma: str = ""
    sizes: Mapping[str, Dim] = field(default_factory=dict)
    # The name that it brings in, and the steps that brought in those that it mentions.
    new: Term | None = None
    after: Sequence[Step] = ()

    def facts_used(self) -> Iterator[str]:
        """Of the ledger, apart from those behind a lemma."""
        if self.rule == "induction":
            yield "a-stability"
        if self.rule == "eigenvalues":
            yield "spectral-mapping"
            if perron_premises(self.terms["of"], [premise.fact for premise in self.premises]):
                yield "perron-frobenius"


def needed(goals: Iterable[Step]) -> set[Step]:
    found, pending = set[Step](), list(goals)
    while pending:
        step = pending.pop()
        if step not in found:
            found.add(step)
            pending += [*step.premises, *step.after, *(goal for _, goal in step.blocks)]
    return found


def written(steps: Iterable[Step], kept: set[Step], setting: Setting) -> list[Record]:
    def record(step: Step) -> Record:
        parts = {
            "fact": text(step.fact, setting),
            "by": step.rule,
            "lemma": step.lemma,
            "name": step.new and step.new.name,
            "sizes": {name: dim for name, dim in step.sizes.items() if dim != name},
            "from": [text(premise.fact, setting) for premise in step.premises],
            "with": {name: text(term, setting) for name, term in step.terms.items()},
            "invariant": step.invariant and text(step.invariant, setting),
            "cases": [*step.cases, *(written(inner, kept, setting) for inner, _ in step.blocks)],
        }
        return {key: value for key, value in parts.items() if value}

    return [record(step) for step in steps if step in kept]
