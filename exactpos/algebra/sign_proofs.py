"""Searches for the kernel's proofs by cases: coefficient signs first, then Polya and Handelman."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, islice
from math import gcd, prod
from typing import Any

from flint import fmpz_mat

from ..kernel.cases import Facts
from ..kernel.conditions import (
    ANY,
    SIGNS,
    Condition,
    atoms,
    conjuncts,
    every,
    negated,
    sign_is,
    simplified,
)
from ..kernel.polynomials import WIDTH, Poly, Ratio, Scalar, as_ratio, expanded, exponents, parts
from ..kernel.variables import Variables
from ..language.printing import text
from .unknowns import RELATIONS, term_of

_MOST_CASES = 600
_MOST_COLUMNS = 300
_MOST_NONZEROS = 3000
# Budgets count work, not seconds, so that every machine finds the same proofs.
_MOST_WORK = 16_000
_DEEPEST = 60
_Steps = list[dict[str, Any]]


class CaseSearch:
    """One search, with one budget."""

    def __init__(self, variables: Variables, patience: float = 1) -> None:
        self.variables, self.cases = variables, _MOST_CASES
        self.work = self.allowance = _MOST_WORK * patience

    def refute(self, condition: Condition, facts: Facts, depth: int = 0) -> _Steps | None:
        steps: _Steps = []
        condition, facts = facts.propagate(condition)
        while condition is not False:
            self.cases -= 1
            if self.cases < 0 or depth > _DEEPEST:
                return None
            if condition is True and (total := self._zero_sum(facts)):
                return [*steps, {"sum": [self._spelled(term) for term in total]}]
            split = _split(condition, facts)
            if split is None:
                return None
            case = sign_is(as_ratio(split[0]), split[1])
            proof = self.refute(every([case, condition]), facts, depth + 1)
            if proof is None:
                return None
            if not depth:  # progress on the claim itself earns the budget back
                self.work = self.allowance
            steps.append(
                {"case": self._spelled(as_ratio(split[0])), "is": split[1], "proof": proof}
            )
            condition, facts = facts.propagate(every([negated(case), condition]))
        return steps

    def _spelled(self, value: Scalar) -> str:
        return text(term_of(value, self.variables))

    def _zero_sum(self, facts: Facts) -> list[Scalar] | None:
        usable = [p for p in facts.known if len(p.terms) > 1 and not facts.possible(p) >= {-1, 1}]
        for products in _products(usable):
            sizes = (prod(len(b.terms) ** k for b, k in parts(p)[1].items()) for p in products)
            self.work -= min(5 * len(products), 100) + min(sum(sizes), _MOST_NONZEROS)
            if self.work < 0:
                return None
            if total := _positive_dependency(products, facts):
                return total
        return None


def _split(condition: Condition, facts: Facts) -> tuple[Poly, str] | None:
    if condition is True:
        # A sum can use p > 0 or p < 0 but not p != 0, and only monomials of known sign.
        indices = {index for poly in facts.known for index in poly.variables()}
        unsigned = [v for v in map(Poly.variable, sorted(indices)) if facts.possible(v) == ANY]
        nonzero = [poly for poly in facts.known if facts.possible(poly) == SIGNS["!="]]
        choices = nonzero + (unsigned if len(unsigned) <= 2 else [])
        # A term that is positive in each case need not be the same term in both.
        weak = [v for v in map(Poly.variable, sorted(indices)) if facts.possible(v) == SIGNS[">="]]
        if not choices:
            return (weak[0], "=") if 0 < len(weak) <= 2 else None
        return choices[0], "<"
    shortest = min(conjuncts(condition), key=lambda part: sum(1 for _ in atoms(part)))
    atom = next(atoms(shortest))
    base, power = min(atom.factors, key=lambda factor: len(factor[0].terms))
    if len(atom.factors) == 1 and power == 1:
        return base, RELATIONS[atom.signs]
    return base, "=" if 0 in facts.possible(base) else ">"


def _monomial(packed: int) -> Scalar:
    powers = {Poly.variable(index): k for index, k in exponents(packed)}
    return Ratio(Fraction(1), powers) if powers else Fraction(1)


def _products(usable: list[Poly]) -> Iterator[list[Scalar]]:
    """Ever larger families of a monomial times a product of facts."""
    if not usable:
        return
    yield list(map(as_ratio, usable))
    support = {monomial for poly in usable for monomial in poly.terms}
    indices = sorted({index for poly in usable for index in poly.variables()})
    highest = max(sum(k for _, k in exponents(monomial)) for monomial in support)

    def products(most: int) -> Iterator[Scalar]:
        for size in range(1, min(most, 6) + 1):
            for chosen in islice(combinations_with_replacement(usable, size), _MOST_COLUMNS):
                if prod(len(poly.terms) for poly in chosen) <= _MOST_NONZEROS // 10:
                    yield prod(map(as_ratio, chosen), start=Fraction(1))

    def aligned(product: Scalar) -> Iterator[Scalar]:
        """The multiples that share a term with some fact."""
        own = [
            dict(exponents(monomial)) for monomial in islice(expanded(parts(product)[1]).terms, 30)
        ]
        quotients = {0}
        for target in islice(support, 200):
            powers = dict(exponents(target))
            for divisor in own:
                if all(powers.get(index, 0) >= k for index, k in divisor.items()):
                    quotients.add(target - sum(k << WIDTH * index for index, k in divisor.items()))
        return (product * _monomial(quotient) for quotient in sorted(quotients))

    yield list(islice((m for p in products(max(2, highest)) for m in aligned(p)), _MOST_COLUMNS))
    factors = list(islice(products(2), 60))
    monomials = (
        _monomial(sum(1 << WIDTH * index for index in chosen))
        for degree in range(highest + 12)
        for chosen in combinations_with_replacement(indices, degree)
    )
    yield list(islice((m * p for m in monomials for p in factors), _MOST_COLUMNS))


def _nonnegative(products: list[Scalar], facts: Facts) -> list[Scalar]:
    signed = (value for product in products for value in (product, -product))
    return [value for value in signed if simplified(sign_is(value, ">="), facts.possible) is True]


def _positive_dependency(products: list[Scalar], facts: Facts) -> list[Scalar] | None:
    """A linear program proposes which products to use; their weights are then found exactly."""
    import numpy as np
    from scipy.optimize import linprog
    from scipy.sparse import csc_array

    columns: dict[Scalar, Poly] = {}
    nonzeros = 0
    for value in _nonnegative(products, facts):
        if nonzeros < _MOST_NONZEROS:
            columns[value] = expanded(parts(value)[1]) * int(parts(value)[0])
            nonzeros += len(columns[value].terms)
    monomials = list(dict.fromkeys([0, *(m for poly in columns.values() for m in poly.terms)]))
    for value in _nonnegative([_monomial(monomial) for monomial in monomials], facts):
        columns[value] = expanded(parts(value)[1]) * int(parts(value)[0])
    values, row = list(columns), {monomial: k for k, monomial in enumerate(monomials)}
    entries = []
    for j, value in enumerate(values):
        terms = columns[value].terms
        largest = max(map(abs, terms.values()))
        entries += [(c / largest, row[monomial], j) for monomial, c in terms.items()]
        if simplified(sign_is(value, ">"), facts.possible) is True:
            entries.append((1.0, len(row), j))
    data, at_row, at_column = zip(*entries, strict=True)
    matrix = csc_array((data, (at_row, at_column)), shape=(len(row) + 1, len(values)))
    target = np.eye(1, len(row) + 1, len(row))[0]
    result = linprog(
        np.ones(len(values)), A_eq=matrix, b_eq=target, method="highs-ds", options={"time_limit": 2}
    )
    if result.status != 0:
        return None
    used = [value for value, weight in zip(values, result.x, strict=True) if weight > 1e-13]
    touched = dict.fromkeys(monomial for value in used for monomial in columns[value].terms)
    basis, nullity = fmpz_mat(
        [[columns[v].terms.get(m, 0) for v in used] for m in touched]
    ).nullspace()
    weights = [int(basis[k, 0]) for k in range(len(used))]
    if not nullity or min(weights) < 0 < max(weights):
        return None
    content = Fraction(1, gcd(*weights))
    total = [value * (abs(w) * content) for value, w in zip(used, weights, strict=True) if w]
    return (
        total if any(simplified(sign_is(v, ">"), facts.possible) is True for v in total) else None
    )
