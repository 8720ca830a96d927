"""How a source is to be read. Each option is also a flag on the command line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from ..errors import InputError, suggestion

_CHOICES = {
    "labels": ("both", "rows", "columns", "none"),
    "decimal": (".", ","),
    "dialect": ("spice", "ngspice", "ltspice", "lcapy", "slicap"),
    "floats": ("decimal", "binary"),
}


@dataclass(frozen=True)
class Options:
    kind: str | None = None
    order: Any = None
    values: Mapping[str, Any] | None = None
    assume: str | Sequence[str] = ()
    transpose: bool = False
    negate: bool = False
    labels: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    floats: str = "decimal"
    dialect: str | None = None
    subckt: str | None = None
    ground: str | None = None
    symbolic: bool = False
    opamp: str | Sequence[str] | None = None
    observe: str | Sequence[str] | None = None
    vary: str | Sequence[str] | Mapping[str, Any] | None = None
    range: str | None = None
    inputs: str | Sequence[str] | None = None
    at: Mapping[str, Any] | None = None


def checked(given: Mapping[str, Any]) -> Options:
    known = [option.name for option in fields(Options)]
    for name, value in given.items():
        if name not in known:
            raise InputError(f"unknown option {name!r}{suggestion(name, known)}")
        if value is not None and name in _CHOICES and value not in _CHOICES[name]:
            raise InputError(
                f"--{name}: {value!r} is not one of {', '.join(map(repr, _CHOICES[name]))}"
            )
    return Options(**given)
