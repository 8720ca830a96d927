"""Differential and difference equations as text, with a plain name for each use of a state."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from .. import limits
from ..errors import InputError, at, quoted
from ..language.numerals import plain
from .brackets import inside, split_outside
from .formulas import Formulas, refuse_raised_points

_NAME = r"[A-Za-z_][A-Za-z_0-9]*"
_START = r"(?<![A-Za-z_])(?<![A-Za-z_][0-9])"
# dx/dt, d(x)/dt, dx(t)/dt, d/dt x and d^2x/dt^2
_LEIBNIZ = re.compile(
    rf"{_START}d(?:\^?\(?([1-9])\)?)? ?(?:\(({_NAME})\)|({_NAME})(?:\(\w+\))?)"
    rf" ?/ ?d(t|tau)(?:\^?\(?\1\)?)?(?!\w)"
    rf"|{_START}d ?/ ?d(t|tau) ?(?:\(({_NAME})\)| ({_NAME}))"
)
_PRIMED = re.compile(rf"{_START}({_NAME})('+)")
_SHIFT = r"(?:\[|\(|_\{|_\()\s*([A-Za-z])\s*(?:([-+])\s*([0-9]{1,3}))?\s*[\])}]"
_SHIFTED = re.compile(rf"{_START}({_NAME}?){_SHIFT}")
_ON_THE_LEFT = re.compile(
    rf"(?m)(?:^|;)[^=;\n#%\[,]*?"
    rf"(?:\w[\])]?['′’]|d ?/ ?dt|[\w)] ?/ ?dt|\w(?!\([sz]\)){_SHIFT}|\w[\u0307\u0308])[^=;\n]*="
)


def has_equations(text: str) -> bool:
    return "=" in text and bool(_ON_THE_LEFT.search(_decomposed(text[:10_000])))


def _decomposed(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFD", text)


class Use(NamedTuple):
    """A derivative of a state or an input, or its value so many steps on."""

    name: str
    order: int

    @property
    def symbol(self) -> str:
        return f"{self.name}__{self.order}".replace("-", "m")


class Equation(NamedTuple):
    """`number` counts them, and `text` is as it was written."""

    number: int
    text: str
    left: str
    right: str

    def __str__(self) -> str:
        return f"equation {self.number}, {quoted(self.text)}"


@dataclass
class Syntax:
    """The equations of one source. Their left sides say what is a state, and what is time."""

    equations: list[Equation]
    is_discrete: bool
    time: str
    states: list[str]
    uses: dict[str, Use] = field(default_factory=dict)

    def shown(self, use: Use) -> str:
        if not self.is_discrete:
            return use.name + "'" * use.order
        return f"{use.name}[{self.time}{use.order:+}]" if use.order else use.name

    def restored(self, message: str) -> str:
        """With the user's own spellings."""
        return re.sub(
            rf"{_NAME}__m?[0-9]+",
            lambda m: self.shown(self.uses[m[0]]) if m[0] in self.uses else m[0],
            message,
        )

    def with_symbols(self, text: str, varying: Collection[str]) -> str:
        """Each state and input, with its primes or its time, as one name."""

        def symbol(match: re.Match[str]) -> str:
            name, primes, time, sign, steps = match.groups()
            if name is None:  # a number, whose e is no state
                return match[0]
            rest = ""
            if name not in varying or time != self.time:  # exp(x), or the product x(y + 1)
                rest, sign = self.with_symbols(match[0][len(name + primes) :], varying), None
            if name not in varying:
                return name + primes + rest
            if primes if self.is_discrete else sign:
                raise InputError(
                    f"{quoted(match[0])} mixes derivatives and shifts in time; a model with delays"
                    " goes in a system file of the kind hybrid"
                )
            use = Use(name, len(primes) or int(f"{sign}{steps}" if sign else 0))
            self.uses[use.symbol] = use
            return f" {use.symbol} {rest}"

        whole = rf"[0-9.]+(?:[eE][-+]?[0-9]+)?|({_NAME}?)(?!(?!_[{{(])\w)('*)(?:{_SHIFT})?"
        return re.sub(whole, symbol, text)


def read_syntax(text: str, formulas: Formulas) -> Syntax:
    dotted = _decomposed(text).replace("\u0307", "'").replace("\u0308", "''")
    bare = re.sub(
        r"(?m)(?:#|//|(?<![0-9])(?<![0-9] )%).*$", "", unicodedata.normalize("NFC", dotted)
    )
    bare = inside(bare.strip()) if bare.lstrip().startswith("{") else bare  # Mathematica's list
    for time in set(re.findall(r"_[{(]\s*([A-Za-z])\s*[-+]", bare)):  # beside x_{n+1}, x_n is x_{n}
        bare = re.sub(rf"(?<=\w)_{time}(?!\w)", f"_{{{time}}}", bare)
    lines = [line.strip() for line in split_outside(bare, r"[;,\n]") if line.strip()]
    equations, times = [], set()
    for number, line in enumerate(lines, 1):
        with at(Equation(number, line, "", "")):
            limits.enforce(len(line), limits.FORMULA_CHARACTERS, "the length of a formula")
            refuse_raised_points(line)
            source = plain(line.replace("″", "''")).replace("==", "=").replace(":=", "=")
            source = re.sub(r"\\dot\s*\{(\w+)\}", r"\1'", source)
            if initial := re.match(rf"({_NAME})'*[(\[]0[)\]]\s*=", source):
                source = f"{initial[1]} @ = 0"
            source = formulas.flattened(source)
            times |= {match[4] or match[5] for match in _LEIBNIZ.finditer(source)}
            sides = _LEIBNIZ.sub(_with_primes, source).split("=")
            if len(sides) != 2 or not all(map(str.strip, sides)):
                raise InputError("it needs one = with something on each side")
        equations.append(Equation(number, line, *sides))
    primed = [match[1] for x in equations for match in _PRIMED.finditer(x.left)]
    if primed:
        return Syntax(equations, False, _only(times or {"t"}), list(dict.fromkeys(primed)))
    moved = {m[1] for x in equations for m in _SHIFTED.finditer(f"{x.left} {x.right}") if m[3]}
    # y[k] = x[k] only defines y, unless y is used at another time too.
    lefts = ([m for m in _SHIFTED.finditer(x.left) if m[1] in moved] for x in equations)
    shifted = [matches[0] for matches in lefts if matches]
    if not shifted:
        raise InputError("no left side is a derivative such as x', or a next value such as x[k+1]")
    time = _only({match[2] for match in shifted})
    return Syntax(equations, True, time, list(dict.fromkeys(match[1] for match in shifted)))


def _with_primes(match: re.Match[str]) -> str:
    return next(filter(None, match.group(2, 3, 6, 7))) + "'" * int(match[1] or 1)


def _only(times: set[str]) -> str:
    if len(times) > 1:
        raise InputError(f"time is called both {' and '.join(sorted(times))}")
    return next(iter(times))
