"""Where a polynomial is positive throughout a box of some of its variables."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, pairwise
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..kernel.conditions import ANY, Signs
from .algebraic import RealAlgebraic, real_roots, simplest_between
from .rational_functions import Entry
from .univariate import to_fmpq

Box = Mapping[str, tuple[Fraction, Fraction]]
Point = dict[str, Fraction]
_MOST_COEFFICIENTS = 100_000
_MOST_CASES = 64
_MOST_PIECES = 4000
_MOST_PROJECTED, _HIGHEST_PROJECTED = 3, 120


class OutOfReach(Exception):
    """The methods here do not settle it."""


class Case(NamedTuple):
    """The polynomial, with some of the box's variables at these ends."""

    poly: fmpq_mpoly
    corner: Point


def degrees(poly: fmpq_mpoly) -> dict[str, int]:
    """Of the variables that occur."""
    pairs = zip(poly.context().names(), poly.degrees(), strict=True)
    return {name: int(k) for name, k in pairs if k > 0}


def _at(poly: fmpq_mpoly, name: str, value: Fraction) -> fmpq_mpoly:
    return poly.subs({name: to_fmpq(value)})


def _bernstein(poly: fmpq_mpoly, box: Box) -> fmpq_mpoly:
    """The coefficients of its monomials in the box's variables are the Bernstein coefficients,
    up to positive factors."""
    context, highest = poly.context(), degrees(poly)
    ranges = [box.get(name) for name in context.names()]
    if prod(k + 1 for name, k in highest.items() if name in box) > _MOST_COEFFICIENTS:
        raise OutOfReach
    pairs = list(zip(context.gens(), ranges, strict=True))
    unit = poly.compose(*(x * to_fmpq(r[1] - r[0]) + to_fmpq(r[0]) if r else x for x, r in pairs))
    tops = [highest.get(name, 0) if name in box else None for name in context.names()]
    mirrored = {
        tuple(k if top is None else top - k for k, top in zip(powers, tops, strict=True)): c
        for powers, c in unit.terms()
    }
    return context.from_dict(mirrored).compose(*(x + 1 if r else x for x, r in pairs))


def plain_sign(poly: fmpq_mpoly, box: Box, positive: Collection[str], strict: bool = False) -> int:
    """1 or -1 if it plainly keeps that sign in the box, where 0 counts unless `strict`; else 0."""
    highest = degrees(poly)
    if not poly or highest.keys() - {*box, *positive}:
        return 0
    signs = {c > 0 for c in poly.coeffs()}
    if len(signs) > 1 or any(box[name][0] <= 0 for name in highest if name in box):
        image = _bernstein(poly, box)
        signs, names = {c > 0 for c in image.coeffs()}, poly.context().names()
        inside = [k for k, name in enumerate(names) if name in box]
        present = {tuple(powers[k] for k in inside) for powers in image.monoms()} if strict else ()
        if strict and len(present) < prod(highest.get(names[k], 0) + 1 for k in inside):
            return 0
    return 0 if len(signs) > 1 else 1 if True in signs else -1


def signs_in(entry: Entry, box: Box, positive: Collection[str]) -> Signs:
    """Those that are not plainly ruled out, wherever it is defined."""
    if isinstance(entry, Fraction):
        return frozenset({(entry > 0) - (entry < 0)})
    with suppress(OutOfReach):
        below = plain_sign(entry.denominator, box, positive)
        for strict in (True, False):
            if sign := below * plain_sign(entry.numerator, box, positive, strict):
                return frozenset({sign} if strict else {sign, 0})
    return ANY


def worst_cases(poly: fmpq_mpoly, box: Box, positive: Collection[str]) -> list[Case]:
    """The polynomial is positive, or nonnegative, in the box exactly if each of these is."""
    pending, found = [Case(poly, {})], []
    while pending:
        poly, corner = pending.pop()
        if plain_sign(poly, box, positive, strict=True) > 0:
            continue
        name, ends = _worst_ends(poly, box, positive)
        pending += [Case(_at(poly, name, end), corner | {name: end}) for end in ends]
        found += [] if ends else [Case(poly, corner)]
        if len(pending) + len(found) > _MOST_CASES:
            raise OutOfReach
    return found


def _worst_ends(
    poly: fmpq_mpoly, box: Box, positive: Collection[str]
) -> tuple[str, tuple[Fraction, ...]]:
    """A variable whose worst value is at an end: the polynomial over a positive one is monotone
    in it, or the polynomial is concave."""
    highest = degrees(poly)
    inside = [name for name in highest if name in box]
    slopes = (poly.derivative(name) for name, k in highest.items() if k == 1 and name not in box)
    # Over the slope of a gain, it is the gain's bound that is monotone.
    divisors = [
        slope * sign for slope in slopes if (sign := plain_sign(slope, box, positive, True))
    ]
    for name in inside:
        x = poly.context().gen(poly.context().variable_to_index(name))
        powers = [x**k for k in range(highest[name] + 1 if box[name][0] > 0 else 1)]
        for divisor in (*divisors, *powers):
            change = poly.derivative(name) * divisor - poly * divisor.derivative(name)
            if not change or (sign := plain_sign(change, box, positive)):
                return name, (box[name][bool(change) and sign < 0],)
    for name in inside:
        curvature = poly.derivative(name).derivative(name)
        if not curvature or plain_sign(curvature, box, positive) < 0:
            return name, box[name]
    return "", ()


def is_positive(poly: fmpq_mpoly, box: Box, strict: bool = True) -> bool:
    """Throughout the box, which holds all of its variables."""
    pending = [dict(box)]
    for _ in range(_MOST_PIECES):
        if not pending:
            return True
        piece = pending.pop()
        for rest, _corner in worst_cases(poly, piece, ()):
            names = list(degrees(rest))
            centre: dict[str | int, fmpq] = {
                name: to_fmpq(sum(piece[name], Fraction(0)) / 2) for name in names
            }
            value = rest.subs(centre).leading_coefficient() if rest.subs(centre) else 0
            if value < 0 or (strict and not value):
                return False
            if names and not (not strict and plain_sign(rest, piece, ()) > 0):
                name = max(names, key=lambda x: _width(piece[x]) / _width(box[x]))
                low, high = piece[name]
                pending += [
                    piece | {name: half} for half in pairwise((low, (low + high) / 2, high))
                ]
                break
    raise OutOfReach


def _width(ends: tuple[Fraction, Fraction]) -> Fraction:
    return ends[1] - ends[0]


def threshold(poly: fmpq_mpoly, box: Box, gain: str) -> tuple[int, RealAlgebraic]:
    """For a polynomial of degree 1 in its one other variable, with a slope that keeps its sign:
    that sign, and the value of the variable at which the least value in the box is 0."""
    slope = plain_sign(poly.derivative(gain), box, (), strict=True)
    if degrees(poly)[gain] != 1 or not slope or len(degrees(poly)) > _MOST_PROJECTED + 1:
        raise OutOfReach
    polys = [poly]
    for name in (name for name in degrees(poly) if name in box):
        polys = _irreducible(_projected(polys, name, box[name]))
    index = poly.context().variable_to_index(gain)
    roots: set[RealAlgebraic] = set()
    for factor in polys:
        rising = {int(powers[index]): c for powers, c in factor.terms()}
        roots.update(real_roots(fmpq_poly([rising.get(k, 0) for k in range(max(rising) + 1)])))
    # The answer changes only at one of these roots, and only once.
    candidates = sorted(roots)
    while len(candidates) > 1:
        half = len(candidates) // 2
        sample = simplest_between(candidates[half - 1], candidates[half])
        is_above = is_positive(_at(poly, gain, sample), box) == (slope > 0)
        candidates = candidates[:half] if is_above else candidates[half:]
    return slope, candidates[0]


def _projected(
    polys: list[fmpq_mpoly], name: str, ends: tuple[Fraction, Fraction]
) -> Iterator[fmpq_mpoly]:
    """Where none of these vanishes, the roots in `name` between the ends keep their order."""
    if any(poly.total_degree() > _HIGHEST_PROJECTED for poly in polys):
        raise OutOfReach
    yield from (_at(poly, name, end) for poly in polys for end in ends)
    moving = [poly for poly in polys if name in degrees(poly)]
    yield from (poly.resultant(poly.derivative(name), name) for poly in moving)
    yield from (first.resultant(second, name) for first, second in combinations(moving, 2))


def _irreducible(polys: Iterator[fmpq_mpoly]) -> list[fmpq_mpoly]:
    return list({str(f): f for poly in polys if poly for f, _ in poly.factor()[1]}.values())
