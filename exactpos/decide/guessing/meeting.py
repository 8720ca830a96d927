"""Points that meet formulas: drawn with the structure that those ask for, and then improved."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import prod
from typing import NamedTuple

import numpy as np

from ...kernel import definitions
from ...kernel.calculus.identities import as_sign
from ...kernel.terms import Term, make, minus, substitute, variable
from ...kernel.types import QUANTIFIERS, extent, resized
from .batches import Array, Batch, eigenvalues, flipped
from .shortfalls import Judge

Points = dict[Term, Array]
_MOST_UNKNOWNS, _LARGEST, _STEP = 200, 60, 1e-7


class Effort(NamedTuple):
    draws: int
    starts: int
    rounds: int
    # How many points are enough.
    wanted: int


def skolemised(formula: Term, holds: bool = True) -> Term:
    """With a variable of the same name for each value that must exist for this truth."""
    op, args = formula.op, formula.args
    if op in QUANTIFIERS and (op == "exists") == holds:
        return skolemised(
            substitute(args[1], {args[0]: variable(args[0].name, args[0].type)}), holds
        )
    if op == "iff":
        return skolemised(make("and", make("implies", *args), make("implies", *args[::-1])), holds)
    if op in ("and", "or", "not", "implies"):
        flips = [op == "not" or (op == "implies" and not k) for k in range(len(args))]
        return make(op, *(skolemised(x, holds != f) for x, f in zip(args, flips, strict=True)))
    return formula


def literals(formula: Term, holds: bool = True) -> Iterator[tuple[Term, bool]]:
    """The truths that it needs outright."""
    op, args = formula.op, formula.args
    if op == "not":
        yield from literals(args[0], not holds)
    elif op == ("and" if holds else "or"):
        yield from (literal for arg in args for literal in literals(arg, holds))
    elif op == "implies" and not holds:
        yield from (*literals(args[0]), *literals(args[1], False))
    elif op in definitions.PLAIN and holds:
        yield from ((formula, True), *literals(definitions.unfolded(formula)))
    else:
        yield formula, holds


def _shaped(x: Array, spare: Array, wanted: set[str]) -> Array:
    """Any numbers, given these properties. `spare` sets a distance from instability."""
    if "positive" in wanted:
        x = 0.05 + abs(x)
    elif wanted & {"nonneg", "primitive"}:
        x = np.maximum(x, 0)
    if x.ndim == 1 or x.shape[1] != x.shape[2]:
        return x
    one, room = np.eye(x.shape[1]), 0.02 + spare[:, None, None] ** 2
    if "metzler" in wanted:
        x = np.where(one, x, np.maximum(x, 0))
    if "monomial" in wanted:
        order = np.sin(9 * spare[:, None] * np.arange(1, len(one) + 1)).argsort(axis=1)
        x = one[order] * np.where(x == 0, 1, x)
    x = x * one if "diagonal" in wanted else np.triu(x) if "triangular" in wanted else x
    if wanted & {"symmetric", "posdef"}:
        x = np.triu(x) + flipped(np.triu(x, 1))
    if "stochastic" in wanted:
        x = x + one * (x.sum(axis=2, keepdims=True) == 0)
        return x / x.sum(axis=2, keepdims=True)
    if "hurwitz" in wanted:
        x = x - one * np.maximum(eigenvalues(x).real.max(axis=1)[:, None, None] + room, 0)
    if "schur" in wanted:
        x = x / np.maximum(abs(eigenvalues(x)).max(axis=1)[:, None, None] * (1 + room), 1)
    return x


class Problem:
    """Each point is a row of raw numbers, from which the variables are shaped."""

    def __init__(self, formulas: Sequence[Term], sizes: Mapping[str, int], seed: int = 0) -> None:
        self.formula = make("and", *map(skolemised, formulas), make("true"), make("true"))
        self.sizes, self.chance = sizes, np.random.default_rng(seed)
        self.variables = sorted(self.formula.free, key=lambda x: (x.name, str(x.type)))
        self.shapes = [[extent(resized(d, sizes)) for d in x.type.dims] for x in self.variables]
        self.width = sum(prod(shape) + 1 for shape in self.shapes)
        self.wanted: dict[Term, set[str]] = {}
        for atom in (as_sign(f) for f, holds in literals(self.formula) if holds and f.args):
            self.wanted.setdefault(atom.args[0], set()).add(atom.op)
        self._leanings = self.chance.exponential(size=(97, 64)) ** 3

    def points(self, raw: Array) -> Points:
        found, start = {}, 0
        for x, shape in zip(self.variables, self.shapes, strict=True):
            end = start + prod(shape)
            value, spare, start = raw[:, start:end].reshape(len(raw), *shape), raw[:, end], end + 1
            own, opposite = self.wanted.get(x, set()), self.wanted.get(minus(x), set())
            if x.type.sort in ("nat", "order"):
                value = np.minimum(np.floor(2 * abs(value)), 3) + (x.type.sort == "order")
            elif opposite:
                shared = own & {"symmetric", "posdef", "diagonal", "triangular"}
                value = -_shaped(value, spare, opposite | shared)
            else:
                value = _shaped(value, spare, own)
            found[x] = value
        return found

    def _batch(self, raw: Array) -> Batch:
        with np.errstate(all="ignore"):
            return Batch(len(raw), self.sizes, self.points(raw).__getitem__)

    def _drawn(self, count: int) -> Array:
        """Dense and sparse, even and spread over a few orders of magnitude."""
        chance, shape = self.chance, (count, self.width)
        lean, spread = (chance.choice(x, (count, 1)) for x in ([0, 0.5, 1.5], [0, 0.5, 1]))
        scales = np.exp(spread * chance.normal(size=shape) + chance.normal(size=(count, 1)) / 2)
        return np.clip((chance.normal(size=shape) + lean) * scales, -_LARGEST, _LARGEST)

    def _shortfalls(self, raw: Array, judge: Judge, owners: Array) -> Array:
        def leanings(count: int) -> Array:
            return self._leanings[owners % 97][:, np.arange(count) % 64]

        found = judge._replace(leanings=leanings).shortfalls(self._batch(raw), self.formula)
        return np.nan_to_num(found, nan=1.0, posinf=1.0, neginf=1.0)

    def solutions(self, judge: Judge, effort: Effort) -> Points:
        """Levenberg-Marquardt from the best of many draws. Only points that pass are returned."""
        if not 0 < self.width <= _MOST_UNKNOWNS:
            return {}
        aim, raw = judge._replace(gap=3 * judge.gap, slack=0), self._drawn(effort.draws)
        met = raw[judge.passes(self._batch(raw), self.formula)]
        if len(met) < effort.wanted and effort.rounds:
            costs = (self._shortfalls(raw, aim, np.arange(len(raw))) ** 2).sum(axis=1)
            # The very best are often degenerate, and lead nowhere.
            owners = np.argsort(costs)[: len(raw) // 2][:: max(len(raw) // 2 // effort.starts, 1)]
            raw, damping = raw[owners], np.full(len(owners), 1e-3)
            for _ in range(effort.rounds):
                raw, damping = self._improved(raw, damping, aim, owners)
                passed = judge.passes(self._batch(raw), self.formula)
                met, going = np.concatenate([met, raw[passed]]), ~passed & (damping < 1e3)
                raw, damping, owners = raw[going], damping[going], owners[going]
                if len(met) >= effort.wanted or not len(raw):
                    break
        return self.points(met[: 3 * effort.wanted]) if len(met) else {}

    def _improved(
        self, raw: Array, damping: Array, aim: Judge, owners: Array
    ) -> tuple[Array, Array]:
        (count, width), scale = raw.shape, 0.3 + abs(raw)
        near = raw[:, None] + _STEP * scale[:, None] * np.eye(width + 1, width, -1)
        found = self._shortfalls(near.reshape(-1, width), aim, owners.repeat(width + 1))
        here, there = np.split(found.reshape(count, width + 1, -1), [1], axis=1)
        slopes = np.clip((there - here) / _STEP, -1e4, 1e4)
        normal = slopes @ flipped(slopes)
        size = np.trace(normal, axis1=1, axis2=2) + 1e-30
        normal += (damping * size)[:, None, None] * np.eye(width)
        trial = raw - scale * np.clip(
            np.linalg.solve(normal, slopes @ flipped(here))[:, :, 0], -2, 2
        )
        trial = np.clip(trial, -_LARGEST, _LARGEST)
        better = (self._shortfalls(trial, aim, owners) ** 2).sum(1) < (here**2).sum(axis=(1, 2))
        damping = np.where(better, np.maximum(damping / 10, 1e-11), damping * 20)
        return np.where(better[:, None], trial, raw), damping
