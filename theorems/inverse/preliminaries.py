"""Section 2: the results that the paper recalls."""

from dataclasses import replace

import exactpos
from exactpos import System, Theorem, Verdict
from exactpos.toolkit import Citation, Computation, Limitation, Step, Workings

from .. import classical

theorem_1 = replace(classical.continuous_positivity, id="theorem-1")
theorem_2 = replace(
    classical.continuous_stability,
    id="theorem-2",
    note="The suggested λ = inv(A)c has lost a sign: λ = -inv(A)c is the positive vector.",
)
theorem_3 = replace(classical.discrete_positivity, id="theorem-3")
theorem_4 = replace(
    classical.discrete_stability,
    id="theorem-4",
    note="The suggested λ = inv(A - I)c has lost a sign: λ = inv(I - A)c is the positive vector.",
)

# A function of a matrix depends only on a polynomial that interpolates it, so at n <= 3 a
# quadratic with arbitrary coefficients stands for every f.
_F_OF_A = "c0*I + c1*A + c2*A^2"
_QUADRATIC = Limitation("polynomials f of degree 2")


def _components_are_right() -> Verdict:
    """With a repeated, an irrational and a complex eigenvalue, (13) gives A^4 back."""
    for matrix in ("[-2 1; 0 -2]", "[-1 1; 1 -2]", "[-3 1 0; 0 -3 1; 1 0 -3]"):
        power = exactpos.lagrange_sylvester(matrix)(lambda s: s**4).expand()
        if power != exactpos.load(matrix).A ** 4:
            return Verdict(
                "refuted", f"the components of {matrix} do not give its fourth power", "algebra"
            )
    return Verdict("proved", "the components of three matrices give their fourth powers", "algebra")


def _components(system: System) -> list[Step]:
    return exactpos.lagrange_sylvester(system).steps


lagrange_sylvester = Theorem(
    "lagrange-sylvester",
    "f(A) is the sum of the components Z_ij times the derivatives of f at the eigenvalues,"
    " (13) to (18).",
    where={"F": _F_OF_A, "fa": "c0 + c1*a + c2*a^2", "fb": "c0 + c1*b + c2*b^2"},
    show=[
        # Distinct real eigenvalues a and b, a repeated eigenvalue a, and the pair a ± ib.
        "(A - a*I)*(A - b*I) = 0 and a != b implies F = fa*(A - b*I)/(a - b) + fb*(A - a*I)/(b -"
        " a)",
        "(A - a*I)^2 = 0 implies F = fa*I + (c1 + 2*c2*a)*(A - a*I)",
        "(A - a*I)^2 + b^2*I = 0 implies F = (fa - c2*b^2)*I + (c1 + 2*c2*a)*(A - a*I)",
    ],
    sizes=[1, 2],
    parts=[
        _QUADRATIC,
        Computation(_components_are_right),
        Workings(_components),
        Citation("spectral-mapping"),
    ],
)

theorem_5 = Theorem(
    "theorem-5",
    "If s is an eigenvalue of A, then f(s) is an eigenvalue of f(A).",
    show=[f"each_eigenvalue(s, A, det((c0 + c1*s + c2*s^2)*I - ({_F_OF_A})) = 0)"],
    parts=[_QUADRATIC, Citation("spectral-mapping")],
)

corollary_1 = Theorem(
    "corollary-1",
    "The eigenvalues of inv(A) are the reciprocals of those of A.",
    given=["invertible(A)"],
    show=["det(I - s*inv(A))*det(A) = det(A - s*I)"],
    parts=[Citation("spectral-mapping")],
)

corollary_2 = Theorem(
    "corollary-2",
    "The eigenvalues of -A are the negatives of those of A.",
    show=["det(-s*I - (-A)) = (-1)^size(A)*det(s*I - A)"],
    sizes=[1, 2, 3, 4],
    parts=[Citation("spectral-mapping")],
)
