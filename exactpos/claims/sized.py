"""A theorem, for all matrices of one size."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from math import ceil
from typing import Any

from ..decide.counterexamples import Values, seems_possible
from ..decide.every_size.library import standard
from ..decide.prover import Effort, decide, refutation
from ..decide.statements import is_analytic, shapes_in
from ..decide.verdict import Cause, Verdict, together, undecided
from ..errors import InputError, at
from ..kernel.claims import Claim
from ..kernel.terms import FALSE, Term
from ..language.parsing import parse, read_name
from ..readers.draft import Draft
from ..readers.objects import read_matrix, read_scalar
from ..readers.options import Options
from .criteria import Criterion
from .propositions import Citation, Computation, EachOrder, Proposition
from .statement import Setting

TRIALS, STARTS = 60, 24
# Beyond this, hypotheses are not shown to contradict each other in reasonable time.
_MOST_ENTRIES = 25
VACUOUS = undecided("it is vacuous: nothing meets the hypotheses", Cause.VACUOUS)


def is_only_a_test(theorem: Proposition) -> bool:
    """A criterion with no formula beside it, which a system can refute and nothing can prove."""
    has_more = bool(theorem.show) or any(theorem.each(Proposition, Computation))
    return theorem.part(Criterion) is not None and not has_more


def fixed_size(theorem: Proposition) -> int | None:
    """The one size at which to try it; None for a statement about every n."""
    if theorem.part(EachOrder) or is_only_a_test(theorem):
        return None
    statement, parts = theorem.statement, list(map(fixed_size, theorem.each(Proposition)))
    is_open = statement.claim.dimensions or None in parts
    return statement.own_size or (None if is_open else max(filter(None, [1, *parts])))


def is_general(theorem: Proposition) -> bool:
    """Whether it leaves open what no single size covers."""
    statement = theorem.statement
    is_open = statement.other_dimensions or statement.whole_numbers
    return bool(
        is_open or not fixed_size(theorem) or any(map(is_general, theorem.each(Proposition)))
    )


def _hint(theorem: Proposition, hint: Mapping[str, Any]) -> Values:
    values: Values = {}
    for key, value in hint.items():
        with at(f"try_first: {key}"):
            variable = theorem.statement.claim.variables.get(name := read_name(key))
            if variable is None:
                raise InputError("the statement has no such variable")
            draft = Draft(Options())
            values[name] = (
                read_matrix(value, draft).dense()
                if variable.is_matrix
                else read_scalar(value, draft)
            )
    return values


def _hints(theorem: Proposition, claim: Claim) -> Iterator[Values]:
    for hint in theorem.try_first:
        values = {name: x for name, x in _hint(theorem, hint).items() if name in claim.variables}
        tables = (
            (values[name], shape) for name, shape in shapes_in(claim).items() if name in values
        )
        if all((len(table), len(table[0])) == shape for table, shape in tables):
            yield values


def _claims(
    theorem: Proposition, size: int, conclusions: tuple[Term, ...]
) -> Iterator[tuple[Setting, Claim]]:
    statement = theorem.statement
    for setting in statement.settings(size):
        yield from ((setting, statement.at(size, setting, formula)) for formula in conclusions)


def _in_setting(verdict: Verdict, setting: Setting) -> Verdict:
    if verdict.verdict == "proved":
        return verdict
    place = ", ".join(f"{name} = {k}" for name, k in setting.dimensions.items())
    values = (verdict.counterexample or {}) | {name: str(k) for name, k in setting.numbers.items()}
    return replace(
        verdict,
        reason=f"with {place}, {verdict.reason}" if place else verdict.reason,
        counterexample=values if values and verdict.verdict == "refuted" else None,
    )


def counterexample(
    theorem: Proposition, size: int, use_hints: bool = True, seed: int = 0, starts: int = 0
) -> Verdict | None:
    """By trying values alone, so None says nothing."""
    criterion = theorem.part(Criterion) if use_hints else None
    if criterion and (found := criterion.refutation(size)) is not None:
        return found
    claims = list(_claims(theorem, size, theorem.statement.claim.show))
    # The effort is shared among the settings, and a quantifier makes each trial dear.
    share = len(list(theorem.statement.settings(size))) ** -0.5
    trials = ceil(TRIALS * share / (4 if is_analytic(*theorem.statement.claim.formulas) else 1))
    for setting, claim in claims:
        hints = list(_hints(theorem, claim)) if use_hints else ()
        if (
            found := refutation(
                claim, Effort(hints, trials=trials, starts=ceil(starts * share), seed=seed)
            )
        ) is not None:
            return _in_setting(found, setting)
    general = (part for part in theorem.each(Proposition) if not fixed_size(part))
    found_in_parts = (counterexample(part, size, use_hints, seed, starts) for part in general)
    return next((found for found in found_in_parts if found is not None), None)


def is_vacuous(theorem: Proposition, size: int) -> bool:
    claims = [claim for _, claim in _claims(theorem, size, (FALSE,))] if theorem.given else []
    if not claims or any(map(seems_possible, claims)):
        return False
    if sum(rows * columns for rows, columns in shapes_in(claims[0]).values()) > _MOST_ENTRIES:
        return False
    effort = Effort(trials=TRIALS, shrink=False, solver_seconds=2)
    return all(decide(claim, effort).verdict == "proved" for claim in claims)


def _proofs(theorem: Proposition, size: int, use_solver: bool) -> Iterator[Verdict]:
    effort = Effort(use_m_matrix_facts=theorem.part(Citation) != Citation("m-matrix"), trials=0)
    effort = effort if use_solver else replace(effort, solver_seconds=0)
    for setting, claim in _claims(theorem, size, theorem.statement.claim.show):
        yield _in_setting(decide(claim, effort), setting)
    if is_only_a_test(theorem):
        yield undecided("it is about trajectories, and no system was found on which it fails")
    for part in theorem.parts:
        if isinstance(part, Computation) or (isinstance(part, Proposition) and fixed_size(part)):
            yield whole_part(part)
        elif isinstance(part, Proposition):
            yield from _proofs(part, size, use_solver)


def at_size(
    theorem: Proposition,
    size: int,
    use_hints: bool = True,
    seed: int = 0,
    known: Verdict | None = None,
) -> Verdict:
    """`known` is a proof for every n, which leaves only the question whether it says anything."""
    if each_order := theorem.part(EachOrder):
        return each_order.verdict_at(size)
    if known is None and (found := counterexample(theorem, size, use_hints, seed)) is not None:
        return found
    verdict = known
    if verdict is None or verdict.cause == Cause.RESTATED:  # here more than a citation is in reach
        has_matrices = any(x.is_matrix for x in theorem.statement.claim.variables.values())
        reason = "it holds for all values" if has_matrices else "it holds exactly"
        verdict = together(_proofs(theorem, size, known is None), reason)
        verdict = known if known is not None and verdict.trust != "kernel" else verdict
    if verdict.verdict == "proved" and is_vacuous(theorem, size):
        return verdict.because(VACUOUS.reason, Cause.VACUOUS)
    return verdict


@cache
def whole_part(part: Proposition | Computation) -> Verdict:
    """A part that does not depend on the size is worked out once."""
    return part.verdict() if isinstance(part, Computation) else at_size(part, fixed_size(part) or 1)


def warm_up() -> None:
    """Load what the searches need once, so that each forked job does not."""
    import scipy.optimize  # noqa: F401
    import z3  # noqa: F401

    parse("0")
    standard()
