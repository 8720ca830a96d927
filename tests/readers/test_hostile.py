"""Any text gives a result or the product's own error, and huge input is refused at once."""

import subprocess
import sys
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactpos
from exactpos.papers.files import read_claims
from exactpos.readers.polynomials import read_polynomial
from tests.oracles import EXAMPLES, INPUTS

MATRIX = [
    *"[]{}(),; \n-+*/^.%&|=_\"'#\t",
    "1",
    "0",
    "2.5",
    "1e3",
    "a",
    "R1",
    "pi",
    "sqrt(",
    "\\\\",
    "\\frac",
    "\\begin{bmatrix}",
    "\\end{bmatrix}",
    "−",
    "²",
    "β",
    "½",
    "\0",
    "and",
    "nan",
]
FORMULA = [
    *"()[],+-*/^ <>=",
    "A",
    "B",
    "I",
    "h",
    "i",
    "0",
    "1",
    "2",
    "all(",
    "inv(",
    "det(",
    "pade(",
    "abs(",
    "sqrt(",
    "nonneg(",
    "hurwitz(",
    "each_eigenvalue(",
    "each_pade_root(",
    " and ",
    " not ",
    " implies ",
]
SAMPLES = [
    (path.suffix, path.read_text("cp1252"))
    for path in [*sorted(INPUTS.iterdir()), *sorted(EXAMPLES.glob("*.*"))]
    if "utf16" not in path.name
]


def pieces(alphabet, most=14):
    return st.lists(st.sampled_from(alphabet), max_size=most).map("".join)


def result_or_error(work):
    try:
        return work()
    except exactpos.InputError as error:
        return str(error)


@settings(max_examples=600)
@given(
    st.one_of(pieces(MATRIX), pieces(MATRIX).map("[{}]".format), st.text(max_size=12)).filter(
        lambda text: text != "-"
    )
)
def test_literals(text):
    assert result_or_error(lambda: exactpos.load(text))
    assert result_or_error(lambda: exactpos.roots(text))


@settings(max_examples=600)
@given(
    st.one_of(
        pieces(FORMULA),
        pieces(FORMULA, 6).map("{} > 0".format),
        pieces(FORMULA, 6).map("nonneg({})".format),
    )
)
def test_claims(text):
    assert result_or_error(lambda: exactpos.prove(show=[text], size=1).verdict)


@settings(max_examples=700)
@given(st.sampled_from(SAMPLES), st.data())
def test_damaged_files(tmp_path_factory, sample, data):
    suffix, text = sample
    start = data.draw(st.integers(0, len(text)))
    end = min(start + data.draw(st.integers(0, 8)), len(text))
    path = tmp_path_factory.getbasetemp() / f"damaged{suffix}"
    path.write_text(text[:start] + data.draw(pieces(MATRIX, 2)) + text[end:], encoding="utf-8")
    assert result_or_error(lambda: exactpos.load(path))
    assert result_or_error(lambda: read_claims(path))


def test_text_is_never_run(tmp_path):
    marker = tmp_path / "ran"
    for text in (f"[__import__('pathlib').Path('{marker}').touch()]", f"open('{marker}', 'w')"):
        for read in (
            exactpos.load,
            exactpos.roots,
            lambda t: exactpos.load("[a]", values={"a": t}),
            lambda t: exactpos.prove(show=t),
        ):
            with suppress(exactpos.InputError):
                read(text)
    assert not marker.exists()


BOMB = "".join(
    f".subckt s{k} a\n" + "".join(f"X{j} a s{k + 1}\n" for j in range(10)) + ".ends\n"
    for k in range(12)
)
CAPPED = """
import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
from exactpos.cli import main
main()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it caps memory with setrlimit")
@pytest.mark.parametrize(
    "arguments",
    [
        ["analyze", "[1e999999999]"],
        ["analyze", "[9^9^9]"],
        ["analyze", "[((9^999)^999)^999]"],
        ["analyze", "[(a+b+c+d+e+f)^999]"],
        ["analyze", "[" + "(" * 5000 + "1" + ")" * 5000 + "]"],
        ["analyze", "[" + "1" * 20000 + "]"],
        ["analyze", "A = [[1e999999999]]\nkind = 'discrete'"],
        ["analyze", "%%MatrixMarket matrix coordinate real general\n999999999999 999999999999 0"],
        ["analyze", f"bomb\nX1 1 s0\n{BOMB}.subckt s12 a\nR1 a 0 1\n.ends\n.end"],
        ["analyze", "[" + "*".join(["9e9999"] * 200) + "]"],
        ["analyze", "[(a+b+c+d)^40*(e+f+g+h)^40]"],
        ["analyze", "matrix(0, 5001, 5001)"],
        ["analyze", "%%MatrixMarket matrix array real general\n5001 5001\n1"],
        ["roots", "s^999999999"],
        ["pade", "999999"],
        ["steps", "[-1]", "--method", "pade:99999"],
        ["prove", "--show", "A = A", "--size", "99999"],
        ["prove", "--show", "9^9^9 > 0"],
        ["simulate", "[-1]", "--step", "1e-99"],
    ],
    ids=lambda arguments: " ".join(arguments)[:30],
)
def test_a_limit_is_named_under_a_cap_on_memory(arguments):
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, *arguments],
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    assert (run.returncode, "limit" in run.stderr, run.stderr.count("\n")) == (2, True, 1), (
        run.stderr[-500:]
    )


@pytest.mark.parametrize("separator", [b",", b" "])
def test_a_table_is_counted_before_it_is_read(tmp_path, monkeypatch, separator):
    (tmp_path / "a.txt").write_bytes((separator.join([b"1"] * 5001) + b"\n") * 5001)
    monkeypatch.delattr("exactpos.readers.sources.decode")
    with pytest.raises(exactpos.InputError, match="number of cells is beyond the limit"):
        exactpos.load(tmp_path / "a.txt")


def test_a_product_of_powers_is_within_the_limit_on_degree():
    assert read_polynomial("s^600*s^600 + a", {"a": 1})[0].degree() == 1200


@pytest.mark.parametrize(
    "show",
    [
        "9**9**9 > 0",
        "(9**9999)**9999 > 0",
        "(" * 9999 + "1" + ")" * 9999 + " > 0",
        "pade(x, 9999) > 0",
    ],
    ids=len,
)
def test_a_certificate_has_limits_too(show):
    assert not exactpos.verify(
        {
            "format": 1,
            "statement": {"show": [show]},
            "verdict": "proved",
            "evidence": {"rule": "cases"},
        }
    )
