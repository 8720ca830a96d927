"""Section 5: the two circuits."""

from functools import partial
from pathlib import Path
from typing import Any

from exactpos import Theorem, load

_FOLDER = Path(__file__).parent


def _derived(netlist: str, matrix: str) -> Any:
    return getattr(load(_FOLDER / netlist), matrix)


def _netlist(name: str, printed: dict[str, str], symbols: list[str]) -> Theorem:
    """Kirchhoff's laws, applied to the figure, give the printed matrices."""
    derived = {"F": partial(_derived, name, "A"), "G": partial(_derived, name, "B")}
    return Theorem(
        "netlist",
        where=printed | derived,
        given=[f"{symbol} > 0" for symbol in symbols],
        show=["F = A", "G = B"],
    )


_DIVISOR = "(R1*(R2 + R3) + R2*R3)"
_EQUATION_51B = {"A": "[-(R1+R3)/L1, R3/L1; R3/L2, -(R2+R3)/L2]", "B": "[1/L1, 0; 0, 1/L2]"}
_EQUATION_58 = {
    "d": _DIVISOR,
    "A": "[-(R2+R3)/(C1*d), R3/(C1*d); R3/(C2*d), -(R1+R3)/(C2*d)]",
    "B": "[R2/(C1*d); R1/(C2*d)]",
}
_RL, _RC = ["R1", "R2", "R3", "L1", "L2"], ["R1", "R2", "R3", "C1", "C2"]
_POSITIVE_AND_STABLE = ["metzler(A)", "nonneg(B)", "hurwitz(A)"]

circuit_rl = Theorem(
    "circuit-rl",
    "The RL circuit of Figure 1 has the matrices (51b) and is positive. At the printed values its"
    " eigenvalues -2 and -4 ask for h = 1/4 and 3/16; with R3 = 0 both ask for 1/4.",
    scalars=_RL,
    where=_EQUATION_51B,
    given=[f"{name} > 0" for name in _RL],
    show=_POSITIVE_AND_STABLE,
    parts=[
        _netlist("rl.cir", _EQUATION_51B, _RL),
        Theorem(
            "common-step",
            where={**_EQUATION_51B, "d": _DIVISOR, "h": "L1*L2/d"},
            given=[f"{name} > 0" for name in _RL],
            show=["I + A + h*A^2 = (1 - (L2*(R1 + R3) + L1*(R2 + R3))/d)*A"],
        ),
        Theorem(
            "printed-values",
            where={"R1": "2", "R2": "2", "R3": "1", "L1": "1", "L2": "1", **_EQUATION_51B},
            show=[
                "A = [[-3, 1], [1, -3]] and B = I",
                "det(s*I - A) = s^2 + 6*s + 8",
                "-inv(A) = [[3/8, 1/8], [1/8, 3/8]]",
                "det(z*I + inv(A)) = (z - 1/2)*(z - 1/4)",
                "(1 - 2 + h*2^2 = 0 iff h = 1/4) and (1 - 4 + h*4^2 = 0 iff h = 3/16)",
                "I + A + h*A^2 != 0",
            ],
        ),
        Theorem(
            "without-R3",
            where={"R1": "2", "R2": "2", "R3": "0", "L1": "1", "L2": "1", **_EQUATION_51B},
            show=["I + A + h*A^2 = 0 iff h = 1/4"],
        ),
    ],
    note=(
        "In (53), s - 3 is a misprint for s + 3. With D = R1R2 + R1R3 + R2R3, a common step"
        " exists when D = L2(R1 + R3) + L1(R2 + R3), and it is L1L2/D."
    ),
)

circuit_rc = Theorem(
    "circuit-rc",
    "The RC circuit of Figure 2 has the matrices (58) and is positive. At the printed values its"
    " eigenvalues -5/2 and -5 ask for h = 6/25 and 4/25.",
    scalars=_RC,
    where=_EQUATION_58,
    given=[f"{name} > 0" for name in _RC],
    show=_POSITIVE_AND_STABLE,
    parts=[
        _netlist("rc.cir", _EQUATION_58, _RC),
        Theorem(
            "common-step",
            where={**_EQUATION_58, "h": "C1*C2*d"},
            given=[f"{name} > 0" for name in _RC],
            show=["I + A + h*A^2 = (1 - (R1 + R3)*C1 - (R2 + R3)*C2)*A"],
        ),
        Theorem(
            "printed-values",
            where={"R1": "0.2", "R2": "0.2", "R3": "0.1", "C1": "1", "C2": "1", **_EQUATION_58},
            show=[
                "A = [[-15/4, 5/4], [5/4, -15/4]] and B = [5/2, 5/2]",
                "det(s*I - A) = s^2 + 15/2*s + 25/2",
                "-inv(A) = [[0.3, 0.1], [0.1, 0.3]]",
                "det(z*I + inv(A)) = (z - 2/5)*(z - 1/5)",
                "(1 - 5/2 + h*(5/2)^2 = 0 iff h = 6/25) and (1 - 5 + h*5^2 = 0 iff h = 4/25)",
                "I + A + h*A^2 != 0",
            ],
        ),
    ],
    note=(
        "A common step exists when (R1 + R3)C1 + (R2 + R3)C2 = 1, and it is C1C2(R1R2 + R1R3 +"
        " R2R3)."
    ),
)
