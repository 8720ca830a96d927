"""Chooses how the kernel should test each stability atom of a claim."""

from collections.abc import Iterator

from ..kernel.cases import Facts
from ..kernel.claims import Claim
from ..kernel.conditions import every, simplified
from ..kernel.spectra import REGIONS
from ..kernel.terms import CONNECTIVES, Term, make, parts_of
from ..kernel.unfolding import FAMILIES, Unfolding, hypotheses_of
from ..language.printing import text
from ..language.stating import setting_of
from .verdict import Record

_SIGN_PATTERNS = {"hurwitz": "metzler", "schur": "nonneg"}
_BY_ROOTS = (*REGIONS, "rho", "abscissa", "m_matrix", "posdef")
_BY_APPROXIMANTS = ("a-stable", "diagonal-pade")


def _stability_atoms(formula: Term) -> Iterator[Term]:
    if formula.op in _SIGN_PATTERNS:
        yield formula
    elif formula.op in CONNECTIVES:
        for part in formula.args:
            yield from _stability_atoms(part)


def _has(term: Term, *ops: str) -> bool:
    return any(part.op in ops for part in parts_of(term))


def shortcuts(claim: Claim, evidence: Record) -> Record:
    """The evidence, with the positive systems' own test wherever a matrix is plainly positive."""
    found = dict.fromkeys(a for f in (*claim.given, *claim.show) for a in _stability_atoms(f))
    if not found:
        return evidence
    unfolding, setting = Unfolding(claim, evidence), setting_of(claim)
    plain = (f for f in (*claim.assume, *unfolding.given) if not _has(f, *REGIONS))
    known = [unfolding.truth(formula).holds for formula in plain]
    _, facts = Facts({}).propagate(every([*unfolding.parametrisation, *known]))
    readings = {}
    for atom in found:
        argument = claim.expanded(atom.args[0])
        degrees = argument.args[1:] if argument.op == "pade" else ()
        if atom.op == "schur" and len(set(degrees)) == 1 and degrees[0].value >= 1:
            readings[text(atom, setting)] = {"test": "diagonal-pade"}
        if argument.op == "pade" or _has(argument, "abs"):
            continue
        signed = unfolding.truth(make(_SIGN_PATTERNS[atom.op], argument))
        if simplified(signed.holds, facts.possible) is True:
            readings[text(atom, setting)] = {"test": "minors"}
    readings |= evidence.get("readings", {})
    return evidence | {"readings": readings} if readings else evidence


def parametrisable(claim: Claim) -> dict[str, str]:
    given = set(map(claim.expanded, claim.given))
    squares = [x for x in claim.variables.values() if x.is_matrix and len(set(x.type.dims)) == 1]
    return {
        x.name: f
        for x in squares
        for f in FAMILIES
        if hypotheses_of(f, x) <= given or (f == "m-matrix" and make("m_matrix", x) in given)
    }


def facts_used(unfolding: Unfolding, evidence: Record) -> tuple[str, ...]:
    """The ledger entries behind a proof with this evidence."""
    claim, readings = unfolding.claim, unfolding.meaning.readings
    families = evidence.get("parametrise", {}).values()
    by_signs = [atom.op for atom, r in readings.items() if r.test not in _BY_APPROXIMANTS]
    parts = list(parts_of(*map(claim.expanded, (*unfolding.given, *claim.show))))
    uses = {
        "a-stability": len(by_signs) < len(readings),
        "copositivity": any(part.op == "strictly_copositive" for part in parts),
        "m-matrix": bool(by_signs or families),
        "perron-frobenius": "schur" in (*by_signs, *families)
        or any(part.op in ("rho", "abscissa", "primitive") for part in parts),
        "routh-hurwitz": any(part.op in _BY_ROOTS and part not in readings for part in parts),
    }
    return tuple(fact for fact, is_used in uses.items() if is_used)
