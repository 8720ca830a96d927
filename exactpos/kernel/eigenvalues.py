"""Eigenvalues as values: exact or enclosed for a matrix of numbers, and else as unknowns."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import cos, prod, sin
from typing import NamedTuple

from . import matrices
from .conditions import Condition, every, negated, sign_is, some
from .matrices import Matrix
from .polynomials import Scalar
from .rejection import TooLarge
from .spectra import Coefficients, none_right_of
from .variables import Variables, key_of, root_between

Complex = tuple[Scalar, Scalar]
_Numbers = tuple[Fraction, ...]  # a polynomial, the constant first
_ZERO, _ONE = Fraction(0), Fraction(1)
_BITS, _MOST_ROUNDS, _LARGEST_DENOMINATOR, _LARGEST_DEGREE = 200, 400, 10**25, 60


def complex_product(a: Complex, b: Complex) -> Complex:
    return a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]


def _at(poly: Coefficients, z: Complex) -> Complex:
    total: Complex = _ZERO, _ZERO
    for c in reversed(poly):
        re, im = complex_product(total, z)
        total = re + c, im
    return total


def _divided(top: _Numbers, bottom: _Numbers) -> tuple[_Numbers, _Numbers]:
    rest, quotient = list(top), []
    while len(rest) >= len(bottom):
        quotient.append(lead := rest.pop() / bottom[-1])
        for k, c in enumerate(bottom[:-1], len(rest) + 1 - len(bottom)):
            rest[k] -= lead * c
    while rest and not rest[-1]:
        rest.pop()
    return tuple(quotient[::-1]), tuple(rest)


def _without_repeats(poly: _Numbers) -> _Numbers:
    common, rest = poly, tuple(k * c for k, c in enumerate(poly))[1:]
    while rest:
        common, rest = tuple(c / rest[-1] for c in rest), _divided(common, rest)[1]
    return _divided(poly, common)[0]


class _Disc(NamedTuple):
    """It holds one root and no other, so the root is real if the centre is."""

    x: Fraction
    y: Fraction
    radius: Fraction


def _discs(monic: _Numbers) -> list[_Disc]:
    """Weierstrass's corrections W find the centres. Discs of radius n|W| that are apart hold one
    root each, as they contain Gershgorin's discs of a matrix with these eigenvalues."""
    degree, common = len(monic) - 1, prod({c.denominator for c in monic})
    sizes = [c.numerator.bit_length() - c.denominator.bit_length() for c in monic if c]
    bits = _BITS + 2 * max(map(abs, sizes))
    reach = max(abs(size) // k for k, size in enumerate(sizes[::-1]) if k) if sizes[1:] else 0
    if degree > _LARGEST_DEGREE or bits > 20 * _BITS:
        raise TooLarge(f"eigenvalues are enclosed up to size {_LARGEST_DEGREE}, for short entries")
    scaled = [int(c * common) << bits * k for k, c in enumerate(reversed(monic))]
    turns = [0.4 + 6.283 * k / degree for k in range(degree)]
    centres = [tuple(int(f(t) * 2**30) << bits + reach - 30 for f in (cos, sin)) for t in turns]

    def correction(k: int) -> tuple[int, int]:
        (a, b), x, y, u, v = centres[k], 0, 0, common, 0
        for c in scaled:
            x, y = x * a - y * b + c, x * b + y * a
        for c, d in centres[:k] + centres[k + 1 :]:
            u, v = u * (a - c) - v * (b - d), u * (b - d) + v * (a - c)
        if not (norm := u * u + v * v):
            raise TooLarge("two eigenvalues are too close to tell apart")
        return (x * u + y * v) // norm, (y * u - x * v) // norm

    for _ in range(_MOST_ROUNDS):
        moved = 0
        for k, (a, b) in enumerate(centres):
            x, y = correction(k)
            centres[k], moved = (a - x, b - y), max(moved, abs(x), abs(y))
        if moved < 8:
            break
    centres = [(a, b if abs(b) > 64 else 0) for a, b in centres]
    radius = degree * (2 + max(abs(x) + abs(y) for x, y in map(correction, range(degree))))
    if any(
        max(abs(a - c), abs(b - d)) <= 2 * radius for (a, b), (c, d) in combinations(centres, 2)
    ):
        raise TooLarge("two eigenvalues are too close to tell apart")
    return [_Disc(*(Fraction(x, 1 << bits) for x in (a, b, radius))) for a, b in centres]


@lru_cache(maxsize=256)
def _located(
    characteristic: _Numbers,
) -> tuple[list[tuple[Fraction, Fraction]], _Numbers, list[_Disc]]:
    """The roots whose x and y^2 are rational; what is left of the polynomial; and its discs."""
    poly, exact = _without_repeats(characteristic), []
    discs = _discs(poly)
    for disc in discs:
        x, square = (z.limit_denominator(_LARGEST_DENOMINATOR) for z in (disc.x, disc.y**2))
        quotient, rest = _divided(poly, (x * x + square, -2 * x, _ONE) if square else (-x, _ONE))
        if not rest:
            poly = quotient
            exact.append((x, square))
    return exact, poly, [] if len(poly) == 1 else _discs(poly) if exact else discs


def _numbers(matrix: Matrix) -> _Numbers | None:
    poly = matrices.resolvent(matrix).characteristic
    numbers = tuple(c for c in poly if isinstance(c, Fraction))
    return numbers if len(numbers) == len(poly) else None


def listed(matrix: Matrix, variables: Variables) -> list[Complex] | None:
    """Each distinct eigenvalue, if the characteristic polynomial has no variable."""
    if (characteristic := _numbers(matrix)) is None:
        return None
    exact, poly, discs = _located(characteristic)
    found: list[Complex] = [
        (x, sign * variables.square_root(square))
        for x, square in exact
        for sign in ([_ONE, -_ONE] if square else [_ONE])
    ]
    for k, (x, y, radius) in enumerate(discs):
        re = variables.between((poly, k, "re"), x - radius, x + radius)
        found.append((re, y and variables.between((poly, k, "im"), y - radius, y + radius)))
        variables.definitions += [] if y else [is_root(list(poly), found[-1])]
    return found


def is_root(poly: Coefficients, z: Complex) -> Condition:
    return every(sign_is(part, "=") for part in _at(poly, z))


def has_perron_root(op: str, matrix: Matrix) -> Condition:
    """Then `rho`, or `abscissa`, is the largest real root."""
    entries = ((i, j, x) for i, row in enumerate(matrix) for j, x in enumerate(row))
    return every(sign_is(x, ">=") for i, j, x in entries if i != j or op == "rho")


def largest(op: str, matrix: Matrix, variables: Variables) -> Scalar:
    """`rho` is the largest modulus of an eigenvalue, and `abscissa` the largest real part."""
    blocks = matrices.diagonal_blocks(matrix)
    return variables.maximum([_of_block(op, block, variables) for block in blocks])


def _of_block(op: str, block: Matrix, variables: Variables) -> Scalar:
    if len(block) == 1:
        return variables.magnitude(block[0][0]) if op == "rho" else block[0][0]
    if (characteristic := _numbers(block)) is None:
        poly = matrices.resolvent(block).characteristic
        key = op, tuple(map(key_of, poly))
        value: Scalar
        value, x, y = (variables.loose((key, part)) for part in "vxy")
        z = (x, y) if op == "rho" else (value, y)
        modulus = [sign_is(value, ">="), sign_is(value * value - x * x - y * y, "=")]
        variables.definitions += [is_root(poly, z), *(modulus if op == "rho" else ())]
    else:
        exact, _, discs = _located(characteristic)
        poly = list(characteristic)
        contenders: list[Scalar] = [
            variables.square_root(x * x + yy) if op == "rho" else x for x, yy in exact
        ]
        ends = [_extent(op, disc) for disc in discs]
        if ends:
            low, high = (max(side) for side in zip(*ends, strict=True))
            contenders.append(variables.between((op, _located(characteristic)[1]), low, high))
        value = variables.maximum(contenders)
    perron = some([negated(has_perron_root(op, block)), is_root(poly, (value, _ZERO))])
    variables.definitions += [none_right_of(poly, value), perron]
    return value


def _extent(op: str, disc: _Disc) -> tuple[Fraction, Fraction]:
    square = disc.x**2 + disc.y**2
    low, high = root_between(square, square) if op == "rho" else (disc.x, disc.x)
    return low - disc.radius, high + disc.radius
