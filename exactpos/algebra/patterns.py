"""A square matrix in doubles, dense or sparse, with the way of solving that suits its pattern."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import takewhile
from typing import Any, NamedTuple

from ..lazy import np

Array = Any  # of NumPy
_WIDEST_BAND = 24
# The residual that a row may have: as a share of its terms, or if rough, of its right side.
_ROW_ERROR, _ROUGH = 2.0**-42, 0.1
_SMALL_SEPARATOR, _LARGE_SEPARATOR = 200, 2000
_ITERATIONS, _REUSES = 300, 12


@contextmanager
def quietly() -> Iterator[None]:
    """A guess may overflow, or be singular. That only makes it a poor guess."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield


class Pattern:
    """Every place of a dense matrix. `rows` and `columns` index like its couplings."""

    is_dense = True

    def __init__(self, size: int) -> None:
        self.size = size
        self.rows: Array = np.arange(size)[:, None]
        self.columns: Array = np.arange(size)[None, :]

    @property
    def fills_in(self) -> bool:
        return True

    def sums(self, couplings: Array) -> Array:
        return couplings.sum(axis=1)

    def matrix(self, couplings: Array) -> Any:
        return couplings

    def solutions(
        self, couplings: Array, diagonal: Array, right: Array, patient: bool = True
    ) -> Iterator[Array]:
        """x with Mx = right, if there is a finite one. Unless `patient`, it may be rough.

        Where a factorisation took long and a solve does not, inverse iteration goes on from there.
        """
        with suppress(np.linalg.LinAlgError, RuntimeError, ValueError):
            found = self._solutions(couplings, diagonal, right, patient)
            yield from takewhile(lambda x: np.isfinite(x).all(), found)

    def solve(
        self, couplings: Array, diagonal: Array, right: Array, patient: bool = True
    ) -> Array | None:
        with quietly():
            return next(self.solutions(couplings, diagonal, right, patient), None)

    def _solutions(
        self, couplings: Array, diagonal: Array, right: Array, patient: bool
    ) -> Iterator[Array]:
        # Pivots are chosen by size, so fast rows must not outweigh slow ones.
        weights = np.where(diagonal, np.abs(diagonal), 1)
        full = couplings / weights[:, None]
        np.fill_diagonal(full, diagonal / weights)
        yield np.linalg.solve(full, right / weights)


class SparsePattern(Pattern):
    """The places of the couplings that are not 0, row by row."""

    is_dense = False

    def __init__(self, size: int, rows: Array, columns: Array) -> None:
        self.size, self.rows, self.columns = size, rows, columns
        self._starts = np.concatenate([[0], np.bincount(rows, minlength=size).cumsum()])

    def sums(self, couplings: Array) -> Array:
        return self.matrix(couplings) @ np.ones(self.size, couplings.dtype)

    def matrix(self, couplings: Array) -> Any:
        from scipy.sparse import csr_array

        return csr_array((couplings, self.columns, self._starts), shape=(self.size, self.size))

    @cached_property
    def places(self) -> Array:
        """Where each state comes in an order that keeps the couplings near the diagonal."""
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        if np.abs(self.rows - self.columns).max(initial=0) <= _WIDEST_BAND:
            return np.arange(self.size)
        graph = self.matrix(np.ones(len(self.rows), bool))
        places = np.empty(self.size, int)
        places[reverse_cuthill_mckee(graph)] = np.arange(self.size)
        return places

    @cached_property
    def _band(self) -> int:
        return int(np.abs(self.places[self.rows] - self.places[self.columns]).max(initial=0))

    @cached_property
    def _separator(self) -> int:
        """About how many states cut the graph in two. Factoring ends in a dense block this big."""
        if self._band <= _SMALL_SEPARATOR:
            return self._band
        graph = self.matrix(np.ones(len(self.rows), bool))
        degrees = np.diff((graph + graph.T).tocsr().indptr)
        hubs = int((is_hub := degrees > _SMALL_SEPARATOR).sum())
        if 0 < hubs <= _SMALL_SEPARATOR:
            kept = ~(is_hub[self.rows] | is_hub[self.columns])
            return hubs + SparsePattern(self.size, self.rows[kept], self.columns[kept])._separator
        cycles = int(degrees.sum() // 2 - np.count_nonzero(degrees))
        return min(self._band, max(cycles, 0))

    @property
    def fills_in(self) -> bool:
        """Whether it is better connected than a plane grid, so that iteration beats factoring."""
        return self._separator > _SMALL_SEPARATOR and self._separator**2 > 8 * self.size

    def _solutions(
        self, couplings: Array, diagonal: Array, right: Array, patient: bool
    ) -> Iterator[Array]:
        from scipy.sparse import diags_array, linalg

        solution = self._solve_banded(couplings, diagonal, right, patient)
        if solution is not None:
            yield solution
            return
        full = self.matrix(couplings) + diags_array(diagonal)
        if self.fills_in:
            jacobi = diags_array(1 / np.where(diagonal, diagonal, 1))
            tolerance = 1e-11 if patient else _ROUGH / self.size**0.5
            solution, failed = linalg.bicgstab(
                full, right, rtol=tolerance, maxiter=_ITERATIONS, M=jacobi
            )
            if not failed or (not patient and self._separator > _LARGE_SEPARATOR):
                yield solution
                return
        # On an M-matrix, diagonal pivots keep even the smallest entries of x accurate.
        factors, solution = linalg.splu(full.tocsr().T, diag_pivot_thresh=0), 1
        for _ in range(_REUSES):
            yield (solution := factors.solve(right * solution, "T"))

    def _solve_banded(
        self, couplings: Array, diagonal: Array, right: Array, patient: bool
    ) -> Array | None:
        """None if the band is wide, or if exchanging rows has spoilt the small entries of x."""
        from scipy.linalg.lapack import dgbtrf, dgbtrs

        band, places = self._band, self.places
        if band > _WIDEST_BAND:
            return None
        # LAPACK is given the transpose, so that dominant rows need no exchange.
        rows, columns = places[self.rows], places[self.columns]
        bands, ordered = np.zeros((3 * band + 1, self.size), order="F"), np.empty(self.size)
        bands[2 * band + columns - rows, rows] = couplings
        bands[2 * band, places], ordered[places] = diagonal, right
        factors, pivots, _ = dgbtrf(bands, band, band, overwrite_ab=True)
        x = dgbtrs(factors, band, band, ordered, pivots, trans=1)[0][places]
        if (pivots == np.arange(self.size)).all():
            return x
        terms = couplings * x[self.columns]
        residual = self.sums(terms) + diagonal * x - right
        sizes = self.sums(np.abs(terms)) + np.abs(diagonal * x) + np.abs(right)
        allowed = _ROW_ERROR * sizes + (0 if patient else np.abs(right) * _ROUGH)
        return None if (np.abs(residual) > allowed).any() else x


class Approximation(NamedTuple):
    """The couplings are the entries off the diagonal."""

    pattern: Pattern
    couplings: Array
    diagonal: Array

    def dominating(self, discrete: bool) -> Approximation:
        """The positive system whose trajectories bound this one's in absolute value."""
        diagonal = np.abs(self.diagonal) if discrete else self.diagonal
        return Approximation(self.pattern, np.abs(self.couplings), diagonal)

    def dense(self) -> Array:
        return self.pattern.matrix(self.couplings) + np.diag(self.diagonal)

    def blocks(self) -> Array:
        """For each state, the number of its irreducible block."""
        size = self.pattern.size
        if np.count_nonzero(self.couplings) == size * (size - 1):
            return np.zeros(size, int)
        from scipy.sparse import csgraph, csr_array

        graph = csr_array(self.pattern.matrix(self.couplings != 0), copy=True)
        graph.eliminate_zeros()
        return csgraph.connected_components(graph, connection="strong")[1]

    def within(self, blocks: Array) -> Approximation:
        """Without the couplings between blocks, on which no eigenvalue depends."""
        if not blocks.any():
            return self
        pattern = self.pattern
        kept = blocks[pattern.rows] == blocks[pattern.columns]
        if pattern.is_dense:
            return self._replace(couplings=np.where(kept, self.couplings, 0))
        inner = SparsePattern(pattern.size, pattern.rows[kept], pattern.columns[kept])
        return Approximation(inner, self.couplings[kept], self.diagonal)


def approximation_of(matrix: Any) -> Approximation:
    """Of a NumPy array, or of SciPy's compressed rows."""
    size, diagonal = matrix.shape[0], matrix.diagonal().copy()
    if isinstance(matrix, np.ndarray):
        couplings = matrix.copy()
        np.fill_diagonal(couplings, 0)
        return Approximation(Pattern(size), couplings, diagonal)
    rows = np.repeat(np.arange(size), np.diff(matrix.indptr))
    kept = (rows != matrix.indices) & (matrix.data != 0)
    pattern = SparsePattern(size, rows[kept], matrix.indices[kept].astype(int))
    return Approximation(pattern, matrix.data[kept], diagonal)
