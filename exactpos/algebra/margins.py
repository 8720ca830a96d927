"""Vectors that settle a positive system with room to spare, so that no entry need be exact.

They are found and tried in doubles, and then sized for the kernel's enclosures.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ..lazy import np
from .brackets.doubles import DoubleBracket
from .patterns import Approximation, Array, quietly

_PRODUCTS, _SOLVES = 8, 3
# Of the size of a row's terms. The kernel's enclosure is 2^-50 of that.
_LEAST_ROOM = 2.0**-49


def vectors(matrix: Approximation, discrete: bool) -> Iterator[dict[str, Any]]:
    """At most one piece of evidence, for a Metzler or nonnegative matrix."""
    with quietly():
        found = (_evidence(matrix, discrete, trial) for trial in _trials(matrix, discrete))
        evidence = next(filter(None, found), None)
    if evidence:
        yield evidence


def _trials(matrix: Approximation, discrete: bool) -> Iterator[Array]:
    """Each is positive, to contract, or else its negative part is to grow."""
    pattern, decays = matrix.pattern, discrete - matrix.diagonal
    if decays.min() <= 0:
        yield -1.0 * (np.arange(pattern.size) == decays.argmin())
        return
    ones = np.ones(pattern.size)
    yield ones
    yield -ones
    couplings = matrix.couplings / decays[pattern.rows]
    # Where the states are well mixed, a few products come near enough to the Perron vector.
    operator, mixed = pattern.matrix(couplings), ones
    for _ in range(_PRODUCTS):
        mixed = operator @ mixed + mixed / 16
    yield mixed
    yield -mixed
    outflow = pattern.matrix(matrix.couplings).T @ ones
    if (np.abs(outflow - decays) <= 4 * _LEAST_ROOM * decays).all():
        return  # The total is conserved, as far as doubles can tell.
    units = ones
    for _ in range(_SOLVES):
        if (solution := pattern.solve(couplings, -ones, -ones, patient=False)) is None:
            break
        yield solution * units
        # Badly scaled states hide the small entries of x. Measure each in its own unit.
        step = np.maximum(np.abs(solution), 1)
        units, couplings = units * step, couplings * (step[pattern.columns] / step[pattern.rows])
    with suppress(OverflowError, ValueError):
        search = DoubleBracket(matrix)
        search.narrow(lambda low, high: low > discrete or high < discrete)
        vector, sign = (search.upper, 1) if search.high < discrete else (search.lower, -1)
        yield sign * np.ldexp(vector.mantissas, vector.exponents - vector.exponents.max())


def _evidence(matrix: Approximation, discrete: bool, trial: Array) -> dict[str, Any] | None:
    contracts = trial.min() > 0
    vector = trial if contracts else np.maximum(-trial, 0)
    support = vector > 0
    if not support.any():
        return None
    inflow = matrix.pattern.matrix(matrix.couplings) @ vector
    change = inflow + (matrix.diagonal - discrete) * vector
    room = (-change if contracts else change)[support]
    sizes = (inflow + (np.abs(matrix.diagonal) + discrete) * vector)[support]
    if not (share := (room / sizes).min()) > _LEAST_ROOM:
        return None
    # The shortest integers that leave this room, once they and the kernel's terms are rounded.
    least = min(share * vector[support].min(), room.min() / len(vector))
    whole = np.rint(np.ldexp(vector, 8 - np.frexp(least)[1]))
    if not np.isfinite(whole).all():
        return None
    texts = list(map(str, map(int, whole.tolist())))
    if contracts:
        return {"rule": "contracting-vector", "vector": texts}
    return {"rule": "growing-vector", "side": "right", "vector": texts}
