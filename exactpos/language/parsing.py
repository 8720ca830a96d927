"""Users' text to expressions. Text is parsed by a grammar and never run."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from .. import limits
from ..errors import InputError, quoted, suggestion
from ..kernel.reading import KEYWORDS
from ..kernel.rejection import Rejected
from ..kernel.syntax import Expr, Place, named, number
from ..kernel.syntax import parse as strictly
from ..kernel.types import NAME, OVER_INDICES, QUANTIFIERS, SIGNATURES
from .brackets import Separators
from .numerals import numeral, plain
from .places import marked

_OPERATORS = (*SIGNATURES, *OVER_INDICES, *QUANTIFIERS, "norm")
FUNCTIONS = [op for op in _OPERATORS if op.isidentifier() and op not in (*KEYWORDS, "pi")]
_CONSTANTS = {word: word.lower() for word in ("pi", "Pi", "true", "True", "false", "False")}
_SYMPY_RELATIONS = {"Eq": "=", "Ne": "!="}
_SYNONYMS = {"Sqrt": "sqrt", "Abs": "abs"}
_NOT_NUMBERS = {"nan", "inf", "infinity", "oo", "zoo", "null", "none"}
_NOT_SYMBOLS = ("sqrt", "sin", "cos", "tan", "exp", "log", "ln")
# Other notations for numbers, which would otherwise read as a number times a symbol.
_TRAPS = (
    (
        r"(?<![\w.])[0-9.]+(?:[eE][-+]?[0-9]+)?(?:[ij]|im)\b",
        "complex numbers are not supported; for a symbol write 2*i",
    ),
    (r"(?<![\w.])[0-9]*\.[0-9]*[dD][-+]?[0-9]", "write the exponent with e, as in 1.5e-3"),
    (r"(?<![\w.])(?:0[xX][0-9a-fA-F]|[0-9.]+_)", "numbers must be plain decimals"),
    (r"(?<![\w.])[0-9.]+\s*[xX]\s*10\s*\^", "write a power of ten as in 1.5e-3"),
)


class _Misplaced(Exception):
    def __init__(self, token: Token, cause: str) -> None:
        self.position, self.cause = token.start_pos or 0, cause


class _Juxtaposed(NamedTuple):
    """A product written without its sign, which `/` would leave ambiguous."""

    factors: tuple[Expr, ...]
    place: Place | None = None


class _Equivalence(NamedTuple):
    """An `iff` outside parentheses, which a second one would leave ambiguous."""

    sides: tuple[Expr, ...]
    place: Place | None = None


class _Row(NamedTuple):
    items: list[Any]
    separators: list[Token]
    place: Place | None = None


class _Bracket(NamedTuple):
    """One outside parentheses, which inside another may be a row of it."""

    rows: tuple[_Row, ...]
    place: Place | None = None


def _expr(node: Any) -> Expr:
    if isinstance(node, _Juxtaposed):
        return Expr("*", node.factors, place=node.place)
    if isinstance(node, _Equivalence):
        return Expr("iff", node.sides, place=node.place)
    if isinstance(node, _Bracket):
        return _matrix(node)
    expr: Expr = node
    return expr


def _matrix(bracket: _Bracket) -> Expr:
    """A list of rows. `[a, b]` is `flat`: where it stands says whether it is a row or a column."""
    rows, first = bracket.rows, bracket.rows[0]
    items = [item for row in rows for item in row.items]
    are_rows = all(isinstance(item, _Bracket) and len(item.rows) == 1 for item in items)
    if are_rows and len(rows) == 1:
        rows = tuple(item.rows[0] for item in items)
    elif len(rows) == 1 and (kinds := {token.type for token in first.separators}) - {"BLANK"}:
        if "BLANK" in kinds:
            blank = next(token for token in first.separators if token.type == "BLANK")
            raise _Misplaced(blank, "separate these entries by commas or by blanks, not by both")
        return Expr("flat", tuple(map(_expr, items)), place=bracket.place)
    lists = (Expr("list", tuple(map(_expr, row.items)), place=row.place) for row in rows)
    return Expr("list", tuple(lists), place=bracket.place)


class _Builder:
    """One method for each rule of the grammar."""

    def built(self, root: Tree[Token], source: str) -> Expr:
        """From the leaves up, without recursion, and each node with its place."""
        nodes: dict[int, Any] = {}
        for tree in root.iter_subtrees():
            node = getattr(self, tree.data)(*(nodes.get(id(x), x) for x in tree.children))
            place = Place(source, tree.meta.start_pos, tree.meta.end_pos)
            if isinstance(node, Expr):
                node = node if node.place else replace(node, place=place)
            elif hasattr(node, "place"):
                node = node._replace(place=place)
            nodes[id(tree)] = node
        return _expr(nodes[id(root)])

    def implies(self, *sides: Any) -> Expr:
        return Expr("implies", _each(*sides))

    def iff(self, left: Any, token: Token, right: Any) -> _Equivalence:
        if isinstance(right, _Equivalence):
            raise _Misplaced(token, "P iff Q iff R is ambiguous: write (P iff Q) and (Q iff R)")
        return _Equivalence(_each(left, right))

    def disjunction(self, *parts: Any) -> Expr:
        return Expr("or", _each(*parts))

    def conjunction(self, *parts: Any) -> Expr:
        return Expr("and", _each(*parts))

    def negate(self, inner: Any) -> Expr:
        return Expr("not", _each(inner))

    def comparison(self, *items: Any) -> Expr:
        pairs = zip(items[1::2], pairwise(_each(*items[::2])), strict=True)
        links = tuple(Expr(str(op).replace("==", "="), sides) for op, sides in pairs)
        return links[0] if len(links) == 1 else Expr("and", links)

    def sum(self, first: Any, *rest: Any) -> Expr:
        signed = (_signed(*pair) for pair in zip(rest[::2], rest[1::2], strict=True))
        return Expr("+", _each(first, *signed))

    def product(self, first: Any, *rest: Any) -> Expr:
        factors = [_expr(first)]
        for op, factor in zip(rest[::2], rest[1::2], strict=True):
            if op == "/" and isinstance(factor, _Juxtaposed):
                raise _Misplaced(op, "a/b c is ambiguous: write a/(b*c) or a/b*c")
            factors.append(Expr("1/", _each(factor)) if op == "/" else _expr(factor))
        return Expr("*", tuple(factors))

    def with_sign(self, sign: Token, operand: Any) -> Any:
        return _signed(sign, operand)

    def juxtaposed(self, *factors: Any) -> _Juxtaposed:
        for before, factor in pairwise(factors):
            if isinstance(factor, _Bracket) and _expr(before).op != "number":
                raise marked("write A[1,2] for an entry, or A*[1; 2] for a product", factor.place)
        return _Juxtaposed(_each(*factors))

    def power(self, base: Any, exponent: Any = None) -> Any:
        return base if exponent is None else _power(base, exponent)

    def group(self, inner: Any) -> Expr:
        return _expr(inner)

    def numeral(self, token: Token) -> Expr:
        return number(numeral(token) or Fraction(0))

    def name(self, token: Token) -> Expr:
        if complaint := _not_a_name(token):
            raise _Misplaced(token, complaint)
        return Expr(_CONSTANTS[token]) if token in _CONSTANTS else named(str(token))

    def call(self, token: Token, args: tuple[Expr, ...], infinity: Token | None = None) -> Any:
        function = _SYNONYMS.get(token[:-1], token[:-1])
        if function == "norm":
            kinds = [*(str(arg.value) for arg in args[1:]), *(["inf"] if infinity else [])]
            if f"norm_{','.join(kinds)}" not in SIGNATURES:
                raise _Misplaced(token, "write norm(A, 1), norm(A, 2) or norm(A, inf)")
            return Expr(f"norm_{kinds[0]}", args[:1])
        if infinity:
            raise _Misplaced(infinity, "infinity is not a finite number")
        if function in FUNCTIONS:
            return Expr(function, args)
        if function in _SYMPY_RELATIONS and len(args) == 2:
            return Expr(_SYMPY_RELATIONS[function], args)
        if re.fullmatch(r"[A-Za-z]_?[0-9]*", function) and len(args) == 1 and args[0].op == "+":
            return _Juxtaposed((named(function), args[0]))
        raise _Misplaced(token, f"unknown function {function}{suggestion(function, FUNCTIONS)}")

    def entry(self, matrix: Any, indices: tuple[Expr, ...]) -> Any:
        return _after(matrix, lambda last: Expr("entry", (last, *indices)))

    def transposed(self, matrix: Any) -> Any:
        return _after(matrix, lambda last: Expr("transpose", (last,)))

    def bracket(self, *rows: _Row) -> _Bracket:
        return _Bracket(rows)

    def row(self, *items: Any) -> _Row:
        return _Row(list(items[::2]), list(items[1::2]))

    def ranging(self, name: Any, dim: Any) -> Expr:
        return Expr(":", _each(name, dim))

    def shaped(self, name: Any, shape: Token) -> Expr:
        try:
            return Expr(":", (_expr(name), *map(strictly, shape[1:].split(" x ", 1))))
        except Rejected:
            raise _Misplaced(shape, "a shape is written as in n x m") from None

    def arguments(self, *items: Any) -> tuple[Expr, ...]:
        return _each(*items)


def _each(*nodes: Any) -> tuple[Expr, ...]:
    return tuple(map(_expr, nodes))


def _signed(sign: Token, operand: Any) -> Any:
    if isinstance(operand, _Juxtaposed) and sign == "-":
        return _Juxtaposed((Expr("-", operand.factors[:1]), *operand.factors[1:]))
    if sign == "-":
        return Expr("-", _each(operand))
    return operand if isinstance(operand, _Juxtaposed) else _expr(operand)


def _after(node: Any, apply: Callable[[Expr], Expr]) -> Any:
    """What follows a(b + c) belongs to its last factor."""
    if isinstance(node, _Juxtaposed):
        return _Juxtaposed((*node.factors[:-1], apply(node.factors[-1])))
    return apply(_expr(node))


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(exponent, _Juxtaposed):
        return _Juxtaposed((_expr(_power(base, exponent.factors[0])), *exponent.factors[1:]))
    return _after(base, lambda last: Expr("**", (last, _expr(exponent))))


def _not_a_name(word: str) -> str:
    if word.lower() in _NOT_NUMBERS or word == "NA":
        return f"{word} is not a finite number"
    if word in _NOT_SYMBOLS:
        return f"{word} names a function, not a symbol"
    return f"unexpected '{word}'" if word in KEYWORDS and word not in _CONSTANTS else ""


def read_name(text: object) -> str:
    """One that a user declares or defines, in the spelling that statements have for it."""
    name = plain(str(text)).strip()
    if not NAME.fullmatch(name) or _not_a_name(name) or _CONSTANTS.get(name, "pi") != "pi":
        raise InputError(f"{quoted(str(text))} cannot be a name")
    return name


@cache
def _parser() -> Lark:
    return Lark.open(
        "grammar.lark",
        rel_to=__file__,
        parser="lalr",
        lexer="basic",
        postlex=Separators(),
        propagate_positions=True,
        maybe_placeholders=False,
    )


def parse(text: str, caret: bool = False) -> Expr:
    """A value or a formula. With `caret`, an error shows its place on a second line."""
    limits.enforce(len(text), limits.FORMULA_CHARACTERS, "the length of a formula")
    source = plain(text).strip()

    def error_at(position: int, cause: str) -> InputError:
        if caret:
            return marked(cause, Place(source, position, position + 1))
        return InputError(f"{quoted(source)}, character {position + 1}: {cause}")

    for pattern, cause in _TRAPS:
        if match := re.search(pattern, source):
            raise error_at(match.start(), cause)
    try:
        expr = _Builder().built(_parser().parse(source), source)
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            raise error_at(len(source), "it ends too early") from None
        position = error.pos_in_stream or 0
        raise error_at(position, f"unexpected {source[position]!r}") from None
    except _Misplaced as error:
        raise error_at(error.position, error.cause) from None
    except RecursionError:
        raise InputError(
            f"the nesting of a formula is beyond the limit of {limits.NESTING}"
        ) from None
    level, depth = [expr], 0
    while level:
        level, depth = list({id(x): x for node in level for x in node.args}.values()), depth + 1
        limits.enforce(depth, limits.NESTING, "the nesting of a formula")
    return expr
