"""Backward chaining: a goal from a lemma whose hypotheses are goals in their turn."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from ...kernel.calculus.definedness import guards as guards_of
from ...kernel.rejection import Rejected
from ...kernel.terms import Term, parts_of
from ..guessing.generic import fingerprint
from .knowledge import Knowledge, Shared, binding_for, each, first, instance
from .library import Lemma, Rule, clauses, head, operators
from .matching import UNBOUND, Binding, matches
from .normal import tidy
from .steps import Step

_MOST_BINDINGS = 24
_GROWTH = 30
_RESERVE = 50
# A goal is not traced back to one about these, unless the claim speaks of their topic.
_SPECIAL = {
    **{op: op for op in ("exp", "charpoly", "monomial", "primitive", "forall", "det", "trace")},
    **dict.fromkeys(("rho", "abscissa"), "spectrum"),
    **dict.fromkeys(("abs", "norm_1", "norm_inf"), "moduli"),
}


class Reasoner(Knowledge, ABC):
    def __init__(self, given: Sequence[Term], shared: Shared, outer: Reasoner | None) -> None:
        super().__init__(given, shared, outer)
        # The hypotheses, and the steps that an author gave.
        self.stated: list[Term] = [*(outer.stated if outer else ()), *given]
        self.failed: dict[Hashable, int] = {}
        self.largest = 0
        # For a goal, a lemma that would give it, and the one hypothesis that was not shown.
        self.misses: dict[Hashable, tuple[str, Term]] = {}

    @abstractmethod
    def attempts(self, goal: Term, depth: int) -> Iterator[Step | None]:
        """Every way to a goal that is not known yet."""

    @abstractmethod
    def promote(self, step: Step, generation: int = 0) -> Step:
        """Make a fact active, with its parts."""

    @abstractmethod
    def look_into(self, formula: Term, depth: int) -> None:
        """Use the lemmas that its terms call for."""

    def derive(self, goal: Term, depth: int, by_lemmas_only: bool = False) -> Step | None:
        """`depth` is how many lemmas may stand one upon another."""
        if goal in self.known:
            return self.known[goal]
        with suppress(Rejected):
            key: Hashable = fingerprint(goal)
            guards = self.guards([goal], max(depth, 2)) if key in self.alike else None
            if guards is not None and (step := self.restated(goal, self.alike[key], guards)):
                return step
            key = (key, "by lemmas") if by_lemmas_only else key
            # A little is kept back, for the plain steps that finish what has been found.
            is_spent = self.shared.work <= (0 if depth else -_RESERVE)
            if is_spent or self.failed.get(key, -1) >= depth or not self.examples.allow(goal):
                return None
            self.shared.work -= 1
            self.failed[key] = depth
            step = first(
                self.by_lemmas(goal, depth) if by_lemmas_only else self.attempts(goal, depth)
            )
            if step:
                self.failed.pop(key, None)
            return step
        return None

    def all_of(self, goals: Iterable[Term], depth: int) -> list[Step] | None:
        return each(self.derive(goal, depth) for goal in goals)

    def guards(self, terms: Sequence[Term], depth: int) -> list[Step] | None:
        return self.all_of(guards_of(*terms), depth)

    def use(self, name: str, depth: int = 0, /, **terms: Term) -> Step | None:
        """A lemma's one conclusion, for these values of its variables."""
        lemma = self.shared.library.lemmas.get(name)
        found = lemma and self.conclusions(lemma, binding_for(lemma, terms), depth)
        return found[0] if found else None

    def conclusions(self, lemma: Lemma, binding: Binding, depth: int) -> list[Step] | None:
        with suppress(Rejected):
            needed, shown = instance(lemma, binding)
            if (premises := self._premises(needed, binding, depth)) is not None:
                return each(self.cited(fact, lemma, binding, premises) for fact in shown)
        return None

    def _premises(self, needed: Sequence[Term], binding: Binding, depth: int) -> list[Step] | None:
        if not all(map(self.examples.allow, needed)):
            return None
        goals = [f if f in self.known or f.op in ("exists", "forall") else tidy(f) for f in needed]
        if (found := self.all_of(goals, depth)) is None:
            return None
        changed = [f for f, goal in zip(needed, goals, strict=True) if f is not goal]
        guards = self.guards([*changed, *binding.terms.values()], max(depth, 2))
        return None if guards is None else [*guards, *found]

    def completed(
        self, lemma: Lemma, premises: Sequence[Term], binding: Binding
    ) -> Iterator[Binding]:
        """What a conclusion leaves open is read off the facts that match a hypothesis."""
        covered = [premise for premise in premises if binding.covers(premise)]
        try:
            goals = [binding.put_in(premise) for premise in covered]
        except Rejected:
            return
        if not all(
            size(goal) <= self.largest + _GROWTH and self.examples.allow(goal) for goal in goals
        ):
            return
        rest = [premise for premise in premises if premise not in covered]
        claim = lemma.claim
        if binding.terms.keys() == claim.variables.keys() and len(binding.sizes) == len(
            claim.dimensions
        ):
            yield binding
            return
        for premise in rest:
            kind, needs, is_met = head(premise), operators(premise), False
            for fact in [f for f in self.active if head(f) == kind and needs <= operators(f)]:
                self.shared.work -= 0.1
                for wider in islice(matches(premise, fact, binding), _MOST_BINDINGS):
                    if len(wider.terms) + len(wider.sizes) > len(binding.terms) + len(
                        binding.sizes
                    ):
                        is_met = True
                        yield from self.completed(lemma, rest, wider)
            if is_met:
                return

    def bindings(
        self, lemma: Lemma, premises: Sequence[Term], pattern: Term, term: Term
    ) -> Iterator[Binding]:
        seen = set()
        self.shared.work -= 0.1
        with suppress(Rejected):
            for start in islice(matches(pattern, term, UNBOUND), _MOST_BINDINGS):
                for binding in islice(self.completed(lemma, premises, start), _MOST_BINDINGS):
                    key = frozenset((name, fingerprint(x)) for name, x in binding.terms.items())
                    if key not in seen:
                        seen.add(key)
                        yield binding

    def by_lemmas(self, goal: Term, depth: int, at_once: bool = False) -> Iterator[Step | None]:
        """Those that leave the least to show go first. `at_once`, they must leave nothing."""
        options = []
        at_hand = frozenset().union(*map(_special, (goal, *self.stated)))
        for rule in self.shared.library.rules_for(goal) if depth else ():
            premises = [*rule.lemma.hypotheses, *rule.conditions]
            for binding in self.bindings(rule.lemma, premises, rule.conclusion, goal):
                goals = [binding.put_in(premise) for premise in premises]
                missing = [f for f in goals if fingerprint(f) not in self.alike]
                is_near = all(not at_once and _special(f) <= at_hand for f in missing)
                if is_near and all(
                    self.failed.get(fingerprint(f), -1) < depth - 1 for f in missing
                ):
                    options.append((sum(map(size, missing)), rule, binding, missing))
        for _, rule, binding, missing in sorted(options, key=lambda option: option[0]):
            yield self.by_rule(goal, rule, binding, depth - 1)
            if len(still := [f for f in missing if fingerprint(f) not in self.alike]) == 1:
                self.misses.setdefault(fingerprint(goal), (rule.lemma.name, tidy(still[0])))

    def by_rule(self, goal: Term, rule: Rule, binding: Binding, depth: int) -> Step | None:
        with suppress(Rejected):
            needed, _ = instance(rule.lemma, binding)
            conditions = self.all_of(map(binding.put_in, rule.conditions), depth)
            premises = None if conditions is None else self._premises(needed, binding, depth)
            if premises is None or (guards := self.guards([goal], max(depth, 2))) is None:
                return None
            if rule.source is rule.conclusion:
                return self.cited(goal, rule.lemma, binding, [*guards, *premises])
            source = self.cited(binding.put_in(rule.source), rule.lemma, binding, premises)
            conclusion = binding.put_in(rule.conclusion)
            step = source and self.reduced("logic", conclusion, [], [*(conditions or ()), source])
            return step and self.restated(goal, step, guards)
        return None

    def by_implications(self, goal: Term, depth: int) -> Iterator[Step | None]:
        for source in self.facts(lambda fact: fact.op in ("implies", "iff")):
            for conditions, conclusion in clauses(source.fact):
                if fingerprint(conclusion) == fingerprint(goal):
                    found, guards = self.all_of(conditions, depth), self.guards([goal], 2)
                    if found is not None and guards is not None:
                        step = self.reduced("logic", conclusion, [], [*found, source])
                        yield step and self.restated(goal, step, guards)


@lru_cache(maxsize=1 << 14)
def _special(formula: Term) -> frozenset[str]:
    return frozenset(_SPECIAL[x.op] for x in parts_of(formula) if x.op in _SPECIAL)


@lru_cache(maxsize=1 << 14)
def size(term: Term) -> int:
    return sum(1 + len(part.args) // 2 for part in parts_of(tidy(term)))
