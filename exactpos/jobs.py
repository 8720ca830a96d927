"""Independent jobs on an executor: processes here, or the workers of a Dask cluster."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from .deadline import DIED, INTERRUPTED, TOO_LATE, Run, allowed, isolated, latest, require_time
from .errors import InputError
from .progress import tracked

T = TypeVar("T")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _run(
    work: Callable[[], Iterator[T]],
    each: float | None,
    end: float | None,
    stop: threading.Event | None,
) -> Run[T]:
    limits = [limit for limit in (each, end and end - time.time()) if limit is not None]
    return isolated(work, min(limits, default=None), stop)


class Pool:
    """`each` limits one job and `overall` all of them. After Ctrl-C no further job starts."""

    def __init__(
        self,
        jobs: int = 1,
        scheduler: str | None = None,
        each: float | None = None,
        overall: float | None = None,
    ) -> None:
        if jobs < 1:
            raise InputError(f"--jobs: {jobs} is not a positive number")
        require_time(each)
        require_time(overall)
        self.jobs, self.scheduler, self.each = jobs, scheduler, each
        self.end = overall and time.time() + overall
        self._stop = threading.Event()

    @property
    def interrupted(self) -> bool:
        return self._stop.is_set()

    @contextmanager
    def hurried(self, seconds: float | None) -> Iterator[None]:
        """Within it, jobs also end this soon."""
        end = self.end
        self.end = min(filter(None, [end, seconds and time.time() + seconds]), default=None)
        yield
        self.end = end

    def _executor(self, stack: ExitStack) -> Executor:
        if self.scheduler is None:
            return stack.enter_context(ThreadPoolExecutor(self.jobs))
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask, which the extra 'cluster' installs") from None
        try:
            client: Any = stack.enter_context(
                Client(self.scheduler, timeout=10, set_as_default=False)
            )
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {self.scheduler}: {error}") from None
        executor: Executor = client.get_executor(pure=False)
        return executor

    def run(self, works: Sequence[Callable[[], Iterator[T]]], label: str) -> list[Run[T]]:
        runs: list[Run[T]] = [Run(None, INTERRUPTED)] * len(works)
        if self.interrupted or not works:
            return runs
        if self.end:
            self.end = time.time() + allowed(self.end - time.time())
        is_here = self.jobs == 1 and not (self.scheduler or self.each or self.end)
        with ExitStack() as stack:
            try:
                if is_here:
                    for k in tracked(range(len(works)), label):
                        runs[k] = Run(latest(works[k], None))
                else:
                    self._spread(self._executor(stack), works, runs, label)
            except KeyboardInterrupt:
                self._stop.set()
            except BaseException:
                self._stop.set()
                raise
        return runs

    def _spread(
        self,
        executor: Executor,
        works: Sequence[Callable[[], Iterator[T]]],
        runs: list[Run[T]],
        label: str,
    ) -> None:
        stop = None if self.scheduler else self._stop
        futures = {
            executor.submit(_run, work, self.each, self.end, stop): k
            for k, work in enumerate(works)
        }
        # A cluster may have no worker to keep the time limit.
        patience = self.end - time.time() + 5 if self.end and self.scheduler else None
        completed = as_completed(futures, patience)
        try:
            for _ in tracked(works, label):
                future = next(completed)
                runs[futures[future]] = _outcome(future)
        except TimeoutError:
            for future, k in futures.items():
                runs[k] = _outcome(future) if future.done() else Run(None, TOO_LATE)


def _outcome(future: Future[Run[T]]) -> Run[T]:
    if future.cancelled() or type(future.exception()).__module__.startswith("distributed"):
        return Run(None, DIED)
    return future.result()
