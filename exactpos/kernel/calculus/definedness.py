"""Terms as the rules for every n see them, and what must hold for them to be defined."""

from functools import lru_cache

from ..definitions import PLAIN, unfolded
from ..pade import pade_coefficients
from ..rejection import require
from ..terms import ONE, TRUE, ZERO, Term, constant, identity, make, minus, place_of, rewritten
from ..types import NAT, ORDER, OVER_INDICES, Dim, within
from ..values import as_integer
from .sums import as_product

MAX_POWER = 50


@lru_cache(maxsize=1 << 16)
def lowered(term: Term) -> Term:
    """In fewer words, and defined where it was: with inverses for negative powers and for
    approximants of a known order, products for sums, and plain definitions written out."""
    return rewritten(term, _lower)


def _lower(term: Term) -> Term:
    match term.op, term.args:
        case "**", (base, Term("number") as power):
            if as_integer(power.value, -MAX_POWER, MAX_POWER) < 0:
                return _inverse(make("**", base, minus(power)))
        case "**", (base, Term("+") as power) if all(within(k.type, NAT) for k in power.args):
            return make("*", *(_lower(make("**", base, k)) for k in power.args))
        case "inv", (inner,):
            return _inverse(inner)
        case "pade", (inner, *degrees) if all(degree.op == "number" for degree in degrees):
            top, bottom = (as_integer(degrees[k].value, 0, MAX_POWER) for k in (0, -1))
            below = _inverse(_polynomial(minus(inner), bottom, top))
            return make("*", _polynomial(inner, top, bottom), below)
        case "defined", (inner,) if inner.op != "pade":
            needed = guards(inner)
            return make("and", *needed) if len(needed) > 1 else next(iter(needed), TRUE)
        case "trace", (inner,) if inner.type.dims == (1, 1):
            return make("entry", inner, ONE, ONE)
        case "list", rows if any(x.is_matrix for row in rows for x in row.args):
            blocks = (
                [x if x.is_matrix else make("*", x, identity(1)) for x in r.args] for r in rows
            )
            return make("list", *(make("row", *row) for row in blocks))
        case "sum", _:
            return as_product(term)
        case op, _ if op in PLAIN:
            return unfolded(term)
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
    found = tuple(dict.fromkeys(guard for term in terms for guard in _needs(term)))
    require(all(guard.is_closed for guard in found), "a divisor has a bound name in it")
    return found


@lru_cache(maxsize=1 << 16)
def _needs(term: Term) -> tuple[Term, ...]:
    if term.op == "defined":
        return tuple(guard for arg in term.args[0].args for guard in _needs(arg))
    inner = [guard for arg in term.args for guard in _needs(arg)]
    if term.op in OVER_INDICES or term.op == "each_eigenvalue":
        outer = [guard for arg in term.args[:-1] for guard in _needs(arg)]
        inner = outer + [_throughout(term, guard) for guard in _needs(term.args[-1])]
    return tuple(dict.fromkeys([*inner, *filter(None, [_own_guard(term)])]))


def _throughout(binder: Term, guard: Term) -> Term:
    names = [name for name in binder.binds if name in guard.free]
    if binder.op == "each_eigenvalue" and names:
        return make(binder.op, *binder.args[:-1], guard)
    return make("all", *names, guard) if names else guard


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
