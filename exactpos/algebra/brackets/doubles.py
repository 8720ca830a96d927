"""The search in doubles. A vector carries its own exponents, since it may span any range."""

from __future__ import annotations

from fractions import Fraction
from math import inf, ulp
from typing import NamedTuple

from ...lazy import np
from ..patterns import Approximation, Array
from .search import Bracket

_TINY = ulp(0.0)
_POWERS, _POWERS_PER_LOOK = 400, 8
_WIDENINGS = 4
_WIDEST = 2**29  # so that no sum of exponents overflows


class Wide(NamedTuple):
    """The vector mantissas * 2^exponents."""

    mantissas: Array
    exponents: Array

    @staticmethod
    def ones(size: int) -> Wide:
        return Wide(np.ones(size), np.zeros(size, np.int32))

    @staticmethod
    def of(vector: list[int]) -> Wide:
        lengths = [x.bit_length() for x in vector]
        mantissas = [x / (1 << k) for x, k in zip(vector, lengths, strict=True)]
        return Wide(np.array(mantissas), np.array(lengths, np.int32))

    def times(self, factors: Array) -> Wide:
        mantissas, exponents = np.frexp(self.mantissas * factors)
        return Wide(mantissas, np.clip(self.exponents + exponents, -_WIDEST, _WIDEST))

    def integers(self, bits: int) -> list[int]:
        """The same direction, with at least so many bits in each entry."""
        whole = np.ldexp(self.mantissas, 53).astype(np.int64).tolist()
        shifts = (self.exponents - self.exponents.min() + bits - 52).tolist()
        return [m << k for m, k in zip(whole, shifts, strict=True)]


def scaled(matrix: Approximation, vector: Wide) -> Array:
    """The couplings a_ij v_j / v_i. Each takes two roundings, and may underflow."""
    rows, columns = matrix.pattern.rows, matrix.pattern.columns
    mantissas, exponents = np.frexp(matrix.couplings)
    mantissas *= vector.mantissas[columns] / np.where(vector.mantissas, vector.mantissas, 1)[rows]
    exponents += vector.exponents[columns] - vector.exponents[rows]
    return np.ldexp(mantissas, exponents)


def ratio_bounds(matrix: Approximation, vector: Wide, side: int) -> Array:
    """Certain bounds on each ratio: from above if `side` is 1, and from below if it is -1.

    A coupling is within 2^-53 of the exact entry, or within one subnormal step. The terms of a row
    are cut to fixed point and added as integers; the five roundings come to less than 2^-50.
    """
    pattern, present = matrix.pattern, matrix.couplings > 0
    terms = scaled(matrix._replace(couplings=matrix.couplings + side * _TINY * present), vector)
    rough, counts = pattern.sums(terms), pattern.sums(present.astype(np.int64))
    places = 61 - np.frexp(rough + _TINY)[1]
    totals = pattern.sums(np.ldexp(terms, places[pattern.rows]).astype(np.int64))
    inflow = np.ldexp((totals + counts * (side > 0)) * (1 + side * 2.0**-50), -places)
    for addend in (side * _TINY * (counts + 1), np.nextafter(matrix.diagonal, side * inf)):
        inflow = np.nextafter(inflow + addend, side * inf)
    bounds = np.where(np.isfinite(rough) & np.isfinite(inflow), inflow, side * inf)
    # Where v is 0 there is no ratio: the least ignores that, and the greatest is spoilt by it.
    return np.where(vector.mantissas > 0, bounds, inf if vector.mantissas.any() else side * inf)


class DoubleBracket(Bracket):
    """Its `low` and `high` are estimates. `upper` and `lower` are the vectors that gave them.

    Raises OverflowError if the matrix is beyond the range of doubles.
    """

    def __init__(self, matrix: Approximation, start: list[int] | None = None) -> None:
        self.matrix, self._has_failed, size = matrix, False, matrix.pattern.size
        self.upper, self._couplings = Wide.ones(size), matrix.couplings
        self.lower = self.upper.times(np.arange(size) == matrix.diagonal.argmax())
        self.low = Fraction(matrix.diagonal.max())
        self.high = Fraction((matrix.diagonal + matrix.pattern.sums(matrix.couplings)).max())
        self._offer_below(np.ones(size))
        if start and min(start) > 0:
            self._offer_above(Wide.of(start))
        if matrix.pattern.fills_in:
            self._offer_above(self.upper.times(self._powers()))
        else:
            self._offer_above(_symmetrising(matrix))

    def _offer_above(self, vector: Wide) -> None:
        couplings = scaled(self.matrix, vector)
        high = (self.matrix.diagonal + self.matrix.pattern.sums(couplings)).max()
        # A vector that improves the other rows may leave the greatest ratio as it was.
        if vector.mantissas.min() > 0 and high <= float(self.high) + self._noise():
            self.upper, self._couplings, self.high = vector, couplings, Fraction(high)
            self._offer_below(np.ones(len(vector.mantissas)))

    def _offer_below(self, factors: Array) -> None:
        inflow, support = self.matrix.pattern.matrix(self._couplings) @ factors, factors > 0
        low = (self.matrix.diagonal + inflow / factors)[support].min(initial=inf)
        if float(self.low) < low < inf:
            self.lower, self.low = self.upper.times(factors), Fraction(low)

    def _noise(self) -> float:
        """What rounding does to a ratio, in the slowest row."""
        return float(abs(self.high) + np.abs(self.matrix.diagonal).min()) * 2.0**-48

    def _powers(self) -> Array:
        """On a well connected graph, plain products converge long before one solve would end."""
        operator, diagonal = self.matrix.pattern.matrix(self._couplings), self.matrix.diagonal
        lifted = diagonal - diagonal.min() + float(self.low - Fraction(diagonal.min())) / 8
        vector, spread = np.ones(len(diagonal)), inf
        for k in range(_POWERS):
            image = operator @ vector + lifted * vector
            if k % _POWERS_PER_LOOK == 0:
                before, spread = spread, np.ptp(image / vector)
                if not spread < before / 2:
                    break
            vector = image / image.max()
        return vector

    def is_spent(self) -> bool:
        # Rounding may be worse than in the slowest row, and shows as a probe that moves nothing.
        return self.high - self.low < self._noise() * (2**12 if self._has_failed else 4)

    def probe(self, shift: Fraction) -> bool | None:
        pattern, decays = self.matrix.pattern, float(shift) + self._noise() - self.matrix.diagonal
        # A fast state is driven harder, so that its ratio clears the shift by more than rounding.
        stiffness = np.abs(self.matrix.diagonal) * 2.0**-54 / (self._noise() or inf)
        right = np.maximum(stiffness, 1) * float(self.high - self.low)
        solutions = pattern.solutions(-self._couplings, decays, right, patient=False)
        first = next(solutions, None)
        if first is None:
            return None
        if first.min() > 0:
            *_, last = first, *solutions
            self._offer_above(self.upper.times(last))
            self._has_failed = self.high >= shift
            return True
        self._offer_below(np.maximum(-first, 0))
        return False

    def certain(self, side: int) -> Array:
        """Certain bounds on the ratios of `upper` if `side` is 1, or of `lower` if it is -1.

        In a fast row the bound may be far wider than the bracket. A vector for a matrix whose
        diagonal is moved by more than that width has room for it, and costs the root far less.
        """
        pattern, diagonal = self.matrix.pattern, self.matrix.diagonal
        end = float(self.high if side > 0 else self.low)
        bounds = ratio_bounds(self.matrix, self.upper if side > 0 else self.lower, side)
        room = 64 * max(float(self.high - self.low), self._noise(), _TINY)
        for _ in range(_WIDENINGS):
            if not room * 16 < (side * (bounds - end)).max():
                break
            decays = end - diagonal + side * (room - np.abs(diagonal) * 2.0**-48)
            solution = pattern.solve(-self._couplings, decays, np.full(pattern.size, room), False)
            if solution is not None and (solution.min() > 0) == (side > 0):
                vector = self.upper.times(np.maximum(side * solution, 0))
                found = ratio_bounds(self.matrix, vector, side)
                if (side * found).max() < (side * bounds).max():
                    return found
            room *= 64
        return bounds


def _symmetrising(matrix: Approximation) -> Wide:
    """Makes a_ij = a_ji along a tree of two-way links. A drift makes the Perron vector
    grow exponentially, by more than one solve can hold; this takes that growth out."""
    from scipy.sparse.csgraph import breadth_first_order, connected_components

    size, graph = matrix.pattern.size, matrix.pattern.matrix(matrix.couplings)
    mutual = (graph != 0).multiply(graph.T != 0).tocsr()
    labels = connected_components(mutual, directed=False)[1]
    root = int((labels == np.bincount(labels).argmax()).argmax())
    order, parents = breadth_first_order(mutual, root)
    children, logarithms = order[1:], [0.0] * size
    if len(children):
        above = parents[children]
        steps = (np.log2(graph[children, above]) - np.log2(graph[above, children])) / 2
        links = zip(children.tolist(), above.tolist(), steps.tolist(), strict=True)
        for child, parent, step in links:
            logarithms[child] = logarithms[parent] + step
    fractions, whole = np.modf(logarithms)
    return Wide(np.ones(size), whole.astype(np.int32)).times(np.exp2(fractions))
