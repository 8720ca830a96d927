"""The beta whose step response is nearest the continuous one. A numerical optimum, not a proof."""

from fractions import Fraction
from typing import Any

from ...algebra.decimals import decimal, rounded
from ...errors import InputError
from ...lazy import np
from ..discretisation.fractional import cayley_range
from ..fractional.properties import order_of
from ..system import System
from .fractional import caputo_states, memory_weights

_GRID = 60


def best_beta(system: System, step: Fraction, samples: int) -> tuple[Fraction, str]:
    from scipy.optimize import minimize_scalar

    system.require_rational("--beta best")
    allowed, order = cayley_range(system), order_of(system)
    if "B" not in system.matrices or allowed is None or not isinstance(order, Fraction):
        raise InputError("--beta best: it needs B, a rational order, and at most 30 states")
    if not allowed:
        raise InputError("--beta best: no beta makes the result both positive and stable")
    a, b = (np.array(system.matrices[name].dense(), dtype=float) for name in "AB")
    times, zero = [step * (i + 1) for i in range(samples)], [Fraction(0)] * system.size
    exact = caputo_states(system, zero, [Fraction(1)] * len(system.inputs), times, digits=15)
    target, one = np.array([[float(x) for x in row] for row in exact]), np.eye(system.size)
    weights = np.array(list(map(float, memory_weights(order, samples))))

    def error(beta: Any) -> float:
        resolvent = np.linalg.inv(float(beta) * one - a)
        transition, driven = 2 * float(beta) * resolvent - one, 2 * resolvent @ b.sum(axis=1)
        states = np.zeros((samples + 1, system.size))
        for i in range(samples):
            states[i + 1] = transition @ states[i] + weights[:i] @ states[:i][::-1] + driven
        return float(((states[1:] - target) ** 2).sum())

    candidates: list[Fraction] = []
    for span, interval in zip(allowed.spans, allowed.intervals, strict=True):
        high = (
            float(interval.high)
            if interval.high
            else 1e3 * (float(span.sample() or 1) + 1 / float(step))
        )
        grid = np.geomspace(float(interval.low or 0) or high / 1e6, high, _GRID)
        k = int(np.argmin([error(beta) for beta in grid]))
        found = minimize_scalar(
            error,
            bounds=(grid[max(k - 1, 0)], grid[min(k + 1, _GRID - 1)]),
            options={"xatol": 1e-10 * high},
        )
        near = Fraction(rounded(Fraction(found.x), 6))
        options = [near + sign * Fraction(rounded(near / 10**5, 1)) for sign in (0, 1, -1)]
        candidates += [x for x in (*options, span.sample()) if x is not None and x in allowed]
    if not candidates:
        raise InputError("--beta best: the only beta that works is irrational")
    best = min(candidates, key=error)
    return best, (
        f"beta = {decimal(best)} is a numerical optimum, not a proved one: the squared error of the"
        f" step response over {samples} samples of {decimal(step)} is about {error(best):.4g}"
    )
