"""Files are written whole, all of them or none, and never over an input."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from .errors import InputError

# The files that the running command is to write, and so must not read.
reserved: ContextVar[tuple[str, ...]] = ContextVar("reserved", default=())


def is_same_file(first: Path | str | int, second: Path | str) -> bool:
    """By whatever name or link. The first may be a descriptor. A device loses nothing."""
    try:
        return os.path.samestat(os.stat(first), os.stat(second)) and os.path.isfile(second)
    except (OSError, ValueError):
        return False


def require_unreserved(source: Path | int) -> None:
    for output in reserved.get():
        if is_same_file(source, output):
            raise over_an_input(output)


def over_an_input(output: Path | str) -> InputError:
    return InputError(f"{output} is an input, and would be overwritten; choose another name")


def write_whole(path: Path, content: bytes) -> None:
    write_all({path: content})


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Each is drafted beside its place, and none is moved there until all are complete."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            with writing(path):
                # Renaming over a device or a pipe would replace it, so those are written directly.
                if path.is_file() or not path.exists():
                    drafts[path] = path.resolve().with_name(f".{os.urandom(8).hex()}.tmp")
                    drafts[path].write_bytes(content)
                if path.is_file():
                    shutil.copymode(path, drafts[path])
        for path in contents.keys() - drafts.keys():
            with writing(path):
                path.write_bytes(contents[path])
        for path, draft in drafts.items():
            with writing(path):
                draft.replace(path.resolve())
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {(error.strerror or str(error)).lower()}") from None
