"""A system as a table of named parts: TOML, JSON, or a Python mapping."""

from collections.abc import Mapping
from typing import Any

from ..errors import InputError, at, quoted, suggestion
from ..lazy import np
from .draft import Draft
from .objects import read_matrix, read_scalar

_MATRICES = ("A", "B", "C", "D", "E", "Bdot", "B0", "B1", "B2")
_FAMILIES = ("A0", "A1", "A2")
_KEYS = (
    *(*_MATRICES, *_FAMILIES, "modes", "order", "delay", "dt", "Ts"),
    *("kind", "assume", "states", "inputs", "reversible", "title", "name", "description"),
)


def read_record(record: Mapping[str, Any], draft: Draft) -> None:
    """A system file's keys. The product's own JSON has more, and is known by its `properties`."""
    if isinstance(record.get("statement"), Mapping) and "A" in record["statement"]:
        statement = record["statement"]
        kind = statement.get("kind") or (
            "discrete" if statement.get("property") == "schur" else None
        )
        record = {name: statement[name] for name in "ABCD" if name in statement} | {"kind": kind}
    for key in record if "properties" not in record else ():
        if key not in _KEYS:
            advice = suggestion(str(key).upper(), "ABCD") or suggestion(str(key), _KEYS)
            raise InputError(f"unknown key {quoted(str(key))}{advice}")
    given = {key: value for key, value in record.items() if value is not None}
    if not isinstance(given.get("kind", ""), str):
        raise InputError('kind: it must be text, such as "continuous"')
    draft.kind = given.get(
        "kind", "switched" if "modes" in given else "hybrid" if "A0" in given else None
    )
    draft.reversible = given.get("reversible") is True
    draft.is_realisation = given.get("realisation") is True
    if isinstance(given.get("linearised_at"), Mapping):
        draft.linearised_at = {str(name): str(x) for name, x in given["linearised_at"].items()}
    for key in (key for key in ("dt", "Ts") if key in given):
        with at(key):
            step = int(given[key]) if isinstance(given[key], bool) else given[key]
            draft.set_sampling_time(read_scalar(step, Draft(draft.options)))
    if "A_d" in given:  # discretize reports the matrix (28a) as A, and the system's own as A_d
        given["A"] = given["A_d"]
    _read_families(given, draft)
    for key in (key for key in ("order", "delay") if key in given):
        with at(key):  # a draft of its own, so that its decimals do not count as those of A
            setattr(draft, key, read_scalar(given[key], Draft(draft.options, needs=draft.needs)))
    for name in (name for name in _MATRICES if name in given):
        with at(name):
            draft.matrices[name] = read_matrix(given[name], draft, vector_is_row=name in "CD")
    for k, mode in enumerate(_listed(given, "modes"), 1):
        with at(f"mode {k}"):
            draft.matrices[f"A{k}"] = read_matrix(mode, draft)
    draft.states, draft.inputs = (
        [str(name) for name in _listed(given, key)] for key in ("states", "inputs")
    )
    assumed = given.get("assume", [])
    draft.stated += [assumed] if isinstance(assumed, str) else _listed(given, "assume")


def _listed(record: Mapping[str, Any], key: str) -> list[Any]:
    value = record.get(key, [])
    if not isinstance(value, list | tuple | np.ndarray):
        raise InputError(f"{key}: it must be a list")
    return list(value)


def _read_families(record: Mapping[str, Any], draft: Draft) -> None:
    lengths = {name: len(_listed(record, name)) for name in _FAMILIES}
    if len(set(lengths.values())) > 1:
        counts = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise InputError(
            f"A0, A1 and A2 must list equally many matrices, one for each k = 0..q: {counts}"
        )
    for name in _FAMILIES:
        for k, matrix in enumerate(_listed(record, name)):
            with at(f"{name}[{k}]"):
                draft.matrices[f"{name}{k}"] = read_matrix(matrix, draft)
