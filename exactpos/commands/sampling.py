"""Questions about sampling a continuous system."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from .. import limits
from ..algebra.rational_functions import Entry
from ..deadline import finished, latest
from ..errors import InputError, at
from ..readers.draft import Draft
from ..readers.loading import load, load_matrix
from ..readers.objects import read_positive, read_scalar
from ..readers.options import Options
from ..systems.discretisation.approximant import Approximant, approximant
from ..systems.discretisation.discrete_system import Discretisation, discretisations
from ..systems.discretisation.hold import held
from ..systems.discretisation.methods import Method, read_method, read_order
from ..systems.discretisation.steps import Steps, step_sets

_FRACTIONAL_METHODS = ("cayley", "grunwald-letnikov")
_SAMPLES = 20


def pade(order: int | str, *, timeout: float | None = None) -> Approximant:
    """The diagonal Padé approximant of e^z: its coefficients, roots and bounds.

    >>> pade(2).roots[0].im.exact
    'sqrt(3)'
    """
    return finished(partial(_approximants, read_order(order, "pade")), timeout)


def _approximants(order: int) -> Iterator[Approximant]:
    yield approximant(order)


def steps(
    system: Any,
    method: str = "euler",
    *,
    quadratic: Any = None,
    timeout: float | None = None,
    **options: Any,
) -> Steps:
    """Exactly which steps h > 0 keep the system positive, and which stable?

    >>> print(*steps("[-3 1; 1 -3]", "euler").stable)
    (0, 1/2 = 0.5)
    """
    chosen = read_method(method)
    work = partial(_steps, system, chosen, quadratic, options)
    return latest(work, timeout) or Steps(chosen.name)


def _steps(
    source: Any, method: Method, quadratic: Any, options: Mapping[str, Any]
) -> Iterator[Steps]:
    return step_sets(load(source, **options), method, load_matrix(quadratic, "--quadratic"))


def discretize(
    system: Any,
    method: str = "euler",
    step: Any = None,
    *,
    beta: Any = None,
    horizon: Any = None,
    lyapunov: bool = False,
    quadratic: Any = None,
    timeout: float | None = None,
    **options: Any,
) -> Discretisation:
    """The discrete system at this step, with its verdicts.

    >>> discretize("[-3 1; 1 -3]", "euler", "1/4").A
    Matrix([
    [1/4, 1/4],
    [1/4, 1/4]])
    """
    if method in _FRACTIONAL_METHODS and (lyapunov or quadratic is not None):
        raise InputError(f"--method {method} does not go with Lyapunov functions")
    if (beta is None) == (method == "cayley"):
        raise InputError("--beta and --method cayley go together")
    if method in _FRACTIONAL_METHODS:
        work = partial(_approximations, system, method, step, beta, horizon, options)
    else:
        work = partial(_discretisations, system, method, step, lyapunov, quadratic, options)
    return latest(work, timeout) or Discretisation(method, str(step))


def _discretisations(
    source: Any,
    method: str,
    step: Any,
    lyapunov: bool,
    quadratic: Any,
    options: Mapping[str, Any],
) -> Iterator[Discretisation]:
    form = load_matrix(quadratic, "--quadratic")
    chosen = None if method == "zoh" else read_method(method, ("zoh", *_FRACTIONAL_METHODS))
    value, system = _scalar(step, "--step"), load(source, **options)
    if chosen is not None:
        return discretisations(system, chosen, value, lyapunov, form)
    if lyapunov or form is not None:
        raise InputError(
            "--method zoh follows the trajectories, and so keeps every Lyapunov function"
        )
    return held(system, value)


def _scalar(value: Any, option: str) -> Entry:
    if value is None:
        raise InputError(f"{option}: give its value")
    with at(option):
        return read_scalar(value, Draft(Options()))


def _approximations(
    source: Any, method: str, step: Any, beta: Any, horizon: Any, options: Mapping[str, Any]
) -> Iterator[Discretisation]:
    from ..systems.discretisation import fractional
    from ..systems.simulation import best_beta

    system = fractional.prepared(load(source, **options), method)
    if method != "cayley":
        return fractional.by_grunwald_letnikov(system, _scalar(step, "--step"))
    if not (isinstance(beta, str) and beta == "best"):
        return fractional.by_cayley(system, _scalar(beta, "--beta"))
    period = read_positive(1 if step is None else step, "--step")
    samples = (
        _SAMPLES if horizon is None else max(int(read_positive(horizon, "--horizon") / period), 1)
    )
    limits.enforce(samples, limits.SAMPLES, "the number of samples")
    best, remark = best_beta.best_beta(system, period, samples)
    return fractional.by_cayley(system, best, (remark,))
