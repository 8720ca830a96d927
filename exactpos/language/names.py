"""What a user has said about names, and how a statement and its definitions use them."""

from __future__ import annotations

import re
from collections.abc import Collection, Container, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from .. import limits
from ..errors import InputError, quoted
from ..kernel import types
from ..kernel.reading import CONSTANTS
from ..kernel.rejection import Rejected
from ..kernel.syntax import Expr
from ..kernel.types import Dim, Type
from .building import bound_names, subterms, written_name
from .numerals import plain
from .places import marked
from .spelling import fresh_name

_SYNONYMS = {"real": "scalar", "natural": "nat", "matrix": "n x n"}


@dataclass(frozen=True)
class Names:
    """Any other name is an n x n matrix if it is capitalised, and a scalar if it is not."""

    types: Mapping[str, Type] = field(default_factory=dict)
    # Columns, whose length is n unless where they stand says otherwise.
    vectors: Collection[str] = ()
    definitions: Mapping[str, Expr] = field(default_factory=dict)
    # Dimensions whose values are known beforehand.
    sizes: Mapping[str, Dim] = field(default_factory=dict)
    # A system's matrices: if one has a single column, there really is one input.
    data: Collection[str] = ()
    # Names that are scalars except where only a matrix fits, such as a system's symbol I.
    symbols: Collection[str] = ()
    # The names in values that will be put in later, which a binder must not have.
    reserved: Collection[str] = ()

    def declares(self, name: str) -> bool:
        return name in self.types or name in self.vectors


def read_type(text: object) -> Type | None:
    """None for `vector`, whose length is left to be worked out.

    >>> str(read_type("n+1 × m")), str(read_type("2x3"))
    ('n + 1 x m', '2 x 3')
    """
    source = re.sub(r"\s*\+\s*", " + ", re.sub(r"[()]", "", plain(str(text)).strip()))
    if source == "vector":
        return None
    spaced = re.sub(r"\s*\*\s*|\s+(?:x|by)\s+", " x ", _SYNONYMS.get(source, source))
    try:
        return types.read_type(
            spaced if " x " in spaced else re.sub(r"(?<=\w)x(?=\w)", " x ", spaced)
        )
    except Rejected:
        raise InputError(
            f"{quoted(str(text))} is not a type: write scalar, nat, order, vector or a shape such"
            " as n x m"
        ) from None


def _free(expr: Expr, bound: frozenset[str] = frozenset()) -> Iterator[Expr]:
    """Each free occurrence of a name. A dimension is no name."""
    if expr.op in ("name", "pi") and written_name(expr) not in bound:
        yield expr
    heads = bound_names(expr)
    takes = types.SIGNATURES[expr.op][0].takes if expr.op in types.SIGNATURES else ()
    for k, arg in list(enumerate(expr.args))[len(heads) :]:
        if arg.op == "size" or k >= len(takes) or takes[k].sort != "dimension":
            yield from _free(arg, bound.union(heads) if k == len(expr.args) - 1 else bound)


def names_in(*exprs: Expr) -> list[str]:
    return list(dict.fromkeys(written_name(x) for expr in exprs for x in _free(expr)))


def _indexes(name: str, expr: Expr) -> bool:
    """Whether the name is free in the index of some entry."""
    if expr.op == "entry" and name in names_in(*expr.args[1:]):
        return True
    return any(_indexes(name, x) for x in expr.args[: -1 if name in bound_names(expr) else None])


class Usage:
    """A definition that the statement does not reach has no say in anything here."""

    def __init__(self, exprs: Sequence[Expr], names: Names) -> None:
        self.exprs, self.names, definitions = exprs, names, names.definitions
        self._reach = _reach(definitions)
        self._direct = names_in(*exprs)
        self.reached = self._through(self._direct)
        self.used = [name for name in self.reached if name in definitions]
        binders = (name for x in self.expressions() for name in bound_names(x))
        self.binders = set(binders)
        self._renamed: dict[str, str] = {}
        brackets = [
            x for name in self.used for x in subterms(definitions[name]) if x.op in ("list", "flat")
        ]
        self._in_literals = [
            name
            for name in self._through(names_in(*brackets))
            if name[0].isupper() and name not in (*definitions, "Pi") and not names.declares(name)
        ]
        self._doubtful = {*self._in_literals, *names.symbols}
        self._require_no_dimension_as_value()

    def _through(self, names: Sequence[str]) -> list[str]:
        return list(dict.fromkeys(x for name in names for x in (name, *self._reach.get(name, ()))))

    def is_index(self, head: Expr, body: Expr) -> bool:
        """Whether the name indexes something there, or in a definition that is used there."""
        definitions = self.names.definitions
        roots = [body, *(definitions[x] for x in self._through(names_in(body)) if x in definitions)]
        entries = (x for root in roots for x in subterms(root) if x.op in ("entry", "unit"))
        return any(written_name(head) in names_in(*x.args[x.op == "entry" :]) for x in entries)

    def bound_as(self, name: str) -> str:
        """A bound name gives way to a free one, and to a constant. No two become the same."""
        taken = {*self.reached, *self.names.reserved, *CONSTANTS, "pi"}
        if name in taken and name not in self._renamed:
            self._renamed[name] = fresh_name(name, {*taken, *self.binders, *self._renamed.values()})
        return self._renamed.get(name, name)

    def expressions(self) -> Iterator[Expr]:
        roots = [*self.exprs, *(self.names.definitions[name] for name in self.used)]
        return (x for root in roots for x in subterms(root))

    def _require_no_dimension_as_value(self) -> None:
        declared = (kind for name, kind in self.names.types.items() if name in self.reached)
        dims = {part for kind in declared for dim in kind.dims for part in types.summands(dim)}
        for name in self.reached:
            is_own = self.names.declares(name) or name in self.names.definitions
            if name in dims - {"n"} and not is_own:
                raise InputError(
                    f"{name} is a dimension, and is also used as a value: write size(...) for the"
                    f" number of rows, or declare {name}: scalar if it is another thing"
                )

    def require_dimension(self, name: str, expr: Expr) -> None:
        if self.names.declares(name) or name in self.names.definitions:
            dims = (dim for kind in self.names.types.values() for dim in kind.dims)
            if all(name not in types.summands(dim) for dim in dims):
                raise marked(f"{name} is a value, and a dimension is needed", expr.place)

    def _key(self, expr: Expr) -> Hashable:
        """Each I is settled by itself, since a statement may have the identity and a symbol."""
        return id(expr) if expr.name in CONSTANTS else expr.name

    def is_scalar(self, expr: Expr, choices: Container[Hashable]) -> bool:
        return expr.name in self._doubtful and self._key(expr) not in choices

    def could_be_matrices(self, expr: Expr) -> list[Hashable]:
        """The doubtful names that must be matrices for this expression to be one."""
        if expr.name in self.names.definitions:
            return self.could_be_matrices(self.names.definitions[expr.name])
        if expr.name in self._doubtful:
            return [self._key(expr)]
        inner = [found for arg in expr.args if (found := self.could_be_matrices(arg))]
        if expr.op in ("+", "-", "inv") or (expr.op == "*" and len(inner) == 1):
            return [key for found in inner for key in found]
        if expr.op == "*":
            return [self._key(arg) for arg in expr.args if arg.name in CONSTANTS]
        return self.could_be_matrices(expr.args[0]) if expr.op in ("**", "pade") else []

    def is_row(self, flat: Expr) -> bool:
        """Where either fits, [a, b] is a row if it is a whole definition, and else a column."""
        return any(flat is definition for definition in self.names.definitions.values())

    def shared(self, name: str, bound: Collection[str]) -> list[str]:
        """The names of a definition that are also bound where it stands."""
        return [x for x in self._reach[name] if x in bound]

    def captured(
        self, name: str, bound: Collection[str], quantified: Collection[str], at: Expr
    ) -> list[str]:
        """The bound names that a definition is meant for, as d = A[i, i] is for i.

        A binder captures none of its other names, and it must be plain that it does not.
        """
        names, outside = self.names, (*self._direct, *CONSTANTS, "pi")
        met = [x for x in self.shared(name, bound) if x not in names.definitions]
        unclear = [x for x in met if x in quantified or not (x in outside or names.declares(x))]
        roots = [names.definitions[x] for x in self._through([name]) if x in names.definitions]
        for x in unclear:
            if x in outside if x in quantified else not any(_indexes(x, root) for root in roots):
                raise marked(
                    f"{name} is defined with {x}, and {x} is also bound here: write {name} out if"
                    f" they are the same, or else rename one, or declare {x}",
                    at.place,
                )
        return unclear

    def notes(self, choices: Container[Hashable], has_dimension: bool) -> Iterator[str]:
        """What a reader of the statement might take otherwise."""
        names = self.names
        occurrences = [x for x in self.expressions() if x.name in self._in_literals]
        scalars = list(dict.fromkeys(x.name for x in occurrences if self.is_scalar(x, choices)))
        if scalars:
            verb = "is read as a scalar" if len(scalars) == 1 else "are read as scalars"
            yield f"{', '.join(scalars)} {verb}, being in a defined matrix"
        implied = [x for x in self.reached if not names.declares(x) and x not in names.definitions]
        if "Pi" in implied:
            yield "Pi is read as the number pi"
        if "e" in implied and any(x.op == "exp" for x in self.expressions()):
            yield "e is read as any real number; the constant is exp(1)"
        if "n" in implied and "n" not in names.symbols and has_dimension:
            yield "n is read as any real number; size(A) is the dimension"
        known = {*self.reached, *self.binders}
        for name in implied:
            cuts = (k for k in range(1, len(name)) if {name[:k], name[k:]} <= known)
            if (cut := next(cuts, None)) and name not in names.symbols:
                yield f"{name} is read as one name; the product is {name[:cut]}*{name[cut:]}"


def _reach(definitions: Mapping[str, Expr]) -> dict[str, list[str]]:
    """The names that each definition mentions, itself or through others."""
    direct = {name: names_in(expr) for name, expr in definitions.items()}
    try:
        order = list(TopologicalSorter(direct).static_order())
    except CycleError as error:
        raise InputError(
            f"the definitions go round in a circle: {' → '.join(error.args[1][::-1])}"
        ) from None
    reach: dict[str, list[str]] = {}
    depth: dict[str, int] = {}
    for name in filter(direct.__contains__, order):
        reach[name] = list(dict.fromkeys(x for y in direct[name] for x in (y, *reach.get(y, ()))))
        depth[name] = 1 + max((depth.get(x, 0) for x in direct[name]), default=0)
        limits.enforce(depth[name], limits.NESTING, "the nesting of definitions")
    return reach
