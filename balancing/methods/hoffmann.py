"""Hoffmann's heuristic, in which each station in turn takes the fullest load that it can.

A station's possible loads are enumerated by backtracking over the list of *available* tasks, whose predecessors are all
assigned. Picking a task appends the tasks that it frees to that list, and the next pick comes from further down the
list, so each set of tasks is met once. With Gehrlein and Patterson's `theta`, the enumeration stops at the first load
whose idle time is within theta times the mean idle time of a station.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from balancing.core.arithmetic import ceil_div
from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import peek
from balancing.core.problem import BACKWARD, FORWARD, Ints, Network
from balancing.core.search import Search
from balancing.engine.rules import NO_STATION
from balancing.methods.sweeps import solve_by_sweeps
from balancing.planning.options import HoffmannOptions

_MAX_STEPS_PER_STATION = 1_000_000  # the enumeration is exponential


class _LoadEnumeration(NamedTuple):
    """The working arrays for enumerating one station's loads. A *place* is an index into `available`."""

    waiting: Ints  # by task: how many of its direct predecessors are neither assigned nor picked
    available: Ints  # a list of tasks, whose length is passed around as `available_count`
    picks: Ints  # the rising places of the tasks in the load that is being tried
    count_before_pick: Ints  # the length of `available` before each of those picks
    best_picks: Ints  # the picks of the fullest load so far


def run(search: Search, options: HoffmannOptions) -> None:
    """Offer the search the heuristic's balance, for the fewest stations or for the shortest cycle time."""
    problem = search.problem

    def sweep(capacity: int) -> Ints | None:
        min_stations = max(1, ceil_div(problem.work, capacity))
        mean_idle = capacity - Fraction(problem.work, min_stations)
        tolerated_idle = min(capacity, int(Fraction(options.theta) * mean_idle))
        station = np.full(problem.size, NO_STATION, np.int64)
        stations_used = _fill_stations(problem.network, capacity, tolerated_idle, station, search.halt)
        return station if stations_used <= problem.stations else None

    solve_by_sweeps(search, sweep)


def warm(search: Search) -> None:
    """Call the method's kernel on a tiny problem, so that it can be compiled ahead of a real one."""
    run(search, HoffmannOptions())


@kernel
def _fill_stations(network: Network, capacity: int, tolerated_idle: int, station: Ints, halt: Ints) -> int:
    """Write each task's station into `station`, which starts as all NO_STATION. Return the number of stations used."""
    size = len(station)
    enumeration = _LoadEnumeration(
        waiting=np.empty(size, np.int64),
        available=np.empty(size, np.int64),
        picks=np.empty(size, np.int64),
        count_before_pick=np.empty(size, np.int64),
        best_picks=np.empty(size, np.int64),
    )
    available_count = _list_first_tasks(network, enumeration)
    stations_used = 0
    while available_count > 0:
        # Once halted, each station takes its first maximal load, so that a balance still comes out.
        max_steps = 0 if peek(halt) else _MAX_STEPS_PER_STATION
        pick_count = _find_fullest_load(network, enumeration, available_count, capacity, tolerated_idle, max_steps)
        # Repeating the picks in their order rebuilds the list to which their places refer.
        for pick in range(pick_count):
            task = enumeration.available[enumeration.best_picks[pick]]
            station[task] = stations_used
            available_count = _free_successors(network, enumeration, task, available_count)
        available_count = _drop_assigned(enumeration.available, available_count, station)
        stations_used += 1
    return stations_used


@inline
def _list_first_tasks(network: Network, enumeration: _LoadEnumeration) -> int:
    """Count each task's direct predecessors, list the tasks without any as available, and return how many they are."""
    available_count = 0
    for task in range(len(network.time)):
        enumeration.waiting[task] = network.link_start[BACKWARD, task + 1] - network.link_start[BACKWARD, task]
        if enumeration.waiting[task] == 0:
            enumeration.available[available_count] = task
            available_count += 1
    return available_count


@inline
def _drop_assigned(available: Ints, available_count: int, station: Ints) -> int:
    """Remove the tasks that have a station from the list of available tasks, and return its new length."""
    kept_count = 0
    for task in available[:available_count]:
        if station[task] == NO_STATION:
            available[kept_count] = task
            kept_count += 1
    return kept_count


@step
def _find_fullest_load(
    network: Network,
    enumeration: _LoadEnumeration,
    available_count: int,
    capacity: int,
    tolerated_idle: int,
    max_steps: int,
) -> int:
    """Enumerate the next station's loads, leave the fullest in `best_picks`, and return its number of tasks.

    The enumeration ends early once a load leaves at most `tolerated_idle`, or after `max_steps`. It always completes
    its first load, and undoes all its picks before it returns.
    """
    steps = 0
    depth = 0  # the number of picks
    place = 0  # of the next task to try
    load = 0
    best_load = -1
    best_depth = 0
    has_grown = False  # since the last step back
    is_finished = False
    while True:
        steps += 1
        if place < available_count and not is_finished:
            task = enumeration.available[place]
            if load + network.time[task] <= capacity:
                enumeration.picks[depth] = place
                enumeration.count_before_pick[depth] = available_count
                available_count = _free_successors(network, enumeration, task, available_count)
                depth += 1
                load += network.time[task]
                has_grown = True
            place += 1
            continue

        # Nothing more can be added. Keep this load if it is the fullest so far, and take the last pick back.
        if has_grown and load > best_load:
            best_load = load
            best_depth = depth
            for pick in range(depth):
                enumeration.best_picks[pick] = enumeration.picks[pick]
        has_grown = False
        is_finished = capacity - best_load <= tolerated_idle or steps >= max_steps
        if depth == 0:
            return best_depth
        depth -= 1
        task = enumeration.available[enumeration.picks[depth]]
        place = enumeration.picks[depth] + 1
        available_count = enumeration.count_before_pick[depth]
        load -= network.time[task]
        _block_successors(network, enumeration, task)


@step
def _free_successors(network: Network, enumeration: _LoadEnumeration, task: int, available_count: int) -> int:
    """Count a task as done, append the successors that this makes available, and return the list's new length."""
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        successor = network.link[FORWARD, link]
        enumeration.waiting[successor] -= 1
        if enumeration.waiting[successor] == 0:
            enumeration.available[available_count] = successor
            available_count += 1
    return available_count


@inline
def _block_successors(network: Network, enumeration: _LoadEnumeration, task: int) -> None:
    """Make a task's direct successors wait for it again, when its pick is taken back."""
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        enumeration.waiting[network.link[FORWARD, link]] += 1
