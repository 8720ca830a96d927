"""The report of `exercise`: the problem, and then its solution."""

from collections.abc import Iterator
from typing import Any

from ..kernel.syntax import named
from ..language.building import apply
from ..systems.worked import Exercise
from .document import BLANK, Block, Line, Math, Report, Table, step_blocks


def exercise_report(exercise: Exercise, solution: Report) -> Report:
    def blocks() -> Iterator[Block]:
        yield Line(exercise.problem, "Problem.")
        yield Table([("", Math(apply("=", named("A"), exercise.system.matrices["A"].term())))])
        yield from (BLANK, Line(exercise.answer, "Answer."), *step_blocks(solution.steps()))

    def data() -> dict[str, Any]:
        fields = {name: getattr(exercise, name) for name in ("topic", "seed", "problem", "answer")}
        steps = list(map(str, solution.steps()))
        return fields | {
            "A": exercise.system.matrices["A"].texts(),
            "solution": solution.data(),
            "steps": steps,
        }

    return Report(
        blocks,
        data,
        solution.verdicts,
        title=f"An exercise on {exercise.topic}",
        result=exercise.solution,
    )
