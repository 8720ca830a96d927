"""Each ledger fact is checked at small sizes: by the audit, by test_axioms.py, or else here."""

import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import scipy.linalg
import sympy

import exactpos
from exactpos.decide.ledger import LEDGER
from exactpos.kernel.calculus.axioms import AXIOMS
from tests import oracles

S = sympy.Symbol("s")


def perron_frobenius(chance, size):
    """No eigenvalue lies right of the largest real one, and none of a nonnegative A is larger."""
    a = oracles.exact([[chance.randint(0, 3) for _ in range(size)] for _ in range(size)])
    root = max(sympy.Matrix(a).charpoly(S).real_roots())
    above = Fraction(int(sympy.floor(root * 1000)) + 1, 1000)
    assert oracles.is_schur(oracles.scaled(a, 1 / above))
    assert oracles.is_hurwitz(oracles.added(a, oracles.scaled(oracles.identity(size), -above)))


def routh_hurwitz(chance, size):
    """The determinants in the entries, against a matrix that is built from its eigenvalues."""
    x, y, real = (chance.randint(-2, 1) for _ in range(3))
    names = sympy.symbols("x y r")
    matrix = "[x y 0; -y x 0; 1 1 r]" if size > 2 else "[x y; -y x]"
    expected = {"hurwitz(A)": x < 0 and (size <= 2 or real < 0), "real_spectrum(A)": y == 0}
    for goal, holds in expected.items():
        condition = sympy.sympify(exactpos.derive(goal, matrix).condition)
        assert bool(condition.subs(dict(zip(names, (x, y, real), strict=True)))) == holds


def copositivity(chance, size):
    """The least value on the simplex is at a point where it is stationary within a face."""
    half = sympy.Matrix(size, size, lambda i, j: chance.randint(0, 2) - (i != j))
    q, values = half + half.T, []
    for face in (c for k in range(size) for c in combinations(range(size), k + 1)):
        ones = sympy.ones(len(face), 1)
        bordered = sympy.Matrix([[q.extract(face, face), -ones], [ones.T, sympy.zeros(1)]])
        if bordered.det():
            *point, value = bordered.inv()[:, -1]
            values += [value] if min(point) >= 0 else []
    verdict = exactpos.Theorem("demo", show=["strictly_copositive(A)"]).check(q)
    assert bool(verdict) == (min(values) > 0)


def a_stability(chance, size):
    a = oracles.random_matrix(chance, size)
    while not oracles.is_hurwitz(a):
        a = oracles.added(a, oracles.scaled(oracles.identity(size), -1))
    for bottom in range(1, 5):
        for top in range(max(bottom - 2, 0), bottom + 1):
            step = Fraction(10) ** chance.randint(-2, 3)
            assert oracles.is_schur(oracles.pade(a, step, top, bottom))


def inertia(chance, size):
    """Where P solves Lyapunov's or Stein's equation, its signs count the eigenvalues."""
    a = np.array([[chance.uniform(-1, 1) for _ in range(size)] for _ in range(size)])
    values, one = np.linalg.eigvals(a), np.eye(size)
    for p, within in (
        (scipy.linalg.solve_continuous_lyapunov(a.T, -one), values.real < 0),
        (scipy.linalg.solve_discrete_lyapunov(a.T, one), abs(values) < 1),
    ):
        assert (np.linalg.eigvalsh(p) > 0).sum() == within.sum()


CHECKS = {
    "inertia": inertia,
    "perron-frobenius": perron_frobenius,
    "routh-hurwitz": routh_hurwitz,
    "copositivity": copositivity,
    "a-stability": a_stability,
}


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("fact", CHECKS)
def test_a_fact_at_small_sizes(fact, seed):
    CHECKS[fact](random.Random(seed), 2 + seed % 3)


def test_no_fact_goes_unchecked():
    theorems = exactpos.list_theorems().values()
    cited = {each.cites for theorem in theorems for each in (theorem, theorem.repair) if each}
    assert (cited - {None}) | CHECKS.keys() | {x.fact for x in AXIOMS.values()} - {
        ""
    } == LEDGER.keys()
