"""How the kernel says no."""

from typing import Any, TypeVar

T = TypeVar("T")


class Rejected(Exception):
    """The certificate is malformed, or its evidence does not establish its verdict."""


class TooLarge(Rejected):
    """Checking would pass one of the kernel's limits."""


class IllTyped(Rejected):
    """An operator was applied to what it does not take."""


class Unlisted(IllTyped):
    """It takes no arguments of these sorts at all."""


class Contradicted(Rejected):
    """The evidence is sound, and establishes the opposite verdict."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


def typed(value: object, kind: type[T], what: str) -> T:
    if not isinstance(value, kind) or isinstance(value, bool):
        raise Rejected(f"{what} must be of type {kind.__name__}")
    return value


def field(record: dict[str, Any], key: str, kind: type[T], default: T | None = None) -> T:
    if key in record:
        return typed(record[key], kind, f"'{key}'")
    if default is None:
        raise Rejected(f"'{key}' is missing")
    return default


def listed(record: dict[str, Any], key: str, kind: type[T]) -> list[T]:
    """An optional list."""
    return [typed(item, kind, f"each item of '{key}'") for item in field(record, key, list, [])]


def only_keys(record: dict[str, Any], *known: str) -> None:
    """A key that nothing reads would pass for part of what was checked."""
    for key in record:
        require(key in known, f"unknown key {key!r}")
