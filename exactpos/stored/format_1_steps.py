"""Format 1's proofs for every n, replayed under the current rules.

Each step keeps its formula, its rule and its premises. Its evidence on real numbers named unknowns
by the order in which the old kernel met them, so that is found again.
"""

from typing import Any

from ..decide.every_size.argument import WORK
from ..decide.every_size.knowledge import Shared, binding_for, evidence_for, instance
from ..decide.every_size.library import proofs_of, standard
from ..decide.every_size.search import Search
from ..decide.every_size.steps import Step, needed, written
from ..kernel import types
from ..kernel.calculus import proofs
from ..kernel.calculus.definedness import guards as guards_of
from ..kernel.calculus.definedness import lowered
from ..kernel.claims import Claim
from ..kernel.reading import Context
from ..kernel.rejection import Rejected, field, listed, only_keys, require, typed
from ..kernel.syntax import parse
from ..kernel.terms import Term, dimension, make, parts_of, variable
from ..language import stating
from ..language.building import free_names

_Record = dict[str, Any]
_TYPES = {
    "matrices": types.matrix("n", "n"),
    "vectors": types.matrix("n", 1),
    "orders": types.ORDER,
}
# Each rule that was a pattern is now a lemma. These are the lemma's names for X, Y and Z.
_LEMMAS = {
    **dict.fromkeys(["sum", "positive-sum", "multiple", "positive-multiple", "transpose"], "XY"),
    **dict.fromkeys(["positive-product", "decreasing-vector", "copositive-sum"], "AXQ"),
    "product": "XZ",
    **dict.fromkeys(
        "metzler-sum square invertible-transpose invertible-product square-diagonal congruence"  # noqa: SIM905
        " copositive-multiple determinant-of-multiple determinant-of-product negative-inverse"
        " m-matrix-inverse pade-defined pade-stable".split(),
        "AB",
    ),
}
_ONES_ARE_POSITIVE = make("positive", make("ones", dimension("n")))


class _Replay:
    def __init__(self, statement: _Record) -> None:
        only_keys(statement, "property", *_TYPES, "given", "show")
        self.context = Context({}, "n")
        for key, kind in _TYPES.items():
            for name in listed(statement, key, str):
                require(name not in ("I", "ones"), "a name is reserved")
                self.context = self.context.declaring({name: kind})
        given, show = (
            tuple(self.stated(t, self.context) for t in listed(statement, key, str))
            for key in ("given", "show")
        )
        self.claim = Claim(show, given, size="n")
        self.mentioned: dict[Term, None] = {}

    def stated(self, source: object, context: Context) -> Term:
        """A name that was not declared was a scalar."""
        expr = parse(source)
        new = (name for name in free_names(expr) if name not in (*context.names, "I", "ones"))
        return context.binding(*map(variable, new)).term(expr)

    def term(self, source: object, context: Context, local: str) -> Term:
        term = lowered(self.stated(source, context))
        variables = (x for x in parts_of(term) if x.op == "name" and x.name not in set(local))
        self.mentioned |= dict.fromkeys(variables)
        return term

    def run(
        self, search: Search, steps: list[Any], context: Context, shown: set[Term], local: str = ""
    ) -> set[Term]:
        shown = set(shown)
        for step in (typed(step, dict, "a step") for step in steps):
            only_keys(step, "fact", "by", "from", "with", "invariant", "cases")
            source = field(step, "fact", str)
            fact = self.term(source, context, local)
            premises = [self.term(t, context, local) for t in listed(step, "from", str)]
            require(shown >= set(premises), f"step {source}: it uses what has not been shown")
            found = self.step(
                search, step, fact, [search.known[p] for p in premises], context, shown, local
            )
            require(found, f"step {source}: it does not follow")
            shown.add(search.promote(search.add(found or Step(fact, ""))).fact)
        return shown

    def step(
        self,
        search: Search,
        step: _Record,
        fact: Term,
        premises: list[Step],
        context: Context,
        shown: set[Term],
        local: str,
    ) -> Step | None:
        rule, cases = field(step, "by", str), field(step, "cases", list, [])
        terms = {x: self.term(t, context, local) for x, t in field(step, "with", dict, {}).items()}
        if rule == "hypothesis":
            require(fact in search.given or fact is _ONES_ARE_POSITIVE, "it is not a hypothesis")
            guards = search.guards([fact], 2) if fact in search.given else None
            return search.derive(fact, 1) if guards is None else Step(fact, rule, guards)
        if rule in ("supposition", "induction"):
            invariant, inner_cases = None, [proofs.Case(context, [fact.args[0]], fact.args[-1])]
            if rule == "induction":
                context, local = proofs.induction_context(context, terms["X"]), "armXY"
                invariant = self.term(step["invariant"], context, local)
                facts = [premise.fact for premise in premises]
                inner_cases = list(
                    proofs.induction_cases(context, fact, invariant, terms["X"], facts)
                )
            blocks = []
            for case, steps in zip(inner_cases, cases, strict=True):
                inner = search.within(case.given)
                reached = self.run(inner, typed(steps, list, "a case"), context, shown, local)
                require(case.goal in reached, "a case does not reach its conclusion")
                blocks.append((inner.steps, inner.known[case.goal]))
            return Step(fact, rule, premises, terms, blocks=blocks, invariant=invariant)
        if rule in ("identity", "minimal-polynomial"):
            return Step(fact, rule, premises)
        if rule in _LEMMAS:
            names = dict(zip("XYZ", _LEMMAS[rule], strict=False))
            terms = {names.get(name, name): term for name, term in terms.items()}
            lemma = standard().lemmas[rule]
            binding = binding_for(lemma, terms)
            needs = search.all_of([*instance(lemma, binding)[0], *guards_of(*terms.values())], 0)
            return None if needs is None else search.cited(fact, lemma, binding, premises + needs)
        require(rule in ("logic", "entries", "eigenvalues"), f"unknown rule {rule!r}")
        require(len(cases) == 1 + (rule == "entries"), "a step has the wrong number of cases")
        for case in cases:
            _require_known_keys(typed(case, dict, "a case"))
        facts = [premise.fact for premise in premises]
        if (found := evidence_for(rule, fact, tuple(facts), terms.get("of"), 1)) is None:
            # The old rules took two terms for one without asking whether both are defined.
            return search.derive(fact, 2) if rule == "logic" else None
        return Step(fact, rule, premises, terms, found)


def _require_known_keys(record: _Record) -> None:
    only_keys(record, "rule", "factors", "steps", "sum", "case", "is", "proof")
    for inner in (*listed(record, "steps", dict), *listed(record, "proof", dict)):
        _require_known_keys(inner)


def for_every_size(statement: _Record, evidence: _Record) -> tuple[_Record, _Record]:
    only_keys(evidence, "rule", "steps")
    replay = _Replay(statement)
    claim = replay.claim
    search = Search(proofs.prepared(claim, claim.given), Shared(standard(), work=10 * WORK))
    shown = replay.run(search, field(evidence, "steps", list), replay.context, set())
    goals = proofs.prepared(claim, claim.show)
    if not shown >= set(goals):
        raise Rejected("the proof does not reach its conclusion")
    further = [x for x in replay.mentioned if x.name not in claim.variables]
    kept = needed(search.known[fact] for fact in shown)
    steps = written(search.steps, kept, stating.setting_of(claim, further))
    lemmas = proofs_of(standard().needed_for({step.lemma for step in kept} - {""}))
    upgraded = {"property": "every-size", **stating.written(claim, further)}
    return upgraded, evidence | {"lemmas": lemmas, "steps": steps}
