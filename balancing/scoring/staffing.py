"""This module works out each station's operators, load and cycle, and checks that its staff can do its work.

A station is staffed in one of four ways: by a single operator, by several parallel stations ("copies") that take units
in turn, by one person of a roster who has a pace and perhaps own task times, or by the operators of a multi-manned
station, who each follow an agenda. A station's load is all of its work on one unit. Its cycle is the time that it
needs per unit. Tasks are passed around as their indexes in `line.tasks`.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from balancing.model.balance import Violation
from balancing.model.faults import listing
from balancing.model.quantities import at_least, plain
from balancing.scoring.case import Case
from balancing.scoring.metrics import overrun_probability
from balancing.scoring.schedules import check_schedules, last_end, operator_name


class StaffWorkload(NamedTuple):
    """Tasks whose time is shared equally by `headcount` operators, who take units in turn if there are several."""

    task_indexes: list[int]
    headcount: int
    owner: str  # How a message names whoever does the tasks, such as "station 3".


class ModelLoads(NamedTuple):
    """A load for each model of the line, in whole ticks, because a line may have a million such loads."""

    ticks: list[int]
    tick: Fraction  # The length of one tick, in the line's time unit.


def workloads_at(case: Case, station: int) -> list[StaffWorkload]:
    """Return one workload for each operator of a multi-manned station, or a single one for any other station."""
    if not case.terms.is_multi_manned:
        return [StaffWorkload(case.task_indexes(station), operators_at(case, station), f"station {station}")]
    workloads = []
    for number, agenda in enumerate(case.choices.agendas.get(station, ()), start=1):
        task_indexes = [case.line.position[step.task] for step in agenda.steps]
        owner = f"{operator_name(agenda.side, number)} of station {station}"
        workloads.append(StaffWorkload(task_indexes, headcount=1, owner=owner))
    return workloads


def operators_at(case: Case, station: int) -> int:
    """Return a station's headcount. An empty station may have none if the line is multi-manned or has a roster."""
    if case.terms.is_multi_manned:
        return len(case.choices.agendas.get(station, ()))
    if case.line.roster:
        is_in_use = station in case.choices.people or station in case.tasks_by_station
        return 1 if is_in_use else 0
    return case.choices.copies.get(station, 1)


def total_operators(case: Case) -> int:
    """Return the headcount of the whole line."""
    return sum(operators_at(case, station) for station in range(1, case.station_count + 1))


def load_at(case: Case, station: int) -> Fraction:
    """Return all of a station's work on one unit. A task that a crew does counts once for each member."""
    times = (time_for_tasks(case, station, workload.task_indexes) for workload in workloads_at(case, station))
    return sum(times, Fraction(0))


def time_for_tasks(case: Case, station: int, task_indexes: list[int]) -> Fraction:
    """Return the total time that some tasks take the station's person, or their planning time if it has no person."""
    person = case.choices.people.get(station)
    if person is not None:
        return case.roster.time(person, task_indexes)
    exact = case.line.exact
    return sum(exact.planning[index] for index in task_indexes) * exact.tick


def cycle_at(case: Case, station: int) -> Fraction:
    """Return the time that a station needs per unit: the end of its schedule, or else its load per operator."""
    if case.terms.is_multi_manned:
        return last_end(case.choices.agendas.get(station, ()))
    return load_at(case, station) / max(1, operators_at(case, station))


def model_loads_at(case: Case, station: int, task_indexes: list[int], person: int | None = None) -> ModelLoads:
    """Return the total time that some tasks take for each model, when `person` does them.

    The default is the station's own person, if it has one. A person's own time for a task holds for every model, and
    their other tasks are scaled by their pace.
    """
    exact = case.line.exact
    if person is None:
        person = case.choices.people.get(station)
    tick = exact.model_tick
    own_ticks = Fraction(0)
    if person is not None:
        tick /= case.roster.pace[person]
        own_times = case.roster.own[person]
        tasks_with_own_times = [index for index in task_indexes if index in own_times]
        own_ticks = case.roster.time(person, tasks_with_own_times) / tick
        task_indexes = [index for index in task_indexes if index not in own_times]

    model_times = [exact.by_model[index] for index in task_indexes]
    sums = map(sum, zip(*model_times, strict=True)) if model_times else [0] * len(case.line.models)
    # The own times need not add up to whole ticks, so the tick is subdivided until they do.
    own_subticks, subticks_per_tick = own_ticks.as_integer_ratio()
    return ModelLoads([ticks * subticks_per_tick + own_subticks for ticks in sums], tick / subticks_per_tick)


def peak_load_at(case: Case, station: int, person: int | None = None) -> Fraction:
    """Return a station's load for its heaviest model, if `person` works there. The default is its own person."""
    loads = model_loads_at(case, station, case.task_indexes(station), person)
    return max(loads.ticks) * loads.tick


def overrun_probability_at(case: Case, station: int, cycle_time: Fraction) -> float:
    """Return the probability that a station overruns the cycle time, if task times are independent and normal."""
    task_deviations = (float(case.line.tasks[index].time_sd or 0) for index in case.task_indexes(station))
    deviation = math.hypot(*task_deviations)
    person = case.choices.people.get(station)
    if person is not None:
        deviation /= case.roster.pace[person]
    idle = operators_at(case, station) * cycle_time - load_at(case, station)
    return overrun_probability(idle, deviation)


def copies_for_longest_task(case: Case, station: int, cycle_time: Fraction) -> int:
    """Return the number of parallel stations that a station's longest task needs in order to meet the cycle time."""
    exact = case.line.exact
    longest_ticks = max((exact.planning[index] for index in case.task_indexes(station)), default=0)
    return max(1, math.ceil(longest_ticks * exact.tick / cycle_time))


def check_staffing(case: Case) -> Iterator[Violation]:
    """Yield a violation for each station that is too slow, has a faulty schedule or lacks a person of its own."""
    if case.terms.is_multi_manned:
        yield from check_schedules(case)
    else:
        yield from _check_loads(case)
    if case.line.roster:
        yield from _check_people(case)


def _check_loads(case: Case) -> Iterator[Violation]:
    """Yield a violation for each station whose load exceeds one cycle time for each of its parallel stations."""
    cycle_time = case.terms.cycle_time
    if cycle_time is None:
        return
    for station, task_ids in case.tasks_by_station.items():
        load = load_at(case, station)
        copies = operators_at(case, station)
        if load > copies * cycle_time:
            cap_name = f"{copies} times the cycle time" if copies > 1 else "the cycle time"
            detail = f"station {station} has a load of {at_least(load)}, over {cap_name} {plain(cycle_time)}"
            yield Violation(code="cycle_time", detail=detail, tasks=task_ids, station=station)


def check_copies(case: Case) -> Iterator[Violation]:
    """Yield a violation for each station that has more parallel stations than the request allows."""
    parallel = case.terms.parallel
    if parallel is None:
        return
    cycle_time = case.terms.cycle_time
    for station, copies in sorted(case.choices.copies.items()):
        task_ids = case.tasks_by_station.get(station, [])
        if copies > parallel.max:
            detail = f"station {station} has {copies} copies, more than {parallel.max}"
            yield Violation(code="parallel", detail=detail, tasks=task_ids, station=station)
        elif parallel.only_long_tasks and cycle_time:
            needed = copies_for_longest_task(case, station, cycle_time)
            if copies > needed:
                detail = f"station {station} has {copies} copies, but its longest task needs only {needed}"
                yield Violation(code="parallel", detail=detail, tasks=task_ids, station=station)


def _check_people(case: Case) -> Iterator[Violation]:
    """Yield a violation for each person who has several stations, and for each station with work but no person."""
    stations_by_person = defaultdict(list)
    for station, person in sorted(case.choices.people.items()):
        stations_by_person[person].append(station)
    for person, stations in stations_by_person.items():
        if len(stations) > 1:
            second_station = stations[1]
            detail = f"{case.line.roster[person].name} cannot stand at stations {listing(stations)} at once"
            yield Violation(code="roster", detail=detail, tasks=[], station=second_station)
    for station, task_ids in case.tasks_by_station.items():
        if station not in case.choices.people:
            detail = f"station {station} has work, but the roster has nobody left for it"
            yield Violation(code="roster", detail=detail, tasks=task_ids, station=station)
