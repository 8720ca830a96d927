"""Making expressions and looking inside them."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from ..errors import InputError
from ..kernel.reading import Context
from ..kernel.syntax import Expr, number
from ..kernel.terms import Term, parts_of, variable
from ..kernel.types import bound_count

TRUE, FALSE, ZERO = Expr("true"), Expr("false"), number(0)


def apply(op: str, *args: Expr) -> Expr:
    return Expr(op, args)


def _joined(op: str, neutral: Expr, absorbing: Expr, parts: Iterable[Expr]) -> Expr:
    flat = (inner for part in parts for inner in (part.args if part.op == op else [part]))
    kept = tuple(dict.fromkeys(part for part in flat if part != neutral))
    if absorbing in kept:
        return absorbing
    return Expr(op, kept) if len(kept) > 1 else next(iter(kept), neutral)


def all_of(parts: Iterable[Expr]) -> Expr:
    return _joined("and", TRUE, FALSE, parts)


def any_of(parts: Iterable[Expr]) -> Expr:
    return _joined("or", FALSE, TRUE, parts)


def quotient(scale: Fraction, above: list[Expr], below: list[Expr]) -> Expr:
    """scale * above / below as people write it: one sign in front and one fraction bar."""
    above = [number(abs(scale.numerator))] * (abs(scale.numerator) != 1 or not above) + above
    below = [number(scale.denominator)] * (scale.denominator != 1) + below
    if scale < 0:
        above[0] = apply("-", above[0])
    if below:
        above.append(apply("1/", below[0] if len(below) == 1 else apply("*", *below)))
    return above[0] if len(above) == 1 else apply("*", *above)


def raised(base: Expr, power: int) -> Expr:
    return base if power == 1 else apply("**", base, number(power))


def signed_sum(summands: Iterable[tuple[Fraction, list[Expr]]]) -> Expr:
    """Each summand is a coefficient and its factors."""
    terms: list[Expr] = []
    for c, factors in summands:
        minus = c < 0 and terms
        terms.append(apply("-", quotient(-c, factors, [])) if minus else quotient(c, factors, []))
    return apply("+", *terms) if len(terms) > 1 else next(iter(terms), ZERO)


def subterms(term: Expr) -> Iterator[Expr]:
    yield term
    for arg in term.args:
        yield from subterms(arg)


def written_name(expr: Expr) -> str:
    """The parser takes pi and Pi for the number, but a user may have declared either."""
    if expr.op == "pi":
        return expr.place.source[expr.place.start : expr.place.end] if expr.place else "pi"
    return expr.name


def bound_names(expr: Expr) -> list[str]:
    heads = expr.args[: bound_count(expr.op, len(expr.args))]
    return [written_name(head.args[0] if head.op == ":" else head) or head.op for head in heads]


def free_names(*exprs: Expr) -> list[str]:
    """In order of first appearance."""
    names: dict[str, None] = {}
    for expr in exprs:
        if isinstance(expr, Term):
            inner = [part.name for part in parts_of(expr) if part.op == "name"]
        elif bound := bound_names(expr):
            body = (name for name in free_names(expr.args[-1]) if name not in bound)
            inner = [*free_names(*expr.args[len(bound) : -1]), *body]
        else:
            inner = [expr.name] if expr.op == "name" else free_names(*expr.args)
        names.update(dict.fromkeys(inner))
    return list(names)


def substitute(expr: Expr, values: Mapping[str, Expr]) -> Expr:
    """In an expression about scalars. A term has the kernel's substitution."""
    if expr.op == "name":
        return values.get(expr.name, expr)
    if bound := bound_names(expr):
        values = {name: values[name] for name in free_names(expr) if name in values}
        if clash := set(bound) & {*values, *free_names(*values.values())}:
            raise InputError(f"{min(clash)} is both a symbol and a bound name: rename one")
    args = tuple(substitute(arg, values) for arg in expr.args)
    return Expr(expr.op, args, expr.name, expr.value)


def about_scalars(expr: Expr) -> Term:
    """An expression of the engine's own, in which every name is a real symbol."""
    return Context({name: variable(name) for name in free_names(expr)}).term(expr)
