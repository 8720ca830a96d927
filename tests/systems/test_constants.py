"""Entries with exp and log: decided through enclosures, or left undecided."""

import random

import numpy as np
import pytest
import scipy.linalg
import sympy

import exactpos


@pytest.mark.parametrize(
    ("text", "options", "positive", "stable"),
    [
        ("[-log(2)/5.27 0; log(2)/5.27 -ln(2)/3]", {}, "proved", "proved"),
        ("[-log(2)/5.27 0; log(2)/5.27 0]", {}, "proved", "refuted"),
        ("[-log(2) log(2); log(2) -log(2)]", {}, "proved", "refuted"),
        ("[0 1.2214; exp(-0.2) 0]", {"kind": "discrete"}, "proved", "proved"),
        ("[0 1.2215; exp(-0.2) 0]", {"kind": "discrete"}, "proved", "refuted"),
        ("[-exp(-800)]", {}, "proved", "proved"),
        (
            "[log(2) - 0.6931471805599453094172321214581765680755001343602552541206801]",
            {},
            "proved",
            "proved",
        ),
        ("[0.5^(1/T)]", {"kind": "discrete", "values": {"T": "5.27"}}, "proved", "proved"),
        ("[-1 log(0.5); 1 -1]", {}, "refuted", "proved"),
        ("[0 -log(2); 1 0]", {}, "refuted", "refuted"),
        ("[-log(2)/T 0; 1 -1]", {"assume": "T > 0"}, "proved", "proved"),
        ("[-log(2) k; 1 -1]", {"assume": "k > 0"}, "proved", "refuted"),
        ("[-k]", {"assume": "k > 0", "values": {"k": "log(2)"}}, "proved", "proved"),
        # These are exactly on the boundary, which no enclosure can show.
        ("[log(6) - log(2) - log(3)]", {}, "proved", "undecided"),
        ("[-1 log(6) - log(2) - log(3); 0 -1]", {}, "undecided", "proved"),
        ("[0 exp(1); exp(-1) 0]", {"kind": "discrete"}, "proved", "undecided"),
    ],
)
def test_verdicts(text, options, positive, stable):
    result = exactpos.analyze(text, **options)
    assert (result.positive.verdict, result.stable.verdict) == (positive, stable)
    assert result.stable.trust != "kernel"
    for value in (result.stable.counterexample or {}).values():
        assert sympy.Rational(value) >= sympy.log(2)


@pytest.mark.parametrize("seed", range(12))
def test_against_floats(seed):
    chance = random.Random(seed)
    forms = ["log({})/4", "exp(-{}/3)", "2^(1/{})/3", "0*{}", *["-log10({})"] * (seed % 2)]
    rows = [[chance.choice(forms).format(chance.randint(3, 9)) for _ in range(3)] for _ in range(3)]
    floats = [
        [float(sympy.sympify(x, {"log10": lambda y: sympy.log(y, 10)})) for x in r] for r in rows
    ]
    radius, result = max(abs(np.linalg.eigvals(floats))), exactpos.analyze(rows, kind="discrete")
    assert bool(result.stable) == (radius < 1)
    assert bool(result.positive) == (np.min(floats) >= 0)
    assert not result.positive or float(result.dominant) == pytest.approx(radius)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("[log(0)]", "positive argument"),
        ("[log(1 - sqrt(2))]", "positive argument"),
        ("[1/(log(4) - 2*log(2))]", "needs"),
        ("[sqrt(log(0.5))]", "needs"),
        ("[exp(-k)]", "give k with --set"),
        ("[e^(-0.2)]", r"exp\(x\)"),
        ("[exp(exp(exp(9)))]", "limit"),
        ("[log(2)+]", r"'log\(2\)\+', character 8"),
    ],
)
def test_refusals(text, complaint):
    with pytest.raises(exactpos.InputError, match=complaint):
        exactpos.load(text)


def test_other_commands():
    text, rate = "[-log(2) 0; log(2) -1]", np.log(2)
    assert exactpos.load(text).A[1, 0] == sympy.log(2)
    assert exactpos.is_hurwitz(sympy.Matrix([[-sympy.log(2) * sympy.E]]))
    assert [bool(exactpos.discretize("[-log(2)]", step=h).positive) for h in (1.44, 1.45)] == [
        True,
        False,
    ]
    held = exactpos.discretize(text, "zoh", 1)
    assert np.allclose(np.array(held.A, dtype=float), scipy.linalg.expm([[-rate, 0], [rate, -1]]))
    assert "log_2 stands for log(2)" in str(exactpos.derive("stable", "[-log(2) k; 1 -1]"))
    with pytest.raises(exactpos.InputError, match="cannot be asked"):
        exactpos.check("inverse:theorem-6", text)


@pytest.mark.parametrize("size", [5, 10])
def test_sampling_keeps_both_verdicts_with_no_closed_form(size):
    flows = (f"x{i}' = k{(i - 1) % size}*x{(i - 1) % size} - (k{i} + d)*x{i}" for i in range(size))
    result = exactpos.discretize("; ".join(flows), "zoh", "t", assume="positive")
    assert (result.positive.verdict, result.stable.verdict, result.A) == ("proved", "proved", None)
