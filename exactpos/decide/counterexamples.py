"""The search for values at which a claim fails, and for the plainest such values."""

import random
from collections.abc import Iterator
from fractions import Fraction
from math import lcm
from typing import Any

from ..algebra import points, solver
from ..algebra.algebraic import RealAlgebraic
from ..algebra.unknowns import restricted_to
from ..kernel.calculus.proofs import conjuncts
from ..kernel.cases import Facts
from ..kernel.claims import Claim
from ..kernel.conditions import Condition, every, negated
from ..kernel.polynomials import Poly
from ..kernel.rejection import TooLarge
from ..kernel.syntax import named
from ..kernel.terms import Term, parts_of
from ..kernel.types import QUANTIFIERS
from ..kernel.unfolding import Unfolding
from . import generators
from .readings import shortcuts
from .signs import refuted_by_kernel
from .statements import is_analytic, largest_size, shapes_in, symbols_in, written_values
from .verdict import Record
from .witnesses import with_witnesses

Values = dict[str, Any]
_LARGEST_WITHOUT_SHORTCUTS = 8
_LARGEST_FOR_THE_SOLVER = 2
_HASTE = 0.2


def evidence_against(claim: Claim, values: Values) -> Record | None:
    """Evidence that these values refute the claim. A name that it binds may have one too."""
    own = written_values({name: x for name, x in values.items() if name in claim.variables})
    evidence: Record = {"rule": "counterexample", "values": own}
    bound = {x.name for x in parts_of(*claim.formulas) if x.op == "bound"} - own.keys()
    if tried := written_values({name: x for name, x in values.items() if name in bound}):
        evidence["witnesses"] = {name: [value] for name, value in tried.items()}
    if largest_size(claim) > _LARGEST_WITHOUT_SHORTCUTS:
        evidence = shortcuts(claim, evidence)
    unfolding = Unfolding(claim, evidence := with_witnesses(claim, evidence))
    found = unfolding.violation()
    if isinstance(found, bool) or unfolding.variables.are_pinned:
        return evidence if found is True else None
    escape = unfolding.restricted(negated(found))
    proof = refuted_by_kernel(escape, unfolding.variables, _HASTE)[1]
    return proof and evidence | {"proof": proof}


def refutes(claim: Claim, values: Values) -> bool:
    try:
        return evidence_against(claim, values) is not None
    except TooLarge:  # these values are; others may not be
        return False


def violation(unfolding: Unfolding) -> Condition:
    return unfolding.restricted(unfolding.violation())


def values_at(
    claim: Claim, unfolding: Unfolding, point: dict[int, Any], known: Values | None = None
) -> Values:
    """A point in the unfolding's variables, by name. What it leaves open does not matter."""
    values: Values = {
        name: [[Fraction(0)] * columns for _ in range(rows)]
        for name, (rows, columns) in shapes_in(claim).items()
    }
    values |= dict.fromkeys(symbols_in(claim), Fraction(1)) | (known or {})
    for index, value in point.items():
        term = unfolding.variables.labels[index]
        if isinstance(value, RealAlgebraic):
            number = value.number()
            value = number.exact or f"the root of {number.minpoly} near {number.approx}"
        if term.op == "name" and term.name in values:
            values[term.name] = value
        elif term.op == "entry":
            matrix, i, j = term.args
            values[matrix.name][int(i.value) - 1][int(j.value) - 1] = value
    return values


def sampled(claim: Claim, trials: int, seed: int = 0) -> Values | None:
    return next((v for v in _trials(claim, trials, random.Random(seed)) if refutes(claim, v)), None)


def optimised(claim: Claim, starts: int, seed: int = 0) -> Values | None:
    """By minimising, in floats, how far a point is from being a counterexample."""
    from .guessing.optimising import candidates

    whole = dict(values_at(claim, Unfolding(claim, {}), {}))
    return next(
        (whole | v for v in candidates(claim, seed, starts) if refutes(claim, whole | v)), None
    )


def denied_by_solver(claim: Claim, seed: int) -> Values | None:
    """Where the conditions are not linear, the kernel seldom shows that nothing meets them."""
    is_small = 0 < largest_size(claim) <= _LARGEST_FOR_THE_SOLVER
    if not is_small or not any(x.op in QUANTIFIERS for x in parts_of(*claim.formulas)):
        return None
    from .guessing.optimising import examples

    for values in examples(claim, seed):
        unfolding = Unfolding(claim, {"values": written_values(values)})
        found = unfolding.violation()
        if (
            found is not False
            and solver.solve(unfolding.restricted(negated(found)), 0.3) == "unsat"
        ):
            return values
    return None


def seems_possible(claim: Claim) -> bool:
    """Whether floats find values that meet its hypotheses, with room to spare in strict ones."""
    from .guessing.optimising import can_be_met

    return any(x.is_matrix for x in claim.variables.values()) and can_be_met(claim)


def _is_plain(formula: Term) -> bool:
    leaves = (x for x in formula.args if x.op in ("name", "number") and not x.is_matrix)
    return len(list(leaves)) == len(formula.args) > 0


def _trials(claim: Claim, trials: int, chance: random.Random) -> Iterator[Values]:
    symbols, shapes, unfolding = symbols_in(claim), shapes_in(claim), Unfolding(claim, {})
    given = list(conjuncts(list(map(claim.expanded, claim.given))))
    plain = (*claim.assume, *filter(_is_plain, given))
    _, facts = Facts({}).propagate(every(unfolding.truth(f).holds for f in plain))
    is_polynomial = not is_analytic(*claim.let.values(), *claim.formulas)
    signs = {}
    for name in symbols:
        (variable,) = unfolding.variables.variable(named(name)).powers
        signs[name] = facts.possible(variable) or facts.possible(Poly({0: 1}))
    for trial in range(trials):
        values: Values = {}
        for name, shape in shapes.items():
            wanted = {formula.op for formula in given if formula.args == (claim.variables[name],)}
            values[name] = generators.matrix(chance, *shape, wanted, reach=1 + 4 * trial // trials)
        if shapes and len(symbols) == 1 and is_polynomial:
            # Thresholds and equalities in one scalar are solved for, not hit by luck.
            partial = Unfolding(claim, {"values": written_values(values)})
            condition, variables = violation(partial), partial.variables
            constants = {
                k: low
                for k, (low, _) in variables.enclosures.items()
                if k not in variables.radicands
            }
            point = points.sampled_point(restricted_to(condition, constants))
            if point is not None:
                yield values_at(claim, partial, point, values)
            continue
        reach = min(trial, 3 + 10 * trial // trials)
        yield values | {name: points.small_value(chance, signs[name], reach) for name in symbols}


def _plainer(value: Fraction) -> list[Fraction]:
    whole, sign = Fraction(round(value)), 1 if value > 0 else -1
    options = [Fraction(k * sign) for k in range(4)] + [
        whole,
        Fraction(round(value / 2)),
        Fraction(sign, 2),
    ]
    options += [value.limit_denominator(d) for d in (4, 10, 100)]
    return [x for x in dict.fromkeys(options) if _height(x) < _height(value)]


def _height(value: Fraction) -> int:
    return abs(value.numerator) + 2 * value.denominator


def shrunk(claim: Claim, values: Values) -> Values:
    """Replace entries by plainer numbers for as long as the claim still fails."""
    rows = [row for value in values.values() if isinstance(value, list) for row in value]
    slots: list[tuple[Any, Any]] = [(row, j) for row in rows for j in range(len(row))]
    slots += [(values, name) for name, value in values.items() if isinstance(value, Fraction)]
    if len(slots) <= 40 and largest_size(claim) <= _LARGEST_WITHOUT_SHORTCUTS:
        _simplify_each(claim, values, slots)
        if _clear_denominators(claim, values, rows):
            _simplify_each(claim, values, slots)
    return values


def _clear_denominators(claim: Claim, values: Values, rows: list[list[Any]]) -> bool:
    """Many claims do not depend on the scale of their matrices."""
    if not all(isinstance(x, Fraction) for row in rows for x in row):
        return False
    scale = lcm(*(x.denominator for row in rows for x in row))
    if not 1 < scale <= 20:
        return False
    for row in rows:
        row[:] = (x * scale for x in row)
    if refutes(claim, values):
        return True
    for row in rows:
        row[:] = (x / scale for x in row)
    return False


def _simplify_each(claim: Claim, values: Values, slots: list[tuple[Any, Any]]) -> None:
    changed = True
    while changed:
        changed = False
        for holder, key in slots:
            original = holder[key]
            for holder[key] in _plainer(original):
                if refutes(claim, values):
                    changed = True
                    break
            else:
                holder[key] = original
