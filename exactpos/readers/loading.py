"""From any source and its options to a system whose assumptions make sense."""

import os
from collections.abc import Iterator, Mapping
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..algebra.constants import TRANSCENDENTAL
from ..algebra.matrices import Matrix
from ..algebra.rational_functions import Entry, has_constants, to_term
from ..decide.prover import follows, require_consistent
from ..errors import InputError, at, listed, suggestion
from ..kernel.syntax import Expr, named, number
from ..language.building import ZERO, apply, free_names, substitute, subterms
from ..language.numerals import plain
from ..language.printing import readable
from ..language.spelling import fresh_name
from ..systems.building import build, range_assumptions
from ..systems.domain import is_implied, with_plain_needs_dropped
from ..systems.enclosures import without_constants
from ..systems.system import System
from .descriptor import solve_descriptor
from .draft import Draft, condition
from .formulas import Formulas
from .objects import read_scalar
from .observing import complete, with_best_states
from .options import checked
from .sources import read_source

_ABOUT_PI = "pi was read as 3.14159…; if it is a rate, give it with --set pi=VALUE or rename it"


def load(source: Any, **options: Any) -> System:
    """Read a system from a file, a literal, or another library's object.

    The options are those of the command line: `kind`, `order`, `values` (for `--set`), `assume`,
    `inputs`, `at`, `transpose`, `negate`, `labels`, `range`, `decimal`, `sheet`, `encoding`,
    `dialect`, `subckt`, `ground` and `symbolic`.
    `floats="binary"` reads a float as its exact binary value.

    >>> load("[-a 1; 1 -2]", values={"a": "0.1"}).A
    Matrix([
    [-1/10,  1],
    [    1, -2]])
    """
    return _loaded(source, options, (), False)[0]


def load_matrix(source: Any, option: str) -> Matrix | None:
    """An option's own matrix, in any form that A may have."""
    if source is None:
        return None
    with at(option):
        system = load(source)
        system.require_kind("it", "continuous", "discrete")
        system.require_algebraic()
    return system.matrices["A"]


def load_with_extras(
    source: Any, options: Mapping[str, Any], extras: tuple[str, ...] = (), apart: bool = False
) -> tuple[System, dict[str, Entry], dict[str, str]]:
    """Also returns the values given for `extras`, such as a theorem's h. If they are kept `apart`
    from the system's symbols, those that meet one go by another name, which is returned too."""
    system, given, renamed = _loaded(source, options, extras, apart)
    system.require_algebraic()
    if any(map(has_constants, given.values())):
        raise InputError("--set: a value here cannot have an exponential or a logarithm in it")
    return system, given, renamed


def _loaded(
    source: Any, options: Mapping[str, Any], extras: tuple[str, ...], apart: bool
) -> tuple[System, dict[str, Entry], dict[str, str]]:
    draft = Draft(checked(options))
    if isinstance(source, System):
        _reopen(source, draft)
    else:
        read_source(source, draft)
    return finished(draft, source, extras, apart)


def finished(
    draft: Draft, source: Any, extras: tuple[str, ...] = (), apart: bool = False
) -> tuple[System, dict[str, Entry], dict[str, str]]:
    with (
        at(source)
        if isinstance(source, str | os.PathLike) and os.path.isfile(source)
        else nullcontext()
    ):
        complete(draft)
        system = _built(draft)
    symbols = {*system.symbols, *draft.values_used}
    renamed = {x: fresh_name(x, {*symbols, *extras}) for x in extras if apart and x in symbols}
    extra_names = tuple(renamed.get(name, name) for name in extras)
    values = _values(draft, [*system.symbols, *free_names(*system.assume), *extra_names])
    assume = tuple(dict.fromkeys(_assumptions(draft, system, extra_names)))
    system = replace(system, assume=assume, needs=tuple(draft.needs))
    # The value of a part that varies is only the middle of its range. And after R1=R1+5, a
    # netlist's own assumptions are about the new R1 already.
    kept = {*system.varied, *(system.symbols if system.reversible else ())}
    put_in = {name: x for name, x in draft.values_put_in.items() if name not in kept}
    if values or put_in:
        system = _at_values(system, values, put_in)
    _require_constants_known(system)
    if _has_pi_among_symbols(system) and _ABOUT_PI not in system.notes:
        system = system.noting(_ABOUT_PI)
    system = replace(
        system, assume=tuple(dict.fromkeys([*system.assume, *range_assumptions(system)]))
    )
    if not isinstance(source, System) or system.assume != source.assume:
        require_consistent(without_constants(system.assume))
    values |= put_in
    given = {x: values[name] for x, name in zip(extras, extra_names, strict=True) if name in values}
    return with_best_states(with_plain_needs_dropped(system)), given, renamed


def _reopen(system: System, draft: Draft) -> None:
    draft.kind, draft.matrices, draft.reversible = (
        system.kind,
        dict(system.matrices),
        system.reversible,
    )
    draft.states, draft.inputs, draft.notes = system.states, system.inputs, list(system.notes)
    draft.order, draft.delay, draft.steps = system.order, system.delay, system.steps
    draft.linearised_at, draft.is_realisation = system.linearised_at, system.is_realisation
    draft.is_oriented = system.is_oriented
    draft.foreign_symbols = dict(system.originals)
    draft.outputs, draft.circuit, draft.varied = system.outputs, system.circuit, dict(system.varied)
    draft.assume, draft.needs = list(system.assume), list(system.needs)
    draft.places = len(str(system.resolution.denominator)) - 1 if system.resolution else 0


def _built(draft: Draft) -> System:
    options, matrices = draft.options, draft.matrices
    for option, source in (("range", "a table"), ("inputs", "equations"), ("at", "equations")):
        if getattr(options, option) and option not in draft.options_used:
            raise InputError(f"--{option} is for {source}, and this is not that")
    draft.kind = draft.kind and plain(draft.kind).strip().lower()
    kind = options.kind or draft.kind or "continuous"
    if options.order is not None:
        with at("--order"):
            draft.order = read_scalar(options.order, Draft(options))
    if draft.order is not None and not options.kind and kind == "continuous":
        kind = "fractional-continuous"
    if (
        draft.kind
        and draft.kind != kind
        and (draft.kind, kind) != ("continuous", "fractional-continuous")
    ):
        raise InputError(f"the system is {draft.kind}, but --kind says {options.kind}")
    for name in [name for name in matrices if name[0] in "AE"]:
        matrices[name] = matrices[name].transposed() if options.transpose else matrices[name]
    for name in [name for name in matrices if name[0] == "A"]:
        matrices[name] = matrices[name].scaled(Fraction(-1)) if options.negate else matrices[name]
    if "E" in matrices and "A" in matrices:
        solve_descriptor(draft)
    if indexed := [f"{x} is {name}" for name, x in draft.formulas.indexed.items()]:
        draft.notes.append(f"indexed names are symbols: {listed(indexed, 4)}")
    return build(
        kind,
        matrices,
        draft.states,
        inputs=tuple(draft.inputs),
        assume=tuple(draft.assume),
        needs=tuple(draft.needs),
        reversible=draft.reversible,
        outputs=tuple(draft.outputs),
        circuit=draft.circuit,
        varied=draft.varied,
        order=draft.order,
        delay=draft.delay,
        originals=draft.foreign_symbols,
        linearised_at=draft.linearised_at,
        is_realisation=draft.is_realisation,
        is_oriented=draft.is_oriented or draft.reversible or options.transpose,
        steps=tuple(draft.steps),
        resolution=draft.resolution,
        notes=tuple(draft.notes),
    )


def _has_pi_among_symbols(system: System) -> bool:
    entries = (x for m in system.matrices.values() if m.symbols for *_, x in m.nonzeros())
    return not system.reversible and any("pi" in getattr(x, "variables", ()) for x in entries)


def _require_constants_known(system: System) -> None:
    """A constant can only be enclosed once its symbols have values."""
    symbolic = [m for m in system.matrices.values() if m.symbols] if system.has_constants else []
    terms = [*(to_term(x, factor=False) for m in symbolic for *_, x in m.nonzeros()), *system.needs]
    for part in (part for term in terms for part in subterms(term) if part.op in TRANSCENDENTAL):
        if names := free_names(part):
            raise InputError(
                f"{readable(part)} must be a constant: give {listed(names)} with --set, or write"
                " one symbol for the whole of it"
            )


def _values(draft: Draft, known: list[str]) -> dict[str, Entry]:
    values = {}
    for given, value in (draft.options.values or {}).items():
        name = draft.name(given)
        if name in draft.values_used:
            continue
        if name not in known:
            raise InputError(
                f"--set {name}: the system has no such symbol{suggestion(name, known)}"
            )
        with at(f"--set {name}"):
            values[name] = read_scalar(value, replace(draft, formulas=Formulas()))
    return values


def _assumptions(draft: Draft, system: System, extra_names: tuple[str, ...]) -> Iterator[Expr]:
    extra = draft.options.assume
    texts = [*draft.stated, *([extra] if isinstance(extra, str) else extra)]
    stated = [condition(text, draft) for text in texts if text != "positive"]
    # "R3 >= 0" replaces the default R3 > 0, while "R3 < 5" and "R3 > R1" add to it.
    bounded = {free_names(f)[0] for f in stated if len(free_names(f)) == 1 and _sets_the_sign(f)}
    defaults = list(draft.positive_by_default)
    if "positive" in texts:
        defaults += map(named, system.symbols)
    yield from (apply(">", term, ZERO) for term in defaults if term.name not in bounded)
    yield from draft.assume
    yield from stated
    known = [*system.symbols, *extra_names, *draft.values_used]
    for formula in stated[len([text for text in draft.stated if text != "positive"]) :]:
        names = free_names(formula)
        if names and not set(names) & {*known, *free_names(*(f for f in stated if f != formula))}:
            raise InputError(
                f"--assume '{readable(formula)}': the system has no symbol"
                f" {names[0]}{suggestion(names[0], known)}"
            )


def _sets_the_sign(formula: Expr) -> bool:
    """Whether an assumption on one symbol bounds it below, or allows no positive value."""
    (name,) = free_names(formula)
    if follows(apply("<=", named(name), ZERO), [formula]).verdict == "proved":
        return True
    far_below = substitute(formula, {name: number(-(10**100))})
    return follows(far_below, ()).verdict == "refuted"


def _at_values(system: System, values: dict[str, Entry], put_in: dict[str, Entry]) -> System:
    """Those that the reader has `put_in` are missing only from the assumptions."""
    result, kept = system.with_values(values), []
    terms = {name: to_term(value) for name, value in (put_in | values).items()}
    for before in system.assume:
        after = substitute(before, terms)
        if free_names(after):
            kept.append(after)
        elif not is_implied(after, ()):
            raise InputError(f"--set: the values break the assumption {readable(before)}")
    return replace(result, assume=tuple(kept))
