"""The bounds on a multi-manned line that need no search.

They rest on *workloads*: kinds of work of which a station can have only so much in progress at a time. All the work is
one, limited by the operators. So is the work that needs one side of a two-sided line, and the work in one area.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.arithmetic import ceil_div
from balancing.core.bounds import fewest_stations, stations_for_rules
from balancing.core.multi_manning import BOTH_SIDES, LEFT, NO_AREA, RIGHT, MultiManning, Schedule
from balancing.core.problem import Array, Ints, Problem, sums_by_station

_AREAS_COUNTED = 3  # the busiest


class Workload(NamedTuple):
    """Work that runs on a limited number of parallel lanes in each station."""

    headcount: Ints  # by task: the lanes that it occupies
    lanes: int


class StationsAndOperators(NamedTuple):
    """Lower bounds on the size of a line."""

    stations: int
    operators: int


def occupied_slots(station: Ints, schedule: Schedule, stations: int) -> Ints:
    """Return the set of operator slots that have work in each station, as bits."""
    slots = np.zeros(stations, np.int64)
    np.bitwise_or.at(slots, station, schedule.operator_slots)
    return slots


def workloads(problem: Problem, multi_manning: MultiManning) -> list[Workload]:
    """Return the workload of all tasks, then those of any two sides, and then those of the busiest areas."""
    all_work = Workload(multi_manning.crew, lanes=min(multi_manning.max_headcount, multi_manning.max_total_operators))
    result = [all_work]
    if multi_manning.is_two_sided:
        can_use_either_side = multi_manning.eligible_slots == BOTH_SIDES
        sides_needed = np.where(can_use_either_side, 0, multi_manning.eligible_slots)
        sides_needed[multi_manning.crew > 1] = BOTH_SIDES
        for side in (LEFT, RIGHT):
            result.append(Workload(((sides_needed & side) > 0).astype(np.int64), lanes=1))
    # Shifted so that the tasks without an area come first, and can be cut off.
    work_by_area = sums_by_station(problem.network.time, multi_manning.area - NO_AREA, 1)[1:]
    for area in np.argsort(-work_by_area)[:_AREAS_COUNTED]:
        result.append(Workload((multi_manning.area == area).astype(np.int64), lanes=1))
    return result


def min_stations_and_operators(problem: Problem, multi_manning: MultiManning) -> StationsAndOperators | None:
    """Return lower bounds on the stations and the operators, or None if they prove that the caps cannot be met.

    Each operator's tasks must fit a cycle time, with a crew's task counted once for each member. So must the tasks that
    one station has on one side, or in one area.
    """
    network = problem.network
    all_work, *single_lane_work = workloads(problem, multi_manning)
    largest_crew = int(multi_manning.crew.max())
    if network.time.max() > problem.capacity or largest_crew > all_work.lanes:
        return None
    stations_by_lane = [_lanes_needed(problem, workload) for workload in single_lane_work]
    largest_apart_group = int(np.diff(network.member_start).max(initial=0))
    stations = max(1, largest_apart_group, *stations_by_lane)
    if not problem.is_too_fine:
        stations = max(stations, stations_for_rules(network, all_work.lanes * max(1, problem.capacity)))
    operators = max(_lanes_needed(problem, all_work), stations, largest_crew)
    if multi_manning.is_two_sided:  # an operator works on one side only
        left_operators, right_operators = stations_by_lane[:2]
        operators = max(operators, left_operators + right_operators)
    stations = max(stations, ceil_div(operators, all_work.lanes))
    if stations > problem.stations or operators > multi_manning.max_total_operators:
        return None
    return StationsAndOperators(stations, operators)


def _lanes_needed(problem: Problem, workload: Workload) -> int:
    """Return a bin-packing bound on the lanes, each a cycle time long, that a workload needs on the whole line."""
    times: Array = np.repeat(problem.network.time, workload.headcount)
    if not len(times):
        return 0
    capacity = max(1, problem.capacity)
    if problem.is_too_fine:  # the stronger bound needs 64-bit numbers
        return max(1, ceil_div(int(times.sum()), capacity))
    return fewest_stations(times, capacity)


def min_cycle_time(problem: Problem, multi_manning: MultiManning) -> int:
    """Return a lower bound on the cycle time: the longest task, or any workload spread evenly over all its lanes."""
    time = problem.network.time
    bound = int(time.max())
    for workload in workloads(problem, multi_manning):
        lanes = min(workload.lanes * problem.stations, multi_manning.max_total_operators)
        bound = max(bound, ceil_div(int((time * workload.headcount).sum()), lanes))
    return bound
