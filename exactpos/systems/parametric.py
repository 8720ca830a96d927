"""For which values of its parameters a statement about a system holds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..algebra.algebraic import RealAlgebraic
from ..algebra.inequalities import solved_for
from ..algebra.intervals import Span, cells, membership, merged
from ..algebra.rational_functions import (
    RationalFunction,
    coefficients_in,
    evaluate,
    irreducible_parts,
    natural_order,
    symbols_of,
)
from ..decide.conditions import Conditions, spans_of, total
from ..decide.prover import Effort, follows
from ..decide.reduction import Reduction
from ..decide.statements import claim_of, symbols_in
from ..decide.verdict import Cause, Verdict, together, undecided
from ..errors import InputError, suggestion
from ..kernel.rejection import TooLarge
from ..kernel.syntax import COMPARISONS, Expr, named
from ..language.building import FALSE, TRUE, all_of, any_of, apply, free_names, subterms
from ..language.numerals import numeral
from ..language.printing import readable
from .derivation import Derivation
from .domain import Assumptions
from .system import System

_SAMPLING = Effort(trials=40, solver_seconds=2)


def conditions_for(system: System, *show: Expr, reduction: Reduction | None = None) -> Conditions:
    return Conditions(replace(system, needs=()).claim(*map(total, show)), system.needs, reduction)


def derivations(
    goal: str,
    system: System,
    formula: Expr,
    solve_for: str | None,
    reduction: Reduction | None = None,
) -> Iterator[Derivation]:
    """Ever better results, so that a time limit keeps what was found."""
    result = Derivation(goal, system)
    own = symbols_in(system.claim(formula))
    require_parameter(solve_for, [*system.symbols, *own])
    yield result
    try:
        conditions = conditions_for(system, formula, reduction=reduction)
    except TooLarge as error:
        yield replace(result, verdict=undecided(f"it is beyond reach: {error}", Cause.TOO_LARGE))
        return
    condition = conditions.shortest()
    result = replace(result, formula=condition, verdict=conditions.confirmed(condition))
    yield from completed(result, system, own, solve_for)


def require_parameter(name: str | None, known: Sequence[str]) -> None:
    if name is not None and name not in known:
        raise InputError(f"--for {name}: there is no such parameter{suggestion(name, known)}")


def completed(
    result: Derivation, system: System, own: Sequence[str], solve_for: str | None
) -> Iterator[Derivation]:
    """With intervals, the solved form and sample points. `own` are the goal's own parameters."""
    formula = result.formula
    if formula is None or result.verdict.verdict != "proved":
        yield replace(result, formula=None)
        return
    if system.needs:
        note = f"the system is defined only where {readable(all_of(system.needs))}"
        result = replace(result, notes=(*result.notes, f"{note}; elsewhere the goal is not met"))
    yield (result := replace(result, unsolved=formula))
    names = sorted({*system.symbols, *own} - system.varied.keys(), key=natural_order)
    if len(used := free_names(formula) or names) == 1:
        result = _with_intervals(result, system, used[0])
    if solve_for and result.parameter != solve_for:
        result = _solved(result, system, solve_for)
    elif result.parameter is None and (gain := _gain(system, formula)):
        result = _solved_if_simple(result, system, gain)
    if solve_for and result.solved:
        result = replace(result, values={**_equated(result.solved, solve_for), **result.values})
    yield result
    if names:
        inside = _point([formula], system, names)
        broken = apply("not", total(formula))
        outside = _point([*system.needs, broken], system, names)
        if outside is None and system.needs:
            outside = _point([broken], system, names)
        yield replace(result, inside=inside, outside=outside)


def _point(formulas: list[Expr], system: System, names: list[str]) -> dict[str, str] | None:
    if all_of(formulas) == FALSE or formulas[-1] == apply("not", TRUE):
        return None
    verdict = follows(FALSE, [*system.assume, *formulas], _SAMPLING)
    values = dict.fromkeys(names, "1") | (verdict.counterexample or {})
    is_rational = all(numeral(value) is not None for value in values.values())
    return values if verdict.verdict == "refuted" and is_rational else None


def _with_intervals(result: Derivation, system: System, name: str) -> Derivation:
    """Assumptions on this parameter alone narrow the intervals; a tie to others forbids them."""
    formula = result.formula or FALSE
    assumed = [f for f in system.assume if name in free_names(f)]
    spans, allowed = spans_of([*assumed, formula]), spans_of(assumed)
    if spans is None or allowed is None or free_names(*assumed, formula) not in ([], [name]):
        return result
    same = follows(apply("iff", formula, membership(name, spans)), assumed, Effort(trials=0))
    if same.verdict != "proved":
        return result
    loose = _widened(spans, allowed)
    solved = membership(name, loose, lambda x, relation, end: apply(relation, named(x), end.term()))
    ends = [end for span in loose for end in (span.low, span.high) if end]
    return replace(
        result,
        formula=solved if all(end.minpoly.degree() <= 2 for end in ends) else formula,
        verdict=_joined(result.verdict, same),
        parameter=name,
        solved=solved,
        intervals=tuple(span.interval() for span in spans),
    )


def _widened(spans: list[Span], allowed: list[Span]) -> list[Span]:
    """Without the ends that only repeat an assumption."""
    ends: list[RealAlgebraic] = sorted({e for s in spans + allowed for e in (s.low, s.high) if e})
    pieces = list(cells(ends, positive_only=False))

    def within(cell: Span, union: list[Span]) -> bool:
        return any(span.holds(cell.member()) for span in union)

    runs = merged((cell, within(cell, spans) or not within(cell, allowed)) for cell in pieces)
    return [run for run in runs if any(run.holds(span.member()) for span in spans)]


def _gain(system: System, formula: Expr) -> str | None:
    """The one symbol of the condition that only controlled sources hold; or with no circuit, K."""
    elements = system.circuit.network.elements if system.circuit else ()
    passive = {name for e in elements for name in symbols_of(e.value)}
    sources = (e for e in elements if e.kind in "EGN")
    active = {name for e in sources for x in e.terms.values() for name in symbols_of(x)}
    gains = (active - passive if elements else {"K", "k"}) & set(free_names(formula))
    return gains.pop() if len(gains) == 1 else None


def _solved_if_simple(result: Derivation, system: System, name: str) -> Derivation:
    """Nobody asked for it, so it must be whole, not much longer, and trusted as much."""
    sides = [term.args for term in subterms(result.formula or FALSE) if term.op in COMPARISONS]
    differences = (evaluate(left) - evaluate(right) for left, right in sides)
    parts = (irreducible_parts(x) for x in differences if isinstance(x, RationalFunction))
    if any(len(coefficients_in(f, name) or range(4)) > 3 for part in parts for f, _ in part):
        return result
    solved = _solved(result, system, name)
    is_whole = solved.formula == solved.solved and solved.notes == result.notes
    is_short = len(readable(solved.formula or FALSE)) <= 2 * len(readable(result.formula or FALSE))
    is_trusted = solved.verdict.trust == result.verdict.trust
    return solved if is_whole and is_short and is_trusted else result


def _pruned(formula: Expr, known: list[Expr]) -> Expr:
    """Without the comparisons that the assumptions and the neighbouring ones settle."""
    if formula.op in COMPARISONS:
        assumed = Assumptions(known)
        if assumed.imply(total(formula)):
            return TRUE
        return FALSE if assumed.imply(apply("not", total(formula))) else formula
    if formula.op not in ("and", "or"):
        return formula
    parts = list(formula.args)
    for k in range(len(parts)):
        siblings = [total(part) for part in parts[:k] + parts[k + 1 :] if formula.op == "and"]
        parts[k] = _pruned(parts[k], [*known, *siblings])
    return all_of(parts) if formula.op == "and" else any_of(parts)


def _solved(result: Derivation, system: System, name: str) -> Derivation:
    formula = result.formula or FALSE
    parts = formula.args if formula.op == "and" else ()
    siblings = [part for part in parts if name not in free_names(part)]
    solved = solved_for(formula, name, Assumptions([*system.assume, *siblings]).signs)
    if any(term.op in ("or", "sqrt") for term in subterms(solved)):
        solved = _pruned(solved, list(system.assume))
    check = claim_of(total(solved), assume=system.assume, exactly_when=total(formula))
    same = Conditions(claim_of(TRUE)).checked([check])
    if same.verdict != "proved":
        return result
    # Other tools evaluate every part of a condition, so it is replaced only by a total one.
    assumed = Assumptions(system.assume)
    risky = [term for term in subterms(solved) if term.op in ("1/", "sqrt")]
    is_safe = all(assumed.imply(apply("defined", term)) for term in risky)
    comparisons = (t for t in subterms(solved) if t.op[0] in "<=>!" and name in free_names(t))
    is_whole = all(
        t.args[0] == named(name) and name not in free_names(t.args[1]) for t in comparisons
    )
    return replace(
        result,
        formula=solved if is_safe else formula,
        verdict=_joined(result.verdict, same),
        parameter=name,
        solved=solved,
        intervals=None,
        notes=result.notes
        + (f"a part of degree above 2 in {name} is left unsolved",) * (not is_whole),
    )


def _joined(main: Verdict, further: Verdict) -> Verdict:
    return together([main, further], main.reason)


def _equated(formula: Expr, name: str) -> dict[str, Expr]:
    parts = formula.args if formula.op == "and" else (formula,)
    sides = (part.args[1] for part in parts if part.op == "=" and part.args[0] == named(name))
    value = next((side for side in sides if name not in free_names(side)), None)
    return {name: value} if value else {}
