"""Claim files that are named together, each under an ID of its own."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, count
from pathlib import Path

from .files import read_claims
from .theorem import Paper


class ClaimFiles:
    """A file goes by its stem. If a paper or another file has that, it goes by its path."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken, self._papers = set(taken), dict[Path, Paper]()

    def read(self, path: Path) -> Paper:
        if (place := path.resolve()) not in self._papers:
            paper = read_claims(path)
            numbered = (f"{paper.id}-{k}" for k in count(2))
            names = chain([paper.id, path.with_suffix("").as_posix()], numbered)
            self._papers[place] = replace(paper, id=next(x for x in names if x not in self._taken))
            self._taken.add(self._papers[place].id)
        return self._papers[place]
