"""A theorem as data: a statement in the language, hints, and any parts that it cannot express."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

from ..decide.verdict import Verdict
from ..display import Displayable
from ..errors import InputError
from ..language.steps import Step
from ..systems.system import System
from .criteria import Criterion
from .statement import Statement, read_statement

P = TypeVar("P")


class Computation(NamedTuple):
    """A part that is worked out once, whatever the size, such as a printed table."""

    verdict: Callable[[], Verdict]


class EachOrder(NamedTuple):
    """A statement about Padé orders alone, by its verdict at one. Sizes are then orders."""

    verdict_at: Callable[[int], Verdict]


class Citation(NamedTuple):
    """The ledger fact that the statement merely restates."""

    fact: str


class Limitation(NamedTuple):
    """What the formal statement is limited to. The theorem is then never `proved`."""

    to: str


class Goal(NamedTuple):
    """The goal of `derive` that answers the theorem's question, and perhaps its method."""

    name: str


class Workings(NamedTuple):
    """What `check` shows beside its verdict."""

    steps: Callable[[System], Iterable[Step]]


@dataclass(frozen=True, eq=False)
class Proposition(Displayable):
    """The fields are the keys of a claim file, and `parts`. No verdict is stored."""

    id: str
    text: str = ""
    _: KW_ONLY
    given: Sequence[str] = ()
    show: Sequence[str] = ()
    let: Mapping[str, str] = field(default_factory=dict)
    # A callable gives its definition when it is first needed.
    where: Mapping[str, Any] = field(default_factory=dict)
    # The one size that it is about, or "all" if only a proof for every n will do.
    size: int | Literal["all"] | None = None
    # Hints, each checked on every run: where to try it, and steps towards a proof for every n.
    sizes: Sequence[int] = (1, 2, 3)
    orders: Mapping[str, Sequence[int]] = field(default_factory=dict)
    try_first: Sequence[Mapping[str, Any]] = ()
    proof: Sequence[str | Mapping[str, Any]] = ()
    # Lemmas by name, and claims that are proved first.
    use: Sequence[str | Proposition] = ()
    repair: Proposition | None = None
    note: str = ""
    parts: Sequence[Part] = ()

    @cached_property
    def statement(self) -> Statement:
        if not self.show and not any(self.each(Proposition, Computation, EachOrder, Criterion)):
            raise InputError("there is nothing to show")
        given, show = (
            [texts] if isinstance(texts, str) else texts for texts in (self.given, self.show)
        )
        size = None if self.size == "all" else self.size
        return read_statement(given, show, self.where, self.let, self.orders, size)

    def __str__(self) -> str:
        return str(self.statement)

    @property
    def formal(self) -> str:
        """All that is checked in the language: its own statement, and those of its parts."""
        statements = [str(self), *(part.formal for part in self.each(Proposition))]
        return ". Also: ".join(filter(None, statements))

    @property
    def notes(self) -> tuple[str, ...]:
        """On how it was read."""
        idle = self.statement.unused(self.proof)
        unused = [f"{', '.join(idle)} {'is' if len(idle) == 1 else 'are'} not used"] if idle else []
        return (*self.statement.notes, *unused)

    def each(self, *kinds: type[P]) -> Iterator[P]:
        return (part for part in self.parts if isinstance(part, kinds))

    def part(self, kind: type[P]) -> P | None:
        return next(self.each(kind), None)


# A further Proposition is one that the theorem includes, such as a converse.
Part = Proposition | Computation | EachOrder | Criterion | Citation | Limitation | Goal | Workings
