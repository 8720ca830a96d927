"""Verdicts on one rational matrix or polynomial."""

import random
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flint import fmpq_poly

from ..algebra import inertia, margins, witnesses
from ..algebra.decimals import DOWN, decimal, with_decimal
from ..algebra.float_matrices import FloatMatrix
from ..algebra.matrices import RationalMatrix
from ..algebra.rational_functions import spelled
from ..algebra.root_counts import RootCounts, count_roots, isolating_discs
from ..algebra.routh import RouthTable, routh_table
from ..algebra.univariate import coefficients, polynomial, polynomial_term
from ..errors import UndecidedError
from ..kernel.numeric import MAX_RECOMPUTED_SIZE, is_signed
from ..kernel.rejection import Contradicted, Rejected
from ..kernel.roots import to_half_plane
from ..kernel.syntax import parse, rational, spell
from ..language.building import apply, substitute
from ..language.steps import LARGEST_WORKED, Step, equation
from .verdict import Outcome, Record, Verdict, certified, resting_on, undecided

_LARGEST_SHOWN = 8
_LARGEST_BY_ROUTH = 12
_LARGEST_RECOMPUTED_FIRST = 12
_LARGEST_COUNTED_FIRST = 30
_LARGEST_CONFIRMED = 200
LARGEST_CHARACTERISTIC = 600
# The kernel's Sturm chains cost about the square of degree^2 times bits.
_MOST_STURM_WORK = 6_000_000


def stability(matrix: RationalMatrix, discrete: bool) -> Verdict:
    """Hurwitz, or Schur if `discrete`."""
    statement = {"property": "schur" if discrete else "hurwitz", "A": matrix}
    positive = is_signed(matrix.integers, discrete)
    if (found := next(_with_a_witness(statement, matrix, discrete, positive), None)) is not None:
        return found
    if positive or matrix.height > LARGEST_CHARACTERISTIC:
        return undecided(
            f"no witness was found, and {matrix.height} states are too many for exact elimination"
        )
    counts, steps = _counted(matrix.charpoly, (discrete,), matrix.height <= LARGEST_WORKED)
    stable = (counts.inside if discrete else counts.left) == matrix.height
    reason = counted(counts, discrete)
    verdict = _by_root_count("proved" if stable else "refuted", statement, matrix, reason)
    return replace(verdict, _steps=steps)


def _with_a_witness(
    statement: Record, matrix: RationalMatrix, discrete: bool, positive: bool
) -> Iterator[Verdict]:
    """The verdicts that need no characteristic polynomial, cheapest first."""

    def accepted(candidates: Iterable[Record]) -> Iterator[Verdict]:
        for evidence in candidates:
            stable = evidence["rule"] == "contracting-vector"
            try:
                verdict = certified("proved" if stable else "refuted", statement, evidence)
            except Rejected:
                continue
            reason = _explained(matrix, discrete, evidence, positive)
            yield replace(verdict, reason=reason, rests_on=("m-matrix",) * ("vector" in evidence))

    yield from accepted(_candidates(matrix, discrete, positive))
    if not positive:
        if (found := _by_inertia(statement, matrix, discrete)) is not None:
            yield found
        if isinstance(matrix, FloatMatrix):
            # Exact rows may still dominate, by a last digit or beyond the range of doubles.
            yield from accepted(witnesses.comparison_guesses(matrix, discrete))


def _counted(
    poly: fmpq_poly, regions: tuple[bool, ...], of_matrix: bool
) -> tuple[RootCounts, tuple[Step, ...]]:
    """A small polynomial goes by Routh's table. The `regions` are set out: True is the disc."""
    if poly.degree() > _LARGEST_BY_ROUTH:
        return count_roots(poly), ()
    rising = coefficients(poly)
    mapped = polynomial(to_half_plane(rising))
    axis, circle = (routh_table(coefficients(p)[::-1]) for p in (poly, mapped))
    counts = RootCounts(
        *axis[2:], circle.left, poly.degree() - circle.left - circle.right, circle.right
    )
    own = polynomial_term(poly, "s")
    steps = [
        equation("expand the characteristic polynomial", parse("det(s*I - A)"), own)
    ] * of_matrix
    for is_disc in regions:
        if is_disc:
            moved = apply(
                "*",
                parse(f"(1 - s)**{poly.degree()}"),
                substitute(own, {"s": parse("(1 + s)/(1 - s)")}),
            )
            steps.append(
                equation(
                    "map the unit disc to the left half plane", moved, polynomial_term(mapped, "s")
                )
            )
        steps.append(_routh_step(circle if is_disc else axis))
    return counts, tuple(steps)


def _routh_step(table: RouthTable) -> Step:
    width, degree = len(table.rows[0]), len(table.rows) - 1
    rows = [
        [f"s^{degree - k}", *map(spell, row), *[""] * (width - len(row))]
        for k, row in enumerate(table.rows)
    ]
    special = [f"in row s^{degree - k}, {note}" for k, note in enumerate(table.remarks) if note]
    outcome = (
        f"the first column changes sign {table.right} time{'s' * (table.right != 1)}, once for"
        " each root right of the axis"
    )
    on_axis = [f"the row above the zeros has {table.axis} roots on the axis"] * bool(table.axis)
    return Step(
        "; ".join(["Routh's table", *special, outcome, *on_axis]),
        kind="remark",
        table=[["row", *[""] * width], *rows],
    )


def _candidates(matrix: RationalMatrix, discrete: bool, positive: bool) -> Iterator[Record]:
    """Evidence that takes one pass over the matrix to check, cheapest first."""
    if positive:
        if isinstance(matrix, FloatMatrix):
            yield from margins.vectors(matrix.approximation, discrete)
        yield from witnesses.candidates(matrix, discrete)
    elif matrix.height > _LARGEST_RECOMPUTED_FIRST:
        if isinstance(matrix, FloatMatrix):
            guesses = margins.vectors(matrix.approximation.dominating(discrete), discrete)
            yield from (guess for guess in guesses if guess["rule"] == "contracting-vector")
        else:
            yield from witnesses.comparison_guesses(matrix, discrete)
        yield {"rule": "trace"}


def _by_inertia(statement: Record, matrix: RationalMatrix, discrete: bool) -> Verdict | None:
    size = matrix.height
    for evidence in inertia.guesses(matrix, discrete) if size > _LARGEST_COUNTED_FIRST else ():
        within = evidence["positive"]
        reason = counted(RootCounts(*(within, 0, size - within) * 2), discrete)
        if "shift" in evidence:
            beyond = decimal(rational(evidence["shift"]) + discrete, rounding=DOWN)
            measure = "modulus" if discrete else "real part"
            reason = f"eigenvalues: at least {size - within} with {measure} above {beyond}"
        with suppress(Rejected):
            outcome: Outcome = "proved" if within == size else "refuted"
            verdict = certified(outcome, statement, {"rule": "inertia", **evidence}, reason)
            return resting_on(verdict, "inertia")
    return None


def _spectrum_by_inertia(matrix: RationalMatrix) -> tuple[RootCounts, Verdict] | None:
    size = matrix.height
    axes, circles = (inertia.guesses(matrix, disc, every_root=True) for disc in (False, True))
    for axis in axes if size > _LARGEST_COUNTED_FIRST else ():
        for circle in circles:
            left, inside = axis["positive"], circle["positive"]
            counts = RootCounts(left, 0, size - left, inside, 0, size - inside)
            statement = {"property": "root-counts", "A": matrix, **counts._asdict()}
            evidence = {"rule": "inertia", "axis": axis, "circle": circle}
            with suppress(Rejected):
                verdict = certified("proved", statement, evidence, _both_counts(counts))
                return counts, resting_on(verdict, "inertia")
    return None


def spectrum(matrix: RationalMatrix, discrete: bool) -> tuple[RootCounts, Verdict]:
    if found := _spectrum_by_inertia(matrix):
        return found
    counts, steps = _counted(matrix.charpoly, (discrete,), matrix.height <= LARGEST_WORKED)
    statement = {"property": "root-counts", "A": matrix, **counts._asdict()}
    verdict = _by_root_count("proved", statement, matrix, _both_counts(counts))
    return _if_upheld(counts, replace(verdict, _steps=steps))


def polynomial_roots(poly: fmpq_poly) -> tuple[RootCounts, Verdict]:
    counts, steps = _counted(poly, (False, True), False)
    statement = {"property": "root-counts", "polynomial": _falling(poly), **counts._asdict()}
    verdict = _first_accepted("proved", statement, _ways_to_count(poly), _both_counts(counts))
    return _if_upheld(counts, replace(verdict, _steps=steps))


def _if_upheld(counts: RootCounts, verdict: Verdict) -> tuple[RootCounts, Verdict]:
    if verdict.verdict == "undecided":
        raise UndecidedError(verdict.reason)
    return counts, verdict


def _ways_to_count(poly: fmpq_poly) -> Iterator[Record]:
    if poly.degree() > _LARGEST_BY_ROUTH and (discs := isolating_discs(poly)):
        yield {"rule": "root-count", **discs}
    if _is_checkable(poly):
        yield {"rule": "root-count"}


def _first_accepted(
    outcome: Outcome, statement: Record, ways: Iterable[Record], reason: str
) -> Verdict:
    """Evidence may be beyond the kernel, but a count that the kernel disputes is no verdict."""
    for evidence in ways:
        try:
            verdict = certified(outcome, statement, evidence, reason)
        except Contradicted as error:
            return undecided(f"the count failed the kernel's check: {error}")
        except Rejected:
            continue
        return replace(verdict, rests_on=("routh-hurwitz",) * ("discs" not in evidence))
    return Verdict(outcome, reason, "algebra")


def _is_checkable(poly: fmpq_poly) -> bool:
    return bool(
        poly.degree() ** 2 * (poly.numer().height_bits() + poly.degree()) <= _MOST_STURM_WORK
    )


def _falling(poly: fmpq_poly) -> list[str]:
    return [spell(c) for c in reversed(coefficients(poly))]


def _by_root_count(
    outcome: Outcome, statement: Record, matrix: RationalMatrix, reason: str
) -> Verdict:
    size, chance = matrix.height, random.Random(0)
    # A cyclic vector confirms the polynomial quickly, but a derogatory matrix has none.
    cyclic = [{"vector": [str(chance.randint(1, 999)) for _ in range(size)]}]
    confirmations = cyclic * (_LARGEST_RECOMPUTED_FIRST < size <= _LARGEST_CONFIRMED) + [{}] * (
        size <= MAX_RECOMPUTED_SIZE
    )
    polynomial = {"polynomial": _falling(matrix.charpoly)}
    ways = (
        way | polynomial | extra
        for way in _ways_to_count(matrix.charpoly)
        for extra in confirmations
    )
    return _first_accepted(outcome, statement, ways if confirmations else (), reason)


def counted(counts: RootCounts, discrete: bool) -> str:
    if discrete:
        return (
            f"eigenvalues: {counts.inside} inside, {counts.on} on and {counts.outside} outside"
            " the unit circle"
        )
    return (
        f"eigenvalues: {counts.left} left of, {counts.axis} on and {counts.right} right of the"
        " imaginary axis"
    )


def _both_counts(counts: RootCounts) -> str:
    return "; ".join(counted(counts, discrete).split(": ")[1] for discrete in (False, True))


def _tuple(values: list[Fraction]) -> str:
    return f"({', '.join(map(spell, values))})"


def _explained(matrix: RationalMatrix, discrete: bool, evidence: Record, positive: bool) -> str:
    if evidence["rule"] == "trace":
        mean = sum(matrix[i, i] for i in range(matrix.height)) / Fraction(matrix.height)
        return f"the eigenvalues average {with_decimal(mean)}, which is outside the stable region"
    stable, left = evidence["rule"] == "contracting-vector", evidence.get("side") == "left"
    product, target = ("v'A", "v'") if left else ("Av", "v")
    relation = f"{'<' if stable else '>='} {target if discrete else 0}"
    if not positive:
        return f"a vector v > 0 has Av {relation} even with every coupling made positive"
    where = " within each irreducible block" if "blocks" in evidence else ""
    effect = "so every trajectory decays" if stable else "so some trajectory never decays"
    sign = "v > 0" if stable else "v >= 0"
    if matrix.height <= _LARGEST_SHOWN:
        vector = [rational(x) for x in evidence["vector"]]
        rows = (matrix.transposed() if left else matrix).rows()
        image = [sum((x * vector[j] for j, x in row.items()), Fraction(0)) for row in rows]
        shown = (
            f"v = {_tuple(vector)} has {product} = ({', '.join(map(spelled, image))}) {relation}"
        )
        if len(shown) <= 120:
            return f"{shown}, {effect}"
    return (
        f"a vector {sign}{'' if stable else ', not zero,'} has {product} {relation}{where},"
        f" {effect}"
    )
