"""Verdicts on a system with constants such as log(2), from enclosures of those constants.

A verdict is given only if it is the same for every value in the enclosures. The kernel checks
that, but not the enclosures themselves, so the trust is `algebra`.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction

from flint import acb_mat, ctx

from ..algebra.balls import ball_matrix, bounds_of, bracketing
from ..algebra.constants import TRANSCENDENTAL, is_transcendental
from ..algebra.decimals import decimal
from ..algebra.rational_functions import Entry, evaluate, to_term
from ..decide.prover import decide
from ..decide.verdict import Verdict, undecided, weakest
from ..kernel.numeric import is_signed
from ..kernel.syntax import Expr, named, number, parse
from ..language.building import all_of, apply, free_names
from ..language.printing import readable
from ..language.spelling import fresh_name
from .system import System

Judge = Callable[[System], Verdict]
_DIGITS = 40
_ROUNDED = re.compile(r"-?\b[0-9]{30,999}/[0-9]{1,999}\b")
_LARGEST_ENCLOSED_SPECTRUM = 200


class StandIns:
    """A symbol for each constant, and the bounds that pin it down."""

    def __init__(self, taken: Iterable[str], digits: int = _DIGITS) -> None:
        self._taken, self._digits = set(taken), digits
        self.names: dict[Expr, str] = {}
        self.bounds: list[Expr] = []

    def term(self, term: Expr) -> Expr:
        if term.op not in TRANSCENDENTAL:
            return Expr(term.op, tuple(map(self.term, term.args)), term.name, term.value)
        if term not in self.names:
            wanted = "_".join(re.findall(r"\w+", readable(term)))[:30]
            self.names[term] = name = fresh_name(wanted, {*self._taken, *self.names.values()})
            low, high = map(number, bounds_of(evaluate(term), self._digits))
            self.bounds += [apply(">=", named(name), low), apply("<=", named(name), high)]
        return named(self.names[term])

    def entry(self, entry: Entry) -> Entry:
        return evaluate(self.term(to_term(entry, factor=False)))

    def system(self, system: System) -> System:
        matrices = {
            name: matrix.mapped(lambda _i, _j, x: self.entry(x))
            for name, matrix in system.matrices.items()
        }
        assume, needs = (tuple(map(self.term, fs)) for fs in (system.assume, system.needs))
        return replace(system, matrices=matrices, assume=(*assume, *self.bounds), needs=needs)

    @property
    def legend(self) -> str:
        return ", ".join(f"{name} stands for {readable(x)}" for x, name in self.names.items())

    def explained(self, verdict: Verdict) -> Verdict:
        """One about every value of the stand-ins, as one about the constants."""
        if verdict.verdict == "undecided":
            return verdict
        is_named = any(name in verdict.reason for name in self.names.values())
        how = f"where {self.legend}" if is_named else "throughout the enclosures of the constants"
        return _enclosed(verdict, how)


def without_constants(formulas: Iterable[Expr]) -> list[Expr]:
    """The formulas in their order, and then the bounds. What these imply, the originals do."""
    formulas = list(formulas)
    if not is_transcendental(*formulas):
        return formulas
    stand_ins = StandIns(free_names(*formulas))
    return [*map(stand_ins.term, formulas), *stand_ins.bounds]


def with_stand_ins(system: System) -> System:
    """For a condition on parameters, which is then one on the constants too."""
    if not system.has_constants:
        return system
    stand_ins = StandIns({*system.symbols, *free_names(*system.assume)}, digits=10)
    return stand_ins.system(system).noting(stand_ins.legend)


def _enclosed(verdict: Verdict, how: str) -> Verdict:
    trust = weakest([verdict.trust, "algebra"])
    reason = _ROUNDED.sub(lambda long: f"≈ {decimal(Fraction(long[0]))}", verdict.reason)
    return replace(verdict, reason=f"{how}, {reason}", trust=trust)


def by_bounds(system: System, judge: Judge, best: int) -> Verdict | None:
    """For a property that can only be gained as entries rise (`best` = 1), or fall (0)."""
    if system.symbols or system.needs:
        return None
    for digits in (_DIGITS, 10 * _DIGITS):
        pairs = {name: bracketing(m, digits) for name, m in system.matrices.items()}
        for side, outcome in ((1 - best, "proved"), (best, "refuted")):
            matrices = {name: pair[side] for name, pair in pairs.items()}
            verdict = judge(replace(system, matrices=matrices, assume=()))
            if verdict.verdict == outcome:
                return _enclosed(verdict, f"even with the entries rounded {('down', 'up')[side]}")
    return None


def is_surely_signed(system: System) -> bool:
    """Whether A is Metzler, or nonnegative if discrete, throughout its enclosure."""
    low = bracketing(system.matrices["A"], _DIGITS)[0]
    return is_signed(low.integers, system.is_discrete)


def by_spectrum(system: System) -> Verdict | None:
    if system.size > _LARGEST_ENCLOSED_SPECTRUM:
        return None
    with ctx.workprec(256):
        found = acb_mat(ball_matrix(system.matrices["A"])).eig(multiple=True, nonstop=True)
        excesses = [abs(z) - 1 if system.is_discrete else z.real for z in found]
    if all(excess < 0 for excess in excesses):
        return Verdict("proved", "every eigenvalue is enclosed in the stable region", "algebra")
    if any(excess > 0 for excess in excesses):
        return Verdict("refuted", "an eigenvalue is enclosed outside the stable region", "algebra")
    return None


def by_stand_ins(system: System, judge: Judge, formula: Expr | None) -> Verdict:
    """`formula` says what `judge` decides. Without it a refutation cannot be confirmed."""
    stand_ins = StandIns({*system.symbols, *free_names(*system.assume)})
    general = stand_ins.system(system)
    verdict = judge(general)
    if verdict.verdict != "refuted":
        return stand_ins.explained(verdict)
    found = verdict.counterexample or {}
    kept = {name: x for name, x in found.items() if name not in stand_ins.names.values()}
    if formula is not None and all(re.fullmatch(r"[-0-9/]+", str(x)) for x in kept.values()):
        there = general.with_values({name: evaluate(parse(x)) for name, x in kept.items()})
        failure = all_of([apply("not", formula), *there.assume, *there.needs])
        bounded = replace(there, assume=tuple(stand_ins.bounds), needs=())
        if (fails := decide(bounded.claim(failure))).verdict == "proved":
            reason = f"{readable(formula)} fails throughout the enclosures of the constants"
            refuted = replace(fails, verdict="refuted", reason=reason, counterexample=kept or None)
            return replace(refuted, trust=weakest([fails.trust, "algebra"]))
    return undecided("the enclosures of its constants do not settle it")
