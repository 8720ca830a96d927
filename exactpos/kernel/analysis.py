"""The meaning, at one size, of what is no polynomial condition: quantifiers, extremes, spectra.

Where a formula speaks of some value, a variable stands for the value that decides it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache

from . import definitions, eigenvalues, matrices, spectra
from .conditions import every, negated, some
from .meaning import Meaning, Reading, Truth, conjunction, exactly, is_polynomial, replaced, where
from .polynomials import Scalar
from .terms import ZERO, Term, constant, difference, instances, make, parts_of, substitute, variable
from .types import QUANTIFIERS, SCALAR, Type, within
from .values import Scope, as_matrix, as_scalar

_MIRRORED = {"<": ">", "<=": ">=", ">=": "<=", ">": "<", "=": "=", "!=": "!="}
_OVER_EIGENVALUES = {"abs": "rho", "re": "abscissa"}
_MOST_SPLIT = 6


@lru_cache(maxsize=1 << 14)
def _pieces(formula: Term) -> list[Term]:
    """Its closed terms that go by cases, inner ones first."""
    ops = ("max", "min", "sum", "prod", "rank", "norm_1", "norm_inf")
    found = (x for x in parts_of(formula) if x.op in ops and x.is_closed)
    return sorted(found, key=lambda x: x.depth)


class Analysis(Meaning):
    """`witnesses` are values to try for the names that quantifiers bind. Any are safe."""

    def __init__(
        self,
        scope: Scope,
        readings: Mapping[Term, Reading],
        witnesses: Mapping[str, Sequence[Term]],
    ) -> None:
        super().__init__(scope, readings)
        self.witnesses = witnesses
        # For each quantifier, the variable that stands for its deciding value.
        self.choices: dict[Term, Term] = {}

    def _unfold(self, formula: Term) -> Truth:
        op, args = formula.op, formula.args
        if op in QUANTIFIERS:
            return self._quantified(formula)
        if op == "each_eigenvalue" and not _is_equation(formula):
            return self._at_eigenvalues(*args)
        if op in definitions.PLAIN or op in definitions.INDEXED:
            return where(self.scope.evaluate(args[0])[1], self.truth(definitions.unfolded(formula)))
        if formula.binds or op == "defined" or any(arg.type.sort == "formula" for arg in args):
            return super()._unfold(formula)
        for relation, sides in ((op, args), (_MIRRORED[op], args[::-1])) if op in _MIRRORED else ():
            if truth := self._bounded(sides[0], relation, sides[1]):
                return truth
        for piece in _pieces(formula):
            if cases := self._cases(piece):
                truths = [where(c.holds, self.truth(replaced(formula, piece, x))) for c, x in cases]
                return Truth(some(t.holds for t in truths), some(t.fails for t in truths))
        return super()._unfold(formula)

    def _quantified(self, formula: Term) -> Truth:
        """The deciding value of `exists` is one at which the body holds, or failing that, one at
        which it is undefined. So the body there has the truth of the whole."""
        name, body = formula.args
        body = body if formula.op == "exists" else make("not", body)
        tried = (x for x in self.witnesses.get(name.name, ()) if within(x.type, name.type))
        holds = [
            every([self.scope.evaluate(x)[1], self.truth(substitute(body, {name: x})).holds])
            for x in tried
        ]
        self.scope.variables.are_pinned, chosen = False, Truth(False, False)
        if name.type.sort in ("scalar", "matrix"):
            self.choices[formula] = choice = self._variable(name.type)
            chosen = self.truth(substitute(body, {name: choice}))
        elif (base := _raised_to_positive(body, name)) and base.type.dims != (1, 1):
            never = make("and", make("nonneg", base), make("not", make("primitive", base)))
            chosen = Truth(False, self.truth(never).holds)
        truth = Truth(some([*holds, chosen.holds]), every([negated(some(holds)), chosen.fails]))
        return truth if formula.op == "exists" else ~truth

    def _variable(self, kind: Type, value: Scalar | None = None) -> Term:
        new = variable(f"#value {len(self.scope.known)}", kind, "placeholder")
        if value is not None:
            self.scope.known[new] = value, True
        self.scope.evaluate(new)
        return new

    def _at_eigenvalues(self, s: Term, matrix: Term, body: Term) -> Truth:
        if body.op in ("<", "<=") and body.args[1].is_closed:
            left, bound = body.args
            if left.args == (s,) and left.op in _OVER_EIGENVALUES:
                return self.truth(make(body.op, make(_OVER_EIGENVALUES[left.op], matrix), bound))
        value, defined = self.scope.evaluate(matrix)
        variables = self.scope.variables
        found = eigenvalues.listed(as_matrix(value), variables)
        if found is None:  # the one at which the body comes off worst
            found = [(variables.loose((matrix, body, "x")), variables.loose((matrix, body, "y")))]
            poly = matrices.resolvent(as_matrix(value)).characteristic
            variables.definitions.append(
                some([negated(defined), eigenvalues.is_root(poly, found[0])])
            )
        points = ([self._variable(SCALAR, part) for part in z] for z in found)
        bodies = (definitions.in_real_terms(body, s, x, y) for x, y in points)
        return where(defined, conjunction(map(self.truth, bodies)))

    def _bounded(self, largest: Term, relation: str, bound: Term) -> Truth | None:
        """rho or abscissa beside a bound often needs no value of its own."""
        extremes = _OVER_EIGENVALUES.values()
        if largest.op not in extremes or any(part.op in extremes for part in parts_of(bound)):
            return None
        if relation in (">", ">=", "!="):
            opposite = self._bounded(largest, {">": "<=", ">=": "<", "!=": "="}[relation], bound)
            return opposite and ~opposite
        (matrix, defined), (limit, is_limit) = map(self.scope.evaluate, (largest.args[0], bound))
        matrix, limit, defined = as_matrix(matrix), as_scalar(limit), every([defined, is_limit])
        polys = [matrices.resolvent(b).characteristic for b in matrices.diagonal_blocks(matrix)]
        is_rho = largest.op == "rho"
        below = every(spectra.within_bound(poly, limit, is_rho) for poly in polys)
        if relation == "<":
            return where(defined, exactly(below))
        signed = eigenvalues.has_perron_root(largest.op, matrix)
        tests = [spectra.up_to_bound(poly, limit, is_rho) for poly in polys]
        if signed is False and None in tests:
            return None
        needed = every(spectra.none_right_of(poly, limit) for poly in polys)
        at_most = Truth(every([signed, needed]), negated(needed))
        if signed is not True and None not in tests:
            at_most = exactly(every(test for test in tests if test is not None))
        self.scope.variables.are_pinned &= signed is True or None not in tests
        return where(defined, conjunction([at_most, exactly(relation == "<=" or negated(below))]))

    def _cases(self, piece: Term) -> list[tuple[Truth, Term]]:
        """When it equals each of some plainer terms. Nothing, if it is best left a value."""
        always, op = exactly(True), piece.op
        if op in ("sum", "prod"):
            terms = list(instances(piece))
            return [(always, make("+" if op == "sum" else "*", *terms) if terms[1:] else terms[0])]
        if not piece.free or not self._count_symbolic(*piece.free):
            return []
        if op == "rank":
            matrix, defined = self.scope.evaluate(piece.args[0])
            ranks = enumerate(spectra.ranks(as_matrix(matrix)))
            return [(exactly(every([defined, c])), constant(k)) for k, c in ranks]
        if op in definitions.INDEXED:
            is_small = self._count_symbolic(*piece.args) <= _MOST_SPLIT
            return [(always, definitions.unfolded(piece))] if is_small else []
        options, relation = list(instances(piece)), ">=" if op == "max" else "<="
        return [
            (conjunction(self.truth(make(relation, x, y)) for y in options), x)
            for x in (options if len(options) <= _MOST_SPLIT else ())
        ]

    def _count_symbolic(self, *terms: Term) -> int:
        rows = (row for term in terms for row in as_matrix(self.scope.evaluate(term)[0]))
        return sum(self.scope.variables.bounds(x) is None for row in rows for x in row)


def _raised_to_positive(body: Term, k: Term) -> Term | None:
    """A, if the body says that A^k is positive, which for a nonnegative A is to be primitive."""
    is_positive = body.op == "positive" or (body.op == ">" and body.args[1] is ZERO)
    if is_positive and body.args[0].op == "**" and body.args[0].is_matrix:
        base, power = body.args[0].args
        return base if power is k and base.is_closed else None
    return None


def _is_equation(formula: Term) -> bool:
    s, _, body = formula.args
    return body.op == "=" and is_polynomial(difference(*body.args), s)
