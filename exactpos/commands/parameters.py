"""Conditions on parameters."""

import re
from typing import Any

from ..claims import deriving
from ..papers.finding import theorem_named
from ..papers.theorem import Theorem
from ..systems.derivation import Derivation


def derive(
    goal: str | Theorem,
    system: Any,
    *,
    solve_for: str | None = None,
    method: str | None = None,
    timeout: float | None = None,
    **options: Any,
) -> Derivation:
    """For which values of the parameters is the goal met?

    The goal is `positive`, `stable`, `real-poles`, `common-step`, `step-bound`, a statement or a
    theorem. For `stable` and `real-poles`, the system may be a polynomial in s or z.

    >>> derive("stable", "[-1 k; 2 -3]").condition
    k < 3/2
    """
    if isinstance(goal, str) and re.fullmatch(r"[\w-]+:[\w-]+|.*\.toml:.+", goal):
        goal = theorem_named(goal)
    return deriving.derive(goal, system, solve_for, method, timeout, options)
