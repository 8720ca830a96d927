"""Checks a proof for every n. Each step states a formula, its rule, and the steps it uses.

A fact is true, and so defined. A hypothesis is only known not to be false: it becomes a fact once
it is shown to be defined.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from ..cases import read_polynomial, refute_by
from ..claims import Claim, read_claim
from ..meaning import is_polynomial, replaced
from ..reading import CONSTANTS, Context
from ..rejection import Rejected, TooLarge, field, listed, only_keys, require, typed
from ..syntax import parse
from ..terms import ONE, ZERO, Term, dimension, identity, make, resized, substitute, variable
from ..types import NAT, NUMBERS, ORDER, SCALAR, Dim, read_dim
from . import reductions
from .axioms import AXIOMS, axiom
from .definedness import guards, lowered
from .identities import as_sign, equal, established, same

Record = dict[str, Any]
_KEYS_OF_RULES = {
    "hypothesis": (),
    "identity": (),
    "minimal-polynomial": (),
    "lemma": ("lemma", "with", "sizes"),
    "supposition": ("cases",),
    "induction": ("with", "invariant", "cases"),
    "logic": ("cases",),
    "entries": ("with", "cases"),
    "rewriting": (),
    "instance": ("with",),
    "choice": ("name",),
    "any": ("name", "cases"),
    "recursion": ("with", "name", "cases"),
    "eigenvalues": ("with", "cases"),
}
# These rules see for themselves which parts of a formula must be defined.
_SEE_TO_GUARDS = ("logic", "supposition", "lemma", "instance", "choice", "any", "recursion")
_FACTORS = {
    "each_pade_root": (("a",), "a > 0", "(a*I + Z)*inv(a*I - Z)"),
    "each_pade_pair": (
        ("r", "m"),
        "r > 0 and m > r**2",
        "(m*I + 2*r*Z + Z**2)*inv(m*I - 2*r*Z + Z**2)",
    ),
}


class Case(NamedTuple):
    """A proof within a proof: under these further hypotheses, that goal."""

    context: Context
    given: list[Term]
    goal: Term


def prepared(claim: Claim, formulas: Sequence[Term]) -> list[Term]:
    """As the rules see them."""
    return [lowered(claim.expanded(formula)) for formula in formulas]


def conjuncts(formulas: Sequence[Term]) -> Iterator[Term]:
    for formula in formulas:
        yield formula
        yield from conjuncts(formula.args) if formula.op == "and" else ()


def check_for_every_size(claim: Claim, context: Context, evidence: Record) -> bool:
    only_keys(evidence, "rule", "lemmas", "steps")
    require(field(evidence, "rule", str) == "steps", "a claim for every n goes by the rule 'steps'")
    lemmas: dict[str, Claim] = {}
    for name, data in field(evidence, "lemmas", dict, {}).items():
        only_keys(record := typed(data, dict, "a lemma"), "statement", "steps")
        require(name not in AXIOMS, f"the lemma {name!r} has the name of an axiom")
        lemma, own_context = read_claim(field(record, "statement", dict))
        _Checker(lemma, lemmas).prove(own_context, field(record, "steps", list))
        lemmas[name] = lemma
    _Checker(claim, lemmas).prove(context, field(evidence, "steps", list))
    return True


class _Checker(NamedTuple):
    claim: Claim
    lemmas: Mapping[str, Claim]

    def prove(self, context: Context, steps: list[Any]) -> None:
        claim = self.claim
        require(claim.exactly_when is None, "the rule 'steps' does not take 'exactly_when'")
        facts = self.run(context, prepared(claim, claim.assume + claim.given), set(), steps)
        reached = facts >= set(prepared(claim, claim.show))
        require(reached, "the proof does not reach its conclusion")

    def formula(self, context: Context, text: object) -> Term:
        return lowered(self.claim.expanded(context.formula(text)))

    def run(
        self, context: Context, given: list[Term], facts: set[Term], steps: list[Any]
    ) -> set[Term]:
        facts = set(facts)
        for step in steps:
            text = field(typed(step, dict, "a step"), "fact", str)
            try:
                premises = [self.formula(context, t) for t in listed(step, "from", str)]
                require(facts >= set(premises), "it uses what has not been shown")
                if step.get("by") == "choice":
                    context = _with_new(context, step, premises[0].binds[0])[0]
                fact = self.formula(context, text)
                cases = self.check(context, given, fact, premises, step)
                for case, inner in zip(
                    cases, listed(step, "cases", list) if cases else [], strict=True
                ):
                    shown = self.run(case.context, given + case.given, facts, inner)
                    require(case.goal in shown, "a case does not reach its conclusion")
            except TooLarge:
                raise
            except Rejected as error:
                raise Rejected(f"step {text}: {error}") from None
            facts.add(fact)
        return facts

    def check(
        self, context: Context, given: list[Term], fact: Term, premises: list[Term], step: Record
    ) -> list[Case]:
        """Returns the proofs within the proof on which the step still depends."""
        rule = field(step, "by", str)
        require(rule in _KEYS_OF_RULES, f"unknown rule {rule!r}")
        only_keys(step, "fact", "by", "from", *_KEYS_OF_RULES[rule])
        terms = {
            name: lowered(self.claim.expanded(context.value(text)))
            for name, text in field(step, "with", dict, {}).items()
        }
        total = [] if rule in _SEE_TO_GUARDS else [fact]
        _require_among(guards(*total, *terms.values()), premises)
        if rule == "hypothesis":
            require(fact in conjuncts(given), "it is not a hypothesis")
        elif rule == "identity":
            require(is_identity(fact) or established(fact, premises), "it is no identity")
        elif rule == "minimal-polynomial":
            require(defines_minimal_polynomial(fact), "it is not what 'minimal' means")
        elif rule == "lemma":
            name = field(step, "lemma", str)
            require(name in self.lemmas or name in AXIOMS, f"unknown lemma {name!r}")
            sizes = {key: read_dim(dim) for key, dim in field(step, "sizes", dict, {}).items()}
            needed, shown = instance(self.lemmas.get(name) or axiom(name), terms, sizes)
            _require_among(needed, premises)
            require(established(fact, [*shown, *premises]), f"{name!r} concludes something else")
        elif rule == "supposition":
            require(fact.op == "implies", "a supposition shows an implication")
            return [Case(context, [fact.args[0]], fact.args[1])]
        elif rule == "rewriting":
            require(is_rewriting(fact, *premises[:2]), "it is not its second premise, rewritten")
        elif rule == "instance":
            only_keys(terms, "at")
            is_shown = (fact.op == "exists" and body_at(fact, terms["at"]) in premises) or any(
                p.op == "forall" and body_at(p, terms["at"]) is fact for p in premises[:1]
            )
            require(is_shown, "it is no instance of a premise, and no premise is one of it")
        elif rule == "choice":
            chosen = body_at(premises[0], context.names[step["name"]])
            require(premises[0].op == "exists" and fact is chosen, "nothing says that it exists")
        elif rule == "any":
            require(fact.op == "forall", "the rule 'any' shows 'forall'")
            inner, new = _with_new(context, step, fact.args[0])
            return [Case(inner, [], body_at(fact, new))]
        elif rule == "recursion":
            only_keys(terms, "on")
            inner, new = _with_new(context, step, terms["on"])
            start, supposed, following = recursion_goals(fact, terms["on"], new)
            return [Case(context, [], start), Case(inner, [supposed], following)]
        elif rule == "induction":
            only_keys(terms, "X")
            inner = induction_context(context, terms["X"])
            invariant = self.formula(inner, field(step, "invariant", str))
            return list(induction_cases(inner, fact, invariant, terms["X"], premises))
        else:
            only_keys(terms, "of")
            questions = reductions.reduced(rule, fact, premises, terms.get("of"))
            for (variables, failure), proof in zip(
                questions, listed(step, "cases", dict), strict=True
            ):
                refute_by(failure, proof, partial(read_polynomial, variables, _unlabelled))
        return []


def _with_new(context: Context, step: Record, like: Term) -> tuple[Context, Term]:
    """A name that nothing is yet known about."""
    name = field(step, "name", str)
    require(name not in (*CONSTANTS, "pi"), f"{name} is not a new name")
    return context.declaring({name: like.type}), variable(name, like.type)


def body_at(quantified: Term, value: Term) -> Term:
    name, body = quantified.args
    return lowered(substitute(body, {name: value}))


def recursion_goals(fact: Term, k: Term, new: Term) -> tuple[Term, Term, Term]:
    """The fact at the least value of k, at any one value, and at the next."""
    require(k.op == "name" and k.type in (NAT, ORDER), "a recursion is on a whole number")
    values = (ZERO if k.type == NAT else ONE), new, make("+", new, ONE)
    start, supposed, following = (lowered(substitute(fact, {k: x})) for x in values)
    return start, supposed, following


def is_rewriting(fact: Term, equation: Term, known: Term) -> bool:
    """They are the same once the left side of the equation is replaced by its right."""
    old, new = equation.args if equation.op == "=" else (ZERO, ZERO)
    if old.is_matrix and new is ZERO:
        new = make("zeros", *map(dimension, old.type.dims))
    is_value = old.op != "number" and (old.is_matrix == new.is_matrix)
    return is_value and same(replaced(fact, old, new), replaced(known, old, new))


def _unlabelled(_: object) -> Any:
    raise Rejected("its evidence names what is no variable of the step")


def _require_among(needed: Sequence[Term], premises: list[Term]) -> None:
    for formula in needed:
        require(established(formula, premises), f"'{formula.op}' is not shown")


def is_identity(fact: Term) -> bool:
    return fact.op == "=" and equal(*fact.args)


def defines_minimal_polynomial(fact: Term) -> bool:
    """p(A) = 0 iff minpoly_divides(s, A, p(s))"""
    sides = sorted(fact.args, key=lambda side: side.op)
    if fact.op != "iff" or [side.op for side in sides] != ["=", "minpoly_divides"]:
        return False
    s, matrix, polynomial = sides[1].args

    def lifted(term: Term) -> Term:
        if s not in term.free:
            return make("*", term, identity(matrix.type.dims[0]))
        require(term is s or term.op in ("+", "-", "*", "**"), "it is not a polynomial")
        inner = (lifted(term.args[0]), term.args[1]) if term.op == "**" else map(lifted, term.args)
        return matrix if term is s else make(term.op, *inner)

    return is_polynomial(polynomial, s) and equal(as_sign(sides[0]).args[0], lifted(polynomial))


def instance(
    lemma: Claim, terms: Mapping[str, Term], sizes: Mapping[str, Dim]
) -> tuple[list[Term], list[Term]]:
    """Its hypotheses and its conclusions. A dimension that `sizes` leaves out keeps its name."""
    require(terms.keys() == lemma.variables.keys(), "'with' has the wrong names")
    require(sizes.keys() <= set(lemma.dimensions), "'sizes' has the wrong names")
    values = {resized(x, sizes): terms[name] for name, x in lemma.variables.items()}

    def put_in(formulas: Sequence[Term]) -> list[Term]:
        return [lowered(substitute(resized(f, sizes), values)) for f in prepared(lemma, formulas)]

    return put_in(lemma.assume + lemma.given), put_in(lemma.show)


def induction_context(context: Context, approximant: Term) -> Context:
    """With the names that the cases are about, which must be new."""
    require(approximant.op == "pade" and approximant.is_matrix, "an induction is over pade(Z, p)")
    kinds = dict.fromkeys("arm", SCALAR) | dict.fromkeys("XY", approximant.type)
    require(not kinds.keys() & context.names.keys(), "an induction needs the names a, r, m, X, Y")
    return context.declaring(kinds)


def induction_cases(
    context: Context, fact: Term, invariant: Term, approximant: Term, premises: Sequence[Term]
) -> Iterator[Case]:
    """pade(Z, p) is a product of one factor for each real root a, and one for each pair of roots
    with real part r and squared modulus m. What each factor has, and products keep, it has."""
    matrix, *orders = approximant.args
    require(len(orders) == 1 and orders[0].type.sort in NUMBERS[:2], "the order must be at least 1")
    x, y = context.names["X"], context.names["Y"]
    require(not invariant.free & {context.names[name] for name in "armY"}, "a name is misused")
    require(not guards(invariant), "the invariant divides")

    def of(term: Term) -> Term:
        return lowered(substitute(invariant, {x: term}))

    require(fact is of(approximant), "the conclusion is not the invariant")
    roots = {name: context.names[name] for name in "arm"}
    local = Context(roots | {"Z": matrix}, matrix.type.dims[0])
    for binder, (names, about_roots, factor) in _FACTORS.items():
        known = [local.formula(about_roots)]
        for premise in (p for p in premises if p.op == binder and p.args[-2] is orders[0]):
            values = dict(zip(premise.binds, map(variable, names), strict=True))
            known.append(substitute(premise.args[-1], values))
        yield Case(context, known, of(local.term(parse(factor))))
    yield Case(context, [of(x), of(y)], of(make("*", x, y)))
