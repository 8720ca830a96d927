"""Whether nonnegative initial states and inputs keep a system nonnegative."""

from dataclasses import replace

from ..algebra.matrices import RationalMatrix
from ..decide.prover import decide
from ..decide.reasons import shown
from ..decide.verdict import Verdict, certified, undecided
from ..kernel.syntax import Expr, named, number
from ..language.building import ZERO, all_of, any_of, apply
from .domain import everywhere
from .orientation import (
    Coupling,
    Orientations,
    Reversal,
    is_turned,
    names_of,
    node_names,
    orientations,
    reversed_system,
)
from .system import System

_LEDGER = ("orthant-invariance",)


def _is_metzler_place(system: System, name: str) -> bool:
    return name.startswith("A") and not system.is_discrete


def sign_pattern(system: System) -> list[Expr]:
    """A source's derivative takes either sign, so it must not enter at all."""
    return [
        apply("=", named(name), ZERO)
        if name == "Bdot"
        else apply("metzler" if _is_metzler_place(system, name) else "nonneg", named(name))
        for name in system.matrices
    ]


def _entry(name: str, i: int, j: int) -> Expr:
    return apply("entry", named(name), number(i + 1), number(j + 1))


def positive_formula(system: System, found: Orientations) -> Expr:
    """True exactly where one of the reversals makes the system positive."""
    if not system.reversible:
        return all_of(sign_pattern(system))

    def under(reversal: Reversal) -> Expr:
        return all_of(
            apply(
                "<=" if is_turned(system, reversal, name, i, j) else ">=",
                _entry(name, i, j),
                ZERO,
            )
            for name in "ABCD"
            if name in system.matrices
            for i, j, _ in system.matrices[name].nonzeros()
            if i != j or not _is_metzler_place(system, name)
        )

    no_derivative = [apply("=", named("Bdot"), ZERO)] if "Bdot" in system.matrices else []
    return all_of(
        [
            *no_derivative,
            _cycle_formula(found.cycle) if found.cycle else any_of(map(under, found.candidates)),
        ]
    )


def _cycle_formula(cycle: list[Coupling]) -> Expr:
    return apply(">=", apply("*", *(_entry(c.matrix, c.row, c.column) for c in cycle)), ZERO)


def positivity(system: System) -> tuple[Verdict, tuple[str, ...]]:
    """The verdict, and the states and sources that must be reversed for it."""
    if "Bdot" in system.matrices:
        verdict = decide(system.claim(apply("=", named("Bdot"), ZERO)))
        if verdict.verdict == "refuted":
            return verdict.because("a source's derivative enters, and takes either sign"), ()
    found = orientations(system)
    if found.cycle:
        verdict = decide(system.claim(_cycle_formula(found.cycle)))
        if verdict.verdict != "refuted":
            return undecided("the signs of the couplings could not be confirmed"), ()
        return verdict.because(_cycle_reason(system, found.cycle)), ()
    for reversal in found.candidates:
        verdict = _as_drawn(reversed_system(system, reversal))
        if verdict.verdict == "proved":
            names = names_of(system, reversal)
            once = (
                f"once {', '.join(names)} {'is' if len(names) == 1 else 'are'} reversed, "
                if names
                else ""
            )
            return everywhere(system, verdict.because(once + verdict.reason)), names
    if not found.complete:
        return undecided("the signs of too many couplings depend on the values"), ()
    if len(found.candidates) > 1:
        verdict = decide(system.claim(positive_formula(system, found)))
        reasons = {
            "proved": "some reversal makes it positive, but which one depends on the values",
            "refuted": "no reversal of states and sources makes every coupling nonnegative",
        }
        verdict = verdict.because(reasons.get(verdict.verdict, verdict.reason))
    return everywhere(system, verdict), ()


def _as_drawn(system: System) -> Verdict:
    metzler = [name for name in system.matrices if _is_metzler_place(system, name)]
    nonneg = [name for name in system.matrices if name not in (*metzler, "Bdot")]
    groups = ((metzler, "Metzler"), (nonneg, "nonnegative"))
    pattern = " and ".join(
        f"{', '.join(names)} {'is' if len(names) == 1 else 'are'} {what}"
        for names, what in groups
        if names
    )
    if not (system.is_rational and system.matrices.keys() <= set("ABCD")):
        verdict = replace(decide(system.claim(*sign_pattern(system))), rests_on=_LEDGER)
        suffix = " for all allowed values" if system.symbols else ""
        return verdict.because(pattern + suffix) if verdict.verdict == "proved" else verdict
    offence = _first_negative(system)
    statement = {"property": "positive", "kind": system.kind, **system.matrices}
    verdict = certified(
        "refuted" if offence else "proved", statement, {"rule": "signs"}, offence or pattern
    )
    return replace(verdict, rests_on=_LEDGER)


def _first_negative(system: System) -> str:
    for name, matrix in system.matrices.items():
        excused = _is_metzler_place(system, name)
        if not isinstance(matrix, RationalMatrix) or matrix.integers.is_signed(not excused):
            continue
        for i, row in enumerate(map(matrix.integers.row, range(matrix.height))):
            if not row.is_nonnegative(i if excused else -1):
                j = next(j for j, a in row.entries() if a < 0 and not (excused and i == j))
                source = (system.states if name in "AC" else system.inputs)[j]
                target = system.states[i] if name in "AB" else f"output {i + 1}"
                return (
                    f"entry ({i + 1}, {j + 1}) of {name} is {shown(matrix[i, j])}, so {source}"
                    f" drives {target} negative"
                )
    return ""


def _cycle_reason(system: System, cycle: list[Coupling]) -> str:
    names = node_names(system)
    links = (
        f"{names[c.ends[1]]} → {names[c.ends[0]]} ({'-' if -1 in c.signs else '+'})" for c in cycle
    )
    return (
        f"no reversal helps: the cycle {', '.join(links)} has an odd number of negative couplings"
    )
