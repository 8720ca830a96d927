"""Other libraries' systems and labelled tables. None is imported to recognise its own."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import at
from .draft import Draft
from .objects import library_of, read_matrix
from .records import read_record
from .transfer import is_transfer_expression, read_transfer_expression, read_transfer_object

_MODELLING = {"control", "scipy", "lcapy", "sympy"}


class Labelled(NamedTuple):
    """A sparse matrix with the labels of its rows and columns."""

    matrix: Any
    names: list[str]
    header: list[str]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.matrix.shape)


def read_object(value: Any, draft: Draft) -> None:
    libraries = library_of(value)
    if isinstance(value, Labelled):
        from .frames import in_order

        draft.matrices["A"] = in_order(read_matrix(value.matrix, draft), *value[1:], draft)
    elif isinstance(value, Mapping) and "scipy" not in libraries:
        read_record(value, draft)
    elif "pandas" in libraries and hasattr(value, "columns"):
        from .frames import read_frame

        read_frame(value, draft)
    elif "xarray" in libraries and getattr(value, "ndim", 0) == 2:
        from .frames import read_labelled

        names, header = ([str(x) for x in value[axis].values] for axis in value.dims)
        read_labelled(list(value.values.T), names, header, draft)
    elif all(hasattr(value, name) for name in "ABCD") and libraries & _MODELLING:
        _read_state_space(value, draft)
    elif any(hasattr(value, name) for name in ("den", "gain")) and libraries & _MODELLING:
        draft.kind = _time_base(value)
        read_transfer_object(value, draft)
    elif "sympy" in libraries and is_transfer_expression(value):
        read_transfer_expression(value, draft)
    else:
        draft.matrices["A"] = read_matrix(value, draft, vector_is_row=True)


def _time_base(model: Any) -> str | None:
    step = getattr(model, "dt", None)
    is_unspecified = step is None and "scipy" not in library_of(model)
    return None if is_unspecified else "discrete" if step else "continuous"


def _read_state_space(model: Any, draft: Draft) -> None:
    is_sampled = type(model).__name__.startswith("DT")  # Lcapy's has no dt
    default = None if "control" in library_of(model) else "discrete" if is_sampled else "continuous"
    draft.kind, draft.is_oriented = _time_base(model) or default, True
    for name in "ABCDE":
        value = getattr(model, name, None)
        if value is not None and 0 not in value.shape:
            with at(name):
                draft.matrices[name] = read_matrix(getattr(value, "sympy", value), draft)
    draft.states = list(getattr(model, "state_labels", ()))
    inputs = list(getattr(model, "input_labels", ()))
    draft.inputs = [] if inputs[:1] == ["u[0]"] else inputs
