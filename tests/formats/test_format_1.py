"""What users stored with format 1. These files never change, and every release must open them."""

from pathlib import Path

import pytest

import exactpos
from exactpos.systems.building import KINDS

STORED = Path(__file__).parent / "1"


@pytest.mark.parametrize(
    "path", sorted(STORED.glob("certificate-*.json")), ids=lambda path: path.stem
)
def test_certificates(path):
    assert exactpos.verify(path)


@pytest.mark.parametrize("kind", KINDS)
def test_systems(kind):
    system = exactpos.load(STORED / f"system-{kind}.toml")
    first = next(iter(system.matrices.values()))
    assert (system.kind, first.texts()) == (kind, [["-1/2", "1/10"], ["a", "0"]])
    assert exactpos.load(STORED / f"result-{kind}.json") == system


def test_claims():
    items = exactpos.audit(STORED / "claims.toml").items
    assert [item.status for item in items] == ["proved", "refuted", "proved"]


@pytest.mark.parametrize("path", sorted(STORED.parent.glob("false-*.json")), ids=lambda p: p.stem)
def test_a_certificate_of_a_false_statement_is_invalid(path):
    assert not exactpos.verify(path)
