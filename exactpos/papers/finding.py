"""Finds papers through the entry-point group `exactpos.papers`, and their theorems by ID."""

import os
from collections.abc import Iterable
from importlib.metadata import entry_points
from pathlib import Path

from ..errors import InputError, suggestion
from .claim_files import ClaimFiles
from .files import read_claims
from .theorem import Listed, Paper, Theorem


def _load(name: str) -> list[Listed]:
    paper = entry_points(group="exactpos.papers")[name].load()
    if not isinstance(paper, Paper):
        raise InputError(f"the entry point {name!r} of exactpos.papers is not an exactpos.Paper")
    return [Listed(paper, theorem) for theorem in paper.theorems]


def _is_file(target: str | os.PathLike[str]) -> bool:
    return (
        not isinstance(target, str)
        or target == "-"
        or target.endswith(".toml")
        or os.path.isfile(target)
    )


def select(targets: Iterable[str | os.PathLike[str] | Paper]) -> list[Listed]:
    """Each target is a paper, its name, a theorem's ID or a claim file. None means every paper."""
    installed = sorted(entry_points(group="exactpos.papers").names)
    chosen: dict[str, Listed] = {}
    files = ClaimFiles(installed)
    for target in list(targets) or installed:
        if not isinstance(target, Paper) and target not in installed and _is_file(target):
            target = files.read(Path(target))
        if isinstance(target, Paper):
            found = [Listed(target, theorem) for theorem in target.theorems]
        elif (target := str(target)) in installed:
            found = _load(target)
        else:
            name = target.partition(":")[0]
            known = [
                item
                for paper in ([name] if name in installed else installed)
                for item in _load(paper)
            ]
            found = [item for item in known if item.id == target]
            if not found:
                ids = [item.id for item in known]
                advice = suggestion(
                    target, [i for i in ids if i.endswith(f":{target}")] or [*ids, *installed]
                )
                raise InputError(
                    f"unknown paper or ID {target!r}{advice or '; exactpos list shows them all'}"
                )
        chosen |= {item.id: item for item in found}
    return list(chosen.values())


def theorem_named(identifier: str) -> Theorem:
    """An installed theorem's ID, or FILE:NAME for a claim in a file."""
    path, _, name = identifier.rpartition(":")
    if path.endswith(".toml"):
        claims = {theorem.id: theorem for theorem in read_claims(Path(path)).theorems}
        if name not in claims:
            raise InputError(f"{path}: there is no claim {name!r}{suggestion(name, claims)}")
        return claims[name]
    found = select([identifier])
    if found[0].id != identifier:
        raise InputError(
            f"{identifier} is a paper; name one of its statements, such as {found[0].id}"
        )
    return found[0].theorem
