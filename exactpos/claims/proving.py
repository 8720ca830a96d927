"""A request to prove theorems: at some sizes or at all, spread over jobs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from .. import limits
from ..deadline import Run
from ..decide.every_size.argument import QUICK, WORK
from ..decide.verdict import OUT_OF_TIME, Cause, Verdict, as_kind, together, undecided
from ..errors import InputError
from ..jobs import Pool
from ..language.printing import readable
from .every_size import at_every_size
from .propositions import EachOrder, Limitation, Proposition
from .sized import STARTS, VACUOUS, at_size, counterexample, fixed_size, is_general, warm_up

Sizes = int | str | Iterable[int] | None
_FURTHER_SEEDS = 5
_SECONDS_ONCE_REFUTED = 4
_NOT_PURSUED = undecided("it was not pursued, as the claim is refuted", Cause.OUT_OF_TIME)
_SIZES_BEFORE_ALL = (1, 2, 3, 4)


@dataclass(frozen=True)
class Proof(Verdict):
    """The verdict on the whole request, and the one at each size."""

    sizes: Mapping[int, Verdict] = field(default_factory=dict)
    # On the argument for every n, where one was asked for or supplied.
    argument: Verdict | None = None
    # Whether `reason` already says how the argument went.
    tells_of_argument: bool = field(default=False, repr=False)
    # For each hypothesis, the verdict on the claim without it.
    without: Mapping[str, Verdict] = field(default_factory=dict)
    # For a file, each of its claims.
    claims: Mapping[str, Proof] = field(default_factory=dict)
    repair: Proof | None = None
    # On how the statement was read.
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Request:
    size: Sizes = None
    minimal: bool = False
    hints: bool = True
    seed: int = 0


def read_sizes(size: int | str | Iterable[int], limit: int = limits.CLAIM_SIZE) -> list[int]:
    """
    >>> read_sizes("1..3"), read_sizes(2)
    ([1, 2, 3], [2])
    """
    if isinstance(size, int | str):
        match = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:\.\.\s*([0-9]{1,9})\s*)?", str(size))
        if match is None:
            raise InputError(
                f"--size: {size!r} is not a size such as 3, a range such as 1..4, or all"
            )
        limits.enforce(int(match[2] or match[1]), limit, "--size")
        size = range(int(match[1]), int(match[2] or match[1]) + 1)
    sizes = sorted(set(size))
    if not sizes or sizes[0] < 1:
        raise InputError("--size: sizes start at 1, and a range must ascend")
    limits.enforce(sizes[-1], limit, "--size")
    return sizes


def spelled_sizes(sizes: Sequence[int], name: str = "n") -> str:
    """
    >>> spelled_sizes([1, 2, 3]), spelled_sizes([1, 3])
    ('n = 1..3', 'n = 1, 3')
    """
    if len(sizes) > 2 and list(sizes) == list(range(sizes[0], sizes[-1] + 1)):
        return f"{name} = {sizes[0]}..{sizes[-1]}"
    return f"{name} = {', '.join(map(str, sizes))}" if sizes else ""


def asked_size(theorem: Proposition, request: Request) -> Sizes:
    return "all" if request.size is None and theorem.size == "all" else request.size


def scope(theorem: Proposition, sizes: Sequence[int]) -> str:
    """Such as n = 1..3, with m = 1..n."""
    spelled = spelled_sizes(sizes, "p" if theorem.part(EachOrder) else "n")
    others = ", ".join(theorem.statement.other_dimensions)
    return f"{spelled}, with {others} = 1..n" if spelled and others else spelled


def tried_only(theorem: Proposition) -> list[str]:
    numbers = theorem.statement.whole_numbers.items()
    own = [f"{name} = {', '.join(map(str, values))}" for name, values in numbers]
    return own + [text for part in theorem.each(Proposition) for text in tried_only(part)]


def requested_sizes(theorem: Proposition, size: Sizes) -> list[int]:
    only, is_by_order = theorem.statement.own_size, theorem.part(EachOrder)
    if size is None or size == "all":
        usual = _SIZES_BEFORE_ALL if size and not (theorem.proof or is_by_order) else theorem.sizes
        return [fixed] if (fixed := fixed_size(theorem)) else list(usual)
    sizes = read_sizes(size, limits.PADE_ORDER if is_by_order else limits.CLAIM_SIZE)
    if only and sizes != [only]:
        raise InputError(f"--size: the statement is about {only}×{only} matrices")
    return sizes


def _general(theorem: Proposition, work: float) -> Iterator[Verdict]:
    yield at_every_size(theorem, work)


def _sized(
    theorem: Proposition, size: int, request: Request, known: Verdict | None
) -> Iterator[Verdict]:
    if known is not None:
        yield known
    if asked_size(theorem, request) == "all" and known is not None:
        known = replace(known, reason="it holds for every n", cause=None)
    verdict = at_size(theorem, size, request.hints, request.seed, known)
    if known is None or verdict.verdict != "undecided":
        yield verdict


def _searched(
    theorem: Proposition, sizes: Sequence[int], use_hints: bool, seed: int, starts: int
) -> Iterator[tuple[int, Verdict]]:
    """The first counterexample."""
    for size in sizes:
        if (found := counterexample(theorem, size, use_hints, seed, starts=starts)) is not None:
            yield size, found
            return


def cut_short(run: Run[Any]) -> Verdict:
    return undecided(run.cut_short, Cause.OUT_OF_TIME)


def _verdict(run: Run[Verdict]) -> Verdict:
    return cut_short(run) if run.result is None else run.result


class _Task(NamedTuple):
    theorem: Proposition
    sizes: list[int]
    found: dict[int, Verdict]

    @property
    def is_refuted(self) -> bool:
        return any(verdict.verdict == "refuted" for verdict in self.found.values())

    @property
    def open_sizes(self) -> list[int]:
        verdicts = ((size, self.found.get(size)) for size in self.sizes)
        return [size for size, v in verdicts if v is None or v.verdict == "undecided"]


def _search(tasks: Sequence[_Task], request: Request, pool: Pool, rounds: range) -> None:
    """Each round has its own seed, and the later ones try harder."""
    for step in rounds:
        going = [task for task in tasks if task.open_sizes and not task.is_refuted]
        options = request.hints and not step, request.seed + step, STARTS * (1 + 3 * bool(step))
        works = [partial(_searched, task.theorem, task.open_sizes, *options) for task in going]
        for task, run in zip(going, pool.run(works, "searching"), strict=True):
            task.found.update([run.result] if run.result else [])


def _by_size(
    tasks: Sequence[_Task], arguments: Mapping[Proposition, Verdict], request: Request, pool: Pool
) -> None:
    """Small sizes go first. Once a claim is refuted, its other sizes get only a moment."""
    known = {theorem: v for theorem, v in arguments.items() if v.verdict == "proved"}
    groups = [[task for task in tasks if task.is_refuted == wanted] for wanted in (False, True)]
    for group, seconds in zip(groups, (None, _SECONDS_ONCE_REFUTED), strict=True):
        places = [(n, task) for task in group for n in task.sizes if n not in task.found]
        places.sort(key=lambda place: place[0])
        works = [partial(_sized, t.theorem, n, request, known.get(t.theorem)) for n, t in places]
        with pool.hurried(seconds and seconds * len(group)):
            runs = pool.run(works, "proving")
        for (size, task), run in zip(places, runs, strict=True):
            is_left = seconds and run.result is None
            task.found[size] = _NOT_PURSUED if is_left else _verdict(run)


def _argue(
    tasks: Sequence[_Task], arguments: dict[Proposition, Verdict], work: float, pool: Pool
) -> None:
    runs = pool.run(
        [partial(_general, task.theorem, work) for task in tasks], "arguing for every n"
    )
    arguments.update((task.theorem, _verdict(run)) for task, run in zip(tasks, runs, strict=True))


def _summary(
    theorem: Proposition, by_size: Mapping[int, Verdict], smaller: Mapping[int, Verdict]
) -> Verdict:
    if all(verdict.cause == Cause.VACUOUS for verdict in by_size.values()):
        return VACUOUS
    if fixed_size(theorem) == 1 and not theorem.statement.own_size:  # it does not speak of n
        return together(by_size.values(), "it holds")
    name, every = "p" if theorem.part(EachOrder) else "n", sorted({**smaller, **by_size}.items())
    holding = scope(theorem, [size for size, v in every if v.verdict == "proved"])
    if empty := spelled_sizes([size for size, v in by_size.items() if v.cause == Cause.VACUOUS]):
        holding += f"; nothing meets the hypotheses at {empty}"
    whole = together(by_size.values(), f"it holds for {holding}")
    if whole.verdict == "proved":
        return whole
    size = next(size for size, verdict in by_size.items() if verdict is whole)
    remarks = [f"it holds for {holding}"] if holding else []
    if least := next((n for n, verdict in smaller.items() if verdict.verdict == "refuted"), None):
        remarks.append(f"it first fails at {name} = {least}")
    aside = f" ({'; '.join(remarks)})" if remarks else ""
    return whole.because(f"at {name} = {size}, {whole.reason}{aside}")


def _concluded(
    theorem: Proposition, whole: Verdict, argument: Verdict | None, every_size: bool
) -> Verdict:
    """Small sizes are no proof for every n, nor is part of a statement a proof of it all."""
    if argument is not None and whole.verdict == "refuted" and argument.cause == Cause.FAULTY_STEP:
        return whole.because(f"{whole.reason}; in the argument, {argument.reason}")
    if whole.verdict == "refuted" or whole.cause == Cause.VACUOUS:
        return whole
    gaps = [f"it was checked for {limit.to} only" for limit in theorem.each(Limitation)]
    if argument is not None and argument.verdict == "proved":
        whole = argument if every_size else whole
    elif argument is not None and every_size:
        gaps.insert(0, argument.reason)
    else:
        gaps += [f"only for {values}" for values in tried_only(theorem)]
    return undecided(f"{whole.reason}, but {' and '.join(gaps)}") if gaps else whole


def _well_typed(theorem: Proposition, sizes: Iterable[int]) -> list[int]:
    """A[1, 3] means nothing below n = 3."""
    statement, kept = theorem.statement, []
    for size in sizes:
        with suppress(InputError):
            for setting, formula in product(statement.settings(size), statement.claim.show):
                statement.at(size, setting, formula)
            kept.append(size)
    return kept


def _settled(theorems: Sequence[Proposition], request: Request, pool: Pool) -> list[Proof]:
    """A short search for a proof, then one for a counterexample, and only then the long ones."""
    tasks = [_Task(x, requested_sizes(x, asked_size(x, request)), {}) for x in theorems]
    arguments: dict[Proposition, Verdict] = {}
    if any(map(is_general, theorems)):
        warm_up()

    def unproved() -> list[_Task]:
        verdicts = (arguments.get(task.theorem, OUT_OF_TIME).verdict for task in tasks)
        return [task for task, v in zip(tasks, verdicts, strict=True) if v != "proved"]

    _argue([task for task in tasks if is_general(task.theorem)], arguments, QUICK, pool)
    _search(unproved(), request, pool, range(1))
    again = [task for task in unproved() if task.theorem in arguments]
    again = [task for task in again if task.theorem.proof or not task.is_refuted]
    is_wanted = any(asked_size(t.theorem, request) == "all" or t.theorem.proof for t in again)
    _argue(again if is_wanted else [], arguments, WORK, pool)
    _search([t for t in unproved() if max(t.sizes) > 2], request, pool, range(1, 2))
    _by_size(tasks, arguments, request, pool)
    _search(unproved(), request, pool, range(2, _FURTHER_SEEDS))
    below = [
        _Task(x, _well_typed(x, range(1, min(sizes))) if not fixed_size(x) else [], {})
        if task.is_refuted
        else _Task(x, [], {})
        for task, (x, sizes, _) in zip(tasks, tasks, strict=True)
    ]
    with pool.hurried(_SECONDS_ONCE_REFUTED * 3 * len(tasks)):
        _by_size(below, arguments, request, pool)
    proofs = []
    for (theorem, sizes, verdicts), (_, _, lower) in zip(tasks, below, strict=True):
        argument, found = arguments.get(theorem), {size: verdicts[size] for size in sizes}
        every_size = asked_size(theorem, request) == "all"
        whole = _concluded(theorem, _summary(theorem, found, lower), argument, every_size)
        is_shown = theorem.proof or (every_size and whole.verdict != "refuted")
        notes = theorem.notes
        if theorem.proof and argument is None:
            notes += ("the steps are not used, as the statement leaves no dimension open",)
        whole = replace(whole, statement=str(theorem))
        shown = argument if is_shown else None
        is_faulty = argument is not None and argument.cause == Cause.FAULTY_STEP
        is_told = is_faulty if whole.verdict == "refuted" else every_size
        proofs.append(
            as_kind(
                Proof, whole, sizes=found, argument=shown, tells_of_argument=is_told, notes=notes
            )
        )
    return proofs


def _without_each(theorem: Proposition, request: Request, pool: Pool) -> dict[str, Verdict]:
    """The names keep their types, which a hypothesis may have been the one to show."""
    statement = theorem.statement
    given = [theorem.given] if isinstance(theorem.given, str) else list(theorem.given)
    let = {name: str(x.type) for name, x in statement.claim.variables.items() if name != "I"}
    let |= {name: kind for name, kind in theorem.let.items() if name not in let}
    parts = tuple(theorem.each(Limitation))
    weaker = [
        replace(
            theorem, given=given[:k] + given[k + 1 :], let=let, proof=(), try_first=(), parts=parts
        )
        for k in range(len(given))
    ]
    proofs = _settled(weaker, request, pool)
    return dict(zip(map(readable, statement.claim.given), proofs, strict=True))


def prove(theorems: Sequence[Proposition], request: Request, pool: Pool) -> list[Proof]:
    proofs = _settled(theorems, request, pool)
    for k, (theorem, proof) in enumerate(zip(theorems, proofs, strict=True)):
        if proof.verdict == "proved" and request.minimal and theorem.show:
            proofs[k] = replace(proof, without=_without_each(theorem, request, pool))
        if proof.verdict == "refuted" and theorem.repair:
            size = None if fixed_size(theorem.repair) else request.size
            proofs[k] = replace(
                proof, repair=prove([theorem.repair], replace(request, size=size), pool)[0]
            )
    return proofs


def combined(proofs: Mapping[str, Proof]) -> Proof:
    """Of the claims of a file, all of which must hold."""
    named = {name: proof.because(f"{name}: {proof.reason}") for name, proof in proofs.items()}
    whole = together(named.values(), f"all {len(proofs)} claims hold")
    sizes = sorted({size for proof in proofs.values() for size in proof.sizes})
    by_size = {
        size: together(
            (p.sizes[size] for p in proofs.values() if size in p.sizes), "every claim holds"
        )
        for size in sizes
    }
    if len(proofs) == 1:
        return replace(*proofs.values(), claims=proofs)
    return as_kind(Proof, replace(whole, statement=""), sizes=by_size, claims=proofs)
