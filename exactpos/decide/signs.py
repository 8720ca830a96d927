"""Evidence that no real numbers meet a condition."""

from ..algebra.intervals import solution_set
from ..algebra.sign_proofs import CaseSearch
from ..algebra.unknowns import factorisations, term_of, variables_of
from ..kernel.cases import Facts, factored
from ..kernel.conditions import Condition, polynomials
from ..kernel.variables import Variables
from ..language.printing import text
from .verdict import Record


def refuted_by_kernel(
    failure: Condition, variables: Variables, patience: float = 1
) -> tuple[Condition, Record | None]:
    rest, facts = Facts({}).propagate(failure)
    if rest is False:
        return False, {"rule": "cases"}
    products = factorisations({*polynomials(rest), *facts.known})
    factors = sorted(text(term_of(product, variables)) for product in products)
    proof: Record = {"factors": factors} if factors else {}
    failure = factored(failure, products)
    if len(variables_of(failure)) == 1:
        return failure, None if solution_set(failure) else proof | {"rule": "line"}
    steps = CaseSearch(variables, patience).refute(failure, Facts({}))
    return failure, None if steps is None else {"rule": "cases", **proof, "steps": steps}
