"""The unknowns of a statement. A square root or pi is a variable with facts that pin it down."""

from fractions import Fraction
from math import isqrt

from .conditions import ANY, Condition, Signs, sign_is, some
from .polynomials import WIDTH, Poly, Ratio, Scalar, as_ratio, exponents, parts
from .syntax import Expr, number

_PRECISION = 10**50
PI = Fraction(31415926535897932384626433832795028841971693993751058209, _PRECISION * 10**5)


class Variables:
    def __init__(self) -> None:
        # What evidence and reports call each variable.
        self.labels: list[Expr] = []
        self.by_label: dict[Expr, int] = {}
        self.definitions: list[Condition] = []
        self.enclosures: dict[int, tuple[Fraction, Fraction]] = {}
        self.radicands: dict[int, Scalar] = {}
        self._indices: dict[object, int] = {}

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

    def _enclose(self, key: object, value: Ratio, low: Fraction) -> None:
        high = low + Fraction(1, _PRECISION)
        self.enclosures[self._indices[key]] = low, high
        self.definitions += [sign_is(value - low, ">="), sign_is(value - high, "<=")]

    def constant(self, label: Expr, near: Fraction) -> Scalar:
        """A positive number that is within a tenth of the last place of `near`."""
        value = self.variable(label)
        self._enclose(label, value, Fraction(round(near * _PRECISION * 10) - 5, _PRECISION * 10))
        return value

    def square_root(self, radicand: Scalar) -> Scalar:
        scale, powers = parts(radicand)
        if not powers:
            guess = Fraction(isqrt(abs(scale.numerator)), isqrt(scale.denominator))
            if guess * guess == scale or scale < 0:
                return guess
        key = scale, frozenset(powers.items())
        root = self.unknown(key)
        self.radicands[self._indices[key]] = radicand
        undefined = [sign_is(as_ratio(b), "=") for b, k in powers.items() if k < 0]
        squares = sign_is(root * root - radicand, "=")
        self.definitions += [
            sign_is(root, ">="),
            some([sign_is(radicand, "<"), *undefined, squares]),
        ]
        if not powers:
            self._enclose(key, root, Fraction(isqrt(int(scale * _PRECISION**2)), _PRECISION))
        return root

    def constant_signs(self, poly: Poly) -> Signs:
        """The sign of a polynomial in pi and roots of numbers, by interval arithmetic."""
        if not self.enclosures.keys() >= set(poly.variables()):
            return ANY
        reduced: dict[int, Fraction] = {}
        for monomial, c in poly.terms.items():
            scale, rest = Fraction(c), 0
            for index, power in exponents(monomial):
                squares = power // 2 if index in self.radicands else 0
                scale *= parts(self.radicands.get(index, scale))[0] ** squares
                rest += power - 2 * squares << WIDTH * index
            reduced[rest] = reduced.get(rest, 0) + scale
        low = high = Fraction(0)
        for monomial, scale in reduced.items():
            ends = [scale, scale]
            for index, power in exponents(monomial):
                ends = [a * b**power for a, b in zip(ends, self.enclosures[index], strict=True)]
            low, high = low + min(ends), high + max(ends)
        return frozenset(range((low > 0) - (low < 0), (high > 0) - (high < 0) + 1))
