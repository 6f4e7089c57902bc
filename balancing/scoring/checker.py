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
    found = [broken for check in (_placement, overloads, *RULES.values()) for broken in check(case)]
    return sorted(found, key=lambda broken: _place_in_list(line, broken))


def _place_in_list(line: Line, broken: Violation) -> tuple[int, int, bool]:
    """Those of single tasks in the line's order, then groups, then stations from the first, and moves last."""
    if broken.code in ("unassigned", "stations", "allowed_stations", "precedence"):
        return 0, line.position[broken.tasks[-1]], broken.code == "precedence"
    if broken.code in ("together", "apart"):
        return 1, 0, False
    return (3, 0, False) if broken.station is None else (2, broken.station, False)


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
