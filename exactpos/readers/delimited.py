"""Text whose cells are split by commas, semicolons, tabs, bars or blanks."""

import csv
import io
import re

from ..errors import InputError
from .cells import Kind
from .draft import Draft
from .grids import Grid, Line
from .labels import paired, whole_numbers
from .literals import split_row
from .tables import read_grid

_COMMENT = re.compile(r"\s*(?:#(?![A-Z/]+[!?0]|N/A)|%|//)")
# What R's notebooks put before each line that R printed.
_ECHO = re.compile(r"(?:##|#>)(?: |$)")


def read_delimited(text: str, draft: Draft) -> None:
    lines = text.split("\n")
    if all(_ECHO.match(line) for line in lines if line.strip()):
        lines = [line[2:] for line in lines]
    comments = {k: line for k, line in enumerate(lines, 1) if _COMMENT.match(line)}
    lines = ["" if k in comments else line for k, line in enumerate(lines, 1)]
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0])
    if declared:
        lines[0] = ""
    delimiter = declared[1] if declared else _delimiter(lines)
    factor = None if delimiter else _common_factor(lines)
    grid = {line.number: line for line in _split(lines, delimiter)}
    for number, comment in comments.items():  # one may hold the labels, or start with one
        cells = [x.strip('"') for x in comment.strip().split(delimiter)]
        grid[number] = Line(number, cells, is_comment=True)
    rows = list(grid.values())
    if delimiter != "|":  # as a spreadsheet counts them, where a cell may have several lines
        rows = [Line(k, row.cells, row.is_comment) for k, row in enumerate(rows, 1)]
    read_grid(Grid(_with_corner(rows), is_loose=delimiter is None), draft)
    if factor:
        draft.matrices["A"] = draft.matrices["A"].scaled(Draft(draft.options).entry(factor))
        draft.places = max(draft.places - int(factor.split("e")[1]), 0)


def _delimiter(lines: list[str]) -> str | None:
    """None for blanks. The comma comes last, since it may be a decimal mark."""
    bare = [re.sub(r'"[^"]*"|\[[0-9]*,[0-9]*\]', "x", line) for line in lines if line.strip()]
    for mark in ";\t|,":
        marked = (mark in (line.strip() if mark == "\t" and "," in line else line) for line in bare)
        if 2 * sum(marked) > len(bare) - 1:
            spaced_decimals = mark == "," and any(
                re.search(r"[0-9],[0-9]+%? +[-+]?[0-9]", line)
                and not re.search(r"[0-9]\.[0-9]| [0-9]+/[0-9]", line)
                for line in bare
                if " " in line
            )
            return None if spaced_decimals else mark
    return None


def _common_factor(lines: list[str]) -> str | None:
    """MATLAB prints a name and a factor above the entries. Their lines are blanked."""
    factor = None
    for k, line in enumerate(lines):
        scale = re.fullmatch(r"\s*([0-9.]+e[-+][0-9]+)\s*\*\s*", line)
        if scale and factor:
            raise InputError(f"line {k + 1}: a second common factor; give one matrix")
        if scale or re.fullmatch(r"\s*\w+\s*=\s*", line):
            factor, lines[k] = scale[1] if scale else factor, ""
    return factor


def _split(lines: list[str], delimiter: str | None) -> list[Line]:
    if delimiter is None:
        return [Line(number, _words(line)) for number, line in enumerate(lines, 1)]
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True)
    try:
        grid = [Line(reader.line_num, row) for row in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None
    if delimiter == "|":  # a Markdown table's rule
        return [x for x in grid if not re.fullmatch(r"[-: ]*--[-: ]*", "".join(x.cells))]
    return grid


def _words(line: str) -> list[str]:
    if '"' in line or not re.search(r"[-+*/^]\s|\s[*/^]|\(", line):
        return [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line)]
    try:
        return [cell.replace("\0", ",") for cell in split_row(line.replace(",", "\0"))]
    except InputError:  # prose, with a bracket that is not closed
        return line.split()


def _with_corner(grid: list[Line]) -> list[Line]:
    """R and pandas print a header with no cell above the row labels."""
    filled = [line for line in grid if any(line.cells) and not line.is_comment]
    lengths = [len(line.cells) for line in filled]
    width = max(set(lengths), key=lambda length: (lengths.count(length), length), default=0)
    first = lengths.index(width) if filled else 0
    for header in reversed([x for x in filled[:first] if len(x.cells) == width - 1 and x[0]]):
        rows = [line for line in filled[first:] if len(line.cells) == width]
        names = [row[0].strip() for row in rows]
        is_counted = whole_numbers(names) == list(range(1, width))
        if (
            len(paired(names, [cell.strip() for cell in header.cells])) == width - 1 > 0
            or (is_counted and not header.has_entries and all(row[width - 1] for row in rows))
            or (
                all(row.kind(0) in (Kind.NAME, Kind.WORD) and row[width - 1] for row in rows)
                and (len(rows) == width - 1 or len(paired(names, header.cells)) > 1)
            )
        ):
            return [Line(x.number, ["", *x.cells]) if x is header else x for x in grid]
    return grid
