"""Generic points, at which terms agree just when the kernel's identities make them equal."""

import zlib
from collections.abc import Hashable
from functools import lru_cache

import numpy as np

from ...kernel.calculus.identities import as_sign
from ...kernel.terms import Term, parts_of
from ...kernel.types import FORMULA, summands
from .batches import OPERATIONS, Array, Batch, Unsupported, flipped
from .examples import AnySizes, arbitrary

_KNOWN = ("+", "-", "*", "1/", "inv", "**", "transpose", "eye", "zeros", "number", "row", "pade")
_WEIGHTS = np.random.default_rng(1).uniform(0.5, 1.5, 4099)
_LARGEST = 40


def _mixed(values: Array) -> Array:
    flat = values.reshape(len(values), -1)
    return flat @ np.resize(_WEIGHTS, flat.shape[1])


def _noise(count: int, size: int) -> Array:
    return np.random.default_rng(size).normal(size=(count, size, 1))


class _Generic(Batch):
    """The identities know nothing of det, abs and the like, so these are arbitrary here."""

    def _evaluate(self, term: Term) -> Array:
        op, phase = term.op, zlib.crc32(term.op.encode()) % 97 / 20
        if op in _KNOWN or not term.args:
            return super()._evaluate(term)
        if op in ("ones", "size"):
            size = self.extent((term if op == "ones" else term.args[0]).type.dims[0])
            noise = _noise(self.count, size)
            return noise if op == "ones" else 4 + np.sin(9 * _mixed(noise))
        args = [self.value(arg) for arg in term.args[len(term.binds) :] if arg.op != "dimension"]
        if op == "exp":
            square = args[0] @ args[0] if term.is_matrix else args[0] ** 2
            return OPERATIONS[op](args[0] / 2 - square / 5)
        if not term.is_matrix:
            x = np.sin(phase + sum((k + 2) * _mixed(x) for k, x in enumerate(args)))
            return x + np.sign(x) / 3
        x = (
            super()._evaluate(term)
            if op in ("list", "unit", "charpoly")
            else args[0] + 2 * args[-1] ** 2
        )
        if op in ("diag", "diag_part"):
            x = np.sin(3 * x + flipped(x) ** 2)
            x = x + flipped(x)
        left, right = (_noise(self.count, size) for size in x.shape[1:])
        return np.sin(phase + 5 * x + 3 * left * flipped(right)) / 1.5


GENERIC: Batch = _Generic(48, AnySizes(5, [3, 7, 6]), lambda x: arbitrary(x, GENERIC))


@lru_cache(maxsize=1 << 16)
def fingerprint(term: Term) -> Hashable:
    """Terms that are equal by an identity have the same one, and others hardly ever."""
    if term.type == FORMULA:
        signed = as_sign(term)
        if signed.op in ("=", "!="):
            return signed.op, signed.args[0].type.dims, abs(_number(signed.args[0]))
        return signed.op, *(x.type if x in signed.binds else fingerprint(x) for x in signed.args)
    return term.type.dims if term.is_matrix or term.op == "row" else (), _number(term)


def _number(term: Term) -> float:
    dims = (p for part in parts_of(term) for dim in part.type.dims for p in summands(dim))
    if len(GENERIC.known) > 50_000:
        GENERIC.known.clear()
    try:
        if any(isinstance(p, int) and p > _LARGEST for p in dims):
            raise Unsupported
        values = GENERIC.value(term)[:6].ravel()
    except (Unsupported, np.linalg.LinAlgError):
        return float(id(term))
    if not np.isfinite(values).any():
        return float(id(term))
    known = np.arcsinh(np.nan_to_num(values.real, posinf=0, neginf=0))
    return round(float(known @ np.resize(_WEIGHTS, len(known))), 6) + 0.0
