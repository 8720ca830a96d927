"""Differential or difference equations as a linear system, or as their linearisation."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from ..algebra.elimination import Elimination
from ..algebra.matrices import from_sparse
from ..algebra.rational_functions import (
    Entry,
    RationalFunction,
    derivative,
    evaluate,
    spelled,
    substituted,
    symbols_of,
    to_term,
    variable,
    variable_term,
)
from ..errors import InputError, at, listed, suggestion
from ..kernel.syntax import Expr, named
from ..language.building import ZERO, apply, free_names
from .draft import Draft
from .equation_syntax import Equation, Syntax, Use, read_syntax
from .formulas import with_pi
from .objects import read_scalar

_NOTHING: Entry = Fraction(0)


def read_equations(text: str, draft: Draft) -> None:
    syntax = read_syntax(text, draft.formulas)
    try:
        _Model(syntax, draft).read()
    except InputError as error:
        raise InputError(syntax.restored(str(error))) from None


class _Model:
    def __init__(self, syntax: Syntax, draft: Draft) -> None:
        self.syntax, self.draft = syntax, draft
        given = draft.options.inputs
        names = ",".join([given] if isinstance(given, str) else given or ()).split(",")
        self.inputs = list(dict.fromkeys(draft.name(x) for x in names if x.strip()))
        if both := [name for name in self.inputs if name in syntax.states]:
            raise InputError(f"--inputs: {both[0]} is a state")
        self.varying = {*syntax.states, *self.inputs}
        self.needs: list[Expr] = []
        self.values: dict[str, Entry] = {}
        self.outputs: dict[str, Entry] = {}

    def read(self) -> None:
        draft, syntax = self.draft, self.syntax
        rates = self._rates(self._residuals())
        states, inputs = list(rates), list(map(self._input_symbol, self.inputs))
        self._require_rational([*rates.values(), *self.outputs.values()], {*states, *inputs})
        point = self._point(rates, inputs)
        for names, rows in (("AB", rates.values()), ("CD", self.outputs.values())):
            for name, columns in zip(names, (states, inputs), strict=True):
                if rows and columns:
                    draft.matrices[name] = from_sparse(
                        _jacobian(rows, columns, point), len(columns)
                    )
        draft.kind, draft.is_oriented = "discrete" if syntax.is_discrete else "continuous", True
        draft.states, draft.inputs = list(map(syntax.restored, states)), self.inputs
        draft.needs += [
            apply(need.op, to_term(value), ZERO)
            for need in self.needs
            if symbols_of(value := evaluate(need.args[0], point))
        ]
        if not point:
            self._add_constant_input(rates, [*states, *inputs])
        if self.outputs:
            draft.outputs = list(self.outputs)
            draft.notes.append(f"the outputs are {listed(draft.outputs)}")
        draft.places, draft.options_used = 0, draft.options_used | {"at", "inputs"}

    def _input_symbol(self, name: str) -> str:
        uses = [use for use in self.syntax.uses.values() if use.name == name]
        if not uses:
            raise InputError(f"--inputs: no equation has {name}")
        if len(uses) > 1 or (uses[0].order and not self.syntax.is_discrete):
            raise InputError(
                f"{uses[-1].symbol}: an input may have no derivative, and only one time"
            )
        return uses[0].symbol

    def _residuals(self) -> list[tuple[Equation, Entry]]:
        """Left side less right side, with the definitions and the values of --set put in."""
        moving, defined = [], dict[str, tuple[Equation, Expr]]()
        for equation in self.syntax.equations:
            with at(equation):
                alone = re.fullmatch(
                    rf"\s*(\w+)\s*(?:[(\[]{self.syntax.time}[)\]])?\s*", equation.left
                )
                if equation.left.rstrip().endswith("@"):
                    self._note_initial_value(equation)
                elif alone and (name := alone[1]) not in self.varying:
                    if name in defined:
                        raise InputError(f"{name} is defined twice")
                    defined[name] = equation, self._term(equation.right)
                else:
                    sides = self._term(equation.left), apply("-", self._term(equation.right))
                    moving.append((equation, apply("+", *sides)))
        if "pi" in defined:
            moving = [(x, with_pi(term, named("pi"))) for x, term in moving]
            defined = {k: (x, with_pi(term, named("pi"))) for k, (x, term) in defined.items()}
        terms = [term for _, term in (*moving, *defined.values())]
        used = free_names(*terms)
        self.values = values = self._values(defined, used)
        for name in (name for name in defined if name not in used):
            if self.syntax.uses.keys() & set(symbols_of(values[name])):
                self.outputs[name] = values[name]
            else:
                self.draft.notes.append(f"{name} is defined, but no equation uses it")
        residuals = []
        for equation, term in moving:
            with at(equation):
                residuals.append((equation, evaluate(term, values, self.needs)))
        return residuals

    def _note_initial_value(self, equation: Equation) -> None:
        if equation.left.split()[0] not in self.syntax.states:
            raise InputError("it is no state's initial value; give a symbol its value with --set")
        self.draft.notes.append(
            f"{equation.text} was not used: no verdict depends on it, and simulate takes --initial"
        )

    def _term(self, text: str) -> Expr:
        term = self.draft.term(self.syntax.with_symbols(text, self.varying), is_flat=True)
        if self.syntax.time in free_names(term):
            raise InputError(
                f"it depends on the time {self.syntax.time}, but the system must not vary in time"
                " or have delays; if that is a parameter, rename it"
            )
        return term

    def _values(
        self, defined: Mapping[str, tuple[Equation, Expr]], used: list[str]
    ) -> dict[str, Entry]:
        """--set overrides a definition. It applies now, since an equilibrium may need it."""
        values = {
            name: x for name in used if (x := self.draft.given(name, read_scalar)) is not None
        }
        graph = {
            name: free_names(term) for name, (_, term) in defined.items() if name not in values
        }
        try:
            order = [name for name in TopologicalSorter(graph).static_order() if name in graph]
        except CycleError as error:
            raise InputError(f"{error.args[1][0]} is defined in terms of itself") from None
        for name in order:
            with at(defined[name][0]):
                values[name] = evaluate(defined[name][1], values, self.needs)
        return values

    def _rates(self, residuals: list[tuple[Equation, Entry]]) -> dict[str, Entry]:
        """For each state, its derivative or its next value. Higher orders bring further states."""
        orders = {name: [0] * (not self.syntax.is_discrete) for name in self.syntax.states}
        for use in self.syntax.uses.values():
            if use.name in orders:
                orders[use.name].append(use.order)
        if len(residuals) != len(orders):
            raise InputError(
                f"there are {len(residuals)} equations for the states {listed(list(orders))};"
                " each state needs one"
            )
        solved = self._solved(
            residuals, {name: Use(name, max(found)).symbol for name, found in orders.items()}
        )
        rates: dict[str, Entry] = {}
        for name, found in orders.items():
            high = max(found)
            chain = [Use(name, k) for k in range(min(*found, high - 1), high)]
            self.syntax.uses |= {use.symbol: use for use in chain}
            following = [*(variable(use.symbol) for use in chain[1:]), solved[name]]
            pairs = list(zip((use.symbol for use in chain), following, strict=True))
            rates |= dict(pairs[::-1] if self.syntax.is_discrete else pairs)
        return rates

    def _solved(
        self, residuals: list[tuple[Equation, Entry]], leading: Mapping[str, str]
    ) -> dict[str, Entry]:
        """The highest derivatives, or the latest values, in terms of the rest."""
        unknowns, rows = set(leading.values()), []
        for equation, residual in residuals:
            own = [name for name in symbols_of(residual) if name in unknowns]
            row = {name: derivative(residual, name) for name in own}
            rest = residual - sum((x * variable(name) for name, x in row.items()), _NOTHING)
            if any(unknowns.intersection(symbols_of(x)) for x in (*row.values(), rest)):
                raise InputError(f"{equation}: it must be linear in {listed(own)}")
            rows.append(row | {"": rest})
        result = Elimination(rows, leading.values())
        for symbol in (symbol for symbol in leading.values() if symbol not in result.solved):
            raise InputError(f"the equations do not determine {symbol}")
        self.needs += [apply("!=", to_term(x), ZERO) for x in result.pivots if symbols_of(x)]
        return {name: result.solved[symbol].get("", _NOTHING) for name, symbol in leading.items()}

    def _require_rational(self, sides: list[Entry], varying: set[str]) -> None:
        for side in (side for side in sides if isinstance(side, RationalFunction)):
            for name in side.variables:
                if "(" in name and varying.intersection(free_names(variable_term(name))):
                    raise InputError(f"{name}: the right sides must be rational in the states")
            for name in symbols_of(side):
                if name in self.syntax.uses and name not in varying:
                    raise InputError(f"{name} cannot be an output; define it by the states")

    def _point(self, rates: Mapping[str, Entry], inputs: list[str]) -> dict[str, Entry]:
        """The equilibrium of --at, once it is checked. It is empty if none is given or needed."""
        varying = {*rates, *inputs}
        nonlinear = [
            x for x in (*rates.values(), *self.outputs.values()) if not _is_affine(x, varying)
        ]
        nonlinear += [
            evaluate(x.args[0]) for x in self.needs if varying.intersection(free_names(x))
        ]
        names = [*self.syntax.states, *self.inputs]
        example = " ".join(f"--at {name}=…" for name in names[:4])
        if not self.draft.options.at:
            if nonlinear:
                raise InputError(
                    f"the equations are not linear, because of {_brief(nonlinear[0])}; give an"
                    f" equilibrium with {example}"
                )
            return {}
        given = self._at(names)
        point = {
            symbol: given[use.name] if self.syntax.is_discrete or not use.order else _NOTHING
            for symbol in varying
            if (use := self.syntax.uses[symbol])
        }
        self._require_equilibrium(rates, point)
        if nonlinear:
            self.draft.linearised_at = {name: spelled(given[name]) for name in names}
            place = listed([f"{name} = {_brief(given[name])}" for name in names])
            self.draft.notes.append(
                f"this is the linearisation at {place}, in the deviations from there. The result"
                " is local, and where an eigenvalue is on the boundary, stability is not decided"
            )
        elif any(point.values()):
            self.draft.notes.append("the states are the deviations from the equilibrium")
        return point

    def _at(self, names: list[str]) -> dict[str, Entry]:
        given, at_option = {}, self.draft.options.at
        if not isinstance(at_option, Mapping):
            raise InputError("at: it must map each state to its value")
        for key, value in at_option.items():
            with at(f"--at {key}"):
                if (name := self.draft.name(key)) not in self.varying:
                    advice = suggestion(name, names) or "; a parameter takes --set"
                    raise InputError(f"there is no such state or input{advice}")
                entry = read_scalar(value, self.draft)
                given[name] = substituted(entry, self._values({}, symbols_of(entry)) | self.values)
                if clash := self.varying.intersection(symbols_of(given[name])):
                    raise InputError(f"the value must not depend on {min(clash)}")
        if missing := [name for name in names if name not in given]:
            raise InputError(f"--at: give a value for {listed(missing)} too")
        return given

    def _require_equilibrium(self, rates: Mapping[str, Entry], point: dict[str, Entry]) -> None:
        for need in self.needs:
            with at("--at"):
                if need.op == "!=" and not evaluate(need.args[0], point):
                    raise InputError(f"the divisor {_brief(evaluate(need.args[0]))} is 0 there")
        for symbol, rate in rates.items():
            value, use = substituted(rate, point), self.syntax.uses[symbol]
            wanted = point[symbol] if self.syntax.is_discrete else _NOTHING
            if value - wanted:
                raise InputError(
                    f"--at: this is not an equilibrium: there"
                    f" {self.syntax.shown(Use(use.name, use.order + 1))} is {_brief(value)}, not"
                    f" {_brief(wanted)}"
                )

    def _add_constant_input(self, rates: Mapping[str, Entry], varying: list[str]) -> None:
        """A term in symbols alone is more often an input, or a product such as ax, than meant."""
        origin = dict.fromkeys(varying, _NOTHING)
        rests = [substituted(x, origin) for x in (*rates.values(), *self.outputs.values())]
        for rest in filter(symbols_of, rests):
            raise InputError(
                f"the term {_brief(rest)} has no state in it. Name inputs with --inputs, write a"
                " product as a*x, or give the equilibrium with --at"
            )
        if not any(rests):
            return
        matrices, width = self.draft.matrices, len(self.inputs)
        for name, column in (("B", rests[: len(rates)]), ("D", rests[len(rates) :])):
            rows = matrices[name].rows() if name in matrices else [{} for _ in column]
            if column:
                pairs = zip(rows, column, strict=True)
                matrices[name] = from_sparse((row | {width: x} for row, x in pairs), width + 1)
        self.draft.inputs = [*self.inputs, "1"]
        self.draft.notes.append("the constant terms are the column of B for an input called 1")


def _is_affine(entry: Entry, varying: set[str]) -> bool:
    slopes = (derivative(entry, name) for name in symbols_of(entry) if name in varying)
    return all(varying.isdisjoint(symbols_of(slope)) for slope in slopes)


def _jacobian(
    rows: Iterable[Entry], columns: list[str], point: Mapping[str, Entry]
) -> list[dict[int, Entry]]:
    place = {name: j for j, name in enumerate(columns)}
    return [
        {
            place[name]: substituted(derivative(x, name), point)
            for name in symbols_of(x)
            if name in place
        }
        for x in rows
    ]


def _brief(entry: Entry) -> str:
    text = spelled(entry).replace("**", "^")
    return text if len(text) <= 120 else f"{text[:117]}..."
