"""Conditions as people write them: terms on both sides, or solved for one parameter."""

from collections.abc import Callable
from fractions import Fraction

from ..kernel.conditions import SIGNS, Condition, Junction, Sign, Signs
from ..kernel.polynomials import Poly, Ratio, times
from ..kernel.syntax import Expr, named
from ..kernel.variables import Variables
from ..language.building import FALSE, TRUE, ZERO, all_of, any_of, apply, free_names
from .rational_functions import (
    Entry,
    RationalFunction,
    coefficients_in,
    evaluate,
    irreducible_parts,
    to_term,
)
from .unknowns import RELATIONS, entry_of, term_of

SignOracle = Callable[[Entry], Signs]


def mirrored(relation: str) -> str:
    return RELATIONS[frozenset(-s for s in SIGNS[relation])]


def condition_term(condition: Condition, variables: Variables) -> Expr:
    if isinstance(condition, bool):
        return TRUE if condition else FALSE
    if isinstance(condition, Junction):
        parts = [condition_term(part, variables) for part in condition.parts]
        return all_of(parts) if condition.needs_all else any_of(parts)
    return _comparison(condition, variables)


def _comparison(atom: Sign, variables: Variables) -> Expr:
    relation, ((base, power), *others) = RELATIONS[atom.signs], atom.factors
    if others or power > 1:
        return apply(relation, term_of(Ratio(Fraction(1), dict(atom.factors)), variables), ZERO)
    left, right = (
        Poly({m: c * sign for m, c in base.terms.items() if c * sign > 0}) for sign in (1, -1)
    )
    constant = base.terms.get(0, 0)
    if constant > 0 and not right:
        left, right = base + -constant, Poly({0: -constant})
    if not any(left.terms) or (relation[0] == ">" and any(right.terms)):
        left, right, relation = right, left, mirrored(relation)
    unit = Fraction(1)
    if len(left.terms) == 1 and not any(right.terms):
        unit /= max(left.terms.values())
    return apply(
        relation, *(to_term(entry_of(times(side, unit), variables)) for side in (left, right))
    )


def solved_for(formula: Expr, name: str, signs_of: SignOracle) -> Expr:
    """With the parameter alone on the left, wherever each factor is at most quadratic in it.

    A leading coefficient of unknown sign is a case split.
    """
    if formula.op in ("and", "or"):
        parts = (solved_for(part, name, signs_of) for part in formula.args)
        return all_of(parts) if formula.op == "and" else any_of(parts)
    if name not in free_names(formula):
        return formula
    difference = evaluate(formula.args[0]) - evaluate(formula.args[1])
    return _Solver(name, signs_of).product(difference, formula.op) or formula


class _Solver:
    def __init__(self, name: str, signs_of: SignOracle) -> None:
        self.name, self.signs_of = name, signs_of

    def sign(self, value: Entry, relation: str) -> Expr:
        possible = self.signs_of(value)
        if possible <= SIGNS[relation] or not possible & SIGNS[relation]:
            return TRUE if possible <= SIGNS[relation] else FALSE
        if isinstance(value, RationalFunction) and value.numerator.leading_coefficient() < 0:
            value, relation = -value, mirrored(relation)
        return apply(relation, to_term(value), ZERO)

    def product(self, value: Entry, relation: str) -> Expr | None:
        rising = coefficients_in(value, self.name)
        if rising is None or not isinstance(value, RationalFunction):
            return None
        factors = [f for f, k in irreducible_parts(value) for _ in range(k)]
        factors = [f for f in factors if len(coefficients_in(f, self.name) or ()) > 1]
        if len(factors) < 2:
            return self.polynomial(rising, relation)
        first, rest = factors[0], value / factors[0]
        cases = [
            (self.product(first, own), self.product(rest, other))
            for own, other in ((">", relation), ("<", mirrored(relation)))
        ]
        cases += [(self.product(first, "="), TRUE)] * (0 in SIGNS[relation])
        pairs = [all_of([own, other]) for own, other in cases if own and other]
        return any_of(pairs) if len(pairs) == len(cases) else None

    def polynomial(self, rising: list[Entry], relation: str) -> Expr | None:
        *lower, lead = rising
        if not lower:
            return self.sign(lead, relation)
        if not lead:
            return self.polynomial(lower, relation)
        if len(lower) > 2:
            return None
        monic = [c / lead for c in lower]
        solve = self.linear if len(lower) == 1 else self.quadratic
        if relation in ("=", "!="):
            cases = [all_of([self.sign(lead, "!="), solve(monic, relation)])]
        else:
            cases = [
                all_of([self.sign(lead, ">"), solve(monic, relation)]),
                all_of([self.sign(lead, "<"), solve(monic, mirrored(relation))]),
            ]
        degenerate = self.polynomial(lower, relation) or FALSE
        return any_of([*cases, all_of([self.sign(lead, "="), degenerate])])

    def linear(self, monic: list[Entry], relation: str) -> Expr:
        return apply(relation, named(self.name), to_term(-monic[0]))

    def quadratic(self, monic: list[Entry], relation: str) -> Expr:
        centre, x = -monic[1] / 2, named(self.name)
        square = centre * centre - monic[0]
        radical = apply("sqrt", to_term(square))
        low, high = (
            apply("+", to_term(centre), root) if centre else root
            for root in (apply("-", radical), radical)
        )
        sides = [apply(mirrored(relation), x, low), apply(relation, x, high)]
        real = any_of(sides) if relation in (">", ">=", "=") else all_of(sides)
        complex_pair = self.sign(square, "<") if 1 in SIGNS[relation] else FALSE
        return any_of([complex_pair, all_of([self.sign(square, ">="), real])])
