"""Each enclosure is checked by exact pivots: sI - A has positive ones exactly above the root."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.sparse
from flint import fmpq

import exactpos
from exactpos.algebra.brackets.doubles import Wide, ratio_bounds
from exactpos.algebra.perron import perron_enclosure


def matrix_of(source):
    return exactpos.load(source).matrices["A"]


def is_above_the_root(matrix, shift):
    level = fmpq(shift.numerator, shift.denominator)
    rows = [
        [level * (i == j) - x for j, x in enumerate(row)]
        for i, row in enumerate(matrix.flint.tolist())
    ]
    while rows:
        (pivot, *top), *rest = rows
        if pivot <= 0:
            return False
        rows = [
            [x - first / pivot * y for x, y in zip(row, top, strict=True)] if first else row
            for first, *row in rest
        ]
    return True


def assert_encloses(source, digits):
    matrix = matrix_of(source)
    low, high = perron_enclosure(matrix).interval
    assert (high - low) * 10**digits <= abs(high)
    assert not is_above_the_root(matrix, low)
    assert is_above_the_root(matrix, high + abs(high) / 10**40)


def with_leaks(couplings, leaks):
    np.fill_diagonal(couplings, 0)
    return couplings - np.diag(couplings.sum(axis=1) + leaks)


def stiff(chance, size):
    rates = 10 ** chance.uniform(-9, 9, (size, 1)) * chance.random((size, size))
    return with_leaks(rates, chance.random(size) * 1e-6)


def nearly_reducible(chance, size):
    groups, link = np.arange(size) % 3, 10.0 ** -chance.choice([8, 15, 20, 40])
    rates = chance.random((size, size)) * np.where(groups[:, None] == groups, 1, link)
    return with_leaks(rates, link * chance.random(size))


def reducible(chance, size):
    return with_leaks(
        chance.random((size, size)) * (chance.random((size, size)) < 0.12),
        chance.random(size) - 0.5,
    )


def badly_scaled(chance, size):
    units = 10 ** chance.uniform(-150, 150, size)
    return chance.random((size, size)) * units[:, None] / units


def subnormal(chance, size):
    return with_leaks(chance.random((size, size)), chance.random(size)) * 1e-320


def beyond_doubles(chance, size):
    scale = Fraction(10) ** int(chance.choice([-400, 400]))
    return [[int(x) * scale for x in row] for row in chance.integers(0, 9, (size, size))]


KINDS = [stiff, nearly_reducible, reducible, badly_scaled, subnormal, beyond_doubles]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("is_large", [False, True])
def test_awkward_matrices(monkeypatch, kind, seed, is_large):
    if is_large:
        monkeypatch.setattr("exactpos.algebra.brackets.enclosure._MOST_REFINED", 0)
    assert_encloses(kind(np.random.default_rng(seed), 12), 7 if is_large else 19)


@pytest.mark.parametrize("seed", range(20))
def test_bounds_in_doubles_hold_the_exact_ratios(seed):
    chance = np.random.default_rng(seed)
    array = (stiff, subnormal, badly_scaled, reducible)[seed % 4](chance, 12)
    matrix = matrix_of(array)
    vector = Wide(chance.uniform(0.5, 1, 12), chance.integers(-1, 2, 12) * [0, 40, 700][seed % 3])
    exact = [Fraction(m) * Fraction(2) ** int(e) for m, e in zip(*vector, strict=True)]
    with np.errstate(all="ignore"):
        lows, highs = (ratio_bounds(matrix.approximation, vector, s).tolist() for s in (-1, 1))
    for i, row in enumerate(matrix.rows()):
        assert lows[i] <= sum(x * exact[j] for j, x in row.items()) / exact[i] <= highs[i]


def chain(below, diagonal, above):
    return scipy.sparse.diags([below, diagonal, above], [-1, 0, 1], shape=(len(diagonal),) * 2)


def assert_near(source, expected, digits):
    low, high = exactpos.analyze(source).dominant.interval
    assert low <= Fraction(mpmath.nstr(expected, 40)) <= high
    assert (high - low) * 10**digits <= abs(high)


@mpmath.workdps(50)
def test_a_chain_of_ever_faster_states():
    """Its Perron vector is a run of Bessel functions, and falls far below the least double."""
    root = mpmath.findroot(lambda s: mpmath.besselj(s + 1, 2), -1.25)
    assert mpmath.nstr(root, 5) == "-1.2538"
    assert_near(chain(1.0, -np.arange(2.0, 1002), 1.0).toarray(), root, 19)


@pytest.mark.parametrize(("below", "above"), [(1, 1), (1, 2), (1000, 1)])
@mpmath.workdps(50)
def test_long_chains_with_and_without_drift(below, above):
    size, total = 5000, float(below + above)
    root = 2 * mpmath.sqrt(below * above) * mpmath.cospi(mpmath.mpf(1) / (size + 1)) - total
    assert_near(chain(float(below), np.full(size, -total), float(above)), root, 8)


@mpmath.workdps(50)
def test_a_ring_whose_gain_is_beyond_doubles():
    links = np.repeat([2.0, 0.5], 2500)
    ring = scipy.sparse.diags([links[1:], np.full(5000, -3.0), [2.0]], [-1, 0, 4999])
    assert_near(ring, mpmath.mpf(-2), 8)


def test_a_slow_escape_against_the_drift():
    assert_encloses(with_leaks(chain(1.0, np.zeros(300), 2.0).toarray(), np.eye(300)[0]), 19)


def test_fast_rows_cost_a_slow_root_no_digits(monkeypatch):
    chance = np.random.default_rng(0)
    rates = chain(10 ** chance.uniform(-4, 4, 79), np.zeros(80), 10 ** chance.uniform(-4, 4, 79))
    monkeypatch.setattr("exactpos.algebra.brackets.enclosure._MOST_REFINED", 0)
    monkeypatch.setattr("exactpos.algebra.brackets.enclosure.BallBracket", None)
    assert_encloses(rates - scipy.sparse.diags(rates.T @ np.ones(80) * 1.001), 8)


def test_a_root_that_is_evident_is_exact():
    whole = np.random.default_rng(0).integers(1, 100, (110, 110))
    generator = with_leaks(whole, 0)
    assert exactpos.analyze(generator / 100).dominant.exact == "0"
    assert exactpos.analyze(generator.T / 100).dominant.exact == "0"
    assert (
        exactpos.analyze(np.triu(whole, 1) - np.diag(np.arange(1, 111)) / 4).dominant.exact
        == "-1/4"
    )
