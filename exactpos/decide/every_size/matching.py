"""Ways to read a formula as the conclusion of a lemma."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from ...kernel.calculus.identities import equal
from ...kernel.claims import Claim
from ...kernel.terms import Term, make, minus
from ...kernel.types import Dim, within

Binding = dict[str, Term]


def sizes_for(lemma: Claim, terms: Mapping[str, Term]) -> dict[str, Dim]:
    """The dimensions at which the lemma's variables have the shapes of these terms."""
    shapes = ((x.type.dims, terms[name].type.dims) for name, x in lemma.variables.items())
    pairs = (pair for ours, theirs in shapes for pair in zip(ours, theirs, strict=False))
    return {name: dim for name, dim in pairs if isinstance(name, str) and name in lemma.dimensions}


def _joined(op: str, parts: Sequence[Term]) -> Term:
    return parts[0] if len(parts) == 1 else make(op, *parts)


def _flat(op: str, term: Term) -> list[Term]:
    return [part for arg in term.args for part in _flat(op, arg)] if term.op == op else [term]


def _groupings(pattern: Term, term: Term) -> Iterator[list[Term]]:
    """The parts of a sum or product, in as many groups as the pattern has parts."""
    parts, count = _flat(pattern.op, term), len(pattern.args)
    if pattern.op == "*" and not pattern.args[0].is_matrix:
        scalars = [part for part in parts if not part.is_matrix]
        if 0 < len(scalars) < len(parts):
            yield [_joined("*", scalars), _joined("*", [p for p in parts if p.is_matrix])]
        return
    if len(term.args) == count:
        yield list(term.args)
    for cuts in combinations(range(1, len(parts)), count - 1):
        groups = [_joined(pattern.op, parts[a:b]) for a, b in pairwise([0, *cuts, len(parts)])]
        yield groups
        if pattern.op == "+" and count == 2:
            yield groups[::-1]


def matches(pattern: Term, term: Term, binding: Binding) -> Iterator[Binding]:
    if pattern.op == "name":
        if pattern.name in binding:
            if equal(binding[pattern.name], term):
                yield binding
        elif term.is_matrix if pattern.is_matrix else within(term.type, pattern.type):
            yield binding | {pattern.name: term}
    elif pattern.op == "-" and pattern.args[0].op == "name":
        yield from matches(pattern.args[0], minus(term), binding)
    elif pattern.op != term.op:
        return
    elif pattern.op in ("+", "*"):
        for groups in _groupings(pattern, term):
            yield from _pairwise(pattern.args, groups, binding)
    elif len(pattern.args) == len(term.args) and pattern.value == term.value:
        yield from _pairwise(pattern.args, term.args, binding)


def _pairwise(
    patterns: Sequence[Term], terms: Sequence[Term], binding: Binding
) -> Iterator[Binding]:
    if not patterns:
        yield binding
        return
    for wider in matches(patterns[0], terms[0], binding):
        yield from _pairwise(patterns[1:], terms[1:], wider)
