"""The earliest and latest station of each task, from the work that must come before and after it."""

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import has
from balancing.core.problem import BACKWARD, FORWARD, Bits, Floats, Ints, Network
from balancing.engine.bounds.precedence import MOST_TASKS_FOR_PAIRS, Closure
from balancing.engine.rules import is_allowed


@kernel
def station_windows(network: Network, closure: Closure, stations: int, capacity: int) -> tuple[Ints, Ints]:
    """For either side, each task's earliest station counted from that end, and its earliest start.

    The stations are laid end to end on a time axis. All of a task's predecessors must fit on that axis before it,
    each no earlier than its own start, and no task straddles two stations (Johnson's heads and tails).
    """
    size = len(network.time)
    ready = np.zeros((2, size), np.int64)
    start = np.zeros((2, size), np.int64)
    by_start = np.empty(size, np.int64)
    for side in range(2):
        behind = 1 - side
        for rank in range(size):
            task = rank if side == FORWARD else size - 1 - rank
            time = network.time[task]
            station = (
                network.first_allowed[task] if side == FORWARD else max(0, stations - 1 - network.last_allowed[task])
            )
            position = closure.weight[behind, task] - time
            for link in range(network.link_start[behind, task], network.link_start[behind, task + 1]):
                before = network.link[behind, link]
                station = max(station, ready[side, before])
                position = max(position, start[side, before] + network.time[before])
            if size <= MOST_TASKS_FOR_PAIRS:
                position = _finish_of(network.time, closure.reach[behind], task, by_start[:rank], start[side])
            station = next_allowed(network, task, max(station, (position + time - 1) // capacity), side, stations)
            ready[side, task] = station
            start[side, task] = max(position, station * capacity)
            if size <= MOST_TASKS_FOR_PAIRS:
                insert_by_start(by_start, rank, task, start[side])
    return ready, start


@step
def _finish_of(time: Ints, sets: Bits, task: int, by_start: Ints, start: Ints) -> int:
    position = 0
    for other in by_start:
        if has(sets, task, other):
            position = max(position, start[other]) + time[other]
    return position


@step
def insert_by_start(by_start: Ints, count: int, task: int, start: Ints) -> None:
    while count > 0 and start[by_start[count - 1]] > start[task]:
        by_start[count] = by_start[count - 1]
        count -= 1
    by_start[count] = task


@inline
def next_allowed(network: Network, task: int, steps: int, side: int, stations: int) -> int:
    while steps < stations and not is_allowed(network, task, steps if side == FORWARD else stations - 1 - steps):
        steps += 1
    return steps


def windows_on_u(network: Network, closure: Closure, stations: int, capacity: int) -> tuple[Ints, Floats]:
    """Each task's earliest station from either end, and how urgent it is. Only its zone keeps a task from the bend.

    A task comes after all its predecessors or after all its successors, so the lighter of the two holds it back.
    """
    earliest = np.maximum(network.first_allowed, (closure.weight.min(axis=0) - 1) // capacity)
    ready = np.array([earliest, np.maximum(0, stations - 1 - network.last_allowed)])
    urgency = closure.weight.max(axis=0).astype(np.float64)
    for task in np.flatnonzero(ready[BACKWARD]).tolist():
        side = int(closure.weight[:, task].argmin())
        is_needed = np.unpackbits(closure.reach[side, task].view(np.uint8), count=len(urgency), bitorder="little") > 0
        is_needed[task] = True
        pull = (ready[BACKWARD, task] + 1) * capacity + closure.weight[side, task] - closure.weight[side]
        urgency[is_needed] = np.maximum(urgency, pull)[is_needed]
    return ready, urgency


@kernel
def windows_hold_the_work(time: Ints, ready: Ints, start: Ints, stations: int, capacity: int) -> bool:
    """False if some task has no station left, or some run of stations cannot hold the tasks confined to it."""
    for task in range(len(time)):
        if ready[0, task] + ready[1, task] >= stations:
            return False
        if start[0, task] + time[task] + start[1, task] > stations * capacity:
            return False
    confined = np.zeros(stations, np.int64)  # by latest station
    is_earliest = np.zeros(stations, np.bool_)
    for task in range(len(time)):
        is_earliest[ready[0, task]] = True
    for first in range(stations - 1 if len(time) <= MOST_TASKS_FOR_PAIRS else -1, -1, -1):
        if not is_earliest[first]:
            continue
        for task in range(len(time)):
            if ready[0, task] == first:
                confined[stations - 1 - ready[1, task]] += time[task]
        work = 0
        for last in range(first, stations):
            work += confined[last]
            if work > (last - first + 1) * capacity:
                return False
    return True
