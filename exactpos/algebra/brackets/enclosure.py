"""The root of a whole matrix, which is the greatest of those of its irreducible blocks."""

from collections.abc import Iterator
from fractions import Fraction
from math import inf, lcm

from ...lazy import np
from ..matrices import RationalMatrix
from ..patterns import Array, quietly
from .balls import MOST_VECTOR_BITS, BallBracket
from .doubles import DoubleBracket
from .search import Goal

_Bounds = tuple[Fraction, Fraction]
# Up to this many entries, exact arithmetic takes no time to speak of.
_MOST_REFINED = 10_000
_SPARE = 10**4
_PRECISIONS = (256, 1024, 4096)


def enclosure(
    matrix: RationalMatrix, start: list[int] | None, needed: Goal, wanted: Goal
) -> _Bounds:
    """Bounds that meet the `needed` goal if reasonable effort can, and `wanted` if it is cheap."""
    approximation = matrix.approximation
    blocks = approximation.blocks()
    floor, ceilings, search = _in_doubles(matrix, blocks, start, needed)
    lengths = approximation.pattern.sums((approximation.couplings != 0).astype(int)) + 1
    is_cheap = lengths[np.isin(blocks, blocks[ceilings >= floor])].sum() <= _MOST_REFINED
    if not is_cheap and np.isfinite([floor, ceilings.max()]).all():
        bounds = Fraction(floor), Fraction(ceilings.max())
        if needed(*bounds):
            return bounds
    low: Fraction | float = floor
    high: Fraction | float = floor

    def goal(block_low: Fraction, block_high: Fraction) -> bool:
        return block_high <= low or (wanted if is_cheap else needed)(block_low, block_high)

    for ceiling, states in _highest_first(blocks, ceilings):
        if ceiling < low:
            break
        block = matrix.principal(states)
        own_start = start and [start[i] for i in states]
        bottom, top = _block_bounds(block, own_start, goal, search if block is matrix else None)
        low, high = max(low, bottom), max(high, top if top < ceiling else Fraction(ceiling))
    return Fraction(low), Fraction(high)


def deciding_vector(block: RationalMatrix) -> Iterator[list[int]]:
    """For an irreducible matrix, x > 0 with Ax < 0, or else the negative of v >= 0 with Av >= 0.

    None is found if the root is 0, or too near it.
    """

    def has_a_sign(low: Fraction, high: Fraction) -> bool:
        return low >= 0 or high < 0

    bracket = _exact_search(block, has_a_sign, None)
    bracket.polish(has_a_sign)
    if not block.approximation.pattern.is_dense:  # there, exact elimination is as quick as probes
        bracket.narrow(has_a_sign)
    if bracket.high < 0:
        yield bracket.upper
    elif bracket.low >= 0:
        yield [-v for v in bracket.lower]


def _in_doubles(
    matrix: RationalMatrix, blocks: Array, start: list[int] | None, goal: Goal
) -> tuple[float, Array, DoubleBracket | None]:
    """A certain lower bound, and for each state a certain bound above its ratio."""
    inner = matrix.approximation.within(blocks)
    with quietly():
        try:
            search = DoubleBracket(inner, start)
            # The last digits come cheaply, and leave room for rounding.
            search.narrow(lambda low, high: goal(high - (high - low) * _SPARE, high))
            return float(search.certain(-1).min()), search.certain(1), search
        except (OverflowError, ValueError):
            return -inf, np.full(matrix.height, inf), None


def _highest_first(blocks: Array, ceilings: Array) -> Iterator[tuple[float, list[int]]]:
    """Each block's ceiling, and its states."""
    tops = np.full(blocks.max() + 1, -inf)
    np.maximum.at(tops, blocks, ceilings)
    members, ends = blocks.argsort(kind="stable"), np.append(0, np.bincount(blocks).cumsum())
    return ((float(tops[k]), members[ends[k] : ends[k + 1]].tolist()) for k in np.argsort(-tops))


def _block_bounds(
    block: RationalMatrix, start: list[int] | None, goal: Goal, search: DoubleBracket | None
) -> _Bounds:
    if (root := _evident_root(block, start)) is not None:
        return root, root
    bracket = _exact_search(block, goal, search)
    for bits in _PRECISIONS:
        bracket.bits = bits
        bracket.polish(goal)
        bracket.narrow(goal)
    return bracket.low, bracket.high


def _evident_root(block: RationalMatrix, start: list[int] | None) -> Fraction | None:
    """Where all ratios are equal: with equal row sums, equal column sums, or an eigenvector."""
    rows = block.integers.rows
    for vector in [[1] * block.height, *([start] if start and min(start) > 0 else [])]:
        ratios = (
            Fraction(row.dot(vector), row.denominator * v)
            for row, v in zip(rows, vector, strict=True)
        )
        first = next(ratios)
        if all(ratio == first for ratio in ratios):
            return first
    common, sums = lcm(*(row.denominator for row in rows)), [0] * block.width
    for row in rows:
        weight = common // row.denominator
        for j, a in row.entries():
            sums[j] += a * weight
    return Fraction(sums[0], common) if len(set(sums)) == 1 else None


def _exact_search(block: RationalMatrix, goal: Goal, search: DoubleBracket | None) -> BallBracket:
    """It starts where the `search` in doubles ended, which is made here unless it is given."""
    search = search or _in_doubles(block, np.zeros(block.height, int), None, goal)[2]
    vector = [1] * block.height
    if search and int(np.ptp(search.upper.exponents)) * block.height < MOST_VECTOR_BITS:
        vector = search.upper.integers(_PRECISIONS[0])
    return BallBracket(block, vector, _PRECISIONS[0])
