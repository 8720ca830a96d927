"""The search on exact entries, for an irreducible matrix. Vectors are integers."""

from fractions import Fraction
from math import inf

from flint import arb, arb_mat, ctx

from ...lazy import np
from ..matrices import RationalMatrix
from ..patterns import SparsePattern, quietly
from ..univariate import ball_ends
from .doubles import Wide, scaled
from .search import Bracket, Goal

MOST_VECTOR_BITS = 10**9
_NEWTON_STEPS = 40
# Counted in operations on one ball from Python. FLINT's dense solve does this many in that time.
_MOST_WORK, _DENSE_SPEED = 50_000_000, 25
_LEAST_PROBES = 5


class BallBracket(Bracket):
    """`low` and `high` are certain. `lower` and `upper` are the vectors that gave them."""

    def __init__(self, matrix: RationalMatrix, vector: list[int], bits: int) -> None:
        self.matrix, self.bits, self._work = matrix, bits, 0
        self._rows, self.lower, self.upper = matrix.integers.rows, vector, vector
        self.low, self.high = self._ends(self._ratios(vector))

    def _ratios(self, vector: list[int]) -> list[arb]:
        with ctx.workprec(self.bits):
            pairs = zip(self._rows, vector, strict=True)
            return [arb(row.dot(vector)) / (row.denominator * v) for row, v in pairs if v]

    def _ends(self, ratios: list[arb]) -> tuple[Fraction, Fraction]:
        with ctx.workprec(self.bits):
            low, high = min(r.lower() for r in ratios), max(r.upper() for r in ratios)
        return ball_ends(low)[0], ball_ends(high)[1]

    def _offer(self, vector: list[int]) -> list[arb]:
        ratios = self._ratios(vector)
        low, high = self._ends(ratios)
        if low > self.low:
            self.lower, self.low = vector, low
        if high <= self.high and min(vector) > 0:
            self.upper, self.high = vector, high
        return ratios

    def _times(self, vector: list[int], factors: list[arb]) -> list[int]:
        """Entry by entry, with `bits` in the least. What is not positive becomes 0."""
        parts = [f.mid().man_exp() if f.mid() > 0 else (0, 0) for f in factors]
        products = [(int(m) * v, int(e)) for (m, e), v in zip(parts, vector, strict=True)]
        lengths = [m.bit_length() + e for m, e in products if m] or [0]
        least = max(min(lengths), max(lengths) - MOST_VECTOR_BITS // len(vector)) - self.bits
        return [m and (m << e - least if e >= least else m >> least - e or 1) for m, e in products]

    def polish(self, goal: Goal) -> None:
        """Newton's method: doubles find the correction to v, from its exact residuals.

        A step costs one pass over the matrix. It fails if another eigenvalue is too close for
        doubles to tell apart, or if v is far out in some of its entries.
        """
        if goal(self.low, self.high):
            return
        vector, ratios = self.upper, self._ratios(self.upper)
        spread: Fraction | float = inf
        for _ in range(_NEWTON_STEPS):
            low, high = self._ends(ratios)
            if goal(self.low, self.high) or low == high or (high - low) * 2 > spread:
                return
            spread = high - low
            with ctx.workprec(self.bits), quietly():
                unit, middle = _ball(spread), ratios[0].mid()
                step = self._correction(vector, [float((r - middle) / unit) for r in ratios])
                if step is None:
                    return
                vector = self._times(vector, [1 + unit * d for d in step])
            if min(vector) == 0:
                return
            ratios = self._offer(vector)

    def _correction(self, vector: list[int], gaps: list[float]) -> list[float] | None:
        """The d for which v(1 + d) has equal ratios, to first order. It is 0 at one state."""
        pattern, size = self.matrix.approximation.pattern, len(vector)
        couplings = scaled(self.matrix.approximation, Wide.of(vector))
        pinned = vector.index(max(vector))
        is_free, outflow = np.arange(size) != pinned, pattern.sums(couplings)
        free, diagonal = -couplings * is_free[pattern.rows], np.where(is_free, outflow, 1)
        by_gaps, by_level = (
            pattern.solve(free, diagonal, right * is_free) for right in (np.array(gaps), 1.0)
        )
        if by_gaps is None or by_level is None:
            return None
        operator = pattern.matrix(couplings)
        level = ((operator @ by_gaps)[pinned] + gaps[pinned]) / ((operator @ by_level)[pinned] + 1)
        step = by_gaps - level * by_level
        return step.tolist() if np.isfinite(step).all() else None

    def is_spent(self) -> bool:
        return self._work > _MOST_WORK

    def probe(self, shift: Fraction) -> bool | None:
        size, pattern = self.matrix.height, self.matrix.approximation.pattern
        dense_work = size**3 // _DENSE_SPEED + size**2
        if pattern.is_dense and dense_work * _LEAST_PROBES > _MOST_WORK:
            self._work += _MOST_WORK + 1
            return None
        # Setting out the equations and trying their solution grow with the digits of v.
        self._work += self.matrix.count() * (10 + max(self.upper).bit_length() // 100)
        with ctx.workprec(self.bits):
            rows, level = [], _ball(shift)
            for i, (row, v) in enumerate(zip(self._rows, self.upper, strict=True)):
                unit = -1 / arb(row.denominator * v)
                rows.append({j: unit * (a * self.upper[j]) for j, a in row.entries() if a})
                rows[i][i] = level + rows[i].get(i, 0)
            if isinstance(pattern, SparsePattern):
                solution = self._eliminated(rows, pattern.places.argsort().tolist())
            else:
                self._work += dense_work
                solution = _solved(rows)
            if solution is None or not all(x.mid().is_finite() for x in solution):
                return None
            is_above = all(x.mid() > 0 for x in solution)
            vector = self._times(self.upper, solution if is_above else [-x for x in solution])
        if any(vector):
            self._offer(vector)
        return is_above

    def _eliminated(self, rows: list[dict[int, arb]], order: list[int]) -> list[arb] | None:
        """Solves for a right side of ones. An M-matrix needs no exchange of rows."""
        users: list[set[int]] = [set() for _ in rows]
        for i, row in enumerate(rows):
            for j in row:
                users[j].add(i)
        solution, done = [arb(1)] * len(rows), set()
        limit = self._work + _MOST_WORK // _LEAST_PROBES
        for k in order:
            done.add(k)
            inverse = 1 / rows[k].pop(k).mid()
            rows[k] = {j: (x * inverse).mid() for j, x in rows[k].items()}
            solution[k] *= inverse
            for i in users[k] - done:
                factor = rows[i].pop(k)
                solution[i] -= factor * solution[k]
                for j, x in rows[k].items():
                    rows[i][j] = rows[i].get(j, 0) - factor * x
                    users[j].add(i)
                self._work += 2 * len(rows[k]) + 20
            if self._work > limit:
                self._work += _MOST_WORK
                return None
        for k in reversed(order):
            solution[k] -= sum(x * solution[j] for j, x in rows[k].items())
        return solution


def _solved(rows: list[dict[int, arb]]) -> list[arb] | None:
    size = len(rows)
    matrix = arb_mat([[row.get(j, 0) for j in range(size)] for row in rows])
    try:
        return list(matrix.solve(arb_mat(size, 1, [1] * size), algorithm="approx").entries())
    except ZeroDivisionError:
        return None


def _ball(value: Fraction) -> arb:
    return arb(value.numerator) / value.denominator
