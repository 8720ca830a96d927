"""How many roots lie where. Roots on a boundary are found exactly, the others by balls."""

from typing import Any, NamedTuple

from flint import ctx, fmpq_poly, fmpz_poly

from ..kernel.syntax import spell
from .algebraic import precisions, roots_of_irreducible
from .univariate import ball_ends, complex_roots, irreducible_factors


class RootCounts(NamedTuple):
    """Against the imaginary axis and against the unit circle, with multiplicity."""

    left: int
    axis: int
    right: int
    inside: int
    on: int
    outside: int


def _irreducible_by_axis(factor: fmpz_poly) -> tuple[int, int, int]:
    """An irreducible polynomial with a root iw also has -iw, so it is s or it is even."""
    degree, rising = factor.degree(), factor.coeffs()
    if degree <= 1:
        return (
            int(degree and factor[0] * factor[1] > 0),
            int(factor[0] == 0),
            int(factor[0] * factor[1] < 0),
        )
    if not any(rising[1::2]):
        axis = 2 * sum(root < 0 for root in roots_of_irreducible(fmpz_poly(rising[::2])))
        return (degree - axis) // 2, axis, (degree - axis) // 2
    for bits in precisions():
        with ctx.workprec(bits):
            parts = [root.real for root in complex_roots(factor)]
        left, right = sum(part < 0 for part in parts), sum(part > 0 for part in parts)
        if left + right == degree:
            break
    return left, 0, right


def _irreducible_by_circle(factor: fmpz_poly) -> tuple[int, int, int]:
    """z = (1 + s)/(1 - s) takes the axis to the circle, and sends a root at -1 to infinity."""
    with ctx.workprec(128):
        gaps = [abs(root) - 1 for root in complex_roots(factor)]
    if all(gap < 0 or gap > 0 for gap in gaps):
        return sum(gap < 0 for gap in gaps), 0, sum(gap > 0 for gap in gaps)
    mapped, power = fmpz_poly([]), fmpz_poly([1])
    for c in reversed(factor.coeffs()):
        mapped, power = mapped * fmpz_poly([1, 1]) + power * c, power * fmpz_poly([1, -1])
    inside, _, outside = _irreducible_by_axis(mapped)
    return inside, factor.degree() - inside - outside, outside


def isolating_discs(poly: fmpq_poly) -> dict[str, Any]:
    """Evidence for the kernel, if the roots are simple and well clear of both boundaries."""
    bits = 64
    with ctx.workprec(2 * bits):
        roots = complex_roots(poly.numer())
        gaps = [gap for z in roots for gap in (z.real, abs(z) - 1)]
        if len(roots) < poly.degree() or not all(abs(gap) > 2.0**-40 for gap in gaps):
            return {}
    centres = [
        [spell(round(ball_ends(part)[0] * 2**bits)) for part in (z.real, z.imag)] for z in roots
    ]
    return {"bits": bits, "discs": centres}


def count_roots(poly: fmpq_poly) -> RootCounts:
    """
    >>> count_roots(fmpq_poly([2, 1, 2, 1]))
    RootCounts(left=1, axis=2, right=0, inside=0, on=2, outside=1)
    """
    totals = [0] * 6
    for factor, multiplicity in irreducible_factors(poly):
        counts = _irreducible_by_axis(factor) + _irreducible_by_circle(factor)
        totals = [total + multiplicity * k for total, k in zip(totals, counts, strict=True)]
    return RootCounts(*totals)
