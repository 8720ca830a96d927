"""Section 4: Euler's method, and the step at which it gives -inv(A)."""

from exactpos import Theorem
from exactpos.toolkit import Goal, Workings, eigenvalue_steps

_STEP = ["metzler(A)", "h > 0"]
_BOUND_39 = "each_eigenvalue(s, A, h < -2*re(s)/(re(s)^2 + im(s)^2))"
_EQUATION_43 = "I + A + h*A^2 = 0"
_COMMON_STEP = "(invertible(A) and I + h*A = -inv(A))"
_EQUATION_44 = "each_eigenvalue(s, A, 1 + s + h*s^2 = 0)"

equation_37 = Theorem(
    "equation-37",
    "For Metzler A, I + hA is nonnegative exactly when h <= 1/max|a_ii|.",
    given=_STEP,
    show=["nonneg(I + h*A) iff all(i, h*abs(A[i,i]) <= 1)"],
    try_first=[{"A": "[1]", "h": 2}],
    repair=Theorem(
        "equation-37-repaired",
        "For Metzler A, I + hA is nonnegative exactly when h <= 1/|a_ii| for each negative a_ii.",
        given=_STEP,
        show=["nonneg(I + h*A) iff all(i, A[i,i] < 0 implies h*abs(A[i,i]) <= 1)"],
    ),
    note="The condition is sufficient, and is also necessary when A is Hurwitz.",
)

theorem_8 = Theorem(
    "theorem-8",
    "The eigenvalues of I + hA are 1 + hs, where s runs through those of A.",
    show=["det((1 + h*s)*I - (I + h*A)) = h^size(A)*det(s*I - A)"],
    proof=[
        "det(h*(s*I - A)) = h^size(A)*det(s*I - A)",
    ],
)

theorem_9 = Theorem(
    "theorem-9",
    "For h > 0, I + hA is Schur exactly when A is Hurwitz and h < -2α/(α² + β²) for each of its"
    " eigenvalues α + jβ.",
    given=["h > 0"],
    show=[f"schur(I + h*A) iff hurwitz(A) and {_BOUND_39}"],
    sizes=[1, 2],
    proof=[
        "schur(I + h*A) implies hurwitz(A)",
        # |1 + hs|^2 - 1 = h(2α + h(α² + β²))
        {"suppose": "hurwitz(A)", "steps": [f"schur(I + h*A) iff {_BOUND_39}"]},
    ],
    note="The proof refers to (4.7) where (39) is meant.",
)

theorem_10 = Theorem(
    "theorem-10",
    "A step h gives I + A + hA² = 0 exactly when 1 + s + hs² = 0 for every eigenvalue s of A.",
    given=[*_STEP, _EQUATION_44],
    show=[_EQUATION_43],
    try_first=[{"A": "[-3 1; 0 -3]", "h": "2/9"}],
    repair=Theorem(
        "theorem-10-repaired",
        "I + hA = -inv(A) exactly when the minimal polynomial of A divides 1 + s + hs², and for"
        " h > 0 exactly when (I + 2hA)² = (1 - 4h)I.",
        show=[
            f"{_COMMON_STEP} iff minpoly_divides(s, A, 1 + s + h*s^2)",
            f"h > 0 implies ({_COMMON_STEP} iff (I + 2*h*A)^2 = (1 - 4*h)*I)",
        ],
        proof=[
            {
                "suppose": _EQUATION_43,
                "steps": ["A*(-I - h*A) = I", "invertible(A)", "I + h*A = -inv(A)"],
            },
            f"{_COMMON_STEP} iff {_EQUATION_43}",
            f"{_EQUATION_43} iff minpoly_divides(s, A, 1 + s + h*s^2)",
            f"h > 0 implies ({_EQUATION_43} iff (I + 2*h*A)^2 = (1 - 4*h)*I)",
        ],
        sizes=[1, 2],
    ),
    note="The eigenvalues do not see a Jordan block. Example 3 works because s = -2 is a double"
    " root of 1 + s + s²/4.",
    parts=[
        Theorem("converse", given=[*_STEP, _EQUATION_43], show=[_EQUATION_44]),
        Goal("common-step"),
        Workings(eigenvalue_steps),
    ],
)

_F = "h*A + I/alpha"
_ONE_EIGENVALUE = ["metzler(A)", "alpha > 1", "each_eigenvalue(s, A, s = -alpha)"]

corollary_3 = Theorem(
    "corollary-3",
    "If A has the single multiple eigenvalue -α with α > 1, then h = (α - 1)/α² gives"
    " I + A + hA² = 0.",
    where={"h": "(alpha - 1)/alpha^2"},
    given=_ONE_EIGENVALUE,
    show=[_EQUATION_43],
    try_first=[{"A": "[-3 1; 0 -3]", "alpha": 3}],
    repair=Theorem(
        "corollary-3-repaired",
        "That step works exactly when A = -αI, or α = 2 and (A + 2I)² = 0.",
        where={"h": "(alpha - 1)/alpha^2"},
        given=_ONE_EIGENVALUE,
        show=[f"{_EQUATION_43} iff A = -alpha*I or alpha = 2 and (A + 2*I)^2 = 0"],
        proof=[
            # I + A + hA² = (A + αI)F, and F has the one eigenvalue (2 - α)/α.
            {
                "suppose": "alpha != 2",
                "steps": [
                    f"invertible({_F})",
                    {
                        "suppose": _EQUATION_43,
                        "steps": [f"inv({_F})*(I + A + h*A^2) = 0", "A = -alpha*I"],
                    },
                ],
            },
            {"suppose": "alpha = 2", "steps": ["4*(I + A + h*A^2) = (A + 2*I)^2"]},
            f"alpha = 2 implies ({_EQUATION_43} iff (A + 2*I)^2 = 0)",
            f"A = -alpha*I implies {_EQUATION_43}",
        ],
    ),
    parts=[Workings(eigenvalue_steps)],
)

example_3 = Theorem(
    "example-3",
    "A = [-2 1; 0 -2] has the double eigenvalue -2, and I + A + hA² = 0 at h = 1/4.",
    where={"A": "[-2 1; 0 -2]", "alpha": "2", "h": "(alpha - 1)/alpha^2"},
    show=[
        "det(s*I - A) = (s + alpha)^2",
        "-inv(A) = [[0.5, 0.25], [0, 0.5]]",
        "h = 1/4",
        "A^2 = [[4, -4], [0, 4]]",
        _EQUATION_43,
    ],
)
