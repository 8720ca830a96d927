"""Goals about the signs of a matrix's entries, from products of the signs that are known."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from itertools import islice, product

import numpy as np

from ...kernel.calculus.identities import equal, transposed_inwards
from ...kernel.calculus.reductions import is_about_scalars
from ...kernel.terms import ONE, ZERO, Term, constant, dimension, identity, make, minus, parts_of
from ..guessing.generic import fingerprint
from . import cone
from .cone import Chain, Piece
from .knowledge import each
from .normal import joined, summands, tidy
from .reasoner import Reasoner, size
from .steps import Step

_ARITHMETIC = ("+", "-", "*", "transpose", "eye", "ones", "zeros")
_MOST_FACTORS = 26
TRANSPOSING = {
    "nonneg": "transpose",
    "positive": "positive-transpose",
    "metzler": "metzler-transpose",
    "=": "zero-transpose",
}


def flip(term: Term) -> Term:
    return tidy(transposed_inwards(term, True))


@lru_cache(maxsize=1 << 14)
def letters(term: Term) -> frozenset[Hashable]:
    """The matrices that it is made of, whichever way they are turned."""
    parts = (x for x in parts_of(term) if x.is_matrix and x.op not in _ARITHMETIC and x.is_closed)
    wholes = (x for x in parts if x.op != "**" or x.args[1].op != "number")
    return frozenset(frozenset({fingerprint(x), fingerprint(flip(x))}) for x in wholes)


@lru_cache(maxsize=1 << 14)
def _turned(term: Term) -> frozenset[Hashable]:
    """Its letters, each the way round that it stands."""
    words = (part.word for part in summands(term, True))
    bare = [x for word in words for x in word if letters(x)]
    inner = (_turned(arg) for x in bare if x.op in ("inv", "**", "exp") for arg in x.args[:1])
    return frozenset(map(fingerprint, bare)).union(*inner)


def _matrices(search: Reasoner, *ops: str) -> list[Term]:
    facts = (tidy(fact) for fact in search.active)
    found = (fact.args[0] for fact in facts if fact.op in ops and fact.args[0].is_matrix)
    return [x for x in found if any(part.word for part in summands(x, True))]


def _both_ways(terms: Sequence[Term]) -> list[Term]:
    turned = {fingerprint(x): x for x in reversed([*terms, *map(flip, terms)])}
    return list(turned.values())[::-1]


class Order:
    """One goal: `nonneg`, `positive`, `metzler` or `= 0` of a matrix."""

    def __init__(self, search: Reasoner, goal: Term, guards: Sequence[Step], depth: int) -> None:
        self.search, self.goal, self.guards, self.depth = search, goal, guards, depth
        self.op, self.target = tidy(goal).op, tidy(goal).args[0]

    def attempts(self) -> Iterator[Step | None]:
        search, own = self.search, letters(self.target)
        stated = own.union(*(letters(fact) for fact in search.stated))
        signs, zeros = (
            _matrices(search, "positive") + _matrices(search, "nonneg"),
            _matrices(search, "="),
        )
        tried = set()
        for reach, longest in ((own, 2), (own, 4), (stated, 2), (None, 2), (stated, 3), (None, 3)):
            near = [x for x in signs if reach is None or letters(x) <= reach]
            near.sort(key=lambda x: (not letters(x) <= own, not letters(x) & own, size(x)))
            vanishing = [x for x in zeros if reach is None or letters(x) <= reach]
            if (
                key := (len(near), len(vanishing), longest)
            ) not in tried and search.shared.work > 0:
                tried.add(key)
                if (pieces := self._decomposed(near, vanishing, longest)) is not None:
                    yield self._from_pieces(pieces)

    def _decomposed(self, signs: list[Term], zeros: list[Term], longest: int) -> list[Piece] | None:
        dims = {dim for x in (self.target, *signs) for dim in x.type.dims} - {1}
        sums = (x for x in signs if len(summands(x, True)) > 1)
        has_ones = any(x.op == "ones" for x in parts_of(self.target, *sums))
        signs = [x for x in signs if has_ones or all(y.op != "ones" for y in parts_of(x))]
        ones = [make("ones", dimension(dim)) for dim in sorted(dims, key=str) if has_ones]
        factors = _both_ways([*ones, *signs]) if self.op != "=" else []
        # A letter is of use only the way round that the target, or a fact linked to it, has it.
        wanted = _turned(self.target)
        for _ in range(2):
            wanted = wanted.union(*(_turned(x) for x in (*factors, *zeros) if _turned(x) & wanted))
        factors = [x for x in factors if not letters(x) or _turned(x) & wanted][:_MOST_FACTORS]
        chains, values = (
            cone.products(factors, self.target, longest) if self.op != "=" else ([], None)
        )
        self.zeros = _both_ways([*zeros, *map(tidy, map(minus, zeros))])
        self.metzler = _both_ways(_matrices(self.search, "metzler")) if self.op == "metzler" else []
        further: list[Chain] = [(x,) for x in self.metzler if x.type == self.target.type]
        further += list(self._vanishing([*signs, *zeros], longest))[:600]
        if not chains and not further:
            return None
        arrays = [cone.applied(chain, self.target.type.dims[1]) for chain in further]
        self.search.shared.work -= 1 + len(chains) / 500 + len(further) / 100
        values = np.concatenate([values, *arrays] if chains else arrays, axis=2)
        scalars = self._scalars([*factors, *self.zeros, *self.metzler])
        return cone.decomposed(self.target, chains + further, values, scalars, self.op == "metzler")

    def _vanishing(self, others: list[Term], longest: int) -> Iterator[Chain]:
        """What is 0 stays so between any two words."""
        if not self.zeros:
            return
        words = [part.word for x in (self.target, *self.zeros) for part in summands(x, True)]
        ends = {w[a:b] for w in words for a in range(len(w)) for b in (a + 1, len(w))}
        ends |= {w[:b] for w in words for b in range(len(w))}
        ends |= {(x,) for x in parts_of(self.target, *others) if x.op == "inv"}
        sides = sorted(
            (w for w in ends | {()} if len(w) < longest),
            key=lambda w: (len(w), str(list(map(fingerprint, w)))),
        )
        rows, columns = self.target.type.dims
        for zero in self.zeros:
            top, side = zero.type.dims
            lefts = [w for w in sides if (_shape(w) or (rows, rows)) == (rows, top)]
            rights = [w for w in sides if (_shape(w) or (side, side)) == (side, columns)]
            yield from ((*left, zero, *right) for left, right in product(lefts, rights))

    def _scalars(self, factors: Sequence[Term]) -> list[Term]:
        """Those that are nonnegative, or that a vanishing matrix is multiplied by."""
        search, terms = self.search, [self.target, *factors]
        inside = [x for term in terms for part in summands(term, True) for x in part.scalars]
        inside += [x for part in summands(self.target) for x in part.scalars]
        names = {x for term in terms for x in term.free}
        known = [tidy(fact) for fact in search.active if is_about_scalars(fact)]
        gaps = [f.args[0] for f in known if f.op != "!=" and f.free <= names]
        gaps += [tidy(minus(f.args[0])) for f in known if f.op == "=" and f.free <= names]
        found: dict[Hashable, Term] = {}
        for x in (*inside, *gaps):
            options = [x, tidy(minus(x))] if x in inside else [x]
            signed = (y for y in options if search.derive(make(">=", y, ZERO), min(self.depth, 1)))
            if chosen := next(signed, x if self.op == "=" and x in inside else None):
                found.setdefault(fingerprint(chosen), chosen)
        return [x for x in found.values() if x.op != "number"][:9]

    def _sign(self, op: str, term: Term) -> Step | None:
        goal = make(op, term, *([ZERO] if op == "=" else []))
        return self.search.derive(goal, 0) or self.search.use(TRANSPOSING[op], X=flip(term))

    def _from_pieces(self, pieces: list[Piece]) -> Step | None:
        search = self.search
        if self.op == "metzler":
            signs = each(self._of_chain(piece.chain) for piece in pieces)
            weights = each(search.derive(make(">=", x, ZERO), 1) for p in pieces for x in p.scalars)
            if signs is None or weights is None:
                return None
            return search.reduced("entries", self.goal, [], [*self.guards, *weights, *signs])
        pieces = next(filter(self._adds_up, self._turnings(pieces)), [])
        if not (terms := [self._term(piece) for piece in pieces]):
            return None
        order = list(range(len(pieces)))
        if self.op == "positive":
            strict = next((k for k in order if self._is_positive(*terms[k])), None)
            if strict is None:
                return self._by_weights(terms)
            order.sort(key=lambda k: k != strict)
        total = None
        for k in order:
            (weight, matrix), is_strict = terms[k], self.op == "positive" and k == order[0]
            step = (
                search.derive(make("positive", matrix), 0)
                if is_strict
                else self._of_chain(pieces[k].chain)
            )
            if step and weight is not ONE:
                lemma = (
                    "zero-multiple"
                    if self.op == "="
                    else "positive-multiple"
                    if is_strict
                    else "multiple"
                )
                step = search.use(lemma, 1, a=weight, X=matrix)
            if step and total:
                lemma = {"=": "zero-sum", "positive": "positive-sum", "nonneg": "sum"}[self.op]
                step = search.use(lemma, X=tidy(total.fact).args[0], Y=tidy(step.fact).args[0])
            if (total := step) is None:
                return None
        return total and search.restated(self.goal, total, self.guards)

    def _by_weights(self, terms: list[tuple[Term, Term]]) -> Step | None:
        """No one term need be positive, as in t*X + (1 - t)*Y."""
        search = self.search
        signs = [step for _, x in terms if (step := self._sign("positive", x))]
        if len(signs) < max(len(terms), 2):
            return None
        scalars = search.facts(lambda f: is_about_scalars(f) and f.free <= self.target.free)
        return search.reduced("entries", self.goal, scalars, [*self.guards, *signs])

    def _turnings(self, pieces: list[Piece]) -> Iterator[list[Piece]]:
        """A 1 x 1 product is its own transpose, which the identities do not know."""
        yield pieces
        turned = [p._replace(chain=tuple(map(flip, p.chain[::-1]))) for p in pieces]
        if self.target.type.dims == (1, 1):
            yield from map(list, islice(product(*zip(pieces, turned, strict=True)), 1, 32))

    def _adds_up(self, pieces: list[Piece]) -> bool:
        terms = [make("*", *self._term(piece)) for piece in pieces]
        return bool(terms) and equal(joined("+", terms), self.target)

    def _term(self, piece: Piece) -> tuple[Term, Term]:
        weight = [constant(piece.coefficient)] if piece.coefficient != 1 else []
        matrix = joined("*", piece.chain or [identity(self.target.type.dims[0])])
        return joined("*", [*weight, *piece.scalars] or [ONE]), matrix

    def _is_positive(self, weight: Term, matrix: Term) -> bool:
        search, goal = self.search, make("positive", matrix)
        if not search.examples.allow(goal) or not search.derive(make(">", weight, ZERO), 1):
            return False
        if matrix.op != "*":
            return bool(self._sign("positive", matrix))
        if self._from_the_right(matrix.args):
            return True
        self._of_chain(matrix.args)
        return bool(search.derive(goal, max(self.depth, len(matrix.args)), by_lemmas_only=True))

    def _from_the_right(self, chain: Chain) -> Step | None:
        """A positive matrix stays so, times a nonnegative one that is invertible."""
        step = self._sign("positive", chain[-1])
        for factor in chain[-2::-1]:
            is_fit = step and len(set(factor.type.dims)) == 1 and self._sign("nonneg", factor)
            rest = tidy(step.fact).args[0] if step else factor
            step = self.search.use("positive-product", 1, A=factor, X=rest) if is_fit else None
        return step

    def _of_chain(self, chain: Chain) -> Step | None:
        search, (rows, columns) = self.search, self.target.type.dims
        if (k := next((k for k, x in enumerate(chain) if x in self.zeros), None)) is not None:
            if not self._sign("=", chain[k]):
                return None
            left, right = (
                joined("*", chain[:k] or [identity(rows)]),
                joined("*", chain[k + 1 :] or [identity(columns)]),
            )
            step = search.use("zero-product", W=left, Y=chain[k], Z=right)
            return (
                step
                if self.op == "=" or not step
                else search.use("zero-nonneg", X=step.fact.args[0])
            )
        if len(chain) == 1 and chain[0] in self.metzler:
            return self._sign("metzler", chain[0])
        step = None
        for factor in reversed(chain or [identity(rows)]):
            if (own := self._sign("nonneg", factor)) is None:
                return None
            step = search.use("product", X=factor, Z=tidy(step.fact).args[0]) if step else own
            if step is None:
                return None
        return step


def _shape(word: Chain) -> tuple[object, object] | None:
    return (word[0].type.dims[0], word[-1].type.dims[1]) if word else None
