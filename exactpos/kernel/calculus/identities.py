"""Identities between matrix expressions, by a normal form for non-commutative polynomials.

A function f(A) of one matrix is split as f(t) + (f(A) - f(t)), with t a new scalar. The second
parts form an ideal, so a product of them never collapses, and each sequence of distinct matrices
has one rational function as its coefficient, in one variable for each place of the sequence.

An identity of rational functions holds only where both sides are defined. That relation is not
transitive, as a term that is never defined would equal everything. So whoever uses `equal` or
`same` must know both sides to be defined: `established` and `Scalars` see to it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, lru_cache, reduce

from ..conditions import Condition
from ..polynomials import Scalar
from ..rejection import Rejected, TooLarge, require
from ..syntax import COMPARISONS
from ..terms import VARIABLES, ZERO, Term, difference, make, placeholder, substitute
from ..types import FORMULA, summands
from ..values import Scope, Value, as_scalar
from ..variables import Variables
from .definedness import guards

_Word = tuple[Scalar, tuple[tuple[Term, tuple[Term, ...]], ...]]
_MAX_WORDS = 20_000
_ONE = Fraction(1)


def is_rational(term: Term) -> bool:
    """Whether its own operator is one of the four of arithmetic, or a fixed power."""
    return term.op in ("+", "-", "*", "1/", "inv") or (
        term.op == "**" and term.args[1].op == "number"
    )


def factors_of(term: Term) -> tuple[Term, ...]:
    return term.args[:1] * int(term.args[1].value) if term.op == "**" else term.args


class Scalars(Scope):
    """Evaluates scalar terms. What is read off a matrix, such as det(A), is an unknown.

    Two terms share an unknown if they are equal, and the first is defined wherever the second
    is, given the formulas that `hold`. The unknown is then the value of the first.
    """

    def __init__(self, hold: Iterable[Term], parent: Scalars | None = None) -> None:
        super().__init__(parent.variables if parent else Variables())
        self.hold: list[Term] = parent.hold if parent else list(hold)
        self.opaque: list[Term] = parent.opaque if parent else []

    def unknown_for(self, term: Term) -> Scalar:
        def stands_for_it(other: Term) -> bool:
            known = [*self.hold, *guards(term)]
            return other is term or (
                _alike(other, term) and all(any(same(g, k) for k in known) for g in guards(other))
            )

        first = next(filter(stands_for_it, self.opaque), None)
        if first is None:
            self.opaque.append(first := term)
        return self.variables.unknown(first)

    def evaluate(self, term: Term) -> tuple[Value, Condition]:
        if term in self.known or is_rational(term) or term.op == "number":
            return super().evaluate(term)
        if term.op in ("eye", "zeros"):
            return Fraction(term.op == "eye"), True
        require(not term.is_matrix, "a matrix stands where a scalar is needed")
        if term.op in VARIABLES:
            return super().evaluate(term)
        if term.op == "size":
            parts = summands(term.args[0].type.dims[0])
            counts = (
                Fraction(p) if isinstance(p, int) else self.variables.unknown(p) for p in parts
            )
            return sum(counts, Fraction(0)), True
        return self.unknown_for(term), True


def transposed_inwards(term: Term, flip: bool = False) -> Term:
    if not term.is_matrix or term.op == "eye":
        return term
    if term.op == "transpose":
        return transposed_inwards(term.args[0], not flip)
    if term.op == "zeros":
        return make("zeros", *term.args[::-1]) if flip else term
    if not is_rational(term) and term.op not in ("pade", "**"):
        return make("transpose", term) if flip else term
    args = tuple(transposed_inwards(arg, flip) for arg in term.args)
    return make(term.op, *(args[::-1] if flip and term.op == "*" else args))


class _Expansion:
    def __init__(self, term: Term) -> None:
        self.scalars = Scalars(guards(term) if term.is_closed else ())
        self.letters: set[Term] = set()

    def bases(self, term: Term) -> set[Term]:
        """The matrices that the term is a function of. An inverted sum of several is one."""
        if not term.is_matrix or term.op in ("eye", "zeros"):
            return set()
        if term in self.letters or not is_rational(term):
            return {term}
        found = set().union(*map(self.bases, term.args))
        if term.op == "inv" and len(found) > 1:
            self.letters.add(term.args[0])
            return {term.args[0]}
        return found

    def value(self, term: Term, base: Term | None, place: int | None) -> Scalar:
        scope = Scalars((), self.scalars)
        if base is not None:
            scope.known[base] = scope.variables.unknown((base, place)), True
        value, defined = scope.evaluate(term)
        require(defined is not False, "a term is never defined")
        return as_scalar(value)

    def words(self, term: Term) -> list[_Word]:
        bases = self.bases(term)
        if len(bases) <= 1:
            centred: list[_Word] = [(_ONE, ((base, (term,)),)) for base in bases]
            return [(self.value(term, next(iter(bases), None), None), ()), *centred]
        if term.op == "+":
            return [word for arg in term.args for word in self.words(arg)]
        if term.op == "-":
            return [(-c, blocks) for c, blocks in self.words(term.args[0])]
        require(term.op in ("*", "**"), "an inverse is nested in another")
        unit: list[_Word] = [(_ONE, ())]
        return reduce(_product, map(self.words, factors_of(term)), unit)

    def vanishes(self, term: Term) -> bool:
        self.bases(term)
        groups: dict[tuple[Term, ...], list[_Word]] = {}
        for word in self.words(term):
            groups.setdefault(tuple(base for base, _ in word[1]), []).append(word)
        value = cache(self.value)

        def coefficient(word: _Word) -> Scalar:
            c, blocks = word
            for place, (base, functions) in enumerate(blocks):
                for f in functions:
                    c *= value(f, base, place) - value(f, base, None)
            return c

        return not any(
            sum(map(coefficient, groups[key]), Fraction(0)) for key in sorted(groups, key=len)
        )


def _product(left: list[_Word], right: list[_Word]) -> list[_Word]:
    if len(left) * len(right) > _MAX_WORDS:
        raise TooLarge(f"a matrix expression has more than {_MAX_WORDS} terms")
    return [
        (
            a * b,
            (*x[:-1], (y[0][0], x[-1][1] + y[0][1]), *y[1:])
            if x and y and x[-1][0] is y[0][0]
            else x + y,
        )
        for a, x in left
        for b, y in right
    ]


def _shape(term: Term) -> object:
    return term.type if term.is_matrix else None


@lru_cache(maxsize=1 << 17)
def equal(left: Term, right: Term) -> bool:
    """Wherever both are defined. Any matrix may be compared with 0."""
    if left is right or (_shape(left) != _shape(right) and ZERO not in (left, right)):
        return left is right
    try:
        gap = transposed_inwards(difference(left, right))
        return _Expansion(gap).vanishes(gap)
    except Rejected:
        return False


def as_sign(formula: Term) -> Term:
    """A comparison as `positive`, `nonneg`, `= 0` or `!= 0` of one term."""
    if formula.op not in COMPARISONS:
        return formula
    gap = difference(*(formula.args[::-1] if formula.op[0] == "<" else formula.args))
    if formula.op in ("=", "!="):
        return make(formula.op, gap, ZERO)
    return make("nonneg" if "=" in formula.op else "positive", gap)


@lru_cache(maxsize=1 << 17)
def same(left: Term, right: Term) -> bool:
    """Two formulas that agree wherever both are defined, as they differ only by identities."""
    return left is right or _alike(as_sign(left), as_sign(right))


def _alike(left: Term, right: Term) -> bool:
    """The same operator, applied to equal terms."""
    if left.type == FORMULA and {left.op, right.op} & set(COMPARISONS):
        left, right = as_sign(left), as_sign(right)
    if (left.op, len(left.args)) != (right.op, len(right.args)) or not left.args:
        return left is right
    if [x.type for x in left.binds] != [x.type for x in right.binds]:
        return False
    ours, theirs = left.args[-1], right.args[-1]
    for x, y in zip(left.binds, right.binds, strict=True):
        common = placeholder(x.type, left, right, ours, theirs)
        ours, theirs = substitute(ours, {x: common}), substitute(theirs, {y: common})
    outside = list(zip(left.args, right.args, strict=True))[len(left.binds) : -1]
    return all(_agree(a, b) for a, b in [*outside, (ours, theirs)])


def _agree(left: Term, right: Term) -> bool:
    if FORMULA in (left.type, right.type):
        return left.type == right.type and same(left, right)
    if "dimension" in (left.op, right.op):
        return left is right
    return _shape(left) == _shape(right) and equal(left, right)


def established(formula: Term, facts: Sequence[Term]) -> bool:
    """Whether it is one of the facts; or is defined by them, and the same as one."""
    return formula in facts or all(
        needed in facts or any(same(needed, fact) for fact in facts)
        for needed in (*guards(formula), formula)
    )
