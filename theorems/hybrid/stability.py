"""Section 3: stability. S0, S1 and S2 are the sums of A0k, A1k and A2k over the delays."""

from dataclasses import replace

from exactpos import System, Theorem
from exactpos.toolkit import (
    Citation,
    Criterion,
    Formulas,
    Goal,
    Limitation,
    Workings,
    coefficients_15,
    conditions_3,
    conditions_23,
    delays,
    paper_steps,
    sound_conditions,
    sum_text,
)

from .. import classical


def _has_no_delays(system: System) -> list[str]:
    return [f"{len(delays(system)) - 1} = 0 # q = 0"]


theorem_2 = Theorem(
    "theorem-2",
    "For q = 0 the system is stable exactly when the polynomial (12) has no zero with Re s >= 0"
    " and |z| >= 1.",
    # For a positive scalar system that passes (23): at s = x + iy, the zero z has |z| < 1.
    given=["a1 >= 0", "a0 + a1*a2 >= 0", "a0 >= 0", "a1 < 1", "a0 + a2 < 0", "x >= 0"],
    show=["(a0 + a1*x)^2 + (a1*y)^2 < (x - a2)^2 + y^2"],
    parts=[
        Limitation("positive scalar systems"),
        Criterion("hybrid", "stable", (), _has_no_delays),
        Citation("zero-location"),
        Goal("stable"),
    ],
    note=(
        "The printed wording, that the zeros lie in the half plane and in the circle, is read in"
        " this way."
    ),
)

theorem_3 = replace(classical.positive_coefficients, id="theorem-3")

lemma_1 = Theorem(
    "lemma-1",
    "A nonnegative matrix A is Schur exactly when A - I is Hurwitz.",
    given=["nonneg(A)"],
    show=["schur(A) iff hurwitz(A - I)"],
    proof=[
        "schur(A) implies hurwitz(A - I)",  # Re s <= |s|
        "hurwitz(A - I) implies schur(A)",  # |s| is at most the Perron root, which is below 1
    ],
)

_SUMS = ["nonneg(S0)", "metzler(S2)"]
_EQUILIBRIUM = {"xe": "-inv(S0 + S2)*c"}

remark_1 = Theorem(
    "remark-1",
    "If S0 + S2 is Hurwitz, the equilibrium (11) of any positive input c is a positive vector λ"
    " with (S0 + S2)λ = -c < 0.",
    where=_EQUILIBRIUM,
    vectors=["c"],
    given=[*_SUMS, "hurwitz(S0 + S2)", "positive(c)"],
    show=["positive(xe)", "(S0 + S2)*xe = -c"],
    proof=["metzler(S0 + S2)", "nonneg(-inv(S0 + S2))"],
    note="The remark refers to (6) where (11) is meant.",
)

theorems_5_and_6 = Theorem(
    "theorems-5-and-6",
    "The conditions of Theorems 5 and 6 are equivalent: (16) has a positive solution λ exactly"
    " when S0 + S2 is Hurwitz.",
    where=_EQUILIBRIUM,
    vectors=["v", "c"],
    given=[*_SUMS, "positive(c)"],
    show=[
        "positive(v) and (S0 + S2)*v < 0 implies hurwitz(S0 + S2)",
        "hurwitz(S0 + S2) implies positive(xe) and (S0 + S2)*xe < 0",
    ],
    proof=["metzler(S0 + S2)"],
)

_COMPARISON = Theorem(
    "comparison",
    # G collects every term that feeds x' - A20 x from x, which the sound test makes nonnegative.
    where={"G": "S0 + S2 + (S1 - I)*A20", "v": "-inv(S0 + S2)*ones"},
    given=[
        *_SUMS,
        "nonneg(S1)",
        "metzler(A20)",
        "nonneg(G)",
        "hurwitz(S1 - I)",
        "hurwitz(S0 + S2)",
    ],
    show=["hurwitz(A20 + inv(I - S1)*G)"],
    proof=[
        "metzler(S0 + S2)",
        "positive(v)",
        "(S0 + S2)*v < 0",
        "(S2 + S0)*v < 0",
        "nonneg(inv(I - S1))",
        "positive(inv(I - S1)*(-(S2 + S0)*v))",
        "(A20 + inv(I - S1)*G)*v < 0",
        "nonneg(inv(I - S1)*G)",
        "metzler(A20 + inv(I - S1)*G)",
    ],
    parts=[Limitation("the stability of the comparison system")],
)


def _test_for_stability(
    identifier: str, text: str, test: Formulas, given: Formulas = conditions_3
) -> Theorem:
    suspect = {"A0": [0, "0.9"], "A1": [0, "0.9"], "A2": [-1, 0], "delay": 5}
    return Theorem(
        identifier,
        text,
        repair=replace(
            _COMPARISON,
            id=f"{identifier}-repaired",
            text=(
                "That is so for q = 0, and for any q if also A1k·A20 >= 0 for k >= 1: the test"
                " then makes a comparison system stable."
            ),
            parts=[*_COMPARISON.parts, Criterion("hybrid", "stable", test, sound_conditions)],
        ),
        parts=[
            Criterion("hybrid", "stable", test, given, suspects=[suspect]),
            Workings(paper_steps),
        ],
        note=(
            "Positive is read as conditions (3). The sums over k lose the phases of the delayed"
            " terms. Whether the statement holds for every truly positive system is open."
        ),
    )


def _coefficients_are_positive(system: System) -> list[str]:
    positive = " and ".join(f"({c}) > 0" for c in coefficients_15(system))
    return [f"{positive} # the coefficients of (15) are positive"]


def _has_a_vector(system: System) -> list[str]:
    return [f"{conditions_23(system)[1]} # (16) has a positive solution"]


def _procedure(system: System) -> list[str]:
    steps = [f"all(i, ({sum_text(system, 1)})[i,i] < 1)", *conditions_23(system)]
    return [f"{step} # step {k}, {step}" for k, step in enumerate(steps, 1)]


theorem_4 = _test_for_stability(
    "theorem-4",
    "A positive hybrid system is stable exactly when the polynomial (15) has positive"
    " coefficients.",
    _coefficients_are_positive,
)


def _is_positive_with_stable_s1(system: System) -> list[str]:
    return [*conditions_3(system), conditions_23(system)[0]]


theorem_5 = _test_for_stability(
    "theorem-5",
    "If S1 - I is Hurwitz, a positive hybrid system is stable exactly when (S0 + S2)λ < 0 for"
    " some λ > 0.",
    _has_a_vector,
    _is_positive_with_stable_s1,
)
theorem_6 = _test_for_stability(
    "theorem-6",
    "A positive hybrid system is stable exactly when S1 - I and S0 + S2 are Hurwitz.",
    conditions_23,
)
procedure_1 = _test_for_stability(
    "procedure-1",
    "A positive hybrid system is stable exactly when it passes the three steps.",
    _procedure,
)
