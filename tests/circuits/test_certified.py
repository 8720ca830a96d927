"""The kernel accepts the circuit's own equations, energy and box, and no others."""

import copy
import json

import pytest

import exactpos
from tests.circuits.reference import CASES, lc_ladder, netlist

TANKS = ["V1 i 0 1", "R1 i a 2", "C1 a 0 3", "C2 a 0 1", "L1 a 0 5"]
HIDDEN = ["L9 b 0 1", "C9 b 0 1"]


def certificate(source, name="stable", **options):
    return json.loads(json.dumps(exactpos.analyze(source, **options).properties[name].certificate))


def leaves(data, path=()):
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield from leaves(data[key], (*path, key))
    else:
        yield path


def changed(data, path, value):
    data = inner = copy.deepcopy(data)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return data


@pytest.mark.parametrize(
    ("cards", "options"),
    [
        (TANKS, {"observe": "v(a)"}),
        (TANKS, {"symbolic": True}),
        (["R1 a 0 1", "L1 a 0 2", "L2 b c 3", "R2 b c 1", "K1 L1 L2 0.5"], {}),
        (["R1 a 0 1", "L1 a 0 2", "L2 b c 3", "R2 b c 1", "K1 L1 L2 1"], {}),
        (["R1 a 0 1", "L1 a 0 2", "L2 b c 3", "R2 b c 1", "K1 L1 L2 0.5"], {"symbolic": True}),
        (["V1 i 0 1", "C1 i a 1", "C2 a 0 2", "R1 a 0 {2*pi}"], {}),
        (["R1 a 0 {R}", "C1 a b 1", "R2 b 0 {S}"], {"assume": "S >= 0"}),
    ],
)
def test_the_parts_are_in_the_certificate_and_each_value_matters(cards, options):
    found = certificate(netlist(*cards), **options)
    assert "from the circuit's parts" in exactpos.verify(found).reason
    values = [path for path in leaves(found) if "parts" in path and path[-1] == "value"]
    assert len(values) >= 3
    assert not any(exactpos.verify(changed(found, path, "7")) for path in values)


def test_a_mode_cannot_be_left_out():
    """The tank that nothing drives leaves the other state equations as they are."""
    forged, whole = certificate(netlist(*TANKS)), certificate(netlist(*TANKS, *HIDDEN))
    assert (forged["verdict"], whole["verdict"]) == ("proved", "refuted")
    forged["statement"]["circuit"]["parts"] = whole["statement"]["circuit"]["parts"]
    assert not exactpos.verify(forged)
    order = [step for step in whole["evidence"]["circuit"] if not step[1].endswith("9)'")]
    forged["evidence"]["circuit"] = order
    assert not exactpos.verify(forged)
    # Nor can the tank's own differential equations pass for definitions.
    laws = list(dict.fromkeys(x for x, q in whole["evidence"]["circuit"] if q.endswith("9)'")))
    for quantities in (["v(C9)", "i(L9)"], ["i(L9)", "v(C9)"]):
        forged["evidence"]["circuit"] = [*map(list, zip(laws, quantities, strict=True)), *order]
        assert not exactpos.verify(forged)
        forged["evidence"]["circuit"] = [*order, *map(list, zip(laws, quantities, strict=True))]
        assert not exactpos.verify(forged)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("states", ["L1", "C1"]),
        ("states", ["C1", "C2", "L1"]),
        ("inputs", []),
        ("reversed", ["C1"]),
        ("reversed", ["R1"]),
        ("provided", ["1 < 0"]),
        ("ground", "a"),
    ],
)
def test_a_forged_description(key, value):
    forged = certificate(netlist(*TANKS))
    forged["statement"]["circuit"][key] = value
    assert not exactpos.verify(forged)


def test_a_negative_input_cannot_be_left_out_of_positivity():
    forged = certificate(CASES / "current-probe.cir", "positive")
    del forged["statement"]["B"]
    assert "left out" in exactpos.verify(forged).reason


def test_a_pivot_must_not_vanish():
    forged = certificate(CASES / "ideal-opamp.cir", opamp="opamp")
    forged["statement"]["assume"].remove("R1 > 0")
    assert "pivot" in exactpos.verify(forged).reason


@pytest.mark.parametrize(
    ("free", "let"), [("A", {"B": [["1"]]}), ("A", {"A_": [["-1"]]}), ("B", {"A": [["-1"]]})]
)
def test_a_variable_cannot_pass_for_a_matrix_of_the_circuit(free, let):
    forged = certificate(netlist("V1 i 0 1", "R1 i a 1", "C1 a 0 1")) | {"verdict": "refuted"}
    claim = {"size": 1, "declare": {free: "1 x 1"}, "let": let, "show": [f"hurwitz({free})"]}
    forged["statement"] = claim | {"circuit": forged["statement"]["circuit"]}
    order = forged["evidence"]["circuit"]
    forged["evidence"] = {"rule": "counterexample", "values": {free: [["1"]]}, "circuit": order}
    assert f"{free} is not the circuit's" in exactpos.verify(forged).reason


def test_a_matrix_that_gave_up_its_name_is_identified():
    found = certificate(netlist("R1 a 0 {A}", "C1 a 0 1"))
    assert "with A_ as A" in exactpos.verify(found).text


@pytest.mark.parametrize("provided", [["K < 0"], ["K < x", "x < 0"]])
def test_a_counterexample_must_meet_what_is_provided(provided):
    forged = certificate(netlist("R1 a 0 1", "C1 a 0 1", "G1 0 a a 0 {K}"))
    circuit = forged["statement"]["circuit"]
    circuit |= {"symbols": ["K", "x"], "provided": ["K > 0"]}
    assert exactpos.verify(forged).verdict == "refuted"
    circuit["provided"] = provided
    assert "provided" in exactpos.verify(forged).reason


def without_circuit(found):
    del found["statement"]["circuit"], found["evidence"]["circuit"]
    assert exactpos.verify(found)
    return found


def test_every_number_of_an_energy_matters():
    found = without_circuit(certificate(netlist(*lc_ladder(3))))
    paths = [path for path in leaves(found) if "energy" in path or "let" in path]
    for path in paths:
        assert not exactpos.verify(changed(found, path, 7 if "states" in path else "7")), path
    for k in range(len(found["statement"]["assume"])):
        assert not exactpos.verify(changed(found, ("statement", "assume", k), "1 > 0"))


def energy(rows, show, *blocks):
    statement = {"size": len(rows), "let": {"A": rows}, "show": [f"{show}(A)"]}
    evidence = {"rule": "cases", "energy": list(blocks)}
    return {"format": 2, "statement": statement, "verdict": "proved", "evidence": evidence}


def test_energy_alone_is_not_enough():
    x, y, z = (["1", [[k, "1"]]] for k in range(3))
    damped, lossless = [["-1", "1"], ["-1", "0"]], [["0", "1"], ["-1", "0"]]
    assert exactpos.verify(
        energy(damped, "hurwitz", {"states": [0, 1], "stored": [x, y], "lost": [x]})
    )
    # The difference of two like inductors never reaches the resistor.
    twins = [["-1", "1", "1"], ["-1", "0", "0"], ["-1", "0", "0"]]
    forgeries = [
        energy(twins, "hurwitz", {"states": [0, 1, 2], "stored": [x, y, z], "lost": [x]}),
        energy(lossless, "hurwitz", {"states": [0, 1], "stored": [x, y], "lost": [["0", x[1]]]}),
        energy([["1"]], "hurwitz", {"states": [0], "stored": [["-1", x[1]]], "lost": [x]}),
        energy(lossless, "real_spectrum", {"states": [0, 1], "stored": [x, ["-1", y[1]]]}),
        energy(lossless, "real_spectrum", {"states": [0, 1], "stored": []}),
        energy(lossless, "real_spectrum", {"states": [0]}, {"states": [1]}),
        energy([["1"]], "hurwitz"),
    ]
    assert not any(map(exactpos.verify, forgeries))


def test_a_box_must_hold_every_allowed_value():
    values = {"R1": 1, "R2": 1, "C1": 1, "C2": 1}
    found = without_circuit(certificate(CASES / "wien.cir", values=values, vary=["5%", "K=2..2.8"]))
    k = found["statement"]["assume"].index("K <= 14/5")
    wider = changed(found, ("statement", "assume", k), "K <= 3")
    assert "may leave its range" in exactpos.verify(wider).reason
    wider["evidence"]["box"]["ranges"]["K"][1] = "3"
    assert not exactpos.verify(wider)
    wider["evidence"]["box"]["cuts"] = ["K", "5/2", [], ["K", "4", [], []]]
    assert not exactpos.verify(wider)
