"""Sections I to III-C: steps at which an approximant is nonnegative and Schur."""

from dataclasses import replace

from exactpos import Theorem, Verdict
from exactpos.toolkit import Computation, Goal

from .factors import (
    POSITIVE_AND_STABLE,
    pair,
    pair_is_nonnegative,
    real,
    real_is_nonnegative,
    within_8,
    within_11,
)

_Z = "(h*A)"
_REAL, _PAIR = real(_Z, "a"), pair(_Z, "r", "m")
BOUND_15 = [
    f"each_pade_root(a, p, {within_8(_Z, 'a')})",
    f"each_pade_pair(r, m, p, {within_11(_Z, 'r')})",
]
_NONNEGATIVE_AND_SCHUR = ["nonneg(Ad)", "schur(Ad)"]

remark_1 = Theorem(
    "remark-1",
    "For Metzler Hurwitz A, the (0, 1) approximant is nonnegative and Schur at every step.",
    where={"Ad": "inv(I - h*A)"},
    given=POSITIVE_AND_STABLE,
    show=_NONNEGATIVE_AND_SCHUR,
    proof=["metzler(-(I - h*A)) and hurwitz(-(I - h*A))"],
)

theorem_1 = Theorem(
    "theorem-1",
    "For Metzler Hurwitz A and a root a > 0, (7) is nonnegative and Schur if h <= min a/|a_ii|,"
    " which is (8).",
    where={"Ad": str(_REAL)},
    given=[*POSITIVE_AND_STABLE, "a > 0", within_8(_Z, "a")],
    show=_NONNEGATIVE_AND_SCHUR,
    proof=real_is_nonnegative(_REAL),
    parts=[Goal("step-bound tustin")],
)

remark_2 = Theorem(
    "remark-2",
    "The first order has the root 2, so its bound is h <= 2/max|a_ii|.",
    where={"Ad": "pade(h*A, 1)"},
    given=[*POSITIVE_AND_STABLE, within_8(_Z, "2")],
    show=_NONNEGATIVE_AND_SCHUR,
    proof=real_is_nonnegative(real(_Z, "2")),
    parts=[Goal("step-bound tustin")],
)

theorem_2 = Theorem(
    "theorem-2",
    "For Metzler Hurwitz A and complex roots with real part r > 0 and squared modulus m, (10) is"
    " nonnegative and Schur if h <= 2r min a_ij/|b_ij|, which is (11).",
    where={"Ad": str(_PAIR)},
    given=[*POSITIVE_AND_STABLE, "r > 0", "m > r^2", within_11(_Z, "r")],
    show=_NONNEGATIVE_AND_SCHUR,
    sizes=[1, 2],
    proof=pair_is_nonnegative(_PAIR, "r", "m"),
    note=(
        "The proof shows only the signs of the entries of θ2. It is indeed an M-matrix, since it"
        " maps the positive vector inv(A)²(1, ..., 1) to a positive one."
    ),
    parts=[Goal("step-bound pade:2")],
)

remark_3 = Theorem(
    "remark-3",
    "The second order has the roots 3 ± i√3, so its bound is h <= 6 min a_ij/|b_ij|.",
    where={"Ad": "pade(h*A, 2)"},
    given=[*POSITIVE_AND_STABLE, within_11(_Z, "3")],
    show=_NONNEGATIVE_AND_SCHUR,
    sizes=[1, 2],
    proof=pair_is_nonnegative(pair(_Z, "3", "12"), "3", "12"),
    parts=[Goal("step-bound pade:2")],
)

theorem_3 = Theorem(
    "theorem-3",
    "For Metzler Hurwitz A, the diagonal approximant of any order p is nonnegative and Schur if h"
    " meets (8) for each real root and (11) for each complex one, which is (15).",
    where={"Ad": "pade(h*A, p)"},
    orders={"p": [1, 2]},
    given=[*POSITIVE_AND_STABLE, *BOUND_15],
    show=_NONNEGATIVE_AND_SCHUR,
    sizes=[1, 2],
    proof=[
        "schur(Ad)",
        {
            "induction": "Ad",
            "invariant": "nonneg(X)",
            "real": real_is_nonnegative(_REAL),
            "pair": pair_is_nonnegative(_PAIR, "r", "m"),
        },
    ],
    note="After (16), m + n = p is a misprint for m + 2n = p.",
)

# c bounds the ratios |b_ij|/a_ij, and d the diagonal.
IN_CLASS_17 = [
    "metzler(A)",
    "all(i, j, i != j implies abs((A^2)[i,j]) <= c*A[i,j])",
    "all(i, abs(A[i,i]) <= d)",
]

remark_4 = Theorem(
    "remark-4",
    "Bound (15) is positive on the class (17), where max |b_ij|/a_ij has some bound c. It is 0"
    " when some"
    " a_ij is 0 and b_ij is not.",
    given=["h > 0", "a > 0", "r > 0", *IN_CLASS_17, "h*d <= a", "h*c <= 2*r"],
    show=[within_8(_Z, "a"), within_11(_Z, "r")],
    sizes=[1, 2],
    parts=[
        Theorem(
            "outside",
            given=["h > 0", within_11(_Z, "r")],
            show=["all(i, j, i != j and A[i,j] = 0 implies (A^2)[i,j] = 0)"],
        )
    ],
)


def chain(size: int, rate: str) -> str:
    """States in a row, each of which decays and feeds the one before it."""
    rows = (
        [f"-{rate}" if j == i else str(int(j == i + 1)) for j in range(size)] for i in range(size)
    )
    return "[" + "; ".join(map(" ".join, rows)) + "]"


def _at_the_first_order() -> Verdict:
    """The statement says that a bad matrix exists, so a proof for all matrices refutes it."""
    proof = remark_2.prove("all")
    if proof.verdict != "proved":
        return Verdict("undecided", proof.reason)
    reason = "by Theorem 1, every Metzler Hurwitz A stays positive at all h <= 2/max|a_ii|"
    return replace(proof, verdict="refuted", reason=reason, counterexample={"p": "1"})


introduction_ii = Theorem(
    "introduction-ii",
    "At every order, some Metzler Hurwitz matrix loses positivity at arbitrarily small steps.",
    parts=[Computation(_at_the_first_order)],
    repair=Theorem(
        "introduction-ii-repaired",
        "That happens at the second order, to a chain of eight states, but never at the first.",
        parts=[
            remark_2,
            Theorem(
                "chain",
                where={"A": chain(8, "1")},
                given=["0 < h <= 1/2"],
                show=["metzler(A) and hurwitz(A)", "not nonneg(pade(h*A, 2))"],
            ),
        ],
    ),
    note="The abstract's wording, for certain approximations, is right.",
)
