"""One line of a worked derivation."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from ..kernel.syntax import Expr, named
from ..kernel.terms import Term
from .printing import displayed

# Steps are kept for objects up to this size, which is about what fits on a page.
LARGEST_WORKED = 6


class Step(NamedTuple):
    """A `fact` follows from the definitions and assumptions before it, by the `rule`.

    A heading starts afresh: nothing before it is in force.
    """

    rule: str
    formula: Expr | None = None
    kind: Literal["heading", "definition", "assumption", "fact", "remark"] = "fact"
    # How many suppositions are open.
    depth: int = 0
    table: Sequence[Sequence[str]] = ()
    # The variables that the step brings in.
    variables: tuple[Term, ...] = ()

    def __str__(self) -> str:
        return f"{self.rule}: {displayed(self.formula)}" if self.formula else self.rule


def heading(title: str) -> Step:
    return Step(title, kind="heading")


def declarations(variables: Iterable[Term]) -> list[Step]:
    matrices = tuple(x for x in variables if x.is_matrix)
    listed = ", ".join(f"{x.name} is {str(x.type).replace(' x ', '×')}" for x in matrices)
    return [Step(listed, kind="remark", variables=matrices)] if matrices else []


def remark(text: str) -> Step:
    return Step(text, kind="remark")


def definition(rule: str, name: str, value: Expr) -> Step:
    return Step(rule, Expr("=", (named(name), value)), "definition")


def equation(rule: str, left: Expr, right: Expr) -> Step:
    return Step(rule, Expr("=", (left, right)))
