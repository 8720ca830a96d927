"""What a reader has gathered so far, and the one place where an entry's text becomes a value."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

from .. import limits
from ..algebra.matrices import Matrix, from_dense
from ..algebra.rational_functions import Entry, evaluate
from ..errors import InputError, at
from ..kernel.syntax import Expr
from ..kernel.terms import parts_of
from ..kernel.types import SCALAR
from ..language.building import free_names
from ..language.numerals import numeral, plain
from ..language.spelling import Setting, spelled
from ..language.steps import Step
from .options import Options

if TYPE_CHECKING:
    from ..circuits.state_space import Circuit, Network

_DECIMAL_PLACES = re.compile(r"[-+]?[0-9]*\.([0-9]+)(?:[eE]([-+]?[0-9]{1,9}))?")


@dataclass
class Draft:
    options: Options
    kind: str | None = None
    matrices: dict[str, Matrix] = field(default_factory=dict)
    order: Entry | None = None
    delay: Entry | None = None
    states: Sequence[str] = ()
    inputs: Sequence[str] = ()
    # Assumptions as the source states them, and as its form implies them.
    stated: list[object] = field(default_factory=list)
    assume: list[Expr] = field(default_factory=list)
    # Symbols that are positive unless an assumption bounds them, like a netlist's resistances.
    positive_by_default: list[Expr] = field(default_factory=list)
    needs: list[Expr] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    steps: Sequence[Step] = ()
    reversible: bool = False
    outputs: Sequence[str] = ()
    network: "Network | None" = None
    circuit: "Circuit | None" = None
    varied: dict[str, tuple[Fraction, Fraction]] = field(default_factory=dict)
    # The names in --set that the reader has already put in.
    values_used: set[str] = field(default_factory=set)
    foreign_symbols: dict[str, object] = field(default_factory=dict)
    # The most decimal places that an entry was printed with.
    places: int = 0

    def entry(self, text: str) -> Entry:
        source = plain(text).strip()
        percent = source.endswith("%")
        source = source.removesuffix("%").rstrip()
        if not source:
            raise InputError("the entry is empty")
        number = numeral(source)
        value = evaluate(parsed(source), needs=self.needs) if number is None else number
        if number and (match := _DECIMAL_PLACES.fullmatch(source)) and match[1] != "0":
            self.places = max(self.places, len(match[1]) - int(match[2] or 0) + 2 * percent)
        return value / 100 if percent else value

    def table(self, rows: Sequence[Sequence[str]]) -> Matrix:
        require_rectangle([len(row) for row in rows])
        entries: list[list[Entry]] = [[] for _ in rows]
        for i, row in enumerate(rows):
            for j, text in enumerate(row):
                try:
                    entries[i].append(self.entry(text))
                except InputError as error:
                    raise InputError(f"row {i + 1}, column {j + 1}: {error}") from None
        return from_dense(entries)

    @property
    def resolution(self) -> Fraction | None:
        return Fraction(1, 10**self.places) if self.places else None


def parsed(text: str) -> Expr:
    # Plain numbers never get here, and so never wait for the grammar to load.
    from ..language.parsing import parse

    return parse(text)


def condition(text: object) -> Expr:
    """A condition on scalars."""
    if not isinstance(text, str):
        raise InputError(f"an assumption must be text such as 'R1 > 0', not {text!r}")
    with at("assumption"):
        return _typed_condition(parsed(text))


def _typed_condition(formula: Expr) -> Expr:
    from ..language.elaboration import elaborate
    from ..language.names import Names

    found = elaborate([formula], Names(dict.fromkeys(free_names(formula), SCALAR)))
    if any(isinstance(dim, str) for part in parts_of(*found.terms) for dim in part.type.dims):
        raise InputError("it must be about the symbols, and not about matrices of every size")
    return spelled(found.terms[0], Setting(0, ()))


def require_rectangle(lengths: Sequence[int]) -> None:
    if not lengths or not any(lengths):
        raise InputError("the matrix is empty")
    for i, length in enumerate(lengths):
        if length != lengths[0]:
            raise InputError(
                f"row {i + 1} has {length} {'entry' if length == 1 else 'entries'}, but row 1 has"
                f" {lengths[0]}"
            )
    limits.enforce(len(lengths) * lengths[0], limits.DENSE_ENTRIES, "the number of entries")
