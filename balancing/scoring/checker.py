"""The independent check that every balance passes: plain Python, on the caller's own numbers."""

from collections.abc import Iterator

from balancing.model.balance import Violation
from balancing.model.line import Line
from balancing.scoring.case import Case
from balancing.scoring.rules import RULES
from balancing.scoring.staffing import staffing_violations


def violations(case: Case) -> list[Violation]:
    """Every rule that a balance breaks."""
    found = [broken for check in (_placement, staffing_violations, *RULES.values()) for broken in check(case)]
    return sorted(found, key=lambda broken: _place_in_list(case.line, broken))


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
            if predecessor in assignment and _position(case, predecessor) > _position(case, task.id):
                detail = f"{task.id} at {_where(case, task.id)} needs {predecessor}, at {_where(case, predecessor)}"
                yield Violation(code="precedence", detail=detail, tasks=[predecessor, task.id], station=station)


def _position(case: Case, task: str) -> int:
    """Station k of a U is at k on the way out, and at 2m + 1 - k on the way back."""
    station = case.assignment[task]
    return 2 * case.count + 1 - station if task in (case.choices.returning or ()) else station


def _where(case: Case, task: str) -> str:
    returning = case.choices.returning
    leg = "" if returning is None else " on the way back" if task in returning else " on the way out"
    return f"station {case.assignment[task]}{leg}"
