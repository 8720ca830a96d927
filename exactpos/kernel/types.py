"""The types of terms, and what each function of the language takes and gives."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from .rejection import IllTyped, Rejected, TooLarge, require

# A count, or a sum in its one spelling, such as "n" or "m + n + 1". Each name is at least 1.
Dim = int | str
MAX_EXTENT = 5000
NAME = re.compile(r"[A-Za-z_][A-Za-z_0-9]*")


def summands(dim: Dim) -> list[Dim]:
    return [int(part) if part.isdigit() else part for part in str(dim).split(" + ")]


def total(dims: Iterable[Dim]) -> Dim:
    parts = [part for dim in dims for part in summands(dim)]
    names = sorted(part for part in parts if isinstance(part, str))
    count = sum(part for part in parts if isinstance(part, int))
    if max(count, len(names)) > MAX_EXTENT:
        raise TooLarge(f"a dimension is above {MAX_EXTENT}")
    return " + ".join([*names, str(count)] if count else names) if names else count


def resized(dim: Dim, sizes: Mapping[str, Dim]) -> Dim:
    return total(sizes.get(part, part) if isinstance(part, str) else part for part in summands(dim))


def extent(dim: Dim) -> int:
    if isinstance(dim, str):
        raise Rejected(f"this rule needs a number for the dimension {dim}")
    return dim


def read_dim(data: object) -> Dim:
    parts = str(data).split(" + ") if type(data) in (int, str) else [""]
    require(
        all(re.fullmatch("[1-9][0-9]{0,8}", p) or (NAME.fullmatch(p) and p != "x") for p in parts),
        f"{str(data)[:40]!r} is not a dimension",
    )
    return total(parts)


class Type(NamedTuple):
    """A matrix has two dimensions. An index has the one it ranges over."""

    sort: str
    dims: tuple[Dim, ...] = ()

    def __str__(self) -> str:
        return " x ".join(map(str, self.dims)) if self.sort == "matrix" else self.sort

    def resized(self, sizes: Mapping[str, Dim]) -> Type:
        return Type(self.sort, tuple(resized(dim, sizes) for dim in self.dims))


# Each of these sorts lies within the next. An order is a whole number from 1 up.
NUMBERS = ("index", "order", "nat", "integer", "scalar")
ORDER, NAT, INTEGER, SCALAR = map(Type, NUMBERS[1:])
FORMULA = Type("formula")


def matrix(rows: Dim, columns: Dim) -> Type:
    return Type("matrix", (rows, columns))


def within(narrow: Type, wide: Type) -> bool:
    if narrow.sort in NUMBERS and wide.sort in NUMBERS[1:]:
        return NUMBERS.index(narrow.sort) <= NUMBERS.index(wide.sort)
    return narrow == wide


def widest(types: Iterable[Type]) -> Type:
    return Type(max((kind.sort for kind in (ORDER, *types)), key=NUMBERS.index))


def read_type(text: object) -> Type:
    if text in ("scalar", "nat", "order"):
        return Type(str(text))
    sides = text.split(" x ") if isinstance(text, str) else []
    require(len(sides) == 2, f"{str(text)[:40]!r} is not a type such as scalar, nat or n x m")
    return matrix(*map(read_dim, sides))


class Signature(NamedTuple):
    """The dimensions in its types stand for any. The first `binds` arguments are bound names."""

    takes: tuple[Type, ...]
    gives: Type
    binds: int

    def result(self, types: Sequence[Type]) -> Type | None:
        found: dict[str, Dim] = {}
        for wanted, given in zip(self.takes, types, strict=False):
            for name, dim in zip(wanted.dims, given.dims, strict=False):
                if isinstance(name, str):
                    found.setdefault(name, dim)
        pairs = zip(types, self.takes, strict=False)
        fits = len(types) == len(self.takes) and all(within(a, b.resized(found)) for a, b in pairs)
        return self.gives.resized(found) if fits else None


def _signatures(table: Mapping[str, str]) -> dict[str, list[Signature]]:
    def pattern(text: str) -> Type:
        sort, _, name = text.removeprefix("bound ").partition(" ")
        return read_type(text) if " x " in text else Type(sort, tuple(name.split()))

    signatures = defaultdict(list)
    for line, ops in table.items():
        takes, _, gives = line.partition("-> ")
        patterns = tuple(pattern(text.strip()) for text in takes.split(",") if text.strip())
        for op in ops.split():
            signatures[op].append(Signature(patterns, pattern(gives), takes.count("bound ")))
    return dict(signatures)


# The first line that fits an application gives its type. terms.py has the operators that take any
# number of arguments, and comparisons, powers, entries and brackets.
SIGNATURES = _signatures(
    {
        "-> formula": "true false",
        "-> scalar": "pi",
        "integer -> integer": "-",
        "integer -> nat": "abs",
        "scalar -> scalar": "- 1/ inv sqrt abs exp re im",
        "n x m -> n x m": "- abs",
        "n x m, n x m -> n x m": "hadamard",
        "n x m -> scalar": "norm_1 norm_2 norm_inf",
        "n x m -> nat": "rank",
        "n x 1 -> n x n": "diag",
        "n x m -> m x n": "transpose",
        "n x m -> order": "size",
        "n x n -> n x n": "inv adj exp diag_part",
        "n x n -> scalar": "det trace rho abscissa",
        "n x n -> n x 1": "charpoly",
        "scalar, integer -> scalar": "pade",
        "n x n, integer -> n x n": "pade",
        "scalar, integer, integer -> scalar": "pade",
        "n x n, integer, integer -> n x n": "pade",
        "dimension n -> n x n": "eye",
        "dimension n -> n x 1": "ones",
        "dimension n, dimension m -> n x m": "zeros",
        "integer, dimension n -> n x 1": "unit",
        "scalar -> formula": "nonneg positive defined",
        "n x m -> formula": "nonneg positive defined",
        "n x n -> formula": "metzler hurwitz schur invertible symmetric diagonal real_spectrum"
        " positive_spectrum outside_unit_circle strictly_copositive m_matrix posdef"
        " irreducible primitive monomial triangular stochastic",
        "formula -> formula": "not",
        "formula, formula -> formula": "implies iff",
        "bound scalar, n x n, formula -> formula": "each_eigenvalue",
        "bound scalar, n x n, scalar -> formula": "minpoly_divides",
        "bound scalar, integer, formula -> formula": "each_pade_root",
        "bound scalar, bound scalar, integer, formula -> formula": "each_pade_pair",
    }
)
# Each of these binds all its arguments but the last, as indices.
OVER_INDICES = {"all": FORMULA, **dict.fromkeys(("sum", "prod", "max", "min"), SCALAR)}
# Each of these binds one name, of any type that can be declared.
QUANTIFIERS = ("exists", "forall")


def bound_count(op: str, count: int) -> int:
    """How many of the arguments are names. They are bound in the last argument."""
    if op in OVER_INDICES or op in QUANTIFIERS:
        return count - 1
    return SIGNATURES[op][0].binds if op in SIGNATURES else 0


def fitting(condition: object, complaint: str) -> None:
    if not condition:
        raise IllTyped(complaint)
