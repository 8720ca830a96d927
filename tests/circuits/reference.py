"""What the tests of circuits share."""

from pathlib import Path

import numpy as np
import sympy

CASES = Path(__file__).parent / "inputs"
s = sympy.Symbol("s")


def netlist(*cards):
    return "\n".join(["title", *cards, ".end"])


def formula(text):
    """Every name is a symbol, even E, I, N and S."""
    names = {name: sympy.Symbol(name) for name in ("C", "E", "N", "S", "Q")}
    return sympy.sympify(text, locals=names)


def same(left, right):
    return sympy.simplify(left - right) == 0


def characteristic(system):
    return sympy.cancel((s * sympy.eye(system.size) - system.A).det())


def is_stable(system, values):
    numbers = system.A.subs({sympy.Symbol(name): x for name, x in values.items()})
    return bool(np.linalg.eigvals(np.array(numbers, dtype=float)).real.max() < 0)


def lc_ladder(order, source="V1 n 0 1", first="n", tag=""):
    """Terminated at both ends, with a symbol for each part."""
    cards, node = [source, f"RS{tag} {first} n{tag}0 {{RS{tag}}}"], 0
    for k in range(1, order + 1):
        if k % 2:
            cards.append(f"C{tag}{k} n{tag}{node} 0 {{C{tag}{k}}}")
        else:
            cards.append(f"L{tag}{k} n{tag}{node} n{tag}{node + 1} {{L{tag}{k}}}")
            node += 1
    return [*cards, f"RL{tag} n{tag}{node} 0 {{RL{tag}}}"]
