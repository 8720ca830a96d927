"""Bytes from a file, and text from bytes in whatever encoding they were saved."""

import codecs
import io
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from .. import limits
from ..errors import InputError
from ..saving import require_unreserved

_CHUNK = 1 << 22
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path | None) -> bytes:
    """None is standard input."""
    try:
        require_unreserved(0 if path is None else path)
        if path is None:
            return limited(sys.stdin.buffer)
        limits.enforce(path.stat().st_size, limits.FILE_BYTES, "the size of the file in bytes")
        with path.open("rb") as stream:
            return limited(stream)
    except OSError as error:
        raise InputError((error.strerror or str(error)).lower()) from None


def limited(stream: IO[bytes], what: str = "the size of the file in bytes") -> bytes:
    data = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        data.write(chunk)
        limits.enforce(data.tell(), limits.FILE_BYTES, what)
    return data.getvalue()


def require_few_cells(text: str | bytes) -> None:
    """Counts fields a piece at a time, so that a table is refused before it fills the memory."""
    fields = marks = 0
    for start in range(0, len(text) if len(text) > limits.DENSE_ENTRIES else 0, _CHUNK):
        piece = text[start : start + _CHUNK]
        piece = piece if isinstance(piece, str) else piece.decode("latin-1")
        most = max(map(piece.count, ",;\t|"))
        marks += most + piece.count("\n")
        fields += max(most, len(piece.split()) if piece.count(" ") > most else 0)
        limits.enforce(max(fields, marks) - 1, limits.DENSE_ENTRIES, "the number of cells")


@contextmanager
def foreign(what: str) -> Iterator[None]:
    """Other libraries raise errors of every type on a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"it cannot be read as {what}: {' '.join(str(error).split())[:200]}"
        ) from None


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Every line ending becomes a newline."""
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"--encoding: {encoding!r} is not a known encoding") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"the file is not valid {encoding}: {error}") from None
        text = data.decode("cp1252", errors="replace")
        notes.append(
            "the file is not UTF-8, so it was read as Windows-1252; --encoding changes that"
        )
    if "\0" in text:
        raise InputError("the file is not text")
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028"):
        text = text.replace(ending, "\n")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 with no mark: digits and line ends have a zero byte, all on the same side.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), min(len(data), 4096) // 16) and len(data) % 2 == 0:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
