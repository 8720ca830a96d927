"""What the paper computes for a hybrid system: (11), (15), and the elimination (26)."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from ...algebra.elimination import solve
from ...algebra.matrices import Matrix, from_dense, identity
from ...algebra.rational_functions import Entry, coefficients_in, to_term, variable
from ...algebra.unknowns import entry_of
from ...decide.statements import claim_of
from ...kernel.syntax import parse
from ...kernel.unfolding import Unfolding
from ...kernel.values import as_scalar
from ...language.building import TRUE, about_scalars, apply
from ...language.steps import LARGEST_WORKED, Step, definition, equation, remark
from ..naming import fresh_name
from ..system import System
from .model import summed

LARGEST_EXPANDED = 12


def equilibrium(system: System) -> Matrix | None:
    """(11): the state at which Bu = (1, ..., 1) holds the system."""
    solved = solve(
        summed(system, 0) + summed(system, 2), from_dense([[Fraction(-1)]] * system.size)
    )
    return solved[0] if solved else None


def polynomial_15(system: System) -> Entry:
    s, z = (variable(fresh_name(name, system)) for name in "sz")
    weights: dict[int, Entry] = {0: Fraction(-1), 1: -s, 2: -z - 1}
    matrix = identity(system.size).scaled(s * (z + 1))
    for kind, weight in weights.items():
        matrix += summed(system, kind).scaled(weight)
    unfolding = Unfolding(claim_of(TRUE), {})
    value = unfolding.value(about_scalars(apply("det", matrix.term())))[0]
    return entry_of(as_scalar(value), unfolding.variables)


def coefficients_15(system: System) -> list[Entry]:
    """Of s^k z^l for every k and l up to n."""
    padding: list[Entry] = [Fraction(0)] * (system.size + 1)

    def rising(entry: Entry, name: str) -> list[Entry]:
        return [*(coefficients_in(entry, fresh_name(name, system)) or ()), *padding][: len(padding)]

    return [c for row in rising(polynomial_15(system), "s") for c in rising(row, "z")]


def eliminations(matrix: Matrix) -> Iterator[Matrix]:
    """(26): the matrix, and then each Schur complement of its last entry, while that is not 0."""
    rows = matrix.dense()
    yield matrix
    while len(rows) > 1 and rows[-1][-1]:
        *upper, (*bottom, pivot) = rows
        rows = [
            [x - row[-1] * y / pivot for x, y in zip(row, bottom, strict=False)] for row in upper
        ]
        yield from_dense(rows)


def elimination_steps(name: str, matrix: Matrix) -> Iterator[Step]:
    """Each stage as the one before, less column times row over the pivot."""
    if matrix.height > LARGEST_WORKED:
        yield remark(f"the elimination (26) of {name} is too large to set out")
        return
    yield Step(f"the elimination (26) of {name} starts from", matrix.term(), "remark")
    for k, (before, after) in enumerate(pairwise(eliminations(matrix)), 1):
        *upper, (*bottom, pivot) = before.dense()
        outer = from_dense([row[-1:] for row in upper]).term(), from_dense([bottom]).term()
        correction = apply("*", apply("1/", to_term(pivot)), *outer)
        difference = apply(
            "+", from_dense([row[:-1] for row in upper]).term(), apply("-", correction)
        )
        yield equation(f"k = {k}", difference, after.term())


def paper_steps(system: System) -> Iterator[Step]:
    """S0, S1 and S2 are the sums over the delays."""
    if system.size > LARGEST_WORKED:
        return
    sums = [summed(system, kind) for kind in range(3)]
    for kind, matrix in enumerate(sums):
        yield definition(f"the sum of the matrices A{kind}k", f"S{kind}", matrix.term())
    yield from elimination_steps("S1 - I", sums[1] + identity(system.size).scaled(Fraction(-1)))
    yield from elimination_steps("S0 + S2", sums[0] + sums[2])
    if state := equilibrium(system):
        ones = from_dense([[Fraction(1)]] * system.size).term()
        yield equation(
            "the equilibrium (11)", apply("*", parse("-inv(S0 + S2)"), ones), state.term()
        )
    s, z = (fresh_name(name, system) for name in "sz")
    left = parse(f"det({s}*({z} + 1)*I - S0 - {s}*S1 - ({z} + 1)*S2)")
    yield equation("the polynomial (15)", left, to_term(polynomial_15(system), factor=False))
