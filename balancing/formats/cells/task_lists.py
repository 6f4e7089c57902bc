"""This module reads and writes cells that list tasks, such as a task's predecessors.

People separate ids in many ways, and an id may itself contain a separator. So the reader first tries a whole cell as
one task, then splits it at commas and semicolons, and only then at spaces or dashes. A list with two possible meanings
is refused. A JSON list of strings is never ambiguous, so exports use one when ids are awkward.
"""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Literal, NamedTuple

from balancing.formats.cells.sheets import Cell, CellError, as_text
from balancing.formats.cells.vocabulary import NONE, key_of

Dash = Literal["range", "pair"]  # `1-3` means either the tasks from 1 to 3, or only those two.
RANGE_OR_PAIR = "two tasks or a range"  # The table reader recognises the error for such a dash by these words.

BRACKETS_AND_QUOTES = "[](){}'\"“”‘’ \t"  # These, and blanks, may surround a list or one of its items.
# This matches `4.6`, which is what a spreadsheet with decimal commas makes of the list `4,6`.
DECIMAL_PAIR = re.compile(r"(?P<first>\d+)\.(?P<second>\d+)")

_PLACEHOLDER_SIGNS = "-–—−‐ー－/\\.∅Øø*_"
_SEPARATORS = re.compile(r"[,;|\n，；、]")
# These split `4 and 6`, `4 6`, `4/6` and `4+6`. Names contain them too, so they count only if every part is a task.
_WEAK_SEPARATORS = re.compile(r"\s+(?:and|und|et|y|e|ve|dan)\s+|[\s/+&・]+")
_DASHES = re.compile("[-–~]")
# This matches `10`, `010` and `10.0`, and captures `10`.
_PADDED_NUMBER = re.compile(r"0*(\d+)(?:\.0+)?")
_MAX_LOST_ZEROS = 3
# Project planning software writes a link's type and lag after the task, as in `4FS+2 min` or `7 (SS)`. The types are
# abbreviated in English, German, French, Spanish or Portuguese.
_PROJECT_LINK = re.compile(
    r"""
    (?<=\w)\ ?\(?
    (?:
        (?P<finish_to_start>FS|EA|FD|FC|TI)
        | (?P<overlapping>SS|FF|SF|AA|EE|AE|DD|DF|CC|CF|II|TT|IT)
    )
    (?P<lag>
        \ ?[+-]\ ?\d+
        (?:[.,]\d+(?=\ ?[^\W\d]|\ ?%))?   # decimals need a unit after them, since "4FS+2,5" also lists task 5
        \ ?[^\d,;|)]*                     # the unit
    )?
    \)?
    (?=\s*(?:[,;|]|$))                    # the item ends here
    """,
    re.VERBOSE,
)
_OVERLAP_MARKER = "\0"  # No id can contain this character.


class ProjectLinks(NamedTuple):
    """These are the tasks of a list from project planning software, as two plain lists with semicolons."""

    finish_to_start: str  # These links are ordinary precedence relations.
    overlapping: str  # These links, such as start-to-start, let the two tasks overlap in time.
    has_lag: bool


def split_project_links(text: str) -> ProjectLinks | None:
    """Sort the tasks of a list such as `4FS+2 min; 5; 6SS` by link type. Return None if no task has a link type."""
    links = list(_PROJECT_LINK.finditer(text))
    if not links:
        return None
    # Each link's type and lag are removed. A marker is left behind on the tasks whose link is an overlapping one.
    marked_text = _PROJECT_LINK.sub(lambda link: _OVERLAP_MARKER if link["overlapping"] else "", text)
    finish_to_start = []
    overlapping = []
    for item in _SEPARATORS.split(marked_text):
        task = item.strip(_OVERLAP_MARKER + " ")
        if _OVERLAP_MARKER in item:
            overlapping.append(task)
        else:
            finish_to_start.append(task)
    has_lag = any(link["lag"] for link in links)
    return ProjectLinks(";".join(finish_to_start), ";".join(overlapping), has_lag)


def means_none(text: str) -> bool:
    """Return whether the text is empty or stands for nothing, as `none`, `n/a`, `0` and `-` do."""
    return key_of(text) in NONE or not text.strip(_PLACEHOLDER_SIGNS + BRACKETS_AND_QUOTES)


def format_task_list(ids: Sequence[str], all_ids_are_plain: bool) -> str:
    """Return a list of tasks as an export writes it: with semicolons, or as JSON if the line has any awkward id.

    `all_ids_are_plain` says whether every id of the whole line, and not only of this list, passes `is_plain_id`.
    """
    if all_ids_are_plain or not ids:
        return "; ".join(ids)
    return json.dumps(list(ids), ensure_ascii=False)


def is_plain_id(task: str) -> bool:
    """Return whether an id is a single word such as `OP-10`, with nothing that could be taken for a separator."""
    return bool(re.fullmatch(r"\w[\w-]*", task))


class TaskIndex:
    """This index finds the tasks that a cell refers to.

    It looks for an exact id first. Failing that, it accepts an id or an alias in another letter case or with other
    leading zeros. `ids` are in the table's order. Each sequence of `aliases`, such as the tasks' names, runs parallel
    to `ids`. `dash` says what `1-3` means; without it such an item is refused where the meanings differ.
    """

    def __init__(self, ids: Sequence[str], *aliases: Sequence[str], dash: Dash | None = None) -> None:
        self._ids = ids
        self._alias_columns = aliases
        self._dash = dash
        self._positions = {task: position for position, task in enumerate(ids)}

    @cached_property
    def _task_by_loose_key(self) -> dict[str, str]:
        """Map each loose key that is unique in its column to its task. Ids come last, so they override aliases."""
        task_by_key: dict[str, str] = {}
        for column in (*self._alias_columns, self._ids):
            keys = [_loose_key(text) for text in column]
            counts = Counter(keys)
            for key, task in zip(keys, self._ids, strict=False):
                if key and counts[key] == 1:
                    task_by_key[key] = task
        id_counts = Counter(map(_loose_key, self._ids))
        # A key that several ids share stays ambiguous, even if it is also some task's alias.
        return {key: task for key, task in task_by_key.items() if id_counts[key] <= 1}

    @cached_property
    def _has_outline_ids(self) -> bool:
        """Return whether several ids contain a point, so that an id such as `1.2` is deliberate."""
        return sum("." in task for task in self._ids) > 1

    @property
    def size(self) -> int:
        """Return the number of distinct ids."""
        return len(self._positions)

    def position(self, task: str) -> int:
        """Return a task's position in the table's order, from 0."""
        return self._positions[task]

    def find(self, text: str) -> str | None:
        """Return the id of the one task that the whole text refers to, or None if it fits no task or several."""
        if text in self._positions:
            return text
        if not text:
            return None
        return self._task_by_loose_key.get(_loose_key(text))

    def read_list(self, cell: Cell, owner: str | None = None, lists_predecessors: bool = True) -> list[str]:
        """Return the ids of the tasks that a cell lists. Raise `CellError` for an unknown task or an ambiguous list.

        `owner` is the task in whose row the cell stands, if any. The cell lists its predecessors or, if
        `lists_predecessors` is false, its successors. These two arguments only help to resolve ambiguous cells.
        """
        if isinstance(cell, bool) or not isinstance(cell, str | int | float):
            raise CellError(
                "not_a_list",
                f"{cell} is not a list of tasks; has the spreadsheet turned it into a date? Format the column as text",
            )
        text = as_text(cell)
        if text.startswith('["'):
            # A `CellError` is a `ValueError`, so a JSON list with an unknown task is also tried as ordinary text.
            with suppress(ValueError, RecursionError):
                return [self._require(as_text(str(item))) for item in json.loads(text)]

        task = self.find(text)
        # A task cannot list itself, so `0` in the row of task 0 means that it has no links.
        if task and not (task == owner and means_none(text)):
            self._check_not_also_a_list(text)
            return [task]
        if not text or means_none(text):
            return []
        if pair := DECIMAL_PAIR.fullmatch(text):
            return self._read_decimal_pair(pair["first"], pair["second"], owner, lists_predecessors)
        tasks = []
        for item in _SEPARATORS.split(text):
            tasks += self._read_item(item.strip())
        return tasks

    def _require(self, text: str) -> str:
        """Return the id of the task that the text refers to, or raise `CellError`."""
        if task := self.find(text):
            return task
        raise CellError("unknown_task", f"unknown task '{text[:200]}'")

    def _check_not_also_a_list(self, text: str) -> None:
        """Refuse text that names one task, such as `4,6`, if its parts 4 and 6 are tasks too."""
        parts = re.split("[.,]", text)
        is_also_a_list = len(parts) > 1 and all(part in self._positions for part in parts)
        if is_also_a_list and not ("." in text and self._has_outline_ids):
            detail = f"'{text}' may be one task or {len(parts)}; write it as [\"{text}\"] or with semicolons"
            raise CellError("ambiguous_list", detail)

    def _read_item(self, item: str) -> list[str]:
        """Return the tasks in the text between two separators: one task, none, or several as in `4 and 6` or `1-3`."""
        bare_item = item.strip(BRACKETS_AND_QUOTES)
        task = self.find(item) or self.find(bare_item)
        if task:
            return [task]
        if means_none(bare_item):
            return []
        parts = [part for part in _WEAK_SEPARATORS.split(bare_item) if part]
        if parts and all(map(self.find, parts)):
            return [self._require(part) for part in parts]
        return self._read_dashed_item(bare_item)

    def _read_dashed_item(self, item: str) -> list[str]:
        """Return the tasks in an item such as `1-3` or `1-3-7`. Only two tasks with others between can be a range."""
        parts = [self.find(part.strip()) for part in _DASHES.split(item)]
        tasks = [task for task in parts if task]
        if len(tasks) < len(parts):
            return [self._require(item)]  # This reports the whole item as an unknown task.
        if len(tasks) != 2:
            return tasks

        first, last = sorted(self._positions[task] for task in tasks)
        if last - first <= 1 or self._dash == "pair":
            return tasks
        if self._dash is None:
            raise CellError("ambiguous_list", f"'{item}' may be {RANGE_OR_PAIR}; list each task, or give dash")
        return list(self._ids[first : last + 1])

    def _read_decimal_pair(self, first: str, second: str, owner: str | None, lists_predecessors: bool) -> list[str]:
        """Return the two tasks of a list such as `4,6`, which a spreadsheet has turned into the number 4.6.

        The list `4,60` becomes the same number, so the second task may have lost trailing zeros. Candidates on the
        expected side of `owner` are preferred: above it in the table for predecessors, and below it for successors.
        """
        candidates = []
        for zeros in range(_MAX_LOST_ZEROS + 1):
            task = self.find(second + "0" * zeros)
            if task and task != owner:
                candidates.append(task)
        if owner is not None:
            expected = [task for task in candidates if self._is_above(task, owner) == lists_predecessors]
            candidates = expected if expected else candidates[:1]

        if len(candidates) > 1:
            choices = " or ".join(f"{first},{task}" for task in candidates)
            detail = f"the number {first}.{second} may be the list {choices}; write it with a semicolon"
            raise CellError("ambiguous_list", detail)
        first_task = self._require(first)
        second_task = candidates[0] if candidates else self._require(second)
        return [first_task, second_task]

    def _is_above(self, task: str, owner: str) -> bool:
        return self._positions[task] < self._positions[owner]


def _loose_key(text: str) -> str:
    """Return a key that is the same for `op10` and `OP10`, and for `010`, `10` and `10.0`."""
    text = unicodedata.normalize("NFKC", text)  # This turns full-width digits and letters into ordinary ones.
    if number := _PADDED_NUMBER.fullmatch(text):
        return number[1]
    return " ".join(text.casefold().split())
