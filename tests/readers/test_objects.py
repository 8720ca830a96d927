import subprocess
import sys
from fractions import Fraction

import flint
import numpy as np
import pytest
import scipy.signal
import scipy.sparse
import sympy

import exactpos
from tests import oracles

ROWS = [[-0.1, 0.25], [0.3, -2.0]]
EXPECTED = oracles.exact(ROWS)


@pytest.mark.parametrize(
    "value",
    [
        ROWS,
        EXPECTED,
        np.array(ROWS),
        np.array(ROWS, dtype=np.float32),
        scipy.sparse.csr_array(ROWS),
        scipy.sparse.dok_matrix(np.array(ROWS)),
        sympy.Matrix(ROWS),
        flint.fmpq_mat([[-2, 5], [6, -40]]) / 20,
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_float_is_its_shortest_decimal(value):
    assert exactpos.load(value).A.tolist() == EXPECTED


def test_binary_values_on_request():
    assert exactpos.load(np.array([[0.1]]), floats="binary").A[0] == Fraction(0.1)


@pytest.mark.parametrize("seed", range(10))
def test_the_fast_path_for_arrays_agrees_with_repr(seed):
    array = np.round(np.random.default_rng(seed).normal(size=(5, 5)) * 10.0 ** (seed - 3), seed * 2)
    assert exactpos.load(array).A.tolist() == [
        [Fraction(repr(x)) for x in row] for row in array.tolist()
    ]


def test_sympy_symbols_keep_their_assumptions_and_come_back():
    a, b = sympy.Symbol("a", positive=True), sympy.Symbol("b", real=True)
    assert exactpos.is_hurwitz(sympy.Matrix([[-a]]))
    assert exactpos.load(sympy.Matrix([[-a, b], [1, -1]])).A[0, 0] == -a
    assert exactpos.derive("stable", sympy.Matrix([[-a, b], [1, -1]])).condition == (b < a)


def test_pandas_labels_are_matched():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(ROWS, index=["x", "y"], columns=["x", "y"])[["y", "x"]]
    assert (exactpos.load(frame).A.tolist(), exactpos.load(frame).states) == (EXPECTED, ("x", "y"))


def test_state_space_objects_set_the_kind():
    control = pytest.importorskip("control")
    parts = ROWS, [[1], [0]], [[1, 0]], [[0]]
    models = [
        control.ss(*parts),
        control.ss(*parts, 0.1),
        scipy.signal.StateSpace(*parts),
        scipy.signal.StateSpace(*parts, dt=1),
    ]
    assert [exactpos.load(model).kind for model in models] == ["continuous", "discrete"] * 2
    back = exactpos.load(models[1]).to_control(dt=0.1)
    assert (back.A.tolist(), back.C.tolist(), back.dt) == (ROWS, [[1, 0]], 0.1)


def test_an_lcapy_circuit_agrees_with_lcapys_own_state_matrix():
    lcapy = pytest.importorskip("lcapy")
    circuit = lcapy.Circuit("V1 1 0 {v(t)}\nR1 1 2 2\nC1 2 0 3\nL1 2 3 5\nR2 3 0 7")
    assert (
        exactpos.load(circuit).A.charpoly().all_coeffs()
        == sympy.Matrix(circuit.ss.A.sympy).charpoly().all_coeffs()
    )


def test_no_optional_or_heavy_library_is_imported_unless_used():
    program = (
        "import sys, exactpos.cli; exactpos.cli.run(['analyze', '[-3 1; 1 -3]']);"
        " print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {
        "numpy",
        "sympy",
        "scipy",
        "pandas",
        "control",
        "lcapy",
        "matplotlib",
        "z3",
        "distributed",
        "openpyxl",
    } & set(loaded)


@pytest.mark.parametrize("unit", ["s", "ns"])
def test_durations_are_not_numbers(unit):
    with pytest.raises(exactpos.InputError, match="not a real number"):
        exactpos.load(np.array([[1, 2], [3, 4]], dtype=f"timedelta64[{unit}]"))
