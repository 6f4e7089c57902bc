"""This module reads the two formats of the public benchmarks: Scholl's `.IN2` and Otto, Otto and Scholl's `.alb`.

An `.IN2` file gives the number of tasks, then one time per row, then one arc per row as `1,2`. The row `-1,-1` may end
the arcs, and notes may follow. An `.alb` file has sections under tags such as `<task times>`, and ends with `<end>`.

Here a "row" is a line of text in the file, since a "line" is the assembly line.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from balancing.formats.cells.durations import detect_decimal_mark, read_duration
from balancing.formats.cells.sheets import CellError, as_text
from balancing.formats.reading.options import Imported, Reading, Suggested, unreadable_error
from balancing.model.faults import Fault, InvalidInput, listing
from balancing.model.limits import Limits, past_limit
from balancing.model.line import Line
from balancing.model.quantities import LARGEST_NUMBER, plain
from balancing.model.validation import inspect_line

# This matches a row that starts with `<number of tasks>` or `<task times>`.
_ALB_TAG = re.compile(r'^[ \t"]*< ?(number of tasks|task times) ?>', re.IGNORECASE | re.MULTILINE)
# This matches `1,2`, `1; 2` and `1 2`.
_TASK_PAIR = re.compile(r"(-?\d{1,9})\s*[,;\s]\s*(-?\d{1,9})", re.ASCII)
# This matches `1 12.5` and `1: 12.5`.
_TASK_TIME = re.compile(r"(?P<task>\d{1,9})\s*[:;\s]\s*(?P<time>\S+)", re.ASCII)
# This matches `1 L` and `1,e`.
_TASK_SIDE = re.compile(r"(?P<task>\d{1,9})\s*[:;,\s]\s*(?P<side>[LRE])", re.ASCII | re.IGNORECASE)
# This matches `-1,-1`.
_END_OF_ARCS = re.compile(r"-1\s*[,;\s]\s*-1\b")

_SIDES = {"L": "left", "R": "right", "E": "either"}
_NUMBER_SECTIONS = ("number of tasks", "cycle time", "number of stations", "mated-station number")
_GROUP_SECTIONS = {"linked tasks": "together", "incompatible tasks": "apart"}  # The line's field, by section.
_SUPPORTED_SECTIONS = (*_NUMBER_SECTIONS, *_GROUP_SECTIONS, "task times", "task directions", "precedence relations")
_IGNORED_SECTIONS = ("order strength",)  # These only describe the instance, and do not change it.
_SAMPLE_CHARACTERS = 2000
_MAX_COUNT_DIGITS = 12  # A count of this length is past any limit, and Python refuses to convert far longer ones.


class _TextRow(NamedTuple):
    """This is a row of the file that is not blank, with its number from 1."""

    number: int
    text: str


class _TaskEntry(NamedTuple):
    """This is a task as the file gives it, with its time still as text."""

    row_number: int
    id: str
    time: str


_Sections = dict[str, list[_TextRow]]  # The rows of an `.alb` file, by the lower-case name of their section.


def _text_rows(text: str) -> Iterator[_TextRow]:
    """Yield the rows that are not blank, without the padding and quotes that a spreadsheet adds when it saves them."""
    for number, raw_row in enumerate(text.split("\n"), start=1):
        if trimmed := as_text(raw_row).strip('";,\t '):
            yield _TextRow(number, trimmed)


def is_alb(text: str) -> bool:
    """Return whether the text has a section tag that marks it as an `.alb` file."""
    return bool(_ALB_TAG.search(text))


def is_in2(text: str) -> bool:
    """Return whether the text starts as an `.IN2` file does: with a task count, and then one number in the next row."""
    rows = list(_text_rows(text[:_SAMPLE_CHARACTERS]))
    if len(rows) < 2:
        return False
    count = rows[0].text
    first_time = rows[1].text
    return count.isdecimal() and count.isascii() and bool(re.fullmatch(r"-?[\d.,]+", first_time))


class _BenchmarkLineBuilder:
    """This builder collects a file's tasks and rules in the form of a JSON line, and reports faults by row."""

    def __init__(self, task_count: int, limits: Limits) -> None:
        if faults := past_limit("tasks", task_count, limits.tasks):
            raise InvalidInput(faults)
        self._limits = limits
        self._data: dict[str, Any] = {"tasks": [], "together": [], "apart": []}
        self._task_row_numbers: list[int] = []
        self._task_by_id: dict[str, dict[str, Any]] = {}

    def add_tasks(self, entries: list[_TaskEntry]) -> None:
        """Add the tasks, reading all their times with the same decimal mark."""
        mark = detect_decimal_mark((entry.time for entry in entries), ",")
        for entry in entries:
            task = {"id": entry.id, "time": _read_number(entry.time, entry.row_number, mark), "predecessors": []}
            self._task_by_id[entry.id] = task
            self._data["tasks"].append(task)
            self._task_row_numbers.append(entry.row_number)

    def add_arcs(self, rows: list[_TextRow]) -> None:
        """Add one arc for each row. In `1,2`, task 1 precedes task 2."""
        if faults := past_limit("arcs", len(rows), self._limits.arcs):
            raise InvalidInput(faults)
        for row in rows:
            predecessor, successor = self._read_task_pair(row)
            self._task_by_id[successor]["predecessors"].append(predecessor)

    def add_groups(self, kind: str, rows: list[_TextRow]) -> None:
        """Add a group of two tasks for each row. `kind` is "together" or "apart"."""
        self._data[kind] += [self._read_task_pair(row) for row in rows]

    def add_sides(self, rows: list[_TextRow]) -> None:
        """Set each task's side of a two-sided line. If there are any rows, every task must have exactly one."""
        if not rows:
            return
        for row in rows:
            match = _TASK_SIDE.fullmatch(row.text)
            if not match:
                detail = f"'{row.text[:60]}' is not a task number and L, R or E"
                raise unreadable_error("not_a_side", detail, row=row.number)
            task = self._task_by_id.get(_task_id(match["task"]))
            if task is None:
                raise unreadable_error("unknown_task", f"unknown task {match['task']}", row=row.number)
            if "side" in task:
                raise unreadable_error("duplicate_id", f"task {task['id']} is given a direction twice", row=row.number)
            task["side"] = _SIDES[match["side"].upper()]

        missing = [task["id"] for task in self._data["tasks"] if "side" not in task]
        if missing:
            detail = f"<task directions> leaves out task {listing(missing)}"
            raise unreadable_error("wrong_count", detail, row=rows[-1].number)

    def build(self) -> Line:
        """Validate what was added and return the line, or raise `InvalidInput`."""
        line, faults = inspect_line(self._data, self._limits)
        if line is None or faults:
            raise InvalidInput(map(self._locate_in_file, faults))
        return line

    def _read_task_pair(self, row: _TextRow) -> list[str]:
        """Return the two ids in a row such as `1,2`. Both tasks must have been added."""
        match = _TASK_PAIR.fullmatch(row.text)
        if not match:
            detail = f"'{row.text[:60]}' is not a pair of task numbers such as 1,2"
            raise unreadable_error("not_an_arc", detail, row=row.number)
        tasks = [_task_id(number) for number in match.groups()]
        for task in tasks:
            if task not in self._task_by_id:
                raise unreadable_error("unknown_task", f"unknown task {task}", row=row.number)
        return tasks

    def _locate_in_file(self, fault: Fault) -> Fault:
        """Return the fault without its JSON pointer. A pointer such as `/tasks/3/time` becomes that task's row."""
        match = re.match(r"/tasks/(?P<index>\d+)", fault.pointer or "")
        row_number = self._task_row_numbers[int(match["index"])] if match else None
        return Fault(code=fault.code, detail=fault.detail, row=row_number)


def _task_id(number: str) -> str:
    """Return the id for a task number, which has no leading zeros."""
    return str(int(number))


def _read_number(text: str, row_number: int, mark: str | None) -> Decimal:
    """Read a number that has no unit, with `mark` as the decimal mark if it is ambiguous, or refuse the file."""
    try:
        duration = read_duration(text, mark)
    except CellError as error:
        # The advice to give an option is cut off, because only tables take that option.
        detail, _, _ = str(error).partition("; give")
        raise unreadable_error(error.code, detail, row=row_number) from None
    if duration.unit:
        raise unreadable_error("not_a_number", f"'{text[:60]}' is not a plain number", row=row_number)
    return duration.amount


def read_in2(text: str, limits: Limits) -> Imported:
    """Read text that passes `is_in2`. The tasks are numbered from 1 in the order of their times."""
    count_row, *rows = _text_rows(text)
    task_count = int(count_row.text[:_MAX_COUNT_DIGITS])
    builder = _BenchmarkLineBuilder(task_count, limits)

    time_rows = rows[:task_count]
    first_arc = (index for index, row in enumerate(time_rows) if _TASK_PAIR.fullmatch(row.text))
    time_count = next(first_arc, len(time_rows))
    if time_count < task_count:
        detail = (
            f"the file announces {task_count} tasks but gives {time_count} times before its arcs "
            "(write decimals with a point)"
        )
        faulty_row = rows[min(time_count, len(rows) - 1)]
        raise unreadable_error("wrong_count", detail, row=faulty_row.number)

    builder.add_tasks([_TaskEntry(row.number, str(task), row.text) for task, row in enumerate(time_rows, start=1)])
    builder.add_arcs(_in2_arc_rows(rows[task_count:]))
    return Imported(builder.build(), Reading(format="in2"))


def _in2_arc_rows(rows: list[_TextRow]) -> list[_TextRow]:
    """Return the arcs among the rows that follow the times, without the end mark and the notes after them.

    If there is no end mark, the arcs run up to the last row that starts with a digit, since that cannot be a note.
    """
    end = 0
    for index, row in enumerate(rows):
        if _END_OF_ARCS.match(row.text):
            return rows[:index]
        if row.text[0].isdigit():
            end = index + 1
    return rows[:end]


def read_alb(text: str, limits: Limits) -> Imported:
    """Read an `.alb` file. Its cycle time, number of stations and layout are returned as suggestions."""
    sections, has_end_tag = _split_sections(text)
    numbers = {name: _read_number_section(name, sections.get(name, [])) for name in _NUMBER_SECTIONS}
    time_rows = sections.get("task times", [])
    builder = _BenchmarkLineBuilder(len(time_rows), limits)
    announced_count = numbers["number of tasks"]
    if announced_count not in (None, len(time_rows)):
        detail = f"the file announces {announced_count} tasks but gives {len(time_rows)} times"
        raise unreadable_error("wrong_count", detail, row=sections["number of tasks"][0].number)

    builder.add_tasks([_read_alb_task(row) for row in time_rows])
    builder.add_sides(sections.get("task directions", []))
    builder.add_arcs([row for row in sections.get("precedence relations", []) if not _END_OF_ARCS.match(row.text)])
    for section, kind in _GROUP_SECTIONS.items():
        builder.add_groups(kind, sections.get(section, []))

    suggested = _alb_suggestions(sections, numbers)
    warnings = [] if has_end_tag else ["The file has no <end> mark. Was it cut short?"]
    return Imported(builder.build(), Reading(format="alb"), suggested, warnings)


def _read_alb_task(row: _TextRow) -> _TaskEntry:
    """Split a row of `<task times>`, such as `1 12.5`, into the task's id and its time."""
    match = _TASK_TIME.fullmatch(row.text)
    if not match:
        raise unreadable_error("not_a_number", f"'{row.text[:60]}' is not a task number and one time", row=row.number)
    return _TaskEntry(row.number, _task_id(match["task"]), match["time"])


def _alb_suggestions(sections: _Sections, numbers: dict[str, Decimal | None]) -> Suggested:
    """Return the values that an `.alb` file gives for a request. A zero counts as not given."""
    cycle_time = numbers["cycle time"]
    # A mated station is the pair of facing places on a two-sided line, which a request counts as one station.
    stations = numbers["mated-station number"] or numbers["number of stations"]
    is_two_sided = "task directions" in sections or "mated-station number" in sections
    return Suggested(
        cycle_time=plain(cycle_time) if cycle_time else None,
        stations=int(stations) if stations else None,
        layout="two_sided" if is_two_sided else None,
    )


def _split_sections(text: str) -> tuple[_Sections, bool]:
    """Return the rows of each section that has any, and whether the `<end>` tag was found.

    An unknown section with content is refused, because ignoring it could change the problem without notice.
    """
    sections: _Sections = {}
    name = None
    for row in _text_rows(text):
        if row.text.startswith("<") and row.text.endswith(">"):
            name = " ".join(row.text[1:-1].lower().split())
            if name == "end":
                return sections, True
        elif name in _SUPPORTED_SECTIONS:
            sections.setdefault(name, []).append(row)
        elif name and name not in _IGNORED_SECTIONS:
            detail = f"the section <{name[:60]}> is not supported and may change the problem; remove it to go on"
            raise unreadable_error("unsupported_section", detail, row=row.number)
    return sections, False


def _read_number_section(name: str, rows: list[_TextRow]) -> Decimal | None:
    """Return a section's single number, or None if it has no rows. Only the cycle time may have a fraction."""
    if not rows:
        return None
    row = rows[-1]
    number = _read_number(row.text, row.number, detect_decimal_mark([row.text], ","))
    must_be_whole = name != "cycle time"
    if len(rows) > 1 or not 0 <= number <= LARGEST_NUMBER or (must_be_whole and number != int(number)):
        raise unreadable_error("not_a_number", f"<{name}> must hold one positive number", row=row.number)
    return number
