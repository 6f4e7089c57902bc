"""The two formats of the public benchmarks: Scholl's `.IN2` and Otto, Otto and Scholl's `.alb`."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from balancing.formats.cells.durations import decimal_mark, read_duration
from balancing.formats.cells.sheets import CellError, as_text
from balancing.formats.reading.options import Imported, Reading, Suggested, unreadable
from balancing.model.faults import Fault, InvalidInput, listing
from balancing.model.limits import Limits, past_limit
from balancing.model.line import Line
from balancing.model.quantities import LARGEST_NUMBER, plain
from balancing.model.validation import inspect_line

Lines = list[tuple[int, str]]  # with their numbers

_PAIR = re.compile(r"(-?\d{1,9})\s*[,;\s]\s*(-?\d{1,9})", re.ASCII)
_TASK_TIME = re.compile(r"(\d{1,9})\s*[:;\s]\s*(\S+)", re.ASCII)
_TASK_SIDE = re.compile(r"(\d{1,9})\s*[:;,\s]\s*([LRE])", re.ASCII | re.IGNORECASE)
_SIDES = {"L": "left", "R": "right", "E": "either"}
_NUMBER_SECTIONS = ("number of tasks", "cycle time", "number of stations", "mated-station number")
_READ_SECTIONS = (*_NUMBER_SECTIONS, "task times", "task directions", "precedence relations")
_GROUP_SECTIONS = {"linked tasks": "together", "incompatible tasks": "apart"}
_HARMLESS_SECTIONS = ("order strength",)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), start=1):
        if line := as_text(line).strip('";,\t '):  # a spreadsheet that saved the file pads and quotes its lines
            yield number, line


def is_alb(text: str) -> bool:
    return bool(re.search(r'^[ \t"]*< ?(number of tasks|task times) ?>', text, re.IGNORECASE | re.MULTILINE))


def is_in2(text: str) -> bool:
    lines = [line for _, line in _lines(text[:2000])][:2]
    return (
        len(lines) == 2 and lines[0].isdecimal() and lines[0].isascii() and bool(re.fullmatch(r"-?[\d.,]+", lines[1]))
    )


class _Builder:
    def __init__(self, count: int, limits: Limits) -> None:
        if too_many := past_limit("tasks", count, limits.tasks):
            raise InvalidInput(too_many)
        self.limits = limits
        self.data: dict[str, Any] = {"tasks": [], "together": [], "apart": []}
        self.rows: list[int] = []
        self.by_id: dict[str, dict[str, Any]] = {}

    def add_tasks(self, entries: list[tuple[int, str, str]]) -> None:
        mark = decimal_mark((time for _, _, time in entries), ",")
        for row, task, time in entries:
            self.by_id[task] = {"id": task, "time": _number(time, row, mark), "predecessors": []}
            self.data["tasks"].append(self.by_id[task])
            self.rows.append(row)

    def pair(self, row: int, line: str) -> list[str]:
        if not (match := _PAIR.fullmatch(line)):
            raise unreadable("not_an_arc", f"'{line[:60]}' is not a pair of task numbers such as 1,2", row=row)
        tasks = [str(int(number)) for number in match.groups()]
        for task in tasks:
            if task not in self.by_id:
                raise unreadable("unknown_task", f"unknown task {task}", row=row)
        return tasks

    def add_arcs(self, lines: Lines) -> None:
        if too_many := past_limit("arcs", len(lines), self.limits.arcs):
            raise InvalidInput(too_many)
        for row, line in lines:
            before, after = self.pair(row, line)
            self.by_id[after]["predecessors"].append(before)

    def add_sides(self, lines: Lines) -> None:
        for row, line in lines:
            if not (match := _TASK_SIDE.fullmatch(line)):
                raise unreadable("not_a_side", f"'{line[:60]}' is not a task number and L, R or E", row=row)
            if (task := self.by_id.get(str(int(match[1])))) is None:
                raise unreadable("unknown_task", f"unknown task {match[1]}", row=row)
            if "side" in task:
                raise unreadable("duplicate_id", f"task {task['id']} is given a direction twice", row=row)
            task["side"] = _SIDES[match[2].upper()]
        if lines and (missing := [task["id"] for task in self.data["tasks"] if "side" not in task]):
            raise unreadable("wrong_count", f"<task directions> leaves out task {listing(missing)}", row=lines[-1][0])

    def line(self) -> Line:
        line, faults = inspect_line(self.data, self.limits)
        if line is None or faults:
            raise InvalidInput(map(self._locate, faults))
        return line

    def _locate(self, fault: Fault) -> Fault:
        place = re.match(r"/tasks/(\d+)", fault.pointer or "")
        return Fault(code=fault.code, detail=fault.detail, row=self.rows[int(place[1])] if place else None)


def _number(text: str, row: int, mark: str | None) -> Decimal:
    try:
        duration = read_duration(text, mark)
    except CellError as error:
        raise unreadable(error.code, str(error).partition("; give")[0], row=row) from None
    if duration.unit:
        raise unreadable("not_a_number", f"'{text[:60]}' is not a plain number", row=row)
    return duration.amount


def _is_end_mark(line: str) -> bool:
    return re.match(r"-1\s*[,;\s]\s*-1\b", line) is not None


def read_in2(text: str, limits: Limits) -> Imported:
    (_, first), *lines = _lines(text)
    count = int(first[:12])
    builder = _Builder(count, limits)
    times, rest = lines[:count], lines[count:]
    given = next((place for place, (_, line) in enumerate(times) if _PAIR.fullmatch(line)), len(times))
    if given < count:
        detail = (
            f"the file announces {count} tasks but gives {given} times before its arcs (write decimals with a point)"
        )
        raise unreadable("wrong_count", detail, row=lines[min(given, len(lines) - 1)][0])
    builder.add_tasks([(row, str(task), line) for task, (row, line) in enumerate(times, start=1)])
    end = next((place for place, (_, line) in enumerate(rest) if _is_end_mark(line)), None)
    if end is None:  # notes may follow the arcs, but nothing that starts like a number is a note
        end = max((place + 1 for place, (_, line) in enumerate(rest) if line[0].isdigit()), default=0)
    builder.add_arcs(rest[:end])
    return Imported(builder.line(), Reading(format="in2"))


def read_alb(text: str, limits: Limits) -> Imported:
    sections, has_end = _sections(text)
    single = {name: _single_number(name, sections.get(name, [])) for name in _NUMBER_SECTIONS}
    times = sections.get("task times", [])
    builder = _Builder(len(times), limits)
    if single["number of tasks"] not in (None, len(times)):
        detail = f"the file announces {single['number of tasks']} tasks but gives {len(times)} times"
        raise unreadable("wrong_count", detail, row=sections["number of tasks"][0][0])
    entries = []
    for row, line in times:
        if not (match := _TASK_TIME.fullmatch(line)):
            raise unreadable("not_a_number", f"'{line[:60]}' is not a task number and one time", row=row)
        entries.append((row, str(int(match[1])), match[2]))
    builder.add_tasks(entries)
    builder.add_sides(sections.get("task directions", []))
    builder.add_arcs([entry for entry in sections.get("precedence relations", []) if not _is_end_mark(entry[1])])
    for section, kind in _GROUP_SECTIONS.items():
        builder.data[kind] = [builder.pair(row, line) for row, line in sections.get(section, [])]
    cycle_time, stations = single["cycle time"], single["mated-station number"] or single["number of stations"]
    is_two_sided = "task directions" in sections or "mated-station number" in sections
    suggested = Suggested(
        cycle_time=plain(cycle_time) if cycle_time else None,
        stations=int(stations) if stations else None,
        layout="two_sided" if is_two_sided else None,
    )
    warnings = [] if has_end else ["The file has no <end> mark. Was it cut short?"]
    return Imported(builder.line(), Reading(format="alb"), suggested, warnings)


def _sections(text: str) -> tuple[dict[str, Lines], bool]:
    sections: dict[str, Lines] = {}
    name = None
    for row, line in _lines(text):
        if line.startswith("<") and line.endswith(">"):
            name = " ".join(line[1:-1].lower().split())
            if name == "end":
                return sections, True
        elif name in (*_READ_SECTIONS, *_GROUP_SECTIONS):
            sections.setdefault(name, []).append((row, line))
        elif name and name not in _HARMLESS_SECTIONS:
            detail = f"the section <{name[:60]}> is not supported and may change the problem; remove it to go on"
            raise unreadable("unsupported_section", detail, row=row)
    return sections, False


def _single_number(name: str, lines: Lines) -> Decimal | None:
    if not lines:
        return None
    row, line = lines[-1]
    number = _number(line, row, decimal_mark([line], ","))
    if len(lines) > 1 or not 0 <= number <= LARGEST_NUMBER or (name != "cycle time" and number != int(number)):
        raise unreadable("not_a_number", f"<{name}> must hold one positive number", row=row)
    return number
