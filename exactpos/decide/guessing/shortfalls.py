"""How far formulas are from holding, or from failing, at the points of a batch."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...kernel import definitions
from ...kernel.pade import poles
from ...kernel.syntax import COMPARISONS
from ...kernel.terms import ZERO, Term, make
from ...kernel.types import QUANTIFIERS
from .batches import Array, Batch, Unsupported, by_whole_numbers, eigenvalues, flipped

_OPPOSITE = {">": "<=", ">=": "<", "=": "!=", "!=": "=", "<": ">=", "<=": ">"}
_SAMPLES = {"scalar": (0, 1e-3, 0.1, 1, 10, -1), "nat": (0, 1, 2, 5), "order": (1, 2, 3)}


def _flat(x: Array) -> Array:
    return x.reshape(len(x), -1)


def _relative(x: Array, *like: Array) -> Array:
    return _flat(x) / (0.1 + sum(abs(_flat(y)).max(axis=1, keepdims=True) for y in like or [x]))


def _off_diagonal(x: Array) -> Array:
    inner = _flat(x)[:, ~np.eye(x.shape[1], dtype=bool).ravel()]
    return _relative(inner, x) if inner.size else x[:, 0] * 0


def _paths(x: Array, loops: bool) -> Array:
    """The least weight on the best path, for each pair of states."""
    reach = abs(x) / (0.1 + abs(x).max(axis=(1, 2), keepdims=True)) + loops * np.eye(x.shape[1])
    for _ in range(((x.shape[1] - 1) ** 2).bit_length()):
        reach = np.minimum(reach[:, :, :, None], reach[:, None]).max(axis=2)
    return _flat(reach) / 10


def _forms(x: Array) -> Array:
    """x'Qx at points of the simplex, its faces among them."""
    points = np.random.default_rng(0).dirichlet([0.4] * x.shape[1], 200)
    squares = _flat(points[:, :, None] * points[:, None])
    return _relative((_flat(x) @ squares.T).min(axis=1), x)


def _conditioning(x: Array) -> Array:
    lengths = 1e-9 + np.sqrt((x**2).sum(axis=2))
    return (np.linalg.det(x) / lengths.prod(axis=1))[:, None]


# Each predicate, as numbers that must all have a sign.
_SIGNS: dict[str, list[tuple[Callable[[Array], Array], str]]] = {
    "nonneg": [(_relative, ">=")],
    "positive": [(_relative, ">")],
    "metzler": [(_off_diagonal, ">=")],
    "diagonal": [(_off_diagonal, "=")],
    "invertible": [(_conditioning, "!=")],
    "hurwitz": [(lambda x: _relative(eigenvalues(x).real.max(axis=1), x), "<")],
    "schur": [(lambda x: abs(eigenvalues(x)).max(axis=1, keepdims=True) - 1, "<")],
    "outside_unit_circle": [(lambda x: abs(eigenvalues(x)).min(axis=1, keepdims=True) - 1, ">")],
    "real_spectrum": [(lambda x: (abs(eigenvalues(x).imag).max(1, keepdims=True) / 10) ** 2, "=")],
    "irreducible": [(lambda x: _paths(x, loops=True), ">")],
    "primitive": [(_relative, ">="), (lambda x: _paths(x, loops=False), ">")],
    "strictly_copositive": [(lambda x: _forms(x + flipped(x)), ">")],
}
_SIGNS["positive_spectrum"] = [
    *_SIGNS["real_spectrum"],
    (lambda x: _relative(eigenvalues(x).real.min(axis=1), x), ">"),
]


class Judge(NamedTuple):
    """A strict inequality must hold by `gap`, and any other may fail by `slack`.

    What floats cannot judge, such as that no vector exists, passes if the judge `is_hopeful`.
    `leanings` gives each point weights by which it prefers one of several ways to meet a formula.
    """

    gap: float
    slack: float
    is_hopeful: bool = True
    leanings: Callable[[int], Array] | None = None

    def passes(self, batch: Batch, formula: Term, holds: bool = True) -> Array:
        return ~self.shortfalls(batch, formula, holds).any(axis=1)

    def shortfalls(self, batch: Batch, formula: Term, holds: bool = True) -> Array:
        """A row for each point, which is 0 where the formula has this truth."""
        try:
            with np.errstate(all="ignore"):
                return self._joined(*self._parts(batch, formula, holds))
        except (Unsupported, np.linalg.LinAlgError):
            if not self.is_hopeful:
                raise Unsupported from None
            return np.zeros((batch.count, 1))

    def _joined(self, needs_all: bool, parts: list[Array]) -> Array:
        if needs_all or len(parts) == 1:
            return np.concatenate(parts, axis=1) if parts else np.zeros((1, 1))
        return self._least(np.stack([np.sqrt((part**2).sum(axis=1)) for part in parts], axis=1))

    def _least(self, options: Array) -> Array:
        options = np.nan_to_num(options, nan=1.0)
        weighted = options * self.leanings(options.shape[1]) if self.leanings else options
        return np.take_along_axis(options, weighted.argmin(axis=1)[:, None], axis=1)

    def _parts(self, batch: Batch, formula: Term, holds: bool) -> tuple[bool, list[Array]]:
        op, args = formula.op, formula.args

        def each(*formulas: Term) -> list[Array]:
            return [self.shortfalls(batch, part, holds) for part in formulas]

        if op in ("true", "false"):
            return True, [np.full((batch.count, 1), float((op == "true") != holds))]
        if op == "not":
            return self._parts(batch, args[0], not holds)
        if op in ("and", "or"):
            return (op == "and") == holds, each(*args)
        if op == "implies":
            return not holds, each(make("not", args[0]), args[1])
        if op == "iff":
            return holds, each(make("implies", *args), make("implies", *args[::-1]))
        if op in definitions.PLAIN or op in definitions.INDEXED:
            return True, each(definitions.unfolded(formula))
        if op == "defined":
            is_defined = np.isfinite(_flat(batch.value(args[0]))).all(axis=1, keepdims=True)
            return True, [(is_defined != holds) * 1.0]
        if op in ("each_pade_root", "each_pade_pair"):
            return True, [self._at_poles(batch, formula, holds)]
        if formula.binds:
            inner = self._instances(batch, formula, holds)
            return (op != "exists") == holds, [self.shortfalls(at, args[-1], holds) for at in inner]
        return holds, [self._of_sign(x, sign, holds) for x, sign in self._signs(batch, formula)]

    def _instances(self, batch: Batch, binder: Term, holds: bool) -> Iterator[Batch]:
        name = binder.args[0]
        if binder.op == "all":
            return batch.at_indices(binder)
        if binder.op == "each_eigenvalue":
            spectrum = np.sort_complex(eigenvalues(batch.value(binder.args[1])))
            return (batch.binding({name: s}) for s in spectrum.T)
        is_universal = binder.op in QUANTIFIERS and (binder.op == "forall") == holds
        if not is_universal or name.is_matrix:
            raise Unsupported
        return (batch.binding({name: batch.filled(x * 1.0)}) for x in _SAMPLES[name.type.sort])

    def _at_poles(self, batch: Batch, binder: Term, holds: bool) -> Array:
        def at_order(order: int) -> Array:
            found = [(re, re * re + im * im) for re, im in poles(order) if bool(im) == is_pair]
            values = ([batch.filled(float(x)) for x in pole] for pole in found)
            inner = (batch.binding(dict(zip(binder.binds, x, strict=False))) for x in values)
            parts = [self.shortfalls(at, binder.args[-1], holds) for at in inner]
            joined = self._joined(holds, [np.full((batch.count, 1), 1.0 - holds), *parts])
            return np.sqrt((joined**2).sum(axis=1, keepdims=True))

        is_pair = len(binder.binds) == 2
        return by_whole_numbers(at_order, batch.value(binder.args[-2]))

    def _signs(self, batch: Batch, atom: Term) -> list[tuple[Array, str]]:
        if atom.op in COMPARISONS:
            left, right = (_flat(batch.value(arg)) for arg in atom.args)
            sides = [x for x, arg in zip((left, right), atom.args, strict=True) if arg is not ZERO]
            gap = _relative(left - right, *sides)
            return [
                (abs(gap) if np.iscomplexobj(gap) and atom.op[0] in "=!" else gap.real, atom.op)
            ]
        if atom.op not in _SIGNS:
            raise Unsupported
        return [(measure(batch.value(atom.args[0])), sign) for measure, sign in _SIGNS[atom.op]]

    def _of_sign(self, x: Array, sign: str, holds: bool) -> Array:
        """Every column must have the sign, except that one suffices for `!=`."""
        needs_all = (sign != "!=") == holds
        sign = sign if holds else _OPPOSITE[sign]
        if sign == "=":
            short = np.where(abs(x) <= self.slack, 0, x)
        else:
            above = abs(x) if sign == "!=" else x if sign[0] == ">" else -x
            short = np.maximum((-self.slack if sign in ("<=", ">=") else self.gap) - above, 0)
        return short if needs_all else self._least(abs(short))
