"""Names that a system's symbols leave free. Kept apart, since `analyze` loads it at start-up."""

from ..language import spelling
from ..language.building import free_names
from .system import System


def fresh_name(name: str, system: System) -> str:
    return spelling.fresh_name(name, {*system.symbols, *free_names(*system.assume)})
