"""Finds the matrix in a table that has no matching labels, from its being square."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ..errors import InputError, quoted
from .cells import Kind
from .grids import ENTRY_KINDS, Block, Grid, Line
from .labels import ascend, column_order, is_total, whole_numbers
from .matching import ambiguous

_ENDS_OF_A_FLOW = re.compile(r"(?i)(from|to|source|target|origin|dest\w*|row|col\w*)(\W.*|_.*)?")


def square_block(grid: Grid, labels: str | None, symbolic: bool = False) -> Block:
    """`labels` is the option of that name."""
    lines = _without_captions([line for line in grid.lines if not line.is_comment], grid.is_loose)
    if not lines:
        raise InputError("there is no matrix in it")
    columns = [j for j in range(grid.width) if any(line[j] for line in lines)]
    require_full([line for line in lines if line.has_entries or grid.is_loose], columns[-1])
    if labels:
        sides = labels in ("both", "columns"), labels in ("both", "rows")
        return _in_order(_framed(lines, columns, *sides))
    if not symbolic:
        _refuse_flows(lines, columns)
    lines, columns = _without_totals(lines, columns)
    block = _among_text(lines, columns) or _framed(lines, columns, *_sides(lines, columns))
    return _in_order(block)


def require_full(lines: Sequence[Line], last: int) -> None:
    for line in lines:
        if (count := len(line.cells)) <= last:
            widest = max(lines, key=lambda other: len(other.cells))
            other = f"line {widest.number} has" if len(widest.cells) > last else "the table has"
            raise InputError(
                f"line {line.number} has {count} cell{'s' * (count > 1)}, but {other} {last + 1}"
            )


def _without_captions(lines: list[Line], is_loose: bool) -> list[Line]:
    """Lines of prose above and below the table."""
    full = [line for line in lines if not {Kind.WORD, Kind.BLANK}.issuperset(line.kinds[-2:])]
    width = len(full[len(full) // 2].cells) if full else 0
    is_labelled = 2 * sum(line.kind(0) is Kind.WORD for line in full) > len(full)

    def is_caption(line: Line) -> bool:
        first, *rest = (j for j, cell in enumerate(line.cells) if cell)
        if is_loose and len(line.cells) != width and line.kinds.count(Kind.WORD) > 2:
            return True
        if len(lines) == 1 or line.kind(first) is not Kind.WORD:
            return False
        if is_loose:
            return len(line.cells) != width
        if not rest:  # "dead,,," is a state with no entries
            return width > 1 and not any(line[first] in x.cells for x in lines[:3] if x is not line)
        is_prose = " " in line[first] or line[first].endswith(":")
        is_apart = len(line.cells) < width or not is_labelled
        return is_prose and is_apart and 1 + len(rest) < width - 1

    kept = [k for k, line in enumerate(lines) if not is_caption(line)]
    return lines[kept[0] : kept[-1] + 1] if kept else []


def _refuse_flows(lines: list[Line], columns: list[int]) -> None:
    if len(columns) < 3 or len(lines) < 2:
        return
    source, target, *_, amount = columns
    is_headed = all(_ENDS_OF_A_FLOW.fullmatch(lines[0][j]) for j in (source, target)) and (
        lines[0][source][:2].casefold() != lines[0][target][:2].casefold()
    )
    body = lines[not lines[0].has_entries :]
    ends = [{line[j] for line in body} for j in (source, target)]
    are_pairs = all(
        {line.kind(source), line.kind(target)} <= {Kind.NAME, Kind.WORD}
        and line.kind(amount) is Kind.NUMBER
        for line in body
    )
    if is_headed or (len(columns) == 3 and len(body) > 1 and are_pairs and ends[0] & ends[1]):
        raise InputError(
            f"line {lines[0].number}: this looks like a list of flows, which says neither which"
            " way round the matrix is nor what its diagonal is. Write it as a square table or as"
            " equations; if it is the matrix, add --symbolic"
        )


def _without_totals(lines: list[Line], columns: list[int]) -> tuple[list[Line], list[int]]:
    rows = [line for line in lines if line is lines[0] or not is_total(line[columns[0]])]
    kept = [j for j in columns if j == columns[0] or not is_total(lines[0][j])]
    has_two_states = sum(line.has_entries for line in rows) > 1
    return (rows, kept) if has_two_states else (lines, columns)


def _among_text(lines: list[Line], columns: list[int]) -> Block | None:
    """A square of numbers with nothing but text around it."""
    rows = [line for line in lines if line.has_entries]
    if len(rows) < 2 or (len(rows) == len(lines) == len(columns)):
        return None
    above = [line for line in lines if line.number < rows[0].number]
    inner = [
        j
        for j in columns
        if any(row.kind(j) in ENTRY_KINDS for row in rows)
        or (j > columns[0] and all(row.kind(j) is Kind.BLANK for row in rows))
    ]
    if len(inner) != len(rows) or not Block(rows, inner).is_numeric:
        return None
    header = next((line for line in above if _are_names([line[j] for j in inner])), None)
    outer = [j for j in columns if j not in set(inner)]
    left = next((j for j in outer if j < inner[0] and _are_names([x[j] for x in rows])), None)
    around = [(x, j) for x in lines for j in (outer if x.has_entries else columns)]
    kinds = {x.kind(j) for x, j in around}
    stray = {x.kind(j) for x, j in around if x is not header and j != left}
    if Kind.FORMULA in kinds or Kind.NAME in stray:
        return None
    if len(lines) == len(columns) and Kind.WORD not in kinds:
        return None
    if any(inner[0] < j < inner[-1] for j in outer) or rows != lines[len(above) :][: len(rows)]:
        return None
    return Block(rows, inner, header, left)


def _are_names(cells: list[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def _framed(lines: list[Line], columns: list[int], has_header: bool, has_names: bool) -> Block:
    header, left = lines[0] if has_header else None, columns[0] if has_names else None
    block = Block(lines[has_header:], columns[has_names:], header, left)
    if not block.rows or not block.columns:
        raise InputError("there are labels but no entries")
    return block


def _sides(lines: list[Line], columns: list[int]) -> tuple[bool, bool]:
    """Whether the first row and the first column are labels. The matrix that remains is square."""
    top, side = [(lines[0], j) for j in columns], [(line, columns[0]) for line in lines]
    if len(side) == len(top) + 1 and _are_only_labels(top, lines):
        return True, False
    if len(top) == len(side) + 1 and _are_only_labels(side, lines):
        return False, True
    kinds, corner = {line.kind(j) for line, j in top[1:] + side[1:]}, lines[0].kind(columns[0])
    if len(top) != len(side):
        down, across = (not {x.kind(j) for x, j in s[1:]} & ENTRY_KINDS for s in (top, side))
        height, width = len(side) - down, len(top) - across
        if height == width or not height * width:  # so those were no labels
            height, width = len(side), len(top)
        raise InputError(
            f"the table is {height}×{width}, but A must be square; say where"
            " its labels are with --labels, or choose its cells with --range"
        )
    if corner in (*ENTRY_KINDS, Kind.FORMULA) or not (
        _are_labels(top[1:]) and _are_labels(side[1:])
    ):
        return False, False
    is_numeric = Block(lines[1:], columns[1:]).is_numeric
    is_same = len(top) == 2 and lines[0][columns[1]] == lines[1][columns[0]]
    if corner is Kind.BLANK:
        if kinds == {Kind.NUMBER} and len(top) == 2 and not is_same:
            return False, False
        is_plain = Kind.WORD in kinds or (kinds != {Kind.NUMBER} and (is_same or len(top) > 2))
        if not is_plain:
            raise ambiguous()
        return True, True
    if (is_numeric or is_same) and Kind.WORD in {corner, *kinds} and kinds != {Kind.NUMBER}:
        # With a word in the corner, a column of numbers may as well be one of the matrix.
        numbers = whole_numbers([line[j] for line, j in side[1:]])
        has_blanks = Kind.BLANK in Block(lines[1:], columns[1:]).kinds()
        is_counted = numbers != [0, 1] and _are_only_labels(side[1:], lines)
        is_list = len(top) == 2 and Kind.NUMBER in kinds  # two names, each with its value
        is_unclear = is_list or (numbers and (has_blanks or not is_counted))
        if lines[0][columns[0]][0].isdigit() or is_unclear:
            raise ambiguous()
        return True, True
    if kinds <= {Kind.NAME} and (is_same or (is_numeric and len(top) > 2)):
        raise ambiguous()
    return False, False


def _are_labels(places: list[tuple[Line, int]]) -> bool:
    cells = [line[j] for line, j in places]
    if not places or not _are_names(cells):
        return False
    if numbers := whole_numbers(cells):
        return ascend(numbers) or max(numbers) - min(numbers) + 1 == len(numbers)
    kinds = {line.kind(j) for line, j in places}
    return kinds.isdisjoint({Kind.NUMBER, Kind.BLANK, Kind.FORMULA}) and all(
        x[0] not in "-+(" for x in cells
    )


def _are_only_labels(places: list[tuple[Line, int]], lines: list[Line]) -> bool:
    """With none on the other side, numbers must count from 0, or evenly beside fractions."""
    if not (numbers := whole_numbers([line[j] for line, j in places])):
        return _are_labels(places)
    steps = {b - a for a, b in pairwise(numbers)}
    has_fractions = any(re.search(r"[.,/%]", cell) for line in lines for cell in line.cells)
    is_even = len(steps) == 1 and ascend(numbers) and (len(numbers) > 2 or numbers == [1, 2])
    return (numbers[0], steps) == (0, {1}) or (is_even and has_fractions)


def _in_order(block: Block) -> Block:
    names, header, notes = block.row_labels, block.column_labels, list[str]()
    if len(block.rows) != len(block.columns) or not (names or header):
        return block
    if "" in (*names, *header):
        raise InputError(f"a label is missing beside {quoted(max([*names, *header]))}")
    order = column_order(names, header, notes)
    return block._replace(columns=[block.columns[j] for j in order], notes=tuple(notes))
