"""Each task's window of possible stations, from the work that must come before and after it.

Everything is worked out for both *sides*: FORWARD counts stations and time from the front of the line, and BACKWARD
from its end. The earliest station from one side is thus the latest from the other. Time runs along one axis, on which
the stations lie end to end, each `capacity` long. Tasks are numbered so that every arc points to a higher number.
"""

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import has
from balancing.core.problem import BACKWARD, FORWARD, Bits, Floats, Ints, Network
from balancing.engine.bounds.precedence import MAX_TASKS_FOR_PAIRS, Closure
from balancing.engine.rules import is_allowed


@kernel
def station_windows(network: Network, closure: Closure, stations: int, capacity: int) -> tuple[Ints, Ints]:
    """Return each task's earliest station and its earliest start, both by [side, task].

    All of a task's predecessors must fit on the time axis before it, each no earlier than its own start, and no task
    may straddle two stations. These are Johnson's heads and tails.
    """
    size = len(network.time)
    ready = np.zeros((2, size), np.int64)
    start = np.zeros((2, size), np.int64)
    by_start = np.empty(size, np.int64)  # the tasks so far, by rising start
    for side in range(2):
        behind = 1 - side
        for rank in range(size):
            task = rank if side == FORWARD else size - 1 - rank
            time = network.time[task]
            if side == FORWARD:
                station = network.first_allowed[task]
            else:
                station = max(0, stations - 1 - network.last_allowed[task])
            moment = closure.positional_weight[behind, task] - time
            for link in range(network.link_start[behind, task], network.link_start[behind, task + 1]):
                before = network.link[behind, link]
                station = max(station, ready[side, before])
                moment = max(moment, start[side, before] + network.time[before])
            if size <= MAX_TASKS_FOR_PAIRS:  # a stronger bound, which takes quadratic time
                moment = _end_of_predecessors(network.time, closure.reach[behind], task, by_start[:rank], start[side])
            station_at_its_end = (moment + time - 1) // capacity
            station = next_allowed(network, task, max(station, station_at_its_end), side, stations)
            ready[side, task] = station
            start[side, task] = max(moment, station * capacity)
            if size <= MAX_TASKS_FOR_PAIRS:
                insert_by_start(by_start, rank, task, start[side])
    return ready, start


@step
def _end_of_predecessors(time: Ints, predecessors: Bits, task: int, by_start: Ints, start: Ints) -> int:
    """Return when the task's predecessors can all be done, if they run one after another by their earliest starts."""
    moment = 0
    for earlier in by_start:
        if has(predecessors, task, earlier):
            moment = max(moment, start[earlier]) + time[earlier]
    return moment


@step
def insert_by_start(by_start: Ints, count: int, task: int, start: Ints) -> None:
    """Insert a task among the first `count` of `by_start`, which stay sorted by rising `start`."""
    place = count
    while place > 0 and start[by_start[place - 1]] > start[task]:
        by_start[place] = by_start[place - 1]
        place -= 1
    by_start[place] = task


@inline
def next_allowed(network: Network, task: int, position: int, side: int, stations: int) -> int:
    """Return the first position from this one on that lies in the task's zone, or `stations` if none does.

    A position is a station's number as counted from `side`.
    """
    while position < stations:
        station = position if side == FORWARD else stations - 1 - position
        if is_allowed(network, task, station):
            break
        position += 1
    return position


def windows_on_u(network: Network, closure: Closure, stations: int, capacity: int) -> tuple[Ints, Floats]:
    """Return each task's earliest station on a U-line, by [side, task], and its urgency, which only steers a search.

    A task comes after all its predecessors or after all its successors, so the lighter of those two sets holds it back.
    Only its zone can keep it from the last station, at the bend.
    """
    weight = closure.positional_weight
    earliest = np.maximum(network.first_allowed, (weight.min(axis=0) - 1) // capacity)
    stations_barred_at_the_bend = np.maximum(0, stations - 1 - network.last_allowed)
    urgency = weight.max(axis=0).astype(np.float64)
    # A task whose zone ends early makes itself urgent, and with it the lighter set of tasks that must come before it.
    for task in np.flatnonzero(stations_barred_at_the_bend).tolist():
        side = int(weight[:, task].argmin())
        is_needed = np.unpackbits(closure.reach[side, task].view(np.uint8), count=len(urgency), bitorder="little") > 0
        is_needed[task] = True
        time_to_the_bend = (stations_barred_at_the_bend[task] + 1) * capacity + weight[side, task] - weight[side]
        urgency[is_needed] = np.maximum(urgency, time_to_the_bend)[is_needed]
    return np.array([earliest, stations_barred_at_the_bend]), urgency


@kernel
def windows_hold_the_work(time: Ints, ready: Ints, start: Ints, stations: int, capacity: int) -> bool:
    """Return False if some task has no station left, or some run of stations cannot hold the tasks confined to it."""
    for task in range(len(time)):
        if ready[FORWARD, task] + ready[BACKWARD, task] >= stations:
            return False
        if start[FORWARD, task] + time[task] + start[BACKWARD, task] > stations * capacity:
            return False
    if len(time) > MAX_TASKS_FOR_PAIRS:
        return True
    begins_a_window = np.zeros(stations, np.bool_)
    for task in range(len(time)):
        begins_a_window[ready[FORWARD, task]] = True
    work_due = np.zeros(stations, np.int64)
    for first in range(stations - 1, -1, -1):
        if begins_a_window[first] and not _runs_hold_their_work(time, ready, work_due, first, capacity):
            return False
    return True


@step
def _runs_hold_their_work(time: Ints, ready: Ints, work_due: Ints, first: int, capacity: int) -> bool:
    """Tell whether every run of stations that begins at `first` can hold the tasks whose windows lie within it.

    `work_due` sums, by latest station, the tasks whose windows begin after `first`. Those that begin there are added.
    """
    stations = len(work_due)
    for task in range(len(time)):
        if ready[FORWARD, task] == first:
            work_due[stations - 1 - ready[BACKWARD, task]] += time[task]
    work = 0
    for last in range(first, stations):
        work += work_due[last]
        if work > (last - first + 1) * capacity:
            return False
    return True
