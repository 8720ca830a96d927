"""A table of transitions may be meant either way round."""

from fractions import Fraction

from ..algebra.float_matrices import FloatMatrix
from ..algebra.matrices import Matrix, RationalMatrix
from ..algebra.rational_functions import Entry
from ..lazy import np
from .system import System


def _rows_add_up(matrix: Matrix, total: int, resolution: Fraction | None) -> bool:
    """Exactly, or as nearly as entries that were rounded to two places or more can."""
    if isinstance(matrix, FloatMatrix):  # only a note depends on it, so doubles may say
        array = matrix.stored.array()
        with np.errstate(all="ignore"):
            gaps, sizes = abs(array.sum(axis=1) - total), abs(array).sum(axis=1)
            return bool((gaps <= float(_slack(matrix.width, resolution)) + 1e-14 * sizes).all())
    for i in range(matrix.height):
        if isinstance(matrix, RationalMatrix):
            row = matrix.integers.rows[i]
            gap = Fraction(sum(row.numerators), row.denominator) - total
            if abs(gap) > _slack(len(row.columns), resolution):
                return False
        elif _total(matrix.row(i)) != total:
            return False
    return True


def _slack(entries: int, resolution: Fraction | None) -> Fraction:
    slack = min(entries, 4) * (resolution or Fraction(0)) / 2
    return slack if slack < Fraction(1, 40) else Fraction(0)


def _total(row: dict[int, Entry]) -> Entry:
    return sum(row.values(), Fraction(0))


def minding_the_convention(system: System) -> System:
    """For a result that transposing would change, as it does vectors, gains and responses."""
    matrix = system.matrices.get("A")
    if matrix is None or system.is_oriented:
        return system
    for total in (0, 1):
        if _rows_add_up(matrix, total, system.resolution) and not _rows_add_up(
            matrix.transposed(), total, system.resolution
        ):
            return system.noting(
                f"the rows sum to {total}, as when each is the state that is left. Here a row is"
                " the state that is entered; if yours are not, add --transpose, which keeps the"
                " eigenvalues but changes vectors, gains and responses"
            )
    return system
