"""From the strict spelling to terms. Nothing is inferred: every name has been declared."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from . import types
from .rejection import IllTyped, Rejected, require, typed
from .syntax import Expr, parse
from .terms import VARIABLES, Term, constant, dimension, make, variable
from .types import FORMULA, SCALAR, Dim, Type, fitting

KEYWORDS = ("and", "or", "not", "implies", "iff", "true", "false")
# Unless a statement declares them, these are about its size.
CONSTANTS = {"I": "eye", "ones": "ones"}


def require_name(name: object) -> str:
    is_name = isinstance(name, str) and types.NAME.fullmatch(name) and name not in KEYWORDS
    require(is_name, f"{str(name)[:40]!r} is not a name")
    return str(name)


class Context(NamedTuple):
    """What each name stands for, and the dimension that is meant where none is written."""

    names: Mapping[str, Term]
    size: Dim = 0

    def declaring(self, declarations: Mapping[str, Type]) -> Context:
        for name in map(require_name, declarations):
            require(name not in self.names, f"{name} is declared twice")
        return self.binding(*(variable(name, kind) for name, kind in declarations.items()))

    def binding(self, *variables: Term) -> Context:
        return Context({**self.names, **{x.name: x for x in variables}}, self.size)

    def formula(self, text: object) -> Term:
        term = self.term(parse(text))
        fitting(term.type == FORMULA, f"{str(text)[:60]} is not a formula")
        return term

    def value(self, data: Any) -> Term:
        """Text, or a matrix as rows of texts."""
        if isinstance(data, list):
            rows = (typed(row, list, "a row of a matrix") for row in data)
            return self.term(Expr("list", tuple(Expr("list", tuple(map(parse, r))) for r in rows)))
        term = self.term(parse(data))
        fitting(term.type != FORMULA, f"{data[:60]} is not a value")
        return term

    def term(self, expr: Expr) -> Term:
        if isinstance(expr, Term):
            return expr
        op, args = expr.op, expr.args
        if op == "number":
            return constant(expr.value)
        if op in ("name", "pi") and not args:
            return self._named(expr.name or op)
        if op == "list":
            fitting(all(row.op == "list" for row in args), "a matrix must be a list of rows")
            return make(op, *(make("row", *map(self.term, row.args)) for row in args))
        require(op not in (*VARIABLES, "dimension", "row"), f"unknown function {op!r}")
        if count := types.bound_count(op, len(args)):
            return self._binder(op, args[:count], args[count:])
        takes = types.SIGNATURES[op][0].takes if op in types.SIGNATURES else ()
        places = [k for k, kind in enumerate(takes) if kind.sort == "dimension"]
        parts = [
            dimension(self._dim(x)) if k in places else self.term(x) for k, x in enumerate(args)
        ]
        if op == "unit" and len(parts) == 1:
            parts.append(dimension(self._dim(None)))
        return make(op, *parts)

    def _named(self, name: str) -> Term:
        if name in self.names:
            return self.names[name]
        if name in CONSTANTS:
            return make(CONSTANTS[name], dimension(self._dim(None)))
        if name == "pi":
            return make(name)
        raise Rejected(f"{name} is not declared")

    def _dim(self, expr: Expr | None) -> Dim:
        if expr is None:
            require(self.size, "'size' is needed, to say how large I, ones or an index is")
            return self.size
        if expr.op == "+":
            return types.total(map(self._dim, expr.args))
        require(expr.op in ("name", "number"), "a dimension is a number, a name or a sum of these")
        return types.read_dim(expr.name or str(expr.value))

    def _binder(self, op: str, names: tuple[Expr, ...], rest: tuple[Expr, ...]) -> Term:
        if not rest:
            raise IllTyped(f"{op} has too few arguments")
        bound = []
        for expr in names:
            if isinstance(expr, Term):
                bound.append(expr)
                continue
            kind = SCALAR
            if op in types.OVER_INDICES:
                expr, dim = expr.args if expr.op == ":" and len(expr.args) == 2 else (expr, None)
                kind = Type("index", (self._dim(dim),))
            elif op in types.QUANTIFIERS and expr.op == ":":
                expr, *written = expr.args
                is_shape = len(written) == 2
                kind = (
                    types.matrix(*map(self._dim, written))
                    if is_shape
                    else types.read_type(written[0].name)
                )
            bound.append(variable(require_name(expr.name), kind, "bound"))
        *outside, body = rest
        return make(op, *bound, *map(self.term, outside), self.binding(*bound).term(body))
