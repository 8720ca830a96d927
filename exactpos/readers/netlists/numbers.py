"""Numbers with suffixes, such as 4.7k and 10uF."""

import re
from fractions import Fraction

from ...errors import InputError, quoted
from ...kernel.syntax import spell
from ...language.numerals import numeral
from .dialects import Dialect

NUMBER = re.compile(
    r"((?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)(?:([^\W\d]+)([0-9]*)([^\W\d]*))?"
)


def suffixed(match: re.Match[str], dialect: Dialect, notes: list[str]) -> Fraction:
    """The value of a match of NUMBER."""
    digits, letters, fraction, unit = match.groups()
    if not letters:
        return numeral(digits) or Fraction(0)
    letters = re.sub("[µμ]", "u", letters)
    if not re.fullmatch("[A-Za-z\u03a9\u2126]*", letters + unit):
        raise InputError(
            f"{quoted(match[0])} has a suffix that is not understood; if it is meant as micro,"
            " write u"
        )
    powers, key = dialect.powers, dialect.key(letters)
    prefix = max((p for p in powers if key.startswith(p)), key=len, default="")
    scale = Fraction(10) ** powers.get(prefix, 0)
    if not dialect.is_spice and (letters != prefix or fraction):
        raise InputError(
            f"{quoted(match[0])} is not a number in {dialect.title} netlist, whose suffixes are"
            f" {' '.join(powers)}"
        )
    if key.startswith("mil"):
        scale = Fraction(254, 10**7)
        notes.append(f"{match[0]}: mil is 25.4e-6, though in a formula ngspice takes it for milli")
    elif letters[:1] == "M" and prefix == "m":
        notes.append(f"{match[0]}: in SPICE, M is milli; mega is written MEG")
    elif letters == "F":
        notes.append(f"{match[0]}: in SPICE, F is femto, not farad")
    elif key[:1] == "a" and dialect.may_be_ngspice:
        raise InputError(
            f"{quoted(match[0])}: simulators disagree on whether a is atto; write the exponent"
        )
    if fraction and (key not in (prefix, "r") or not digits.isdigit()):
        raise InputError(f"{quoted(match[0])} is not a number")
    if fraction and dialect.name == "ngspice":
        notes.append(f"{match[0]} was read as {digits}{letters}, as ngspice does")
    elif fraction:
        truncated = spell((numeral(digits) or Fraction(0)) * scale)
        digits = f"{digits}.{fraction}"
        notes.append(
            f"{match[0]} was read as {spell((numeral(digits) or Fraction(0)) * scale)}; plain"
            f" ngspice reads {truncated}"
        )
    return (numeral(digits) or Fraction(0)) * scale
