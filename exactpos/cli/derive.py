from typing import Annotated, Any

from typer import Argument, Option

from ..report.document import Report
from .options import System, Timeout


def derive(
    goal: Annotated[
        str,
        Argument(
            metavar="GOAL",
            help=(
                "positive, stable, real-poles, common-step, step-bound, a statement about A, or a"
                " theorem's ID."
            ),
        ),
    ],
    system: System,
    solve_for: Annotated[
        str | None, Option("--for", metavar="NAME", help="Solve for this parameter.")
    ] = None,
    method: Annotated[
        str | None,
        Option(metavar="M", help="For step-bound: euler (the default), tustin or pade:P."),
    ] = None,
    timeout: Timeout = None,
    **reading: Any,
) -> Report:
    """For which values of the parameters is the goal met?

    \b
      exactpos derive stable "[-a b; c -d]" --assume positive --for b
      exactpos derive stable "s^3 + 3s^2 + 2s + K"
      exactpos derive stable examples/wien.cir --vary 5%
      exactpos derive common-step examples/rl.cir
      exactpos derive "nonneg(I + h*A)" "[-3 1; 1 -3]" --assume "h > 0"
    """
    from ..commands import parameters
    from ..report.derivation import derivation_report

    return derivation_report(
        parameters.derive(
            goal, system, solve_for=solve_for, method=method, timeout=timeout, **reading
        )
    )
