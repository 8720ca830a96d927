"""The ways to a goal that has no connective: the kernel's own rules, and then the lemmas."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache

from ...kernel.calculus import proofs
from ...kernel.calculus.definedness import guards as guards_of
from ...kernel.calculus.identities import is_rational
from ...kernel.calculus.reductions import SPECTRAL, is_about_scalars
from ...kernel.meaning import replaced
from ...kernel.terms import CONNECTIVES, ONE, ZERO, Term, identity, make, minus, parts_of
from ..guessing.generic import fingerprint
from .normal import Summand, built, joined, scaled, summands, tidy
from .order import TRANSPOSING, Order, flip, letters
from .pointwise import as_matrices
from .reasoner import Reasoner
from .steps import Step

_ENTRYWISE = ("nonneg", "positive", "metzler", "diagonal", "=", "all")
_BY_ENTRY = ("abs", "hadamard", "diag", "diag_part")
_BRANCHING = ("or", "not", "implies", "iff")
_TRANSPARENT = ("+", "-", "*", "1/", "abs", "sqrt")
_MOST_PREMISES = 12


def propositions(formula: Term) -> Iterator[Term]:
    if formula.op in CONNECTIVES:
        yield from (atom for part in formula.args for atom in propositions(part))
    else:
        yield formula


def is_arithmetic(formula: Term) -> bool:
    return formula.op != "and" and all(map(is_about_scalars, propositions(formula)))


@lru_cache(maxsize=1 << 14)
def unknowns(term: Term) -> frozenset[Hashable]:
    """The scalars that arithmetic cannot look into."""
    if term.is_matrix and not is_rational(term):
        return frozenset()
    if term.is_matrix or term.binds or term.op in _TRANSPARENT or term.type.sort == "formula":
        inner = frozenset[Hashable]().union(*map(unknowns, term.args))
        return inner | {fingerprint(term)} if term.op in ("max", "min") else inner
    if term.op == "**" and term.args[1].op == "number":
        return unknowns(term.args[0])
    if term.op == "entry":
        return unknowns(term.args[0]) | {fingerprint(term)}
    return frozenset([fingerprint(term)] if term.op not in ("number", "dimension", "bound") else [])


def arithmetic(search: Reasoner, formulas: Sequence[Term]) -> list[Step]:
    """The facts about scalars that bear on these, the nearest first."""
    reach, found = frozenset[Hashable]().union(*map(unknowns, formulas)), list[Step]()
    for _ in range(3):
        found += search.facts(lambda f: is_arithmetic(f) and unknowns(f) & reach)  # noqa: B023
        reach = reach.union(*(unknowns(step.fact) for step in found))
    return list(dict.fromkeys(found))[:_MOST_PREMISES]


def by_logic(search: Reasoner, goal: Term) -> Step | None:
    """From the arithmetic and the implications that are known, and the facts they mention."""
    rules = search.facts(lambda fact: fact.op in _BRANCHING)
    formulas = [goal, *(step.fact for step in rules)]
    atoms = [atom for formula in formulas for atom in propositions(formula)]
    atoms += [guard for atom in atoms if not atom.binds for guard in guards_of(atom)]
    related = (search.known.get(atom) or search.alike.get(fingerprint(atom)) for atom in atoms)
    scalars = search.facts(is_arithmetic) if goal.op == "false" else arithmetic(search, formulas)
    return search.reduced("logic", goal, [*rules, *filter(None, related), *scalars])


def attempts(search: Reasoner, goal: Term, guards: list[Step], depth: int) -> Iterator[Step | None]:
    signed, is_scalar = tidy(goal), is_about_scalars(goal)
    if proofs.is_identity(goal):
        yield search.add(Step(goal, "identity", guards))
    if is_scalar:
        yield search.reduced("logic", goal, arithmetic(search, [goal]), guards)
    elif goal.op in SPECTRAL:
        yield from search.by_lemmas(goal, int(goal.op == "invertible"), at_once=True)
        yield from _by_eigenvalues(search, goal, guards)
    elif signed.op == "nonneg" and (
        strict := search.alike.get(fingerprint(make("positive", *signed.args)))
    ):
        yield search.use("positive-nonneg", X=tidy(strict.fact).args[0]) and search.derive(goal, 0)
    for atom in (x for fact in search.active if fact.op in _BRANCHING for x in propositions(fact)):
        if fingerprint(atom) == fingerprint(goal) or (
            is_scalar and unknowns(atom) & unknowns(goal)
        ):
            yield by_logic(search, goal)
            break
    is_ordered = signed.op in ("nonneg", "positive", "metzler", "=") and not is_scalar
    if is_ordered and depth:
        yield from Order(search, goal, guards, depth).attempts()
    if is_entrywise(goal) or (is_scalar and any(x.op == "entry" for x in parts_of(goal))):
        yield from _by_entries(search, goal, guards, depth)
    elif is_scalar and depth:
        yield _by_one_entry(search, goal, guards)
    if depth and (whole := as_matrices(goal)) and (step := search.derive(whole, depth)):
        yield search.reduced("entries", goal, [], [*guards, step])
    yield from search.by_implications(goal, depth)
    yield from search.by_lemmas(goal, depth)
    if depth and is_ordered and signed.op != "metzler" and _has_transposes(signed):
        turned = make(signed.op, flip(signed.args[0]), *signed.args[1:])
        if search.derive(turned, depth, by_lemmas_only=True):
            yield search.use(TRANSPOSING[signed.op], X=turned.args[0]) and search.derive(goal, 0)
    if depth:
        yield from _by_rewriting(search, goal, guards, depth)
    if depth and signed.op == "=":
        sides = [make(">=", x, ZERO) for x in (signed.args[0], minus(signed.args[0]))]
        if (both := search.all_of(map(tidy, sides), depth)) is not None:
            yield search.reduced("logic" if is_scalar else "entries", goal, [], [*guards, *both])
    if signed.op == "!=" and not is_scalar:
        yield from _by_difference(search, goal, guards, depth)


def _has_transposes(formula: Term) -> bool:
    return any(part.op == "transpose" for part in parts_of(formula))


def _by_difference(
    search: Reasoner, goal: Term, guards: list[Step], depth: int
) -> Iterator[Step | None]:
    gap = tidy(goal).args[0]
    for x in (gap, tidy(minus(gap))):
        if search.use("positive-nonzero", depth, X=x):
            yield search.derive(goal, 0)


def is_entrywise(formula: Term) -> bool:
    return tidy(formula).op in _ENTRYWISE and not is_about_scalars(formula)


def _by_one_entry(search: Reasoner, goal: Term, guards: list[Step]) -> Step | None:
    """A scalar is bounded by what it multiplies, as r is by A*v <= r*v."""
    about = search.facts(lambda f: is_entrywise(f) and unknowns(f) & unknowns(goal))[::-1][:4]
    words = frozenset[Hashable]().union(*(_words(step.fact) for step in about))
    further = search.facts(lambda f: is_entrywise(f) and _words(f) <= words)[::-1]
    useful = [*arithmetic(search, [goal]), *about, *further[:_MOST_PREMISES]]
    return search.reduced("entries", goal, useful, guards) if about else None


def _by_entries(
    search: Reasoner, goal: Term, guards: list[Step], depth: int
) -> Iterator[Step | None]:
    own = letters(goal)
    signs = search.facts(lambda f: is_entrywise(f) and letters(f) & own)
    signs.sort(key=lambda step: step.fact not in search.stated)
    inside = [step for step in signs if letters(step.fact) <= own]
    words = _words(goal)
    near = [step for step in signs if _words(step.fact) & words or step.fact.op == "diagonal"]
    extremes = [x for x in parts_of(goal) if x.op in ("max", "min") and x.is_closed]
    extremes += [ONE] if any(x.op == "entry" and ONE in x.args for x in parts_of(goal)) else []
    words = words.union(*(_words(step.fact) for step in near))
    further = search.facts(lambda f: is_entrywise(f) and _words(f) <= words)
    options = [
        [s for s in inside if s in near or s.fact in search.stated],
        [*near[:4], *near[::-1][:5], *further],
    ]
    options += (
        [*(s for s in inside if s.fact.op != "all"), s]
        for s in inside
        if depth > 1 and s.fact.op == "all"
    )
    for useful in dict.fromkeys(
        tuple(dict.fromkeys(steps))[:_MOST_PREMISES] for steps in options[: None if depth else 1]
    ):
        covered = frozenset[Hashable]().union(*(_words(step.fact) for step in useful))
        if goal not in search.shared.insisted and not _needed_words(goal) <= covered:
            continue
        scalars = arithmetic(search, [goal, *(step.fact for step in useful)])
        for attained in [None, *(extremes if is_about_scalars(goal) else ())]:
            yield search.reduced("entries", goal, [*scalars, *useful], guards, attained)


@lru_cache(maxsize=1 << 14)
def _words(formula: Term) -> frozenset[Hashable]:
    """The matrices whose entries it is about."""
    signed = tidy(formula)
    if signed.binds or is_about_scalars(signed):
        matrices = [x.args[0] for x in parts_of(signed) if x.op == "entry" and x.args[0].is_closed]
    else:
        matrices = [signed.args[0]]
    words = [part.word for x in matrices for part in summands(x, True) if part.word]
    inner = [arg for x in parts_of(*matrices) if x.op in _BY_ENTRY for arg in x.args]
    words += [part.word for x in inner for part in summands(x, True) if part.word]
    words += [(x,) for word in words if len(word) == 2 for x in word if x.op != "ones"]
    return frozenset(letters(joined("*", word)) for word in words)


def _needed_words(goal: Term) -> frozenset[Hashable]:
    """The products of plain matrices in it, of which nothing is known unless a premise says so."""
    signed = tidy(goal)
    if signed.binds or is_about_scalars(signed):
        return frozenset()
    words = (part.word for part in summands(signed.args[0], True))
    plain = (w for w in words if len(w) > 2 or (w and all(x.op == "inv" for x in w)))
    return frozenset(
        letters(joined("*", w)) for w in plain if all(x.op not in _BY_ENTRY for x in w)
    )


def _by_eigenvalues(search: Reasoner, goal: Term, guards: list[Step]) -> Iterator[Step | None]:
    subject = goal.args[len(goal.binds)]
    matrices = {x for x in subject.free if x.is_matrix}
    wholes = [t for t in parts_of(subject) if matrices <= t.free and t.type == subject.type]
    wholes = [t for t in wholes if _is_function_of(subject, t)]
    wholes = wholes if matrices else [make("diag_part", identity(subject.type.dims[0]))]  # any
    for base in sorted(wholes, key=lambda t: t.depth)[:1]:
        spectral = search.facts(
            lambda f: f.op in SPECTRAL and _is_function_of(f.args[len(f.binds)], base)  # noqa: B023
        )
        signs = (make(op, base) for op in ("nonneg", "metzler"))
        perron = [s for f in signs if fingerprint(f) in search.alike and (s := search.derive(f, 0))]
        plain = [step for step in spectral if step.fact.op != "invertible"]
        scalars = arithmetic(search, [goal, *(step.fact for step in spectral)])
        for useful in dict.fromkeys(map(tuple, (plain, spectral, plain + perron))):
            if useful or goal.op in ("invertible", "each_eigenvalue") or not matrices:
                search.shared.work -= 3
                yield search.reduced("eigenvalues", goal, [*scalars, *useful], guards, base)


def _is_function_of(term: Term, base: Term) -> bool:
    while term.op == "transpose" and term is not base:
        term = term.args[0]
    return _is_rational_in(term, base)


def _is_rational_in(term: Term, base: Term) -> bool:
    if term is base or not term.is_matrix or term.op in ("eye", "zeros"):
        return True
    is_arithmetical = term.op in ("+", "-", "*", "inv") or (
        term.op == "**" and term.args[1].op == "number"
    )
    return is_arithmetical and all(_is_rational_in(arg, base) for arg in term.args)


def solved(equation: Term) -> Term | None:
    """For a matrix that stands alone in it, and once."""
    gap = tidy(equation).args[0]
    for part in summands(gap) if gap.is_matrix else ():
        others = [other for other in summands(gap) if other is not part]
        if len(part.word) == 1 and part.word[0].op == "name" and not part.scalars:
            rest = built(scaled(others, Summand(-1 / part.coefficient)), gap.type)
            if part.word[0] not in rest.free and part.word[0].type.dims[1] != 1:
                return make("=", part.word[0], rest)
    return None


def _by_rewriting(
    search: Reasoner, goal: Term, guards: list[Step], depth: int
) -> Iterator[Step | None]:
    parts = set(parts_of(goal))
    for step in search.facts(lambda fact: fact.op == "="):
        for old, new in (step.fact.args, step.fact.args[::-1]):
            new = built((), old.type) if new is ZERO else new
            is_whole = old.is_matrix == new.is_matrix and old.op != "number"
            if is_whole and old in parts and old not in set(parts_of(new)):
                equation = search.derive(make("=", old, new), 0)
                known = equation and search.derive(replaced(goal, old, new), depth - 1)
                if equation and known and proofs.is_rewriting(goal, equation.fact, known.fact):
                    yield search.add(Step(goal, "rewriting", [equation, known, *guards]))
