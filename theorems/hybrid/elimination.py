"""Theorem 7: two tests for a Hurwitz Metzler matrix."""

from collections.abc import Iterable

from exactpos import System, Theorem
from exactpos.toolkit import Criterion, Step, Workings, elimination_steps, eliminations

from .. import classical


def _as_printed(system: System) -> list[str]:
    stages = list(eliminations(system.matrices["A"]))
    negative = [f"({stage[i, i]}) < 0" for stage in stages[1:] for i in range(stage.height)]
    second = " and ".join(["true" if len(stages) == system.size else "false", *negative])
    return [
        f"nonneg(charpoly(A)) or ({second}) # (i) a_i >= 0, or (ii) negative diagonals in (25) for"
        " k >= 1"
    ]


def _with_every_stage(size: int) -> Theorem:
    """The last diagonal entry of each stage, k = 0 included."""
    rows = [[f"A[{i + 1},{j + 1}]" for j in range(size)] for i in range(size)]
    pivots = []
    while rows:
        *upper, (*bottom, pivot) = rows
        pivots.append(f"{pivot} < 0")
        rows = [
            [f"({x} - {row[-1]}*{y}/{pivot})" for x, y in zip(row, bottom, strict=False)]
            for row in upper
        ]
    return Theorem(
        f"elimination-{size}",
        given=["metzler(A)"],
        show=[f"hurwitz(A) iff {' and '.join(pivots)}"],
        size=size,
    )


def _stages(system: System) -> Iterable[Step]:
    return elimination_steps("A", system.matrices["A"])


theorem_7 = Theorem(
    "theorem-7",
    "A matrix is Hurwitz Metzler exactly when (i) det(sI - A) has coefficients a_i >= 0, or (ii)"
    " the matrices (25), for k = 1..n - 1, have negative diagonal entries.",
    sizes=[2],
    repair=Theorem(
        "theorem-7-repaired",
        "A Metzler matrix is Hurwitz exactly when every a_i > 0, and exactly when the matrices"
        " (25) have negative diagonal entries for k = 0..n - 1.",
        parts=[classical.positive_coefficients, *map(_with_every_stage, (1, 2, 3))],
        sizes=[1, 2],
    ),
    parts=[
        Criterion(
            "continuous",
            "positive and stable",
            _as_printed,
            suspects=[{"A": "[0]"}, {"A": "[-1 0; 0 1]"}],
        ),
        Workings(_stages),
    ],
    note=(
        "(ii) leaves out k = 0. In (i), a_i >= 0 is a misprint for a_i > 0, as A = [0] shows. And"
        " A must be assumed Metzler, as A = [-1 -1; 0 -1] shows."
    ),
)
