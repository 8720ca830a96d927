"""An entry's formula, with what the grammar of statements lacks: indexed names, exp and log."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from .. import limits
from ..errors import InputError, quoted
from ..kernel.syntax import Expr, number
from ..language.building import apply, substitute
from ..language.latex import GREEK
from ..language.numerals import plain

_LOG, _EXP = partial(apply, "log"), partial(apply, "exp")
# A spreadsheet's LOG is to base 10, and so is not here.
_FUNCTIONS: dict[str, Callable[[Expr], Expr]] = {
    **dict.fromkeys(["log", "ln", "Log", "Ln", "LN"], _LOG),
    **dict.fromkeys(["exp", "Exp", "EXP"], _EXP),
    **dict.fromkeys(["Sqrt", "SQRT"], lambda x: apply("sqrt", x)),
    "log2": lambda x: apply("*", _LOG(x), apply("1/", _LOG(number(2)))),
    "log10": lambda x: apply("*", _LOG(x), apply("1/", _LOG(number(10)))),
}
_CALL = re.compile(
    rf"(?<![A-Za-z_])(?:(?:np|numpy|math|sp|sympy)\.)?({'|'.join(_FUNCTIONS)})\s*[(\[]"
)
_NAME = r"[A-Za-z_][A-Za-z_0-9]*"
_INDICES = r"\s*([0-9]+(?:\s*,\s*[0-9]+)*)\s*"
_INDEXED = re.compile(
    rf"Subscript\[\s*(\w+)\s*,\s*(\w+(?:\s*,\s*\w+)*)\s*\]"
    rf"|({_NAME})(?:\({_INDICES}\)|\[\[{_INDICES}\]\]|\[{_INDICES}\])"
)
_RAISED_POINT = re.compile(r"(?<![\w.,^])[0-9]+[·⋅](?!10[-−–^⁻⁺⁰¹²³⁴-⁹])[0-9]+(?![0-9]|[.,][0-9])")
_SHORT_FUNCTIONS = {"ln", "lg", "re", "im", "eq", "ne", "pi", "gamma", "zeta", "psi"}


def parsed(text: str) -> Expr:
    # Plain numbers never get here, and so never wait for the grammar to load.
    from ..language.parsing import parse

    return parse(text)


def refuse_raised_points(text: str, is_cell: bool = False) -> None:
    """Some journals print 0·5 for a half. Outside a table, 2·3 is a product."""
    for found in () if text.isascii() else _RAISED_POINT.finditer(text):
        if is_cell or re.search(r"\b0", found[0]):
            raise InputError(
                f"the dot in {quoted(found[0])} may be a decimal point or a product; write . or *"
            )


def is_symbol_like(name: str) -> bool:
    """One letter or a Greek one, with any index, as opposed to a word."""
    stem = re.sub(r"_\w*$|[0-9]+$", "", name)
    return len(stem) == 1 or stem in GREEK


@dataclass
class Formulas:
    """Reads those of one source, in which k(1) is the symbol k1 unless that is taken."""

    _meanings: dict[str, str] = field(default_factory=dict)

    @property
    def indexed(self) -> dict[str, str]:
        """How each indexed symbol was written."""
        return {name: text for name, text in self._meanings.items() if text != name}

    def term(self, text: str, is_flat: bool = False) -> Expr:
        limits.enforce(len(text), limits.FORMULA_CHARACTERS, "the length of a formula")
        refuse_raised_points(text)
        source = re.sub(r"\.(?=[*/^])", "", plain(text)).strip()
        return self._term(source if is_flat else self.flattened(source), 0)

    def flattened(self, text: str) -> str:
        """With each indexed name as one word."""
        for name in re.findall(rf"(?<![\w.]){_NAME}", _INDEXED.sub(" ", text)):
            self._claim(name, name)
        return _INDEXED.sub(self._flat, text)

    def _flat(self, match: re.Match[str]) -> str:
        stem, indices = filter(None, match.groups())
        if not match[1] and not _takes_an_index(stem, match[0][len(stem)]):
            return match[0]
        parts = [part.strip() for part in indices.split(",")]
        joint = "" if parts[0].isdigit() and not stem[-1].isdigit() else "_"
        name = stem + joint + "_".join(parts)
        self._claim(name, f"{stem}({','.join(parts)})")
        is_before_a_factor = re.match(r"[\w(]", match.string[match.end() : match.end() + 1])
        return name + " " if is_before_a_factor else name

    def _claim(self, name: str, meaning: str) -> None:
        earlier = self._meanings.setdefault(name, meaning)
        if earlier != meaning:
            raise InputError(f"{earlier} and {meaning} would both be the symbol {name}; rename one")

    def _term(self, source: str, depth: int) -> Expr:
        """Each call is parsed by itself, while a name of the same length holds its place."""
        limits.enforce(depth, limits.NESTING, "the nesting of a formula")
        calls, pieces, done = dict[str, Expr](), [], 0
        while call := _CALL.search(source, done):
            end = closing(source, call.end() - 1)
            holder = f"_{len(calls)}_"
            while holder in source:
                holder += "_"
            argument = self._term(source[call.end() : end], depth + 1)
            calls[holder] = _FUNCTIONS[call[1]](argument)
            spaced = f" {holder} " if call.start() else f"{holder} "
            pieces += [source[done : call.start()], spaced.ljust(end + 1 - call.start())]
            done = end + 1
        if not calls:
            return parsed(source)
        blanked = "".join([*pieces, source[done:]])
        try:
            return substitute(parsed(blanked), calls)
        except InputError as error:
            raise InputError(str(error).replace(quoted(blanked.strip()), quoted(source))) from None


def _takes_an_index(name: str, bracket: str) -> bool:
    """erf(1) must not pass for a symbol, so only names that no function has may do so."""
    if name in _FUNCTIONS or name.lower() in _SHORT_FUNCTIONS - (
        {"gamma"} if bracket == "[" else set()
    ):
        return False
    return len(name) <= 2 or is_symbol_like(name) or (bracket == "[" and name.islower())


def closing(text: str, start: int) -> int:
    """Of the bracket that opens there."""
    depth = 0
    for bracket in re.compile(r"[()\[\]{}]").finditer(text, start):
        depth += 1 if bracket[0] in "([{" else -1
        if not depth:
            return bracket.start()
    raise InputError(f"{quoted(text)}: the bracket at character {start + 1} is not closed")


def with_pi(term: Expr, value: Expr) -> Expr:
    if term.op == "pi":
        return value
    return Expr(term.op, tuple(with_pi(arg, value) for arg in term.args), term.name, term.value)
