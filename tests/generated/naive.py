"""The meaning of a generated tree, by the definitions. It shares no code with the product.

A tree is a tuple: an operator, then its arguments. A truth is True, False or None for undefined.
"""

import operator
from fractions import Fraction
from itertools import product
from math import isqrt

from tests import oracles

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}


class Undefined(Exception):
    pass


class Irrational(Exception):
    """This point cannot be judged in fractions."""


def determinant(a):
    minors = ([row[:j] + row[j + 1 :] for row in a[1:]] for j in range(len(a)))
    return sum((-1) ** j * a[0][j] * determinant(m) for j, m in enumerate(minors)) if a else 1


def inverse(x):
    if (determinant(x) if isinstance(x, list) else x) == 0:
        raise Undefined
    return oracles.inverse(x) if isinstance(x, list) else 1 / x


def plus(x, y):
    return oracles.added(x, y) if isinstance(x, list) else x + y


def times(x, y):
    if isinstance(x, list):
        return oracles.product(x, y) if isinstance(y, list) else oracles.scaled(x, y)
    return oracles.scaled(y, x) if isinstance(y, list) else x * y


def power(x, k):
    result = oracles.identity(len(x)) if isinstance(x, list) else Fraction(1)
    for _ in range(abs(int(k))):
        result = times(result, x if k > 0 else inverse(x))
    return result


def square_root(x):
    if x < 0:
        raise Undefined
    root = Fraction(isqrt(x.numerator), isqrt(x.denominator))
    if root * root != x:
        raise Irrational
    return root


def entry(a, i, j):
    if not (1 <= i <= len(a) and 1 <= j <= len(a[0])):
        raise Undefined
    return a[int(i) - 1][int(j) - 1]


def first_order_pade(x):
    one, half = power(x, 0), times(Fraction(1, 2), x)
    return times(plus(one, half), inverse(plus(one, times(-1, half))))


def entries(x):
    return [item for row in x for item in row] if isinstance(x, list) else [x]


def compared(relation, x, y):
    if relation == "!=":
        return not compared("=", x, y)
    left, right = entries(x), entries(y)
    right = right * len(left) if len(right) == 1 else right
    return all(map(RELATIONS[relation], left, right))


FUNCTIONS = {
    "+": plus,
    "-": lambda x, y: plus(x, times(-1, y)),
    "*": times,
    "/": lambda x, y: times(x, inverse(y)),
    "^": power,
    "neg": lambda x: times(-1, x),
    "inv": inverse,
    "sqrt": square_root,
    "abs": abs,
    "det": lambda a: Fraction(determinant(a)),
    "trace": lambda a: sum(row[i] for i, row in enumerate(a)),
    "size": lambda a: Fraction(len(a)),
    "transpose": lambda a: [list(column) for column in zip(*a, strict=True)],
    "entry": entry,
    "pade": first_order_pade,
}
PREDICATES = {
    "nonneg": lambda x: min(entries(x)) >= 0,
    "positive": lambda x: min(entries(x)) > 0,
    "metzler": oracles.is_metzler,
    "hurwitz": oracles.is_hurwitz,
    "schur": oracles.is_schur,
    "invertible": lambda a: determinant(a) != 0,
    "symmetric": lambda a: a == FUNCTIONS["transpose"](a),
    "defined": lambda _: True,
}


def both(truths):
    truths = list(truths)
    return False if False in truths else None if None in truths else True


def opposite(truth):
    return None if truth is None else not truth


def either(truths):
    return opposite(both(map(opposite, truths)))


class Point:
    """Variables, definitions and indices go by number, so that no name can be mistaken."""

    def __init__(self, values, sizes, definitions):
        self.values, self.sizes, self.definitions = values, sizes, definitions

    def extent(self, dim):
        return sum(map(self.extent, dim)) if isinstance(dim, tuple) else self.sizes.get(dim, dim)

    def value(self, tree, indices):
        op, *args = tree
        match op:
            case "number":
                return Fraction(args[0])
            case "variable":
                return self.values[args[0]]
            case "index":
                return indices[args[0]]
            case "defined as":
                return self.value(self.definitions[args[0]], {})
            case "eye":
                return oracles.identity(self.extent(args[0]))
            case "ones" | "zeros":
                rows, columns = map(self.extent, (*args, 1)[:2])
                return [[Fraction(op == "ones")] * columns for _ in range(rows)]
            case "bracket":
                rows = [[self.value(x, indices) for x in row] for row in args]
                rows = [[x if isinstance(x, list) else [[x]] for x in row] for row in rows]
                return [entries(list(line)) for row in rows for line in zip(*row, strict=True)]
        return FUNCTIONS[op](*[self.value(arg, indices) for arg in args])

    def truth(self, tree, indices):
        op, *args = tree
        if op == "all":
            bound, body = args
            ranges = (map(Fraction, range(1, self.extent(dim) + 1)) for _, dim in bound)
            places = (
                {k: x for (k, _), x in zip(bound, xs, strict=True)} for xs in product(*ranges)
            )
            return both(self.truth(body, indices | place) for place in places)
        if op in ("not", "and", "or", "implies", "iff"):
            p, q = (self.truth(args[k], indices) for k in (0, -1))
            forward, back = either([opposite(p), q]), either([opposite(q), p])
            return {
                "not": opposite(p),
                "and": both([p, q]),
                "or": either([p, q]),
                "implies": forward,
                "iff": both([forward, back]),
            }[op]
        try:
            values = [self.value(arg, indices) for arg in args]
        except Undefined:
            return False if op == "defined" else None
        return bool(PREDICATES[op](*values) if op in PREDICATES else compared(op, *values))
