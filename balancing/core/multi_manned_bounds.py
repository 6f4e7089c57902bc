"""The bounds on a multi-manned line that need no search."""

from typing import NamedTuple

import numpy as np

from balancing.core.bounds import fewest_stations, stations_for_rules
from balancing.core.multi_manning import BOTH_SIDES, LEFT, NO_AREA, RIGHT, MultiManning, Schedule
from balancing.core.problem import Array, Ints, Problem, sums_by_station

_AREAS_COUNTED = 3  # the busiest


class Workload(NamedTuple):
    """Work of which a station can have only so many `lanes` in progress: all of it, a side's or an area's."""

    headcount: Ints  # by task: the lanes that it takes
    lanes: int


class StationsAndOperators(NamedTuple):
    """Lower bounds on the size of a line."""

    stations: int
    operators: int


def occupied_slots(station: Ints, schedule: Schedule, stations: int) -> Ints:
    """Each station's team."""
    multi_manning = np.zeros(stations, np.int64)
    np.bitwise_or.at(multi_manning, station, schedule.operator_slots)
    return multi_manning


def workloads(problem: Problem, multi_manning: MultiManning) -> list[Workload]:
    """All the work comes first, and then any two sides."""
    found = [Workload(multi_manning.crew, min(multi_manning.most, multi_manning.most_operators))]
    if multi_manning.is_two_sided:
        needs = np.where(
            multi_manning.crew > 1, BOTH_SIDES, np.where(multi_manning.able == BOTH_SIDES, 0, multi_manning.able)
        )
        found += [Workload((needs & side > 0).astype(np.int64), 1) for side in (LEFT, RIGHT)]
    busy = sums_by_station(problem.network.time, multi_manning.area - NO_AREA, 1)[1:]
    return found + [
        Workload((multi_manning.area == area).astype(np.int64), 1) for area in np.argsort(-busy)[:_AREAS_COUNTED]
    ]


def _bins(problem: Problem, times: Array) -> int:
    """The fewest operators who can do these tasks, whatever their order."""
    if not len(times):
        return 0
    capacity = max(1, problem.capacity)
    return max(1, -(-int(times.sum()) // capacity)) if problem.is_too_fine else fewest_stations(times, capacity)


def min_stations_and_operators(problem: Problem, multi_manning: MultiManning) -> StationsAndOperators | None:
    """Bounds on the stations and the operators; None if the caps cannot be met.

    Each operator's tasks fit a cycle time, a crew's task once for each member.
    So do a station's of one side or area.
    """
    network, found = problem.network, workloads(problem, multi_manning)
    if network.time.max() > problem.capacity or multi_manning.crew.max() > found[0].lanes:
        return None
    bins = [_bins(problem, np.repeat(network.time, demand.headcount)) for demand in found]
    stations = max(*bins[1:], int(np.diff(network.member_start).max(initial=0)), 1)
    if not problem.is_too_fine:
        stations = max(stations, stations_for_rules(network, found[0].lanes * max(1, problem.capacity)))
    operators = max(bins[0], stations, int(multi_manning.crew.max()), sum(bins[1:3]) * multi_manning.is_two_sided)
    stations = max(stations, -(-operators // found[0].lanes))
    if stations > problem.stations or operators > multi_manning.most_operators:
        return None
    return StationsAndOperators(stations, operators)


def min_cycle_time(problem: Problem, multi_manning: MultiManning) -> int:
    time = problem.network.time
    shares = (
        -(-int((time * demand.headcount).sum()) // min(demand.lanes * problem.stations, multi_manning.most_operators))
        for demand in workloads(problem, multi_manning)
    )
    return max(int(time.max()), *shares)
