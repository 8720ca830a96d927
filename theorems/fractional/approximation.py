"""Section 3 and the appendix: the approximation (28)."""

from fractions import Fraction

from exactpos import Theorem, Verdict, discretize, simulate
from exactpos.toolkit import Citation, Computation, Limitation, Number

_CAYLEY = {"Ad": "(A + beta*I)*inv(beta*I - A)"}
_INPUT = {**_CAYLEY, "Bd": "inv(A)*(Ad - I)*B"}
_POSITIVE_AND_STABLE = ["metzler(A)", "hurwitz(A)"]
_LARGE_BETA = ["beta > 0", "all(i, -A[i,i] <= beta)"]
_IS_NONNEGATIVE = ["nonneg(A + beta*I)", "nonneg(inv(beta*I - A))", "nonneg(Ad)"]
_EXAMPLE = {"A": "[-2 1; 0 -3]", "B": "[0; 1]"}

lemma_a1 = Theorem(
    "lemma-a1",
    "The eigenvalues of (A + βI) inv(βI - A) are (β + s)/(β - s), where s runs through those of A.",
    where={**_CAYLEY, "z": "(beta + s)/(beta - s)"},
    given=["invertible(beta*I - A)", "beta - s != 0"],
    show=["det(z*I - Ad)*det(beta*I - A) = (z + 1)^size(A)*det(s*I - A)"],
    proof=[
        "det((z*I - Ad)*(beta*I - A)) = det(z*I - Ad)*det(beta*I - A)",
        "det((z + 1)*(s*I - A)) = (z + 1)^size(A)*det(s*I - A)",
    ],
)

theorem_13 = Theorem(
    "theorem-13",
    "For a positive stable system and β >= max(-a_ii), the matrices (28a) and (28b) are"
    " nonnegative, and the eigenvalues of (28a) lie inside the unit circle.",
    where=_INPUT,
    given=[*_POSITIVE_AND_STABLE, "nonneg(B)", *_LARGE_BETA],
    show=["nonneg(Ad)", "nonneg(Bd)", "schur(Ad)"],
    proof=[*_IS_NONNEGATIVE, "nonneg(2*inv(beta*I - A)*B)"],
    note=(
        "This is true of the matrix. It does not make the fractional discrete system stable: see"
        " fractional:abstract."
    ),
)

abstract = Theorem(
    "abstract",
    "The approximation (28) keeps a positive fractional system asymptotically stable.",
    # A solution has x(i+1) >= Ad x(i) + c x(i-1) with c = α(1 - α)/2, whether (28a) is taken as
    # A_α or as A_d. Unless Ad + cI is Schur, the one from its Perron vector never decays.
    where=_CAYLEY,
    given=[*_POSITIVE_AND_STABLE, *_LARGE_BETA, "0 < alpha < 1"],
    show=["schur(Ad + alpha*(1 - alpha)/2*I)"],
    sizes=[2],
    try_first=[{"A": _EXAMPLE["A"], "beta": 38, "alpha": "1/2"}],
    repair=Theorem(
        "abstract-repaired",
        "Taken as A_α, (28a) is nonnegative and passes the test of Theorem 11 if max|a_ii| <= β <"
        " |μ|(1 + α)/(1 - α), with μ the Perron root of A. So does A_d = h^α A, if h^α max|a_ii|"
        " <= α.",
        where=_CAYLEY,
        given=[
            *_POSITIVE_AND_STABLE,
            *_LARGE_BETA,
            "0 < alpha < 1",
            "hurwitz((1 + alpha)*A + beta*(1 - alpha)*I)",
        ],
        show=["nonneg(Ad)", "schur(Ad + (1 - alpha)*I)"],
        proof=[*_IS_NONNEGATIVE, "hurwitz(Ad - alpha*I)", "nonneg(Ad + (1 - alpha)*I)"],
        parts=[
            Theorem(
                "grunwald-letnikov",
                given=[*_POSITIVE_AND_STABLE, "g > 0", "alpha < 1", "all(i, -g*A[i,i] <= alpha)"],
                show=["nonneg(g*A + alpha*I)", "schur(g*A + I)"],
            )
        ],
    ),
    note=(
        "Every solution has x(i+1) >= A_α x(i) + α(1 - α)/2 x(i-1), so the one from the Perron"
        " vector of this matrix never decays. As A_d, (28a) is unstable whenever its spectral"
        " radius ρ is positive; as A_α, whenever ρ > α, as in Example 1 for α < 1/3."
    ),
)


def _second_sample_matches() -> Verdict:
    """For A = -1, α = 1/2 and h = 1, (20) gives x_2 = Φ0(h)^2 + 1/8."""
    _, (first,), (second,) = simulate("[-1]", order="1/2", horizon=2, step=1).values
    low, high = (end * end + Fraction(1, 8) for end in first.interval)
    if low <= second.interval[1] and second.interval[0] <= high:
        return Verdict("undecided", "the two enclosures overlap")
    reason = (
        f"from x(0) = 1, the discrete system has x_2 {Number.between(low, high)}, and the"
        f" continuous one x(2h) {second}"
    )
    return Verdict("refuted", reason, "algebra", {"A": [["-1"]], "alpha": "1/2", "h": "1"})


equation_27 = Theorem(
    "equation-27",
    "With A_α = Φ0(h) and B_d of (27b), the discrete system (20) gives the samples of the"
    " continuous one.",
    parts=[Computation(_second_sample_matches)],
    repair=Theorem(
        "equation-27-repaired",
        "It gives the first sample, x(h) = Φ0(h)x + B_d u, for a constant input.",
        where={"Ad": "Phi0 - alpha*I"},
        vectors=["x", "u"],
        show=["alpha*x + Ad*x + Bd*u = Phi0*x + Bd*u"],
        parts=[
            Limitation("the first step of (20), which is then the solution formula (15)"),
            Citation("fractional-solution"),
        ],
    ),
    note="Φ0(2h) is not Φ0(h)², and the memory terms of (20) do not make up the difference.",
)

remark_1 = Theorem(
    "remark-1",
    "Either (27b) or (28b) can serve as B_d. The latter is 2 inv(βI - A) B, which needs no"
    " inverse of A.",
    where=_INPUT,
    given=["invertible(A)", "invertible(beta*I - A)"],
    show=["Bd = 2*inv(beta*I - A)*B"],
)


def _error_depends_on_beta() -> Verdict:
    system = {**_EXAMPLE, "order": "1/2"}
    exact = simulate(system, horizon=20, step=1).values

    def error(beta: str | None) -> tuple[Fraction, Fraction]:
        rows = simulate(discretize(system, "cayley", beta=beta).system, horizon=20).values
        pairs = (pair for both in zip(rows, exact, strict=True) for pair in zip(*both, strict=True))
        gaps = [
            (abs(x.interval[0] - y.interval[0]), y.interval[1] - y.interval[0]) for x, y in pairs
        ]
        low, high = (
            sum((max(gap + sign * width, Fraction(0)) ** 2 for gap, width in gaps), Fraction(0))
            for sign in (-1, 1)
        )
        return low, high

    best = discretize(system, "cayley", beta="best").beta
    if error(best)[1] < error("4")[0]:
        return Verdict("proved", f"beta = {best} does better than 4", "algebra")
    return Verdict("undecided", "no beta was found that does better than 4")


remark_2 = Theorem(
    "remark-2",
    "The squared error of the approximation depends on β: in Example 1, at α = 1/2 and h = 1,"
    " another β does better than 4.",
    parts=[Computation(_error_depends_on_beta)],
    note=(
        "The paper asks for the best β and does not compute it. exactpos discretize --method"
        " cayley --beta best does, numerically."
    ),
)

example_1 = Theorem(
    "example-1",
    "A = [-2 1; 0 -3] and B = [0; 1] give, at β = 4, A_d = [7 4; 0 3]/21 with the eigenvalues 1/3"
    " and 1/7, and B_d = [1; 6]/21.",
    where={**_EXAMPLE, "beta": "4", **_INPUT},
    show=[
        *_POSITIVE_AND_STABLE,
        "21*Ad = [[7, 4], [0, 3]]",
        "21*Bd = [1, 6]",
        "det(z*I - Ad) = (z - 1/3)*(z - 1/7)",
    ],
    note="(32b) gives neither α nor h, so it cannot be checked.",
)
