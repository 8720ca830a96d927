"""The pieces that every report shares: verdicts, numbers, intervals, matrices and systems."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from ..algebra.decimals import Number, decimal, with_decimal
from ..algebra.intervals import Interval
from ..algebra.matrices import Matrix
from ..algebra.rational_functions import Entry, spelled, to_term
from ..decide.statements import described, value_expr
from ..decide.verdict import Verdict
from ..kernel.rejection import Rejected
from ..kernel.syntax import Expr, named, number, spell
from ..language.building import apply
from ..language.printing import readable, text
from ..language.steps import Step
from ..systems.system import System
from .document import BLANK, Block, Line, Math, Table

EXIT_CODES = {"proved": 0, "refuted": 1, "undecided": 3}
LARGEST_SHOWN = 12
_TRUSTS = {
    "kernel": "certified",
    "algebra": "by exact algebra, with no certificate",
    "solver": "on Z3's word",
}


def exit_code(verdicts: Iterable[Verdict]) -> int:
    codes = {EXIT_CODES[verdict.verdict] for verdict in verdicts}
    return 1 if 1 in codes else max(codes, default=0)


def verdict_data(verdict: Verdict) -> dict[str, Any]:
    optional = {
        "statement": verdict.statement,
        "counterexample": verdict.counterexample,
        "cause": verdict.cause,
    }
    return {
        "verdict": verdict.verdict,
        "reason": verdict.reason,
        "trust": verdict.trust,
        "rests_on": list(verdict.rests_on),
        "uses": list(verdict.uses),
    } | {key: value for key, value in optional.items() if value}


def trusting(verdict: Verdict) -> str:
    return f" [{_TRUSTS[verdict.trust]}]" if verdict.trust else ""


def values_text(values: dict[str, Any] | None) -> str:
    spelled_out = described(values or {})
    return spelled_out if len(spelled_out) <= 400 else "the values that --json lists"


def explained(verdict: Verdict) -> str:
    values = values_text(verdict.counterexample)
    return (f"at {values}: " if values else "") + verdict.reason + trusting(verdict)


def value_formulas(values: dict[str, Any]) -> list[Math]:
    """A value with no closed form is described in words, and is left out."""
    formulas = []
    for name, value in values.items():
        with suppress(Rejected):
            formulas.append(Math(apply("=", named(name), value_expr(value))))
    return formulas


def steps_of(
    system: System | None, own: Iterable[Step], verdicts: Mapping[str, Verdict]
) -> Iterator[Step]:
    """How the system was reached, what was computed from it, and why each verdict stands."""
    from ..decide.narration import narrated

    yield from system.steps if system else ()
    yield from own
    for name, verdict in verdicts.items():
        yield from narrated(name[:1].upper() + name[1:].replace("-", " "), verdict)


def headline(verdict: Verdict) -> Line:
    return Line(explained(verdict), f"{verdict.verdict.capitalize()}:", verdict.verdict)


def number_data(number: Number | None) -> dict[str, Any] | None:
    if number is None:
        return None
    data: dict[str, Any] = {"exact": number.exact, "approx": number.approx or None}
    data |= {"minpoly": number.minpoly} if number.minpoly else {}
    return data | {"interval": list(map(spell, number.interval))}


def interval_data(interval: Interval) -> dict[str, Any]:
    ends = {"low": number_data(interval.low), "high": number_data(interval.high)}
    return ends | {"low_closed": interval.low_closed, "high_closed": interval.high_closed}


def union(intervals: Sequence[Interval]) -> str:
    return " ∪ ".join(map(str, intervals))


def formula(sympy_text: str) -> str:
    return sympy_text.replace("**", "^")


def _cell(entry: Entry) -> str:
    if not isinstance(entry, Fraction):
        return Math(to_term(entry))
    return with_decimal(entry) if len(spell(entry)) <= 16 else f"≈ {decimal(entry)}"


def matrix_blocks(
    name: str, matrix: Matrix, rows: Sequence[str], columns: Sequence[str]
) -> list[Block]:
    is_small = max(len(rows), len(columns)) <= LARGEST_SHOWN
    cells = [list(map(_cell, row)) for row in matrix.dense()] if is_small else []
    if _is_too_wide(cells):  # decimals alone, then
        cells = [
            [
                cell if isinstance(cell, Math) else re.sub(r".* (?:= |(?=≈))", "", cell)
                for cell in row
            ]
            for row in cells
        ]
    return grid_blocks(name, cells, rows, columns)


def _is_too_wide(cells: list[list[str]]) -> bool:
    return sum(max(map(len, column)) + 2 for column in zip(*cells, strict=True)) > 100


def grid_blocks(
    name: str, cells: list[list[str]], rows: Sequence[str], columns: Sequence[str]
) -> list[Block]:
    if max(len(rows), len(columns)) > LARGEST_SHOWN:
        return [BLANK, Line(f"{name} is {len(rows)}×{len(columns)}; --json lists its entries.")]
    if _is_too_wide(cells):
        listed = [
            (f"{rows[i]}, {columns[j]}", cell)
            for i, row in enumerate(cells)
            for j, cell in enumerate(row)
            if cell != "0"
        ]
        return [BLANK, Line("has these nonzero entries:", name), Table(listed)]
    labelled = [[label, *row] for label, row in zip(rows, cells, strict=True)]
    return [BLANK, Table([[name, *columns], *labelled], numeric=True)]


def system_blocks(system: System) -> Iterator[Block]:
    outputs = [f"y{k + 1}" for k in range(max(m.height for m in system.matrices.values()))]
    outputs = list(system.outputs) or outputs
    for name, matrix in system.matrices.items():
        rows = system.states if name[0] in "AB" else outputs[: matrix.height]
        label = "A_d" if (name, system.kind) == ("A", "fractional-discrete") else name
        yield from matrix_blocks(
            label, matrix, rows, system.states if name[0] in "AC" else system.inputs
        )
    if scalars := [
        (name, _cell(x)) for name, x in (("order", system.order), ("delay", system.delay)) if x
    ]:
        yield from (BLANK, Table(scalars))
    yield from note_blocks(system)


def _bounds_a_range(formula: Expr, system: System) -> bool:
    ends = system.varied.get(formula.args[0].name, ()) if formula.args else ()
    return bool(ends) and formula.args[-1] in map(number, (0, *ends))


def note_blocks(system: System | None) -> Iterator[Block]:
    if system is None or not (system.assume or system.notes):
        return
    yield BLANK
    if system.varied:
        ranges = (f"{x} = {decimal(a)}..{decimal(b)}" for x, (a, b) in system.varied.items())
        yield Line(", ".join(ranges), "Varying")
    if shown := [readable(f) for f in system.assume if not _bounds_a_range(f, system)]:
        more = f" and {len(shown) - 10} more" if len(shown) > 12 else ""
        yield Line(", ".join(shown[:10] if more else shown) + more, "Assuming")
    yield from (Line(note, "Note:") for note in system.notes)


def system_data(system: System | None) -> dict[str, Any]:
    """Enough for the result to be read back as a system."""
    if system is None:
        return {"states": None, "A": None, "B": None}
    data: dict[str, Any] = {
        "kind": system.kind,
        "states": list(system.states),
        "inputs": list(system.inputs),
    }
    matrices = {name: matrix.to_json() for name, matrix in system.matrices.items()}
    if system.kind == "hybrid":
        for family in ("A0", "A1", "A2"):
            matrices[family] = [
                matrices.pop(name) for name in system.matrices if name.startswith(family)
            ]
    data |= {
        name: spelled(x) for name, x in (("order", system.order), ("delay", system.delay)) if x
    }
    data |= {"A": None, "B": None} | (
        {"modes": list(matrices.values())} if system.is_switched else matrices
    )
    data |= {"outputs": list(system.outputs)} if system.outputs else {}
    data |= {"reversible": True} if system.reversible else {}
    return data | {"assume": list(map(text, system.assume)), "notes": list(system.notes)}
