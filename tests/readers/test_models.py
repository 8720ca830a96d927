"""Whatever in a file or an object bears on the dynamics is used, or the input is refused."""

import gzip
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas
import pytest
import scipy.io
import scipy.signal
import scipy.sparse
import sympy

import exactpos
from exactpos.systems.conventions import minding_the_convention
from tests.oracles import exact

R = Path(__file__).parent / "r"
STAGES = exact([["0", "2"], ["3/10", "1/2"]])
E = np.array([[1.0, 2], [2, 1]])


@pytest.fixture(params=["mat", "npz"])
def stored(request, tmp_path):
    def store(**variables):
        path = tmp_path / f"a.{request.param}"
        scipy.io.savemat(path, variables) if request.param == "mat" else np.savez(path, **variables)
        return path

    return store


@pytest.mark.parametrize("options", [{}, {"sheet": "A"}])
def test_a_descriptor_matrix_is_used(stored, options):
    result = exactpos.analyze(stored(A=-np.eye(2), E=E), **options)
    assert -sympy.Matrix([[1, 2], [2, 1]]).inv() == result.system.A
    assert (result.stable.verdict, result.eigenvalues[0].re.exact) == ("refuted", "1")


def test_a_descriptor_matrix_acts_on_the_inputs_too():
    system = exactpos.load({"A": "[-1 0; 0 -1]", "B": [1, 0], "E": "[c 0; 0 2]"})
    assert system.B.tolist() == [[1 / sympy.Symbol("c")], [0]]
    assert exactpos.analyze(system, assume="c >= 0").stable.verdict == "undecided"


@pytest.mark.parametrize(
    ("variables", "kind"),
    [
        ({"Ts": 0.1}, "discrete"),
        ({"dt": 1}, "discrete"),
        ({"Ts": -1}, "discrete"),
        ({"dt": True}, "discrete"),
        ({"Ts": 0}, "continuous"),
    ],
)
def test_a_sampling_time_sets_the_kind(stored, variables, kind):
    assert exactpos.load(stored(A=E, **variables)).kind == kind
    assert exactpos.load(stored(P=E, **variables)).kind == kind
    assert exactpos.load({"A": E, **variables}).kind == kind


@pytest.mark.parametrize(
    ("variables", "options", "complaint"),
    [
        ({"E": np.ones((2, 2))}, {}, "singular"),
        ({"E": np.eye(3)}, {}, "E is 3×3"),
        ({"M": E}, {}, "M may bear on the dynamics.*--sheet A"),
        ({"Ad": E}, {}, "Ad may bear"),
        ({"InputDelay": 2.0}, {}, "InputDelay may bear"),
        ({"Ts": 0.1}, {"kind": "continuous"}, "is discrete"),
        ({"Ts": 0.1, "dt": 0}, {}, "disagree"),
    ],
)
def test_what_cannot_be_used_is_refused(stored, variables, options, complaint):
    with pytest.raises(exactpos.InputError, match=complaint):
        exactpos.load(stored(A=-np.eye(2), **variables), **options)


def test_an_inverse_too_long_to_hold_is_refused_beforehand():
    mass = scipy.sparse.diags([1 / 6, 2 / 3, 1 / 6], [-1, 0, 1], (500, 500))
    with pytest.raises(exactpos.InputError, match="beyond the limit"):
        exactpos.load({"A": -mass, "E": mass})


def test_a_struct_with_its_state_names(tmp_path):
    names = np.array(["gut", "blood"], dtype=object)
    model = {"a": E, "b": [[1], [0]], "e": 2 * np.eye(2), "Ts": 1, "StateName": names}
    scipy.io.savemat(tmp_path / "a.mat", {"sys": model})
    system = exactpos.load(tmp_path / "a.mat")
    assert (system.kind, system.states) == ("discrete", ("gut", "blood"))
    assert ((2 * system.A).tolist(), (2 * system.B).tolist()) == ([[1, 2], [2, 1]], [[1], [0]])


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *(
            (name, {})
            for name in ("plain.rds", "labelled.rds", "one.rda", "frame.rds", "named.rds")
        ),
        ("sparse.rds", {}),
        ("model.rda", {}),
        ("list.rda", {"sheet": "plots$wet"}),
    ],
)
def test_files_that_r_wrote(name, options):
    system = exactpos.load(R / name, **options)
    assert system.A.tolist() == STAGES
    assert (system.states == ("young", "adult")) == (name not in ("plain.rds", "model.rda"))
    assert system.is_discrete == (name == "model.rda")


def test_other_files_that_r_wrote():
    assert exactpos.load(R / "ints.rds").A.tolist() == [[1, 3], [2, 4]]
    assert exactpos.load(R / "reordered.rds").A[::-1, ::-1].tolist() == STAGES
    for name, complaint in (("list.rda", "plots.wet, plots.dry.*--sheet"), ("missing.rds", "mask")):
        with pytest.raises(exactpos.InputError, match=complaint):
            exactpos.load(R / name)


@pytest.mark.parametrize(
    "text",
    [
        "     [,1] [,2]\n[1,]  0.0  2.0\n[2,]  0.3  0.5",
        "> A\n     [,1] [,2]\n[1,]  0.0  2.0\n[2,]  0.3  0.5",
        "##      [,1] [,2]\n## [1,]  0.0  2.0\n## [2,]  0.3  0.5",
        "     young adult\n[1,]   0.0   2.0\n[2,]   0.3   0.5",
        '2 x 2 sparse Matrix of class "dgCMatrix"\n\n[1,] .   2.0\n[2,] 0.3 0.5',
        "   V1  V2\n1 0.0 2.0\n2 0.3 0.5",
        '"V1" "V2"\n"1" 0 2\n"2" 0.3 0.5',
        "      young adult Sum\nyoung   0.0   2.0 2.0\n"
        "adult   0.3   0.5 0.8\nSum     0.3   2.5 2.8",
        "structure(c(2, 0.5, 0, 0.3), dim = c(2L, 2L), dimnames = list(\n"
        '    c("y", "a"), c("a", "y")))',
        "rbind(young = c(0, 2), # births\n      adult = c(0.3, 0.5))",
        "2 2 3\n1 2 2\n2 1 0.3\n2 2 0.5",
        "Matrix(2, 2, [0, 2, 0.3, 0.5])",
        "{{0, 2.`}, {3*^-1, 0.5`15.}} // MatrixForm",
    ],
)
def test_as_other_programs_print(text):
    assert exactpos.load(text).A.tolist() == STAGES


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("matrix(c(1, 2, 3), nrow=2)", "do not fill"),
        ("matrix(c(1, 2, 3, 4), 2, byrow=x)", "byrow"),
        ("1 + 2*[1 2; 3 4]", "only a factor"),
        ("2**[1 2; 3 4]", "only a factor"),
        ("[1 2; 3 4]*2 + 1", "after the closing"),
        ("[1 2; 3 4]**2", "after the closing"),
        ("[1 2; 3 4]*[1 0; 0 1]", "after the closing"),
        ("np.array([[0.5]], dtype=int)", "dtype"),
        ("np.diag([1, 2], 1)", "not understood"),
        ("[k(1) k1; 0 0]", "both be the symbol k1"),
        ("[erf(1)]", "unknown function"),
        ("[gamma(3)]", "unknown function"),
    ],
)
def test_what_a_literal_cannot_say(text, complaint):
    with pytest.raises(exactpos.InputError, match=complaint):
        exactpos.load(text)


def test_indexed_rates():
    expected = exactpos.load("[-k1 k1^2; k2_1 -k2]").A
    assert expected == exactpos.load("[-k(1) k(1).^2; k(2,1) -k(2)]").A
    text = "{{-Subscript[k, 1], Subscript[k, 1]^2}, {Subscript[k, 2, 1], -k[2]}}"
    assert expected == exactpos.load(text).A
    assert exactpos.is_hurwitz("[-k(1) 0; 0 -k(2)]", values={"k(1)": 2}, assume="k(2) > 0")


def test_a_rate_called_pi():
    assert exactpos.load("[-pi 1; pi -1]", values={"pi": "0.2"}).A[1, 0] == Fraction(1, 5)
    assert exactpos.is_hurwitz("[pi - k]", values={"pi": 5}, assume="k > pi")
    assert "--set pi=" in str(exactpos.load("[-pi k; pi -1]"))
    assert exactpos.load("x' = -pi*x", values={"pi": 2}).A[0] == -2


def test_compressed_and_sparse_files(tmp_path):
    (tmp_path / "a.mtx.gz").write_bytes(gzip.compress(b"2 2 2\n1 2 2\n2 1 3\n"))
    assert exactpos.load(tmp_path / "a.mtx.gz").A.tolist() == [[0, 2], [3, 0]]
    scipy.sparse.save_npz(tmp_path / "a.npz", scipy.sparse.csr_array(E))
    assert exactpos.load(tmp_path / "a.npz").A.tolist() == [[1, 2], [2, 1]]


def test_frames_are_matched_by_label():
    rows = [[1, 2, 3], [4, 5, 6], [7, 8, 10]]
    frame = pandas.DataFrame(rows)
    assert exactpos.load(frame.loc[[2, 1, 0]]).A[::-1, ::-1].tolist() == rows
    assert exactpos.load(frame.iloc[:, ::-1]).A.tolist() == rows
    named = frame.set_axis(list("abc")).set_axis(list("abc"), axis=1)
    assert exactpos.load(named.assign(Total=named.sum(axis=1))).A.tolist() == rows
    assert exactpos.load(named.reset_index()[["index", "c", "b", "a"]]).A.tolist() == rows
    with pytest.raises(exactpos.InputError, match="out of order"):
        exactpos.load(frame.set_axis(list("abc"), axis=1).loc[[2, 1, 0]])


def test_typed_numbers_keep_their_value():
    near_one = Fraction("0.9999999")
    assert exactpos.load(sympy.Matrix(np.float32([[0.9999999]]))).A[0] == near_one
    frame = pandas.DataFrame({0: pandas.array([0.9999999, 0.1], "Float32"), 1: [1, 2]})
    assert exactpos.load(frame).A.tolist() == [[near_one, 1], [Fraction(1, 10), 2]]
    tiny = -sympy.exp(-800.0)
    assert abs(exactpos.load(sympy.Matrix([[tiny]])).A[0] / tiny - 1) < 1e-15
    mixed = pandas.DataFrame([[-1.125, "1,5"], [0, -2]], dtype=object)
    assert exactpos.load(mixed).A.tolist() == exact([["-9/8", "3/2"], ["0", "-2"]])


def transfer_functions():
    import control
    from sympy.physics.control import TransferFunction

    s = sympy.Symbol("s")
    yield control.tf([1, 3], [2, 4, 10])
    yield scipy.signal.TransferFunction([1, 3], [2, 4, 10])
    yield scipy.signal.ZerosPolesGain([-3], [-1 + 2j, -1 - 2j], 0.5)
    yield TransferFunction(s + 3, 2 * s**2 + 4 * s + 10, s)
    yield "G(s) = (s + 3)/(2s^2 + 4s + 10)"
    yield "tf([1 3], [2 4 10])"


def test_a_transfer_function_has_its_poles_and_no_verdict_on_positivity():
    for model in transfer_functions():
        result = exactpos.analyze(model)
        assert list(map(complex, result.eigenvalues)) == [-1 + 2j, -1 - 2j]
        assert (result.stable.verdict, result.positive.verdict) == ("proved", "undecided")
        system = result.system
        at_one = system.C * (sympy.eye(2) - system.A).inv() * system.B + system.D
        assert at_one[0] == Fraction(1, 4)


def test_a_cancelled_pole_stays_and_a_step_sets_the_kind():
    import control

    assert not exactpos.analyze("(s - 1)/(s^2 - 1)").stable
    for model in (control.tf(1, [1, -0.5], 0.1), scipy.signal.dlti(1, [1, -0.5]), "1/(z - 0.5)"):
        assert exactpos.analyze(model).stable
    both = control.tf([[[1], [1]]], [[[1, 1], [1, -2]]])
    assert [z.re.exact for z in exactpos.analyze(both).eigenvalues] == ["2", "-1"]


def test_a_polynomial_is_no_matrix():
    result = exactpos.derive("stable", "s^3 + 3*s^2 + 2*s + K", solve_for="K")
    assert [(x.low.exact, x.high.exact) for x in result.intervals] == [("0", "6")]


@pytest.mark.parametrize(
    ("text", "options", "is_noted"),
    [
        ("[0.9 0.1; 0.5 0.5]", {"kind": "discrete"}, True),
        ("[0.333 0.333 0.333; 0.5 0.5 0; 1 0 0]", {"kind": "discrete"}, True),
        ("[-a a; b -b]", {"gain": True}, True),
        ("[0.9 0.1; 0.5 0.5]", {"kind": "discrete", "only": "stable"}, False),
        ("[0.9 0.5; 0.1 0.5]", {"kind": "discrete", "transpose": True}, False),
        ("[0.9 0.1; 0.1 0.9]", {"kind": "discrete"}, False),
        ("x' = y - x; y' = 2x - 2y", {}, False),
    ],
)
def test_rows_that_add_up_point_to_the_other_convention(text, options, is_noted):
    assert ("--transpose" in str(exactpos.analyze(text, **options))) == is_noted


def test_variables_that_cannot_be_parts_are_left_out(tmp_path):
    np.savez(tmp_path / "run.npz", A=-np.eye(2), states=np.ones((9, 2)), E=2e11)
    system = exactpos.load(tmp_path / "run.npz", sheet="A")
    assert -sympy.eye(2) == system.A
    assert "E, states were not used" in system.notes[-1]


def test_a_large_chain_in_doubles_gets_the_note_on_transposing():
    weights = np.random.default_rng(0).random((150, 150))
    chain = weights / weights.sum(axis=1, keepdims=True) - np.eye(150)
    for array, is_noted in ((chain, True), (chain.T, False), (chain - np.eye(150), False)):
        assert (
            any("--transpose" in x for x in minding_the_convention(exactpos.load(array)).notes)
            == is_noted
        )


def test_eigenvalues_are_the_same_under_a_time_limit():
    for timeout in (None, 60):
        found = exactpos.analyze("[-1 1; 0 -2]", timeout=timeout).eigenvalues
        assert [z.re.exact for z in found] == ["-1", "-2"]
