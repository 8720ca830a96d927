"""The value of a term: a scalar or a matrix, and the condition under which it is defined."""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce

from . import matrices, spectra
from .conditions import Condition, every, sign_is
from .eigenvalues import largest
from .exponential import exponential
from .matrices import Matrix
from .pade import pade_coefficients
from .polynomials import Scalar, parts, power
from .rejection import Rejected, TooLarge
from .syntax import Expr, named, number
from .terms import Term, instances, place_of
from .types import OVER_INDICES, extent
from .variables import PI, Variables

Value = Scalar | Matrix
Guard = Callable[[Condition], None]
MAX_POWER = 10_000
MAX_PADE_ORDER = 500
MAX_ENTRIES = 4_000_000


def as_scalar(value: Value) -> Scalar:
    if isinstance(value, list):
        raise Rejected("a matrix stands where a scalar is needed")
    return value


def as_matrix(value: Value) -> Matrix:
    return value if isinstance(value, list) else [[value]]


def as_integer(value: Value, low: int, high: int) -> int:
    """A term of a whole type has a whole value, unless it has a variable in it."""
    if not isinstance(value, Fraction):
        raise TooLarge("a power, an index or an order has a variable in it")
    if not low <= value <= high:
        raise Rejected(f"a power or an order must be within the limits from {low} to {high}")
    return int(value)


def add(left: Value, right: Value) -> Value:
    if isinstance(left, list):
        return matrices.added(left, as_matrix(right))
    return left + as_scalar(right)


def multiply(left: Value, right: Value) -> Value:
    if not isinstance(left, list):
        return matrices.scaled(right, left) if isinstance(right, list) else left * right
    return (
        matrices.product(left, right) if isinstance(right, list) else matrices.scaled(left, right)
    )


def entry_label(name: str, i: int, j: int) -> Expr:
    return Expr("entry", (named(name), number(i + 1), number(j + 1)))


def _filled(term: Term, entry: Callable[[int, int], Scalar]) -> Matrix:
    rows, columns = map(extent, term.type.dims)
    if rows * columns > MAX_ENTRIES:
        raise TooLarge(f"a matrix has more than {MAX_ENTRIES} entries")
    return [[entry(i, j) for j in range(columns)] for i in range(rows)]


class Scope:
    """Evaluates terms. A variable with no value here is an unknown, or a matrix of them.

    Where a term is undefined its value is arbitrary, and nothing rests on it.
    """

    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self.known: dict[Term, tuple[Value, Condition]] = {}

    def evaluate(self, term: Term) -> tuple[Value, Condition]:
        if term.op == "number":
            return term.value, True
        if term not in self.known:
            args = instances(term) if term.op in OVER_INDICES else term.args
            evaluated = [self.evaluate(arg) for arg in args if arg.op != "dimension"]
            guards = [defined for _, defined in evaluated]
            with self.variables.provided(term.op == "sqrt" or every(guards)):
                value = self._apply(term, [value for value, _ in evaluated], guards.append)
            self.known[term] = value, every(guards)
        return self.known[term]

    def _apply(self, term: Term, args: list[Value], guard: Guard) -> Value:
        match term.op, args:
            case "name", [] if term.is_matrix:
                label = self.variables.variable
                return _filled(term, lambda i, j: label(entry_label(term.name, i, j)))
            case "name", []:
                return self.variables.variable(named(term.name))
            case "bound" | "placeholder", [] if not term.is_matrix:
                return self.variables.unknown(term)
            case "placeholder", []:
                return _filled(term, lambda i, j: self.variables.unknown((term, i, j)))
            case "pi", []:
                return self.variables.constant(Expr("pi"), PI)
            case "eye", []:
                return _filled(term, lambda i, j: Fraction(i == j))
            case "ones" | "zeros", []:
                return _filled(term, lambda i, j: Fraction(term.op == "ones"))
            case "unit", [x]:
                index = _position(x, extent(term.type.dims[0]), guard)
                return _filled(term, lambda i, j: Fraction(i == index))
            case "sqrt", [x]:
                guard(sign_is(as_scalar(x), ">="))
                return self.variables.square_root(as_scalar(x))
            case "abs", [list(x)]:
                return [list(map(self.variables.magnitude, row)) for row in x]
            case "abs", [x]:
                return self.variables.magnitude(as_scalar(x))
            case "re" | "im", [x]:
                return x if term.op == "re" else Fraction(0)
            case "max", _:
                return self.variables.maximum(list(map(as_scalar, args)))
            case "min", _:
                return -self.variables.maximum([-as_scalar(x) for x in args])
            case "norm_1" | "norm_inf", [list(x)]:
                rows = x if term.op == "norm_inf" else matrices.transpose(x)
                sums = [sum(map(self.variables.magnitude, row), Fraction(0)) for row in rows]
                return self.variables.maximum(sums)
            case "norm_2", [list(x)]:
                square = matrices.product(matrices.transpose(x), x)
                return self.variables.square_root(largest("rho", square, self.variables))
            case "rho" | "abscissa", [list(x)]:
                return largest(term.op, x, self.variables)
            case "exp", [x]:
                result = exponential(as_matrix(x), self.variables)
                return result if term.is_matrix else result[0][0]
            case "rank", [list(x)]:
                ranks = list(map(self.variables.settled, spectra.ranks(x)))
                if True not in ranks:
                    raise TooLarge("a rank has a variable in it")
                return Fraction(ranks.index(True))
            case "adj", [list(x)]:
                return matrices.adjugate(x)[0]
            case "diag" | "diag_part", [list(a)]:
                return _filled(term, lambda i, j: a[i][i % len(a[0])] * Fraction(i == j))
            case "hadamard", [list(a), list(b)]:
                return _filled(term, lambda i, j: a[i][j] * b[i][j])
            case "+" | "sum", _:
                return reduce(add, args)
            case "*" | "prod", _:
                return reduce(multiply, args)
            case "-", [x]:
                return multiply(Fraction(-1), x)
            case "1/" | "inv", [x]:
                return _inverse(x, guard)
            case "**", [x, exponent]:
                k = as_integer(exponent, -MAX_POWER, MAX_POWER)
                return _power(_inverse(x, guard) if k < 0 else x, abs(k))
            case "row", _:
                lines = zip(*map(as_matrix, args), strict=True)
                return [[x for block in line for x in block] for line in lines]
            case "list", _:
                return [line for row in args for line in as_matrix(row)]
            case "entry", [list(x), *_]:
                i, j = (self.evaluate(index)[0] for index in place_of(term.args))
                return x[_position(i, len(x), guard)][_position(j, len(x[0]), guard)]
            case "size", [list(x)]:
                return Fraction(len(x))
            case "transpose", [list(x)]:
                return matrices.transpose(x)
            case "trace", [list(x)]:
                return sum((row[i] for i, row in enumerate(x)), Fraction(0))
            case "det", [list(x)]:
                return matrices.determinant(x)
            case "charpoly", [list(x)]:
                return [[c] for c in matrices.resolvent(x).characteristic[:-1]]
            case "pade", [x, *degrees]:
                top, bottom = (as_integer(degrees[k], 0, MAX_PADE_ORDER) for k in (0, -1))
                numerator = _polynomial(pade_coefficients(top, bottom), x)
                denominator = _polynomial(pade_coefficients(bottom, top), multiply(Fraction(-1), x))
                return multiply(numerator, _inverse(denominator, guard))
        raise Rejected(f"{term.op!r} has no value")


def _position(index: Value, count: int, guard: Guard) -> int:
    if not isinstance(index, Fraction):
        raise TooLarge("a power, an index or an order has a variable in it")
    guard(1 <= index <= count)
    return int(index) - 1 if 1 <= index <= count else 0


def _inverse(value: Value, guard: Guard) -> Value:
    if not isinstance(value, list):
        guard(sign_is(value, "!="))
        return value**-1 if value else value
    adjugate, determinant = matrices.adjugate(value)
    return multiply(adjugate, _inverse(determinant, guard))


def _power(base: Value, exponent: int) -> Value:
    if not isinstance(base, list):
        return power(base, exponent)
    for row in base:
        for entry in row:
            power(parts(entry)[0], exponent)  # for its limit on the number of bits
    return reduce(matrices.product, [base] * exponent or [matrices.identity(len(base))])


def _polynomial(coefficients: list[Fraction], x: Value) -> Value:
    one = _power(x, 0)
    *lower, lead = (multiply(c, one) for c in coefficients)
    return reduce(lambda total, term: add(multiply(total, x), term), reversed(lower), lead)
