"""Transfer functions and characteristic polynomials, as systems that have the same poles."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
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
from ..kernel.syntax import Expr
from ..language.building import ZERO, apply, free_names
from .draft import Draft
from .objects import library_of, read_matrix, read_scalar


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
    term = draft.formulas.term(re.sub(r"^\s*\w+(?:\([sz]\))?\s*=(?!\s*0\s*$)|=\s*0\s*$", "", text))
    names = [name for name in ("s", "z") if name in free_names(term)]
    name = "z" if "z" in names and (draft.options.kind == "discrete" or "s" not in names) else "s"
    draft.kind = "discrete" if name == "z" else "continuous"
    needs: list[Expr] = []
    factors = term.args if term.op == "*" else (term,)
    above = [evaluate(x, needs=needs) for x in factors if x.op != "1/"]
    below = [evaluate(x.args[0], needs=needs) for x in factors if x.op == "1/"]
    draft.needs += [need for need in needs if name not in free_names(need)]
    if not all(below):
        raise InputError("division by zero")
    ratio = _ratio(prod(above, start=Fraction(1)), prod(below, start=Fraction(1)), name)
    if len(ratio.bottom) > 1:
        _realise([[ratio]], draft)
        return
    draft.needs += [apply("!=", to_term(x), ZERO) for x in below if symbols_of(x)]
    _realise([[Ratio([], ratio.top)]], draft)
    draft.matrices = {"A": draft.matrices["A"]}
    draft.notes[-1] = (
        f"this was read as a characteristic polynomial in {name}, and A is its companion matrix;"
        " a 1×1 matrix goes in brackets"
    )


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
        if not bottom or len(top) > len(bottom):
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
