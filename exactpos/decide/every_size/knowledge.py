"""What is known under some hypotheses, and the kernel's rules that add to it with no search."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property

from ...algebra import points
from ...kernel.calculus import proofs
from ...kernel.calculus.identities import established
from ...kernel.calculus.reductions import reduced
from ...kernel.rejection import Rejected
from ...kernel.terms import Term, make, variable
from ...language.spelling import fresh_name
from ..guessing.examples import Examples
from ..guessing.generic import fingerprint
from ..signs import refuted_by_kernel
from ..verdict import Record
from .library import Lemma, Library
from .matching import Binding
from .steps import Step

_HASTE = 0.1


def conjoined(formulas: Iterable[Term]) -> Term:
    parts = list(dict.fromkeys(formulas))
    return make("and", *parts) if len(parts) > 1 else parts[0] if parts else make("true")


@cache
def evidence_for(
    rule: str, goal: Term, premises: tuple[Term, ...], base: Term | None, patience: float
) -> list[Record] | None:
    try:
        questions = reduced(rule, goal, premises, base)
        if any(points.sampled_point(failure, trials=25) is not None for _, failure in questions):
            return None
        cases = []
        for variables, failure in questions:
            proof = refuted_by_kernel(failure, variables, patience)[1]
            if proof is None:
                return None
            cases.append(proof)
    except Rejected:
        return None
    return cases


@dataclass
class Shared:
    """Among a search and those within it. `work` is counted, not timed, so that every machine
    finds the same proofs."""

    library: Library
    names: set[str] = field(default_factory=set)
    work: float = 0
    # Goals that are worth more patience with real arithmetic.
    insisted: set[Term] = field(default_factory=set)


class Knowledge:
    """Every fact can be looked up. The `active` ones are also combined, and reasoned from."""

    def __init__(self, given: Sequence[Term], shared: Shared, outer: Knowledge | None) -> None:
        self.shared, self.outer, self.own_given = shared, outer, list(given)
        self.given: list[Term] = [*(outer.given if outer else ()), *given]
        self.steps = list[Step]()
        self.known: ChainMap[Term, Step] = outer.known.new_child() if outer else ChainMap()
        self.alike: ChainMap[Hashable, Step] = outer.alike.new_child() if outer else ChainMap()
        self.active: ChainMap[Term, Step] = outer.active.new_child() if outer else ChainMap()
        self.chosen: ChainMap[Term, Step] = outer.chosen.new_child() if outer else ChainMap()

    @cached_property
    def examples(self) -> Examples:
        return Examples(self.own_given, self.outer.examples if self.outer else None)

    def add(self, step: Step) -> Step:
        if step.fact in self.known:
            return self.known[step.fact]
        step.premises = list(dict.fromkeys(step.premises))
        names = (x for term in (step.fact, *step.terms.values()) for x in term.free)
        step.after = [self.chosen[x] for x in names if x in self.chosen]
        self.known[step.fact] = step
        self.alike.setdefault(fingerprint(step.fact), step)
        self.steps.append(step)
        return step

    def facts(self, wanted: Callable[[Term], object]) -> list[Step]:
        return [step for fact, step in self.active.items() if wanted(fact)]

    def new_name(self, like: Term) -> Term:
        name = fresh_name(like.name.rstrip("_") or "x", self.shared.names)
        self.shared.names.add(name)
        return variable(name, like.type)

    def choose(self, existence: Step, new: Term) -> Step:
        """A name for what exists."""
        fact = proofs.body_at(existence.fact, new)
        step = Step(fact, "choice", [existence], new=new)
        self.chosen[new] = self.add(step)
        if self.chosen[new] is not step:  # it says nothing of the name, which is still declared
            self.steps.append(step)
            self.chosen[new] = step
        if new in fact.free:
            self.examples.choices[new] = fact
        return step

    def restated(self, goal: Term, step: Step, guards: Sequence[Step]) -> Step | None:
        premises = [*guards, step]
        if step.fact is goal:
            return step
        is_same = established(goal, [premise.fact for premise in premises])
        return self.add(Step(goal, "identity", premises)) if is_same else None

    def reduced(
        self,
        rule: str,
        goal: Term,
        useful: Sequence[Step] = (),
        needed: Sequence[Step] = (),
        base: Term | None = None,
    ) -> Step | None:
        """By real arithmetic, with no more of the useful premises than it takes."""

        def attempt(steps: Sequence[Step], patience: float) -> list[Record] | None:
            facts = tuple(dict.fromkeys(step.fact for step in (*needed, *steps)))
            return evidence_for(rule, goal, facts, base, patience)

        useful = [step for step in dict.fromkeys(useful) if step not in needed]
        self.shared.work -= 1 + len(useful) / 2
        evidence = attempt(useful, 1 if goal in self.shared.insisted else _HASTE)
        if evidence is None:
            return None
        for step in useful[::-1]:  # a spare premise does no harm, so this is worth little effort
            fewer = [other for other in useful if other is not step]
            if (shorter := attempt(fewer, _HASTE / 4)) is not None:
                useful, evidence = fewer, shorter
        terms = {"of": base} if base else {}
        return self.add(Step(goal, rule, [*needed, *useful], terms, evidence))

    def cited(
        self, fact: Term, lemma: Lemma, binding: Binding, premises: Sequence[Step]
    ) -> Step | None:
        """If the kernel will accept it."""
        needed, shown = instance(lemma, binding)
        facts = [premise.fact for premise in premises]
        if not all(established(f, facts) for f in needed) or not established(fact, shown + facts):
            return None
        sizes = {name: binding.sizes[name] for name in lemma.claim.dimensions}
        return self.add(Step(fact, "lemma", premises, binding.terms, lemma=lemma.name, sizes=sizes))


def instance(lemma: Lemma, binding: Binding) -> tuple[list[Term], list[Term]]:
    sizes = {name: binding.sizes[name] for name in lemma.claim.dimensions}
    return proofs.instance(lemma.claim, binding.terms, sizes)


def binding_for(lemma: Lemma, terms: Mapping[str, Term]) -> Binding:
    """The shapes of the terms settle the dimensions. Any other keeps its name."""
    shapes = ((x.type.dims, terms[name].type.dims) for name, x in lemma.claim.variables.items())
    pairs = [pair for ours, theirs in shapes for pair in zip(ours, theirs, strict=False)]
    sizes = {name: dim for name, dim in pairs if isinstance(name, str)}
    return Binding(dict(terms), {name: sizes.get(name, name) for name in lemma.claim.dimensions})


def each(attempts: Iterable[Step | None]) -> list[Step] | None:
    """All of them, or None at the first that fails."""
    found = []
    for step in attempts:
        if step is None:
            return None
        found.append(step)
    return found


def first(attempts: Iterator[Step | None]) -> Step | None:
    return next(filter(None, attempts), None)
