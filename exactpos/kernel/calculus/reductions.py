"""Rules that bring a step down to a question about real numbers.

Each gives a condition that some numbers would have to meet for the step to fail. The step's
evidence then shows, by the rules for one size, that none do.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import product

from ..conditions import Condition, every, negated, sign_is, some
from ..definitions import in_real_terms
from ..eigenvalues import Complex, complex_product
from ..meaning import Meaning, Truth, conjunction, exactly, where
from ..polynomials import Scalar
from ..rejection import Rejected, TooLarge, require
from ..spectra import REGIONS
from ..syntax import COMPARISONS
from ..terms import CONNECTIVES, ONE, ZERO, Term, make, place_of, substitute, variable
from ..types import QUANTIFIERS, Dim, Type
from ..values import Scope, Value, as_scalar
from ..variables import Variables
from .definedness import guards
from .identities import Scalars, as_sign, factors_of, is_rational, transposed_inwards

SPECTRAL = (*REGIONS, "invertible", "each_eigenvalue")
RELATIONS = {"nonneg": ">=", "positive": ">", "=": "=", "metzler": ">=", "diagonal": "="}
_MAX_MONOMIALS = 5000
_ONE, _ZERO = Fraction(1), Fraction(0)
Question = tuple[Variables, Condition]


def reduced(rule: str, goal: Term, premises: Sequence[Term], base: Term | None) -> list[Question]:
    if rule == "eigenvalues":
        return [_by_eigenvalues(goal, premises, base)]
    if rule == "entries":
        return list(_by_entries(goal, premises, base))
    return [_by_logic(goal, premises)]


def is_about_scalars(atom: Term) -> bool:
    is_sign = atom.op in (*COMPARISONS, "nonneg", "positive")
    return is_sign and not any(arg.is_matrix for arg in atom.args)


class _Reals(Scalars):
    """Here every scalar is real, so its square root and its modulus have their usual properties."""

    def __init__(self, premises: Sequence[Term]) -> None:
        """An atom that holds is defined."""
        atoms = [p for p in premises if p.op not in (*CONNECTIVES, *QUANTIFIERS)]
        super().__init__([*atoms, *guards(*atoms)])

    def evaluate(self, term: Term) -> tuple[Value, Condition]:
        is_real = term.op in ("sqrt", "abs") and not term.is_matrix
        return Scope.evaluate(self, term) if is_real else super().evaluate(term)

    def question(self, *conditions: Condition) -> Question:
        return self.variables, every([*conditions, *self.variables.definitions])


class _Logic(Meaning):
    """Connectives and arithmetic. A statement about matrices is just true or false."""

    def __init__(self, scalars: _Reals) -> None:
        super().__init__(scalars, {})
        self.scalars = scalars

    def _unfold(self, formula: Term) -> Truth:
        if formula.op in CONNECTIVES:
            return super()._unfold(formula)
        if formula.op in QUANTIFIERS:  # it may hold, or fail, with some instances undefined
            unknown, is_total = self.scalars.variables.unknown(formula), False
            with suppress(Rejected):
                is_total = not guards(formula)
            return Truth(sign_is(unknown, ">"), sign_is(unknown, "<=" if is_total else "<"))
        defined = every([self.truth(guard).holds for guard in guards(formula)])
        return where(defined, self._of_atom(formula))

    def _of_atom(self, atom: Term) -> Truth:
        if is_about_scalars(atom):
            return super()._unfold(atom)
        return exactly(sign_is(self.scalars.unknown_for(atom), ">"))


def _by_logic(goal: Term, premises: Sequence[Term]) -> Question:
    logic = _Logic(_Reals(premises))
    known = [logic.truth(premise).holds for premise in premises]
    return logic.scalars.question(*known, negated(logic.truth(goal).holds))


def _index(dim: Dim, k: int = 1) -> Term:
    """Some index of the dimension. The second is another than the first."""
    return ONE if dim == 1 else variable(f"#index {k}", Type("index", (dim,)), "placeholder")


class _EntryScalars(_Reals):
    """An entry is linear in its matrix, and that of a product of matrices is an unknown."""

    def __init__(self, premises: Sequence[Term]) -> None:
        super().__init__(premises)
        diagonal = [p.args[0] for p in premises if p.op == "diagonal"]
        self.diagonal = {transposed_inwards(x, flip) for x in diagonal for flip in (False, True)}
        self.extremes: dict[Term, None] = {}
        self.is_at_first = False

    def evaluate(self, term: Term) -> tuple[Value, Condition]:
        if term.op == "entry":
            matrix, (i, j) = term.args[0], place_of(term.args)
            rows, columns = matrix.type.dims
            if self.is_at_first:
                i, j = (_index(dim) if k is ONE else k for k, dim in ((i, rows), (j, columns)))
            if i in (_index(rows), _index(rows, 2)) and j in (_index(columns), _index(columns, 2)):
                return self.entry(matrix, i, j), True
        if term.op in ("max", "min") and len(term.binds) == 1:
            self.extremes[term] = None
        return super().evaluate(term)

    def entry(self, matrix: Term, i: Term, j: Term) -> Scalar:
        monomials = self._monomials(transposed_inwards(matrix))
        return sum((c * self._of_word(word, i, j) for c, word in monomials), _ZERO)

    def _of_word(self, word: tuple[Term, ...], i: Term, j: Term) -> Scalar:
        mirrored = tuple(transposed_inwards(x, True) for x in word[::-1])
        if not word:
            return Fraction(i is j)
        for (first, *rest), row, column in ((word, i, j), (mirrored, j, i)):
            if first.op == "ones":
                return self._of_word(tuple(rest), ONE, column)
            if (scale := self._on_diagonal(first, row)) is not None:
                return scale * self._of_word(tuple(rest), row, column)
        if len(word) == 1 and word[0].op in ("abs", "hadamard"):
            x, *y = (self.entry(arg, i, j) for arg in word[0].args)
            return x * y[0] if y else self.variables.magnitude(x)
        return self.variables.unknown(frozenset({(word, i, j), (mirrored, j, i)}))

    def _on_diagonal(self, letter: Term, i: Term) -> Scalar | None:
        """Its entry (i, i), if it is known to have none off the diagonal."""
        if letter.op in ("diag", "diag_part"):
            return self.entry(letter.args[0], i, ONE if letter.op == "diag" else i)
        if letter.op in ("inv", "abs") and len(set(letter.type.dims)) == 1:
            words = (word for _, word in self._monomials(letter.args[0]))
            if all(self._on_diagonal(x, i) is not None for word in words for x in word):
                inner = self.entry(letter.args[0], i, i)
                if letter.op == "abs":
                    return self.variables.magnitude(inner)
                return inner**-1 if inner else inner
        if letter not in self.diagonal or letter.op not in ("name", "transpose"):
            return None
        both = (transposed_inwards(letter, flip) for flip in (False, True))
        return self.variables.unknown(frozenset(((x,), i, i) for x in both))

    def _monomials(self, term: Term) -> list[tuple[Scalar, tuple[Term, ...]]]:
        if not term.is_matrix or term.op in ("eye", "zeros"):
            return [(as_scalar(self.evaluate(term)[0]), ())]
        if term.op in ("+", "-"):
            sign = _ONE if term.op == "+" else -_ONE
            return [(c * sign, word) for arg in term.args for c, word in self._monomials(arg)]
        if not is_rational(term) or term.op == "inv":
            return [(_ONE, (term,))]
        found: list[tuple[Scalar, tuple[Term, ...]]] = [(_ONE, ())]
        for factor in factors_of(term):
            found = [(a * b, x + y) for (a, x), (b, y) in product(found, self._monomials(factor))]
            if len(found) > _MAX_MONOMIALS:
                raise TooLarge(f"a matrix expression has more than {_MAX_MONOMIALS} terms")
        return found


class _Entries(_Logic):
    """At one index of each dimension, and at two of the `doubled` one."""

    def __init__(self, premises: Sequence[Term], doubled: Dim | None) -> None:
        self.entries, self.doubled = _EntryScalars(premises), doubled
        super().__init__(self.entries)

    def _indices(self, dim: Dim) -> list[Term]:
        return [_index(dim), _index(dim, 2)] if dim == self.doubled else [_index(dim)]

    def _of_atom(self, atom: Term) -> Truth:
        pair = self._indices(self.doubled) if self.doubled else []
        if atom.op in ("=", "!=") and set(atom.args) <= set(pair):
            return exactly((atom.args[0] is atom.args[1]) == (atom.op == "="))
        return super()._of_atom(atom)

    def at(self, formula: Term, place: Sequence[Term]) -> Truth:
        """Of a statement about every entry, the part that is about this place."""
        if formula.op == "all":
            values: Mapping[Term, Term] = dict(zip(formula.binds, place, strict=True))
            return self.truth(substitute(formula.args[-1], values))
        signed = as_sign(formula)
        if signed.op in ("metzler", "diagonal") and place[0] is place[1]:
            return exactly(True)
        return exactly(sign_is(self.entries.entry(signed.args[0], *place), RELATIONS[signed.op]))

    def everywhere(self, premise: Term) -> Condition:
        places = product(*map(self._indices, dims)) if (dims := _ranges(premise)) else ()
        return conjunction(self.at(premise, place) for place in places).holds

    def extremes(self, attained: Term | None) -> Iterator[Condition]:
        """No term is beyond its max or min. The index is where `attained` has its value."""
        for term in list(self.entries.extremes):
            name, body = term.args
            relation = "=" if term is attained else "<=" if term.op == "max" else ">="
            for index in self._indices(name.type.dims[0]):
                yield negated(
                    self.truth(make(relation, substitute(body, {name: index}), term)).fails
                )

    def generic(self, goal: Term) -> Condition:
        """From the first index to the last."""
        dims = _ranges(goal)
        place = [self._indices(dim)[-k] for k, dim in enumerate(dims)]
        return (self.at(goal, place) if dims else self.truth(goal)).holds


def _ranges(formula: Term) -> list[Dim]:
    """The dimensions of a statement about every entry; none for any other."""
    if formula.op == "all" and len(formula.binds) <= 2:
        return [index.type.dims[0] for index in formula.binds]
    signed = as_sign(formula)
    is_entrywise = signed.op in RELATIONS and signed.args[0].is_matrix
    return list(signed.args[0].type.dims) if is_entrywise else []


def _by_entries(goal: Term, premises: Sequence[Term], attained: Term | None) -> Iterator[Question]:
    """The goal at any one place: on the diagonal, and then, if it has one, off it.

    A goal about scalars leaves the index to be chosen: as 1, or where a max or min is `attained`.
    """
    dims = _ranges(goal)
    require(not (dims and attained), "the index is the goal's, so it cannot be chosen")
    is_square = len(dims) == 2 and dims[0] == dims[1] != 1
    for doubled in (None, dims[0]) if is_square else (None,):
        at = _Entries(premises, doubled)
        at.entries.is_at_first = attained is ONE
        known = [at.truth(p).holds for p in premises] + list(map(at.everywhere, premises))
        yield at.scalars.question(*known, negated(at.generic(goal)), *at.extremes(attained))


class _Spectrum:
    """The eigenvalue of f(A) that belongs to the eigenvalue s of A, as a quotient."""

    def __init__(self, logic: _Logic, base: Term, point: tuple[Term, Term]) -> None:
        self.logic, self.scalars, self.base, self.point = logic, logic.scalars, base, point
        x, y = (as_scalar(self.scalars.evaluate(part)[0]) for part in point)
        self.s = x, y

    def image(self, term: Term) -> tuple[Complex, Complex]:
        one = _ONE, _ZERO
        if term is self.base:
            return self.s, one
        if not term.is_matrix or term.op in ("eye", "zeros"):
            return (as_scalar(self.scalars.evaluate(term)[0]), _ZERO), one
        if not is_rational(term):
            raise Rejected("rule 'eigenvalues': a term is not a function of the one matrix")
        tops, bottoms = zip((one, one), *map(self.image, factors_of(term)), strict=True)
        top, bottom = reduce(complex_product, tops), reduce(complex_product, bottoms)
        if term.op == "+":
            spread = [
                reduce(complex_product, bottoms[:k] + bottoms[k + 1 :], tops[k])
                for k in range(1, len(tops))
            ]
            top = sum((x for x, _ in spread), _ZERO), sum((y for _, y in spread), _ZERO)
        if term.op == "inv":
            return bottom, top
        return ((-top[0], -top[1]) if term.op == "-" else top), bottom

    def covers(self, atom: Term) -> bool:
        try:
            self.says(atom)
        except Rejected:
            return False
        return True

    def says(self, atom: Term) -> tuple[Condition, Condition]:
        """What the atom asks of s; and that its denominator is not 0, as it is defined."""
        if atom.op == "each_eigenvalue":
            s, matrix, body = atom.args
            require(matrix is self.base, "rule 'eigenvalues': it is about another matrix")
            return self.logic.truth(in_real_terms(body, s, *self.point)).holds, True
        matrix = atom.args[0]
        while matrix.op == "transpose" and matrix is not self.base:
            matrix = matrix.args[0]
        require(matrix.type == self.base.type, "rule 'eigenvalues': the sizes differ")
        (a, b), (c, d) = self.image(matrix)
        excess, re, im = a * a + b * b - c * c - d * d, a * c + b * d, b * c - a * d
        meanings = {
            "hurwitz": sign_is(re, "<"),
            "schur": sign_is(excess, "<"),
            "outside_unit_circle": sign_is(excess, ">"),
            "real_spectrum": sign_is(im, "="),
            "positive_spectrum": every([sign_is(im, "="), sign_is(re, ">")]),
            "invertible": some([sign_is(a, "!="), sign_is(b, "!=")]),
        }
        return meanings[atom.op], some([sign_is(c, "!="), sign_is(d, "!=")])


def perron_premises(base: Term, premises: Sequence[Term]) -> list[str]:
    return [p.op for p in premises if p.op in ("nonneg", "metzler") and p.args == (base,)]


def _by_eigenvalues(goal: Term, premises: Sequence[Term], base: Term | None) -> Question:
    """Spectral mapping. A nonnegative or Metzler matrix also has its Perron root."""
    if goal.op not in SPECTRAL or base is None:
        raise Rejected("rule 'eigenvalues' does not apply")
    logic = _Logic(_Reals(premises))
    x, y, root = (variable(f"#{name}", op="placeholder") for name in ("x", "y", "root"))
    re, im, top = map(logic.scalars.variables.unknown, (x, y, root))
    bounds = {
        "metzler": sign_is(top - re, ">="),
        "nonneg": every([sign_is(top, ">="), sign_is(top * top - re * re - im * im, ">=")]),
    }
    perron = [bounds[op] for op in perron_premises(base, premises)]
    known = [logic.truth(p).holds for p in premises if p.op not in SPECTRAL]
    for point in [(x, y), (root, ZERO)][: 1 + bool(perron)]:
        spectrum = _Spectrum(logic, base, point)
        known += [
            c for p in premises if p.op in SPECTRAL and spectrum.covers(p) for c in spectrum.says(p)
        ]
    shown, defined = _Spectrum(logic, base, (x, y)).says(goal)
    return logic.scalars.question(*known, *perron, defined, negated(shown))
