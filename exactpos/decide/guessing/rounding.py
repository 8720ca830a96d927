"""From a point in floats to short rationals near it that meet the same equations exactly."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from ...algebra.intervals import solution_set
from ...algebra.unknowns import restricted_to, variables_of
from ...kernel.conditions import Condition, sign_is
from ...kernel.rejection import Rejected
from ...kernel.terms import Term, difference, identity, make, parts_of
from ...kernel.values import Scope, as_matrix
from ...kernel.variables import Variables
from .batches import Array
from .meeting import literals

_DIGITS = (1, 2, 3, 5)
_RATIONAL = (
    "+",
    "-",
    "*",
    "1/",
    "inv",
    "**",
    "det",
    "trace",
    "transpose",
    "entry",
    "sum",
    "hadamard",
)


def _vanishing(formula: Term) -> Iterator[Term]:
    for atom, holds in literals(formula):
        if (atom.op, holds) == ("invertible", False):
            yield make("det", *atom.args)
        elif (atom.op, holds) in (("=", True), ("!=", False)):
            left, right = atom.args[::-1] if atom.args[1].op in ("rho", "abscissa") else atom.args
            if left.op in ("rho", "abscissa"):  # where it is an eigenvalue, as for positive systems
                shift = make("*", right, identity(left.args[0].type.dims[0]))
                yield make("det", difference(shift, left.args[0]))
            else:
                yield difference(left, right)


class Rounding:
    def __init__(self, formula: Term, variables: Sequence[Term]) -> None:
        scope = Scope(Variables())
        self.entries = {x: as_matrix(scope.evaluate(x)[0]) for x in variables}
        self.equations: list[Condition] = []
        for term in _vanishing(formula):
            if all(x.op in _RATIONAL or not x.free or not x.args for x in parts_of(term)):
                with suppress(Rejected):
                    rows = as_matrix(scope.evaluate(term)[0])
                    self.equations += (sign_is(x, "=") for row in rows for x in row)

    def near(self, point: Mapping[Term, Array]) -> Iterator[dict[str, Any]]:
        """The plainest first."""
        floats = np.concatenate([np.ravel(point[x]) for x in self.entries]).tolist()
        for digits in _DIGITS:
            exact = iter(self._solved(floats, digits))
            tables = {
                x: [[next(exact) for _ in r] for r in rows] for x, rows in self.entries.items()
            }
            yield {x.name: table if x.is_matrix else table[0][0] for x, table in tables.items()}

    def _solved(self, floats: list[float], digits: int) -> list[Fraction]:
        """Small entries are rounded first, and one that an equation is left with is solved for."""
        exact: dict[int, Fraction] = {}
        equations = self.equations
        for index in sorted(range(len(floats)), key=lambda k: abs(floats[k])):
            if index not in exact:
                rounded = Fraction(f"{floats[index]:.{digits}g}")
                exact[index] = rounded if abs(rounded) > 10 ** -(digits + 2) else Fraction(0)
            while equations := [
                e for e in (restricted_to(e, exact) for e in equations) if e is not True
            ]:
                single = next((e for e in equations if len(variables_of(e)) == 1), None)
                if single is None:
                    break
                (unknown,) = variables_of(single)
                roots = [x for span in solution_set(single) if (x := span.sample()) is not None]
                near = Fraction(floats[unknown])
                exact[unknown] = min(roots, key=lambda x: abs(x - near), default=near)
        return [exact[k] for k in range(len(floats))]
