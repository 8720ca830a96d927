"""The condition on a claim's symbols under which its conclusion holds."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..algebra.inequalities import condition_term
from ..algebra.intervals import Span, solution_set
from ..algebra.simplification import Simplifier, in_factors
from ..algebra.unknowns import variables_of
from ..errors import InputError
from ..kernel.claims import Claim
from ..kernel.conditions import Condition, every
from ..kernel.rejection import Rejected, TooLarge
from ..kernel.syntax import Expr
from ..kernel.unfolding import Unfolding
from ..language.building import TRUE, about_scalars, all_of, any_of, apply, bound_names, subterms
from .prover import Effort, decide
from .readings import shortcuts
from .statements import claim_of
from .verdict import Verdict, together, undecided

if TYPE_CHECKING:
    from .reduction import Reduction

_PARTIAL = ("inv", "1/", "**", "sqrt", "pade", "entry", "unit")
_CONFIRMING = Effort(trials=6, solver_seconds=4)


def total(formula: Expr, holds: bool = True) -> Expr:
    """That the formula holds, or that it fails, in a form that is false where it is undefined.

    Its definitions must be written out, or be defined everywhere.
    """
    op, args = formula.op, formula.args
    if op == "not":
        return total(args[0], not holds)
    if op in ("and", "or"):
        parts = [total(arg, holds) for arg in args]
        return all_of(parts) if (op == "and") == holds else any_of(parts)
    if op == "implies":
        return total(apply("or", apply("not", args[0]), args[1]), holds)
    if op == "iff":
        return total(apply("and", apply("implies", *args), apply("implies", *args[::-1])), holds)
    if op in ("exists", "forall"):
        return formula if holds else apply("not", formula)
    if op in ("all", "each_pade_root", "each_pade_pair"):
        body = total(args[-1], holds)
        inner = apply(op, *args[:-1], body if holds else apply("not", body))
        return inner if holds else apply("not", inner)
    values = () if op == "defined" else args[1:2] if bound_names(formula) else args
    guards = [apply("defined", x) for x in values if any(map(_is_partial, subterms(x)))]
    return all_of([*guards, formula if holds else apply("not", formula)])


def _is_partial(expr: Expr) -> bool:
    if expr.op in ("entry", "unit"):
        return any(index.args for index in expr.args[expr.op == "entry" :])
    return expr.op in _PARTIAL


class Conditions:
    """Unfolds a claim, and shortens conditions under its assumptions. `needs` are part of them.

    What the claim shows must be `total`.
    """

    def __init__(
        self, claim: Claim, needs: Iterable[Expr] = (), reduction: "Reduction | None" = None
    ) -> None:
        claim, self._reduction = reduction.reduced(claim) if reduction else claim, reduction
        self.claim, self.needs, self.simplifier = claim, tuple(needs), Simplifier()
        self._defined = replace(claim, assume=(*claim.assume, *map(about_scalars, self.needs)))
        try:
            self.unfolding = Unfolding(claim, shortcuts(self._defined, {}))
            self.exact = every([*map(self._holds, self.needs), self.unfolding.conclusion().holds])
        except TooLarge:
            raise
        except Rejected as error:
            raise InputError(f"the goal: {error}") from None
        variables = self.unfolding.variables
        unnamed = (k for k in variables_of(self.exact) if variables.labels[k].op == "unknown")
        is_settled = isinstance(self.exact, bool) and self.unfolding.conclusion().fails is (
            not self.exact
        )
        if not is_settled and not (
            variables.are_pinned and variables.radicands.keys() >= set(unnamed)
        ):
            raise TooLarge("a quantifier, an exponential or an eigenvalue cannot be eliminated")

    def _holds(self, formula: Expr) -> Condition:
        return self.unfolding.truth(about_scalars(formula)).holds

    def _context(self) -> Condition:
        return every([self.unfolding.hypotheses().holds, *self.unfolding.variables.definitions])

    def factored(self) -> Condition:
        return in_factors(self.exact, self._context())[0]

    def shortest(self, formula: Expr | None = None) -> Expr:
        """Of the claim's own condition, or of another on the same symbols."""
        condition = self.exact if formula is None else self._holds(formula)
        shortest = self.simplifier.shortest(condition, self._context())
        return condition_term(shortest, self.unfolding.variables)

    def confirmed(self, condition: Expr) -> Verdict:
        """The condition was derived by equivalences; this has the kernel check it afresh."""
        checks = [replace(self._defined, exactly_when=about_scalars(total(condition)))]
        if self.needs:
            implied = apply("implies", total(condition), all_of(self.needs))
            checks.append(claim_of(implied, assume=self.claim.assume))
        verdict = self.checked(checks)
        return self._reduction.restored(verdict) if self._reduction else verdict

    def checked(self, claims: Iterable[Claim]) -> Verdict:
        verdicts = [decide(claim, _CONFIRMING) for claim in claims]
        if any(verdict.verdict == "refuted" for verdict in verdicts):
            return undecided("the derived condition failed its own check")
        reason = "it is equivalent to the goal under the assumptions"
        if self.simplifier.open_questions:
            reason += ", though it may not be the shortest"
        whole = together(verdicts, reason)
        if whole.verdict == "proved":
            return whole
        return Verdict("proved", reason, "solver" if self.simplifier.used_solver else "algebra")


def spans_of(formulas: Iterable[Expr]) -> list[Span] | None:
    """The values of the one symbol that meet these; None if there are other unknowns."""
    unfolding = Unfolding(claim_of(TRUE, assume=formulas), {})
    condition = every([unfolding.truth(formula).holds for formula in unfolding.claim.assume])
    if len(unfolding.variables.labels) > 1:
        return None
    return solution_set(condition)
