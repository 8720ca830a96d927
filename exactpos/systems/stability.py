"""Whether every trajectory of a continuous or discrete system decays."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import prod

from ..algebra.matrices import Matrix, RationalMatrix, identity
from ..algebra.rational_functions import Entry, RationalFunction, spelled, variable
from ..decide import numeric
from ..decide.prover import decide
from ..decide.statements import inline
from ..decide.verdict import Record, Verdict, certified_claim
from ..kernel.rejection import Rejected
from ..kernel.syntax import Expr, named
from ..language.building import apply
from ..language.printing import text
from .domain import everywhere
from .orientation import upright
from .switching import switched_stability
from .system import System


def stable_formula(system: System) -> Expr:
    return apply("schur" if system.is_discrete else "hurwitz", named("A"))


def stability(system: System) -> Verdict:
    """Reversing states moves no eigenvalue, and may uncover a positive system."""
    if system.is_switched:
        return switched_stability(system)
    matrix = system.matrices["A"]
    turned = upright(system)
    if turned is not system and turned.matrices["A"] != matrix:
        inner = stability(replace(turned, reversible=False))
        return inner.because(f"{turned.notes[-1]}, {inner.reason}")
    if isinstance(matrix, RationalMatrix):
        return everywhere(system, numeric.stability(matrix, system.is_discrete))
    verdict = by_structure(system)
    if verdict is None:
        verdict = decide(system.claim(stable_formula(system)))
        if verdict.verdict == "proved" and system.symbols and verdict.trust == "kernel":
            test = (
                "Hurwitz determinants" if "routh-hurwitz" in verdict.rests_on else "leading minors"
            )
            verdict = verdict.because(f"the {test} have the right signs for all allowed values")
    return everywhere(system, verdict)


def by_structure(system: System) -> Verdict | None:
    """A proof by a vector that the system's form suggests, which needs no determinant."""
    matrix, formula = system.matrices["A"], stable_formula(system)
    if system.is_discrete:
        matrix = matrix + identity(system.size).scaled(Fraction(-1))
    claim = system.claim(formula)
    for reading in _vector_readings(matrix):
        with suppress(Rejected):
            evidence = {"rule": "cases", "readings": {text(claim.show[0]): reading}}
            verdict = certified_claim("proved", claim, evidence)
            vector = reading["vector"]
            shown = (
                f"({', '.join(map(inline, vector if len(vector) <= 6 else [*vector[:3], '…']))})"
            )
            product, target = ("Av", "v") if reading["test"] == "right-vector" else ("v'A", "v'")
            reason = (
                f"v = {shown} has {product} <= {target if system.is_discrete else 0} for all"
                " allowed values,"
                " and every state is linked to one where this is strict"
            )
            return replace(verdict, reason=reason, rests_on=("m-matrix",))
    return None


def _vector_readings(matrix: Matrix) -> Iterator[Record]:
    """Equal potentials, a conserved total, and a total weighted by capacitance or inductance."""
    ones: list[Entry] = [Fraction(1)] * matrix.height
    columns, storage = matrix.transposed(), [_common_divisor(row) for row in matrix.rows()]
    for test, rows, vector in (
        ("right", matrix, ones),
        ("left", columns, ones),
        ("left", columns, storage),
    ):
        order = [
            i
            for i, row in enumerate(rows.rows())
            if sum((x * vector[j] for j, x in row.items()), Fraction(0))
        ]
        fed_by, seen = defaultdict(list), set(order)
        for i, j, _ in rows.nonzeros():
            fed_by[j].append(i)
        for state in order:
            order += [i for i in fed_by[state] if i not in seen]
            seen.update(fed_by[state])
        if len(order) == matrix.height:
            yield {"test": f"{test}-vector", "vector": list(map(spelled, vector)), "order": order}


def _common_divisor(row: dict[int, Entry]) -> Entry:
    """The symbols that divide every entry of the row."""

    def dividing(entry: Entry) -> set[str]:
        if not isinstance(entry, RationalFunction):
            return set()
        return {
            name
            for name, k in zip(
                entry.variables, entry.denominator.term_content().degrees(), strict=True
            )
            if k
        }

    common = set.intersection(*map(dividing, row.values())) if row else set()
    factors: list[Entry] = [variable(name) for name in sorted(common)]
    return prod(factors, start=Fraction(1))
