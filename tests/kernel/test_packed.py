"""The packed form of a matrix, built here by hand from its description in the docs."""

import math
import random
import struct
from base64 import b64encode
from fractions import Fraction

import pytest

import exactpos
from exactpos.kernel.packed import read_matrix

AWKWARD = [5e-324, 3e-323, 2.2250738585072014e-308, 1e-300, 0.1, 0.3, 1.0, 1e23, 1e300, 1.7e308]


def encoded(code, values):
    return b64encode(struct.pack(f"<{len(values)}{code}", *values)).decode()


def packed(rows, reading="decimal", sparse=False):
    kept = [[(j, x) for j, x in enumerate(row) if x or not sparse] for row in rows]
    record = {"shape": [len(rows), len(rows[0])], "reading": reading}
    record["float64"] = encoded("d", [x for row in kept for _, x in row])
    if sparse:
        record["starts"] = encoded("I", [sum(map(len, kept[:i])) for i in range(len(rows) + 1)])
        record["columns"] = encoded("I", [j for row in kept for j, _ in row])
    return record


def exact(x, reading):
    return Fraction(repr(x)) if reading == "decimal" else Fraction(x)


def certificate(matrix, verdict, evidence, **statement):
    statement = {"property": "hurwitz", "A": matrix} | statement
    return {"format": 2, "statement": statement, "verdict": verdict, "evidence": evidence}


def by_vector(matrix, vector, stable, discrete=False):
    evidence = {"rule": "growing-vector", "side": "right"}
    evidence = {"rule": "contracting-vector"} if stable else evidence
    evidence["vector"] = list(map(str, vector))
    verdict, name = "proved" if stable else "refuted", "schur" if discrete else "hurwitz"
    return exactpos.verify(certificate(matrix, verdict, evidence, property=name))


@pytest.mark.parametrize("reading", ["decimal", "binary"])
@pytest.mark.parametrize("sparse", [False, True])
def test_each_double_stands_for_one_exact_number(reading, sparse):
    rows = [AWKWARD, [0.0] * 10, [-x for x in AWKWARD]]
    read = read_matrix(packed(rows, reading, sparse)).rows
    assert [[Fraction(row.at(j), row.denominator) for j in range(10)] for row in read] == [
        [exact(x, reading) for x in row] for row in rows
    ]


@pytest.mark.parametrize("reading", ["decimal", "binary"])
@pytest.mark.parametrize("discrete", [False, True])
def test_an_enclosure_settles_only_what_exact_arithmetic_does(reading, discrete):
    """Each row is balanced to within a few last digits, at every scale of entries and vectors."""
    chance, settled = random.Random(0), 0
    for _ in range(400):
        size, scale = chance.randint(2, 6), 1 if discrete else chance.choice(AWKWARD[:-1])
        bits = chance.choice([1, 20, 53, 70, 500, 1022, 1030])
        vector = [chance.getrandbits(bits) | 1 << bits for _ in range(size)]
        rows = []
        for i in range(size):
            row = [
                chance.choice([0, 0.05, chance.random() / 10])
                if discrete
                else chance.choice([0, 1, 9 * chance.random()])
                for _ in vector
            ]
            row = [x * scale * (i != j) for j, x in enumerate(row)]
            inflow = sum(exact(x, reading) * v for x, v in zip(row, vector, strict=True))
            row[i] = float(discrete - inflow / vector[i])
            row[i] += (
                chance.choice([-1, 1]) * chance.choice([0, 1, 3, 50, 10**9]) * math.ulp(row[i])
            )
            rows.append(row)
        matrix = read_matrix(packed(rows, reading, sparse=chance.random() < 0.5))
        for sign in (-1, 1):
            for i in set(range(size)) - set(matrix.in_doubt(vector, discrete, sign)):
                image = sum(exact(x, reading) * v for x, v in zip(rows[i], vector, strict=True))
                assert sign * (image - discrete * vector[i]) > 0
                settled += 1
    assert settled > 100


def test_the_reading_decides_a_matrix_on_the_boundary():
    """0.1 + 0.7 is 0.8 in decimals, and falls short of it in binary."""
    rows, vector = [[-0.8, 0.1, 0.7], [0.7, -0.8, 0.1], [0.1, 0.7, -0.8]], [10**30] * 3
    for reading, stable in (("decimal", False), ("binary", True)):
        assert by_vector(packed(rows, reading), vector, stable)
        assert not by_vector(packed(rows, reading), vector, not stable)


@pytest.mark.parametrize("sparse", [False, True])
def test_a_negative_coupling_cannot_help_a_vector(sparse):
    unstable, stable, vector = (
        [[-1.0, -3.0], [-3.0, -1.0]],
        [[2.0, -9.0], [9.0, -3.0]],
        [10**20] * 2,
    )
    assert not by_vector(packed(unstable, sparse=sparse), vector, True)
    assert not by_vector(packed(stable, sparse=sparse), vector, False)
    assert not by_vector(packed([[-2.0]], sparse=sparse), [10**20], True, discrete=True)
    assert not by_vector(packed([[0.0, 0.0], [0.0, -1.0]], sparse=sparse), vector, True)


@pytest.mark.parametrize(
    ("rows", "metzler", "nonneg"),
    [
        ([[-0.0, -0.0], [-0.0, 1.0]], True, True),
        ([[-5e-324, 0.0], [1.0, 1.0]], True, False),
        ([[1.0, -5e-324], [0.0, 0.0]], False, False),
        ([[0.0, 0.0], [-1.0, 0.0]], False, False),
        ([[0.0, -1.0], [0.0, -1.0]], False, False),
    ],
)
@pytest.mark.parametrize("sparse", [False, True])
def test_signs(rows, metzler, nonneg, sparse):
    for kind, holds in (("continuous", metzler), ("discrete", nonneg)):
        verdict, matrix = "proved" if holds else "refuted", packed(rows, sparse=sparse)
        signs = certificate(matrix, verdict, {"rule": "signs"}, property="positive", kind=kind)
        assert exactpos.verify(signs)


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"float64": encoded("d", [-3, math.nan, 1, -3])}, "not finite"),
        ({"float64": encoded("d", [-math.inf, 1, 1, -3])}, "not finite"),
        ({"float64": encoded("d", [-3, 1, 1, -3, 9])}, "one column for each"),
        ({"float64": encoded("f", [-3, 1, 1])}, "ends within"),
        ({"float64": "*" + encoded("d", [-3, 1, 1, -3])}, "malformed"),
        ({"columns": encoded("I", [0, 0, 0, 1])}, "must ascend"),
        ({"columns": encoded("I", [1, 0, 0, 1])}, "must ascend"),
        ({"columns": encoded("I", [0, 1, 0, 2])}, "within the shape"),
        ({"starts": encoded("I", [0, 2, 3])}, "does not fit"),
        ({"starts": encoded("I", [1, 2, 4])}, "does not fit"),
        ({"starts": encoded("I", [0, 5, 4])}, "must not fall"),
        ({"shape": [3, 3]}, "does not fit"),
        ({"shape": [2, 3]}, "square"),
        ({"reading": "either"}, "decimal or binary"),
        ({"entries": []}, "unknown key"),
    ],
)
def test_a_malformed_matrix_is_rejected(change, complaint):
    matrix = packed([[-3.0, 1.0], [1.0, -3.0]], sparse=True)
    assert by_vector(matrix, [1, 1], True)
    result = by_vector(matrix | change, [1, 1], True)
    assert not result
    assert complaint in result.reason


def test_verify_prints_the_numbers_that_were_checked():
    rows = [[-0.1, 0.0], [1e-20, -3.0]]
    assert by_vector(packed(rows), [1, 1], True).text.endswith("A = [-0.1 0.0; 1e-20 -3.0]")
    assert by_vector(packed(rows, sparse=True), [1, 1], True).text.endswith(
        "{(1, 1): -0.1, (2, 1): 1e-20, (2, 2): -3.0}"
    )
    assert "-0.1000000000000000055511151231257827021181583404541015625 " in (
        by_vector(packed(rows, "binary"), [1, 1], True).text
    )
