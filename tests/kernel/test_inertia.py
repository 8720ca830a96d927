import random
from fractions import Fraction

import numpy as np
import pytest

import exactpos
from exactpos.kernel import inertia
from exactpos.kernel.rejection import Rejected
from exactpos.kernel.rows import read_rows
from tests import oracles


def texts(matrix):
    return [[str(x) for x in row] for row in matrix]


def forged(rows, verdict, name="hurwitz", **changes):
    size = len(rows)
    basis = texts(oracles.scaled(oracles.identity(size), 1024))
    evidence = {
        "rule": "inertia",
        "basis": basis,
        "positive": size,
        "units": [0] * size,
        "bits": 20,
    }
    statement = {"property": name, "A": texts(rows)}
    return exactpos.verify(
        {"format": 2, "statement": statement, "verdict": verdict, "evidence": evidence | changes}
    )


@pytest.mark.parametrize("seed", range(20))
def test_packed_products(seed):
    chance = random.Random(seed)
    size, tops = chance.randint(1, 5), [chance.choice([0, 1, 127, 128, 255, 2**70]) for _ in "ab"]
    left, right = (
        [[chance.choice([-top, top, 0, top // 3]) for _ in range(size)] for _ in range(size)]
        for top in tops
    )
    assert inertia._product(left, right) == oracles.product(left, right)


@pytest.mark.parametrize("discrete", [False, True])
def test_whatever_evidence_is_accepted_gives_the_true_count(discrete):
    """The eigenvalues are known, and the fixed point is so coarse that rounding moves them."""
    chance, accepted = random.Random(1), 0
    for _ in range(4000):
        size, shift = chance.randint(1, 3), Fraction(chance.choice([0, 0, 1, 5]), 7)
        steps = [0, Fraction(1, 100), Fraction(1, 9), Fraction(1, 2), 3]
        edges = [
            (shift + discrete) * (chance.choice([-1, 1]) if discrete else 1) for _ in range(size)
        ]
        roots = [edge + chance.choice([-1, 1]) * chance.choice(steps) for edge in edges]
        rows = [
            [
                root if i == j else Fraction(chance.randint(-2, 2) * (i < j), 30)
                for j, root in enumerate(roots)
            ]
            for i in range(size)
        ]
        unit = chance.choice([1, 3, 1000])
        evidence = {
            "basis": [
                [str(unit * (i == j) + chance.choice([0, 0, 1])) for j in range(size)]
                for i in range(size)
            ],
            "positive": chance.randint(0, size),
            "units": [chance.randint(-1, 1) for _ in range(size)],
            "bits": chance.randint(-1, 9),
            "shift": str(shift),
        }
        try:
            count = inertia.count(read_rows(texts(rows)), discrete, evidence)
        except Rejected:
            continue
        gaps = [(abs(root) - 1 if discrete else root) - shift for root in roots]
        assert (count, size - count) == (sum(g < 0 for g in gaps), sum(g > 0 for g in gaps))
        accepted += 1
    assert accepted > 50


def test_forgeries_are_rejected():
    stable, saddle, rotation = [[-1, 5], [-5, -1]], [[-1, 0], [0, 1]], [[0, 1], [-1, 0]]
    assert forged(stable, "proved")
    assert forged(saddle, "refuted", positive=1)
    assert not forged(stable, "refuted", positive=1)
    assert not forged(stable, "refuted", positive=3)
    assert not forged(stable, "refuted", positive=0, shift="-2")
    assert not forged(saddle, "proved", shift="2")
    assert not forged(saddle, "proved", basis=[["9", "0"], ["0", "0"]])
    assert not forged(saddle, "proved", basis=[["9"]], units=[0], positive=2)
    assert not forged(rotation, "proved")
    assert not forged(rotation, "proved", "schur")
    assert not forged(stable, "proved", "schur")
    assert "unknown key" in forged(stable, "proved", vector=["1", "1"]).reason
    assert "256 bits" in forged(stable, "proved", units=[0, 10**6]).reason
    assert "exponent" in forged(stable, "proved", bits=10**12).reason


def test_both_counts_are_checked():
    array = np.random.default_rng(0).normal(size=(32, 32)) / 4
    certificate = exactpos.analyze(array, spectrum=True).supporting["spectrum"].certificate
    statement, evidence = certificate["statement"], certificate["evidence"]
    assert evidence["rule"] == "inertia"
    assert exactpos.verify(certificate)
    for more, fewer in (("left", "right"), ("axis", "left"), ("inside", "outside")):
        wrong = statement | {more: statement[more] + 1, fewer: statement[fewer] - 1}
        assert not exactpos.verify(certificate | {"statement": wrong})
    shifted = evidence | {"axis": evidence["axis"] | {"shift": "0"}}
    assert "unknown key" in exactpos.verify(certificate | {"evidence": shifted}).reason
