"""Structure before algebra: what the form of A settles, so that no determinant is expanded."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...algebra.rational_functions import evaluate, to_term, variable
from ...decide.prover import USUAL, decide, refutation
from ...decide.reduction import Reduction
from ...decide.verdict import Record, Verdict, certified_claim
from ...kernel.rejection import Rejected
from ...kernel.syntax import Expr, parse
from ...language.building import apply
from ...language.steps import LARGEST_WORKED, Step
from ..system import System
from .certifying import circuit_of
from .energy import energy_blocks

# A claim writes its matrix out in full. Below the lower size, determinants are quick and familiar.
_SIZES = range(4, 301)
_SUMS = {
    "stored": "twice the energy that is stored in the states x",
    "lost": "the energy falls at this rate, which no mode keeps at 0",
}
_REASONS = {
    ("hurwitz", True): "it is passive, so its stored energy never grows, and every mode reaches a"
    " resistor",
    ("hurwitz", False): "a sum of squares of the states never grows, and no mode keeps it constant",
    ("real_spectrum", True): "its equations are symmetric in its stored energy, as those of any RC"
    " or RL network are",
    ("real_spectrum", False): "a positive weighting of the states makes A symmetric",
}


def reduction_of(system: System, goal: Expr) -> Reduction | None:
    """None if A is one block that no energy settles."""
    is_sized = system.size in _SIZES or (system.size < _SIZES.start and circuit_of(system))
    if goal.op not in ("hurwitz", "real_spectrum") or not is_sized:
        return None
    claim = system.claim(goal)
    with suppress(Rejected):
        blocks = energy_blocks(system, claim)
        if len(blocks) > 1 or "stored" in blocks[0]:
            return Reduction.of(claim, blocks)
    return None


def by_energy(system: System, reduction: Reduction | None) -> Verdict | None:
    """A proof, if every block is settled."""
    if reduction is None or reduction.open_blocks:
        return None
    evidence = {"rule": "cases", "energy": reduction.blocks}
    circuit, claim = circuit_of(system), reduction.whole
    is_physical = circuit and all(
        element.kind in "RLC" or element.is_independent for element in circuit.network.elements
    )
    reason = _REASONS[claim.show[0].op, bool(is_physical)]
    if len(reduction.blocks) > 1:
        reason = f"in each of {len(reduction.blocks)} blocks, {reason}"
    steps = tuple(_told(reduction.blocks)) if system.size <= LARGEST_WORKED else ()
    return replace(certified_claim("proved", claim, evidence), reason=reason, _steps=steps)


def _told(blocks: list[Record]) -> Iterator[Step]:
    def square(weight: str, row: list[Any]) -> Expr:
        terms = ((evaluate(parse(x)), variable(f"x_{j + 1}")) for j, x in row)
        base = sum((x * state for x, state in terms), Fraction(0))
        return to_term(evaluate(parse(weight)) * base * base)

    for block in blocks:
        for key in (key for key in _SUMS if key in block):
            squares = [square(*each) for each in block[key]]
            yield Step(_SUMS[key], apply("+", *squares) if squares[1:] else squares[0], "remark")


def by_blocks(reduction: Reduction) -> Verdict:
    """Only the blocks that no energy settles are left to algebra."""
    if (refuted := refutation(reduction.whole, USUAL)) is not None:
        return refuted
    verdict = reduction.restored(decide(reduction.reduced(reduction.whole)))
    reasons = {
        "proved": "each irreducible block is stable for all allowed values",
        "refuted": "one of its irreducible blocks is not stable",
    }
    return replace(verdict, reason=reasons.get(verdict.verdict, verdict.reason), detail="")
