"""A polynomial as a formula, or as its coefficients from the highest power down."""

import os
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flint import fmpq_poly, fmpz_poly

from .. import limits
from ..algebra.matrices import from_sparse
from ..algebra.rational_functions import Entry, coefficients_in, substituted, symbols_of, to_term
from ..algebra.univariate import polynomial
from ..errors import InputError
from ..language.building import ZERO, apply, free_names, substitute
from ..language.numerals import plain
from ..systems.system import System
from .draft import Draft
from .loading import finished
from .objects import library_of, read_matrix, read_scalar
from .options import Options, checked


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


def load_companion(source: Any, options: Mapping[str, Any]) -> System | None:
    """For a formula in s, or in z, the system whose eigenvalues are its roots; else None."""
    draft = Draft(checked(options))
    if (entry := _formula(source, draft)) is None:
        return None
    name, other = ("z", "s") if draft.options.kind == "discrete" else ("s", "z")
    if name not in symbols_of(entry):
        if other not in symbols_of(entry):
            return None
        raise InputError(
            f"a polynomial in {other} needs --kind {'discrete' if other == 'z' else 'continuous'};"
            " for a 1×1 matrix, put it in brackets"
        )
    if draft.options.kind not in (None, "continuous", "discrete") or draft.options.order:
        raise InputError(
            "a polynomial is continuous or discrete; for a 1×1 matrix, put it in brackets"
        )
    given = {plain(str(key)).strip(): x for key, x in (draft.options.values or {}).items()}
    if name in given:
        raise InputError(f"--set {name}: it is the variable of the polynomial")
    # Values go in first, since they may lower the degree.
    ranged = str(draft.options.vary or "")
    known = [x for x in symbols_of(entry) if x in given and x not in re.findall(r"\w+", ranged)]
    values = {x: read_scalar(given[x], draft) for x in known}
    rising = coefficients_in(substituted(entry, values), name)
    if rising is None or any(name in free_names(need) for need in draft.needs):
        raise InputError(f"it is not a polynomial in {name}")
    draft.values_used.update(known)
    draft.needs[:] = [
        substitute(need, {x: to_term(values[x]) for x in known}) for need in draft.needs
    ]
    *lower, lead = rising
    if not lower:
        raise InputError(f"at these values it has no {name} in it")
    limits.enforce(len(lower), limits.DEGREE, "the degree")
    shifts: list[dict[int, Entry]] = [{k: Fraction(1)} for k in range(1, len(lower))]
    last = {k: -c / lead for k, c in enumerate(lower)}
    draft.matrices["A"], draft.places = from_sparse([*shifts, last], len(lower)), 0
    if symbols_of(lead):
        draft.needs.append(apply("!=", to_term(lead), ZERO))
    draft.notes.append(f"read as a polynomial of degree {len(lower)} in {name}")
    return finished(draft, None)[0]


def _formula(source: Any, draft: Draft) -> Entry | None:
    """One formula, or one equation; None for a matrix, a file, or anything else."""
    if "sympy" in library_of(source) and not getattr(source, "is_Matrix", True):
        is_equation = getattr(source, "is_Equality", False)
        return read_scalar(source.lhs - source.rhs if is_equation else source.as_expr(), draft)
    if not is_bare_formula(source):
        return None
    if not re.search(r"(?<![A-Za-z_])[sz](?![A-Za-z_0-9])", plain(source)):
        return None
    left, equals, right = source.partition("=")
    if re.fullmatch(r"\s*\w+\s*\(\s*[sz]\s*\)\s*", left) and equals:  # p(s) = ...
        left, equals, right = right.partition("=")
    return read_scalar(left, draft) - (read_scalar(right, draft) if equals else 0)


def is_bare_formula(source: object) -> bool:
    """Text that is no matrix, no file and no differential equation."""
    if not isinstance(source, str) or re.search(r"[][{}\\;,'\n\0]", source.strip()):
        return False
    is_other = re.search(r"\.[A-Za-z]\w{1,4}$|^\s*d\w+\s*/\s*dt|^-$", source)
    return not (is_other or os.path.exists(source))
