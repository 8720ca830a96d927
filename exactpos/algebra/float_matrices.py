"""Exact matrices that stay in the doubles they came in, until exact entries are needed."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from ..kernel.packed import PackedRows, read_matrix
from ..kernel.rejection import typed
from ..kernel.rows import Row
from ..lazy import np
from .matrices import Matrix, RationalMatrix
from .patterns import Approximation, Array, approximation_of
from .rational_functions import Entry


class Stored(NamedTuple):
    """Compressed rows, as in SciPy. Without `columns`, every row is full."""

    values: Array
    starts: Array
    columns: Array | None
    width: int

    @property
    def height(self) -> int:
        return len(self.starts) - 1

    def span(self, i: int) -> tuple[Sequence[int], slice]:
        """The columns of a row, and where its values are."""
        span = slice(*self.starts[i : i + 2].tolist())
        return range(self.width) if self.columns is None else self.columns[span].tolist(), span

    def array(self) -> Any:
        if self.columns is None:
            return self.values.reshape(self.height, self.width)
        from scipy.sparse import csr_array

        return csr_array((self.values, self.columns, self.starts), (self.height, self.width))

    def compact(self) -> Stored:
        """Without its zeros, if it is full and they are nearly all of it."""
        if self.columns is not None or np.count_nonzero(self.values) * 10 > len(self.values):
            return self
        (kept,) = self.values.nonzero()
        starts = np.searchsorted(kept, self.starts)
        return Stored(self.values[kept], starts, kept % self.width, self.width)

    def packed(self, binary: bool) -> dict[str, Any]:
        arrays = {"float64": self.values.astype("<f8")}
        if self.columns is not None:
            arrays |= {"starts": self.starts.astype("<u4"), "columns": self.columns.astype("<u4")}
        return {
            "shape": [self.height, self.width],
            "reading": "binary" if binary else "decimal",
            **{key: b64encode(array.tobytes()).decode() for key, array in arrays.items()},
        }


def full(array: Array) -> Stored:
    width = array.shape[1]
    return Stored(array.ravel(), np.arange(0, array.size + 1, width), None, width)


class _Rows(PackedRows):
    """If every entry is a short decimal of these `places`, its row is made exact at little cost."""

    def __init__(self, stored: Stored, binary: bool, places: int | None) -> None:
        # A memoryview cannot index a type that names its byte order, as those of MATLAB files do.
        values = stored.values.view(float).data
        columns = None if stored.columns is None else stored.columns.astype(int).data
        super().__init__(values, stored.starts.tolist(), columns, stored.width, binary)
        self._stored, self._places = stored, places

    @cached_property
    def _whole(self) -> Any:
        return np.rint(self._stored.values * 10.0 ** (self._places or 0)).astype(np.int64).data

    def row(self, i: int) -> Row:
        if self._places is None:
            return super().row(i)
        span = slice(self.starts[i], self.starts[i + 1])
        columns = range(self.width) if self.columns is None else list(self.columns[span])
        return Row(columns, self._whole[span].tolist(), 10**self._places)


class FloatMatrix(RationalMatrix):
    """Each double stands for its shortest decimal spelling, or if `binary` for its own value.

    The doubles are finite, and none is -0.0. Given `places`, each is a whole number of that place.
    """

    def __init__(self, stored: Stored, binary: bool, places: int | None = None) -> None:
        self.stored, self.binary, self.places = stored.compact(), binary, places
        self.height, self.width = stored.height, stored.width
        self.integers = _Rows(self.stored, binary, places)

    def __reduce__(self) -> tuple[Any, ...]:
        return FloatMatrix, (self.stored, self.binary, self.places)

    @cached_property
    def approximation(self) -> Approximation:
        return approximation_of(self.stored.array())

    def count(self) -> int:
        return int(np.count_nonzero(self.stored.values))

    def certifiable(self) -> Any:
        return self.stored.packed(self.binary)

    def transposed(self) -> Matrix:
        turned = self.stored.array().T
        if self.stored.columns is None:
            return FloatMatrix(full(turned), self.binary, self.places)
        rows = turned.tocsr()
        stored = Stored(rows.data, rows.indptr, rows.indices, self.height)
        return FloatMatrix(stored, self.binary, self.places)

    def scaled(self, factor: Entry) -> Matrix:
        if factor != -1:
            return super().scaled(factor)
        negated = self.stored._replace(values=0.0 - self.stored.values)
        return FloatMatrix(negated, self.binary, self.places)

    def nudged(self, by: Fraction) -> FloatMatrix | None:
        """With `by` added to each entry but the zeros, if the sums are short decimals too."""
        if self.places is None:
            return None
        values, places = self.stored.values, self.places + 1
        step = by * 10**places
        largest = Fraction(np.abs(values).max(initial=0)) * 10**places + abs(step)
        if step.denominator > 1 or places > 22 or largest >= 10**14:
            return None
        whole = np.rint(values * 10.0**places) + int(step) * (values != 0)
        return FloatMatrix(self.stored._replace(values=whole / 10.0**places), False, places)


def spelled_out(packed: dict[str, Any]) -> Any:
    """A packed matrix as the kernel reads it, in one of the plain forms, with exact decimals."""
    matrix = typed(read_matrix(packed), PackedRows, "a packed matrix")
    texts = [str(Decimal(x)) if matrix.binary else repr(x) for x in matrix.values]
    spans = list(pairwise(matrix.starts))
    if matrix.columns is None:
        return [texts[start:end] for start, end in spans]
    entries = [
        [i, matrix.columns[k], texts[k]] for i, span in enumerate(spans) for k in range(*span)
    ]
    return {"shape": packed["shape"], "entries": entries}
