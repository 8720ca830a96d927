import ast
import copy
import json
import random
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactpos
from exactpos import kernel
from exactpos.algebra.root_counts import RootCounts
from tests import oracles

TINY = Fraction(1, 10**30)
FLIPPED = {"proved": "refuted", "refuted": "proved"}


def texts(matrix):
    return [[str(x) for x in row] for row in matrix]


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("shift", [-TINY, 0, TINY, -1, 1])
def test_a_flipped_verdict_or_an_opposite_matrix_is_rejected(seed, shift):
    size = 1 + seed % 6
    matrix = oracles.random_metzler(random.Random(seed), size, shift)
    opposite = oracles.random_metzler(random.Random(seed), size, 0 if shift < 0 else -TINY)
    certificate = json.loads(json.dumps(exactpos.is_hurwitz(matrix).certificate))
    assert certificate["statement"] == {"property": "hurwitz", "A": texts(matrix)}
    assert exactpos.verify(certificate)
    assert not exactpos.verify(certificate | {"verdict": FLIPPED[certificate["verdict"]]})
    assert not exactpos.verify(
        certificate | {"statement": {"property": "hurwitz", "A": texts(opposite)}}
    )


@pytest.mark.parametrize("seed", range(30))
def test_evidence_for_one_general_matrix_never_certifies_a_wrong_verdict_on_another(seed):
    chance = random.Random(seed)
    first, second = (
        oracles.added(oracles.random_matrix(chance, 3), oracles.scaled(oracles.identity(3), -2))
        for _ in "12"
    )
    statement = {"property": "hurwitz", "A": texts(second)}
    wrong = "refuted" if oracles.is_hurwitz(second) else "proved"
    assert not exactpos.verify(
        exactpos.is_hurwitz(first).certificate | {"statement": statement, "verdict": wrong}
    )


def test_a_proof_does_not_survive_the_loss_of_a_hypothesis():
    theorem = exactpos.Theorem("t", given=["metzler(A)", "hurwitz(A)"], show=["nonneg(-inv(A))"])
    certificate = theorem.prove(size=2).certificate
    assert exactpos.verify(certificate)
    for kept in certificate["statement"]["given"]:
        assert not exactpos.verify(
            certificate | {"statement": certificate["statement"] | {"given": [kept]}}
        )


def claim(show, evidence, verdict="proved", **statement):
    return {
        "format": 2,
        "statement": {"declare": {"x": "scalar"}, "show": [show], **statement},
        "verdict": verdict,
        "evidence": evidence,
    }


@pytest.mark.parametrize(
    "certificate",
    [
        claim("x**2 > 0", {"rule": "cases"}),
        claim("x**2 > 0", {"rule": "line"}),
        claim("x/x = 1", {"rule": "cases"}),
        claim("x**2 != 2", {"rule": "line"}),
        claim("false", {"rule": "cases", "steps": [{"sum": ["x", "-x"]}]}, assume=["x > 0"]),
        claim("false", {"rule": "cases", "steps": [{"sum": ["x - 1"]}]}, assume=["x > 1"]),
        claim("x > 1", {"rule": "cases", "factors": ["x*x"]}, assume=["x > 0"]),
        claim(
            "x > 0", {"rule": "counterexample", "values": {"x": "-1"}}, "refuted", assume=["x > 1"]
        ),
        claim("1/x > 0", {"rule": "counterexample", "values": {"x": "0"}}, "refuted"),
        claim(
            "hurwitz(A)",
            {"rule": "cases", "readings": {"hurwitz(A)": {"test": "minors"}}},
            let={"A": [["-1", "-3", "0"], ["0", "-1", "-3"], ["-3", "0", "-1"]]},
        ),
        claim(
            "sqrt(2) = 141421356237309504880168872420969807856967187537694/10**50",
            {"rule": "cases"},
        ),
    ],
)
def test_false_claims_are_rejected(certificate):
    assert not exactpos.verify(certificate)


JUNK = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-3, 3)
    | st.floats()
    | st.sampled_from(["1", "-1/0", "A", "", "1e9"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["rule", "A", "sum"]), inner, max_size=2)
    ),
    max_leaves=5,
)


def places(value, path=()):
    items = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    for key, inner in items:
        yield (*path, key)
        yield from places(inner, (*path, key))


@pytest.mark.parametrize("source", ["[-3 1; 1 -3]", "[0 1; -1 0]", "[-a 1; 0 -1]"])
@given(data=st.data())
def test_a_malformed_certificate_gets_a_reason_and_no_crash(source, data):
    certificate = copy.deepcopy(exactpos.is_hurwitz(source).certificate)
    *route, last = data.draw(st.sampled_from(list(places(certificate))))
    holder = certificate
    for key in route:
        holder = holder[key]
    holder[last] = data.draw(JUNK)
    assert exactpos.verify(certificate).reason


def test_the_kernel_has_no_assert():
    for path in Path(kernel.__file__).parent.rglob("*.py"):
        assert not any(
            isinstance(node, ast.Assert) for node in ast.walk(ast.parse(path.read_text()))
        )


def test_a_count_that_the_kernel_disputes_is_no_verdict(monkeypatch):
    miscounted = RootCounts(2, 0, 0, 0, 0, 2), ()
    monkeypatch.setattr("exactpos.decide.numeric._counted", lambda *_: miscounted)
    assert exactpos.is_hurwitz("[0 1; -1 0]").verdict == "undecided"
    assert exactpos.is_hurwitz("[-1 1; -1 -1]").verdict == "proved"
    with pytest.raises(exactpos.UndecidedError, match="kernel's check"):
        exactpos.roots("s^2 + 1")
