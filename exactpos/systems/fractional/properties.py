"""Positivity and stability of both fractional kinds. docs/fractional.md has the arguments."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from flint import arb, fmpq_poly

from ...algebra.matrices import Matrix, RationalMatrix, identity
from ...algebra.rational_functions import Entry, spelled, symbols_of, to_term
from ...algebra.sectors import sector_side, within_lobe
from ...algebra.univariate import coefficients, irreducible_factors
from ...decide.prover import decide, follows
from ...decide.verdict import Outcome, Verdict, resting_on, undecided
from ...kernel.syntax import Expr, number, parse
from ...language.building import about_scalars, all_of, any_of, apply
from ...language.steps import LARGEST_WORKED
from ..domain import everywhere
from ..positivity import positivity
from ..samples import refuted_at_a_sample
from ..stability import stability
from ..system import System

_LARGEST_EXACT = 300


def order_of(system: System) -> Entry:
    return Fraction(1) if system.order is None else system.order


def with_whole_order(system: System) -> System:
    """The continuous system with the same A."""
    return replace(system, kind="continuous", order=None)


def memoryless(system: System) -> System:
    """A fractional difference without its older terms: x(i+1) = A_alpha x(i) + Bu(i)."""
    shifted = system.matrices["A"] + identity(system.size).scaled(order_of(system))
    return replace(system, kind="discrete", order=None, matrices={**system.matrices, "A": shifted})


def fractional_positivity(system: System) -> tuple[Verdict, tuple[str, ...]]:
    if system.kind == "fractional-continuous":
        verdict, names = positivity(with_whole_order(system))
        return resting_on(verdict, "fractional-solution"), names
    verdict, names = positivity(memoryless(system))
    return verdict.because(f"writing A for A_d + alpha*I: {verdict.reason}"), names


def _computed(is_stable: bool, reason: str) -> Verdict:
    outcome: Outcome = "proved" if is_stable else "refuted"
    return Verdict(outcome, reason, "algebra")


def fractional_stability(system: System) -> Verdict:
    is_continuous = system.kind == "fractional-continuous"
    verdict = _continuous(system) if is_continuous else _discrete(system)
    if verdict.verdict == "undecided" and system.symbols:
        found = refuted_at_a_sample(system, fractional_stability, _suspects(system))
        verdict = verdict if found is None else found
    if verdict.verdict == "undecided":
        return verdict
    return everywhere(
        system, resting_on(verdict, "sector-test" if is_continuous else "fractional-difference")
    )


def _suspects(system: System) -> Iterator[Verdict]:
    """Values at which an eigenvalue is right of the axis, or far to its left."""
    matrix = replace(system, needs=()).claim
    yield decide(matrix(parse("det(-A) >= 0")))
    yield decide(matrix(parse("hurwitz(A - I/1000)")))
    if system.kind == "fractional-discrete":
        yield decide(matrix(parse("hurwitz(-A - 2*I)")))


def _continuous(system: System) -> Verdict:
    hurwitz, matrix, order = (
        stability(with_whole_order(system)),
        system.matrices["A"],
        order_of(system),
    )
    if hurwitz.verdict == "proved":
        return hurwitz.because(f"A is Hurwitz, which is enough at every order: {hurwitz.reason}")
    if hurwitz.verdict == "undecided" or order == 1:
        return hurwitz
    if (
        positivity(replace(with_whole_order(system), matrices={"A": matrix}, inputs=()))[0].verdict
        == "proved"
    ):
        return hurwitz.because(
            f"A is Metzler and not Hurwitz, so it has a real eigenvalue >= 0: {hurwitz.reason}"
        )
    if not isinstance(matrix, RationalMatrix) or matrix.height > _LARGEST_EXACT:
        return undecided(
            "A is neither Metzler nor Hurwitz, and the sector test needs a small rational matrix"
        )
    if symbols_of(order):
        return _at_every_order(system, matrix)
    side = least_side(matrix, order)
    if side is None:
        return undecided("an eigenvalue cannot be told from the edge of the sector")
    where = {
        1: "every eigenvalue has |arg s| >",
        0: "an eigenvalue has exactly |arg s| =",
        -1: "an eigenvalue is 0 or has |arg s| <",
    }
    return _computed(side > 0, f"{where[side]} ({spelled(order)})*pi/2")


def least_side(matrix: RationalMatrix, order: Entry) -> int | None:
    sides = [sector_side(factor, order) for factor, _ in irreducible_factors(matrix.charpoly)]
    return next(side for side in (-1, None, 0, 1) if side in sides)


def _at_every_order(system: System, matrix: RationalMatrix) -> Verdict:
    """The sector grows with the order, so one bound on the order settles them all."""
    order = to_term(order_of(system))
    for limit in sorted(
        {Fraction(k, d) for d in (*range(1, 13), 100) for k in range(1, d + 1)}, reverse=True
    ):
        if (side := least_side(matrix, limit)) in (0, 1):
            below = follows(apply("<=" if side else "<", order, number(limit)), system.assume)
            if below.verdict == "proved":
                return _computed(
                    True, f"every eigenvalue lies outside the sector at every order below {limit}"
                )
            found = refuted_at_a_sample(system, fractional_stability, [below])
            return undecided(f"it is stable at orders below {limit}") if found is None else found
    return undecided("it is not stable at the orders that were tried")


def zero_index(matrix: RationalMatrix) -> int:
    """The size of the largest Jordan block at 0."""
    return next(k for k, c in enumerate(coefficients(matrix.minpoly)) if c)


def with_boundary(size: int, order: Expr) -> Expr:
    """For a positive system: no coefficient of det(sI - A) is negative; and if that is s^r g(s),
    then A^k g(A) = 0 for some k with k*alpha < 1."""
    c = [f"charpoly(A)[{j + 1}]" for j in range(size)] + ["1"]
    cases = [parse(f"{c[0]} > 0")]
    for r in range(1, size + 1):
        g = " + ".join(f"{c[j]}*A**{j - r}" for j in range(r, size + 1))
        decays = (
            all_of(
                [
                    apply("<", apply("*", number(k), about_scalars(order)), number(1)),
                    parse(f"A**{k}*({g}) = 0"),
                ]
            )
            for k in range(1, r + 1)
        )
        cases.append(
            all_of([*(parse(f"{x} = 0") for x in c[:r]), parse(f"{c[r]} > 0"), any_of(decays)])
        )
    return all_of([parse("nonneg(charpoly(A))"), any_of(cases)])


def _discrete(system: System) -> Verdict:
    matrix, order = system.matrices["A"], order_of(system)
    bare = replace(system, matrices={"A": matrix}, inputs=())
    is_positive = positivity(memoryless(bare))[0].verdict == "proved"
    if is_positive and matrix.symbols and system.size <= LARGEST_WORKED:
        verdict = decide(bare.claim(with_boundary(system.size, to_term(order))))
        reasons = {
            "proved": "below 0, or is 0 with k*alpha < 1",
            "refuted": "above 0, or is 0 with k*alpha >= 1",
        }
        return (
            verdict.because(
                f"it is positive, and the Perron root of A_d is {reasons[verdict.verdict]}"
            )
            if verdict.trust
            else verdict
        )
    return difference_stability(bare, matrix, order, is_positive, None)


def difference_stability(
    system: System, matrix: Matrix, order: Entry, is_positive: bool, scale: Callable[[], arb] | None
) -> Verdict:
    """Of A_d, which is the matrix times a positive `scale` if one is given."""
    if is_positive:
        hurwitz = stability(replace(with_whole_order(system), matrices={"A": matrix}, inputs=()))
        if hurwitz.verdict != "refuted":
            return (
                hurwitz.because(
                    f"it is positive, and the Perron root of A_d is below 0: {hurwitz.reason}"
                )
                if hurwitz.trust
                else hurwitz
            )
    if not isinstance(matrix, RationalMatrix) or matrix.height > _LARGEST_EXACT:
        return undecided("the exact test needs a small rational matrix")
    index = zero_index(matrix)
    if is_positive and min(coefficients(matrix.charpoly)) < 0:
        # The certificate shows only that the root is not below 0.
        return _computed(False, "it is positive, and the Perron root of A_d is above 0")
    if not is_positive:
        if symbols_of(order):
            return undecided(
                "it is not positive at every allowed order, and the exact test then needs the order"
            )
        factors = [factor for factor, _ in irreducible_factors(matrix.charpoly) if factor[0]]
        inside = [within_lobe(factor, order, scale or (lambda: arb(1))) for factor in factors]
        if False in inside or (
            None in inside and scale is None and _touches_the_tip(matrix, order)
        ):
            return _computed(
                False, "an eigenvalue s of A_d has (1 - w)^alpha = s*w at some |w| <= 1"
            )
        if None in inside:
            return undecided("an eigenvalue cannot be told from the edge of the stable region")
        if not index:
            return _computed(True, "no eigenvalue s of A_d has (1 - w)^alpha = s*w at any |w| <= 1")
    decays = follows(apply("<", to_term(order * index), number(1)), system.assume)
    reason = (
        f"A_d is on the boundary, with a Jordan block of size k = {index} at 0, so solutions"
        " behave like i^(k*alpha - 1)"
    )
    if decays.verdict == "undecided":
        return decays
    return replace(_computed(bool(decays), reason), counterexample=decays.counterexample)


def _touches_the_tip(matrix: RationalMatrix, order: Entry) -> bool:
    """Whether -2^alpha is an eigenvalue. Its minimal polynomial is (-s)^q - 2^p."""
    if not isinstance(order, Fraction) or order.denominator > matrix.height:
        return False
    tip = fmpq_poly([0, -1]) ** order.denominator - 2**order.numerator
    return bool((matrix.charpoly % tip).is_zero())
