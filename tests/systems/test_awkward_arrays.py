"""Arrays whose storage, type or range could change what is read or reported."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import exactpos


def entries(source):
    return exactpos.load(source).matrices["A"].dense()


@pytest.mark.parametrize("form", [np.array, list])
@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (np.float32, "-1.0000001"),
        (np.float64, "-1.0000000000001"),
        (np.longdouble, "-1.0000000000001"),
    ],
)
def test_print_options_drop_no_digit(form, kind, text):
    with np.printoptions(legacy="1.13"):
        assert entries(form([[kind(text)]])) == [[Fraction(text)]]
        assert np.get_printoptions()["legacy"] == "1.13"


@pytest.mark.parametrize("dtype", ["f4", "f8", "g", "?"])
@pytest.mark.parametrize("form", ["coo", "csr", "csc"])
def test_repeated_entries_mean_what_toarray_shows(dtype, form):
    chance = np.random.default_rng(0)
    values, minor = chance.normal(size=300).astype(dtype), chance.integers(0, 3, 300)
    if form == "coo":
        matrix = scipy.sparse.coo_array((values, (np.arange(300) // 100, minor)))
    else:
        matrix = getattr(scipy.sparse, f"{form}_array")((values, minor, [0, 100, 200, 300]))
    assert entries(matrix) == entries(matrix.toarray())
    assert "repeated sparse entries" in exactpos.load(matrix).notes[0]
    assert matrix.nnz == 300
    assert not exactpos.load(scipy.sparse.dia_array(matrix.toarray())).notes


@pytest.mark.parametrize("dtype", ["i1", "u1", "i4", "i8", "u8"])
def test_repeated_integers_never_wrap(dtype):
    top = np.iinfo(dtype).max

    def repeated(*values):
        return scipy.sparse.coo_array((np.array(values, dtype), ([1, 1], [0, 0])), shape=(2, 2))

    assert entries(repeated(top - 1, 1)) == [[0, 0], [top, 0]]
    with pytest.raises(exactpos.InputError, match=r"row 2, column 1: .* overflows"):
        exactpos.is_hurwitz(repeated(top, 1))


@pytest.mark.parametrize(
    ("form", "part", "value"),
    [
        *((form, "indices", value) for form in ("csr", "csc", "bsr") for value in (-1, 2, 10**8)),
        *((form, "indptr", value) for form in ("csr", "csc") for value in (-1, 10**8)),
        *(("coo", part, value) for part in ("row", "col") for value in (-1, 10**8)),
    ],
)
def test_stray_indices_are_refused(form, part, value):
    matrix = scipy.sparse.coo_array(-np.eye(2)).asformat(form)
    getattr(matrix, part)[1] = value
    with pytest.raises(exactpos.InputError, match="the sparse matrix is not valid"):
        exactpos.is_hurwitz(matrix)


def test_a_damaged_sparse_file_is_refused(cli, tmp_path):
    matrix = scipy.sparse.csc_array(np.eye(2))
    matrix.indices[1], matrix.has_sorted_indices = 10**8, True
    scipy.io.savemat(tmp_path / "a.mat", {"A": matrix})
    assert cli("analyze", tmp_path / "a.mat").code == 2


@pytest.mark.parametrize(
    "bands", [[-1e-320, -5e-320, 1e-320], [-0.1, -0.30000000000000004, 0.2], [-1e308, -1.7e308, 1]]
)
def test_a_dominant_diagonal_decides_at_any_scale(bands):
    matrix = scipy.sparse.diags_array(bands, offsets=[-1, 0, 1], shape=(3400, 3400))
    verdict = exactpos.is_hurwitz(matrix)
    assert verdict
    assert exactpos.verify(verdict.certificate)


@pytest.mark.parametrize("link", [2.7e-17, 4.05e-23, 1e-40])
def test_a_tiny_discrete_margin_keeps_its_digits(link):
    """Cycles of 32 and 28 states give z^32 = 1 + link z^4, so z is near 1 + link/32."""
    array = np.roll(np.eye(32), 1, axis=1)
    array[0, 5] = link
    margin = exactpos.analyze(array, kind="discrete").margin
    assert float(margin) == pytest.approx(-link / 32, rel=1e-7, abs=0)
