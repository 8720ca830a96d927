"""Words of the language that stand for others."""

from functools import cache, reduce

from .reading import Context
from .rejection import Rejected, require
from .syntax import Expr, parse
from .terms import ONE, ZERO, Term, constant, make, minus, parts_of
from .values import as_integer

# These bind no index, so the rules for every n use them too.
PLAIN = {
    "m_matrix": "metzler(-A) and hurwitz(-A)",
    "stochastic": "nonneg(A) and A*ones = ones",
    "symmetric": "A = transpose(A)",
    "posdef": "A = transpose(A) and hurwitz(-A)",
    "norm_2": "sqrt(rho(transpose(A)*A))",
}
INDEXED = {
    "triangular": "all(i, j, i <= j or A[i, j] = 0) or all(i, j, i >= j or A[i, j] = 0)",
    "monomial": "invertible(A) and all(i, j, k, j = k or A[i, j]*A[i, k] = 0)",
    "norm_inf": "max(i, sum(j: width, abs(A[i, j])))",
    "norm_1": "max(j: width, sum(i, abs(A[i, j])))",
}
_BIND_COMPLEX = ("each_eigenvalue", "minpoly_divides")
_MAX_POWER = 50


@cache
def _parsed(text: str) -> Expr:
    return parse(text)


def unfolded(term: Term) -> Term:
    """Under an index the argument must be closed, so that nothing is captured."""
    (matrix,) = term.args
    require(term.op in PLAIN or matrix.is_closed, "a definition would capture a name")
    rows, columns = matrix.type.dims
    text = (PLAIN | INDEXED)[term.op].replace("width", str(columns))
    return Context({"A": matrix}, rows).term(_parsed(text))


def in_real_terms(formula: Term, s: Term, x: Term, y: Term) -> Term:
    """What is said of the complex number s, as it is said of x and y, where s = x + iy."""

    binders = (part for part in parts_of(formula) if part.op in _BIND_COMPLEX)
    others = {part.args[0] for part in binders}

    def real(term: Term) -> Term:
        if s not in term.free:
            return term
        require(s not in term.binds, f"{s.name} is bound again, inside its own scope")
        match term.op, term.args:
            case "re" | "im", (inner,):
                return split(inner)[term.op == "im"]
            case "abs", (inner,) if not inner.is_matrix:
                return make("sqrt", norm(split(inner)))
            case "=" | "!=", (left, right) if not (left.is_matrix or right.is_matrix):
                re, im = (make(term.op, *pair) for pair in zip(*map(split, term.args), strict=True))
                return make("and" if term.op == "=" else "or", re, im)
        if term is s:
            raise Rejected(
                f"{s.name} is complex: write re({s.name}), im({s.name}) or abs({s.name})"
            )
        return make(term.op, *term.binds, *map(real, term.args[len(term.binds) :]))

    def norm(z: tuple[Term, Term]) -> Term:
        return make("+", *(make("*", part, part) for part in z))

    def product(a: tuple[Term, Term], b: tuple[Term, Term]) -> tuple[Term, Term]:
        ac, ad, bc, bd = (make("*", p, q) for p in a for q in b)
        return make("+", ac, minus(bd)), make("+", ad, bc)

    def inverse(z: tuple[Term, Term]) -> tuple[Term, Term]:
        return make("*", z[0], make("1/", norm(z))), make("*", minus(z[1]), make("1/", norm(z)))

    def split(term: Term) -> tuple[Term, Term]:
        match term.op, term.args:
            case _ if term is s:
                return x, y
            case _ if s not in term.free:
                return (make("re", term), make("im", term)) if others & term.free else (term, ZERO)
            case "+" | "-", args:
                re, im = zip(*map(split, args), strict=True)
                return make(term.op, *re), make(term.op, *im)
            case "*", args:
                return reduce(product, map(split, args))
            case "1/" | "inv", (inner,):
                return inverse(split(inner))
            case "**", (base, Term("number") as power):
                k, z = as_integer(power.value, -_MAX_POWER, _MAX_POWER), split(base)
                one = make("+", ONE, make("*", constant(0), norm(z))), ZERO  # defined where z is
                return reduce(product, [z if k > 0 else inverse(z)] * abs(k) or [one])
        return real(term), ZERO

    return real(formula)
