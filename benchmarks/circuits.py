"""Circuits: symbolic transfer functions beside Lcapy and SLiCAP, scaling, and tolerances.

    python benchmarks/circuits.py [--limit SECONDS] [--slicap PYTHON] [WORD ...]

SLiCAP needs Python 3.12, so `--slicap` names an interpreter that has it. Each side runs in a fresh
process, and its best CPU time counts. Transfer functions are compared at one point afterwards.
"""

import argparse
import json
import os
import platform
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

Work = Callable[[], Any]
REPEATS, REPEATING_SECONDS = 20, 3
PHASE_SHIFT = "phase shift\nE1 0 a d 0 {K}\n" + "".join(
    f"C{k} {start} {end} 10n\nR{k} {end} 0 10k\n"
    for k, (start, end) in enumerate(["ab", "bc", "cd"], 1)
)


def ladder(sections: int, value: str = "") -> str:
    """`value` is a template for each part's value, by its name."""
    cards = (
        f"{name} {nodes} {value.replace('@', name)}"
        for k in range(1, sections + 1)
        for name, nodes in ((f"R{k}", f"{k} {k + 1}"), (f"C{k}", f"{k + 1} 0"))
    )
    return "\n".join(cards) + "\n"


def our_transfer(sections: int) -> Work:
    import exactpos

    netlist = f"ladder\nV1 1 0 1\n{ladder(sections, '{@}')}.end"
    return lambda: exactpos.transfer(netlist, observe=f"v({sections + 1})")


def lcapy_transfer(sections: int) -> Work:
    import lcapy

    return lambda: lcapy.Circuit(ladder(sections)).transfer(1, 0, sections + 1, 0).sympy


def slicap_transfer(sections: int) -> Work:
    import SLiCAP

    SLiCAP.initProject("ladder")
    netlist = f"ladder\nV1 1 0 V value=1\n{ladder(sections, '{@}')}.end\n"
    Path("cir/ladder.cir").write_text(netlist)

    def work() -> Any:
        circuit = SLiCAP.makeCircuit("ladder.cir")
        return SLiCAP.doLaplace(circuit, source="V1", detector=f"V_{sections + 1}").laplace

    return work


def certified(verdict: Any) -> str:
    if verdict.trust != "kernel" or not any("circuit" in c["statement"] for c in verdict._checked):
        raise RuntimeError(f"not certified from the parts: {verdict.reason}")
    return str(verdict.verdict)


def network(nodes: int) -> Work:
    """Each node has a capacitor, a resistor to the next node, and one to a random later node."""
    import exactpos

    chance = random.Random(0)
    cards = [f"V1 {nodes + 1} 0 1"]
    for k in range(1, nodes + 1):
        cards.append(f"C{k} {k} 0 {chance.randint(1, 99)}n")
        cards.append(f"R{k} {k} {k + 1} {chance.randint(1, 99)}k")
        cards.append(f"Rx{k} {k} {chance.randint(k + 1, nodes + 1)} {chance.randint(1, 99)}k")
    netlist = "\n".join(["network", *cards, ".end"])
    only = ["positive", "stable"]
    return lambda: list(map(certified, exactpos.analyze(netlist, only=only).properties.values()))


def box_verdict(gain: int) -> Work:
    import exactpos

    options = {"values": {"K": gain}, "vary": "5%", "only": "stable"}
    return lambda: certified(exactpos.analyze(f"{PHASE_SHIFT}.end", **options).stable)


def box_condition(percent: int) -> Work:
    import exactpos

    netlist = f"{PHASE_SHIFT}.end"
    return lambda: certified(exactpos.derive("stable", netlist, vary=f"{percent}%").verdict)


def passive_ladder(order: int) -> Work:
    import exactpos

    cards = [
        f"C{k} {k // 2} 0 1" if k % 2 == 0 else f"L{k} {k // 2} {k // 2 + 1} 1"
        for k in range(2, order + 2)
    ]
    ends = ["V1 in 0 1", "RS in 1 1", f"RL {order // 2 + 1} 0 1"]
    netlist = "\n".join(["ladder", *ends, *cards, ".end"])
    return lambda: certified(exactpos.derive("stable", netlist, symbolic=True).verdict)


def comparable(answer: Any) -> str:
    answer = answer.transfer[0] if hasattr(answer, "entries") else answer
    if not hasattr(answer, "free_symbols"):
        return str(answer)
    point = {x: sum(map(ord, str(x))) % 11 + 1 for x in answer.free_symbols}
    return str(Fraction(str(answer.xreplace(point))))


def measure(side: str, size: int) -> None:
    work, times = globals()[side](size), list[float]()
    while len(times) < 2 or (len(times) < REPEATS and sum(times) < REPEATING_SECONDS):
        if "sympy" in sys.modules:
            sys.modules["sympy"].core.cache.clear_cache()
        start = time.process_time()
        answer = work()
        times.append(time.process_time() - start)
        Path("time.json").write_text(json.dumps([min(times), None]))
    Path("time.json").write_text(json.dumps([min(times), comparable(answer)]))


def timed(side: Callable[[int], Work], size: int, limit: float, python: str) -> tuple[float, Any]:
    """Infinite if no run ended within the limit."""
    command = [python, str(Path(__file__).resolve()), "--measure", side.__name__, str(size)]
    with tempfile.TemporaryDirectory() as folder:
        # SLiCAP keeps its settings in the home folder.
        environment = os.environ | {"HOME": folder}
        try:
            subprocess.run(
                command, cwd=folder, env=environment, timeout=limit, capture_output=True, check=True
            )
        except subprocess.TimeoutExpired:
            if not Path(folder, "time.json").exists():
                return float("inf"), None
        seconds, answer = json.loads(Path(folder, "time.json").read_text())
    return seconds, answer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "words", nargs="*", help="transfer, network, box or passive; by default all"
    )
    parser.add_argument("--limit", type=float, default=120, help="seconds allowed to a peer")
    parser.add_argument("--slicap", metavar="PYTHON", help="an interpreter that has SLiCAP")
    parser.add_argument("--measure", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        measure(options.measure, int(options.words[0]))
        return
    words = options.words or ["transfer", "network", "box", "passive"]

    def ours(side: Callable[[int], Work], size: int) -> tuple[float, Any]:
        return timed(side, size, 600, sys.executable)

    def shown(seconds: float) -> str:
        return f"{seconds:.3g} s" if seconds < options.limit else f"> {options.limit:.0f} s"

    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    peers = [("Lcapy", lcapy_transfer, sys.executable), ("SLiCAP", slicap_transfer, options.slicap)]
    for sections in (3, 6, 10) if "transfer" in words else ():
        seconds, answer = ours(our_transfer, sections)
        others = {n: timed(side, sections, options.limit, x) for n, side, x in peers if x}
        if any(other not in (None, answer) for _, other in others.values()):
            raise SystemExit(f"ladder of {sections}: the answers differ")
        fastest = min(options.limit, *(time for time, _ in others.values()))
        listed = ", ".join(f"{name} {shown(time)}" for name, (time, _) in others.items())
        print(
            f"ladder of {sections}: {seconds:.3g} s; {listed};"
            f" {fastest / seconds:.0f} times as fast (aim: 10)"
        )
    if "network" in words:
        small, large = (ours(network, nodes)[0] for nodes in (1000, 10_000))
        print(f"RC network: {small:.3g} s, {large:.3g} s; ratio {large / small:.1f} (aim: 12)")
    rows = [
        ("box", "phase shift at ±5 %, K = 27", box_verdict, 27),
        ("box", "phase shift at ±5 %, K = 28", box_verdict, 28),
        ("box", "phase shift at ±5 %, the range of K", box_condition, 5),
        ("passive", "LC ladder of order 20", passive_ladder, 20),
    ]
    for _, label, side, size in (row for row in rows if row[0] in words):
        print("{}: {:.3g} s, {}".format(label, *ours(side, size)), flush=True)


if __name__ == "__main__":
    main()
