"""What can be said at once of a result that there was no time to set out."""

from ..errors import UndecidedError
from ..systems.analysis import Analysis
from . import parts
from .analysis import analysis_report
from .document import Line, Report, Table

_WHY = "the time limit passed before the result could be set out in full"


def abridged(report: Report) -> Report:
    """The verdicts alone."""
    if isinstance(report.result, Analysis):
        notes = report.result.system.notes if report.result.system else ()
        warnings = (*report.result.warnings, *notes, _WHY)
        brief = analysis_report(Analysis(None, report.result.properties, warnings=warnings))
        brief.exit_code = report.exit_code
        return brief
    if not report.verdicts:
        raise UndecidedError(_WHY)
    rows = [(name, v.verdict, parts.explained(v)) for name, v in report.verdicts.items()]
    verdicts = {name: parts.verdict_data(v) for name, v in report.verdicts.items()}
    return Report(
        lambda: [Line(_WHY, "Undecided:", "undecided"), Table(rows)],
        lambda: {"verdict": "undecided", "reason": _WHY, "verdicts": verdicts},
        exit_code=3,
        table=lambda: [["name", "verdict", "reason"], *map(list, rows)],
        title=report.title,
    )
