"""Digits that an enclosure supports, and eigenvalues, against mpmath's."""

import random
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactpos
from exactpos.algebra.decimals import Number
from exactpos.algebra.radicals import square_split


@given(st.fractions(-99, 99), st.fractions(1, 9), st.integers(-30, 2))
def test_every_digit_holds_throughout_the_enclosure(low, width, power):
    high = low + width * Fraction(10) ** power
    number = Number.between(low, high)
    for text in filter(None, [number.approx, str(number).partition("≈ ")[2]]):
        last_place = Fraction(10) ** Decimal(text).normalize().as_tuple().exponent
        assert all(abs(end - Fraction(text)) <= last_place / 2 for end in (low, high))
        assert text != "0" or high - low < 1e-19


def test_a_wide_enclosure_is_printed_as_one():
    number = Number.between(Fraction(-2), Fraction(-1))
    assert (str(number), number.approx) == ("between -2 and -1", "")


def test_a_stiff_perron_root_is_not_zero():
    matrix = np.diag(-np.arange(2.0, 102)) + np.eye(100, k=1) + np.eye(100, k=-1)
    root, true = exactpos.analyze(matrix).dominant, np.linalg.eigvalsh(matrix)[-1]
    assert root.interval[0] - 1e-9 < true < root.interval[1] + 1e-9
    assert not root.approx or abs(float(root) - true) < 0.5


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("[-2 1; 0 -2]", [("-2", "0", 2)]),
        ("[1 1; 1 0]", [("1/2 + sqrt(5)/2", "0", 1), ("1/2 - sqrt(5)/2", "0", 1)]),
        ("[0 1; -4 0]", [("0", "2", 1), ("0", "-2", 1)]),
        ("(s^2 + s + 1)^2", [("-1/2", "sqrt(3)/2", 2), ("-1/2", "-sqrt(3)/2", 2)]),
    ],
)
def test_closed_forms(cli, source, expected):
    found = cli("analyze", source, "--json").json["eigenvalues"]
    assert [(z["re"]["exact"], z["im"]["exact"], z["multiplicity"]) for z in found] == expected


def random_rows(seed):
    chance = random.Random(seed)
    size = chance.choice([3, 3, 4, 4, 5, 14])
    return [[chance.randint(-4, 4) for _ in range(size)] for _ in range(size)]


@pytest.mark.parametrize(
    "source",
    [*map(random_rows, range(10)), "s^6 + 5s^4 + 6s^2 + 1", "s^4 + 1", "s^14 - 3"],
    ids=str,
)
def test_eigenvalues_are_mpmaths(source):
    result = exactpos.analyze(source)
    with mpmath.workdps(60):
        others = list(mpmath.eig(mpmath.matrix(result.system.A.tolist()), right=False))
        for re, im, multiplicity in result.eigenvalues:
            z = mpmath.mpc(re.approx, im.approx)
            for _ in range(multiplicity):
                nearest = min(others, key=lambda other: abs(other - z))
                others.remove(nearest)
                assert abs(nearest - z) < 1e-17
            for part in (re, im):
                if part.exact:
                    assert abs(sympy.N(part.exact, 30) - sympy.Float(part.approx, 30)) < 1e-17
    assert not others
    assert (
        sum(z.multiplicity * (z.re.exact == "0") for z in result.eigenvalues)
        == result.spectrum.axis
    )


def test_eigenvalues_of_a_symbolic_matrix(cli):
    text = "[-a b 0; s -b 0; 1 1 -a]"
    found = cli("analyze", text, "--json").json["eigenvalue_formulas"]
    point = {"a": 2, "b": 3, "s": 5}
    values = sorted(float(sympy.sympify(x["formula"]).subs(point)) for x in found)
    true = np.linalg.eigvals(np.array(exactpos.load(text, values=point).A, dtype=float))
    assert values == pytest.approx(sorted(true))


def test_eigenvalues_far_apart_in_size():
    found = exactpos.analyze("[-1e2000 1; 1 1e-2000]").eigenvalues
    assert [z.re.approx for z in found] == ["2e-2000", "-1e+2000"]


def test_a_long_radicand_loses_only_its_small_squares():
    large = (2**521 - 1) * (2**607 - 1)
    assert square_split(12 * large) == (2, [3, large])
    assert square_split(3 * large**2) == (large, [3])
