"""What a reader has gathered so far, and the one place where an entry's text becomes a value."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .. import limits
from ..algebra.matrices import Matrix, from_dense
from ..algebra.rational_functions import Entry, evaluate, to_term
from ..errors import InputError, at
from ..kernel.syntax import Expr
from ..kernel.terms import parts_of
from ..kernel.types import SCALAR
from ..language.building import free_names, subterms
from ..language.numerals import numeral, plain
from ..language.spelling import Setting, spelled
from ..language.steps import Step
from .formulas import Formulas, refuse_raised_points, with_pi
from .formulas import parsed as parsed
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
    formulas: Formulas = field(default_factory=Formulas)
    # The values from --set that were put in while reading, which assumptions and goals need too.
    values_put_in: dict[str, Entry] = field(default_factory=dict)
    # Which of --range, --inputs and --at the reader has heeded.
    options_used: set[str] = field(default_factory=set)
    linearised_at: Mapping[str, str] | None = None
    is_realisation: bool = False
    is_oriented: bool = False

    def entry(self, text: str) -> Entry:
        refuse_raised_points(text)
        source = plain(text).strip()
        percent = source.endswith("%")
        source = source.removesuffix("%").rstrip()
        if not source:
            raise InputError("the entry is empty")
        number = numeral(source)
        value = evaluate(self.term(source), needs=self.needs) if number is None else number
        if number and (match := _DECIMAL_PLACES.fullmatch(source)) and match[1] != "0":
            self.places = max(self.places, len(match[1]) - int(match[2] or 0) + 2 * percent)
        return value / 100 if percent else value

    def term(self, text: str, is_flat: bool = False) -> Expr:
        """With --set pi=..., pi is a rate like any other."""
        term = self.formulas.term(text, is_flat)
        if any(part.op == "pi" for part in subterms(term)):
            rate = self.given("pi", lambda value, apart: apart.entry(str(value)))
            return term if rate is None else with_pi(term, to_term(rate))
        return term

    def name(self, text: object) -> str:
        """One in an option, as entries spell it."""
        return Formulas().flattened(plain(str(text))).strip()

    def given(self, name: str, read: Callable[[Any, "Draft"], Entry]) -> Entry | None:
        """The value from --set, if there is one, which the caller is to put in."""
        if name in self._settings and name not in self.values_put_in:
            apart = Draft(Options(floats=self.options.floats), needs=self.needs)
            with at(f"--set {name}"):
                self.values_put_in[name] = read(self._settings[name], apart)
            self.values_used.add(name)
        return self.values_put_in.get(name)

    @cached_property
    def _settings(self) -> dict[str, Any]:
        return {self.name(key): value for key, value in (self.options.values or {}).items()}

    def set_sampling_time(self, step: Entry) -> None:
        """As MATLAB has it: 0 is continuous time, and -1 a step that is not given."""
        if isinstance(step, Fraction) and step < 0 and step != -1:
            raise InputError("a sampling time cannot be negative")
        if self.kind is None:
            self.kind = "discrete" if step else "continuous"
        elif self.kind.endswith("discrete") != bool(step):
            raise InputError(f"a {self.kind} system cannot have the sampling time {step}")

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


def condition(text: object, draft: Draft) -> Expr:
    """A condition on scalars."""
    if not isinstance(text, str):
        raise InputError(f"an assumption must be text such as 'R1 > 0', not {text!r}")
    with at("assumption"):
        refuse_raised_points(text)
        formula = parsed(Formulas().flattened(plain(text)))
        if "pi" in draft.values_put_in:
            formula = with_pi(formula, to_term(draft.values_put_in["pi"]))
        return _typed_condition(formula)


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
