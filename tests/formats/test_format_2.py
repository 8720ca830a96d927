"""Certificates of format 2. These files never change, and every release must open them."""

from pathlib import Path

import pytest

import exactpos

STORED = Path(__file__).parent / "2"


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.stem)
def test_certificates(path):
    assert exactpos.verify(path)
