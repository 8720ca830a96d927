from typing import Annotated

from typer import Argument, Option

from ..report.document import Report


def exercise(
    topic: Annotated[str, Argument(metavar="TOPIC", help="stability, step-bound or common-step.")],
    seed: Annotated[int, Option(metavar="N", help="Each seed gives its own problem.")] = 0,
) -> Report:
    """A problem with hand-friendly numbers, and its checked worked solution.

    \b
      exactpos exercise stability --seed 7 --format latex
    """
    from ..commands import exercises
    from ..report.results import report_of

    return report_of(exercises.exercise(topic, seed=seed))
