"""The errors that users see."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. The message names the place and the cause."""


class UndecidedError(Exception):
    """An answer was needed and there is none: an undecided verdict, or time ran out."""


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put the place in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def suggestion(word: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    nearest = get_close_matches(word, list(known), n=1)
    return f"; did you mean {nearest[0]}?" if nearest else ""


def harmless(text: str) -> str:
    """Without the control characters by which a name or a label could steer a terminal."""
    return re.sub("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", "?", text)


def listed(items: Sequence[str], most: int = 12) -> str:
    """
    >>> listed("abcd", 2)
    'a, b and 2 more'
    """
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if items[most:] else "")


def quoted(text: str) -> str:
    """Users' text inside a one-line message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
