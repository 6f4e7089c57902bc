"""This module checks each optional rule of a line or a request, such as zones and caps on equipment.

`RULES` maps each rule's name to its check. A check yields the violations of its rule, and yields nothing if the case
does not use that rule. A task without a station breaks none of these rules, since the checker reports it separately.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction

from balancing.model.balance import Violation
from balancing.model.faults import listing
from balancing.model.quantities import at_least, plain
from balancing.model.rules import Restriction
from balancing.scoring.case import Case
from balancing.scoring.schedules import check_areas, check_max_operators, check_sides
from balancing.scoring.staffing import (
    check_copies,
    model_loads_at,
    overrun_probability_at,
    total_operators,
    workloads_at,
)


def equipment_at(case: Case, station: int) -> list[str]:
    """Return the kinds of equipment that a station's tasks need, in alphabetical order."""
    return sorted({kind for index in case.task_indexes(station) for kind in case.line.tasks[index].equipment})


def uses_at(case: Case, station: int) -> dict[str, Fraction]:
    """Return how much a station's tasks use of each resource, such as floor space, in alphabetical order."""
    totals: dict[str, Fraction] = defaultdict(Fraction)
    for index in case.task_indexes(station):
        for resource, amount in case.line.tasks[index].uses.items():
            totals[resource] += Fraction(amount)
    return dict(sorted(totals.items()))


def _check_allowed_stations(case: Case) -> Iterator[Violation]:
    """Yield a violation for each task that is outside its allowed stations."""
    for task in case.line.tasks:
        station = case.assignment.get(task.id)
        if task.allowed_stations and station is not None and station not in task.allowed_stations:
            detail = f"{task.id} is at station {station}, but is allowed only at {listing(task.allowed_stations)}"
            yield Violation(code="allowed_stations", detail=detail, tasks=[task.id], station=station)


def _check_together(case: Case) -> Iterator[Violation]:
    """Yield a violation for each group of tasks that must share a station but is spread over several."""
    for group in case.line.together:
        stations = case.group_by_station(group).keys()
        if len(stations) > 1:
            detail = f"{listing(group)} must be together, but are at stations {listing(stations)}"
            yield Violation(code="together", detail=detail, tasks=group)


def _check_apart(case: Case) -> Iterator[Violation]:
    """Yield a violation wherever a station holds several tasks of a group that must be kept apart."""
    for group in case.line.apart:
        for station, task_ids in case.group_by_station(group).items():
            if len(task_ids) > 1:
                detail = f"{listing(task_ids)} must be apart, but share station {station}"
                yield Violation(code="apart", detail=detail, tasks=task_ids, station=station)


def _check_peak_time(case: Case) -> Iterator[Violation]:
    """Yield a violation wherever one model's load exceeds the peak time for each operator who shares that load."""
    peak_time = case.terms.peak_time
    if peak_time is None:
        return
    for station in case.tasks_by_station:
        for task_indexes, headcount, owner in workloads_at(case, station):
            loads = model_loads_at(case, station, task_indexes)
            max_ticks = headcount * peak_time // loads.tick
            task_ids = [case.line.tasks[index].id for index in task_indexes]
            for model, ticks in zip(case.line.models, loads.ticks, strict=True):
                if ticks > max_ticks:
                    load = at_least(ticks * loads.tick)
                    cap_name = f"{headcount} times the peak time" if headcount > 1 else "the peak time"
                    detail = f"{owner} has a load of {load} for model {model.name}, over {cap_name} {plain(peak_time)}"
                    yield Violation(code="peak_time", detail=detail, tasks=task_ids, station=station)


def _check_max_moves(case: Case) -> Iterator[Violation]:
    """Yield a violation if more tasks leave their current station than the request allows."""
    max_moves = case.terms.max_moves
    if max_moves is None:
        return
    moved = [
        task_id
        for task_id, current_station in case.terms.current_stations.items()
        if task_id in case.assignment and case.assignment[task_id] != current_station
    ]
    if len(moved) > max_moves:
        yield Violation(code="max_moves", detail=f"{len(moved)} tasks move, more than {max_moves}", tasks=moved)


def _check_fixed_equipment(case: Case) -> Iterator[Violation]:
    """Yield a violation wherever a task needs a kind of equipment that is installed only at other stations."""
    stations_by_kind = case.line.fixed_equipment()
    if not stations_by_kind:
        return
    for task in case.line.tasks:
        station = case.assignment.get(task.id)
        if station is None:
            continue
        for kind in dict.fromkeys(task.equipment):  # A kind may be listed twice.
            if kind in stations_by_kind and station not in stations_by_kind[kind]:
                equipped_stations = listing(sorted(stations_by_kind[kind]))
                detail = f"{task.id} is at station {station}, but {kind} is only at {equipped_stations}"
                yield Violation(code="equipment", detail=detail, tasks=[task.id], station=station)


def _check_max_equipment(case: Case) -> Iterator[Violation]:
    """Yield a violation for each station that needs more kinds of equipment than the request allows."""
    max_kinds = case.terms.max_equipment
    if not max_kinds:
        return
    for station, task_ids in case.tasks_by_station.items():
        kinds = equipment_at(case, station)
        if len(kinds) > max_kinds:
            detail = f"station {station} needs {len(kinds)} kinds of equipment, more than {max_kinds}: {listing(kinds)}"
            yield Violation(code="max_equipment", detail=detail, tasks=task_ids, station=station)


def _check_limits(case: Case) -> Iterator[Violation]:
    """Yield a violation wherever a station uses more of a resource than the request's limit for it."""
    limits = case.terms.limits
    if not limits:
        return
    for station, task_ids in case.tasks_by_station.items():
        for resource, amount in uses_at(case, station).items():
            limit = limits.get(resource)
            if limit is not None and amount > limit:
                detail = f"station {station} uses {at_least(amount)} of {resource}, over the limit {plain(limit)}"
                yield Violation(code="limits", detail=detail, tasks=task_ids, station=station)


def _check_overrun_probability(case: Case) -> Iterator[Violation]:
    """Yield a violation for each station that is more likely to overrun the cycle time than the request allows."""
    max_risk = case.terms.max_overrun_probability
    cycle_time = case.terms.cycle_time
    if max_risk is None or cycle_time is None:
        return
    for station, task_ids in case.tasks_by_station.items():
        risk = overrun_probability_at(case, station, cycle_time)
        if risk > max_risk:
            detail = f"station {station} overruns with a probability of {risk:.6g}, over {max_risk:g}"
            yield Violation(code="max_overrun_probability", detail=detail, tasks=task_ids, station=station)


def _check_max_parallel(case: Case) -> Iterator[Violation]:
    """Yield a violation for each task whose station has more parallel stations than the task itself allows."""
    for station, copies in sorted(case.choices.copies.items()):
        for index in case.task_indexes(station):
            task = case.line.tasks[index]
            if task.max_parallel and copies > task.max_parallel:
                detail = f"{task.id} allows {task.max_parallel} at most, but station {station} has {copies} copies"
                yield Violation(code="max_parallel", detail=detail, tasks=[task.id], station=station)


def _check_skills(case: Case) -> Iterator[Violation]:
    """Yield a violation for each person of the roster who cannot do all the tasks of their station."""
    for station, person in sorted(case.choices.people.items()):
        cannot_do = case.roster.cannot[person]
        task_ids = [case.line.tasks[index].id for index in case.task_indexes(station) if index in cannot_do]
        if task_ids:
            detail = f"{case.line.roster[person].name} at station {station} cannot do {listing(task_ids)}"
            yield Violation(code="cannot", detail=detail, tasks=task_ids, station=station)


def _check_total_operators(case: Case) -> Iterator[Violation]:
    """Yield a violation if the whole line has more operators than the request allows."""
    max_headcount = case.terms.operators
    if not max_headcount:
        return
    headcount = total_operators(case)
    if headcount > max_headcount:
        detail = f"the line has {headcount} operators, more than {max_headcount}"
        yield Violation(code="operators", detail=detail, tasks=[])


RULES: dict[Restriction, Callable[[Case], Iterator[Violation]]] = {
    "allowed_stations": _check_allowed_stations,
    "together": _check_together,
    "apart": _check_apart,
    "peak_time": _check_peak_time,
    "max_moves": _check_max_moves,
    "equipment": _check_fixed_equipment,
    "max_equipment": _check_max_equipment,
    "limits": _check_limits,
    "max_overrun_probability": _check_overrun_probability,
    "parallel": check_copies,
    "max_parallel": _check_max_parallel,
    "cannot": _check_skills,
    "operators": _check_total_operators,
    "max_operators": check_max_operators,
    "side": check_sides,
    "area": check_areas,
}
