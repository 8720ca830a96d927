"""The Perron root of a Metzler matrix, which is its rightmost eigenvalue, and its vectors."""

from dataclasses import replace
from fractions import Fraction

from flint import arb, arb_poly, ctx, fmpq_mat, fmpq_poly

from .algebraic import RealAlgebraic, precisions, real_roots
from .brackets.enclosure import enclosure
from .decimals import DIGITS, SHOWN_DIGITS, Number
from .matrices import RationalMatrix
from .univariate import ball_ends

_LARGEST_EXACT_DEGREE = 8


def perron_root(matrix: RationalMatrix) -> RealAlgebraic:
    return real_roots(matrix.charpoly)[-1]


def perron_vector(matrix: RationalMatrix, root: RealAlgebraic, left: bool = False) -> list[Number]:
    """A nonnegative eigenvector whose entries add up to 1.

    adj(sI - A) times the ones vector is nonnegative for s above the root, so once the entries'
    common factor is cancelled, its value at the root is one. That covers reducible matrices.
    """
    exact, size = matrix.flint.transpose() if left else matrix.flint, matrix.height
    ones = fmpq_mat(size, 1, [1] * size)
    columns = [ones]
    for k in range(size - 1, 0, -1):
        columns.append(exact * columns[-1] + ones * matrix.charpoly[k])
    entries = [fmpq_poly([column[i, 0] for column in reversed(columns)]) for i in range(size)]
    minpoly = fmpq_poly(root.minpoly)
    while all((entry % minpoly).is_zero() for entry in entries):
        entries = [entry // minpoly for entry in entries]
    total = sum(entries, fmpq_poly())
    if minpoly.degree() <= _LARGEST_EXACT_DEGREE:
        return [root.image(entry, total).number() for entry in entries]
    return [_enclosed_quotient(entry % minpoly, total, root) for entry in entries]


def _enclosed_quotient(top: fmpq_poly, bottom: fmpq_poly, root: RealAlgebraic) -> Number:
    value = arb(0)
    for bits in precisions() if top else ():
        with ctx.workprec(bits):
            value = arb_poly(top)(root.ball()) / arb_poly(bottom)(root.ball())
        if value.rel_accuracy_bits() > 4 * DIGITS:
            break
    return Number.between(*ball_ends(value))


def perron_enclosure(matrix: RationalMatrix, start: list[int] | None = None) -> Number:
    """With no characteristic polynomial. `start` may be a vector that settled stability."""
    # A nonnegative matrix may be a discrete system, whose margin is measured from 1.
    marks = (0, 1) if matrix.approximation.diagonal.min() >= 0 else (0,)

    def is_within(low: Fraction, high: Fraction, digits: int, mark: int) -> bool:
        return high - low <= max(low - mark, mark - high, Fraction(0)) / Fraction(10) ** digits

    def needed(low: Fraction, high: Fraction) -> bool:
        return all(is_within(low, high, SHOWN_DIGITS + 1, mark) for mark in marks)

    def wanted(low: Fraction, high: Fraction) -> bool:
        return needed(low, high) and is_within(low, high, DIGITS, 0)

    low, high = enclosure(matrix, start, needed, wanted)
    # The ends are rounded as distances from the nearest mark, or a small margin would be lost.
    mark = min(marks, key=lambda mark: abs(low - mark))
    below, above = Number.between(low - mark, high - mark).interval
    return replace(Number.between(low, high), interval=(mark + below, mark + above))
