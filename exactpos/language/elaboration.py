"""Expressions to typed terms: every name is resolved, and every dimension is worked out.

This is the only place where a name's spelling, or where it stands, says what it is.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import combinations, islice
from typing import NamedTuple

from ..errors import InputError
from ..kernel import types
from ..kernel.reading import CONSTANTS
from ..kernel.rejection import Rejected, Unlisted
from ..kernel.syntax import COMPARISONS, Expr, Place
from ..kernel.terms import ONE, ZERO, Term, constant, dimension, make, parts_of, variable
from ..kernel.types import SCALAR, Dim, Signature, Type
from .building import written_name
from .names import Names, Usage, names_in
from .places import marked
from .printing import readable
from .sizes import THIN, Size, Sizes, added

_MOST_TURNS = 64
# What the papers call vectors, such as x, x0 or b.
_LIKE_A_VECTOR = re.compile(r"[bcepquvwxyz]_?[0-9]*")
# What these give for a row, which is not what they give for the same entries as a column.
_OF_A_ROW = {
    "norm_1": "its 1-norm is its largest modulus",
    "norm_inf": "its inf-norm is the sum of its moduli",
    "size": "its size is 1",
}
_ADVICE = {
    "**": "a power must be a whole number: write size(A) for the dimension, or declare k: nat",
    "pade": "an order must be a whole number: write one, or declare p: order",
    "each_pade_root": "an order must be a whole number: write one, or declare p: order",
    "each_pade_pair": "an order must be a whole number: write one, or declare p: order",
}


@dataclass(frozen=True)
class Elaboration:
    """`let` has the definitions that are used, each after those that it uses."""

    terms: tuple[Term, ...]
    let: dict[str, Term]
    # n, if it is open; the number that it was fixed to; or 0 if nothing is of that size.
    size: Dim
    # The named dimensions that turned out to be numbers.
    fixed: dict[str, Dim]
    notes: tuple[str, ...]


class _Node(NamedTuple):
    """A term that can be built once the dimensions are known. A matrix has a shape."""

    expr: Expr
    build: Callable[[], Term]
    shape: tuple[Size, Size] | None = None
    is_formula: bool = False

    @property
    def is_single(self) -> bool:
        return self.shape is not None and all(side.is_one for side in self.shape)

    @property
    def is_zero(self) -> bool:
        return self.expr.op == "number" and not self.expr.value

    def __str__(self) -> str:
        return readable(self.expr)

    def described(self) -> str:
        if self.shape is None:
            return f"{self} is a {'condition' if self.is_formula else 'scalar'}"
        rows, columns = (str(side.dim) for side in self.shape)
        return f"{self} is {rows} x {columns}".replace("?", "any")


class _Bound(NamedTuple):
    node: _Node
    # For an index whose range is not written, that range.
    size: Size | None = None
    is_quantified: bool = False


_Binders = Mapping[str, _Bound]


class _Mismatch(Exception):
    """`suspects` are the scalars that would have to be matrices."""

    def __init__(self, cause: str, place: Place | None, suspects: Sequence[Expr] = ()) -> None:
        self.cause, self.place, self.suspects = cause, place, suspects


def elaborate(exprs: Sequence[Expr], names: Names, formulas: bool = True) -> Elaboration:
    """Two things are open to choice, and the types settle both: whether a name in a defined
    literal is a scalar, and whether [a, b] is a row or a column."""
    usage, first_error = Usage(exprs, names), None
    flats = [id(x) for x in usage.expressions() if x.op == "flat"]
    turns = (
        set(chosen) for count in range(len(flats) + 1) for chosen in combinations(flats, count)
    )
    for turned in islice(turns, _MOST_TURNS):
        choices = set[Hashable](turned)
        while True:
            try:
                return _Elaborator(usage, choices).run(exprs, formulas)
            except _Mismatch as error:
                further = {key for x in error.suspects for key in usage.could_be_matrices(x)}
                if further <= choices:
                    first_error = first_error or marked(error.cause, error.place)
                    break
                choices |= further
    raise first_error or InputError("it cannot be typed")


@dataclass
class _Elaborator:
    usage: Usage
    choices: set[Hashable]
    sizes: Sizes = field(default_factory=Sizes)
    variables: dict[str, _Node] = field(default_factory=dict)
    let: dict[str, Term] = field(default_factory=dict)
    literal_sizes: set[Dim] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    # Bound names whose type is written beside them.
    written: set[str] = field(default_factory=set)
    place: Place | None = None

    def run(self, exprs: Sequence[Expr], formulas: bool) -> Elaboration:
        for name, dim in self.usage.names.sizes.items():
            self.sizes.equate(self.sizes.of(name), self.sizes.of(dim), RuntimeError)
        read = self.formula if formulas else self.value
        nodes = [read(expr, {}) for expr in exprs]
        self.sizes.settle(self._assumed)
        built = tuple(node.build() for node in nodes)
        size = self.sizes.of("n").dim if self.sizes.has("n") else self._usual()
        has_dimension = any(part.type.dims for part in parts_of(*built))
        notes = (*self.usage.notes(self.choices, has_dimension), *self.notes)
        return Elaboration(built, self.let, size, self.sizes.fixed, tuple(dict.fromkeys(notes)))

    def _usual(self) -> Dim:
        """A statement about written matrices of one size, and no others, is about that size."""
        is_plain = not self.sizes.has("n") and len(self.literal_sizes) == 1
        return next(iter(self.literal_sizes)) if is_plain else 0

    def _assumed(self) -> Dim:
        """What nothing gives a size has the size n, which written matrices then fix."""
        if usual := self._usual():
            self.sizes.equate(self.sizes.of("n"), self.sizes.of(usual), RuntimeError)
            self.notes.append(
                f"where nothing gives a size, it is taken to be {usual}, as in the written"
                " matrices; eye(n), ones(n) and all(i: n, ...) leave it open"
            )
        return "n"

    def mismatch(self, cause: str, at: Expr | None = None, *suspects: _Node) -> _Mismatch:
        return _Mismatch(cause, (at and at.place) or self.place, [x.expr for x in suspects])

    def equate(self, left: Size, right: Size, cause: Callable[[], str], *suspects: _Node) -> None:
        place, exprs = self.place, [x.expr for x in suspects]
        self.sizes.equate(left, right, lambda: _Mismatch(cause(), place, exprs))

    @contextmanager
    def _inside(self, expr: Expr) -> Iterator[None]:
        outer, self.place = self.place, expr.place or self.place
        yield
        self.place = outer

    def made(self, op: str, *parts: _Node) -> Callable[[], Term]:
        """The kernel has the last word on types, and knows which numbers are whole."""
        place = self.place

        def build() -> Term:
            args = [part.build() for part in parts]
            try:
                if op == "**" and args[1].value.denominator == 2 and not args[0].is_matrix:
                    root, count = make("sqrt", args[0]), constant(args[1].value * 2)
                    return root if count is ONE else make(op, root, count)
                return make(op, *args)
            except Rejected as error:
                advice = _ADVICE.get(op) if isinstance(error, Unlisted) else None
                raise _Mismatch(advice or str(error), place) from None

        return build

    def formula(self, expr: Expr, bound: _Binders) -> _Node:
        node = self.node(expr, bound)
        if not node.is_formula:
            raise self.mismatch(f"{node} is a value; a condition such as x > 0 is needed", expr)
        return node

    def value(self, expr: Expr, bound: _Binders) -> _Node:
        node = self.node(expr, bound)
        if node.is_formula:
            raise self.mismatch(f"{node} is a condition, and a value is needed", expr)
        return node

    def as_scalar(self, node: _Node, advice: str = "") -> _Node:
        if node.shape is None:
            return node
        if not node.is_single:
            raise self.mismatch(f"{node.described()}, and a scalar is needed{advice}", node.expr)
        return _Node(node.expr, lambda: make("entry", node.build(), ONE, ONE))

    def as_matrix(self, node: _Node, cause: str = "") -> _Node:
        if node.shape is not None:
            return node
        if node.is_zero:
            return self._zeros(node.expr, self.sizes.fresh(True), self.sizes.fresh(True))
        name = node.expr.name if node.expr.op == "name" else ""
        advice = f"; declare it, as in --vector {name} or --let '{name}: n x n'" if name else ""
        cause = cause or f"{node} is a scalar, and a matrix is needed{advice}"
        raise self.mismatch(cause, node.expr, node)

    def _zeros(self, expr: Expr, rows: Size, columns: Size) -> _Node:
        return _Node(expr, lambda: _of_sizes("zeros", rows, columns), (rows, columns))

    def node(self, expr: Expr, bound: _Binders) -> _Node:
        if isinstance(expr, Term):
            return self._typed(expr, expr.type, lambda: expr)
        op = expr.op
        with self._inside(expr):
            if op == "number":
                return _Node(expr, partial(constant, expr.value))
            if op in ("name", "pi"):
                return self._name(expr, bound)
            if op in ("and", "or"):
                parts = [self.formula(arg, bound) for arg in expr.args]
                return _Node(expr, self.made(op, *parts), is_formula=True)
            if op in ("list", "flat"):
                return self._bracket(expr, bound)
            if op in types.OVER_INDICES:
                return self._over_indices(expr, bound)
            if op in types.QUANTIFIERS:
                return self._quantified(expr, expr.args, bound)
            if op in ("entry", "unit"):
                return self._entry(expr, bound) if op == "entry" else self._unit(expr, bound)
            if op not in ("+", "*", "**", *COMPARISONS):
                return self._applied(expr, bound)
            parts = [self.value(arg, bound) for arg in expr.args]
            if op in ("*", "**"):
                return self._product(expr, parts, bound) if op == "*" else self._power(expr, *parts)
            return self._alike(expr, parts, bound)

    def _typed(self, expr: Expr, kind: Type, build: Callable[[], Term]) -> _Node:
        if kind.sort != "matrix":
            return _Node(expr, build, is_formula=kind.sort == "formula")
        rows, columns = (self.sizes.of(dim) for dim in kind.dims)
        if kind.dims != (1, 1) and expr.name not in self.usage.names.data:
            rows, columns = (THIN if side.is_one else side for side in (rows, columns))
        return _Node(expr, build, (rows, columns))

    def _name(self, expr: Expr, bound: _Binders) -> _Node:
        name, names = written_name(expr), self.usage.names
        if name in bound:
            return bound[name].node._replace(expr=expr)
        if name in names.definitions:
            return self._defined(expr, name, bound)
        if not names.declares(name):
            if expr.op == "pi":
                return _Node(expr, partial(make, "pi"))
            if name in CONSTANTS and not self.usage.is_scalar(expr, self.choices):
                size = self.sizes.fresh()
                shape = (size, size if name == "I" else THIN)
                return _Node(expr, lambda: _of_sizes(CONSTANTS[name], size), shape)
        if name not in self.variables:
            self.variables[name] = self._variable(expr, name)
        return self.variables[name]._replace(expr=expr)

    def _variable(self, expr: Expr, name: str) -> _Node:
        names = self.usage.names
        if name in names.vectors:
            rows = self.sizes.fresh(default="n")
            return _Node(expr, lambda: variable(name, types.matrix(rows.dim, 1)), (rows, THIN))
        is_matrix = name[0].isupper() and not self.usage.is_scalar(expr, self.choices)
        kind = names.types.get(name) or (types.matrix("n", "n") if is_matrix else SCALAR)
        return self._typed(expr, kind, lambda: variable(name, kind.resized(self.sizes.fixed)))

    def _defined(self, expr: Expr, name: str, bound: _Binders) -> _Node:
        definition = self.usage.names.definitions[name]
        quantified = [x for x, binder in bound.items() if binder.is_quantified]
        captured = self.usage.captured(name, bound, quantified, expr)
        self.notes += [
            f"the {x} in the definition of {name} is not the bound {x}"
            for x in self.usage.shared(name, bound)
            if x not in captured
        ]
        if captured:
            return self.node(definition, {x: bound[x] for x in captured})
        if name not in self.variables:
            self.variables[name] = self._definition(expr, name, self.node(definition, {}))
        node = self.variables[name]
        return node if node.is_zero else node._replace(expr=expr)

    def _definition(self, expr: Expr, name: str, node: _Node) -> _Node:
        if self.usage.names.declares(name):
            node = self._as_declared(node, self._variable(expr, name))
        if node.is_formula or node.is_zero:
            return node._replace(build=cache(node.build))

        def build() -> Term:
            if (term := node.build()) is ZERO:
                return term
            self.let[name] = term
            declared = self.usage.names.types.get(name)
            if declared and not term.is_matrix and not types.within(term.type, declared):
                raise _Mismatch(
                    f"{name} is declared {declared}, and {node} is not", node.expr.place
                )
            return variable(name, term.type)

        return _Node(expr, cache(build), node.shape)

    def _as_declared(self, node: _Node, declared: _Node) -> _Node:
        if declared.shape is None:
            return self.as_scalar(node, f", as {declared} is declared one")
        node = self.as_matrix(node, f"{declared} is declared a matrix, and {node.described()}")
        for ours, theirs in zip(node.shape or (), declared.shape, strict=True):
            self.equate(ours, theirs, lambda: f"{declared.described()}, but {node.described()}")
        return node

    def _alike(self, expr: Expr, parts: list[_Node], bound: _Binders) -> _Node:
        """The terms of a sum, or the sides of a comparison."""
        is_sum, matrices = expr.op == "+", [part for part in parts if part.shape]
        if not is_sum and any(part.is_zero for part in parts):
            return _Node(expr, self.made(expr.op, *parts), is_formula=True)
        if len(matrices) < len(parts) and all(part.is_single for part in matrices):
            ranges = [bound[x].size for x in map(written_name, expr.args) if x in bound]
            if not is_sum and len(ranges) == 2 and ranges[0] and ranges[1]:
                self.sizes.hint(ranges[0], ranges[1])
            return _Node(expr, self.made(expr.op, *map(self.as_scalar, parts)), None, not is_sum)
        verb, first = "added to" if is_sum else "compared with", matrices[0]
        times = "ones" if first.shape and first.shape[1].is_one else self._identity_name()
        for k, part in enumerate(parts):
            cause = f"a matrix cannot be {verb} a scalar; multiply {part} by {times}"
            parts[k] = other = self.as_matrix(part, cause)
            for ours, theirs in zip(first.shape or (), other.shape or (), strict=True):
                self.equate(
                    ours,
                    theirs,
                    partial(_differ, first, other, f"they cannot be {verb} each other"),
                )
        return _Node(expr, self.made(expr.op, *parts), first.shape if is_sum else None, not is_sum)

    def _identity_name(self) -> str:
        names = self.usage.names
        return "eye(n)" if names.declares("I") or "I" in names.definitions else "I"

    def _product(self, expr: Expr, parts: list[_Node], bound: _Binders) -> _Node:
        """A 1 x 1 factor that does not fit its neighbour is a scalar."""
        factors: list[_Node] = []
        shape, last = None, parts[0]
        for part in parts:
            if shape and part.shape and shape[1].is_one != part.shape[0].is_one:
                if part.is_single:
                    part = self.as_scalar(part)
                elif shape[0].is_one and shape[1].is_one:
                    whole = self.made("*", *factors) if len(factors) > 1 else factors[0].build
                    factors, shape = [self.as_scalar(_Node(expr, whole, shape))], None
            if shape and part.shape:
                advice = "they cannot be multiplied; is a transpose missing?"
                self.equate(shape[1], part.shape[0], partial(_differ, last, part, advice))
            if part.shape:
                shape, last = ((shape or part.shape)[0], part.shape[1]), part
            elif shape and self._is_implied(part.expr, bound):
                self.notes.append(f"{part} is read as a scalar; --vector {part} makes it a vector")
            factors.append(part)
        return _Node(expr, self.made("*", *factors), shape)

    def _is_implied(self, expr: Expr, bound: _Binders) -> bool:
        """Whether it is a name that the papers use for vectors, and that has no declaration."""
        names, name = self.usage.names, expr.name
        is_known = names.declares(name) or name in (*names.definitions, *names.symbols)
        is_written = name in bound and not bound[name].is_quantified
        is_declared = is_known or is_written or name in self.written
        return not is_declared and bool(_LIKE_A_VECTOR.fullmatch(name))

    def _power(self, expr: Expr, base: _Node, exponent: _Node) -> _Node:
        advice = f"; write {base}' for the transpose" if exponent.expr.name == "T" else ""
        if base.shape:
            self.equate(*base.shape, lambda: f"{base.described()}, and only a square has powers")
        return _Node(expr, self.made("**", base, self.as_scalar(exponent, advice)), base.shape)

    def _entry(self, expr: Expr, bound: _Binders) -> _Node:
        matrix, *indices = (self.value(arg, bound) for arg in expr.args)
        sides = list((matrix := self.as_matrix(matrix)).shape or ())
        if len(indices) == 1 and any(side.is_one for side in sides):
            sides = sides[:1] if sides[1].is_one else sides[1:]
        if len(indices) != len(sides):
            raise self.mismatch(f"{matrix.described()}, so an entry has two indices, as in A[i, j]")
        for index, side in zip(indices, sides, strict=True):
            self._index(index, side, bound)
        return _Node(expr, self.made("entry", matrix, *map(self.as_scalar, indices)))

    def _index(self, index: _Node, side: Size, bound: _Binders) -> None:
        """An index ranges over the dimension that it indexes."""
        for name in names_in(index.expr):
            if name not in bound or (size := bound[name].size) is None:
                continue
            if not index.expr.args:
                self.equate(size, side, partial(_two_ranges, name, size, side))
            elif not side.is_thin:
                self.sizes.hint(size, side)

    def _unit(self, expr: Expr, bound: _Binders) -> _Node:
        if len(expr.args) > 2:
            raise self.mismatch("unit takes an index, and perhaps a dimension")
        index = self.as_scalar(self.value(expr.args[0], bound))
        size = self._size(expr.args[1], bound) if expr.args[1:] else self.sizes.fresh()
        self._index(index, size, bound)
        return _Node(expr, self.made("unit", index, _dimension(expr, size)), (size, THIN))

    def _size(self, expr: Expr, bound: _Binders) -> Size:
        if expr.op == "+":
            return added(self._size(arg, bound) for arg in expr.args)
        if expr.op == "size" and len(expr.args) == 1:
            return (self.as_matrix(self.value(expr.args[0], bound)).shape or (THIN,))[0]
        try:
            dim = types.read_dim(expr.name or (str(expr.value) if expr.op == "number" else None))
        except Rejected:
            raise self.mismatch(
                f"{readable(expr)} is not a dimension, such as 3, m or n + m", expr
            ) from None
        if dim != "n" and isinstance(dim, str):
            self.usage.require_dimension(dim, expr)
        return THIN if dim == 1 else self.sizes.of(dim)

    def _bracket(self, expr: Expr, bound: _Binders) -> _Node:
        lines = [expr] if expr.op == "flat" else expr.args
        rows = [[self.value(item, bound) for item in line.args] for line in lines]
        has_blocks = any(node.shape for row in rows for node in row)
        if expr.op == "flat" and has_blocks:
            self.notes.append(f"{readable(expr)} is read as blocks side by side")
        elif expr.op == "flat" and self.usage.is_row(expr) == (id(expr) in self.choices):
            rows = [[node] for node in rows[0]]
        if has_blocks:
            rows = [[self._block(node) for node in row] for row in rows]
        elif (other := next((row for row in rows if len(row) != len(rows[0])), None)) is not None:
            cause = f"one row has {len(other)} entries, and the first has {len(rows[0])}"
            raise self.mismatch(cause, None, *(node for row in rows for node in row))
        shape = self._fitted(rows) if has_blocks else (Size(len(rows)), Size(len(rows[0])))
        if not has_blocks and (len(rows) > 1 or len(rows[0]) > 1):
            shape = (THIN if len(rows) == 1 else shape[0], THIN if len(rows[0]) == 1 else shape[1])
        if not has_blocks and not shape[0].is_thin:
            self.literal_sizes.add(len(rows))
        built = [_Node(expr, self.made("row", *row)) for row in rows]
        return _Node(expr, self.made("list", *built), shape)

    def _block(self, node: _Node) -> _Node:
        """Beside blocks, 0 is as large as it needs to be."""
        if not node.is_zero:
            return node
        zeros = self._zeros(node.expr, self.sizes.fresh(True, 1), self.sizes.fresh(True, 1))
        return zeros._replace(build=lambda: ZERO if zeros.is_single else zeros.build())

    def _fitted(self, rows: list[list[_Node]]) -> tuple[Size, Size]:
        shapes = [[node.shape or (THIN, THIN) for node in row] for row in rows]
        for row, sides in zip(rows, shapes, strict=True):
            for k, node in enumerate(row):
                for other, theirs in list(zip(row, sides, strict=True))[:k][-2:]:
                    scalars = [x for x in (other, node) if x.shape is None]
                    cause = partial(_differ, other, node, "they cannot stand side by side")
                    self.equate(theirs[0], sides[k][0], cause, *scalars)
        widths, place = [added(side[1] for side in sides) for sides in shapes], self.place
        for row, sides, width in list(zip(rows, shapes, widths, strict=True))[1:]:
            is_aligned = len(row) == len(rows[0])
            columns = list(zip(rows[0], row, strict=True)) if is_aligned else []
            for ours, theirs in zip(shapes[0], sides, strict=True) if is_aligned else ():
                self.sizes.align(ours[1], theirs[1])
            suspects = [x.expr for pair in columns if any(y.shape for y in pair) for x in pair]
            error = partial(_Mismatch, "the rows of this matrix differ in length", place, suspects)
            self.sizes.equate(widths[0], width, error, may_fix=not is_aligned)
        return added(sides[0][0] for sides in shapes), widths[0]

    def _binding(self, head: Expr, kind: Callable[[], Type]) -> _Node:
        if head.op not in ("name", "pi"):
            raise self.mismatch(f"{readable(head)} stands where a new name is needed", head)
        name = self.usage.bound_as(written_name(head))
        return _Node(head, lambda: variable(name, kind(), "bound"))

    def _over_indices(self, expr: Expr, bound: _Binders) -> _Node:
        if len(expr.args) < 2:
            raise self.mismatch(f"{expr.op} starts with its indices, as in {expr.op}(i, ...)")
        inner, heads = dict(bound), []
        for arg in expr.args[:-1]:
            head, is_written = (arg.args[0], True) if arg.op == ":" else (arg, False)
            if is_written and len(arg.args) > 2:
                raise self.mismatch("an index ranges over one dimension", arg)
            if not is_written and expr.op != "all" and not self.usage.is_index(head, expr.args[-1]):
                name = readable(head)
                raise self.mismatch(
                    f"{expr.op}({name}, ...) goes over an index, and {name} indexes nothing; if"
                    f" that is meant, write its range, as in {expr.op}({name}: n, ...)",
                    head,
                )
            size = self._size(arg.args[1], bound) if is_written else self.sizes.fresh(True)
            heads.append(self._binding(head, partial(_index_type, size)))
            inner[written_name(head)] = _Bound(heads[-1], None if is_written else size)
        is_formula = types.OVER_INDICES[expr.op] == types.FORMULA
        body = (self.formula if is_formula else self.value)(expr.args[-1], inner)
        return _Node(expr, self.made(expr.op, *heads, self.as_scalar(body)), None, is_formula)

    def _quantified(self, expr: Expr, args: Sequence[Expr], bound: _Binders) -> _Node:
        if len(expr.args) < 2:
            raise self.mismatch(f"{expr.op} starts with its name, as in {expr.op}(v, ...)")
        if len(args) == 1:
            return self.formula(args[0], bound)
        head, *kind = args[0].args if args[0].op == ":" else args[:1]
        name, names = written_name(head), self.usage.names
        self.written |= {name} if kind else set()
        declared = names.types.get(name) or (
            types.matrix("n", "n") if name[:1].isupper() else SCALAR
        )
        shape: tuple[Size, Size] | None = None
        if len(kind) == 2:
            shape = self._size(kind[0], bound), self._size(kind[1], bound)
        elif kind and kind[0].name in ("scalar", "nat", "order"):
            declared = Type(kind[0].name)
        elif (kind[0].name == "vector") if kind else (name in names.vectors):
            shape = self.sizes.fresh(default="n"), THIN
        elif kind:
            raise self.mismatch(
                "write scalar, nat, order, vector or a shape such as n x m", kind[0]
            )
        else:
            shape = self._typed(head, declared, partial(variable, name)).shape
        binding = self._binding(
            head, lambda: types.matrix(shape[0].dim, shape[1].dim) if shape else declared
        )._replace(shape=shape)
        body = self._quantified(expr, args[1:], {**bound, name: _Bound(binding, None, True)})
        return _Node(expr, self.made(expr.op, binding, body), is_formula=True)

    def _applied(self, expr: Expr, bound: _Binders) -> _Node:
        """A function or predicate of the kernel's table."""
        op, args = expr.op, expr.args
        if op not in types.SIGNATURES:
            raise self.mismatch(f"{readable(expr)} cannot stand here")
        options = [s for s in types.SIGNATURES[op] if len(s.takes) == len(args)]
        if not options:
            counts = sorted({str(len(s.takes)) for s in types.SIGNATURES[op]})
            raise self.mismatch(f"{op} takes {' or '.join(counts)} argument(s), not {len(args)}")
        parts = [self._binding(head, lambda: SCALAR) for head in args[: options[0].binds]]
        inner = {**bound, **{written_name(x.expr): _Bound(x) for x in parts}}
        found: dict[Dim, Size] = {1: THIN}
        for k in range(len(parts), len(args)):
            wanted, scope = options[0].takes[k], inner if k == len(args) - 1 else bound
            if wanted.sort == "dimension":
                found[wanted.dims[0]] = self._size(args[k], bound)
                parts.append(_dimension(expr, found[wanted.dims[0]]))
            else:
                read = self.formula if wanted == types.FORMULA else self.value
                parts.append(read(args[k], scope))
        signature = next((s for s in options if _takes(s, parts)), options[0])
        for k, wanted in enumerate(signature.takes):
            if wanted.sort != "matrix":
                parts[k] = self.as_scalar(parts[k], "; write inv(...)" if op == "1/" else "")
                continue
            parts[k] = part = self.as_matrix(parts[k])
            for dim, side in zip(wanted.dims, part.shape or (), strict=True):
                self.equate(found.setdefault(dim, side), side, partial(_unfit, op, part, wanted))
        if op in _OF_A_ROW and found["n"].is_one and not found["m"].is_one:
            self.notes.append(f"{parts[0]} is read as a row, so {_OF_A_ROW[op]}")
        gives = signature.gives
        shape = (found[gives.dims[0]], found[gives.dims[1]]) if gives.dims else None
        return _Node(expr, self.made(op, *parts), shape, gives == types.FORMULA)


def _takes(signature: Signature, parts: Sequence[_Node]) -> bool:
    pairs = zip(signature.takes, parts, strict=True)
    return all((kind.sort == "matrix") == (part.shape is not None) for kind, part in pairs)


def _of_sizes(op: str, *sizes: Size) -> Term:
    return make(op, *(dimension(size.dim) for size in sizes))


def _dimension(expr: Expr, size: Size) -> _Node:
    return _Node(expr, lambda: dimension(size.dim))


def _index_type(size: Size) -> Type:
    return Type("index", (size.dim,))


def _differ(left: _Node, right: _Node, consequence: str) -> str:
    return f"{left.described()} and {right.described()}, so {consequence}"


def _unfit(op: str, part: _Node, wanted: Type) -> str:
    kind = "a square matrix" if len(set(wanted.dims)) == 1 else f"one that is {wanted}"
    return f"{part.described()}, and {op} takes {kind}"


def _two_ranges(name: str, first: Size, second: Size) -> str:
    return (
        f"{name} indexes a dimension of {first.dim} and one of {second.dim}; use two indices, or"
        f" write its range, as in all({name}: {first.dim}, ...)"
    )
