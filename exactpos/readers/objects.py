"""Python objects as numbers and matrices. No optional library is imported to recognise its own."""

import numbers
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from .. import limits
from ..algebra.matrices import Matrix, from_dense, from_flint, from_sparse
from ..algebra.rational_functions import Entry, RationalFunction
from ..errors import InputError, at, quoted
from ..lazy import np
from . import arrays
from .draft import Draft, require_rectangle
from .literals import is_literal, split_literal
from .options import Options


def library_of(value: object) -> set[str]:
    return {cls.__module__.split(".")[0] for cls in type(value).__mro__}


def read_scalar(value: Any, draft: Draft) -> Entry:
    if isinstance(value, str | Decimal):
        return draft.entry(str(value))
    if isinstance(value, RationalFunction):
        return value
    if isinstance(value, fmpq | fmpz):
        return Fraction(int(value.numerator), int(value.denominator))
    if "sympy" in library_of(value):
        from .from_sympy import read_expression

        return read_expression(value, draft)
    is_other = isinstance(value, bool) or type(value).__name__ == "timedelta64"
    if isinstance(value, numbers.Rational) and not is_other:
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float | np.floating):
        return (
            arrays.float_value(value, True)
            if draft.options.floats == "binary"
            else draft.entry(arrays.spelling(value))
        )
    raise InputError(f"{quoted(str(value))} is not a real number")


def read_number(value: Any, place: str) -> Fraction:
    with at(place):
        entry = read_scalar(value, Draft(Options()))
        if not isinstance(entry, Fraction):
            raise InputError(f"{entry} is not a rational number")
    return entry


def read_positive(value: Any, place: str) -> Fraction:
    number = read_number(value, place)
    if number <= 0:
        raise InputError(f"{place}: it must be positive, and is {number}")
    return number


def read_matrix(value: Any, draft: Draft, vector_is_row: bool = False) -> Matrix:
    libraries = library_of(value)
    if isinstance(value, Matrix):
        return value
    if isinstance(value, str) and is_literal(value):
        return draft.table(split_literal(value))
    if isinstance(value, fmpq_mat | fmpz_mat):
        require_rectangle([value.ncols()] * value.nrows())
        return from_flint(fmpq_mat(value))
    if isinstance(value, Mapping) and "scipy" not in libraries:
        return _sparse_record(value, draft)
    if "scipy" in libraries and hasattr(value, "tocsr"):
        return arrays.read_sparse(value, draft)
    if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        raise InputError("the array has masked entries")
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind in "biufc":
        return arrays.read_dense(np.asarray(value), draft)
    if isinstance(value, np.ndarray) and value.ndim:
        value = list(np.asarray(value))
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, list | tuple):
        value = [value]
    if value and not any(isinstance(row, list | tuple | np.ndarray) for row in value):
        value = [value] if vector_is_row else [[entry] for entry in value]
    require_rectangle(
        [len(row) if isinstance(row, list | tuple | np.ndarray) else 1 for row in value]
    )
    rows: list[list[Entry]] = [[] for _ in value]
    for i, row in enumerate(value):
        for j, entry in enumerate(row if isinstance(row, list | tuple | np.ndarray) else [row]):
            try:
                rows[i].append(read_scalar(entry, draft))
            except InputError as error:
                raise InputError(f"row {i + 1}, column {j + 1}: {error}") from None
    return from_dense(rows)


def _sparse_record(record: Mapping[str, Any], draft: Draft) -> Matrix:
    """The form in which large sparse matrices are written to JSON."""
    match record:
        case {"shape": [int(height), int(width)], "entries": list(entries)} if height > 0 < width:
            limits.enforce(max(height, width), limits.DIMENSION, "the dimension")
        case _:
            raise InputError("a matrix must be a list of rows, or have 'shape' and 'entries'")
    rows: list[dict[int, Entry]] = [{} for _ in range(height)]
    for k, entry in enumerate(entries, 1):
        match entry:
            case [int(i), int(j), value] if 0 <= i < height and 0 <= j < width and j not in rows[i]:
                with at(f"entry {k}"):
                    rows[i][j] = read_scalar(value, draft)
            case _:
                raise InputError(f"entry {k}: expected a new [row, column, value], counted from 0")
    return from_sparse(rows, width)
