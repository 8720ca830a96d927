"""Spectra, exponentials, norms and quantifiers at one size, against mpmath and brute force."""

import itertools
import random
from fractions import Fraction

import mpmath
import pytest
import sympy

import exactpos
from tests import oracles

mp = mpmath.mp.clone()
mp.dps = 60


def awkward(chance, size):
    """Often singular, reducible, cyclic, or with repeated eigenvalues."""
    entries = chance.choice([[0, 1], [-1, 0, 0, 1], [0, 0, 1, 2], range(-4, 5), ["1/2", "1/3", 0]])
    return [[Fraction(chance.choice(entries)) for _ in range(size)] for _ in range(size)]


def spectrum(a):
    s = sympy.Symbol("s")
    poly = sympy.Poly(sympy.sqf_part(sympy.Matrix(a).charpoly(s).as_expr()), s)
    return [mp.mpc(*(str(x) for x in z.as_real_imag())) for z in poly.nroots(n=50, maxsteps=500)]


def decimal(a):
    return mp.matrix([[mp.mpf(x.numerator) / x.denominator for x in row] for row in a])


def holds(formula, a, **let):
    return exactpos.Theorem("t", show=[formula], let=let).check(a).conclusions[0].verdict


VALUES = {
    "rho(A)": lambda a: max(map(abs, spectrum(a))),
    "abscissa(A)": lambda a: max(z.real for z in spectrum(a)),
    "rho(A) - abscissa(-A)": lambda a: (
        max(map(abs, spectrum(a))) + min(z.real for z in spectrum(a))
    ),
    "exp(A)[1, size(A)]": lambda a: mp.expm(decimal(a))[0, len(a) - 1],
    "exp(trace(A))": lambda a: mp.exp(sum(decimal(a)[i, i] for i in range(len(a)))),
    "norm(exp(A), inf)": lambda a: mp.mnorm(mp.expm(decimal(a)), "inf"),
    "norm(A, 1)": lambda a: mp.mnorm(decimal(a), 1),
    "norm(A, 2)": lambda a: max(mp.svd_r(decimal(a), compute_uv=False)),
    "rank(A)": lambda a: sympy.Matrix(a).rank(),
    "adj(A)[size(A), 1]": lambda a: sympy.Matrix(a).adjugate()[-1, 0],
    "min(j, sum(i, hadamard(A, A')[i, j]))": lambda a: min(
        sum(a[i][j] * a[j][i] for i in range(len(a))) for j in range(len(a))
    ),
    "prod(i, (diag(A*ones) - diag_part(A))[i, i])": lambda a: sympy.prod(
        sum(row) - row[i] for i, row in enumerate(a)
    ),
}


@pytest.mark.parametrize("term", VALUES)
def test_values(term):
    chance = random.Random(term)
    for trial in range(12):
        a = awkward(chance, 1 + trial % 4)
        near, gap = Fraction(str(sympy.N(VALUES[term](a), 40))), Fraction(1, 10**20)
        assert holds(f"{near - gap} < {term} and {term} + 0 < {near + gap}", a) == "proved", a
        assert holds(f"{term} >= {near + gap}", a) == "refuted", a


CONDITIONS = {
    "re(s) + im(s)^2 < 1/7": lambda z: z.real + z.imag**2 < 1 / 7,
    "abs(1 + s/3) <= 8/7": lambda z: abs(1 + z / 3) <= 8 / 7,
    "re((s + 1)*(s - 2)) > -3/7": lambda z: ((z + 1) * (z - 2)).real > -3 / 7,
    "im(1/(s - 1/7)^2) < 1/11 or s^3 = 1": lambda z: (
        (1 / (z - mp.mpf(1) / 7) ** 2).imag < 1 / 11 or abs(z**3 - 1) < 1e-30
    ),
}


@pytest.mark.parametrize("condition", CONDITIONS)
def test_conditions_on_complex_eigenvalues(condition):
    chance, seen = random.Random(condition), set()
    for trial in range(25):
        a = awkward(chance, 1 + trial % 3)
        expected = "proved" if all(map(CONDITIONS[condition], spectrum(a))) else "refuted"
        assert holds(f"each_eigenvalue(s, A, {condition})", a) == expected, a
        seen.add(expected)
    assert len(seen) == 2


def power(a, k):
    return sympy.Matrix(a) ** k


PREDICATES = {
    "irreducible(A)": lambda a: min((sympy.eye(len(a)) + abs(sympy.Matrix(a))) ** len(a)) > 0,
    "primitive(A)": lambda a: (
        oracles.is_nonneg(a) and any(min(power(a, k)) > 0 for k in range(1, 9))
    ),
    "monomial(A)": lambda a: all(sum(map(bool, x)) == 1 for x in (*a, *zip(*a, strict=True))),
    "triangular(A)": lambda a: sympy.Matrix(a).is_upper or sympy.Matrix(a).is_lower,
    "stochastic(A)": lambda a: oracles.is_nonneg(a) and all(sum(row) == 1 for row in a),
    "posdef(A)": lambda a: a == oracles.transposed(a) and oracles.is_positive_definite(a),
    "rho(A) <= 1": lambda a: max(map(abs, spectrum(a))) - 1 < 1e-30,
    "rho(A) = 1": lambda a: abs(max(map(abs, spectrum(a))) - 1) < 1e-30,
    "0 >= abscissa(A)": lambda a: max(z.real for z in spectrum(a)) < 1e-30,
    "m_matrix(2*I - A)": lambda a: (
        oracles.is_metzler(a) and max(z.real for z in spectrum(a)) < 2 - mp.mpf(10) ** -30
    ),
    "exists(k: order, abs(A)^k > 0) or size(A) = 1": lambda a: (
        len(a) == 1 or min(abs(sympy.Matrix(a)) ** 5) > 0
    ),
    "exists(v, v > 0 and abs(A)*v < v)": lambda a: oracles.is_schur(
        [list(map(abs, row)) for row in a]
    ),
}


@pytest.mark.parametrize("formula", PREDICATES)
def test_predicates(formula):
    chance, seen = random.Random(formula), set()
    for trial in range(45):
        a = awkward(chance, 1 + trial % 3)
        expected = "proved" if PREDICATES[formula](a) else "refuted"
        assert holds(formula, a, v="vector") == expected, a
        seen.add(expected)
    assert len(seen) == 2


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("rho(A) <= 1", PREDICATES["rho(A) <= 1"]),
        ("abscissa(A) <= 0", PREDICATES["0 >= abscissa(A)"]),
        ("irreducible(A)", PREDICATES["irreducible(A)"]),
        ("rank(A) = 1", lambda a: sympy.Matrix(a).rank() == 1),
        ("norm(A, 1) < 2", lambda a: mp.mnorm(decimal(a), 1) < 2),
    ],
)
def test_derived_conditions(goal, expected):
    condition = exactpos.derive(goal, "[x y; 1/2 0]").condition
    for x, y in itertools.product([Fraction(k, 2) for k in range(-3, 4)], repeat=2):
        values = {s: {"x": x, "y": y}[s.name] for s in condition.free_symbols}
        assert bool(condition.subs(values)) == bool(expected(oracles.exact([[x, y], ["1/2", 0]])))


def test_what_cannot_be_eliminated_gives_no_condition():
    for goal in ("exists(t, t*A > 0)", "rho(A) < rho(A^2)", "exp(A)[1, 1] < 2"):
        result = exactpos.derive(goal, "[x y; 1 -2]")
        assert (result.verdict.verdict, result.condition) == ("undecided", None)


def test_that_nothing_exists_has_a_certificate():
    modes = {"A": "[-1 0; 3 -1]", "B": "[-1 3; 0 -1]"}
    proof = exactpos.prove(
        where=modes, vectors=["v"], show="exists(v, v > 0 and A*v < 0 and B*v < 0)"
    )
    assert (proof.verdict, proof.trust) == ("refuted", "kernel")
    assert exactpos.verify(proof.certificate)
    del proof.certificate["evidence"]["proof"]
    assert not exactpos.verify(proof.certificate)


@pytest.mark.parametrize(
    "show",
    [
        "rho([0 1/x; -x 0]) + 0 = 1",
        "exists(t, t*x = 1)",
        "forall(t, 1/t != 0)",
        "exists(t, forall(u: scalar, t > u))",
        "exp(x) > 1 + x",
        "exists(k: nat, k < 0)",
    ],
)
def test_what_is_false_or_undefined_somewhere_is_not_proved(show):
    assert exactpos.prove(show=show).verdict != "proved"
