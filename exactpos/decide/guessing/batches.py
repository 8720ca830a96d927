"""The values of terms at many points at once. NaN stands for undefined."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from itertools import product
from typing import Any

import numpy as np

from ...kernel.pade import pade_coefficients
from ...kernel.terms import VARIABLES, Term, place_of
from ...kernel.types import Dim, extent, resized

# A scalar has the shape (points,), and a matrix (points, rows, columns).
Array = Any
_REDUCTIONS: dict[str, Any] = {"sum": np.sum, "prod": np.prod, "max": np.max, "min": np.min}
_LARGEST_POWER = 200


class Unsupported(Exception):
    """Floats have no way to judge this term."""


def flipped(x: Array) -> Array:
    return x.swapaxes(1, 2)


def _finite(x: Array, work: Callable[[Array], Array]) -> Array:
    """LAPACK refuses a whole batch for one bad matrix."""
    bad = ~np.isfinite(x).all(axis=(1, 2))
    if not bad.any():
        return work(x)
    result = work(np.where(bad[:, None, None], np.eye(*x.shape[1:]), x)) * 1.0
    result[bad] = np.nan
    return result


def eigenvalues(x: Array) -> Array:
    return _finite(x, np.linalg.eigvals)


def inverse(x: Array) -> Array:
    if x.ndim == 1:
        return 1 / np.where(x == 0, np.nan, x)
    lengths = np.sqrt((abs(x) ** 2).sum(axis=2)).prod(axis=1)
    is_regular = abs(np.linalg.det(x)) > 1e-11 * lengths
    return _finite(np.where(is_regular[:, None, None], x, np.nan), np.linalg.inv)


def _times(left: Array, right: Array) -> Array:
    if left.ndim == right.ndim:
        return left @ right if left.ndim == 3 else left * right
    return left[:, None, None] * right if left.ndim == 1 else left * right[:, None, None]


def _one(like: Array) -> Array:
    return like * 0 + (np.eye(like.shape[1]) if like.ndim == 3 else 1)


def _power(x: Array, k: int) -> Array:
    if abs(k) > _LARGEST_POWER:
        raise Unsupported
    return reduce(_times, [x if k > 0 else inverse(x)] * abs(k), _one(x))


def _polynomial(coefficients: list[Any], x: Array) -> Array:
    return reduce(lambda total, c: _times(total, x) + float(c) * _one(x), coefficients[::-1], x * 0)


def _pade(x: Array, top: int, bottom: int | None = None) -> Array:
    bottom = top if bottom is None else bottom
    below = _polynomial(pade_coefficients(bottom, top), -x)
    return _times(_polynomial(pade_coefficients(top, bottom), x), inverse(below))


def _exponential(x: Array) -> Array:
    small, total = x / 1024, _one(x)
    for k in range(8, 0, -1):
        total = _one(x) + _times(small, total) / k
    return _power(_power(_power(total, 16), 8), 8)


def _characteristic(x: Array) -> tuple[Array, Array]:
    """The coefficients of det(sI - x) below the leading one, and adj(-x)."""
    coefficients, step = [np.ones(len(x))], x * 0
    for k in range(1, x.shape[1] + 1):
        step = x @ step + _times(coefficients[-1], _one(x))
        coefficients.append(-np.trace(x @ step, axis1=1, axis2=2) / k)
    return np.stack(coefficients[:0:-1], axis=1)[:, :, None], step


OPERATIONS: dict[str, Callable[..., Array]] = {
    "+": lambda *parts: reduce(np.add, parts),
    "*": lambda *parts: reduce(_times, parts),
    "-": np.negative,
    "1/": inverse,
    "inv": inverse,
    "sqrt": np.sqrt,
    "abs": abs,
    "re": np.real,
    "im": np.imag,
    "exp": lambda x: np.exp(x) if x.ndim == 1 else _exponential(x),
    "transpose": flipped,
    "hadamard": np.multiply,
    "det": np.linalg.det,
    "trace": lambda x: np.trace(x, axis1=1, axis2=2),
    "charpoly": lambda x: _characteristic(x)[0],
    "adj": lambda x: _characteristic(-x)[1],
    "diag": lambda x: x * np.eye(x.shape[1]),
    "diag_part": lambda x: x * np.eye(x.shape[1]),
    "size": lambda x: np.full(len(x), float(x.shape[1])),
    "rank": lambda x: _finite(x, lambda y: np.linalg.matrix_rank(y, tol=1e-8) * 1.0),
    "rho": lambda x: abs(eigenvalues(x)).max(axis=1),
    "abscissa": lambda x: eigenvalues(x).real.max(axis=1),
    "norm_1": lambda x: abs(x).sum(axis=1).max(axis=1),
    "norm_inf": lambda x: abs(x).sum(axis=2).max(axis=1),
    "norm_2": lambda x: np.sqrt(abs(eigenvalues(flipped(x) @ x)).max(axis=1)),
    "row": lambda *parts: np.concatenate(
        [p if p.ndim == 3 else p[:, None, None] for p in parts], 2
    ),
    "list": lambda *rows: np.concatenate(rows, axis=1),
}


class Batch:
    """`supply` gives a variable its values when it is first met."""

    def __init__(
        self,
        count: int,
        sizes: Mapping[str, int],
        supply: Callable[[Term], Array],
        outer: Batch | None = None,
    ) -> None:
        self.count, self.sizes, self.supply, self.outer = count, sizes, supply, outer
        self.known: dict[Term, Array] = {}
        self._bound: frozenset[Term] = frozenset()

    def extent(self, dim: Dim) -> int:
        return extent(resized(dim, self.sizes))

    def filled(self, value: Any) -> Array:
        return np.broadcast_to(value, (self.count, *np.shape(value)))

    def binding(self, values: Mapping[Term, Array]) -> Batch:
        inner = Batch(self.count, self.sizes, self.supply, self)
        inner.known, inner._bound = dict(values), frozenset(values)
        return inner

    def at_indices(self, binder: Term) -> Iterator[Batch]:
        ranges = (range(1, self.extent(x.type.dims[0]) + 1) for x in binder.binds)
        for place in product(*ranges):
            values = (self.filled(float(k)) for k in place)
            yield self.binding(dict(zip(binder.binds, values, strict=True)))

    def value(self, term: Term) -> Array:
        if term not in self.known:
            if self.outer and not term.free & self._bound:
                return self.outer.value(term)
            with np.errstate(all="ignore"):
                self.known[term] = self._evaluate(term)
        return self.known[term]

    def _evaluate(self, term: Term) -> Array:
        op = term.op
        if op in VARIABLES:
            return self.supply(term)
        if op in ("number", "pi"):
            if max(abs(term.value.numerator), term.value.denominator).bit_length() > 900:
                raise Unsupported
            return self.filled(np.pi if op == "pi" else float(term.value))
        if op in ("eye", "ones", "zeros"):
            shape = list(map(self.extent, term.type.dims))
            return self.filled(
                np.eye(shape[0]) if op == "eye" else np.full(shape, float(op == "ones"))
            )
        if op in _REDUCTIONS:
            return _REDUCTIONS[op](
                [at.value(term.args[-1]) for at in self.at_indices(term)], axis=0
            )
        if op == "unit":
            rows = np.arange(1, self.extent(term.type.dims[0]) + 1)
            return (rows == self.value(term.args[0])[:, None])[:, :, None] * 1.0
        if op == "entry":
            return self._entry(self.value(term.args[0]), *map(self.value, place_of(term.args)))
        first, *rest = map(self.value, term.args)
        if op in ("**", "pade"):
            return by_whole_numbers(lambda *k: (_power if op == "**" else _pade)(first, *k), *rest)
        if op not in OPERATIONS:
            raise Unsupported
        return OPERATIONS[op](first, *rest)

    def _entry(self, x: Array, i: Array, j: Array) -> Array:
        is_inside = (i >= 1) & (i <= x.shape[1]) & (j >= 1) & (j <= x.shape[2])
        rows, columns = (np.where(is_inside, k - 1, 0).astype(int) for k in (i, j))
        return np.where(is_inside, x[np.arange(self.count), rows, columns], np.nan)


def by_whole_numbers(work: Callable[..., Array], *numbers: Array) -> Array:
    """For an operation whose powers or orders differ from point to point."""
    if not np.isfinite(numbers).all():
        raise Unsupported
    result = None
    for values in set(zip(*(k.tolist() for k in numbers), strict=True)):
        found = work(*map(round, values))
        here = np.all([k == value for k, value in zip(numbers, values, strict=True)], axis=0)
        result = found if result is None else np.where(here, found.T, result.T).T
    return result
