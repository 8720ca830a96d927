"""Counts the eigenvalues in a half plane or a disc by the inertia theorem.

If P is symmetric and P(cI - A) + (cI - A)'P is positive definite, then P is nonsingular, no
eigenvalue of A has the real part c, and as many lie left of c as P has positive eigenvalues. With
c^2 P - A'PA, the same holds of the disc of radius c. The evidence gives P as T'ST, where S is
diagonal with 1 in its first places and -1 in the rest, so the signs of P are known.
"""

from collections.abc import Iterator
from itertools import chain
from math import isqrt
from operator import mul
from typing import Any

from .packed import read_matrix
from .rejection import TooLarge, field, listed, require
from .rows import Rows
from .syntax import rational

KEYS = ("basis", "positive", "units", "bits")
MAX_SIZE, MAX_BITS = 2000, 256
_Table = list[list[int]]


def count(matrix: Rows, discrete: bool, evidence: dict[str, Any]) -> int:
    """The eigenvalues left of Re s = shift, or inside |z| = 1 + shift. None is on that boundary."""
    positive, bits = field(evidence, "positive", int), field(evidence, "bits", int)
    size = matrix.width
    units, basis = listed(evidence, "units", int), read_matrix(evidence.get("basis"))
    require(len(units) == basis.height == basis.width == size, "rule 'inertia': the sizes differ")
    if size > MAX_SIZE or max(map(abs, [bits, *units])) > 10**7:
        raise TooLarge(f"rule 'inertia' beyond size {MAX_SIZE}, or with too large an exponent")
    shift = rational(field(evidence, "shift", str, "0"))
    require(0 <= positive <= size and shift >= 0, "rule 'inertia': a number is out of range")
    # With D = diag(2^units), D^-1 A D has A's eigenvalues. It and c are scaled by 2^bits and
    # rounded down, which moves cI + A and cI - A by at most size + 1 in the spectral norm.
    t = list(_fixed_point(basis, 0, [0] * size))
    u = _product(t, list(_fixed_point(matrix, bits, units)))
    c = _floor(*(shift + discrete).as_integer_ratio(), bits)
    # Had nothing been rounded, the symmetric part of X'SY would be the form in the theorem. The
    # digits that the rounding of A has spoilt are dropped, at a further error of 1 in each entry.
    drop = _norm(t).bit_length() - 1

    def shifted(sign: int) -> _Table:
        pairs = (zip(*rows, strict=True) for rows in zip(t, u, strict=True))
        return [[(c * a + sign * b) >> drop for a, b in row] for row in pairs]

    x, y = shifted(1) if discrete else t, shifted(-1)
    moved = (_norm(t) * (size + 1) >> drop) + 1 + size
    error = moved * (_norm(x) + discrete * (_norm(y) + moved))
    signed = (row if k < positive else [-a for a in row] for k, row in enumerate(x))
    form = _product(list(map(list, zip(*signed, strict=True))), y)
    for i, (row, column) in enumerate(zip(form, zip(*form, strict=True), strict=True)):
        spread = sum(abs(a + b) for a, b in zip(row, column, strict=True))
        require(4 * row[i] - spread > 2 * error, f"rule 'inertia': row {i + 1} is not dominant")
    return positive


def _floor(top: int, bottom: int, bits: int) -> int:
    """Of 2^bits top/bottom."""
    result = (top << bits) // bottom if bits >= 0 else top // bottom >> -bits
    if result.bit_length() > MAX_BITS:
        raise TooLarge(f"rule 'inertia' with a number of more than {MAX_BITS} bits")
    return result


def _fixed_point(matrix: Rows, bits: int, units: list[int]) -> Iterator[list[int]]:
    for row, unit in zip(matrix.rows, units, strict=True):
        entries = [0] * matrix.width
        for j, a in row.entries():
            entries[j] = _floor(a, row.denominator, bits + units[j] - unit)
        yield entries


def _norm(table: _Table) -> int:
    """Above the Frobenius norm, and so above the spectral norm."""
    return isqrt(sum(sum(map(mul, row, row)) for row in table)) + 1


def _product(left: _Table, right: _Table) -> _Table:
    """Each row on the right becomes one integer, with a lane of bytes for each entry.

    A lane holds any entry of either `right` or the product, once half of its range is added.
    """
    size, largest = len(right), [max(map(abs, chain(*table))) + 1 for table in (left, right)]
    lane = (size * largest[0] * largest[1]).bit_length() // 8 + 1
    half = 1 << 8 * lane - 1

    def joined(row: list[int]) -> int:
        return int.from_bytes(b"".join([(a + half).to_bytes(lane) for a in row]))

    halves, starts = joined([0] * size), range(0, size * lane, lane)
    packed = [joined(row) - halves for row in right]
    totals = (sum(map(mul, packed, row), halves).to_bytes(size * lane) for row in left)
    return [[int.from_bytes(data[k : k + lane]) - half for k in starts] for data in totals]
