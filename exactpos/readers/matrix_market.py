"""Matrix Market files, read from their decimal text and kept sparse."""

import io
import re
from collections.abc import Iterator
from fractions import Fraction

from .. import limits
from ..algebra.matrices import RationalMatrix
from ..errors import InputError
from ..kernel.rows import row_of
from ..language.numerals import numeral
from .draft import Draft

_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


def read_matrix_market(text: str, draft: Draft) -> None:
    first, rest = 2, io.StringIO(text.lstrip())
    if text.lstrip().lower().startswith(("%%matrixmarket", "%matrixmarket")):
        banner = rest.readline()
    else:
        first, banner = 1, _implied_banner(text, draft)
    words = banner.lower().split()
    if (
        len(words) != 5
        or words[1] != "matrix"
        or words[2] not in ("coordinate", "array")
        or words[4] not in _MIRROR
    ):
        raise InputError("line 1: expected '%%MatrixMarket matrix coordinate|array FIELD SYMMETRY'")
    _, _, layout, field, symmetry = words
    if field not in ("real", "double", "integer", "pattern"):
        raise InputError(f"line 1: the entries are {field}, but must be real")
    lines = (
        (k, line.split())
        for k, line in enumerate(rest, first)
        if line.strip() and not line.lstrip().startswith("%")
    )
    number, sizes = next(lines, (first, []))
    if len(sizes) != (3 if layout == "coordinate" else 2) or not all(map(_is_count, sizes)):
        raise InputError(
            f"line {number}: expected the numbers of rows,"
            f" columns{' and entries' * (layout == 'coordinate')}"
        )
    height, width, mirror = int(sizes[0]), int(sizes[1]), _MIRROR[symmetry]
    limits.enforce(max(height, width), limits.DIMENSION, "the dimension")
    if not height or not width or (mirror and height != width):
        raise InputError(f"line {number}: a {symmetry} matrix cannot be {height}×{width}")
    stored = height * (height + mirror) // 2 if mirror else height * width
    expected = int(sizes[2]) if layout == "coordinate" else stored
    limits.enforce(expected, limits.DENSE_ENTRIES, "the number of entries")
    places = _by_columns(height, width, mirror)
    rows: list[dict[int, Fraction]] = [{} for _ in range(height)]
    values: dict[str, Fraction] = {}
    count = 0
    for count, (number, parts) in enumerate(lines, 1):
        try:
            if count > expected:
                raise InputError(f"there are more than the {expected} entries announced")
            if len(parts) != 2 * (layout == "coordinate") + (field != "pattern"):
                raise InputError(
                    f"an entry of a {field} {layout} file cannot have {len(parts)} fields"
                )
            i, j = _position(parts, height, width) if layout == "coordinate" else next(places)
            spelling = "1" if field == "pattern" else parts[-1]
            if spelling not in values:
                values[spelling] = _value(spelling)
            if j in rows[i]:
                raise InputError(f"entry ({i + 1}, {j + 1}) is given twice")
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        rows[i][j] = values[spelling]
        if mirror and i != j:
            rows[j][i] = mirror * rows[i][j]
    if count != expected:
        raise InputError(f"it announces {expected} entries but holds {count}")
    draft.matrices["A"] = RationalMatrix([row_of(row) for row in rows], width)


def lacks_only_its_banner(text: str) -> bool:
    """Whether a line of sizes is followed by as many positions and values as it announces."""
    if not (
        sizes := re.match(r"(?:\s*%.*\n)*\s*([0-9]{1,9})[ \t]+\1[ \t]+([0-9]{1,9})[ \t]*\n", text)
    ):
        return False
    entries = re.findall(r"(?m)^[ \t]*[1-9][0-9]*[ \t]+[1-9][0-9]*[ \t]+\S+[ \t]*$", text)
    # With two entries it is a 3×3 table as well.
    return len(entries) - 1 == int(sizes[2]) != 2


def _implied_banner(text: str, draft: Draft) -> str:
    """Only a banner can say whether one triangle stands for both."""
    lines = [line.split() for line in text.split("\n") if line.strip() and "%" not in line]
    if len(lines[0] if lines else ()) != 3:
        draft.notes.append("it has no banner, and was read as a general array, column by column")
        return "%%MatrixMarket matrix array real general"
    places = [parts[:2] for parts in lines[1:] if len(parts) > 1 and all(map(_is_count, parts[:2]))]
    sides = {int(i) > int(j) for i, j in places if int(i) != int(j)}
    field = "pattern" if lines[1:] and len(lines[1]) == 2 else "real"
    doubt = "; if its one triangle stands for both, add a banner that says symmetric"
    draft.notes.append(
        f"it has no banner, and was read as a general matrix{doubt * (len(sides) == 1)}"
    )
    return f"%%MatrixMarket matrix coordinate {field} general"


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19


def _by_columns(height: int, width: int, mirror: int) -> Iterator[tuple[int, int]]:
    return ((i, j) for j in range(width) for i in range(j + (mirror < 0) if mirror else 0, height))


def _position(parts: list[str], height: int, width: int) -> tuple[int, int]:
    row, column = parts[:2]
    i, j = (int(row), int(column)) if _is_count(row) and _is_count(column) else (0, 0)
    if not (0 < i <= height and 0 < j <= width):
        raise InputError(
            f"({row[:20]}, {column[:20]}) is not a position in a {height}×{width} matrix, counted"
            " from 1"
        )
    return i - 1, j - 1


def _value(text: str) -> Fraction:
    value = numeral(text.lower().replace("d", "e"))
    if value is None:
        raise InputError(f"{text[:20]!r} is not a finite number")
    return value
