"""Polynomials, characteristic equations and transfer functions. Poles were found by hand."""

import pytest
import sympy

import exactpos

s, k = sympy.symbols("s k")


@pytest.mark.parametrize(
    ("source", "polynomial"),
    [
        ("(1/(s-1))*((s-1)/(s+1))", s**2 - 1),
        ("-((s-1)/(s^2-1))", s**2 - 1),
        ("((s-1)/(s^2-1))^2", (s**2 - 1) ** 2),
        ("(s-1)*(s-1)^-1/(s+1)", s**2 - 1),
        ("1 + (s-1)/(s^2-1)", s**2 - 1),
        ("1/s + 1/s^2 + 1/(s+1)", s**2 * (s + 1)),
        ("(1/s)/(1 + 1/s)", s + 1),
        ("1/(1 + 1/s + 1/s^2)", s**2 + s + 1),
        ("1/(1 - 3*z^-1 + 2*z^-2)", s**2 - 3 * s + 2),
        ("1 + k/(s*(s+1)) = 0", s**2 + s + k),
        ("s = -k", s + k),
        ("0 = s^2 + k", s**2 + k),
        ("s^2 + k == 0", s**2 + k),
        ("1 - 2/z = 0", s - 2),
        ("s^2 + 3s = -2", s**2 + 3 * s + 2),
        ("p(s) = s^2 + k = 0", s**2 + k),
        (s**2 + 3 * s + 2, s**2 + 3 * s + 2),
        (sympy.Poly(s**2 + k, s), s**2 + k),
        (sympy.Eq(s**2, k), s**2 - k),
        (1 / (s + 1), s + 1),
    ],
)
def test_the_eigenvalues_are_the_poles_as_written(source, polynomial):
    matrix = exactpos.load(source).A
    found = (s * sympy.eye(matrix.rows) - matrix).det()
    plain = found.subs({x: sympy.Symbol(x.name) for x in found.free_symbols})
    assert sympy.expand(plain - polynomial) == 0


def test_values_go_in_first():
    assert sympy.Matrix([-1]) == exactpos.load("K*s^2 + s + 1", values={"K": 0}).A
    assert sympy.Matrix([-2]) == exactpos.load("1/(s + pi)", values={"pi": 2}).A


def test_a_rate_called_s_is_an_entry():
    assert str(exactpos.load("-2s").A[0]) == "-2*s"
    assert sympy.Matrix([-2]) == exactpos.load("1 - s", values={"s": 3}).A
    assert "1×1" in exactpos.load("lambda^2 + lambda + 1").notes[-1]


def test_a_polynomial_has_no_fractional_order():
    with pytest.raises(exactpos.InputError, match="has no order"):
        exactpos.load("s^2 - s + 1", order="0.5")


def test_steps_do_not_judge_the_signs_of_a_realisation():
    result = exactpos.steps("1/(s^2 + 3s + 2)", "euler")
    assert result.positive.verdict.verdict == "undecided"
    assert result.bound is None
    assert [x.high.exact for x in result.stable] == ["1"]
