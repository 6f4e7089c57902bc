"""The check of each rule."""

from collections.abc import Callable, Iterator

from balancing.model.balance import Violation
from balancing.model.faults import listing
from balancing.model.quantities import at_least, plain
from balancing.model.rules import Restriction
from balancing.scoring.case import Case


def _zones(case: Case) -> Iterator[Violation]:
    for task in case.line.tasks:
        station = case.assignment.get(task.id)
        if task.allowed_stations and station is not None and station not in task.allowed_stations:
            detail = f"{task.id} is at station {station}, but is allowed only at {listing(task.allowed_stations)}"
            yield Violation(code="allowed_stations", detail=detail, tasks=[task.id], station=station)


def _together(case: Case) -> Iterator[Violation]:
    for group in case.line.together:
        if len(stations := case.by_station(group)) > 1:
            detail = f"{listing(group)} must be together, but are at stations {listing(stations)}"
            yield Violation(code="together", detail=detail, tasks=group)


def _apart(case: Case) -> Iterator[Violation]:
    for group in case.line.apart:
        for station, tasks in case.by_station(group).items():
            if len(tasks) > 1:
                detail = f"{listing(tasks)} must be apart, but share station {station}"
                yield Violation(code="apart", detail=detail, tasks=tasks, station=station)


def _peaks(case: Case) -> Iterator[Violation]:
    line, peak_time = case.line, case.terms.peak_time
    if peak_time is None:
        return
    for station, tasks in case.stations.items():
        for number, model in enumerate(line.models):
            load = sum(line.exact.by_model[line.position[task]][number] for task in tasks) * line.exact.model_tick
            if load > peak_time:
                detail = f"station {station} has a load of {at_least(load)} for model {model.name}, "
                detail += f"over the peak time {plain(peak_time)}"
                yield Violation(code="peak_time", detail=detail, tasks=tasks, station=station)


def _moves(case: Case) -> Iterator[Violation]:
    moved = [task for task, home in case.terms.homes.items() if case.assignment.get(task, home) != home]
    if (most := case.terms.max_moves) is not None and len(moved) > most:
        yield Violation(code="max_moves", detail=f"{len(moved)} tasks move, more than {most}", tasks=moved)


RULES: dict[Restriction, Callable[[Case], Iterator[Violation]]] = {
    "allowed_stations": _zones,
    "together": _together,
    "apart": _apart,
    "peak_time": _peaks,
    "max_moves": _moves,
}
