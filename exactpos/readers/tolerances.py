"""`--vary`: values that range over an interval. Each becomes a symbol, with its bounds assumed."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from ..algebra.rational_functions import Entry, variable
from ..errors import InputError, at
from ..kernel.syntax import named, number
from ..language.building import ZERO, apply
from ..language.numerals import plain
from .draft import Draft


class Spread(NamedTuple):
    """A `relative` one bounds the factor by which a value is off its nominal one."""

    low: Fraction
    high: Fraction
    relative: bool


def _texts(vary: object) -> Iterator[str]:
    if hasattr(vary, "items"):
        for name, x in vary.items():
            yield f"{name}={x[0]}..{x[1]}" if isinstance(x, tuple | list) else f"{name}={x}"
    elif isinstance(vary, list | tuple):
        yield from map(str, vary)
    elif vary is not None:
        yield str(vary)


def _spread(text: str, read: Callable[[str], Entry]) -> Spread:
    is_relative = text.endswith("%")
    texts = [text[:-1].lstrip("±").removeprefix("+-")] if is_relative else text.split("..")
    if len(texts) != (1 if is_relative else 2) or not all(map(str.strip, texts)):
        raise InputError("expected 5%, NAME=5% or NAME=LOW..HIGH")
    ends = [x for x in map(read, map(str.strip, texts)) if isinstance(x, Fraction)]
    if len(ends) < len(texts):
        raise InputError("a range needs rational numbers")
    if is_relative and not 0 <= ends[0] < 100:
        raise InputError("a tolerance must be at least 0% and below 100%")
    if is_relative:
        return Spread(1 - ends[0] / 100, 1 + ends[0] / 100, True)
    if ends[0] > ends[1]:
        raise InputError("the lower end must come first")
    return Spread(ends[0], ends[1], False)


class Tolerances:
    """`read` evaluates a number, and `key` says which names are the same."""

    def __init__(
        self, draft: Draft, read: Callable[[str], Entry], key: Callable[[str], str] = str
    ) -> None:
        self.draft, self._read, self._key = draft, read, key
        self._spreads: dict[str, tuple[str, Spread]] | None = None
        self._used: set[str] = set()
        self._parameters: dict[str, Entry] = {}
        # The symbols that were made for values which had none.
        self.made_up: list[str] = []
        # The names that mean a part, even if a parameter has them too.
        self.parts: set[str] = set()

    @property
    def spreads(self) -> dict[str, tuple[str, Spread]]:
        """By key, with the name as it was written. That of every R, L and C has the empty one."""
        if self._spreads is None:
            self._spreads = {}
            for text in _texts(self.draft.options.vary):
                name, _, rest = (part.strip() for part in text.rpartition("="))
                with at(f"--vary {text}"):
                    spread, key = _spread(rest, self._read), self._key(plain(name))
                    if not name and not spread.relative:
                        raise InputError("a range needs a name, as in K=2..3")
                    if self._spreads.setdefault(key, (plain(name), spread))[1] != spread:
                        raise InputError("another range is given for the same")
        return self._spreads

    def varies_parameter(self, name: str) -> bool:
        key = self._key(name)
        return key in self.spreads and not (key in self.parts and self.spreads[key][1].relative)

    def of_parameter(self, name: str, nominal: Callable[[], Entry], key: str = "") -> Entry:
        key = key or self._key(name)
        if key not in self._parameters:
            self._parameters[key] = self._varied(key, name, nominal)
        return self._parameters[key]

    def of_part(
        self, name: str, symbol: str, nominal: Entry, is_passive: bool, names_itself: bool
    ) -> Entry:
        """If the part's value `names_itself`, a range was for that parameter, and is in already."""
        key = next((k for k in map(self._key, (name, symbol)) if k in self.spreads), "")
        if not key:
            is_varied = is_passive and "" in self.spreads
            return self._varied(key, symbol, lambda: nominal) if is_varied else nominal
        if self.spreads[key][1].relative:
            return self._varied(key, symbol, lambda: nominal)
        return nominal if names_itself else self.of_parameter(symbol, lambda: nominal, key)

    def _varied(self, key: str, symbol: str, nominal: Callable[[], Entry]) -> Entry:
        self._used.add(key)
        low, high, relative = self.spreads[key][1]
        scale = nominal() if relative else Fraction(1)
        if not relative and any(self._key(str(x)) == key for x in self.draft.options.values or {}):
            raise InputError(f"{symbol} is given both a value by --set and a range by --vary")
        if low == high or not scale:
            return scale * low
        if isinstance(scale, Fraction):
            (low, high), scale = sorted((low * scale, high * scale)), Fraction(1)
        else:
            symbol = f"{symbol}_rel"
        if symbol in self.draft.varied:
            raise InputError(f"--vary: two values would both be called {symbol}; rename one")
        self.draft.varied[symbol] = low, high
        if relative:
            self.made_up.append(symbol)
        bounds = [(">=", number(low)), ("<=", number(high))]
        bounds += [(">", ZERO)] if low > 0 else [("<", ZERO)] if high < 0 else []
        self.draft.assume += [apply(relation, named(symbol), end) for relation, end in bounds]
        return scale * variable(symbol)

    def require_all_used(self) -> None:
        for key, (name, _) in self.spreads.items():
            if key not in self._used and name:
                raise InputError(f"--vary {name}: there is no such part or symbol")
            if key not in self._used:
                raise InputError(
                    "--vary: a tolerance with no name is for the R, L and C of a netlist that have"
                    " none of their own"
                )
