from typing import Any

from ..report.document import Report
from .options import System, Timeout


def transfer(system: System, timeout: Timeout = None, **reading: Any) -> Report:
    """The transfer matrix, with its poles, zeros and DC gain. --plot draws a Bode plot.

    \b
      exactpos transfer examples/sallen-key.cir --opamp opamp --observe "v(out)"
      exactpos transfer filter.cir --observe "v(out)" --plot bode.png
    """
    from ..commands import transfers
    from ..report.transfer import transfer_report

    return transfer_report(transfers.transfer(system, timeout=timeout, **reading))
