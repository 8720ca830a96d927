"""A matrix in LaTeX."""

import re

from .. import limits
from ..errors import InputError
from ..language.latex import GREEK

ASSIGNMENT = re.compile(r"\s*(?:\\\w+\{\w+\}|[A-Za-z_][\w{}.]*)\s*(?::?=|<-)\s*")
_ENVIRONMENT = re.compile(
    r"\\begin\{([pbBvV]?matrix|smallmatrix|array)\*?\}(.*)\\end\{\1\*?\}", re.S
)
_DECORATION = re.compile(
    r"\\left[\[(.]|\\right[\]).]|\\[\[\]()]|\\(?:begin|end)\{(?:equation|align)\*?\}|[$\[\]()]"
)
_LATEX_SPACE = re.compile(
    r"\\[,;:! ]|\\q?quad|~|\\left|\\right|\\displaystyle|\\phantom\{[^{}]*\}|\\hline"
)
_LATEX_WORDS = {"cdot": "*", "times": "*", "varepsilon": "epsilon", "varphi": "phi", "%": "%"}
_LATEX_WORDS |= {name: name for name in ("ln", "log", "exp")}
_GREEK = [letter for letter in GREEK if letter.islower()]


def latex_rows(text: str) -> list[list[str]]:
    match = _ENVIRONMENT.search(text)
    if match is None:
        raise InputError("a LaTeX matrix needs \\begin{bmatrix} and \\end{bmatrix}")
    before, after = (
        _DECORATION.sub("", part).strip(" \n,.")
        for part in (text[: match.start()], text[match.end() :])
    )
    before = ASSIGNMENT.sub("", before, count=1)
    if after or "=" in before:
        raise InputError(f"unexpected {(after or before)[:20]!r} beside the matrix")
    body = re.sub(r"^\s*\{[lcr| ]+\}", "", match[2]) if match[1] == "array" else match[2]
    rows = [
        row
        for row in re.split(r"\\\\(?:\[[^\]]*\])?", re.sub(r"(?<!\\)%.*", "", body))
        if _LATEX_SPACE.sub("", row).strip()
    ]
    factor = {"": "", "-": "-"}.get(before) if before in ("", "-") else f"({_from_latex(before)})*"
    cells = [[_from_latex(cell) for cell in row.split("&")] for row in rows]
    return [[f"{factor}({cell})" if factor else cell for cell in row] for row in cells]


def _from_latex(text: str) -> str:
    text = _LATEX_SPACE.sub(" ", text).replace("{,}", ".")
    text = re.sub(r"\\(?:mathrm|text|mathit)\{(\w*)\}", r"\1", text)
    text = re.sub(r"_\s*(?:\{(\w+)\}|(\w))", lambda m: _subscript(m[1] or m[2]), text)
    text = re.sub(r"\\(ln|log)\s*([0-9.]+)", r"\\\1(\2)", text)
    text = re.sub(r"\^\s*([0-9])(?=[0-9])", r"^\1*", text)
    text = re.sub(r"\\[dtc]?frac\s*([0-9])\s*([0-9])", r"\\frac{\1}{\2}", text)
    if re.search(
        r"[0-9]\s*\\[dtc]?frac\{[0-9]+\}\{[0-9]+\}",
        re.sub(r"[A-Za-z_^]\w*", lambda m: m[0] if m[0].endswith("frac") else "x", text),
    ):
        raise InputError(
            "a whole number before a fraction is ambiguous: put + or \\cdot between them"
        )
    # Innermost groups first, so that each pass meets braces with none inside.
    for _ in range(limits.NESTING):
        text = re.sub(r"\\[dtc]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"((\1)/(\2))", text)
        text = re.sub(
            r"\\sqrt\s*(?:\{([^{}]*)\}|([0-9]))", lambda m: f" sqrt({m[1] or m[2]})", text
        )
        text = re.sub(r"\^\s*\{([^{}]*)\}", r"^(\1)", text)
    return re.sub(
        r"\\([A-Za-z]+|%)", _latex_word, re.sub(r"(?<=\w)\((?<!sqrt\()", " (", text)
    ).strip()


def _subscript(index: str) -> str:
    """R_1 is R1, and ends there: R_1C_2 is a product."""
    return f"{'' if index.isdigit() else '_'}{index} "


def _latex_word(match: re.Match[str]) -> str:
    if match[1] not in _LATEX_WORDS and match[1].lower() not in _GREEK:
        raise InputError(f"the LaTeX command \\{match[1]} is not understood")
    return " " + _LATEX_WORDS.get(match[1], match[1])
