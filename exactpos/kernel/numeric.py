"""Rules for one rational matrix: sign patterns, witness vectors, characteristic polynomials."""

from fractions import Fraction
from math import lcm
from typing import Any

from . import matrices, roots
from .rejection import TooLarge, field, require, typed
from .rows import Row, Rows
from .syntax import rational

MAX_RECOMPUTED_SIZE = 80
_PRIME = 2**61 - 1


def is_signed(matrix: Rows, diagonal_too: bool) -> bool:
    """Nonnegative, or Metzler when the diagonal is excused."""
    return matrix.is_signed(diagonal_too)


def _vector(matrix: Rows, evidence: dict[str, Any]) -> list[int]:
    texts = field(evidence, "vector", list)
    require(len(texts) == matrix.width, "the vector has the wrong length")
    if "".join(texts).encode().isdigit() and max(map(len, texts)) < 600:
        return list(map(int, texts))  # ten times as fast as fractions
    entries = list(map(rational, texts))
    common = lcm(*(x.denominator for x in entries))
    return [x.numerator * (common // x.denominator) for x in entries]


def _within_blocks(matrix: Rows, blocks: list[Any]) -> Rows:
    """The diagonal blocks of a block triangular matrix, which hold all its eigenvalues."""
    require(len(blocks) == matrix.width, "'blocks' has the wrong length")
    labels: list[int] = [typed(label, int, "a block") for label in blocks]
    kept = []
    for label, row in zip(labels, matrix.rows, strict=True):
        latest = max((labels[j] for j, a in row.entries() if a), default=label)
        require(latest <= label, "it is not block triangular")
        inside = [(j, a) for j, a in row.entries() if labels[j] == label]
        kept.append(Row([j for j, _ in inside], [a for _, a in inside], row.denominator))
    return Rows(kept, matrix.width)


def check_contracting_vector(matrix: Rows, discrete: bool, evidence: dict[str, Any]) -> None:
    """v > 0 with Av < 0, or Av < v: scaled by v, Gershgorin's discs lie in the stable region.

    An entry of the wrong sign counts by its absolute value, so A need not be Metzler.
    """
    vector = _vector(matrix, evidence)
    require(min(vector) > 0, "rule 'contracting-vector': the vector is not positive")
    if "blocks" in evidence:
        matrix = _within_blocks(matrix, field(evidence, "blocks", list))
    for i in matrix.in_doubt(vector, discrete, -1):
        row, excused = matrix.row(i), -1 if discrete else i
        if row.is_nonnegative(excused):
            total = row.dot(vector)
        else:
            total = sum((a if j == excused else abs(a)) * vector[j] for j, a in row.entries())
        limit = vector[i] * row.denominator * discrete
        require(total < limit, f"rule 'contracting-vector': row {i + 1} does not contract")


def check_growing_vector(matrix: Rows, discrete: bool, evidence: dict[str, Any]) -> None:
    """v >= 0, v != 0 with Av >= 0, or Av >= v: the trajectory from v never falls below v."""
    vector, side = _vector(matrix, evidence), field(evidence, "side", str)
    require(is_signed(matrix, discrete), "rule 'growing-vector': the system is not positive")
    require(min(vector) >= 0 < max(vector), "rule 'growing-vector': the vector must be >= 0, not 0")
    require(side in ("left", "right"), "'side' must be left or right")
    if side == "right":
        # Where v is 0, a positive system cannot shrink.
        rows = ((i, matrix.row(i)) for i in matrix.in_doubt(vector, discrete, 1) if vector[i])
        images = ((i, row.dot(vector), row.denominator) for i, row in rows)
    else:
        common, totals = lcm(*(row.denominator for row in matrix.rows)), [0] * matrix.width
        for row, v in zip(matrix.rows, vector, strict=True):
            weight = v * (common // row.denominator)
            for j, a in row.entries():
                totals[j] += weight * a
        images = ((i, total, common) for i, total in enumerate(totals))
    for i, total, denominator in images:
        grows = total >= vector[i] * denominator * discrete
        require(grows, f"rule 'growing-vector': entry {i + 1} shrinks")


def check_trace(matrix: Rows, discrete: bool) -> None:
    """The trace over n is the mean of the eigenvalues, and both stable regions are convex."""
    diagonal = (Fraction(row.at(i), row.denominator) for i, row in enumerate(matrix.rows))
    trace = sum(diagonal, Fraction(0))
    outside = abs(trace) >= matrix.width if discrete else trace >= 0
    require(outside, "rule 'trace': the mean eigenvalue is in the stable region")


def characteristic_polynomial(matrix: Rows, evidence: dict[str, Any]) -> list[int]:
    """The evidence's polynomial, once it is known to be det(sI - A)."""
    claimed = [rational(text) for text in field(evidence, "polynomial", list)][::-1]
    size = matrix.width
    require(
        len(claimed) == size + 1 and claimed[-1] == 1, "the polynomial is not monic of degree n"
    )
    if "vector" in evidence:
        correct = _annihilates_cyclic_vector(matrix, claimed, _vector(matrix, evidence))
    elif size > MAX_RECOMPUTED_SIZE:
        raise TooLarge(f"a polynomial without a cyclic vector, beyond size {MAX_RECOMPUTED_SIZE}")
    else:
        dense: matrices.Matrix = [
            [Fraction(row.at(j), row.denominator) for j in range(size)] for row in matrix.rows
        ]
        correct = matrices.resolvent(dense).characteristic == claimed
    require(correct, "the polynomial is not the characteristic polynomial")
    return roots.integral(claimed)


def _annihilates_cyclic_vector(matrix: Rows, monic: list[Fraction], vector: list[int]) -> bool:
    """If v, Av, ... span the space, det(sI - A) is the one monic p of degree n with p(A)v = 0."""
    common = lcm(*(row.denominator for row in matrix.rows))
    krylov = [vector]
    for _ in matrix.rows:
        krylov.append([row.dot(krylov[-1]) * (common // row.denominator) for row in matrix.rows])
    weights = roots.integral([c / common**k for k, c in enumerate(monic)])
    if any(
        sum(w * x for w, x in zip(weights, entry, strict=True))
        for entry in zip(*krylov, strict=True)
    ):
        return False
    # Full rank modulo a prime implies full rank.
    remaining = [[x % _PRIME for x in power] for power in krylov[:-1]]
    while remaining:
        remaining.sort(key=lambda row: row[0] != 0)
        pivot, *tail = remaining.pop()
        require(pivot, "the vector is not cyclic")
        remaining = [
            [(pivot * x - first * y) % _PRIME for x, y in zip(rest, tail, strict=True)]
            for first, *rest in remaining
        ]
    return True
