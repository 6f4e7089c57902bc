"""How early each task of a multi-manned line can start, and whether those windows leave room for all the work.

Time runs along one axis, on which the stations lie end to end, each `capacity` long. Everything is worked out for both
*sides*: FORWARD counts stations and time from the front of the line, and BACKWARD from its end. Tasks are numbered so
that every arc points to a higher number.

A *workload* is work of which only so much can be in progress at once: all the work, which comes first, or that of one
side of the product or one work area. It has `lanes[workload]` parallel *lanes*, and a task occupies
`headcount[workload, task]` of them while it runs.
"""

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import has
from balancing.core.problem import BACKWARD, FORWARD, Bits, Ints, Network
from balancing.engine.bounds.precedence import MAX_TASKS_FOR_PAIRS, Closure
from balancing.engine.bounds.windows import insert_by_start, next_allowed

# The intervals that are checked end at the first few distinct starts, and at some that are spread over the rest.
# Checking more would only refute more.
_FIRST_STARTS_CHECKED = 12
_LATER_STARTS_CHECKED = 20


@kernel
def earliest_starts(
    network: Network, closure: Closure, headcount: Ints, lanes: Ints, stations: int, capacity: int
) -> tuple[Ints, Ints]:
    """Return each task's earliest station and its earliest start, both by [side, task].

    A task starts after each of its predecessors has ended, and after all their work has passed through the lanes of
    each workload. No task straddles two stations.
    """
    size = len(network.time)
    ready = np.zeros((2, size), np.int64)
    start = np.zeros((2, size), np.int64)
    by_start = np.empty(size, np.int64)  # the tasks so far, by rising start
    lane_time = np.empty(len(lanes), np.int64)
    for side in range(2):
        behind = 1 - side
        for rank in range(size):
            task = rank if side == FORWARD else size - 1 - rank
            time = network.time[task]
            if side == FORWARD:
                station = network.first_allowed[task]
            else:
                station = max(0, stations - 1 - network.last_allowed[task])
            moment = _time_on_lanes(closure.positional_weight[behind, task] - time, lanes[0])
            for link in range(network.link_start[behind, task], network.link_start[behind, task + 1]):
                predecessor = network.link[behind, link]
                station = max(station, ready[side, predecessor])
                moment = max(moment, start[side, predecessor] + network.time[predecessor])
            if size <= MAX_TASKS_FOR_PAIRS:  # a stronger bound, which takes quadratic time
                predecessors_end = _end_of_predecessors(
                    network.time, closure.reach[behind], task, by_start[:rank], start[side], headcount, lanes, lane_time
                )
                moment = max(moment, predecessors_end)
            station_at_its_end = (moment + time - 1) // capacity
            station = next_allowed(network, task, max(station, station_at_its_end), side, stations)
            ready[side, task] = station
            start[side, task] = max(moment, station * capacity)
            if size <= MAX_TASKS_FOR_PAIRS:
                insert_by_start(by_start, rank, task, start[side])
    return ready, start


@inline
def _time_on_lanes(work: int, lanes: int) -> int:
    """Return how long this work takes if it is split evenly over so many lanes, rounded up."""
    return (work + lanes - 1) // lanes


@step
def _end_of_predecessors(
    time: Ints,
    predecessors: Bits,
    task: int,
    by_start: Ints,
    start: Ints,
    headcount: Ints,
    lanes: Ints,
    lane_time: Ints,
) -> int:
    """Return when all the task's predecessors can be done, if their work could be split freely among the lanes.

    They are taken in the order of their earliest starts, and none begins before its own. `lane_time` is working space.
    For each workload it holds the moment reached so far multiplied by the lanes, which keeps it a whole number.
    """
    for workload in range(len(lanes)):
        lane_time[workload] = 0
    for earlier in by_start:
        if not has(predecessors, task, earlier):
            continue
        for workload in range(len(lanes)):
            if headcount[workload, earlier]:
                begin = max(lane_time[workload], start[earlier] * lanes[workload])
                lane_time[workload] = begin + time[earlier] * headcount[workload, earlier]
    moment = 0
    for workload in range(len(lanes)):
        moment = max(moment, _time_on_lanes(lane_time[workload], lanes[workload]))
    return moment


def windows_hold_the_workloads(
    time: Ints, ready: Ints, start: Ints, headcount: Ints, lanes: Ints, stations: int, capacity: int
) -> bool:
    """Return False if a task has no station or time left, or an interval cannot hold the work that must fall within it.

    `ready` and `start` are the results of `earliest_starts`.
    """
    horizon = stations * capacity
    if (ready[FORWARD] + ready[BACKWARD] >= stations).any():
        return False
    if (start[FORWARD] + time + start[BACKWARD] > horizon).any():
        return False
    front_margins = _sample_starts(start[FORWARD])
    back_margins = _sample_starts(start[BACKWARD])
    return _intervals_hold_their_work(time, start, headcount, lanes, front_margins, back_margins, horizon)


def _sample_starts(start: Ints) -> Ints:
    """Return the first few distinct starts, and an even sample of the later ones."""
    distinct = np.unique(start)
    stride = len(distinct) // _LATER_STARTS_CHECKED + 1
    return np.append(distinct[:_FIRST_STARTS_CHECKED], distinct[_FIRST_STARTS_CHECKED::stride])


@kernel
def _intervals_hold_their_work(
    time: Ints, start: Ints, headcount: Ints, lanes: Ints, front_margins: Ints, back_margins: Ints, horizon: int
) -> bool:
    """Tell whether each interval's lanes can hold the work that must fall within it. This is energetic reasoning.

    An interval is the time axis less a margin at the front and one at the back, and every pair of margins is tried.
    """
    work = np.empty(len(lanes), np.int64)
    for front_margin in front_margins:
        for back_margin in back_margins:
            length = horizon - front_margin - back_margin
            if length <= 0:
                continue
            _sum_work_within(time, start, headcount, front_margin, back_margin, length, work)
            for workload in range(len(lanes)):
                if work[workload] > length * lanes[workload]:
                    return False
    return True


@inline
def _sum_work_within(
    time: Ints, start: Ints, headcount: Ints, front_margin: int, back_margin: int, length: int, work: Ints
) -> None:
    """Write into `work`, by workload, how much lies in the interval however early or late each task is done."""
    for workload in range(len(work)):
        work[workload] = 0
    for task in range(len(time)):
        max_time_in_a_margin = max(0, front_margin - start[FORWARD, task], back_margin - start[BACKWARD, task])
        time_within = min(length, time[task] - max_time_in_a_margin)
        if time_within > 0:
            for workload in range(len(work)):
                work[workload] += time_within * headcount[workload, task]
