"""What separates the entries of a bracket, which depends on blanks as it does in MATLAB."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from lark import Token
from lark.lark import PostLex

_OPENING = ("_OPEN", "_INDEX", "_LEFT", "CALL")
_CLOSING = ("_CLOSE", "_RIGHT")
_ENDS_AN_ENTRY = ("NAME", "NUMBER", "_PRIME", *_CLOSING)
_STARTS_AN_ENTRY = ("NAME", "NUMBER", "CALL", "_LEFT", "_OPEN")


@dataclass
class _Level:
    """One pair of brackets of any kind, and the types of the tokens directly inside it."""

    is_matrix: bool
    is_in_matrix: bool = False
    types: set[str] = field(default_factory=set)

    @property
    def is_python_row(self) -> bool:
        """In [[a -b, c]] only commas separate."""
        return self.is_in_matrix and "_COMMA" in self.types and "_ROW" not in self.types


def _levels(tokens: list[Token]) -> Iterator[_Level]:
    pending = [_Level(False)]
    for token in tokens:
        pending[-1].types.add(token.type)
        yield pending[-1]
        if token.type in _OPENING:
            pending.append(_Level(token.type == "_OPEN", pending[-1].is_matrix))
        elif token.type in _CLOSING and len(pending) > 1:
            pending.pop()


def _starts_an_entry(token: Token, following: Token) -> bool:
    """a -b is two entries, and a - b is one."""
    if token.type == "SIGN":
        return following.start_pos == token.end_pos
    return token.type in _STARTS_AN_ENTRY


class Separators(PostLex):
    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        tokens = list(stream)
        for k, (token, level) in enumerate(zip(tokens, list(_levels(tokens)), strict=True)):
            before, after = tokens[k - 1], tokens[min(k + 1, len(tokens) - 1)]
            if not level.is_matrix:
                yield token
                continue
            is_gap = before.type in _ENDS_AN_ENTRY and before.end_pos != token.start_pos
            if is_gap and _starts_an_entry(token, after) and not level.is_python_row:
                kind = "BLANK" if before.end_line == token.line else "_ROW"
                yield Token.new_borrow_pos(kind, "", token)
            is_last = before.type in _ENDS_AN_ENTRY and after.type in ("_CLOSE", "_ROW")
            if token.type == "_COMMA" and not is_last:
                yield Token.new_borrow_pos("LISTED", ",", token)
            elif token.type not in ("_COMMA", "_ROW") or not is_last:
                yield token
