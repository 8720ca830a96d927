"""The named variables of a MATLAB, NumPy or R file: a matrix, or the parts of one model."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..errors import InputError, at, listed
from ..lazy import np
from .draft import Draft
from .models import read_object
from .objects import read_matrix, read_scalar

_PARTS = {
    **{name.lower(): name for name in "ABCDE"},
    **dict.fromkeys(["ts", "dt"], "dt"),
    **dict.fromkeys(["states", "statename", "statenames", "state_names", "labels"], "states"),
}
# What would change the dynamics, were it part of the model: a mass matrix, a delayed term, a delay.
_MATRICES_THAT_MATTER = re.compile(r"(?i)m|mass.*|[ae]_?(?:[0-9]+|d|tau)|n[0-9]*")
_NUMBERS_THAT_MATTER = re.compile(r"(?i).*delays?|tau|lag|order|alpha|fs|t_s|sampl.*")


def read_variables(found: Mapping[str, Any], draft: Draft) -> None:
    """A variable may be a mapping of further ones, as a struct or a list is."""
    variables = dict(_flattened(found, ""))
    chosen = _chosen(variables, draft.options.sheet)
    folder = chosen[: chosen.rfind(".") + 1]
    beside = {k: x for k, x in variables.items() if "." not in k.removeprefix(folder)}
    parts = _parts(beside, chosen, folder)
    is_named = draft.options.sheet in (chosen, chosen.replace(".", "$"))
    if is_named:  # the matrix alone, in the time base of its model
        overridden = ("dt",) if draft.options.kind else ()
        parts = {part: k for part, k in parts.items() if part not in ("B", "C", "D", *overridden)}
    read_object(variables[chosen], draft)
    size = draft.matrices["A"].height
    if "states" in parts and _is_data(variables[parts["states"]], size):
        del parts["states"]
    if is_named and "E" in parts and _shape(variables[parts["E"]]) != (size, size):
        del parts["E"]
    for part, name in parts.items():
        with at(name):
            _read_part(part, variables[name], draft)
    others = sorted(variables.keys() - {chosen, *parts.values()})
    for name in () if is_named else (name for name in others if name in beside):
        if _matters(name.removeprefix(folder), variables[name], size):
            raise InputError(
                f"{name} may bear on the dynamics, and has no place in x' = Ax; write a system"
                f" file, or if {chosen} alone is meant, add --sheet {chosen}"
            )
    if others:
        draft.notes.append(f"the variables {listed(others, 30)} were not used")


def _flattened(variables: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, value in variables.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def _chosen(variables: Mapping[str, Any], sheet: str | None) -> str:
    names, wanted = list(variables), (sheet or "").replace("$", ".")
    if wanted in variables:
        return wanted
    inside = [name for name in names if name.startswith(f"{wanted}.")] if sheet else names
    tables = [name for name in inside if min((*_shape(variables[name]), 0, 0)[:2]) > 1]
    by_letter = ([x for x in inside if x.rpartition(".")[2] == letter] for letter in "Aa")
    for candidates in (inside, *by_letter, tables):
        if len(candidates) == 1:
            return candidates[0]
    raise InputError(
        f"it holds {listed(tables or names, 30) or 'nothing'}; choose the matrix with --sheet"
    )


def _parts(beside: Mapping[str, Any], chosen: str, folder: str) -> dict[str, str]:
    """The variable for each other part. Matrices are spelt in the case of A."""
    letter, parts = chosen.removeprefix(folder), dict[str, str]()
    for name, value in beside.items():
        own = name.removeprefix(folder)
        part = _PARTS.get(own.lower(), "A")
        if part in "BCDE" and (letter not in "Aa" or own.isupper() != letter.isupper()):
            continue
        if part != "A" and name != chosen and 0 not in _shape(value):
            if part in parts and not np.array_equal(beside[parts[part]], value):
                raise InputError(f"{parts[part]} and {name} disagree")
            parts[part] = name
    return parts


def _shape(value: Any) -> tuple[int, ...]:
    return tuple(getattr(value, "shape", ()))


def _read_part(part: str, value: Any, draft: Draft) -> None:
    if part == "dt":
        if np.size(value) != 1:
            raise InputError("a sampling time must be one number")
        step = np.ravel(value)[0]
        draft.set_sampling_time(
            read_scalar(int(step) if step.dtype == bool else step, Draft(draft.options))
        )
    elif part == "states":
        names = ["".join(map(str, np.ravel(x))).strip() for x in np.ravel(value)]
        draft.states = names if any(names) else draft.states
    elif hasattr(value, "columns") or hasattr(value, "coords"):
        draft.matrices[part] = _labelled_part(part, value, draft)
    else:
        draft.matrices[part] = read_matrix(value, draft, vector_is_row=part in "CD")


def _labelled_part(part: str, value: Any, draft: Draft) -> Any:
    """Its labels must not contradict the order of the states."""
    frame = value.to_pandas() if hasattr(value, "coords") else value
    axes = {"B": frame.axes[:1], "C": frame.axes[-1:], "D": [], "E": frame.axes}[part]
    for labels in ([str(x) for x in axis] for axis in axes):
        if labels != list(draft.states) and set(labels) & set(draft.states):
            raise InputError("its labels are not in the order of the states")
    return read_matrix(frame.to_numpy(), draft, vector_is_row=part in "CD")


def _is_numeric(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind in "iuf"


def _is_data(value: Any, size: int) -> bool:
    """Numbers that cannot name the states, such as a trajectory."""
    return _is_numeric(value) and value.size != size


def _matters(name: str, value: Any, size: int) -> bool:
    if _shape(value) == (size, size) and _MATRICES_THAT_MATTER.fullmatch(name):
        return size > 1 or name[0].isupper()
    return bool(_NUMBERS_THAT_MATTER.fullmatch(name) and _is_numeric(value) and value.any())
