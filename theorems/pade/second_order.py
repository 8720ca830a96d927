"""Section III-E: systems with two states."""

from dataclasses import replace

from exactpos import Theorem
from exactpos.toolkit import EachOrder, least_real_part_grows

from .factors import POSITIVE_AND_STABLE
from .positivity import BOUND_15

_FIRST_ORDER_WORKS = [*POSITIVE_AND_STABLE, "nonneg(pade(h*A, 1))"]

lemma_1 = Theorem(
    "lemma-1",
    "If the first order makes a 2×2 Metzler Hurwitz A nonnegative, then A inv(I + h²A²/12), which"
    " is (19), is Metzler and Hurwitz.",
    where={"T": "A*inv(I + h^2*A^2/12)"},
    given=_FIRST_ORDER_WORKS,
    show=["metzler(T)", "hurwitz(T)"],
    size=2,
)

theorem_4 = Theorem(
    "theorem-4",
    "For a 2×2 Metzler Hurwitz A, a step at which the first order is nonnegative makes the second"
    " order nonnegative and Schur.",
    given=_FIRST_ORDER_WORKS,
    show=["nonneg(pade(h*A, 2))", "schur(pade(h*A, 2))"],
    size=2,
)

remark_5_conjecture = Theorem(
    "remark-5-conjecture",
    "The least real part of the Padé roots grows with the order.",
    parts=[EachOrder(least_real_part_grows)],
    sizes=range(1, 61),
    note=(
        "The paper leaves this open. exactpos prove pade:remark-5-conjecture --size 1..100 takes"
        " it further."
    ),
)

remark_5 = Theorem(
    "remark-5",
    "Bound (15) grows with the order: a step that meets it at p meets it at p + 1.",
    orders={"p": [1, 2]},
    given=[*POSITIVE_AND_STABLE, *BOUND_15],
    show=[" and ".join(BOUND_15).replace(" p,", " p + 1,")],
    size=2,
    try_first=[{"A": "[-10 1; 1 -1]", "h": "1/2"}],
    repair=replace(
        remark_5_conjecture,
        id="remark-5-repaired",
        text=(
            "The least real part of the roots grows with the order, and so does the part (11) of"
            " the bound."
        ),
        sizes=range(1, 21),
    ),
    note=(
        "An odd order has a real root, which brings in (8). For this A the bound is 6/11 at p = 2"
        " and 0.46443 at p = 3."
    ),
)
