"""Problems with numbers that can be worked by hand, solved by the engine."""

import random
from collections.abc import Callable
from fractions import Fraction

from ..display import Displayable
from ..errors import InputError, UndecidedError, quoted, suggestion
from ..language.printing import readable
from ..readers.loading import load
from ..systems.system import System
from ..systems.worked import Exercise
from .parameters import derive
from .sampling import steps
from .systems import analyze

_Posed = tuple[str, System, str, Displayable]


def _stability(chance: random.Random) -> _Posed:
    rows = [
        [chance.randint(0, 2) if i != j else -chance.randint(1, 5) for j in range(3)]
        for i in range(3)
    ]
    result = analyze(system := load(rows), only="stable", spectrum=True)
    answer = "It is stable." if result.stable else "It is not stable."
    return "Is the positive system x' = Ax asymptotically stable?", system, answer, result


def _with_eigenvalues(chance: random.Random, slow: Fraction, fast: Fraction) -> System:
    """Metzler, with the eigenvalues -slow and -fast."""
    gap = fast - slow
    share = Fraction(chance.randint(0, int(gap)))
    upper = chance.choice([Fraction(1), share or Fraction(2), (gap - share) or Fraction(3)])
    return load([[-slow - share, upper], [share * (gap - share) / upper, -fast + share]])


def _step_bound(chance: random.Random) -> _Posed:
    slow = Fraction(chance.randint(1, 4))
    system = _with_eigenvalues(chance, slow, slow + chance.randint(2, 6))
    result = steps(system, "euler")
    if not (result.positive.verdict and result.stable.verdict):
        raise UndecidedError("the exercise was not solved")
    answer = (
        f"It is nonnegative for h in {result.positive[0]}, and Schur for h in {result.stable[0]}."
    )
    return (
        "For which steps h > 0 is Euler's matrix I + hA nonnegative, and for which is it Schur?",
        system,
        answer,
        result,
    )


def _common_step(chance: random.Random) -> _Posed:
    """Two eigenvalues share their step when their sum is minus their product."""
    fast = Fraction(chance.randint(3, 6))
    system = chance.choice(
        [
            _with_eigenvalues(chance, fast / (fast - 1), fast),
            _with_eigenvalues(chance, Fraction(2), fast),
            load([[-fast + 1, chance.randint(1, 3)], [0, -fast + 1]]),
        ]
    )
    result = derive("common-step", system)
    answer = (
        f"Yes: h = {readable(result.values['h'])}." if result.verdict and result.values else "No."
    )
    return (
        "Is there a step h > 0 at which Euler's matrix I + hA equals -inv(A)?",
        system,
        answer,
        result,
    )


TOPICS: dict[str, Callable[[random.Random], _Posed]] = {
    "stability": _stability,
    "step-bound": _step_bound,
    "common-step": _common_step,
}


def exercise(topic: str, *, seed: int = 0) -> Exercise:
    """A problem on stability, step-bound or common-step, with its checked solution."""
    name = {"step-bounds": "step-bound", "steps": "step-bound", "stable": "stability"}.get(
        topic, topic
    )
    if name not in TOPICS:
        advice = suggestion(name, TOPICS) or f"; the topics are {', '.join(TOPICS)}"
        raise InputError(f"unknown topic {quoted(topic)}{advice}")
    return Exercise(name, seed, *TOPICS[name](random.Random(seed)))
