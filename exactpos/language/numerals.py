"""Characters and numbers as people type them."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction

from .. import limits
from ..errors import InputError

_NUMERAL = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[eE]([-+]?[0-9]+))?(?:/([0-9]+))?")
_SUPERSCRIPTS = re.compile("[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹ⁱⁿᵃᵇᶜᵈᵉᶠᵍʰʲᵏˡᵐᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬ-ᴿᵁᵂ]+")
_TRANSPOSES = re.compile(r"ᵀ|\^?⊤|[′’]")
_VULGAR = re.compile("([0-9]*)([¼-¾⅐-⅞])")
_GREEK = re.compile("[Α-Ωα-ω]")
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("×·⋅∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | {"≤": "<=", "≥": ">=", "≠": "!=", "⩽": "<=", "⩾": ">=", "\u200b": "", "\ufeff": ""}
    | {"∧": " and ", "∨": " or ", "¬": " not ", "⇒": " implies ", "⇔": " iff "}
)


def plain(text: str) -> str:
    """The same formula in ASCII.

    >>> plain("−2β₁x² ≤ 1½")
    '-2beta1x^(2) <= (1+1/2)'
    """
    if text.isascii():
        return text
    text = _SUPERSCRIPTS.sub(lambda m: f"^({m[0]})", _TRANSPOSES.sub("'", text))
    text = _VULGAR.sub(lambda m: f"({m[1]}+{m[2]})" if m[1] else f"({m[2]})", text)
    text = re.sub(r"√\s*([\w.]+)", r"√(\1)", text)
    text = re.sub(r"(?<=[^\W\d])√", "*√", text).replace("√", "sqrt")
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    # A Greek letter is a whole name: βS is beta times S, while β1 and β_max are names.
    text = re.sub(
        rf"(?<=[^\W\d_])(?={_GREEK.pattern})|(?<={_GREEK.pattern})(?=[^\W\d_])", "*", text
    )
    return _GREEK.sub(lambda m: _greek_name(m[0]), text)


def _greek_name(letter: str) -> str:
    name = unicodedata.name(letter, "unassigned").split()[-1].lower().replace("lamda", "lambda")
    return name.capitalize() if letter.isupper() else name


def numeral(text: str) -> Fraction | None:
    """The exact value of a decimal or a fraction; None for any other text.

    >>> numeral("0.1"), numeral("-1e-3"), numeral("3/8"), numeral("x")
    (Fraction(1, 10), Fraction(-1, 1000), Fraction(3, 8), None)
    """
    match = _NUMERAL.fullmatch(text)
    if match is None:
        return None
    limits.enforce(len(text), limits.DIGITS, "the number of digits")
    mantissa, exponent, denominator = match.groups()
    value = Fraction(Decimal(mantissa))
    if exponent:
        power = int(Decimal(exponent))
        limits.enforce(abs(power), limits.EXPONENT, "the exponent")
        value *= Fraction(10) ** power
    if denominator and not Decimal(denominator):
        raise InputError("division by zero")
    return value / int(Decimal(denominator)) if denominator else value
