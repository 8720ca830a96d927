"""Random circuits, against the simulator's small-signal response."""

import random
import shutil
import subprocess

import numpy as np
import pytest

import exactpos
from tests.circuits.generated import listing, random_circuit
from tests.circuits.reference import s as laplace

pytestmark = pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")


def random_cards(chance):
    nodes = range(1, chance.randint(3, 5) + 1)
    cards = ["V1 in 0 DC 0 AC 1", "Rin in 1 2", "Vsense 1 s 0", "Rsense s 0 7"]
    cards += [f"Rt{k} {k} {chance.randrange(k)} {chance.randint(1, 9)}" for k in nodes]
    for k in range(chance.randint(1, 4)):
        cards.append(
            "C{} {} {} {}m".format(k, *chance.sample([0, "in", *nodes], 2), chance.randint(50, 900))
        )
    for k in range(2):
        start, end = chance.sample([0, *nodes], 2)
        cards += [
            f"L{k} {start} w{k} {chance.choice([1, 4, 9])}",
            f"Rw{k} w{k} {end} {chance.randint(1, 5)}",
        ]
    a, b = chance.sample(nodes, 2)
    extras = [
        "K1 L0 L1 0.5",
        f"G1 {a} 0 {b} 0 0.05",
        f"F1 {b} 0 Vsense 0.3",
        f"E1 e 0 {a} {b} 0.7\nRe e {a} 3",
        f"H1 h 0 Vsense 2\nRh h {b} 5",
    ]
    return cards + chance.sample(extras, chance.randint(0, 3))


@pytest.mark.parametrize("seed", range(25))
def test_frequency_response(seed, tmp_path):
    script = (
        ".control\nset numdgt=14\nac dec 1 0.01 10\nwrdata out.txt i(L0) i(L1)\nquit\n.endc\n.end\n"
    )
    netlist = tmp_path / "random.cir"
    netlist.write_text("random\n" + "\n".join(random_cards(random.Random(seed))) + "\n" + script)
    subprocess.run(["ngspice", "-b", netlist.name], cwd=tmp_path, capture_output=True, check=True)
    system = exactpos.load(netlist)
    a, b = (np.array(system.matrices[name].dense(), dtype=float) for name in "AB")
    rate = (
        np.array(system.matrices["Bdot"].dense(), dtype=float)
        if "Bdot" in system.matrices
        else 0 * b
    )
    for frequency, re0, im0, _, re1, im1 in np.loadtxt(tmp_path / "out.txt"):
        s = 2j * np.pi * frequency
        states = np.linalg.solve(s * np.eye(len(a)) - a, b + s * rate)[:, system.inputs.index("V1")]
        found = [states[system.states.index(name)] for name in ("L0", "L1")]
        assert found == pytest.approx([complex(re0, im0), complex(re1, im1)], rel=1e-7, abs=1e-12)


@pytest.mark.parametrize("seed", range(30))
def test_the_response_of_every_form(seed, tmp_path):
    chance = random.Random(seed)
    options = chance.choice(["", ".options rshunt=20", ".option cshunt=0.05", ".option rseries=1"])
    script = ".control\nset numdgt=14\nac dec 1 0.01 10\nwrdata out.txt v(2) i(Vs)\nquit\n.endc\n"
    netlist = tmp_path / "random.cir"
    netlist.write_text(listing(random_circuit(chance), options=options) + script + ".end\n")
    subprocess.run(["ngspice", "-b", netlist.name], cwd=tmp_path, capture_output=True, check=True)
    result = exactpos.transfer(netlist, observe=["v(2)", "i(Vs)"])
    assert result.inputs == ("V1",)
    gains = result.transfer
    for frequency, re0, im0, _, re1, im1 in np.loadtxt(tmp_path / "out.txt"):
        found = [complex(gain.subs(laplace, 2j * np.pi * frequency)) for gain in gains]
        assert found == pytest.approx([complex(re0, im0), complex(re1, im1)], rel=1e-7, abs=1e-12)
