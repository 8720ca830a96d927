"""Where ngspice departs from a card's plain meaning, that meaning is taken, with a note."""

from fractions import Fraction

import pytest

import exactpos


@pytest.mark.parametrize(
    ("cards", "ohms"),
    [
        ("R1 a 0 {100000mil}", Fraction(254, 100)),
        ("R1 a 0 {limit(5, 1, 3)}", 3),
        (".if (1)\n.param r=2\n.else\n.param r=3\n.endif\nR1 a 0 {r}", 2),
        (".param y=2\n.func f(x) {x*y}\n.func g(y) {f(y) + 1}\nR1 a 0 {g(5)}", 11),
        (".subckt leak p\nB1 p 0 I=V(p)\n.ends\nX1 a leak m=3", Fraction(1, 3)),
    ],
)
def test_the_departure_is_noted(cards, ohms, tmp_path):
    path = tmp_path / "leak.cir"
    path.write_text(f"A leaking capacitor\nC1 a 0 1\n{cards}\n.end\n")
    system = exactpos.load(path)
    assert system.A[0, 0] * ohms == -1
    assert any("ngspice" in note for note in system.notes)
