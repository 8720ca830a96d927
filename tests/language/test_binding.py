"""A binder takes the names that it is meant for and no others, and a doubtful reading is noted."""

import pytest

import exactpos


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ({"given": "k < 0", "where": {"d": "0*A[i,i] + k"}, "show": "all(i, k, d > 0)"}, "refuted"),
        ({"given": "k < 0", "where": {"d": "0*A[i,i] + k"}, "show": "all(i, k, d < 0)"}, "proved"),
        ({"where": {"d": "A[i,j]", "j": "1"}, "show": "all(i, j, d = A[i,1])"}, "proved"),
        ({"where": {"d": "0*A[i,i] + pi"}, "show": "all(i, pi, d < 3)"}, "refuted"),
        ({"where": {"x": "1", "y": "x + z"}, "show": "forall(x, z, y = x + z)"}, "refuted"),
    ],
)
def test_a_definition_about_one_bound_name_keeps_its_other_names(statement, verdict):
    proof = exactpos.prove(**statement, size=2)
    assert proof.verdict == verdict
    assert any("is not the bound" in note for note in proof.notes)


def test_an_index_of_a_definitions_own_sum_does_not_make_its_free_name_an_index():
    with pytest.raises(exactpos.InputError, match="k is also bound here"):
        exactpos.prove(where={"d": "0*sum(k, A[k,k]) + k"}, show="all(k, d > 0)", size=2)


@pytest.mark.parametrize("show", ["forall(x, forall(x_, x = x_))", "all(x, all(x_, x = x_))"])
def test_two_bound_names_stay_two_when_both_give_way(show):
    assert exactpos.prove(given="x > 0 and x_ > 0", show=show, size=2).verdict == "refuted"


def test_a_size_taken_from_a_written_matrix_is_the_only_size_of_the_verdict():
    statement = {"given": "hurwitz([-1 0; 0 -1])", "show": "det(-I) > 0"}
    with pytest.raises(exactpos.InputError, match="about 2×2 matrices"):
        exactpos.prove(**statement, size=3)
    proof = exactpos.prove(**statement, size="all")
    assert list(proof.sizes) == [2]
    assert any("taken to be 2" in note for note in proof.notes)
    assert exactpos.prove(**statement | {"show": "det(-eye(n)) > 0"}, size=3).verdict == "refuted"


@pytest.mark.parametrize(
    ("statement", "note"),
    [
        ({"vectors": ["v"], "show": "norm(v, 1) <= n*norm(v, inf)"}, "n is read as any real"),
        ({"show": "sum(i: n, 1) = n"}, "n is read as any real"),
        ({"show": "exp(1) = e"}, "e is read as any real"),
        ({"show": "A*x0 > 0"}, "x0 is read as a scalar"),
        ({"show": "A*e > 0"}, "e is read as a scalar"),
        ({"show": "A*x/2 > 0"}, "x is read as a scalar"),
        ({"where": {"v": "[1, 2, 3]"}, "show": "norm(v, 1) = 6"}, "v is read as a row"),
        ({"where": {"v": "[1, 2, 3]"}, "show": "size(v) = 3"}, "v is read as a row"),
    ],
)
def test_a_reading_that_the_author_may_not_mean_is_noted(statement, note):
    assert any(note in found for found in exactpos.prove(**statement, size=1).notes)


@pytest.mark.parametrize(
    "show", ["forall(Pi, Pi = Pi)", "n^2 >= 0", "A*h = h*A", "norm([1; 2], 1) = 3"]
)
def test_a_plain_reading_has_no_note(show):
    assert exactpos.prove(show=show, size=1).notes == ()


def test_a_statement_with_no_dimension_names_no_size():
    assert exactpos.prove(show="hurwitz([-1 0; 0 -1])", size=3).reason == "it holds"


def test_a_quantifier_that_is_left_open_is_not_called_undefined():
    proof = exactpos.prove(show="exists(k, 2*k = 1)", let={"k": "nat"})
    assert (proof.verdict, proof.cause) == ("undecided", None)
