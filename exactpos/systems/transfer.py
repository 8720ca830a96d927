"""The transfer matrix of a system, with its poles, zeros and gain at rest."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..algebra.fraction_free import responses
from ..algebra.matrices import Matrix, from_dense, identity
from ..algebra.rational_functions import (
    Entry,
    RationalFunction,
    to_term,
    variable_term,
)
from ..algebra.responses import Root, at_point, common_denominator, in_powers, roots_in, sides
from ..circuits import wording
from ..circuits.state_space import Network, state_space
from ..decide.prover import Effort, decide
from ..decide.verdict import Verdict
from ..display import Displayable
from ..errors import InputError
from ..kernel.claims import Claim
from ..kernel.laws import ONE, laws
from ..kernel.syntax import Expr, parse
from ..language.building import about_scalars, apply, free_names
from ..language.spelling import fresh_name
from .networks.certifying import from_parts
from .system import System

_LARGEST_CERTIFIED, _MOST_TERMS_CERTIFIED = 6, 300


def _of_matrices(matrices: Mapping[str, Matrix], inputs: int, name: str) -> list[list[Entry]]:
    """C (sI - A)^-1 (B + s Bdot) + D."""
    columns = {"A": "x{}", "B": "u{}", "Bdot": "u{}'", "C": "x{}", "D": "u{}"}

    def row(i: int, roles: tuple[str, ...]) -> dict[str, Entry]:
        present = (role for role in roles if role in matrices)
        return {columns[r].format(j): x for r in present for j, x in matrices[r].row(i).items()}

    rates = (row(i, ("A", "B", "Bdot")) | {f"x{i}'": -ONE} for i in range(matrices["A"].height))
    outputs = (row(i, ("C", "D")) for i in range(matrices["C"].height))
    return responses(rates, outputs, [f"u{j}" for j in range(inputs)], name) or []


def _variable(usual: str, symbols: Collection[str]) -> tuple[str, tuple[str, ...]]:
    name = fresh_name(usual, symbols)
    note = f"{usual} is a symbol of the system, so the variable is {name}"
    return name, () if name == usual else (note,)


@dataclass(frozen=True)
class Transfer(Displayable):
    """`transfer` and `dc_gain` are SymPy matrices, outputs by inputs.

    All but the entries is computed when it is first asked for.
    """

    source: System | Network
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    variable: str
    entries: list[list[Entry]]
    notes: tuple[str, ...]

    @staticmethod
    def of_system(system: System) -> Transfer:
        """With no B every state has an input of its own, and with no C every state is an output."""
        matrices, inputs, outputs = dict(system.matrices), system.inputs, system.outputs
        if "B" not in matrices and "D" not in matrices:
            matrices["B"], inputs = identity(system.size), system.states
        if "C" not in matrices:
            matrices["C"], outputs = identity(system.size), system.states
        outputs = outputs or tuple(f"y{k + 1}" for k in range(matrices["C"].height))
        name, notes = _variable("z" if system.is_discrete else "s", system.symbols)
        entries = _of_matrices(matrices, len(inputs), name)
        whole = replace(system, matrices=matrices)
        return Transfer(whole, inputs, outputs, name, entries, system.notes + notes)

    @staticmethod
    def of_network(network: Network, notes: Iterable[str]) -> Transfer:
        """Straight from the laws, which needs no states and no assumptions."""
        values = (x for e in network.elements for x in (e.value, *e.terms.values()))
        names = {name for x in values if isinstance(x, RationalFunction) for name in x.variables}
        name, own = _variable("s", free_names(*map(variable_term, names)))
        rows = laws(element.part for element in network.elements).values()
        entries = responses(rows, network.outputs.values(), [*network.inputs.values()], name)
        if entries is None:
            state_space(network)  # which says where the fault is, if it can
            raise InputError("the circuit's equations do not determine the outputs")
        return Transfer(
            network, (*network.inputs,), (*network.outputs,), name, entries, (*notes, *own)
        )

    @cached_property
    def system(self) -> System | None:
        """None for a circuit with no state equations."""
        if isinstance(self.source, System):
            return self.source
        try:
            circuit = state_space(self.source)
        except InputError:
            return None
        if not circuit.states:
            return None
        steps = tuple(wording.worked(circuit))
        return System(
            "continuous",
            circuit.matrices,
            (*circuit.states,),
            self.inputs,
            steps=steps,
            outputs=self.outputs,
            circuit=circuit,
        )

    @property
    def is_discrete(self) -> bool:
        return isinstance(self.source, System) and self.source.is_discrete

    @cached_property
    def terms(self) -> list[list[Expr]]:
        return [[in_powers(entry, self.variable) for entry in row] for row in self.entries]

    @cached_property
    def poles(self) -> list[Root]:
        """Of any entry, each with its highest multiplicity."""
        entries = [entry for row in self.entries for entry in row]
        return roots_in(common_denominator(entries), self.variable)

    @cached_property
    def zeros(self) -> list[list[list[Root]]]:
        """Of each entry."""
        return [[roots_in(sides(x)[0], self.variable) for x in row] for row in self.entries]

    @cached_property
    def gains(self) -> list[list[Expr]]:
        """At s = 0, or at z = 1. At a pole it is oo."""
        point = Fraction(self.is_discrete)
        values = [[at_point(x, self.variable, point) for x in row] for row in self.entries]
        return [[Expr("oo") if x is None else to_term(x) for x in row] for row in values]

    @property
    def hidden_modes(self) -> int:
        """The eigenvalues that cancel. With several inputs and outputs, the count is not kept."""
        if self.system is None or min(len(self.inputs), len(self.outputs)) > 1:
            return 0
        return self.system.size - sum(root.roots for root in self.poles)

    def _sympy(self, terms: list[list[Expr]]) -> Any:
        import sympy

        from ..algebra import to_sympy

        matrix = sympy.Matrix([list(map(to_sympy.expression, row)) for row in terms])
        return to_sympy.renamed(
            matrix, self.source.originals if isinstance(self.source, System) else {}
        )

    @property
    def transfer(self) -> Any:
        return self._sympy(self.terms)

    @property
    def dc_gain(self) -> Any:
        return self._sympy(self.gains)

    @cached_property
    def verdict(self) -> Verdict:
        """On the entries' being right. The kernel checks those of a small system."""
        system, reason = self.system, "it solves the system's equations wherever it is defined"
        sizes = (
            len(x.denominator) for row in self.entries for x in row if not isinstance(x, Fraction)
        )
        is_small = (
            system and system.size <= _LARGEST_CERTIFIED and sum(sizes) <= _MOST_TERMS_CERTIFIED
        )
        if (
            system
            and is_small
            and not system.has_constants
            and system.matrices.keys() >= set("BC")
            and "Ddot" not in system.matrices
        ):
            verdict = decide(self._claim(system), Effort(trials=0, solver_seconds=0.1))
            if verdict.verdict == "proved" and verdict.trust == "kernel":
                return from_parts(system, verdict).because(reason)
        return Verdict("proved", reason, "algebra")

    def _claim(self, system: System) -> Claim:
        matrices, s = system.matrices, self.variable
        driving = f"(B + {s}*Bdot)" if "Bdot" in matrices else "B"
        formula = parse(f"C*inv({s}*I - A)*{driving}" + (" + D" if "D" in matrices else ""))
        # The entries go in as a term, since their symbols may be named like the matrices.
        stated = about_scalars(from_dense(self.entries).term())
        given = [apply("defined", side) for side in (formula, stated)]
        return system.claim(apply("=", formula, stated), given=given)
