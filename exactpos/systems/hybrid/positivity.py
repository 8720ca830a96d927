"""Whether nonnegative boundary data and inputs keep a hybrid system nonnegative."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import add

from ...algebra.matrices import RationalMatrix
from ...decide.prover import decide
from ...decide.verdict import Verdict, undecided
from ...kernel.numeric import is_signed
from ...kernel.syntax import Expr, parse
from ..domain import everywhere
from ..system import System
from .model import conditions_3, delays, family, sound_conditions

_LINES = 60


def _rate_text(system: System, line: int, known: dict[int, str]) -> str:
    """The matrix that takes x(0, 1) to x'(0, line), from those of the lines before."""
    terms = [f"A1{k}*{known[line - 1 - k]}" for k in delays(system) if line - 1 - k >= 1]
    return " + ".join(["A00"] * (line == 2) + terms)


def necessary_conditions(system: System) -> list[Expr]:
    rates = {1: "A20"}
    for line in range(2, len(delays(system)) + 3):
        rates[line] = f"({_rate_text(system, line, rates)})"
    further = [f"nonneg({rate})" for line, rate in rates.items() if line > 2]
    return list(
        map(parse, [*conditions_3(system), *["B1 = 0"] * ("B1" in system.matrices), *further])
    )


def _falling_line(system: System) -> Iterator[Verdict]:
    """From x(0, 1) alone, x(0, i) = 0 for i > 1, so x'(0, i) must not be negative."""
    a1, rates = family(system, 1), {1: system.matrices["A20"]}
    for line in range(2, _LINES if system.is_rational else len(a1) + 3):
        terms = [a @ rates[line - 1 - k] for k, a in enumerate(a1) if line - 1 - k >= 1]
        rates[line] = rate = reduce(add, [system.matrices["A00"]] * (line == 2) + terms)
        if isinstance(rate, RationalMatrix) and is_signed(rate.integers, True):
            continue
        names = {i: f"M{i}" if i > 1 else "A20" for i in rates}
        given = [parse(f"M{i} = {_rate_text(system, i, names)}") for i in range(2, line + 1)]
        further = {names[i]: matrix.term() for i, matrix in rates.items()}
        verdict = decide(system.claim(parse(f"nonneg(M{line})"), given=given, **further))
        if verdict.verdict == "refuted":
            yield verdict.because(
                f"from x(0, 1) alone, x(0, {line}) = 0 and x'(0, {line}) = M{line}*x(0, 1), and"
                f" {verdict.detail}"
            )


def _verdicts(system: System) -> Iterator[Verdict]:
    printed = decide(system.claim(*map(parse, conditions_3(system))))
    if printed.verdict == "refuted":
        yield printed.because(f"conditions (3) are necessary, and {printed.reason}")
    if (
        "B1" in system.matrices
        and (verdict := decide(system.claim(parse("B1 = 0")))).verdict == "refuted"
    ):
        yield verdict.because(
            "B1 is not 0, and a nonnegative input may have a derivative of either sign"
        )
    sound = decide(system.claim(*map(parse, sound_conditions(system))))
    if sound.verdict == "proved":
        yield sound.because(
            "conditions (3) hold" + ", and A1k*A20 >= 0 for k >= 1" * (len(delays(system)) > 1)
        )
    yield from _falling_line(system)


def hybrid_positivity(system: System) -> Verdict:
    between = undecided(
        "the necessary conditions that were tested hold, but not the sufficient A1k*A20 >= 0"
    )
    verdict = next(_verdicts(system), between)
    return everywhere(
        system, replace(verdict, rests_on=("orthant-invariance",) * bool(verdict.trust))
    )
