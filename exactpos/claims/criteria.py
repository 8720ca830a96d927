"""A paper's test for a property of trajectories, set against what is true of a system."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..algebra.rational_functions import spelled, to_term
from ..decide.prover import decide
from ..decide.verdict import Cause, Verdict, together, undecided
from ..errors import InputError
from ..kernel.syntax import Expr
from ..language.building import about_scalars, substitute
from ..language.parsing import parse
from ..readers.literals import is_literal
from ..readers.loading import load
from ..systems.domain import everywhere
from ..systems.orientation import upright
from ..systems.properties import positivity_of, stability_of
from ..systems.system import System

Formulas = Sequence[str] | Callable[[System], Sequence[str]]
_PROPERTIES: Mapping[str, Callable[[System], Verdict]] = {
    "positive": lambda system: positivity_of(system)[0],
    "stable": stability_of,
    "positive and stable": lambda system: together(
        [positivity_of(system)[0], stability_of(system)], "it is both"
    ),
}


def _failure(verdict: Verdict, detail: str) -> Verdict:
    failed = verdict.because(f"the theorem fails here: {detail}", Cause.THEOREM_FAILS)
    return replace(failed, verdict="refuted", detail=detail)


@dataclass(frozen=True)
class Criterion:
    """A system of this kind that meets `given` has the property if, and only if, it passes `test`.

    Formulas name the system's matrices, and `alpha` for its order. The property is decided
    without the test. `suspects` are systems on which the audit tries it, and `trajectory` must
    then exhibit the failure in a solution. An empty `test` stands for the engine's own, which is
    in the ledger: no system can then show the theorem to fail.
    """

    kind: str
    decides: str
    test: Formulas
    given: Formulas = ()
    only_if: bool = True
    suspects: Sequence[Mapping[str, Any]] = ()
    trajectory: Callable[[System], Verdict] | None = None

    def load(self, purpose: str, source: Any, options: Mapping[str, Any]) -> System:
        """A bare matrix is taken to be of the kind that the test is for."""
        is_bare = isinstance(source, str) and is_literal(source) and source.lstrip()[:2] != '{"'
        kind = options.get("kind") or (self.kind if is_bare else None)
        system = load(source, **{**options, "kind": kind})
        system.require_kind(purpose, self.kind)
        return upright(system) if "A" in system.matrices else system

    def formulas(self, system: System, which: Formulas) -> Iterator[tuple[str, Expr]]:
        order = {} if system.order is None else {"alpha": about_scalars(to_term(system.order))}
        if callable(which) and (clash := {"I", *system.matrices} & set(system.symbols)):
            raise InputError(
                f"this test needs the name {min(clash)} for a matrix: rename the symbol"
            )
        for text in which(system) if callable(which) else which:
            # A generated formula is written in the system's own symbols, and a label may follow #.
            source, _, label = text.partition("#")
            yield (
                label.strip() or source,
                substitute(parse(source), {} if callable(which) else order),
            )

    def _decided(self, system: System, which: Formulas) -> list[Verdict]:
        verdicts = ((label, decide(system.claim(f))) for label, f in self.formulas(system, which))
        return [
            replace(everywhere(system, verdict), statement=label) for label, verdict in verdicts
        ]

    def judged(self, system: System) -> tuple[Verdict, list[Verdict], Verdict]:
        """The verdict as `check` gives it, with those on the hypotheses and on the conclusion."""
        given, test = self._decided(system, self.given), self._decided(system, self.test)
        truth = replace(
            _PROPERTIES[self.decides](system), statement=f"the system is {self.decides}"
        )
        applies = together(given, "")
        passes = together(test, "") if test else replace(truth, statement="in its statement")
        whole = together([*given, *test, truth], f"it passes the test, and it is {self.decides}")
        if applies.verdict == "refuted":
            whole = applies.because(
                f"the theorem does not apply: the hypothesis {applies.statement} is not met",
                Cause.DOES_NOT_APPLY,
            )
        elif applies.verdict == "undecided":
            whole = applies.because(f"{applies.statement}: {applies.reason}")
        elif passes.verdict == "refuted" and truth.verdict == "proved" and self.only_if:
            both = together([replace(passes, verdict="proved"), truth], "")
            whole = _failure(
                replace(both, counterexample=passes.counterexample),
                f"{passes.statement} does not hold, and yet it is {self.decides}: {truth.reason}",
            )
        elif passes.verdict == "refuted":
            agrees = f"; and it is indeed not {self.decides}" * (truth.verdict == "refuted")
            whole = passes.because(
                f"the theorem does not apply: the test {passes.statement} is not passed{agrees}",
                Cause.DOES_NOT_APPLY,
            )
        elif passes.verdict == "undecided":
            whole = undecided(f"{passes.statement}: {passes.reason}")
        elif truth.verdict == "refuted":
            whole = _failure(
                truth, f"it passes the test, and yet it is not {self.decides}: {truth.reason}"
            )
        elif truth.verdict == "undecided":
            whole = undecided(
                f"it passes the test, but whether it is {self.decides} is open: {truth.reason}"
            )
        return replace(whole, statement=""), given + test, truth

    def refutation(self, size: int) -> Verdict | None:
        suspects = (load({"kind": self.kind, **suspect}) for suspect in self.suspects)
        for system in (system for system in suspects if system.size == size):
            verdict = self.judged(system)[0]
            if verdict.cause != Cause.THEOREM_FAILS:
                continue
            reason = verdict.detail
            if self.trajectory:
                shown = self.trajectory(system)
                if shown.verdict != "proved":
                    continue
                verdict = together([replace(verdict, verdict="proved"), shown], "")
                reason = f"{reason}; {shown.reason}"
            scalars = {"alpha": system.order, "delay": system.delay}
            values = {name: matrix.texts() for name, matrix in system.matrices.items()}
            return replace(
                verdict,
                verdict="refuted",
                reason=reason,
                detail=reason,
                counterexample=values
                | {n: spelled(x) for n, x in scalars.items() if x is not None},
            )
        return None
