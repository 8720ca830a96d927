import json
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from exactpos.cli import run

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def text(self):
        """The output with its line wrapping undone."""
        return " ".join(self.out.split())


@pytest.fixture
def cli(capsys):
    def invoke(*arguments):
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return invoke


@pytest.fixture
def stored_certificates():
    paths = sorted((Path(__file__).parent / "formats").glob("*/certificate-*.json"))
    return [json.loads(path.read_text()) for path in paths]
