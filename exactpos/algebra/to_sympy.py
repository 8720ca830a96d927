"""Exact values as SymPy objects, built node by node: no text is ever passed to SymPy."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import sympy

from ..kernel.syntax import Expr, named, number
from ..language.building import apply
from .matrices import Matrix
from .rational_functions import Entry, to_term

_BUILDERS = {
    "+": sympy.Add,
    "*": sympy.Mul,
    "**": sympy.Pow,
    "-": lambda x: -x,
    "1/": lambda x: 1 / x,
    "sqrt": sympy.sqrt,
    "abs": sympy.Abs,
    "Abs": sympy.Abs,
    "Min": sympy.Min,
    "Max": sympy.Max,
    "exp": sympy.exp,
    "log": sympy.log,
    "cos": sympy.cos,
    "acos": sympy.acos,
    "re": sympy.re,
    "CRootOf": sympy.CRootOf,
    "Piecewise": lambda *parts: sympy.Piecewise(*zip(parts[::2], parts[1::2], strict=True)),
    "constant": lambda x: x,
    "oo": lambda: sympy.oo,
    "pi": lambda: sympy.pi,
    "<": sympy.Lt,
    "<=": sympy.Le,
    "=": sympy.Eq,
    "!=": sympy.Ne,
    ">=": sympy.Ge,
    ">": sympy.Gt,
    "and": sympy.And,
    "or": sympy.Or,
    "not": sympy.Not,
    "true": lambda: sympy.true,
    "false": lambda: sympy.false,
}


def expression(term: Expr) -> Any:
    if term.op == "number":
        return sympy.Rational(term.value.numerator, term.value.denominator)
    if term.op == "name":
        return sympy.Symbol(term.name)
    return _BUILDERS[term.op](*map(expression, term.args))


def scalar(entry: Entry) -> Any:
    return expression(to_term(entry))


def matrix(exact: Matrix) -> Any:
    entries = {(i, j): scalar(entry) for i, j, entry in exact.nonzeros()}
    sparse = sympy.SparseMatrix(exact.height, exact.width, entries)
    return sparse if exact.height > 1000 else sympy.Matrix(sparse)


def as_term(value: Any) -> Expr:
    """The way back, for display."""
    if isinstance(value, sympy.MatrixBase):
        return Expr("list", tuple(Expr("list", tuple(map(as_term, row))) for row in value.tolist()))
    if value.is_Rational:
        return number(Fraction(int(value.p), int(value.q)))
    if value.is_Symbol or not value.args:
        return {
            sympy.I: Expr("imaginary"),
            sympy.pi: Expr("pi"),
            sympy.E: apply("exp", number(1)),
        }.get(value) or named(str(value))
    if value.could_extract_minus_sign() and value.is_Mul:
        return apply("-", as_term(-value))
    top, bottom = sympy.fraction(value, exact=True) if value.is_Mul or value.is_Pow else (value, 1)
    if bottom != 1 and not value.has(sympy.exp):
        return apply("*", as_term(top), apply("1/", as_term(bottom)))
    if value.is_Pow and value.exp == sympy.S.Half:
        return apply("sqrt", as_term(value.base))
    names = {sympy.Add: "+", sympy.Mul: "*", sympy.Pow: "**", sympy.CRootOf: "CRootOf"}
    args = value.as_ordered_terms() if value.is_Add else value.args
    return apply(names.get(value.func, value.func.__name__), *map(as_term, args))


def renamed(value: Any, originals: Mapping[str, Any]) -> Any:
    """With the caller's own symbols, which carry their assumptions."""
    return (
        value.xreplace({sympy.Symbol(name): x for name, x in originals.items()})
        if originals
        else value
    )
