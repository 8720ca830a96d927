"""Positivity and stability for every kind of system, and where a paper's test says otherwise."""

from collections.abc import Iterator, Mapping

from ..decide.prover import decide
from ..decide.verdict import Verdict, undecided
from ..kernel.syntax import parse
from ..language.building import all_of
from .enclosures import by_bounds, by_spectrum, by_stand_ins, is_surely_signed
from .fractional.properties import fractional_positivity, fractional_stability, memoryless
from .hybrid.model import conditions_3, conditions_23
from .hybrid.positivity import hybrid_positivity
from .hybrid.stability import hybrid_stability
from .linearisation import local_stability
from .positivity import positivity, sign_pattern
from .stability import stability, stable_formula
from .system import System

_ADJECTIVES = {"proved": "", "refuted": "not "}


def positivity_of(system: System) -> tuple[Verdict, tuple[str, ...]]:
    """The verdict, and the states and sources that must be reversed for it."""
    if system.is_realisation:
        return undecided("that depends on the choice of states, and none were given"), ()
    if system.has_constants:
        verdict, names = _enclosed_positivity(system), tuple[str, ...]()
    else:
        verdict, names = _exact_positivity(system)
    if system.linearised_at:
        verdict = verdict.because(f"of the linearisation only: {verdict.reason}")
    return verdict, names


def _exact_positivity(system: System) -> tuple[Verdict, tuple[str, ...]]:
    if system.kind == "hybrid":
        return hybrid_positivity(system), ()
    if system.circuit and system.kind == "continuous":
        from .networks.positivity import circuit_positivity

        return circuit_positivity(system)
    return fractional_positivity(system) if system.is_fractional else positivity(system)


def _enclosed_positivity(system: System) -> Verdict:
    def judge(other: System) -> Verdict:
        return _exact_positivity(other)[0]

    if system.reversible or system.kind in ("hybrid", "fractional-discrete"):
        return by_stand_ins(system, judge, None)
    verdict = by_bounds(system, judge, best=1)
    if verdict is None:
        return by_stand_ins(system, judge, all_of(sign_pattern(system)))
    return verdict


def stability_of(system: System) -> Verdict:
    if system.linearised_at:
        return local_stability(system, linear_stability)
    return linear_stability(system)


def linear_stability(system: System) -> Verdict:
    if system.has_constants:
        return _enclosed_stability(system)
    if system.kind == "hybrid":
        return hybrid_stability(system)
    if (system.circuit or system.symbols) and system.kind in ("continuous", "discrete"):
        from .networks.stability import structured_stability

        return structured_stability(system)
    return fractional_stability(system) if system.is_fractional else stability(system)


def _enclosed_stability(system: System) -> Verdict:
    if system.kind not in ("continuous", "discrete"):
        return by_stand_ins(system, linear_stability, None)
    if not system.symbols and not system.needs:
        # The Perron root rises with every entry.
        is_monotone = is_surely_signed(system)
        verdict = by_bounds(system, stability, best=0) if is_monotone else by_spectrum(system)
        if verdict is not None:
            return verdict
    return by_stand_ins(system, stability, stable_formula(system))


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
    for name, test, printed in () if system.has_constants else _printed_tests(system):
        if name in properties and printed.verdict not in ("undecided", properties[name].verdict):
            standing = (
                "which is not established"
                if properties[name].verdict == "undecided"
                else "which is wrong"
            )
            yield f"{test} would answer '{_ADJECTIVES[printed.verdict]}{name}', {standing}"
