"""Finds the stored energy that settles a diagonal block of A. The kernel checks it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any

from ...algebra.matrices import Matrix, combination
from ...algebra.rational_functions import Entry, RationalFunction, spelled
from ...decide.verdict import Record
from ...kernel.allowed import Allowed
from ...kernel.claims import Claim
from ...kernel.energy import check_energy
from ...kernel.laws import ONE
from ...kernel.polynomials import Scalar
from ...kernel.reading import Context
from ...kernel.rejection import Rejected
from ..system import System
from .certifying import circuit_of

Row = dict[Any, Entry]
Form = dict[Any, Row]
Squares = list[tuple[Entry, Row]]
_MOST_TERMS = 300


def blocks_of(matrix: Matrix) -> list[list[int]]:
    """The irreducible blocks, each after those that drive it."""
    rows, reach = matrix.rows(), []
    for start in range(matrix.height):
        queue, seen = [start], {start}
        for state in queue:
            queue += rows[state].keys() - seen
            seen.update(rows[state])
        reach.append(seen)
    order = sorted(range(matrix.height), key=lambda state: len(reach[state]))
    blocks = dict.fromkeys(tuple(j for j in sorted(reach[i]) if i in reach[j]) for i in order)
    return list(map(list, blocks))


def energy_blocks(system: System, claim: Claim) -> list[Record]:
    """The kernel's evidence for a claim that shows hurwitz(A) or real_spectrum(A)."""
    search = _Search(system, claim)
    return [{"states": block} | search.settling(block) for block in search.blocks]


class _Search:
    def __init__(self, system: System, claim: Claim) -> None:
        self.rows, self.circuit = system.matrices["A"].rows(), circuit_of(system)
        self.blocks, self.must_decay = (
            blocks_of(system.matrices["A"]),
            claim.show[0].op == "hurwitz",
        )
        self.allowed = Allowed(claim.assume, Context(claim.variables))

    def settling(self, block: list[int]) -> Record:
        matrix = {i: {j: x for j, x in self.rows[i].items() if j in block} for i in block}
        for stored, lost in self._candidates(block, matrix):
            with suppress(Rejected):
                check_energy(
                    {i: self._read_row(row) for i, row in matrix.items()},
                    self._read_squares(stored),
                    self._read_squares(lost) if self.must_decay else None,
                    self.allowed,
                )
                found = {"stored": stored, "lost": lost} if self.must_decay else {"stored": stored}
                return {key: _written(squares) for key, squares in found.items()}
        return {}

    def _read(self, entry: Entry) -> Scalar:
        return self.allowed.read(spelled(entry))

    def _read_row(self, row: Row) -> dict[int, Scalar]:
        return {j: self._read(x) for j, x in row.items()}

    def _read_squares(self, squares: Squares) -> list[tuple[Scalar, dict[int, Scalar]]]:
        return [(self._read(weight), self._read_row(row)) for weight, row in squares]

    def _is(self, entry: Entry, relation: str) -> bool:
        if isinstance(entry, RationalFunction) and len(entry.numerator) > _MOST_TERMS:
            return False
        with suppress(Rejected):
            return self.allowed.has(self._read(entry), relation)
        return False

    def _candidates(self, block: list[int], matrix: Form) -> Iterator[tuple[Squares, Squares]]:
        own_store, own_loss = (self._owned(squares, block) for squares in self._physical)
        for stored in filter(None, (own_store, self._balancing(matrix))):
            flow = _product(_form(stored), matrix)
            if not self.must_decay:
                if not any(_sum(flow, _transposed(flow), -ONE, ONE).values()):
                    yield stored, []
                continue
            loss = _sum(flow, _transposed(flow), Fraction(-1, 2), Fraction(-1, 2))
            if not any(_sum(loss, _form(own_loss), ONE, -ONE).values()):
                yield stored, own_loss
            elif lost := self._as_squares(loss):
                yield stored, lost

    @cached_property
    def _physical(self) -> tuple[Squares, Squares]:
        """The energy in the capacitors and inductors, and the power in the resistors."""
        if self.circuit is None:
            return [], []
        network = self.circuit.network
        inductances = {
            f"i({e.name})": {f"i({e.name})": e.value} | {q[:-1]: x for q, x in e.terms.items()}
            for e in network.elements
            if e.kind == "L" and e.value
        }
        stored = [(e.value, {f"v({e.name})": ONE}) for e in network.elements if e.kind == "C"]
        lost = [(e.value, {f"i({e.name})": ONE}) for e in network.elements if e.kind == "R"]
        index = {network.storing[name]: k for k, name in enumerate(self.circuit.states)}

        def in_states(circuit: Any, squares: Any) -> Squares:
            squares = [(weight, row) for weight, row in squares if weight]
            rows = circuit.expressed(row for _, row in squares)
            return [
                (weight, {index[q]: x for q, x in row.items() if q in index})
                for (weight, _), row in zip(squares, rows, strict=True)
            ]

        magnetic = self._as_squares(inductances) or []
        return in_states(self.circuit, [*stored, *magnetic]), in_states(self.circuit, lost)

    def _owned(self, squares: Squares, block: list[int]) -> Squares:
        """A part belongs to the last block that it depends on."""
        later = {i for other in self.blocks[self.blocks.index(block) + 1 :] for i in other}
        kept = ((w, row) for w, row in squares if later.isdisjoint(row))
        inside = ((w, {j: x for j, x in row.items() if j in block}) for w, row in kept)
        return [(weight, row) for weight, row in inside if row]

    def _balancing(self, matrix: Form) -> Squares:
        """Weights that make each pair of couplings in a spanning tree equal in size."""
        weights: Row = {next(iter(matrix)): ONE}
        queue = list(weights)
        for i in queue:
            for j in (j for j in matrix[i] if j not in weights and i in matrix[j]):
                ratio = matrix[i][j] / matrix[j][i]
                weights[j] = weights[i] * (ratio if self._is(ratio, ">") else -ratio)
                queue.append(j)
        is_whole = len(weights) == len(matrix)
        return [(weight, {i: ONE}) for i, weight in weights.items()] if is_whole else []

    def _as_squares(self, form: Form) -> Squares | None:
        """By completing squares; None unless every weight is plainly positive."""
        rest, squares = {i: row for i, row in form.items() if row}, []
        while rest:
            pivot = min(rest, key=lambda i: len(rest[i]))
            row = rest.pop(pivot)
            if pivot not in row or not self._is(row[pivot], ">"):
                return None
            scaled = combination([(1 / row[pivot], row)])
            squares.append((row[pivot], scaled))
            for i in row.keys() & rest.keys():
                rest[i] = combination([(ONE, rest[i]), (-row[i], scaled)])
            rest = {i: row for i, row in rest.items() if row}
        return squares


def _form(squares: Squares) -> Form:
    form: Form = {}
    for weight, row in squares:
        for i, x in row.items():
            form[i] = combination([(ONE, form.get(i, {})), (weight * x, row)])
    return form


def _product(left: Form, right: Form) -> Form:
    return {i: combination((x, right[k]) for k, x in row.items()) for i, row in left.items()}


def _transposed(form: Form) -> Form:
    columns: Form = {}
    for i, row in form.items():
        for j, x in row.items():
            columns.setdefault(j, {})[i] = x
    return columns


def _sum(first: Mapping[Any, Row], second: Mapping[Any, Row], a: Entry, b: Entry) -> Form:
    return {
        i: combination([(a, first.get(i, {})), (b, second.get(i, {}))]) for i in {*first, *second}
    }


def _written(squares: Squares) -> list[Any]:
    return [[spelled(w), [[j, spelled(x)] for j, x in row.items()]] for w, row in squares]
