"""Values for the names that quantifiers bind, in a claim at one size."""

from fractions import Fraction
from typing import Any

from ..algebra import points, solver
from ..algebra.unknowns import variables_of
from ..kernel.claims import Claim
from ..kernel.conditions import every
from ..kernel.polynomials import parts
from ..kernel.syntax import spell
from ..kernel.terms import Term, parts_of, substitute
from ..kernel.types import QUANTIFIERS
from ..kernel.unfolding import Unfolding
from ..kernel.values import as_matrix
from .statements import largest_size
from .verdict import Record

_SECONDS = 0.5


def with_witnesses(claim: Claim, evidence: Record) -> Record:
    """Whole numbers are tried in turn. Other values are solved for, where all else is a number."""
    binders = [x for x in parts_of(*claim.formulas) if x.op in QUANTIFIERS]
    if not binders:
        return evidence
    found = {name: list(tried) for name, tried in evidence.get("witnesses", {}).items()}
    last = min((largest_size(claim) - 1) ** 2 + 3, 40)
    for name in (x.args[0] for x in binders if x.args[0].type.sort in ("nat", "order")):
        found.setdefault(name.name, []).extend(map(str, range(last)))
    unfolding = Unfolding(claim, evidence | {"witnesses": found})
    if unfolding.violation() is not False or not evidence.get("values"):
        unfolding.failure()
        for binder, choice in list(unfolding.meaning.choices.items()):
            if (value := _solved(unfolding, binder, choice)) is not None:
                found.setdefault(binder.args[0].name, []).append(value)
    return evidence | {"witnesses": found} if found else evidence


def _solved(unfolding: Unfolding, binder: Term, choice: Term) -> Any:
    truth = unfolding.truth(substitute(binder.args[1], {binder.args[0]: choice}))
    condition = truth.holds if binder.op == "exists" else truth.fails
    rows = as_matrix(unfolding.value(choice)[0])
    indices = [[next(iter(parts(x)[1])).variables()[0] for x in row] for row in rows]
    labels = unfolding.variables.labels
    if condition is False or any(labels[k].op != "unknown" for k in variables_of(condition)):
        return None
    point = points.sampled_point(condition, trials=12)
    if point is None or not set(point) <= {k for row in indices for k in row}:
        condition = every([condition, *unfolding.variables.definitions])
        found = solver.solve(condition, _SECONDS)
        if not isinstance(found, dict):
            return None
        point = points.rational_near(condition, found) or {k: x.low for k, x in found.items()}
    table = [[spell(point.get(k, Fraction(0))) for k in row] for row in indices]
    return table if choice.is_matrix else table[0][0]
