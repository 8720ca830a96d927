"""A linear system with exact matrices."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..algebra.constants import is_transcendental
from ..algebra.matrices import Matrix, RationalMatrix
from ..algebra.rational_functions import (
    Entry,
    has_constants,
    natural_order,
    substituted,
    symbols_of,
    to_term,
)
from ..decide.statements import claim_of
from ..display import Displayable
from ..errors import InputError, at
from ..kernel.claims import Claim
from ..kernel.syntax import Expr
from ..language.building import free_names, substitute
from ..language.steps import Step

if TYPE_CHECKING:
    from ..circuits.state_space import Circuit


@dataclass(frozen=True)
class System(Displayable):
    """Make one with `exactpos.load`. `A`, `B`, `C` and `D` are SymPy matrices, or None."""

    kind: str
    # A switched system has A1, A2, ...; a circuit has Bdot where a source's derivative enters.
    # A hybrid system has A00, A01, ..., A10, ..., A20, ..., and B0, B1, B2.
    matrices: Mapping[str, Matrix]
    states: tuple[str, ...]
    inputs: tuple[str, ...] = ()
    assume: tuple[Expr, ...] = ()
    # What must hold of the symbols for the matrices to be defined.
    needs: tuple[Expr, ...] = ()
    # Whether the direction of each state and input is an accident of drawing, as in a circuit.
    reversible: bool = False
    order: Entry | None = None
    delay: Entry | None = None
    # The last printed digit of A, if it was given in decimals.
    resolution: Fraction | None = field(default=None, compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    # The SymPy symbols that the system was given in, by name, to hand the same ones back.
    originals: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    # How a small circuit's equations were reached.
    steps: tuple[Step, ...] = field(default=(), compare=False, repr=False)
    # The equilibrium, if this is the linearisation there of nonlinear equations.
    linearised_at: Mapping[str, str] | None = None
    # Whether only the transfer function or the polynomial was given, and the states are made up.
    is_realisation: bool = False
    # Whether the source left no doubt which way round A is.
    is_oriented: bool = field(default=False, compare=False)
    # The names of the outputs, if --observe chose them.
    outputs: tuple[str, ...] = ()
    # The netlist that it was read from. It speaks for the system only while the matrices are its.
    circuit: Circuit | None = field(default=None, compare=False, repr=False)
    # The symbols that --vary made, with their bounds, which are among the assumptions too.
    varied: Mapping[str, tuple[Fraction, Fraction]] = field(default_factory=dict)

    def _sympy(self, name: str) -> Any:
        from ..algebra import to_sympy

        if name not in self.matrices:
            return None
        return to_sympy.renamed(to_sympy.matrix(self.matrices[name]), self.originals)

    def to_control(self, dt: Any = None) -> Any:
        """A python-control StateSpace, in floats. `dt` is a discrete system's sampling time."""
        self.require_kind("to_control", "continuous", "discrete")
        if self.symbols or "Bdot" in self.matrices:
            raise InputError("to_control needs numbers, and no derivative of an input")
        import control
        import numpy as np

        given = {name: np.array(getattr(self, name), dtype=float) for name in self.matrices}
        outputs = given.get("C", np.eye(self.size))
        inputs = given.get("B", np.zeros((self.size, given["D"].shape[1] if "D" in given else 1)))
        through = given.get("D", np.zeros((len(outputs), inputs.shape[1])))
        step = (True if dt is None else float(dt)) if self.is_discrete else 0
        return control.ss(given["A"], inputs, outputs, through, step, states=list(self.states))

    A = property(lambda self: self._sympy("A"))
    B = property(lambda self: self._sympy("B"))
    C = property(lambda self: self._sympy("C"))
    D = property(lambda self: self._sympy("D"))

    @property
    def size(self) -> int:
        return len(self.states)

    @property
    def is_discrete(self) -> bool:
        return self.kind in ("discrete", "switched-discrete")

    @property
    def is_fractional(self) -> bool:
        return self.kind.startswith("fractional")

    @property
    def is_switched(self) -> bool:
        return self.kind.startswith("switched")

    @property
    def is_rational(self) -> bool:
        return all(isinstance(matrix, RationalMatrix) for matrix in self.matrices.values())

    @property
    def state_matrices(self) -> dict[str, Matrix]:
        return {name: matrix for name, matrix in self.matrices.items() if name.startswith("A")}

    @cached_property
    def symbols(self) -> list[str]:
        names = {name for matrix in self.matrices.values() for name in matrix.symbols}
        names.update(name for x in (self.order, self.delay) if x for name in symbols_of(x))
        return sorted({*names, *free_names(*self.needs)}, key=natural_order)

    @cached_property
    def has_constants(self) -> bool:
        """Whether an exponential or a logarithm occurs, which only enclosures can decide."""
        symbolic = (m for m in self.matrices.values() if not isinstance(m, RationalMatrix))
        in_entries = any(has_constants(x) for matrix in symbolic for *_, x in matrix.nonzeros())
        return in_entries or is_transcendental(*self.assume, *self.needs)

    def require_algebraic(self) -> None:
        if self.has_constants:
            raise InputError(
                "this question cannot be asked of a system with exp, log or other powers than"
                " halves; write a symbol or a decimal in their place"
            )

    def require_kind(self, purpose: str, *kinds: str) -> None:
        if self.kind not in kinds:
            wanted = " or ".join(filter(None, [", ".join(kinds[:-1]), kinds[-1]]))
            raise InputError(f"{purpose} needs a {wanted} system, and this one is {self.kind}")

    def require_rational(self, purpose: str, advice: str = "") -> None:
        if self.symbols:
            raise InputError(
                f"{purpose} needs numbers: give {', '.join(self.symbols)} with --set{advice}"
            )
        if not self.is_rational:
            raise InputError(f"{purpose} needs rational entries")

    def claim(self, *show: Expr, given: Iterable[Expr] = (), **further: Expr) -> Claim:
        """About this system's matrices and any `further` definitions, wherever it is defined."""
        self.require_algebraic()
        given = tuple(given)
        let = {n: self.matrices[n].term() for n in free_names(*show, *given) if n in self.matrices}
        assume = (*self.assume, *self.needs)
        return claim_of(*show, given=given, let={**let, **further}, assume=assume, size=self.size)

    def with_values(self, values: Mapping[str, Entry]) -> System:
        """Symbols replaced by numbers or formulas. Assumptions stay, with the values put in."""
        matrices = {}
        for name, matrix in self.matrices.items():
            with at(f"{name} at the values given"):
                changed = values.keys() & set(matrix.symbols)
                matrices[name] = (
                    matrix.mapped(lambda _i, _j, x: substituted(x, values)) if changed else matrix
                )
        terms = {name: to_term(value) for name, value in values.items()}
        assume, needs = (
            tuple(substitute(f, terms) for f in fs) for fs in (self.assume, self.needs)
        )
        order, delay = (x and substituted(x, values) for x in (self.order, self.delay))
        return replace(
            self, matrices=matrices, assume=assume, needs=needs, order=order, delay=delay
        )

    def noting(self, *notes: str) -> System:
        return replace(self, notes=(*self.notes, *notes))
