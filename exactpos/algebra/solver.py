"""Z3 on sign conditions. Its `unsat` is trusted as `solver`; its points are checked again."""

from fractions import Fraction
from typing import Any, Literal

from ..kernel.conditions import Condition, Junction, polynomials
from ..kernel.polynomials import Poly, exponents
from ..kernel.syntax import rational, spell
from .algebraic import RealAlgebraic, real_roots
from .univariate import polynomial
from .unknowns import RELATIONS

Point = dict[int, RealAlgebraic]
SECONDS = 10.0


def _polynomial(poly: Poly) -> str:
    summands = (
        f"(* {'(- 1.0)' if c < 0 else '1.0'} {spell(abs(c))}.0"
        + "".join(f" x{index}" * k for index, k in exponents(monomial))
        + ")"
        for monomial, c in poly.terms.items()
    )
    return f"(+ 0.0 {' '.join(summands)})"


def _formula(condition: Condition, names: dict[Poly, str]) -> str:
    if isinstance(condition, bool):
        return str(condition).lower()
    if isinstance(condition, Junction):
        parts = " ".join(_formula(part, names) for part in condition.parts)
        return f"({'and' if condition.needs_all else 'or'} {parts})"
    product = "".join(f" {names[base]}" * power for base, power in condition.factors)
    return f"({RELATIONS[condition.signs].replace('!=', 'distinct')} (* 1.0{product}) 0.0)"


def solve(condition: Condition, seconds: float = SECONDS) -> Point | Literal["unsat", "unknown"]:
    """A real point that meets the condition."""
    if isinstance(condition, bool):
        return {} if condition else "unsat"
    import z3

    names = {poly: f"p{k}" for k, poly in enumerate(polynomials(condition))}
    indices = sorted({index for poly in names for index in poly.variables()})
    script = [f"(declare-const x{index} Real)" for index in indices]
    script += [f"(define-fun {name} () Real {_polynomial(poly)})" for poly, name in names.items()]
    script.append(f"(assert {_formula(condition, names)})")
    # A context of its own keeps an answer from depending on what was asked before.
    context = z3.Context()
    for tactic, share in (("qfnra-nlsat", 0.5), ("qfnra", 0.5)):
        solver = z3.Tactic(tactic, context).solver()
        solver.set("timeout", max(int(seconds * share * 1000), 1))
        solver.from_string("\n".join(script))
        outcome = solver.check()
        if outcome == z3.unsat:
            return "unsat"
        if outcome == z3.sat:
            model = solver.model()
            return {k: _value(model.eval(z3.Real(f"x{k}", context), True)) for k in indices}
    return "unknown"


def _value(value: Any) -> RealAlgebraic:
    import z3

    if z3.is_rational_value(value):
        return RealAlgebraic.of(rational(value.as_string()))
    coefficients: list[Fraction] = [rational(c.as_string()) for c in value.poly()]
    return real_roots(polynomial(coefficients))[int(value.index()) - 1]
