"""When each task can start at the earliest, with the stations laid end to end on one time axis."""

import numpy as np

from balancing.core.jit import kernel, step
from balancing.core.primitives import has
from balancing.core.problem import BACKWARD, FORWARD, Bits, Ints, Network
from balancing.engine.bounds.precedence import MAX_TASKS_FOR_PAIRS, Closure
from balancing.engine.bounds.windows import insert_by_start, next_allowed

_FIRST_MOMENTS, _SPREAD_MOMENTS = 12, 20  # the ends of the intervals that are checked: more would only refute more


@kernel
def earliest_starts(
    network: Network, closure: Closure, headcount: Ints, lanes: Ints, stations: int, capacity: int
) -> tuple[Ints, Ints]:
    """For either side, each task's earliest station and start, counted from that end.

    `heads` is [demand, task]. A task starts after each of its predecessors, and after all of their work that cannot
    begin before some moment has passed through its lanes. No task straddles two stations.
    """
    size = len(network.time)
    ready, start = np.zeros((2, size), np.int64), np.zeros((2, size), np.int64)
    by_start, work = np.empty(size, np.int64), np.empty(len(lanes), np.int64)
    for side in range(2):
        behind = 1 - side
        for rank in range(size):
            task = rank if side == FORWARD else size - 1 - rank
            time = network.time[task]
            station = (
                network.first_allowed[task] if side == FORWARD else max(0, stations - 1 - network.last_allowed[task])
            )
            moment = -((time - closure.positional_weight[behind, task]) // lanes[0])
            for link in range(network.link_start[behind, task], network.link_start[behind, task + 1]):
                before = network.link[behind, link]
                station = max(station, ready[side, before])
                moment = max(moment, start[side, before] + network.time[before])
            if size <= MAX_TASKS_FOR_PAIRS:
                sets = closure.reach[behind]
                moment = max(
                    moment, _passed(network.time, sets, task, by_start[:rank], start[side], headcount, lanes, work)
                )
            station = next_allowed(network, task, max(station, (moment + time - 1) // capacity), side, stations)
            ready[side, task], start[side, task] = station, max(moment, station * capacity)
            if size <= MAX_TASKS_FOR_PAIRS:
                insert_by_start(by_start, rank, task, start[side])
    return ready, start


@step
def _passed(
    time: Ints, sets: Bits, task: int, by_start: Ints, start: Ints, headcount: Ints, lanes: Ints, ends: Ints
) -> int:
    """When the work before a task is done, if it could be split freely among the lanes. `ends` are times the lanes."""
    moment = 0
    for demand in range(len(lanes)):
        ends[demand] = 0
    for other in by_start:
        for demand in range(len(lanes) if has(sets, task, other) else 0):
            if headcount[demand, other]:
                ends[demand] = max(ends[demand], start[other] * lanes[demand]) + time[other] * headcount[demand, other]
    for demand in range(len(lanes)):
        moment = max(moment, -(-ends[demand] // lanes[demand]))
    return moment


def has_room(time: Ints, ready: Ints, start: Ints, headcount: Ints, lanes: Ints, stations: int, capacity: int) -> bool:
    """False if a task has no station left, or some interval cannot hold the work that must fall within it."""
    horizon = stations * capacity
    if (ready.sum(axis=0) >= stations).any() or (start.sum(axis=0) + time > horizon).any():
        return False
    return _holds_the_work(time, start, headcount, lanes, _moments(start[FORWARD]), _moments(start[BACKWARD]), horizon)


def _moments(start: Ints) -> Ints:
    moments = np.unique(start)
    return np.append(moments[:_FIRST_MOMENTS], moments[_FIRST_MOMENTS :: len(moments) // _SPREAD_MOMENTS + 1])


@kernel
def _holds_the_work(
    time: Ints, start: Ints, headcount: Ints, lanes: Ints, lows: Ints, highs: Ints, horizon: int
) -> bool:
    """However early or late a task is done, part of it may lie past `low` from the front and `high` from the back."""
    work = np.empty(len(lanes), np.int64)
    for low in lows:
        for high in highs:
            length = horizon - low - high
            for demand in range(len(lanes)):
                work[demand] = 0
            for task in range(len(time) if length > 0 else 0):
                within = min(length, time[task] + min(0, start[FORWARD, task] - low, start[BACKWARD, task] - high))
                for demand in range(len(lanes) if within > 0 else 0):
                    work[demand] += within * headcount[demand, task]
            for demand in range(len(lanes)):
                if work[demand] > max(0, length) * lanes[demand]:
                    return False
    return True
