"""Examples of the hypotheses of a proof, which prune its search."""

from __future__ import annotations

import zlib
from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from ...kernel.terms import Term, parts_of
from .batches import Array, Batch, Unsupported
from .meeting import Effort, Points, Problem
from .shortfalls import Judge

_SURE = Judge(gap=1e-3, slack=1e-11, is_hopeful=False)
_LENIENT = Judge(gap=1e-10, slack=1e-6)
_CLEAR, _HUGE = 1e-3, 1e3
_EFFORT = Effort(draws=300, starts=10, rounds=16, wanted=8)


class AnySizes(dict[str, int]):
    """Any dimension has a size, so that lemmas and steps may bring in their own."""

    def __init__(self, usual: int, others: Sequence[int]) -> None:
        super().__init__(n=usual)
        self.others = others

    def get(self, name: str, _default: object = None) -> int:
        return self[name] if name in self else self.others[ord(name[0]) % len(self.others)]


class Examples:
    """Points at which some formulas hold. A goal that fails at one cannot follow from them."""

    def __init__(self, formulas: Sequence[Term], near: Examples | None = None) -> None:
        # What is known of each name that was chosen, and has no values yet.
        self.choices: dict[Term, Term] = dict(near.choices) if near else {}
        self._wider: dict[frozenset[Term], Examples] = {}
        while met := [x for x in self.choices if any(x in f.free for f in formulas)]:
            formulas = list(dict.fromkeys([*map(self.choices.pop, met), *formulas]))
        self.formulas: list[Term] = [*(near.formulas if near else ()), *formulas]
        self.points: Points = {}
        self.sizes: Mapping[str, int] = {}
        try:
            if near and near.points:
                self._keep(near, formulas)
            for size in (3, 2):
                if not self.points and (not near or near.points or not near.formulas):
                    self.sizes = AnySizes(size, [2])
                    self.points = Problem(self.formulas, self.sizes).solutions(_SURE, _EFFORT)
        except Unsupported:
            self.points = {}
        self.sizes = self.sizes or AnySizes(3, [2])
        self.batch = self._batch(self.points)
        # Beside a huge value, a clear failure passes for rounding.
        kept = np.ones(self.batch.count, bool)
        for term in parts_of(*self.formulas) if self.points else ():
            with suppress(Unsupported):
                if term.op in ("inv", "exp", "1/") and term.free <= self.points.keys():
                    kept &= ~(abs(self.batch.value(term)).reshape(len(kept), -1) > _HUGE).any(
                        axis=1
                    )
        self._narrow(kept)

    def _batch(self, points: Points) -> Batch:
        count = len(next(iter(points.values()))) if points else _EFFORT.wanted
        batch = Batch(
            count, self.sizes, lambda x: points[x] if x in points else arbitrary(x, batch)
        )
        return batch

    def _keep(self, near: Examples, formulas: Sequence[Term]) -> None:
        """Those of the earlier points that meet the further formulas, if they are enough."""
        if all(x in near.points for formula in formulas for x in formula.free):
            passes = [_SURE.passes(near.batch, formula) for formula in formulas]
            kept = np.all([np.ones(near.batch.count, bool), *passes], axis=0)
            if kept.sum() >= _EFFORT.wanted:
                self.sizes, self.points = near.sizes, {x: v[kept] for x, v in near.points.items()}

    def expect(self, formula: Term) -> None:
        """It is thought to follow, so a few points at which it fails are put down to rounding."""
        if self.points and formula.free.isdisjoint(self.choices) and not self.allow(formula):
            kept = _LENIENT.passes(self.batch, formula)
            if kept.mean() > 0.6:
                self._narrow(kept)

    def _narrow(self, kept: Array) -> None:
        self.points = {x: values[kept] for x, values in self.points.items() if kept.any()}
        self.is_blind = not self.points and any(formula.free for formula in self.formulas)
        self.batch, self._allowed = self._batch(self.points), dict[Term, bool]()

    def allow(self, formula: Term) -> bool:
        if self.is_blind:
            return True
        if chosen := frozenset(self.choices.keys() & formula.free):
            if chosen not in self._wider:
                facts = [fact for x, fact in self.choices.items() if x in chosen]
                self._wider[chosen] = Examples(facts, self)
            return self._wider[chosen].allow(formula)
        if formula not in self._allowed:
            short = abs(_LENIENT.shortfalls(self.batch, formula)).max(axis=1)
            # Rounding can spoil one point by a little.
            self._allowed[formula] = bool(short.max() < _CLEAR and (short > 0).sum() < 2)
        return self._allowed[formula]


def arbitrary(x: Term, batch: Batch) -> Array:
    chance = np.random.default_rng(zlib.crc32(f"{x.name} {x.type}".encode()))
    if x.type.sort in ("nat", "order", "index"):
        return (
            chance.integers(x.type.sort != "nat", 4 if x.type.sort != "index" else 3, batch.count)
            * 1.0
        )
    shape = [batch.extent(dim) for dim in x.type.dims]
    if not shape:
        return chance.uniform(0.3, 1.6, batch.count) * chance.choice([1, -1], batch.count)
    values = chance.normal(size=(batch.count, *shape))
    if shape[0] != shape[1]:
        return values / np.sqrt(shape[1])
    # Near an orthogonal matrix, products and inverses stay of one size.
    return np.linalg.qr(values)[0] * chance.uniform(0.6, 1.4, (batch.count, 1, shape[1]))
