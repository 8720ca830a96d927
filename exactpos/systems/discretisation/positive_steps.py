"""Every step at which a discretised matrix is nonnegative.

Each entry is a quotient n(h)/d(h) with d = det D(hA). The roots of all these polynomials cut the
line into cells, and one sweep over the cells keeps track of which entries are negative.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import isqrt

from flint import fmpq, fmpq_mat, fmpq_poly

from ...algebra.algebraic import RealAlgebraic, roots_of_irreducible
from ...algebra.interpolation import interpolated
from ...algebra.intervals import Span, cells, merged
from ...algebra.matrices import Matrix, RationalMatrix
from ...algebra.univariate import irreducible_factors, polynomial_term, to_fmpq
from ...decide import numeric
from ...decide.verdict import undecided
from ...kernel.numeric import is_signed
from ...kernel.syntax import number
from ...language.building import apply
from ...language.steps import LARGEST_WORKED, Step, equation
from ...progress import tracked
from .methods import Method
from .step_set import EVERY_STEP, StepSet, by_algebra, confirmed

_POLE = -1
# Work grows about like n^5 times the square of the order, in FLINT as in the kernel.
_MOST_CERTIFIED_WORK = 2 * 10**7
_MOST_WORK = 10**11


def at_matrix(rising: Sequence[Fraction], matrix: fmpq_mat) -> fmpq_mat:
    size = matrix.nrows()
    total = fmpq_mat(size, size)
    for c in reversed(rising):
        total *= matrix
        for i in range(size):
            total[i, i] += to_fmpq(c)
    return total


def _quotients(
    matrix: RationalMatrix, method: Method, inputs: RationalMatrix | None
) -> list[fmpq_poly]:
    """The numerators row by row, and last their common denominator."""
    top = method.increment if inputs else method.numerator
    whole, scale = matrix.flint.numer_denom()

    def values_at(point: int) -> list[fmpq] | None:
        scaled = fmpq_mat(whole * point)
        below, above = at_matrix(method.denominator, scaled), at_matrix(top, scaled)
        determinant = below.det()
        if not determinant:
            return None
        solution = below.solve(above * inputs.flint if inputs else above)
        return [*(solution * determinant).entries(), determinant]

    degree = max(len(top) - 1, method.bottom) + (matrix.height - 1) * method.bottom
    return [poly(fmpq_poly([0, fmpq(1, scale)])) for poly in interpolated(values_at, degree)]


def _sweep(quotients: list[fmpq_poly]) -> tuple[list[Span], dict[RealAlgebraic, set[int]]]:
    """The set, and for each root the entries that are negative just beside it but not at it."""
    *numerators, denominator = quotients
    powers: dict[tuple[int, ...], dict[int, int]] = defaultdict(dict)
    roots: list[tuple[RealAlgebraic, dict[int, int]]] = []
    for owner, poly in tracked([*enumerate(numerators), (_POLE, denominator)], "isolating roots"):
        if len({c > 0 for c in poly.coeffs() if c}) < 2:
            continue
        for factor, multiplicity in irreducible_factors(poly):
            key = tuple(map(int, factor.coeffs()))
            if key not in powers:
                roots += [(root, powers[key]) for root in roots_of_irreducible(factor, True)]
            powers[key][owner] = multiplicity
    roots.sort(key=lambda pair: pair[0])
    present = {k for k, poly in enumerate(numerators) if poly}
    # Just above 0 the lowest term gives the sign, and d(0) = 1.
    negative = {k for k in present if next(c for c in numerators[k].coeffs() if c) < 0}
    binding: dict[RealAlgebraic, set[int]] = {}

    def marked() -> Iterator[tuple[Span, bool]]:
        nonlocal negative
        for k, cell in enumerate(cells([root for root, _ in roots], positive_only=True)):
            if k % 2 == 0:
                yield cell, not negative
                continue
            root, vanishing = roots[k // 2]
            yield cell, _POLE not in vanishing and negative <= vanishing.keys()
            flipped = {owner for owner, power in vanishing.items() if power % 2}
            after = negative ^ (present - flipped if _POLE in flipped else flipped)
            if _POLE in vanishing or not (negative and after) or negative <= vanishing.keys():
                binding[root] = {_POLE} if _POLE in vanishing else negative | after
            negative = after

    return merged(marked()), binding


def _may_share_a_positive_root(poly: fmpq_poly) -> bool:
    has_both_signs = len({c > 0 for c in poly.coeffs() if c}) > 1
    return has_both_signs and [k for factor, k in irreducible_factors(poly) if factor[0]] != [1]


def _binding_steps(
    name: str, quotients: list[fmpq_poly], binding: dict[RealAlgebraic, set[int]], method: Method
) -> Iterator[Step]:
    size = isqrt(len(quotients) - 1)
    for k in sorted({k for entries in binding.values() for k in entries} - {_POLE})[:4]:
        entry = apply("entry", method.state_term(name), number(k // size + 1), number(k % size + 1))
        top, bottom = (polynomial_term(poly, "h") for poly in (quotients[k], quotients[-1]))
        yield equation("an entry that binds", entry, apply("*", top, apply("1/", bottom)))


def _cause(entries: set[int], width: int, label: str) -> str:
    if _POLE in entries:
        return f"a pole: {label} is not defined"
    places = [f"({k // width + 1}, {k % width + 1})" for k in sorted(entries)]
    more = f" and {len(places) - 3} more" * (len(places) > 4)
    listed = ", ".join(places[:3] if more else places) + more
    return (
        f"entry {listed} of {label} reaches 0"
        if len(places) == 1
        else f"entries {listed} of {label} reach 0"
    )


def _by_euler(matrix: RationalMatrix) -> tuple[list[Span], dict[RealAlgebraic, set[int]]]:
    rates = [-matrix[i, i] for i in range(matrix.height)]
    if not is_signed(matrix.integers, False):
        return [], {}
    if (largest := max(rates)) <= 0:
        return list(EVERY_STEP), {}
    end = RealAlgebraic.of(1 / largest)
    binding = {i * (matrix.height + 1) for i, rate in enumerate(rates) if rate == largest}
    return [Span(RealAlgebraic.of(0), end, False, True)], {end: binding}


def nonnegative_steps(
    name: str, matrix: RationalMatrix, method: Method, inputs: RationalMatrix | None = None
) -> StepSet:
    """For A_d; or for B_d, if `inputs` is given."""
    size, order = matrix.height, max(method.top, method.bottom)
    work = size**5 * order**2 + size**3 * order**4 if method.bottom else size**3 * order**2 * 100
    binding: dict[RealAlgebraic, set[int]] = {}
    steps: tuple[Step, ...] = ()
    needs_factors = True
    if method.is_euler and inputs:
        spans = list(EVERY_STEP) * is_signed(inputs.integers, True)
    elif method.is_euler:
        spans, binding = _by_euler(matrix)
    elif work > _MOST_CERTIFIED_WORK and _has_nonnegative_resolvent(matrix, method, inputs):
        reason = f"I - h*{name} is an M-matrix at every step"
        return StepSet(EVERY_STEP, by_algebra(reason, ("m-matrix",)))
    elif work > _MOST_WORK:
        return StepSet(verdict=undecided(f"{size} states are too many at this order"))
    else:
        quotients = _quotients(matrix, method, inputs)
        spans, binding = _sweep(quotients)
        needs_factors = any(map(_may_share_a_positive_root, quotients))
        steps = (
            tuple(_binding_steps(name, quotients, binding, method))
            if size <= LARGEST_WORKED and not inputs
            else ()
        )
    label, width = ("B_d", inputs.width) if inputs else (f"{name}_d", size)
    causes = {root: _cause(entries, width, label) for root, entries in binding.items() if entries}
    if work > _MOST_CERTIFIED_WORK:
        return StepSet(tuple(spans), by_algebra(), causes)
    matrices: dict[str, Matrix] = {name: matrix, "B": inputs} if inputs else {name: matrix}
    term = method.input_term(name) if inputs else method.state_term(name)
    return StepSet(
        tuple(spans),
        replace(
            confirmed(apply("nonneg", term), matrices, spans, needs_factors=needs_factors),
            _steps=steps,
        ),
        causes,
    )


def _has_nonnegative_resolvent(
    matrix: RationalMatrix, method: Method, inputs: RationalMatrix | None
) -> bool:
    return (
        (method.top, method.bottom) == (0, 1)
        and is_signed(matrix.integers, False)
        and (inputs is None or is_signed(inputs.integers, True))
        and numeric.stability(matrix, False).verdict == "proved"
    )
