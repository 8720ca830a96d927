"""Co-positive Lyapunov functions, of one matrix or common to the modes of a switched system."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations

from flint import fmpq, fmpq_mat

from ..algebra.linear_programs import alternative
from ..algebra.matrices import Matrix, RationalMatrix, from_dense, from_sparse, identity
from ..algebra.univariate import to_fraction
from ..decide.prover import Effort, decide
from ..decide.statements import claim_of, inline
from ..decide.verdict import Verdict, certified_claim, together, undecided
from ..errors import InputError
from ..kernel.claims import Claim
from ..kernel.numeric import is_signed
from ..kernel.spectra import MAX_COPOSITIVE_SIZE
from ..kernel.syntax import parse, spell
from ..kernel.values import entry_label
from ..language.building import FALSE, signed_sum
from ..language.printing import text
from ..lazy import np
from .system import System

Modes = Mapping[str, Matrix]
_MOST_CUTS = 80
_EXACTLY = Effort(trials=0)


@dataclass(frozen=True)
class Lyapunov:
    """`kind` is linear (w'x), diagonal or quadratic (x'Px); `matrix` is w or P, if there is one.

    After discretisation, `preserved` says whether the same function serves the discrete system.
    """

    kind: str
    verdict: Verdict
    matrix: Matrix | None = None
    preserved: Verdict | None = None


def _claim(formulas: list[str], matrices: Modes) -> Claim:
    let = {name: matrix.term() for name, matrix in matrices.items()}
    return claim_of(*map(parse, formulas), let=let, size=next(iter(matrices.values())).height)


def _rational_rows(matrix: Matrix) -> list[list[Fraction]]:
    return [[x for x in row if isinstance(x, Fraction)] for row in matrix.dense()]


def _units(size: int) -> list[list[Fraction]]:
    return _rational_rows(identity(size))


def _impossible(
    formulas: list[str], modes: Modes, rows: list[list[Fraction]], weights: list[int], reason: str
) -> Verdict:
    """Farkas: forms in w that the hypotheses make positive add up, with these weights, to 0."""
    terms = [
        text(signed_sum((y * a, [entry_label("w", j, 0)]) for j, a in enumerate(row) if a))
        for y, row in zip(weights, rows, strict=True)
        if y
    ]
    let, size = {name: mode.term() for name, mode in modes.items()}, len(rows[0])
    claim = claim_of(FALSE, given=map(parse, formulas), let=let, free={"w": (size, 1)}, size=size)
    verdict = certified_claim("proved", claim, {"rule": "cases", "steps": [{"sum": terms}]})
    return replace(verdict, verdict="refuted", reason=reason)


def _linear_formulas(modes: Modes, discrete: bool, side: str) -> list[str]:
    products = (f"transpose({name})*w" if side == "left" else f"{name}*w" for name in modes)
    return ["positive(w)", *(f"{product} < {'w' if discrete else 0}" for product in products)]


def linear(modes: Modes, discrete: bool, side: str = "left") -> Lyapunov:
    """w > 0 with w'A < 0, or w'A < w'. On the right side it gives the function max x_i/w_i."""
    size = next(iter(modes.values())).height
    rows = _units(size)
    for matrix in modes.values():
        decrease = identity(size).scaled(Fraction(discrete)) + matrix.scaled(Fraction(-1))
        rows += _rational_rows(decrease.transposed() if side == "left" else decrease)
    found, formulas = alternative(rows), _linear_formulas(modes, discrete, side)
    if found is None:
        return Lyapunov("linear", undecided("the linear program was not solved"))
    if not found.feasible:
        reason = "there is none: a nonnegative combination of its inequalities reads 0 < 0"
        return Lyapunov("linear", _impossible(formulas, modes, rows, found.vector, reason))
    vector = from_dense([[Fraction(x)] for x in found.vector])
    shown = f"w = ({', '.join(map(spell, found.vector))})" if size <= 12 else "a vector w > 0"
    product, target = ("w'A", "w'") if side == "left" else ("Aw", "w")
    reason = f"{shown} has {product} < {target if discrete else 0}" + " in every mode" * (
        len(modes) > 1
    )
    verdict = together([decide(_claim(formulas, {**modes, "w": vector}), _EXACTLY)], reason)
    return Lyapunov("linear", verdict, vector)


def _decrease(name: str, discrete: bool) -> str:
    return f"P - transpose({name})*P*{name}" if discrete else f"-transpose({name})*P - P*{name}"


def _decrease_of(matrix: Matrix, form: Matrix, discrete: bool) -> Matrix:
    left = (matrix.transposed() @ form).scaled(Fraction(-1))
    return form + left @ matrix if discrete else left + left.transposed()


def _nonpositive_direction(form: Matrix) -> list[Fraction] | None:
    """x >= 0, not 0, with x'Qx <= 0. On a least support, Qx is constant and x adds up to 1."""
    if not isinstance(form, RationalMatrix) or form.height > MAX_COPOSITIVE_SIZE:
        return None
    states = range(form.height)
    for support in (s for count in states for s in combinations(states, count + 1)):
        block = [[*row, fmpq(-1)] for row in form.principal(support).flint.tolist()]
        bordered = fmpq_mat([*block, [1] * len(support) + [0]])
        if bordered.det():
            target = fmpq_mat([[0]] * len(support) + [[1]])
            *x, value = map(to_fraction, bordered.solve(target).entries())
            if min(x) > 0 >= value:
                return [
                    x[support.index(i)] / min(x) if i in support else Fraction(0) for i in states
                ]
    return None


def _copositive(formula: str, form: Matrix, matrices: Modes) -> Verdict:
    """Definiteness is enough, and has no limit on the size."""
    verdict = decide(_claim([f"hurwitz(-({formula}))"], matrices), _EXACTLY)
    if verdict.verdict != "proved":
        verdict = decide(_claim([f"strictly_copositive({formula})"], matrices), _EXACTLY)
    if verdict.verdict == "refuted" and (x := _nonpositive_direction(form)):
        return verdict.because(f"x = ({', '.join(map(spell, x))}) has x'({formula})x <= 0")
    return verdict


def check_quadratic(modes: Modes, form: Matrix, discrete: bool) -> Verdict:
    size = next(iter(modes.values())).height
    if (form.height, form.width) != (size, size) or not isinstance(form, RationalMatrix):
        raise InputError(f"--quadratic: P must be a {size}×{size} matrix of rational numbers")
    if form != form.transposed():
        raise InputError("--quadratic: P must be symmetric")

    def verdicts() -> Iterator[Verdict]:
        yield _copositive("P", form, {"P": form})
        for name, matrix in modes.items():
            decrease = _decrease_of(matrix, form, discrete)
            yield _copositive(_decrease(name, discrete), decrease, {name: matrix, "P": form})

    return together(verdicts(), "x'Px is positive and decreasing at every x >= 0 but 0")


def _least_direction(form: Matrix) -> list[Fraction] | None:
    """By floats: a direction in which the form is not clearly positive."""
    rows = _rational_rows(form)
    scale = max(abs(x) for row in rows for x in row) or 1
    values, vectors = np.linalg.eigh(np.array([[float(x / scale) for x in row] for row in rows]))
    if values[0] > 1e-12:
        return None
    direction = vectors[:, 0] / vectors[np.abs(vectors[:, 0]).argmax(), 0]
    return [Fraction(x).limit_denominator(10**4) for x in direction.tolist()]


def diagonal(modes: Modes, discrete: bool) -> Lyapunov:
    """Cutting planes: each direction x in which x'Px fails to fall is a linear demand on P.

    For a positive system a diagonal P that falls on the orthant falls everywhere.
    """
    size = next(iter(modes.values())).height
    rows, demands = _units(size), ["positive(w)"]
    for _ in range(_MOST_CUTS):
        found = alternative(rows)
        if found is None:
            break
        if not found.feasible:
            reason = "there is none: no diagonal P falls in all of finitely many directions"
            verdict = _impossible(demands, modes, rows, found.vector, reason)
            return Lyapunov("diagonal", replace(verdict, trust="algebra"))
        form = from_sparse(({i: Fraction(x)} for i, x in enumerate(found.vector)), size)
        before = len(rows)
        for matrix in modes.values():
            if x := _least_direction(_decrease_of(matrix, form, discrete)):
                image = [row[0] for row in _rational_rows(matrix @ from_dense([[v] for v in x]))]
                rows.append(
                    [v * v - u * u if discrete else -v * u for v, u in zip(x, image, strict=True)]
                )
                demand = signed_sum(
                    (a, [entry_label("w", j, 0)]) for j, a in enumerate(rows[-1]) if a
                )
                demands.append(f"{text(demand)} > 0")
        if len(rows) == before:
            formulas = ["hurwitz(-P)", *(f"hurwitz(-({_decrease(n, discrete)}))" for n in modes)]
            verdict = decide(_claim(formulas, {**modes, "P": form}), _EXACTLY)
            if verdict.verdict != "proved":
                break
            shown = (
                f"P = diag({', '.join(map(spell, found.vector))})" if size <= 12 else "a diagonal P"
            )
            reason = f"{shown} makes x'Px fall" + " in every mode" * (len(modes) > 1)
            return Lyapunov("diagonal", verdict.because(reason), form)
    return Lyapunov("diagonal", undecided("the search neither found one nor ruled one out"))


def lyapunov_functions(system: System, search: bool, form: Matrix | None) -> Iterator[Lyapunov]:
    option = "--lyapunov" if search else "--quadratic"
    system.require_kind(option, "continuous", "discrete", "switched", "switched-discrete")
    system.require_rational(option)
    modes, discrete = system.state_matrices, system.is_discrete
    for name, matrix in modes.items():
        if isinstance(matrix, RationalMatrix) and not is_signed(matrix.integers, discrete):
            sort = "nonnegative" if discrete else "Metzler"
            raise InputError(f"{option}: a co-positive function needs {name} to be {sort}")
    if search:
        yield linear(modes, discrete)
        yield diagonal(modes, discrete)
    if form is not None:
        verdict = check_quadratic(modes, form, discrete)
        shown = f"with P = {inline(form.texts())}, " if form.height <= 4 else ""
        yield Lyapunov("quadratic", verdict.because(shown + verdict.reason), form)


def preserved(function: Lyapunov, image: System) -> Lyapunov:
    if function.verdict.verdict != "proved" or function.matrix is None:
        return function
    modes = image.state_matrices
    if function.kind == "linear":
        claim = _claim(_linear_formulas(modes, True, "left"), {**modes, "w": function.matrix})
        verdict = together([decide(claim, _EXACTLY)], "the same w has w'A_d < w'")
    else:
        verdict = check_quadratic(modes, function.matrix, discrete=True)
    return replace(function, preserved=verdict)
