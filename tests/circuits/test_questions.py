"""Structure, boundaries, tolerances and transfer functions, against textbook answers."""

import itertools
import random

import numpy as np
import pytest
import sympy

import exactpos
from tests.circuits.reference import CASES, formula, is_stable, lc_ladder, netlist, s, same
from tests.oracles import EXAMPLES

EQUAL = {"R1": "1k", "R2": "1k", "C1": "10n", "C2": "10n"}
SERIES = ["V1 i 0 1", "R1 i a {R}", "L1 a b {L}", "C1 b 0 {C}"]


def assert_certified(result):
    assert result.verdict.trust == "kernel"
    assert all(map(exactpos.verify, result.verdict.certificates))


@pytest.mark.parametrize(
    "cards",
    [
        lc_ladder(20),
        lc_ladder(7)[:-1],
        [*lc_ladder(7), *lc_ladder(6, "E1 m 0 n3 0 {K}", "m", "b"), "Rload m 0 {Rx}"],
        ["R1 a 0 {R}", "C1 a 0 {C}", "L1 a 0 {L}", "L2 b 0 {M}", "R2 b 0 {S}", "K1 L1 L2 {k}"],
    ],
    ids=["order 20", "open end", "buffered", "transformer"],
)
def test_a_passive_network_is_always_stable(cards):
    result = exactpos.derive("stable", netlist(*cards))
    assert result.condition is sympy.true
    assert "always" in str(result)
    assert "circuit" in result.verdict.certificate["statement"]
    assert "energy" in result.verdict.certificate["evidence"]
    assert_certified(result)


def test_a_mode_that_may_miss_the_resistor_is_found():
    """Two series tanks in parallel ring between themselves if they are tuned alike."""
    cards = ["R1 a 0 1", "L1 a b 1", "C1 b 0 {c}", "L2 a d 2", "C2 d 0 3"]
    condition = exactpos.derive("stable", netlist(*cards)).condition
    assert [bool(condition.subs("c", c)) for c in (5, 6, 7)] == [True, False, True]
    assert exactpos.analyze(netlist(*cards)).stable.verdict == "refuted"


def test_only_the_active_block_is_left_to_algebra():
    wien = (CASES / "wien.cir").read_text().splitlines()[1:-1]
    cards = [*wien, *lc_ladder(9, "E2 m2 0 out 0 1", "m2", "b")]
    result = exactpos.derive("stable", netlist(*cards))
    assert "K < 1 + R1/R2 + C2/C1" in str(result)
    assert_certified(result)
    assert exactpos.analyze(netlist(*cards), assume="K < 1").stable.trust == "kernel"


@pytest.mark.parametrize("kind", "CL")
def test_one_kind_of_storage_has_real_poles(kind):
    cards = [f"R{k} {k} {k + 1} 1\n{kind}{k} {k + 1} 0 1" for k in range(1, 11)]
    text = netlist("V1 1 0 1", *cards, f"{kind}x 2 3 1")
    result = exactpos.derive("real-poles", text, symbolic=True)
    assert result.condition is sympy.true
    assert_certified(result)


def test_no_branch_that_the_assumptions_exclude(cli):
    data = cli("derive", "overdamped", netlist(*SERIES), "--for", "R", "--json").json
    assert (data["condition"], data["trust"]) == ("R >= 2*sqrt(L/C)", "kernel")


@pytest.mark.parametrize(
    ("source", "options", "ways"),
    [
        (CASES / "wien.cir", [], {"Eq(K, 1 + R1/R2 + C2/C1)": "1/sqrt(C1*C2*R1*R2)"}),
        (CASES / "sallen-key.sch", [], {"Eq(K, 1 + C2*(R1 + R2)/(C1*R1))": "1/sqrt(C1*C2*R1*R2)"}),
        (CASES / "phase-shift.cir", [], {"Eq(K, -1)": "oo", "Eq(K, 29)": "1/(sqrt(6)*C*R)"}),
        ("s^3 + 3s^2 + 2s + K", [], {"Eq(K, 0)": "0", "Eq(K, 6)": "sqrt(2)"}),
        ("(s + 1)^4 + K = 0", [], {"Eq(K, -1)": "0", "Eq(K, 4)": "1"}),
        ("s^3 + a*s^2 + b*s + K", ["--assume", "positive"], {"Eq(K, a*b)": "sqrt(b)"}),
        ("s^4 + k*s^3 + 3s^2 + k*s + 1", [], {"Eq(k, 0)": None}),
        ("z^2 - z + K", ["--kind", "discrete"], {"Eq(K, 0)": "0", "Eq(K, 1)": "acos(1/2)"}),
    ],
)
def test_the_frequency_at_each_boundary(cli, source, options, ways):
    data = cli("derive", "stable", source, *options, "--json").json
    assert {way["condition"]: way["frequency"] for way in data["boundary"]} == ways
    assert data["trust"] == "kernel"


def test_a_polynomial_is_not_taken_for_a_matrix():
    k = sympy.Symbol("k")
    assert exactpos.derive("stable", s**2 + k * s + 1).condition == (k > 0)
    assert exactpos.derive("real-poles", "s^2 + 2s + k").condition == (k <= 1)
    assert exactpos.derive("stable", "[s^2 - 1]").intervals[0].high.exact == "1"
    assert exactpos.derive("stable", "z^2 + k").system.kind == "discrete"
    with pytest.raises(exactpos.InputError, match="in z is discrete"):
        exactpos.derive("stable", "z^2 + k", kind="continuous")


def test_derive_and_transfer_claim_no_more_than_the_model_gives():
    k = sympy.Symbol("k")
    assert exactpos.derive("stable", "(s + 1)/(s^2 + k*s + 1)").condition == (k > 0)
    assert exactpos.derive("positive", "1/(s^2 + k*s + 2)").verdict.verdict == "undecided"
    local = exactpos.derive("stable", "x' = -k*x - x^3", at={"x": 0})
    assert str(local).startswith("Its linearisation is stable exactly when")
    decay = exactpos.transfer("x' = -log(2)*x + u; out = x", inputs="u")
    assert decay.dc_gain[0] == 1 / sympy.log(2)
    assert "out/u" in str(decay)
    with pytest.raises(exactpos.InputError, match="no inputs or outputs"):
        exactpos.transfer("s^2 + 2s + 5")


def test_nothing_unchecked_is_given_after_a_timeout(cli):
    rows = "; ".join(" ".join(f"a{i}{j}" for j in range(4)) for i in range(4))
    data = cli("derive", "stable", f"[{rows}]", "--timeout", "0.7", "--json").json
    assert (data["verdict"], data["condition"], data["solved"]) == ("undecided", None, None)


def test_a_recurring_sum_is_named():
    text = str(exactpos.derive("step-bound", EXAMPLES / "rc.cir", method="pade:2"))
    assert "D2 = R1*R2 + R1*R3 + R2*R3" in text
    assert text.count("R1*R2 + R1*R3 + R2*R3") == 1


def test_tolerances_of_the_wien_bridge():
    result = exactpos.derive("stable", CASES / "wien.cir", values=EQUAL, vary="5%")
    assert result.condition == (sympy.Symbol("K") < sympy.Rational(59, 21))
    assert_certified(result)
    inside, edge = (
        exactpos.analyze(CASES / "wien.cir", values=EQUAL, vary=["5%", f"K=2..{k}"]).stable
        for k in ("2.8", "59/21")
    )
    assert (inside.verdict, inside.trust) == ("proved", "kernel")
    assert [edge.counterexample[name] for name in ("K", "R1", "R2")] == ["59/21", "950", "1050"]


def test_tolerances_of_the_phase_shift_oscillator():
    source, values = CASES / "phase-shift.cir", {"R": 1, "C": 1}
    (interval,) = exactpos.derive("stable", source, values=values, vary="5%").intervals
    system, limit = exactpos.load(source, values=values, vary="5%"), float(interval.high)
    corners = [
        dict(zip(system.varied, x, strict=True)) for x in itertools.product((0.95, 1.05), repeat=6)
    ]
    assert all(is_stable(system, corner | {"K": limit - 1e-6}) for corner in corners)
    assert not all(is_stable(system, corner | {"K": limit + 1e-6}) for corner in corners)
    for k, outcome in (("27.33", "proved"), ("27.34", "refuted")):
        verdict = exactpos.analyze(
            source, values=values | {"K": k}, vary="5%", only="stable"
        ).stable
        assert (verdict.verdict, verdict.trust) == (outcome, "kernel")


def test_the_worst_case_may_lie_inside_the_box():
    """The bound is the least of x + 2/x, at x = sqrt(2); both ends give 3."""
    matrix, vary = "[K - x - 2/x]", "x=1..2"
    assert exactpos.derive("stable", matrix, vary=vary).intervals[0].high.exact == "2*sqrt(2)"
    for k, outcome in (("2.82", "proved"), ("2.83", "refuted")):
        verdict = exactpos.analyze(matrix, vary=vary, values={"K": k}).stable
        assert (verdict.verdict, verdict.trust) == (outcome, "kernel")


@pytest.mark.parametrize("seed", range(6))
def test_a_robust_condition_agrees_with_a_grid(seed):
    a, b, c, d = (random.Random(seed * 4 + k).randint(-3, 3) for k in range(4))
    damping = f"{a}*x^2 + {b}*x*y + {c}*y^2 + {d}*x"
    result = exactpos.derive("stable", f"s^2 + (K + {damping})*s + 1", vary=["x=-1..2", "y=-1..1"])
    grid = np.meshgrid(np.linspace(-1, 2, 601), np.linspace(-1, 1, 401))
    least = np.min(sympy.lambdify(sympy.symbols("x y"), formula(damping))(*grid))
    assert float(result.intervals[0].low) == pytest.approx(-least, abs=1e-3)


@pytest.mark.parametrize(
    ("vary", "complaint"),
    [
        ("R9=1%", "no such part"),
        ("2..3", "needs a name"),
        ("K=3..2", "lower end"),
        ("100%", "below"),
    ],
)
def test_bad_tolerances(vary, complaint):
    with pytest.raises(exactpos.InputError, match=complaint):
        exactpos.analyze(CASES / "wien.cir", vary=vary)


def test_the_transfer_function_of_a_sallen_key_filter(cli):
    data = cli("transfer", CASES / "sallen-key.sch", "--observe", "v(4)", "--json").json
    expected = "K/(C1*C2*R1*R2*s**2 + (C2*(R1 + R2) + (1 - K)*C1*R1)*s + 1)"
    assert same(formula(data["transfer"][0][0]), formula(expected))
    assert (data["dc_gain"], data["trust"]) == ([["K"]], "kernel")
    total = sum(formula(pole["formula"]) for pole in data["poles"])
    assert same(total, formula("((K - 1)*C1*R1 - C2*(R1 + R2))/(C1*C2*R1*R2)"))


def test_poles_zeros_and_hidden_modes():
    values = {"R": 2, "L": 1, "C": "1/5"}
    result = exactpos.transfer(
        netlist(*SERIES, "R2 x 0 1", "C2 x 0 1"), observe="v(i,a)", values=values
    )
    assert same(result.transfer[0], 2 * s / (s**2 + 2 * s + 5))
    assert [(p.re.exact, p.im.exact) for p in result.poles] == [("-1", "2"), ("-1", "-2")]
    assert ([zero.re.exact for zero in result.zeros[0][0]], result.hidden_modes) == (["0"], 1)
    cubic = exactpos.transfer({"A": "[0 1 0; 0 0 1; -1 -3 -1]", "B": "[0; 0; 1]"}, observe="x1")
    found = [complex(float(p.re), float(p.im)) for p in cubic.poles]
    assert np.sort_complex(found) == pytest.approx(np.sort_complex(np.roots([1, 1, 3, 1])))


def test_only_transfer_takes_the_derivative_of_a_source():
    text = netlist("V1 a 0 1", "C1 a 0 2", "R1 a b 1", "C2 b 0 1")
    assert same(exactpos.transfer(text, observe="i(V1)").transfer[0], -2 * s - s / (s + 1))
    with pytest.raises(exactpos.InputError, match="only transfer"):
        exactpos.analyze(text, observe="i(V1)")


def test_the_bode_plot():
    pytest.importorskip("matplotlib")
    result = exactpos.transfer(netlist("V1 i 0 1", "R1 i a 1k", "C1 a 0 1u"), observe="v(a)")
    gain, phase = (axes.lines[0].get_data() for axes in result.plot().axes)
    assert np.interp(1000, *gain) == pytest.approx(-3.0103, abs=1e-3)
    assert np.interp(1000, *phase) == pytest.approx(-45, abs=1e-2)


def test_a_voltage_across_a_transformer_is_not_observed():
    text = netlist("I1 0 a 1", "R1 a 0 1", "L1 a 0 1", "L2 b c 4", "R2 b c 1", "K1 L1 L2 0.5")
    assert sympy.Matrix([[0, -1]]) == exactpos.load(text, observe="v(b,c)").C
    with pytest.raises(exactpos.InputError, match="not determined"):
        exactpos.load(text, observe="v(b)")


@pytest.mark.parametrize("value", ["{K - 1}", "{R*(K - 1)}"])
def test_no_part_of_a_box_is_assumed_away(value):
    """The resistance is negative below K = 1."""
    circuit = netlist(f"R1 a 0 {value}", "C1 a 0 1")
    assert exactpos.analyze(circuit, vary="K=0..3").stable.verdict == "refuted"
    assert exactpos.derive("stable", circuit, vary="K=0..3").condition == sympy.false
    assert exactpos.analyze(circuit, vary="K=2..3").stable.verdict == "proved"


def test_a_varied_coupling_is_judged_by_its_value():
    cards = ["R1 a 0 1", "L1 a 0 1", "L2 b 0 1", "R2 b 0 1"]
    assert exactpos.analyze(netlist(*cards, "K1 L1 L2 {x/2}"), vary="x=0..1").stable
    with pytest.raises(exactpos.InputError, match="between -1 and 1"):
        exactpos.load(netlist(*cards, "K1 L1 L2 {2*x}"), vary="x=0..0.9")


def test_no_gain_is_lost_to_the_choice_of_states():
    """v(C1) = -K*v(b) and v(C2) = (1 - K)*v(b), so the one pole is -(2 - K)/(1 - K)."""
    cards = ["C1 a b 1", "E1 b a b 0 {K}", "C2 a 0 1", "R1 a 0 1", "R2 b 0 1"]
    for listing in (cards, cards[::-1]):
        found = exactpos.derive("stable", netlist(*listing)).condition
        assert [bool(found.subs("K", k)) for k in (-1, 0, 1.5, 3)] == [True, True, False, True]


def test_two_outputs_cannot_share_a_name():
    circuit = netlist("V1 i 0 1", "R1 i C1 1", "R2 C1 a 1", "C1 a 0 1")
    with pytest.raises(exactpos.InputError, match="would both give"):
        exactpos.transfer(circuit, observe=["C1", "v(C1)"])
