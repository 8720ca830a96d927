"""The papers' sufficient bounds on the step, for a rational system.

Euler's is (37) of Kaczorek's paper on inverse state matrices; (8), (11), (15) and the class (17)
are from Zappavigna, Colaneri, Kirkland and Shorten.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...algebra.algebraic import RealAlgebraic
from ...algebra.decimals import Number, with_decimal
from ...algebra.matrices import Matrix, RationalMatrix
from ...algebra.pade_roots import pade_roots
from ...decide import numeric
from ...kernel.numeric import is_signed
from ...kernel.syntax import Expr, parse
from ...language.steps import LARGEST_WORKED, Step, remark
from .methods import Method


class Limit(NamedTuple):
    """One term of a bound. `exact` is None where the Padé roots are only enclosed."""

    equation: str
    value: Number
    exact: RealAlgebraic | None
    why: str
    steps: tuple[Step, ...] = ()


@dataclass(frozen=True)
class Bound:
    """With no `limits`, `remark` says whether every step will do or no bound is known."""

    limits: tuple[Limit, ...] = ()
    remark: str = ""
    applies: bool = True
    in_class: bool | None = None

    @property
    def least(self) -> Limit | None:
        return min(
            self.limits,
            key=lambda x: x.exact or RealAlgebraic.of(x.value.interval[0]),
            default=None,
        )


def least_ratio(matrix: RationalMatrix) -> tuple[Fraction, int, int] | None:
    """min a_ij/|b_ij| off the diagonal, with B = A^2, and where it is reached."""
    square = matrix @ matrix
    ratios = [
        (matrix[i, j] / abs(b), i, j)
        for i, j, b in square.nonzeros()
        if i != j and isinstance(b, Fraction)
    ]
    return min(ratios, default=None)


def _factor_steps(equation: str, root: Number, fact: Expr, matrix: Matrix) -> tuple[Step, ...]:
    factor, extreme = {
        "(8)": (
            f"the least real root, a {root.equated()}, gives the factor (aI + hA) inv(aI - hA),"
            " which is nonnegative if h <= a/max|a_ii|",
            "the largest |a_ii|",
        ),
        "(11)": (
            f"the complex roots z with the least real part, r {root.equated()}, give the factor"
            " (|z|^2 I + 2rhA + h^2 A^2) inv(|z|^2 I - 2rhA + h^2 A^2), which is nonnegative if h"
            " <= 2r min a_ij/|b_ij|",
            "the least ratio, with b_ij from A^2",
        ),
    }[equation]
    return (
        (remark(factor), Step(extreme, fact))
        if matrix.height <= LARGEST_WORKED
        else (remark(factor),)
    )


def _limits(name: str, matrix: RationalMatrix, method: Method) -> Iterator[Limit]:
    rate, i = max((-matrix[k, k], -k) for k in range(matrix.height))
    diagonal = f"entry ({1 - i}, {1 - i}) of {name} is {with_decimal(-rate)}"
    if method.is_euler:
        if rate > 0:
            exact = RealAlgebraic.of(1 / rate)
            yield Limit("(37)", exact.number(), exact, diagonal)
        return
    roots = pade_roots(method.top)

    def limit(equation: str, index: int, scale: Fraction, why: str, fact: str) -> Limit:
        root = roots.exact(index) if scale else RealAlgebraic.of(0)
        exact = root * scale if root else None
        return Limit(
            equation,
            exact.number() if exact else roots.number(index, scale=scale),
            exact,
            why,
            _factor_steps(equation, roots.number(index), parse(fact), matrix),
        )

    if roots.real_index is not None:
        yield limit(
            "(8)", roots.real_index, 1 / rate, diagonal, f"-{name}[{1 - i}, {1 - i}] = {rate}"
        )
    if roots.complex_index is not None and (found := least_ratio(matrix)):
        ratio, i, j = found
        where = f"({i + 1}, {j + 1})"
        why = (
            f"min a_ij/|b_ij| = {with_decimal(ratio)}, at {where} of {name}"
            if ratio
            else f"{name} is not in class (17): entry {where} is 0, unlike in {name}^2"
        )
        yield limit(
            "(11)",
            roots.complex_index,
            2 * ratio,
            why.replace("= ≈", "≈"),
            f"{name}[{i + 1}, {j + 1}]/abs(({name}**2)[{i + 1}, {j + 1}]) = {ratio}",
        )


def paper_bound(modes: dict[str, Matrix], method: Method) -> Bound:
    is_backward = (method.top, method.bottom) == (0, 1)
    if not (method.is_euler or method.is_diagonal or is_backward):
        return Bound(remark="the papers give no bound for this method", applies=False)
    found: list[Limit] = []
    in_class = True
    for name, matrix in modes.items():
        if not isinstance(matrix, RationalMatrix) or not is_signed(matrix.integers, False):
            return Bound(remark=f"the papers' bound needs {name} to be Metzler", applies=False)
        if not method.is_euler and numeric.stability(matrix, False).verdict != "proved":
            return Bound(remark=f"the papers' bound needs {name} to be Hurwitz", applies=False)
        if not is_backward:
            found += _limits(name, matrix, method)
        if method.is_diagonal:
            in_class = in_class and (least_ratio(matrix) or (1,))[0] != 0
    remark = "" if found else "the papers allow every step"
    return Bound(tuple(found), remark, in_class=in_class if method.is_diagonal else None)
