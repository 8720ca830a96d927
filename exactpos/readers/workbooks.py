"""A sheet of an .xlsx workbook as a grid, in which numbers keep their values."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from .. import limits
from ..errors import InputError
from .cells import Typed
from .grids import Grid, Line

_Cell = tuple[int, int, Any]
_UNCALCULATED = "the formula was never calculated; open the workbook and save it"


def worksheet(data: bytes, title: str | None) -> Grid:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True)
    sheets = {sheet.title: sheet for sheet in book.worksheets if any(_cells(sheet, False))}
    title = title or (next(iter(sheets)) if len(sheets) == 1 else None)
    if title not in sheets:
        raise InputError(
            f"its sheets are {', '.join(map(repr, sheets)) or 'empty'}; choose one with --sheet"
        )
    rows: dict[int, dict[int, str]] = {}
    used: set[int] = set()
    for number, column, value in _values(sheets[title], _is_stale(data)):
        is_number = isinstance(value, int | float | InputError) and not isinstance(value, bool)
        rows.setdefault(number, {})[column] = Typed(value) if is_number else str(value)
        used.add(column)
        limits.enforce(len(rows) * len(used), limits.DENSE_ENTRIES, "the number of cells")
    # A gap is kept, as it may be a state with no entries, but only while that costs little.
    numbers, columns = (
        range(min(found), max(found) + 1)
        if max(found) - min(found) < 2 * len(found) + 9
        else sorted(found)
        for found in (rows.keys(), used)
    )
    return Grid([Line(k, [rows.get(k, {}).get(j, "") for j in columns]) for k in numbers], columns)


def _is_stale(data: bytes) -> bool:
    """Whether it asks to be calculated when opened. openpyxl says so of every workbook."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
        return any(re.search(rb"fullCalcOnLoad=.(?:1|true)", part) for part in parts)


def _values(sheet: Any, is_stale: bool) -> Iterator[_Cell]:
    """A program that cannot calculate stores no value for a formula, or stores 0."""
    formulas = set()
    for number, column, value in _cells(sheet, False):
        if value is _FORMULA:
            formulas.add((number, column))
        else:
            yield number, column, value
    for number, column, value in _cells(sheet, True) if formulas else ():
        if (number, column) in formulas and not (is_stale and value == 0):
            formulas.remove((number, column))
            yield number, column, value
    yield from ((*place, InputError(_UNCALCULATED)) for place in formulas)


_FORMULA = object()


def _cells(sheet: Any, computed: bool) -> Iterator[_Cell]:
    """Those that hold something. `iter_rows` would pad each row to its last formatted cell."""
    from openpyxl.worksheet._reader import WorkSheetParser

    book = sheet.parent
    with sheet._get_source() as source:
        parser = WorkSheetParser(
            source, sheet._shared_strings, computed, book.epoch, book._date_formats
        )
        for _, row in parser.parse():
            for cell in row:
                if cell["value"] is not None:
                    value = _FORMULA if cell["data_type"] == "f" else cell["value"]
                    yield cell["row"], cell["column"], value
                elif computed and cell["data_type"] == "str":  # a formula that gives ""
                    yield cell["row"], cell["column"], ""
