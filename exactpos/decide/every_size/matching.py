"""Ways to read a term as an instance of a pattern, up to the identities of matrix algebra."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

from ...kernel import types
from ...kernel.calculus.definedness import lowered
from ...kernel.terms import Term, identity, make, minus, parts_of, resized, substitute
from ...kernel.types import FORMULA, Dim, Type, within
from ..guessing.generic import fingerprint
from .normal import MINUS, UNIT, Summand, built, collected, scaled, summands, tidy

_MOST_SPLIT = 5
_Sum = Sequence[Summand]


@lru_cache(maxsize=1 << 14)
def dimensions_in(term: Term) -> frozenset[str]:
    dims = (p for part in parts_of(term) for dim in part.type.dims for p in types.summands(dim))
    return frozenset(dim for dim in dims if isinstance(dim, str))


class Binding(NamedTuple):
    """Of a lemma's variables, by name, and of its dimensions."""

    terms: dict[str, Term]
    sizes: dict[str, Dim]

    def covers(self, pattern: Term) -> bool:
        names = (x.name for x in pattern.free)
        return all(x in self.terms for x in names) and dimensions_in(pattern) <= self.sizes.keys()

    def put_in(self, pattern: Term) -> Term:
        pattern = resized(pattern, self.sizes)
        return lowered(substitute(pattern, {x: self.terms[x.name] for x in pattern.free}))

    def shaped(self, ours: Sequence[Dim], theirs: Sequence[Dim]) -> Binding | None:
        """A sum of dimensions is left for its parts to settle."""
        sizes = dict(self.sizes)
        for dim, other in zip(ours, theirs, strict=True):
            if "+" not in str(dim) and other != (
                sizes.setdefault(dim, other) if isinstance(dim, str) else dim
            ):
                return None
        return Binding(self.terms, sizes)


UNBOUND = Binding({}, {})


def matches(pattern: Term, term: Term, binding: Binding = UNBOUND) -> Iterator[Binding]:
    return _matches(tidy(pattern), tidy(term), binding)


def _matches(pattern: Term, term: Term, binding: Binding) -> Iterator[Binding]:
    sorts = {"scalar" if x.type.sort in types.NUMBERS else x.type.sort for x in (pattern, term)}
    if len(sorts) > 1 or not term.is_closed:
        return
    shaped = binding if sorts == {"scalar"} else binding.shaped(pattern.type.dims, term.type.dims)
    if shaped is None:
        return
    binding = shaped
    if pattern.op == "dimension":
        yield binding
    elif binding.covers(pattern) and pattern.op != "row":
        if fingerprint(binding.put_in(pattern)) == fingerprint(term):
            yield binding
    elif pattern.op == "name":
        if pattern.name not in binding.terms and (
            term.is_matrix or within(term.type, pattern.type)
        ):
            yield Binding(binding.terms | {pattern.name: term}, binding.sizes)
    elif pattern.op in ("+", "-", "*"):
        for parts in dict.fromkeys([summands(term), summands(term, True)]):
            yield from _sum(summands(pattern), parts, (pattern.type, term.type), binding)
    elif pattern.op == "transpose":
        yield from _matches(pattern.args[0], tidy(make("transpose", term)), binding)
    elif pattern.op == "inv" != term.op:
        match summands(term):
            case (Summand(word=(Term("inv") as letter,)) as part,):
                inner = built(scaled(summands(letter.args[0]), part.reciprocal()), term.type)
                yield from _matches(pattern.args[0], inner, binding)
    elif (pattern.op, len(pattern.args)) == (term.op, len(term.args)) and not pattern.binds:
        yield from _pairwise(pattern.args, term.args, binding)
        if pattern.type == FORMULA and pattern.op in ("=", "!="):
            yield from _matches(pattern.args[0], tidy(minus(term.args[0])), binding)
        elif pattern.op == "hadamard":
            yield from _pairwise(pattern.args, term.args[::-1], binding)


def _pairwise(
    patterns: Sequence[Term], terms: Sequence[Term], binding: Binding
) -> Iterator[Binding]:
    if not patterns:
        yield binding
        return
    for wider in _matches(patterns[0], terms[0], binding):
        yield from _pairwise(patterns[1:], terms[1:], wider)


def _firmness(part: Summand) -> int:
    """How little there is to choose in matching it."""
    return sum(1 + 2 * (x.op != "name") for x in part.scalars + part.word) + 2 * (not part.word)


def _sum(
    patterns: _Sum, parts: _Sum, kinds: tuple[Type, Type], binding: Binding
) -> Iterator[Binding]:
    known = [p for p in patterns if binding.covers(built([p], kinds[0]))]
    for pattern in known:
        taken = summands(binding.put_in(built([pattern], kinds[0])))
        parts = collected([*parts, *scaled(taken, MINUS)])
    if len(known) == len(patterns):
        yield from () if parts else [binding]
        return
    *rest, first = sorted((p for p in patterns if p not in known), key=_firmness)
    if not rest:
        yield from _product(first, parts, kinds[1], binding)
        return
    if kinds[1].sort == "matrix" and not first.word:
        choices = [tuple(part for part in parts if not part.word)]
    else:
        is_firm = any(x.op != "name" for x in first.word or first.scalars)
        counts = range(1, 2 if is_firm or len(parts) > _MOST_SPLIT else len(parts))
        choices = [chosen for count in counts or [1] for chosen in combinations(parts, count)]
    for chosen in choices:
        for wider in _product(first, chosen, kinds[1], binding):
            yield from _sum(rest, [part for part in parts if part not in chosen], kinds, wider)


def _factored(parts: _Sum, kind: Type) -> Summand:
    """A sum as one product, with its common scalars in front and its common letters behind."""
    common = Counter(parts[0].scalars)
    for part in parts:
        common &= Counter(part.scalars)
    front, count = Summand(Fraction(1), tuple(common.elements())), 0
    while all(
        len(p.word) > count and p.word[-1 - count] is parts[0].word[-1 - count] for p in parts
    ):
        count += 1
    back = parts[0].word[len(parts[0].word) - count :]
    middle = [
        p._replace(word=p.word[: len(p.word) - count]) for p in scaled(parts, front.reciprocal())
    ]
    if kind.sort != "matrix":
        return front._replace(scalars=(*front.scalars, built(middle)))
    inner = types.matrix(kind.dims[0], back[0].type.dims[0]) if back else kind
    return front._replace(word=(built(middle, inner), *back))


def _product(pattern: Summand, parts: _Sum, kind: Type, binding: Binding) -> Iterator[Binding]:
    parts = scaled(parts, Summand(1 / pattern.coefficient))
    factors = pattern.scalars + pattern.word
    if len(factors) == 1 and (pattern.word or kind.sort != "matrix"):
        yield from _matches(factors[0], built(parts, kind), binding)
    elif len(factors) == 1:  # a multiple of the identity
        if not any(part.word for part in parts):
            yield from _matches(factors[0], built(parts), binding)
    elif parts:
        yield from _factors(
            pattern, parts[0] if len(parts) == 1 else _factored(parts, kind), kind, binding
        )


def _factors(pattern: Summand, part: Summand, kind: Type, binding: Binding) -> Iterator[Binding]:
    """What is left of the scalars goes to a variable: a scalar one, or else any of the letters."""
    free = [x for x in pattern.scalars if x.op == "name" and x.name not in binding.terms]
    if firm := [x for x in pattern.scalars if x not in free[:1]]:
        others = list(pattern.scalars)
        others.remove(firm[0])
        for k, scalar in enumerate(part.scalars):
            rest = part._replace(scalars=part.scalars[:k] + part.scalars[k + 1 :])
            for wider in _matches(firm[0], scalar, binding):
                yield from _factors(pattern._replace(scalars=tuple(others)), rest, kind, wider)
        return
    weight = part._replace(word=())
    if not pattern.word:
        if not part.word and (free or weight == UNIT):
            yield from _pairwise(free, [built([weight])], binding)
        return
    if len(pattern.word) == 2 and len(part.word) == 1 and pattern.word[0].op == "name" and not free:
        part = part._replace(word=(identity(kind.dims[0]), *part.word))
    for cuts in combinations(range(1, len(part.word)), len(pattern.word) - 1):
        groups = [part.word[a:b] for a, b in pairwise([0, *cuts, len(part.word)])]
        for weighted in [None] if free or weight == UNIT else range(len(groups)):
            terms = [
                tidy(built([(weight if k == weighted else UNIT)._replace(word=group)], kind))
                for k, group in enumerate(groups)
            ]
            yield from _pairwise([*pattern.word, *free], [*terms, built([weight])], binding)
