"""Verdicts are about the circuit, and not about how it was written down."""

import random

import pytest
import sympy

import exactpos
from tests.circuits.generated import listing, random_circuit
from tests.circuits.reference import CASES, characteristic, netlist


@pytest.mark.parametrize("seed", range(40))
def test_one_verdict_however_it_is_listed(seed):
    chance = random.Random(seed)
    cards = random_circuit(chance, passive=seed % 2)
    results = [exactpos.analyze(listing(cards, way)) for way in (None, chance, chance, chance)]
    assert len({(bool(r.positive), bool(r.stable), r.system.size) for r in results}) == 1
    assert characteristic(results[0].system) == characteristic(results[1].system)
    assert all("circuit" in result.stable.certificate["statement"] for result in results)


@pytest.mark.parametrize("name", ["loop-order-a.cir", "loop-order-b.cir"])
def test_the_states_shown_are_the_positive_ones(name):
    assert set(exactpos.load(CASES / name).states) == {"C1", "C2"}


LOOP = ["I1 0 a 1", "R1 a 0 1", "R2 b 0 1", "C3 a b {c}", "C1 a 0 1", "C2 b 0 2"]


def test_a_refutation_says_what_it_covers():
    verdict = exactpos.analyze(netlist(*LOOP, "L1 a 0 1"), values={"c": 1}).positive
    assert (verdict.verdict, len(verdict.certificates)) == ("refuted", 3)
    assert "none of the 3 choices" in verdict.reason


def test_a_condition_covers_every_choice_of_states():
    cards = [*LOOP, "R3 a b 4"]
    conditions = [exactpos.derive("positive", netlist(*x)).condition for x in (cards, cards[::-1])]
    outcomes = set()
    for c in map(sympy.Rational, ["1/100", "1/4", "1/3", "1/2", "1", "50"]):
        expected = bool(exactpos.analyze(netlist(*cards), values={"c": c}).positive)
        assert [bool(condition.subs("c", c)) for condition in conditions] == [expected] * 2
        outcomes.add(expected)
    assert True in outcomes


def test_an_output_may_be_measured_the_other_way_round():
    cards = ["V1 i 0 1", "R1 i a 1", "C1 0 a 1", "R2 0 a 1"]
    assert exactpos.analyze(netlist(*cards), observe=["v(a)", "i(R2)"]).positive
    # This current rises with the source and falls with the state.
    assert not exactpos.analyze(netlist(*cards), observe="i(R1)").positive


def test_too_many_choices_are_refuted_only_for_a_reason_that_covers_all():
    stages = [f"C{k} {k + 1} 0 1\nCx{k} {k} {k + 1} 1\nR{k} {k} {k + 1} 2" for k in range(1, 20)]
    stepped = exactpos.analyze(netlist("V1 1 0 1", *stages), only="positive").positive
    assert (stepped.verdict, "in every choice" in stepped.reason) == ("refuted", True)
    ringing = exactpos.analyze(netlist("L1 5 0 1", *stages), only="positive").positive
    assert ringing.verdict == "undecided"


def test_a_value_given_through_another_keeps_the_circuit():
    result = exactpos.analyze(netlist(*LOOP, "R3 a b 1"), values={"c": "x/10", "x": 1})
    assert "circuit" in result.positive.certificate["statement"]
    assert result.positive
