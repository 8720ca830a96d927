"""Certified enclosures: the precision rises until the digits asked for are right."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce
from typing import Any, TypeVar

from flint import arb, arb_mat, ctx

from .. import limits
from ..errors import InputError
from ..kernel.rows import row_of
from ..lazy import np
from .constants import ball_of_term
from .decimals import DIGITS, DOWN, UP, Number, rounded
from .matrices import Matrix, RationalMatrix
from .rational_functions import Entry, to_term
from .univariate import ball_ends, to_fmpq

T = TypeVar("T")
MOST_BITS = 1 << 15
_NEGLIGIBLE_BITS = 100_000


def ball_of(entry: Entry) -> arb:
    """Of an entry with no symbols."""
    return arb(to_fmpq(entry)) if isinstance(entry, Fraction) else ball_of_term(to_term(entry))


def bounds_of(entry: Entry, digits: int) -> tuple[Fraction, Fraction]:
    """Decimals below and above it. A rational is its own bounds."""
    if isinstance(entry, Fraction):
        return entry, entry
    low, high = ball_ends(refined(lambda: ball_of(entry), lambda ball: [ball], digits))
    return Fraction(rounded(low, digits, DOWN)), Fraction(rounded(high, digits, UP))


def bracketing(matrix: Matrix, digits: int) -> tuple[RationalMatrix, RationalMatrix]:
    """Matrices below and above it, entry by entry."""
    rows = [{j: bounds_of(x, digits) for j, x in row.items()} for row in matrix.rows()]
    low, high = (
        RationalMatrix([row_of({j: x[side] for j, x in row.items()}) for row in rows], matrix.width)
        for side in (0, 1)
    )
    return low, high


def ball_matrix(matrix: Matrix) -> arb_mat:
    return arb_mat([[ball_of(entry) for entry in row] for row in matrix.dense()])


def float_array(matrix: Matrix) -> Any:
    """For guesses and pictures only."""
    return np.array([[float(x) for x in row] for row in ball_matrix(matrix).tolist()])


def least_of(balls: Iterable[arb]) -> arb:
    """An enclosure of the minimum, even where the balls overlap."""
    return reduce(arb.min, balls)


def with_exact_zeros(function: arb_mat, matrix: Matrix) -> arb_mat:
    """A function of a matrix is 0 wherever no path of the matrix's graph leads."""
    rows = matrix.rows()
    for start in range(matrix.height):
        queue, seen = [start], {start}
        for state in queue:
            queue += rows[state].keys() - seen
            seen |= rows[state].keys()
        for j in set(range(matrix.width)) - seen:
            function[start, j] = arb(0)
    return function


def _is_negligible(ball: arb) -> bool:
    return bool(abs(ball) < arb(2) ** -_NEGLIGIBLE_BITS)


def refined(
    compute: Callable[[], T],
    balls: Callable[[T], Iterable[arb]],
    digits: int = DIGITS,
    most_bits: int = MOST_BITS,
) -> T:
    """A value that is exactly 0 never gains digits, so the precision has a ceiling."""
    wanted = bits = 4 * digits + 8
    while True:
        bits *= 2
        with ctx.workprec(bits):
            result = compute()
        found = list(balls(result))
        is_sharp = all(b.rel_accuracy_bits() >= wanted or _is_negligible(b) for b in found)
        if is_sharp or (bits >= most_bits and all(ball.is_finite() for ball in found)):
            return result
        limits.enforce(bits, limits.NUMBER_BITS, "the precision needed, in bits,")


def number_of(ball: arb, exact: str | None = None, digits: int = DIGITS) -> Number:
    if _is_negligible(ball) and not ball.is_zero():
        tiny = Fraction(1, 2**_NEGLIGIBLE_BITS)
        return Number.between(-tiny * (not ball > 0), tiny * (not ball < 0), exact)
    if not abs(ball) < arb(2) ** limits.NUMBER_BITS:
        raise InputError(f"a result is beyond the limit of {limits.NUMBER_BITS:,} bits")
    return Number.between(*ball_ends(ball), exact, digits)
