"""The check of each rule."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction

from balancing.model.balance import Violation
from balancing.model.faults import listing
from balancing.model.quantities import at_least, plain
from balancing.model.rules import Restriction
from balancing.scoring.case import Case
from balancing.scoring.schedules import crowded_areas, overmanned_stations, wrong_sides
from balancing.scoring.staffing import burdens_at, headcount, model_loads_at, risk_at, wrong_copies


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
    if (peak_time := case.terms.peak_time) is None:
        return
    for station in case.stations:
        for places, copies, owner in burdens_at(case, station):
            (loads, tick), tasks = model_loads_at(case, station, places), [case.line.tasks[one].id for one in places]
            room = copies * peak_time // tick
            for model, load in zip(case.line.models, loads, strict=True):
                if load > room:
                    detail = f"{owner} has a load of {at_least(load * tick)} for model {model.name}, "
                    detail += f"over {f'{copies} times ' if copies > 1 else ''}the peak time {plain(peak_time)}"
                    yield Violation(code="peak_time", detail=detail, tasks=tasks, station=station)


def _moves(case: Case) -> Iterator[Violation]:
    moved = [task for task, home in case.terms.current_stations.items() if case.assignment.get(task, home) != home]
    if (most := case.terms.max_moves) is not None and len(moved) > most:
        yield Violation(code="max_moves", detail=f"{len(moved)} tasks move, more than {most}", tasks=moved)


def _fixed_equipment(case: Case) -> Iterator[Violation]:
    fixed = case.line.fixed_equipment()
    for task in case.line.tasks if fixed else ():
        station = case.assignment.get(task.id)
        for kind in dict.fromkeys(task.equipment):
            if station is not None and station not in fixed.get(kind, [station]):
                detail = f"{task.id} is at station {station}, but {kind} is only at {listing(sorted(fixed[kind]))}"
                yield Violation(code="equipment", detail=detail, tasks=[task.id], station=station)


def equipment_at(case: Case, station: int) -> list[str]:
    return sorted({kind for place in case.places(station) for kind in case.line.tasks[place].equipment})


def _kinds(case: Case) -> Iterator[Violation]:
    most = case.terms.max_equipment
    for station, tasks in case.stations.items() if most else ():
        if most and len(kinds := equipment_at(case, station)) > most:
            detail = f"station {station} needs {len(kinds)} kinds of equipment, more than {most}: {listing(kinds)}"
            yield Violation(code="max_equipment", detail=detail, tasks=tasks, station=station)


def uses_at(case: Case, station: int) -> dict[str, Fraction]:
    sums: dict[str, Fraction] = defaultdict(Fraction)
    for place in case.places(station):
        for name, amount in case.line.tasks[place].uses.items():
            sums[name] += Fraction(amount)
    return dict(sorted(sums.items()))


def _limits(case: Case) -> Iterator[Violation]:
    limits = case.terms.limits
    for station, tasks in case.stations.items() if limits else ():
        for name, amount in uses_at(case, station).items():
            if amount > limits.get(name, amount):
                detail = f"station {station} uses {at_least(amount)} of {name}, over the limit {plain(limits[name])}"
                yield Violation(code="limits", detail=detail, tasks=tasks, station=station)


def _risks(case: Case) -> Iterator[Violation]:
    most, cycle_time = case.terms.max_overrun_probability, case.terms.cycle_time
    if most is None or cycle_time is None:
        return
    for station, tasks in case.stations.items():
        if (risk := risk_at(case, station, cycle_time)) > most:
            detail = f"station {station} overruns with a probability of {risk:.6g}, over {most:g}"
            yield Violation(code="max_overrun_probability", detail=detail, tasks=tasks, station=station)


def _tasks_copies(case: Case) -> Iterator[Violation]:
    for station, copies in sorted(case.choices.copies.items()):
        for task in (case.line.tasks[place] for place in case.places(station)):
            if task.max_parallel and copies > task.max_parallel:
                detail = f"{task.id} allows {task.max_parallel} at most, but station {station} has {copies} copies"
                yield Violation(code="max_parallel", detail=detail, tasks=[task.id], station=station)


def _abilities(case: Case) -> Iterator[Violation]:
    for station, person in sorted(case.choices.people.items()):
        if tasks := [
            case.line.tasks[place].id for place in case.places(station) if place in case.roster.cannot[person]
        ]:
            detail = f"{case.line.roster[person].name} at station {station} cannot do {listing(tasks)}"
            yield Violation(code="cannot", detail=detail, tasks=tasks, station=station)


def _headcount(case: Case) -> Iterator[Violation]:
    if (most := case.terms.operators) and (count := headcount(case)) > most:
        yield Violation(code="operators", detail=f"the line has {count} operators, more than {most}", tasks=[])


RULES: dict[Restriction, Callable[[Case], Iterator[Violation]]] = {
    "allowed_stations": _zones,
    "together": _together,
    "apart": _apart,
    "peak_time": _peaks,
    "max_moves": _moves,
    "equipment": _fixed_equipment,
    "max_equipment": _kinds,
    "limits": _limits,
    "max_overrun_probability": _risks,
    "parallel": wrong_copies,
    "max_parallel": _tasks_copies,
    "cannot": _abilities,
    "operators": _headcount,
    "max_operators": overmanned_stations,
    "side": wrong_sides,
    "area": crowded_areas,
}
