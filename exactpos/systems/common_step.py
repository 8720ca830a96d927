"""Steps h at which Euler's matrix I + hA equals -A^-1, that is, I + A + hA^2 = 0."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from flint import fmpq_poly

from ..algebra.algebraic import RealAlgebraic, roots_of_irreducible
from ..algebra.matrices import RationalMatrix, identity, polynomial_at
from ..algebra.rational_functions import Entry, substituted, to_term
from ..algebra.univariate import irreducible_factors, polynomial_term, to_fraction
from ..decide.conditions import total
from ..kernel.syntax import Expr, named, number, parse
from ..language.building import FALSE, TRUE, ZERO, all_of, any_of, apply, substitute
from ..language.printing import readable
from ..language.steps import LARGEST_WORKED, Step, equation, remark
from .derivation import Branch, Derivation
from .domain import assumptions_of
from .naming import fresh_name
from .parametric import completed, conditions_for, require_parameter
from .system import System
from .worked import data_steps

_LARGEST_EXPLAINED = 12


def _ways(system: System) -> Iterator[tuple[Expr, Entry]]:
    """Conditions that together cover every solution, each with its step."""
    matrix = system.matrices["A"]
    shifted, square = matrix + identity(system.size), matrix @ matrix

    def by_pivot(i: int, j: int) -> tuple[Expr, Entry]:
        step = -shifted[i, j] / square[i, j]
        equations = shifted.scaled(square[i, j]) + square.scaled(-shifted[i, j])
        vanishing = (_is(entry, "=") for *_, entry in equations.nonzeros())
        return all_of([_is(shifted[i, j] * square[i, j], "<"), *vanishing]), step

    if system.size == 2:
        # Either 1 + s + hs^2 is the characteristic polynomial, up to scale, or A is scalar.
        (a, b), (c, d) = matrix.dense()
        if determinant := a * d - b * c:
            yield all_of([_is(determinant + a + d, "="), _is(a + d, "<")]), 1 / determinant
        if a:
            scalar = [_is(b, "="), _is(c, "="), _is(a - d, "="), _is(a + 1, "<")]
            yield all_of(scalar), -(1 + a) / (a * a)
        return
    # I + A = -hA^2 is not zero, so some entry of it gives h. One that never vanishes is enough.
    pivots = [(i, j) for i, j, _ in square.nonzeros() if shifted[i, j]]
    assumed = assumptions_of(system)
    for i, j in pivots:
        if any(assumed.plainly(_is(m[i, j], "!=")) for m in (shifted, square)):
            yield by_pivot(i, j)
            return
    yield from (by_pivot(i, j) for i, j in pivots)


def _is(entry: Entry, relation: str) -> Expr:
    return apply(relation, to_term(entry), ZERO)


def _vanishing(formula: Expr) -> list[str]:
    """The parameters that the formula sets to 0."""
    parts = formula.args if formula.op == "and" else (formula,)
    equations = (part.args for part in parts if part.op == "=")
    return [left.name for left, right in equations if left.name and right == ZERO]


def common_steps(system: System, solve_for: str | None) -> Iterator[Derivation]:
    system.require_kind("common-step", "continuous")
    require_parameter(solve_for, system.symbols)
    own = tuple(eigenvalue_steps(system))
    steps = (*data_steps("The step that each eigenvalue asks for", system), *own) if own else ()
    result = Derivation("common-step", system, notes=tuple(step.rule for step in own), steps=steps)
    yield result
    conditions, h = conditions_for(system, TRUE), fresh_name("h", system)
    branches: list[Branch] = []
    for way, step in _ways(system):
        formula = conditions.shortest(all_of([*system.needs, way]))
        if zeros := _vanishing(formula):
            rest = substitute(way, dict.fromkeys(zeros, ZERO))
            pinned = (apply("=", named(name), ZERO) for name in zeros)
            formula = conditions.shortest(all_of([*system.needs, *pinned, rest]))
            step = substituted(step, dict.fromkeys(zeros, Fraction(0)))
        branches += [Branch(formula, {h: to_term(step)})] * (formula != FALSE)
    for branch in branches[::-1]:
        others = any_of(other.formula for other in branches if other is not branch)
        if conditions.shortest(apply("implies", branch.formula, others)) == TRUE:
            branches.remove(branch)
    whole = any_of(branch.formula for branch in branches)
    whole = TRUE if conditions.shortest(whole) == TRUE else whole
    result = replace(
        result, formula=whole, values=_piecewise(branches, h), branches=tuple(branches)
    )
    yield result

    works = parse(f"{h} > 0 and I + A + {h}*A**2 = 0")
    elsewhere = replace(system, assume=(*system.assume, apply("not", total(whole))))
    checks = [elsewhere.claim(apply("not", works))]
    for formula, values in branches:
        there = replace(system, assume=(*system.assume, total(formula)), needs=())
        checks.append(there.claim(works, given=(), **values))
    yield from completed(replace(result, verdict=conditions.checked(checks)), system, (), solve_for)


def _piecewise(branches: list[Branch], h: str) -> dict[str, Expr]:
    if len(branches) < 2:
        return dict(branches[0].values) if branches else {}
    pieces = [part for branch in branches for part in (branch.values[h], branch.formula)]
    return {h: apply("Piecewise", *pieces[:-1], TRUE)}


def _own_step(s: RealAlgebraic, h: RealAlgebraic) -> Step:
    rule = f"s = {s.number()}: h = {h.number()}".replace("= ≈", "≈")
    forms = s.closed_form(), h.closed_form()
    if forms[0] is None or forms[1] is None or s.minpoly.degree() > 2:
        return remark(rule)
    return Step(rule, substitute(parse("1 + s + h*s**2 = 0"), {"s": forms[0], "h": forms[1]}))


def eigenvalue_steps(system: System) -> Iterator[Step]:
    """Each eigenvalue's h from 1 + s + hs^2 = 0, and then whether the matrix equation holds."""
    matrix, asked = system.matrices["A"], set[Fraction | None]()
    if not isinstance(matrix, RationalMatrix) or matrix.height > _LARGEST_EXPLAINED:
        return
    for factor, _ in irreducible_factors(matrix.charpoly):
        if factor[0] == 0:
            yield remark("s = 0: no h solves 1 + s + h*s^2 = 0")
            asked.add(None)
            continue
        # h = -(1 + s)/s^2 as a polynomial in s, which is constant if conjugates share their h.
        modulus = fmpq_poly(factor)
        step = -fmpq_poly([1, 1]) * fmpq_poly([0, 0, 1]).xgcd(modulus)[1] % modulus
        asked.add(to_fraction(step[0]) if step.degree() <= 0 else None)
        real = roots_of_irreducible(factor)
        yield from (_own_step(s, s.image(step)) for s in real)
        if len(real) < factor.degree():
            roots, value = (readable(polynomial_term(poly, "s")) for poly in (factor, step))
            yield remark(f"the complex roots s of {roots}: h = {value}")
    common = asked.pop() if len(asked) == 1 else None
    if common is None:
        yield remark("the eigenvalues have no h in common, so I + A + h*A^2 = 0 has no solution")
        return
    residual = polynomial_at([Fraction(1), Fraction(1), common], matrix)
    if any(residual.rows()):
        rule = f"the eigenvalues share h = {common}, yet the matrix equation fails"
    else:
        rule = (
            f"the eigenvalues share h = {common}, and the matrix equation does hold"
            + ", but a step must be positive" * (common <= 0)
        )
    left = substitute(parse("I + A + h*A**2"), {"h": number(common)})
    yield equation(rule, left, residual.term()) if matrix.height <= LARGEST_WORKED else remark(rule)
