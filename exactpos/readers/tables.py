"""The matrix in a grid of cells. docs/inputs.md states the rule."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from ..algebra.matrices import from_dense
from ..algebra.rational_functions import Entry
from ..errors import InputError, at, listed, quoted
from .cells import (
    BLANKS,
    Kind,
    Typed,
    cleaned,
    decimal_mark,
    is_measure,
    is_placeholder,
    with_point,
)
from .draft import Draft
from .grids import Block, Grid, Line
from .labels import REORDERED, paired, whole_numbers
from .matching import matched_block
from .objects import read_scalar
from .shapes import require_full, square_block

_TEXT = (Kind.NAME, Kind.WORD)


def read_grid(source: Grid, draft: Draft) -> None:
    everything = replace(source, lines=list(map(_cleaned, source.lines)))
    grid = replace(everything, lines=[line for line in everything.lines if any(line.cells)])
    if not grid.lines:
        raise InputError("there is no matrix in it")
    cells = draft.options.range
    block = _in_range(everything, cells, draft) if cells else _found(grid, draft)
    require_full(block.rows, max(block.columns))
    draft.states = [str(label) for label in block.row_labels or block.column_labels]
    draft.notes += [*grid.left_out(block), *block.notes, *_numbers_as_labels(block)]
    if list(block.columns) != sorted(block.columns) and REORDERED not in block.notes:
        draft.notes.append(REORDERED)
    if blanks := sum(row[j] in BLANKS for row in block.rows for j in block.columns):
        if not draft.states and not cells:
            _refuse_dropped_states(everything, block)
        draft.notes.append(f"{blanks} empty cell{'s were' if blanks > 1 else ' was'} read as 0")
    _require_numbers_or_formulas(grid, block, draft)
    rows = _entries(grid, block, draft)
    if not cells and not draft.options.labels:
        _refuse_totals(grid, block, rows)
    draft.matrices["A"] = matrix = from_dense(rows)
    draft.options_used.add("range")
    if matrix.symbols:
        draft.notes.append(f"these were read as symbols: {listed(matrix.symbols)}")


def _cleaned(line: Line) -> Line:
    return Line(line.number, list(map(cleaned, line.cells)), line.is_comment)


def _found(grid: Grid, draft: Draft) -> Block:
    labels, symbolic = draft.options.labels, draft.options.symbolic
    if labels is None:
        return matched_block(grid) or square_block(grid, None, symbolic)
    try:
        block = matched_block(grid) if labels == "both" else None
    except InputError:  # it asked for this very option
        block = None
    return block or square_block(grid, labels)


def _in_range(grid: Grid, cells: str, draft: Draft) -> Block:
    """The range may take in the labels. If it does not, those beside it still apply."""
    lines, columns = grid.within(cells)
    whole = Block(lines, columns)
    kinds = {lines[0].kind(columns[0]), lines[-1].kind(columns[0]), lines[0].kind(columns[-1])}
    if draft.options.labels == "none":
        return whole
    if not draft.options.labels and len(lines) == len(columns) and kinds == {Kind.NUMBER}:
        return _with_labels_beside(grid, whole)
    blanked = {
        Line(x.number, [""] * columns[0] + [x[j] for j in columns]): x
        for x in lines
        if any(x[j] for j in columns)
    }
    block = _found(replace(grid, lines=list(blanked)), draft)
    block = block._replace(
        rows=[blanked[row] for row in block.rows], header=block.header and blanked[block.header]
    )
    return (
        block
        if block.header or block.label_column is not None
        else _with_labels_beside(grid, block)
    )


def _with_labels_beside(grid: Grid, block: Block) -> Block:
    """Only if they match, for then they may put the columns in another order."""
    above = [line for line in grid.lines if line.number < block.rows[0].number]
    for header in reversed(above):
        across = [header[j] for j in block.columns]
        for c in reversed(range(block.columns[0])):
            down = [row[c] for row in block.rows]
            pairs = paired(down, across)
            if len(set(pairs.values())) == len(down) and header.kind(c) is not Kind.NUMBER:
                columns = [block.columns[j] for j in pairs.values()]
                return Block(block.rows, columns, header, c)
    return block


def _numbers_as_labels(block: Block) -> Iterator[str]:
    across, down = whole_numbers(block.column_labels), whole_numbers(block.row_labels)
    if block.header and across and (down or not block.row_labels):
        also = " and the first column as row labels" * bool(down)
        yield (
            f"line {block.header.number} was read as column labels{also}; --labels none reads it"
            " as entries"
        )
    elif down and not (block.header and paired(block.row_labels, block.column_labels)):
        yield "the first column was read as row labels; --labels none reads it as entries"


def _refuse_dropped_states(grid: Grid, block: Block) -> None:
    for line in grid.lines:
        if len(line.cells) > len(block.columns) and not any(line.cells):
            raise InputError(
                f"line {line.number} and a column are empty, and so are other cells: that may be"
                " a state with no entries, or padding. Write its zeros, label the states, or"
                " choose the cells with --range"
            )


def _require_numbers_or_formulas(grid: Grid, block: Block, draft: Draft) -> None:
    """Words are symbols only if the table is plainly symbolic, or an option speaks of them."""
    options, texts = draft.options, (Kind.WORD, Kind.FORMULA)
    if options.symbolic or block.kinds().isdisjoint(texts):
        return
    places = [(row, j) for row in block.rows for j in block.columns if row.kind(j) in texts]
    words = [(row, j) for row, j in places if row.kind(j) is Kind.WORD or is_measure(row[j])]
    assumed = [options.assume] if isinstance(options.assume, str) else options.assume
    named = {*map(str, options.values or ()), *re.findall(r"\w+", " ".join(assumed))}
    is_symbolic = len(words) < len(places) or _is_mostly_names(block)
    alone = {row[j] for row in block.rows for j in block.columns if row.kind(j) is Kind.NAME}
    for row, j in words:
        is_phrase = re.search(r"[^\W\d]{2}\.? \(?\w|[0-9] \(?[^\W\d]{2}", row[j])
        is_multiple = row[j].lstrip("-+0123456789./ ") in alone | named  # 2s, where s is a symbol
        if not is_multiple and (is_phrase or not is_symbolic):
            with at(grid.place(row, j)):
                with_point(row[j], options.decimal or ".")  # it may know a better cause
                raise InputError(
                    f"{quoted(row[j])} is not a number; if it is a label, say so with --labels,"
                    " and if it is a symbol or a formula, add --symbolic"
                )


def _is_mostly_names(block: Block) -> bool:
    """Whether distinct names are at least half of the entries other than 0, and are no labels."""
    places = [(row, j) for row in block.rows for j in block.columns]
    names = {(row, j) for row, j in places if row[j].isidentifier() and row.kind(j) in _TEXT}
    entries = [row[j] for row, j in places if row[j] not in BLANKS and row[j].strip("0.,")]
    distinct = {row[j] for row, j in names}
    if len(distinct) < 2 or 2 * len(distinct) < len(entries) or any(map(is_placeholder, distinct)):
        return False
    if len(names) == len(places) or (block.header and block.label_column is not None):
        return True
    edges = [
        {(block.rows[0], j) for j in block.columns},
        *({(row, block.columns[k]) for row in block.rows} for k in (0, -1)),
    ]
    return bool(names.difference(*(edge for edge in edges if edge <= names)))


def _entries(grid: Grid, block: Block, draft: Draft) -> list[list[Entry]]:
    mark = draft.options.decimal or decimal_mark(
        (row.number, row[j])
        for row in block.rows
        for j in block.columns
        if not isinstance(row[j], Typed)
    )
    known: dict[str, Entry] = {}

    def entry(row: Line, j: int) -> Entry:
        try:
            if isinstance(cell := row.cells[j], Typed):
                if isinstance(cell.value, InputError):
                    raise cell.value
                return read_scalar(cell.value, draft)
            if cell not in known:
                known[cell] = draft.entry(with_point(cell, mark))
            return known[cell]
        except InputError as error:
            raise InputError(f"{grid.place(row, j)}: {error}") from None

    return [[entry(row, j) for j in block.columns] for row in block.rows]


def _refuse_totals(grid: Grid, block: Block, rows: list[list[Entry]]) -> None:
    """Margins under a label that is not known for a total, or under none."""
    across, down = _ends_in_its_sum(rows), _ends_in_its_sum(list(zip(*rows, strict=True)))
    is_guess = bool(block.header) != (block.label_column is not None) and whole_numbers(
        block.row_labels or block.column_labels
    )
    if across and down:
        raise InputError(
            f"line {block.rows[-1].number} and column {grid.number(block.columns[-1])} are the sums"
            " of the others, so they may be totals; say which cells are the matrix with --range"
        )
    if is_guess:
        first = [Fraction(x) for x in is_guess]
        lines = rows if block.header else list(zip(*rows, strict=True))
        if _ends_in_its_sum(list(zip(first, *lines, strict=True))):
            raise InputError(
                "the table may start with labels, or end with totals; say which with --labels or"
                " --range"
            )


def _ends_in_its_sum(rows: Sequence[Sequence[Entry]]) -> bool:
    return (
        len(rows[0]) > 2
        and all(sum(row[:-1], Fraction(0)) == row[-1] for row in rows)
        and any(sum(map(bool, row[:-1])) > 1 for row in rows)
    )
