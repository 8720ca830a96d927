"""A theorem for every n, from the steps that its author gives and those that can be found."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ..decide.every_size.argument import WORK, Gap, argued, for_every_size
from ..decide.every_size.library import Lemma, Library, standard
from ..decide.prover import Effort, refutation
from ..decide.statements import described
from ..decide.verdict import Cause, Verdict, together, undecided
from ..errors import InputError, quoted, suggestion
from ..kernel.claims import Claim
from ..kernel.rejection import Rejected
from ..language.printing import readable
from ..language.stating import written
from .propositions import Citation, Computation, EachOrder, Proposition
from .sized import is_general, is_only_a_test, whole_part
from .statement import Statement
from .steps import read_steps


def told(gap: Gap) -> str:
    """Which goal was left open, so that an author knows what step to supply."""
    label, goal = gap.step.label, readable(gap.goal)
    told = f"the step {label} was not shown to follow"
    if not gap.step.is_authored:
        told = f"no proof of {label} for every n was found"
    if gap.suppositions:
        told += f": supposing {' and '.join(map(readable, gap.suppositions))}, {goal} is left open"
    elif gap.goal is not gap.whole:
        told += f": {goal} is left open"
    if gap.miss:
        told += f"; by {gap.miss[0]}, it would follow from {readable(gap.miss[1])}"
    return told


def _against(gap: Gap, statement: Statement) -> Verdict:
    """A step that was not found to follow may be false: look for values that show it."""
    formula, label = gap.step.formula, gap.step.label
    claim = Claim((formula,), tuple(gap.given), size=statement.claim.size)
    step = replace(statement, claim=claim, whole_numbers=statement.tried_in(claim))
    for size in range(1, 5):
        for setting in step.settings(size):
            found = refutation(step.at(size, setting, formula), Effort(trials=60, starts=12))
            if found is not None:
                place = described({**(found.counterexample or {}), **setting.numbers})
                reason = f"the step {label} is false at {place}: {found.reason}"
                return undecided(reason, Cause.FAULTY_STEP)
    return undecided(told(gap), Cause.FAULTY_STEP)


def as_lemma(theorem: Proposition, library: Library, work: float = WORK) -> Lemma:
    """Raises Gap unless it is proved. The kernel checks the proof whenever the lemma is used."""
    claim = theorem.statement.claim
    hints, further = read_steps(theorem.statement, theorem.proof, library)
    found = argued(claim, hints, further, library, work)
    return Lemma(
        theorem.id,
        statement=written(claim, further),
        steps=found.steps,
        uses=found.uses,
        rests_on=found.rests_on,
        restates_the_ledger=found.restates_the_ledger,
    )


def require_lemma(name: str) -> str:
    if name not in (lemmas := standard().lemmas):
        raise InputError(
            f"{quoted(name)} is no earlier claim, and no lemma{suggestion(name, lemmas)}"
        )
    return name


def _library_for(theorem: Proposition, work: float, missing: list[str]) -> Library:
    """With the claims that it uses. The names of those that are not proved go to `missing`."""
    if not theorem.use:
        return standard()
    library = Library(standard().lemmas.values())
    for used in theorem.use:
        if isinstance(used, str):
            library.favoured.append(library.lemmas[require_lemma(used)])
            continue
        own = _library_for(used, work, missing)
        missing.append(used.id)
        with suppress(Gap, Rejected):
            lemma = as_lemma(used, own, work)
            lemma.name += "'" * (lemma.name in standard().lemmas)
            for earlier in [*own.lemmas.values(), lemma.indexed()]:
                if earlier.name not in library.lemmas:
                    library.add(earlier)
            library.favoured.append(lemma)
            missing.pop()
    return library


def _own_part(theorem: Proposition, work: float) -> Verdict:
    statement, missing = theorem.statement, list[str]()
    library = _library_for(theorem, work, missing)
    hints, further = read_steps(statement, theorem.proof, library)
    try:
        return for_every_size(statement.claim, hints, further, library, work)
    except Gap as gap:
        if gap.step.is_authored:
            return _against(gap, statement)
        unproved = f"; {', '.join(missing)}, which it uses, is not proved" if missing else ""
        return undecided(told(gap) + unproved)


def at_every_size(theorem: Proposition, work: float = WORK) -> Verdict:
    """Never `refuted` by the argument: a faulty one says nothing about the statement."""

    def verdicts() -> Iterator[Verdict]:
        if theorem.show:
            alone = replace(theorem, parts=())
            yield _own_part(theorem, work) if is_general(alone) else whole_part(alone)
        for part in theorem.parts:
            if isinstance(part, Proposition) and is_general(part):
                yield at_every_size(part, work)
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
