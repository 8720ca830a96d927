"""Random netlists in the forms that engineers write, and other listings of the same circuit."""

import re
from typing import NamedTuple

PREAMBLE = [
    ".param two=2 mode=3",
    ".func par(x,y) {x*y/(x+y)}",
    ".model rmod r tc1=0.01 tnom=17",
    ".model cmod c cap=0.3",
    ".model lmod l ind=2",
    ".subckt lag p q r=1\nR1 p m {r}\nC1 m q 0.2\nR2 m q 5\n.ends",
]
VALUES = ["3", "{2**2**0.5}", "{par(two,6)}", "{mode>2 ? 4 : 1}", "{7%4}", "{log10(100)}"]
VALUES += ["{max(1,two)}", "4 m=2", "1 scale=3", "2 rmod", "'two^2^2/4'"]


class Card(NamedTuple):
    """In `text`, <x> stands for a node or part that may be renamed."""

    name: str
    ends: tuple[str, str]
    text: str
    may_turn: bool = True


def random_circuit(chance, passive=False):
    """Node 1 and up each have a resistor towards ground, so that none floats."""
    nodes = [str(k) for k in range(1, chance.randint(2, 4) + 1)]

    def pair():
        return tuple(chance.sample(["0", *nodes], 2))

    cards = [Card("V1", ("in", "0"), "DC 0 AC 1"), Card("Rin", ("in", "s"), "2")]
    cards.append(Card("Vs", ("s", "1"), "0", may_turn=False))
    cards += [
        Card(f"R{k}", (k, str(chance.randrange(int(k)))), chance.choice(VALUES)) for k in nodes
    ]
    for k in range(chance.randint(2, 4)):
        cards.append(Card(f"C{k}", pair(), chance.choice(["0.5", "cmod", "0.1 m=3", "20m"])))
    a, b = chance.sample(nodes, 2)
    extras = [
        [Card("L1", (a, "w"), "lmod"), Card("Rw", ("w", "0"), "1")],
        [Card("X1", pair(), "lag r={two} m=3", may_turn=False)],
        [Card("B1", (a, "0"), f"I=0.1*v(<{b}>)-i(<Vs>)/8", may_turn=False)],
        [Card("G1", (a, "0"), f"POLY(2) <{a}> 0 <{b}> 0 0 0.2 -0.1", may_turn=False)],
        [Card("E1", ("e", "0"), f"VALUE={{v(<{a}>,<{b}>)/2}}", False), Card("Re", ("e", b), "3")],
        [Card("H1", ("h", "0"), "<Vs> 0.5", may_turn=False), Card("Rh", ("h", b), "5")],
    ]
    for extra in chance.sample(extras, 0 if passive else chance.randint(1, 3)):
        cards += extra
    return cards


def listing(cards, chance=None, options=""):
    """With `chance`, the cards are shuffled, renamed and turned round."""
    names = sorted({name for card in cards for name in (card.name, *card.ends)} - {"0"})
    spelling = {name: name for name in ["0", *names]}
    if chance:
        parts = {card.name for card in cards}
        for name, k in zip(names, chance.sample(range(99), len(names)), strict=True):
            spelling[name] = f"{name[0]}z{k}" if name in parts else f"n{k}"
        cards = chance.sample(cards, len(cards))
    lines = []
    for name, ends, text, may_turn in cards:
        turned = ends[::-1] if chance and may_turn and chance.random() < 0.5 else ends
        rest = re.sub(r"<(\w+)>", lambda match: spelling[match[1]], text)
        line = " ".join([*(spelling[word] for word in (name, *turned)), rest])
        lines.append(f".if (mode==1)\n.elseif (mode==3)\n{line}\n.endif" if name == "R1" else line)
    return "\n".join(["random", *PREAMBLE, *lines, options, ""])
