"""Typed terms. The constructor checks the types, so no ill-typed term exists.

A variable is a `name`, which a statement declares; `bound`, by a binder around it; or a
`placeholder`, which only the kernel makes. No text spells a placeholder, and no binder binds a
name, so substituting a closed term can capture nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import count, pairwise, product
from math import prod
from typing import Any
from weakref import WeakValueDictionary

from . import types
from .rejection import TooLarge, Unlisted, require
from .syntax import COMPARISONS, Expr
from .types import FORMULA, INTEGER, NAT, ORDER, SCALAR, Dim, Type, fitting, matrix, within

MAX_DEPTH = 200
MAX_INSTANCES = 1_000_000
VARIABLES = ("name", "bound", "placeholder")
CONNECTIVES = ("and", "or", "not", "implies", "iff", "true", "false")
_QUANTIFIED = ("matrix", "scalar", "nat", "order")
_NOUGHT = Fraction(0)
_MADE: WeakValueDictionary[object, Term] = WeakValueDictionary()


class Term(Expr):
    """Equal terms are one object. Only a variable or a dimension is told its type."""

    __slots__ = ("__weakref__", "depth", "free", "type")
    args: tuple[Term, ...]
    type: Type
    free: frozenset[Term]
    depth: int

    def __new__(
        cls,
        op: str,
        args: tuple[Term, ...] = (),
        name: str = "",
        value: Fraction = _NOUGHT,
        kind: Type = SCALAR,
    ) -> Term:
        key = op, args, name, value.numerator, value.denominator, kind
        if (known := _MADE.get(key)) is not None:
            return known
        fitting(all(isinstance(arg, Term) for arg in args), f"{op!r} is applied to what is no term")
        is_leaf = op in (*VARIABLES, "number", "dimension") and not args
        kind = _number_type(value) if op == "number" else kind
        self = object.__new__(cls)
        parts = {
            **{"op": op, "args": args, "name": name, "value": value, "place": None},
            "type": kind if is_leaf else _type_of(op, args),
            "free": frozenset([self]) if op in VARIABLES else _free_in(op, args),
            "depth": 1 + max((arg.depth for arg in args), default=0),
        }
        for slot, part in parts.items():
            object.__setattr__(self, slot, part)
        if self.depth > MAX_DEPTH:
            raise TooLarge(f"a term is nested more than {MAX_DEPTH} deep")
        return _MADE.setdefault(key, self)

    def __init__(self, *_: object, **__: object) -> None:
        pass

    __eq__, __hash__ = object.__eq__, object.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        told = self.type if self.op in (*VARIABLES, "dimension") else SCALAR
        return Term, (self.op, self.args, self.name, self.value, told)

    @property
    def is_matrix(self) -> bool:
        return self.type.sort == "matrix"

    @property
    def is_closed(self) -> bool:
        return all(part.op != "bound" for part in self.free)

    @property
    def binds(self) -> tuple[Term, ...]:
        return self.args[: types.bound_count(self.op, len(self.args))]


def _number_type(value: Fraction) -> Type:
    if value.denominator > 1:
        return SCALAR
    return ORDER if value > 0 else INTEGER if value < 0 else NAT


def _free_in(op: str, args: tuple[Term, ...]) -> frozenset[Term]:
    bound = args[: types.bound_count(op, len(args))]
    if not bound:
        return frozenset().union(*(arg.free for arg in args))
    fitting(all(x.op == "bound" for x in bound), f"{op} starts with the names that it binds")
    fitting(len({x.name for x in bound}) == len(bound), f"{op} binds a name twice")
    return (args[-1].free - set(bound)).union(*(arg.free for arg in args[len(bound) : -1]))


def _type_of(op: str, args: tuple[Term, ...]) -> Type:
    kinds = [arg.type for arg in args]
    are_values = all(kind.sort in (*types.NUMBERS, "matrix") for kind in kinds)
    shapes = [kind.dims for kind in kinds if kind.sort == "matrix"]
    agree = not shapes or shapes == shapes[:1] * len(args)
    match op, kinds:
        case "and" | "or", [_, _, *_] if set(kinds) == {FORMULA}:
            return FORMULA
        case "+", [Type("order" | "index"), _] if args[1].value == -1:
            return NAT
        case "exists" | "forall", [name, Type("formula")] if name.sort in _QUANTIFIED:
            return FORMULA
        case "+", [first, _, *_] if are_values and agree:
            return first if shapes else types.widest(kinds)
        case "*", [_, _, *_] if are_values and all(a[1] == b[0] for a, b in pairwise(shapes)):
            return matrix(shapes[0][0], shapes[-1][1]) if shapes else types.widest(kinds)
        case _, [_, _] if op in COMPARISONS and are_values and (agree or ZERO in args):
            return FORMULA
        case "**", [base, power] if are_values and within(power, INTEGER):
            fitting(len(set(base.dims)) <= 1, "only a square matrix has powers")
            return base if shapes else types.widest([base]) if within(power, NAT) else SCALAR
        case "entry", [Type("matrix"), _] | [Type("matrix"), _, _]:
            for index, dim in zip(place_of(args), kinds[0].dims, strict=True):
                _require_index(index, dim)
            return SCALAR
        case "row", [_, *_] if are_values:
            heights, widths = zip(*(a.type.dims if a.is_matrix else (1, 1) for a in args))  # noqa: B905
            fitting(len(set(heights)) == 1, "the blocks of a row differ in height")
            return Type("row", (heights[0], types.total(widths)))
        case "list", [_, *_] if all(kind.sort == "row" for kind in kinds):
            fitting(len({kind.dims[1] for kind in kinds}) == 1, "the rows differ in length")
            return matrix(types.total(kind.dims[0] for kind in kinds), kinds[0].dims[1])
        case _, [*indices, body] if op in types.OVER_INDICES:
            if {kind.sort for kind in indices} == {"index"} and within(
                body, types.OVER_INDICES[op]
            ):
                return types.OVER_INDICES[op]
    for signature in types.SIGNATURES.get(op, ()):
        if result := signature.result(kinds):
            if op == "unit":
                _require_index(args[0], result.dims[0])
            return result
    raise Unlisted(f"{op!r} does not take {', '.join(map(str, kinds)) or 'nothing'}")


def place_of(args: tuple[Term, ...]) -> tuple[Term, ...]:
    """The row and the column of an entry. One index counts along a vector."""
    if len(args) == 3:
        return args[1:]
    fitting(1 in args[0].type.dims, "only a vector takes a single index")
    return (args[1], ONE) if args[0].type.dims[1] == 1 else (ONE, args[1])


def _require_index(index: Term, dim: Dim) -> None:
    """A number or a bound index must fit. Whether i + 1 does is a matter of being defined."""
    fitting(within(index.type, INTEGER), "an index must be a whole number")
    if index.op == "number":
        fits = index.value >= 1 and (isinstance(dim, str) or index.value <= dim)
        fitting(fits, f"the index {index.value} is not from 1 to {dim}")
    elif index.type.sort == "index" and (own := index.type.dims[0]) != dim:
        fits = isinstance(own, int) and isinstance(dim, int) and own < dim
        fitting(fits, f"{index.name} ranges over {own}, and indexes a dimension of {dim}")


def constant(value: Fraction | int) -> Term:
    return Term("number", value=Fraction(value))


def variable(name: str, kind: Type = SCALAR, op: str = "name") -> Term:
    return Term(op, name=name, kind=kind)


def placeholder(kind: Type, *apart_from: Term) -> Term:
    options = (variable(f"#{k}", kind, "placeholder") for k in count(1))
    return next(x for x in options if not any(x in term.free for term in apart_from))


def dimension(dim: Dim) -> Term:
    return Term("dimension", kind=Type("dimension", (dim,)))


def make(op: str, *args: Term) -> Term:
    """Signs and fraction bars of numbers are worked out, so that a number has one form."""
    numbers = [arg.value for arg in args[:2] if arg.op == "number"]
    match op, numbers, len(args):
        case "-", [x], 1:
            return constant(-x)
        case "1/", [x], 1 if x:
            return constant(1 / x)
        case "*", [x, y], size if y.denominator > 1:
            return make(op, constant(x * y), *args[2:]) if size > 2 else constant(x * y)
        case "*", [1], 2 if args[1].op == "1/":
            return args[1]
    return Term(op, args)


ZERO, ONE, TRUE, FALSE = constant(0), constant(1), Term("true"), Term("false")


def identity(dim: Dim) -> Term:
    return make("eye", dimension(dim))


def minus(term: Term) -> Term:
    return term.args[0] if term.op == "-" else make("-", term)


def difference(left: Term, right: Term) -> Term:
    return (
        left if right is ZERO else minus(right) if left is ZERO else make("+", left, minus(right))
    )


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """Each variable is replaced by a closed term of its type, wherever it is free."""
    for name, value in values.items():
        is_index = name.type.sort == "index" and value.op == "number"
        fitting(is_index or within(value.type, name.type), f"{name.name} is not {value.type}")
        require(value.is_closed, f"the value of {name.name} has a bound variable")

    @cache
    def replaced(part: Term, shadowed: frozenset[Term]) -> Term:
        if not any(name in values for name in part.free - shadowed):
            return part
        if not part.args:
            return values[part]
        bound = part.binds
        inner = [replaced(arg, shadowed) for arg in part.args[len(bound) : -1]]
        return make(part.op, *bound, *inner, replaced(part.args[-1], shadowed.union(bound)))

    return replaced(term, frozenset())


def instances(binder: Term) -> Iterator[Term]:
    """The body of a binder of indices, at each of their values."""
    counts = [types.extent(index.type.dims[0]) for index in binder.binds]
    if prod(counts) > MAX_INSTANCES:
        raise TooLarge(f"{binder.op!r} has more than {MAX_INSTANCES} instances")
    for choice in product(*(map(constant, range(1, last + 1)) for last in counts)):
        yield substitute(binder.args[-1], dict(zip(binder.binds, choice, strict=True)))


def rewritten(term: Term, rewrite: Callable[[Term], Term]) -> Term:
    """From the leaves up, and each distinct subterm once."""

    @cache
    def rebuilt(part: Term) -> Term:
        return rewrite(make(part.op, *map(rebuilt, part.args)) if part.args else part)

    return rebuilt(term)


def resized(term: Term, sizes: Mapping[str, Dim]) -> Term:
    def resize(part: Term) -> Term:
        is_told = part.op in (*VARIABLES, "dimension")
        return variable(part.name, part.type.resized(sizes), part.op) if is_told else part

    return rewritten(term, resize)


def parts_of(*terms: Term) -> Iterator[Term]:
    """Each distinct subterm once, in the order of reading."""
    seen, pending = set[Term](), list(terms[::-1])
    while pending:
        if (term := pending.pop()) not in seen:
            seen.add(term)
            yield term
            pending += term.args[::-1]
