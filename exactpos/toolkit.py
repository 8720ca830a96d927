"""What a paper's own code may call, beside the names of the package itself. It is public."""

from .algebra.decimals import Number
from .claims.criteria import Criterion, Formulas
from .claims.propositions import Citation, Computation, EachOrder, Goal, Limitation, Workings
from .language.steps import Step
from .systems.common_step import eigenvalue_steps
from .systems.discretisation.approximant import least_real_part_grows
from .systems.hybrid.model import conditions_3, conditions_23, delays, sound_conditions, sum_text
from .systems.hybrid.quantities import coefficients_15, elimination_steps, eliminations, paper_steps

__all__ = [
    "Citation",
    "Computation",
    "Criterion",
    "EachOrder",
    "Formulas",
    "Goal",
    "Limitation",
    "Number",
    "Step",
    "Workings",
    "coefficients_15",
    "conditions_3",
    "conditions_23",
    "delays",
    "eigenvalue_steps",
    "elimination_steps",
    "eliminations",
    "least_real_part_grows",
    "paper_steps",
    "sound_conditions",
    "sum_text",
]
