"""Pictures of results. They are drawn in floating point, and decide nothing."""

import io
import operator
from collections.abc import Callable
from functools import reduce
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from flint import acb, acb_poly, ctx

from ..algebra.balls import ball_of, float_array
from ..algebra.rational_functions import Entry, coefficients_in, natural_order, symbols_of
from ..algebra.responses import sides
from ..errors import InputError
from ..kernel.syntax import Expr, parse, rational
from ..language.building import all_of, free_names
from ..saving import write_whole
from ..systems.system import System

_GOOD, _BAD, _ACCENT = "#2e8b57", "#c0392b", "#1f5fa8"
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": lambda *parts: reduce(operator.add, parts),
    "*": lambda *parts: reduce(operator.mul, parts),
    "and": lambda *parts: reduce(np.logical_and, parts),
    "or": lambda *parts: reduce(np.logical_or, parts),
    "Min": lambda *parts: reduce(np.minimum, parts),
    "Max": lambda *parts: reduce(np.maximum, parts),
    "1/": lambda x: np.divide(1.0, x),
    "true": lambda: True,
    "false": lambda: False,
    "pi": lambda: np.pi,
    **{
        "-": np.negative,
        "**": np.power,
        "sqrt": np.sqrt,
        "abs": np.abs,
        "cos": np.cos,
        "not": np.logical_not,
    },
    **{
        "<": np.less,
        "<=": np.less_equal,
        "=": np.equal,
        "!=": np.not_equal,
        ">=": np.greater_equal,
        ">": np.greater,
    },
}


def _evaluated(term: Expr, values: dict[str, Any]) -> Any:
    if term.op in ("number", "name", "constant"):
        return (
            values[term.name] if term.op == "name" else float(term.name.rstrip("…") or term.value)
        )
    if term.op not in _OPERATIONS:
        raise InputError(f"--plot: a condition with {term.op} cannot be drawn")
    return _OPERATIONS[term.op](*(_evaluated(arg, values) for arg in term.args))


def _plane(axes: Any, points: dict[str, Any], kind: str, order: float = 1) -> None:
    """Points against the stable region of this kind of system."""
    reach = (
        1.25
        * max(
            [float(kind.endswith("discrete")), *(np.abs(z).max(initial=0) for z in points.values())]
        )
        or 1
    )
    turn = np.linspace(0, 2 * np.pi, 600)
    if kind == "fractional-discrete":
        edge = np.exp(1j * turn) * (1 - np.exp(-1j * turn)) ** order
    elif kind.endswith("discrete"):
        edge = np.exp(1j * turn)
    else:
        edge = np.append(
            0, 9 * reach * np.exp(1j * np.linspace(order * np.pi / 2, (2 - order / 2) * np.pi, 60))
        )
    axes.fill(edge.real, edge.imag, color=_GOOD, alpha=0.15, label="stable region")
    for label, z in points.items():
        axes.plot(z.real, z.imag, "x", markersize=8, markeredgewidth=2, label=label)
    axes.axhline(0, color="grey", linewidth=0.5)
    axes.axvline(0, color="grey", linewidth=0.5)
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), xlabel="Re", ylabel="Im", aspect="equal")


def _eigenvalues(axes: Any, system: System | None) -> None:
    if system is None or system.kind == "hybrid" or system.symbols or system.size > 3000:
        raise InputError(
            "--plot: eigenvalues are drawn for a system of numbers, not hybrid, with up to 3,000"
            " states"
        )
    points = {
        f"eigenvalues of {name}": np.linalg.eigvals(float_array(m))
        for name, m in system.state_matrices.items()
    }
    _plane(axes, points, system.kind, float(_evaluated(parse(str(system.order or 1)), {})))


def _roots(axes: Any, result: Any) -> None:
    _plane(
        axes,
        {"roots": np.roots([float(c / result.coefficients[0]) for c in result.coefficients])},
        "continuous",
    )
    axes.plot(
        np.cos(turn := np.linspace(0, 2 * np.pi, 300)),
        np.sin(turn),
        ":",
        color="grey",
        label="unit circle",
    )


def _step_sets(axes: Any, result: Any) -> None:
    sets = {"stable": result.stable, "positive": result.positive}
    ends = [float(end) for found in sets.values() for x in found for end in (x.low, x.high) if end]
    bound = None if result.bound is None else float(result.bound)
    right = 1.25 * max([*ends, bound or 0]) or 1
    for height, found in enumerate(sets.values()):
        for x in found:
            axes.plot(
                [float(x.low), float(x.high or 2 * right)],
                [height] * 2,
                color=_GOOD,
                linewidth=5,
                solid_capstyle="butt",
            )
            for end, closed in ((x.low, x.low_closed), (x.high, x.high_closed)):
                if end:
                    axes.plot(
                        float(end),
                        height,
                        "o",
                        color=_GOOD,
                        markersize=10,
                        markerfacecolor=_GOOD if closed else "white",
                    )
                    axes.annotate(
                        f"{float(end):.5g}",
                        (float(end), height),
                        (0, 10),
                        textcoords="offset points",
                        ha="center",
                    )
    if bound is not None:
        axes.axvline(bound, color=_BAD, linestyle="--", label=f"the papers' bound, {bound:.5g}")
    axes.set(
        xlim=(-0.03 * right, right),
        ylim=(-0.6, 1.9),
        xlabel="step h",
        title=f"Steps of {result.method}",
    )
    axes.set_yticks([0, 1], list(sets))
    axes.figure.set_size_inches(6.4, 2.6)


def _region(axes: Any, result: Any) -> None:
    formula = result.formula
    names = (
        sorted({*free_names(formula), *result.system.symbols}, key=natural_order) if formula else []
    )
    names = sorted(free_names(formula), key=natural_order) if len(names) > 2 else names
    if len(names) != 2:
        raise InputError("--plot: a region needs exactly two parameters; fix the others with --set")
    samples = [point for point in (result.inside, result.outside) if point]
    reach = [
        3 * max([1, *(abs(float(rational(point.get(name, "1")))) for point in samples)])
        for name in names
    ]
    assumed = all_of(f for f in result.system.assume if set(free_names(f)) <= set(names))
    spans = [np.linspace(-r, r, 601) for r in reach]
    with np.errstate(all="ignore"):
        for _ in range(2):  # the second time, within what the assumptions allow
            values = dict(zip(names, np.meshgrid(*spans), strict=True))
            allowed = np.broadcast_to(_evaluated(assumed, values), (601, 601))
            spans = (
                [
                    np.linspace(grid[allowed].min(), grid[allowed].max(), 601)
                    for grid in values.values()
                ]
                if allowed.any()
                else spans
            )
        met = np.logical_and(allowed, _evaluated(formula, values))
        axes.contourf(
            *values.values(), met * 1.0 + allowed, [0.5, 1.5, 2.5], colors=[_BAD, _GOOD], alpha=0.3
        )
        for part in formula.args if formula.op == "and" else [formula]:
            if part.op == "=":
                axes.contour(
                    *values.values(),
                    _evaluated(part.args[0], values) - _evaluated(part.args[1], values),
                    [0],
                    colors=_GOOD,
                )
    axes.fill([], [], color=_GOOD, alpha=0.3, label=result.goal)
    axes.set(xlabel=names[0], ylabel=names[1])


def _response(axes: Any, result: Any) -> None:
    is_discrete = result.system.kind.endswith("discrete")
    for name, column in zip(result.columns[:12], zip(*result.values, strict=True), strict=False):
        axes.plot(
            list(map(float, result.times)),
            list(map(float, column)),
            "o:" if is_discrete else "-",
            markersize=4,
            label=name,
        )
    axes.set(xlabel="i" if is_discrete else "t")
    axes.grid(alpha=0.3)


def _frequencies(result: Any) -> Any:
    """From well below the slowest pole or zero to well above the fastest."""
    if result.is_discrete:
        return np.geomspace(np.pi / 1000, np.pi, 1200)
    polys = (_floats(side, result) for row in result.entries for x in row for side in sides(x))
    sizes = [size for poly in polys for size in np.abs(np.roots(poly)) if size > 0] or [1]
    return np.geomspace(min(sizes) / 100, max(sizes) * 100, 1200)


def _floats(poly: Entry, result: Any) -> list[float]:
    """The falling coefficients, scaled to stay within the range of floats."""
    balls = list(map(ball_of, coefficients_in(poly, result.variable) or ()))
    largest = max((abs(ball).mid() for ball in balls), default=0) or 1
    return [float(ball / largest) for ball in reversed(balls)]


def _bode(axes: Any, result: Any) -> None:
    symbols = {name for row in result.entries for x in row for name in symbols_of(x)}
    if unset := sorted(symbols - {result.variable}, key=natural_order):
        raise InputError(f"--plot needs numbers: give {', '.join(unset)} with --set")
    figure, is_discrete = axes.figure, result.is_discrete
    axes.remove()
    gain, phase = figure.subplots(2, sharex=True)
    omega = _frequencies(result)
    points = [acb(z) for z in (np.exp(1j * omega) if is_discrete else 1j * omega).tolist()]
    curves = [
        (f"{output}/{source}", entry)
        for output, row in zip(result.outputs, result.entries, strict=True)
        for source, entry in zip(result.inputs, row, strict=True)
        if entry
    ]
    for label, entry in curves[:12]:
        # Balls, since a polynomial of high degree overflows floats, and cancels in them.
        with ctx.workprec(500):
            rising = (coefficients_in(side, result.variable) or () for side in sides(entry))
            top, bottom = (acb_poly(list(map(ball_of, side))) for side in rising)
            values = [top(z) / bottom(z) for z in points]
            decibels = [float(abs(value).log()) * 20 / np.log(10) for value in values]
            angles = np.nan_to_num([float(value.mid().arg()) for value in values])
        gain.semilogx(omega, decibels, label=label)
        phase.semilogx(omega, np.degrees(np.unwrap(angles)))
    gain.set(ylabel="gain (dB)")
    phase.set(ylabel="phase (degrees)", xlabel=f"ω (rad/{'step' if is_discrete else 's'})")
    phase.xaxis.set_major_formatter("{x:g}")
    for each in (gain, phase):
        each.grid(alpha=0.3, which="both")
    if curves:
        gain.legend(fontsize="small")


_DRAWINGS: dict[str, Callable[[Any, Any], None]] = {
    "Analysis": lambda axes, result: _eigenvalues(axes, result.system),
    "Discretisation": lambda axes, result: _eigenvalues(axes, result.system),
    "System": _eigenvalues,
    "Roots": _roots,
    "Approximant": lambda axes, result: _plane(
        axes,
        {"poles": np.array([complex(float(x), float(y)) for x, y in result.roots])},
        "continuous",
    ),
    "Steps": _step_sets,
    "Derivation": _region,
    "Simulation": _response,
    "Transfer": _bode,
}


def drawn(result: Any, path: str | PathLike[str] | None) -> Any:
    try:
        from matplotlib import rc_context
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError("--plot needs matplotlib, which the extra 'plot' installs") from None
    if type(result).__name__ not in _DRAWINGS:
        raise InputError("--plot: this result has no picture")
    with rc_context({"text.parse_math": False, "axes.formatter.use_mathtext": False}):
        figure = Figure((6.4, 4.2), layout="constrained")
        axes = figure.add_subplot()
        _DRAWINGS[type(result).__name__](axes, result)
        if axes.get_legend_handles_labels()[1]:
            axes.legend(fontsize="small")
        if path is not None:
            form, stream = Path(path).suffix[1:].lower(), io.BytesIO()
            if form not in ("png", "svg", "pdf"):
                raise InputError(f"--plot {path}: the name must end in .png, .svg or .pdf")
            figure.savefig(stream, format=form, dpi=130)
            write_whole(Path(path), stream.getvalue())
    return figure
