"""Stability of a circuit, or of a system with symbols: by its structure first."""

from ...algebra.matrices import RationalMatrix
from ...decide.verdict import Verdict
from ...kernel.numeric import is_signed
from ..domain import everywhere
from ..orientation import likeliest_reversal, names_of, reversed_system
from ..stability import by_structure, stability, stable_formula
from ..system import System
from .certifying import from_parts
from .structure import by_blocks, by_energy, reduction_of

# Up to here, counting the roots of a matrix of numbers is quick, and says more.
_LARGEST_COUNTED = 40


def structured_stability(system: System) -> Verdict:
    names = names_of(system, reversal := likeliest_reversal(system))
    turned = reversed_system(system, reversal)
    matrix, goal = turned.matrices["A"], stable_formula(system)
    is_numeric = isinstance(matrix, RationalMatrix)
    if isinstance(matrix, RationalMatrix) and (
        system.size <= _LARGEST_COUNTED or is_signed(matrix.integers, system.is_discrete)
    ):
        return from_parts(system, stability(system), names)
    if not is_numeric and (verdict := by_structure(turned)) is not None:
        if matrix != system.matrices["A"]:
            verdict = verdict.because(f"with {', '.join(names)} reversed, {verdict.reason}")
        return everywhere(system, from_parts(system, verdict, names))
    reduction = reduction_of(system, goal)
    verdict = by_energy(system, reduction)
    if verdict is None and system.varied and not is_numeric:
        from .tolerances import stability_throughout

        verdict = stability_throughout(system)
    if verdict is None and reduction and not is_numeric and system.size > 3:
        verdict = by_blocks(reduction)
    if verdict is None:
        return from_parts(system, stability(system), names)
    return everywhere(system, from_parts(system, verdict))
