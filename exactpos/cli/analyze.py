from typing import Annotated, Any

from typer import Option

from ..report.document import Report
from .options import Lyapunov, Quadratic, System, Timeout


def analyze(
    system: System,
    only: Annotated[
        list[str] | None, Option(metavar="PROPERTY", help="Compute just positive, or just stable.")
    ] = None,
    require: Annotated[
        list[str] | None,
        Option(metavar="PROPERTIES", help="Set the exit code by these, as in positive,stable."),
    ] = None,
    gain: Annotated[bool, Option("--gain", help="Also give the equilibrium gain.")] = False,
    spectrum: Annotated[
        bool, Option("--spectrum", help="Give the eigenvalues of a large system too.")
    ] = False,
    tolerance: Annotated[
        str | None, Option(metavar="DISTANCE", help="Decide stability for every matrix this close.")
    ] = None,
    lyapunov: Lyapunov = False,
    quadratic: Quadratic = None,
    timeout: Timeout = None,
    **reading: Any,
) -> Report:
    """Is the system positive, is it stable, and where are its eigenvalues?

    \b
      exactpos analyze "[-3 1; 1 -3]" --gain
      exactpos analyze stages.csv --kind discrete --require stable
      exactpos analyze "x' = x*(1 - x)" --at x=1
    """
    from ..commands import systems
    from ..report.analysis import analysis_report

    required, names = (
        systems.property_names(require, "--require"),
        systems.property_names(only, "--only"),
    )
    result = systems.analyze(
        system,
        only=names and names + required,
        gain=gain,
        spectrum=spectrum,
        tolerance=tolerance,
        lyapunov=lyapunov,
        quadratic=quadratic,
        timeout=timeout,
        **reading,
    )
    return analysis_report(result, required)
