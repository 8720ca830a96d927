"""Terms with no symbols, such as log(2)/5 or sqrt(pi), as balls."""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from operator import add, mul

from flint import arb, ctx

from ..errors import InputError
from ..kernel.syntax import Expr
from ..language.building import subterms
from .univariate import to_fmpq

# The kernel has no meaning for these, so they reach it only as enclosures.
TRANSCENDENTAL = ("exp", "log")
_UNARY: dict[str, Callable[[arb], arb]] = {
    "sqrt": arb.sqrt,
    "exp": arb.exp,
    "log": arb.log,
    "-": arb.__neg__,
    "1/": lambda x: 1 / x,
}


def is_transcendental(*terms: Expr) -> bool:
    return any(part.op in TRANSCENDENTAL for term in terms for part in subterms(term))


def ball_of_term(term: Expr) -> arb:
    """At the working precision."""
    args = [ball_of_term(arg) for arg in term.args]
    match term.op:
        case "number":
            return arb(to_fmpq(term.value))
        case "pi":
            return arb.pi()
        case "**":
            return args[0] ** int(term.args[1].value)
        case "+" | "*":
            return reduce(add if term.op == "+" else mul, args)
        case function if function in _UNARY:
            return _UNARY[function](args[0])
    raise InputError(f"{term.name} needs a value: give it with --set")


def sign_of_term(term: Expr) -> int | None:
    """None if no enclosure tells it from 0."""
    for bits in (64, 512, 8192):
        with ctx.workprec(bits):
            ball = ball_of_term(term)
        if ball > 0 or ball < 0 or ball.is_zero():
            return int(ball > 0) - int(ball < 0)
    return None


def exceeds(term: Expr, bound: Fraction) -> bool:
    """Whether its modulus may."""
    with ctx.workprec(512):
        return not abs(ball_of_term(term)) < arb(to_fmpq(bound))
