"""Whether a verdict on stability survives the rounding of published data."""

from dataclasses import replace
from fractions import Fraction
from math import lcm

from .. import limits
from ..algebra.decimals import decimal
from ..algebra.float_matrices import FloatMatrix
from ..algebra.matrices import RationalMatrix
from ..algebra.witnesses import dominating
from ..decide import numeric
from ..decide.verdict import Verdict, undecided
from ..kernel.numeric import is_signed
from ..kernel.rows import Row

_LARGEST_COUNTEREXAMPLE = 50


def _moved(matrix: RationalMatrix, by: Fraction, zeros_too: bool) -> RationalMatrix:
    if isinstance(matrix, FloatMatrix) and not zeros_too and (nudged := matrix.nudged(by)):
        return nudged
    rows = []
    for row in matrix.integers.rows:
        common = lcm(row.denominator, by.denominator)
        scale, shift = common // row.denominator, int(by * common)
        if zeros_too:
            present = dict(row.entries())
            row = Row(range(matrix.width), [present.get(j, 0) for j in range(matrix.width)], 1)
        rows.append(
            Row(
                row.columns,
                [a * scale + shift if a or zeros_too else 0 for a in row.numerators],
                common,
            )
        )
    return RationalMatrix(rows, matrix.width)


def rounding_warning(
    matrix: RationalMatrix, discrete: bool, stable: bool, resolution: Fraction
) -> str | None:
    """For a positive system, whose Perron root rises with every entry. Zeros are taken as exact."""
    half = resolution / 2
    verdict = numeric.stability(
        _moved(matrix, half if stable else -half, zeros_too=False), discrete
    )
    if verdict.verdict != ("refuted" if stable else "proved"):
        return None
    return (
        "if the entries are rounded, the verdict is not safe:"
        f" {'raising' if stable else 'lowering'} each"
        f" nonzero entry by {decimal(half)}, half of the last printed digit, makes it"
        f" {'un' * stable}stable"
    )


def stability_within(matrix: RationalMatrix, discrete: bool, tolerance: Fraction) -> Verdict:
    """For every matrix whose entries are each within the tolerance.

    All of them are dominated by one positive system: the upper corner, once the entries that
    could couple negatively are replaced by their absolute values.
    """
    limits.enforce(
        matrix.height**2, limits.DENSE_ENTRIES, "with --tolerance, the number of entries"
    )
    within = f"within {decimal(tolerance)}"
    dominant = numeric.stability(
        _moved(dominating(matrix, discrete), tolerance, zeros_too=True), discrete
    )
    if dominant.verdict == "proved":
        return dominant.because(
            f"every matrix {within} is stable, since the upper corner is: {dominant.reason}"
        )
    shifts = (
        [tolerance]
        if is_signed(matrix.integers, discrete)
        else [tolerance, Fraction(0), -tolerance]
    )
    for shift in shifts:
        corner = _moved(matrix, shift, zeros_too=True)
        verdict = numeric.stability(corner, discrete)
        if verdict.verdict == "refuted":
            example = {"A": corner.texts()} if matrix.height <= _LARGEST_COUNTEREXAMPLE else None
            reason = (
                f"adding {decimal(shift)} to every entry gives an unstable matrix: {verdict.reason}"
            )
            return replace(verdict, reason=reason, counterexample=example)
    return undecided(f"A is not positive, and its corners do not settle the matrices {within}")
