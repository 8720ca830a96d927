"""The one entry to the kernel: does this evidence establish this verdict on this statement?"""

from typing import Any

from . import cases, inertia, numeric, roots
from .calculus.proofs import check_for_every_size
from .claims import Claim, read_claim
from .packed import read_matrix
from .rejection import Contradicted, Rejected, TooLarge, field, only_keys, require, typed
from .rows import Rows
from .syntax import rational
from .unfolding import Unfolding

FORMAT = 2
_Record = dict[str, Any]
_AXIS, _CIRCLE = ("left", "axis", "right"), ("inside", "on", "outside")
_KEYS_OF_RULES = {
    "contracting-vector": ("vector", "blocks"),
    "growing-vector": ("vector", "side"),
    "trace": (),
    "inertia": (*inertia.KEYS, "shift"),
    "root-count": ("polynomial", "vector", "discs", "bits"),
}


def check(certificate: object) -> Claim | None:
    """Raises Rejected unless the certificate is valid. Returns its claim, if it is about one.

    The engine may pass a numeric matrix as Rows, which spares it spelling a million entries.
    """
    record = typed(certificate, dict, "a certificate")
    require(field(record, "format", int) == FORMAT, f"the kernel reads format {FORMAT} only")
    only_keys(record, "format", "statement", "verdict", "evidence")
    statement, evidence = field(record, "statement", dict), field(record, "evidence", dict)
    verdict = field(record, "verdict", str)
    require(verdict in ("proved", "refuted"), "'verdict' must be proved or refuted")
    try:
        if "circuit" in statement:
            from .circuits import check_circuit

            rest = ({k: x for k, x in d.items() if k != "circuit"} for d in (statement, evidence))
            claim = check(record | dict(zip(("statement", "evidence"), rest, strict=True)))
            check_circuit(statement, evidence, claim)
            return claim
        name, claim = statement.get("property"), None
        if name in _OF_NUMBERS:
            holds = _OF_NUMBERS[name](statement, evidence)
        else:
            require("property" not in statement or name == "every-size", "unknown property")
            claim, context = read_claim({k: x for k, x in statement.items() if k != "property"})
            holds = (
                check_for_every_size(claim, context, evidence) if name else _sized(claim, evidence)
            )
    except (RecursionError, MemoryError) as error:
        raise TooLarge("the certificate is nested too deeply, or is too large") from error
    except (TypeError, ValueError, LookupError, ArithmeticError) as error:
        raise Rejected(f"the certificate is malformed: {error}") from error
    established = "proved" if holds else "refuted"
    if established != verdict:
        raise Contradicted(f"the evidence shows the statement {established}, not {verdict}")
    return claim


def _matrix(statement: _Record, name: str) -> Rows:
    require(name in statement, f"'{name}' is missing")
    data = statement[name]
    matrix = data if isinstance(data, Rows) else read_matrix(data)
    require(name != "A" or matrix.height == matrix.width, "A must be square")
    return matrix


def _positive(statement: _Record, evidence: _Record) -> bool:
    only_keys(statement, "property", "kind", "A", "B", "C", "D")
    kind = field(statement, "kind", str)
    require(kind in ("continuous", "discrete"), f"unknown kind {kind!r}")
    require(evidence == {"rule": "signs"}, "positivity goes by the rule 'signs', with no other key")
    matrices = {
        name: _matrix(statement, name) for name in "ABCD" if name in statement or name == "A"
    }
    return all(
        numeric.is_signed(matrix, diagonal_too=name != "A" or kind == "discrete")
        for name, matrix in matrices.items()
    )


def _stable(statement: _Record, evidence: _Record) -> bool:
    only_keys(statement, "property", "A")
    matrix, discrete = _matrix(statement, "A"), statement["property"] == "schur"
    rule = field(evidence, "rule", str)
    require(rule in _KEYS_OF_RULES, f"unknown rule {rule!r}")
    only_keys(evidence, "rule", *_KEYS_OF_RULES[rule])
    if rule == "contracting-vector":
        numeric.check_contracting_vector(matrix, discrete, evidence)
    elif rule == "growing-vector":
        numeric.check_growing_vector(matrix, discrete, evidence)
    elif rule == "trace":
        numeric.check_trace(matrix, discrete)
    elif rule == "inertia":
        stable = inertia.count(matrix, discrete, evidence) == matrix.width
        require(not stable or "shift" not in evidence, "rule 'inertia': a shift can only refute")
        return stable
    else:
        poly = numeric.characteristic_polynomial(matrix, evidence)
        return roots.counts(poly, evidence, (discrete,))[0] == matrix.width
    return rule == "contracting-vector"


def _root_counts(statement: _Record, evidence: _Record) -> bool:
    subject = "A" if "A" in statement else "polynomial"
    only_keys(statement, "property", subject, *_AXIS, *_CIRCLE)
    stated = tuple(field(statement, key, int) for key in _AXIS + _CIRCLE)
    rule = field(evidence, "rule", str)
    if rule == "inertia":
        only_keys(evidence, "rule", "axis", "circle")
        matrix, found = _matrix(statement, "A"), list[int]()
        for boundary in ("axis", "circle"):
            only_keys(part := field(evidence, boundary, dict), *inertia.KEYS)
            within = inertia.count(matrix, boundary == "circle", part)
            found += [within, 0, matrix.width - within]
        return stated == tuple(found)
    require(rule == "root-count", "roots go by the rule 'root-count' or 'inertia'")
    if subject == "A":
        only_keys(evidence, "rule", *_KEYS_OF_RULES["root-count"])
        poly = numeric.characteristic_polynomial(_matrix(statement, "A"), evidence)
    else:
        only_keys(evidence, "rule", "discs", "bits")
        poly = roots.integral([rational(c) for c in reversed(field(statement, subject, list))])
        require(poly, "the polynomial is zero")
    return stated == roots.counts(poly, evidence, (False, True))


def _sized(claim: Claim, evidence: _Record) -> bool:
    if "energy" in evidence:
        from .energy import unsettled

        claim = unsettled(claim, field(evidence, "energy", list))
        evidence = {key: x for key, x in evidence.items() if key != "energy"}
    if field(evidence, "rule", str) == "counterexample":
        only_keys(evidence, "rule", "values", "readings", "witnesses", "proof")
        Unfolding(claim, evidence).require_violation(evidence)
        return False
    require("values" not in evidence, "unknown key 'values'")
    unfolding = Unfolding(claim, evidence)
    failure = unfolding.failure()
    if "box" in evidence:
        from .boxes import without_box

        failure = without_box(failure, unfolding.variables, field(evidence, "box", dict))
    read = "readings", "parametrise", "witnesses", "box"
    cases.refute_by(failure, evidence, unfolding.polynomials(), *read)
    return True


_OF_NUMBERS = {
    "positive": _positive,
    "hurwitz": _stable,
    "schur": _stable,
    "root-counts": _root_counts,
}
