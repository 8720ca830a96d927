"""The statements that proofs for every n start from. Each is used as a lemma is.

They are grouped by the fact of the ledger that they state. Those under "" are read off the
definitions of sums, products and determinants.
"""

from functools import cache
from typing import NamedTuple

from ..claims import Claim, read_claim

_DECLARATIONS = {
    **dict.fromkeys("abr", "scalar"),
    "k": "nat",
    "p": "order",
    "v": "n x 1",
    **dict.fromkeys("yw", "m x 1"),
    "z": "m + n x 1",
    **dict.fromkeys("ABP", "n x n"),
    **dict.fromkeys("XY", "n x m"),
    "Z": "m x q",
    "V": "m x n",
    "Q": "m x m",
    "S": "1 x 1",
}
_SHORT = {
    "BLOCKS": "[[A, X], [V, Q]]",
    "STACK": "[[v], [y]]",
    "COPOSITIVE": "strictly_copositive",
    "LYAPUNOV": "(transpose(A)*P + P*A)",
    "STEIN": "(P - transpose(A)*P*A)",
}
# A name, then hypotheses between semicolons, then `=>` and conclusions.
_TABLE = {
    "": """
product: nonneg(X); nonneg(Z) => nonneg(X*Z)
filled-product: nonneg(X); positive(X*ones(m)); positive(Z) => positive(X*Z)
positive-rows: positive(X) => positive(X*ones(m))
invertible-rows: nonneg(A); invertible(A) => positive(A*ones)
entry-within-row: nonneg(X) => X <= X*ones(m)*transpose(ones(m))
nonzero: nonneg(X) => X != 0 iff positive(transpose(ones)*X*ones(m))
unequal: => X != 0 iff not X = 0
room: positive(X) => exists(e, e > 0 and positive(X - e*Y))
hadamard-of-products: nonneg(X); nonneg(Y); nonneg(y); nonneg(w) => \
hadamard(X, Y)*hadamard(y, w) <= hadamard(X*y, Y*w)
count: => (transpose(ones)*ones)[1, 1] = size(I)
norm-inf: => norm_inf(X) = max(i, (abs(X)*ones(m))[i])
norm-1: => norm_1(X) = norm_inf(transpose(X))
trace: => trace(A) = (transpose(ones)*diag_part(A)*ones)[1, 1]
trace-of-product: => trace(X*V) = trace(V*X)
determinant-of-multiple: => det(a*A) = a**size(A)*det(A)
determinant-of-product: => det(A*B) = det(A)*det(B)
determinant-of-transpose: => det(transpose(A)) = det(A)
determinant-of-triangular: triangular(A) => det(A) = prod(i, A[i, i])
determinant-of-identity: => det(I) = 1
determinant-of-single: => det(S) = S[1, 1]
determinant-of-update: => det(I + X*V) = det(eye(m) + V*X)
determinant-of-blocks: invertible(A) => det(BLOCKS) = det(A)*det(Q - V*inv(A)*X)
determinant-nonzero: => invertible(A) iff det(A) != 0
adjugate: => A*adj(A) = det(A)*I
rank-full: => invertible(A) iff rank(A) = size(A)
rank-of-product: => rank(X*Z) <= rank(X); rank(X*Z) <= rank(Z)
rank-of-transpose: => rank(transpose(X)) = rank(X); rank(X) <= size(X)
diagonal-triangular: diagonal(A) => triangular(A)
blocks-nonneg: => nonneg(BLOCKS) iff nonneg(A) and nonneg(X) and nonneg(V) and nonneg(Q)
blocks-metzler: => metzler(BLOCKS) iff metzler(A) and nonneg(X) and nonneg(V) and metzler(Q)
blocks-affine: => a*BLOCKS + b*eye(m + n) = [[a*A + b*I, a*X], [a*V, a*Q + b*eye(m)]]
blocks-product: => BLOCKS*STACK = [[A*v + X*y], [V*v + Q*y]]
stack-positive: => positive(a*STACK) iff positive(a*v) and positive(a*y)
stack-parts: => exists(v: n x 1, exists(y: m x 1, z = STACK))
radius: r > 0 => rho(A) < r iff schur(A/r)
radius-nonneg: => rho(A) >= 0
abscissa: => abscissa(A) < a iff hurwitz(A - a*I)
irreducible-support: irreducible(A); metzler(A); nonneg(X); positive(transpose(ones)*X); \
A*X <= a*X => positive(X)
irreducible-pattern: irreducible(A); metzler(a*abs(B) - abs(A)) => irreducible(B)
irreducible-positive: positive(A) => irreducible(A)
irreducible-transpose: irreducible(A) => irreducible(transpose(A))
irreducible-inverse: invertible(A); irreducible(A) => irreducible(inv(A))
irreducible-power: irreducible(A**p) => irreducible(A)
irreducible-paths: nonneg(A) => irreducible(A) iff positive((I + A)**(size(A) - 1))
primitive: => primitive(A) iff nonneg(A) and exists(p: order, positive(A**p))
monomial: nonneg(A) => monomial(A) iff invertible(A) and nonneg(inv(A))
monomial-inverse: monomial(A) => invertible(A); monomial(inv(A))
copositive-multiple: a > 0; COPOSITIVE(A) => COPOSITIVE(a*A)
congruence: COPOSITIVE(A); nonneg(B); invertible(B) => COPOSITIVE(transpose(B)*A*B)
copositive-sum: COPOSITIVE(A); nonneg(X); COPOSITIVE(Q) => COPOSITIVE(transpose(X)*A*X + Q)
""",
    "spectral-mapping": """
radius-of-multiple: => rho(a*A) = abs(a)*rho(A)
radius-of-power: => rho(A**k) = rho(A)**k
radius-of-product: => rho(X*V) = rho(V*X)
abscissa-of-product: => abscissa(A*B) = abscissa(B*A)
triangular-spectrum: triangular(A) => abscissa(A) = max(i, A[i, i]); rho(A) = max(i, abs(A[i, i]))
block-spectrum: X = 0 or V = 0 => hurwitz(BLOCKS) iff hurwitz(A) and hurwitz(Q); \
schur(BLOCKS) iff schur(A) and schur(Q)
hurwitz-coefficients: hurwitz(A) => det(-A) > 0; trace(A) < 0; positive(charpoly(A))
radius-and-coefficients: => abs(det(A)) <= rho(A)**size(A); abs(trace(A)) <= size(A)*rho(A)
""",
    "m-matrix": """
negative-inverse: metzler(A); hurwitz(A) => nonneg(-inv(A))
decreasing-vector: metzler(A); positive(X); A*X < 0 => hurwitz(A)
positive-coefficients: metzler(A); positive(charpoly(A)) => hurwitz(A)
leontief-determinant: nonneg(A); schur(A) => det(I - A) <= 1
""",
    "perron-frobenius": """
perron-vector: nonneg(A) => exists(v: n x 1, nonneg(v) and v != 0 and A*v = rho(A)*v)
primitive-loop: nonneg(A); irreducible(A); trace(A) > 0 => primitive(A)
primitive-exponent: primitive(A) => positive(A**((size(A) - 1)**2 + 1))
""",
    "comparison": """
radius-of-moduli: => rho(A) <= rho(abs(A))
abscissa-of-moduli: => abscissa(A) <= abscissa(abs(A) - abs(diag_part(A)) + diag_part(A))
""",
    "quadratic-forms": """
symmetric-spectrum: symmetric(A) => real_spectrum(A)
definite-form: posdef(A); v != 0 => positive(transpose(v)*A*v)
definite-sum: posdef(A); posdef(Q) => posdef(transpose(X)*A*X + Q)
definite-congruence: posdef(A); invertible(B) => posdef(transpose(B)*A*B)
lyapunov-test: posdef(P); posdef(-LYAPUNOV) => hurwitz(A)
lyapunov-equation: hurwitz(A); posdef(B) => exists(P: n x n, posdef(P) and LYAPUNOV = -B)
stein-test: posdef(P); posdef(STEIN) => schur(A)
stein-equation: schur(A); posdef(B) => exists(P: n x n, posdef(P) and STEIN = B)
""",
    "exponential": """
exp-of-number: => exp(a) > 0; exp(a) >= 1 + a
exp-of-numbers: => exp(a + b) = exp(a)*exp(b)
exp-of-sum: A*B = B*A => exp(A + B) = exp(A)*exp(B)
exp-spectrum: => rho(exp(A)) = exp(abscissa(A)); det(exp(A)) = exp(trace(A))
exp-series: nonneg(A) => exp(A) >= I + A
exp-monotone: metzler(A); A <= B => exp(A) <= exp(B)
exp-decay: metzler(A); A*X <= a*X => exp(A)*X <= exp(a)*X
exp-irreducible: metzler(A) => positive(exp(A)) iff irreducible(A)
exp-generator: forall(t, t > 0 implies nonneg(exp(t*A))) => metzler(A)
""",
    "a-stability": """
pade-defined: hurwitz(A) => defined(pade(A, p))
pade-stable: hurwitz(A) => schur(pade(A, p))
""",
}


class Axiom(NamedTuple):
    text: str
    fact: str


AXIOMS = {
    name: Axiom(text, fact)
    for fact, lines in _TABLE.items()
    for name, text in (line.split(": ", 1) for line in lines.strip().splitlines())
}


@cache
def axiom(name: str) -> Claim:
    text = AXIOMS[name].text
    for short, whole in _SHORT.items():
        text = text.replace(short, whole)
    given, show = (part.split(";") if part else [] for part in text.split("=>"))
    return read_claim({"size": "n", "declare": _DECLARATIONS, "given": given, "show": show})[0]
