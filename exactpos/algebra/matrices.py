"""Exact matrices: rational ones as the kernel's integer rows, symbolic ones entry by entry."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import gcd
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly

from ..kernel.rows import Row, Rows, row_of
from ..kernel.syntax import Expr, spell
from . import floats
from .patterns import Approximation, approximation_of
from .rational_functions import Entry, natural_order, spelled, symbols_of, to_term
from .univariate import to_fraction

ZERO = Fraction(0)
_LARGEST_WRITTEN_DENSE = 300


class Matrix(ABC):
    height: int
    width: int

    @abstractmethod
    def row(self, i: int) -> dict[int, Entry]:
        """The nonzero entries, by column."""

    def __getitem__(self, position: tuple[int, int]) -> Entry:
        return self.row(position[0]).get(position[1], ZERO)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Matrix) and self.width == other.width and self.rows() == other.rows()
        )

    def __repr__(self) -> str:
        return "[" + "; ".join(", ".join(row) for row in self.texts()) + "]"

    def rows(self) -> list[dict[int, Entry]]:
        return [self.row(i) for i in range(self.height)]

    def nonzeros(self) -> Iterator[tuple[int, int, Entry]]:
        return ((i, j, x) for i in range(self.height) for j, x in sorted(self.row(i).items()))

    def count(self) -> int:
        """Of the entries that are not 0."""
        return sum(map(len, self.rows()))

    def dense(self) -> list[list[Entry]]:
        return [[row.get(j, ZERO) for j in range(self.width)] for row in self.rows()]

    def texts(self) -> list[list[str]]:
        return [[spelled(entry) for entry in row] for row in self.dense()]

    def term(self) -> Expr:
        return Expr("list", tuple(Expr("list", tuple(map(to_term, row))) for row in self.dense()))

    def to_json(self) -> Any:
        """Rows of exact values; for a large sparse matrix, its shape and its entries."""
        if self.height <= _LARGEST_WRITTEN_DENSE or self.count() * 10 > self.height * self.width:
            return self.texts()
        entries = [[i, j, spelled(entry)] for i, j, entry in self.nonzeros()]
        return {"shape": [self.height, self.width], "entries": entries}

    def certifiable(self) -> Any:
        """As a certificate holds it."""
        return self.to_json()

    @property
    def symbols(self) -> list[str]:
        return []

    def mapped(self, change: Callable[[int, int, Entry], Entry]) -> Matrix:
        """Change each nonzero entry, given its row and column."""
        rows = ({j: change(i, j, x) for j, x in self.row(i).items()} for i in range(self.height))
        return from_sparse(rows, self.width)

    def transposed(self) -> Matrix:
        columns: list[dict[int, Entry]] = [{} for _ in range(self.width)]
        for i, j, entry in self.nonzeros():
            columns[j][i] = entry
        return from_sparse(columns, self.height)

    def scaled(self, factor: Entry) -> Matrix:
        return self.mapped(lambda _i, _j, entry: entry * factor)

    def __add__(self, other: Matrix) -> Matrix:
        pairs = zip(self.rows(), other.rows(), strict=True)
        return from_sparse(
            (combination([(Fraction(1), a), (Fraction(1), b)]) for a, b in pairs), self.width
        )

    def __matmul__(self, other: Matrix) -> Matrix:
        if isinstance(self, RationalMatrix) and isinstance(other, RationalMatrix):
            return from_flint(self.flint * other.flint)
        below = other.rows()
        rows = (combination((x, below[k]) for k, x in row.items()) for row in self.rows())
        return from_sparse(rows, other.width)


class SymbolicMatrix(Matrix):
    def __init__(self, rows: list[dict[int, Entry]], width: int) -> None:
        self._rows, self.height, self.width = rows, len(rows), width

    def row(self, i: int) -> dict[int, Entry]:
        return self._rows[i]

    @cached_property
    def symbols(self) -> list[str]:
        return sorted(
            {s for *_, entry in self.nonzeros() for s in symbols_of(entry)}, key=natural_order
        )


class RationalMatrix(Matrix):
    def __init__(self, integer_rows: Sequence[Row], width: int) -> None:
        self.integers, self.height, self.width = Rows(integer_rows, width), len(integer_rows), width

    def row(self, i: int) -> dict[int, Entry]:
        row = self.integers.row(i)
        return {j: Fraction(a, row.denominator) for j, a in row.entries() if a}

    def __getitem__(self, position: tuple[int, int]) -> Fraction:
        row = self.integers.row(position[0])
        return Fraction(row.at(position[1]), row.denominator)

    def count(self) -> int:
        return sum(len(row.numerators) - row.numerators.count(0) for row in self.integers.rows)

    def texts(self) -> list[list[str]]:
        table = [["0"] * self.width for _ in range(self.height)]
        for texts, row in zip(table, self.integers.rows, strict=True):
            for j, a in row.entries():
                common = gcd(a, row.denominator)
                bottom = "" if common == row.denominator else f"/{spell(row.denominator // common)}"
                texts[j] = spell(a // common) + bottom
        return table

    def __reduce__(self) -> tuple[Any, ...]:
        return RationalMatrix, (self.integers.rows, self.width)

    @cached_property
    def approximation(self) -> Approximation:
        """Of a square matrix, in the nearest doubles."""
        return approximation_of(floats.nearest(self.integers.rows))

    @cached_property
    def flint(self) -> fmpq_mat:
        result = fmpq_mat(self.height, self.width)
        for i, row in enumerate(self.integers.rows):
            for j, a in row.entries():
                result[i, j] = fmpq(a, row.denominator)
        return result

    @cached_property
    def charpoly(self) -> fmpq_poly:
        return self.flint.charpoly()

    @cached_property
    def minpoly(self) -> fmpq_poly:
        return self.flint.minpoly()

    def principal(self, states: Sequence[int]) -> RationalMatrix:
        """The submatrix on these states, which must ascend."""
        if len(states) == self.height:
            return self
        position, rows = {state: k for k, state in enumerate(states)}, []
        for row in map(self.integers.row, states):
            kept = [(position[j], a) for j, a in row.entries() if j in position]
            rows.append(Row([j for j, _ in kept], [a for _, a in kept], row.denominator))
        return RationalMatrix(rows, len(states))


def combination(scaled_rows: Iterable[tuple[Entry, Mapping[Any, Entry]]]) -> dict[Any, Entry]:
    """A linear combination of sparse rows."""
    total: dict[Any, Entry] = {}
    for factor, row in scaled_rows:
        for key, entry in row.items():
            total[key] = total.get(key, ZERO) + factor * entry
    return {key: entry for key, entry in total.items() if entry}


def from_sparse(rows: Iterable[Mapping[int, Entry]], width: int) -> Matrix:
    table: list[dict[int, Any]] = [{j: x for j, x in row.items() if x} for row in rows]
    if all(isinstance(x, Fraction) for row in table for x in row.values()):
        return RationalMatrix([row_of(row) for row in table], width)
    return SymbolicMatrix(table, width)


def from_dense(rows: Sequence[Sequence[Entry]]) -> Matrix:
    return from_sparse((dict(enumerate(row)) for row in rows), len(rows[0]))


def from_flint(matrix: fmpq_mat) -> RationalMatrix:
    rows = [row_of(dict(enumerate(map(to_fraction, row)))) for row in matrix.tolist()]
    return RationalMatrix(rows, matrix.ncols())


def identity(size: int) -> Matrix:
    return RationalMatrix([Row([i], [1], 1) for i in range(size)], size)


def polynomial_at(coefficients: Sequence[Entry], matrix: Matrix) -> Matrix:
    """The constant coefficient comes first."""
    one = identity(matrix.height)
    total = one.scaled(ZERO)
    for c in reversed(coefficients):
        total = total @ matrix + one.scaled(c)
    return total
