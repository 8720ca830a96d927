"""Why a formula holds or fails at given values, in a line that can be checked by hand."""

from fractions import Fraction
from itertools import product

from flint import ctx

from ..algebra.algebraic import roots_of_irreducible
from ..algebra.decimals import Number, decimal, with_decimal
from ..algebra.matrices import Matrix, RationalMatrix, from_dense
from ..algebra.rational_functions import Entry, spelled
from ..algebra.root_counts import count_roots
from ..algebra.univariate import ball_ends, complex_roots, irreducible_factors
from ..algebra.unknowns import entry_of
from ..kernel.conditions import sign_is
from ..kernel.definitions import PLAIN, unfolded
from ..kernel.polynomials import Scalar, parts
from ..kernel.spectra import REGIONS
from ..kernel.syntax import COMPARISONS
from ..kernel.terms import Term, instances, make, parts_of, substitute
from ..kernel.types import QUANTIFIERS, extent, within
from ..kernel.unfolding import Unfolding
from ..kernel.values import as_matrix, as_scalar
from ..language.printing import readable
from .numeric import counted
from .statements import inline

_LARGEST_SHOWN = 5
_ENTRY_TESTS = {"metzler": ">=", "nonneg": ">=", "positive": ">", "diagonal": "="}


def shown(entry: Entry) -> str:
    return with_decimal(entry) if isinstance(entry, Fraction) else inline(spelled(entry))


def value_of(term: Term, unfolding: Unfolding) -> Matrix | Entry:
    value = unfolding.value(term)[0]
    if isinstance(value, list):
        return from_dense([[entry_of(x, unfolding.variables) for x in row] for row in value])
    return entry_of(value, unfolding.variables)


def eigenvalues(matrix: RationalMatrix) -> list[str]:
    """Real ones exactly; conjugate pairs to the digits shown."""
    listed = []
    for factor, multiplicity in irreducible_factors(matrix.charpoly):
        names = [str(root.number()) for root in roots_of_irreducible(factor)]
        with ctx.workprec(128):
            pairs = [root for root in complex_roots(factor) if root.imag > 0]
        for pair in pairs:
            re = "0" if pair.real.contains(0) else decimal(ball_ends(pair.real)[0])
            names.append(f"≈ {re} ± {decimal(ball_ends(pair.imag)[0])}i")
        listed += [f"{name} ({multiplicity} times)" if multiplicity > 1 else name for name in names]
    return listed


def why(formula: Term, unfolding: Unfolding) -> str:
    """Empty when there is nothing short to say."""
    truth, op = unfolding.truth(formula), formula.op
    if op == "not":
        return why(formula.args[0], unfolding)
    if op in ("and", "or", "implies", "iff"):
        inner = formula.args
        if op == "and" and truth.fails is True:
            inner = tuple(part for part in inner if unfolding.truth(part).fails is True)[:1]
        return "; ".join(dict.fromkeys(filter(None, (why(part, unfolding) for part in inner))))
    if op == "all" and truth.fails is True:
        places = product(*(range(1, extent(x.type.dims[0]) + 1) for x in formula.binds))
        for place, instance in zip(places, instances(formula), strict=True):
            if unfolding.truth(instance).fails is True:
                at = (f"at {x.name} = {k}" for x, k in zip(formula.binds, place, strict=True))
                return ", ".join(filter(None, [*at, why(instance, unfolding)]))
    if op in QUANTIFIERS:
        return _about_witnesses(formula, unfolding)
    if op in ("each_eigenvalue", "minpoly_divides"):
        return _about_spectrum("schur", formula.args[1], unfolding)
    if formula.binds:
        return ""
    if any(unfolding.value(arg)[1] is False for arg in formula.args):
        return "a term is undefined"
    if op in PLAIN:
        return why(unfolded(formula), unfolding)
    if op in REGIONS:
        return _about_spectrum(op, formula.args[0], unfolding)
    if op in _ENTRY_TESTS and truth.fails is True:
        return _offending_entry(formula, unfolding)
    sides = [make("det", *formula.args)] if op == "invertible" else formula.args
    if op in (*COMPARISONS, "invertible", *_ENTRY_TESTS):
        return ", ".join(filter(None, (_equation(side, unfolding) for side in sides)))
    return ""


def _about_witnesses(binder: Term, unfolding: Unfolding) -> str:
    (name, body), is_existence = binder.args, binder.op == "exists"
    for value in unfolding.meaning.witnesses.get(name.name, ()):
        if within(value.type, name.type):
            truth = unfolding.truth(instance := substitute(body, {name: value}))
            if (truth.holds if is_existence else truth.fails) is True:
                reason = "" if is_existence else why(instance, unfolding)
                return ", ".join(filter(None, [f"at {name.name} = {readable(value)}", reason]))
    return ""


def _near(value: Scalar, unfolding: Unfolding) -> str | None:
    """A number that is known only by an enclosure, if the enclosure supports its digits."""
    ends = unfolding.variables.bounds(value)
    return str(Number.between(*ends)) if ends else None


def is_enclosed(term: Term, unfolding: Unfolding) -> bool:
    """Whether its value has an unknown in it that has no name."""
    entries = (x for row in as_matrix(unfolding.value(term)[0]) for x in row)
    indices = {k for x in entries for base in parts(x)[1] for k in base.variables()}
    variables = unfolding.variables
    for _ in variables.radicands:
        roots = (variables.radicands[k] for k in indices & variables.radicands.keys())
        indices |= {k for x in list(roots) for base in parts(x)[1] for k in base.variables()}
    return any(variables.labels[k].op == "unknown" for k in indices - variables.radicands.keys())


def _equation(term: Term, unfolding: Unfolding) -> str:
    if is_enclosed(term, unfolding):
        near = None if term.is_matrix else _near(as_scalar(unfolding.value(term)[0]), unfolding)
        return f"{readable(term)} {near}" if near and near[0] == "≈" else ""
    value = value_of(term, unfolding)
    if isinstance(value, Matrix) and value.height > _LARGEST_SHOWN:
        return ""
    written = inline(value.texts()) if isinstance(value, Matrix) else shown(value)
    has_names = any(part.op == "name" for part in parts_of(term))
    if not has_names or written == readable(term) or len(written) > 120:
        return ""
    return f"{readable(term)} = {written}".replace("= ≈", "≈")


def _offending_entry(formula: Term, unfolding: Unfolding) -> str:
    (argument,) = formula.args
    value = unfolding.value(argument)[0]
    for i, row in enumerate(value if isinstance(value, list) else []):
        for j, entry in enumerate(row):
            excused = i == j and formula.op in ("metzler", "diagonal")
            test = unfolding.variables.settled(sign_is(entry, _ENTRY_TESTS[formula.op]))
            if not excused and test is False:
                near = _near(entry, unfolding) if is_enclosed(argument, unfolding) else None
                written = near or shown(entry_of(entry, unfolding.variables))
                return f"entry ({i + 1}, {j + 1}) of {readable(argument)} is {written}"
    return _equation(argument, unfolding)


def _about_spectrum(region: str, argument: Term, unfolding: Unfolding) -> str:
    matrix = None if is_enclosed(argument, unfolding) else value_of(argument, unfolding)
    if not isinstance(matrix, RationalMatrix):
        return ""
    if matrix.height <= _LARGEST_SHOWN:
        return f"{readable(argument)} has the eigenvalues {', '.join(eigenvalues(matrix))}"
    if region in ("real_spectrum", "positive_spectrum") or matrix.height > 40:
        return ""
    return counted(count_roots(matrix.charpoly), discrete=region != "hurwitz")
