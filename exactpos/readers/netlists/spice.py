"""A card of SPICE's to its elements."""

from ...errors import InputError
from .forms import UNSUPPORTED, USAGES
from .passives import read_passive
from .site import Coupling, Site
from .sources import read_controlled, read_independent


def read_spice(site: Site, label: str, words: list[str]) -> None:
    kind = label[0].upper()
    if kind not in USAGES:
        what = UNSUPPORTED.get(kind, "an unknown element")
        raise InputError(f"it is {what}; only the linear elements {' '.join(USAGES)} are supported")
    if kind in "RLC":
        read_passive(site, kind, words)
    elif kind in "VI":
        read_independent(site, kind, words)
    elif kind != "K":
        read_controlled(site, kind, words)
    elif len(words) < 3:
        raise InputError(f"expected {USAGES[kind]}")
    else:
        text = words[-1][2:] if words[-1].lower().startswith("k=") else words[-1]
        couple(site, words[:-1], text)


def couple(site: Site, labels: list[str], text: str | None) -> None:
    names = [site.scope.prefix + label for label in labels]
    site.netlist.couplings.append(Coupling(f"{site.name} ({site.place})", names, site.value(text)))
