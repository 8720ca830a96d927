"""Settles diagonal blocks of a matrix by a stored energy, which needs no determinant.

The energy x'Px is a sum of weighted squares, and so is the power x'Qx that is lost. Let Ax = sx.
If PA + A'P = -2Q, then Re s < 0 unless every square of Q vanishes at x. If PA is symmetric, then
s is real unless every square of P does.
"""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from .allowed import Allowed
from .claims import Claim
from .laws import Row, total
from .polynomials import Scalar
from .reading import Context
from .rejection import field, listed, only_keys, require, typed
from .terms import constant, make, variable

Square = tuple[Scalar, Row]


def unsettled(claim: Claim, blocks: list[Any]) -> Claim:
    """An equivalent claim: A keeps only its diagonal blocks, and those that are settled are -I."""
    ((name, matrix),), (goal,) = claim.let.items(), claim.show
    subject, others = variable(name, matrix.type), replace(claim, show=()).formulas
    require(goal.op in ("hurwitz", "real_spectrum") and goal.args == (subject,), "no energy helps")
    require(not any(subject in f.free for f in others), f"only the conclusion may mention {name}")
    require(matrix.op == "list", f"{name} is not written out")
    allowed = Allowed(claim.assume, Context(claim.variables))
    rows = [total(enumerate(map(allowed.value, row.args))) for row in matrix.args]
    entries = [[constant(-(i == j)) for j in range(len(rows))] for i in range(len(rows))]
    seen: list[int] = []
    for block in (typed(block, dict, "a block") for block in blocks):
        only_keys(block, "states", "stored", *(["lost"] if goal.op == "hurwitz" else []))
        states = listed(block, "states", int)
        seen += states
        require(all(rows[i].keys() <= set(seen) for i in states), "the blocks are not triangular")
        if block.keys() == {"states"}:
            for i, j in ((i, j) for i in states for j in states):
                entries[i][j] = matrix.args[i].args[j]
            continue
        own = {i: {j: x for j, x in rows[i].items() if j in states} for i in states}
        stored = _squares(field(block, "stored", list), own, allowed)
        lost = _squares(field(block, "lost", list, []), own, allowed)
        check_energy(own, stored, lost if goal.op == "hurwitz" else None, allowed)
    require(sorted(seen) == list(range(len(rows))), "the blocks must list each state once")
    return replace(claim, let={name: make("list", *(make("row", *row) for row in entries))})


def _squares(data: list[Any], block: dict[int, Row], allowed: Allowed) -> list[Square]:
    squares = [
        (allowed.read(weight), total((typed(j, int, "a state"), allowed.read(x)) for j, x in row))
        for weight, row in data
    ]
    require(all(row.keys() <= block.keys() for _, row in squares), "a square leaves its block")
    return squares


def check_energy(
    matrix: dict[int, Row], stored: list[Square], lost: list[Square] | None, allowed: Allowed
) -> None:
    """The eigenvalues are left of the axis; or with no `lost`, they are real."""
    squares = [*stored, *(lost or ())]
    require(all(allowed.has(weight, ">=") for weight, _ in squares), "a weight may be negative")
    products = [(weight, row, _times(row, matrix, allowed)) for weight, row in stored]
    products += [(weight, row, row) for weight, row in lost or ()]
    mirror = Fraction(-1 if lost is None else 1)
    terms = (
        (place, weight * x * y * sign)
        for weight, left, right in products
        for i, x in left.items()
        for j, y in right.items()
        for place, sign in (((i, j), Fraction(1)), ((j, i), mirror))
    )
    require(not total(terms, allowed.tidy), "the energy does not balance")
    strict = [row for weight, row in (stored if lost is None else lost) if allowed.has(weight, ">")]
    _require_every_mode_seen(strict, matrix, allowed)


def _times(row: Row, matrix: dict[int, Row], allowed: Allowed) -> Row:
    return total(((j, x * y) for i, x in row.items() for j, y in matrix[i].items()), allowed.tidy)


def _require_every_mode_seen(rows: list[Row], matrix: dict[int, Row], allowed: Allowed) -> None:
    """If r vanishes at an eigenvector, so does rA. With n independent such rows, it is zero."""
    basis: dict[int, Row] = {}

    def cleared(row: Row, j: int) -> Row:
        if j not in row:
            return row
        return total([*row.items(), *((k, -row[j] * x) for k, x in basis[j].items())], allowed.tidy)

    while len(basis) < len(matrix):
        rows = sorted(filter(None, rows), key=len)
        pivots = ((row, j) for row in rows for j, x in row.items() if allowed.has(x, "!="))
        row, pivot = next(pivots, ({}, 0))
        require(row, "a mode may escape the squares")
        basis[pivot] = {j: x * row[pivot] ** -1 for j, x in row.items()}
        further = _times(basis[pivot], matrix, allowed)
        for j in basis:
            further = cleared(further, j)
        rows = [*(cleared(other, pivot) for other in rows), further]
