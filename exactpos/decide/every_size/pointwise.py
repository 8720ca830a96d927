"""A statement about every entry, such as all(i, (A*v)[i] < v[i]), as one about matrices."""

from ...kernel.calculus.reductions import is_about_scalars
from ...kernel.terms import ONE, ZERO, Term, dimension, identity, make, parts_of, place_of
from ...kernel.types import Dim
from .normal import joined, tidy


def as_matrices(formula: Term) -> Term | None:
    """Likewise a comparison of scalars with a 1 x 1 matrix in it."""
    indices, body = (formula.binds, formula.args[-1]) if formula.op == "all" else ((), formula)
    if len(indices) > 2 or not is_about_scalars(body):
        return None
    signed = tidy(body)
    entries = [x for x in parts_of(signed) if x.op == "entry" and x.args[0].type.dims == (1, 1)]
    if signed.op == "!=" or not (indices or entries):
        return None
    row, column = (*indices, ONE, ONE)[:2]
    gap = _Place(row, column).matrix(signed.args[0])
    return gap and make(signed.op, gap, *([ZERO] if signed.op == "=" else []))


def _range(index: Term) -> Dim:
    return 1 if index is ONE else index.type.dims[0]


class _Place:
    def __init__(self, row: Term, column: Term) -> None:
        self.row, self.column, self.dims = row, column, (_range(row), _range(column))

    def _varies(self, term: Term) -> bool:
        if self.row is ONE:
            return term.op in ("+", "-", "*") or (
                term.op == "entry" and term.args[0].type.dims == (1, 1)
            )
        return bool(term.free & {self.row, self.column})

    def matrix(self, term: Term) -> Term | None:
        """The one that has this scalar at the place."""
        if not self._varies(term):
            ones = [make("ones", dimension(dim)) for dim in self.dims]
            filled = (
                ones[0] if self.column is ONE else make("*", ones[0], make("transpose", ones[1]))
            )
            return make("*", term, identity(1) if self.row is ONE else filled)
        if term.op == "entry":
            return self._entry(term.args[0], *place_of(term.args))
        constants = [x for x in term.args if term.op == "*" and not self._varies(x)]
        parts = [self.matrix(x) for x in term.args if x not in constants]
        inner = [part for part in parts if part]
        if term.op not in ("+", "-", "*", "abs") or len(inner) < len(parts):
            return None
        if term.op != "*":
            return make(term.op, *inner)
        if len(inner) > 1 and self.row is not ONE:
            inner = [make("hadamard", *inner)] if len(inner) == 2 else []
        return joined("*", [*constants, *(inner or [identity(1)])]) if inner or not parts else None

    def _entry(self, matrix: Term, i: Term, j: Term) -> Term | None:
        if not matrix.is_closed:
            return None
        if (i, j) == (self.row, self.column) and matrix.type.dims == self.dims:
            return matrix
        if (j, i) == (self.row, self.column) and matrix.type.dims == self.dims[::-1]:
            return make("transpose", matrix)
        if i is j is self.row and self.column is ONE:
            return make("*", make("diag_part", matrix), make("ones", dimension(self.dims[0])))
        return None
