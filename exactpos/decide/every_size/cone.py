"""Writes a matrix as a sum of products of those that are known to be nonnegative.

Nonnegative least squares at generic points proposes the sum, and the kernel confirms it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations_with_replacement, islice
from typing import NamedTuple

import numpy as np

from ...kernel.terms import Term
from ...kernel.types import Dim
from ..guessing.batches import Array
from ..guessing.generic import GENERIC

_MOST_CHAINS, _MOST_WEIGHTS, _MOST_TERMS, _MOST_ROUNDS = 5000, 45, 20, 50
Chain = tuple[Term, ...]


class Piece(NamedTuple):
    """coefficient * scalars * chain. An empty chain is the identity."""

    coefficient: Fraction
    scalars: tuple[Term, ...]
    chain: Chain


@lru_cache(maxsize=1 << 10)
def _value(term: Term) -> Array:
    return np.nan_to_num(GENERIC.value(term), posinf=0, neginf=0)


@cache
def _probe(width: Dim) -> Array:
    shape = GENERIC.count, GENERIC.extent(width), 1
    return np.random.default_rng(shape[1]).normal(size=shape)


@lru_cache(maxsize=64)
def _chains(factors: Chain, width: Dim, length: int) -> dict[Dim, tuple[list[Chain], Array]]:
    """The products of this length, by their height, each applied to a probe."""
    if not length:
        return {width: ([()], _probe(width))}
    found: dict[Dim, tuple[list[Chain], list[Array]]] = {}
    for height, (chains, values) in _chains(factors, width, length - 1).items():
        fitting = [factor for factor in factors if factor.type.dims[1] == height]
        for factor in fitting if len(fitting) * len(chains) <= _MOST_CHAINS else ():
            longer, arrays = found.setdefault(factor.type.dims[0], ([], []))
            longer += [(factor, *chain) for chain in chains]
            arrays.append(_value(factor) @ values)
    return {
        dim: (chains, np.concatenate(arrays, axis=2)) for dim, (chains, arrays) in found.items()
    }


def products(factors: Sequence[Term], like: Term, longest: int) -> tuple[list[Chain], Array]:
    rows, columns = like.type.dims
    tables = (_chains(tuple(factors), columns, length) for length in range(longest + 1))
    found = [table[rows] for table in tables if rows in table]
    chains = [chain for some, _ in found for chain in some]
    return chains, np.concatenate([values for _, values in found], axis=2) if found else None


@lru_cache(maxsize=1 << 12)
def applied(chain: Chain, width: Dim) -> Array:
    return _value(chain[0]) @ applied(chain[1:], width) if chain else _probe(width)


def _weights(scalars: Sequence[Term]) -> Iterator[tuple[Term, ...]]:
    for degree in range(4):
        yield from combinations_with_replacement(scalars, degree)


def decomposed(
    target: Term,
    chains: Sequence[Chain],
    values: Array,
    scalars: Sequence[Term],
    but_for_identity: bool = False,
) -> list[Piece] | None:
    """`values` has a column for each chain. A multiple of the identity may be left over."""
    probe = _probe(target.type.dims[1])
    wanted = _value(target) @ probe
    if but_for_identity:
        unit = probe / np.linalg.norm(probe, axis=1, keepdims=True)
        wanted, values = (
            x - unit * (unit * x).sum(axis=1, keepdims=True) for x in (wanted, values)
        )
    sizes = np.linalg.norm(wanted, axis=1, keepdims=True)
    if sizes.max() < 1e-9:
        return []
    sizes = sizes + np.median(sizes) / 4 + 1e-9
    wanted, values = (wanted / sizes)[:, :, 0], values / sizes
    weights = list(islice(_weights(scalars), _MOST_WEIGHTS))
    scales = np.array([np.prod([np.ones(GENERIC.count), *map(_value, w)], axis=0) for w in weights])
    found = _fitted(wanted, values, scales[: len(scalars) + 1])
    if found is None and scalars:
        found = _fitted(wanted, values, scales)
    if found is None:
        return None
    pieces = [
        Piece(Fraction(x).limit_denominator(5040), weights[w], chains[c])
        for (w, c), x in found.items()
    ]
    return (
        pieces if np.allclose([float(p.coefficient) for p in pieces], [*found.values()]) else None
    )


def _fitted(wanted: Array, values: Array, scales: Array) -> dict[tuple[int, int], float] | None:
    """Lawson and Hanson's method, on every column times every scale. Earlier ones win ties."""
    lengths = np.sqrt(scales**2 @ (values**2).sum(axis=1)) + 1e-7
    lengths *= 1 + 1e-6 * np.add.outer(np.arange(len(scales)), np.arange(values.shape[2]) / 10)
    chosen: dict[tuple[int, int], float] = {}
    rest = wanted
    for _ in range(_MOST_ROUNDS):
        gains = scales @ (rest[:, None, :] @ values)[:, 0] / lengths
        w, c = map(int, np.unravel_index(gains.argmax(), gains.shape))
        if gains[w, c] < 1e-9 or len(chosen) >= _MOST_TERMS or (w, c) in chosen:
            return None
        chosen[w, c] = 0
        while chosen:
            columns = np.stack(
                [(scales[w, :, None] * values[:, :, c]).ravel() for w, c in chosen], 1
            )
            old, new = (
                np.array([*chosen.values()]),
                np.linalg.lstsq(columns, wanted.ravel(), rcond=None)[0],
            )
            is_done = (new > 1e-9).all()
            if not is_done:
                leaving = new <= 1e-9
                new = old + (new - old) * min(
                    1, (old[leaving] / (old - new + 1e-30)[leaving]).min()
                )
            chosen = {key: x for key, x in zip(chosen, new, strict=True) if x > 1e-9 or is_done}
            if is_done:
                rest = wanted - (columns @ new).reshape(wanted.shape)
                break
        if np.linalg.norm(rest) < 1e-7:
            return chosen
    return None
