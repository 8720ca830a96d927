"""A netlist's text as cards: one for each logical line, with included files put in."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ... import limits
from ...errors import InputError, at
from ..draft import Draft
from ..files import decode, read_bytes
from .dialects import Dialect

_LIBRARY_SUFFIXES = (".lib", ".sub", ".inc", ".mod")
_LOOKS_LIKE_CARD = (
    r"(?i)[RLCVIEFGHKXB]\w*(?:\s+\S+){2}\s+(?:[-+]?\.?[0-9{]|dc\b|ac\b|[vi]\s*=).*"
    r"|\.(?!title)[a-z].*"
)
# No bracket hides a blank or a comma, and none is left open.
_PLAIN = re.compile(r"""(?:[^{('"]|\{\w+\})*+""")
_DIRECTIVE = re.compile(r"(?i)^(\.(?:if|elseif))(?=[({])")
_COMMENTS = {
    "lcapy": re.compile(";"),
    "ltspice": re.compile(r";|(?:^|\s)(?:\$(?:\s|$)|//)"),
    "spice": re.compile(r";|(?:^|\s)(?:\$|//)"),
}
# What a script may do to the circuit itself, rather than to its analysis.
_ALTERING = re.compile(
    r"(?i)(alter\w*|source|circbyline)\b|(?:options?|set)\b.*?\b([rc]shunt|rseries|tnom)\b"
)
# These do as .step does, to a parameter or to a source.
_STEPPING = re.compile(r"(?i)alterparam\s+(\w+)\s*=|alter\s+@?([vi]\w*)[\s=[]")
_HEATING = re.compile(r"(?i)(?:options?|set)\b.*?\btemp\s*=")
# ngspice runs a comment that begins with *#, though most of those are only headings.
_MARKED = re.compile(r"(?i)\*#\s*((?:alter(?:mod|param)?|options?|set)\s.*[0-9=].*)")
# Cards that stand for a file that was read, for one that is not there, and for a drawn ground.
INCLUDED, MISSING, DRAWN_GROUND = ".(included)", ".(missing)", ".(ground)"
_GROUND_HINT = re.compile(r"[;,]\s*(?:implicit|[a-z]{0,2}ground|0V)\s*(?:,|$)")


class Card(NamedTuple):
    words: list[str]
    place: str

    @property
    def keyword(self) -> str:
        return self.words[0].lower()


def split_words(line: str) -> list[str]:
    """Split at blanks and commas, but not inside brackets or quotes, nor around an equals sign."""
    line = "=".join(part.strip() for part in line.split("="))
    line = _DIRECTIVE.sub(r"\1 ", line)
    if _PLAIN.fullmatch(line):
        return line.replace(",", " ").split()
    words, closers = [""], list[str]()
    for character in line:
        if closers and character == closers[-1]:
            closers.pop()
        elif character in "{('\"":
            closers.append({"{": "}", "(": ")"}.get(character, character))
        if not closers and (character.isspace() or character == ","):
            words.append("")
        else:
            words[-1] += character
    if closers:
        raise InputError(f"a closing {closers[-1]} is missing")
    return [word for word in words if word]


def split_settings(words: list[str]) -> tuple[list[str], list[str]]:
    """The positional words, and the NAME=VALUE ones. A value runs up to the next NAME=."""
    if not any("=" in word or ":" in word for word in words):
        return words, []
    positional: list[str] = []
    settings: list[str] = []
    for word in filter(None, (re.sub(r"(?i)^params?:", "", word) for word in words)):
        if re.match(r"\w+(?:\([\w,\s]*\))?=(?!=)", word):
            settings.append(word)
        elif settings:
            settings[-1] += f" {word}"
        else:
            positional.append(word)
    return positional, settings


def by_name(settings: list[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for key, _, text in (word.partition("=") for word in settings):
        if found.setdefault(key.lower(), text) != text:
            raise InputError(f"{key} is given two values")
    return found


def _logical_lines(text: str, dialect: Dialect, first: int) -> Iterator[tuple[int, str]]:
    pending, in_script = None, False
    comment = _COMMENTS.get(dialect.name, _COMMENTS["spice"])
    for number, line in list(enumerate(text.split("\n"), 1))[first:]:
        whole, line = line, comment.split(line, maxsplit=1)[0].strip()
        keyword = line.lower().split()[0] if line else ""
        marked = dialect.may_be_ngspice and _MARKED.match(line)
        command = marked[1] if marked else line if in_script else ""
        if keyword in (".control", ".endc"):
            in_script = keyword == ".control"
        elif command and (altered := _STEPPING.match(command)):
            yield number, f".step param {altered[1]}" if altered[1] else f".step {altered[2]}"
        elif command and (change := _ALTERING.match(command)):
            raise InputError(
                f"line {number}: {change[1] or change[2]} in a .control block changes the circuit,"
                " and scripts are not run; write the change into the netlist"
            )
        elif command and _HEATING.match(command):
            yield number, ".step temp"
        elif in_script or not line or line[0] in ("#%*" if dialect.is_lcapy else "*"):
            continue
        elif line[0] == "+" and pending:
            pending = pending[0], f"{pending[1]} {line[1:]}"
        else:
            if pending:
                yield pending
            if dialect.is_lcapy and _GROUND_HINT.search(whole):
                yield number, f"{DRAWN_GROUND} {line}"
            pending = number, line
    if in_script:
        raise InputError(".control has no .endc")
    if pending:
        yield pending


def read_cards(text: str, path: Path | None, dialect: Dialect, draft: Draft) -> list[Card]:
    title = text.split("\n", 1)[0].strip()
    is_library = path is not None and path.suffix.lower() in _LIBRARY_SUFFIXES
    opens_a_definition = re.match(r"(?i)\.(?:subckt|param|include|lib)\b", title)
    is_untitled = dialect.is_lcapy or (is_library and dialect.is_spice)
    has_title = not (is_untitled or opens_a_definition)
    if has_title and re.fullmatch(_LOOKS_LIKE_CARD, title):
        sort = "a directive" if title[0] == "." else "an element"
        draft.notes.append(
            f"line 1, {title!r}, looks like {sort}, but in SPICE it is the title and was not read;"
            " put a title above it, or use --dialect lcapy"
        )
    cards: list[Card] = []
    _gather(text, path, dialect, draft, cards, [], int(has_title))
    return cards


def _gather(
    text: str,
    path: Path | None,
    dialect: Dialect,
    draft: Draft,
    cards: list[Card],
    open_files: list[Path],
    first: int = 0,
    section: str | None = None,
) -> None:
    """With `section`, only what lies between `.lib section` and `.endl`."""
    inside, found = None, section is None
    lines = _logical_lines(text, dialect, first)
    for number, line in lines:
        place = f"{path.name if path and open_files else ''} line {number}".strip()
        with at(place):
            card = Card(split_words(line) or [line], place)
            limits.enforce(len(cards), limits.ELEMENTS, "the number of lines")
        arguments = [word.strip("'\"") for word in card.words[1:]]
        if card.keyword == ".end":
            if later := next(lines, None):
                draft.notes.append(
                    f"the netlist ends at {place}, so line {later[0]} and the rest were not read"
                )
            break
        if (
            section
            and card.keyword in (".lib", ".endl")
            and len(arguments) < 2 + (card.keyword == ".endl")
        ):
            inside = arguments[0].lower() if card.keyword == ".lib" and arguments else None
            found = found or inside == section
        elif inside != section:
            continue
        elif card.keyword in (".include", ".inc", ".lib"):
            with at(place):
                _include(card, arguments, path, dialect, draft, cards, open_files)
        else:
            cards.append(card)
    if not found:
        raise InputError(f"it has no section {section}")


def _include(
    card: Card,
    arguments: list[str],
    path: Path | None,
    dialect: Dialect,
    draft: Draft,
    cards: list[Card],
    open_files: list[Path],
) -> None:
    keyword, place = card.keyword, card.place
    has_section = keyword == ".lib" and len(arguments) == 2
    name = arguments[0] if has_section else " ".join(arguments)
    if not name:
        raise InputError(f"{keyword} needs the name of a file")
    target = (path.parent if path else Path()) / name.replace("\\", "/")
    if dialect.name == "slicap":  # a project keeps its libraries in a folder of their own
        folder = path.parent if path else Path()
        places = (target, *(folder / inner / name for inner in ("lib", "../lib", "..")))
        target = next(filter(os.path.isfile, places), target)
    if (
        keyword == ".lib"
        and not os.path.isfile(target)
        and re.search(r"(?i)standard\.(?:dio|bjt|mos|jft)$", name)
    ):
        return  # LTspice's stock models, for parts that are refused where they stand
    with at(name):
        if not os.path.isfile(target):
            # Reported last, since the part that needs the file says more.
            cards.append(Card([MISSING, name], place))
            return
        if target.resolve() in open_files and not has_section:
            raise InputError("it includes itself")
        limits.enforce(len(open_files), limits.NESTING, "the nesting of included files")
        cards.append(Card([INCLUDED], name))  # counts towards the limit, even if the file is empty
        text = decode(read_bytes(target), draft.options.encoding, draft.notes)
        section = arguments[1].lower() if has_section else None
        has_title = dialect.name == "slicap" and not text.lstrip().startswith(".")
        within = [*open_files, target.resolve()]
        _gather(text, target, dialect, draft, cards, within, int(has_title), section)
