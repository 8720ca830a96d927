"""The eigenvalues themselves: in closed form where there is one, and otherwise enclosed."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import comb
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from ..kernel.syntax import Expr
from ..language.building import apply
from ..language.spelling import fresh_name
from .algebraic import RealAlgebraic, precisions, root_in, roots_of_irreducible
from .balls import number_of
from .decimals import DIGITS, Number
from .matrices import Matrix, from_dense, identity
from .rational_functions import (
    Entry,
    RationalFunction,
    coefficients_in,
    irreducible_parts,
    to_term,
    variable,
)
from .univariate import coefficients, complex_roots, irreducible_factors, polynomial

# The parts of a complex root have up to the square of its degree.
_HIGHEST_EXACT_REAL, _HIGHEST_EXACT_COMPLEX = 12, 4
_MOST_EXACT_BITS = 2000
_LARGEST_SYMBOLIC_BLOCK, _MOST_SYMBOLIC_TERMS = 4, 40
_ZERO = RealAlgebraic.of(0).number()


class Eigenvalue(NamedTuple):
    re: Number
    im: Number
    multiplicity: int

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im))


def eigenvalues(characteristic: fmpq_poly, by_modulus: bool = False) -> tuple[Eigenvalue, ...]:
    """Each distinct one, the rightmost or the largest first.

    >>> [(z.re.exact, z.im.exact) for z in eigenvalues(fmpq_poly([1, 1, 1]))]
    [('-1/2', 'sqrt(3)/2'), ('-1/2', '-sqrt(3)/2')]
    """

    def rank(z: Eigenvalue) -> tuple[Fraction, ...]:
        re, im = (Fraction(part.approx or 0) for part in (z.re, z.im))
        # Rounded, so that roots of equal modulus go by their real parts.
        size = Fraction(Number.between(re**2 + im**2, re**2 + im**2, digits=15).approx)
        return (size, re, abs(im), im) if by_modulus else (re, abs(im), im)

    found = (
        Eigenvalue(re, im, multiplicity)
        for factor, multiplicity in irreducible_factors(characteristic)
        for re, im in _Roots(factor).parts()
    )
    return tuple(sorted(found, key=rank, reverse=True))


class _Roots:
    """Those of an irreducible polynomial."""

    def __init__(self, factor: fmpz_poly) -> None:
        self.factor, self.degree = factor, factor.degree()
        self.is_short = self.degree <= 2 or factor.height_bits() <= _MOST_EXACT_BITS

    def parts(self) -> Iterator[tuple[Number, Number]]:
        is_exact = self.is_short and self.degree <= _HIGHEST_EXACT_REAL
        real = roots_of_irreducible(self.factor) if is_exact else []
        yield from ((root.number(), _ZERO) for root in real)
        if self.degree == 2 and not real:
            c, b, a = coefficients(self.factor)
            re = RealAlgebraic.of(-b / (2 * a)).number()
            square = polynomial([b * b / (4 * a * a) - c / a, 0, 1]).numer()
            for part, _ in irreducible_factors(square):
                yield from ((re, im.number()) for im in roots_of_irreducible(part))
        elif len(real) < self.degree:
            for z in self._enclosures():
                if z.imag > 0:
                    yield from self._pair(z)
                elif z.imag.is_zero() and not is_exact:
                    yield number_of(z.real), _ZERO

    def _enclosures(self) -> list[acb]:
        """Each part has all its digits, or is exactly 0."""
        on_axis = 0
        if not any(self.factor.coeffs()[1::2]):  # only an even one has roots on the axis
            squares = roots_of_irreducible(fmpz_poly(self.factor.coeffs()[::2]))
            on_axis = 2 * sum(root < 0 for root in squares)
        for bits in precisions():
            with ctx.workprec(bits):
                roots = complex_roots(self.factor)
                if sum(z.real.contains(0) for z in roots) > on_axis:
                    continue
                roots = [acb(0, z.imag) if z.real.contains(0) else z for z in roots]
            parts = (part for z in roots for part in (z.real, z.imag))
            if all(part.rel_accuracy_bits() > 4 * DIGITS for part in parts):
                break
        return roots

    def _pair(self, z: acb) -> Iterator[tuple[Number, Number]]:
        if self.is_short and self.degree <= _HIGHEST_EXACT_COMPLEX:
            re, im = (self._exact(z, k) for k in (0, 1))
            yield from ((re.number(), side.number()) for side in (im, -im))
        else:
            real = _ZERO if z.real.is_zero() else number_of(z.real)
            yield from ((real, number_of(side)) for side in (z.imag, z.imag.neg(exact=True)))

    def _exact(self, z: acb, imaginary: int) -> RealAlgebraic:
        def enclose() -> arb:
            near = [root for root in complex_roots(self.factor) if root.overlaps(z)]
            return (near[0].real, near[0].imag)[imaginary] if len(near) == 1 else arb("nan")

        return root_in(self._eliminants[imaginary], enclose)

    @cached_property
    def _eliminants(self) -> list[fmpq_poly]:
        """With p(x + iy) = U + iyV, the resultants of U and V in y and in x."""
        ring = fmpq_mpoly_ctx.get(("x", "y"), "lex")
        halves: list[dict[tuple[int, ...], fmpq]] = [{}, {}]
        for k, c in enumerate(self.factor.coeffs()):
            for j in range(k + 1):
                halves[j % 2][k - j, j - j % 2] = fmpq(c * comb(k, j) * (-1) ** (j // 2))
        u, v = map(ring.from_dict, halves)
        found = ({int(sum(k)): c for k, c in u.resultant(v, name).terms()} for name in "yx")
        return [fmpq_poly([terms.get(k, 0) for k in range(max(terms) + 1)]) for terms in found]


def eigenvalue_formulas(matrix: Matrix) -> list[tuple[Expr, int]] | None:
    """With multiplicities, if the characteristic polynomial falls into factors of degree 1 or 2."""
    name, factors = fresh_name("s", matrix.symbols), dict[Entry, int]()
    for block in _diagonal_blocks(matrix):
        terms = sum(
            len(x.numerator) + len(x.denominator)
            for *_, x in block.nonzeros()
            if isinstance(x, RationalFunction)
        )
        if block.height > _LARGEST_SYMBOLIC_BLOCK or terms > _MOST_SYMBOLIC_TERMS * block.height:
            return None
        for factor, power in irreducible_parts(_characteristic(block, variable(name))):
            factors[factor] = factors.get(factor, 0) + power
    formulas = []
    for factor, power in factors.items():
        match coefficients_in(factor, name):
            case [_]:
                pass
            case [b, a]:
                formulas.append((to_term(-b / a), power))
            case [c, b, a]:
                root = apply("sqrt", to_term(b * b - 4 * a * c))
                for side in (root, apply("-", root)):
                    top = apply("+", to_term(-b), side) if b else side
                    formulas.append((apply("*", top, apply("1/", to_term(a * 2))), power))
            case _:
                return None
    return formulas


def _diagonal_blocks(matrix: Matrix) -> Iterator[Matrix]:
    """On the sets of states that reach each other."""
    reach = [{i, *row} for i, row in enumerate(matrix.rows())]
    for k, onward in enumerate(reach):
        for reached in reach:
            if k in reached:
                reached |= onward
    classes = (tuple(j for j in sorted(own) if i in reach[j]) for i, own in enumerate(reach))
    for states in dict.fromkeys(classes):
        yield from_dense([[matrix[i, j] for j in states] for i in states])


def _characteristic(matrix: Matrix, s: RationalFunction) -> RationalFunction:
    """By the recurrence of Faddeev and LeVerrier."""
    one = identity(matrix.height)
    total: Entry = Fraction(1)
    cofactor = one
    for k in range(1, matrix.height + 1):
        product = matrix @ cofactor
        c = sum((product[i, i] for i in range(matrix.height)), Fraction(0)) / -k
        total, cofactor = total * s + c, product + one.scaled(c)
    assert isinstance(total, RationalFunction)
    return total
