"""Follows an author's argument step by step, and has the kernel check the proof that results."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...kernel.calculus import proofs
from ...kernel.calculus.axioms import AXIOMS
from ...kernel.calculus.definedness import guards, lowered
from ...kernel.claims import Claim
from ...kernel.reading import Context
from ...kernel.rejection import Rejected
from ...kernel.terms import Term, parts_of, substitute, variable
from ...language.printing import readable
from ...language.stating import setting_of
from ..guessing.generic import fingerprint
from ..verdict import Cause, Record, Verdict, certified_claim, undecided
from .atoms import propositions
from .knowledge import Shared, binding_for, conjoined, instance
from .library import Library, proofs_of, standard
from .search import Search
from .steps import Step, needed, written

# For a first look, and for a claim that has withstood a search for counterexamples.
QUICK, WORK = 700, 2500


class Assertion(NamedTuple):
    """`label` is the step as its author wrote it. What it says exists goes by the `names`."""

    label: str
    formula: Term
    is_authored: bool = True
    names: Sequence[Term] = ()


class Use(NamedTuple):
    lemma: str
    terms: Mapping[str, Term]


class Supposition(NamedTuple):
    condition: Term
    steps: Sequence["Hint"]


class Induction(NamedTuple):
    """`invariant` is about X. The cases are a real root, a pair of roots, and a product."""

    approximant: Term
    invariant: Term
    cases: Sequence[Sequence["Hint"]]


Hint = Assertion | Use | Supposition | Induction


class Gap(Exception):
    """A step that was not shown to follow from these hypotheses.

    `goal` is the part of it that was left open, under the `suppositions`. `miss` is a lemma that
    would close it, with the one hypothesis that was not shown.
    """

    def __init__(self, step: Assertion, search: Search) -> None:
        self.whole = lowered(step.formula)
        inner, self.goal = search.left or (search, self.whole)
        self.step, self.given = step, [*search.given, *(s.fact for s in search.chosen.values())]
        self.suppositions = inner.given[len(search.given) :]
        self.miss = inner.misses.get(fingerprint(self.goal))


class Argument(NamedTuple):
    """Proved, but for the kernel's word."""

    steps: list[Record]
    uses: list[str]
    rests_on: list[str]
    restates_the_ledger: bool


class _Follower(NamedTuple):
    work: float

    def follow(self, search: Search, hints: Sequence[Hint]) -> list[Step]:
        return [step for hint in hints for step in self._take(search, hint)]

    def _take(self, search: Search, hint: Hint) -> list[Step]:
        search.shared.work = self.work
        if isinstance(hint, Induction):
            return [search.promote(self._induction(search, hint))]
        if isinstance(hint, Assertion):
            return [self._assertion(search, hint)]
        if isinstance(hint, Use):
            return self._use(search, hint)

        def argue(inner: Search) -> Step | None:
            facts = [step.fact for step in self.follow(inner, hint.steps)]
            return inner.show(
                conjoined(f for f in facts if f.free.isdisjoint(inner.chosen.maps[0]))
            )

        step = search.supposing(lowered(hint.condition), argue)
        if step is None:
            raise Gap(
                Assertion(f"that {readable(hint.condition)} is defined", hint.condition), search
            )
        return [search.promote(step)]

    def _assertion(self, search: Search, hint: Assertion) -> Step:
        search.shared.insisted = {*propositions(goal := lowered(hint.formula))}
        if (step := search.proof_of(goal)) is None:
            raise Gap(hint, search)
        chosen = step
        for name in hint.names:
            chosen = search.choose(chosen, name)
        search.promote(chosen)
        search.stated.append(chosen.fact)
        return step

    def _use(self, search: Search, hint: Use) -> list[Step]:
        lemma = search.shared.library.lemmas[hint.lemma]
        binding = binding_for(lemma, {name: lowered(x) for name, x in hint.terms.items()})
        search.admit_hypotheses(2)
        for formula in (*guards(*binding.terms.values()), *instance(lemma, binding)[0]):
            self._take(
                search, Assertion(f"{readable(formula)}, which {lemma.name} needs,", formula)
            )
        if (steps := search.conclusions(lemma, binding, 2)) is None:
            raise Gap(Assertion(f"that uses {lemma.name}", conjoined([])), search)
        search.stated += [step.fact for step in steps]
        return [step if step.fact.op == "exists" else search.promote(step) for step in steps]

    def _induction(self, search: Search, hint: Induction) -> Step:
        invariant, approximant = lowered(hint.invariant), lowered(hint.approximant)
        context = proofs.induction_context(Context({}), approximant)
        fact = substitute(invariant, {variable("X", approximant.type): approximant})
        search.admit_hypotheses(2)
        defined = search.guards([fact], 5)
        if defined is None:
            raise Gap(Assertion(f"that {readable(approximant)} is defined", fact), search)
        premises = defined + search.facts(lambda f: f.op.startswith("each_pade"))
        facts = [premise.fact for premise in premises]
        blocks = []
        cases = proofs.induction_cases(context, fact, invariant, approximant, facts)
        for case, steps in zip(cases, hint.cases, strict=True):
            inner, goal = search.within(case.given), Assertion(readable(case.goal), case.goal)
            blocks.append((inner.steps, self.follow(inner, [*steps, goal])[-1]))
        terms = {"X": approximant}
        return search.add(
            Step(fact, "induction", premises, terms, blocks=blocks, invariant=invariant)
        )


def _names_in(hints: Sequence[Hint]) -> set[str]:
    names = set[str]()
    for hint in hints:
        if isinstance(hint, Assertion):
            names |= {x.name for x in parts_of(hint.formula, *hint.names)}
        elif isinstance(hint, Supposition):
            names |= _names_in(hint.steps)
        elif isinstance(hint, Induction):
            names |= set("armXY")
    return names


def argued(
    claim: Claim,
    hints: Sequence[Hint],
    further: Sequence[Term],
    library: Library,
    work: float = WORK,
) -> Argument:
    """Raises Gap at the first step, or conclusion, that is not shown to follow.

    `further` are the variables that only the hints mention.
    """
    goals = [Assertion(readable(f), claim.expanded(f), bool(hints)) for f in claim.show]
    names = {x.name for x in parts_of(*claim.formulas, *claim.let.values(), *further)}
    shared = Shared(
        library, {*names, *claim.let, *_names_in(hints), *claim.dimensions, "I", "ones", "pi"}
    )
    search = Search(proofs.prepared(claim, claim.assume + claim.given), shared)
    reached = _Follower(work).follow(search, [*hints, *goals])[-len(goals) :]
    kept = needed(reached)
    uses = sorted({step.lemma for step in kept} - {""})
    facts = {fact for step in kept for fact in step.facts_used()}
    return Argument(
        written(search.steps, kept, setting_of(claim, further)),
        uses,
        sorted(facts.union(*(library.lemmas[name].rests_on for name in uses))),
        all(
            _restates_the_ledger(step, library)
            for step in reached
            if step.fact.op != "invertible" or len(reached) == 1
        ),
    )


def certified(
    claim: Claim, argument: Argument, further: Sequence[Term], library: Library
) -> Verdict:
    lemmas = proofs_of(library.needed_for(argument.uses))
    evidence = (
        {"rule": "steps"} | ({"lemmas": lemmas} if lemmas else {}) | {"steps": argument.steps}
    )
    verdict = certified_claim("proved", claim, evidence, further)
    uses = tuple(name for name in argument.uses if name not in AXIOMS)
    verdict = replace(verdict, rests_on=tuple(argument.rests_on), uses=uses)
    if argument.restates_the_ledger:
        reason = "it holds for every n, as it restates a classical fact of the ledger"
        return verdict.because(reason, Cause.RESTATED)
    return verdict.because("it holds for every n")


def for_every_size(
    claim: Claim,
    hints: Sequence[Hint],
    further: Sequence[Term] = (),
    library: Library | None = None,
    work: float = WORK,
) -> Verdict:
    library = library or standard()
    try:
        return certified(claim, argued(claim, hints, further, library, work), further, library)
    except Rejected as error:
        return undecided(f"it is beyond the rules for every n: {error}")


def _restates_the_ledger(step: Step, library: Library) -> bool:
    if step.rule in ("identity", "logic") and step.premises:
        return _restates_the_ledger(step.premises[-1], library)
    premises = (p for p in step.premises if p.fact.op not in ("invertible", "defined"))
    is_cited = bool(step.lemma) and library.lemmas[step.lemma].restates_the_ledger
    return is_cited and all(map(_is_given, premises))


def _is_given(step: Step) -> bool:
    is_restated = step.rule in ("identity", "logic") and all(map(_is_given, step.premises))
    return step.rule == "hypothesis" or is_restated
