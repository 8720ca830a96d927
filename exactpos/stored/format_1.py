"""Turns a certificate of format 1 into the current format. The kernel checks the result, and
`verify` prints the statement that it then has, so nothing here is trusted."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..kernel import types
from ..kernel.certificate import FORMAT
from ..kernel.claims import Claim
from ..kernel.rejection import Rejected, TooLarge, field, listed, only_keys, require, typed
from ..kernel.syntax import Expr, named, number, parse
from ..language.building import apply, bound_names, free_names, substitute
from ..language.elaboration import elaborate
from ..language.names import Names
from ..language.printing import text
from ..language.spelling import fresh_name
from ..language.stating import setting_of, written

_Record = dict[str, Any]
_PARTS = ("show", "given", "assume")


def upgraded(certificate: _Record) -> _Record:
    """Raises Rejected if it is malformed, or if its statement is ill-typed."""
    statement = field(certificate, "statement", dict)
    evidence = field(certificate, "evidence", dict)
    try:
        if "property" not in statement:
            statement, evidence = _at_one_size(statement, evidence)
        elif statement["property"] == "every-size":
            from .format_1_steps import for_every_size

            statement, evidence = for_every_size(statement, evidence)
    except (RecursionError, MemoryError) as error:
        raise TooLarge("the certificate is nested too deeply, or is too large") from error
    except InputError as error:
        raise Rejected(f"its statement is ill-typed: {error}") from None
    except (TypeError, ValueError, LookupError, ArithmeticError) as error:
        raise Rejected(f"the certificate is malformed: {error}") from error
    return certificate | {"format": FORMAT, "statement": statement, "evidence": evidence}


def _read(data: Any, vectors: Iterable[str] = ()) -> Expr:
    """[a, b] was a column, and [u, v] had these vectors as its rows."""
    if isinstance(data, list):
        rows = (typed(row, list, "a row of a matrix") for row in data)
        return apply("list", *(apply("list", *map(parse, row)) for row in rows))

    def row(item: Expr) -> Expr:
        if item.op == "list":
            return apply("list", *map(as_rows, item.args))
        return apply("list", apply("transpose", item) if item.name in vectors else as_rows(item))

    def as_rows(expr: Expr) -> Expr:
        require(expr.op not in (":", "flat", "eye", "ones", "zeros"), f"unexpected {expr.op!r}")
        return replace(expr, args=tuple(map(row if expr.op == "list" else as_rows, expr.args)))

    return as_rows(parse(data))


def _with_ranges(expr: Expr, size: int) -> Expr:
    args = [_with_ranges(arg, size) for arg in expr.args]
    if expr.op == "all":
        args[:-1] = (apply(":", named(name), number(size)) for name in bound_names(expr))
    return replace(expr, args=tuple(args))


def _at_one_size(statement: _Record, evidence: _Record) -> tuple[_Record, _Record]:
    """The names of `let`, and I, were bound in `given` and `show` alone. Any other was a scalar."""
    only_keys(statement, *_PARTS, "let", "free", "size", "exactly_when")
    size = field(statement, "size", int, 0)
    size = size and types.extent(types.read_dim(size))
    let = {name: _read(data) for name, data in field(statement, "let", dict, {}).items()}
    free = {name: _shape(data) for name, data in field(statement, "free", dict, {}).items()}
    require(not let.keys() & free.keys(), "a name is in both 'let' and 'free'")
    vectors = [*free, *(name for name, expr in let.items() if expr.op == "list")]
    show, given, assume = (
        [_read(t, vectors) for t in listed(statement, key, str)] for key in _PARTS
    )
    when = [_read(statement["exactly_when"])] if "exactly_when" in statement else []
    symbols = free_names(*let.values(), *assume, *when)
    require(not free.keys() & set(symbols), "a name is both a matrix and a scalar")
    taken = {*symbols, *free, *free_names(*show, *given)}
    defined = {name: fresh_name(name, taken) if name in symbols else name for name in let}
    inside = {old: named(new) for old, new in defined.items() if old != new}
    if size and "I" not in let:
        inside["I"] = apply("eye", number(size))
    show, given = ([substitute(f, inside) for f in formulas] for formulas in (show, given))
    scalars = {*symbols, *free_names(*show, *given)} - {*defined.values(), *free}
    names = Names(
        dict.fromkeys(scalars, types.SCALAR) | free,
        definitions={defined[name]: expr for name, expr in let.items()},
        sizes={"n": size} if size else {},
        data=[*free, *defined.values()],
    )
    formulas = [*show, *given, *assume, *when]
    try:
        found = elaborate(formulas, names)
    except InputError:  # an index of two dimensions ranged over `size`
        found = elaborate([_with_ranges(f, size) for f in formulas], names)
    rest = iter(found.terms)
    shown, hypotheses, assumed = (tuple(next(rest) for _ in fs) for fs in (show, given, assume))
    claim = Claim(shown, hypotheses, found.let, assumed, size, next(rest, None))
    return written(claim), _evidence(
        evidence, claim, replace(names, definitions={**names.definitions, **found.let}), inside
    )


def _shape(data: Any) -> types.Type:
    rows, columns = (types.read_dim(typed(x, int, "a size")) for x in typed(data, list, "a shape"))
    return types.matrix(rows, columns)


def _evidence(evidence: _Record, claim: Claim, names: Names, inside: Mapping[str, Expr]) -> _Record:
    changed: _Record = {}
    if "readings" in evidence:
        changed["readings"] = {}
        for source, reading in field(evidence, "readings", dict).items():
            (atom,) = elaborate([substitute(_read(source), inside)], names).terms
            changed["readings"][text(atom, setting_of(claim))] = reading
    if "values" in evidence:  # a search could leave a value for a name that is not there
        values = field(evidence, "values", dict).items()
        is_idle = {
            name: types.NAME.fullmatch(name) and name not in claim.variables for name, _ in values
        }
        changed["values"] = {name: value for name, value in values if not is_idle[name]}
    return evidence | changed
