"""Dimensions while they are being worked out, and the equations between them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..kernel import types
from ..kernel.types import Dim


@dataclass(eq=False)
class _Unknown:
    """With a name it is the user's, and only a number can fix it. Without, anything can."""

    name: str = ""
    may_be_thin: bool = False
    # What it is if nothing fixes it, where that is not the statement's usual size.
    default: Dim = 0
    value: Size | None = None


class Size(NamedTuple):
    """A count plus some unknowns. The 1 across a vector is thin: it fixes no open dimension, or
    a slip such as v*A would pass for a statement about n = 1."""

    number: int = 0
    unknowns: tuple[_Unknown, ...] = ()
    is_thin: bool = False

    def resolved(self) -> Size:
        if not self.unknowns:
            return self
        parts = [x.value.resolved() if x.value else Size(0, (x,)) for x in self.unknowns]
        return added([Size(self.number), *parts]) if self.number else added(parts)

    @property
    def is_one(self) -> bool:
        return self.resolved()[:2] == (1, ())

    @property
    def is_settled(self) -> bool:
        return all(x.name for x in self.resolved().unknowns)

    @property
    def dim(self) -> Dim:
        size = self.resolved()
        return types.total([size.number, *(x.name or "?" for x in size.unknowns)])


THIN = Size(1, is_thin=True)


def added(sizes: Iterable[Size]) -> Size:
    first, *rest = sizes
    if not rest:
        return first
    unknowns = tuple(x for size in (first, *rest) for x in size.unknowns)
    return Size(first.number + sum(size.number for size in rest), unknowns)


class Sizes:
    """The unknowns of one statement."""

    def __init__(self) -> None:
        self._named: dict[str, _Unknown] = {}
        self._fresh: list[_Unknown] = []
        self._waiting: list[tuple[Size, Size, bool, Callable[[], Exception]]] = []
        self._hints: list[tuple[Size, Size]] = []

    def of(self, dim: Dim) -> Size:
        return added(
            Size(part) if isinstance(part, int) else Size(0, (self._unknown(part),))
            for part in types.summands(dim)
        )

    def _unknown(self, name: str) -> _Unknown:
        return self._named.setdefault(name, _Unknown(name))

    def has(self, name: str) -> bool:
        return name in self._named

    @property
    def fixed(self) -> dict[str, Dim]:
        return {name: x.value.dim for name, x in self._named.items() if x.value}

    def fresh(self, may_be_thin: bool = False, default: Dim = 0) -> Size:
        self._fresh.append(_Unknown("", may_be_thin, default))
        return Size(0, (self._fresh[-1],))

    def equate(
        self, left: Size, right: Size, error: Callable[[], Exception], may_fix: bool = True
    ) -> None:
        """Now, or once more is known. Unless `may_fix`, no named dimension becomes a number."""
        outcome = _solved(left, right, may_fix)
        if outcome is None:
            self._waiting.append((left, right, may_fix, error))
            ours, theirs = left.resolved().unknowns, right.resolved().unknowns
            for x, y in zip(ours, theirs, strict=False) if len(ours) == len(theirs) else ():
                self.hint(Size(0, (x,)), Size(0, (y,)))
        elif not outcome:
            raise error()

    def hint(self, left: Size, right: Size) -> None:
        """They are equal if nothing else settles one of them."""
        self._hints.append((left, right))

    def align(self, above: Size, below: Size) -> None:
        """The widths of two blocks in a column, which need not be equal, and usually are."""
        if not (above.is_settled and below.is_settled):
            self.hint(above, below)
        else:
            _solved(above, below, may_fix=True)

    def settle(self, usual: Callable[[], Dim]) -> None:
        self._retry()
        for left, right in list(self._hints):
            if not (left.is_settled and right.is_settled):
                _solved(left, right, may_fix=False)
                self._retry()
        for unknown in sorted(self._fresh, key=lambda x: (x.default == 1, not x.default)):
            if unknown.value is None:
                unknown.value = (
                    THIN if unknown.default == 1 else self.of(unknown.default or usual())
                )
                self._retry()

    def _retry(self) -> None:
        count = len(self._waiting) + 1
        while len(self._waiting) < count:
            count, waiting, self._waiting = len(self._waiting), self._waiting, []
            for left, right, may_fix, error in waiting:
                outcome = _solved(left, right, may_fix)
                if outcome is None:
                    self._waiting.append((left, right, may_fix, error))
                elif not outcome:
                    raise error()


def _solved(left: Size, right: Size, may_fix: bool) -> bool | None:
    """Whether the two can be made equal, which they then are; None if it is too early to say."""
    left, right = left.resolved(), right.resolved()
    ours, theirs = list(left.unknowns), list(right.unknowns)
    for shared in left.unknowns:
        if shared in theirs:
            ours.remove(shared)
            theirs.remove(shared)
    if not ours and not theirs:
        return left.number == right.number
    options = [
        (own[0], Size(other.number - side.number, tuple(rest), other.is_thin))
        for side, own, other, rest in ((left, ours, right, theirs), (right, theirs, left, ours))
        if len(own) == 1 and other.number - side.number >= (0 if rest else 1)
    ]
    # The most pliant unknown gives way, so that the others keep their limits.
    for unknown, value in sorted(
        options, key=lambda x: (x[0].default != 1, not x[0].may_be_thin, bool(x[0].default))
    ):
        is_free = not unknown.name or (may_fix and not value.unknowns)
        if is_free and (unknown.may_be_thin or not value.is_thin):
            unknown.value = value
            return True
    return None if any(not x.name for x in ours + theirs) else False
