"""Conditions as people write them: terms on both sides, or solved for one parameter."""

from collections.abc import Callable
from fractions import Fraction
from math import prod

from ..kernel.conditions import SIGNS, Condition, Junction, Sign, Signs
from ..kernel.polynomials import Poly, Ratio, times
from ..kernel.syntax import Expr, named, number
from ..kernel.variables import Variables
from ..language.building import FALSE, TRUE, ZERO, all_of, any_of, apply, free_names, quotient
from ..language.printing import text
from .fraction_free import ratio
from .radicals import square_split
from .rational_functions import (
    Entry,
    RationalFunction,
    coefficients_in,
    evaluate,
    factors_of,
    irreducible_parts,
    to_term,
)
from .unknowns import RELATIONS, entry_of, term_of

SignOracle = Callable[[Entry], Signs]
_MOST_SPLIT = 40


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


def _summands(entry: RationalFunction) -> list[Entry]:
    """Each term of the numerator over the denominator, in lowest terms."""
    context = entry.numerator.context()
    terms = (context.from_dict({powers: c}) for powers, c in entry.numerator.terms())
    return [ratio(term, entry.denominator) for term in terms]


def _is_negative(entry: Entry) -> bool:
    return (entry if isinstance(entry, Fraction) else entry.numerator.leading_coefficient()) < 0


def _sum_of(entries: list[Entry]) -> Expr:
    """The positive terms first."""
    first, *rest = sorted(entries, key=_is_negative)
    terms = (apply("-", to_term(-x)) if _is_negative(x) else to_term(x) for x in rest)
    return apply("+", to_term(first), *terms) if rest else to_term(first)


def balanced(poly: Entry, relation: str) -> Expr:
    """`poly relation 0`, with no minus sign on either side."""
    summands = _summands(poly) if isinstance(poly, RationalFunction) else [poly]
    left = [x for x in summands if not _is_negative(x)]
    right = [-x for x in summands if _is_negative(x)]
    return apply(relation, *(to_term(sum(side, Fraction(0))) for side in (left, right)))


def textbook(entry: Entry) -> Expr:
    """The shortest of one fraction, a number plus one fraction, and a sum of ratios.

    >>> from exactpos.kernel.syntax import parse
    >>> text(textbook(evaluate(parse("(C1*R1 + C1*R2 + C2*R2)/(C1*R2)"))))
    '1 + R1/R2 + C2/C1'
    """
    forms = [to_term(entry)]
    if isinstance(entry, RationalFunction) and len(entry.denominator) == 1:
        summands = _summands(entry) if len(entry.numerator) <= _MOST_SPLIT else []
        numbers: list[Entry] = [x for x in summands if isinstance(x, Fraction)]
        if summands and not entry.denominator.is_constant():
            forms.insert(0, _sum_of([*numbers, *(x for x in summands if x not in numbers)]))
            forms += [_sum_of([x, entry - x]) for x in numbers]
    return min(forms, key=lambda form: len(text(form)))


def root_term(square: Entry, signs_of: SignOracle) -> Expr:
    """The square root, with the squares of numbers and of positive factors taken out.

    >>> from exactpos.kernel.syntax import parse
    >>> text(root_term(evaluate(parse("1/(6*R**2*C**2)")), lambda _: SIGNS[">"]))
    '1/(sqrt(6)*C*R)'
    """
    if not square:
        return ZERO
    outside: Entry = Fraction(1)
    for factor, k in irreducible_parts(square) if isinstance(square, RationalFunction) else ():
        if abs(k) > 1 and signs_of(factor) == SIGNS[">"]:
            outside *= factor ** int(k / 2)
    inside = square / outside**2
    scale = abs(_content(inside))
    (top, _), (bottom, _) = (square_split(n) for n in (scale.numerator, scale.denominator))
    outside, inside = outside * Fraction(top, bottom), inside / Fraction(top, bottom) ** 2
    above, below = (
        list(side.args) if side.op == "*" else [] if side == number(1) else [side]
        for side in map(to_term, _top_and_bottom(outside))
    )
    if inside != 1 and _top_and_bottom(inside)[0] == 1:
        below.insert(0, apply("sqrt", to_term(1 / inside)))
    elif inside != 1:
        above.append(apply("sqrt", to_term(inside)))
    return quotient(Fraction(1), above, below)


def _content(entry: Entry) -> Fraction:
    if isinstance(entry, Fraction):
        return entry
    return factors_of(entry.numerator)[0] / factors_of(entry.denominator)[0]


def _top_and_bottom(entry: Entry) -> tuple[Entry, Entry]:
    parts = irreducible_parts(entry) if isinstance(entry, RationalFunction) else []
    bottom: Entry = prod(
        (f**-k for f, k in parts if k < 0), start=Fraction(_content(entry).denominator)
    )
    return entry * bottom, bottom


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
        return apply(relation, named(self.name), textbook(-monic[0]))

    def quadratic(self, monic: list[Entry], relation: str) -> Expr:
        centre, x = -monic[1] / 2, named(self.name)
        square = centre * centre - monic[0]
        radical = root_term(square, self.signs_of)
        low, high = (
            apply("+", to_term(centre), root) if centre else root
            for root in (apply("-", radical), radical)
        )
        sides = [apply(mirrored(relation), x, low), apply(relation, x, high)]
        real = any_of(sides) if relation in (">", ">=", "=") else all_of(sides)
        complex_pair = self.sign(square, "<") if 1 in SIGNS[relation] else FALSE
        return any_of([complex_pair, all_of([self.sign(square, ">="), real])])
