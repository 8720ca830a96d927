"""Kirchhoff's laws and the parts' own, and the one step by which they are solved.

A quantity is `e(node)`, a potential; `i(part)`, the current through a part from its first node to
its second; `v(capacitor)`; or `u(source)`, an input. A prime marks a rate of change. A row is a
linear combination of quantities, over any field, and a law is a row that equals zero.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from .rejection import require

GROUND = "0"
ONE, MINUS_ONE = Fraction(1), Fraction(-1)
Row = dict[Any, Any]
Tidy = Callable[[Any], Any]


class Part(NamedTuple):
    """R, L and C have a `value`. The `terms` add up to the voltage of an E, to the current of a G,
    and to zero for an N, which is free to do whatever that takes. Those of an L, its couplings,
    add to its voltage."""

    kind: str
    name: str
    nodes: tuple[str, ...]
    value: Any
    terms: Mapping[str, Any]


def total(terms: Iterable[tuple[Any, Any]], tidy: Tidy | None = None) -> Row:
    row: Row = {}
    for key, x in terms:
        row[key] = row[key] + x if key in row else x
    return {key: y for key, x in row.items() if (y := tidy(x) if tidy else x)}


def across(nodes: Iterable[str]) -> Row:
    start, end = nodes
    ends = ((start, ONE), (end, MINUS_ONE)) if start != end else ()
    return {f"e({node})": sign for node, sign in ends if node != GROUND}


def laws(parts: Iterable[Part]) -> dict[str, Row]:
    found: dict[str, Row] = {}
    leaving: dict[str, list[tuple[str, Fraction]]] = defaultdict(list)
    for kind, name, nodes, value, terms in parts:
        require(f"part {name}" not in found, f"two parts are called {name}")
        current, own = f"i({name})", [*across(nodes).items()]
        if kind in ("R", "L"):
            own.append((current if kind == "R" else f"{current}'", -value))
        elif kind == "C":
            found[f"capacitor {name}"] = total([*own, (f"v({name})", MINUS_ONE)])
            own = [(current, ONE), (f"v({name})'", -value)]
        elif kind != "E":
            own = [(current, ONE)] if kind == "G" else []
        found[f"part {name}"] = total([*own, *((q, -gain) for q, gain in terms.items())])
        for node, sign in zip(nodes, (ONE, MINUS_ONE), strict=True):
            leaving[node].append((current, sign))
    return found | {f"node {node}": total(out) for node, out in leaving.items() if node != GROUND}


def state_of(part: Part) -> str:
    return f"v({part.name})" if part.kind == "C" else f"i({part.name})"


class Equations:
    """Wherever the pivots are nonzero, `open`, `solved` and `rates` together are equivalent to
    the laws. A solution mentions nothing that was solved before it, so none is circular."""

    def __init__(self, rows: dict[str, Row], tidy: Tidy | None = None) -> None:
        self.open: dict[str, Row] = {}
        self.users: dict[str, set[str]] = defaultdict(set)
        self.solved: dict[str, Row] = {}
        self.rates: dict[str, Row] = {}
        self._tidy = tidy
        self._position: dict[str, int] = {}
        self._law_of: dict[str, str] = {}
        for law, row in rows.items():
            self._enter(law, row)

    def _enter(self, law: str, row: Row) -> None:
        self.open[law] = row
        for quantity in row:
            self.users[quantity].add(law)

    def reopen(self) -> None:
        """A state that is given up may stand in the rates, so those are laws again."""
        while self.rates:
            rate, solution = self.rates.popitem()
            self._enter(self._law_of[rate], solution | {rate: MINUS_ONE})

    def solve(self, law: str, quantity: str) -> Any:
        """Spends the law on the quantity. Returns the pivot, which was divided by."""
        row = self.open.pop(law)
        for other in row:
            self.users[other].discard(law)
        pivot = row.pop(quantity)
        factor = _times(MINUS_ONE, pivot if pivot is ONE or pivot is MINUS_ONE else pivot**-1)
        solution = {other: _times(x, factor) for other, x in row.items()}
        if quantity.endswith("'"):
            self.rates[quantity], self._law_of[quantity] = solution, law
        else:
            self.reopen()
            self._position[quantity], self.solved[quantity] = len(self.solved), solution
            is_final = not any(other.rstrip("'") in self.solved for other in solution)
            require(is_final, f"{quantity} is defined by itself")
            if self.users.get(f"{quantity}'"):
                self._replace(f"{quantity}'", _differentiated(solution))
        self._replace(quantity, solution)
        return pivot

    def _replace(self, quantity: str, solution: Row) -> None:
        for law in self.users.pop(quantity, ()):
            row = self.open[law]
            factor = row.pop(quantity)
            for other, x in solution.items():
                value = row.pop(other) + _times(factor, x) if other in row else _times(factor, x)
                if value := self._tidy(value) if self._tidy else value:
                    row[other] = value
                    self.users[other].add(law)
                else:
                    self.users[other].discard(law)

    def finish(self) -> None:
        """Back-substitution: each rate in terms of what was never solved for."""
        for rate in reversed(self.rates):
            self.rates[rate] = self._put(self.rates[rate], self.rates)

    def _put(self, row: Row, values: Mapping[str, Row]) -> Row:
        terms = (
            (p, _times(x, y)) for q, x in row.items() for p, y in values.get(q, {q: ONE}).items()
        )
        return total(terms, self._tidy)

    def expressed(self, row: Row) -> Row:
        """Any combination of quantities, in the same terms as the finished rates."""
        while pending := [q.rstrip("'") for q in row if q.rstrip("'") in self.solved]:
            first = min(pending, key=self._position.__getitem__)
            require(not any(q.endswith("''") and q[0] != "u" for q in row), "a rate has a rate")
            solution = self.solved[first]
            row = self._put(row, {first: solution, f"{first}'": _differentiated(solution)})
        return self._put(row, self.rates)


def _times(x: Any, y: Any) -> Any:
    """Most factors are 1 or -1, and a product of fractions is slow."""
    if x is ONE or y is ONE:
        return y if x is ONE else x
    if x is MINUS_ONE or y is MINUS_ONE:
        return ONE if x is y else -(y if x is MINUS_ONE else x)
    return x * y


def _differentiated(row: Row) -> Row:
    return {f"{quantity}'": x for quantity, x in row.items()}
