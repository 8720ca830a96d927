"""Section IV: co-positive Lyapunov functions, and switched systems."""

from dataclasses import replace

from exactpos import Theorem

from .factors import (
    POSITIVE_AND_STABLE,
    M,
    keeps_linear,
    keeps_quadratic,
    pair,
    pair_is_nonnegative,
    real,
    real_is_nonnegative,
    within_8,
    within_11,
)
from .positivity import BOUND_15, IN_CLASS_17, remark_4, theorem_2, theorem_3

_Z = "(h*A)"
_LINEAR = "positive(w) and transpose(A)*w < 0"
_QUADRATIC = f"strictly_copositive(-{M})"
_EQUATION_32 = f"strictly_copositive(-m*{M} - h^2*transpose(A)*{M}*A)"
_KEPT_LINEAR = "transpose(Ad)*w < w"
_KEPT_QUADRATIC = "strictly_copositive(P - transpose(Ad)*P*Ad)"
_FIRST, _REAL, _PAIR = real(_Z, "2"), real(_Z, "a"), pair(_Z, "r", "m")
_FALLING_32 = f"h*(-m*{M} - h^2*transpose(A)*{M}*A)"

lemma_2 = Theorem(
    "lemma-2",
    "Within bound (8), the first order is nonnegative and Schur, and keeps every quadratic and"
    " every linear co-positive Lyapunov function.",
    where={"Ad": "pade(h*A, 1)"},
    vectors=["w"],
    given=[*POSITIVE_AND_STABLE, within_8(_Z, "2")],
    show=[
        "nonneg(Ad) and schur(Ad)",
        f"{_QUADRATIC} implies {_KEPT_QUADRATIC}",
        f"{_LINEAR} implies {_KEPT_LINEAR}",
    ],
    sizes=[1],
    proof=[
        *real_is_nonnegative(_FIRST),
        {"suppose": _QUADRATIC, "steps": keeps_quadratic(_FIRST, f"2*h*(-{M})")},
        {"suppose": _LINEAR, "steps": keeps_linear(_FIRST)},
    ],
)

lemma_3 = Theorem(
    "lemma-3",
    "If θ1 is nonnegative and θ2 an M-matrix, θ1 inv(θ2) keeps every linear co-positive Lyapunov"
    " function, and every quadratic one that meets (32).",
    where={"Ad": str(_PAIR)},
    vectors=["w"],
    given=[
        *POSITIVE_AND_STABLE,
        "r > 0",
        f"nonneg({_PAIR.above})",
        f"metzler(-{_PAIR.below})",
        f"hurwitz(-{_PAIR.below})",
    ],
    show=[f"{_EQUATION_32} implies {_KEPT_QUADRATIC}", f"{_LINEAR} implies {_KEPT_LINEAR}"],
    sizes=[1],
    proof=[
        f"nonneg(inv({_PAIR.below}))",
        {"suppose": _EQUATION_32, "steps": keeps_quadratic(_PAIR, _FALLING_32)},
        {"suppose": _LINEAR, "steps": keeps_linear(_PAIR)},
    ],
)

remark_6 = replace(
    theorem_2,
    id="remark-6",
    text="Bound (11) gives the hypotheses of Lemma 3: θ1 is nonnegative and θ2 is an M-matrix.",
    show=[f"nonneg({_PAIR.above})", f"metzler(-{_PAIR.below})", f"hurwitz(-{_PAIR.below})"],
    where={},
    note="",
)

_EVERY_32 = f"{_QUADRATIC} and each_pade_pair(r, m, p, {_EQUATION_32})"
_REAL_WORKS, _PAIR_WORKS = real_is_nonnegative(_REAL), pair_is_nonnegative(_PAIR, "r", "m")

theorem_5 = Theorem(
    "theorem-5",
    "Within bound (15), each mode A of a switched system becomes nonnegative, and keeps a common"
    " linear Lyapunov function, or a common quadratic one that meets (32). So the discrete system"
    " has the same common function.",
    where={"Ad": "pade(h*A, p)"},
    vectors=["w"],
    orders={"p": [1, 2]},
    given=[*POSITIVE_AND_STABLE, *BOUND_15],
    show=[
        "nonneg(Ad)",
        f"{_LINEAR} implies {_KEPT_LINEAR}",
        f"{_EVERY_32} implies {_KEPT_QUADRATIC}",
    ],
    sizes=[1],
    proof=[
        *theorem_3.proof,
        {
            "suppose": _LINEAR,
            "steps": [
                {
                    "induction": "Ad",
                    "invariant": "nonneg(X) and transpose(X)*w < w",
                    "real": [*_REAL_WORKS, *keeps_linear(_REAL)],
                    "pair": [*_PAIR_WORKS, *keeps_linear(_PAIR)],
                    "product": ["nonneg(transpose(Y)*(w - transpose(X)*w))"],
                }
            ],
        },
        {
            "suppose": _EVERY_32,
            "steps": [
                {
                    "induction": "Ad",
                    "invariant": "nonneg(X) and strictly_copositive(P - transpose(X)*P*X)",
                    "real": [*_REAL_WORKS, *keeps_quadratic(_REAL, f"a*h*(-{M})")],
                    "pair": [*_PAIR_WORKS, *keeps_quadratic(_PAIR, _FALLING_32)],
                    "product": [
                        "strictly_copositive(transpose(Y)*(P - transpose(X)*P*X)*Y + (P -"
                        " transpose(Y)*P*Y))"
                    ],
                }
            ],
        },
    ],
    note=(
        "That a common Lyapunov function gives stability under switching is recalled by the"
        " paper, and is not checked here."
    ),
)

_STEP_EXISTS = "g > 0 and g*d <= a and g*c <= 2*r"
_MEETS_15 = f"{within_8('(g*A)', 'a')} and {within_11('(g*A)', 'r')}"

remark_7 = replace(
    remark_4,
    id="remark-7",
    text=(
        "If every mode is in the class (17), some step h > 0 meets bound (15) for all of them:"
        " the bounds c and d can be shared among the modes."
    ),
    parts=[
        # a is the least real root, and r the least real part of a complex one.
        Theorem(
            "one-step-for-all",
            given=["a > 0", "r > 0", "c >= 0", "d >= 0"],
            show=[
                f"exists(g, g > 0 and forall(A, {' and '.join(IN_CLASS_17)} implies {_MEETS_15}))"
            ],
            where={"g0": "a*r/((a + r)*(c + d + 1))"},
            proof=[_STEP_EXISTS.replace("g", "g0"), f"exists(h, {_STEP_EXISTS.replace('g', 'h')})"],
        )
    ],
)
