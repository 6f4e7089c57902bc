"""What is wrong with an input, said in the caller's own terms."""

from collections.abc import Callable, Iterable
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, Field


class Fault(BaseModel):
    """One cause of a refusal."""

    code: str = Field(description="Stable name of the kind of fault.")
    detail: str = Field(description="The cause, in the caller's own task ids.")
    pointer: str | None = Field(None, description="JSON Pointer into the request.")
    sheet: str | None = None
    row: int | None = None
    column: str | None = None

    def under(self, prefix: str) -> "Fault":
        """The same fault, for a document that is nested at `prefix`."""
        return self.model_copy(update={"pointer": prefix + (self.pointer or "")})

    def __str__(self) -> str:
        places = (("sheet", self.sheet), ("row", self.row), ("column", self.column))
        place = ", ".join(f"{name} {value}" for name, value in places if value is not None)
        return f"{place}: {self.detail}" if place else self.detail


class InvalidInput(ValueError):
    """An input was refused. `faults` lists every cause found."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__(listing(map(str, self.faults), most=5, separator="; "))


def fault(code: str, detail: str, *path: str | int) -> Fault:
    pointer = "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)
    return Fault(code=code, detail=detail, pointer=pointer)


def refusal(code: str, detail: str, *path: str | int) -> InvalidInput:
    return InvalidInput([fault(code, detail, *path)])


def listing(names: Iterable[Any], most: int = 12, separator: str = ", ", say: Callable[[Any], str] = str) -> str:
    """Join names for a message, cutting a long list short."""
    every = list(names)
    more = f" and {len(every) - most} more" if len(every) > most else ""
    return separator.join(map(say, every[:most])) + more


def nearest_hint(name: str, known: Iterable[str], likeness: float = 0.5) -> str:
    matches = get_close_matches(name[:64], list(known), n=1, cutoff=likeness)
    return f"; did you mean '{matches[0]}'?" if matches else ""
