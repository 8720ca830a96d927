"""What a linearisation says about the nonlinear system near its equilibrium."""

from dataclasses import replace
from fractions import Fraction

from ..algebra.matrices import RationalMatrix, identity
from ..algebra.root_counts import count_roots
from ..decide.numeric import LARGEST_CHARACTERISTIC
from ..decide.verdict import Verdict, undecided
from .enclosures import Judge
from .system import System

_CLEARANCES = (Fraction(1, 100), Fraction(1, 10**12))


def local_stability(system: System, linear: Judge) -> Verdict:
    """By Lyapunov's indirect method, which is silent if the worst eigenvalue is on the boundary."""
    verdict, matrix = linear(system), system.matrices["A"]
    if verdict.verdict == "proved":
        return verdict.because(f"locally, as in the linearisation {verdict.reason}")
    if verdict.verdict == "undecided":
        return verdict
    beyond = "outside the unit circle" if system.is_discrete else "right of the imaginary axis"
    beyond = "beyond the boundary" if system.is_fractional else beyond
    reason = f"the linearisation has an eigenvalue {beyond}, so the equilibrium is unstable"
    # What is still unstable when it is moved inwards was beyond the boundary.
    for clearance in _CLEARANCES:
        moved = (
            matrix.scaled(1 / (1 + clearance))
            if system.is_discrete
            else matrix + identity(system.size).scaled(-clearance)
        )
        if (inner := linear(replace(system, matrices={"A": moved}))).verdict == "refuted":
            return inner.because(reason)
    is_countable = system.size <= LARGEST_CHARACTERISTIC and not system.is_fractional
    if isinstance(matrix, RationalMatrix) and is_countable:
        counts = count_roots(matrix.charpoly)
        if counts.outside if system.is_discrete else counts.right:
            return Verdict("refuted", reason, "algebra")
        return undecided(
            "the linearisation has an eigenvalue on the boundary and none beyond it, so the"
            " nonlinear terms decide"
        )
    return undecided(
        "the linearisation is not always stable, but no eigenvalue was found beyond the boundary,"
        " where the nonlinear terms decide"
    )
