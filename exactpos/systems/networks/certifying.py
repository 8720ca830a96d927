"""Extends certificates about a circuit's matrices down to its parts."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from ...algebra.rational_functions import (
    Entry,
    RationalFunction,
    irreducible_parts,
    natural_order,
    spelled,
    symbols_of,
    to_term,
    variable_term,
)
from ...circuits.bulk import uncollected
from ...decide.verdict import Record, Verdict, certified
from ...kernel.allowed import Allowed
from ...kernel.claims import read_claim
from ...kernel.reading import Context
from ...kernel.rejection import Rejected
from ...kernel.syntax import Expr, spell
from ...language.building import ZERO, about_scalars, apply, free_names
from ...language.printing import text
from ..orientation import Reversal, likeliest_reversal, names_of, orientations
from ..system import System

if TYPE_CHECKING:
    from ...circuits.elements import Element, Terms
    from ...circuits.state_space import Circuit

# The kernel's polynomials are Python's own, and it takes no common divisors.
_MOST_TERMS = 400
_FROM_MATRICES = "; the certificate starts from the matrices, not the parts"


def circuit_of(system: System) -> "Circuit | None":
    """None once the system has been changed, as by --negate or by discretising it."""
    circuit = system.circuit
    if circuit is None or system.kind != "continuous":
        return None
    own = circuit.matrices
    is_same = own.keys() == system.matrices.keys() and all(
        matrix is own[name] or matrix == own[name] for name, matrix in system.matrices.items()
    )
    return circuit if is_same else None


@uncollected()
def from_parts(system: System, verdict: Verdict, reversed_names: Iterable[str] = ()) -> Verdict:
    """Each certificate about the circuit's own matrices gains the circuit. Others stay as they are.

    `reversed_names` is the likeliest orientation of those matrices.
    """
    circuit = circuit_of(system)
    if circuit is None or verdict.trust != "kernel" or _starts_from_parts(verdict):
        return verdict
    if all(len(pivot.numerator) <= _MOST_TERMS for pivot in circuit.pivots):
        extension = _Extension(system, circuit, tuple(reversed_names))
        verdict = replace(verdict, _checked=tuple(map(extension.of, verdict._checked)))
    if _starts_from_parts(verdict):
        return verdict
    return verdict.because(verdict.reason.removesuffix(_FROM_MATRICES) + _FROM_MATRICES)


def _starts_from_parts(verdict: Verdict) -> bool:
    return any("circuit" in record["statement"] for record in verdict._checked)


class _Extension:
    def __init__(self, system: System, circuit: "Circuit", likeliest: tuple[str, ...]) -> None:
        self.system, self.circuit, self.likeliest = system, circuit, likeliest

    def of(self, record: Record) -> Record:
        statement = record["statement"]
        if not statement.keys() & {"A", "let"}:
            return record
        evidence = record["evidence"] | {"circuit": list(map(list, self.circuit.order))}
        provided = self._provided(statement)
        for names in self._orientations():
            optional = {"provided": provided, "reversed": list(names)}
            described = self._description | {key: x for key, x in optional.items() if x}
            with suppress(Rejected):
                extended = statement | {"circuit": described}
                return certified(record["verdict"], extended, evidence)._checked[0]
        return record

    def _orientations(self) -> Iterator[tuple[str, ...]]:
        def candidates() -> Iterator[Reversal]:
            yield frozenset()
            yield likeliest_reversal(self.system)
            yield from orientations(self.system).candidates[-1:]

        tried = [self.likeliest]
        yield self.likeliest
        for names in (names_of(self.system, reversal) for reversal in candidates()):
            if names not in tried:
                tried.append(names)
                yield names

    @cached_property
    def _values(self) -> list[RationalFunction]:
        elements = self.circuit.network.elements
        values = (x for element in elements for x in (element.value, *element.terms.values()))
        return [x for x in values if isinstance(x, RationalFunction)]

    @cached_property
    def _description(self) -> Record:
        network = self.circuit.network
        symbols = {name for value in self._values for name in symbols_of(value)}
        described = {
            "symbols": sorted(symbols, key=natural_order),
            "parts": list(map(_part, network.elements)),
            "states": self.circuit.states,
            "inputs": list(network.inputs),
            "outputs": {name: _terms(terms) for name, terms in network.outputs.items()},
        }
        return {key: x for key, x in described.items() if x}

    @cached_property
    def _requirements(self) -> list[Expr]:
        """For the values to be defined, and the pivots to be nonzero."""
        divisors = [f for x in self._values for f, k in irreducible_parts(x) if k < 0]
        divisors += [f for pivot in self.circuit.pivots for f, _ in irreducible_parts(pivot)]
        terms = {variable_term(name) for value in self._values for name in value.variables}
        roots = sorted((term.args[0] for term in terms if term.op == "sqrt"), key=text)
        nonzero = [apply("!=", term, ZERO) for term in dict.fromkeys(map(to_term, divisors))]
        return [*(apply(">=", radicand, ZERO) for radicand in roots), *nonzero]

    def _provided(self, statement: Record) -> list[str]:
        """What the statement's own assumptions do not plainly give."""
        if not self._requirements:
            return []
        if "let" in statement:
            assume, lacking = read_claim(statement)[0].assume, []
        else:  # a statement about numbers has no assumptions of its own
            known = set(self._description.get("symbols", ()))
            own = [f for f in self.system.assume if known.issuperset(free_names(f))]
            assume, lacking = tuple(map(about_scalars, own)), list(map(text, own))
        allowed = Allowed(assume, Context({}))
        for formula in self._requirements:
            with suppress(Rejected):
                if allowed.has(allowed.value(about_scalars(formula.args[0])), formula.op):
                    continue
            lacking.append(text(formula))
        return lacking


def _written(value: Entry) -> str:
    return spelled(value) if isinstance(value, RationalFunction) else spell(value)


def _terms(terms: "Terms") -> dict[str, str]:
    return {quantity: _written(gain) for quantity, gain in terms.items()}


def _part(element: "Element") -> Record:
    record: Record = {"kind": element.kind, "name": element.name, "nodes": list(element.nodes)}
    if element.kind in "RLC":
        record["value"] = _written(element.value)
    if element.terms:
        record["terms"] = _terms(element.terms)
    return record
