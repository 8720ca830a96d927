"""The report of `simulate`."""

from collections.abc import Iterator
from typing import Any

from ..algebra.decimals import DIGITS, SHOWN_DIGITS, Number, decimal
from ..kernel.syntax import spell
from ..language.steps import Step, remark
from ..systems.simulation.response import Simulation, counts_steps
from ..systems.worked import data_steps
from . import parts
from .document import BLANK, Block, Line, Report, Table

_METHODS = {
    "continuous": (
        "x(t) = e^(At) x(0) + the integral of e^(As) Bu, with each exponential enclosed in balls"
    ),
    "switched": (
        "each stay of a mode multiplies the state by its exponential, which is enclosed in balls"
    ),
    "discrete": "x(i + 1) = A x(i) + Bu, in exact arithmetic",
    "switched-discrete": "each step multiplies the state by its mode's matrix, in exact arithmetic",
    "fractional-continuous": (
        "x(t) = E(1, A t^alpha) x(0) + t^alpha E(alpha + 1, A t^alpha) Bu, where E(b, Z) is the"
        " sum of Z^k/Gamma(k alpha + b), enclosed with a bound on its tail"
    ),
    "fractional-discrete": (
        "x(i + 1) = (A + alpha I) x(i) + Bu + the sum of (-1)^(j + 1) C(alpha, j) x(i + 1 - j)"
        " over j >= 2, in exact arithmetic"
    ),
    "hybrid": (
        "by the method of steps: on each piece of the delay, line after line, as a Taylor series"
        " with a bound on its remainder"
    ),
}


def simulation_report(result: Simulation) -> Report:
    return Report(
        lambda: _blocks(result),
        lambda: _data(result),
        steps=lambda: _steps(result),
        title="Response",
        result=result,
        table=lambda: _table(result, result.experiment.digits),
    )


def _steps(result: Simulation) -> Iterator[Step]:
    yield from result.system.steps
    yield from data_steps("The response", result.system)
    yield remark(_METHODS[result.system.kind])


def _cell(number: Number, digits: int) -> str:
    return number.digits(digits)


def _table(result: Simulation, digits: int) -> list[list[str]]:
    rows = [
        [decimal(t, DIGITS), *(_cell(x, digits) for x in row)]
        for t, row in zip(result.times, result.values, strict=True)
    ]
    return [["i" if counts_steps(result.system) else "t", *result.columns], *rows]


def _blocks(result: Simulation) -> Iterator[Block]:
    plan, system = result.experiment, result.system
    digits = SHOWN_DIGITS if plan.digits == DIGITS else plan.digits
    start = f"from x = ({', '.join(map(spell, plan.initial))})" + " on line i = 1" * (
        system.kind == "hybrid"
    )
    driven = f", with u = ({', '.join(map(spell, plan.inputs))})" * bool(plan.inputs)
    how = (
        "The values are exact, and --json has the fractions."
        if counts_steps(system)
        else "The digits shown are certified."
    )
    yield from (
        Line(f"{start}{driven}. {how}", "Response"),
        BLANK,
        Table(_table(result, digits), numeric=True),
    )
    for name, matrix in result.matrices.items():
        columns = system.inputs if name == "integral" and system.inputs else system.states
        cells = [[_cell(x, digits) for x in row] for row in matrix]
        yield from parts.grid_blocks(
            f"{name}({spell(plan.horizon)})", cells, system.states, columns
        )
    yield from parts.note_blocks(system)


def _data(result: Simulation) -> dict[str, Any]:
    def numbers(rows: list[list[Number]]) -> list[list[Any]]:
        return [list(map(parts.number_data, row)) for row in rows]

    return {
        "times": list(map(spell, result.times)),
        "columns": list(result.columns),
        "values": numbers(result.values),
        "initial": list(map(spell, result.experiment.initial)),
        "input": list(map(spell, result.experiment.inputs)),
        "matrices": {name: numbers(matrix) for name, matrix in result.matrices.items()},
        "notes": list(result.system.notes),
    }
