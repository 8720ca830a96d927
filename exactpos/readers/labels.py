"""When a row's label and a column's name the same state."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from ..errors import InputError, quoted
from ..language.numerals import plain

REORDERED = "the columns were put in the order of the rows, by their labels"
_TOTAL = re.compile(
    r"(?:(?:grand|row|col|column|sub)\W?)?(?:totals?|sums?)|summe|gesamt|insgesamt|all|Σ|∑"
    r"|(?:total|gross)[ _.](?:output|input|intermediate|final|demand|supply|use|production)s?\b.*",
    re.I,
)
# R calls its columns V1 or X1, and its rows 1.
_DECORATION = re.compile(
    r"^(?:from|to)(?=\W|_)|^[xv](?=[0-9])|(?<![0-9])[-+.](?=.)|[-+.](?=[^0-9])|\.$|[^\w+.-]|_"
)


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label.rstrip(":")))


def _key(label: str) -> str:
    if numeric := re.fullmatch(r"([-+]?[0-9][-0-9.,/]*?)(?:\.0+)?", label):
        return numeric[1]
    return _DECORATION.sub("", plain(label).casefold()) or label


def paired(names: Sequence[str], header: Sequence[str]) -> dict[int, int]:
    """For each row that has one, the column of the same label: exactly, or but for punctuation.

    >>> paired(["to a", "B", "sum"], ["b", "from_a", ""])
    {0: 1, 1: 0}
    """
    exact = {label: j for j, label in enumerate(header) if label}
    pairs = {i: exact[name] for i, name in enumerate(names) if name in exact}
    sides = set(names), set(header)
    rows, columns = (Counter(map(_key, side - sides[1 - k])) for k, side in enumerate(sides))
    loose = {_key(label): j for label, j in exact.items() if label not in sides[0]}
    for i, name in enumerate(names):
        if name and i not in pairs and rows[key := _key(name)] == columns[key] == 1:
            pairs[i] = loose[key]
    return dict(sorted(pairs.items()))


def are_alike(first: str, second: str) -> bool:
    """As a label is to its misspelling or its abbreviation."""
    from difflib import SequenceMatcher

    short, long = sorted((_key(first), _key(second)), key=len)
    return long.startswith(short) or SequenceMatcher(None, short, long).ratio() >= 0.75


def whole_numbers(labels: Sequence[str]) -> list[int]:
    """Empty unless all of them are."""
    are_whole = all(re.fullmatch(r"[0-9]{1,9}", label) for label in labels)
    return [int(str(label)) for label in labels] if are_whole else []


def ascend(numbers: Sequence[int]) -> bool:
    return bool(numbers) and all(a < b for a, b in pairwise(numbers))


def require_distinct(labels: Sequence[str]) -> None:
    for label, count in Counter(labels).items():
        if count > 1:
            raise InputError(
                f"the label {quoted(label)} is used twice; if there are two matrices, choose one"
                " with --range"
            )


def column_order(names: Sequence[str], header: Sequence[str], notes: list[str]) -> list[int]:
    """Which column belongs to each row, where every one of them is a state."""
    for labels in (names, header):
        require_distinct(labels)
        if total := next(filter(is_total, labels), None):
            raise InputError(
                f"{quoted(total)} looks like a total, not a state: leave it out with --range, or"
                " rename the state"
            )
    as_given, pairs = list(range(len(names or header))), paired(names, header)
    if len(pairs) == len(as_given):
        if list(pairs.values()) != as_given:
            notes.append(REORDERED)
        return list(pairs.values())
    if any(i != j for i, j in pairs.items()):
        stray = next(name for i, name in enumerate(names) if i not in pairs)
        raise InputError(
            f"the columns are in another order than the rows, and none is labelled {quoted(stray)}"
        )
    for labels, side in ((names, "rows"), (header, "columns")):
        if (numbers := whole_numbers(labels)) and not ascend(numbers):
            raise InputError(
                f"the {side} are numbered out of order, and no labels say what they belong to;"
                " sort them, or label rows and columns alike"
            )
    if names and header:
        _refuse_crossed(names, header, pairs)
        notes.append("the row and column labels differ, so they were paired in order")
    return as_given


def _refuse_crossed(names: Sequence[str], header: Sequence[str], pairs: dict[int, int]) -> None:
    """Pairing in order is no reading of rows juv, adult under columns Adults, Juveniles."""
    strays = [i for i in range(len(names)) if i not in pairs][:50]
    for i in (i for i in strays if not are_alike(names[i], header[i])):
        for j in (j for j in strays if are_alike(names[i], header[j])):
            raise InputError(
                f"the row {quoted(names[i])} is like the column {quoted(header[j])}, which is in"
                " another place; spell them alike"
            )
