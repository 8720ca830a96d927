"""Parameters and functions, as `.param` and `.func` define them."""

from __future__ import annotations

import re

from ... import limits
from ...algebra.rational_functions import Entry, substituted, symbols_of, variable
from ...errors import InputError, at, quoted
from ...kernel.reading import KEYWORDS
from ...language.numerals import numeral, plain
from ..draft import Draft
from ..objects import read_scalar
from ..tolerances import Tolerances
from .dialects import Dialect
from .formulas import RESERVED, Formula, Function
from .numbers import NUMBER

_FUNCTION = re.compile(r"([^\W\d]\w*)\s*\(([\w,\s]*)\)\s*=?\s*(\S.*)")


class Parameters:
    """One level of definitions. A name that none defines is a symbol."""

    def __init__(
        self, dialect: Dialect, draft: Draft, outer: Parameters | None, settable: bool
    ) -> None:
        """`settable` lets --set and --vary override the definitions at this level."""
        self.dialect, self.draft, self.outer, self.settable = dialect, draft, outer, settable
        # The spelling of each symbol, by its key.
        self.symbols: dict[str, str] = outer.symbols if outer else {}
        self.tolerances: Tolerances = (
            outer.tolerances if outer else Tolerances(draft, self.value, dialect.key)
        )
        self._definitions: dict[str, tuple[str, str, Parameters]] = {}
        self._functions: dict[str, Function] = {}
        self._values: dict[str, Entry] = {}
        self._asked: set[str] = set()
        self._pending: list[str] = []

    def define(self, word: str, place: str, scope: Parameters | None = None) -> None:
        """`scope` is where the definition's own names are looked up."""
        name, equals, text = word.partition("=")
        if equals and name.endswith(")"):
            self.define_function(word)
            return
        if not (equals and text and re.fullmatch(r"[^\W\d]\w*", name)):
            raise InputError(f"expected NAME=VALUE, not {quoted(word)}")
        key = self.dialect.key(plain(name))
        if key in self._asked:
            raise InputError(f"{name} is defined after a condition has used it")
        self._definitions[key] = text, place, scope or self

    def define_function(self, text: str) -> None:
        if (match := _FUNCTION.fullmatch(text)) is None:
            raise InputError(f"expected NAME(ARGUMENTS) {{FORMULA}}, not {quoted(text)}")
        names = [self.dialect.key(plain(name)) for name in re.findall(r"\w+", match[2])]
        self._functions[self.dialect.key(match[1])] = Function(names, match[3])

    def forget(self, name: str) -> None:
        self._definitions.pop(self.dialect.key(name), None)

    def was_used(self, name: str) -> bool:
        return self.dialect.key(plain(name)) in self._asked

    def defines(self, name: str) -> bool:
        own = self.dialect.key(name) in self._definitions
        return own or (self.outer is not None and self.outer.defines(name))

    def hidden_in(self, text: str, outer: Parameters) -> list[str]:
        """The names in the text that mean something else here than they do in `outer`."""
        if self is outer or self.outer is None:
            return []
        keys = map(self.dialect.key, re.findall(r"(?<![\w.])[^\W\d]\w*", text))
        own = {key: self._definitions[key][0] for key in keys if key in self._definitions}
        hidden = [key for key, x in own.items() if self.dialect.key(x.strip("{}'")) != key]
        return hidden + self.outer.hidden_in(text, outer)

    def function(self, name: str) -> Function | None:
        own = self._functions.get(self.dialect.key(name))
        return own or (self.outer.function(name) if self.outer else None)

    def value(self, text: str) -> Entry:
        return Formula(self).value(text)

    def given(self, name: str) -> Entry | None:
        """The value from --set, if there is one."""
        for key, value in (self.draft.options.values or {}).items():
            if self.dialect.key(plain(str(key))) == self.dialect.key(name):
                with at(f"--set {key}"):
                    entry = self._set_to(value)
                self.draft.values_used.add(plain(str(key)))
                self.draft.values_put_in[plain(str(key))] = entry
                return entry
        return None

    def _set_to(self, value: object) -> Entry:
        if isinstance(value, str) and NUMBER.fullmatch(value.strip().lstrip("-")):
            return self.value(value.strip())
        entry = read_scalar(value, self.draft)
        # In R1=R with R=2, a value is given through another.
        inner = {x: self._set_number(x) for x in symbols_of(entry)}
        entry = substituted(entry, {x: y for x, y in inner.items() if y is not None})
        for symbol in symbols_of(entry):
            self.symbols.setdefault(self.dialect.key(symbol), symbol)
        return entry

    def _set_number(self, name: str) -> Entry | None:
        value = (self.draft.options.values or {}).get(name)
        is_number = NUMBER.fullmatch(str(value).strip().lstrip("-")) or numeral(str(value))
        return self.given(name) if is_number else None

    def named(self, name: str) -> Entry:
        self._asked.add(self.dialect.key(name))
        if self.settable and self.tolerances.varies_parameter(name):
            return self.tolerances.of_parameter(name, lambda: self._nominal(name))
        return self._nominal(name)

    def _nominal(self, name: str) -> Entry:
        key = self.dialect.key(name)
        if self.settable and (given := self.given(name)) is not None:
            return given
        # A subcircuit's default such as R={R} means the R outside it.
        if key not in self._definitions or (key in self._pending and self.outer):
            if key in self._pending[:-1]:
                raise InputError(f"{name} is defined in terms of itself")
            return self.outer.named(name) if self.outer else self._symbol(name)
        if key not in self._values:
            text, place, scope = self._definitions[key]
            if key in self._pending:
                raise InputError(f"{name} is defined in terms of itself")
            limits.enforce(len(self._pending), limits.NESTING // 2, "the nesting of parameters")
            self._pending.append(key)
            with at(f"{name} ({place})"):
                self._values[key] = scope.value(text)
            self._pending.pop()
        return self._values[key]

    def _symbol(self, name: str) -> Entry:
        if not (name.isascii() and name.isidentifier()) or name in KEYWORDS or RESERVED in name[:2]:
            raise InputError(f"{quoted(name)} cannot be the name of a symbol")
        return variable(self.symbols.setdefault(self.dialect.key(name), name))
