"""The strict spelling of certificates, read into expressions, which have no types yet."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .rejection import Rejected, TooLarge, require, typed

MAX_DIGITS = 1_000_000
COMPARISONS = ("<", "<=", "=", "!=", ">=", ">")
_TOKEN = re.compile(r"[0-9]+|[A-Za-z_][A-Za-z_0-9]*|\*\*|[<>!]=|\S")
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([0-9]*[1-9][0-9]*))?")


class Place(NamedTuple):
    source: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Expr:
    """An operator or function applied to expressions; `number` and `name` are the leaves."""

    op: str
    args: tuple[Expr, ...] = ()
    name: str = ""
    value: Fraction = Fraction(0)
    # Where a user wrote it, for errors to point at.
    place: Place | None = field(default=None, compare=False, repr=False)


def number(value: Fraction | int) -> Expr:
    return Expr("number", value=Fraction(value))


def named(name: str) -> Expr:
    return Expr("name", name=name)


def _integer(digits: str) -> int:
    if len(digits) > MAX_DIGITS:
        raise TooLarge(f"a number has more than {MAX_DIGITS} digits")
    # Python's int() refuses more than 4300 digits; Decimal does not.
    return int(digits) if len(digits) < 600 else int(Decimal(digits))


def spell(value: Fraction | int) -> str:
    top = str(Decimal(value.numerator))
    return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator)}"


def rational(text: object) -> Fraction:
    match = _RATIONAL.fullmatch(typed(text, str, "a number"))
    if match is None:
        raise Rejected(f"{str(text)[:40]!r} is not an integer or a fraction")
    return Fraction(_integer(match[1]), _integer(match[2] or "1"))


def parse(text: object) -> Expr:
    parser = _Parser(typed(text, str, "a formula"))
    term = parser.formula()
    require(parser.tokens == [""], f"unexpected {parser.tokens[-1]!r} in a formula")
    return term


class _Parser:
    """Recursive descent, one method for each level of precedence."""

    def __init__(self, text: str) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(text))]

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def listed(self, closing: str) -> tuple[Expr, ...]:
        items = [self.item()]
        while self.take(","):
            items.append(self.item())
        require(self.take(closing), f"expected {closing!r} in a formula")
        return tuple(items)

    def item(self) -> Expr:
        first = self.formula()
        if not self.take(":"):
            return first
        kind = self.sum()
        return Expr(":", (first, kind, self.sum()) if self.take("x") else (first, kind))

    def chain(self, op: str, part: Callable[[], Expr], opposite: str = "", undo: str = "") -> Expr:
        parts = [part()]
        while token := self.take(op, opposite or op):
            parts.append(part() if token == op else Expr(undo, (part(),)))
        return parts[0] if len(parts) == 1 else Expr(op, tuple(parts))

    def formula(self) -> Expr:
        left = self.chain("or", lambda: self.chain("and", self.comparison))
        op = self.take("implies", "iff")
        return Expr(op, (left, self.formula())) if op else left

    def comparison(self) -> Expr:
        if self.take("not"):
            return Expr("not", (self.comparison(),))
        left = self.sum()
        op = self.take(*COMPARISONS)
        return Expr(op, (left, self.sum())) if op else left

    def sum(self) -> Expr:
        return self.chain("+", lambda: self.chain("*", self.power, "/", "1/"), "-", "-")

    def power(self) -> Expr:
        if self.take("-"):
            return Expr("-", (self.power(),))
        base = self.atom()
        if self.take("["):
            base = Expr("entry", (base, *self.listed("]")))
        return Expr("**", (base, self.power())) if self.take("**") else base

    def atom(self) -> Expr:
        if self.take("["):
            return Expr("list", self.listed("]"))
        if self.take("("):
            inner = self.listed(")")
            require(len(inner) == 1, "unexpected ',' in a formula")
            return inner[0]
        token = self.tokens[-1]
        require(token.isascii() and token.replace("_", "0").isalnum(), f"unexpected {token!r}")
        self.tokens.pop()
        if token.isdigit():
            return number(_integer(token))
        if self.take("("):
            require(token not in ("name", "number"), f"unknown function {token!r}")
            return Expr(token, self.listed(")"))
        return Expr(token) if token in ("true", "false", "pi") else named(token)
