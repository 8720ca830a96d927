"""What the docs show is what the program does."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import exactpos
from exactpos import limits

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language, pages=PAGES):
    return [
        block
        for page in pages
        for block in re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text("utf-8"))
    ]


@pytest.mark.parametrize("session", blocks("console"), ids=lambda text: text.split()[2])
def test_shown_output_is_real(cli, monkeypatch, session):
    monkeypatch.chdir(ROOT)
    command, _, shown = session.partition("\n")
    outcome = cli(*shlex.split(command)[2:])
    if shown.endswith("...\n"):
        assert outcome.text.startswith(" ".join(shown.split()[:-1]))
    else:
        assert outcome.text == " ".join(shown.split())


def test_the_python_session():
    results = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False)
    assert (results.failed, results.attempted > 0) == (0, True)


def test_the_shown_files_are_read(tmp_path):
    for name in ("inputs", "lemmas"):
        (tmp_path / f"{name}.toml").write_text(*blocks("toml", [ROOT / f"docs/{name}.md"]))
    assert exactpos.analyze(tmp_path / "inputs.toml").stable
    assert exactpos.prove(tmp_path / "lemmas.toml", size="all")
    (tmp_path / "shown.json").write_text(*blocks("json"))
    assert exactpos.verify(tmp_path / "shown.json")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
        target = page.parent / path
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_stated_limits_are_those_enforced():
    table = (ROOT / "docs/limits.md").read_text("utf-8")
    stated = {int(n.replace(",", "")) for n in re.findall(r"(?m)\| ([\d,]+) \|$", table)}
    assert stated == {value for name, value in vars(limits).items() if name.isupper()}
