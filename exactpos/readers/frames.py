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
    names, header = ([str(label) for label in axis] for axis in frame.axes)
    is_unlabelled = all(type(axis).__name__ == "RangeIndex" for axis in frame.axes)
    if is_unlabelled and _counts(names, 0) and _counts(header, 0):
        names, header = [], []
    read_labelled(columns, names, header, draft)


def _counts(labels: list[str], first: int) -> bool:
    return whole_numbers(labels) == list(range(first, first + len(labels)))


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
    if not are_partners:
        names, header = (
            [] if _counts(own, 0) or (_counts(own, 1) and not _counts(other, 0)) else own
            for own, other in ((names, header), (header, names))
        )
    is_whole = len(columns[0]) == len(columns) and not any(map(is_total, [*names, *header]))
    has_margins = (names or header) and not (
        is_whole and (are_partners or not paired(names, header))
    )
    if has_margins or not _are_typed(columns):
        _read_as_table(columns, names, header, draft)
    else:
        draft.matrices["A"] = in_order(_numbers(columns, draft), names, header, draft)


def _are_typed(columns: Sequence[Any]) -> bool:
    return not any(isinstance(x, str) for c in columns if c.dtype.kind in "OUT" for x in c)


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
