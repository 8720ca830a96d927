"""Text taken apart at its outermost brackets."""

import re
from collections.abc import Iterator

from .. import limits
from ..errors import InputError

_CLOSING = {"(": ")", "[": "]", "{": "}"}


def groups(text: str) -> Iterator[tuple[int, int]]:
    """Where each outermost pair of brackets starts and ends."""
    pending: list[str] = []
    start = 0
    for match in re.finditer(r"[\[\](){}]", text):
        if match[0] in _CLOSING:
            start = start if pending else match.start()
            pending.append(_CLOSING[match[0]])
            limits.enforce(len(pending), limits.NESTING, "the nesting of brackets")
        elif not pending or pending.pop() != match[0]:
            raise InputError(f"character {match.start() + 1}: {match[0]!r} closes nothing")
        elif not pending:
            yield start, match.end()
    if pending:
        raise InputError(f"a closing {pending[-1]!r} is missing")


def masked(text: str) -> str:
    """As long as the text, with nothing but underscores inside its brackets."""
    pieces, done = [], 0
    for start, end in groups(text):
        pieces += [text[done : start + 1], "_" * (end - start - 2)]
        done = end - 1
    return "".join([*pieces, text[done:]])


def split_outside(text: str, separator: str) -> list[str]:
    cuts = [match.span() for match in re.finditer(separator, masked(text))]
    starts, ends = [0, *(end for _, end in cuts)], [*(start for start, _ in cuts), len(text)]
    return [text[start:end] for start, end in zip(starts, ends, strict=True)]


def inside(text: str) -> str:
    spans = list(groups(text))
    if text[:1] not in _CLOSING:
        raise InputError(f"a row in brackets was expected, not {text[:20]!r}")
    if rest := text[spans[0][1] :]:
        raise InputError(f"unexpected {rest.strip()[:20]!r} after the closing bracket")
    return text[1:-1]


def whole_call(text: str) -> tuple[str, str] | None:
    """The function, without its module, and its arguments, if the text is one call."""
    match = re.match(r"(?:\w+\.)*?(as\.matrix|\w+)\s*(?=[(\[])", text)
    if match is None or next(groups(text))[1] != len(text):
        return None
    return match[1], text[match.end() + 1 : -1]
