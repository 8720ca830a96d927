"""Element values: numbers with suffixes, and expressions in parameters."""

from __future__ import annotations

import re
from fractions import Fraction

from ... import limits
from ...algebra.rational_functions import Entry, evaluate, variable
from ...errors import InputError, at, quoted
from ...kernel.syntax import spell
from ...language.building import free_names
from ...language.numerals import numeral, plain
from ..draft import Draft, parsed
from ..objects import read_scalar
from .dialects import Dialect

_SPICE_POWERS = {"t": 12, "g": 9, "meg": 6, "k": 3, "m": -3, "u": -6, "n": -9, "p": -12, "f": -15}
_LCAPY_POWERS = {
    "T": 12,
    "G": 9,
    "M": 6,
    "Meg": 6,
    "K": 3,
    "k": 3,
    "m": -3,
    "u": -6,
    "n": -9,
    "p": -12,
    "f": -15,
}
_NUMBER = re.compile(
    r"(?<![\w.])((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)([^\W\d]*)([0-9]*)([^\W\d]*)"
)


def _suffixed(match: re.Match[str], dialect: Dialect, notes: list[str]) -> str:
    digits, letters, fraction, unit = match.groups()
    letters = re.sub("[µμ]", "u", letters)
    if not re.fullmatch("[A-Za-z\u03a9\u2126]*", letters + unit):
        raise InputError(
            f"{quoted(match[0])} has a suffix that is not understood; if it is meant as micro,"
            " write u"
        )
    powers, key = _LCAPY_POWERS if dialect.is_lcapy else _SPICE_POWERS, dialect.key(letters)
    prefix = max((p for p in powers if key.startswith(p)), key=len, default="")
    scale = Fraction(10) ** powers.get(prefix, 0)
    if dialect.is_lcapy and (letters != prefix or fraction):
        raise InputError(
            f"{quoted(match[0])} is not a number in Lcapy, whose suffixes are {' '.join(powers)}"
        )
    if key.startswith("mil"):
        scale = Fraction(254, 10**7)
    elif letters[:1] == "M" and prefix == "m":
        notes.append(f"{match[0]}: in SPICE, M is milli; mega is written MEG")
    elif letters == "F":
        notes.append(f"{match[0]}: in SPICE, F is femto, not farad")
    elif key[:1] == "a" and dialect.name != "ltspice":
        raise InputError(
            f"{quoted(match[0])}: simulators disagree on whether a is atto; write the exponent"
        )
    if fraction and (key not in (prefix, "r") or not digits.isdigit()):
        raise InputError(f"{quoted(match[0])} is not a number")
    if fraction and dialect.name == "ngspice":
        notes.append(f"{match[0]} was read as {digits}{letters}, as ngspice does")
    elif fraction:
        truncated = spell((numeral(digits) or Fraction(0)) * scale)
        digits = f"{digits}.{fraction}"
        notes.append(
            f"{match[0]} was read as {spell((numeral(digits) or Fraction(0)) * scale)}; plain"
            f" ngspice reads {truncated}"
        )
    return f"({spell((numeral(digits) or Fraction(0)) * scale)})"


class Parameters:
    """One level of `.param` definitions. A name that none defines is a symbol."""

    def __init__(
        self, dialect: Dialect, draft: Draft, outer: Parameters | None, settable: bool
    ) -> None:
        """`settable` lets --set override the definitions at this level."""
        self.dialect, self.draft, self.outer, self.settable = dialect, draft, outer, settable
        self._definitions: dict[str, tuple[str, str, Parameters]] = {}
        self._values: dict[str, Entry] = {}
        self._spellings: dict[str, str] = outer._spellings if outer else {}
        self._pending: list[str] = []

    def define(self, word: str, place: str, scope: Parameters | None = None) -> None:
        """`scope` is where the definition's own names are looked up."""
        name, equals, text = word.partition("=")
        if not (equals and text and re.fullmatch(r"[^\W\d]\w*", name)):
            raise InputError(f"expected NAME=VALUE, not {quoted(word)}")
        self._definitions[self.dialect.key(plain(name))] = text, place, scope or self

    def forget(self, name: str) -> None:
        self._definitions.pop(self.dialect.key(name), None)

    def value(self, text: str) -> Entry:
        source = text.strip("'\"").replace("{", "(").replace("}", ")")
        source = _NUMBER.sub(lambda match: _suffixed(match, self.dialect, self.draft.notes), source)
        if (simple := numeral(source.removeprefix("(").removesuffix(")"))) is not None:
            return simple
        if not self.dialect.is_lcapy:
            source = re.sub(
                r"(?i)\b(?:pi\b|sqrt(?=\()|abs(?=\())", lambda match: match[0].lower(), source
            )
            if "^" in source and self.dialect.name == "ltspice":
                raise InputError("LTspice reads ^ as exclusive or; write ** for a power")
        term = parsed(source)
        varying = {"s", "t"} if self.dialect.is_lcapy else {"time", "temper", "hertz"}
        for name in free_names(term):
            if self.dialect.key(name) in varying:
                raise InputError(f"the value depends on {name}, but must be constant")
        return evaluate(
            term, {name: self.named(name) for name in free_names(term)}, self.draft.needs
        )

    def given(self, name: str) -> Entry | None:
        """The value from --set, if there is one."""
        for key, value in (self.draft.options.values or {}).items():
            if self.dialect.key(plain(str(key))) == self.dialect.key(name):
                self.draft.values_used.add(plain(str(key)))
                with at(f"--set {key}"):
                    is_suffixed = isinstance(value, str) and _NUMBER.fullmatch(value.strip())
                    return (
                        self.value(value.strip()) if is_suffixed else read_scalar(value, self.draft)
                    )
        return None

    def named(self, name: str) -> Entry:
        key = self.dialect.key(name)
        if self.settable and (given := self.given(name)) is not None:
            return given
        if key not in self._definitions:
            return (
                self.outer.named(name)
                if self.outer
                else variable(self._spellings.setdefault(key, name))
            )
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
