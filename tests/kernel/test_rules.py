"""The rules for every n, with no search before them to keep false goals away."""

import random

import numpy as np
import pytest

import exactpos
from exactpos.decide.every_size.knowledge import evidence_for
from exactpos.decide.guessing.batches import Batch
from exactpos.decide.prover import Effort, refutation
from exactpos.kernel.calculus.definedness import guards, lowered
from exactpos.kernel.calculus.identities import equal
from exactpos.kernel.claims import Claim
from exactpos.kernel.terms import ONE, parts_of

LET = {"v": "n x 1", "k": "nat"}


def formulas(*texts):
    return list(map(lowered, exactpos.Theorem("t", show=texts, let=LET).statement.claim.show))


LETTERS = [
    *("A", "B", "A'", "(A + B)", "(I - inv(A)*B)", "(A - 2*B)", "a*I", "A^k", "A^(k + 1)"),
    *("inv(A)", "inv(A + B)", "inv(B + A)", "inv(-A - B)", "inv(I - inv(A)*B)", "inv(A*B)"),
    *("exp(A)", "exp(a*A)", "exp(A')", "exp(A + B)", "abs(A)", "abs(A')", "diag(v)", "adj(A)"),
]


def test_terms_that_are_called_equal_have_one_value():
    chance, noise, values, agreed = random.Random(0), np.random.default_rng(0), {}, 0

    def supply(x):
        return (
            np.full(3, 2.0)
            if x.name == "k"
            else noise.normal(size=(3, *map(batch.extent, x.type.dims)))
        )

    batch = Batch(3, {"n": 3}, lambda x: values.setdefault(x, supply(x)))
    for _ in range(350):
        x, y, z = chance.choices(LETTERS, k=3)
        (equation,) = formulas(
            chance.choice(
                [
                    f"{x}*{y} = {y}*{x}",
                    f"{x}*{y} = I",
                    f"({x}*{y})' = {z}*({x})'",
                    f"inv({x} + {y})*{x} = I - inv({x} + {y})*{chance.choice([y, z])}",
                    f"inv({x}) - inv({y}) = inv({x})*({y} - {x})*inv({chance.choice([y, z])})",
                    f"inv({x}*{y}) = inv({chance.choice([x, y])})*inv({chance.choice([x, y])})",
                ]
            )
        )
        if equal(*equation.args):
            agreed += 1
            left, right = map(batch.value, equation.args)
            assert np.isnan(left + right).any() or np.allclose(left, right, atol=1e-5), equation
    assert agreed > 60


ENTRIES = formulas(
    *("A >= 0", "metzler(A)", "diagonal(A)", "diagonal(B)", "v > 0", "a > 0", "A*ones > 0"),
    *("abs(A) <= B", "B >= 0", "A*B >= 0", "metzler(A*B)", "hadamard(A, B) >= 0", "symmetric(A)"),
    *("diag(v)*A >= 0", "A*diag(v) <= B", "diag_part(A)*ones < 0", "A[1, 1] >= 0", "A[1, 1] < a"),
    *("all(i, A[i, i] <= a)", "max(i, A[i, i]) <= a", "min(i, v[i]) > 0", "abs(a*A) <= B"),
    *("all(i, sum(j, A[i, j]) > 0)", "all(j, sum(i, A[i, j]*v[i]) < 0)", "A'*v < 0"),
    *("max(i, sum(j, abs(A[i, j]))) < a", "abs(A)*ones < a*ones", "A <= v*ones'", "ones*v' > A"),
)
SPECTRA = formulas(
    *("hurwitz(A)", "schur(A)", "schur(I + a*A)", "a > 0", "metzler(A)", "nonneg(A)"),
    *(
        f"each_eigenvalue(s, A, {body})"
        for body in ("re(s) < 0", "abs(s) < 1", "im(s) = 0", "s^2 = a", "re(s^2) > 0", "s != 0")
    ),
    *("real_spectrum(A)", "invertible(A)", "hurwitz(-A^2)"),
)


@pytest.mark.parametrize(("rule", "pool"), [("entries", ENTRIES), ("eigenvalues", SPECTRA)])
def test_what_a_rule_accepts_has_no_counterexample(rule, pool):
    chance, accepted = random.Random(0), 0
    for _ in range(300 if rule == "entries" else 120):
        goal, *given = chance.sample(pool, 4)
        bases = [x for x in parts_of(goal) if x.op in ("max", "min")] + [ONE, None]
        base = chance.choice(bases) if rule == "entries" else ENTRIES[0].args[0]
        if not guards(goal) and evidence_for(rule, goal, tuple(given), base, 0.1) is not None:
            accepted += 1
            claim = Claim((goal,), tuple(given)).at({"n": 2})
            assert refutation(claim, Effort(trials=5, starts=4)) is None, (goal, given)
    assert accepted > 10


def proof(given, show, *steps):
    declare = {"x": "scalar", "k": "nat"}
    statement = {"property": "every-size", "declare": declare, "given": given, "show": [show]}
    hypotheses = [{"fact": formula, "by": "hypothesis"} for formula in given]
    evidence = {"rule": "steps", "steps": [*hypotheses, *steps]}
    return exactpos.verify(
        {"format": 2, "statement": statement, "verdict": "proved", "evidence": evidence}
    )


def logic(fact, *premises):
    return {"fact": fact, "by": "logic", "from": list(premises), "cases": [{"rule": "cases"}]}


@pytest.mark.parametrize(("name", "is_valid"), [("y", True), ("x", False)])
def test_a_chosen_name_must_be_new(name, is_valid):
    choice = {"fact": f"{name} > 0", "by": "choice", "from": ["exists(t, t > 0)"], "name": name}
    weaker = {"by": "instance", "from": [f"{name} >= 0"], "with": {"at": name}}
    steps = [choice, logic(f"{name} >= 0", f"{name} > 0"), weaker | {"fact": "exists(t, t >= 0)"}]
    assert bool(proof(["exists(t, t > 0)"], "exists(t, t >= 0)", *steps)) == is_valid


def test_a_name_that_is_arbitrary_must_be_new():
    step = {"fact": "forall(t, t > 0)", "by": "any", "name": "x", "cases": [[]]}
    assert "twice" in proof(["x > 0"], "forall(t, t > 0)", step).reason


def test_a_witness_must_be_defined():
    step = {"fact": "exists(t, true)", "by": "instance", "from": ["true"]}
    outcomes = [
        bool(proof([], "exists(t, true)", logic("true"), step | {"with": {"at": value}}))
        for value in ("x", "1/x")
    ]
    assert outcomes == [True, False]


def test_an_induction_cannot_borrow_a_hypothesis_about_its_own_number():
    cases = [[logic("0 < 1")], []]
    step = {"fact": "k < 1", "by": "recursion", "with": {"on": "k"}, "name": "j", "cases": cases}
    assert "does not reach" in proof(["k + 1 < 1"], "k < 1", step).reason


def test_a_lemma_needs_its_proof():
    lemma = {"statement": {"show": ["0 = 1"]}, "steps": []}
    step = {"fact": "0 = 1", "by": "lemma", "lemma": "false"}
    evidence = {"rule": "steps", "lemmas": {"false": lemma}, "steps": [step]}
    statement = {"property": "every-size", "show": ["0 = 1"]}
    forged = {"format": 2, "statement": statement, "verdict": "proved", "evidence": evidence}
    assert "does not reach" in exactpos.verify(forged).reason
