"""What books and papers state, typed as they print it."""

from dataclasses import asdict
from pathlib import Path

import pytest

import exactpos
from exactpos.claims.every_size import at_every_size
from exactpos.claims.sized import STARTS, counterexample
from exactpos.decide.every_size.library import standard
from exactpos.kernel.calculus.axioms import AXIOMS
from exactpos.lemmas.building import entries, require_proved
from exactpos.papers.files import read_claims

HERE = Path(__file__).parent
CLAIMS = {
    claim.id: claim
    for name in ("literature", "textbooks")
    for claim in read_claims(HERE / f"{name}.toml").theorems
}
FALSE = {name: int(c.note[15]) for name, c in CLAIMS.items() if c.note.startswith("False from n")}
OPEN = "hadamard-m-times-inverse-m"


@pytest.mark.parametrize("name", [name for name in CLAIMS if name not in (*FALSE, OPEN)])
def test_a_true_one_is_proved_for_every_n_with_no_steps(name):
    verdict = at_every_size(CLAIMS[name])
    assert (verdict.verdict, verdict.trust) == ("proved", "kernel"), verdict.reason


def test_a_failure_names_the_goal_that_is_left_open():
    assert "hurwitz(-hadamard(M, inv(N))) is left open" in at_every_size(CLAIMS[OPEN]).reason


@pytest.mark.parametrize("name", FALSE)
def test_a_false_one_is_refuted_at_its_size(name):
    attempts = (
        counterexample(CLAIMS[name], FALSE[name], seed=k, starts=4 * STARTS) for k in range(4)
    )
    found = next(verdict for verdict in attempts if verdict is not None)
    assert exactpos.verify(found.certificate).verdict == "refuted"


def test_the_stored_library_is_current_and_proved():
    stored, sources = standard().lemmas, list(entries())
    assert list(stored) == [entry.name for entry in sources], "run python -m exactpos.lemmas"
    assert stored.keys() >= AXIOMS.keys()
    for entry in sources:
        assert asdict(entry.annotated(stored[entry.name])) == asdict(stored[entry.name])
        if entry.name not in AXIOMS:
            assert stored[entry.name].claim == entry.proposition.statement.claim
    require_proved(standard())


def test_a_claim_can_use_an_earlier_one(tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text(
        '[first]\ngiven = "A*A = A"\nshow = "A^3 = A"\n'
        '[second]\ngiven = "B*B = B"\nshow = "det(B^3) = det(B)"\nuse = ["first"]\n'
    )
    proof = exactpos.prove(path, size="all").claims["second"]
    assert (proof.verdict, "first" in proof.uses) == ("proved", True)
    assert exactpos.verify(proof.certificate)


def test_a_false_claim_is_of_no_use(tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text('[a]\nshow = "size(A) < 9"\n[b]\nshow = "size(A) < 10"\nuse = "a"\n')
    proof = exactpos.prove(path, size="all").claims["b"]
    assert (proof.verdict, "a, which it uses, is not proved" in proof.reason) == ("undecided", True)


def test_an_unknown_lemma_is_an_error():
    with pytest.raises(exactpos.InputError, match="did you mean small-gain"):
        exactpos.prove(show="A = A", use="smal-gain")


def test_the_library_is_listed(cli):
    items = {item["id"]: item for item in cli("list", "--lemmas", "--json").json["items"]}
    assert items["small-gain"]["kind"] == "lemma"
    assert "m-matrix" in items["small-gain"]["rests_on"]


def test_a_stand_in_does_not_prove_a_theorem():
    proof = exactpos.prove("fractional:theorem-10")
    assert (proof.verdict, "one step of the system only" in proof.reason) == ("undecided", True)
