"""Makes a system out of its parts, once they are known to fit."""

import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from ..algebra.matrices import Matrix
from ..algebra.rational_functions import Entry, has_constants, spelled, to_term
from ..decide.prover import follows
from ..errors import InputError, suggestion
from ..kernel.syntax import Expr, number
from ..language.building import ZERO, all_of, apply, free_names
from .system import System

# For each kind: its first matrix, what is said when that is missing, and the matrices it may have.
_STANDARD = ("A", "the matrix A", r"A|B|C|D|Bdot")
_SWITCHED = ("A1", "'modes'", r"A[1-9][0-9]*")
KINDS = {
    "continuous": _STANDARD,
    "discrete": _STANDARD,
    "fractional-continuous": _STANDARD,
    "fractional-discrete": _STANDARD,
    "switched": _SWITCHED,
    "switched-discrete": _SWITCHED,
    "hybrid": ("A00", "the lists A0, A1 and A2", r"A[012][0-9]+|B[012]|C|D"),
}


def _label(kind: str, name: str) -> str:
    if name[0] != "A" or name == "A":
        return name
    return f"{name[:2]}[{name[2:]}]" if kind == "hybrid" else f"mode {name[1:]}"


def _require_shapes(kind: str, matrices: Mapping[str, Matrix]) -> tuple[int, int]:
    """Returns the numbers of states and of inputs."""
    first, needed, allowed = KINDS[kind]
    if first not in matrices:
        raise InputError(f"a {kind} system needs {needed}")
    size = matrices[first].height
    inputs = next((matrix.width for name, matrix in matrices.items() if name[0] in "BD"), 0)
    outputs = matrices["C"].height if "C" in matrices else size
    shapes = {"A": (size, size), "B": (size, inputs), "C": (outputs, size), "D": (outputs, inputs)}
    for name, matrix in matrices.items():
        if not re.fullmatch(allowed, name):
            raise InputError(f"a {kind} system has no {name}")
        rows, columns = shapes[name[0]]
        if (matrix.height, matrix.width) != (rows, columns):
            wanted = "square" if name == first else f"{rows}×{columns}"
            raise InputError(
                f"{_label(kind, name)} is {matrix.height}×{matrix.width}, but it must be {wanted}"
            )
    return size, inputs


def _ranges(system: System) -> Iterator[tuple[str, Entry, Expr]]:
    if system.order is not None:
        relation = "<=" if system.kind == "fractional-continuous" else "<"
        order = to_term(system.order)
        within = all_of([apply(">", order, ZERO), apply(relation, order, number(1))])
        yield f"the order must have 0 < alpha {relation} 1", system.order, within
    if system.delay is not None:
        yield "the delay must be positive", system.delay, apply(">", to_term(system.delay), ZERO)


def range_assumptions(system: System) -> Iterator[Expr]:
    """An order or a delay that is a symbol is assumed to lie in its range; a number must."""
    for rule, value, formula in _ranges(system):
        if free_names(formula):
            yield from formula.args if formula.op == "and" else [formula]
        elif follows(formula, ()).verdict != "proved":
            raise InputError(f"{rule}, and it is {spelled(value)}")


def build(
    kind: str, matrices: Mapping[str, Matrix], states: Iterable[str] = (), **rest: Any
) -> System:
    """Checks that the sizes fit, and names the states and inputs that have no name."""
    if kind not in KINDS:
        advice = suggestion(kind, KINDS) or f"; the kinds are {', '.join(KINDS)}"
        raise InputError(f"unknown kind {kind!r}{advice}")
    size, inputs = _require_shapes(kind, matrices)
    if kind.startswith("fractional") != (rest.get("order") is not None):
        has_order = rest.get("order") is not None
        raise InputError(
            f"a {kind} system has no order; use --kind fractional-{kind}"
            if has_order and kind in ("continuous", "discrete")
            else f"a {kind} system {'has no' if has_order else 'needs an'} order (--order)"
        )
    if kind != "hybrid" and rest.get("delay") is not None:
        raise InputError(f"a {kind} system has no delay")
    if kind == "hybrid" and rest.get("delay") is None and "A01" in matrices:
        raise InputError("a hybrid system with delayed terms needs its 'delay'")
    for key in ("order", "delay"):
        if has_constants(rest.get(key) or Fraction(0)):
            raise InputError(f"the {key} cannot have an exponential or a logarithm in it")
    names = tuple(states) or tuple(f"x{i + 1}" for i in range(size))
    if len(names) != size:
        raise InputError(f"there are {len(names)} state names for {size} states")
    rest["inputs"] = rest.get("inputs") or tuple(f"u{k + 1}" for k in range(inputs))
    if len(rest["inputs"]) != inputs and "B" in matrices:
        raise InputError(f"there are {len(rest['inputs'])} input names for {inputs} inputs")
    return System(kind, matrices, names, **rest)
