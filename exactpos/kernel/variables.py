"""The unknowns of a statement. A square root or pi is a variable with facts that pin it down."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import reduce
from math import isqrt, prod

from .conditions import ANY, Condition, Signs, negated, sign_is, simplified, some
from .polynomials import WIDTH, Poly, Ratio, Scalar, as_ratio, exponents, parts
from .syntax import Expr, number

Interval = tuple[Fraction, Fraction]
_PRECISION = 10**50
PI = Fraction(31415926535897932384626433832795028841971693993751058209, _PRECISION * 10**5)


def key_of(value: Scalar) -> object:
    scale, powers = parts(value)
    return scale, frozenset(powers.items())


def _product(left: Interval, right: Interval) -> Interval:
    ends = [a * b for a in left for b in right]
    return min(ends), max(ends)


def root_between(low: Fraction, high: Fraction) -> Interval:
    below, above = (isqrt(int(max(end, Fraction(0)) * _PRECISION**2)) for end in (low, high))
    return Fraction(below, _PRECISION), Fraction(above + 1, _PRECISION)


class Variables:
    def __init__(self) -> None:
        # What evidence and reports call each variable.
        self.labels: list[Expr] = []
        self.by_label: dict[Expr, int] = {}
        # True of the values that the variables stand for.
        self.definitions: list[Condition] = []
        self.enclosures: dict[int, Interval] = {}
        self.radicands: dict[int, Scalar] = {}
        # Whether numbers that meet the definitions are those values. If not, they refute nothing.
        self.are_pinned = True
        self._indices: dict[object, int] = {}

    def __contains__(self, key: object) -> bool:
        return key in self._indices

    def variable(self, label: Expr, key: object = None) -> Ratio:
        """The same one whenever the key is the same. The label is the key by default."""
        index = self._indices.setdefault(label if key is None else key, len(self.labels))
        if index == len(self.labels):
            self.labels.append(label)
            self.by_label[label] = index
        return as_ratio(Poly.variable(index))

    def unknown(self, key: object) -> Ratio:
        """One that no text of a statement names."""
        return self.variable(Expr("unknown", (number(len(self.labels)),)), key)

    def loose(self, key: object) -> Ratio:
        """One that its definitions do not pin down."""
        self.are_pinned = False
        return self.unknown(key)

    def _enclose(self, key: object, low: Fraction, high: Fraction) -> Ratio:
        value = self.unknown(key)
        self.enclosures[self._indices[key]] = low, high
        self.definitions += [sign_is(value - low, ">="), sign_is(value - high, "<=")]
        return value

    def between(self, key: object, low: Fraction, high: Fraction) -> Scalar:
        if low == high:
            return low
        self.are_pinned = False
        return self.unknown(key) if key in self else self._enclose(key, low, high)

    def constant(self, label: Expr, near: Fraction) -> Scalar:
        """A number that is within a tenth of the last place of `near`."""
        self.variable(label)
        low = Fraction(round(near * _PRECISION * 10) - 5, _PRECISION * 10)
        return self._enclose(label, low, low + Fraction(1, _PRECISION))

    def square_root(self, radicand: Scalar) -> Scalar:
        scale, powers = parts(radicand)
        if not powers:
            guess = Fraction(isqrt(abs(scale.numerator)), isqrt(scale.denominator))
            if guess * guess == scale or scale < 0:
                return guess
        root = self.unknown(key := key_of(radicand))
        self.radicands[self._indices[key]] = radicand
        undefined = [sign_is(as_ratio(b), "=") for b, k in powers.items() if k < 0]
        squares = sign_is(root * root - radicand, "=")
        self.definitions += [
            sign_is(root, ">="),
            some([sign_is(radicand, "<"), *undefined, squares]),
        ]
        if ends := self.bounds(radicand):
            self._enclose(key, *root_between(*ends))
        return root

    def maximum(self, options: Sequence[Scalar]) -> Scalar:
        if len(options) == 1:
            return options[0]
        ends = [bounds for option in options if (bounds := self.bounds(option))]
        key = "maximum", tuple(map(key_of, options))
        if len(ends) == len(options):
            best = max(zip(ends, options, strict=True), key=lambda pair: pair[0])[1]
            if all(self.settled(sign_is(best - x, ">=")) is True for x in options):
                return best
            self._enclose(key, max(low for low, _ in ends), max(high for _, high in ends))
        value = self.unknown(key)
        self.definitions += [sign_is(value - option, ">=") for option in options]
        self.definitions.append(some(sign_is(value - option, "=") for option in options))
        return value

    def magnitude(self, value: Scalar) -> Scalar:
        """Factor by factor, so that |a x| is seen to be |a| |x|."""
        scale, powers = parts(value)
        bases = ((as_ratio(base), k) for base, k in powers.items())
        factors = ((self.maximum([x, -x]) if k % 2 else x) ** k for x, k in bases)
        return prod(factors, start=abs(scale))

    @contextmanager
    def provided(self, defined: Condition) -> Iterator[None]:
        """What is learnt about the value of a term holds only where the term is defined."""
        count = len(self.definitions)
        yield
        self.definitions[count:] = [some([negated(defined), c]) for c in self.definitions[count:]]

    def settled(self, condition: Condition) -> Condition:
        """With the signs that the enclosures decide."""
        return simplified(condition, self.constant_signs) if self.enclosures else condition

    def constant_signs(self, poly: Poly) -> Signs:
        if (ends := self._range(poly)) is None:
            return ANY
        low, high = ((end > 0) - (end < 0) for end in ends)
        return frozenset(range(low, high + 1))

    def bounds(self, value: Scalar) -> Interval | None:
        scale, powers = parts(value)
        factors = [(scale, scale)]
        for base, k in powers.items():
            ends = self._range(base)
            if ends is None or (k < 0 and ends[0] <= 0 <= ends[1]):
                return None
            factors += [ends if k > 0 else (1 / ends[1], 1 / ends[0])] * abs(k)
        return reduce(_product, factors)

    def _range(self, poly: Poly) -> Interval | None:
        """By interval arithmetic, once the squares of roots of numbers are taken out."""
        if not self.enclosures.keys() >= set(poly.variables()):
            return None
        reduced: dict[int, Fraction] = {}
        for monomial, c in poly.terms.items():
            scale, rest = Fraction(c), 0
            for index, power in exponents(monomial):
                if isinstance(radicand := self.radicands.get(index), Fraction):
                    scale, power = scale * radicand ** (power // 2), power % 2
                rest += power << WIDTH * index
            reduced[rest] = reduced.get(rest, 0) + scale
        low = high = Fraction(0)
        for monomial, scale in reduced.items():
            factors = (self.enclosures[i] for i, power in exponents(monomial) for _ in range(power))
            ends = reduce(_product, factors, (scale, scale))
            low, high = low + ends[0], high + ends[1]
        return low, high
