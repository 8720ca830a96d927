"""SymPy expressions, read from their trees. Symbols keep the signs they were declared with."""

import re
from fractions import Fraction
from typing import Any

import sympy

from ..algebra.rational_functions import Entry, evaluate
from ..errors import InputError, quoted
from ..kernel.syntax import Expr, named, number
from ..language.building import ZERO, apply
from ..language.numerals import plain
from .arrays import float_value
from .draft import Draft

_DECLARED = {
    "positive": ">",
    "negative": "<",
    "zero": "=",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "nonzero": "!=",
}
_OPERATORS = {sympy.Add: "+", sympy.Mul: "*", sympy.Pow: "**"}


def read_expression(expression: Any, draft: Draft) -> Entry:
    return evaluate(_term(expression, draft), needs=draft.needs)


def _term(expression: Any, draft: Draft) -> Expr:
    if expression.is_Rational:
        return number(Fraction(int(expression.p), int(expression.q)))
    if expression.is_Float:
        binary = draft.options.floats == "binary"
        if expression._prec == 53:
            return number(float_value(float(expression), binary))
        return (
            _term(sympy.Rational(expression), draft)
            if binary
            else number(Fraction(str(expression)))
        )
    if expression is sympy.pi:
        return Expr("pi")
    if expression.is_Symbol:
        return _symbol(expression, draft)
    if expression.func in _OPERATORS:
        return apply(_OPERATORS[expression.func], *(_term(arg, draft) for arg in expression.args))
    raise InputError(
        f"{quoted(str(expression))} is not a real number or a rational function of symbols"
    )


def _symbol(symbol: Any, draft: Draft) -> Expr:
    name = re.sub(r"[\\{}]", "", plain(symbol.name))
    reserved = name in ("pi", "true", "false", "and", "or", "not", "implies", "iff")
    if reserved or not re.fullmatch(r"[A-Za-z_][A-Za-z_0-9]*", name):
        raise InputError(
            f"the symbol {quoted(symbol.name)} needs a plain name of letters, digits and _"
        )
    if symbol.is_real is False:
        raise InputError(f"the symbol {name} is not real")
    if draft.foreign_symbols.setdefault(name, symbol) != symbol:
        raise InputError(f"two different symbols are both called {name}")
    if symbol.is_integer:
        note = f"{name} is declared an integer, but is taken as any real number"
        draft.notes += [note] if note not in draft.notes else []
    relation = next((r for sign, r in _DECLARED.items() if getattr(symbol, f"is_{sign}")), None)
    if relation:
        draft.assume.append(apply(relation, named(name), ZERO))
    return named(name)
