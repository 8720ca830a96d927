"""Finds the rule behind a step, working backwards from it for a few levels."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache

from ...algebra import points
from ...kernel.calculus import proofs
from ...kernel.calculus.axioms import AXIOMS, axiom
from ...kernel.calculus.definedness import guards as guards_of
from ...kernel.calculus.identities import as_sign, same
from ...kernel.calculus.reductions import SPECTRAL, is_about_scalars, reduced
from ...kernel.rejection import Rejected
from ...kernel.terms import (
    CONNECTIVES,
    FALSE,
    ZERO,
    Term,
    dimension,
    identity,
    make,
    minus,
    parts_of,
)
from ..prover import refuted_by_kernel
from ..verdict import Record
from .matching import Binding, matches, sizes_for
from .steps import Step

DEPTH = 5
_HASTE = 0.1
_MOST_ATTEMPTS = 1500
_ENTRYWISE = ("nonneg", "positive", "metzler", "diagonal", "=", "all")


def conjoined(formulas: Iterable[Term]) -> Term:
    parts = list(dict.fromkeys(formulas))
    return make("and", *parts) if len(parts) > 1 else parts[0] if parts else make("true")


@cache
def evidence_for(
    rule: str, goal: Term, premises: tuple[Term, ...], base: Term | None, patience: float
) -> list[Record] | None:
    try:
        questions = reduced(rule, goal, premises, base)
        if any(points.sampled_point(failure, trials=25) is not None for _, failure in questions):
            return None
        cases = []
        for variables, failure in questions:
            proof = refuted_by_kernel(failure, variables, patience)[1]
            if proof is None:
                return None
            cases.append(proof)
    except Rejected:
        return None
    return cases


class Search:
    """What is known under some hypotheses. A supposition opens a search of its own."""

    def __init__(self, given: Sequence[Term], outer: Search | None = None) -> None:
        self.steps = list[Step]()
        self.known: dict[Term, Step] = dict(outer.known) if outer else {}
        self.given: list[Term] = [*(outer.given if outer else ()), *given]
        self._attempts: list[int] = outer._attempts if outer else [0]
        self._insisted: Term | None = None
        self._failed: dict[Term, int] = {}
        self.admit_hypotheses()

    def admit_hypotheses(self) -> None:
        """One that has an inverse in it is of use only once that is known to exist."""
        for formula in proofs.conjuncts(self.given):
            with suppress(Rejected):
                if formula not in self.known and not guards_of(formula):
                    self.add(Step(formula, "hypothesis"))
        for formula in proofs.conjuncts(self.given):
            with suppress(Rejected):
                if (
                    formula not in self.known
                    and (found := self.guards([formula], DEPTH)) is not None
                ):
                    self.add(Step(formula, "hypothesis", found))

    def add(self, step: Step) -> Step:
        if step.fact in self.known:
            return self.known[step.fact]
        step.premises = list(dict.fromkeys(step.premises))
        self.known[step.fact] = step
        self.steps.append(step)
        for part in step.fact.args if step.fact.op == "and" else ():
            if (cases := evidence_for("logic", part, (step.fact,), None, _HASTE)) is not None:
                self.add(Step(part, "logic", [step], cases=cases))
        return step

    def show(self, goal: Term, insist: bool = False) -> Step | None:
        """What failed before may succeed now. To `insist` is to try again with more patience."""
        for self._insisted in (None, goal)[: 1 + insist]:
            self._attempts[0] = 0
            self._failed.clear()
            self.admit_hypotheses()
            if step := self.derive(goal, DEPTH):
                return step
        return None

    def guards(self, terms: Sequence[Term], depth: int) -> list[Step] | None:
        return self._each(guards_of(*terms), depth)

    def _each(self, goals: Iterable[Term], depth: int) -> list[Step] | None:
        found = []
        for goal in goals:
            if (step := self.derive(goal, depth)) is None:
                return None
            found.append(step)
        return found

    def derive(self, goal: Term, depth: int) -> Step | None:
        if goal in self.known:
            return self.known[goal]
        self._attempts[0] += 1
        if self._failed.get(goal, -1) >= depth or self._attempts[0] > _MOST_ATTEMPTS:
            return None
        self._failed[goal] = depth
        with suppress(Rejected):
            attempts = (
                self._compound(goal, depth) if goal.op in CONNECTIVES else self._atom(goal, depth)
            )
            if step := next(filter(None, attempts), None):
                return self.add(step)
        return None

    def _facts(self, wanted: Callable[[Term], bool]) -> list[Step]:
        return [step for fact, step in self.known.items() if wanted(fact)]

    def _is_arithmetic(self, formula: Term) -> bool:
        if formula.op in CONNECTIVES:
            return formula.op != "and" and all(map(self._is_arithmetic, formula.args))
        return is_about_scalars(formula)

    def _reduced(
        self,
        rule: str,
        goal: Term,
        useful: list[Step],
        guards: Sequence[Step] = (),
        base: Term | None = None,
    ) -> Step | None:
        """With no more premises than it needs."""

        patience = 1 if goal == self._insisted else _HASTE

        def attempt(steps: list[Step]) -> list[Record] | None:
            facts = tuple(dict.fromkeys(step.fact for step in (*guards, *steps)))
            return evidence_for(rule, goal, facts, base, patience)

        useful = [step for step in dict.fromkeys(useful) if step not in guards]
        if attempt(useful) is None:
            return None
        for step in useful[::-1]:
            fewer = [other for other in useful if other is not step]
            useful = fewer if attempt(fewer) is not None else useful
        terms = {"of": base} if base else {}
        return Step(goal, rule, [*guards, *useful], terms, attempt(useful) or ())

    def _by_logic(self, goal: Term) -> Step | None:
        """From the arithmetic and the implications that are known, and the facts they mention."""
        rules = self._facts(lambda fact: fact.op in CONNECTIVES and fact.op != "and")
        formulas = [goal, *(step.fact for step in rules)]
        atoms = {atom for formula in formulas for atom in _atoms(formula)}
        atoms |= set(guards_of(*formulas))
        related = self._facts(
            lambda f: self._is_arithmetic(f) or any(same(f, atom) for atom in atoms)
        )
        return self._reduced("logic", goal, rules + related)

    def supposing(self, condition: Term, argue: Callable[[Search], Step | None]) -> Step | None:
        inner = Search([condition], self)
        last = argue(inner)
        if last is None:
            return None
        fact = make("implies", condition, last.fact)
        return self.add(Step(fact, "supposition", blocks=[(inner.steps, last)]))

    def _compound(self, goal: Term, depth: int) -> Iterator[Step | None]:
        op, args = goal.op, goal.args
        if op == "and":
            parts = self._each(args, depth)
            yield self._reduced("logic", goal, parts) if parts else None
            return
        if (
            proofs.defines_minimal_polynomial(goal)
            and (guards := self.guards([goal], depth)) is not None
        ):
            yield Step(goal, "minimal-polynomial", guards)
        yield self._by_logic(goal)
        if op == "iff":
            parts = self._each([make("implies", *args), make("implies", *args[::-1])], depth)
            yield self._reduced("logic", goal, parts) if parts else None
        elif op == "implies":
            yield self.supposing(args[0], lambda inner: inner.derive(args[1], depth))
            if args[0].op == "and":  # the first part may be what makes the others defined
                first, *rest = args[0].args
                nested = self.derive(
                    make("implies", first, make("implies", conjoined(rest), args[1])), depth
                )
                yield self._reduced("logic", goal, [nested]) if nested else None
        elif op in ("or", "not"):
            options = args if op == "or" else [make("implies", args[0], FALSE)]
            for step in filter(
                None, (self.derive(option, depth - 1) for option in options if depth)
            ):
                yield self._reduced("logic", goal, [step])

    def _atom(self, goal: Term, depth: int) -> Iterator[Step | None]:
        guards = self.guards([goal], DEPTH)
        if guards is None:
            return
        if proofs.is_identity(goal):
            yield Step(goal, "identity", guards)
        for step in self._facts(lambda fact: same(goal, fact)):
            yield Step(goal, "identity", [*guards, step])
        arithmetic, signed = self._facts(self._is_arithmetic), as_sign(goal)
        if is_about_scalars(goal):
            yield self._reduced("logic", goal, arithmetic)
        elif goal.op in SPECTRAL:
            yield from self._by_eigenvalues(goal, guards, arithmetic, depth)
        elif signed.op in _ENTRYWISE:
            letters = self._letters(goal)
            entrywise = self._facts(
                lambda f: as_sign(f).op in _ENTRYWISE and set() < self._letters(f) <= letters
            )
            yield self._reduced("entries", goal, arithmetic + entrywise, guards)
            for step in entrywise if depth == DEPTH and len(entrywise) > 2 else ():
                signs = [other for other in entrywise if other.fact.op != "all"]
                yield self._reduced("entries", goal, [*arithmetic, *signs, step], guards)
            recent = self._facts(
                lambda f: as_sign(f).op in _ENTRYWISE and bool(self._letters(f) & letters)
            )[-4:]
            if depth == DEPTH and not set(recent) <= set(entrywise):
                yield self._reduced("entries", goal, arithmetic + entrywise + recent, guards)
        yield from self._by_schemas(goal, guards, depth) if depth else ()
        if any(same(goal, atom) for f in self.known if f.op in CONNECTIVES for atom in _atoms(f)):
            yield self._by_logic(goal)

    def _letters(self, term: Term) -> set[Term]:
        """The matrices and inverses that a term is a polynomial in."""
        if term.is_matrix and term.op in ("inv", "pade", "name", "ones", "list", "unit"):
            return {term}
        return set().union(*map(self._letters, term.args))

    def _by_eigenvalues(
        self, goal: Term, guards: list[Step], arithmetic: list[Step], depth: int
    ) -> Iterator[Step | None]:
        matrices, kind = {x for x in goal.free if x.is_matrix}, goal.args[0].type
        spectral = self._facts(lambda f: f.op in SPECTRAL and matrices <= f.free)
        wholes = [t for t in parts_of(goal.args[0]) if matrices <= t.free and t.type == kind]
        for base in sorted(wholes, key=lambda t: len(list(parts_of(t))))[:1]:
            perron = self._facts(lambda f: f.op in ("nonneg", "metzler") and f.args == (base,))  # noqa: B023
            plain = [step for step in spectral if step.fact.op != "invertible"]
            for useful in dict.fromkeys(map(tuple, (plain, spectral, plain + perron))):
                yield self._reduced("eigenvalues", goal, [*arithmetic, *useful], guards, base)
        if goal.op == "schur" and depth:  # a nonnegative matrix is as stable as its Perron root
            base = goal.args[0]
            parts = self._each(
                [
                    make("nonneg", base),
                    make("hurwitz", make("+", base, make("-", identity(kind.dims[0])))),
                ],
                depth - 1,
            )
            yield self._reduced("eigenvalues", goal, parts, guards, base) if parts else None

    def _bindings(self, name: str, goal: Term) -> Iterator[Binding]:
        (conclusion,) = axiom(name).show
        if conclusion.op in ("=", "all"):  # the term to match stands inside the formula
            pattern = next(t for t in parts_of(conclusion) if t.op in ("det", "**"))
            for term in parts_of(goal) if goal.op == conclusion.op else ():
                yield from matches(pattern, term, {})
            return
        for binding in matches(conclusion, as_sign(goal), {}):
            if name != "decreasing-vector":
                yield binding
                continue
            ones = make("ones", dimension(binding["A"].type.dims[0]))
            yield from (binding | {"X": vector} for vector in [*self._positive(ones), ones])
            self._compare(binding["A"], ones)
            yield from (binding | {"X": vector} for vector in self._positive(ones))

    def _positive(self, like: Term) -> list[Term]:
        """The latest first."""
        positive = (f.args[0] for f in map(as_sign, reversed(self.known)) if f.op == "positive")
        return [term for term in positive if term.type == like.type]

    def _compare(self, matrix: Term, ones: Term) -> None:
        """A vector that a Metzler Hurwitz matrix decreases also serves every smaller matrix."""
        stable = [f for f in self.known if f.op == "hurwitz" and f.args[0].type == matrix.type]
        for larger in [f.args[0] for f in stable if make("metzler", *f.args) in self.known]:
            gap = make("+", larger, minus(matrix))
            vector = make("*", minus(make("inv", larger)), ones)
            goals = [
                make("nonneg", gap),
                make("positive", vector),
                make("nonneg", make("*", gap, vector)),
            ]
            goals += [make("<", make("*", x, vector), ZERO) for x in (larger, matrix)]
            self._each(goals, DEPTH)

    def _by_schemas(self, goal: Term, guards: list[Step], depth: int) -> Iterator[Step | None]:
        for name in AXIOMS:
            for terms in self._bindings(name, goal):
                yield self.by_lemma(goal, name, terms, guards, depth - 1)

    def by_lemma(
        self, goal: Term, name: str, terms: Binding, guards: Sequence[Step], depth: int
    ) -> Step | None:
        sizes = sizes_for(axiom(name), terms)
        try:
            needed, (conclusion,) = proofs.instance(axiom(name), terms, sizes)
        except Rejected:
            return None
        if not same(conclusion, goal):
            return None
        premises = self._each([*needed, *guards_of(*terms.values())], depth)
        if premises is None:
            return None
        return Step(goal, "lemma", [*guards, *premises], terms, lemma=name, sizes=sizes)


def _atoms(formula: Term) -> Iterator[Term]:
    if formula.op in CONNECTIVES:
        yield from (atom for part in formula.args for atom in _atoms(part))
    else:
        yield formula
