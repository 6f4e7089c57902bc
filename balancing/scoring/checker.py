"""The independent check that every balance passes: plain Python, on the caller's own numbers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from balancing.model.balance import Violation
from balancing.model.faults import listing
from balancing.model.line import Line
from balancing.model.quantities import plain


@dataclass(frozen=True)
class Rules:
    """The caps that a request adds to the line's own restrictions."""

    cycle_time: Fraction | None = None
    stations: int | None = None
    peak_time: Fraction | None = None
    max_moves: int | None = None
    homes: Mapping[str, int] = field(default_factory=dict)


def violations(line: Line, assignment: Mapping[str, int], rules: Rules) -> list[Violation]:
    """Every rule that `assignment` breaks."""
    return [
        *_placement(line, assignment, rules),
        *_groups(line, assignment),
        *_loads(line, assignment, rules),
        *_moves(assignment, rules),
    ]


def _placement(line: Line, assignment: Mapping[str, int], rules: Rules) -> Iterator[Violation]:
    for task in line.tasks:
        station = assignment.get(task.id)
        if station is None:
            yield Violation(code="unassigned", detail=f"{task.id} has no station", tasks=[task.id])
            continue
        if station < 1 or station > (rules.stations or station):
            detail = f"{task.id} is at station {station}, but the line has {rules.stations} stations"
            yield Violation(code="stations", detail=detail, tasks=[task.id], station=station)
        if task.allowed_stations and station not in task.allowed_stations:
            detail = f"{task.id} is at station {station}, but is allowed only at {listing(task.allowed_stations)}"
            yield Violation(code="allowed_stations", detail=detail, tasks=[task.id], station=station)
        for predecessor in dict.fromkeys(task.predecessors):
            if assignment.get(predecessor, station) > station:
                detail = f"{task.id} at station {station} needs {predecessor}, at station {assignment[predecessor]}"
                yield Violation(code="precedence", detail=detail, tasks=[predecessor, task.id], station=station)


def _by_station(tasks: list[str], assignment: Mapping[str, int]) -> dict[int, list[str]]:
    found = defaultdict(list)
    for task in tasks:
        if task in assignment:
            found[assignment[task]].append(task)
    return dict(sorted(found.items()))


def _groups(line: Line, assignment: Mapping[str, int]) -> Iterator[Violation]:
    for group in line.together:
        if len(stations := _by_station(group, assignment)) > 1:
            detail = f"{listing(group)} must be together, but are at stations {listing(stations)}"
            yield Violation(code="together", detail=detail, tasks=group)
    for group in line.apart:
        for station, tasks in _by_station(group, assignment).items():
            if len(tasks) > 1:
                detail = f"{listing(tasks)} must be apart, but share station {station}"
                yield Violation(code="apart", detail=detail, tasks=tasks, station=station)


def _loads(line: Line, assignment: Mapping[str, int], rules: Rules) -> Iterator[Violation]:
    exact = line.exact
    for station, tasks in _by_station([task.id for task in line.tasks], assignment).items():
        places = [line.position[task] for task in tasks]
        load = sum(exact.planning[place] for place in places) * exact.tick
        if rules.cycle_time is not None and load > rules.cycle_time:
            detail = f"station {station} has a load of {plain(load)}, over the cycle time {plain(rules.cycle_time)}"
            yield Violation(code="cycle_time", detail=detail, tasks=tasks, station=station)
        if rules.peak_time is None:
            continue
        for number, model in enumerate(line.models):
            load = sum(exact.by_model[place][number] for place in places) * exact.model_tick
            if load > rules.peak_time:
                detail = f"station {station} has a load of {plain(load)} for model {model.name}, "
                detail += f"over the peak time {plain(rules.peak_time)}"
                yield Violation(code="peak_time", detail=detail, tasks=tasks, station=station)


def _moves(assignment: Mapping[str, int], rules: Rules) -> Iterator[Violation]:
    moved = [task for task, home in rules.homes.items() if assignment.get(task, home) != home]
    if rules.max_moves is not None and len(moved) > rules.max_moves:
        yield Violation(code="max_moves", detail=f"{len(moved)} tasks move, more than {rules.max_moves}", tasks=moved)
