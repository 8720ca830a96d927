"""A child process that sends back what its work yields, and can be stopped at any moment."""

import faulthandler
import math
import os
import pickle
import signal
import struct
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import IO, Any

from .saving import reserved

Work = Callable[[], Iterator[Any]]
_FRAME = struct.Struct("<cQ")
RESULT, ERROR, DONE = b"r", b"e", b"d"
# One child must not inherit the open end of another's pipe, or that one's death goes unseen.
_STARTING = threading.Lock()
# Unlike multiprocessing, this neither runs the caller's script again nor closes standard input.
_PROGRAM = """
import pickle, sys
with open(sys.argv[1], "rb") as task:
    sys.path[:] = pickle.load(task)
    serve = pickle.load(task)
serve()
"""


class Inbox:
    """What a child has sent. Results stay pickled, since only the last will be wanted."""

    def __init__(self) -> None:
        self.sent: dict[bytes, bytes] = {}
        self.closed = threading.Event()

    def fill(self, stream: IO[bytes]) -> None:
        with stream:
            while len(head := stream.read(_FRAME.size)) == _FRAME.size:
                kind, length = _FRAME.unpack(head)
                if len(payload := stream.read(length)) == length:
                    self.sent[kind] = payload
                if kind != RESULT:
                    break
        self.closed.set()

    def last(self, kind: bytes) -> Any:
        return pickle.loads(self.sent[kind]) if kind in self.sent else None


@contextmanager
def child(work: Work, seconds: float) -> Iterator[Inbox]:
    can_fork = sys.platform == "linux" and hasattr(os, "fork")
    inbox = Inbox()
    with (_forked if can_fork else _spawned)(work, seconds, inbox) as stream:
        threading.Thread(target=inbox.fill, args=(stream,), daemon=True).start()
        yield inbox


@contextmanager
def _forked(work: Work, seconds: float, inbox: Inbox) -> Iterator[IO[bytes]]:
    """A plain fork also works inside a cluster's worker, which may not use multiprocessing."""
    with _STARTING, warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        receiver, sender = os.pipe()
        if not (pid := os.fork()):
            try:
                _STARTING.release()
                os.close(receiver)
                _stream(work, os.fdopen(sender, "wb"), seconds)
            finally:
                os._exit(0)
        os.close(sender)
    try:
        yield os.fdopen(receiver, "rb")
    finally:
        # Where SIGCHLD is ignored, a child that has ended is gone, and its number may be reused.
        with suppress(ProcessLookupError, ChildProcessError):
            if not inbox.closed.is_set():
                os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)


@contextmanager
def _spawned(work: Work, seconds: float, _inbox: Inbox) -> Iterator[IO[bytes]]:
    import subprocess
    import tempfile

    import cloudpickle

    serve = partial(_serve, work, seconds, sys.get_int_max_str_digits(), reserved.get())
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        with open(os.path.join(folder, "task"), "wb") as task:
            pickle.dump(sys.path, task)
            cloudpickle.dump(serve, task)
        command = [sys.executable, "-P", "-c", _PROGRAM, task.name]
        process: Any = subprocess.Popen(command, stdout=subprocess.PIPE)
        try:
            yield process.stdout
        finally:
            process.kill()
            process.wait()


def _serve(work: Work, seconds: float, digits: int, outputs: tuple[str, ...]) -> None:
    """With the settings that a fork would have inherited."""
    sys.set_int_max_str_digits(digits)
    reserved.set(outputs)
    sender = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing which the work prints gets among its results
    _stream(work, sender, seconds)


def _stream(work: Work, sender: IO[bytes], seconds: float) -> None:
    def send(kind: bytes, value: Any) -> None:
        payload = pickle.dumps(value)
        sender.writelines([_FRAME.pack(kind, len(payload)), payload])
        sender.flush()

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _end_after(math.ceil(seconds) + 5)
    try:
        for result in work():
            send(RESULT, result)
        send(DONE, None)
    except Exception as error:
        send(ERROR, error)


def _end_after(seconds: int) -> None:
    """So that the child ends even if its parent is killed."""
    if hasattr(signal, "alarm"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(seconds)
    else:
        faulthandler.dump_traceback_later(seconds, exit=True, file=os.open(os.devnull, os.O_WRONLY))
