"""The state at which a constant input holds a system."""

from dataclasses import dataclass
from fractions import Fraction

from ..algebra.elimination import solve
from ..algebra.matrices import Matrix, identity
from ..algebra.rational_functions import to_term
from ..decide.prover import Effort, decide
from ..decide.statements import claim_of
from ..decide.verdict import Verdict
from ..kernel.syntax import parse
from ..language.building import ZERO, apply
from ..language.printing import readable
from .domain import assumptions_of
from .system import System

_LARGEST_CERTIFIED = 60


@dataclass(frozen=True)
class Gain:
    """`matrix` is None when there is no unique equilibrium."""

    formula: str
    matrix: Matrix | None
    verdict: Verdict


def equilibrium_gain(system: System) -> Gain:
    """With no B, every state is taken to have an input of its own."""
    one, state = identity(system.size), system.matrices["A"].scaled(Fraction(-1))
    inputs = system.matrices.get("B", one)
    left, formula = (one + state, "(I - A)^-1") if system.is_discrete else (state, "-A^-1")
    formula += " B" if "B" in system.matrices else ""
    solved = solve(left, inputs)
    if solved is None:
        singular = "I - A" if system.is_discrete else "A"
        return Gain(
            formula,
            None,
            Verdict(
                "refuted", f"{singular} is singular, so there is no unique equilibrium", "algebra"
            ),
        )
    gain, determinant = solved
    regular = apply("!=", to_term(determinant), ZERO)
    provisos = () if assumptions_of(system).imply(regular) else (regular,)
    reason = "it solves the equilibrium equations" + "".join(
        f" where {readable(p)}" for p in provisos
    )
    if system.size > _LARGEST_CERTIFIED:
        return Gain(formula, gain, Verdict("proved", reason, "algebra"))
    claim = claim_of(
        parse("A*G + B = G" if system.is_discrete else "A*G + B = 0"),
        let={"A": system.matrices["A"].term(), "B": inputs.term(), "G": gain.term()},
        assume=(*system.assume, *system.needs, *provisos),
    )
    verdict = decide(claim, Effort(trials=0))
    return Gain(formula, gain, verdict.because(reason) if verdict.verdict == "proved" else verdict)
