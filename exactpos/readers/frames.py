"""Labelled arrays: the frames of pandas, and R's matrices with their names."""

from collections.abc import Sequence
from typing import Any

from .. import limits
from ..algebra.matrices import Matrix, from_sparse
from ..errors import InputError
from ..lazy import np
from .cells import Typed
from .draft import Draft, require_rectangle
from .grids import Grid, Line
from .labels import column_order, is_total, paired, whole_numbers
from .objects import read_matrix
from .tables import read_grid


def read_frame(frame: Any, draft: Draft) -> None:
    require_rectangle([frame.shape[1]] * frame.shape[0])
    columns = [_column(frame.iloc[:, j]) for j in range(frame.shape[1])]
    read_labelled(columns, list(map(str, frame.index)), list(map(str, frame.columns)), draft)


def _column(series: Any) -> Any:
    """In its own type, since a common one would turn integers and short floats into long ones."""
    own = getattr(series.dtype, "numpy_dtype", None) or getattr(series.dtype, "subtype", None)
    if own is not None and not series.isna().any():
        return series.to_numpy(dtype=own)
    return series.to_numpy()


def read_labelled(
    columns: Sequence[Any], names: list[str], header: list[str], draft: Draft
) -> None:
    """Labels that only count from 0 or 1 say nothing, unless the others are the same numbers."""
    are_partners = len(paired(names, header)) == len(names) == len(header)
    counts = [
        whole_numbers(x) in (list(range(len(x))), list(range(1, len(x) + 1)))
        for x in (names, header)
    ]
    if all(counts) or not are_partners:
        names, header = (
            [] if counted else x for counted, x in zip(counts, (names, header), strict=True)
        )
    is_numeric = all(column.dtype.kind in "biufc" for column in columns)
    size = len(columns[0])
    is_whole = size == len(columns) and not any(map(is_total, [*names, *header]))
    if is_numeric and not (names or header):
        draft.matrices["A"] = _numbers(columns, draft)
    elif is_numeric and is_whole and (are_partners or not paired(names, header)):
        draft.matrices["A"] = in_order(_numbers(columns, draft), names, header, draft)
    elif is_whole and (are_partners or not (names or header)):
        matrix = (
            read_matrix(list(zip(*columns, strict=True)), draft) if _are_typed(columns) else None
        )
        if matrix is None:
            _read_as_table(columns, names, header, draft)
        else:
            draft.matrices["A"] = in_order(matrix, names, header, draft)
    else:
        _read_as_table(columns, names, header, draft)


def _are_typed(columns: Sequence[Any]) -> bool:
    return not any(isinstance(x, str) for column in columns for x in column)


def _numbers(columns: Sequence[Any], draft: Draft) -> Matrix:
    is_uniform = len({column.dtype for column in columns}) == 1
    rows = np.column_stack(columns) if is_uniform else list(zip(*columns, strict=True))
    return read_matrix(rows, draft)


def _read_as_table(
    columns: Sequence[Any], names: list[str], header: list[str], draft: Draft
) -> None:
    limits.enforce(len(columns) * len(columns[0]), limits.DENSE_ENTRIES, "the number of cells")
    rows = [
        [x if isinstance(x, str) else Typed(x) for x in row] for row in zip(*columns, strict=True)
    ]
    if whole_numbers(names) and not paired(names, header) and not _are_typed(columns[:1]):
        names = []  # the labels are in a column, and these numbers are what is left of an index
    if names:
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    if header:
        rows.insert(0, [""] * bool(names) + header)
    read_grid(Grid([Line(k, row) for k, row in enumerate(rows, 1)]), draft)


def in_order(matrix: Matrix, names: Sequence[str], header: Sequence[str], draft: Draft) -> Matrix:
    """Names the states, and puts the columns in the order of the rows."""
    if not (names or header):
        return matrix
    for labels, count in ((names, matrix.height), (header, matrix.width)):
        if labels and len(labels) != count:
            raise InputError(f"there are {len(labels)} labels for {count} rows or columns")
    if matrix.height != matrix.width:
        return matrix
    order, draft.states = column_order(names, header, draft.notes), names or header
    if order == sorted(order):
        return matrix
    place = {j: k for k, j in enumerate(order)}
    return from_sparse(({place[j]: x for j, x in r.items()} for r in matrix.rows()), matrix.width)
