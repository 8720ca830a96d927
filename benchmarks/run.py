"""Times each row beside its peer, and prints a Markdown table.

    python benchmarks/run.py [--cpu] [--limit SECONDS] [WORD ...]

Each side runs in a fresh process, which gives its own peak memory and can be stopped. Quick work
is repeated and its best time counts, so that first-use imports do not. The sides take turns, so
that a slow spell of the machine does not fall on one alone.
"""

import argparse
import multiprocessing
import os
import platform
import resource
import sys
import time
from typing import Any, NamedTuple

from rows import ROWS, Row, comparable

REPEATS, REPEATING_SECONDS = 10, 2
TURNS, SLOW_SECONDS = 3, 10


class Timing(NamedTuple):
    seconds: float
    megabytes: float | None = None
    answer: Any = None

    def __str__(self) -> str:
        if self.megabytes is None:
            return f"> {self.seconds:.0f} s"
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


def _cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _measure(index: int, side: str, cpu: bool, sender: Any) -> None:
    clock = _cpu_seconds if cpu else time.perf_counter
    work, times = getattr(ROWS[index], side)(), list[float]()
    sender.send("ready")
    while len(times) < REPEATS and sum(times) < REPEATING_SECONDS:
        if "sympy" in sys.modules:
            sys.modules["sympy"].core.cache.clear_cache()
        start = clock()
        answer = work()
        times.append(clock() - start)
    children = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    peak = children or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    sender.send(Timing(min(times), megabytes, comparable(answer) if ROWS[index].peer else None))


def timed(index: int, side: str, limit: float, cpu: bool) -> Timing:
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_measure, args=(index, side, cpu, sender))
    child.start()
    sender.close()
    try:
        receiver.recv()
        # The grace is for repeats, so that work which is stopped did take longer than the limit.
        return receiver.recv() if receiver.poll(limit + REPEATING_SECONDS) else Timing(limit)
    finally:
        child.kill()
        child.join()


def best_timings(index: int, limit: float, cpu: bool) -> tuple[Timing, Timing | None]:
    limits = {"ours": 600.0} | ({"peer": limit} if ROWS[index].peer else {})
    best: dict[str, Timing] = {}
    for side in [*limits] * TURNS:
        if side not in best or best[side].seconds < min(SLOW_SECONDS, limits[side]):
            timing = timed(index, side, limits[side], cpu)
            best[side] = min(timing, best.get(side, timing), key=lambda each: each.seconds)
    return best["ours"], best.get("peer")


def line(row: Row, ours: Timing, peer: Timing | None) -> str:
    if peer is None or row.reach is None:
        return f"| {row.name} | {ours} | | | | |"
    is_cut = peer.megabytes is None
    if not is_cut and ours.answer != peer.answer:
        raise SystemExit(f"{row.name}: the answers differ: {ours.answer} and {peer.answer}")
    ratio = ours.seconds / peer.seconds
    outcome = "met" if ratio <= row.reach else "peer stopped" if is_cut else "missed"
    shown = f"{'< ' * is_cut}{ratio:.2g}" if ratio < 10 else f"{ratio:.0f}"
    return (
        f"| {row.name} | {ours} | {row.peer_name} | {peer} | {shown} | {row.reach:.3g}: {outcome} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the rows whose names hold one of these")
    parser.add_argument("--limit", type=float, default=60, help="seconds allowed to a peer")
    parser.add_argument("--cpu", action="store_true", help="CPU time, with one BLAS thread")
    options = parser.parse_args()
    if options.cpu:  # each side's process reads these as it starts
        os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | exactpos | Peer | Its time | Ratio | Aim |\n|---|---|---|---|---|---|")
    for index, row in enumerate(ROWS):
        if not options.words or any(word in row.name for word in options.words):
            print(line(row, *best_timings(index, options.limit, options.cpu)), flush=True)


if __name__ == "__main__":
    main()
