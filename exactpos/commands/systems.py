"""Questions about one system or polynomial."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from ..algebra.univariate import coefficients, polynomial_term
from ..deadline import finished, latest
from ..decide import numeric
from ..decide.verdict import OUT_OF_TIME, Verdict
from ..errors import InputError, at, suggestion
from ..language.printing import text
from ..readers.loading import load, load_matrix
from ..readers.objects import read_number
from ..readers.polynomials import read_polynomial
from ..systems.analysis import PROPERTIES, Analysis, Roots, analyses
from ..systems.properties import linear_stability

if TYPE_CHECKING:
    from ..algebra.matrix_functions import LagrangeSylvester


def property_names(names: str | Sequence[str] | None, option: str) -> tuple[str, ...]:
    given = [names] if isinstance(names, str) else names or []
    listed = [name.strip() for group in given for name in group.split(",")]
    for name in listed:
        if name not in PROPERTIES:
            advice = suggestion(name, PROPERTIES) or f"; they are {' and '.join(PROPERTIES)}"
            raise InputError(f"{option}: {name!r} is not a property{advice}")
    return tuple(dict.fromkeys(listed))


def analyze(
    system: Any,
    *,
    only: str | Sequence[str] | None = None,
    spectrum: bool = False,
    gain: bool = False,
    tolerance: Any = None,
    lyapunov: bool = False,
    quadratic: Any = None,
    timeout: float | None = None,
    **options: Any,
) -> Analysis:
    """Is it positive, is it stable, and where are its eigenvalues? `options` are those of `load`.

    >>> result = analyze("[-3 1; 1 -3]")
    >>> result.positive.verdict, result.stable.verdict, result.dominant.exact
    ('proved', 'proved', '-2')
    """
    names = property_names(only, "--only")
    distance = None if tolerance is None else read_number(tolerance, "--tolerance")
    if distance is not None and distance < 0:
        raise InputError("--tolerance: it must not be negative")
    requests = names, spectrum, gain, distance, lyapunov
    work = partial(_analyses, system, options, quadratic, timeout is not None, *requests)
    return latest(work, timeout) or Analysis(None, dict.fromkeys(names or PROPERTIES, OUT_OF_TIME))


def _analyses(
    source: Any, options: Mapping[str, Any], quadratic: Any, is_timed: bool, *requests: Any
) -> Iterator[Analysis]:
    arguments: list[Any] = [*requests, load_matrix(quadratic, "--quadratic"), is_timed]
    return analyses(load(source, **options), *arguments)


def is_hurwitz(matrix: Any, *, timeout: float | None = None, **options: Any) -> Verdict:
    """Whether every eigenvalue has a negative real part."""
    return _stable(matrix, "continuous", timeout, options)


def is_schur(matrix: Any, *, timeout: float | None = None, **options: Any) -> Verdict:
    """Whether every eigenvalue lies inside the unit circle."""
    return _stable(matrix, "discrete", timeout, options)


def _stable(source: Any, kind: str, timeout: float | None, options: Mapping[str, Any]) -> Verdict:
    verdict = latest(partial(_stabilities, source, kind, options), timeout)
    return OUT_OF_TIME if verdict is None else verdict


def _stabilities(source: Any, kind: str, options: Mapping[str, Any]) -> Iterator[Verdict]:
    system = load(source, **options)
    system.require_kind("this test", "continuous", "discrete")
    yield linear_stability(replace(system, kind=kind))


def roots(
    polynomial: Any, *, values: Mapping[str, Any] | None = None, timeout: float | None = None
) -> Roots:
    """Of a formula in one variable, or of coefficients from the highest power down.

    >>> roots("s^3 + 2s^2 + s + 2").axis
    2
    """
    return finished(partial(_roots, polynomial, values or {}), timeout)


def _roots(source: Any, values: Mapping[str, Any]) -> Iterator[Roots]:
    with at("polynomial"):
        poly, name = read_polynomial(source, values)
    counts, verdict = numeric.polynomial_roots(poly)
    yield Roots(
        *counts, text(polynomial_term(poly, name)), verdict, tuple(coefficients(poly)[::-1])
    )


def lagrange_sylvester(matrix: Any, **options: Any) -> "LagrangeSylvester":
    """The eigenvalues s_i and components Z_ij of a matrix. Call the result to get f(A).

    >>> import sympy
    >>> t = sympy.Symbol("t")
    >>> lagrange_sylvester("[-2 1; 0 -2]")(lambda s: sympy.exp(s * t))
    Matrix([
    [exp(-2*t), t*exp(-2*t)],
    [        0,   exp(-2*t)]])
    """
    from ..algebra import matrix_functions

    system = load(matrix, **options)
    system.require_kind("a function of a matrix", "continuous", "discrete")
    return matrix_functions.lagrange_sylvester(system.matrices["A"])
