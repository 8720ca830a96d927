"""The statements that proofs for every n start from. Each is used as a lemma is.

One that names a fact of the ledger is classical; the others are read off the definitions.
"""

from functools import cache
from typing import NamedTuple

from ..claims import Claim, read_claim

_DECLARATIONS = {
    "a": "scalar",
    "p": "order",
    "v": "n x 1",
    **dict.fromkeys("AB", "n x n"),
    **dict.fromkeys("XY", "n x m"),
    "Z": "m x k",
    "Q": "m x m",
}


class Axiom(NamedTuple):
    """Hypotheses between semicolons, then `=>` and the conclusion."""

    text: str
    fact: str = ""


_COPOSITIVE = "strictly_copositive"
AXIOMS = {
    "sum": Axiom("nonneg(X); nonneg(Y) => nonneg(X + Y)"),
    "positive-sum": Axiom("positive(X); nonneg(Y) => positive(X + Y)"),
    "metzler-sum": Axiom("metzler(A); metzler(B) => metzler(A + B)"),
    "multiple": Axiom("a >= 0; nonneg(X) => nonneg(a*X)"),
    "positive-multiple": Axiom("a > 0; positive(X) => positive(a*X)"),
    "product": Axiom("nonneg(X); nonneg(Z) => nonneg(X*Z)"),
    "square": Axiom("nonneg(A) => nonneg(A**2)"),
    # An invertible matrix has no row of zeros.
    "positive-product": Axiom("nonneg(A); invertible(A); positive(X) => positive(A*X)"),
    "transpose": Axiom("nonneg(X) => nonneg(transpose(X))"),
    "invertible-transpose": Axiom("invertible(A) => invertible(transpose(A))"),
    "invertible-product": Axiom("invertible(A); invertible(B) => invertible(A*B)"),
    "square-diagonal": Axiom("metzler(A) => all(i, (A**2)[i, i] >= 0)"),
    "copositive-multiple": Axiom(f"a > 0; {_COPOSITIVE}(A) => {_COPOSITIVE}(a*A)"),
    "congruence": Axiom(
        f"{_COPOSITIVE}(A); nonneg(B); invertible(B) => {_COPOSITIVE}(transpose(B)*A*B)"
    ),
    "copositive-sum": Axiom(
        f"{_COPOSITIVE}(A); nonneg(X); {_COPOSITIVE}(Q) => {_COPOSITIVE}(transpose(X)*A*X + Q)"
    ),
    "determinant-of-multiple": Axiom("=> det(a*A) = a**size(A)*det(A)"),
    "determinant-of-product": Axiom("=> det(A*B) = det(A)*det(B)"),
    "negative-inverse": Axiom("metzler(A); hurwitz(A) => nonneg(-inv(A))", "m-matrix"),
    "m-matrix-inverse": Axiom("metzler(-A); hurwitz(-A) => nonneg(inv(A))", "m-matrix"),
    "decreasing-vector": Axiom("metzler(A); positive(X); A*X < 0 => hurwitz(A)", "m-matrix"),
    "pade-defined": Axiom("hurwitz(A) => defined(pade(A, p))", "a-stability"),
    "pade-stable": Axiom("hurwitz(A) => schur(pade(A, p))", "a-stability"),
}


@cache
def axiom(name: str) -> Claim:
    given, show = (part.split(";") if part else [] for part in AXIOMS[name].text.split("=>"))
    return read_claim({"size": "n", "declare": _DECLARATIONS, "given": given, "show": show})[0]
