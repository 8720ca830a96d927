"""The status of each statement of a paper, computed afresh."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, TypeGuard

from ..decide.every_size.argument import QUICK, WORK
from ..decide.ledger import LEDGER
from ..decide.verdict import Cause, Record, Trust, Verdict, together
from ..display import Displayable
from ..errors import InputError, at
from ..jobs import Pool
from ..kernel.claims import Claim
from .every_size import at_every_size
from .propositions import Citation, Limitation, Proposition
from .proving import cut_short, requested_sizes, scope, tried_only
from .sized import (
    STARTS,
    VACUOUS,
    at_size,
    counterexample,
    fixed_size,
    is_general,
    is_vacuous,
    warm_up,
)

Status = Literal["proved", "refuted", "bounded", "cited", "undecided"]


@dataclass(frozen=True)
class Finding:
    """`sizes` are those at which the statement is proved, also when it fails at a larger one."""

    id: str
    statement: str
    formal: str
    status: Status
    sizes: tuple[int, ...]
    reason: str
    trust: Trust | None
    rests_on: tuple[str, ...]
    counterexample: Record | None
    note: str
    # By size, or under "all" for a proof that leaves n open.
    verdicts: dict[str, Verdict]
    claim: Claim
    # What is found at the counterexample, and notes on how the statement was read.
    detail: str
    notes: tuple[str, ...]
    repair: Finding | None = None


@dataclass(frozen=True)
class Audit(Displayable):
    items: tuple[Finding, ...]
    citations: dict[str, str]
    interrupted: bool = False


def audit(theorems: Mapping[str, Proposition], citations: dict[str, str], pool: Pool) -> Audit:
    if len(theorems) > 2:
        warm_up()
    runs = pool.run([partial(_findings, *item) for item in theorems.items()], "auditing")
    items = (
        run.result or _finding(identifier, theorem, {}, cut_short(run))
        for (identifier, theorem), run in zip(theorems.items(), runs, strict=True)
    )
    return Audit(tuple(items), citations, pool.interrupted)


def _settles(
    argument: Verdict | None, theorem: Proposition, sizes: list[int]
) -> TypeGuard[Verdict]:
    is_proved = argument is not None and argument.verdict == "proved"
    return is_proved and not all(is_vacuous(theorem, n) for n in sizes)


def _findings(identifier: str, theorem: Proposition) -> Iterator[Finding]:
    """Ever fuller ones, so that a time limit keeps the sizes that were finished."""
    with at(identifier):
        if (citation := theorem.part(Citation)) and citation.fact not in LEDGER:
            raise InputError(f"it cites {citation.fact!r}, which is not in the ledger")
        sizes, verdicts = requested_sizes(theorem, None), dict[int, Verdict]()
        argument = (
            at_every_size(theorem, WORK if theorem.proof else QUICK)
            if is_general(theorem)
            else None
        )
        if _settles(argument, theorem, sizes):
            yield _finding(identifier, theorem, dict.fromkeys(sizes, argument), argument)
            return
        for size in sizes:
            verdicts[size] = at_size(theorem, size)
            if verdicts[size].verdict == "undecided":
                found = counterexample(theorem, size, starts=4 * STARTS)
                verdicts[size] = verdicts[size] if found is None else found
            yield (finding := _finding(identifier, theorem, verdicts, argument))
            if finding.status == "refuted":
                break
        if argument is not None and finding.status != "refuted" and not theorem.proof:
            argument = at_every_size(theorem)
            known = (
                dict.fromkeys(sizes, argument) if _settles(argument, theorem, sizes) else verdicts
            )
            yield _finding(identifier, theorem, known, argument)
    if finding.status == "refuted" and theorem.repair:
        yield from (
            replace(finding, repair=r) for r in _findings(f"{identifier}:repair", theorem.repair)
        )


def _finding(
    identifier: str, theorem: Proposition, verdicts: dict[int, Verdict], argument: Verdict | None
) -> Finding:
    sizes = [size for size, verdict in verdicts.items() if verdict.verdict == "proved"]
    whole = together(verdicts.values(), "") if verdicts or argument is None else argument
    in_general = argument if argument is not None and argument.verdict == "proved" else None
    cause, cited = argument.cause if argument is not None else None, theorem.part(Citation)
    status: Status
    if whole.verdict == "refuted":
        status, reason = "refuted", whole.reason
    elif all(verdicts[size].cause == Cause.VACUOUS for size in sizes):
        status, reason, sizes = "undecided", (VACUOUS if sizes else whole).reason, []
    else:
        whole = together((verdicts[size] for size in sizes), "")
        bounds = [limit.to for limit in theorem.each(Limitation)]
        if in_general is not None:
            statement = theorem.statement
            names = [] if fixed_size(theorem) else ["n"]
            reach = [
                f"every {x}"
                for x in (*names, *statement.other_dimensions, *statement.whole_numbers)
            ]
        else:
            is_whole = fixed_size(theorem) and not theorem.statement.other_dimensions
            reach, bounds = (
                [],
                [*([] if is_whole else [scope(theorem, sizes)]), *tried_only(theorem), *bounds],
            )
        status = "cited" if cited or cause == Cause.RESTATED else "bounded" if bounds else "proved"
        reason = (
            f"proved for {' and '.join(reach + bounds)}" if reach + bounds else "proved in full"
        )
    note = theorem.note
    if argument is not None and cause == Cause.FAULTY_STEP:
        note = f"{note} In the argument, {argument.reason}.".strip()
    return Finding(
        identifier,
        theorem.text or str(theorem),
        theorem.formal,
        status,
        tuple(sizes),
        reason,
        None if status == "undecided" else whole.trust,
        tuple(sorted({*whole.rests_on, *(cited or ())})),
        whole.counterexample,
        note,
        {str(size): v for size, v in verdicts.items()}
        if in_general is None
        else {"all": in_general},
        theorem.statement.claim,
        whole.detail,
        theorem.notes,
    )
