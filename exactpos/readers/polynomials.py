"""A polynomial as a formula, or as its coefficients from the highest power down."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flint import fmpq_poly, fmpz_poly

from .. import limits
from ..algebra.rational_functions import Entry, coefficients_in, substituted, symbols_of
from ..algebra.univariate import polynomial
from ..errors import InputError
from ..language.building import free_names
from .draft import Draft
from .objects import library_of, read_matrix, read_scalar
from .options import Options


def read_polynomial(source: Any, values: Mapping[str, Any]) -> tuple[fmpq_poly, str]:
    """The polynomial and the name of its variable."""
    draft, name = Draft(Options()), "s"
    rising: list[Entry] | None
    if isinstance(source, fmpq_poly | fmpz_poly):
        source = source.coeffs()[::-1] or [0]
    is_formula = (
        not source.lstrip().startswith(("[", "{"))
        if isinstance(source, str)
        else "sympy" in library_of(source) and not source.is_Matrix
    )
    given = {str(key): read_scalar(value, draft) for key, value in values.items()}
    if is_formula:
        text = re.sub(r"=\s*0\s*$", "", source) if isinstance(source, str) else source.as_expr()
        entry = substituted(read_scalar(text, draft), given)
        name, *others = symbols_of(entry) or [name]
        if others:
            raise InputError(
                f"the polynomial has the symbols {', '.join([name, *others])}; give all but one"
                " with --set"
            )
        rising = (
            None
            if any(name in free_names(need) for need in draft.needs)
            else coefficients_in(entry, name)
        )
    else:
        matrix = read_matrix(source, draft, vector_is_row=True)
        if 1 not in (matrix.height, matrix.width):
            raise InputError(
                "the coefficients must be one row; for a matrix's eigenvalues use analyze"
            )
        rising = [substituted(entry, given) for row in matrix.dense() for entry in row][::-1]
    if rising is None:
        raise InputError(f"it is not a polynomial in {name}")
    numbers = [c for c in rising if isinstance(c, Fraction)]
    if len(numbers) < len(rising):
        raise InputError("the coefficients must be rational numbers")
    limits.enforce(len(numbers) - 1, limits.DEGREE, "the degree")
    if not any(numbers):
        raise InputError("the polynomial is zero, so every number is a root")
    return polynomial(numbers), name
