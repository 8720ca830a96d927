"""Arrays that stay in doubles, against the same numbers given exactly."""

import json
import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.linalg
import scipy.sparse

import exactpos
from exactpos.algebra.matrices import RationalMatrix
from exactpos.kernel.packed import PackedRows
from tests import oracles

TESTS = {False: exactpos.is_hurwitz, True: exactpos.is_schur}


@pytest.fixture
def always_packed(monkeypatch):
    monkeypatch.setattr("exactpos.readers.arrays._MOST_SPELLED", 0)


@pytest.fixture
def no_polynomial(monkeypatch):
    monkeypatch.setattr(RationalMatrix, "charpoly", property(lambda _: pytest.fail("computed")))


def spelled(array, floats="decimal"):
    return [
        [Fraction(repr(x) if floats == "decimal" else x) for x in row] for row in array.tolist()
    ]


def checked(verdict):
    """The verdict, once its stored certificate is valid and the opposite one is not."""
    certificate = json.loads(json.dumps(verdict.certificate))
    opposite = "refuted" if verdict else "proved"
    assert exactpos.verify(certificate)
    assert not exactpos.verify(certificate | {"verdict": opposite})
    return bool(verdict)


def reach(array, discrete):
    values = np.linalg.eigvals(array)
    return (abs(values) if discrete else values.real).max()


def beside_the_boundary(array, discrete, gap):
    radius = reach(array, True)
    if discrete:
        return array / radius * (1 + gap)
    return array - (reach(array, False) - gap * radius) * np.eye(len(array))


@pytest.mark.usefixtures("always_packed")
@pytest.mark.parametrize("seed", range(24))
def test_positive_systems_as_they_approach_the_boundary(seed):
    chance, discrete = np.random.default_rng(seed), seed % 2 == 1
    size, floats = chance.choice([2, 7, 14]), ["decimal", "binary"][seed // 2 % 2]
    array = 10 ** chance.uniform(-3, 3, (size, size)) * (chance.random((size, size)) < 0.6)
    array[0, 0] += 1
    units = 10 ** (chance.uniform(-1, 1, size) * [0, 3, 140][seed % 3])
    scale = 1 if discrete or seed % 3 == 2 else chance.choice([1e-322, 1e-310, 1e-150, 1e295])
    for gap in (1e-2, 1e-9, 1e-14, 1e-15, 2e-16, 0, -2e-16, -1e-15, -1e-14, -1e-9, -1e-2):
        given = beside_the_boundary(array, discrete, gap) * units[:, None] / units * scale
        shifted = oracles.scaled(oracles.identity(size), int(discrete))
        # The pivots of -M are positive exactly when a Metzler M is Hurwitz.
        expected = oracles.is_positive_definite(
            oracles.added(shifted, oracles.scaled(spelled(given, floats), -1))
        )
        source = scipy.sparse.coo_array(given) if seed % 4 == 0 else given
        assert checked(TESTS[discrete](source, floats=floats)) == expected


@pytest.mark.parametrize("sparse", [False, True])
def test_one_last_digit_decides_a_matrix_whose_rows_sum_to_zero(sparse):
    size = 4000 if sparse else 110
    chance, states = np.random.default_rng(0), np.arange(size)
    rates = chance.integers(10**11, 10**12, (size, 2 if sparse else size - 1))
    offsets = np.array([0, 1, -1] if sparse else states)
    whole = np.column_stack([-rates.sum(axis=1), rates])
    places = np.repeat(states, len(offsets)), ((states[:, None] + offsets) % size).ravel()
    for direction, stable in ((None, False), (0, False), (-np.inf, True)):
        values = whole.ravel() / 1e14
        if direction is not None:
            values[0] = np.nextafter(values[0], direction)
        matrix = scipy.sparse.csr_array((values, places))
        assert checked(exactpos.is_hurwitz(matrix if sparse else matrix.toarray())) == stable


def test_a_normalised_table_is_decided_without_elimination(monkeypatch):
    monkeypatch.setattr("exactpos.algebra.witnesses._eliminated", lambda _: pytest.fail("used"))
    array = np.random.default_rng(3).random((110, 110))
    array /= array.sum(axis=1, keepdims=True)
    # To first order, the root is 1 plus the rows' excesses, weighted by the stationary vector.
    excesses = [float(sum(row) - 1) for row in spelled(array)]
    expected = np.linalg.matrix_power(array, 50)[0] @ excesses
    result = exactpos.analyze(array, kind="discrete")
    assert checked(result.stable) == (expected < 0)
    assert float(result.margin) == pytest.approx(-expected, rel=1e-5, abs=0)


def well_connected(chance, size):
    places = np.repeat(np.arange(size), 4), chance.integers(0, size, 4 * size)
    return scipy.sparse.csr_array((chance.random(4 * size), places), shape=(size, size))


def banded(chance, size, offsets):
    return scipy.sparse.diags([chance.random(size - abs(k)) + 0.1 for k in offsets], offsets)


SHAPES = {
    "dense": lambda chance: scipy.sparse.csr_array(10 ** chance.uniform(-3, 3, (120, 120))),
    "chain": lambda chance: banded(chance, 4000, [-1, 1]),
    "ring": lambda chance: banded(chance, 6000, [-5999, 1]),
    "grid": lambda chance: banded(chance, 2500, [-50, -1, 1, 50]),
    "network": lambda chance: well_connected(chance, 3000),
}


@pytest.mark.usefixtures("always_packed")
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("gain", [0.999, 1.001])
def test_a_margin_needs_no_exact_entry(monkeypatch, shape, gain):
    """A stochastic matrix, in other units, has the spectral radius 1."""
    chance = np.random.default_rng(0)
    matrix = SHAPES[shape](chance).tocsr()
    sums, units = matrix @ np.ones(matrix.shape[0]), 10 ** chance.uniform(-2, 2, matrix.shape[0])
    matrix = scipy.sparse.diags(gain * units / sums) @ matrix @ scipy.sparse.diags(1 / units)
    monkeypatch.setattr(PackedRows, "row", lambda *_: pytest.fail("a row was made exact"))
    result = exactpos.analyze(matrix.toarray() if shape == "dense" else matrix, kind="discrete")
    assert (bool(result.positive), checked(result.stable)) == (True, gain < 1)
    assert float(result.dominant) == pytest.approx(gain, rel=1e-10)


@pytest.mark.usefixtures("no_polynomial")
@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("gap", [0.1, 1e-5, 1e-10, -1e-10, -1e-5, -0.1])
def test_general_matrices_with_a_margin(discrete, gap):
    chance = np.random.default_rng(1)
    array = chance.choice([-1, 1], (40, 40)) * 10 ** chance.uniform(-3, 3, (40, 40))
    units = 10 ** chance.uniform(-9, 9, 40)
    verdict = TESTS[discrete](beside_the_boundary(array, discrete, gap) * units[:, None] / units)
    assert (checked(verdict), verdict.rests_on) == (gap < 0, ("inertia",))


@pytest.mark.usefixtures("always_packed")
@pytest.mark.parametrize("seed", range(12))
def test_general_matrices_as_they_approach_the_boundary(monkeypatch, seed):
    monkeypatch.setattr("exactpos.decide.numeric._LARGEST_COUNTED_FIRST", 0)
    chance, discrete = np.random.default_rng(seed), seed % 2 == 1
    array = chance.normal(size=(3, 3))
    scale = 1 if discrete else [1, 1e-320, 1e-308, 1e307][seed // 2 % 4]
    for gap in (1e-3, 1e-12, 1e-14, 1e-15, 0, -1e-15, -1e-14, -1e-12, -1e-3):
        given = beside_the_boundary(array, discrete, gap) * scale
        expected = (oracles.is_schur if discrete else oracles.is_hurwitz)(spelled(given))
        assert checked(TESTS[discrete](given)) == expected


@pytest.mark.usefixtures("no_polynomial")
def test_matrices_that_trouble_an_eigenvalue_solver():
    chance, one = np.random.default_rng(2), np.eye(40)
    noise = chance.normal(size=(40, 40))
    turn, stiffness = scipy.linalg.qr(noise)[0], noise[:20, :20] + noise[:20, :20].T
    assert checked(exactpos.is_hurwitz(turn @ (0.9 * np.eye(40, k=1) - one) @ turn.T))
    assert checked(exactpos.is_hurwitz(np.triu(noise, 1) * 1e9 - one / 100))
    assert checked(exactpos.is_schur(turn @ np.diag(np.linspace(-1 + 1e-9, 0.9, 40)) @ turn.T))
    # Undamped, so the eigenvalues lie on the axis or in mirrored pairs.
    undamped = np.block([[0 * stiffness, np.eye(20)], [stiffness, -1e-30 * np.eye(20)]])
    verdict = exactpos.is_hurwitz(undamped)
    assert not checked(verdict)
    *_, count, _, _, _, _, level = verdict.reason.split()
    assert 0 < int(count) == (np.linalg.eigvals(undamped).real > float(level)).sum()


def test_a_general_matrix_on_the_boundary_still_has_its_roots_counted():
    noise = np.random.default_rng(0).integers(-3, 4, (34, 34))
    matrix = scipy.linalg.block_diag([[0, 1], [-1, 0]], noise - noise.T - np.eye(34, dtype=int))
    verdict = exactpos.is_hurwitz(matrix)
    assert not checked(verdict)
    assert "34 left of, 2 on and 0 right of" in verdict.reason


@pytest.mark.usefixtures("no_polynomial")
def test_eigenvalue_counts():
    array = np.random.default_rng(5).normal(size=(60, 60)) / 5
    values, counts = np.linalg.eigvals(array), exactpos.analyze(array, spectrum=True).spectrum
    left, inside = (values.real < 0).sum(), (abs(values) < 1).sum()
    assert counts == (left, 0, 60 - left, inside, 0, 60 - inside)


@pytest.mark.usefixtures("always_packed")
@pytest.mark.parametrize("dtype", ["f2", "f4", "f8", ">f8", "g", "c16", "i1", ">i4", "u8", "?"])
@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray])
def test_every_type_of_array_keeps_its_numbers(dtype, layout):
    array = layout(np.array([[0.1, -0.0, 3], [1 / 3, 2.5, 0], [7, 0, 0.7]]).astype(dtype))
    expected = [[Fraction(str(x.real * 1)) for x in row] for row in array]
    system = exactpos.load(array)
    array[:] = 0
    assert pickle.loads(pickle.dumps(system)).matrices["A"].dense() == expected
    assert exactpos.analyze(system, kind="continuous", only="positive").positive
    turned = exactpos.load(system, transpose=True, negate=True).matrices["A"]
    assert turned.dense() == oracles.scaled(oracles.transposed(expected), -1)


@pytest.mark.usefixtures("always_packed")
def test_integers_beyond_doubles_stay_whole():
    big = 2**62
    assert exactpos.is_hurwitz(np.array([[-big - 1, big], [big, -big]]))
    assert not exactpos.is_hurwitz(np.array([[-big, big], [big, -big]]))


@pytest.mark.usefixtures("always_packed")
@pytest.mark.parametrize("form", [np.array, scipy.sparse.csc_array])
def test_rounded_data_is_still_warned_of(form):
    assert exactpos.analyze(form([[-1.01, 1.0], [1.0, -1.01]])).warnings
    assert not exactpos.analyze(form([[-1.02, 1.0], [1.0, -1.01]])).warnings
    assert not exactpos.analyze(form([[-0.01, 9.0], [0.0, -0.01]])).warnings
    assert not exactpos.is_hurwitz(form(np.zeros((3, 3))))


def test_files_to_certificates_and_back(cli, tmp_path):
    chance = np.random.default_rng(0)
    array = chance.normal(size=(101, 101)) - 12 * np.eye(101)
    chain = banded(chance, 4000, [-1, 1]) - 2.3 * scipy.sparse.eye(4000)
    np.save(tmp_path / "a.npy", array)
    scipy.io.savemat(tmp_path / "b.mat", {"A": array, "B": chance.random((101, 100))})
    scipy.io.savemat(tmp_path / "c.mat", {"A": chain})
    for name, entry in (("a.npy", array[0, 0]), ("b.mat", array[0, 0]), ("c.mat", -2.3)):
        folder = tmp_path / name[0]
        outcome = cli("analyze", tmp_path / name, "--certificates", folder, "--timeout", 60)
        assert "stable proved" in outcome.text
        outcome = cli("verify", folder)
        assert (outcome.code, repr(float(entry)) in outcome.text) == (0, True)
