"""Verdicts about every value in the box of `--vary`: a proof for the whole, or its worst corner."""

import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from math import prod
from typing import Any

from ...algebra import boxes
from ...algebra.balls import ball_of
from ...algebra.boxes import Box, OutOfReach, Point
from ...algebra.points import small_value
from ...algebra.rational_functions import Entry, RationalFunction, substituted, variable
from ...algebra.unknowns import entry_of
from ...decide.counterexamples import refutes
from ...decide.prover import Effort, refutation
from ...decide.readings import facts_used, shortcuts
from ...decide.signs import refuted_by_kernel
from ...decide.statements import claim_of
from ...decide.verdict import Verdict, certified_claim
from ...errors import InputError
from ...kernel.boxes import weakened, without_box
from ...kernel.cases import Facts
from ...kernel.claims import Claim
from ...kernel.conditions import ANY, SIGNS, polynomials
from ...kernel.polynomials import as_ratio
from ...kernel.rejection import TooLarge
from ...kernel.syntax import named, spell
from ...kernel.unfolding import Unfolding
from ...language.building import FALSE, ZERO, apply, free_names
from ...lazy import np
from ..domain import assumptions_of
from ..stability import stable_formula
from ..system import System

_MOST_CORNERS = 1024
# With other symbols left open, each piece needs a search.
_MOST_PIECES, _MOST_OPEN_PIECES = 120, 12
_HINTS, _TRIALS = 3, 40


def trial_points(system: System) -> Iterator[Point]:
    """Allowed values: the middle of the box, with ever wilder values of the other symbols.

    A blind search would hardly ever hit the box.
    """
    middle = {name: (low + high) / 2 for name, (low, high) in system.varied.items()}
    others = [x for x in free_names(*map(named, system.symbols), *system.assume) if x not in middle]
    assumed, chance = assumptions_of(system), random.Random(0)
    signs = {x: SIGNS[">"] if assumed.plainly(apply(">", named(x), ZERO)) else ANY for x in others}
    allowed = claim_of(FALSE, assume=(*system.assume, *system.needs))
    for trial in range(_TRIALS if others else 1):
        point = middle | {x: small_value(chance, signs[x], trial // 3) for x in others}
        if refutes(allowed, {name: point[name] for name in allowed.variables}):
            yield point


def stability_throughout(system: System) -> Verdict | None:
    claim = system.claim(stable_formula(system))
    box = {name: ends for name, ends in system.varied.items() if name in claim.variables}
    names = [name for name in claim.variables if name not in box]
    trials = ({name: point[name] for name in claim.variables} for point in trial_points(system))
    worst = max(trials, key=partial(_badness, system), default=dict.fromkeys(names, Fraction(1)))
    others = {name: worst[name] for name in names}

    def refute(piece: Box) -> Verdict | None:
        hints: Any = [others | corner for corner in _worst_corners(system, piece, others)]
        return refutation(claim, Effort(hints=hints, trials=0))

    if (verdict := refute(box)) is not None:
        return verdict.because(f"this is the worst corner, where {verdict.reason}")
    return proved_on_box(claim, box, refute)


def proved_on_box(
    claim: Claim, box: Box, refute: Callable[[Box], Verdict | None] = lambda _: None
) -> Verdict | None:
    """Cuts the box until the kernel can bound each piece. `refute` may try the pieces' corners."""
    found: list[Verdict] = []
    with suppress(TooLarge, OutOfReach):
        evidence = shortcuts(claim, {})
        unfolding = Unfolding(claim, evidence)
        failure, variables = unfolding.failure(), unfolding.variables
        condition, facts = Facts({}).propagate(failure)
        box = {name: ends for name, ends in box.items() if named(name) in variables.by_label}
        entries = [entry_of(as_ratio(base), variables) for base in polynomials(condition)]
        is_closed = claim.variables.keys() <= box.keys()
        budget = iter(range(_MOST_PIECES if is_closed else _MOST_OPEN_PIECES))

        def cuts(piece: Box) -> list[Any]:
            indexed = {variables.by_label[named(name)]: ends for name, ends in piece.items()}
            if refuted_by_kernel(weakened(condition, facts, indexed), variables)[1] is not None:
                return []
            if (refuted := refute(piece)) is not None:
                found.append(refuted)
            if found or next(budget, None) is None or not piece:
                raise OutOfReach
            name = _widest(piece, box, entries)
            low, high = piece[name]
            middle = (low + high) / 2
            halves = ({**piece, name: ends} for ends in ((low, middle), (middle, high)))
            return [name, spell(middle), *map(cuts, halves)]

        ranges = {name: list(map(spell, ends)) for name, ends in box.items()}
        record = {"ranges": ranges, "cuts": cuts(box)}
        proof = refuted_by_kernel(without_box(failure, variables, record), variables)[1]
        if proof is not None:
            verdict = certified_claim("proved", claim, evidence | proof | {"box": record})
            reason = "the Bernstein coefficients of its test have the right signs in the whole box"
            return replace(verdict, reason=reason, rests_on=facts_used(unfolding, evidence))
    return found[0] if found else None


def _widest(piece: Box, box: Box, entries: list[Entry]) -> str:
    """Of the variables whose worst value may lie inside their range, if there are any."""
    inner: set[str] = set()
    for entry in (entry for entry in entries if isinstance(entry, RationalFunction)):
        outer = set(entry.variables) - piece.keys()
        for sign in (1, -1):
            for case in boxes.worst_cases(entry.numerator * sign, piece, outer):
                inner.update(boxes.degrees(case.poly))
    names = [name for name in piece if name in inner] or list(piece)
    return max(names, key=lambda x: (piece[x][1] - piece[x][0]) / (box[x][1] - box[x][0]))


def _badness(system: System, point: Point) -> float:
    """A guess, by the eigenvalue that is furthest out."""
    try:
        values = np.linalg.eigvals(_floats(system, point))
    except (ArithmeticError, InputError, np.linalg.LinAlgError):
        return float("-inf")
    return float(max(abs(values) if system.is_discrete else values.real))


def _worst_corners(system: System, box: Box, others: Point) -> list[Point]:
    """Too many corners are searched greedily."""

    def badness(corner: Point) -> float:
        return _badness(system, others | corner)

    if 2 ** len(box) <= _MOST_CORNERS:
        corners = [dict(zip(box, ends, strict=True)) for ends in product(*box.values())]
    else:
        corners = list(_climbed(box, badness))
    return sorted(corners, key=badness, reverse=True)[:_HINTS]


def _climbed(box: Box, badness: Callable[[Point], float]) -> Iterator[Point]:
    for side in (0, 1):
        corner = {name: ends[side] for name, ends in box.items()}
        for name in [*box] * 3:
            corner = max((corner | {name: end} for end in box[name]), key=badness)
        yield corner


def _floats(system: System, point: Mapping[str, Fraction]) -> Any:
    values = {name: float(x) for name, x in point.items()}

    def value(poly: Any) -> float:
        names = poly.context().names()
        for name in (name for name in names if name not in values):
            values[name] = float(ball_of(substituted(variable(name), point)))
        return float(
            sum(
                float(c) * prod(values[x] ** int(k) for x, k in zip(names, powers, strict=True))
                for powers, c in poly.terms()
            )
        )

    array = np.zeros((system.size, system.size))
    for i, j, x in system.matrices["A"].nonzeros():
        array[i, j] = x if isinstance(x, Fraction) else value(x.numerator) / value(x.denominator)
    return array
