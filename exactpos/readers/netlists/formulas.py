"""The value of a formula, by the rules of its dialect.

In a behavioural source, a formula may also hold voltages and currents, the Laplace variable and
functions of time. Each of these is a variable with a reserved name.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, lru_cache
from itertools import accumulate
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from ... import limits
from ...algebra.decimals import decimal
from ...algebra.rational_functions import Entry, evaluate, spelled, symbols_of, variable
from ...errors import InputError, at, quoted, suggestion
from ...kernel.syntax import named, number
from ...language.building import apply
from ...language.numerals import plain
from ..draft import Draft
from . import functions
from .dialects import Dialect
from .numbers import NUMBER, suffixed

if TYPE_CHECKING:
    from lark import Lark

RESERVED = "__"
LAPLACE = f"{RESERVED}s"
_PROBE, _WAVEFORM = f"{RESERVED}probe", f"{RESERVED}waveform"
_MOST_CALLS = 100_000
_CHOICES = ("if", "ternary_fcn")
_CALCULUS = {"ddt": 1, "idt": -1, "sdt": -1}


class Function(NamedTuple):
    parameters: list[str]
    body: str


class Names(Protocol):
    dialect: Dialect
    draft: Draft

    def named(self, name: str) -> Entry: ...

    def defines(self, name: str) -> bool: ...

    def function(self, name: str) -> Function | None: ...


@dataclass
class Signals:
    """What a behavioural formula has mentioned, by the name of its variable."""

    probes: dict[str, str] = field(default_factory=dict)
    waveforms: int = 0

    def probe(self, text: str) -> Entry:
        known = {written: name for name, written in self.probes.items()}
        name = known.get(text, f"{_PROBE}{len(known)}")
        self.probes[name] = text
        return variable(name)

    def waveform(self) -> Entry:
        self.waveforms += 1
        return variable(f"{_WAVEFORM}{self.waveforms}")


def reserved_in(*values: Entry) -> list[str]:
    return [name for x in values for name in symbols_of(x) if name.startswith(RESERVED)]


@cache
def _parser() -> Lark:
    from lark import Lark

    return Lark.open("formulas.lark", rel_to=__file__, start="choice", parser="lalr")


@lru_cache(maxsize=4096)
def _tree(text: str) -> Any:
    from lark import UnexpectedInput

    limits.enforce(len(text), limits.FORMULA_CHARACTERS, "the length of a formula")
    source = text.replace("{", "(").replace("}", ")").replace('"', "'")
    source = re.sub(r"[^\w\0-\x7f]", lambda match: plain(match[0]), source)
    source = re.sub(r"'([^']*)'", r"(\1)", source)
    depths = accumulate((c == "(") - (c == ")") for c in source)
    limits.enforce(max(depths, default=0), limits.NESTING, "the nesting of brackets")
    try:
        return _parser().parse(source)
    except UnexpectedInput as error:
        rest = source[error.pos_in_stream or 0 :]
        raise InputError(f"{quoted(text)} is not a formula, from {quoted(rest)} on") from None


@dataclass(frozen=True)
class Formula:
    """Evaluates text. With `signals` it is a behavioural source's, and with `laplace`, s is s."""

    names: Names
    signals: Signals | None = None
    laplace: bool = False
    arguments: Mapping[str, Entry] = field(default_factory=dict)
    within: tuple[str, ...] = ()
    calls: list[str] = field(default_factory=list)

    @property
    def dialect(self) -> Dialect:
        return self.names.dialect

    def value(self, text: str) -> Entry:
        # Most values are a number or a name, and need not wait for the grammar to load.
        bare = text[1:-1] if text[:1] + text[-1:] == "{}" else text
        if match := NUMBER.fullmatch(bare.removeprefix("-")):
            magnitude = suffixed(match, self.dialect, self.names.draft.notes)
            return -magnitude if bare[0] == "-" else magnitude
        if bare.isidentifier():
            return self._name(bare)
        try:
            return self._of(_tree(text))
        except RecursionError:
            raise InputError("the formula is nested too deeply") from None

    def holds(self, value: Entry, purpose: str) -> bool:
        self._require_numbers(purpose, value)
        if self.dialect.name == "ltspice":
            return functions.sign(value - Fraction(1, 2)) > 0
        return bool(value)

    def _of(self, tree: Any) -> Entry:
        match tree.data, tree.children:
            case "number", [token]:
                if not NUMBER.fullmatch(token):
                    raise InputError(f"{quoted(token)} is not a number")
                return self.value(str(token))
            case "name", [token]:
                return self._name(str(token))
            case "group", [inner]:
                return self._of(inner)
            case "probe", [token] if self.signals is not None:
                return self.signals.probe("".join(token.split()))
            case "probe", [token]:
                raise InputError(f"the value depends on {token}, but must be constant")
            case "unary", ["!", inner]:
                return self._numeric("!", lambda x: not self.holds(x, "!"), self._of(inner))
            case "unary", [sign, inner]:
                return -self._of(inner) if sign == "-" else self._of(inner)
            case "choice", args:
                return self._chosen("?:", *args)
            case "call", [name, *args]:
                return self._call(str(name), args)
            case "power", args:
                return self._tower(args[::2], args[1::2])
            case "comparison", [_, _, _, _, *_] if self.signals is not None:
                raise InputError("simulators disagree on how these comparisons group; add brackets")
        first, *rest = tree.children
        value, symbol = self._of(first), "*"
        for item in rest:
            if isinstance(item, str):
                symbol = str(item)
                continue
            if item.data == "unary" and self.dialect.is_spice and tree.data in ("sum", "product"):
                self._require_plain_sign(item)
            value, symbol = self._binary(symbol, value, self._of(item)), "*"
        return value

    def _require_plain_sign(self, signed: Any) -> None:
        """ngspice takes 2*-3**2 for 18 in a parameter, and for -18 in a source."""
        if signed.children[0] == "-" and signed.children[1].data == "power":
            raise InputError(
                "simulators disagree on a sign between an operator and a power; add brackets"
            )

    def _name(self, written: str) -> Entry:
        name, is_lcapy = plain(written), self.dialect.is_lcapy
        key = self.dialect.key(name)
        if key in self.arguments:
            return self.arguments[key]
        for caller in self.within[:-1]:
            if (function := self.names.function(caller)) and key in function.parameters:
                self.names.draft.notes.append(
                    f"{name} in {self.within[-1]} is not the argument of {caller}, though ngspice"
                    " takes it for that"
                )
        if key == "s" and self.laplace:
            return variable(LAPLACE)
        if not self.names.defines(name):
            if key == "pi":
                return variable("pi")
            if key == "time" and self.signals is not None:
                return self.signals.waveform()
            varying = ["time", "temper", "hertz"] if self.dialect.is_spice else ["s", "oo"]
            varying += ["t", "j", "omega", "f"][: 4 if self.laplace else 1] if is_lcapy else []
            if key in varying:
                raise InputError(f"the value depends on {name}, but must be constant")
        return self.names.named(name)

    def _binary(self, symbol: str, x: Entry, y: Entry) -> Entry:
        if symbol == "/":
            return x * self._raised(y, Fraction(-1))
        if symbol in "+-*":
            return x + y if symbol == "+" else x - y if symbol == "-" else x * y
        if symbol in functions.COMPARISONS:
            compare = functions.COMPARISONS[symbol]
            return self._numeric(symbol, lambda gap: compare(functions.sign(gap), 0), x - y)
        if symbol in "%\\":
            whole = self._numeric(symbol, functions.truncated, self._binary("/", x, y))
            return x - whole * y if symbol == "%" else whole
        combine = operator.and_ if symbol[0] == "&" else operator.or_
        return self._numeric(
            symbol, lambda *pair: combine(*(self.holds(z, symbol) for z in pair)), x, y
        )

    def _numeric(self, what: str, function: Callable[..., Entry | int], *args: Entry) -> Entry:
        if waveform := self._waveform(*args):
            return waveform
        self._require_numbers(what, *args)
        value = function(*args)
        return Fraction(value) if isinstance(value, int) else value

    def _waveform(self, *args: Entry) -> Entry | None:
        """Any function of time alone is one more waveform."""
        reserved = reserved_in(*args)
        is_timed = reserved and all(name.startswith(_WAVEFORM) for name in reserved)
        return self.signals.waveform() if self.signals and is_timed else None

    def _require_numbers(self, what: str, *args: Entry) -> None:
        if reserved := reserved_in(*args):
            cause = "not rational in s" if reserved == [LAPLACE] else "not linear"
            raise InputError(f"with {what} it is {cause}")
        if symbols := dict.fromkeys(name for x in args for name in symbols_of(x)):
            raise InputError(f"{what} needs numbers: give {', '.join(symbols)} with --set")

    def _chosen(self, what: str, test: Any, first: Any, second: Any) -> Entry:
        condition = self._of(test)
        if self._waveform(condition):
            return self._numeric(what, operator.pos, condition, self._of(first), self._of(second))
        return self._of(first if self.holds(condition, what) else second)

    def _tower(self, operands: list[Any], symbols: list[str]) -> Entry:
        if self.dialect.name == "ltspice" and "^" in symbols:
            raise InputError("LTspice reads ^ as exclusive or; write ** for a power")
        has_sign = any(tree.data == "unary" for tree in operands[:-1])
        if len(symbols) > 1 and (has_sign or self.dialect.name == "ltspice"):
            raise InputError("simulators disagree on how these powers group; add brackets")
        values = list(map(self._of, operands))
        if not self.dialect.is_spice:
            result = values.pop()
            for base in reversed(values):
                result = self._raised(base, result)
            return result
        result = values[0]
        for exponent in values[1:]:
            result = self._raised(self._as_ngspice(result, exponent), exponent)
        return result

    def _as_ngspice(self, base: Entry, exponent: Entry) -> Entry:
        """ngspice raises the magnitude of the base."""
        is_even = isinstance(exponent, Fraction) and exponent % 2 == 0
        if not self.dialect.may_be_ngspice or is_even or symbols_of(base):
            return base
        if functions.sign(base) >= 0:
            return base
        self.names.draft.notes.append(
            f"a power of {spelled(base)} was taken of its magnitude, as ngspice does"
        )
        return -base

    def _raised(self, base: Entry, exponent: Entry) -> Entry:
        if isinstance(exponent, Fraction) and exponent.denominator <= 2:
            if exponent.denominator == 2 and reserved_in(base):
                return self._numeric("a root", operator.pos, base)
            needs = None if reserved_in(base) else self.names.draft.needs
            return evaluate(apply("**", named("x"), number(exponent)), {"x": base}, needs)
        return self._inexact("a power", operator.pow, base, exponent)

    def _inexact(self, what: str, function: Callable[..., Any], *args: Entry) -> Entry:
        def rounded(*numbers: Entry) -> Fraction:
            with at(what):
                value, is_exact = functions.approximated(function, *numbers)
            if not is_exact:
                self.names.draft.notes.append(
                    f"{what} gave {decimal(value)}…, which was rounded to"
                    f" {functions.ROUNDED_DIGITS} digits; the results are exact for that value"
                )
            return value

        return self._numeric(what, rounded, *args)

    def _call(self, written: str, trees: list[Any]) -> Entry:
        name = written.lower()
        if own := self.names.function(written):
            return self._own(written, own, list(map(self._of, trees)))
        if name in _CHOICES and len(trees) == 3:
            return self._chosen(name, *trees)
        args, is_pair = list(map(self._of, trees)), len(trees) == 2
        match name, args:
            case "sqrt" | "sqr", [x]:
                return self._raised(x, Fraction(1, 2) if name == "sqrt" else Fraction(2))
            case "pow", [x, y]:
                return self._raised(self._as_ngspice(x, y) if self.signals else x, y)
            case "pwr" | "pwrs", [x, y]:
                sign = self._numeric(name, functions.sign, x)
                is_odd = name == "pwrs" or (self.signals and self.dialect.name != "ltspice")
                return self._raised(sign * x, y) * (sign if is_odd else 1)
            case "hypot", [x, y]:
                return self._raised(x * x + y * y, Fraction(1, 2))
            case _, [x] if name in _CALCULUS and self.signals:
                return self._waveform(x) or x * variable(LAPLACE) ** _CALCULUS[name]
            case _, [_] if name in functions.TRANSCENDENTAL:
                return self._inexact(name, functions.TRANSCENDENTAL[name], *args)
            case "limit", [_, _, _] if self.dialect.may_be_ngspice:
                self.names.draft.notes.append(
                    "limit(x, low, high) keeps x between its bounds, which ngspice's does not"
                )
                return self._numeric(name, functions.EXACT[name][1], *args)
            case _, [nominal, _, *_] if name in functions.RANDOM or (name == "limit" and is_pair):
                self.names.draft.notes.append(
                    f"the random {name}(...) was given its nominal value; --vary covers a range"
                )
                return nominal
            case _ if name in functions.EXACT and len(args) in functions.EXACT[name][0]:
                return self._numeric(name, functions.EXACT[name][1], *args)
        if waveform := self._waveform(*args):
            return waveform
        known = {*functions.EXACT, *functions.TRANSCENDENTAL, "sqrt", "pow"} - {name}
        raise InputError(
            f"there is no function {written} of {len(args)} argument{'' if len(args) == 1 else 's'}"
            f"{suggestion(name, sorted(known))}"
        )

    def _own(self, name: str, function: Function, args: list[Entry]) -> Entry:
        if len(args) != len(function.parameters):
            raise InputError(f"{name} takes {len(function.parameters)} arguments, not {len(args)}")
        self.calls.append(name)
        limits.enforce(len(self.calls), _MOST_CALLS, "the number of calls in a formula")
        limits.enforce(len(self.within), limits.NESTING // 2, f"the nesting of calls to {name}")
        bound = dict(zip(function.parameters, args, strict=True))
        return replace(self, arguments=bound, within=(*self.within, name)).value(function.body)
