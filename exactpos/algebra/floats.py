"""Floating-point solves that propose vectors. Nothing here decides anything."""

from collections.abc import Sequence
from itertools import chain
from math import inf, ulp
from typing import Any

from ..kernel.rows import Row
from ..lazy import np
from .patterns import approximation_of

Vector = Any  # a NumPy array of floats
_LARGEST_SMALL = 300


def _row_floats(numerators: Sequence[int]) -> Sequence[int]:
    excess = max(max(numerators, default=0), -min(numerators, default=0)).bit_length() - 900
    return [a >> excess for a in numerators] if excess > 0 else numerators


def row_scaled(rows: Sequence[Row]) -> Any:
    """A square dense or sparse array, each row divided by its largest entry."""
    size, lengths = len(rows), [len(row.columns) for row in rows]
    try:
        values = np.fromiter(
            chain.from_iterable(row.numerators for row in rows), float, sum(lengths)
        )
    except OverflowError:
        values = np.array([float(a) for row in rows for a in _row_floats(row.numerators)])
    if len(values) == size * size:
        dense = values.reshape(size, size)
        return dense / np.maximum(np.abs(dense).max(axis=1, keepdims=True), 1)
    owners = np.repeat(np.arange(size), lengths)
    largest = np.ones(size)
    np.maximum.at(largest, owners, np.abs(values))
    columns = np.fromiter(chain.from_iterable(row.columns for row in rows), np.int64, len(values))
    return _assembled(values / largest[owners], owners, columns, size, _LARGEST_SMALL)


def _assembled(values: Any, rows: Any, columns: Any, size: int, small: int = 0) -> Any:
    """Dense unless that would be wasteful. SciPy is slow to import, so `small` work avoids it."""
    if size <= small or len(values) * 10 > size * size:
        dense = np.zeros((size, size))
        dense[rows, columns] = values
        return dense
    from scipy.sparse import csr_array

    return csr_array((values, (rows, columns)), shape=(size, size))


def solve(matrix: Any, right: Vector) -> Vector | None:
    """None when floats find no finite solution."""
    split = approximation_of(matrix)
    return split.pattern.solve(split.couplings, split.diagonal, right)


def integers(vector: Vector) -> list[int]:
    """The same direction exactly, since every float is a dyadic rational."""
    mantissas, exponents = np.frexp(vector)
    shifts = (exponents - exponents.min()).tolist()
    return [
        m << k for m, k in zip((mantissas * 2.0**53).astype(np.int64).tolist(), shifts, strict=True)
    ]


def nearest(rows: Sequence[Row]) -> Any:
    """A square array of the nearest doubles. An entry that is not 0 never becomes 0."""
    values = [_quotient(a, row.denominator) for row in rows for a in row.numerators]
    owners = np.repeat(np.arange(len(rows)), [len(row.columns) for row in rows])
    columns = np.fromiter(chain.from_iterable(row.columns for row in rows), np.int64, len(values))
    return _assembled(np.array(values), owners, columns, len(rows))


def _quotient(top: int, bottom: int) -> float:
    try:
        return top / bottom or ulp(0.0) * ((top > 0) - (top < 0))
    except OverflowError:
        return inf if top > 0 else -inf


def strong_components(rows: Sequence[Row]) -> list[list[int]]:
    """The irreducible blocks. A state depends only on its own block and on earlier ones."""
    from graphlib import TopologicalSorter

    from scipy.sparse import csgraph, csr_array

    edges = [(i, j) for i, row in enumerate(rows) for j, a in row.entries() if a]
    ends = np.array(edges, dtype=np.int32).reshape(-1, 2)
    graph = csr_array((np.ones(len(edges)), (ends[:, 0], ends[:, 1])), shape=(len(rows),) * 2)
    count, labels = csgraph.connected_components(graph, connection="strong")
    members: list[list[int]] = [[] for _ in range(count)]
    for state, label in enumerate(labels.tolist()):
        members[label].append(state)
    needs: dict[int, set[int]] = {label: set() for label in range(count)}
    for label, other in labels[ends[labels[ends[:, 0]] != labels[ends[:, 1]]]].tolist():
        needs[label].add(other)
    return [members[label] for label in TopologicalSorter(needs).static_order()]
