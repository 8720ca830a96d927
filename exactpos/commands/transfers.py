"""Transfer functions."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from ..circuits.probes import observing
from ..circuits.state_space import Network
from ..deadline import finished as in_time
from ..errors import InputError
from ..language.numerals import plain
from ..readers.draft import Draft
from ..readers.loading import finished, load
from ..readers.options import checked
from ..readers.sources import read_source
from ..systems.system import System
from ..systems.transfer import Transfer

_NO_SOURCE = "the circuit has no independent source, and so no transfer function"


def transfer(system: Any, *, timeout: float | None = None, **options: Any) -> Transfer:
    """From each input to each output. `observe` names the outputs; by default they are the states.

    >>> transfer("RC\\nV1 in 0 1\\nR1 in out {R}\\nC1 out 0 {C}\\n.end", observe="v(out)").transfer
    Matrix([[1/(C*R*s + 1)]])
    """
    if options.get("vary"):
        raise InputError("--vary: a transfer function is of one system; use --set or --symbolic")
    return in_time(partial(_transfers, system, options, timeout is not None), timeout)


def _transfers(source: Any, options: Mapping[str, Any], is_timed: bool) -> Iterator[Transfer]:
    result = _transfer(source, options)
    if is_timed:  # what would be computed later must also keep to the limit
        _ = result.terms, result.poles, result.zeros, result.gains, result.verdict
    yield result


def _transfer(source: Any, options: Mapping[str, Any]) -> Transfer:
    if isinstance(source, System):
        return _of_system(load(source, **options))
    draft = Draft(given := checked(options))
    read_source(source, draft)
    if draft.network is None:
        return _of_system(finished(draft, source)[0])
    draft.network = _with_outputs(draft.network, draft.notes)
    is_set = {plain(str(name)) for name in given.values or ()} <= draft.values_used
    is_changed = given.assume or given.kind or given.order or given.transpose or given.negate
    if is_set and not is_changed:
        return Transfer.of_network(draft.network, draft.notes)
    return _of_system(finished(draft, source)[0])


def _of_system(system: System) -> Transfer:
    system.require_kind("transfer", "continuous", "discrete")
    if system.is_realisation and "B" not in system.matrices:
        raise InputError("a polynomial has no inputs or outputs; write a ratio, as in 1/(s + 1)")
    if system.circuit is not None and not system.inputs:
        raise InputError(_NO_SOURCE)
    return Transfer.of_system(system)


def _with_outputs(network: Network, notes: list[str]) -> Network:
    if not network.inputs:
        raise InputError(_NO_SOURCE)
    if network.outputs:
        return network
    if network.detectors:
        notes.append("the outputs are those of .detector; --observe names others")
        return observing(network, network.detectors)
    if not network.storing:
        raise InputError("the circuit has no capacitor or inductor; name an output with --observe")
    notes.append("the outputs are those of the capacitors and inductors; --observe names others")
    return observing(network, network.storing)
