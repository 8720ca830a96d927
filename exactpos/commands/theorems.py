"""Questions about theorems, papers and users' own claims."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..claims import audit as auditing
from ..claims import proving
from ..claims.audit import Audit
from ..claims.checking import Check
from ..claims.proving import Proof, Request, Sizes
from ..decide.every_size.library import Lemma, standard
from ..errors import InputError
from ..jobs import Pool
from ..language.stating import is_stated, read_stated
from ..papers.finding import select, theorem_named
from ..papers.theorem import Paper, Theorem


def audit(
    *targets: str | os.PathLike[str] | Paper,
    timeout: float | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Audit:
    """Which statements hold? A target is a paper, an ID or a claim file; the default is every
    installed paper. The time limit is for each statement."""
    selection = select(targets)
    theorems = {listed.id: listed.theorem for listed in selection}
    citations = {listed.paper.id: listed.paper.citation for listed in selection}
    return auditing.audit(theorems, citations, Pool(jobs, scheduler, each=timeout))


def list_theorems(*papers: str | Paper) -> dict[str, Theorem]:
    """The checker objects, by ID."""
    return {listed.id: listed.theorem for listed in select(papers)}


def list_lemmas() -> dict[str, Lemma]:
    """What proofs for every n may use, by name. Each has a `claim`, a `subject` and `rests_on`."""
    return dict(standard().lemmas)


def check(
    theorem: str | Theorem, system: Any, *, timeout: float | None = None, **options: Any
) -> Check:
    """Does this system meet the theorem's hypotheses, and its conclusions?"""
    checker = theorem if isinstance(theorem, Theorem) else theorem_named(theorem)
    return checker.check(system, timeout=timeout, **options)


def prove(
    claim: str | Path | Theorem | None = None,
    *,
    given: str | Sequence[str] = (),
    show: str | Sequence[str] = (),
    size: Sizes = None,
    where: Mapping[str, str] | None = None,
    let: Mapping[str, str] | None = None,
    vectors: Sequence[str] = (),
    scalars: Sequence[str] = (),
    proof: Sequence[Any] = (),
    use: Sequence[str | Theorem] = (),
    minimal: bool = False,
    hints: bool = True,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    timeout: float | None = None,
) -> Proof:
    """Does the claim hold for all matrices of these sizes? It is a claim file, a theorem, its ID
    or a statement as it is printed; or else `given` and `show`. The time limit is for the whole
    request.

    >>> prove(given=["metzler(A)", "hurwitz(A)"], show="det(A) > 0", size=3).verdict
    'refuted'
    """
    request, pool = Request(size, minimal, hints, seed), Pool(jobs, scheduler, overall=timeout)
    if claim is None:
        if not show:
            raise InputError("there is nothing to prove: give a claim file, or --show")
        claim = Theorem(
            "claim",
            given=given,
            show=show,
            where=where or {},
            let=let or {},
            vectors=vectors,
            scalars=scalars,
            proof=proof,
            use=[use] if isinstance(use, str) else use,
        )
    elif given or show or where or let or vectors or scalars or proof or use:
        raise InputError("give either a claim file or --given and --show, not both")
    elif isinstance(claim, str) and is_stated(claim):
        claim = Theorem("claim", **read_stated(claim))
    if isinstance(claim, Theorem):
        return proving.prove([claim], request, pool)[0]
    theorems = [listed.theorem for listed in select([claim])]
    proofs = proving.prove(theorems, request, pool)
    return proving.combined({theorem.id: p for theorem, p in zip(theorems, proofs, strict=True)})
