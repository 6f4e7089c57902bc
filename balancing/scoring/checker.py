"""The independent check that every balance passes: plain Python, on the caller's own numbers."""

from collections.abc import Iterator, Mapping

from balancing.model.balance import Violation
from balancing.model.line import Line
from balancing.scoring.case import Case, Terms
from balancing.scoring.rules import RULES
from balancing.scoring.staffing import overloads


def violations(line: Line, assignment: Mapping[str, int], terms: Terms) -> list[Violation]:
    """Every rule that `assignment` breaks."""
    case = Case(line, assignment, terms)
    return [found for check in (_placement, overloads, *RULES.values()) for found in check(case)]


def _placement(case: Case) -> Iterator[Violation]:
    assignment, stations = case.assignment, case.terms.stations
    for task in case.line.tasks:
        station = assignment.get(task.id)
        if station is None:
            yield Violation(code="unassigned", detail=f"{task.id} has no station", tasks=[task.id])
            continue
        if station < 1 or station > (stations or station):
            detail = f"{task.id} is at station {station}, but the line has {stations} stations"
            yield Violation(code="stations", detail=detail, tasks=[task.id], station=station)
        for predecessor in dict.fromkeys(task.predecessors):
            if assignment.get(predecessor, station) > station:
                detail = f"{task.id} at station {station} needs {predecessor}, at station {assignment[predecessor]}"
                yield Violation(code="precedence", detail=detail, tasks=[predecessor, task.id], station=station)
