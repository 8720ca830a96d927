"""No run loses work: outputs are all or nothing, apart from inputs and from each other."""

import json

import pytest

CLAIM = '["{}"]\nshow = "{}"\nsize = 1\n'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text("-3,1\n1,-3\n")
    return tmp_path


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize(
    "arguments",
    [
        "analyze in.csv --output in.csv",
        "analyze in.csv --output link.csv --timeout 60",
        "analyze [-1] --quadratic in.csv --output ./in.csv",
        "analyze main.cir --output part.lib",
        "analyze main.cir --output part.lib --timeout 60",
        "analyze stable.json --certificates .",
        "verify . --output stable.json",
        "analyze in.csv --output a.svg --plot a.svg",
        "analyze in.csv --output out/stable.json --certificates out",
        "analyze [-1] --output in.csv --plot a.gif",
        "list inverse --output in.csv --certificates new --plot a.png",
        "analyze [-1] --output in.csv --certificates stable.json",
        "analyze [-1] --output out --certificates new/deeper",
    ],
)
def test_a_run_that_fails_changes_no_file(cli, folder, arguments):
    (folder / "link.csv").symlink_to("in.csv")
    (folder / "out").mkdir()
    (folder / "stable.json").write_text("[[-1]]")
    (folder / "main.cir").write_text("title\n.include part.lib\nC1 1 0 1\n.end\n")
    (folder / "part.lib").write_text("R1 1 0 1\n")
    before, outcome = contents(folder), cli(*arguments.split())
    assert (outcome.code, outcome.out, contents(folder)) == (2, "", before)
    assert outcome.err.startswith("exactpos: ")


def test_a_long_name(cli, folder):
    assert cli("analyze", "in.csv", "--output", "a" * 250).code == 0
    assert (folder / ("a" * 250)).read_text().startswith("Positive")
    assert cli("analyze", "in.csv", "--output", "a" * 300).code == 2


def test_claims_of_like_names_get_files_of_their_own(cli, folder):
    names = ["lemma 1'", "lemma 1*", "Lemma 1*", "x" * 300]
    (folder / "c.toml").write_text(
        "".join(CLAIM.format(n, f"{k} < 9") for k, n in enumerate(names))
    )
    assert cli("prove", "c.toml", "--certificates", "out").code == 0
    assert len({path.name.casefold() for path in (folder / "out").iterdir()}) == len(names)
    assert len({path.read_text() for path in (folder / "out").iterdir()}) == len(names)


def test_claim_files_of_one_name_are_both_audited(cli, folder):
    for name, claim in (("d1", "1 < 2"), ("d2", "2 < 1")):
        (folder / name).mkdir()
        (folder / name / "claims.toml").write_text(CLAIM.format("t", claim))
    items = cli("audit", "d1/claims.toml", "d2/claims.toml", "./d1/claims.toml", "--json").json[
        "items"
    ]
    assert [(x["id"], x["status"] == "refuted") for x in items] == [
        ("claims:t", False),
        ("d2/claims:t", True),
    ]


def test_the_certificates_of_another_run_are_named(cli, folder):
    assert "Note" not in cli("analyze", "in.csv", "--certificates", "out").err
    err = cli("analyze", "[-1]", "--only", "stable", "--certificates", "out").err
    assert "not of this run: positive.json, spectrum.json" in err


@pytest.mark.parametrize("form", ["text", "csv", "markdown", "html", "latex", "json"])
def test_escape_codes_stay_text(cli, folder, form):
    name = "a\x1b[2J\x9b1m"
    (folder / "m.json").write_text(json.dumps({"A": [[-1]], "states": [name]}))
    (folder / "c.toml").write_text(f'[{json.dumps(name)}]\nshow = "1 < 2"\n')
    (folder / "bad.toml").write_text(f'[{json.dumps(name)}]\nshow = "1 <"\n')
    for arguments in (["simulate", "m.json"], ["audit", "c.toml"], ["prove", "bad.toml"]):
        _, out, err = cli(*arguments, "--format", form)
        assert "2J" in out + err
        assert not {"\x1b", "\x9b"} & set(out + err)


def test_a_state_is_no_verdict(cli):
    page = cli("analyze", "refuted' = -refuted", "--format", "html").out
    assert "<td>refuted</td>" in page
    assert 'class="badge refuted"' not in page
