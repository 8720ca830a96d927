"""Values that show `exists`: those that a lemma promises, and those made of the terms at hand."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, permutations

from ...kernel.calculus import proofs
from ...kernel.calculus.identities import same
from ...kernel.calculus.reductions import is_about_scalars
from ...kernel.rejection import Rejected
from ...kernel.terms import Term, constant, dimension, identity, make, minus, parts_of, variable
from ...kernel.types import within
from ..guessing.generic import fingerprint
from .library import Rule, atoms_of
from .matching import UNBOUND, Binding, matches
from .normal import tidy
from .order import letters
from .reasoner import Reasoner
from .steps import Step

_MOST_CANDIDATES = 150
_NUMBERS = [Fraction(x) for x in ("1", "0", "2", "1/2", "-1")]


def attempts(search: Reasoner, goal: Term, depth: int) -> Iterator[Step | None]:
    yield from search.by_implications(goal, depth)
    for known in [step for fact, step in search.known.items() if fact.op == "exists"]:
        if same(goal, known.fact) and (guards := search.guards([goal], 2)) is not None:
            yield search.restated(goal, known, guards)
    seen = set()
    for value in islice(_at_hand(search, goal), _MOST_CANDIDATES if depth else 0):
        if within(value.type, goal.args[0].type) and fingerprint(value) not in seen:
            seen.add(fingerprint(value))
            yield _at(search, goal, value, depth)
    for rule in search.shared.library.rules_for(goal) if depth else ():
        for binding in _promising(search, rule, goal):
            yield _by_promise(search, goal, rule, binding, depth)
    for rule in search.shared.library.promises() if depth > 1 else ():
        premises = [*rule.lemma.hypotheses, *rule.conditions]
        for binding in islice(search.completed(rule.lemma, premises, UNBOUND), 2):
            if _is_like(binding.put_in(rule.conclusion), goal):
                yield _by_promise(search, goal, rule, binding, depth)


def _is_like(promise: Term, goal: Term) -> bool:
    """Of the same type, with the same relations, and about no other matrix."""
    ours, theirs = ({tidy(x).op for x in atoms_of(f.args[1])} - {"nonneg"} for f in (promise, goal))
    is_typed = promise.args[0].type == goal.args[0].type
    return is_typed and ours >= theirs and letters(promise) <= letters(goal)


def _at(search: Reasoner, goal: Term, value: Term, depth: int) -> Step | None:
    with suppress(Rejected):
        step = search.derive(proofs.body_at(goal, value), depth)
        if step and (guards := search.guards([value], max(depth, 2))) is not None:
            return search.add(Step(goal, "instance", [*guards, step], {"at": value}))
    return None


def _promising(search: Reasoner, rule: Rule, goal: Term) -> Iterator[Binding]:
    """The lemma promises some of what the goal asks, or at least is about the same matrices."""
    ours, theirs = rule.conclusion.args[0], goal.args[0]
    if (
        ours.type.sort != theirs.type.sort
        or (start := UNBOUND.shaped(ours.type.dims, theirs.type.dims)) is None
    ):
        return
    own, other = variable("#own", ours.type), variable("#other", theirs.type)
    promised = list(atoms_of(proofs.body_at(rule.conclusion, own)))
    asked = list(atoms_of(proofs.body_at(goal, other)))
    seen = set()
    for binding in islice(_matched(promised, asked, Binding({"#own": other}, start.sizes)), 40):
        terms = {name: x for name, x in binding.terms.items() if name != "#own"}
        is_trivial = not any(map(letters, terms.values())) and letters(goal) - letters(other)
        if is_trivial or any(other in x.free for x in terms.values()):
            continue
        premises = [*rule.lemma.hypotheses, *rule.conditions]
        for whole in islice(
            search.completed(rule.lemma, premises, Binding(terms, binding.sizes)), 4
        ):
            if (
                key := frozenset((name, fingerprint(x)) for name, x in whole.terms.items())
            ) not in seen:
                seen.add(key)
                yield whole


def _matched(promised: list[Term], asked: list[Term], binding: Binding) -> Iterator[Binding]:
    if not promised:
        yield binding
        return
    first, *rest = promised
    if binding.covers(first):
        yield from _matched(rest, asked, binding)
        return
    for formula in asked:
        for wider in matches(first, formula, binding):
            yield from _matched(rest, [x for x in asked if x is not formula], wider)


def _by_promise(
    search: Reasoner, goal: Term, rule: Rule, binding: Binding, depth: int
) -> Step | None:
    with suppress(Rejected):
        promise = binding.put_in(rule.conclusion)
        conditions = search.all_of(map(binding.put_in, rule.conditions), depth - 1)
        shown = None if conditions is None else search.conclusions(rule.lemma, binding, depth - 1)
        premises = [*(conditions or ()), *(shown or ())]
        source = shown and (
            search.known.get(promise) or search.reduced("logic", promise, [], premises)
        )
        if not source:
            return None
        if goal in search.known or fingerprint(promise) == fingerprint(goal):
            guards = search.guards([goal], 2)
            if guards is not None and (step := search.restated(goal, source, guards)):
                return step
        if source not in [step.premises[0] for step in search.chosen.values()]:
            search.promote(search.choose(source, search.new_name(promise.args[0])))
        new = next(x for x, step in search.chosen.items() if step.premises[0] is source)
        search.look_into(search.chosen[new].fact, depth - 1)
        return _at(search, goal, new, depth)
    return None


def _at_hand(search: Reasoner, goal: Term) -> Iterator[Term]:
    kind = goal.args[0].type
    terms = [x for x in parts_of(goal, *search.stated, *search.chosen) if x.is_closed]
    terms = [x for x in terms if x.type.sort not in ("formula", "dimension", "row")]
    yield from reversed(list(search.chosen))
    if kind.sort != "matrix":
        scalars = [x for x in terms if not x.is_matrix and x.op != "number"]
        yield from (
            *map(constant, _NUMBERS),
            *scalars,
            *(make("+", x, constant(1)) for x in scalars),
        )
        yield from (
            *map(minus, scalars),
            *(make("*", x, constant(Fraction(1, 2))) for x in scalars),
        )
        for fact in (
            f for f in map(tidy, search.active) if is_about_scalars(f) and f.op == "positive"
        ):
            half = make("*", fact.args[0], constant(Fraction(1, 2)))
            yield from (
                half,
                *(tidy(make("+", x, y)) for x in scalars for y in (half, minus(half))),
            )
        return
    facts = [
        f
        for f in map(tidy, search.active)
        if f.op in ("positive", "nonneg") and f.args[0].is_matrix
    ]
    signed = [f.args[0] for f in sorted(facts, key=lambda f: f.op != "positive")]
    matrices = [x for x in terms if x.is_matrix]
    rows, columns = kind.dims
    vectors = [x for x in (make("ones", dimension(rows)), *signed) if x.type.dims == (rows, 1)]
    yield from (*(x for x in matrices if x.op == "name"), *vectors, *signed, *matrices)
    inverses = [
        x for x in signed if x.type.dims == (rows, rows) and any(y.op == "inv" for y in parts_of(x))
    ]
    inverses += [
        y
        for x in matrices
        if x.op == "name" and x.type.dims == (rows, rows)
        for y in (make("inv", x), minus(make("inv", x)))
    ]
    inverses += [tidy(make("transpose", x)) for x in inverses]
    if rows == columns:
        diagonals = [make("diag", x) for x in vectors[:5]]
        yield from (identity(rows), *diagonals, *(make("inv", x) for x in diagonals), *inverses)
        yield from (make("*", x, make("inv", y)) for x, y in permutations(diagonals, 2))
        return
    sources = [x for x in (*vectors, *signed, *matrices) if x.type == kind]
    yield from (make("*", x, y) for y in dict.fromkeys(sources) for x in inverses)
