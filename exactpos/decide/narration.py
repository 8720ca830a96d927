"""A certificate, set out as steps. The evidence is what decided, so nothing is told twice."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from typing import Any

from ..algebra.inequalities import condition_term
from ..algebra.matrices import Matrix, from_dense
from ..algebra.rational_functions import to_term
from ..algebra.simplification import length
from ..algebra.unknowns import entry_of
from ..errors import InputError
from ..kernel import matrices, types
from ..kernel.calculus.axioms import AXIOMS
from ..kernel.claims import Claim, read_claim
from ..kernel.meaning import Reading
from ..kernel.rejection import Rejected
from ..kernel.spectra import REGIONS
from ..kernel.syntax import COMPARISONS, Expr, named, number, parse, rational
from ..kernel.terms import CONNECTIVES, Term, identity, make, minus, variable
from ..kernel.unfolding import Unfolding
from ..kernel.values import as_matrix
from ..language.building import ZERO, apply, free_names
from ..language.printing import readable, text
from ..language.steps import (
    LARGEST_WORKED,
    Step,
    declarations,
    definition,
    equation,
    heading,
    remark,
)
from .reasons import is_enclosed, value_of, why
from .statements import largest_size, value_expr
from .verdict import Record, Verdict

_MOST_CERTIFICATES = 12
_MOST_CASES = 14
_LONGEST_CONDITION = 30
_LONGEST_VALUE = 300
_RULES = {
    "hypothesis": "a hypothesis",
    "identity": "an identity of matrix algebra",
    "entries": "entry by entry",
    "eigenvalues": "eigenvalue by eigenvalue, by spectral mapping",
    "logic": "by logic and arithmetic",
    "minimal-polynomial": "by the definition of the minimal polynomial",
    "supposition": "which discharges the supposition",
    "rewriting": "by an equation above",
    "instance": "for this value",
    "choice": "take such a value",
    "any": "as the value was arbitrary",
    "recursion": "by induction",
    "induction": "by induction over the factors of the approximant",
}
_WITH_INNER_PROOFS = ("supposition", "induction", "any", "recursion")
_INDUCTION_CASES = (
    "the factor of a real root a",
    "the factor of a pair of roots",
    "a product X*Y of factors",
)


def narrated(title: str, verdict: Verdict) -> Iterator[Step]:
    for k, record in enumerate(verdict._checked[:_MOST_CERTIFICATES]):
        yield heading(title if len(verdict._checked) == 1 else f"{title}, part {k + 1}")
        yield from _certificate(record)
    if len(verdict._checked) > _MOST_CERTIFICATES:
        yield remark(f"{len(verdict._checked) - _MOST_CERTIFICATES} further parts are left out")
    if not verdict._checked:
        yield heading(title)
    yield from verdict._steps
    yield remark(
        f"{verdict.verdict.capitalize()}: {verdict.reason}"
        if verdict.reason
        else f"So it is {verdict.verdict}"
    )


def _certificate(record: Record) -> Iterator[Step]:
    statement, evidence = record["statement"], record["evidence"]
    statement = {key: x for key, x in statement.items() if key != "circuit"}
    if evidence.keys() & {"energy", "box"}:  # the verdict's own steps tell these
        return iter(())
    if "property" not in statement:
        return _claim(read_claim(statement)[0], evidence)
    if statement["property"] == "every-size":
        _, context = read_claim({key: x for key, x in statement.items() if key != "property"})
        let = statement.get("let", {})
        variables = (x for name, x in context.names.items() if name not in let)
        return chain(declarations(variables), _proof(evidence["steps"], 0))
    return _numeric(statement, evidence, record["verdict"] == "proved")


def _numeric(statement: Record, evidence: Record, holds: bool) -> Iterator[Step]:
    given = {name: x for name, x in statement.items() if isinstance(x, Matrix)}
    if any(max(x.height, x.width) > LARGEST_WORKED for x in given.values()):
        yield remark(f"the matrices are too large to set out; the rule is '{evidence['rule']}'")
        return
    yield from (definition("the data", name, matrix.term()) for name, matrix in given.items())
    if evidence["rule"] == "signs":
        for name, matrix in given.items():
            is_metzler = name == "A" and statement["kind"] == "continuous"
            wrong = [
                (i, j)
                for i, j, x in matrix.nonzeros()
                if isinstance(x, Fraction) and x < 0 and (i != j or not is_metzler)
            ]
            if wrong:
                entry = apply("entry", named(name), *(number(k + 1) for k in wrong[0]))
                yield Step(
                    "one negative coupling leads out of the orthant", apply("<", entry, ZERO)
                )
            else:
                where = " off the diagonal" * is_metzler
                yield Step(
                    f"no entry{where} is negative",
                    apply("metzler" if is_metzler else "nonneg", named(name)),
                )
    elif evidence["rule"].endswith("-vector") and "blocks" not in evidence:
        vector, is_left = (
            from_dense([[rational(x)] for x in evidence["vector"]]),
            evidence.get("side") == "left",
        )
        product = parse("transpose(A)*v" if is_left else "A*v")
        yield definition(
            "a trial vector, positive" if holds else "a trial vector, nonnegative and not 0",
            "v",
            vector.term(),
        )
        yield equation(
            "multiply out",
            product,
            ((given["A"].transposed() if is_left else given["A"]) @ vector).term(),
        )
        target = named("v") if statement["property"] == "schur" else ZERO
        yield Step("compare entry by entry", apply("<" if holds else ">=", product, target))
        conclusion = apply(statement["property"], named("A"))
        yield Step(
            "for a positive system that settles it (M-matrix theory)",
            conclusion if holds else apply("not", conclusion),
        )


def _term_of(value: Any) -> Expr:
    return value.term() if isinstance(value, Matrix) else to_term(value)


def _worked(formula: Term, unfolding: Unfolding) -> Iterator[Step]:
    """The values that an atom's truth is read off."""
    if formula.op in CONNECTIVES:
        for part in formula.args:
            yield from _worked(part, unfolding)
    elif not formula.binds:
        for term in formula.args:
            with suppress(Rejected, InputError):
                if unfolding.value(term)[1] is False or is_enclosed(term, unfolding):
                    continue
                value = _term_of(value_of(term, unfolding))
                if (
                    unfolding.claim.expanded(term).op not in ("name", "list", "eye", "ones")
                    and free_names(term)
                    and text(value) != text(term)
                    and len(text(value)) <= _LONGEST_VALUE
                ):
                    yield equation("evaluate", term, value)
                if formula.op in REGIONS and "s" not in (
                    *free_names(value),
                    *unfolding.context.names,
                ):
                    shift = make("*", variable("s"), identity(term.type.dims[0]))
                    poly = make("det", make("+", shift, make("-", term)))
                    yield equation(
                        "the characteristic polynomial", poly, _term_of(value_of(poly, unfolding))
                    )


def _claim(claim: Claim, evidence: Record) -> Iterator[Step]:
    if largest_size(claim) > LARGEST_WORKED:
        yield remark(f"for matrices too large to set out: {'; '.join(map(readable, claim.show))}")
        return
    unfolding, values = Unfolding(claim, evidence), evidence.get("values", {})
    yield from (definition("take", name, value_expr(value)) for name, value in values.items())
    yield from (
        definition("the data" if term.op == "list" else "write", name, term)
        for name, term in claim.let.items()
    )
    if evidence["rule"] == "counterexample":
        for formula in claim.given:
            yield Step(_because("a hypothesis is met", formula, unfolding), formula)
        for formula in (f for f in claim.show if unfolding.truth(f).fails is True):
            yield from dict.fromkeys(_worked(formula, unfolding))
            if formula.op != "false":
                yield Step(
                    _because("the conclusion fails", formula, unfolding), apply("not", formula)
                )
        return
    yield from declarations(claim.variables.values())
    yield from (
        Step("assume", formula, "assumption")
        for formula in (*claim.assume, *claim.given)
        if free_names(formula)
    )
    for name, family in evidence.get("parametrise", {}).items():
        form = {"hurwitz": "M*W", "schur": "I + M*W", "m-matrix": "-M*W"}[family]
        yield remark(
            f"such a {name} is {form}, with W diagonal and positive, and M Metzler with negative"
            " row sums"
        )
    if not any(x.is_matrix for x in claim.variables.values()):
        readings = evidence.get("readings", {})
        for formula in claim.show if claim.exactly_when is None and not readings else ():
            yield from dict.fromkeys(_worked(formula, unfolding))
        for atom in map(unfolding.context.formula, readings):
            yield from _reading(atom, unfolding.meaning.readings[claim.expanded(atom)], unfolding)
    yield from _by_signs(claim, evidence, unfolding)


def _because(rule: str, formula: Term, unfolding: Unfolding) -> str:
    is_read_off = (
        formula.op in (*REGIONS, "metzler", "nonneg", "positive") or formula.op not in COMPARISONS
    )
    reason = why(formula, unfolding) if is_read_off else ""
    return f"{rule}, as {reason}" if reason and " = [" not in reason else rule


def _reading(atom: Term, reading: Reading, unfolding: Unfolding) -> Iterator[Step]:
    if reading.test == "minors":
        yield from _minors(atom, unfolding)
    elif reading.vector:
        matrix = atom.args[0] if reading.test == "right-vector" else make("transpose", *atom.args)
        product = make("*", matrix, make("list", *(make("row", x) for x in reading.vector)))
        yield equation(
            "a positive vector that does not grow", product, _term_of(value_of(product, unfolding))
        )
    else:
        yield Step(
            "the approximant is A-stable, so it is Schur where its argument is Hurwitz",
            kind="remark",
        )


def _minors(atom: Term, unfolding: Unfolding) -> Iterator[Step]:
    negative = minus(atom.args[0])
    if atom.op == "schur":
        negative = make("+", identity(negative.type.dims[0]), negative)
    for block in matrices.diagonal_blocks(as_matrix(unfolding.value(negative)[0])):
        entries = [[entry_of(x, unfolding.variables) for x in row] for row in block]
        for k, minor in enumerate(matrices.leading_minors(block), 1):
            corner = apply("det", from_dense([row[:k] for row in entries[:k]]).term())
            yield equation(
                f"a leading minor of {readable(negative)}, which must be positive",
                corner,
                to_term(entry_of(minor, unfolding.variables)),
            )


def _by_signs(claim: Claim, evidence: Record, unfolding: Unfolding) -> Iterator[Step]:
    goal = claim.show[0] if len(claim.show) == 1 else make("and", *claim.show)
    holds = unfolding.truth(goal).holds
    is_exact = "parametrise" not in evidence and not any(
        "vector" in r["test"] or r["test"] == "a-stable"
        for r in evidence.get("readings", {}).values()
    )
    if (
        is_exact
        and unfolding.variables.are_pinned
        and not isinstance(holds, bool)
        and length(holds) <= _LONGEST_CONDITION
    ):
        with suppress(InputError):
            unfolded = condition_term(holds, unfolding.variables)
            if text(unfolded) != text(goal) and not unfolding.variables.enclosures:
                yield Step("in terms of the entries", apply("iff", goal, unfolded))
    cases = list(_cases(evidence.get("steps", []), 0))
    yield from cases[:_MOST_CASES]
    if len(cases) > _MOST_CASES:
        yield remark(f"{len(cases) - _MOST_CASES} further cases are in the certificate")
    if evidence["rule"] == "line":
        rule = "by the sign of each polynomial between its real roots"
    else:
        rule = (
            "no case is left in which it fails"
            if cases
            else "by the signs of the coefficients"
            if unfolding.variables.labels
            else "by exact arithmetic"
        )
    yield Step(rule, goal if claim.exactly_when is None else apply("iff", goal, claim.exactly_when))


def _cases(steps: Iterable[Record], depth: int) -> Iterator[Step]:
    for step in steps:
        if "sum" in step:
            total = apply("+", *map(parse, step["sum"]))
            yield Step(
                "were it to fail, these terms would be nonnegative and one positive, yet",
                apply("=", total, ZERO),
                depth=depth,
            )
        else:
            yield Step(
                "consider the case", apply(step["is"], parse(step["case"]), ZERO), "remark", depth
            )
            yield from _cases(step["proof"], depth + 1)


def _proof(steps: Iterable[Record], depth: int) -> Iterator[Step]:
    for step in steps:
        rule, fact = step["by"], parse(step["fact"])
        for k, case in enumerate(step["cases"] if rule in _WITH_INNER_PROOFS else ()):
            if rule == "supposition":
                yield Step("suppose", fact.args[0], "assumption", depth + 1)
            elif rule != "induction":
                opening = f"for any {step['name']}" if k or rule == "any" else "at the start"
                shape = (
                    [types.read_dim(text(x)) for x in fact.args[0].args[1:]]
                    if rule == "any" and len(fact.args[0].args) == 3
                    else []
                )
                new = (variable(step["name"], types.matrix(*shape)),) if shape else ()
                yield Step(opening, kind="remark", depth=depth + 1, variables=new)
            else:
                yield Step(
                    f"for {_INDUCTION_CASES[k]}",
                    kind="remark",
                    depth=depth + 1,
                    variables=tuple(variable(name, types.matrix("n", "n")) for name in "XY"),
                )
            yield from _proof(case, depth + 1)
        name = _RULES.get(rule) or f"by {step['lemma']}"
        if (used := AXIOMS.get(step.get("lemma", ""))) and used.fact:
            name += f", from the ledger's {used.fact}"
        yield Step(name, fact, "assumption" if rule in ("hypothesis", "choice") else "fact", depth)
