"""A matrix as R spells it: matrix, rbind, cbind, diag, t, and what dput writes."""

import re
from typing import NamedTuple

from .. import limits
from ..errors import InputError, quoted
from .brackets import split_outside, whole_call

_PARAMETERS = {
    "matrix": ("data", "nrow", "ncol", "byrow", "dimnames"),
    "array": ("data", "dim", "dimnames"),
    "structure": ("data", "dim", "dimnames"),
}
_TRUTHS = {"TRUE": True, "T": True, "FALSE": False, "F": False}


class Literal(NamedTuple):
    """The text of each entry, and any labels of the rows and the columns."""

    rows: list[list[str]]
    names: tuple[str, ...] = ()
    header: tuple[str, ...] = ()

    def transposed(self) -> "Literal":
        if len(set(map(len, self.rows))) > 1:
            raise InputError("the rows differ in length")
        return Literal(list(map(list, zip(*self.rows, strict=True))), self.header, self.names)


def is_r_call(name: str, arguments: str) -> bool:
    """NumPy has a matrix and an array too, but theirs start with a bracket or a quote."""
    is_own = not re.match(r"""\s*[\[('"]""", arguments)
    return name in ("rbind", "cbind") or (name in _PARAMETERS and is_own)


def r_literal(name: str, arguments: str) -> Literal:
    """
    >>> r_literal("matrix", "c(1, 2, 3, 4), nrow = 2").rows
    [['1', '3'], ['2', '4']]
    """
    given = _arguments(arguments)
    if name in ("rbind", "cbind"):
        labels = tuple(label for label, _ in given)
        bound = Literal([vector(text) for _, text in given], labels if any(labels) else ())
        return bound if name == "rbind" else bound.transposed()
    values = _by_parameter(name, given)
    data = vector(values.get("data", ""))
    if "dim" in values and len(sides := vector(values["dim"])) == 2:
        values["nrow"], values["ncol"] = sides
    height, width = (_count(values.get(side)) for side in ("nrow", "ncol"))
    height = height or -(-len(data) // (width or 1))
    width = width or -(-len(data) // height)
    limits.enforce(height * width, limits.DENSE_ENTRIES, "the number of entries")
    if len(data) not in (1, height * width):
        raise InputError(f"{len(data)} entries do not fill a {height}×{width} matrix")
    if (byrow := values.get("byrow", "F")) not in _TRUTHS:
        raise InputError(f"byrow must be TRUE or FALSE, not {quoted(byrow)}")
    data *= height * width // len(data)
    rows = [data[i * width :][:width] if _TRUTHS[byrow] else data[i::height] for i in range(height)]
    return Literal(rows, *_labels(values.get("dimnames", "NULL")))


def _arguments(text: str) -> list[tuple[str, str]]:
    """Each with its name, which may be empty."""
    named = re.compile(r"""\s*(?:["'`]?([\w.][\w. ]*?)["'`]?\s*=)?\s*(.*?)\s*""", re.S)
    matches = (named.fullmatch(part) for part in split_outside(text, ","))
    return [(match[1] or "", match[2]) for match in matches if match]


def _by_parameter(function: str, given: list[tuple[str, str]]) -> dict[str, str]:
    """By name or by its beginning, and then by position."""
    parameters, values = _PARAMETERS[function], {}
    for label, text in (pair for pair in given if pair[0]):
        key = label.lower().lstrip(".")
        fitting = [key] if key in parameters else [p for p in parameters if p.startswith(key)]
        if len(fitting) != 1 or fitting[0] in values:
            raise InputError(f"{function}: the argument {label} is not understood")
        values[fitting[0]] = text
    free = [parameter for parameter in parameters if parameter not in values]
    unnamed = [text for label, text in given if not label]
    if len(unnamed) > len(free):
        raise InputError(f"{function}: there are too many arguments")
    return values | dict(zip(free, unnamed, strict=False))


def vector(text: str) -> list[str]:
    call = whole_call(text.strip())
    if call and call[0] == "c":
        return [x for part in split_outside(call[1], ",") for x in vector(part)]
    return [re.sub(r"^(-?[0-9]+)L$", r"\1", text.strip())]


def _count(text: str | None) -> int:
    if text is not None and not re.fullmatch(r"[1-9][0-9]{0,8}L?", text):
        raise InputError(f"{quoted(text)} is not a number of rows or columns")
    return int(text.rstrip("L")) if text else 0


def _labels(text: str) -> list[tuple[str, ...]]:
    call = whole_call(text)
    sides = [side for _, side in _arguments(call[1])] if call and call[0] == "list" else []
    if text != "NULL" and len(sides) != 2:
        raise InputError("dimnames must be a list of the row names and the column names")
    labels = [() if side == "NULL" else tuple(vector(side)) for side in sides]
    for label in (
        x for side in labels for x in side if not re.fullmatch(r"""(["']).*\1|[0-9]+""", x)
    ):
        raise InputError(f"dimnames: {quoted(label)} is not a name in quotes")
    return [tuple(label.strip("\"'") for label in side) for side in labels]
