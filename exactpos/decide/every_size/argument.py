"""Follows an author's argument step by step, and has the kernel check the proof that results."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...kernel.calculus import proofs
from ...kernel.calculus.axioms import AXIOMS
from ...kernel.calculus.definedness import lowered
from ...kernel.claims import Claim
from ...kernel.reading import Context
from ...kernel.rejection import Rejected
from ...kernel.terms import Term, substitute, variable
from ...language.printing import readable
from ...language.stating import setting_of
from ..verdict import Cause, Verdict, certified_claim, undecided
from .search import Search, conjoined
from .steps import Step, needed, written


class Assertion(NamedTuple):
    """`label` is the step as its author wrote it."""

    label: str
    formula: Term
    is_authored: bool = True


@dataclass(frozen=True)
class Supposition:
    condition: Term
    steps: Sequence["Hint"]


@dataclass(frozen=True)
class Induction:
    """`invariant` is about X. The cases are a real root, a pair of roots, and a product."""

    approximant: Term
    invariant: Term
    cases: Sequence[Sequence["Hint"]]


Hint = Assertion | Supposition | Induction


class Gap(Exception):
    """A step that was not shown to follow from these hypotheses."""

    def __init__(self, step: Assertion, search: Search) -> None:
        self.step, self.given = step, search.given


def _follow(search: Search, hints: Sequence[Hint]) -> list[Step]:
    return [_take(search, hint) for hint in hints]


def _take(search: Search, hint: Hint) -> Step:
    if isinstance(hint, Induction):
        return _induction(search, hint)
    if isinstance(hint, Assertion):
        step = search.show(lowered(hint.formula), hint.is_authored)
        if step is None:
            raise Gap(hint, search)
        return step

    def argue(inner: Search) -> Step | None:
        return inner.show(conjoined(step.fact for step in _follow(inner, hint.steps)))

    step = search.supposing(lowered(hint.condition), argue)
    if step is None:
        raise Gap(Assertion(f"that {readable(hint.condition)} is defined", hint.condition), search)
    return step


def _induction(search: Search, hint: Induction) -> Step:
    invariant, approximant = lowered(hint.invariant), lowered(hint.approximant)
    context = proofs.induction_context(Context({}), approximant)
    fact = substitute(invariant, {variable("X", approximant.type): approximant})
    guards = search.guards([fact], 5)
    if guards is None:
        raise Gap(Assertion(f"that {readable(approximant)} is defined", fact), search)
    premises = guards + [step for f, step in search.known.items() if f.op.startswith("each_pade")]
    cases = proofs.induction_cases(
        context, fact, invariant, approximant, [p.fact for p in premises]
    )
    blocks = []
    for case, steps in zip(cases, hint.cases, strict=True):
        inner = Search(case.given, search)
        blocks.append(
            (inner.steps, _follow(inner, [*steps, Assertion(readable(case.goal), case.goal)])[-1])
        )
    return search.add(
        Step(fact, "induction", premises, {"X": approximant}, blocks=blocks, invariant=invariant)
    )


def for_every_size(claim: Claim, hints: Sequence[Hint], further: Sequence[Term] = ()) -> Verdict:
    """Raises Gap at the first step, or conclusion, that is not shown to follow.

    `further` are the variables that only the hints mention.
    """
    try:
        search = Search(proofs.prepared(claim, claim.assume + claim.given))
        _follow(search, hints)
        goals = [Assertion(readable(f), claim.expanded(f), bool(hints)) for f in claim.show]
        reached = _follow(search, goals)
        kept = needed(reached)
        steps = written(search.steps, kept, setting_of(claim, further))
        verdict = certified_claim("proved", claim, {"rule": "steps", "steps": steps}, further)
    except Rejected as error:
        return undecided(f"it is beyond the rules for every n: {error}")
    verdict = replace(verdict, rests_on=tuple(sorted({f for s in kept for f in s.facts_used()})))
    if all(map(_restates_the_ledger, reached)):
        reason = "it holds for every n, as it restates a classical fact of the ledger"
        return verdict.because(reason, Cause.RESTATED)
    return verdict.because("it holds for every n")


def _restates_the_ledger(step: Step) -> bool:
    if step.rule in ("identity", "logic") and step.premises:
        return _restates_the_ledger(step.premises[-1])
    premises = (p for p in step.premises if p.fact.op not in ("invertible", "defined"))
    is_cited = step.lemma in AXIOMS and bool(AXIOMS[step.lemma].fact)
    return is_cited and all(p.rule in ("hypothesis", "identity", "logic") for p in premises)
