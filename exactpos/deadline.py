"""Hard time limits. FLINT and Z3 cannot be interrupted, so timed work runs in a child process."""

import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Generic, NamedTuple, TypeVar

from .errors import InputError, UndecidedError

T = TypeVar("T")
TOO_LATE, INTERRUPTED, DIED = "the time limit passed first", "it was interrupted", "its worker died"
_LONGEST = 1_000_000  # seconds; the platform's timers overflow not far beyond
_POLL = 0.1
# How long past its limit a command may take to hand its work to a child.
_PATIENCE = 0.5


class Run(NamedTuple, Generic[T]):
    """The last result of some work, and why there may be no later one."""

    result: T | None
    cut_short: str = ""


class Budget:
    """One time limit that all the work of a command shares."""

    def __init__(self, seconds: float) -> None:
        self.end, self.is_handed_over = time.monotonic() + seconds, False

    @property
    def left(self) -> float:
        return self.end - time.monotonic()


class _Overdue(BaseException):
    """Not an Exception, which a reader would take for a damaged file."""


_budget: ContextVar[Budget | None] = ContextVar("budget", default=None)


def require_time(seconds: float | None) -> None:
    if seconds is not None and not seconds > 0:
        raise InputError(f"timeout: {seconds} is not a positive number of seconds")


@contextmanager
def overall(seconds: float) -> Iterator[Budget]:
    """Timed work inside shares this limit. What comes before it is interrupted by a timer."""
    require_time(seconds)
    budget = Budget(seconds := min(seconds, _LONGEST))

    def interrupt(*_signal: object) -> None:
        if not budget.is_handed_over:
            raise _Overdue

    has_timer = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    token = _budget.set(budget)
    if has_timer:
        handler = signal.signal(signal.SIGALRM, interrupt)
        timer = signal.setitimer(signal.ITIMER_REAL, seconds + _PATIENCE)
    try:
        yield budget
    except _Overdue:
        raise UndecidedError(TOO_LATE) from None
    finally:
        _budget.reset(token)
        if has_timer:
            signal.setitimer(signal.ITIMER_REAL, *timer)
            signal.signal(signal.SIGALRM, handler)


def allowed(seconds: float) -> float:
    """The time for work that is about to start, and that will keep to it."""
    if (budget := _budget.get()) is None:
        return seconds
    budget.is_handed_over = True
    return min(seconds, budget.left)


def latest(work: Callable[[], Iterator[T]], seconds: float | None) -> T | None:
    """The last result that `work` yields in time, or None if there was none.

    Work yields a usable result as early as it can, and then better ones.
    """
    require_time(seconds)
    if seconds is None:
        return next(iter(deque(work(), maxlen=1)), None)
    run = isolated(work, allowed(seconds))
    if run.result is None and run.cut_short == DIED:
        raise UndecidedError(f"{DIED}, perhaps for want of memory")
    return run.result


def finished(work: Callable[[], Iterator[T]], seconds: float | None) -> T:
    """For a result that has no way to say `undecided`."""
    result = latest(work, seconds)
    if result is None:
        raise UndecidedError(TOO_LATE)
    return result


def isolated(
    work: Callable[[], Iterator[T]], seconds: float | None, stop: threading.Event | None = None
) -> Run[T]:
    from .workers import DONE, ERROR, RESULT, child

    seconds = min(_LONGEST if seconds is None else seconds, _LONGEST)
    end, stop = time.monotonic() + seconds, stop or threading.Event()
    if seconds <= 0 or stop.is_set():
        return Run(None, TOO_LATE if seconds <= 0 else INTERRUPTED)
    with child(work, seconds) as inbox:
        while not (has_ended := inbox.closed.wait(min(end - time.monotonic(), _POLL))):
            if stop.is_set() or time.monotonic() >= end:
                break
    if ERROR in inbox.sent:
        raise inbox.last(ERROR)
    why = DIED if has_ended else INTERRUPTED if stop.is_set() else TOO_LATE
    cut_short = "" if DONE in inbox.sent else why
    return Run(inbox.last(RESULT), cut_short)
