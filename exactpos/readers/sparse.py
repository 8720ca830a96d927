"""SciPy's sparse matrices as compressed rows, in which each place is stored once."""

from typing import Any

from .. import limits
from ..algebra.float_matrices import Stored
from ..errors import InputError
from ..lazy import np


def compressed(matrix: Any, notes: list[str]) -> Stored:
    if len(matrix.shape) != 2 or 0 in matrix.shape:
        raise InputError(f"a sparse array of shape {matrix.shape} is not a matrix")
    limits.enforce(max(matrix.shape), limits.DIMENSION, "the dimension")
    try:
        entries = _checked(matrix.copy()).tocoo()
        rows = entries.tocsr()
    except ValueError as error:
        raise InputError(f"the sparse matrix is not valid: {error}") from None
    rows.sum_duplicates()
    if rows.nnz < entries.nnz:
        rows.data = _added(entries, notes)
    return Stored(rows.data, rows.indptr, rows.indices, matrix.shape[1])


def _checked(matrix: Any) -> Any:
    """SciPy converts without looking at the indices, and a stray one would corrupt memory."""
    if hasattr(matrix, "indptr"):
        if (np.diff(matrix.indptr) < 0).any():
            raise ValueError("indptr must not fall")
        matrix.check_format(full_check=True)
    return matrix


def _added(entries: Any, notes: list[str]) -> Any:
    """Repeated entries add up in the order of storage, as in `toarray`. `tocsr` may reorder them,
    which changes how their sum is rounded."""
    width = entries.shape[1]
    places, owners = np.unique(
        entries.row.astype(np.int64) * width + entries.col, return_inverse=True
    )

    def totals(kind: Any) -> Any:
        sums = np.zeros(len(places), kind)
        with np.errstate(all="ignore"):
            np.add.at(sums, owners, entries.data.astype(kind))
        return sums

    sums = totals(entries.dtype)
    if sums.dtype.kind not in "iu":
        notes.append(f"repeated sparse entries were added as SciPy adds them, in {sums.dtype}")
    elif (wraps := sums != totals(object)).any():
        i, j = divmod(int(places[wraps.argmax()]), width)
        raise InputError(
            f"row {i + 1}, column {j + 1}: the sum of its repeated entries overflows {sums.dtype}"
        )
    return sums
