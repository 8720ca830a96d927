"""Gordan's alternative: Mw > 0 for some w, or else y'M = 0 for some y >= 0 that is not 0."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple

from flint import fmpq_mat

from ..kernel.syntax import rational, spell
from ..lazy import np
from .univariate import to_fmpq

Table = Sequence[Sequence[Fraction]]
_SOLVER_MILLISECONDS = 20_000


class Alternative(NamedTuple):
    """`vector` is w if `feasible`, and y if not. Either has been checked exactly."""

    feasible: bool
    vector: list[int]


def _primitive(vector: Sequence[Fraction | int]) -> list[int]:
    common = lcm(*(x.denominator for x in vector))
    whole = [int(x * common) for x in vector]
    return [x // (gcd(*whole) or 1) for x in whole]


def _is_valid(rows: Table, feasible: bool, vector: list[int]) -> bool:
    lines = rows if feasible else list(zip(*rows, strict=True))
    images = [sum(a * x for a, x in zip(line, vector, strict=True) if x) for line in lines]
    return min(images) > 0 if feasible else not any(images) and min(vector) >= 0 < max(vector)


def alternative(rows: Table) -> Alternative | None:
    """Floats guess; on or near the boundary Z3's exact simplex does."""
    for search in (_guesses, _exact):
        for feasible, vector in search(rows):
            if _is_valid(rows, feasible, whole := _primitive(vector)):
                return Alternative(feasible, whole)
    return None


def _guesses(rows: Table) -> Iterator[tuple[bool, Sequence[Fraction | int]]]:
    from scipy.optimize import linprog

    scaled = np.array([[float(a / (max(map(abs, row)) or 1)) for a in row] for row in rows])
    height, width = scaled.shape
    result = linprog(
        -np.eye(1, width + 1, width)[0],
        A_ub=np.hstack([-scaled, np.ones((height, 1))]),
        b_ub=np.zeros(height),
        bounds=[(-1, 1)] * width + [(None, None)],
        method="highs-ds",
    )
    if result.status != 0:
        return
    for top in (1, 2, 3, 5, 10, 20, 100, 10**3, 10**4, 10**6, 10**15):
        yield True, [round(x * top) for x in result.x[:-1]]
    used = [i for i, y in enumerate(result.ineqlin.marginals) if y < -1e-12]
    if used:
        columns = fmpq_mat([[to_fmpq(a) for a in rows[i]] for i in used]).transpose()
        basis, _ = columns.numer_denom()[0].nullspace()
        weights = {i: abs(int(basis[k, 0])) for k, i in enumerate(used)}
        yield False, [weights.get(i, 0) for i in range(height)]


def _exact(rows: Table) -> Iterator[tuple[bool, Sequence[Fraction | int]]]:
    import z3

    for feasible, lines in ((True, rows), (False, list(zip(*rows, strict=True)))):
        solver = z3.SolverFor("QF_LRA")
        solver.set("timeout", _SOLVER_MILLISECONDS)
        unknowns: Any = z3.RealVector("x", len(lines[0]))
        for line in lines:
            total = z3.Sum([z3.RealVal(spell(a)) * x for a, x in zip(line, unknowns, strict=True)])
            solver.add(total >= 1 if feasible else total == 0)
        if not feasible:
            solver.add(z3.Sum(unknowns) == 1, *(x >= 0 for x in unknowns))
        if solver.check() == z3.sat:
            yield feasible, [rational(solver.model().eval(x, True).as_string()) for x in unknowns]
