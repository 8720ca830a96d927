"""What a table's cell holds, and numbers as spreadsheets write them."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache
from typing import Any, Self

from ..errors import InputError, quoted
from ..language.numerals import plain
from .formulas import is_symbol_like, refuse_raised_points

BLANKS = frozenset(("", "-", "–", "—", "−", ".", "·"))
_NUMBER = re.compile(r"[-+]?[0-9.,' ]*[0-9][.,]?(?:[eE][-+]?[0-9]+|/[0-9]+)? ?%?")
_GROUPED = r"[-+]?[1-9][0-9]{0,2}(?:%s[0-9]{3})+"
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_DATE = r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{2,4}(?:[ T][0-9:]+)?"
_MISSING = r"(?i:n/a|n\.a\.|nan|-?inf|null|none|true|false)|NA|#[A-Z].*"
_NAMES = re.compile(r"(?:(?<![0-9.])|(?![eE][-+]?[0-9]))[^\W\d]\w*")
# 5 kg, 0.2/yr or 0.5 (a): a unit or a footnote, unless other cells are formulas.
_MEASURE = re.compile(r"[-+(]?[0-9.,]+(?:[eE][-+]?[0-9]+)? ?%? ?(?:/ ?|\^?\()?([^\W\d][^*+]*)")
# One over a time constant, such as -1/RC. Units of time are in small letters.
_RECIPROCAL = re.compile(r"-1 ?/ ?[A-Z][A-Z0-9]*(?:_\w+)?")
_PLACEHOLDER = re.compile(r"(?i)n[adrs]|tr|trace|tb[ad]|missing|unknown|nil|zero|yes|no|low|high")
_TIMES_TEN = re.compile(r"([-+−]?[0-9.,]+) ?[×xX·⋅] ?10(?:\^\(?([-+]?[0-9]+)\)?|([-+][0-9]+))")
_MIXED = re.compile(r"([-+]?)([0-9]+) ([0-9]+)/([0-9]+)")
_NOT_ENTRIES = (
    (
        rf"{_DATE}|[0-9]+[-. ]+{_MONTH}\w*|{_MONTH}-[0-9]+",
        "is a date; a spreadsheet may have made it out of a fraction",
    ),
    (
        r"\( ?[0-9.,]+%? ?\)",
        "may be an accountant's negative number; write it with a minus sign or without brackets",
    ),
    (
        r"[^\W\d]{2,}\.? [-+]?[0-9.,]+%?",
        "is a word and a number; in a formula, put blanks on both sides of a sign",
    ),
    (_MISSING, "is not a number"),
)
# Arithmetic that nobody means by a cell of numbers alone. A leading = says that it is meant.
_NOT_ARITHMETIC = (
    (
        r"[0-9.%] ?[(\[]|[)\]] ?[0-9(]",
        "has a number beside a bracket, perhaps its error; keep the value alone",
    ),
    (r"\+/?-|±", "has an error beside it; keep the value alone"),
    (
        r"[0-9.%] ?-+ ?[0-9.]",
        "has a dash between two numbers, so it may be a range; give one value",
    ),
    (r"\* ?10[0-9]+$", "may have lost the raised digits of a power of ten; write it as 2.5e3"),
)


class Kind(Enum):
    BLANK = auto()
    NUMBER = auto()
    # It stands where a number would, such as 0.2 (0.05) or NA; or it is a label, such as 0-4.
    DOUBTFUL = auto()
    NAME = auto()
    FORMULA = auto()
    WORD = auto()


class Typed(str):
    """A cell that came as a number or another object. Its text only serves labels and messages."""

    value: Any

    def __new__(cls, value: Any) -> Self:
        self = super().__new__(cls, value)
        self.value = value
        return self


def cleaned(cell: str) -> str:
    if cell.isascii():
        return cell if isinstance(cell, Typed) else " ".join(cell.split())
    return unicodedata.normalize(
        "NFC", " ".join(cell.replace("\u200b", "").replace("\ufeff", "").split())
    )


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(plain(cell)))


def kind_of(cell: str) -> Kind:
    """
    >>> [kind_of(x).name for x in ("1,5", "0.2 (0.05)", "k12", "-k", "1/day", "adult")]
    ['NUMBER', 'DOUBTFUL', 'NAME', 'FORMULA', 'WORD', 'WORD']
    """
    if isinstance(cell, Typed) or _NUMBER.fullmatch(cell):
        return Kind.NUMBER
    return _kind_of_text(cell)


@lru_cache(maxsize=1 << 12)
def _kind_of_text(cell: str) -> Kind:
    if cell in BLANKS:
        return Kind.BLANK
    text = plain(cell)
    if is_number(text) or _TIMES_TEN.fullmatch(text.replace("*", "×")):
        return Kind.NUMBER
    names = _NAMES.findall(text)
    if re.fullmatch(_MISSING, text) or (not names and re.match(r"[-+(<>=~.]*[0-9]", text)):
        return Kind.DOUBTFUL
    if names == [text]:
        return Kind.NAME if is_symbol_like(text) else Kind.WORD
    if not names or (is_measure(text) and text[0] != "-"):
        return Kind.WORD
    is_plain = re.match(r"=|\(*[-+]\(*[\w.]", text) or re.search(r"[\w)] ?\.?[*^]\*? ?[-\w(]", cell)
    is_joined = re.search(r"[-+*^/(].", text) or _MEASURE.fullmatch(text)
    return (
        Kind.FORMULA if is_plain or (is_joined and all(map(_is_in_formulas, names))) else Kind.WORD
    )


def _is_in_formulas(name: str) -> bool:
    return is_symbol_like(name) or name in ("sqrt", "exp", "log", "ln")


def is_placeholder(word: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(word))


def is_measure(cell: str) -> bool:
    """Whether what follows its number may be a unit or a footnote, as a lone Latin letter may."""
    if not (measure := _MEASURE.fullmatch(plain(cell))) or _RECIPROCAL.fullmatch(plain(cell)):
        return False
    rest = measure[1].rstrip(")")
    return len(rest) == 1 or "^" in rest or not all(map(_is_in_formulas, _NAMES.findall(rest)))


def decimal_mark(cells: Iterable[tuple[int, str]]) -> str:
    """From the cells that can be read one way only. Each comes with its line."""
    doubtful = None
    for line, cell in cells:
        if ("," in cell or "." in cell) and is_number(
            digits := re.split("[×xX·⋅]", cell)[0].strip()
        ):
            digits = plain(digits).rstrip(" %")
            last = max(",.", key=digits.rfind)
            if digits.count(last) > 1:
                return ",.".replace(last, "")
            if not re.fullmatch(_GROUPED % re.escape(last), digits):
                return last
            doubtful = doubtful or ((line, cell) if last == "," else None)
    if doubtful:
        raise InputError(
            f"line {doubtful[0]}: the comma in {quoted(doubtful[1])} may be a decimal mark or"
            " group thousands;"
            " say which with --decimal , or --decimal ."
        )
    return "."


def with_point(cell: str, mark: str) -> str:
    """The cell with a decimal point and no grouping of digits."""
    if cell in BLANKS:
        return "0"
    if mark == "." and cell.isascii() and cell.lstrip("-").replace(".", "", 1).isdigit():
        return cell
    refuse_raised_points(cell, is_cell=not cell.startswith("="))
    for pattern, complaint in _NOT_ENTRIES:
        if re.fullmatch(pattern, cell) and not re.fullmatch(_GROUPED % r"\.", cell):
            raise InputError(f"{quoted(cell)} {complaint}")
    text = plain(cell).removeprefix("=").removeprefix("'")
    if power := _TIMES_TEN.fullmatch(text if "*" in cell else text.replace("*", "×")):
        return f"{with_point(power[1], mark)}e{power[2] or power[3]}"
    if (mixed := _MIXED.fullmatch(text)) and Decimal(mixed[3]) < Decimal(mixed[4]):
        return f"{mixed[1]}({mixed[2]} + {mixed[3]}/{mixed[4]})"
    if not cell.startswith("=") and not _NAMES.search(text):
        _refuse_arithmetic(cell, text)
    other = ",.".replace(mark, "")
    separator = f"[{other}' ]"
    if grouped := re.fullmatch(f"({_GROUPED % separator})((?:[{mark}][0-9]*)? ?%?)", text):
        text = re.sub(separator, "", grouped[1]) + grouped[2]
    elif other in text and is_number(text):
        raise InputError(
            f"{quoted(cell)} has {other!r} where other cells have the decimal mark {mark!r}"
        )
    return re.sub(r"(?<=[0-9]),|,(?=[0-9])", ".", text) if mark == "," else text


def _refuse_arithmetic(cell: str, text: str) -> None:
    if "^" in text and "^" not in cell and not re.search(r"(?<![0-9.,])10\^", text):
        raise InputError(f"{quoted(cell)} may end in a footnote's mark; write a power with ^")
    for pattern, complaint in _NOT_ARITHMETIC:
        if re.search(pattern, text) and ("*" not in pattern or "*" not in cell):
            raise InputError(f"{quoted(cell)} {complaint}, or start a formula with =")
