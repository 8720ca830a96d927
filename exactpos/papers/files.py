"""Claim files: TOML with one table for each claim. docs/claims.md has the keys."""

import tomllib
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..claims.every_size import require_lemma
from ..claims.proving import read_sizes
from ..errors import InputError, at, quoted, suggestion
from ..readers.files import decode, read_bytes
from .theorem import Paper, Theorem

_TEXTS = ("text", "note")
_LISTS = ("given", "show", "matrices", "vectors", "scalars")
_KEYS = (
    "name",
    *_TEXTS,
    *_LISTS,
    "let",
    "where",
    "orders",
    "size",
    "sizes",
    "proof",
    "use",
    "try_first",
    "repair",
)
_HEADINGS = ("title", "citation", "format")


def _texts(value: Any) -> list[str]:
    items = [value] if isinstance(value, str) else value
    if not isinstance(items, list) or not all(isinstance(item, str) for item in items):
        raise InputError("it must be text, or a list of texts")
    return items


def _table(value: Any) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError("it must be a table")
    return value


def _sizes(value: Any) -> list[int]:
    is_list = isinstance(value, list) and all(type(size) is int for size in value)
    return read_sizes(value if is_list else str(value))


def _definition(value: Any) -> str:
    """A TOML number or array as the text of a term. Text is left exactly as it was written."""
    return f"[{', '.join(map(_definition, value))}]" if isinstance(value, list) else str(value)


def _field(name: str, key: str, value: Any) -> Any:
    if key in _TEXTS:
        return " ".join(_texts(value))
    if key in _LISTS:
        return _texts(value)
    if key == "where":
        return {n: _definition(x) for n, x in _table(value).items()}
    if key == "let":
        return {n: " ".join(_texts(kind)) for n, kind in _table(value).items()}
    if key == "orders":
        return {n: _sizes(orders) for n, orders in _table(value).items()}
    items = value if isinstance(value, list) else [value]
    return list(map(_table, items)) if key == "try_first" else items


def _theorem(name: str, record: Any, earlier: Mapping[str, Theorem]) -> Theorem:
    fields: dict[str, Any] = {}
    for key, value in _table(record).items():
        if key not in _KEYS:
            raise InputError(f"unknown key {quoted(key)}{suggestion(key, _KEYS)}")
        with at(key):
            if key == "size" and type(value) is int:
                fields[key] = _sizes(value)[0]
            elif key in ("size", "sizes"):
                if "sizes" in fields or (value == "all" and "size" in fields):
                    raise InputError("give size or sizes, not both")
                fields |= {"size": "all"} if value == "all" else {"sizes": _sizes(value)}
            elif key == "repair":
                fields[key] = _theorem(f"{name}-repaired", value, earlier)
            elif key == "use":
                fields[key] = [earlier.get(used) or require_lemma(used) for used in _texts(value)]
            elif key != "name":
                fields[key] = _field(name, key, value)
    theorem = Theorem(name, **fields)
    str(theorem)  # a fault in a formula is reported now, with its claim's name
    return theorem


def _headings(document: dict[str, Any]) -> dict[str, Any]:
    """A table is a claim, whatever its name."""
    return {key: x for key, x in document.items() if key in _HEADINGS and not isinstance(x, dict)}


def _records(document: dict[str, Any], stem: str) -> list[tuple[str, Any]]:
    body = {key: x for key, x in document.items() if key not in _headings(document)}
    if "show" in body and not isinstance(body["show"], dict):
        return [(str(body.get("name", stem)), body)]
    if len(body) == 1 and body.keys() <= {"claim", "claims"}:
        (body,) = body.values()
    if isinstance(body, list):
        return [(str(_table(x).get("name", f"claim-{k}")), x) for k, x in enumerate(body, 1)]
    return list(_table(body).items())


def read_claims(path: Path) -> Paper:
    with at(path):
        source = decode(read_bytes(None if str(path) == "-" else path), None, [])
        try:
            document = tomllib.loads(source, parse_float=Decimal)
        except (ValueError, ArithmeticError, RecursionError) as error:
            raise InputError(str(error)) from None
        headings = _headings(document)
        if headings.get("format", 1) != 1:
            raise InputError("this release reads format 1 only")
        theorems: dict[str, Theorem] = {}
        for name, record in _records(document, path.stem):
            with at(name):
                if name in theorems:
                    raise InputError("two claims have this name")
                theorems[name] = _theorem(name, record, theorems)
        if not theorems:
            raise InputError("it holds no claim")
    return Paper(
        path.stem,
        str(headings.get("citation", headings.get("title", path.name))),
        list(theorems.values()),
    )
