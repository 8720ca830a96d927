"""Where eigenvalues lie, as conditions. Numbers go by root counts, symbols by determinants."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations, pairwise

from . import roots
from .conditions import Condition, every, sign_is, some
from .matrices import (
    Matrix,
    determinant,
    diagonal_blocks,
    leading_minors,
    product,
    resolvent,
    transpose,
)
from .polynomials import Scalar
from .rejection import TooLarge

Coefficients = list[Scalar]  # the constant first
MAX_COPOSITIVE_SIZE = _MOST_IRREDUCIBLE = 12
_ZERO = Fraction(0)


def _numeric(poly: Coefficients) -> list[int] | None:
    numbers = [c for c in poly if isinstance(c, Fraction)]
    return roots.integral(numbers) if len(numbers) == len(poly) and numbers[-1] else None


def _left_half_plane(poly: Coefficients) -> Condition:
    """Full degree, and every root left of the axis (the Lienard-Chipart criterion)."""
    degree = len(poly) - 1
    if integers := _numeric(poly):
        return roots.axis_counts(integers)[0] == degree
    falling = dict(enumerate(reversed(poly)))
    order = range(degree - 1)
    hurwitz = [[falling.get(2 * j - i + 1, _ZERO) for j in order] for i in order]
    minors = leading_minors(hurwitz) if degree > 2 else []
    if minors and not minors[-1]:
        return False
    tested = [(c, 1) for c in poly] + [(minors[k - 1], k) for k in range(len(minors), 1, -2)]
    # Either p or -p has a positive leading coefficient; a minor of order k scales by sign^k.
    return some(every(sign_is(x * Fraction(sign) ** k, ">") for x, k in tested) for sign in (1, -1))


def _unit_disc(poly: Coefficients) -> Condition:
    return _left_half_plane(roots.to_half_plane(poly))


def _real(poly: Coefficients) -> Condition:
    """Hermite: the Hankel matrix of the roots' power sums is positive semidefinite."""
    degree = len(poly) - 1
    if integers := _numeric(poly):
        return roots.real_count(integers) == degree
    falling = dict(enumerate(reversed(poly)))
    sums: Coefficients = [Fraction(degree)]
    for k in range(1, 2 * degree - 1):
        earlier = (falling.get(j, _ZERO) * sums[k - j] for j in range(1, k))
        sums.append(-sum(earlier, falling.get(k, _ZERO) * Fraction(k)))
    # Up to degree 3 there is at most one complex pair, which the discriminant shows.
    orders = [degree] if degree <= 3 else range(2, degree + 1)
    subsets = (subset for order in orders for subset in combinations(range(degree), order))
    return every(
        sign_is(determinant([[sums[i + j] for j in subset] for i in subset]), ">=")
        for subset in subsets
    )


def _positive(poly: Coefficients) -> Condition:
    alternating = (sign_is(c, "<" if k % 2 else ">") for k, c in enumerate(reversed(poly)))
    return every([*alternating, _real(poly)])


REGIONS: dict[str, Callable[[Coefficients], Condition]] = {
    "hurwitz": _left_half_plane,
    "schur": _unit_disc,
    "outside_unit_circle": lambda poly: _unit_disc(poly[::-1]),
    "real_spectrum": _real,
    "positive_spectrum": _positive,
}


def spectrum_in(region: str, matrix: Matrix) -> Condition:
    blocks = diagonal_blocks(matrix)
    return every(REGIONS[region](resolvent(block).characteristic) for block in blocks)


def _shifted(poly: Coefficients, by: Scalar) -> Coefficients:
    """p(s + by)"""
    result: Coefficients = []
    for c in reversed(poly):
        result = [a + by * b for a, b in zip([c, *result], [*result, _ZERO], strict=True)]
    return result


def _stretched(poly: Coefficients, by: Scalar) -> Coefficients:
    """p(s * by)"""
    return [c * by**k if k else c for k, c in enumerate(poly)]


def within_bound(poly: Coefficients, bound: Scalar, by_modulus: bool) -> Condition:
    """Every root has its modulus, or else its real part, below the bound."""
    if not by_modulus:
        return _left_half_plane(_shifted(poly, bound))
    return bool(bound) and every([sign_is(bound, ">"), _unit_disc(_stretched(poly, bound))])


def none_right_of(monic: Coefficients, bound: Scalar) -> Condition:
    """It holds if no root is right of the bound, and only if no real one is."""
    return every(sign_is(c, ">=") for c in _shifted(monic, bound))


def up_to_bound(monic: Coefficients, bound: Scalar, by_modulus: bool) -> Condition | None:
    """As `within_bound`, with the bound allowed. None for symbols beyond degree 2."""
    moved = _stretched(monic, bound) if by_modulus else _shifted(monic, bound)
    if by_modulus and not bound:
        return every(sign_is(c, "=") for c in monic[:-1])
    if integers := _numeric(moved):
        counts = roots.circle_counts(integers) if by_modulus else roots.axis_counts(integers)
        return not counts[2] and every([not by_modulus or sign_is(bound, ">")])
    if len(monic) > 3:
        return None
    if not by_modulus:
        return none_right_of(monic, bound)
    # At the bound 0 the image has no trace of the middle coefficient.
    middle = sign_is(Fraction(4) * bound * bound - monic[1] * monic[1], ">=")
    image = [sign_is(c, ">=") for c in roots.to_half_plane(moved)]
    return every([sign_is(bound, ">="), len(monic) == 2 or middle, *image])


def ranks(matrix: Matrix) -> list[Condition]:
    """When the rank is 0, 1, ...: the coefficients of X'X are sums of squares of minors."""
    falling = resolvent(product(transpose(matrix), matrix)).characteristic[::-1]
    pairs = pairwise([*falling, _ZERO])
    return [every([sign_is(own, "!="), sign_is(following, "=")]) for own, following in pairs]


def irreducible(matrix: Matrix) -> Condition:
    """No part of the states is closed. A single state is irreducible."""
    states = range(len(matrix))
    surely: Matrix = [[x if isinstance(x, Fraction) else _ZERO for x in row] for row in matrix]
    if len(diagonal_blocks(matrix)) > 1 or len(diagonal_blocks(surely)) == 1:
        return len(diagonal_blocks(matrix)) == 1
    if len(matrix) > _MOST_IRREDUCIBLE:
        raise TooLarge(f"irreducibility with symbols is tested up to size {_MOST_IRREDUCIBLE}")
    return every(
        some(sign_is(matrix[i][j], "!=") for i in part for j in states if j not in part)
        for size in states[1:]
        for part in combinations(states, size)
    )


def primitive(matrix: Matrix) -> Condition:
    """Nonnegative, with a positive power. Wielandt: the power (n - 1)^2 + 1 is then positive."""
    signs = every(sign_is(x, ">=") for row in matrix for x in row)
    states = range(len(matrix))
    reach = [[sign_is(x, ">") for x in row] for row in matrix]
    is_numeric = all(isinstance(edge, bool) for row in reach for edge in row)
    if not is_numeric and len(matrix) > 3:
        raise TooLarge("primitivity with symbols is tested up to size 3")
    for _ in range(((len(matrix) - 1) ** 2).bit_length()):
        reach = [
            [some(every([row[k], reach[k][j]]) for k in states) for j in states] for row in reach
        ]
    return every([signs, *(path for row in reach for path in row)])


def strictly_copositive(matrix: Matrix) -> Condition:
    """x'Qx > 0 for x >= 0 but 0, unless a principal part has det <= 0 and a positive adjugate."""
    states = range(len(matrix))
    if len(matrix) > MAX_COPOSITIVE_SIZE:
        raise TooLarge(f"copositivity is tested up to size {MAX_COPOSITIVE_SIZE}")

    def passes(support: tuple[int, ...]) -> Condition:
        negative = [[-matrix[i][j] - matrix[j][i] for j in support] for i in support]
        characteristic, adjugates = resolvent(negative)
        entries = (sign_is(x, "<=") for row in next(adjugates) for x in row)
        return some([sign_is(characteristic[0], ">"), *entries])

    return every(passes(support) for k in states for support in combinations(states, k + 1))


def divides(monic: Coefficients, left: Coefficients, right: Coefficients) -> Condition:
    """Whether the monic polynomial divides left * right."""
    rest: Coefficients = [_ZERO] * (len(left) + len(right))
    for i, a in enumerate(left):
        for j, b in enumerate(right):
            rest[i + j] += a * b
    while len(rest) >= len(monic):
        lead = rest.pop()
        for k, c in enumerate(monic[:-1], len(rest) + 1 - len(monic)):
            rest[k] -= lead * c
    return every(sign_is(c, "=") for c in rest)
