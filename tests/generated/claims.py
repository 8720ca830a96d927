"""Random well-typed claims as trees, and many ways to write one down."""

import random
from dataclasses import dataclass, field, replace
from fractions import Fraction

AWKWARD = [
    "I",
    "h",
    "pi",
    "k",
    "k1",
    "k12",
    "ones",
    "i",
    "j",
    "s",
    "rho",
    "A",
    "B",
    "R1",
    "x",
    "n_",
]
PLAIN = [*"abcdefguvwyz", *"CDFGHJKLMNPQ"]
DIMS = ["n", "n", "n", 2, 2, "m", 3]
RELATIONS = ["<", "<=", "=", "!=", ">=", ">"]
NUMBERS = ["0", "1", "1", "2", "3", "-1", "-2", "1/2", "0.5", "-1/3", "4"]
SCALAR, NAT = "scalar", "nat"


@dataclass
class Generated:
    """A type is SCALAR, NAT or a pair of dimensions, each a name, a number or a tuple to add."""

    given: list = field(default_factory=list)
    show: tuple = ()
    variables: list = field(default_factory=list)
    definitions: list = field(default_factory=list)


def walk(tree):
    yield tree
    op, *args = tree
    inner = [x for row in args for x in row] if op == "bracket" else args[op == "all" :]
    if op not in ("number", "variable", "index", "defined as", "eye", "ones", "zeros"):
        for arg in inner:
            yield from walk(arg)


def mapped(tree, change):
    op, *args = tree
    if op == "bracket":
        args = [tuple(mapped(x, change) for x in row) for row in args]
    elif op not in ("number", "variable", "index", "defined as", "eye", "ones", "zeros"):
        args[op == "all" :] = [mapped(arg, change) for arg in args[op == "all" :]]
    return change((op, *args))


class Generator:
    def __init__(self, seed):
        self.chance, self.claim, self.defined_types = random.Random(seed), Generated(), []
        self.dims = self.chance.sample(DIMS, 2)
        self.is_ground = self.chance.random() < 0.3 and not set(self.dims) & {"n", "m"}
        self.count = 0

    def pick(self, *options):
        return self.chance.choice(options)

    def dim(self):
        return self.pick(*self.dims, self.dims[0])

    def shape(self):
        d = self.dim()
        return self.pick((d, d), (d, d), (d, 1), (d, self.dim()), (1, d))

    def variable(self, kind):
        known = [k for k, other in enumerate(self.claim.variables) if other == kind]
        if known and (len(known) > 1 or self.chance.random() < 0.7):
            return "variable", self.pick(*known)
        self.claim.variables.append(kind)
        return "variable", len(self.claim.variables) - 1

    def definition(self, kind, depth):
        known = [k for k, other in enumerate(self.defined_types) if other == kind]
        if known and self.chance.random() < 0.5:
            return "defined as", self.pick(*known)
        self.claim.definitions.append(self.term(kind, depth, []))
        self.defined_types.append(kind)
        return "defined as", len(self.defined_types) - 1

    def term(self, kind, depth, bound):
        if self.chance.random() < 0.12 and len(self.defined_types) < 3:
            return self.definition(kind, min(depth, 1))
        return self.scalar(depth, bound) if kind == SCALAR else self.matrix(kind, depth, bound)

    def place(self, dim, bound):
        fitting = [("index", k) for k, own in bound if own == dim]
        if fitting and self.chance.random() < 0.9:
            index = self.pick(*fitting)
            return ("+", index, ("number", "1")) if self.chance.random() < 0.1 else index
        return "number", str(self.chance.randint(1, dim) if isinstance(dim, int) else 1)

    def scalar(self, depth, bound):
        if depth <= 0:
            if bound and self.chance.random() < 0.15:
                return "index", self.pick(*bound)[0]
            if self.is_ground or self.chance.random() < 0.5:
                return "number", self.pick(*NUMBERS)
            return self.variable(SCALAR)
        op = self.pick(*"++-**/^", "neg", "abs", "sqrt", "det", "trace", "size", *["entry"] * 3)
        if op == "entry" or (bound and self.chance.random() < 0.6):
            shape = tuple(self.pick(*bound)[1] for _ in "ij") if bound else self.shape()
            return "entry", self.term(shape, depth - 1, []), *(self.place(d, bound) for d in shape)
        if op in ("det", "trace", "size"):
            return op, self.term((self.dim(),) * 2, depth - 1, bound)
        first = self.term(SCALAR, depth - 1, bound)
        if op == "^":
            return op, first, self.exponent()
        if op == "sqrt" and self.chance.random() < 0.5:
            return "^", (op, first), ("number", "2")
        return (op, first, self.term(SCALAR, depth - 1, bound)) if len(op) == 1 else (op, first)

    def exponent(self):
        if not self.is_ground and self.chance.random() < 0.1:
            return self.variable(NAT)
        return "number", self.pick("2", "2", "0", "-1")

    def matrix(self, shape, depth, bound):
        rows, columns = shape
        is_numeric = isinstance(rows, int) and isinstance(columns, int)
        if depth <= 0:
            if rows == columns and self.chance.random() < 0.2:
                return "eye", rows
            if columns == 1 and self.chance.random() < 0.2:
                return "ones", rows
            if is_numeric and (self.is_ground or self.chance.random() < 0.7):
                cells = [[self.term(SCALAR, 0, bound) for _ in range(columns)] for _ in range(rows)]
                return "bracket", *map(tuple, cells)
            return self.variable(shape)
        op = self.pick("+", "-", "*", "scale", "neg", "transpose", "inv", "^", "pade", "blocks")
        if op == "*":
            inner = self.pick(rows, columns, self.dim())
            return op, *(self.term(s, depth - 1, bound) for s in ((rows, inner), (inner, columns)))
        if op == "transpose":
            return op, self.term((columns, rows), depth - 1, bound)
        if op == "blocks" and is_numeric and min(shape) > 1:
            return self.blocks((1, rows - 1), (columns - 1, 1), bound)
        first = self.term(shape, depth - 1, bound)
        if op in "+-":
            return op, first, self.term(shape, depth - 1, bound)
        if op in ("inv", "^", "pade") and rows == columns:
            return (op, first, self.exponent()) if op == "^" else (op, first)
        return ("neg", first) if op == "neg" else ("*", self.term(SCALAR, 0, bound), first)

    def blocks(self, heights, widths, bound):
        def block(shape):
            if self.chance.random() < 0.3:
                return "zeros", *shape
            return self.term(SCALAR if shape == (1, 1) and self.pick(0, 1) else shape, 0, bound)

        return "bracket", *(tuple(block((h, w)) for w in widths) for h in heights)

    def variant(self, tree):
        """Equal to the tree where both are defined, or only if matrices commute, or nearly."""

        def change(part):
            op, *args = part
            if self.chance.random() > 0.4:
                return part
            if op == "+":
                return op, args[1], args[0]
            if op == "-":
                return "neg", (op, args[1], args[0])
            if op in ("inv", "transpose"):
                return op, (op, part)
            if op == "^" and args[1] == ("number", "2"):
                return args[0][1] if args[0][0] == "sqrt" else ("*", args[0], args[0])
            return part

        return mapped(tree, change)

    def atom(self, bound):
        choice, depth = self.chance.random(), self.pick(0, 1, 1, 2)
        kind = SCALAR if bound or self.chance.random() < 0.45 else self.shape()
        if choice < 0.25:
            left = self.term(kind, depth, bound)
            return self.pick("=", "=", "<=", "!="), left, self.variant(left)
        if choice < 0.3 and not bound:
            x, y = (self.term((self.dims[0],) * 2, 0, bound) for _ in "xy")
            return (
                "=",
                ("*", x, y),
                self.pick(("*", y, x), ("*", ("*", x, y), ("*", y, ("inv", y)))),
            )
        if choice < 0.55:
            return self.pick(*RELATIONS), self.term(kind, depth, bound), self.term(kind, 0, bound)
        if choice < 0.65:
            return self.pick(*RELATIONS), self.term(kind, depth, bound), ("number", "0")
        if choice < 0.8:
            return self.pick("nonneg", "positive", "defined"), self.term(kind, depth, bound)
        if choice < 0.87 and not bound:
            sides = (self.dim(), self.pick(1, self.dims[0]))
            return self.pick("nonneg", "metzler", "symmetric"), self.blocks(sides, sides, bound)
        predicate = self.pick("metzler", "hurwitz", "schur", "invertible", "symmetric")
        size = self.dim()
        return predicate, self.term((size, size), min(depth, size != 3), bound)

    def formula(self, depth, bound):
        choice = self.chance.random()
        if not depth or choice < 0.45:
            return self.atom(bound)
        if choice < 0.65:
            new = [(self.count + k, self.dim()) for k in range(self.pick(1, 2))]
            self.count += len(new)
            return "all", tuple(new), self.formula(depth - 1, bound + new)
        first = self.formula(depth - 1, bound)
        if choice < 0.72:
            return "not", first
        second = self.pick(self.formula(depth - 1, bound), self.variant(first), ("not", first))
        return self.pick("and", "or", "implies", "iff"), first, second


def generated(seed):
    maker = Generator(seed)
    given = [maker.formula(1, []) for _ in range(maker.pick(0, 0, 0, 1, 1, 2))]
    reused = given and maker.chance.random() < 0.3
    show = maker.variant(given[0]) if reused else maker.formula(2, [])
    return replace(maker.claim, given=given, show=show)


def inlined(claim):
    def change(tree):
        return mapped(claim.definitions[tree[1]], change) if tree[0] == "defined as" else tree

    given = [mapped(formula, change) for formula in claim.given]
    return replace(claim, given=given, show=mapped(claim.show, change), definitions=[])


def with_unused_definition(claim, seed):
    """One that would give other sizes and sorts, if it had any say."""
    chance = random.Random(seed)
    cells = [("variable", k) for k, _ in enumerate(claim.variables)] + [("number", "4")]
    size = chance.randint(1, 3)
    rows = (tuple(chance.choices(cells, k=size)) for _ in range(size))
    return replace(claim, definitions=[*claim.definitions, ("bracket", *rows)])


def mutated(claim, seed):
    """With other numbers, relations and connectives here and there."""
    chance = random.Random(seed)
    swaps = [RELATIONS, ["and", "or", "implies", "iff"], ["+", "-"], ["nonneg", "positive"]]

    def change(tree):
        options = next((ops for ops in swaps if tree[0] in ops), None)
        return (chance.choice(options), *tree[1:]) if options and chance.random() < 0.3 else tree

    given = [mapped(formula, change) for formula in claim.given if chance.random() < 0.7]
    return replace(claim, given=given, show=mapped(claim.show, change))


def spelled_dim(dim):
    return " + ".join(map(spelled_dim, dim)) if isinstance(dim, tuple) else str(dim)


class Writer:
    """Chooses the names, often awkward ones, and the notation."""

    def __init__(self, claim, seed):
        self.claim, self.chance = claim, random.Random(seed)
        pool = self.chance.sample(AWKWARD, len(AWKWARD)) + self.chance.sample(PLAIN, len(PLAIN))
        pool = pool[self.chance.choice([0, 0, len(AWKWARD) - 2]) :]
        self.variables, self.defined = pool[: len(claim.variables)], pool[len(claim.variables) :]
        self.own = {*self.variables, *self.defined[: len(claim.definitions)]}

    def keywords(self):
        """For `exactpos.prove`. A name goes undeclared if its case gives its type."""
        claim, fields = self.claim, {"let": {}, "vectors": []}
        in_definitions = {x[1] for d in claim.definitions for x in walk(d) if x[0] == "variable"}
        for k, (name, kind) in enumerate(zip(self.variables, claim.variables, strict=False)):
            is_implied = kind == (("n", "n") if name[0].isupper() else SCALAR)
            if is_implied and name not in ("I", "pi", "ones") and k not in in_definitions:
                continue
            if kind == ("n", 1) and self.chance.random() < 0.5:
                fields["vectors"].append(name)
            else:
                fields["let"][name] = kind if kind in (SCALAR, NAT) else f"{kind[0]} x {kind[1]}"
        given, show = [self.text(f, {}) for f in claim.given], self.text(claim.show, {})
        where = [(self.defined[k], self.text(d, {})) for k, d in enumerate(claim.definitions)]
        self.chance.shuffle(where)
        return fields | {"given": given, "show": [show], "where": dict(where)}

    def text(self, tree, bound, is_sized=False):
        """`is_sized` says that where the tree stands settles its shape."""
        op, *args = tree
        match op:
            case "number":
                return args[0] if args[0].replace(".", "").isdigit() else f"({args[0]})"
            case "variable" | "defined as":
                return (self.variables if op == "variable" else self.defined)[args[0]]
            case "index":
                return bound[args[0]]
            case "eye" | "ones" | "zeros":
                short = {"eye": "I", "ones": "ones", "zeros": "0"}[op]
                if is_sized and short not in (*self.own, *bound.values()) and args[0] != 1:
                    return short
                return f"{op}({', '.join(map(spelled_dim, args))})"
            case "bracket":
                return self.bracket(args, bound)
            case "all":
                return self.binder(*args, bound)
            case "entry":
                matrix, *place = (self.text(arg, bound) for arg in args)
                return f"{matrix}[{', '.join(place)}]"
            case "transpose" if self.chance.random() < 0.5:
                return f"{self.text(args[0], bound)}'"
            case "pade":
                return f"pade({self.text(args[0], bound)}, 1)"
            case "neg" | "not":
                return f"({'-' if op == 'neg' else 'not '}{self.text(args[0], bound)})"
        if len(args) == 1:
            return f"{op}({self.text(args[0], bound)})"
        is_alike = op in ("+", "-", *RELATIONS) and args[0] != ("number", "0")
        gap = self.chance.choice(["", " "]) if op in "+-*/^" else " "
        return f"({self.text(args[0], bound)}{gap}{op}{gap}{self.text(args[1], bound, is_alike)})"

    def bracket(self, rows, bound):
        has_corners = len(rows) == 2 == len(rows[0]) and "zeros" not in (
            rows[0][0][0],
            rows[1][1][0],
        )
        cells = [
            [self.cell(x, bound, has_corners and x[0] == "zeros") for x in row] for row in rows
        ]
        style = self.chance.choice(["python", "numpy", "blanks", "commas", "lines"])
        if style in ("python", "numpy"):
            gap = ", " if style == "python" else " "
            return "[" + gap.join(f"[{gap.join(row)}]" for row in cells) + "]"
        gap = ", " if style == "commas" and len(rows) > 1 else " "
        return "[" + ("\n " if style == "lines" else "; ").join(map(gap.join, cells)) + "]"

    def cell(self, tree, bound, is_sized):
        if tree[0] == "number":
            return tree[1]
        text = self.text(tree, bound, is_sized)
        return f"({text})" if text[0] == "[" else text

    def binder(self, indices, body, bound):
        """An index may take any name that the body does not need for something else."""
        parts = list(walk(body))
        needed = {self.text(x, bound) for x in parts if x[0] in ("variable", "defined as")}
        needed |= set(bound.values())
        names = self.chance.sample(
            [x for x in [*AWKWARD, *"pqrt"] if x not in needed], len(indices)
        )
        heads = []
        for name, (k, dim) in zip(names, indices, strict=True):
            indexes = any(x[0] == "entry" and ("index", k) in x[2:] for x in parts)
            heads.append(name if indexes else f"{name}: {dim}")
        inner = bound | {k: name for name, (k, _) in zip(names, indices, strict=True)}
        return f"all({', '.join(heads)}, {self.text(body, inner)})"


def random_value(kind, point, chance):
    if kind == NAT:
        return Fraction(chance.randint(0, 3))
    numbers = chance.choice([[0, 1], [-1, 0, 1], [0, 1, 4, Fraction(1, 4)], range(-4, 5)])
    if kind == SCALAR:
        return Fraction(chance.choice(numbers))
    rows, columns = map(point.extent, kind)
    return [[Fraction(chance.choice(numbers)) for _ in range(columns)] for _ in range(rows)]
