"""Re-checking stored certificates."""

import json
import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from ..deadline import finished
from ..errors import at
from ..readers.files import decode, read_bytes
from ..stored.verification import Verification, verification


def verify(certificate: Any, *, timeout: float | None = None) -> Verification:
    """A certificate or its path. An unreadable file is an error; a malformed one is invalid."""
    if isinstance(certificate, str | os.PathLike):
        with at(certificate):
            data = read_bytes(None if certificate == "-" else Path(certificate))
        try:
            certificate = json.loads(decode(data, None, []), object_pairs_hook=_without_repeats)
        except (ValueError, RecursionError) as error:
            return Verification(False, f"it is not valid JSON: {error}")
    return finished(partial(_verifications, certificate), timeout)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A reader sees the first of two equal keys, and a parser keeps the last."""
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key is given twice")
    return dict(pairs)


def _verifications(certificate: Any) -> Iterator[Verification]:
    yield verification(certificate)
