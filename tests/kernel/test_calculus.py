"""The rules for every n: each is sound on random exact matrices, and proofs break when cut."""

import copy
import random
from fractions import Fraction

import pytest

import exactpos
from exactpos import Theorem
from exactpos.claims.every_size import at_every_size
from exactpos.kernel.calculus.axioms import AXIOMS, axiom
from exactpos.kernel.calculus.identities import equal
from exactpos.kernel.calculus.proofs import prepared
from exactpos.kernel.claims import Claim, read_claim
from exactpos.kernel.unfolding import Unfolding
from tests import oracles
from theorems import inverse, pade

DECLARED = {**dict.fromkeys("ABXYZQ", "n x n"), "a": "scalar"}
CONTEXT = read_claim({"size": "n", "declare": DECLARED, "show": ["true"]})[1]


def random_values(chance, size):
    def matrix():
        stable = oracles.random_metzler(chance, size, -chance.randint(1, 3))
        options = [oracles.random_matrix(chance, size, low, 3) for low in (-3, 0, 0, 1)]
        return chance.choice(
            [
                *options,
                stable,
                stable,
                oracles.scaled(stable, -1),
                oracles.inverse(oracles.scaled(stable, -1)),
            ]
        )

    values = {name: [[str(x) for x in row] for row in matrix()] for name in "ABXYZQ"}
    return values | {"a": str(Fraction(chance.randint(-3, 6), 2)), "p": str(chance.randint(1, 3))}


def evaluated(values, formulas):
    """By the rules for one size, which share nothing with those for every n."""
    claim = Claim(tuple(formulas)).at(dict.fromkeys("nm", len(values["A"])))
    unfolding = Unfolding(claim, {"values": {name: values[name] for name in claim.variables}})
    return map(unfolding.truth, claim.show)


def random_term(chance, depth):
    if not depth:
        return chance.choice(
            ["A", "A", "B", "I", "a*I", "transpose(A)", "inv(A + 7*I)", "inv(A + B)"]
        )
    left, right = random_term(chance, depth - 1), random_term(chance, depth - 1)
    return chance.choice(
        [f"({left} + {right})", f"({left} - {right})", f"({left})*({right})", f"transpose({left})"]
    )


@pytest.mark.parametrize("seed", range(150))
def test_the_normal_form_agrees_with_evaluation(seed):
    chance = random.Random(seed)
    x, y, z = (f"({random_term(chance, chance.randint(0, 1))})" for _ in "xyz")
    left, right = chance.choice(
        [
            (f"{x}*{y}", f"{y}*{x}"),
            (f"{x}*{y}*{z}", f"{z}*{y}*{x}"),
            (f"{x}*({y} + {z})", f"{x}*{z} + {x}*{y}"),
            (f"transpose({x}*{y})", f"transpose({y})*transpose({x})"),
            (f"transpose({x}*{y})", f"transpose({x})*transpose({y})"),
            (f"({x} + {y})**2", f"{x}**2 + 2*{x}*{y} + {y}**2"),
        ]
    )
    values = {
        name: [[str(chance.randint(-99, 99)) for _ in range(3)] for _ in range(3)]
        for name in "ABXYZQ"
    }
    (truth,) = evaluated(values | {"a": "17/5"}, [equation := CONTEXT.formula(f"{left} = {right}")])
    if equal(*equation.args):
        assert truth.holds is True
    elif "A + B)" not in left:  # beside its transpose, an inverted sum is not seen through
        assert truth.fails is True


FORMULAS = [
    *(
        f"{test}({term})"
        for test in ("hurwitz", "schur", "invertible", "outside_unit_circle", "positive_spectrum")
        for term in ("A", "A - I", "I + a*A", "A^2", "-A")
    ),
    *(
        f"{test}({term})"
        for test in ("nonneg", "metzler", "positive")
        for term in ("A", "-A", "A + a*I", "A^2", "A*B", "transpose(A) + B")
    ),
    *(
        "a > 0",
        "a >= 1",
        "A <= B",
        "all(i, A[i,i] < 0)",
        "all(i, j, A[i,j] <= A[j,i])",
        "all(i, abs(A[i,i]) <= a)",
    ),
]


@pytest.mark.parametrize("seed", range(6))
def test_whatever_is_proved_by_entries_eigenvalues_or_logic_holds_at_random_matrices(seed):
    chance, proved = random.Random(seed), 0
    samples = [random_values(chance, 1 + k % 3) for k in range(90)]
    for _ in range(45):
        *given, show = chance.sample(FORMULAS, 4)
        given[0] = chance.choice([given[0], f"not {given[0]}", f"{given[0]} or {given[1]}"])
        theorem = Theorem("random", given=given, show=[show])
        if at_every_size(theorem, 40).verdict == "proved":
            proved += 1
            for values in samples:
                if all(
                    truth.holds is True
                    for truth in evaluated(values, theorem.statement.claim.given)
                ):
                    assert next(evaluated(values, theorem.statement.claim.show)).holds is True, (
                        given,
                        show,
                        values,
                    )
    assert proved


@pytest.mark.parametrize("seed", range(10))
def test_induction_over_the_factors_agrees_with_the_approximant(seed):
    chance = random.Random(seed)
    matrix, order = oracles.random_metzler(chance, 3, -1, density=1), 1 + seed % 6
    step = exactpos.steps(matrix, f"pade:{order}").bound.interval[0] * (1 - Fraction(1, 10**30))
    assert pade.theorem_3.check(matrix, values={"p": order, "h": step})
    assert oracles.is_nonneg(oracles.pade(matrix, step, order, order))
    assert (
        "does not apply"
        in pade.theorem_3.check(
            matrix, values={"p": order, "h": step * Fraction(1001, 1000)}
        ).reason
    )


def test_the_minimal_polynomial_rule_needs_the_same_polynomial():
    def argument(polynomial):
        return (
            exactpos.Theorem("t", show=[f"A^2 = a*I iff minpoly_divides(s, A, {polynomial})"])
            .prove("all")
            .verdict
        )

    assert (argument("s^2 - a"), argument("s^2 + a")) == ("proved", "refuted")


def proof_of(identifier):
    theorem = exactpos.list_theorems(identifier)[identifier]
    return at_every_size(theorem.repair or theorem)


GENERAL = [
    *(f"inverse:theorem-{k}" for k in (6, 7, 8, 9, 10)),
    "inverse:equation-37",
    *(f"fractional:{name}" for name in ("theorem-13", "lemma-a1", "abstract")),
    *(f"hybrid:{name}" for name in ("lemma-1", "remark-1", "theorems-5-and-6")),
    *(
        f"pade:{name}"
        for name in (
            "remark-1",
            "theorem-1",
            "theorem-2",
            "theorem-3",
            "theorem-5",
            "lemma-2",
            "lemma-3",
        )
    ),
]


@pytest.mark.parametrize("identifier", GENERAL)
def test_a_proof_fails_without_any_one_step_or_hypothesis_that_it_uses(identifier):
    certificate = proof_of(identifier).certificates[0]
    assert exactpos.verify(certificate)
    statement, steps = certificate["statement"], certificate["evidence"]["steps"]
    for k in random.Random(0).sample(range(len(steps)), min(len(steps), 12)):
        assert not exactpos.verify(
            certificate | {"evidence": {"rule": "steps", "steps": steps[:k] + steps[k + 1 :]}}
        )
    claim, context = read_claim({k: x for k, x in statement.items() if k != "property"})
    used = {step["fact"] for step in steps if step["by"] == "hypothesis"}
    used = set(prepared(claim, list(map(context.formula, used))))
    for given in statement.get("given", ()):
        if prepared(claim, [context.formula(given)])[0] in used:
            fewer = statement | {"given": [other for other in statement["given"] if other != given]}
            assert not exactpos.verify(certificate | {"statement": fewer})


@pytest.mark.parametrize("theorem", [pade.theorem_1, pade.theorem_2, inverse.theorem_6.repair])
def test_a_step_fails_without_any_one_of_its_premises(theorem):
    certificate = theorem.prove("all").certificate
    for k, step in enumerate(certificate["evidence"]["steps"]):
        if step.get("from"):
            mutant = copy.deepcopy(certificate)
            mutant["evidence"]["steps"][k]["from"] = []
            assert not exactpos.verify(mutant), step["fact"]


def test_the_papers_argument_for_theorem_6_is_rejected_at_its_faulty_step():
    steps = [
        "nonneg(-inv(A))",
        "schur(-inv(A))",
        "hurwitz(inv(A))",
        "real_spectrum(A)",
        "positive_spectrum(-inv(A))",
    ]
    proof = exactpos.prove(
        given=inverse.theorem_6.given, show=inverse.theorem_6.show, proof=steps, size="all"
    )
    assert (proof.verdict, proof.argument.verdict) == ("refuted", "undecided")
    assert proof.argument.reason.startswith("the step real_spectrum(A) is false at A = [")


def test_a_restatement_of_the_ledger_is_cited():
    restated = Theorem("t", given=["metzler(A)", "hurwitz(A)"], show=["nonneg(-inv(A))"])
    (item,) = exactpos.audit(exactpos.Paper("mine", "", [restated])).items
    assert (item.status, "m-matrix" in item.rests_on) == ("cited", True)


W = "(I + 0*A*B)"
NEVER_DEFINED = f"det((-I + {W})*inv({W} - I))"


def general(given, show, *steps):
    statement = {"property": "every-size", "size": "n", "declare": DECLARED | {"x": "scalar"}}
    hypotheses = [{"fact": formula, "by": "hypothesis"} for formula in given]
    return {
        "format": 2,
        "statement": statement | {"given": given, "show": [show]},
        "verdict": "proved",
        "evidence": {"rule": "steps", "steps": [*hypotheses, *steps]},
    }


def last(show, rule, given=(), cases=1, **terms):
    step = {"fact": show, "by": rule, "from": list(given)} | ({"with": terms} if terms else {})
    if rule in AXIOMS:
        step |= {"by": "lemma", "lemma": rule, "sizes": dict.fromkeys(axiom(rule).dimensions, "n")}
    if rule in ("logic", "entries", "eigenvalues"):
        step["cases"] = [{"rule": "cases"}] * cases
    return general(list(given), show, step)


@pytest.mark.parametrize(
    "certificate",
    [
        last("nonneg(A + B)", "entries", ["nonneg(A)", "nonneg(B)"], cases=2),
        last("nonneg(A*B)", "product", ["nonneg(A)", "nonneg(B)"], X="A", Z="B"),
        last("A*inv(A) = I", "identity", ["invertible(A)"]),
        last("hurwitz(2*A)", "eigenvalues", ["hurwitz(A)"], of="A"),
        last("hurwitz(A) or not hurwitz(A)", "logic"),
    ],
)
def test_a_handwritten_proof_is_accepted(certificate):
    assert exactpos.verify(certificate)


@pytest.mark.parametrize(
    "certificate",
    [
        last("A*B = B*A", "identity"),
        last("A*inv(A) = I", "identity"),
        last("x/x = 1", "logic"),
        last("hurwitz(inv(A)) or not hurwitz(inv(A))", "logic"),
        last("nonneg(A)", "entries", ["metzler(A)"], cases=2),
        last("nonneg(A)", "entries", ["all(i, A[i, i] >= 0)"], cases=2),
        last("nonneg(A)", "entries", ["all(i, A[i, i] >= 0)"], cases=1),
        last("all(i, j, A[i, j] = A[j, i])", "entries", cases=2),
        last("hurwitz(A + B)", "eigenvalues", ["hurwitz(A)", "hurwitz(B)"], of="A"),
        last("hurwitz(A + transpose(A))", "eigenvalues", ["hurwitz(A)"], of="A"),
        last("nonneg(A*B)", "product", ["nonneg(A)"], X="A", Z="B"),
        last("positive(A*B)", "product", ["nonneg(A)", "nonneg(B)"], X="A", Z="B"),
        last("nonneg(A*B)", "multiple", ["A >= 0", "nonneg(B)"], a="A", X="B"),
        last("nonneg(A)", "hypothesis"),
        last("pade(inv(A), 0) = I", "identity"),
        last("inv(A)**0 = I", "identity"),
        last("size(inv(A)) = size(A)", "logic"),
        last("A[1, 2] = A[1, 2]", "identity"),
        last("sqrt(x) = sqrt(x)", "identity"),
        last("all(i, A[i + 1, i] = A[i + 1, i])", "entries"),
        last("all(i, j: m, i = j)", "entries"),
        last("size(A) = size(eye(m))", "logic"),
        last(
            f"({NEVER_DEFINED} = 7 or true) implies det(0*I) = det({W}*inv({W}))",
            "logic",
            [f"invertible({W})"],
        ),
        general(
            [],
            "nonneg(A)",
            {
                "fact": "nonneg(A) implies nonneg(A)",
                "by": "supposition",
                "cases": [[{"fact": "nonneg(A)", "by": "hypothesis"}]],
            },
        ),
    ],
)
def test_forged_proofs_are_rejected(certificate):
    assert not exactpos.verify(certificate)
