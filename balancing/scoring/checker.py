"""This module is the independent checker, which lists every rule that a balance breaks.

Every balance passes through it, whether a solver or a user made it. It is plain Python, works on the caller's own
numbers, and shares no code with the solvers, so that a solver's mistake cannot hide itself. Each task's station and
precedence between stations are checked here. The other checks are in `staffing`, `schedules` and `rules`.
"""

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from balancing.model.balance import Violation
from balancing.model.line import Line
from balancing.scoring.case import Case
from balancing.scoring.rules import RULES
from balancing.scoring.staffing import check_staffing


class _Subject(IntEnum):
    """What a violation is about, in the order in which violations are listed."""

    TASK = auto()
    GROUP = auto()
    STATION = auto()
    WHOLE_LINE = auto()


class _ListingKey(NamedTuple):
    """The key by which violations are sorted for the user."""

    subject: _Subject
    number: int = 0  # The task's index in the line, or the station's number.
    is_precedence: bool = False  # A task's broken arcs come after what is wrong with its own station.


def find_violations(case: Case) -> list[Violation]:
    """Return a violation for every rule that the case breaks.

    Those of single tasks come first, in the line's order. Then come those of groups of tasks, those of stations from
    the first to the last, and those of the whole line, such as too many moves.
    """
    broken_rules: list[Violation] = []
    for check in (_check_stations_and_precedence, check_staffing, *RULES.values()):
        broken_rules.extend(check(case))
    return sorted(broken_rules, key=lambda violation: _listing_key(case.line, violation))


def _listing_key(line: Line, violation: Violation) -> _ListingKey:
    """Return the key that sorts a violation into the list. A broken arc is listed under its later task."""
    if violation.code in ("unassigned", "stations", "allowed_stations", "precedence"):
        task_index = line.position[violation.tasks[-1]]
        return _ListingKey(_Subject.TASK, task_index, is_precedence=violation.code == "precedence")
    if violation.code in ("together", "apart"):
        return _ListingKey(_Subject.GROUP)
    if violation.station is not None:
        return _ListingKey(_Subject.STATION, violation.station)
    return _ListingKey(_Subject.WHOLE_LINE)


def _check_stations_and_precedence(case: Case) -> Iterator[Violation]:
    """Yield a violation for each task that has no station on the line, or that a unit reaches before a predecessor."""
    assignment = case.assignment
    max_stations = case.terms.stations
    for task in case.line.tasks:
        station = assignment.get(task.id)
        if station is None:
            yield Violation(code="unassigned", detail=f"{task.id} has no station", tasks=[task.id])
            continue
        if station < 1 or (max_stations and station > max_stations):
            detail = f"{task.id} is at station {station}, but the line has {max_stations} stations"
            yield Violation(code="stations", detail=detail, tasks=[task.id], station=station)
        for predecessor in dict.fromkeys(task.predecessors):  # A predecessor may be listed twice.
            if predecessor in assignment and _flow_position(case, predecessor) > _flow_position(case, task.id):
                task_location = _describe_location(case, task.id)
                predecessor_location = _describe_location(case, predecessor)
                detail = f"{task.id} at {task_location} needs {predecessor}, at {predecessor_location}"
                yield Violation(code="precedence", detail=detail, tasks=[predecessor, task.id], station=station)


def _flow_position(case: Case, task_id: str) -> int:
    """Return how far along the line a unit is when a task is done. On a straight line this is the task's station.

    A unit passes each of the m stations of a U-line twice: station k is at position k on the way out, and at position
    2m + 1 - k on the way back.
    """
    station = case.assignment[task_id]
    returning = case.choices.returning
    if returning and task_id in returning:
        return 2 * case.station_count + 1 - station
    return station


def _describe_location(case: Case, task_id: str) -> str:
    """Name a task's station for a message, with its leg if the line is a U-line."""
    station = case.assignment[task_id]
    returning = case.choices.returning
    if returning is None:
        return f"station {station}"
    if task_id in returning:
        return f"station {station} on the way back"
    return f"station {station} on the way out"
