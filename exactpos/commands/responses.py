"""How a system responds."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from .. import limits
from ..algebra.decimals import DIGITS
from ..deadline import finished
from ..errors import InputError, at, quoted
from ..readers.draft import Draft
from ..readers.loading import load
from ..readers.objects import read_matrix, read_positive
from ..readers.options import Options
from ..systems.conventions import minding_the_convention
from ..systems.simulation.response import Experiment, Simulation, counts_steps, simulation
from ..systems.simulation.standard import Schedule
from ..systems.system import System

_SAMPLES = 20


def simulate(
    system: Any,
    *,
    initial: Any = None,
    input: Any = None,
    horizon: Any = None,
    step: Any = None,
    sequence: str | None = None,
    lines: int = 3,
    digits: int = DIGITS,
    transition: bool = False,
    timeout: float | None = None,
    **options: Any,
) -> Simulation:
    """The exact or enclosed response. `input` is "zero", "step" or a constant vector.

    With neither `initial` nor `input` it is the step response, or, with no B, that from ones.

    >>> simulate("[1/2]", kind="discrete", horizon=3).values[-1][0].exact
    '1/8'
    """
    if not (0 < digits <= limits.RESULT_DIGITS and 0 < lines <= limits.SAMPLES):
        raise InputError(
            f"--digits must be from 1 to {limits.RESULT_DIGITS}, and --lines from 1 to"
            f" {limits.SAMPLES:,}"
        )
    fixed = {"lines": lines, "digits": digits, "transition": transition}
    return finished(
        partial(_simulations, system, options, initial, input, horizon, step, sequence, fixed),
        timeout,
    )


def _vector(value: Any, length: int, option: str) -> list[Fraction]:
    with at(option):
        is_bare = isinstance(value, str) and not value.lstrip().startswith(("[", "{"))
        matrix = read_matrix(f"[{value}]" if is_bare else value, Draft(Options()))
        entries = [x for row in matrix.dense() for x in row]
        numbers = [x for x in entries if isinstance(x, Fraction)]
        if (
            len(entries) != length
            or len(numbers) != length
            or 1 not in (matrix.height, matrix.width)
        ):
            raise InputError(
                f"it must be a vector of {length} rational number{'s' * (length != 1)}"
            )
    return numbers


def _schedule(system: System, sequence: str | None) -> Schedule:
    if not system.is_switched and sequence:
        raise InputError("--sequence needs a switched system")
    stays = []
    for item in (
        sequence.split(",")
        if sequence
        else [name[1:] for name in system.matrices] * system.is_switched
    ):
        match = re.fullmatch(r"\s*([0-9]+)\s*(?::(.+))?", item)
        if not match or f"A{match[1]}" not in system.matrices:
            raise InputError(
                f"--sequence: {quoted(item)} is not MODE or MODE:DURATION, with a mode from 1 to"
                f" {len(system.matrices)}"
            )
        stay = read_positive(match[2] or 1, "--sequence")
        if counts_steps(system) and stay.denominator > 1:
            raise InputError("--sequence: a discrete mode stays a whole number of steps")
        stays.append((f"A{match[1]}", stay))
    return stays


def _simulations(
    source: Any,
    options: Mapping[str, Any],
    initial: Any,
    input: Any,
    horizon: Any,
    step: Any,
    sequence: str | None,
    fixed: Mapping[str, Any],
) -> Iterator[Simulation]:
    system = minding_the_convention(load(source, **options))
    count = len(system.inputs)
    if input is None:
        input = "step" if count and initial is None else "zero"
    if not count and not (isinstance(input, str) and input == "zero"):
        raise InputError("--input: the system has no B")
    named = {"zero": 0, "step": 1}.get(input) if isinstance(input, str) else None
    inputs = _vector(input, count, "--input") if named is None else [Fraction(named)] * count
    start = (
        [Fraction(not any(inputs))] * system.size
        if initial is None
        else _vector(initial, system.size, "--initial")
    )
    end = read_positive(
        (_SAMPLES if counts_steps(system) else 10) if horizon is None else horizon, "--horizon"
    )
    gap = (
        (Fraction(1) if counts_steps(system) else end / _SAMPLES)
        if step is None
        else read_positive(step, "--step")
    )
    if counts_steps(system) and (gap != 1 or end.denominator > 1):
        raise InputError("a discrete system takes a whole --horizon, and no --step")
    yield simulation(
        system, Experiment(start, inputs, end, gap, _schedule(system, sequence), **fixed)
    )
