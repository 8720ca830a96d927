"""A claim at one size, as conditions on real numbers."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import Any

from . import matrices
from .analysis import Analysis
from .cases import read_polynomial, refute_by
from .claims import Claim
from .conditions import Condition, every, negated, sign_is, some
from .meaning import Reading, Truth, conjunction
from .polynomials import Scalar
from .reading import Context
from .rejection import field, listed, only_keys, require, typed
from .syntax import Expr, named, number
from .terms import Term, make, minus, parts_of, variable
from .types import within
from .values import Scope, Value, as_matrix, as_scalar
from .variables import Variables

# Each family of matrices, by two hypotheses about X, or about -X.
FAMILIES = {
    "hurwitz": ("metzler", "hurwitz", 1),
    "schur": ("nonneg", "schur", 1),
    "m-matrix": ("metzler", "hurwitz", -1),
}


def hypotheses_of(family: str, matrix: Term) -> set[Term]:
    *predicates, sign = FAMILIES[family]
    return {make(str(op), matrix if sign == 1 else minus(matrix)) for op in predicates}


class Unfolding:
    """A claim with its names bound, as some evidence asks for it to be read."""

    def __init__(self, claim: Claim, evidence: dict[str, Any]) -> None:
        require(not claim.dimensions, "this rule needs a number for every dimension")
        self.claim, self.variables = claim, Variables()
        self.scope, self.given = Scope(self.variables), claim.given
        defined = (variable(name, term.type) for name, term in claim.let.items())
        self.context = Context(claim.variables, claim.size).binding(*defined)
        self.parametrisation: list[Condition] = []
        values = field(evidence, "values", dict, {})
        for name, unknown in claim.variables.items():
            if unknown.is_matrix and name not in values:
                self.scope.evaluate(unknown)
        for name, data in values.items():
            self._assign(name, Context({}).value(data))
        for name, family in field(evidence, "parametrise", dict, {}).items():
            require(not values and name in claim.variables, "only a variable can be parametrised")
            self._parametrise(claim.variables[name], family)
        readings = {
            claim.expanded(self.context.formula(atom)): self._reading(data)
            for atom, data in field(evidence, "readings", dict, {}).items()
        }
        witnesses = {
            name: [claim.expanded(self.context.value(x)) for x in typed(tried, list, "witnesses")]
            for name, tried in field(evidence, "witnesses", dict, {}).items()
        }
        bound = {x.name for x in parts_of(*claim.formulas) if x.op == "bound"} if witnesses else ()
        require(all(name in bound for name in witnesses), "a witness is for no bound name")
        self.meaning = Analysis(self.scope, readings, witnesses)

    def _assign(self, name: str, term: Term) -> None:
        require(name in self.claim.variables, f"the statement has no variable {name!r}")
        unknown = self.claim.variables[name]
        require(within(term.type, unknown.type), f"the value of {name} is not {unknown.type}")
        value, defined = self.scope.evaluate(term)
        require(self.variables.settled(defined) is True, f"the value of {name} is undefined")
        self.scope.known[unknown] = value, True

    def _parametrise(self, unknown: Term, family: object) -> None:
        """Trade two hypotheses for the general form of a matrix that meets them.

        A Metzler Hurwitz A has v > 0 with Av = -s < 0, so A = M diag(w) with w = 1/v and
        m_ii = -s_i - sum m_ij. A nonnegative Schur matrix is I + A, and an M-matrix is -A.
        """
        require(family in FAMILIES, f"unknown family {family!r}")
        traded, given = hypotheses_of(str(family), unknown), map(self.claim.expanded, self.given)
        stated = dict(zip(self.given, given, strict=True))
        if family == "m-matrix" and not traded <= set(stated.values()):
            traded = {make("m_matrix", unknown)}
        require(traded <= set(stated.values()), "a parametrisation needs its hypotheses given")
        self.given = tuple(term for term in self.given if stated[term] not in traded)
        m = as_matrix(self.scope.evaluate(unknown)[0])
        labels = (Expr("weight", (named(unknown.name), number(j + 1))) for j in range(len(m)))
        w = list(map(self.variables.variable, labels))
        entries = []
        for i, row in enumerate(m):
            entries.append([x * weight for x, weight in zip(row, w, strict=True)])
            entries[i][i] = -sum(row, Fraction(0)) * w[i] + Fraction(family == "schur")
            signs = [sign_is(x, ">" if i == j else ">=") for j, x in enumerate(row)]
            diagonal = sign_is(entries[i][i], ">=") if family == "schur" else True
            self.parametrisation += [*signs, sign_is(w[i], ">"), diagonal]
        sign = Fraction(FAMILIES[str(family)][2])
        self.scope.known[unknown] = matrices.scaled(entries, sign), True

    def _reading(self, data: object) -> Reading:
        record = typed(data, dict, "a reading")
        test = field(record, "test", str)
        if test in ("right-vector", "left-vector"):
            only_keys(record, "test", "vector", "order")
        else:
            require(test in ("minors", "a-stable", "diagonal-pade"), f"unknown test {test!r}")
            only_keys(record, "test")
        vector = (self.claim.expanded(self.context.value(x)) for x in listed(record, "vector", str))
        return Reading(test, tuple(vector), listed(record, "order", int))

    def value(self, term: Term) -> tuple[Value, Condition]:
        return self.scope.evaluate(self.claim.expanded(term))

    def truth(self, formula: Term) -> Truth:
        return Truth(*map(self.variables.settled, self.meaning.truth(self.claim.expanded(formula))))

    def hypotheses(self) -> Truth:
        return conjunction(map(self.truth, chain(self.claim.assume, self.given)))

    def conclusion(self) -> Truth:
        shown = conjunction(map(self.truth, self.claim.show))
        if self.claim.exactly_when is None:
            return shown
        when = self.truth(self.claim.exactly_when)
        return Truth(
            some([every([when.holds, shown.holds]), every([when.fails, shown.fails])]),
            some([every([when.holds, shown.fails]), every([when.fails, shown.holds])]),
        )

    def violation(self) -> Condition:
        """Wherever the values meet this, the claim is false."""
        meets = self.hypotheses().holds
        return meets is not False and every([meets, self.conclusion().fails])

    def is_counterexample(self) -> bool:
        return self.violation() is True

    def require_violation(self, evidence: dict[str, Any]) -> None:
        """Where a quantifier leaves unknowns, a proof shows that none of their values help."""
        if "proof" in evidence:
            escape = self.restricted(negated(self.violation()))
            refute_by(escape, field(evidence, "proof", dict), self.polynomials())
        else:
            found = self.is_counterexample()
            require(found, "rule 'counterexample': these values do not refute the statement")

    def failure(self) -> Condition:
        """A condition that any values must meet for the claim not to hold of them."""
        excused = self.hypotheses().fails
        if excused is True:
            return False
        return self.restricted(every([negated(excused), negated(self.conclusion().holds)]))

    def restricted(self, condition: Condition) -> Condition:
        """The condition, with what is known of the variables that evaluation has brought in."""
        if isinstance(condition, bool):
            return condition
        return every([*self.parametrisation, *self.variables.definitions, condition])

    def polynomials(self) -> Callable[[object], Scalar]:
        """Reads those of the evidence, once the failure has brought in every variable."""
        return partial(read_polynomial, self.variables, self._scalar)

    def _scalar(self, expr: Expr) -> Scalar:
        return as_scalar(self.value(self.context.term(expr))[0])
