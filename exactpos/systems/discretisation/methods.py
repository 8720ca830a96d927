"""Each rational method replaces e^z by a Padé approximant N(z)/D(z)."""

import re
from fractions import Fraction
from itertools import zip_longest
from typing import NamedTuple

from ... import limits
from ...errors import InputError, quoted, suggestion
from ...kernel.pade import pade_coefficients
from ...kernel.syntax import Expr, named, number
from ...language.building import apply, raised, signed_sum

_NAMED = {"euler": (1, 0), "backward-euler": (0, 1), "tustin": (1, 1)}


class Method(NamedTuple):
    """`top` and `bottom` are the degrees of N and D."""

    name: str
    top: int
    bottom: int

    @property
    def numerator(self) -> list[Fraction]:
        return pade_coefficients(self.top, self.bottom)

    @property
    def denominator(self) -> list[Fraction]:
        return [c * (-1) ** k for k, c in enumerate(pade_coefficients(self.bottom, self.top))]

    @property
    def increment(self) -> list[Fraction]:
        """(N - D)/z. Over D it stands for (e^z - 1)/z, which carries the input."""
        pairs = zip_longest(self.numerator, self.denominator, fillvalue=Fraction(0))
        return [n - d for n, d in pairs][1:]

    @property
    def is_diagonal(self) -> bool:
        return self.top == self.bottom

    @property
    def is_euler(self) -> bool:
        return (self.top, self.bottom) == (1, 0)

    @property
    def is_a_stable(self) -> bool:
        return 0 <= self.bottom - self.top <= 2

    def state_term(self, matrix: str) -> Expr:
        """A_d in the statement language."""
        return apply("pade", _scaled(matrix), number(self.top), number(self.bottom))

    def written_out(self, matrix: str) -> Expr:
        return self._over_denominator(matrix, _polynomial(self.numerator, matrix))

    def input_term(self, matrix: str) -> Expr:
        """B_d over h, which has the same signs."""
        increment = [_polynomial(self.increment, matrix)] * (self.increment != [1])
        return self._over_denominator(matrix, *increment, named("B"))

    def _over_denominator(self, matrix: str, *factors: Expr) -> Expr:
        factors = (apply("inv", _polynomial(self.denominator, matrix)),) * bool(
            self.bottom
        ) + factors
        return factors[0] if len(factors) == 1 else apply("*", *factors)


def _scaled(matrix: str) -> Expr:
    return apply("*", named("h"), named(matrix))


def _polynomial(rising: list[Fraction], matrix: str) -> Expr:
    powers = (raised(_scaled(matrix), k) if k else named("I") for k in range(len(rising)))
    return signed_sum((c, [x]) for c, x in zip(rising, powers, strict=True) if c)


def read_order(order: object, place: str) -> int:
    text = str(order).strip()
    if not re.fullmatch(r"[0-9]{1,9}", text) or not int(text):
        raise InputError(f"{place}: the order must be a positive whole number, not {quoted(text)}")
    limits.enforce(int(text), limits.PADE_ORDER, f"{place}: the order")
    return int(text)


def read_method(text: str, others: tuple[str, ...] = ()) -> Method:
    """`others` are the further names that the command accepts.

    >>> read_method("pade:2/3")
    Method(name='pade:2/3', top=2, bottom=3)
    """
    name = str(text).strip().lower().replace("é", "e")
    if name in _NAMED:
        return Method(name, *_NAMED[name])
    if match := re.fullmatch(r"pade:([^/]*)(?:/(.*))?", name):
        degrees = [part for part in match.groups() if part is not None]
        may_be_zero = len(degrees) == 2 and degrees != ["0", "0"]
        orders = [
            0 if may_be_zero and d == "0" else read_order(d, f"--method {text}") for d in degrees
        ]
        return Method(name, orders[0], orders[-1])
    known = [*_NAMED, "pade:P", "pade:L/M", *others]
    advice = suggestion(name, known) or f"; the methods are {', '.join(known)}"
    raise InputError(f"--method: {quoted(text)} is not a method here{advice}")
