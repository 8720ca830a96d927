"""Everything `steps` says about a system."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from operator import and_

from ...algebra.decimals import Number
from ...algebra.matrices import Matrix, RationalMatrix
from ...display import Displayable
from ..orientation import upright
from ..properties import positivity_of, stability_of
from ..system import System
from .bounds import Bound, paper_bound
from .methods import Method
from .positive_steps import nonnegative_steps
from .quadratic_steps import quadratic_steps
from .stable_steps import schur_steps
from .step_set import StepSet


@dataclass(frozen=True)
class Steps(Displayable):
    """`positive` is about A_d. `with_inputs` asks for B_d >= 0 too, where there is a B."""

    method: str
    system: System | None = None
    positive: StepSet = field(default_factory=StepSet)
    stable: StepSet = field(default_factory=StepSet)
    with_inputs: StepSet | None = None
    # Where condition (32) keeps a given quadratic Lyapunov function.
    quadratic: StepSet | None = None
    paper: Bound = field(default_factory=lambda: Bound(applies=False))
    # A step with few digits that is in every one of these sets.
    suggested: Fraction | None = None

    @property
    def bound(self) -> Number | None:
        """The papers' sufficient bound; None where it is infinite or does not apply."""
        return self.paper.least.value if self.paper.least else None


def without_derivative(system: System) -> System:
    """x - Bdot u obeys an equation with no derivative of the input in it."""
    if "Bdot" not in system.matrices:
        return system
    matrices = dict(system.matrices)
    if "D" in matrices:
        matrices["D"] = matrices["D"] + matrices["C"] @ matrices["Bdot"]
    matrices["B"] = matrices["B"] + matrices["A"] @ matrices.pop("Bdot")
    return replace(system, matrices=matrices).noting("the state is taken as x - Bdot*u")


def _rational(matrices: dict[str, Matrix]) -> dict[str, RationalMatrix]:
    return {name: m for name, m in matrices.items() if isinstance(m, RationalMatrix)}


def step_sets(system: System, method: Method, quadratic: Matrix | None = None) -> Iterator[Steps]:
    """Ever fuller results, so that a time limit keeps what was found."""
    system.require_kind("steps", "continuous", "switched")
    system.require_rational("steps", ", or use derive step-bound")
    system = upright(without_derivative(system))
    if system.is_switched:
        system = system.noting("'stable' is about each mode alone; analyze decides switching")
    modes, inputs = _rational(system.state_matrices), system.matrices.get("B")
    result = Steps(method.name, system)
    if not system.is_realisation:
        result = replace(result, paper=paper_bound(system.state_matrices, method))
    yield result
    if system.is_realisation:
        positive = StepSet(verdict=positivity_of(system)[0])
    else:
        positive = reduce(and_, (nonnegative_steps(*mode, method) for mode in modes.items()))
    yield (result := replace(result, positive=positive))
    stable = reduce(and_, (schur_steps(*mode, method) for mode in modes.items()))
    if system.linearised_at and (local := stability_of(system)).verdict == "undecided":
        stable = StepSet(verdict=local)
    yield (result := replace(result, stable=stable))
    safe = stable if system.is_realisation else positive & stable
    if isinstance(inputs, RationalMatrix) and not system.is_realisation:
        both = positive & nonnegative_steps("A", modes["A"], method, inputs)
        result = replace(result, with_inputs=both)
        safe = (safe & both) or safe
    if quadratic is not None:
        kept = reduce(and_, (quadratic_steps(*mode, quadratic, method) for mode in modes.items()))
        result, safe = replace(result, quadratic=kept), safe & kept
    yield replace(result, suggested=safe.round_step())
