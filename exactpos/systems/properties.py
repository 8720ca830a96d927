"""Positivity and stability for every kind of system, and where a paper's test says otherwise."""

from collections.abc import Iterator, Mapping

from ..decide.prover import decide
from ..decide.verdict import Verdict
from ..kernel.syntax import parse
from .fractional.properties import fractional_positivity, fractional_stability, memoryless
from .hybrid.model import conditions_3, conditions_23
from .hybrid.positivity import hybrid_positivity
from .hybrid.stability import hybrid_stability
from .positivity import positivity
from .stability import stability
from .system import System

_ADJECTIVES = {"proved": "", "refuted": "not "}


def positivity_of(system: System) -> tuple[Verdict, tuple[str, ...]]:
    """The verdict, and the states and sources that must be reversed for it."""
    if system.kind == "hybrid":
        return hybrid_positivity(system), ()
    if system.circuit and system.kind == "continuous":
        from .networks.positivity import circuit_positivity

        return circuit_positivity(system)
    return fractional_positivity(system) if system.is_fractional else positivity(system)


def stability_of(system: System) -> Verdict:
    if system.kind == "hybrid":
        return hybrid_stability(system)
    if (system.circuit or system.symbols) and system.kind in ("continuous", "discrete"):
        from .networks.stability import structured_stability

        return structured_stability(system)
    return fractional_stability(system) if system.is_fractional else stability(system)


def _printed_tests(system: System) -> Iterator[tuple[str, str, Verdict]]:
    if system.kind == "hybrid":
        positive = decide(system.claim(*map(parse, conditions_3(system))))
        yield "positive", "Theorem 1 of Kaczorek and Sajewski", positive
        if positive.verdict == "proved":
            yield (
                "stable",
                "Procedure 1 of Kaczorek and Sajewski",
                decide(system.claim(*map(parse, conditions_23(system)))),
            )
    elif (
        system.kind == "fractional-discrete"
        and positivity(memoryless(system))[0].verdict == "proved"
    ):
        yield (
            "stable",
            "Theorem 11 of Kaczorek's fractional paper",
            decide(system.claim(parse("schur(A + I)"))),
        )


def disagreements(system: System, properties: Mapping[str, Verdict]) -> Iterator[str]:
    for name, test, printed in _printed_tests(system):
        if name in properties and printed.verdict not in ("undecided", properties[name].verdict):
            standing = (
                "which is not established"
                if properties[name].verdict == "undecided"
                else "which is wrong"
            )
            yield f"{test} would answer '{_ADJECTIVES[printed.verdict]}{name}', {standing}"
