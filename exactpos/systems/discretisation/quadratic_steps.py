"""Condition (32): the steps at which a Padé factor keeps a quadratic Lyapunov function x'Px.

With M = A'P + PA it asks that -|z|^2 M - h^2 A'MA be strictly copositive for each complex root z.
Since -M is so itself, the root of least modulus binds.
"""

from dataclasses import replace

from flint import ctx

from ...algebra.algebraic import RealAlgebraic
from ...algebra.balls import number_of
from ...algebra.intervals import Span, solution_set
from ...algebra.matrices import Matrix, RationalMatrix
from ...algebra.pade_roots import pade_roots
from ...decide.statements import claim_of
from ...decide.verdict import undecided
from ...errors import InputError
from ...kernel.rejection import TooLarge
from ...kernel.syntax import parse
from ...kernel.unfolding import Unfolding
from ..lyapunov import check_quadratic
from .methods import Method
from .step_set import EVERY_STEP, StepSet, confirmed


def quadratic_steps(name: str, matrix: RationalMatrix, form: Matrix, method: Method) -> StepSet:
    if not method.is_diagonal:
        raise InputError("--quadratic: condition (32) is about tustin and pade:P")
    valid = check_quadratic({name: matrix}, form, discrete=False)
    if valid.verdict == "refuted":
        raise InputError(f"--quadratic: x'Px is not a Lyapunov function: {valid.reason}")
    if valid.verdict == "undecided" or method.top == 1:
        reason = "first order has no complex root, so (32) asks nothing"
        return (
            StepSet(EVERY_STEP, valid.because(reason))
            if valid.verdict == "proved"
            else StepSet(verdict=valid)
        )
    m, square = f"(transpose({name})*P + P*{name})", 12 if method.top == 2 else 1
    formula = parse(f"strictly_copositive(-{square}*{m} - h**2*transpose({name})*{m}*{name})")
    matrices = {name: matrix, "P": form}
    claim = claim_of(formula, let={key: value.term() for key, value in matrices.items()})
    try:
        spans = tuple(solution_set(Unfolding(claim, {}).conclusion().holds, positive_only=True))
    except TooLarge as error:
        return StepSet(verdict=undecided(str(error)))
    verdict, end = confirmed(formula, matrices, spans), spans[0].high
    cause = f"(32) fails for {name} along some x >= 0"
    if end is None or method.top == 2:
        return StepSet(spans, verdict, {end: cause} if end else {})
    # The set was found for |z| = 1, and scales with it.
    with ctx.workprec(128):
        scaled = number_of(end.ball() * pade_roots(method.top).least_modulus())
    inner = RealAlgebraic.of(scaled.interval[0])
    verdict = replace(verdict, trust="algebra") if verdict.verdict == "proved" else verdict
    return StepSet((Span(spans[0].low, inner),), verdict, {inner: cause}, {inner: scaled})
