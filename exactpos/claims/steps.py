"""An author's steps towards a proof for every n, read in the names of the statement."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..decide.every_size.argument import Assertion, Hint, Induction, Supposition, Use
from ..decide.every_size.knowledge import binding_for, instance
from ..decide.every_size.library import Library
from ..errors import InputError, at, quoted, suggestion
from ..kernel.rejection import Rejected
from ..kernel.terms import Term, parts_of, variable
from ..kernel.types import SCALAR, Type
from .statement import Statement

_CASES = ("real", "pair", "product")


class _Reader:
    def __init__(self, statement: Statement, library: Library) -> None:
        self.statement, self.library, self.further = statement, library, dict[str, Term]()

    def _term(self, source: object, local: Mapping[str, Type], is_formula: bool = True) -> Term:
        earlier = {name: x.type for name, x in self.further.items()}
        term = self.statement.further(source, {**earlier, **local}, is_formula)
        known = {*self.statement.claim.variables, *local}
        self.further |= {
            x.name: x for x in parts_of(term) if x.op == "name" and x.name not in known
        }
        return term

    def _assertion(self, source: str, local: dict[str, Type]) -> Assertion:
        """The later steps may speak of what it says exists."""
        inner = formula = self._term(source, local)
        claim, names = self.statement.claim, []
        while inner.op == "exists":
            name, inner = inner.args
            if name.name in (*claim.variables, *claim.let, *self.further, *local):
                break
            local[name.name] = name.type
            names.append(variable(name.name, name.type))
        return Assertion(source, formula, names=names)

    def _use(self, name: str, values: Mapping[str, Any], local: Mapping[str, Type]) -> Use:
        """A variable that is given no value stands for the one of its own name."""
        if (lemma := self.library.lemmas.get(name)) is None:
            raise InputError(f"there is no lemma {name}{suggestion(name, self.library.lemmas)}")
        if unknown := sorted(values.keys() - lemma.claim.variables.keys()):
            raise InputError(f"{name} has no variable {unknown[0]}")
        terms = {x: self._term(str(values.get(x, x)), local, False) for x in lemma.claim.variables}
        try:
            instance(lemma, binding_for(lemma, terms))
        except Rejected as error:
            raise InputError(f"{name} does not take these values: {error}") from None
        return Use(name, terms)

    def read(self, steps: Any, outer: Mapping[str, Type]) -> Iterator[Hint]:
        local = dict(outer)
        for step in steps if isinstance(steps, list | tuple) else [steps]:
            match step:
                case str():
                    yield self._assertion(step, local)
                case {"use": str(name), **values}:
                    yield self._use(name, values, local)  # type: ignore[arg-type]
                case {"suppose": condition, "steps": [*inner], **rest} if not rest:
                    yield Supposition(self._term(condition, local), list(self.read(inner, local)))
                case {"induction": term, "invariant": invariant, **rest} if set(rest) <= {*_CASES}:
                    approximant = self._term(term, local, is_formula=False)
                    kinds = dict.fromkeys("arm", SCALAR) | dict.fromkeys("XY", approximant.type)
                    cases = [list(self.read(rest.get(case, ()), kinds)) for case in _CASES]
                    yield Induction(approximant, self._term(invariant, kinds), cases)
                case _:
                    raise InputError(
                        f"{quoted(str(step))} is not a formula, nor a table with 'use', with"
                        " 'suppose' and 'steps', or with 'induction' and 'invariant'"
                    )


def read_steps(statement: Statement, steps: Any, library: Library) -> tuple[list[Hint], list[Term]]:
    """With the variables that only they mention."""
    reader = _Reader(statement, library)
    with at("proof"):
        return list(reader.read(steps, {})), list(reader.further.values())
