"""The dialects, which disagree silently: so the one that was read is always stated."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from ..draft import Draft

_SMALL = {"k": 3, "m": -3, "u": -6, "n": -9, "p": -12, "f": -15}
_SPICE_POWERS = {"t": 12, "g": 9, "meg": 6, **_SMALL}
_CASED_POWERS = {"T": 12, "G": 9, "M": 6, **_SMALL}


class Dialect(NamedTuple):
    name: str
    title: str
    # The power of ten that each suffix stands for.
    powers: Mapping[str, int]

    @property
    def is_lcapy(self) -> bool:
        return self.name == "lcapy"

    @property
    def is_spice(self) -> bool:
        """The others respect case, and write their formulas as SymPy does."""
        return self.name not in ("lcapy", "slicap")

    @property
    def may_be_ngspice(self) -> bool:
        return self.name in ("spice", "ngspice")

    def key(self, name: str) -> str:
        """Two names with one key are the same name."""
        return name.lower() if self.is_spice else name


DIALECTS = {
    "spice": Dialect("spice", "a SPICE", _SPICE_POWERS),
    "ngspice": Dialect("ngspice", "an ngspice", _SPICE_POWERS),
    "ltspice": Dialect("ltspice", "an LTspice", _SPICE_POWERS),
    "lcapy": Dialect("lcapy", "an Lcapy", {**_CASED_POWERS, "Meg": 6, "K": 3}),
    "slicap": Dialect(
        "slicap", "a SLiCAP", {"P": 15, **_CASED_POWERS, "a": -18, "z": -21, "y": -24}
    ),
}
_COMMENT = re.compile(r"(?m)^[ \t]*\*.*|;.*|(?:^|[ \t])(?:\$[ \t]|//).*")
_SCRIPT = re.compile(r"(?ims)(?<=^\.control)\b.*?(?:^\.endc\b|\Z)")
_FORMULA = re.compile(r"\{[^{}\n]*\}|'[^'\n]*'")
# LTspice's title line is the path of its schematic, and nothing else.
_LTSPICE_TITLE = r"(?i)\* (?:(?:[a-z]:\\|\\\\|/).*|\S+)\.asc\s*"
_LTSPICE = r"(?im)^\.backanno\b|^[LCVI]\S* .* (?:rser|rpar|cpar|lser) ?="
_SLICAP = (
    r"(?m)^\.(?i:source|detector|lgref)\b|^([RLCVI])\w* \w+ \w+ (?i:\1) value ?="
    r"|^([EGTW])\w*(?: \w+){4} (?i:\2)Z? value ?=|^N\w*(?: \w+){4} N$"
)
# In ngspice, the last word of such a card names a .model.
_NULLOR = r"(?m)^N\w*(?: \w+){4}$"
_SPICE = r"(?im)^\.(?:end|ends|title|param|subckt|tran|ac|dc|op|control|model|options?|func)\b"
_LCAPY = r"(?m)^W\w* \S+ \S+$|^[RLC]\w* [\w.]+ [0-9][\w.]*$|^E\w* \S+ \S+ opamp "
_DRAWING_HINT = r"(?m)^[A-Z].*;[ \t]*(?:up|down|left|right)[ \t]*(?:[=,]|$)"


def _guess(text: str, suffix: str) -> str:
    if suffix == ".sch":
        return "lcapy"
    lines = [" ".join(line.split()) for line in _COMMENT.sub("", text).split("\n")]
    title, body = lines[0], "\n".join(filter(None, lines[1:])).replace("\n+", " ")
    body = _FORMULA.sub("1", _SCRIPT.sub("", body))
    if re.search(_SLICAP, body) or (re.search(_NULLOR, body) and ".model" not in body.lower()):
        return "slicap"
    if re.search(_LTSPICE, body) or re.fullmatch(_LTSPICE_TITLE, text.partition("\n")[0]):
        return "ltspice"
    # A SPICE suffix outweighs a missing value, which may be a slip and not a symbol.
    cards = f"{title}\n{body}"
    if re.search(_SPICE, cards) or suffix in (".cir", ".sp", ".spice", ".ckt", ".lib"):
        return "spice"
    return "lcapy" if re.search(_LCAPY, cards) or re.search(_DRAWING_HINT, text) else "spice"


def guess_dialect(text: str, path: Path | None, draft: Draft) -> Dialect:
    dialect = DIALECTS[draft.options.dialect or _guess(text, path.suffix.lower() if path else "")]
    how = "" if draft.options.dialect else "; --dialect changes that"
    draft.notes.append(f"read as {dialect.title} netlist{how}")
    return dialect
