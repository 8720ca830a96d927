"""Root counts by Sturm chains or by discs. A polynomial lists its integers, the constant first."""

from fractions import Fraction
from itertools import combinations, pairwise, zip_longest
from math import comb, gcd, lcm
from typing import Any

from .rejection import field, require, typed
from .syntax import rational


def integral(coefficients: list[Fraction]) -> list[int]:
    common = lcm(*(c.denominator for c in coefficients))
    return _primitive([int(c * common) for c in coefficients])


def _primitive(poly: list[int]) -> list[int]:
    while poly and not poly[-1]:
        poly = poly[:-1]
    content = gcd(*poly)
    return [c // content for c in poly]


def _chain(first: list[int], second: list[int]) -> list[list[int]]:
    """Negated remainders, scaled by positive numbers only. The last is the gcd."""
    chain = [first]
    while second:
        chain.append(second)
        rest, sign = first, 1 if second[-1] > 0 else -1
        while len(rest) >= len(second):
            aligned = [0] * (len(rest) - len(second)) + second
            pairs = zip(rest[:-1], aligned, strict=False)
            rest = [sign * (second[-1] * a - rest[-1] * b) for a, b in pairs]
        first, second = second, _primitive([-c for c in rest])
    return chain


def sign_changes(values: list[int]) -> int:
    return sum(a != b for a, b in pairwise(value > 0 for value in values if value))


def _cauchy_index(chain: list[list[int]]) -> int:
    far_left = [poly[-1] * (-1) ** (len(poly) - 1) for poly in chain]
    return sign_changes(far_left) - sign_changes([poly[-1] for poly in chain])


def real_count(poly: list[int]) -> int:
    """Real roots with multiplicity: each gcd with the derivative takes one off every root."""
    count = 0
    while len(poly) > 1:
        chain = _chain(poly, [k * c for k, c in enumerate(poly)][1:])
        count, poly = count + _cauchy_index(chain), chain[-1]
    return count


def axis_counts(poly: list[int]) -> tuple[int, int, int]:
    """Roots left of, on and right of the imaginary axis (Routh-Hurwitz, by Cauchy index).

    The gcd of the two parts of p(iw) holds the roots on the axis, as its real roots, and the
    pairs mirrored in it. The index is left minus right.
    """
    degree = len(poly) - 1
    turned = [c * (-1) ** ((degree - k) // 2) for k, c in enumerate(poly)]
    leading, trailing = (
        _primitive([c * ((degree - k) % 2 == parity) for k, c in enumerate(turned)])
        for parity in (0, 1)
    )
    chain = _chain(leading, trailing)
    axis, surplus = real_count(chain[-1]), _cauchy_index(chain)
    return (degree - axis + surplus) // 2, axis, (degree - axis - surplus) // 2


def to_half_plane(poly: list[Any]) -> list[Any]:
    """(1 - s)^n p((1 + s)/(1 - s)): the disc becomes the left half plane; z = -1 is lost."""
    result: list[Any] = []
    for k, c in enumerate(reversed(poly)):
        shifted = [a + b for a, b in zip_longest([0, *result], result, fillvalue=0)]
        result = [a + c * ((-1) ** j * comb(k, j)) for j, a in enumerate(shifted)]
    return result


def circle_counts(poly: list[int]) -> tuple[int, int, int]:
    """Roots inside, on and outside the unit circle."""
    inside, _, outside = axis_counts(_primitive(to_half_plane(poly)))
    return inside, len(poly) - 1 - inside - outside, outside


def counts_by_discs(poly: list[int], centres: list[tuple[int, int]], bits: int) -> tuple[int, ...]:
    """Both counts, from a disc about each root. A centre is (a + ib)/2^bits.

    Some root is within n|p(z)/p'(z)| of any z, so n such discs that are apart hold one each.
    """
    degree, one, radius = len(poly) - 1, 1 << bits, 1 << 16
    require(len(centres) == degree, "rule 'root-count': there must be one disc for each root")
    for (a, b), (c, d) in combinations(centres, 2):
        require(max(abs(a - c), abs(b - d)) > 2 * radius, "rule 'root-count': two discs meet")
    for a, b in centres:
        x = y = dx = dy = 0
        for k, coefficient in enumerate(reversed(poly)):
            dx, dy = dx * a - dy * b + x, dx * b + dy * a + y
            x, y = x * a - y * b + (coefficient << bits * k), x * b + y * a
        is_tight = degree**2 * (x * x + y * y) < radius**2 * (dx * dx + dy * dy)
        is_clear = (
            abs(a) > radius and not (one - radius) ** 2 <= a * a + b * b <= (one + radius) ** 2
        )
        require(is_tight and is_clear, "rule 'root-count': a disc is too wide, or meets a boundary")
    left = sum(a < 0 for a, _ in centres)
    inside = sum(a * a + b * b < one * one for a, b in centres)
    return left, 0, degree - left, inside, 0, degree - inside


def counts(poly: list[int], evidence: dict[str, Any], regions: tuple[bool, ...]) -> tuple[int, ...]:
    """Three counts for each region: True is the unit circle, and False the imaginary axis."""
    if "discs" not in evidence:
        require("bits" not in evidence, "unknown key 'bits'")
        return sum(((circle_counts if disc else axis_counts)(poly) for disc in regions), ())
    bits = field(evidence, "bits", int)
    require(16 < bits <= 4096, "'bits' is out of range")
    pairs = (typed(pair, list, "a centre") for pair in field(evidence, "discs", list))
    found = counts_by_discs(poly, [(int(rational(a)), int(rational(b))) for a, b in pairs], bits)
    return sum((found[3:] if disc else found[:3] for disc in regions), ())
