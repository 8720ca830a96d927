"""Models as equations. Jacobians are compared with SymPy's."""

import random

import pytest
import sympy

import exactpos

SIR = "S' = mu*N - beta*S*I/N - mu*S; I' = beta*S*I/N - (gamma + mu)*I"


@pytest.mark.parametrize(
    ("text", "literal", "states"),
    [
        ("x' = -a*x + b*y; y' = a*x - (b+c)*y", "[-a b; a -b-c]", "x y"),
        ("dx/dt = -a x + b y\ndy/dt = a x - (b+c) y  # tissue", "[-a b; a -b-c]", "x y"),
        ("d/dt x = -x(t) + 2y(t), d(y)/dt = x - y", "[-1 2; 1 -1]", "x y"),
        ("ẋ = −βx + y; ẏ = x", "[-beta 1; 1 0]", "x y"),
        ("{x'[t] == -k[1] x[t], y'[t] == k[1] x[t]}", "[-k1 0; k1 0]", "x y"),
        ("y' = x - y; x' = -2*x", "[-1 1; 0 -2]", "y x"),
        ("dS/dt = -d*S + I; dI/dt = -I", "[-d 1; 0 -1]", "S I"),
        ("dd/dt = -d; dx(1)/dt = d - x(1)", "[-1 0; 1 -1]", "d x1"),
        ("e' = -1e-3*e + 2e3y; y' = a*(e)", "[-0.001 2000; a 0]", "e y"),
        ("pi = 0.2; x' = -pi*x", "[-0.2]", "x"),
        ("pi' = -pi + y; y' = -y", "[-1 1; 0 -1]", "pi y"),
        ("m*x'' + c*x' + k*x = 0", "[0 1; -k/m -c/m]", "x x'"),
        ("d^2x/dt^2 = -x", "[0 1; -1 0]", "x x'"),
        ("x' = -x; y' = x' - y", "[-1 0; -1 -1]", "x y"),
        ("k = 2*r; flow = k*(x - y); x' = -flow; y' = flow", "[-2*r 2*r; 2*r -2*r]", "x y"),
        ("x' = -log(2)/5*x; x(0) = 3", "[-log(2)/5]", "x"),
        ("x[k+1] = 0.5*x[k] + y[k]; y[k+1] = x[k]/4", "[0.5 1; 1/4 0]", "x y"),
        ("N(t+1) = r*N(t)", "[r]", "N"),
        ("x_{n+1} = a*x_{n}", "[a]", "x"),
        ("x[n] = x[n-1] + 2*x[n-2]", "[1 2; 1 0]", "x[n-1] x[n-2]"),
        ("x[k+1] = x[k] + 2*x[k-1]", "[1 2; 1 0]", "x x[k-1]"),
    ],
)
def test_linear_equations(text, literal, states):
    system = exactpos.load(text)
    assert (system.A, system.states) == (exactpos.load(literal).A, tuple(states.split()))
    assert system.is_discrete == ("+1" in text or "-1]" in text)
    assert system.linearised_at is None


def test_values_are_put_in_once():
    system = exactpos.load("x' = -a*x + b*y; y' = -y", values={"a": "2*b", "b": "a"})
    assert exactpos.load("[-2*b a; 0 -1]").A == system.A


def test_an_input_goes_by_the_time_of_its_equation():
    assert exactpos.load("x[k] = x[k-1]/2 + 3u[k-1]", inputs=["u"]).B.tolist() == [[3]]


def test_inputs_outputs_and_constants():
    system = exactpos.load("x' = -x + 2u + 5; z' = x - z + w; y = 3z + u", inputs="u,w")
    assert system.inputs == ("u", "w", "1")
    assert [m.tolist() for m in (system.B, system.C, system.D)] == [
        [[2, 0, 5], [0, 1, 0]],
        [[0, 3]],
        [[1, 0, 0]],
    ]


@pytest.mark.parametrize(
    ("text", "options", "complaint"),
    [
        ("x' = -x + u", {}, "u has no state.*--inputs"),
        ("x' = -ax + by; y' = -y", {}, r"a\*x"),
        ("x' = -t*x", {}, "vary in time"),
        ("x[k+1] = k*x[k]", {}, "vary in time"),
        ("x' = -x(t-1)", {}, "delays"),
        ("x' = -x(t-tau)", {}, "delays"),
        ("x' = -x; y[k+1] = y[k]", {}, "equation 2"),
        ("x' = -x; x' = x", {}, "each state needs one"),
        ("x' = -x; x = 2", {}, "each state needs one"),
        ("x' = -x + y'", {}, "equation 1"),
        ("x'^2 = x", {}, "linear in x'"),
        ("x' = -x + u'", {"inputs": "u"}, "u': an input"),
        ("x' = -x", {"inputs": "u"}, "no equation has u"),
        ("a = b; b = a; x' = a*x", {}, "itself"),
        ("x' = x*(1 - x)", {}, "not linear.*--at x="),
        ("x' = -x^2/x", {}, "not linear"),
        ("x' = x*(1 - x)", {"at": {"x": "1/2"}}, "not an equilibrium: there x' is 1/4"),
        ("x' = x*(1 - x)", {"at": {"x": "1.0000000000000000000001"}}, "not an equilibrium"),
        ("x[k+1] = x[k]^2", {"at": {"x": 2}}, "not an equilibrium"),
        ("x' = -x^2/x", {"at": {"x": 0}}, "divisor x is 0"),
        ("x' = x*y; y' = -y", {"at": {"x": 0}}, "value for y"),
        ("x' = -x^2", {"at": {"x": 0, "q": 1}}, "no such state"),
        ("x' = 1 - exp(x)", {"at": {"x": 0}}, "rational in the states"),
        ("x' = -sqrt(x)", {"at": {"x": 0}}, "rational in the states"),
        ("x' = -x", {"kind": "discrete"}, "is continuous"),
    ],
)
def test_refusals(text, options, complaint):
    with pytest.raises(exactpos.InputError, match=complaint):
        exactpos.load(text, **options)


@pytest.mark.parametrize("seed", range(8))
def test_the_jacobian_is_sympys(seed):
    chance, states = random.Random(seed), sympy.symbols("x y z")
    point = {x: sympy.Rational(chance.randint(1, 9), 2) for x in states}

    def monomial():
        return chance.randint(1, 5) * chance.choice(states) * chance.choice([*states, 1])

    sides = [(monomial() - monomial()) / (1 + monomial()) for _ in states]
    sides = sympy.Matrix([side - side.subs(point) for side in sides])
    text = "; ".join(f"{x}' = {side}" for x, side in zip(states, sides, strict=True))
    system = exactpos.load(text, at={str(x): value for x, value in point.items()})
    assert sides.jacobian(states).subs(point) == system.A


@pytest.mark.parametrize(
    ("text", "value", "verdict"),
    [
        ("x' = x*(1 - x)", 1, "proved"),
        ("x' = x*(1 - x)", 0, "refuted"),
        ("x' = 1e-30*x - x^3", 0, "refuted"),
        ("x' = -x^3", 0, "undecided"),
        ("x' = x^3", 0, "undecided"),
        ("x'' = -x - x'^3", 0, "undecided"),
        ("x' = -a^2*x - x^3", 0, "undecided"),
        ("x' = a*x - x^3", 0, "refuted"),
        ("x[k+1] = 3*x[k]*(1 - x[k])", "2/3", "undecided"),
        ("x[k+1] = 4*x[k]*(1 - x[k])", "3/4", "refuted"),
        ("x' = 0*x", 1, "refuted"),
    ],
)
def test_the_boundary_is_not_decided_unless_the_equations_are_linear(text, value, verdict):
    stable = exactpos.analyze(text, at={"x": value}).stable
    assert stable.verdict == verdict
    assert all(sympy.Rational(x) > 0 for x in (stable.counterexample or {}).values())


def test_the_result_says_that_it_is_local_even_when_read_back(cli, tmp_path):
    arguments = "analyze", "x' = -x^3", "--at", "x=0"
    assert "The result is local" in cli(*arguments).text
    cli(*arguments, "--json", "--output", tmp_path / "a.json")
    assert exactpos.analyze(tmp_path / "a.json").stable.verdict == "undecided"


def test_an_epidemic_threshold():
    result = exactpos.derive("stable", SIR, at={"S": "N", "I": 0}, assume="positive")
    beta, gamma, mu = sympy.symbols("beta gamma mu")
    for value in (1, 3, 5):
        assert bool(result.condition.subs({beta: value, gamma: 1, mu: 2})) == (value < 3)


def test_values_are_put_in_before_the_equilibrium_is_checked():
    text, at = "x' = r*x*(1 - x/K)", {"x": 5}
    assert exactpos.load(text, values={"K": 5, "r": 2}, at=at).A.tolist() == [[-2]]
    with pytest.raises(exactpos.InputError, match="break the assumption"):
        exactpos.load(text, values={"K": 5}, at=at, assume="K < 2")


def test_a_subscript_is_time_where_another_is_shifted():
    assert sympy.Matrix([[2, 1], [1, 0]]) == exactpos.load("x_{n+1} = 2x_n + y_n; y_{n+1} = x_n").A
    with pytest.raises(exactpos.InputError):
        exactpos.load("x_{n+1} = a_n*x_{n}")


def test_the_boundary_is_undecided_for_steps_and_for_fractional_orders():
    assert exactpos.steps("x' = -x^3", at={"x": 0}).stable.verdict.verdict == "undecided"
    # The eigenvalues 1 ± i are on the edge of the sector of order 1/2.
    edge = exactpos.analyze("x' = x - y - x^3; y' = x + y", at={"x": 0, "y": 0}, order="0.5")
    assert edge.stable.verdict == "undecided"
