"""SymPy expressions, read from their trees. Symbols keep the signs they were declared with."""

import re
from decimal import ROUND_HALF_EVEN
from fractions import Fraction
from itertools import count
from typing import Any

import sympy
from mpmath.libmp import from_rational

from .. import limits
from ..algebra.decimals import DOWN, UP, rounded
from ..algebra.rational_functions import Entry, evaluate
from ..errors import InputError, quoted
from ..kernel.syntax import Expr, named, number
from ..language.building import ZERO, apply
from ..language.numerals import plain
from .draft import Draft

_DECLARED = {
    "positive": ">",
    "negative": "<",
    "zero": "=",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "nonzero": "!=",
}
_OPERATORS = {sympy.Add: "+", sympy.Mul: "*", sympy.Pow: "**", sympy.exp: "exp", sympy.log: "log"}


def read_expression(expression: Any, draft: Draft) -> Entry:
    return evaluate(_term(expression, draft), needs=draft.needs)


def _term(expression: Any, draft: Draft) -> Expr:
    if expression.is_Rational:
        return number(Fraction(int(expression.p), int(expression.q)))
    if expression.is_Float:
        return number(_float_value(expression, draft.options.floats == "binary"))
    if expression is sympy.E:
        return apply("exp", number(1))
    if expression is sympy.pi:
        return Expr("pi")
    if expression.is_Symbol:
        return _symbol(expression, draft)
    if expression.func in _OPERATORS:
        return apply(_OPERATORS[expression.func], *(_term(arg, draft) for arg in expression.args))
    raise InputError(
        f"{quoted(str(expression))} is not a real number or a rational function of symbols"
    )


def _float_value(value: Any, binary: bool) -> Fraction:
    """The shortest decimal that rounds to it at its own precision, which need not be a double's."""
    _, _, exponent, bits = value._mpf_
    limits.enforce(abs(exponent + bits) * 3 // 10, limits.EXPONENT, "the exponent")
    limits.enforce(value._prec * 3 // 10, limits.DIGITS, "the number of digits")
    ratio = sympy.Rational(value)
    exact = Fraction(int(ratio.p), int(ratio.q))
    if binary:
        return exact
    near = (
        Fraction(rounded(exact, k, way)) for k in count(1) for way in (ROUND_HALF_EVEN, DOWN, UP)
    )
    return next(
        x
        for x in near
        if x == exact or from_rational(x.numerator, x.denominator, value._prec, "n") == value._mpf_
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
