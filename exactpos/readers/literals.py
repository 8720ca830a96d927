"""A matrix as it is typed or pasted, split into the text of its entries."""

import re

from .. import limits
from ..errors import InputError, quoted
from ..language.numerals import numeral, plain
from .brackets import groups, inside, masked, split_outside, whole_call
from .formulas import refuse_raised_points
from .latex_literals import ASSIGNMENT, latex_rows
from .r_literals import Literal, is_r_call, r_literal, vector

_CONSTRUCTORS = r"array|asarray|as\.matrix|mat|matrix|\w*Matrix|tensor|MatrixForm"
_TRANSPOSERS, _DIAGONALS = r"t|[tT]ranspose", r"diag|DiagonalMatrix"
# A bracket that is no index, or a function that makes a matrix.
_MATRIX = re.compile(
    r"(?<![\w.\])])(?:[\[{]|(?:\w+\.)*"
    rf"(?:{_CONSTRUCTORS}|{_TRANSPOSERS}|{_DIAGONALS}|[rc]bind|structure)\s*[(\[])"
)
_TRANSPOSE = re.compile(r"\s*(?:\.?'|\.T\b|\.transpose\(\)|\^T\b|//\s*Transpose)")
_RESHAPE = re.compile(r"\s*\.reshape\(\(?\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*\)?\)")
_FACTORS = r"(?:[\w.]|(?<=[0-9.][eE])[-+]|\^\s*[-+]?|\*\*\s*[-+]?|[*/()\s])*"


def is_literal(text: str) -> bool:
    body = _body(text)
    if body.startswith("((") or "\\begin{" in body:
        return True
    start = _MATRIX.search(body[:400])
    if start is None or re.match(r"\[[0-9]*,[0-9]*\](?<!\[[0-9],[0-9]\])\s", body[start.start() :]):
        return False  # R prints [,1] over a column
    return bool(re.fullmatch(r"[-+]?\s*|[^\n,;=]*\*\s*|[-+]?[0-9.]+ *", body[: start.start()]))


def _body(text: str) -> str:
    if "\\begin{" not in text and ("%" in text or "#" in text):
        text = re.sub(r"(?m)(?:^|(?<=[\s;\[\]]))[%#](?![\s]*[,;\]]).*$", "", text)
    if match := ASSIGNMENT.match(text):
        text = text[match.end() :]
    return text.strip().rstrip(";").strip()


def split_literal(text: str) -> list[list[str]]:
    """The columns are in the order of the rows, if both have labels.

    >>> split_literal("[a - b -c; 1, 2]")
    [['a - b', '-c'], ['1', '2']]
    """
    return labelled_literal(text, []).rows


def labelled_literal(text: str, notes: list[str]) -> Literal:
    if "\n" not in text.strip() and "%" in text:
        text = re.sub(r"(?<=[0-9])\s+%", "%", text)
    body = _body(text)
    if "\\begin{" in body:
        return Literal(latex_rows(body))
    refuse_raised_points(body)
    body = re.sub(r"\.\.\.[ \t]*\n(?!\s*\[)", " ", body if "dimnames" in body else plain(body))
    if "..." in body:
        raise InputError("the matrix was printed with '...', so entries are missing")
    rows, names, header = _expression(_respelled(body), 0)
    if (names or header) and {len(rows)} == {
        *map(len, rows),
        len(names or header),
        len(header or names),
    }:
        from .labels import column_order

        order = column_order(names, header, notes)
        return Literal([[row[j] for j in order] for row in rows], names or header)
    if names and header:
        raise InputError(
            f"there are {len(names)} and {len(header)} names, which must be as many as the states"
        )
    return Literal(rows, names or header)


def _respelled(body: str) -> str:
    """What other programs write inside an entry."""
    body = re.sub(
        r"np\.(?:float|int)[0-9]*(?=\()|\b(?:np|numpy|math|sp|sympy)\.(?=sqrt|pi)", "", body
    )
    body = re.sub(r"\b(?:Rational|Fraction)\(([-+0-9 ]+),([-+0-9 ]+)\)", r"((\1)/(\2))", body)
    body = re.sub(r"\\\[(Capital)?(\w+)\]", lambda m: m[2] if m[1] else m[2].lower(), body)
    body = re.sub(r"(?<=[0-9.])`[0-9.]*|\s*//\s*MatrixForm$", "", body).replace("*^", "e")
    return re.sub(r"\.(?=[*/^])", "", body)


def _expression(text: str, depth: int) -> Literal:
    """One matrix, with any factors and transposes about it."""
    limits.enforce(depth, limits.NESTING, "the nesting of brackets")
    text = text.strip()
    if text.startswith("((") and next(groups(text))[1] == len(text):
        return Literal(_rows(text))
    start = _MATRIX.search(text)
    if start is None:
        raise InputError(f"a matrix was expected, not {quoted(text)}")
    end = start.start() + next(groups(text[start.start() :]))[1]
    before, core, after = text[: start.start()], text[start.start() : end], text[end:]
    literal = Literal(_rows(core)) if core[0] in "[{" else _called(core, depth)
    while suffix := _TRANSPOSE.match(after) or _RESHAPE.match(after):
        literal = (
            _reshaped(literal, *map(int, suffix.groups()))
            if suffix.groups()
            else literal.transposed()
        )
        after = after[suffix.end() :]
    return _scaled(literal, before.strip(), after.strip())


def _scaled(literal: Literal, before: str, after: str) -> Literal:
    if not re.fullmatch(rf"[-+]?\s*(?:{_FACTORS}(?<!\*)\*|[0-9.]+)?", masked(before)):
        raise InputError(
            f"unexpected {before[-20:]!r} before the matrix; only a factor may stand there"
        )
    if not re.fullmatch(rf"(?:(?:/|\*(?!\*))\s*[-+]?{_FACTORS})?", masked(after)):
        raise InputError(f"unexpected {after[:20]!r} after the closing bracket")
    if not before and not after:
        return literal
    before += "*" if before[-1:] not in "-+*" else ""
    percent = re.compile(r"%$")
    rows = [[f"{before}({percent.sub('/100', x)}){after}" for x in row] for row in literal.rows]
    return literal._replace(rows=rows)


def _called(text: str, depth: int) -> Literal:
    name, arguments = whole_call(text) or ("", "")
    if is_r_call(name, arguments):
        return r_literal(name, arguments)
    first, *rest = (x.strip() for x in split_outside(arguments, ","))
    if quote := re.fullmatch(r"""\s*(['"])\[?(.*?)\]?\1\s*((?:,.*)?)""", arguments, re.S):
        first, rest = f"[{quote[2]}]", quote[3].split(",")[1:]  # np.matrix('1 2; 3 4')
    if name.endswith("Matrix") and len(rest) == 2 and first.isdigit() and rest[0].isdigit():
        return _reshaped(_expression(rest[1], depth + 1), int(first[:9]), int(rest[0][:9]))
    is_vector = name == "diag" and first.startswith("c(")
    literal = Literal([vector(first)]) if is_vector else _expression(first, depth + 1)
    for argument in filter(str.strip, rest):
        _require_idle(name, argument.strip(), literal)
    if re.fullmatch(_DIAGONALS, name):
        return _diagonal(literal)
    return literal.transposed() if re.fullmatch(_TRANSPOSERS, name) else literal


def _require_idle(function: str, argument: str, literal: Literal) -> None:
    """An argument that changes no entry."""
    kind = re.fullmatch(r"""dtype\s*=.*|[\w.]*(?:float|int)[0-9]*""", argument)
    values = (numeral(x) for row in literal.rows for x in row)
    if not kind or (re.search("int|bool", argument) and any(x is None or x % 1 for x in values)):
        raise InputError(f"{function}: the argument {quoted(argument)} is not understood")


def _diagonal(literal: Literal) -> Literal:
    entries = [x for row in literal.rows for x in row]
    if not entries or len(entries) not in (len(literal.rows), len(literal.rows[0])):
        raise InputError("diag takes a vector")
    limits.enforce(len(entries) ** 2, limits.DENSE_ENTRIES, "the number of entries")
    return Literal(
        [["0"] * k + [x] + ["0"] * (len(entries) - k - 1) for k, x in enumerate(entries)]
    )


def _reshaped(literal: Literal, height: int, width: int) -> Literal:
    entries = [x for row in literal.rows for x in row]
    if len(entries) != height * width:
        raise InputError(f"{len(entries)} entries do not fill a {height}×{width} matrix")
    return Literal([entries[k : k + width] for k in range(0, len(entries), width or 1)])


def _rows(text: str) -> list[list[str]]:
    inner = inside(text)
    if inner.lstrip()[:1] in ("[", "{") or text.startswith("(("):
        return [_python_row(inside(row)) for row in split_outside(inner, r"[,;\s]") if row]
    return [_matlab_row(row) for row in split_outside(inner, r"[;\n]") if row.strip()]


def split_row(text: str) -> list[str]:
    return _matlab_row(plain(text))


def _python_row(row: str) -> list[str]:
    cells = split_outside(row.strip().removesuffix(","), ",")
    return [
        cell.strip().strip("'\"") for cell in (cells if len(cells) > 1 else _matlab_row(cells[0]))
    ]


def _matlab_row(row: str) -> list[str]:
    """A blank separates entries, except beside a binary operator: a - b is one, a -b two."""
    separator = r"\s*,\s*|(?<![-+*/^\s])\s++(?![*/^,]|[-+]\s)"
    return split_outside(row.strip().removesuffix(",").rstrip(), separator) if row.strip() else []
