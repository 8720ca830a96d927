"""Errors that show where in a user's text they arise."""

from ..errors import InputError, quoted
from ..kernel.syntax import Place

_LONGEST_SHOWN = 200


def marked(cause: str, place: Place | None) -> InputError:
    """The cause, then the text with the place underlined."""
    if place is None:
        return InputError(cause)
    source = "".join(" " if character.isspace() else character for character in place.source)
    if len(source) > _LONGEST_SHOWN or not source.isprintable():
        near = quoted(source[place.start : max(place.end, place.start + 20)])
        return InputError(f"character {place.start + 1}, at {near}: {cause}")
    line = " " * place.start + "^" * max(place.end - place.start, 1)
    return InputError(f"{cause}\n  {source}\n  {line}")
