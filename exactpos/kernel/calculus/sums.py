"""A sum over an index as an entry of a product: sum(j, A[i, j]*v[j]) is (A*v)[i]."""

from ..terms import ONE, Term, dimension, identity, make, place_of


def as_product(total: Term) -> Term:
    *indices, body = total.args
    for index in reversed(indices):
        body = _summed(index, body) or make("sum", index, body)
    return body


def _factors(term: Term) -> list[Term]:
    return [x for arg in term.args for x in _factors(arg)] if term.op == "*" else [term]


def _summed(j: Term, body: Term) -> Term | None:
    if body.op in ("+", "-"):
        parts = [_summed(j, arg) for arg in body.args]
        return None if None in parts else make(body.op, *filter(None, parts))
    (dim,) = j.type.dims
    constants = [x for x in _factors(body) if j not in x.free]
    match [_row(j, x) for x in _factors(body) if j in x.free]:
        case []:
            total = make("size", identity(dim))
        case [(matrix, i)]:
            total = make("entry", make("*", matrix, make("ones", dimension(dim))), i, ONE)
        case [(left, i), (right, k)]:
            total = make("entry", make("*", left, make("transpose", right)), i, k)
        case _:
            return None
    return make("*", *constants, total) if constants else total


def _row(j: Term, term: Term) -> tuple[Term, Term] | None:
    """M and i, neither with j in it, such that the term is M[i, j]."""
    if term.op == "abs":
        inner = _row(j, term.args[0])
        return inner and (make("abs", inner[0]), inner[1])
    if term.op != "entry" or j in term.args[0].free:
        return None
    matrix, (row, column) = term.args[0], place_of(term.args)
    if row is column is j and matrix.type.dims == j.type.dims * 2:
        ones = make("ones", dimension(j.type.dims[0]))
        return make("transpose", make("*", make("diag_part", matrix), ones)), ONE
    if row is j:
        matrix, row, column = make("transpose", matrix), column, row
    is_whole = column is j and j not in row.free and matrix.type.dims[1:] == j.type.dims
    return (matrix, row) if is_whole else None
