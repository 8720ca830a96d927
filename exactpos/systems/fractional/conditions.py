"""For which parameters, the order among them, a fractional system is stable."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from flint import arb, ctx

from ...algebra.balls import number_of
from ...algebra.matrices import RationalMatrix
from ...algebra.rational_functions import to_term
from ...algebra.sectors import double_angle_cosines
from ...algebra.univariate import complex_roots, irreducible_factors
from ...decide.verdict import Verdict, undecided
from ...kernel.syntax import Expr, number, parse
from ...language.building import FALSE, all_of, apply, substitute
from ..derivation import Derivation
from ..orientation import upright
from ..parametric import derivations
from ..positivity import positivity
from ..stability import stability
from ..system import System
from .properties import least_side, memoryless, order_of, with_boundary, with_whole_order

_LARGEST_DEGREE = 8
# 4 cos^2(alpha*pi/2), at the orders where square roots are enough.
_EDGES = {
    "1/6": "2 + sqrt(3)",
    "1/5": "(5 + sqrt(5))/2",
    "1/4": "2 + sqrt(2)",
    "1/3": "3",
    "2/5": "(3 + sqrt(5))/2",
    "1/2": "2",
    "3/5": "(5 - sqrt(5))/2",
    "2/3": "1",
    "3/4": "2 - sqrt(2)",
    "4/5": "(3 - sqrt(5))/2",
    "5/6": "2 - sqrt(3)",
}


def _critical_order(matrix: RationalMatrix) -> Expr | None:
    """2 min|arg s|/pi, for a matrix that is not Hurwitz and has no real eigenvalue >= 0."""
    factors = [factor for factor, _ in irreducible_factors(matrix.charpoly)]
    if max(factor.degree() for factor in factors) > _LARGEST_DEGREE:
        return None
    cosine = max(c for factor in factors for c in double_angle_cosines(factor))
    with ctx.workprec(128):
        order = number_of(cosine.ball().acos() / arb.pi()) if cosine != -1 else None
    guess = Fraction(order.approx if order else 1).limit_denominator(1000)
    if order is None or (guess and least_side(matrix, guess) == 0):
        return number(guess)
    exact = apply("*", apply("acos", cosine.term()), apply("1/", Expr("pi")))
    return Expr("constant", (exact,), name=order.approx[:10] + "…")


def _by_formula(system: System) -> Expr | None:
    """In the statement language, where the stable region can be put in it."""
    bare = replace(system, matrices={"A": system.matrices["A"]}, inputs=())
    order = order_of(system)
    if system.kind == "fractional-discrete":
        is_positive = positivity(memoryless(bare))[0].verdict == "proved"
        return with_boundary(system.size, to_term(order)) if is_positive else None
    if (
        order == 1
        or positivity(with_whole_order(bare))[0].verdict == "proved"
        or stability(with_whole_order(bare)).verdict == "proved"
    ):
        return parse("hurwitz(A)")
    if system.size == 2 and str(order) in _EDGES:
        return parse(
            f"det(A) > 0 and (trace(A) < 0 or trace(A)**2 < ({_EDGES[str(order)]})*det(A))"
        )
    return None


def _transcendental(system: System) -> Expr | None:
    matrix, order = system.matrices["A"], to_term(order_of(system))
    if system.kind == "fractional-discrete":
        if system.size > 1:
            return None
        entry = to_term(matrix[0, 0])
        return all_of(
            [
                apply("<=", entry, number(0)),
                apply(">", entry, apply("-", apply("**", number(2), order))),
            ]
        )
    if not isinstance(matrix, RationalMatrix):
        if system.size != 2:
            return None
        (a, b), (c, d) = matrix.dense()
        terms = {
            "t": to_term(a + d),
            "d": to_term(a * d - b * c),
            "c": apply("cos", apply("*", Expr("pi"), order)),
        }
        return substitute(parse("d > 0 and (t < 0 or t**2 < (2 + 2*c)*d)"), terms)
    factors = irreducible_factors(matrix.charpoly)
    if any(s.imag.is_zero() and not s.real < 0 for f, _ in factors for s in complex_roots(f)):
        return FALSE
    critical = _critical_order(matrix)
    return critical and apply("<", order, critical)


def stable_conditions(system: System, solve_for: str | None) -> Iterator[Derivation]:
    yield Derivation("stable", system)
    if (formula := _by_formula(upright(system))) is not None:
        yield from derivations("stable", upright(system), formula, solve_for)
    elif (formula := _transcendental(system)) is not None:
        verdict = Verdict("proved", "it is the stable region's own inequality", "algebra")
        yield Derivation("stable", system, verdict, all_of([*system.needs, formula]))
    else:
        advice = (
            "A + alpha*I is nonnegative" if system.kind == "fractional-discrete" else "A is Metzler"
        )
        yield Derivation(
            "stable",
            system,
            undecided(f"at this size a condition is known only if {advice}; say so with --assume"),
        )
