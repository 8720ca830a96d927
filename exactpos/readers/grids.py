"""A table as lines of cells, and the block of it that is the matrix."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..errors import InputError, listed, quoted
from .cells import Kind, kind_of

ENTRY_KINDS = frozenset((Kind.NUMBER, Kind.DOUBTFUL))
_MOST_NAMED = 100


@dataclass(eq=False)
class Line:
    number: int
    cells: list[str]
    is_comment: bool = False

    def __getitem__(self, j: int) -> str:
        return self.cells[j] if j < len(self.cells) else ""

    @cached_property
    def kinds(self) -> list[Kind]:
        return list(map(kind_of, self.cells))

    def kind(self, j: int) -> Kind:
        return self.kinds[j] if j < len(self.cells) else Kind.BLANK

    @cached_property
    def has_entries(self) -> bool:
        return Kind.NUMBER in self.kinds or Kind.DOUBTFUL in self.kinds


class Block(NamedTuple):
    """The matrix, with its columns in the order of its rows; and where its labels are."""

    rows: Sequence[Line]
    columns: Sequence[int]
    header: Line | None = None
    label_column: int | None = None
    notes: tuple[str, ...] = ()

    @property
    def row_labels(self) -> list[str]:
        return [] if self.label_column is None else [row[self.label_column] for row in self.rows]

    @property
    def column_labels(self) -> list[str]:
        return [self.header[j] for j in self.columns] if self.header else []

    def kinds(self) -> set[Kind]:
        found: set[Kind] = set()
        for row in self.rows:
            padded = row.kinds + [Kind.BLANK] * (max(self.columns) + 1 - len(row.cells))
            found.update(map(padded.__getitem__, self.columns))
        return found

    @property
    def is_numeric(self) -> bool:
        kinds = self.kinds() - {Kind.BLANK}
        return bool(kinds) and kinds <= ENTRY_KINDS


@dataclass
class Grid:
    """`numbers` are those of the columns in the source, if some were left out of the lines."""

    lines: list[Line]
    numbers: Sequence[int] = ()
    # Whether blanks separate the cells, so that a label of two words moves the rest along.
    is_loose: bool = False

    def number(self, j: int) -> int:
        return self.numbers[j] if self.numbers else j + 1

    def place(self, line: Line, j: int) -> str:
        column = self.number(j)
        return f"line {line.number}, column {column} (cell {_letters(column)}{line.number})"

    def range_of(self, block: Block) -> str:
        first, last = (_letters(self.number(end(block.columns))) for end in (min, max))
        return f"{first}{block.rows[0].number}:{last}{block.rows[-1].number}"

    @cached_property
    def width(self) -> int:
        return max((len(line.cells) for line in self.lines), default=0)

    def within(self, cells: str) -> tuple[list[Line], list[int]]:
        """The lines and columns of a range such as B3:G8."""
        match = re.fullmatch(
            ":".join([r"\$?([A-Z]{1,5})\$?([1-9][0-9]{0,8})"] * 2), cells.strip().upper()
        )
        if not match:
            raise InputError(f"--range: {quoted(cells)} is not a block of cells such as B3:G8")
        top, bottom = sorted(map(int, match.group(2, 4)))
        left, right = sorted(map(_column_number, match.group(1, 3)))
        lines = [line for line in self.lines if top <= line.number <= bottom]
        columns = [j for j in range(self.width) if left <= self.number(j) <= right]
        if not lines or not columns:
            raise InputError(f"--range {cells}: there is nothing in these cells")
        if bottom > self.lines[-1].number or right > self.number(self.width - 1):
            last = f"{_letters(self.number(self.width - 1))}{self.lines[-1].number}"
            raise InputError(f"--range {cells}: the table ends at {last}")
        return lines, columns

    def left_out(self, block: Block) -> Iterator[str]:
        """A note that names each line and column which holds anything, and is not used."""
        rows, columns = {*block.rows, block.header}, {*block.columns, block.label_column}
        lines = [line for line in self.lines if line not in rows and any(line.cells)]
        used = [*filter(None, [block.header]), *block.rows]
        titles = [line for line in self.lines if line.number < used[0].number][-1:]
        named = [f"line {x.number} ({quoted(next(filter(None, x.cells)))})" for x in lines]
        for j in (j for j in range(self.width) if j not in columns):
            if any(line[j] for line in used):
                first = next(line[j] for line in [*used[:1], *titles, *used] if line[j])
                named.append(f"column {self.number(j)} ({quoted(first)})")
        if named:
            yield f"left out of the matrix: {listed(named, _MOST_NAMED)}"


def _letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(ord("A") + last)


def _column_number(letters: str) -> int:
    return sum((ord(x) - ord("A") + 1) * 26**k for k, x in enumerate(reversed(letters)))
