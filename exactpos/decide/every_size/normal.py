"""Terms as sums of products, with like terms collected. The kernel confirms each such identity."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...kernel.calculus.identities import as_sign, transposed_inwards
from ...kernel.syntax import COMPARISONS
from ...kernel.terms import ZERO, Term, constant, dimension, identity, make, minus
from ...kernel.types import FORMULA, SCALAR, Type
from ...language.printing import text

_MOST_EXPANDED = 40
_spelling = lru_cache(maxsize=1 << 14)(text)


class Summand(NamedTuple):
    """An empty word is the identity, or in a scalar 1."""

    coefficient: Fraction
    scalars: tuple[Term, ...] = ()
    word: tuple[Term, ...] = ()

    def times(self, other: Summand) -> Summand:
        scalars, left, right = Counter(self.scalars + other.scalars), self.word, other.word
        for divisor in [x for x in scalars if x.op == "1/"]:
            both = min(scalars[divisor], scalars[divisor.args[0]])
            scalars.subtract({divisor: both, divisor.args[0]: both})
        while left and right and _are_inverses(left[-1], right[0]):
            left, right = left[:-1], right[1:]
        ordered = tuple(sorted(scalars.elements(), key=lambda x: (x.op == "1/", _spelling(x))))
        return Summand(self.coefficient * other.coefficient, ordered, left + right)

    def reciprocal(self) -> Summand:
        """Of its scalar part."""
        scalars = (x.args[0] if x.op == "1/" else make("1/", x) for x in self.scalars)
        return Summand(1 / self.coefficient, tuple(scalars))


UNIT, MINUS = Summand(Fraction(1)), Summand(Fraction(-1))


def _are_inverses(left: Term, right: Term) -> bool:
    return any(x.op == "inv" and x.args[0] is y for x, y in ((left, right), (right, left)))


def collected(parts: Iterable[Summand]) -> tuple[Summand, ...]:
    totals: dict[tuple[tuple[Term, ...], tuple[Term, ...]], Fraction] = {}
    for c, scalars, word in parts:
        totals[scalars, word] = totals.get((scalars, word), 0) + c
    return tuple(Summand(c, *key) for key, c in totals.items() if c)


def scaled(parts: Iterable[Summand], factor: Summand) -> tuple[Summand, ...]:
    return tuple(factor.times(part) for part in parts)


def _whole(term: Term) -> Summand:
    return Summand(Fraction(1), (), (term,)) if term.is_matrix else Summand(Fraction(1), (term,))


@lru_cache(maxsize=1 << 16)
def summands(term: Term, expand: bool = False) -> tuple[Summand, ...]:
    """Unless it is to `expand`, a sum inside a product stays one factor."""
    term = transposed_inwards(term)
    op, args = term.op, term.args
    if op in ("number", "eye", "zeros"):
        return collected([Summand(term.value if op == "number" else Fraction(op == "eye"))])
    if op in ("+", "-"):
        parts = collected(part for arg in args for part in summands(arg, expand))
        return parts if op == "+" else scaled(parts, MINUS)
    if op == "**" and args[1].op == "number" and 0 <= args[1].value <= (3 if expand else 1):
        op, args = "*", args[:1] * int(args[1].value)
    if op == "*":
        product: tuple[Summand, ...] = (UNIT,)
        for arg in args:
            parts = summands(arg, expand)
            if len(parts) > 1 and (not expand or len(parts) * len(product) > _MOST_EXPANDED):
                parts = (_whole(built(parts, arg.type)),)
            product = collected(a.times(b) for a in product for b in parts)
        return product
    if op == "1/" and len(inner := summands(args[0])) == 1:
        return (UNIT.times(inner[0].reciprocal()),)
    if op == "inv" and (inverted := tidy(args[0])).op in ("inv", "eye"):
        return summands(inverted.args[0] if inverted.op == "inv" else inverted, expand)
    if op == "inv" and inverted.op == "-":
        return scaled(summands(make("inv", *inverted.args)), MINUS)
    if op == "exp" and not summands(args[0]):
        return (UNIT,)
    is_kept = not args or term.binds
    return (_whole(term if is_kept else make(op, *map(tidy, args))),)


def joined(op: str, parts: Sequence[Term]) -> Term:
    return parts[0] if len(parts) == 1 else make(op, *parts)


def built(parts: Sequence[Summand], kind: Type = SCALAR) -> Term:
    is_matrix = kind.sort == "matrix"
    if not parts:
        return make("zeros", *map(dimension, kind.dims)) if is_matrix else ZERO
    terms = []
    for c, scalars, word in sorted(parts, key=lambda part: part.coefficient < 0):
        factors = [*scalars, *(word or ([identity(kind.dims[0])] if is_matrix else []))]
        if abs(c) != 1 or not factors:
            factors.insert(0, constant(abs(c)))
        terms.append(joined("*", factors) if c > 0 else minus(joined("*", factors)))
    return joined("+", terms)


@lru_cache(maxsize=1 << 16)
def tidy(term: Term) -> Term:
    """A formula keeps its binders as they are, and has each comparison as a sign."""
    if term.binds or not term.args:
        return term
    if term.op in COMPARISONS:
        signed = as_sign(term)
        return make(signed.op, tidy(signed.args[0]), *signed.args[1:])
    if term.type == FORMULA or term.op == "row":
        return make(term.op, *map(tidy, term.args))
    return built(summands(term), term.type)
