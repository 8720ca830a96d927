"""Fractional discrete systems that approximate a fractional continuous one."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from flint import arb, fmpq_poly, fmpz

from ...algebra.algebraic import RealAlgebraic, real_roots
from ...algebra.balls import ball_matrix, ball_of, number_of, refined
from ...algebra.intervals import Span
from ...algebra.matrices import RationalMatrix, identity
from ...algebra.rational_functions import Entry, spelled, square_root
from ...algebra.univariate import irreducible_factors, polynomial
from ...decide import numeric
from ...decide.verdict import Verdict, undecided
from ...errors import InputError, at
from ...kernel.numeric import is_signed
from ..fractional.properties import difference_stability, order_of, with_whole_order
from ..orientation import upright
from ..positivity import positivity
from ..properties import positivity_of, stability_of
from ..system import System
from .discrete_system import (
    Discretisation,
    image_steps,
    rational_image,
    with_positive,
)
from .methods import read_method
from .positive_steps import nonnegative_steps
from .step_set import StepSet, by_algebra
from .steps import without_derivative

_TUSTIN = read_method("tustin")
_ZERO = RealAlgebraic.of(0)
_LARGEST_RANGED = 30
_LARGEST_EXACT_POWER = 200


def prepared(system: System, method: str) -> System:
    system.require_kind(f"--method {method}", "fractional-continuous", "continuous")
    return replace(upright(without_derivative(system)), reversible=False)


def _as_difference(system: System, image: System) -> System:
    """`image` has A_alpha. At order 1 there is no memory, and it is the whole system."""
    order = order_of(system)
    if order == 1:
        return replace(image, kind="discrete", order=None)
    shifted = image.matrices["A"] + identity(system.size).scaled(-order)
    return replace(
        image, kind="fractional-discrete", order=order, matrices={**image.matrices, "A": shifted}
    )


def _judged(result: Discretisation, image: System) -> Iterator[Discretisation]:
    yield (result := replace(result, system=image))
    yield replace(
        result, properties={"positive": positivity_of(image)[0], "stable": stability_of(image)}
    )


def _with_range(result: Discretisation, found: StepSet | None, name: str) -> Discretisation:
    is_empty = found is not None and found.verdict.verdict == "proved" and not found
    warnings = (f"no {name} makes the result both positive and stable",) * is_empty
    return replace(result, admissible=found, warnings=(*result.warnings, *warnings))


def cayley_range(system: System) -> StepSet | None:
    """Where (28a) is nonnegative, its Perron root is the image of A's largest real eigenvalue."""
    matrix, inputs, order = system.matrices["A"], system.matrices.get("B"), order_of(system)
    if (
        not (
            isinstance(matrix, RationalMatrix)
            and system.is_rational
            and isinstance(order, Fraction)
        )
        or system.size > _LARGEST_RANGED
    ):
        return None
    roots = real_roots(matrix.charpoly)
    outputs = (m for name, m in system.matrices.items() if name in ("C", "D"))
    is_output_negative = any(
        isinstance(m, RationalMatrix) and not is_signed(m.integers, True) for m in outputs
    )
    if is_output_negative or not roots or not numeric.stability(matrix, False):
        return StepSet((), by_algebra())
    steps = nonnegative_steps("A", matrix, _TUSTIN)
    if isinstance(inputs, RationalMatrix):
        steps &= nonnegative_steps("A", matrix, _TUSTIN, inputs)

    def beta(step: RealAlgebraic | None) -> RealAlgebraic | None:
        return _ZERO if step is None else None if step == 0 else step.reciprocal() * 2

    positive = tuple(
        Span(beta(s.high), beta(s.low), s.high_closed, s.low_closed) for s in steps.spans[::-1]
    )
    stable = Span(_ZERO, None)
    if order < 1:
        index = next(k for f, k in irreducible_factors(matrix.minpoly) if f == roots[-1].minpoly)
        stable = Span(_ZERO, roots[-1] * ((order + 1) / (order - 1)), False, index * order < 1)
    return StepSet(positive, steps.verdict) & StepSet((stable,), by_algebra())


def by_cayley(
    system: System, beta: Entry, remarks: tuple[str, ...] = ()
) -> Iterator[Discretisation]:
    """(28a) is taken as A_alpha. As A_d it would be unstable, unless it were nilpotent."""
    system = with_positive(system, beta, "--beta")
    result = Discretisation(
        "cayley", spelled(2 / beta), system, beta=spelled(beta), warnings=remarks
    )
    yield result
    try:
        image = rational_image(with_whole_order(system), _TUSTIN, 2 / beta)
    except InputError:
        with at("--beta"):
            raise InputError(
                f"{spelled(beta)} is an eigenvalue of A, so beta*I - A is singular"
            ) from None
    result = replace(result, steps=tuple(image_steps(system, _TUSTIN, 2 / beta, image)))
    if order_of(system) != 1:
        image = image.noting(
            "the matrix (28a) is taken as A_alpha = A_d + alpha*I; taken as A_d, as the paper"
            " names it, it gives an unstable system whenever it is nonnegative and not nilpotent"
        )
        result = replace(result, transition=image.matrices["A"])
    for result in _judged(result, _as_difference(system, image)):  # noqa: B020
        yield result
    yield _with_range(result, cayley_range(system), "beta")


def _power(step: Entry, order: Entry) -> Entry | None:
    """step^order, where rationals and square roots can say it."""
    if not isinstance(order, Fraction):
        return Fraction(1) if step == 1 else None
    if order.denominator <= 2:
        return square_root(step) if order.denominator == 2 else step
    if not isinstance(step, Fraction) or order.denominator > 10**6:
        return None
    top, bottom = (int(fmpz(k).root(order.denominator)) for k in (step.numerator, step.denominator))
    return (
        Fraction(top, bottom) ** order.numerator
        if Fraction(top, bottom) ** order.denominator == step
        else None
    )


def _largest_step(rate: Fraction, order: Fraction) -> StepSet:
    """h^alpha*rate <= alpha"""
    if rate <= 0:
        return StepSet((Span(_ZERO, None),), by_algebra())
    if max(order.numerator, order.denominator) <= _LARGEST_EXACT_POWER:
        power = polynomial([(order / rate) ** order.denominator])
        (end,) = real_roots(fmpq_poly([1]).left_shift(order.numerator) - power, positive_only=True)
        return StepSet((Span(_ZERO, end, False, True),), by_algebra())
    limit = number_of(refined(lambda: ball_of(order / rate) ** ball_of(1 / order), lambda x: [x]))
    inner = RealAlgebraic.of(limit.interval[0])
    return StepSet((Span(_ZERO, inner, False, True),), by_algebra(), {}, {inner: limit})


def _nonnegative_range(system: System, matrix: RationalMatrix, order: Fraction) -> StepSet:
    if not positivity(with_whole_order(system))[0]:
        return StepSet((), by_algebra())
    return _largest_step(max(-matrix[i, i] for i in range(system.size)), order)


def by_grunwald_letnikov(system: System, step: Entry) -> Iterator[Discretisation]:
    """A_d = h^alpha A and B_d = h^alpha B."""
    system, order = with_positive(system, step, "--step"), order_of(system)
    result, matrix = (
        Discretisation("grunwald-letnikov", spelled(step), system),
        system.matrices["A"],
    )
    yield result
    scale = _power(step, order)
    is_numeric = system.is_rational and isinstance(order, Fraction)
    if scale is not None and not (
        is_numeric and isinstance(step, Fraction) and not isinstance(scale, Fraction)
    ):
        scaled = {
            name: m.scaled(scale) if name in "AB" else m for name, m in system.matrices.items()
        }
        scaled["A"] += identity(system.size).scaled(order)
        for result in _judged(result, _as_difference(system, replace(system, matrices=scaled))):  # noqa: B020
            yield result
    elif (
        isinstance(matrix, RationalMatrix)
        and is_numeric
        and isinstance(order, Fraction)
        and isinstance(step, Fraction)
    ):
        yield (result := _enclosed(result, system, matrix, step, order))
    else:
        raise InputError(
            "--method grunwald-letnikov: h^alpha is not rational here, so every value must be a"
            " number"
        )
    if isinstance(matrix, RationalMatrix) and is_numeric and isinstance(order, Fraction):
        found = _nonnegative_range(system, matrix, order)
        # Among positive systems, stability does not depend on the step.
        is_stable = not found or (
            numeric.stability(matrix, False)
            if order == 1
            else difference_stability(system, matrix, order, True, None)
        )
        yield _with_range(result, found if is_stable else StepSet((), by_algebra()), "step")


def _enclosed(
    result: Discretisation, system: System, matrix: RationalMatrix, step: Fraction, order: Fraction
) -> Discretisation:
    from ...algebra import to_sympy

    def scale() -> arb:
        return ball_of(step) ** ball_of(order)

    factor = to_sympy.scalar(step) ** to_sympy.scalar(order)
    forms = {
        name: to_sympy.matrix(m) * factor for name, m in system.matrices.items() if name in "AB"
    }
    enclosures = {}
    for name, form in forms.items():
        balls = refined(lambda: ball_matrix(system.matrices[name]) * scale(), lambda m: m.entries())  # noqa: B023
        enclosures[name] = [
            [number_of(balls[i, j], str(form[i, j])) for j in range(form.cols)]
            for i in range(form.rows)
        ]
    allowed = _nonnegative_range(system, matrix, order)
    is_doubtful = any(x.interval[0] < step <= x.interval[1] for x in allowed.enclosures.values())
    if step in allowed:
        positive = by_algebra("h^alpha*A + alpha*I and B are nonnegative")
    elif is_doubtful:
        positive = undecided("the step cannot be told from the largest one")
    else:
        positive = Verdict(
            "refuted", "h^alpha*A + alpha*I, or another matrix, has a negative entry", "algebra"
        )
    stable = difference_stability(system, matrix, order, step in allowed, scale)
    return replace(
        result,
        enclosures=enclosures,
        closed_forms=forms,
        properties={"positive": positive, "stable": stable},
    )
