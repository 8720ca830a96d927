"""Refuting a property of a system with symbols, by deciding it at numbers."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ..algebra.rational_functions import evaluate
from ..decide.prover import Effort, follows
from ..decide.verdict import Verdict
from ..kernel.syntax import named, number, parse
from ..language.building import FALSE, apply
from ..language.numerals import numeral
from .system import System


def _points(system: System, suspects: Iterable[Verdict]) -> Iterator[dict[str, str]]:
    """Each suspect's values, completed within the assumptions; then a few of any kind."""
    allowed = (*system.assume, *system.needs)
    partial = [v.counterexample or {} for v in suspects if v.verdict == "refuted"]
    for seed, values in enumerate([*partial, *[{}] * 6]):
        known = {name: numeral(str(x)) for name, x in values.items() if name in system.symbols}
        pinned = [apply("=", named(name), number(x)) for name, x in known.items() if x is not None]
        found = follows(
            FALSE,
            [*allowed, *pinned],
            Effort(seed=seed, trials=0 if pinned else 30, solver_seconds=1),
        )
        if found.verdict == "refuted" and found.trust == "kernel":
            yield dict.fromkeys(system.symbols, "1") | (found.counterexample or {})


def refuted_at_a_sample(
    system: System, test: Callable[[System], Verdict], suspects: Iterable[Verdict] = ()
) -> Verdict | None:
    for point in _points(system, suspects):
        numbers = system.with_values({name: evaluate(parse(text)) for name, text in point.items()})
        verdict = test(replace(numbers, assume=(), needs=()))
        if verdict.verdict == "refuted":
            return replace(verdict, counterexample=point)
    return None
