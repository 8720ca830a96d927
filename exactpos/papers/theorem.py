"""A theorem that can be checked on a system, proved, and solved for parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..claims import checking, deriving, proving
from ..claims.criteria import Criterion
from ..claims.propositions import (
    Citation,
    Computation,
    EachOrder,
    Goal,
    Limitation,
    Part,
    Proposition,
    Workings,
)
from ..errors import InputError
from ..jobs import Pool
from ..systems.derivation import Derivation

# Keywords that stand for declarations in `let`, and those that stand for one of the `parts`.
_DECLARING = {"matrices": "n x n", "vectors": "vector", "scalars": "scalar"}
_WRAPPING: dict[str, Callable[[Any], Part]] = {
    "for_order": EachOrder,
    "cites": Citation,
    "limited_to": Limitation,
    "goal": Goal,
    "workings": Workings,
}


def _with_shorthands(fields: dict[str, Any]) -> dict[str, Any]:
    """A shorthand replaces whatever the fields held of its kind."""
    let, parts = dict(fields.pop("let", None) or {}), list(fields.pop("parts", ()))
    for keyword, kind in _DECLARING.items():
        names = fields.pop(keyword, ())
        for name in [names] if isinstance(names, str) else names:
            if let.setdefault(name, kind) != kind:
                raise InputError(f"{name} is declared both {let[name]} and {kind}")
    for keyword, wrap in _WRAPPING.items():
        if keyword in fields:
            parts = [part for part in parts if type(part) is not wrap]
            parts += [wrap(value)] if (value := fields.pop(keyword)) else []
    if "criterion" in fields:
        parts = [part for part in parts if not isinstance(part, Criterion)]
        parts += filter(None, [fields.pop("criterion")])
    if "also" in fields:
        parts = [part for part in parts if not isinstance(part, Proposition | Computation)]
        parts += (Computation(x) if callable(x) else x for x in fields.pop("also"))
    return fields | {"let": let, "parts": tuple(parts)}


class Theorem(Proposition):
    """Takes the keys of a claim file as keywords, and `parts` for what they cannot express.

    >>> claim = Theorem("demo", given=["metzler(A)", "hurwitz(A)"], show=["nonneg(-inv(A))"])
    >>> claim.prove(size=3).verdict, claim.check("[-3 1; 1 -3]").verdict
    ('proved', 'proved')
    """

    repair: Theorem | None

    def __init__(self, id: str, text: str = "", **fields: Any) -> None:
        super().__init__(id, text, **_with_shorthands(fields))

    def __getattr__(self, keyword: str) -> Any:
        """Each shorthand can be read back."""
        if keyword in _DECLARING:
            return [name for name, kind in self.let.items() if kind == _DECLARING[keyword]]
        if keyword in _WRAPPING:
            values = (part[0] for part in self.parts if type(part) is _WRAPPING[keyword])  # type: ignore[index]
            return next(values, "" if keyword == "limited_to" else None)
        if keyword == "criterion":
            return self.part(Criterion)
        if keyword == "also":
            parts = (part for part in self.parts if isinstance(part, Proposition | Computation))
            return [part.verdict if isinstance(part, Computation) else part for part in parts]
        raise AttributeError(f"'Theorem' object has no attribute {keyword!r}")

    def check(self, system: Any, *, timeout: float | None = None, **options: Any) -> checking.Check:
        """Does this system meet the hypotheses, and the conclusions?"""
        return checking.check(self, system, timeout, options)

    def prove(
        self, size: int | str | Iterable[int] | None = None, *, timeout: float | None = None
    ) -> proving.Proof:
        """For all matrices of a size, such as 2, or of several, such as "1..4", or "all"."""
        return proving.prove([self], proving.Request(size), Pool(overall=timeout))[0]

    def derive(
        self,
        system: Any,
        *,
        solve_for: str | None = None,
        timeout: float | None = None,
        **options: Any,
    ) -> Derivation:
        """For which values of the parameters do the hypotheses and the conclusions hold?"""
        return deriving.derive(self, system, solve_for, None, timeout, options)


@dataclass(frozen=True)
class Paper:
    """What the entry-point group `exactpos.papers` points to."""

    id: str
    citation: str
    theorems: Sequence[Theorem]


class Listed(NamedTuple):
    paper: Paper
    theorem: Theorem

    @property
    def id(self) -> str:
        return f"{self.paper.id}:{self.theorem.id}"
