"""Transfer functions and characteristic polynomials, as systems that have the same poles."""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from math import prod
from typing import Any, NamedTuple

from .. import limits
from ..algebra.matrices import from_sparse
from ..algebra.rational_functions import (
    Entry,
    RationalFunction,
    coefficients_in,
    evaluate,
    symbols_of,
    to_term,
    variable,
)
from ..errors import InputError
from ..kernel.syntax import Expr, number
from ..language.building import ZERO, apply, free_names
from .draft import Draft
from .objects import library_of, read_matrix, read_scalar

ONE_ENTRY = "this was read as a 1×1 matrix; a characteristic polynomial is written in s or z"


class Ratio(NamedTuple):
    """Coefficients from the constant one up. A factor that cancels is kept, as a hidden mode."""

    top: list[Entry]
    bottom: list[Entry]


def read_transfer_object(model: Any, draft: Draft) -> None:
    def rising(falling: Iterable[Any]) -> list[Entry]:
        return [read_scalar(x, draft) for x in falling][::-1]

    libraries = library_of(model)
    if "control" in libraries:
        pairs = zip(model.num, model.den, strict=True)
        table = [[Ratio(rising(n), rising(d)) for n, d in zip(*row, strict=True)] for row in pairs]
    elif "sympy" in libraries:
        top, bottom = (read_scalar(x, draft) for x in (model.num, model.den))
        table = [[_ratio(top, bottom, str(model.var))]]
        draft.kind = "discrete" if str(model.var) == "z" else draft.kind
    elif hasattr(model, "gain"):
        top = _with_roots(model.zeros, draft) * read_scalar(model.gain, draft)
        table = [[_ratio(top, _with_roots(model.poles, draft), "s")]]
    else:
        tops = model.num if model.num.ndim == 2 else [model.num]
        table = [[Ratio(rising(top), rising(model.den))] for top in tops]
    _realise(table, draft)


def _with_roots(roots: Iterable[Any], draft: Draft) -> Entry:
    s = variable("s")
    parts = [(read_scalar(z.real, draft), read_scalar(z.imag, draft)) for z in roots]
    if any(parts.count((re, im)) != parts.count((re, -im)) for re, im in parts):
        raise InputError("its complex poles and zeros are not in conjugate pairs")
    factors = ((s - re) ** 2 + im**2 if im else s - re for re, im in parts if not im < 0)  # type: ignore[operator]
    return prod(factors, start=Fraction(1))


def is_transfer_text(text: str) -> bool:
    """One formula in s or z, or a call of tf."""
    is_formula = not re.search(r"[\n,;\[{\t|]", text.strip())
    return bool(_CALL.fullmatch(text) or (is_formula and re.search(r"(?<![A-Za-z_])[sz]\b", text)))


_CALL = re.compile(r"\s*(?:\w+\s*=\s*)?(?:\w+\.)?tf\((\[.*?\]|[^,]*),\s*(\[.*?\])(?:,(.*))?\);?\s*")

_NAMED = re.compile(r"\s*(?![sz]\b)([^\W\d]\w*(?:\([sz]\))?)\s*=(?!=|\s*0\s*$)")


def read_transfer_text(text: str, draft: Draft) -> None:
    if call := _CALL.fullmatch(text):
        top, bottom = (
            [x for row in read_matrix(part, draft).dense() for x in row][::-1]
            for part in call.group(1, 2)
        )
        step = (call[3] or "0").split("=")[-1].strip()
        draft.set_sampling_time(Fraction(1) if step == "True" else draft.entry(step))
        _realise([[Ratio(top, bottom)]], draft)
        return
    if named := _NAMED.match(text):
        text = text[named.end() :]
        draft.notes.append(f"{named[1]} was read as the name of the formula")
    left, *rest = re.split("==?", text, maxsplit=1)
    term = draft.term(left)
    if rest:
        term = apply("+", term, apply("-", draft.term(rest[0])))
    _read_formula(term, bool(rest), draft)


def is_transfer_expression(value: Any) -> bool:
    """Of SymPy's: one formula, polynomial or equation in s or z."""
    is_formula = any(getattr(value, x, False) for x in ("is_Add", "is_Mul", "is_Pow", "is_Poly"))
    if getattr(value, "is_Matrix", False) or not (is_formula or _is_equation(value)):
        return False
    return any(str(x) in ("s", "z") for x in value.free_symbols)


def _is_equation(value: Any) -> bool:
    return bool(getattr(value, "is_Equality", False))


def read_transfer_expression(value: Any, draft: Draft) -> None:
    formula = value.lhs - value.rhs if _is_equation(value) else value.as_expr()
    _read_formula(to_term(read_scalar(formula, draft), factor=False), _is_equation(value), draft)


def _read_formula(term: Expr, is_equation: bool, draft: Draft) -> None:
    """The poles of a ratio; or the roots of a polynomial, or of `term` = 0."""
    options, needs = draft.options, list[Expr]()
    # Values go in first, since they may lower the degree. A tolerance needs its symbol kept.
    fixed = (x for x in free_names(term) if x not in re.findall(r"\w+", str(options.vary or "")))
    values = {x: value for x in fixed if (value := draft.given(x, read_scalar)) is not None}
    free = set(free_names(term)) - values.keys()
    name = "z" if "z" in free and (options.kind == "discrete" or "s" not in free) else "s"
    value = evaluate(term, values, needs)
    is_rate = not is_equation and name not in symbols_of(value / variable(name))  # such as -2s
    if name not in free or is_rate:
        draft.matrices["A"] = from_sparse([{0: value}], 1)
        draft.needs += needs
        draft.notes.append(ONE_ENTRY)
        return
    draft.kind = "discrete" if name == "z" else "continuous"
    if options.order is not None or options.kind not in (None, draft.kind):
        raise InputError(
            f"a formula in {name} is {draft.kind}, and has no order; a 1×1 matrix goes in brackets"
        )
    draft.needs += [need for need in needs if name not in free_names(need)]
    bottom = _divisor(term, name, values)
    ratio = _ratio(value * bottom, bottom, name)
    if len(ratio.bottom) > 1 and not is_equation:
        _realise([[ratio]], draft)
        return
    _realise([[Ratio([], ratio.top)]], draft)
    draft.matrices = {"A": draft.matrices["A"]}
    draft.notes[-1] = (
        f"this was read as a characteristic polynomial of degree {draft.matrices['A'].height} in"
        f" {name}, and A is its companion matrix; a 1×1 matrix goes in brackets"
    )


def _divisor(term: Expr, name: str, values: Mapping[str, Entry]) -> Entry:
    """The denominator as written: those of a product multiply, and a sum has the least common."""
    one: Entry = Fraction(1)
    if term.op not in ("+", "-", "*", "1/", "**") or name not in free_names(term):
        return one
    if term.op == "1/":
        return evaluate(term.args[0], values)
    if term.op == "**":
        base, power = term.args[0], evaluate(term.args[1], values)
        if not isinstance(power, Fraction) or power.denominator > 1:
            return one
        below = evaluate(base, values) if power < 0 else _divisor(base, name, values)
        return evaluate(apply("**", to_term(below, factor=False), number(abs(power))))
    parts = [_divisor(part, name, values) for part in term.args]
    return reduce(_common_multiple, parts) if term.op == "+" else prod(parts, start=one)


def _common_multiple(first: Entry, second: Entry) -> Entry:
    extra = second / first
    if not isinstance(extra, RationalFunction):
        return first
    return first * RationalFunction(extra.numerator, extra.numerator**0)


def _ratio(top: Entry, bottom: Entry, name: str) -> Ratio:
    """Fractions inside either are cleared."""
    for part in (0, 1):
        entry = (top, bottom)[part]
        if isinstance(entry, RationalFunction) and coefficients_in(entry, name) is None:
            clearing = RationalFunction(entry.denominator, entry.denominator**0) * Fraction(1)
            top, bottom = top * clearing, bottom * clearing
    above, below = coefficients_in(top, name), coefficients_in(bottom, name)
    if above is None or below is None:
        raise InputError(f"it is not a ratio of polynomials in {name}")
    return Ratio(above, below)


def _trimmed(rising: Sequence[Entry]) -> list[Entry]:
    return list(rising[: max((k + 1 for k, c in enumerate(rising) if c), default=0)])


def _realise(table: list[list[Ratio]], draft: Draft) -> None:
    """A companion block for each entry, outputs by inputs."""
    state: list[dict[int, Entry]] = []
    feed: list[dict[int, Entry]] = []
    read: list[dict[int, Entry]] = [{} for _ in table]
    through: list[dict[int, Entry]] = [{} for _ in table]
    for i, j, ratio in ((i, j, x) for i, row in enumerate(table) for j, x in enumerate(row)):
        top, bottom = _trimmed(ratio.top), _trimmed(ratio.bottom)
        if not bottom:
            raise InputError("the denominator, or the polynomial, is zero")
        if len(top) > len(bottom):
            raise InputError("the numerator has a higher degree than the denominator")
        *lower, lead = bottom
        limits.enforce(len(lower), limits.DEGREE, "the degree")
        if symbols_of(lead):
            draft.needs.append(apply("!=", to_term(lead), ZERO))
        start, top = len(state), top + [Fraction(0)] * (len(bottom) - len(top))
        through[i][j] = direct = top[-1] / lead
        if lower:
            state += [{start + k: Fraction(1)} for k in range(1, len(lower))]
            state.append({start + k: -c / lead for k, c in enumerate(lower)})
            feed += [{}] * (len(lower) - 1) + [{j: Fraction(1)}]
            read[i] |= {start + k: (top[k] - direct * c) / lead for k, c in enumerate(lower)}
    if not state:
        raise InputError("it is a constant, and has no poles")
    size, inputs = len(state), len(table[0])
    shapes = {"A": (state, size), "B": (feed, inputs), "C": (read, size), "D": (through, inputs)}
    draft.matrices = {name: from_sparse(*shape) for name, shape in shapes.items()}
    draft.is_realisation, draft.is_oriented, draft.places = True, True, 0
    draft.notes.append(
        "this is one of many realisations of the transfer function, so the signs of its entries"
        " mean nothing. Its eigenvalues are the roots of each denominator, with no factor cancelled"
    )
