"""Stability of a hybrid system: no zero of its characteristic function has Re s >= 0, |z| >= 1."""

from dataclasses import replace
from fractions import Fraction
from functools import reduce
from operator import add

from ...algebra.matrices import Matrix, from_sparse, identity
from ...algebra.rational_functions import Entry
from ...decide.prover import decide
from ...decide.verdict import Verdict, resting_on, undecided
from ...kernel.syntax import parse
from ..building import build
from ..domain import Assumptions, assumptions_of, everywhere
from ..samples import refuted_at_a_sample
from ..stability import stability
from ..system import System
from .model import conditions_23, family
from .zeros import unstable_zero


class _UnknownSign(Exception):
    pass


def _absolute(matrix: Matrix, assumed: Assumptions, diagonal_too: bool = True) -> Matrix:
    def size(i: int, j: int, entry: Entry) -> Entry:
        signs = assumed.signs(entry) if diagonal_too or i != j else {1}
        if signs >= {-1, 1}:
            raise _UnknownSign
        return -entry if -1 in signs else entry

    return matrix.mapped(size)


def comparison_matrix(system: System) -> Matrix:
    """[M I; G S - I], whose system bounds |x| and |x' - A20 x| in the mean."""
    assumed, size = assumptions_of(system), system.size
    a0, a1, a2 = (family(system, kind) for kind in range(3))
    couplings = [a0[0] + a1[0] @ a2[0], *a0[1:], *a2[1:], *(a @ a2[0] for a in a1[1:])]
    g, s = (reduce(add, (_absolute(m, assumed) for m in group)) for group in (couplings, a1))
    one = identity(size)
    blocks = [
        (_absolute(a2[0], assumed, diagonal_too=False), one),
        (g, s + one.scaled(Fraction(-1))),
    ]
    rows = (
        left.row(i) | {size + j: x for j, x in right.row(i).items()}
        for left, right in blocks
        for i in range(size)
    )
    return from_sparse(rows, 2 * size)


def _by_comparison(system: System) -> Verdict:
    try:
        matrix = comparison_matrix(system)
    except _UnknownSign:
        return undecided("the signs of some entries depend on the values")
    return stability(build("continuous", {"A": matrix}, assume=(*system.assume, *system.needs)))


def hybrid_stability(system: System) -> Verdict:
    verdict = _by_comparison(system)
    if verdict.verdict == "proved":
        reason = "a positive comparison system that bounds every solution is stable"
        return everywhere(system, resting_on(verdict.because(reason), "zero-location"))
    if system.symbols:
        suspects = [decide(system.claim(*map(parse, conditions_23(system)))), verdict]
        found = refuted_at_a_sample(system, hybrid_stability, suspects)
    else:
        found = unstable_zero(system)
    if found is None:
        return undecided(
            "the comparison test does not apply, and no zero in the unstable region was found"
        )
    return replace(found, rests_on=("zero-location",))
