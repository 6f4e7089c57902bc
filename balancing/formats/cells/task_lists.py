"""Cells that list tasks or stations."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Literal, NamedTuple

from balancing.formats.cells.sheets import Cell, CellError, as_text
from balancing.formats.cells.vocabulary import NOBODY, key_of

_SEPARATORS = re.compile(r"[,;|\n，；、]")
_WEAK_SEPARATORS = re.compile(r"\s+(?:and|und|et|y|e|ve|dan)\s+|[\s/+&・]+")
_ENCLOSING = "[](){}'\"“”‘’ \t"
_TWO_NUMBERS = re.compile(r"(\d+)\.(\d+)")
_MOST_STATIONS_IN_A_RANGE = 100_000
# As project planners write a link: its kind, in English, German, French, Spanish or Portuguese, and any lag.
_PROJECT_LINK = re.compile(
    r"(?<=\w) ?\(?(?:(FS|EA|FD|FC|TI)|(SS|FF|SF|AA|EE|AE|DD|DF|CC|CF|II|TT|IT))"
    r"( ?[+-] ?\d+(?:[.,]\d+(?= ?[^\W\d]| ?%))? ?[^\d,;|)]*)?\)?(?=\s*(?:[,;|]|$))"
)

Dash = Literal["range", "pair"]
RANGE_OR_PAIR = "two tasks or a range"


class ProjectLinks(NamedTuple):
    ordinary: str  # the list, with only the links from an end to a start
    overlapping: str  # the others
    has_lag: bool


def project_links(text: str) -> ProjectLinks | None:
    """None unless some task in the list has a kind of link after it, as in `4FS+2 min`."""
    if not (found := list(_PROJECT_LINK.finditer(text))):
        return None
    pieces = _SEPARATORS.split(_PROJECT_LINK.sub(lambda link: "\0" * bool(link[2]), text))
    ordinary, overlapping = ([one.strip("\0 ") for one in pieces if ("\0" in one) == kind] for kind in (False, True))
    return ProjectLinks(";".join(ordinary), ";".join(overlapping), any(link[3] for link in found))


def means_nobody(text: str) -> bool:
    return key_of(text) in NOBODY or not text.strip("-–—−‐ー－/\\.∅Øø*_" + _ENCLOSING)


def task_list_text(ids: Sequence[str], is_plain: bool) -> str:
    """A list as exports write it: JSON where some id of the line could be mistaken for punctuation or a word."""
    return "; ".join(ids) if is_plain or not ids else json.dumps(list(ids), ensure_ascii=False)


def is_plain_id(task: str) -> bool:
    return bool(re.fullmatch(r"\w[\w-]*", task))


class TaskIndex:
    """Finds the tasks that a cell names: by id, else by name or by an id in another case or without zeros."""

    def __init__(self, ids: Sequence[str], *aliases: Sequence[str], dash: Dash | None = None) -> None:
        self._ids, self._others, self._dash = ids, aliases, dash
        self._place = {task: place for place, task in enumerate(ids)}

    @cached_property
    def _aliases(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for aliases in (*self._others, self._ids):
            keys = [_loose(alias) for alias in aliases]
            counts = Counter(keys)
            found |= {key: task for key, task in zip(keys, self._ids, strict=False) if key and counts[key] == 1}
        return found

    @cached_property
    def _is_outline(self) -> bool:
        """Whether ids such as 1.2 are the rule, and no accident."""
        return sum("." in task for task in self._ids) > 1

    @property
    def size(self) -> int:
        return len(self._place)

    def place(self, task: str) -> int:
        return self._place[task]

    def find(self, text: str) -> str | None:
        return text if text in self._place else self._aliases.get(_loose(text)) if text else None

    def listed(self, cell: Cell, owner: str | None = None, is_backward: bool = True) -> list[str]:
        """The ids in a cell of `owner`'s row, which lists its predecessors or, if not `is_backward`, its successors."""
        if isinstance(cell, bool) or not isinstance(cell, str | int | float):
            raise CellError(
                "not_a_list",
                f"{cell} is not a list of tasks; has the spreadsheet turned it into a date? Format the column as text",
            )
        text = as_text(cell)
        if text.startswith('["'):
            with suppress(ValueError, RecursionError):
                return [self._one(as_text(str(item))) for item in json.loads(text)]
        if (task := self.find(text)) and not (task == owner and means_nobody(text)):
            parts = re.split("[.,]", text)
            if len(parts) > 1 and all(part in self._place for part in parts) and not ("." in text and self._is_outline):
                raise CellError(
                    "ambiguous_list",
                    f"'{text}' may be one task or {len(parts)}; write it as [\"{text}\"] or with semicolons",
                )
            return [task]
        if not text or means_nobody(text):
            return []
        if numbers := _TWO_NUMBERS.fullmatch(text):
            return self._pair(numbers[1], numbers[2], owner, is_backward)
        return [task for piece in _SEPARATORS.split(text) for task in self._piece(piece.strip())]

    def _one(self, text: str) -> str:
        if task := self.find(text):
            return task
        raise CellError("unknown_task", f"unknown task '{text[:200]}'")

    def _piece(self, piece: str) -> list[str]:
        bare = piece.strip(_ENCLOSING)
        if task := self.find(piece) or self.find(bare):
            return [task]
        if means_nobody(bare):
            return []
        parts = [part for part in _WEAK_SEPARATORS.split(bare) if part]
        if parts and all(map(self.find, parts)):
            return [self._one(part) for part in parts]
        ends = [self.find(end.strip()) for end in re.split("[-–~]", bare)]
        places = [self._place[end] for end in ends if end]
        if len(places) == len(ends) == 2 and abs(places[0] - places[1]) > 1:
            if self._dash is None:
                raise CellError("ambiguous_list", f"'{bare}' may be {RANGE_OR_PAIR}; list each task, or give dash")
            if self._dash == "range":
                return list(self._ids[min(places) : max(places) + 1])
        return [end for end in ends if end] if all(ends) else [self._one(bare)]

    def _pair(self, first: str, second: str, owner: str | None, is_backward: bool) -> list[str]:
        """A spreadsheet with decimal commas has made a number of `4,6`. It would make the same of `4,60`."""
        readings = [task for zeros in range(4) if (task := self.find(second + "0" * zeros)) and task != owner]
        if owner is not None:
            in_order = [task for task in readings if (self._place[task] < self._place[owner]) == is_backward]
            readings = in_order or readings[:1]
        if len(readings) > 1:
            choices = " or ".join(f"{first},{task}" for task in readings)
            raise CellError(
                "ambiguous_list", f"the number {first}.{second} may be the list {choices}; write it with a semicolon"
            )
        return [self._one(first), readings[0] if readings else self._one(second)]


def _loose(text: str) -> str:
    """The same for `op10` and `OP10`, and for `010`, `10` and `10.0`."""
    text = unicodedata.normalize("NFKC", text)  # full-width digits and letters
    number = re.fullmatch(r"0*(\d+)(?:\.0+)?", text)
    return number[1] if number else " ".join(text.casefold().split())


def read_station(text: str) -> int:
    """`3`, `S3` or `Station 03`."""
    match = re.fullmatch(r"[^\d,;+-]*(?:(?<=\w)-)?0*([1-9]\d{0,8})(?:[.,]0+)?", text, re.ASCII)
    if not match:
        raise CellError("not_a_station", f"'{text[:60]}' is not a station number; stations count from 1")
    return int(match[1])


def read_stations(cell: Cell) -> list[int]:
    """`1, 2, 5-7`; or none, for an empty cell or a word that allows all."""
    if not isinstance(cell, str | int | float):
        raise CellError("not_a_list", f"{cell} is not a list of stations; format the column as text")
    text = as_text(cell).strip(_ENCLOSING)
    if means_nobody(text) or key_of(text) in ("all", "any", "alle", "todas", "tous", "tutte"):
        return []
    if (numbers := _TWO_NUMBERS.fullmatch(text)) and int(numbers[2][:9]):
        first, second = read_station(numbers[1]), read_station(numbers[2])
        if second <= first:
            raise CellError(
                "ambiguous_list",
                f"the number {text} may be the list {first},{second} or {first},{second}0; use a semicolon",
            )
        return [first, second]
    stations: list[int] = []
    for piece in re.split(r"[,;|/\n，；、]|(?<=\d)\s+(?=\d)", text):
        ends = [
            read_station(end.strip())
            for end in re.split(r"(?<=\d)\s*(?:-|–|~|\.\.|to)", piece, maxsplit=1)
            if piece.strip()
        ]
        if ends and not 0 <= ends[-1] - ends[0] <= _MOST_STATIONS_IN_A_RANGE - len(stations):
            raise CellError("not_a_station", f"'{piece.strip()[:60]}' is not a usable range of stations")
        stations += range(ends[0], ends[-1] + 1) if ends else ()
    return stations
