"""Identities between matrix expressions, by a normal form for non-commutative polynomials.

A function f(A) of one matrix is split as f(t) + (f(A) - f(t)), with t a new scalar. The second
parts form an ideal, so a product of them never collapses, and each sequence of distinct matrices
has one rational function as its coefficient, in one variable for each place of the sequence.

An identity of rational functions holds only where both sides are defined. That relation is not
transitive, as a term that is never defined would equal everything. So whoever uses `equal` or
`same` must know both sides to be defined: `established` and `Scalars` see to it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache, reduce

from ..conditions import Condition
from ..polynomials import Scalar
from ..rejection import Rejected, TooLarge, require
from ..syntax import COMPARISONS
from ..terms import VARIABLES, ZERO, Term, difference, make, minus, placeholder, substitute
from ..types import FORMULA, summands
from ..values import Scope, Value, as_scalar
from ..variables import Variables, key_of
from .definedness import guards

_Word = tuple[Scalar, tuple[tuple[Term, tuple[Term, ...]], ...]]
_MAX_WORDS, _MOST_LETTERS = 20_000, 4
# Of a function of one matrix, these are functions of that matrix too.
_FUNCTIONS = ("exp", "**")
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
        if term.op in _FUNCTIONS:
            return self._function(term.op, *(as_scalar(self.evaluate(x)[0]) for x in term.args))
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

    def _function(self, op: str, x: Scalar, *power: Scalar) -> tuple[Value, Condition]:
        """It depends on the values of its arguments alone. exp(0) and 1^k are 1."""
        if x == Fraction(op == "**"):
            return _ONE, True
        return self.variables.unknown((op, *map(key_of, (x, *power)))), True


@lru_cache(maxsize=1 << 16)
def transposed_inwards(term: Term, flip: bool = False) -> Term:
    if not term.is_matrix or term.op in ("eye", "diag"):
        return term
    if term.op == "transpose":
        return transposed_inwards(term.args[0], not flip)
    if term.op == "zeros":
        return make("zeros", *term.args[::-1]) if flip else term
    if term.op == "diag_part":
        return term
    if not is_rational(term) and term.op not in ("pade", "**", "exp", "abs", "hadamard", "adj"):
        return make("transpose", term) if flip else term
    args = tuple(transposed_inwards(arg, flip) for arg in term.args)
    return make(term.op, *(args[::-1] if flip and term.op == "*" else args))


def _inverted(term: Term) -> Term:
    """An inverse, taken inside products of square matrices."""
    is_square = all(len(set(arg.type.dims)) <= 1 for arg in term.args)
    if not term.is_matrix:
        return make("1/", term)
    if term.op in ("*", "-") and is_square:
        return make(term.op, *map(_inverted, term.args[::-1]))
    if term.op == "**" and term.args[1].op == "number":
        return make("**", _inverted(term.args[0]), term.args[1]) if term.args[1].value else term
    return term.args[0] if term.op == "inv" else make("inv", term)


def _summands(term: Term) -> list[Term]:
    if term.op in ("+", "-"):
        parts = [x for arg in term.args for x in _summands(arg)]
        return parts if term.op == "+" else list(map(minus, parts))
    return [term]


def _undone(summand: Term, name: Term, value: Term, regular: Sequence[Term]) -> Term | None:
    """What the name is, if the summand has this value, and what it is multiplied by is regular."""
    if summand.op == "-":
        return _undone(summand.args[0], name, minus(value), regular)
    if summand.op != "*":
        return value if summand is name else None
    (k,) = (k for k, x in enumerate(summand.args) if name in _letters(x))
    left, inner, right = summand.args[:k], summand.args[k], summand.args[k + 1 :]
    if not all(x.op in ("inv", "1/") or x.value or x in regular for x in (*left, *right)):
        return None
    before, after = (
        [x.args[0] if x.op == "1/" else _inverted(x) for x in side[::-1]] for side in (left, right)
    )
    return _undone(inner, name, make("*", *before, value, *after), regular)


def _outermost(term: Term) -> Iterator[Term]:
    """The matrices in it that lie under nothing but arithmetic."""
    if term.is_matrix:
        yield term
        for arg in term.args if is_rational(term) else ():
            yield from _outermost(arg)


def _prepared(gap: Term) -> Term:
    """An equal term, in which equal letters are one, and an inverted sum is a letter of its own:
    with S = A + B inverted, A is written S - B."""
    seen: list[Term] = []

    def merged(term: Term) -> Term:
        if term.op == "inv":
            term = _inverted(term.args[0])
        if term.is_matrix and term.args and (term.op == "inv" or not is_rational(term)):
            for other in seen:
                if other.type == term.type and other.is_closed and _alike(other, term):
                    return other
                if term.op == other.op == "inv" and equal(other.args[0], minus(term.args[0])):
                    return minus(other)
            seen.extend([term] if term.is_closed else [])
        return term

    gap = _arithmetic_mapped(gap, merged)
    for _ in range(_MOST_LETTERS):
        gap = next(_with_letter(gap), gap)
    return gap


def _with_letter(gap: Term) -> Iterator[Term]:
    inverted = list(dict.fromkeys(x.args[0] for x in _outermost(gap) if x.op == "inv"))
    for total in (x for x in inverted if len(_letters(x)) > 1):
        letter, parts = placeholder(total.type, gap), _summands(total)
        once = [x for x in _outermost(total) if x in _letters(total) and x not in inverted]
        for name in sorted(once, key=lambda x: sum(x in _letters(y) for y in inverted)):
            if once.count(name) == 1:
                (own,) = (x for x in parts if name in _letters(x))
                value = make(
                    "+", letter, *(minus(x) for x in parts if x is not own), make("*", ZERO, letter)
                )
                if solved := _undone(own, name, value, inverted):
                    yield _put(_put(gap, make("inv", total), make("inv", letter)), name, solved)


def _put(term: Term, old: Term, new: Term) -> Term:
    return _arithmetic_mapped(term, lambda part: new if part is old else part)


def _letters(term: Term) -> set[Term]:
    return {x for x in _outermost(term) if not is_rational(x) and x.op not in ("eye", "zeros")}


def _arithmetic_mapped(term: Term, change: Callable[[Term], Term]) -> Term:
    if term.is_matrix and is_rational(term):
        term = make(term.op, *(_arithmetic_mapped(arg, change) for arg in term.args))
    return change(term)


class _Expansion:
    def __init__(self, hold: Iterable[Term]) -> None:
        self.scalars = Scalars(hold)
        self.letters: set[Term] = set()

    def bases(self, term: Term) -> set[Term]:
        """The matrices that the term is a function of. An inverted sum of several is one."""
        if not term.is_matrix or term.op in ("eye", "zeros"):
            return set()
        if term in self.letters or not (is_rational(term) or term.op in _FUNCTIONS):
            return {term}
        found = set().union(*map(self.bases, term.args))
        if term.op == "inv" and len(found) > 1:
            self.letters.add(term.args[0])
            return {term.args[0]}
        return {term} if len(found) > 1 and not is_rational(term) else found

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
        hold = guards(gap) if gap.is_closed else ()
        if _Expansion(hold).vanishes(gap):
            return True
    except Rejected:
        hold = ()
    try:
        prepared = _prepared(gap := transposed_inwards(difference(left, right)))
        return prepared is not gap and _Expansion(hold).vanishes(prepared)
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
    if left.op in ("=", "!=") and _agree(left.args[0], minus(right.args[0])):
        return True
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
    if {left.op, right.op} & {"dimension", "row"}:
        return _alike(left, right)
    return _shape(left) == _shape(right) and equal(left, right)


def established(formula: Term, facts: Sequence[Term]) -> bool:
    """Whether it is one of the facts; or is defined by them, and the same as one."""
    return formula in facts or all(
        needed in facts or any(same(needed, fact) for fact in facts)
        for needed in (*guards(formula), formula)
    )
