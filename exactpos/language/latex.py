r"""Terms as LaTeX. A name holds only letters, digits and underscores, so it cannot be a command.

>>> from exactpos.kernel.syntax import parse
>>> print(latex(parse("-R1*beta/(2*L1) <= inv(A)[1, 2]")))
-\frac{R_{1} \beta}{2 L_{1}} \leq \left(A^{-1}\right)_{1,2}
"""

import re

from ..kernel.syntax import COMPARISONS, Expr, number, spell
from .spelling import spelled

GREEK = re.findall(
    r"\w+",
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
    " upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega",
)
_IMPLIES, _OR, _AND, _COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(8)
_RELATIONS = {"<": "<", "<=": r"\leq", "=": "=", "!=": r"\neq", ">=": r"\geq", ">": ">"}
_CONNECTIVES = {
    "implies": (r"\;\Rightarrow\;", _IMPLIES),
    "iff": (r"\;\Leftrightarrow\;", _IMPLIES),
    "or": (r"\ \text{or}\ ", _OR),
    "and": (r"\ \text{and}\ ", _AND),
}
_LEAVES = {
    "pi": r"\pi",
    "oo": r"\infty",
    "imaginary": r"\mathrm{i}",
    "true": r"\text{true}",
    "false": r"\text{false}",
}
_FUNCTIONS = {
    "det": r"\det",
    "trace": r"\mathrm{tr}",
    "Min": r"\min",
    "Max": r"\max",
    "re": r"\mathrm{Re}",
    "im": r"\mathrm{Im}",
    "rho": r"\rho",
    "abscissa": r"\alpha",
    "acos": r"\arccos",
}
_PREDICATES = {
    "metzler": "is Metzler",
    "hurwitz": "is Hurwitz",
    "schur": "is Schur",
    "invertible": "is invertible",
    "symmetric": "is symmetric",
    "diagonal": "is diagonal",
    "defined": "is defined",
    "m_matrix": "is a nonsingular M-matrix",
    "posdef": "is positive definite",
    "irreducible": "is irreducible",
    "primitive": "is primitive",
    "monomial": "is monomial",
    "triangular": "is triangular",
    "stochastic": "is stochastic",
    "real_spectrum": "has real eigenvalues",
    "positive_spectrum": "has positive eigenvalues",
    "outside_unit_circle": "has all eigenvalues outside the circle",
    "strictly_copositive": "is strictly copositive",
}
_BINDERS = {
    "each_eigenvalue": r"\text{each eigenvalue}\ %s\ \text{of}\ %s\ \text{has}\ %s",
    "minpoly_divides": r"\text{the minimal polynomial in}\ %s\ \text{of}\ %s\ \text{divides}\ %s",
    "each_pade_root": r"\text{each real root}\ %s\ \text{at order}\ %s\ \text{has}\ %s",
    "each_pade_pair": r"\text{each pair}\ (%s, %s)\ \text{at order}\ %s\ \text{has}\ %s",
}


def latex(term: Expr) -> str:
    return _print(spelled(term))[0]


def _word(word: str) -> str:
    if word in GREEK:
        return f"\\{word}"
    return word if len(word) == 1 or word.isdigit() else rf"\mathrm{{{word}}}"


def _name(name: str) -> str:
    if name == "ones":
        return r"\mathbf{1}"
    match = re.fullmatch(
        rf"({'|'.join(GREEK)}|[A-Za-z](?=[a-z]$)|[A-Za-z]+?)_?([0-9]*|(?<=_)[A-Za-z0-9_]+|(?<=^.)[a-z])",
        name,
    )
    if match is None:
        return rf"\mathrm{{{re.sub('[^A-Za-z0-9]', '-', name)}}}"
    index = ",".join(map(_word, filter(None, match[2].split("_"))))
    return _word(match[1]) + (f"_{{{index}}}" if index else "'" * name.endswith("_"))


def _within(term: Expr, level: int) -> str:
    written, own = _print(term)
    return written if own >= level else rf"\left({written}\right)"


def _as_divisor(factor: Expr) -> Expr:
    is_unit_fraction = factor.value.numerator == 1 < factor.value.denominator
    return Expr("1/", (number(factor.value.denominator),)) if is_unit_fraction else factor


def _product(args: tuple[Expr, ...]) -> tuple[str, int]:
    args = (args[0], *map(_as_divisor, args[1:]))
    if args[0].op == "-" or args[0].value < 0:
        first = args[0].args[0] if args[0].op == "-" else number(-args[0].value)
        return "-" + _within(Expr("*", (first, *args[1:])), _PRODUCT), _SUM
    last = max((k for k, arg in enumerate(args) if arg.op == "1/"), default=-1)
    above = [arg for arg in args[: last + 1] if arg.op != "1/"]
    below = [arg.args[0] for arg in args if arg.op == "1/"]

    def joined(factors: list[Expr], lead: str = "") -> str:
        pieces = (
            [latex(factors[0])]
            if len(factors) == 1 and not lead
            else [_within(f, _PRODUCT) for f in factors]
        )
        for piece in pieces:
            lead += (r" \cdot " if re.match(r"[0-9]|\\frac", piece) else " ") * bool(
                lead.strip()
            ) + piece
        return lead.strip() or "1"

    fraction = rf"\frac{{{joined(above)}}}{{{joined(below)}}}" if below else " "
    return joined(list(args[last + 1 :]), fraction), _PRODUCT


def _matrix(term: Expr) -> str:
    rows = (" & ".join(map(latex, row.args if row.op == "list" else [row])) for row in term.args)
    return r"\begin{bmatrix} " + r" \\ ".join(rows) + r" \end{bmatrix}"


def _value(term: Expr) -> tuple[str, int]:
    op, args = term.op, term.args
    match op:
        case "+":
            pieces = [
                _within(arg, _SUM if not k or arg.op != "+" else _PRODUCT)
                for k, arg in enumerate(args)
            ]
            return pieces[0] + "".join(
                f" - {p[1:]}" if p[0] == "-" else f" + {p}" for p in pieces[1:]
            ), _SUM
        case "-":
            return "-" + _within(args[0], _PRODUCT), _SUM
        case "*" | "1/":
            return _product(args if op == "*" else (term,))
        case "**":
            exponent = spell(args[1].value) if args[1].op == "number" else latex(args[1])
            return f"{_within(args[0], _ATOM)}^{{{exponent}}}", _POWER
        case "inv" | "transpose":
            return f"{_within(args[0], _ATOM)}^{{{'-1' if op == 'inv' else 'T'}}}", _POWER
        case "entry":
            base = _within(args[0], _ATOM)
            base = rf"\left({base}\right)" if base.endswith("}") else base
            return f"{base}_{{{','.join(map(latex, args[1:]))}}}", _POWER
        case "sqrt":
            return rf"\sqrt{{{latex(args[0])}}}", _POWER
        case "abs" | "Abs":
            return rf"\left|{latex(args[0])}\right|", _ATOM
        case "exp":
            return rf"e^{{{latex(args[0])}}}", _POWER
        case "rate":
            return rf"\frac{{d {latex(args[0])}}}{{d t}}", _PRODUCT
        case "values":
            return r",\quad ".join(map(latex, args)), _IMPLIES
        case "norm_1" | "norm_2" | "norm_inf":
            kind = op.removeprefix("norm_").replace("inf", r"\infty")
            return rf"\left\|{latex(args[0])}\right\|_{{{kind}}}", _POWER
        case "hadamard":
            return r" \circ ".join(_within(arg, _POWER) for arg in args), _SUM
        case "sum" | "prod" | "max" | "min":
            indices = ",".join(map(latex, args[:-1]))
            return rf"\left(\{op}_{{{indices}}} {_within(args[-1], _PRODUCT)}\right)", _ATOM
        case "diag_part":
            return rf"\mathrm{{Diag}}\left({latex(args[0])}\right)", _POWER
        case "list":
            return _matrix(term), _ATOM
    function = _FUNCTIONS.get(op) or rf"\mathrm{{{re.sub('[^A-Za-z]', '', op)}}}"
    return rf"{function}\left({', '.join(map(latex, args))}\right)", _POWER


def _print(term: Expr) -> tuple[str, int]:
    op, args = term.op, term.args
    if op == "number":
        top, _, bottom = spell(abs(term.value)).partition("/")
        size = rf"\frac{{{top}}}{{{bottom}}}" if bottom else top
        return (f"-{size}", _SUM) if term.value < 0 else (size, _PRODUCT if bottom else _ATOM)
    if op == "constant":
        return re.sub(r"[^-0-9.e]", "", term.name) + r"\ldots", _PRODUCT
    if not args:
        return _LEAVES.get(op) or _name(term.name), _ATOM
    if op in _CONNECTIVES:
        sign, level = _CONNECTIVES[op]
        return f" {sign} ".join(
            _within(arg, _COMPARISON if level > _IMPLIES else _OR) for arg in args
        ), level
    if op == "not":
        return rf"\text{{not}}\ {_within(args[0], _ATOM)}", _COMPARISON
    if op in COMPARISONS:
        return f" {_RELATIONS[op]} ".join(_within(arg, _SUM) for arg in args), _COMPARISON
    if op in ("nonneg", "positive"):
        return f"{latex(args[0])} {_RELATIONS['>=' if op == 'nonneg' else '>']} 0", _COMPARISON
    if op in _PREDICATES:
        return rf"{latex(args[0])}\ \text{{{_PREDICATES[op]}}}", _COMPARISON
    if op in ("all", "forall", "exists"):
        sign = r"\exists" if op == "exists" else r"\forall"
        return rf"{sign} {', '.join(map(latex, args[:-1]))}:\ {latex(args[-1])}", _IMPLIES
    if op == ":":
        return latex(args[0]), _ATOM
    if op in _BINDERS:
        return _BINDERS[op] % tuple(map(latex, args)), _IMPLIES
    return _value(term)
