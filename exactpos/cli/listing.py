from typing import Annotated

from typer import Argument, Option

from ..errors import InputError
from ..report.document import Report


def list_(
    papers: Annotated[list[str] | None, Argument(metavar="[PAPER]...")] = None,
    ledger: Annotated[
        bool, Option("--ledger", help="List the classical facts that are taken on trust.")
    ] = False,
    lemmas: Annotated[
        bool, Option("--lemmas", help="List the lemmas that proofs for every n may use.")
    ] = False,
) -> Report:
    """List the statements that can be audited and checked.

    \b
      exactpos list pade
      exactpos list --ledger
      exactpos list --lemmas
    """
    from ..commands import theorems
    from ..report.theorems import ledger_report, lemma_report, list_report

    if ledger + lemmas + bool(papers) > 1:
        raise InputError("give papers, --ledger or --lemmas, and only one of them")
    if lemmas:
        return lemma_report(theorems.list_lemmas().values())
    return ledger_report() if ledger else list_report(theorems.list_theorems(*papers or []))
