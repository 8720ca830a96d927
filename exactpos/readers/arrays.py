"""NumPy and SciPy arrays, with each float read as its shortest decimal spelling."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ..algebra.float_matrices import FloatMatrix, Stored
from ..algebra.matrices import RationalMatrix
from ..errors import InputError
from ..kernel.rows import row_of
from ..lazy import np
from .draft import Draft, require_rectangle
from .sparse import compressed

# Up to here, a matrix is made exact at once, and its certificates can be read by eye.
_MOST_SPELLED = 10_000


def spelling(value: Any) -> str:
    """The shortest that gives a float back, in its own type."""
    return str(float(value)) if isinstance(value, float) else _spellings([value])[0]


def _spellings(values: Iterable[Any]) -> list[str]:
    # A program may have asked for NumPy's legacy printing, which drops digits.
    with np.printoptions(legacy=False):
        return list(map(str, values))


def float_value(value: Any, binary: bool) -> Fraction:
    if not np.isfinite(value):
        raise InputError(f"{value} is not a finite number")
    return Fraction(*value.as_integer_ratio()) if binary else Fraction(spelling(value))


def read_dense(array: Any, draft: Draft) -> RationalMatrix:
    require_rectangle([array.shape[1]] * array.shape[0])
    starts = np.arange(0, array.size + 1, array.shape[1])
    return _matrix(Stored(array.ravel(), starts, None, array.shape[1]), draft)


def read_sparse(matrix: Any, draft: Draft) -> RationalMatrix:
    return _matrix(compressed(matrix, draft.notes), draft)


def _matrix(stored: Stored, draft: Draft) -> RationalMatrix:
    _require_real(stored)
    values, binary = stored.values.real, draft.options.floats == "binary"
    is_whole = values.dtype.kind != "f"
    if is_whole:
        fits = max(-int(values.min(initial=0)), int(values.max(initial=0))) <= 2**53
    else:
        fits = values.dtype.itemsize <= 8
    if not fits:
        exact = [Fraction(int(x)) if is_whole else float_value(x, binary) for x in values]
        spans = map(stored.span, range(stored.height))
        rows = [row_of(dict(zip(columns, exact[span], strict=True))) for columns, span in spans]
        return RationalMatrix(rows, stored.width)
    is_narrow = not is_whole and not binary and values.dtype.itemsize < 8
    # The few digits of a narrow float are also the shortest spelling of the double nearest them.
    doubles = np.array(list(map(float, _spellings(values))) if is_narrow else values, float)
    doubles += 0.0  # which turns -0.0 into 0.0
    places = 0 if is_whole else None if binary or is_narrow else _decimal_places(doubles)
    draft.places = max(draft.places, places or 0)
    matrix = FloatMatrix(stored._replace(values=doubles), binary or is_whole, places)
    if max(len(values), stored.height) > _MOST_SPELLED:
        return matrix
    return RationalMatrix(matrix.integers.rows, stored.width)


def _require_real(stored: Stored) -> None:
    values = stored.values
    for test, complaint in ((np.isfinite, "a finite number"), (np.isreal, "real")):
        if not (right := test(values)).all():
            position = int(right.argmin())
            i = int(np.searchsorted(stored.starts, position, side="right")) - 1
            columns, span = stored.span(i)
            raise InputError(
                f"row {i + 1}, column {columns[position - span.start] + 1}: {values[position]} is"
                f" not {complaint}"
            )


def _decimal_places(flat: Any) -> int | None:
    """A k for which every float is the nearest to an integer over 10^k, of at most 15 digits.

    The integer and 10^k are exact floats, so their quotient is correctly rounded; and two decimals
    of 15 digits never share a float, so that one is the shortest spelling.
    """
    largest = float(max(flat.max(initial=0), -flat.min(initial=0)))
    for places in range(23):
        scale = 10.0**places
        if largest * scale >= 1e15:
            break
        if all((np.rint(part * scale) / scale == part).all() for part in (flat[:256], flat)):
            return places
    return None
