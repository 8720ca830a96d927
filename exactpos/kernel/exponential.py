"""The exponential of a matrix: enclosed by its series if it is of numbers, and else unknown."""

from fractions import Fraction
from itertools import product
from math import ceil, floor

from . import matrices
from .conditions import sign_is, some
from .matrices import Matrix
from .polynomials import Scalar, parts
from .rejection import TooLarge
from .variables import Variables, key_of

MAX_NORM = 1000
_BITS = 170


def exponential(matrix: Matrix, variables: Variables) -> Matrix:
    size, key = len(matrix), tuple(key_of(x) for row in matrix for x in row)
    numbers = [[x for x in row if isinstance(x, Fraction)] for row in matrix]
    is_numeric = all(len(row) == size for row in numbers)
    norm = ceil(max(sum(map(abs, row)) for row in numbers)) if is_numeric else 0
    if norm > MAX_NORM:
        raise TooLarge(f"an exponential is enclosed up to the norm {MAX_NORM}")
    # Entries can be as small as e^-norm.
    unit, rest = Fraction(1, 1 << _BITS + 2 * norm), Fraction(1)
    total = term = matrices.identity(size)
    moving, k = set[tuple[int, int]](), 0
    while k < max(size, 2 * norm) or rest > unit:
        k += 1
        term = matrices.scaled(matrices.product(term, matrix), Fraction(1, k))
        total, rest = matrices.added(total, term), rest * norm / k
        moving |= {(i, j) for i, j in product(range(size), repeat=2) if term[i][j]}
        if not any(map(any, term)):
            return total

    def entry(i: int, j: int) -> Scalar:
        """By Cayley-Hamilton, one that the first n powers leave alone never moves."""
        if (i, j) not in moving:
            return total[i][j]
        if not is_numeric:
            return variables.loose(("exp", key, i, j))
        steps = parts(total[i][j])[0] / unit  # the later terms at least halve each time
        return variables.between(
            ("exp", key, i, j), (floor(steps) - 1) * unit, (ceil(steps) + 1) * unit
        )

    result = [[entry(i, j) for j in range(size)] for i in range(size)]
    if size == 1 and not is_numeric:
        x, e = matrix[0][0], result[0][0]
        below = some([sign_is(x - Fraction(1), ">="), sign_is(e - e * x - Fraction(1), "<=")])
        variables.definitions += [sign_is(e, ">"), sign_is(e - x - Fraction(1), ">="), below]
    return result
