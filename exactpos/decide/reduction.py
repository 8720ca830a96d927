"""A claim about eigenvalues, with the blocks that a stored energy settles taken out."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from ..kernel.claims import Claim, read_claim
from ..kernel.energy import unsettled
from ..kernel.terms import Term
from .verdict import Record, Verdict, certified_claim


class Reduction(NamedTuple):
    """A claim about A's eigenvalues, and an easier A with the same answer. See kernel/energy.py."""

    whole: Claim
    blocks: list[Record]
    definitions: Mapping[str, Term]

    @staticmethod
    def of(claim: Claim, blocks: list[Record]) -> "Reduction":
        return Reduction(claim, blocks, unsettled(claim, blocks).let)

    @property
    def open_blocks(self) -> list[list[int]]:
        return [block["states"] for block in self.blocks if "stored" not in block]

    def reduced(self, claim: Claim) -> Claim:
        return replace(claim, let=self.definitions)

    def restored(self, verdict: Verdict) -> Verdict:
        """A verdict on the easier A, with certificates about the whole."""

        def whole(record: Record) -> Record:
            if "let" not in record["statement"]:
                return record
            claim = replace(read_claim(record["statement"])[0], let=self.whole.let)
            evidence = record["evidence"] | {"energy": self.blocks}
            return certified_claim(record["verdict"], claim, evidence)._checked[0]

        return replace(verdict, _checked=tuple(map(whole, verdict._checked)))
