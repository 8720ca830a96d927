"""The textbook results on positive systems that the papers recall. Each paper renumbers them."""

from exactpos import Theorem
from exactpos.toolkit import Citation, Limitation

continuous_converse = Theorem(
    "converse",
    given=["all(i, j, i != j implies (A*unit(j))[i] >= 0)", "all(j, nonneg(B*unit(j)))"],
    show=["metzler(A)", "nonneg(B)"],
)

continuous_positivity = Theorem(
    "continuous-positivity",
    "x' = Ax + Bu is positive exactly when A is Metzler and B is nonnegative.",
    given=["metzler(A)", "nonneg(B)"],
    show=["nonneg(x) and nonneg(u) implies all(i, x[i] = 0 implies (A*x + B*u)[i] >= 0)"],
    vectors=["x", "u"],
    parts=[
        continuous_converse,
        Limitation("the flow on the faces of the orthant"),
        Citation("orthant-invariance"),
    ],
)

discrete_positivity = Theorem(
    "discrete-positivity",
    "x(i+1) = Ax(i) + Bu(i) is positive exactly when A and B are nonnegative.",
    given=["nonneg(A)", "nonneg(B)"],
    show=["nonneg(x) and nonneg(u) implies nonneg(A*x + B*u)"],
    vectors=["x", "u"],
    parts=[
        Theorem(
            "converse",
            given=["all(j, nonneg(A*unit(j)) and nonneg(B*unit(j)))"],
            show=["nonneg(A)", "nonneg(B)"],
        ),
        Citation("orthant-invariance"),
    ],
)

positive_coefficients = Theorem(
    "positive-coefficients",
    "A Metzler A is Hurwitz exactly when det(sI - A) has positive coefficients.",
    given=["metzler(A)"],
    show=["hurwitz(A) iff positive(charpoly(A))"],
    sizes=[1, 2],
    parts=[Citation("m-matrix")],
)

shifted_coefficients = Theorem(
    "shifted-coefficients",
    "A nonnegative A is Schur exactly when det((z + 1)I - A) has positive coefficients.",
    given=["nonneg(A)"],
    show=["schur(A) iff positive(charpoly(A - I))"],
    sizes=[1, 2],
    parts=[Citation("m-matrix")],
)

continuous_stability = Theorem(
    "continuous-stability",
    "A Metzler A is Hurwitz exactly when det(sI - A) has positive coefficients,"
    " and exactly when Av < 0 for some v > 0.",
    given=["metzler(A)"],
    show=[
        *positive_coefficients.show,
        "positive(v) and A*v < 0 implies hurwitz(A)",
        "hurwitz(A) and positive(c) implies positive(-inv(A)*c)",
    ],
    vectors=["v", "c"],
    sizes=[1, 2],
    parts=[Citation("m-matrix")],
)

discrete_stability = Theorem(
    "discrete-stability",
    "A nonnegative A is Schur exactly when det((z + 1)I - A) has positive coefficients,"
    " and exactly when (A - I)v < 0 for some v > 0.",
    given=["nonneg(A)"],
    show=[
        *shifted_coefficients.show,
        "positive(v) and (A - I)*v < 0 implies schur(A)",
        "schur(A) and positive(c) implies positive(inv(I - A)*c)",
    ],
    vectors=["v", "c"],
    sizes=[1, 2],
    parts=[Citation("m-matrix")],
)
