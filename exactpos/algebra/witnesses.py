"""Vectors that settle the stability of a positive system.

Write M for A, or for A - I in discrete time, and solve Mx = -1. If x > 0 it is a contracting
vector. If not, the negative part of x is a growing vector, because M is Metzler; so is the
positive part of any null vector. One solve therefore settles the question either way. Floats try
it first, then each irreducible block is taken alone, and exact elimination has the last word.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from flint import fmpz_mat

from ..kernel import numeric
from ..kernel.rejection import Rejected
from ..kernel.rows import Row
from ..kernel.syntax import spell
from ..lazy import np
from . import floats
from .brackets.enclosure import deciding_vector
from .matrices import RationalMatrix

Evidence = dict[str, Any]
LARGEST_ELIMINATED = 4000
_LARGEST_READ_BY_HAND = 12
_LARGEST_ELIMINATED_FIRST = 100
_RESCALINGS = 4


def candidates(matrix: RationalMatrix, discrete: bool) -> Iterator[Evidence]:
    """Evidence for the kernel to try, cheapest first, for a Metzler or nonnegative matrix."""
    rows = _shifted(matrix, discrete)
    yield from _guesses(rows)
    if matrix.height <= _LARGEST_READ_BY_HAND:
        yield from _eliminated(rows)
        return
    blocks = floats.strong_components(rows)
    if len(blocks) == 1:
        yield from _last_resorts(rows)
        return
    vector, labels, all_settled = ["0"] * matrix.height, [0] * matrix.height, True
    for label, states in enumerate(blocks):
        evidence = _settle(matrix.principal(states), discrete)
        all_settled = all_settled and evidence is not None
        if evidence is None:
            continue
        growing = evidence["rule"] == "growing-vector"
        if growing:
            vector = ["0"] * matrix.height
        for state, entry in zip(states, evidence["vector"], strict=True):
            vector[state], labels[state] = entry, label
        if growing:
            yield evidence | {"vector": vector}
            return
    if all_settled:
        yield {"rule": "contracting-vector", "vector": vector, "blocks": labels}


def dominating(matrix: RationalMatrix, discrete: bool) -> RationalMatrix:
    """The positive system whose trajectories bound this one's in absolute value."""
    rows = [
        row._replace(
            numerators=[a if i == j and not discrete else abs(a) for j, a in row.entries()]
        )
        for i, row in enumerate(matrix.integers.rows)
    ]
    return RationalMatrix(rows, matrix.width)


def comparison_guesses(matrix: RationalMatrix, discrete: bool) -> Iterator[Evidence]:
    """Contracting vectors for a matrix of any signs."""
    guesses = _guesses(_shifted(dominating(matrix, discrete), discrete))
    return (evidence for evidence in guesses if evidence["rule"] == "contracting-vector")


def _shifted(matrix: RationalMatrix, discrete: bool) -> list[Row]:
    rows = list(matrix.integers.rows)
    for i, row in enumerate(rows if discrete else []):
        if len(row.columns) == len(rows):
            numerators = list(row.numerators)
            numerators[i] -= row.denominator
            rows[i] = row._replace(numerators=numerators)
        else:
            entries = dict(sorted((dict(row.entries()) | {i: row.at(i) - row.denominator}).items()))
            rows[i] = Row(list(entries), list(entries.values()), row.denominator)
    return rows


def _evidence(solution: list[int]) -> Evidence:
    if min(solution) > 0:
        return {"rule": "contracting-vector", "vector": _spelled(solution)}
    return _growing([max(-x, 0) for x in solution])


def _growing(vector: list[int], side: str = "right") -> Evidence:
    return {"rule": "growing-vector", "side": side, "vector": _spelled(vector)}


def _spelled(vector: list[int]) -> list[str]:
    common = gcd(*vector) or 1
    return [spell(x // common) for x in vector]


def _settle(block: RationalMatrix, discrete: bool) -> Evidence | None:
    rows = _shifted(block, discrete)
    for stage in (_guesses, _last_resorts):
        for evidence in stage(rows):
            growing = evidence["rule"] == "growing-vector"
            check = numeric.check_growing_vector if growing else numeric.check_contracting_vector
            with suppress(Rejected):
                check(block.integers, discrete, evidence)
                return evidence
    return None


def _guesses(rows: list[Row]) -> Iterator[Evidence]:
    size, sums = len(rows), [sum(row.numerators) for row in rows]
    if max(sums) < 0 or min(sums) >= 0:
        yield _evidence([1 if sums[0] < 0 else -1] * size)
    for i, row in enumerate(rows):
        if row.at(i) >= 0:
            yield _growing([int(j == i) for j in range(size)])
            break
    scales = [1] * size
    for attempt in range(_RESCALINGS):
        solution = floats.solve(floats.row_scaled(rows), -np.ones(size))
        if solution is not None and size <= _LARGEST_READ_BY_HAND and not attempt:
            for top in (2, 3, 5, 10, 20, 100, 10**3, 10**4, 10**6):
                yield _evidence([round(x) for x in solution / np.abs(solution).max() * top])
        if solution is not None:
            exact = floats.integers(solution)
            yield _evidence([x * scale for x, scale in zip(exact, scales, strict=True)])
        if not attempt:
            yield _growing([1] * size, "left")
        if solution is None:
            return
        # Badly scaled states hide the small entries of x. Measure each in its own unit.
        units = [1 << abs(x).bit_length() for x in exact]
        if max(units) < min(units) << 10:
            return
        scales = [a * b for a, b in zip(scales, units, strict=True)]
        rows = [row._replace(numerators=[a * units[j] for j, a in row.entries()]) for row in rows]


def _last_resorts(rows: list[Row]) -> Iterator[Evidence]:
    yield from _short_null_vector(rows)
    if len(rows) > _LARGEST_ELIMINATED_FIRST:
        yield from map(_evidence, deciding_vector(RationalMatrix(rows, len(rows))))
    if len(rows) <= LARGEST_ELIMINATED:
        yield from _eliminated(rows)


def _short_null_vector(rows: list[Row]) -> Iterator[Evidence]:
    """On the boundary, the null vector of a real model often has short rational entries."""
    pinned = [Row([0], [1], 1), *rows[1:]]
    solution = floats.solve(floats.row_scaled(pinned), np.eye(1, len(rows))[0])
    if solution is not None and solution.min() > 0:
        ratios = [Fraction(x).limit_denominator(10**4) for x in solution.tolist()]
        common = lcm(*(x.denominator for x in ratios))
        if common.bit_length() < 1000:
            yield _growing([int(x * common) for x in ratios])


def _eliminated(rows: list[Row]) -> Iterator[Evidence]:
    size = len(rows)
    matrix = fmpz_mat(size, size)
    for i, row in enumerate(rows):
        for j, a in row.entries():
            matrix[i, j] = a
    try:
        solution: Any = matrix.solve(fmpz_mat(size, 1, [-1] * size))
    except ZeroDivisionError:
        basis, _ = matrix.nullspace()
        null = [int(basis[i, 0]) for i in range(size)]
        yield _growing([max(x, 0) for x in null] if max(null) > 0 else [-x for x in null])
    else:
        yield _evidence([int(x) for x in solution.numer_denom()[0].entries()])
