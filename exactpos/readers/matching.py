"""Finds the block of a table at which a row of labels and a column of the same labels meet."""

import re
from collections.abc import Collection, Iterator
from itertools import islice, product

from ..errors import InputError, quoted
from .cells import Kind
from .grids import ENTRY_KINDS, Block, Grid, Line
from .labels import are_alike, is_total, paired, require_distinct

_MOST_TRIED = 40
_SYMBOLIC = (Kind.NAME, Kind.FORMULA)
# These only vouch that a row or column without a partner is no misspelt state.
_MARGINS = re.compile(
    r"(?i)total|demand|added|import|export|output|input|consum|final|wage|tax|household|government"
    r"|invest|labou?r|capital|surplus|compensation"
)


def ambiguous() -> InputError:
    return InputError(
        "the first row and column may be labels or entries: say which with --labels both or"
        " --labels none"
    )


def matched_block(grid: Grid) -> Block | None:
    places = product(islice(_headers(grid), 2 * _MOST_TRIED), _label_columns(grid))
    blocks = {(k, c): block for k, c in places if (block := _at(grid, k, c))}
    if not blocks:
        return None
    (k, c), best = max(blocks.items(), key=lambda item: len(item[1].rows))
    for other in blocks.values():
        if set(other.rows).isdisjoint(best.rows) or set(other.columns).isdisjoint(best.columns):
            raise InputError(
                f"there are matrices at {grid.range_of(best)} and at {grid.range_of(other)};"
                " choose one with --range"
            )
    _require_aligned(grid, grid.lines[k], c, best)
    _require_no_lost_state(grid, grid.lines[k], c, best)
    return best


def _headers(grid: Grid) -> Iterator[int]:
    """The lines up to the first two with numbers, and lines of text further down."""
    entries = 0
    for k, line in enumerate(grid.lines):
        numbers = line.kinds.count(Kind.NUMBER)
        filled = len(line.cells) - line.kinds.count(Kind.BLANK)
        if (
            filled > 1
            and (entries < 2 or filled > 2 * numbers)
            and Kind.FORMULA not in line.kinds[1:2]
        ):
            yield k
        entries += numbers > 1 and not line.is_comment


def _label_columns(grid: Grid) -> list[int]:
    """The first few, and others with text."""
    texts = [0] * grid.width
    for line in grid.lines:
        if len(line.cells) - line.kinds.count(Kind.NUMBER) - line.kinds.count(Kind.BLANK):
            for j, kind in enumerate(line.kinds):
                texts[j] += kind is not Kind.NUMBER and kind is not Kind.BLANK
    first = islice((j for j in range(grid.width) if any(line[j] for line in grid.lines)), 2)
    return sorted({*first, *islice((j for j, k in enumerate(texts) if k > 1), _MOST_TRIED)})


def _label(line: Line, j: int) -> str:
    is_none = line.kind(j) is Kind.BLANK or (line.kind(j) is Kind.FORMULA and line[j][0] in "-+(=")
    return "" if is_none or is_total(line[j]) else str(line[j])


def _at(grid: Grid, k: int, c: int) -> Block | None:
    """With its labels in line k and column c, if there are at least two."""
    header, below = grid.lines[k], grid.lines[k + 1 :]
    across = ["" if j == c else _label(header, j) for j in range(len(header.cells))]
    down = [_label(x, c) if not x.is_comment or x[c] in across else "" for x in below]
    pairs = paired(down, across)
    if len(set(pairs.values())) < 2:
        return None
    block = Block([below[i] for i in pairs], list(pairs.values()), header, c)
    if not _are_labels(grid, k, c, block):
        return None
    require_distinct(block.row_labels)
    used = set(block.column_labels)
    require_distinct([label for label in across if label in used])
    return block


def _are_labels(grid: Grid, k: int, c: int, block: Block) -> bool:
    """Numbers and symbols may also agree by chance, or because the matrix is symmetric."""
    header, above = grid.lines[k], [line for line in grid.lines[:k] if not line.is_comment]
    corner, is_numeric = header.kind(c), block.is_numeric
    kinds = {*(header.kind(j) for j in block.columns), *(row.kind(c) for row in block.rows)}
    if corner is Kind.FORMULA and not _label(header, c):
        return False
    if Kind.NUMBER in kinds:
        return _are_numbered(grid, k, c, block)
    if Kind.WORD in kinds and is_numeric:
        return True
    if corner in ENTRY_KINDS:
        return False
    if not is_numeric and (c > min(block.columns) or _fill(above, block, _SYMBOLIC)):
        return False
    if corner in _SYMBOLIC and Kind.WORD not in kinds and not is_numeric:
        if not above and len(block.rows) == len(grid.lines) - 1:
            raise ambiguous()
        return False
    inside = {*block.columns, c}
    beside = (kind for row in block.rows for j, kind in enumerate(row.kinds) if j not in inside)
    return Kind.WORD in kinds or Kind.FORMULA not in set(beside)


def _are_numbered(grid: Grid, k: int, c: int, block: Block) -> bool:
    """Numbers are labels only at the edge of the entries, and if each has its partner."""
    header, corner = grid.lines[k], grid.lines[k].kind(c)
    across = [cell for j, cell in enumerate(header.cells) if header.kind(j) is Kind.NUMBER]
    down = [line[c] for line in grid.lines[k:] if line.kind(c) is Kind.NUMBER]
    if (
        corner in ENTRY_KINDS
        or c > min(block.columns)
        or _fill([line for line in grid.lines[:k] if not line.is_comment], block, ENTRY_KINDS)
        or not {*across} <= {*block.column_labels}
        or not {*down} <= {*block.row_labels}
        or len({*down}) < len(down)
    ):
        return False
    is_doubtful = corner in _SYMBOLIC or (corner is Kind.BLANK and Kind.BLANK in block.kinds())
    if is_doubtful and len(across) == len(down) == len(block.rows):
        raise ambiguous()
    return corner not in _SYMBOLIC


def _fill(lines: list[Line], block: Block, kinds: Collection[Kind]) -> bool:
    """Whether one of the lines has several such cells in the block's columns."""
    return any(sum(line.kind(j) in kinds for j in block.columns) > 1 for line in lines)


def _require_aligned(grid: Grid, header: Line, c: int, block: Block) -> None:
    """A header that has slipped along would put every label over the wrong column."""
    for row in (line for line in grid.lines if line.number > header.number):
        if row not in block.rows and row.has_entries and _label(row, c) and row[c] == header[c]:
            raise InputError(
                f"{grid.place(header, c)}: {quoted(header[c])} stands over the row labels, and is"
                " one of them; put an empty cell before it"
            )
    for row in block.rows:
        extra = row.kinds[len(header.cells) :]
        if Kind.NUMBER in extra or (grid.is_loose and len(row.cells) != len(header.cells)):
            raise InputError(
                f"line {row.number} has {len(row.cells)} cells, but the labels in line"
                f" {header.number} have {len(header.cells)}"
            )


def _require_no_lost_state(grid: Grid, header: Line, c: int, block: Block) -> None:
    """A row and a column that have no partners may be one state, spelt in two ways."""
    settle = f"leave it out with --range {grid.range_of(block)}, or keep it with --labels both"
    for label in block.row_labels:
        if re.search(r"(?i)\btotal\b", label):
            raise InputError(
                f"{quoted(label)} may be a total or a state; leave it out with --range, or keep it"
                " with --labels both"
            )
    inside, used = set(block.rows), {*block.columns, c}
    rows = [
        line
        for line in grid.lines
        if line.number > header.number and line not in inside and not line.is_comment
        if any(line.kind(j) in (Kind.NUMBER, Kind.DOUBTFUL, *_SYMBOLIC) for j in block.columns)
        if not is_total(line[c])
    ]
    columns = [
        j
        for j in range(len(header.cells))
        if j not in used
        and not is_total(header[j])
        and any(line[j] for line in [header, *block.rows])
        if not any(row.kind(j) is Kind.WORD for row in block.rows)
    ]
    has_blanks = bool(rows and columns) and Kind.BLANK in block.kinds()
    for row, j in product(rows[:_MOST_TRIED], columns[:_MOST_TRIED]):
        if _MARGINS.search(row[c]) and _MARGINS.search(header[j]):
            continue
        is_inside = row.number < block.rows[-1].number and j < max(block.columns)
        is_crossed = row.kind(j) is not Kind.BLANK or has_blanks
        if is_inside or is_crossed or (row[c] and header[j] and are_alike(row[c], header[j])):
            raise InputError(
                f"{grid.place(row, j)}: the row {quoted(row[c])} and the column"
                f" {quoted(header[j])} may be one state; spell them alike, {settle}"
            )
