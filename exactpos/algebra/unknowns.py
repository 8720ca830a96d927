"""The kernel's polynomials as the engine needs them: factored, evaluated and written as terms."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import lcm, prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ..kernel.conditions import SIGNS, Condition, Sign, polynomials, rewritten, sign_is, simplified
from ..kernel.polynomials import WIDTH, Poly, Ratio, Scalar, exponents, parts, times
from ..kernel.syntax import Expr
from ..kernel.variables import Variables
from ..language.building import apply, quotient, raised
from .rational_functions import Entry, evaluate, polynomial_term

RELATIONS = {signs: relation for relation, signs in SIGNS.items()}


def _to_flint(poly: Poly) -> tuple[fmpq_mpoly, list[int]]:
    indices = sorted(poly.variables())
    context = fmpq_mpoly_ctx.get(("x", len(indices)), "deglex")
    table = {}
    for monomial, c in poly.terms.items():
        powers = dict(exponents(monomial))
        table[tuple(powers.get(index, 0) for index in indices)] = c
    return context.from_dict(table), indices


def univariate(poly: Poly) -> fmpq_poly:
    by_power = {sum(k for _, k in exponents(monomial)): c for monomial, c in poly.terms.items()}
    return fmpq_poly([by_power.get(k, 0) for k in range(max(by_power) + 1)])


def factorisations(polys: Iterable[Poly]) -> list[Scalar]:
    """Each reducible polynomial as a product of irreducible ones, up to a constant."""
    products: list[Scalar] = []
    for poly in polys:
        if len(poly.terms) == 1:
            continue
        whole, indices = _to_flint(poly)
        factors = whole.factor()[1]
        if sum(k for _, k in factors) == 1:
            continue
        powers = {}
        for factor, k in factors:
            terms = {
                sum(int(e) << WIDTH * index for e, index in zip(es, indices, strict=True)): int(c.p)
                for es, c in factor.terms()
            }
            (base,) = parts(times(Poly(terms), Fraction(1)))[1]
            powers[base] = int(k)
        products.append(Ratio(Fraction(1), powers))
    return products


def _label(index: int, variables: Variables) -> Expr:
    radicand = variables.radicands.get(index)
    return (
        variables.labels[index] if radicand is None else apply("sqrt", term_of(radicand, variables))
    )


def term_of(value: Scalar, variables: Variables) -> Expr:
    scale, powers = parts(value)
    sides: tuple[list[Expr], list[Expr]] = [], []
    for base, k in powers.items():
        poly, indices = _to_flint(base)
        term = polynomial_term(poly, [_label(index, variables) for index in indices])
        sides[k < 0].append(raised(term, abs(k)))
    return quotient(scale, *sides)


def entry_of(value: Scalar, variables: Variables) -> Entry:
    return value if isinstance(value, Fraction) else evaluate(term_of(value, variables))


def restricted_to(condition: Condition, point: Mapping[int, Fraction]) -> Condition:
    """The condition on the variables that the point leaves open."""

    def value(poly: Poly) -> Scalar:
        terms: dict[int, Fraction] = {}
        for monomial, c in poly.terms.items():
            fixed = [(index, k) for index, k in exponents(monomial) if index in point]
            rest = monomial - sum(k << WIDTH * index for index, k in fixed)
            terms[rest] = terms.get(rest, 0) + prod(
                (point[index] ** k for index, k in fixed), start=Fraction(c)
            )
        common = lcm(*(c.denominator for c in terms.values()))
        return times(Poly({m: int(c * common) for m, c in terms.items()}), Fraction(1))

    def restrict(atom: Sign) -> Condition:
        factors = (value(base) ** power for base, power in atom.factors)
        return sign_is(prod(factors, start=Fraction(1)), RELATIONS[atom.signs])

    return rewritten(condition, restrict)


def variables_of(condition: Condition) -> list[int]:
    return sorted({index for poly in polynomials(condition) for index in poly.variables()})


def holds_at(condition: Condition, point: Mapping[int, Fraction]) -> bool:
    def sign(poly: Poly) -> frozenset[int]:
        total = sum(
            prod((point[index] ** k for index, k in exponents(monomial)), start=Fraction(c))
            for monomial, c in poly.terms.items()
        )
        return frozenset({(total > 0) - (total < 0)})

    return simplified(condition, sign) is True
