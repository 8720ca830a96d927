"""Parts that every dialect has in some spelling, as the elements that they come to."""

from collections.abc import Sequence
from fractions import Fraction

from ...algebra.fraction_free import ratio
from ...algebra.rational_functions import Entry, RationalFunction, coefficients_in, symbols_of
from ...circuits.elements import GROUND, Element, Terms
from ...errors import InputError
from ...kernel.laws import ONE, across, total
from .formulas import LAPLACE
from .site import Site, added, scaled


def source(site: Site, kind: str, nodes: Sequence[str], is_zero: bool, sign: Entry = ONE) -> None:
    """An independent one, V or I. Its waveform is its input."""
    site.active("E" if kind == "V" else "G", nodes, {f"u({site.name})": sign})
    if kind == "V" and is_zero:
        site.netlist.silent.append(site.name)


def nullor(site: Site, output: Sequence[str], inputs: Sequence[str]) -> None:
    site.active("N", site.nodes(output), site.voltage(inputs, ONE))
    site.draft.notes.append(
        "an ideal op-amp holds its inputs equal, whichever way round they are; a real one does so"
        " only under negative feedback"
    )


def transformer(site: Site, first: Sequence[str], second: Sequence[str], turns: Entry) -> None:
    """The first voltage is `turns` times the second."""
    site.active("E", site.nodes(first), site.voltage(second, turns))
    site.active("G", site.nodes(second), {f"i({site.name})": -turns / site.copies}, ".2")


def gyrator(site: Site, first: Sequence[str], second: Sequence[str], conductance: Entry) -> None:
    """The first current is `conductance` times the second voltage."""
    site.active("G", site.nodes(first), site.voltage(second, conductance))
    site.active("G", site.nodes(second), site.voltage(first, -conductance), ".2")


def controlled(site: Site, kind: str, nodes: Sequence[str], terms: Terms, suffix: str = "") -> None:
    """An E or a G, whose gains may be rational in s."""
    if not any(LAPLACE in symbols_of(gain) for gain in terms.values()):
        site.active(kind, nodes, terms, suffix)
        return
    name = site.name + suffix
    if f"u({name})" in terms:
        raise InputError("a constant or a waveform cannot be added to a transfer function")
    own = across(nodes) if kind == "E" else {f"i({name})": 1 / site.copies}
    powers = _by_power(added(terms, scaled(own, -ONE)))
    # Horner's rule, c0 + s(c1 + s(c2 + ...)) = 0: a capacitor of 1 F takes each derivative.
    derivative: Terms = {}
    for k in range(len(powers) - 1, 0, -1):
        state, node = f"{name}.x{k}", f"{name}.(x{k})"
        site.netlist.abstract.add(node)
        site.netlist.elements += [
            Element("E", node, (node, GROUND), site.place, terms=added(powers[k], derivative)),
            Element("C", state, (node, GROUND), site.place, ONE),
        ]
        derivative = {f"i({state})": ONE}
    site.active("N", nodes, added(powers[0], derivative), suffix)
    site.draft.notes.append(
        f"the transfer function of {name}, in lowest terms, has the states {name}.x1 and on, in"
        " observer form; positivity is judged in those"
    )


def _by_power(terms: Terms) -> list[Terms]:
    """With the fractions in s cleared, what multiplies each power of s."""
    for quantity in terms:
        gain = terms[quantity]
        if isinstance(gain, RationalFunction) and coefficients_in(gain, LAPLACE) is None:
            one = gain.denominator.context().constant(1)
            terms = scaled(terms, ratio(gain.denominator, one))
    rising = {quantity: coefficients_in(gain, LAPLACE) or [] for quantity, gain in terms.items()}
    return [
        total((q, c[k] if k < len(c) else Fraction(0)) for q, c in rising.items())
        for k in range(max(map(len, rising.values()), default=1))
    ]
