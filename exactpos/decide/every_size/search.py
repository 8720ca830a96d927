"""Finds a proof of a formula: by its connectives, and then by ever longer chains of lemmas."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice

from ...kernel.calculus import proofs
from ...kernel.calculus.definedness import guards as guards_of
from ...kernel.calculus.reductions import is_about_scalars
from ...kernel.meaning import replaced
from ...kernel.rejection import Rejected
from ...kernel.terms import CONNECTIVES, FALSE, ONE, ZERO, Term, make, minus, parts_of
from ...kernel.types import NAT, ORDER, within
from ..guessing.generic import fingerprint
from . import atoms, witnesses
from .knowledge import Shared, binding_for, conjoined, each, first
from .matching import UNBOUND
from .normal import tidy
from .pointwise import as_matrices
from .reasoner import Reasoner, size
from .steps import Step

_DEPTHS = (1, 2, 3, 4, 5)
_GENERATIONS = 2
_SIDE_WORK = 60
# What is worth finding out about a matrix that stands under one of these.
_QUESTIONS = ("nonneg", "metzler", "hurwitz", "schur")
_SUBJECTS = (
    "inv",
    "rho",
    "abscissa",
    "hurwitz",
    "schur",
    "det",
    "invertible",
    "exp",
    "irreducible",
)
_Solver = Callable[["Search", Term], Step | None]


class Search(Reasoner):
    """A supposition opens a search of its own."""

    def __init__(self, given: Sequence[Term], shared: Shared, outer: Search | None = None) -> None:
        super().__init__(given, shared, outer)
        self.agenda: list[tuple[Term, int]] = list(outer.agenda) if outer else []
        self.fired: set[Hashable] = set(outer.fired) if outer else set()
        self.largest = max([outer.largest if outer else 0, *map(size, given)])
        # Where the last search that failed was left: under which suppositions, at which goal.
        self.left: tuple[Search, Term] | None = None

    def promote(self, step: Step, generation: int = 0) -> Step:
        if generation and any(x.op == "inv" and x.args[0].op == "-" for x in parts_of(step.fact)):
            step = self.derive(tidy(step.fact), 0) or step
        fact = step.fact
        # How an equation is written says what it rewrites.
        others = () if fact.op == "=" and not generation else self.active
        if fact in self.active or any(fingerprint(fact) == fingerprint(f) for f in others):
            return step
        self.active[fact] = step
        if generation < _GENERATIONS:
            self.agenda.append((fact, generation))
        parts = list(fact.args) if fact.op == "and" else []
        if fact.op == "not" and (opposite := _opposite(fact.args[0])):
            parts = [opposite]
        found = [self.reduced("logic", part, [], [step]) for part in parts]
        if fact.op == "exists":
            found = [self.choose(step, self.new_name(fact.args[0]))]
        if step.rule == "choice":
            self.stated.append(fact)
        if (whole := as_matrices(fact)) and (guards := self.guards([whole], 1)) is not None:
            found = [self.reduced("entries", whole, [], [*guards, step])]
        for inner in filter(None, found):
            self.promote(inner, generation)
        return step

    def admit_hypotheses(self, depth: int) -> None:
        """One that has an inverse in it is of use only once that is known to exist."""
        waiting = []
        for formula in proofs.conjuncts(self.given):
            with suppress(Rejected):
                if formula.op == "and" or formula in self.known:
                    continue
                if guards_of(formula):
                    waiting.append(formula)
                else:
                    self.promote(self.add(Step(formula, "hypothesis")))
        for formula in waiting:
            self._forward(1)
            if (found := self.guards([formula], depth)) is not None:
                self.promote(self.add(Step(formula, "hypothesis", found)))

    def _forward(self, depth: int) -> None:
        while self.agenda and self.shared.work > 0:
            fact, generation = self.agenda.pop(0)
            self.consequences(fact, depth, generation + 1)

    def consequences(self, subject: Term, depth: int, generation: int = 1) -> None:
        """Of a fact, or of there being such a term."""
        for lemma, pattern in self.shared.library.triggered_by(subject):
            for binding in list(self.bindings(lemma, lemma.hypotheses, pattern, subject)):
                key = (
                    lemma.name,
                    frozenset((name, fingerprint(x)) for name, x in binding.terms.items()),
                )
                own = (binding.terms[x.name] for x in pattern.free)
                is_trivial = any(_is_neutral(x, subject) for x in own)
                if not is_trivial and key not in self.fired and self.failed.get(key, -1) < depth:
                    self.failed[key] = depth
                    for step in self.conclusions(lemma, binding, depth) or ():
                        self.fired.add(key)
                        self.promote(step, generation)

    def look_into(self, formula: Term, depth: int) -> None:
        terms = [
            x
            for x in parts_of(tidy(formula))
            if x.args and x.is_closed and x.type.sort != "formula"
        ]
        entries = (x.args for x in parts_of(formula) if x.op == "entry" and x.args[0].is_closed)
        squares = (x[0] for x in entries if x[1:] == x[:0:-1] and len(set(x[0].type.dims)) == 1)
        terms += [make("diag_part", tidy(x)) for x in squares]
        for term in sorted(terms, key=lambda x: x.depth):
            if term.op not in ("+", "-", "*") and self.failed.get(term, -1) < depth:
                self.failed[term] = depth
                self.consequences(term, depth)

    @contextmanager
    def _on_the_side(self, depth: int) -> Iterator[None]:
        """What is not the goal itself gets little of the work."""
        shared = self.shared
        spare = max(shared.work - _SIDE_WORK * depth, 0)
        shared.work -= spare
        yield
        shared.work += spare

    def _survey(self, goal: Term, depth: int) -> None:
        """Show what the examples suggest about the matrices at hand, and draw the consequences."""
        self.admit_hypotheses(depth + 1)
        self._forward(1)
        if fingerprint(goal) in self.alike:
            return
        formulas = [*self.stated, goal]
        for ones in (x for x in parts_of(*formulas) if x.op == "ones"):
            if step := self.derive(make("positive", ones), 0):
                self.promote(step, _GENERATIONS)
        subjects = [
            tidy(x.args[0]) for x in parts_of(*formulas) if x.op in _SUBJECTS and x.is_closed
        ]
        questions = [make(op, x) for x in subjects if x.is_matrix for op in _QUESTIONS]
        questions += [
            make(f.op, tidy(minus(*f.args))) for f in questions if f.op in _QUESTIONS[1:3]
        ]
        for source in self.facts(lambda fact: fact.op in ("implies", "iff")):
            questions += source.fact.args[source.fact.op == "implies" :]
        for question in dict.fromkeys(questions):
            if fingerprint(question) != fingerprint(goal):
                with self._on_the_side(depth):
                    if step := self.derive(
                        question, depth if not self.examples.is_blind else min(depth, 2)
                    ):
                        self.promote(step)
                        self._forward(1)
        for formula in self.stated:
            with self._on_the_side(depth):
                self.look_into(formula, depth)
        for formula in list(self.active):
            self.look_into(formula, 0)
        self._instantiate(formulas)
        self._eliminate()
        self._use_favoured(formulas, depth)
        self._forward(1)

    def _eliminate(self) -> None:
        """What is known of A is known of M - N, if a hypothesis says that they are equal."""
        for source in self.facts(lambda fact: fact.op == "=" and fact in self.given):
            if (solved := atoms.solved(source.fact)) and (equation := self.derive(solved, 0)):
                old, new = solved.args
                self.promote(equation)
                for step in self.facts(lambda f: f.op != "=" and old in f.free):  # noqa: B023
                    fact = replaced(step.fact, old, new)
                    if fact not in self.known and (guards := self.guards([fact], 1)) is not None:
                        self.stated.append(fact)
                        self.promote(self.add(Step(fact, "rewriting", [equation, step, *guards])))

    def _use_favoured(self, formulas: Sequence[Term], depth: int) -> None:
        """On the facts that match their hypotheses, and on the variables of the same names."""
        own = {x.name: x for x in parts_of(*formulas) if x.op == "name"}
        for lemma in self.shared.library.favoured:
            found = list(islice(self.completed(lemma, lemma.hypotheses, UNBOUND), 8))
            if all(x in own and own[x].type == y.type for x, y in lemma.claim.variables.items()):
                found.append(binding_for(lemma, {x: own[x] for x in lemma.claim.variables}))
            for binding in found:
                for step in self.conclusions(lemma, binding, depth) or ():
                    self.promote(step)

    def _instantiate(self, formulas: Sequence[Term]) -> None:
        names = [x for x in parts_of(*formulas) if x.op == "name"]
        for source in self.facts(lambda fact: fact.op == "forall"):
            for value in (
                x for x in [*names, ONE, ZERO] if within(x.type, source.fact.args[0].type)
            ):
                fact = proofs.body_at(source.fact, value)
                self.promote(self.add(Step(fact, "instance", [source], {"at": value})), 1)

    def show(self, goal: Term, depths: Sequence[int] = _DEPTHS) -> Step | None:
        """As `proof_of`, and the goal is reasoned from afterwards."""
        step = self.proof_of(goal, depths)
        self.stated += [goal] if step else []
        return step and self.promote(step)

    def proof_of(self, goal: Term, depths: Sequence[int] = _DEPTHS) -> Step | None:
        """Each part of the goal gets its own deepening."""
        self.admit_hypotheses(2)
        self.largest, self.left = max(self.largest, size(goal)), None
        if fingerprint(goal) in self.alike and (step := self.derive(goal, 0)):
            return step
        if goal.op in ("and", "iff", "implies", "forall"):
            return first(self._compound(goal, 1, lambda inner, part: inner.show(part, depths)))
        if goal in self.shared.insisted:
            self.examples.expect(goal)
        for depth in depths if self.examples.allow(goal) else ():
            if self.shared.work <= 0:
                break
            for is_surveyed in (False, True)[depth > 1 :]:
                self.failed.clear()
                if is_surveyed:
                    self._survey(goal, min(depth, 3))
                    self.failed.clear()
                if step := self.derive(goal, depth):
                    return step
            if step := self._by_induction_or_cases(goal, depth):
                return step
        self.left = self, goal
        return None

    def attempts(self, goal: Term, depth: int) -> Iterator[Step | None]:
        if goal.op in (*CONNECTIVES, "forall"):
            yield from self._compound(goal, depth, lambda inner, part: inner._at_once(part, depth))
        elif goal.op == "exists":
            yield from witnesses.attempts(self, goal, depth)
        elif (guards := self.guards([goal], max(depth, 2))) is not None:
            if depth:
                self.look_into(goal, depth - 1)
            yield self.alike.get(fingerprint(goal)) and self.derive(goal, 0)
            yield from atoms.attempts(self, goal, guards, depth)

    def _at_once(self, goal: Term, depth: int) -> Step | None:
        if not self.steps:
            self.admit_hypotheses(depth)
            self._forward(1)
            self._instantiate([goal, *self.stated])
        return self.derive(goal, depth)

    def within(self, given: Sequence[Term]) -> Search:
        self.shared.work -= 15
        self.admit_hypotheses(2)
        return Search(given, self.shared, self)

    def supposing(self, condition: Term, argue: Callable[[Search], Step | None]) -> Step | None:
        inner = self.within([condition])
        last = argue(inner)
        if last is None:
            self.left = inner.left
            return None
        fact = make("implies", condition, last.fact)
        return self.add(Step(fact, "supposition", blocks=[(inner.steps, last)]))

    def _compound(self, goal: Term, depth: int, solve: _Solver) -> Iterator[Step | None]:
        op, args = goal.op, goal.args
        if op == "and":
            parts = each(solve(self, part) for part in args)
            yield (parts and self.reduced("logic", goal, [], parts)) or None
            return
        if op == "forall":
            new, inner = self.new_name(args[0]), self.within([])
            self.shared.insisted |= set(atoms.propositions(proofs.body_at(goal, new)))
            last, self.left = solve(inner, proofs.body_at(goal, new)), inner.left
            yield last and self.add(Step(goal, "any", blocks=[(inner.steps, last)], new=new))
            return
        if (
            proofs.defines_minimal_polynomial(goal)
            and (guards := self.guards([goal], 2)) is not None
        ):
            yield self.add(Step(goal, "minimal-polynomial", guards))
        yield atoms.by_logic(self, goal)
        if op == "iff":
            parts = each(solve(self, make("implies", *pair)) for pair in (args, args[::-1]))
            yield (parts and self.reduced("logic", goal, [], parts)) or None
        elif op == "implies":
            yield self.supposing(args[0], lambda inner: solve(inner, args[1]))
        elif op == "false" and depth:
            useful = [*self.facts(atoms.is_entrywise)[::-1][:10], *self.facts(is_about_scalars)[:6]]
            yield self.reduced("entries", goal, useful, [], ONE)
            for step in self.facts(lambda fact: fact.op == "not" or _opposite(fact)):
                denied = step.fact.args[0] if step.fact.op == "not" else _opposite(step.fact)
                other = self.derive(denied, depth - 1) if denied else None
                yield other and self.reduced("logic", goal, [], [step, other])
        elif op in ("or", "not") and depth:
            yield from self.by_lemmas(goal, depth)
            yield from self._indirectly(goal, depth)

    def _indirectly(self, goal: Term, depth: int) -> Iterator[Step | None]:
        args = goal.args
        if goal.op == "or":
            others = (conjoined(make("not", y) for y in args if y is not x) for x in args)
            options = [*args, *(make("implies", *pair) for pair in zip(others, args, strict=True))]
        else:
            options = [*filter(None, [_opposite(args[0])]), make("implies", args[0], FALSE)]
        guards = [step for x in args if not x.binds for step in self.guards([x], 2) or ()]
        for option in options:
            step = (
                self.proof_of(option, [depth])
                if option.op == "implies"
                else self.derive(option, depth)
            )
            yield step and self.reduced("logic", goal, guards, [step])

    def _by_induction_or_cases(self, goal: Term, depth: int) -> Step | None:
        if depth not in (2, 3):
            return None
        powers = (x.args[1] for x in parts_of(goal) if x.op == "**")
        for k in dict.fromkeys(x for x in powers if x.op == "name" and x.type in (NAT, ORDER)):
            if step := self.recursion(
                goal, k, lambda inner, part: inner.show(part, [1, 2 * depth - 3])
            ):
                return step
        for source in self.facts(
            lambda f: f.op == "or" and not any(x in self.active for x in f.args)
        ):
            cases = each(
                self.supposing(x, lambda inner: inner.show(goal, [1, depth]))
                for x in source.fact.args
            )
            if cases and (step := self.reduced("logic", goal, [], [source, *cases])):
                return step
        return None

    def recursion(
        self, goal: Term, k: Term, solve: _Solver, new: Term | None = None
    ) -> Step | None:
        if k in self.fired:  # the cases of one induction start no other
            return None
        new = new or self.new_name(k)
        start, supposed, following = proofs.recursion_goals(goal, k, new)
        blocks = []
        for given, part in (([], start), ([supposed], following)):
            inner = self.within(given)
            inner.fired |= {k, new}
            if (last := solve(inner, part)) is None:
                return None
            blocks.append((inner.steps, last))
        return self.add(Step(goal, "recursion", terms={"on": k}, blocks=blocks, new=new))


def _is_neutral(term: Term, subject: Term) -> bool:
    """A match that reads A as A + 0 or as I*A brings nothing new."""
    if term.op in ("eye", "zeros"):
        return all(part.op != "list" for part in parts_of(subject))
    return term in (ZERO, ONE) and subject.type.sort != "formula"


def _opposite(formula: Term) -> Term | None:
    """The same as its negation, without a `not`."""
    if formula.op == "not":
        return formula.args[0]
    signed = tidy(formula)
    if is_about_scalars(signed) and signed.op in ("nonneg", "positive"):
        return make("<" if signed.op == "nonneg" else "<=", signed.args[0], ZERO)
    return None
