"""Rational functions of parameters, in lowest terms. A constant is always a plain Fraction.

`pi`, square roots, exponentials and logarithms are variables too, named by their text, and the
square of a root is replaced by its radicand.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from fractions import Fraction
from functools import cache, lru_cache, reduce
from math import comb, prod
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from .. import limits
from ..errors import InputError
from ..kernel import syntax
from ..kernel.syntax import Expr
from ..language.building import apply, free_names, quotient, raised, signed_sum
from ..language.printing import readable, text
from .constants import exceeds, is_transcendental, sign_of_term
from .radicals import square_split
from .univariate import to_fmpq, to_fraction

_MOST_TERMS_FACTORED = 500


def natural_order(name: str) -> tuple[list[Any], str]:
    """R before R2, and R2 before R10."""
    parts = re.split(r"([0-9]{1,9})", name)
    return [int(part) if k % 2 else part for k, part in enumerate(parts)], name


def _context(names: set[str]) -> fmpq_mpoly_ctx:
    return _context_of(frozenset(names))


@lru_cache(maxsize=1 << 14)
def _context_of(names: frozenset[str]) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(tuple(sorted(names, key=natural_order)), "deglex")


class RationalFunction:
    """
    >>> a, b = variable("a"), variable("b")
    >>> (a * a - b * b) / (2 * a + 2 * b), a / a
    ((a - b)/2, Fraction(1, 1))
    """

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> None:
        self.numerator, self.denominator = numerator, denominator

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(self.numerator.context().names())

    def _aligned(self, other: Entry | int) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
        context = self.numerator.context()
        if not isinstance(other, RationalFunction):
            return (
                self.numerator,
                self.denominator,
                context.constant(to_fmpq(other)),
                context.constant(1),
            )
        if other.variables != self.variables:
            context = _context({*self.variables, *other.variables})
        polys = self.numerator, self.denominator, other.numerator, other.denominator
        a, b, c, d = (poly.project_to_context(context) for poly in polys)
        return a, b, c, d

    def __add__(self, other: Entry | int) -> Entry:
        if not other:
            return self
        a, b, c, d = self._aligned(other)
        common = b.gcd(d)
        return _lowest_terms(a * (d / common) + c * (b / common), b * (d / common))

    def __neg__(self) -> RationalFunction:
        return RationalFunction(-self.numerator, self.denominator)

    def __sub__(self, other: Entry | int) -> Entry:
        return self + -other

    def __rsub__(self, other: Entry | int) -> Entry:
        return -self + other

    def __mul__(self, other: Entry | int) -> Entry:
        if not isinstance(other, RationalFunction):
            return (
                RationalFunction(self.numerator * to_fmpq(other), self.denominator)
                if other
                else Fraction(0)
            )
        a, b, c, d = self._aligned(other)
        limits.enforce(len(a) * len(c) // 100, limits.POLYNOMIAL_TERMS, "the number of terms")
        return _lowest_terms(a * c, b * d)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Entry | int) -> Entry:
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: Entry | int) -> Entry:
        return _lowest_terms(self.denominator, self.numerator) * other

    def __pow__(self, power: int) -> Entry:
        if power < 0:
            return (1 / self) ** -power
        return _lowest_terms(self.numerator**power, self.denominator**power)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RationalFunction) and not self - other

    def __hash__(self) -> int:
        return hash(self.variables)

    def __getstate__(self) -> tuple[tuple[str, ...], list[dict[tuple[int, ...], Any]]]:
        """Timed work sends its results between processes, and FLINT's polynomials do not pickle."""
        polys = self.numerator, self.denominator
        return self.variables, [{tuple(map(int, k)): c for k, c in p.terms()} for p in polys]

    def __setstate__(self, state: tuple[tuple[str, ...], list[dict[tuple[int, ...], Any]]]) -> None:
        self.numerator, self.denominator = map(_context(set(state[0])).from_dict, state[1])

    def __repr__(self) -> str:
        return spelled(self)


Entry = Fraction | RationalFunction


def variable(name: str) -> RationalFunction:
    context = _context({name})
    return RationalFunction(context.gen(0), context.constant(1))


@cache
def variable_term(name: str) -> Expr:
    return syntax.parse(name)


def _lowest_terms(numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> Entry:
    common = numerator.gcd(denominator)
    common *= (denominator / common).leading_coefficient()
    numerator, denominator = numerator / common, denominator / common
    names = numerator.context().names()
    degrees = list(map(max, numerator.degrees(), denominator.degrees()))
    if any(k > 1 and name.startswith("sqrt(") for name, k in zip(names, degrees, strict=True)):
        return _divide(_without_squares(numerator), _without_squares(denominator))
    used = {name for name, k in zip(names, degrees, strict=True) if k > 0}
    if not used:
        return to_fraction(numerator.leading_coefficient()) if numerator else Fraction(0)
    if len(used) < len(names):
        numerator, denominator = (
            p.project_to_context(_context(used)) for p in (numerator, denominator)
        )
    return RationalFunction(numerator, denominator)


def _without_squares(poly: fmpq_mpoly) -> Entry:
    def power(name: str, k: int) -> Entry:
        if name.startswith("sqrt(") and k > 1:
            return evaluate(variable_term(name).args[0]) ** (k // 2) * variable(name) ** (k % 2)
        return variable(name) ** k

    names = poly.context().names()
    summands = (
        prod(
            (power(name, int(k)) for name, k in zip(names, powers, strict=True) if k),
            start=to_fraction(c),
        )
        for powers, c in poly.terms()
    )
    return sum(summands, Fraction(0))


def _divide(numerator: Entry, denominator: Entry) -> Entry:
    if not denominator:
        raise InputError("division by zero")
    return numerator / denominator


def square_root(radicand: Entry) -> Entry:
    """Roots of numbers split into roots of primes, so that sqrt(6) - sqrt(2)*sqrt(3) is 0."""
    if isinstance(radicand, RationalFunction):
        return variable(f"sqrt({spelled(radicand)})")
    if radicand < 0:
        raise InputError(f"sqrt({syntax.spell(radicand)}) is not real")
    if not radicand:
        return radicand
    outside, inside = square_split(radicand.numerator * radicand.denominator)
    roots: list[Entry] = [variable(f"sqrt({syntax.spell(factor)})") for factor in inside]
    return prod(roots, start=Fraction(outside, radicand.denominator))


def _exponential(power: Entry) -> Entry:
    """That of a whole or half multiple of a logarithm is a plain power."""
    if not power:
        return Fraction(1)
    if not symbols_of(power) and exceeds(to_term(power), Fraction(limits.EXPONENT * 231, 100)):
        raise InputError(f"the exponent is beyond the limit of {limits.EXPONENT:,}")
    for name in power.variables if isinstance(power, RationalFunction) else ():
        share = power / variable(name)
        if name.startswith("log(") and isinstance(share, Fraction) and share.denominator <= 2:
            return evaluate(apply("**", variable_term(name).args[0], syntax.number(share)))
    return variable(f"exp({spelled(power)})")


def _logarithm(value: Entry) -> Entry:
    if not symbols_of(value) and sign_of_term(to_term(value)) != 1:
        raise InputError(f"log({readable(to_term(value))}) needs a positive argument")
    return Fraction(0) if value == 1 else variable(f"log({spelled(value)})")


def _require_room(first: fmpq_mpoly, second: fmpq_mpoly) -> None:
    """For their product."""
    if len(first) * len(second) > limits.POLYNOMIAL_TERMS:
        count = len({*first.context().names(), *second.context().names()})
        most = comb(int(first.total_degree() + second.total_degree()) + count, count)
        limits.enforce(most, limits.POLYNOMIAL_TERMS, "the number of terms")


def _short(value: Entry) -> Entry:
    lead = value if isinstance(value, Fraction) else value.numerator.leading_coefficient()
    bits = max(abs(int(lead.numerator)), int(lead.denominator)).bit_length()
    limits.enforce(bits, limits.NUMBER_BITS, "the bit length of a number")
    return value


def _bounded_sum(a: Entry, b: Entry) -> Entry:
    if isinstance(a, RationalFunction) and isinstance(b, RationalFunction):
        _require_room(a.numerator, b.denominator)
        _require_room(a.denominator, b.numerator)
    return _short(a + b)


def _bounded_product(a: Entry, b: Entry) -> Entry:
    if isinstance(a, RationalFunction) and isinstance(b, RationalFunction):
        _require_room(a.numerator, b.numerator)
        _require_room(a.denominator, b.denominator)
    return _short(a * b)


def _bounded_power(base: Entry, power: int) -> Entry:
    if power < 2:
        return base if power else Fraction(1)
    polys = [base.numerator, base.denominator] if isinstance(base, RationalFunction) else []
    numbers = [base, *(to_fraction(c) for poly in polys for c in poly.coeffs())]
    height = max(max(abs(x.numerator), x.denominator) for x in numbers if isinstance(x, Fraction))
    limits.enforce(
        height.bit_length() * abs(power), limits.NUMBER_BITS, "the bit length of a power"
    )
    for poly in polys:
        degree, count = int(poly.total_degree()) * abs(power), poly.context().nvars()
        limits.enforce(degree, limits.DEGREE, "the degree")
        most = min(comb(abs(power) + len(poly) - 1, abs(power)), comb(degree + count, count))
        limits.enforce(most, limits.POLYNOMIAL_TERMS, "the number of terms")
    return base**power


def evaluate(
    term: Expr, values: Mapping[str, Entry] | None = None, needs: list[Expr] | None = None
) -> Entry:
    """The value of a scalar term. `needs` collects what must hold for it to be defined."""
    args = [evaluate(arg, values, needs) for arg in term.args]

    def need(value: Entry, relation: str) -> Entry:
        if isinstance(value, RationalFunction) and has_constants(value) and not symbols_of(value):
            if sign_of_term(to_term(value)) not in ((1,) if relation == ">=" else (1, -1)):
                raise InputError(f"it needs {readable(to_term(value))} {relation} 0")
        elif needs is not None and isinstance(value, RationalFunction):
            needs.append(apply(relation, to_term(value), syntax.number(0)))
        return value

    match term.op, args:
        case "number", []:
            return term.value
        case "name", []:
            return values[term.name] if values and term.name in values else variable(term.name)
        case "pi", []:
            return variable("pi")
        case "+", _:
            return reduce(_bounded_sum, args)
        case "*", _:
            return reduce(_bounded_product, args)
        case "-", [x]:
            return -x
        case "1/", [x]:
            return _divide(Fraction(1), need(x, "!="))
        case "sqrt", [x]:
            return square_root(need(x, ">="))
        case "exp", [x]:
            return _exponential(x)
        case "log", [x]:
            return _logarithm(x)
        case "abs", [Fraction() as x]:
            return abs(x)
        case "**", [base, Fraction() as exponent] if exponent.denominator <= 2:
            if exponent.denominator == 2:
                base = square_root(need(base, ">="))
            if exponent < 0:
                base = _divide(Fraction(1), need(base, "!="))
            limits.enforce(abs(exponent.numerator), limits.POWER, "a power")
            return _bounded_power(base, abs(exponent.numerator))
        case "**", [base, exponent] if not symbols_of(base) and sign_of_term(to_term(base)) == 1:
            return _exponential(exponent * _logarithm(base))
        case "**", _:
            advice = "; write exp(x) for e^x" if term.args[0].name in ("e", "E") else ""
            raise InputError(
                f"in {readable(term)}: a power must be an integer or half of one{advice}"
            )
    raise InputError(f"{readable(term)} is not a number or a formula in parameters")


def substituted(entry: Entry, values: Mapping[str, Entry]) -> Entry:
    """The limits on a typed power do not apply to the powers that the entry already has."""
    if not isinstance(entry, RationalFunction) or not any(x in values for x in symbols_of(entry)):
        return entry
    bases = [evaluate(variable_term(name), values) for name in entry.variables]

    def value(poly: fmpq_mpoly) -> Entry:
        summands = (
            prod(map(_bounded_power, bases, map(int, powers)), start=to_fraction(c))
            for powers, c in poly.terms()
        )
        return sum(summands, Fraction(0))

    return _divide(value(entry.numerator), value(entry.denominator))


def has_constants(entry: Entry) -> bool:
    """Whether it has an exponential or a logarithm."""
    names = entry.variables if isinstance(entry, RationalFunction) else ()
    return is_transcendental(*(variable_term(name) for name in names if "(" in name))


def derivative(entry: Entry, name: str) -> Entry:
    """By a symbol that is under no root or other function."""
    if not isinstance(entry, RationalFunction) or name not in entry.variables:
        return Fraction(0)
    top, bottom = entry.numerator, entry.denominator
    return _lowest_terms(top.derivative(name) * bottom - top * bottom.derivative(name), bottom**2)


def symbols_of(entry: Entry) -> list[str]:
    names = entry.variables if isinstance(entry, RationalFunction) else ()
    return free_names(*map(variable_term, names))


def polynomial_term(poly: fmpq_mpoly, variables: list[Expr] | None = None) -> Expr:
    """Expanded, with a positive term first if there is one."""
    variables = variables or [variable_term(name) for name in poly.context().names()]
    summands = [
        (to_fraction(c), [raised(v, int(k)) for v, k in zip(variables, powers, strict=True) if k])
        for powers, c in poly.terms()
    ]
    first = next((k for k, (c, _) in enumerate(summands) if c > 0), 0)
    return signed_sum(summands[first : first + 1] + summands[:first] + summands[first + 1 :])


def factors_of(poly: fmpq_mpoly) -> tuple[Fraction, list[tuple[fmpq_mpoly, int]]]:
    """A constant and irreducible integer factors, the short ones first."""
    scale, factors = poly.factor()
    ordered = sorted(factors, key=lambda pair: (len(pair[0]), natural_order(str(pair[0])[:60])))
    return to_fraction(scale), [(factor, int(k)) for factor, k in ordered]


def irreducible_parts(entry: RationalFunction) -> list[tuple[Entry, int]]:
    """The factors with their powers, which are negative for those of the denominator."""
    one = entry.numerator.context().constant(1)
    sides = ((entry.numerator, 1), (entry.denominator, -1))
    return [
        (_lowest_terms(f, one), sign * k) for poly, sign in sides for f, k in factors_of(poly)[1]
    ]


def to_term(entry: Entry, factor: bool = True) -> Expr:
    if isinstance(entry, Fraction):
        return syntax.number(entry)
    sides = []
    for poly in (entry.numerator, entry.denominator):
        factored = poly.is_constant() or (factor and len(poly) <= _MOST_TERMS_FACTORED)
        scale, factors = factors_of(poly) if factored else (Fraction(1), [(poly, 1)])
        sides.append((scale, [raised(polynomial_term(base), k) for base, k in factors]))
    (top_scale, above), (bottom_scale, below) = sides
    return quotient(top_scale / bottom_scale, above, below)


def spelled(entry: Entry) -> str:
    """In SymPy's syntax."""
    return text(to_term(entry))


def coefficients_in(entry: Entry, name: str) -> list[Entry] | None:
    """From the constant one up; None unless the entry is a polynomial in this variable."""
    if not isinstance(entry, RationalFunction) or name not in entry.variables:
        return None if name in symbols_of(entry) else [entry]
    index = entry.variables.index(name)
    inside_roots = any(name in free_names(variable_term(v)) for v in entry.variables if v != name)
    if entry.denominator.degrees()[index] or inside_roots:
        return None
    by_power: list[dict[tuple[int, ...], Any]] = [
        {} for _ in range(entry.numerator.degrees()[index] + 1)
    ]
    for powers, c in entry.numerator.terms():
        by_power[powers[index]][(*powers[:index], 0, *powers[index + 1 :])] = c
    context = entry.numerator.context()
    return [_lowest_terms(context.from_dict(part), entry.denominator) for part in by_power]
