"""Recognises what kind of thing a source is, and hands it to its reader."""

import os
import re
from decimal import Decimal
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InputError, at
from ..language.numerals import numeral
from .draft import Draft
from .files import decode, read_bytes, require_few_cells
from .literals import is_literal, labelled_literal
from .models import read_object
from .objects import library_of
from .transfer import ONE_ENTRY, is_transfer_text, read_transfer_text

NETLIST_SUFFIXES = (
    ".cir",
    ".net",
    ".sp",
    ".spi",
    ".spice",
    ".ckt",
    ".lib",
    ".sub",
    ".inc",
    ".mod",
    ".sch",
)
_SYSTEM_FILE_LINE = r"(?m)^\s*(?:kind|assume|modes|order|A0|B|C|E|dt|Ts)\s*="
_NETLIST_LINE = (
    r"(?im)^\s*(?:\.(?:end|param|subckt|include|title|tran|ac|op)\b"
    r"|[RLCVI]\w*[ \t]+[\w/+-]+[ \t]+(?:0|gnd)\b|[A-Z].*;[ \t]*(?:up|down|left|right)\b)"
)


def read_source(source: Any, draft: Draft) -> None:
    if isinstance(source, os.PathLike) or (isinstance(source, str) and _names_a_file(source)):
        with at(source if source != "-" else "standard input"):
            path = None if source == "-" else Path(source)
            _read_data(read_bytes(path), path, draft)
    elif isinstance(source, str):
        require_few_cells(source)
        _read_text(source, None, draft)
    elif "lcapy" in library_of(source) and hasattr(source, "netlist"):
        _read_netlist(source.netlist(), Path("circuit.sch"), draft)
    else:
        read_object(source, draft)


def _names_a_file(text: str) -> bool:
    """Text that is no matrix is taken for a path, so that a mistyped name is reported as one."""
    if text == "-" or ("\0" not in text and os.path.exists(text)):
        return True
    is_number = numeral(text.strip()) is not None
    has_suffix = (
        re.search(r"\.[A-Za-z]\w{1,4}$", text) is not None and "\n" not in text and "\0" not in text
    )
    return (
        not is_literal(text)
        and "=" not in text
        and not is_number
        and (has_suffix or bool(re.fullmatch(r"[\w/\\.~][\w/\\.~:-]*", text)))
    )


def _read_data(data: bytes, path: Path | None, draft: Draft) -> None:
    from . import binary_files

    if re.match(rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ", data):
        data = binary_files.unpacked(data)
        path = path.with_suffix("") if path and path.suffix in (".gz", ".bz2", ".xz") else path
    if re.match(rb"RD[XAB][23]\r?\n|[XB]\n\0|A\r?\n[23]\r?\n[0-9]{6}", data):
        binary_files.read_r(data, draft)
    elif data.startswith(b"\x93NUMPY"):
        binary_files.read_npy(data, draft)
    elif data.startswith(b"PK\x03\x04"):
        binary_files.read_archive(data, draft)
    elif data.startswith(b"MATLAB ") or (path and path.suffix.lower() == ".mat" and b"\0" in data):
        binary_files.read_mat(data, draft)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls workbook; save it as .xlsx or CSV")
    else:
        if not data.startswith(b"%") and not (
            path and path.suffix == ".mtx"
        ):  # these count entries
            require_few_cells(data)
        _read_text(decode(data, draft.options.encoding, draft.notes), path, draft)


def _read_text(text: str, path: Path | None, draft: Draft) -> None:
    suffix, options = path.suffix.lower() if path else "", draft.options
    if fenced := re.fullmatch(r"\s*```\w*\n(.*)```\s*", text, re.S):  # pasted from Markdown
        text = fenced[1]
    if not text or text.isspace():
        raise InputError("there is no matrix in it" if path else "the matrix is empty")
    if re.match(r"(?i)\s*%%matrixmarket", text) or suffix == ".mtx":
        _read_matrix_market(text, draft)
        return
    if suffix in NETLIST_SUFFIXES or options.dialect or options.subckt or options.ground:
        _read_netlist(text, path, draft)
    elif suffix == ".json" or re.match(r'\s*\{\s*"', text):
        import json

        read_object(_structured(json.loads, text), draft)
    elif suffix in (".csv", ".tsv"):
        _read_table(text, draft)
    elif suffix != ".toml" and "=" in text and _has_equations(text):
        from .equations import read_equations

        read_equations(text, draft)
    elif suffix == ".toml" or ("=" in text and re.search(_SYSTEM_FILE_LINE, text)):
        import tomllib

        read_object(_structured(tomllib.loads, text), draft)
    elif is_literal(text) and not (text.lstrip().startswith("((") and is_transfer_text(text)):
        rows, draft.states, _ = labelled_literal(text, draft.notes)
        draft.matrices["A"] = draft.table(rows)
    else:
        _read_other_text(text, path, draft)


def _has_equations(text: str) -> bool:
    from .equation_syntax import has_equations

    return (
        has_equations(text)
        and not re.search(_NETLIST_LINE, text)
        and not re.search(r'=\s*["\[]', text)
    )


def _read_other_text(text: str, path: Path | None, draft: Draft) -> None:
    from .matrix_market import lacks_only_its_banner

    is_netlist = "," not in text.rpartition("\n")[2] and re.search(_NETLIST_LINE, text)
    if is_netlist and not _is_numeric_table(text):
        _read_netlist(text, path, draft)
    elif is_transfer_text(text):
        read_transfer_text(text, draft)
    elif lacks_only_its_banner(text):
        _read_matrix_market(text, draft)
    else:
        _read_table(text.replace(";", "\n") if path is None and "\n" not in text else text, draft)
        if draft.matrices["A"].width == 1 and draft.matrices["A"].symbols:
            draft.notes.append(ONE_ENTRY)


def _read_table(text: str, draft: Draft) -> None:
    from .delimited import read_delimited

    read_delimited(text, draft)


def _read_matrix_market(text: str, draft: Draft) -> None:
    from .matrix_market import read_matrix_market

    read_matrix_market(text, draft)


def _is_numeric_table(text: str) -> bool:
    """Row labels such as C1 make a table look like a netlist, but its header gives it away."""
    header, *rows = (line.split() for line in text.strip().split("\n"))
    return bool(rows) and all(row[:1] and row[0] in header for row in rows)


def _structured(loads: Any, text: str) -> Any:
    try:
        return loads(text, parse_float=Decimal)
    except RecursionError:
        raise InputError(
            f"the nesting of brackets is beyond the limit of {limits.NESTING}"
        ) from None
    except (ValueError, ArithmeticError) as error:
        raise InputError(str(error)) from None


def _read_netlist(text: str, path: Path | None, draft: Draft) -> None:
    from .netlists import read_netlist

    read_netlist(text, path, draft)
