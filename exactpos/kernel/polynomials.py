"""Integer polynomials in several variables, and their quotients."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from math import gcd, lcm, prod
from operator import or_

from .rejection import TooLarge

# A monomial is one integer with WIDTH bits for each exponent, so that products are sums.
# The top bit of each exponent stays clear, which exposes both overflow and borrowing.
WIDTH = 16
FIELD = (1 << WIDTH) - 1
MAX_DEGREE = FIELD // 2
MAX_VARIABLES = 4096
MAX_PRODUCT = 20_000_000
MAX_BITS = 10_000_000
_TOP_BITS = ((1 << WIDTH * MAX_VARIABLES) - 1) // FIELD << WIDTH - 1


def exponents(monomial: int) -> Iterator[tuple[int, int]]:
    """The variables of a monomial, each with its power."""
    while monomial:
        index = (monomial.bit_length() - 1) // WIDTH
        exponent = monomial >> WIDTH * index
        monomial -= exponent << WIDTH * index
        yield index, exponent


class Poly:
    __slots__ = ("_hash", "terms")

    def __init__(self, terms: dict[int, int]) -> None:
        self.terms = {monomial: c for monomial, c in terms.items() if c}
        self._hash = 0

    @staticmethod
    def variable(index: int) -> Poly:
        if index >= MAX_VARIABLES:
            raise TooLarge(f"more than {MAX_VARIABLES} variables")
        return Poly({1 << WIDTH * index: 1})

    def variables(self) -> list[int]:
        return [index for index, _ in exponents(reduce(or_, self.terms, 0))]

    def __hash__(self) -> int:
        self._hash = self._hash or hash(frozenset(self.terms.items()))
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.terms == other.terms

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Poly | int) -> Poly:
        total = dict(self.terms)
        for monomial, c in _terms(other).items():
            total[monomial] = total.get(monomial, 0) + c
        return Poly(total)

    def __neg__(self) -> Poly:
        return self * -1

    def __mul__(self, other: Poly | int) -> Poly:
        factor = _terms(other)
        if len(self.terms) * len(factor) > MAX_PRODUCT:
            raise TooLarge(f"a product of polynomials has more than {MAX_PRODUCT} terms")
        product: dict[int, int] = {}
        for left, a in factor.items():
            for right, b in self.terms.items():
                product[left + right] = product.get(left + right, 0) + a * b
        if reduce(or_, product, 0) & _TOP_BITS:
            raise TooLarge(f"a polynomial has a degree above {MAX_DEGREE}")
        return Poly(product)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, power: int) -> Poly:
        return prod([self] * power, start=ONE)

    def __floordiv__(self, other: Poly | int) -> Poly:
        """The exact quotient; ArithmeticError if there is none."""
        divisor, rest, quotient = _terms(other), dict(self.terms), {}
        lead = max(divisor)
        pending = sorted(-monomial for monomial in rest)
        while pending:
            top = -heapq.heappop(pending)
            if not rest[top]:
                continue
            c, remainder = divmod(rest[top], divisor[lead])
            if remainder or top < lead or (top - lead) & _TOP_BITS:
                raise ArithmeticError("inexact division")
            quotient[top - lead] = c
            for monomial, b in divisor.items():
                target = top - lead + monomial
                if target not in rest:
                    heapq.heappush(pending, -target)
                rest[target] = rest.get(target, 0) - c * b
        return Poly(quotient)


ONE = Poly({0: 1})


def _terms(value: Poly | int) -> dict[int, int]:
    return value.terms if isinstance(value, Poly) else {0: value}


class Ratio:
    """A nonzero rational times integer powers of polynomials. Products are never expanded."""

    __slots__ = ("powers", "scale")

    def __init__(self, scale: Fraction, powers: dict[Poly, int]) -> None:
        self.scale, self.powers = scale, powers

    def __add__(self, other: Scalar) -> Scalar:
        if not other:
            return self
        (left, right), unit = cleared([self, other])
        return times(left + right, unit)

    def __neg__(self) -> Ratio:
        return Ratio(-self.scale, self.powers)

    def __sub__(self, other: Scalar) -> Scalar:
        return self + -other

    def __rsub__(self, other: Scalar) -> Scalar:
        return -self + other

    def __mul__(self, other: Scalar) -> Scalar:
        scale, powers = parts(other)
        merged = self.powers | {base: self.powers.get(base, 0) + k for base, k in powers.items()}
        return _scalar(self.scale * scale, merged)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, power: int) -> Scalar:
        powers = {base: k * power for base, k in self.powers.items()}
        if any(abs(k) > MAX_DEGREE for k in powers.values()):
            raise TooLarge(f"a polynomial has a degree above {MAX_DEGREE}")
        return _scalar(self.scale**power, powers)


Scalar = Fraction | Ratio


def as_ratio(base: Poly) -> Ratio:
    return Ratio(Fraction(1), {base: 1})


def expanded(powers: dict[Poly, int]) -> Poly:
    return prod((base**k for base, k in powers.items() if k), start=ONE)


def parts(value: Scalar) -> tuple[Fraction, dict[Poly, int]]:
    return (value.scale, value.powers) if isinstance(value, Ratio) else (value, {})


def _scalar(scale: Fraction, powers: dict[Poly, int]) -> Scalar:
    if max(abs(scale.numerator), scale.denominator).bit_length() > MAX_BITS:
        raise TooLarge(f"a number has more than {MAX_BITS} bits")
    powers = {base: k for base, k in powers.items() if k}
    return Ratio(scale, powers) if scale and powers else scale


def power(base: Scalar, exponent: int) -> Scalar:
    scale = parts(base)[0]
    if max(abs(scale.numerator), scale.denominator).bit_length() * exponent > MAX_BITS:
        raise TooLarge(f"a power has more than {MAX_BITS} bits")
    return base**exponent


def cleared(values: list[Scalar]) -> tuple[list[Poly], Scalar]:
    """Polynomials, and the one unit that scales each of them back to its value."""
    split = [parts(value) for value in values]
    present = [powers for scale, powers in split if scale]
    bases = dict.fromkeys(base for powers in present for base in powers)
    least = {base: min(powers.get(base, 0) for powers in present) for base in bases}
    denominator = lcm(*(scale.denominator for scale, _ in split))
    polys = []
    for scale, powers in split:
        extra = {base: powers.get(base, 0) - k for base, k in least.items()} if scale else {}
        polys.append(expanded(extra) * int(scale * denominator))
    return polys, _scalar(Fraction(1, denominator), least)


def times(poly: Poly | int, unit: Scalar) -> Scalar:
    """poly * unit, with the content, the monomial factor and known denominators taken out."""
    scale, powers = parts(unit)
    if not isinstance(poly, Poly) or not poly:
        return _scalar(scale * _terms(poly).get(0, 0), powers)
    content = gcd(*poly.terms.values()) * (1 if poly.terms[max(poly.terms)] > 0 else -1)
    powers, common = dict(powers), 0
    for index, _ in exponents(min(poly.terms)):
        least = min(monomial >> WIDTH * index & FIELD for monomial in poly.terms)
        common += least << WIDTH * index
        powers[Poly.variable(index)] = powers.get(Poly.variable(index), 0) + least
    poly = Poly({monomial - common: c // content for monomial, c in poly.terms.items()})
    for base in powers:
        try:
            while powers[base] < 0 and len(base.terms) > 1:
                poly //= base
                powers[base] += 1
        except ArithmeticError:
            continue
    if poly != ONE:
        powers[poly] = powers.get(poly, 0) + 1
    return _scalar(scale * content, powers)
