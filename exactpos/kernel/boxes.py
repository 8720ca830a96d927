"""Removes the variables that range over a box from a condition that is to be refuted.

On a box, a polynomial is an average of its Bernstein coefficients, which are free of the box's
variables. So it can only have a sign that they allow. Cutting the box brings them closer to it.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm, prod
from typing import Any

from .cases import Facts
from .conditions import Condition, Sign, every, polynomials, rewritten, sign_is, simplified, some
from .polynomials import FIELD, WIDTH, Poly, Ratio, Scalar, as_ratio, expanded, times
from .rejection import TooLarge, field, only_keys, require
from .syntax import named, rational
from .variables import Variables

Box = dict[int, tuple[Fraction, Fraction]]
MAX_COEFFICIENTS = 300_000
# A value has one of these signs only if, for each relation, some coefficient meets it.
_NEEDED = {
    (-1,): ("<",),
    (-1, 0): ("<=",),
    (0,): ("<=", ">="),
    (-1, 1): ("!=",),
    (0, 1): (">=",),
    (1,): (">",),
}


def without_box(condition: Condition, variables: Variables, record: dict[str, Any]) -> Condition:
    """It can be met if the condition can. A cut is [name, point, cut below, cut above], or []."""
    only_keys(record, "ranges", "cuts")
    condition, facts = Facts({}).propagate(condition)
    box: Box = {}
    for name, (low, high) in field(record, "ranges", dict).items():
        index = variables.by_label[named(name)]
        box[index], x = (rational(low), rational(high)), as_ratio(Poly.variable(index))
        inside = every([sign_is(x - box[index][0], ">="), sign_is(x - box[index][1], "<=")])
        require(simplified(inside, facts.possible) is True, f"{name} may leave its range")

    def pieces(box: Box, cut: list[Any]) -> Iterator[Box]:
        if cut == []:
            yield box
            return
        name, point, below, above = cut
        index, middle = variables.by_label[named(name)], rational(point)
        yield from pieces(box | {index: (box[index][0], middle)}, below)
        yield from pieces(box | {index: (middle, box[index][1])}, above)

    cuts = field(record, "cuts", list)
    return some(weakened(condition, facts, piece) for piece in pieces(box, cuts))


def weakened(condition: Condition, facts: Facts, box: Box) -> Condition:
    """What the condition and the facts ask of the other variables, if they hold in the box."""
    known = [Sign(((base, 1),), signs) for base, signs in facts.known.items()]
    outside = {b: signs for b, signs in facts.known.items() if box.keys().isdisjoint(b.variables())}
    possible = Facts(outside).possible

    def weaken(atom: Sign) -> Condition:
        inner = {b: k for b, k in atom.factors if not box.keys().isdisjoint(b.variables())}
        if not inner or (signs := tuple(sorted(atom.signs))) not in _NEEDED:
            return True if inner else atom
        rest = Ratio(Fraction(1), {b: k for b, k in atom.factors if b not in inner})
        values = [rest * c for c in coefficients(expanded(inner), box)]
        return every(some(sign_is(x, relation) for x in values) for relation in _NEEDED[signs])

    inside = [fact for fact in known if fact.factors[0][0] not in outside]
    result = simplified(rewritten(every([*inside, condition]), weaken), possible)
    used = {index for base in polynomials(result) for index in base.variables()}
    wanted = (b for b in outside if len(b.terms) > 1 or used.issuperset(b.variables()))
    return every([result, *(Sign(((base, 1),), outside[base]) for base in wanted)])


def coefficients(poly: Poly, box: Box) -> list[Scalar]:
    """Each up to a positive factor: put (low + high*y)/(1 + y) for x, and clear the fractions."""
    degrees = {index: max(m >> WIDTH * index & FIELD for m in poly.terms) for index in box}
    if (count := prod(degree + 1 for degree in degrees.values())) > MAX_COEFFICIENTS:
        raise TooLarge(f"a polynomial has more than {MAX_COEFFICIENTS} Bernstein coefficients")
    for index, (low, high) in box.items():
        y, unit = Poly.variable(index), lcm(low.denominator, high.denominator)
        top, bottom = y * int(high * unit) + int(low * unit), (y + 1) * unit
        by_power: dict[int, dict[int, int]] = {}
        for monomial, c in poly.terms.items():
            power = monomial >> WIDTH * index & FIELD
            by_power.setdefault(power, {})[monomial - (power << WIDTH * index)] = c
        images = (Poly(c) * (top**k * bottom ** (degrees[index] - k)) for k, c in by_power.items())
        poly = sum(images, Poly({}))
    mask = sum(FIELD << WIDTH * index for index in box)
    groups: dict[int, dict[int, int]] = {}
    for monomial, c in poly.terms.items():
        groups.setdefault(monomial & mask, {})[monomial & ~mask] = c
    found = [times(Poly(terms), Fraction(1)) for terms in groups.values()]
    return found if len(found) == count else [*found, Fraction(0)]
