"""Stability under arbitrary switching.

A common Lyapunov function proves it. The want of one refutes nothing: only an unstable mode, an
unstable convex combination of modes, or a cycle that grows does.
"""

import random
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import combinations, islice, product
from typing import Any

from flint import ctx

from ..algebra.balls import ball_matrix, float_array
from ..algebra.matrices import RationalMatrix
from ..algebra.witnesses import dominating
from ..decide import numeric
from ..decide.prover import decide
from ..decide.verdict import Verdict, together, undecided
from ..kernel.numeric import is_signed
from ..kernel.syntax import parse, spell
from ..lazy import np
from .domain import everywhere
from .lyapunov import diagonal, linear
from .system import System

_LARGEST_SEARCHED = 60
_MOST_CYCLES = 3000
_OPEN = undecided(
    "no common Lyapunov function was found, which does not mean that it is unstable; nor was a"
    " switching that destabilises it"
)


def switched_stability(system: System) -> Verdict:
    found = (v for v in _verdicts(system) if v.verdict != "undecided")
    return everywhere(system, next(found, _OPEN))


def _verdicts(system: System) -> Iterator[Verdict]:
    discrete, modes = system.is_discrete, system.state_matrices
    alone = []
    for name, matrix in modes.items():
        if isinstance(matrix, RationalMatrix):
            alone.append(numeric.stability(matrix, discrete))
        else:
            alone.append(decide(system.claim(parse(f"{_test(system)}({name})"))))
        if alone[-1].verdict == "refuted":
            yield alone[-1].because(f"mode {name[1:]} alone is not stable: {alone[-1].reason}")
    if all(matrix == modes["A1"] for matrix in modes.values()):
        yield alone[0]
    rational = {name: m for name, m in modes.items() if isinstance(m, RationalMatrix)}
    if len(rational) < len(modes):
        yield from _by_equal_weights(system)
        return
    is_positive = all(is_signed(matrix.integers, discrete) for matrix in rational.values())
    bounding = {name: dominating(matrix, discrete) for name, matrix in rational.items()}
    for side in ("left", "right"):
        verdict = linear(bounding, discrete, side).verdict
        if verdict.verdict == "proved":
            suffix = "" if is_positive else ", even with every coupling made positive"
            yield verdict.because(
                f"{verdict.reason}{suffix}, which gives a common Lyapunov function"
            )
    if system.size <= _LARGEST_SEARCHED:
        if (verdict := diagonal(modes, discrete).verdict).verdict == "proved":
            yield verdict
        floats = {name: float_array(matrix) for name, matrix in modes.items()}
        if all(np.isfinite(array).all() for array in floats.values()):
            with np.errstate(all="ignore"):
                found = [*_mixtures(system, floats)]
                found = found or [*(_words if discrete else _dwell_cycles)(system, floats)]
            yield from found


def _test(system: System) -> str:
    return "schur" if system.is_discrete else "hurwitz"


def _by_equal_weights(system: System) -> Iterator[Verdict]:
    ones = f"ones({system.size})"
    sign, target = ("nonneg", ones) if system.is_discrete else ("metzler", "0")
    for form, lines in (("transpose({})", "column"), ("{}", "row")):
        parts = (f"{sign}({n}) and {form.format(n)}*{ones} < {target}" for n in system.matrices)
        reason = f"every mode is positive, with its {lines} sums below {int(system.is_discrete)}"
        verdict = together([decide(system.claim(*map(parse, parts)))], reason)
        if verdict.verdict == "proved":
            yield verdict


def _refuted_by(system: System, expression: str, what: str) -> Iterator[Verdict]:
    verdict = decide(system.claim(parse(f"{_test(system)}({expression})")))
    if verdict.verdict == "refuted":
        yield verdict.because(f"{what} {expression} is not {_test(system).capitalize()}")


def _growth(array: Any, discrete: bool) -> float:
    if not np.isfinite(array).all():
        return -1.0
    values = np.linalg.eigvals(array)
    return float(np.abs(values).max() - 1 if discrete else values.real.max() / np.abs(array).max())


def _mixtures(system: System, floats: dict[str, Any]) -> Iterator[Verdict]:
    """Fast switching follows a convex combination of the modes as closely as one likes."""
    shares = sorted(
        {Fraction(k, d) for d in (*range(2, 13), 100) for k in range(1, d)},
        key=lambda x: x.denominator,
    )
    shares += [x for k in range(3, 9) for x in (Fraction(1, 10**k), 1 - Fraction(1, 10**k))]
    mixtures = [{a: t, b: 1 - t} for t in shares for a, b in combinations(floats, 2)]
    chance = random.Random(0)
    for trial in range(300 * (len(floats) > 2)):
        parts = {name: chance.randint(1, 1 + trial // 20) for name in floats}
        mixtures.append({name: Fraction(k, sum(parts.values())) for name, k in parts.items()})
    for weights in mixtures[:_MOST_CYCLES]:
        array = sum(float(t) * floats[name] for name, t in weights.items())
        if not np.any(array) and system.is_discrete:
            continue
        if not np.any(array) or _growth(array, system.is_discrete) > -1e-9:
            expression = " + ".join(f"{spell(t)}*{name}" for name, t in weights.items())
            for verdict in _refuted_by(system, expression, "under fast switching, the mixture"):
                yield verdict
                return


def _words(system: System, floats: dict[str, Any]) -> Iterator[Verdict]:
    words = (word for length in range(2, 13) for word in product(floats, repeat=length))
    for word in islice(words, _MOST_CYCLES):
        if _growth(reduce(np.matmul, [floats[name] for name in word]), True) > -1e-9:
            for verdict in _refuted_by(system, "*".join(word), "repeated for ever, the cycle"):
                yield verdict
                return


def _dwell_cycles(system: System, floats: dict[str, Any]) -> Iterator[Verdict]:
    """The cycle's matrix F has a spectral radius above 1 if |trace F^k| > n for some k."""
    from scipy.linalg import expm

    chance, names = random.Random(0), list(floats)
    unit = 1 / max(np.abs(array).max() for array in floats.values())
    for trial in range(_MOST_CYCLES // (1 + system.size // 5)):
        order = chance.sample(names, chance.randint(2, len(names)))
        times = {
            name: Fraction(f"{unit * 10 ** chance.uniform(-1, 2.5):.{1 + trial // 1000}g}")
            for name in order
        }
        guess = reduce(np.matmul, (expm(floats[name] * float(t)) for name, t in times.items()))
        if _growth(guess, True) < 1e-9:
            continue
        with ctx.workprec(512):
            factors = [
                ball_matrix(system.matrices[name].scaled(t)).exp() for name, t in times.items()
            ]
            power = reduce(lambda left, right: left * right, factors)
            for _ in range(40):
                if abs(power.trace()) > system.size:
                    stays = (
                        f"mode {name[1:]} for {spell(t)}" for name, t in reversed(times.items())
                    )
                    reason = f"the cycle of {', then '.join(stays)}, repeated for ever, grows"
                    yield Verdict("refuted", reason, "algebra")
                    return
                power *= power
