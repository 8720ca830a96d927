"""A statement is read one way, which is the way that its author meant, or it is refused."""

import json
import shlex

import pytest

import exactpos

PROVED, REFUTED, ERROR, UNDECIDED = 0, 1, 2, 3
NOWHERE = "(det((-I+W)*inv(W-I)) = 7 or true) implies det(0*I) = det(W*inv(W))"


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (
            "--where 'c=[4 1; 0 2]' --where 'G=[5 0 1 2; 1 6 0 -9]' --show 'all(r, k, G[r,k] >= 0)'",  # noqa: E501
            REFUTED,
        ),
        ("--where 'c=[4]' --show 'P*Q = Q*P'", REFUTED),
        ("--where 'K=[F 0; 0 G]' --show '(F+G)^2 = F^2 + 2*F*G + G^2' --size 2", REFUTED),
        ("--where 'u=[1/3]' --where 'S=[u 0; 0 u]' --show 'schur(S)'", PROVED),
        ("--scalar I --show 'I^3 = I'", REFUTED),
        ("--where pi=3 --show 'pi > 3'", REFUTED),
        ("--given 'k < 0' --where rate=k --show 'all(k, rate > 0)'", REFUTED),
        ("--where 'area=w*l' --where w=4 --where l=5 --show 'area = 20'", PROVED),
        (
            "--given 'metzler(A)' --given 'transpose(A)*ones <= 0'"
            " --show 'hurwitz(A) iff invertible(A)' --size 2",
            PROVED,
        ),
        ("--show 'positive([3 -1])'", REFUTED),
        ("--show 'positive([3 - 1])'", PROVED),
        ("--show '[[1,0],[0,1]][1,2] > 0'", REFUTED),
        ("--show 'each_pade_root(a, 2 + 5/(x - x), a < 0)'", ERROR),
        ("--where 'M=[sqrt(x)^2]' --show 'M[1,1] = x'", UNDECIDED),
        (f"--size all --where 'W=I+0*P*Q' --given 'invertible(W)' --show '{NOWHERE}'", REFUTED),
        ("--where 'A=[-R1 1; 0 -R2]' --given 'R1 > 0 and R2 > 0' --show 'hurwitz(A)'", PROVED),
        ("--let 'B: n x m' --show \"symmetric(B*B')\" --size 2", PROVED),
        ("--let 'k: nat' --show 'x^k = x'", REFUTED),
    ],
)
def test_statements_that_are_easy_to_misread(cli, arguments, code):
    assert cli("prove", "--jobs", 1, *shlex.split(arguments)).code == code


@pytest.mark.parametrize(
    ("fields", "advice", "marked"),
    [
        ({"show": "A + 1 > 0"}, "multiply 1 by I", "1"),
        ({"show": "hurwitz(a)"}, "--let 'a: n x n'", "a"),
        ({"show": "v*A > 0", "vectors": ["v"]}, "is a transpose missing", "v*A"),
        ({"show": "det(B) > 0", "let": {"B": "n x m"}}, "takes a square matrix", "det(B)"),
        ({"show": "A^x = A"}, "declare k: nat", "A^x"),
        ({"show": "A^T = A"}, "for the transpose", "T"),
        ({"show": "det(A)"}, "a condition such as", "det(A)"),
        ({"show": "[1 2; 3] > 0"}, "one row has 1 entries", "[1 2; 3]"),
        ({"show": "[1 2; 3 4][3, 1] > 0"}, "not from 1 to 2", "[1 2; 3 4][3, 1]"),
    ],
)
def test_an_ill_typed_statement_shows_the_place_and_the_cure(fields, advice, marked):
    with pytest.raises(exactpos.InputError) as error:
        exactpos.prove(**fields)
    cause, source, carets = str(error.value).splitlines()
    assert advice in cause
    assert source[carets.index("^") : carets.rindex("^") + 1] == marked


def test_definitions_may_not_go_round():
    with pytest.raises(exactpos.InputError, match="circle"):
        exactpos.prove(show="a > 0", where={"a": "b + 1", "b": "a"})


@pytest.mark.parametrize("name", ["h", "k"])
def test_a_systems_symbol_is_not_the_theorems(name):
    assume = [f"{name} > 0", f"{name} < 1"]
    assert exactpos.check("inverse:equation-37", f"[{name}]", assume=assume).verdict == "refuted"


def test_where_a_term_is_undefined_can_be_derived():
    condition = exactpos.derive("not defined(inv(A))", "[b 2; 2 b]").condition
    (b,) = condition.free_symbols
    assert [x for x in range(-4, 5) if condition.subs(b, x)] == [-2, 2]


def test_names_that_begin_alike(cli):
    assert cli("analyze", "[-r 0; 1 -r2]").text.startswith("Positive, but not always stable")
    assert "r > 0 and r2 > 0" in cli("derive", "stable", "[-r 0; 1 -r2]").text


def test_a_claim_file_can_ask_for_every_n(tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text('[small]\nsize = "all"\nshow = "size(A) < 9"\n')
    assert exactpos.prove(path).verdict != "proved"


def test_check_keeps_a_theorems_own_matrices():
    theorem = exactpos.Theorem("bound", where={"M": "[0 1; 1 0]"}, show="A <= M")
    assert [theorem.check(a).verdict for a in ("[-1 1; 1 -1]", "[-1 2; 1 -1]")] == [
        "proved",
        "refuted",
    ]


def test_an_order_has_its_value_inside_a_literal():
    theorem = exactpos.Theorem("p", where={"M": "[p 0; 0 1]"}, orders={"p": [2]}, show="det(M) = 2")
    assert theorem.prove().sizes[2].verdict == "proved"


def test_verify_prints_the_whole_statement(cli, tmp_path):
    given = [f"x > {k}" for k in range(40)]
    path = tmp_path / "long.json"
    path.write_text(json.dumps(exactpos.prove(given=given, show="x > 0").certificate))
    for text in (cli("verify", path).text, cli("verify", path, "--json").out):
        assert all(hypothesis in text for hypothesis in given)


@pytest.mark.parametrize(
    ("statement", "verdict", "evidence"),
    [
        ({"show": ["P*Q = Q*P"]}, "proved", {"rule": "cases"}),
        ({"declare": {"A": "2 x 2", "B": "3 x 3"}, "show": ["A + B = B + A"]}, "proved", {}),
        ({"let": {"P": [["0"]]}, "show": ["pade(inv(P), 0) = eye(1)"]}, "proved", {}),
        (
            {"let": {"A": [["1"]]}, "show": ["each_eigenvalue(s, A, s = 1)"]},
            "refuted",
            {"rule": "counterexample", "values": {"#t": "2"}},
        ),
    ],
)
def test_the_kernel_checks_names_shapes_and_definedness(statement, verdict, evidence):
    parts = {"statement": statement, "verdict": verdict, "evidence": evidence or {"rule": "cases"}}
    assert not exactpos.verify({"format": 2, **parts})
