"""How balances with teams are ordered, and the bounds on them that need no search."""

from typing import NamedTuple

import numpy as np

from balancing.core.bounds import fewest_stations, stations_for_rules
from balancing.core.multi_manning import BOTH_SIDES, LEFT, NO_AREA, RIGHT, MultiManning, Schedule
from balancing.core.problem import Array, Ints, Problem, sums_by_station

_AREAS_COUNTED = 3  # the busiest


class Demand(NamedTuple):
    """Work of which a station can have only so many `lanes` in progress: all of it, a side's or an area's."""

    headcount: Ints  # by task: the lanes that it takes
    lanes: int


def settled(
    problem: Problem, multi_manning: MultiManning, station: Ints, schedule: Schedule
) -> tuple[Ints, int, Schedule]:
    """With no empty station that may be left out, as many stations as the line has, and no needless wait."""
    if not problem.is_anchored:
        station = np.unique(station, return_inverse=True)[1]
    stations = problem.stations if multi_manning.is_count_fixed else int(station.max()) + 1
    return (
        station,
        stations,
        Schedule(schedule.operator_slots.copy(), problem.starts(station, schedule), problem.network.time),
    )


def occupied_slots(station: Ints, schedule: Schedule, stations: int) -> Ints:
    """Each station's team."""
    multi_manning = np.zeros(stations, np.int64)
    np.bitwise_or.at(multi_manning, station, schedule.operator_slots)
    return multi_manning


def key_of(
    problem: Problem, multi_manning: MultiManning, station: Ints, stations: int, schedule: Schedule
) -> tuple[int, ...]:
    """The objective, its ties, the operators' squared loads, and last their waiting."""
    time = problem.network.time
    task, operator = multi_manning.by_operator(station, schedule)
    loads, ends = (np.zeros(operator.max() + 1, time.dtype) for _ in range(2))
    np.add.at(loads, operator, time[task])
    np.maximum.at(ends, operator, (schedule.start + time)[task])
    operators, level = len(loads), (sum(load * load for load in loads.tolist()), int(ends.sum() - loads.sum()))
    match problem.objective:
        case "min_operators":
            return operators, stations, *level
        case "min_stations":
            return stations, operators, *level
        case "min_cycle_time":
            return int(ends.max()), operators, stations, *level
        case "rebalance":
            return problem.moves(station), operators, *level
    return level


def demands(problem: Problem, multi_manning: MultiManning) -> list[Demand]:
    """All the work comes first, and then any two sides."""
    found = [Demand(multi_manning.crew, min(multi_manning.most, multi_manning.most_operators))]
    if multi_manning.is_two_sided:
        needs = np.where(
            multi_manning.crew > 1, BOTH_SIDES, np.where(multi_manning.able == BOTH_SIDES, 0, multi_manning.able)
        )
        found += [Demand((needs & side > 0).astype(np.int64), 1) for side in (LEFT, RIGHT)]
    busy = sums_by_station(problem.network.time, multi_manning.area - NO_AREA, 1)[1:]
    return found + [
        Demand((multi_manning.area == area).astype(np.int64), 1) for area in np.argsort(-busy)[:_AREAS_COUNTED]
    ]


def _bins(problem: Problem, times: Array) -> int:
    """The fewest operators who can do these tasks, whatever their order."""
    if not len(times):
        return 0
    capacity = max(1, problem.capacity)
    return max(1, -(-int(times.sum()) // capacity)) if problem.is_too_fine else fewest_stations(times, capacity)


def fewest(problem: Problem, multi_manning: MultiManning) -> tuple[int, int] | None:
    """Bounds on the stations and the operators; None if the caps cannot be met.

    Each operator's tasks fit a cycle time, a crew's task once for each member.
    So do a station's of one side or area.
    """
    network, found = problem.network, demands(problem, multi_manning)
    if network.time.max() > problem.capacity or multi_manning.crew.max() > found[0].lanes:
        return None
    bins = [_bins(problem, np.repeat(network.time, demand.headcount)) for demand in found]
    stations = max(*bins[1:], int(np.diff(network.member_start).max(initial=0)), 1)
    if not problem.is_too_fine:
        stations = max(stations, stations_for_rules(network, found[0].lanes * max(1, problem.capacity)))
    operators = max(bins[0], stations, int(multi_manning.crew.max()), sum(bins[1:3]) * multi_manning.is_two_sided)
    stations = max(stations, -(-operators // found[0].lanes))
    return (stations, operators) if stations <= problem.stations and operators <= multi_manning.most_operators else None


def least_cycle(problem: Problem, multi_manning: MultiManning) -> int:
    time = problem.network.time
    shares = (
        -(-int((time * demand.headcount).sum()) // min(demand.lanes * problem.stations, multi_manning.most_operators))
        for demand in demands(problem, multi_manning)
    )
    return max(int(time.max()), *shares)
