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


_NEXT = "A - b*c/d"
_ONE_STAGE = Theorem(
    "elimination",
    let={"b": "n x 1", "c": "1 x n"},
    given=["metzler([A b; c d])"],
    show=[
        f"hurwitz([A b; c d]) iff d < 0 and hurwitz({_NEXT})",
        f"d < 0 implies metzler({_NEXT})",
    ],
    sizes=[1, 2],
    proof=["hurwitz([A b; c d]) implies hurwitz(d*eye(1))", "hurwitz(d*eye(1)) iff d < 0"],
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
        "A Metzler matrix is Hurwitz exactly when every a_i > 0. It is also so exactly when its"
        " last diagonal entry is negative and the next matrix of (25), which is again Metzler, is"
        " Hurwitz. So the test must start at k = 0.",
        given=classical.positive_coefficients.given,
        show=classical.positive_coefficients.show,
        parts=[_ONE_STAGE],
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
