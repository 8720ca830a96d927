"""The report of `verify`."""

from collections.abc import Iterator, Mapping

from ..stored.verification import Verification
from .document import Block, Line, Report, Table


def _blocks(results: Mapping[str, Verification]) -> Iterator[Block]:
    """With what was certified, since a valid certificate of another statement is no use."""
    for name, result in results.items():
        if result:
            yield Table([("valid", f"{name}: {result.verdict} {result.reason}")])
            yield Line(f"    {result.text}")
        else:
            yield Table([("invalid", f"{name}: {result.reason}")])


def verify_report(results: Mapping[str, Verification]) -> Report:
    items = [
        {
            "file": name,
            "valid": r.valid,
            "verdict": r.verdict,
            "reason": r.reason,
            "statement": r.text,
        }
        for name, r in results.items()
    ]
    all_valid = all(results.values())
    return Report(
        lambda: _blocks(results),
        lambda: {"valid": all_valid, "items": items},
        exit_code=int(not all_valid),
    )
