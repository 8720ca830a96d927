"""A theorem for every n, from the steps that its author gives and those that can be found."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from ..decide.every_size.argument import (
    Assertion,
    Gap,
    Hint,
    Induction,
    Supposition,
    for_every_size,
)
from ..decide.prover import Effort, refutation
from ..decide.statements import described
from ..decide.verdict import Cause, Verdict, together, undecided
from ..errors import InputError, at, quoted
from ..kernel.claims import Claim
from ..kernel.terms import Term, parts_of
from ..kernel.types import SCALAR, Type
from .propositions import Citation, Computation, EachOrder, Proposition
from .sized import is_general, is_only_a_test, whole_part
from .statement import Statement

_CASES = ("real", "pair", "product")


class _Steps:
    """Reads an author's steps, and collects the variables that only they mention."""

    def __init__(self, statement: Statement) -> None:
        self.statement, self.further = statement, dict[str, Term]()

    def _term(self, source: object, local: Mapping[str, Type], is_formula: bool = True) -> Term:
        earlier = {name: x.type for name, x in self.further.items()}
        term = self.statement.further(source, {**earlier, **local}, is_formula)
        known = {*self.statement.claim.variables, *local}
        self.further |= {
            x.name: x for x in parts_of(term) if x.op == "name" and x.name not in known
        }
        return term

    def read(self, steps: Any, local: Mapping[str, Type]) -> Iterator[Hint]:
        for step in steps if isinstance(steps, list | tuple) else [steps]:
            match step:
                case str():
                    yield Assertion(step, self._term(step, local))
                case {"suppose": condition, "steps": [*inner], **rest} if not rest:
                    yield Supposition(self._term(condition, local), list(self.read(inner, local)))
                case {"induction": term, "invariant": invariant, **rest} if rest.keys() <= {
                    *_CASES
                }:
                    approximant = self._term(term, local, is_formula=False)
                    kinds = dict.fromkeys("arm", SCALAR) | dict.fromkeys("XY", approximant.type)
                    cases = [list(self.read(rest.get(case, ()), kinds)) for case in _CASES]
                    yield Induction(approximant, self._term(invariant, kinds), cases)
                case _:
                    raise InputError(
                        f"{quoted(str(step))} is not a formula, a table with 'suppose' and 'steps',"
                        " or one with 'induction' and 'invariant'"
                    )


def _against(gap: Gap, statement: Statement) -> Verdict:
    """A step that was not found to follow may be false: look for values that show it."""
    formula, label = gap.step.formula, gap.step.label
    claim = Claim((formula,), tuple(gap.given), size=statement.claim.size)
    step = replace(statement, claim=claim, whole_numbers=statement.tried_in(claim))
    for size in range(1, 5):
        for setting in step.settings(size):
            found = refutation(step.at(size, setting, formula), Effort(trials=150))
            if found is not None:
                place = described({**(found.counterexample or {}), **setting.numbers})
                reason = f"the step {label} is false at {place}: {found.reason}"
                return undecided(reason, Cause.FAULTY_STEP)
    return undecided(f"the step {label} was not shown to follow", Cause.FAULTY_STEP)


def _own_part(theorem: Proposition) -> Verdict:
    statement, steps = theorem.statement, _Steps(theorem.statement)
    with at("proof"):
        hints = list(steps.read(theorem.proof, {}))
    try:
        return for_every_size(statement.claim, hints, list(steps.further.values()))
    except Gap as gap:
        if not theorem.proof:
            return undecided(f"no proof of {gap.step.label} for every n was found")
        return _against(gap, statement)


def at_every_size(theorem: Proposition) -> Verdict:
    """Never `refuted` by the argument: a faulty one says nothing about the statement."""

    def verdicts() -> Iterator[Verdict]:
        if theorem.show:
            alone = replace(theorem, parts=())
            yield _own_part(theorem) if is_general(alone) else whole_part(alone)
        for part in theorem.parts:
            if isinstance(part, Proposition) and is_general(part):
                yield at_every_size(part)
            elif isinstance(part, Proposition | Computation):
                yield whole_part(part)

    if theorem.part(EachOrder):
        return undecided("no proof for every order is known")
    if is_only_a_test(theorem):
        return undecided("it is about trajectories, which the rules for every n do not reach")
    if citation := theorem.part(Citation):
        return undecided(f"it is the ledger's fact {citation.fact}, which is taken on trust")
    parts = list(verdicts())
    return parts[0] if len(parts) == 1 else together(parts, "it holds for every n")
