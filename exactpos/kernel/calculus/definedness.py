"""What must hold for a term to be defined, with the dimensions left open."""

from functools import lru_cache

from ..pade import pade_coefficients
from ..rejection import require
from ..terms import ONE, TRUE, ZERO, Term, constant, identity, make, minus, place_of, rewritten
from ..types import NAT, ORDER, Dim, within
from ..values import as_integer

MAX_POWER = 50


def lowered(term: Term) -> Term:
    """With negative powers, and approximants of a known order, in terms of inverses."""
    return rewritten(term, _lower)


def _lower(term: Term) -> Term:
    match term.op, term.args:
        case "**", (base, Term("number") as power):
            if as_integer(power.value, -MAX_POWER, MAX_POWER) < 0:
                return _inverse(make("**", base, minus(power)))
        case "inv", (inner,):
            return _inverse(inner)
        case "pade", (inner, *degrees) if all(degree.op == "number" for degree in degrees):
            top, bottom = (as_integer(degrees[k].value, 0, MAX_POWER) for k in (0, -1))
            below = _inverse(_polynomial(minus(inner), bottom, top))
            return make("*", _polynomial(inner, top, bottom), below)
        case "defined", (inner,) if inner.op != "pade":
            needed = guards(inner)
            return make("and", *needed) if len(needed) > 1 else next(iter(needed), TRUE)
    return term


def _inverse(term: Term) -> Term:
    return make("inv" if term.is_matrix else "1/", term)


def _polynomial(x: Term, degree: int, other_degree: int) -> Term:
    """Even the constant one has x in it, since it is defined only where x is."""
    powers = [make("**", x, constant(k)) for k in range(degree + 1)]
    one = identity(x.type.dims[0]) if x.is_matrix else ONE
    scales = map(constant, pade_coefficients(degree, other_degree))
    summands = [make("*", c, power) for c, power in zip(scales, powers, strict=True)]
    return make("+", one, *summands[1:]) if degree else powers[0]


@lru_cache(maxsize=1 << 16)
def guards(*terms: Term) -> tuple[Term, ...]:
    """Inner ones first. The lowered terms are defined exactly where all of these hold."""
    if len(terms) != 1:
        return tuple(dict.fromkeys(guard for term in terms for guard in guards(term)))
    (term,) = terms
    if term.op == "defined":
        return guards(*term.args[0].args)
    own = _own_guard(term)
    require(own is None or own.is_closed, "a divisor has a bound name in it")
    return tuple(dict.fromkeys([*guards(*term.args), *filter(None, [own])]))


def _own_guard(term: Term) -> Term | None:
    match term.op, term.args:
        case "inv", (inner,):
            return make("invertible", inner)
        case "1/", (inner,):
            return make("!=", inner, ZERO)
        case "sqrt", (inner,):
            return make(">=", inner, ZERO)
        case "pade", (_, *degrees):
            require(all(within(k.type, NAT) for k in degrees), "a degree may be negative")
            return make("defined", term)
        case "**", (_, power):
            require(within(power.type, NAT), "a power may be negative")
        case "each_pade_root" | "each_pade_pair", (*_, order, _):
            require(within(order.type, ORDER), "an order may be below 1")
        case "entry", (matrix, *_):
            for index, dim in zip(place_of(term.args), matrix.type.dims, strict=True):
                _require_in_range(index, dim)
        case "unit", (index, _):
            _require_in_range(index, term.type.dims[0])
    return None


def _require_in_range(index: Term, dim: Dim) -> None:
    """The types have settled it for a bound index, and for a number where the size is one."""
    is_settled = index.type.sort == "index" or (index.op == "number" and isinstance(dim, int))
    require(is_settled or index is ONE, "an index may be out of range")
