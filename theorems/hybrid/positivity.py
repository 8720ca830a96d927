"""Section 2, and the example."""

from exactpos import System, Theorem, Verdict, simulate
from exactpos.toolkit import Criterion, Limitation, conditions_3, sound_conditions


def _turns_negative(system: System) -> Verdict:
    value = simulate(system, initial=[1], horizon=1, step=1, lines=3).values[-1][-1]
    return Verdict(
        "proved" if value.interval[1] < 0 else "undecided",
        f"from x(0, 1) = 1, x(1, 3) {value}",
        "algebra",
    )


_CONDITIONS_3 = [
    "metzler(A20)",
    *(f"nonneg({m})" for m in ("A00", "A01", "A10", "A11", "A21")),
    "nonneg(A00 + A10*A20)",
]
_VECTORS = ["x", "y", "xb", "yb", "xd", "xe"]

theorem_1 = Theorem(
    "theorem-1",
    "The hybrid system is positive exactly when conditions (3) hold.",
    parts=[
        Criterion(
            "hybrid",
            "positive",
            conditions_3,
            suspects=[{"A0": [0, 0], "A1": [0, 1], "A2": [-1, 0], "delay": 1}],
            trajectory=_turns_negative,
        )
    ],
    repair=Theorem(
        "theorem-1-repaired",
        "It is positive if also A1k·A20 >= 0 for k >= 1, and B1 = 0 or the input never falls.",
        # With y = x' - A20 x, each line's y is nonnegative if x and y are on the lines before:
        # x and y on the last, xb and yb on the one before, and the delayed states xd and xe.
        vectors=_VECTORS,
        given=[*_CONDITIONS_3, "nonneg(A11*A20)", *(f"nonneg({v})" for v in _VECTORS)],
        show=["nonneg(A00*x + A01*xd + A10*(y + A20*x) + A11*(yb + A20*xb) + A21*xe)"],
        proof=[
            "nonneg((A00 + A10*A20)*x + (A11*A20)*xb)",
            "nonneg(A10*y + A11*yb)",
            "nonneg(A01*xd + A21*xe)",
        ],
        parts=[
            Criterion("hybrid", "positive", sound_conditions, only_if=False),
            Limitation("the step from line to line with q = 1"),
        ],
    ),
    note=(
        "The conditions are necessary, and for q = 0 and B1 = 0 sufficient. The proof takes x' to"
        " be nonnegative on earlier lines, which it need not be: here x(t, 3) = -t·e^(-t)."
    ),
)

_EXAMPLE = {
    "A00": "[0.3 0.2; 0.1 0.4]",
    "A10": "[0.4 0.2; 0.1 0.3]",
    "A20": "[-0.6 0; 0.05 -0.95]",
    "A01": "[0.01 0.02; 0.01 0.01]",
    "A11": "[0.1 0.05; 0.05 0.09]",
    "A21": "[0.1 0.15; 0.01 0.2]",
    "S0": "A00 + A01",
    "S1": "A10 + A11",
    "S2": "A20 + A21",
}

example_1 = Theorem(
    "example-1",
    "The system (27) is positive and stable.",
    # From x(0, 1) alone, x(0, 3) = 0, and this matrix takes x(0, 1) to x'(0, 3).
    where={name: _EXAMPLE[name] for name in ("A00", "A10", "A20", "A11")}
    | {"Rate": "A10*(A00 + A10*A20) + A11*A20"},
    show=["nonneg(Rate)"],
    repair=Theorem(
        "example-1-repaired",
        "It meets conditions (3) and passes Procedure 1, and the polynomials (28) to (30) are"
        " right once rounded.",
        where=_EXAMPLE,
        show=[
            *_CONDITIONS_3,
            "A00 + A10*A20 = [[0.07, 0.01], [0.055, 0.115]]",
            "hurwitz(S1 - I) and hurwitz(S0 + S2)",
            "det(s*I - S1 + I) = s^2 + 1.11*s + 0.2675",
            "det(s*I - S0 - S2) = s^2 + 0.53*s + 0.0017",
            "det(s*(z + 1)*I - S0 - s*S1 - (z + 1)*S2) = s^2*z^2 + 1.11*s^2*z + 0.2675*s^2 +"
            " 1.25*s*z^2 + 1.1725*s*z + 0.1879*s + 0.366*z^2 + 0.2648*z + 0.0017",
        ],
    ),
    note=(
        "From x(0, 1) alone, x(0, 3) = 0 and x'(0, 3) = [-37/2000 -41/2000; -1/500 -1/20]·x(0,"
        " 1), so the solution turns negative at once."
    ),
)
