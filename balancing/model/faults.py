"""Faults tell a caller what is wrong with an input, in the caller's own task ids and field names.

A `Fault` is one cause. An input is refused by raising `InvalidInput` with all of its faults at once.
"""

from collections.abc import Callable, Iterable
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, Field

_MAX_FAULTS_IN_MESSAGE = 5
_MAX_CHARACTERS_COMPARED = 64  # This bounds the time that a very long name takes to compare.


class Fault(BaseModel):
    """One cause of a refusal."""

    code: str = Field(description="Stable name of the kind of fault.")
    detail: str = Field(description="The cause, in the caller's own task ids.")
    pointer: str | None = Field(None, description="JSON Pointer into the request.")
    sheet: str | None = None
    row: int | None = None
    column: str | None = None

    def under(self, prefix: str) -> "Fault":
        """Return a copy whose pointer starts with `prefix`, for an input that is nested there in a larger one."""
        return self.model_copy(update={"pointer": prefix + (self.pointer or "")})

    def __str__(self) -> str:
        coordinates = {"sheet": self.sheet, "row": self.row, "column": self.column}
        location = ", ".join(f"{name} {value}" for name, value in coordinates.items() if value is not None)
        return f"{location}: {self.detail}" if location else self.detail


class InvalidInput(ValueError):
    """An input was refused. `faults` lists every cause found."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__(listing(self.faults, max_shown=_MAX_FAULTS_IN_MESSAGE, separator="; "))


def fault(code: str, detail: str, *path: str | int) -> Fault:
    """Return a fault that points at `path`: the field names and list indexes that lead to the faulty value."""
    # A JSON Pointer (RFC 6901) writes "~" as "~0" and "/" as "~1".
    steps = [str(step).replace("~", "~0").replace("/", "~1") for step in path]
    pointer = "".join(f"/{step}" for step in steps)
    return Fault(code=code, detail=detail, pointer=pointer)


def refusal(code: str, detail: str, *path: str | int) -> InvalidInput:
    """Return the exception that refuses an input for a single fault at `path`. The caller raises it."""
    return InvalidInput([fault(code, detail, *path)])


def listing(
    names: Iterable[Any], max_shown: int = 12, separator: str = ", ", to_text: Callable[[Any], str] = str
) -> str:
    """Join names for a message, and cut a long list short, as in "a, b and 3 more".

    `max_shown` is the number of names to show, and `to_text` turns each of those into text.
    """
    all_names = list(names)
    text = separator.join(map(to_text, all_names[:max_shown]))
    if len(all_names) > max_shown:
        text += f" and {len(all_names) - max_shown} more"
    return text


def nearest_hint(name: str, known: Iterable[str], min_similarity: float = 0.5) -> str:
    """Return a message ending that suggests the known name most like `name`, or "" if none is similar enough.

    Similarity is difflib's ratio, which runs from 0 to 1.
    """
    matches = get_close_matches(name[:_MAX_CHARACTERS_COMPARED], list(known), n=1, cutoff=min_similarity)
    return f"; did you mean '{matches[0]}'?" if matches else ""
