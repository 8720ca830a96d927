"""Sparse elimination over polynomials. It takes no common divisor of two long ones if it can help
it, which is what makes elimination over rational functions slow."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from heapq import heapify, heappop, heappush

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from .. import limits
from .rational_functions import Entry, RationalFunction, natural_order
from .univariate import to_fmpq

_Row = dict[str, fmpq_mpoly]
# The key under which an output's row holds the output itself.
_OWN = ""


def ratio(numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> Entry:
    """In lowest terms, which any power is brought to."""
    return RationalFunction(numerator, denominator) ** 1


def responses(
    laws: Iterable[Mapping[str, Entry]],
    outputs: Iterable[Mapping[str, Entry]],
    inputs: list[str],
    name: str,
) -> list[list[Entry]] | None:
    """Each output as a multiple of each input, where every law adds up to zero. A prime after a
    key multiplies by the variable `name`. None if that leaves an output open, or ties the inputs.

    >>> one = Fraction(1)
    >>> responses([{"x'": one, "x": one, "u": -one}], [{"x": one}], ["u"], "s")
    [[1/(s + 1)]]
    """
    given = [*laws]
    count = len(given)
    given += ({**row, _OWN: Fraction(-1)} for row in outputs)
    values = (x for row in given for x in row.values() if isinstance(x, RationalFunction))
    names = {name}.union(*(x.variables for x in values))
    context = fmpq_mpoly_ctx.get(tuple(sorted(names, key=natural_order)), "deglex")
    s = context.gen(context.variable_to_index(name))
    rows = [_cleared(row, context, s) for row in given]
    _eliminate(rows, count, {*inputs, _OWN})
    if any(rows[:count]) or any(row.keys() - {*inputs, _OWN} for row in rows[count:]):
        return None
    return [
        [ratio(-row[u], row[_OWN]) if u in row else Fraction(0) for u in inputs]
        for row in rows[count:]
    ]


def _cleared(row: Mapping[str, Entry], context: fmpq_mpoly_ctx, s: fmpq_mpoly) -> _Row:
    cleared: _Row = {}
    common = None
    for key, x in row.items():
        if isinstance(x, Fraction):
            poly = context.constant(x.numerator if x.denominator == 1 else to_fmpq(x))
        else:
            poly = x.numerator.project_to_context(context)
        poly = poly if common is None else poly * common
        if isinstance(x, RationalFunction) and not x.denominator.is_one():
            below = x.denominator.project_to_context(context)
            cleared = {other: y * below for other, y in cleared.items()}
            common = below if common is None else common * below
        if key.endswith("'"):
            key, poly = key[:-1], poly * s
        cleared[key] = cleared[key] + poly if key in cleared else poly
    return _primitive(cleared) if common is not None else {k: x for k, x in cleared.items() if x}


def _primitive(row: _Row) -> _Row:
    row = {key: x for key, x in row.items() if x}
    common = None
    for poly in sorted(row.values(), key=len):
        common = poly if common is None else common.gcd(poly)
        if common.is_constant():
            break
    if common is None or common.is_constant():
        return row
    return {key: x / common for key, x in row.items()}


def _eliminate(rows: list[_Row], count: int, known: set[str]) -> None:
    """The first `count` rows are spent on the unknowns, those that occur least going first."""
    users: dict[str, set[int]] = defaultdict(set)
    for i, row in enumerate(rows):
        for key in row:
            if key not in known:
                users[key].add(i)
    rank = {key: k for k, key in enumerate(users)}
    queue = [(len(found), rank[key], key) for key, found in users.items()]
    heapify(queue)
    while queue:
        size, _, key = heappop(queue)
        choices = [(len(rows[i]), len(rows[i][key]), i) for i in users.get(key, ()) if i < count]
        if not choices or size != len(users[key]):
            continue
        chosen = min(choices)[2]
        spent, rows[chosen] = rows[chosen], {}
        pivot = spent.pop(key)
        for i in users.pop(key) - {chosen}:
            rows[i] = _combined(rows[i], pivot, -rows[i].pop(key), spent)
            for other in spent.keys() - known:
                (users[other].add if other in rows[i] else users[other].discard)(i)
        for other in spent.keys() - known:
            users[other].discard(chosen)
            heappush(queue, (len(users[other]), rank[other], other))


def _combined(row: _Row, pivot: fmpq_mpoly, factor: fmpq_mpoly, spent: _Row) -> _Row:
    """pivot * row + factor * spent, without a common factor."""
    if is_number := pivot.is_constant():
        factor = factor / pivot
    else:
        longest = max(map(len, [factor, *row.values()])) * max(map(len, [pivot, *spent.values()]))
        limits.enforce(longest // 100, limits.POLYNOMIAL_TERMS, "the number of terms")
        row = {key: x * pivot for key, x in row.items()}
    for key, x in spent.items():
        if total := row.pop(key) + factor * x if key in row else factor * x:
            row[key] = total
    return row if is_number else _primitive(row)
