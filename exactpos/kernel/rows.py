"""Rational matrices of any size, dense or sparse, as integer rows."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from operator import mul
from typing import Any, NamedTuple

from .rejection import TooLarge, field, only_keys, require, typed
from .syntax import rational

MAX_DIMENSION = 2_000_000


class Row(NamedTuple):
    """Entry columns[k] is numerators[k] / denominator. Columns ascend; the denominator is > 0."""

    columns: Sequence[int]
    numerators: Sequence[int]
    denominator: int

    def dot(self, vector: Sequence[int]) -> int:
        """The product with a vector, times the denominator."""
        if len(self.columns) == len(vector):
            return sum(map(mul, self.numerators, vector))
        return sum(map(mul, self.numerators, map(vector.__getitem__, self.columns)))

    def entries(self) -> Iterable[tuple[int, int]]:
        return zip(self.columns, self.numerators, strict=True)

    def at(self, column: int) -> int:
        return self.numerators[self.columns.index(column)] if column in self.columns else 0

    def is_nonnegative(self, excused: int = -1) -> bool:
        values = self.numerators
        if excused in self.columns:
            position = self.columns.index(excused)
            values = [*values[:position], *values[position + 1 :]]
        return min(values, default=0) >= 0


class Rows:
    def __init__(self, rows: Sequence[Row], width: int) -> None:
        self.rows, self.height, self.width = rows, len(rows), width

    def row(self, i: int) -> Row:
        return self.rows[i]

    def is_signed(self, diagonal_too: bool) -> bool:
        return all(row.is_nonnegative(-1 if diagonal_too else i) for i, row in enumerate(self.rows))

    def in_doubt(self, vector: list[int], discrete: bool, sign: int) -> Iterable[int]:
        """The rows in which Av, or Av - v, is not plainly of this sign, for v >= 0.

        A coupling counts by its absolute value, and in discrete time so does the diagonal.
        """
        return range(self.height)


def row_of(entries: dict[int, Fraction]) -> Row:
    return row_of_ratios({column: value.as_integer_ratio() for column, value in entries.items()})


def row_of_ratios(ratios: dict[int, tuple[int, int]]) -> Row:
    columns = sorted([column for column, (top, _) in ratios.items() if top])
    common = lcm(*[bottom for _, bottom in ratios.values()])
    numerators = [top * (common // bottom) for top, bottom in map(ratios.__getitem__, columns)]
    return Row(columns, numerators, common)


def read_shape(record: dict[str, Any]) -> tuple[int, int]:
    height, width = (typed(x, int, "a size") for x in field(record, "shape", list))
    require(height > 0 and width > 0, "a matrix is empty")
    if max(height, width) > MAX_DIMENSION:
        raise TooLarge(f"a matrix has more than {MAX_DIMENSION} rows or columns")
    return height, width


def read_rows(data: object) -> Rows:
    """A list of rows, or `{"shape": [rows, columns], "entries": [[row, column, value], ...]}`."""
    if isinstance(data, list):
        rows = [typed(row, list, "a row of a matrix") for row in data]
        require(rows and rows[0], "a matrix is empty")
        require(
            all(len(row) == len(rows[0]) for row in rows), "the rows of a matrix differ in length"
        )
        return Rows([row_of(dict(enumerate(map(rational, row)))) for row in rows], len(rows[0]))
    sparse = typed(data, dict, "a matrix")
    only_keys(sparse, "shape", "entries")
    height, width = read_shape(sparse)
    table: list[dict[int, Fraction]] = [{} for _ in range(height)]
    for i, j, text in field(sparse, "entries", list):
        inside = 0 <= typed(i, int, "an index") < height and 0 <= typed(j, int, "an index") < width
        require(inside and j not in table[i], f"entry ({i}, {j}) is out of range or repeated")
        table[i][j] = rational(text)
    return Rows([row_of(entries) for entries in table], width)
