"""What formulas mean: for each, a condition under which it holds and one under which it fails.

Where a term is undefined neither condition is met, so an undefined conclusion is never proved
and an undefined hypothesis never excuses a claim.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from . import matrices, spectra
from .conditions import Condition, every, negated, sign_is, some
from .matrices import Matrix
from .pade import poles
from .polynomials import FIELD, WIDTH, Poly, Ratio, Scalar, expanded, parts, times
from .rejection import Rejected, require
from .syntax import COMPARISONS, Expr, number
from .terms import (
    ZERO,
    Term,
    difference,
    instances,
    make,
    minus,
    placeholder,
    rewritten,
    substitute,
    variable,
)
from .types import SCALAR
from .values import MAX_PADE_ORDER, Scope, Value, add, as_integer, as_matrix, as_scalar, multiply

_OF_ENTRIES = {
    "strictly_copositive": spectra.strictly_copositive,
    "irreducible": spectra.irreducible,
    "primitive": spectra.primitive,
}
_POLE_ROLES = ("pole_real", "pole_norm")


class Truth(NamedTuple):
    holds: Condition
    fails: Condition

    def __invert__(self) -> Truth:
        return Truth(self.fails, self.holds)


def exactly(condition: Condition) -> Truth:
    return Truth(condition, negated(condition))


def conjunction(truths: Iterable[Truth]) -> Truth:
    kept = []
    for truth in truths:
        if truth.fails is True:
            return truth
        kept.append(truth)
    return Truth(every(t.holds for t in kept), some(t.fails for t in kept))


def where(guard: Condition, truth: Truth) -> Truth:
    return Truth(every([guard, truth.holds]), every([guard, truth.fails]))


def _entrywise(value: Value, relation: str) -> Condition:
    if relation == "!=":
        return negated(_entrywise(value, "="))
    rows = value if isinstance(value, list) else [[value]]
    return every(sign_is(entry, relation) for row in rows for entry in row)


def _off_diagonal(matrix: Matrix, relation: str) -> Condition:
    rows = enumerate(matrix)
    return every(sign_is(x, relation) for i, row in rows for j, x in enumerate(row) if i != j)


def _difference(left: Value, right: Value) -> Value:
    """Any matrix may be compared with 0."""
    if isinstance(left, list) and not isinstance(right, list):
        return left
    if isinstance(right, list) and not isinstance(left, list):
        return multiply(Fraction(-1), right)
    return add(left, multiply(Fraction(-1), right))


@lru_cache(maxsize=1 << 14)
def _first_abs(term: Term) -> Term | None:
    inner = next(filter(None, map(_first_abs, term.args)), None)
    return inner or (term if term.op == "abs" and term.is_closed and not term.is_matrix else None)


def replaced(term: Term, old: Term, new: Term) -> Term:
    return rewritten(term, lambda part: new if part is old else part)


class Reading(NamedTuple):
    """How evidence asks for an atom `hurwitz(...)` or `schur(...)` to be tested."""

    test: str
    vector: Sequence[Term]
    order: Sequence[int]


class Meaning:
    def __init__(self, scope: Scope, readings: Mapping[Term, Reading]) -> None:
        require(all(atom.op in ("hurwitz", "schur") for atom in readings), "not a stability atom")
        self.scope, self.readings = scope, readings
        self._truths: dict[Term, Truth] = {}

    def truth(self, formula: Term) -> Truth:
        if formula not in self._truths:
            self._truths[formula] = self._unfold(formula)
        return self._truths[formula]

    def _unfold(self, formula: Term) -> Truth:
        truth = self.truth
        match formula.op, formula.args:
            case "true" | "false", ():
                return exactly(formula.op == "true")
            case "not", (inner,):
                return ~truth(inner)
            case "and", inner_formulas:
                return conjunction(map(truth, inner_formulas))
            case "or", inner_formulas:
                return ~conjunction(~truth(inner) for inner in inner_formulas)
            case "implies", (left, right):
                return truth(make("or", make("not", left), right))
            case "iff", (left, right):
                return conjunction(
                    truth(make("implies", *p)) for p in ((left, right), (right, left))
                )
            case "defined", (term,):
                return exactly(self.scope.evaluate(term)[1])
            case "all", _:
                return conjunction(map(truth, instances(formula)))
            case "each_pade_root" | "each_pade_pair", _:
                return self._at_poles(formula)
            case "each_eigenvalue" | "minpoly_divides", _:
                return self._divisibility(formula)
        if absolute := _first_abs(formula):
            inner = absolute.args[0]
            sign = truth(make(">=", inner, ZERO))
            cases = [
                where(condition, truth(replaced(formula, absolute, value)))
                for condition, value in ((sign.holds, inner), (sign.fails, minus(inner)))
                if condition is not False
            ]
            return Truth(some(case.holds for case in cases), some(case.fails for case in cases))
        if formula in self.readings:
            return self._reading(formula, self.readings[formula])
        evaluated = [self.scope.evaluate(arg) for arg in formula.args]
        defined = every(guard for _, guard in evaluated)
        return where(defined, exactly(self._atom(formula.op, [value for value, _ in evaluated])))

    def _atom(self, predicate: str, args: list[Value]) -> Condition:
        match predicate, args:
            case _, [left, right] if predicate in COMPARISONS:
                return _entrywise(_difference(left, right), predicate)
            case "nonneg" | "positive", [x]:
                return _entrywise(x, ">=" if predicate == "nonneg" else ">")
            case "metzler" | "diagonal", [list(x)]:
                return _off_diagonal(x, ">=" if predicate == "metzler" else "=")
            case "invertible", [list(x)]:
                return sign_is(matrices.determinant(x), "!=")
            case _, [list(x)] if predicate in _OF_ENTRIES:
                return _OF_ENTRIES[predicate](x)
            case _, [list(x)] if predicate in spectra.REGIONS:
                return spectra.spectrum_in(predicate, x)
        raise Rejected(f"{predicate!r} has no meaning at one size")

    def _at_poles(self, formula: Term) -> Truth:
        """The body at each real pole; or at the real part and squared modulus of each pair."""
        bound, (value, defined) = formula.binds, self.scope.evaluate(formula.args[-2])
        order, bodies = as_integer(value, 1, MAX_PADE_ORDER), []
        for k, (re, im) in enumerate(poles(order)):
            if bool(im) != (len(bound) == 2):
                continue
            values = {}
            for name, role, near in zip(bound, _POLE_ROLES, (re, re * re + im * im), strict=False):
                values[name] = pole = variable(f"{role} {order} {k}", op="placeholder")
                label = Expr(role, (number(order), number(k)))
                if order <= 2:  # these are whole numbers
                    self.scope.known[pole] = Fraction(round(near)), True
                elif pole not in self.scope.known:
                    self.scope.known[pole] = self.scope.variables.constant(label, near), True
            bodies.append(substitute(formula.args[-1], values))
        return where(defined, conjunction(map(self.truth, bodies)))

    def _reading(self, atom: Term, reading: Reading) -> Truth:
        test, argument = reading.test, atom.args[0]
        if test in ("a-stable", "diagonal-pade"):
            require(atom.op == "schur" and argument.op == "pade", f"{test!r} is about pade(...)")
            return self._a_stable(argument, converse=test == "diagonal-pade")
        value, defined = self.scope.evaluate(argument)
        matrix = as_matrix(value)
        if atom.op == "schur":
            signed = _entrywise(matrix, ">=")
            matrix = as_matrix(_difference(matrix, matrices.identity(len(matrix))))
        else:
            signed = _off_diagonal(matrix, ">=")
        if test == "minors":
            blocks = matrices.diagonal_blocks(matrices.scaled(matrix, Fraction(-1)))
            minors = [minor for block in blocks for minor in matrices.leading_minors(block)]
            return where(every([defined, signed]), exactly(_entrywise([minors], ">")))
        rows = matrix if test == "right-vector" else matrices.transpose(matrix)
        return Truth(every([defined, signed, self._dominant(rows, reading)]), False)

    def _a_stable(self, pade: Term, converse: bool) -> Truth:
        """These approximants map the left half plane into the disc; diagonal ones, only that."""
        inner, *degrees = pade.args
        require(all(degree.op == "number" for degree in degrees), "the degrees must be numbers")
        top, bottom = (as_integer(degrees[k].value, 0, MAX_PADE_ORDER) for k in (0, -1))
        require(bottom and 0 <= bottom - top <= (0 if converse else 2), "it is not A-stable")
        holds, fails = self.truth(make("hurwitz", inner))
        return Truth(holds, converse and every([self.scope.evaluate(pade)[1], fails]))

    def _dominant(self, rows: Matrix, reading: Reading) -> Condition:
        """v > 0 and Av <= 0, each row being strict or fed by a state earlier in the order."""
        evaluated, order = list(map(self.scope.evaluate, reading.vector)), reading.order
        vector = [as_scalar(x) for x, _ in evaluated]
        require(len(vector) == len(rows), "the vector has the wrong length")
        require(sorted(order) == list(range(len(rows))), "'order' must list each state once")
        needed = [*(guard for _, guard in evaluated), _entrywise([vector], ">")]
        for position, i in enumerate(order):
            total = sum((a * v for a, v in zip(rows[i], vector, strict=True) if a), Fraction(0))
            fed = (sign_is(rows[i][j], ">") for j in order[:position])
            needed += [sign_is(total, "<="), some([sign_is(total, "<"), *fed])]
        return every(needed)

    def _divisibility(self, formula: Term) -> Truth:
        """Both predicates say that det(sI - A) divides multiples of a polynomial in s."""
        bound, matrix_term, body = formula.args
        if formula.op == "each_eigenvalue":
            body = difference(*body.args)
        require(is_polynomial(body, bound), f"the expression must be a polynomial in {bound.name}")
        s = placeholder(SCALAR, formula)
        (unknown,) = self.scope.variables.unknown(s).powers
        value, defined = self.scope.evaluate(substitute(body, {bound: s}))
        matrix, matrix_defined = self.scope.evaluate(matrix_term)
        poly = _coefficients(as_scalar(value), unknown.variables()[0])
        characteristic, adjugates = matrices.resolvent(as_matrix(matrix))
        if formula.op == "each_eigenvalue":
            # The derivative takes all but one copy of each root out of the way.
            cofactors = [[c * Fraction(k) for k, c in enumerate(characteristic)][1:]]
        else:
            flat = [[entry for row in adjugate for entry in row] for adjugate in adjugates]
            cofactors = matrices.transpose(flat)
        condition = every(spectra.divides(characteristic, poly, other) for other in cofactors)
        return where(every([defined, matrix_defined]), exactly(condition))


def is_polynomial(term: Term, name: Term) -> bool:
    if name not in term.free:
        return True
    if term.op == "**" and term.args[1].op == "number" and term.args[1].value >= 0:
        return is_polynomial(term.args[0], name)
    is_kept = term.op in (
        "+",
        "-",
        "*",
        "bound",
        "det",
        "trace",
        "transpose",
        "entry",
        "list",
        "row",
    )
    return is_kept and all(is_polynomial(arg, name) for arg in term.args)


def _coefficients(value: Scalar, index: int) -> list[Scalar]:
    inside = {base: k for base, k in parts(value)[1].items() if index in base.variables()}
    unit = value * Ratio(Fraction(1), inside) ** -1 if inside else value
    by_power: dict[int, dict[int, int]] = {}
    for monomial, c in expanded(inside).terms.items():
        power = monomial >> WIDTH * index & FIELD
        by_power.setdefault(power, {})[monomial - (power << WIDTH * index)] = c
    return [times(Poly(by_power.get(k, {})), unit) for k in range(max(by_power) + 1)]
