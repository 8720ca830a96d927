"""Section 2: the results that the paper recalls."""

from dataclasses import replace
from fractions import Fraction
from math import comb

from exactpos import System, Theorem, Verdict, prove, simulate
from exactpos.toolkit import Citation, Criterion, Limitation

from .. import classical

theorem_1 = replace(classical.continuous_positivity, id="theorem-1")
theorem_2 = replace(classical.positive_coefficients, id="theorem-2")
theorem_3 = replace(classical.discrete_positivity, id="theorem-3")
theorem_4 = replace(classical.shifted_coefficients, id="theorem-4")

theorem_5 = Theorem(
    "theorem-5",
    "The fractional continuous system is solved by (15), with the series Φ0 and Φ of (16).",
    # With w = s^α, the Laplace transform of the term t^(kα)/Γ(kα + 1) is w^-k/s.
    given=["w != 0"],
    show=["(w*I - A)*(I + A/w + A^2/w^2 + A^3/w^3) = w*I - A^4/w^3"],
    parts=[Limitation("the transforms of the first four terms"), Citation("fractional-solution")],
)


def _signs(system: System) -> list[str]:
    return [f"{'metzler' if name == 'A' else 'nonneg'}({name})" for name in system.matrices]


theorem_6 = Theorem(
    "theorem-6",
    "The fractional continuous system is positive exactly when A is Metzler and B is nonnegative.",
    # With g = h^α, a short step of Grünwald and Letnikov takes x and u to (αI + gA)x + gBu, plus a
    # memory with positive weights. The solution is the limit of these steps.
    given=["0 < alpha <= 1", "g > 0", "all(i, -g*A[i,i] <= alpha)"],
    show=["nonneg(alpha*I + g*A) and nonneg(g*B) iff metzler(A) and nonneg(B)"],
    parts=[
        Limitation("the short steps whose limit is the solution"),
        Criterion("fractional-continuous", "positive", _signs),
        Citation("fractional-solution"),
    ],
)

theorem_7 = Theorem(
    "theorem-7",
    "A positive fractional continuous system is stable exactly when A is Hurwitz.",
    # The sector and the half plane agree on the real line, and the rightmost eigenvalue is real:
    # shift it on to the axis, and no coefficient is negative, so by this it is 0.
    given=["metzler(A)", "nonneg(charpoly(A))"],
    show=["hurwitz(A) or det(A) = 0"],
    sizes=[1, 2],
    parts=[
        Limitation("the place of the rightmost eigenvalue"),
        Criterion("fractional-continuous", "stable", ["hurwitz(A)"], ["metzler(A)"]),
        Citation("sector-test"),
    ],
    note="The rightmost eigenvalue is real, and there the sector test is Hurwitz's.",
)

theorem_8 = replace(
    classical.positive_coefficients,
    id="theorem-8",
    text=(
        "A positive fractional continuous system is stable exactly when det(sI - A) has positive"
        " coefficients."
    ),
    parts=[
        Limitation("the step from Theorem 7 to the coefficients"),
        Criterion("fractional-continuous", "stable", ["positive(charpoly(A))"], ["metzler(A)"]),
        Citation("m-matrix"),
    ],
)

_WEIGHTS = {"c2": "alpha*(1 - alpha)/2", "c3": "c2*(2 - alpha)/3"}

theorem_9 = Theorem(
    "theorem-9",
    "The fractional discrete system (20) is solved by (22), with the matrices Φ_i of (23).",
    where={
        **_WEIGHTS,
        "F1": "A + alpha*I",
        "F2": "F1*F1 + c2*I",
        "F3": "F2*F1 + c2*F1 + c3*I",
        "x1": "F1*x0 + b0",
        "x2": "F1*x1 + c2*x0 + b1",
        "x3": "F1*x2 + c2*x1 + c3*x0 + b2",
    },
    vectors=["x0", "b0", "b1", "b2"],
    show=["x2 = F2*x0 + F1*b0 + b1", "x3 = F3*x0 + F2*b0 + F1*b1 + b2"],
    parts=[Limitation("i <= 3")],
    note="In (22), u_i is a misprint for u_j. Here b_j stands for B·u_j.",
)


def _shifted_signs(system: System) -> list[str]:
    return [f"nonneg(A + ({system.order})*I) # nonneg(A + alpha*I)", *_signs(system)[1:]]


theorem_10 = Theorem(
    "theorem-10",
    "The fractional discrete system is positive exactly when A_α = A_d + αI and B are nonnegative.",
    # In (20), y is the memory: earlier states, each weight being the last times (j - α)/(j + 1).
    vectors=["x", "y", "u"],
    given=["0 < alpha < 1", "nonneg(A + alpha*I)", "nonneg(B)"],
    show=[
        "nonneg(x) and nonneg(y) and nonneg(u) implies nonneg((A + alpha*I)*x + y + B*u)",
        "j >= 1 and c > 0 implies c*(j - alpha)/(j + 1) > 0",
    ],
    parts=[
        Theorem(
            "converse",
            given=["all(j, nonneg((A + alpha*I)*unit(j)) and nonneg(B*unit(j)))"],
            show=["nonneg(A + alpha*I)", "nonneg(B)"],
        ),
        Limitation("one step of the system"),
        Criterion(
            "fractional-discrete",
            "positive",
            _shifted_signs,
        ),
        Citation("orthant-invariance"),
    ],
)


def _decays_like_central_binomials(system: System) -> Verdict:
    """x_i = C(2i, i)/4^i are the coefficients of (1 - w)^(-1/2), and x_i^2 <= 1/(i + 1)."""
    values = simulate(system, initial=[1], horizon=60).values
    if any(
        Fraction(x.exact or 0) != Fraction(comb(2 * i, i), 4**i) for i, (x,) in enumerate(values)
    ):
        return Verdict("refuted", "the solution is another one", "algebra")
    falls = prove(given="i >= 0", show="((2*i + 1)/(2*i + 2))^2/(i + 1) <= 1/(i + 2)")
    return falls.because("the solution is x_i = C(2i, i)/4^i, which is at most 1/sqrt(i + 1)")


_POSITIVE = ["nonneg(A + alpha*I)"]


def _test_for_decay(identifier: str, text: str, test: str) -> Theorem:
    criterion = Criterion("fractional-discrete", "stable", [test], _POSITIVE)
    return Theorem(
        identifier,
        f"A positive fractional discrete system is stable exactly when {text}.",
        parts=[
            replace(
                criterion,
                suspects=[{"A": [[0]], "order": "1/2"}],
                trajectory=_decays_like_central_binomials,
            )
        ],
        repair=Theorem(
            f"{identifier}-repaired",
            "That is so when det A_d is not 0. With the Perron root 0, solutions decay exactly"
            " when kα < 1, where k is the size of the largest Jordan block at 0.",
            # Off the boundary, decay goes by the sign of the Perron root, and so does the test.
            given=[*_POSITIVE, "0 < alpha < 1"],
            show=[f"{test} iff hurwitz(A)"],
            sizes=[1, 2],
            parts=[
                Limitation("the step from the test to the sign of the Perron root"),
                replace(criterion, given=[*_POSITIVE, "invertible(A)"]),
                Citation("fractional-difference"),
            ],
        ),
        note="The test is sufficient. Only its necessity fails, and only on the boundary.",
    )


theorem_11 = _test_for_decay("theorem-11", "A_d + I is Schur", "schur(A + I)")
theorem_12 = _test_for_decay(
    "theorem-12", "det(zI - A_d) has positive coefficients", "positive(charpoly(A))"
)
