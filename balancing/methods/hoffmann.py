"""Hoffmann's heuristic: each station in turn takes the fullest load it can, or with theta one that is full enough."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from balancing.core.jit import kernel, step
from balancing.core.primitives import peek
from balancing.core.problem import BACKWARD, FORWARD, Ints, Network
from balancing.core.search import Search
from balancing.methods.sweeps import solve_by_sweeps
from balancing.planning.options import HoffmannOptions

_MOST_TRIALS_A_STATION = 1_000_000  # the enumeration is exponential


class Enumeration(NamedTuple):
    waiting: Ints  # predecessors not yet assigned
    available: Ints
    picks: Ints  # places in `available`, rising
    counts: Ints  # the length of `available` before each pick
    best: Ints  # the picks of the fullest load


def run(search: Search, options: HoffmannOptions) -> None:
    problem = search.problem

    def sweep(capacity: int) -> Ints | None:
        mean_idle = capacity - Fraction(problem.work, max(1, -(-problem.work // capacity)))
        tolerated_idle = min(capacity, int(Fraction(options.theta) * mean_idle))
        station = np.full(problem.size, -1, np.int64)
        used = _fill(problem.network, capacity, tolerated_idle, station, search.halt)
        return station if used <= problem.stations else None

    solve_by_sweeps(search, sweep)


def warm(search: Search) -> None:
    run(search, HoffmannOptions())


@kernel
def _fill(network: Network, capacity: int, tolerated_idle: int, station: Ints, halt: Ints) -> int:
    size = len(station)
    work = Enumeration(
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
    )
    count = used = 0
    for task in range(size):
        work.waiting[task] = network.link_start[BACKWARD, task + 1] - network.link_start[BACKWARD, task]
        if work.waiting[task] == 0:
            work.available[count] = task
            count += 1
    while count > 0:
        # Once halted, each station takes its first maximal load, so that a balance still comes out.
        trials = 0 if peek(halt) else _MOST_TRIALS_A_STATION
        for pick in range(_fullest_load(network, work, count, capacity, tolerated_idle, trials)):
            station[work.available[work.best[pick]]] = used
            count = _release(network, work, work.available[work.best[pick]], count)
        kept = 0
        for task in work.available[:count]:
            if station[task] < 0:
                work.available[kept] = task
                kept += 1
        count, used = kept, used + 1
    return used


@step
def _release(network: Network, work: Enumeration, task: int, count: int) -> int:
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        follower = network.link[FORWARD, link]
        work.waiting[follower] -= 1
        if work.waiting[follower] == 0:
            work.available[count] = follower
            count += 1
    return count


@step
def _fullest_load(
    network: Network, work: Enumeration, count: int, capacity: int, tolerated_idle: int, trials: int
) -> int:
    """Enumerate the feasible loads, each once, leaving the best in `work.best`. Returns its number of tasks."""
    depth = place = load = best_size = 0
    best_load, is_settled, is_rising = -1, False, False
    while True:
        trials -= 1
        if place < count and not is_settled:
            task = work.available[place]
            if load + network.time[task] <= capacity:
                work.picks[depth], work.counts[depth] = place, count
                count = _release(network, work, task, count)
                depth, load, is_rising = depth + 1, load + network.time[task], True
            place += 1
            continue
        if is_rising and load > best_load:
            best_load, best_size = load, depth
            for pick in range(depth):
                work.best[pick] = work.picks[pick]
        is_settled, is_rising = capacity - best_load <= tolerated_idle or trials <= 0, False
        if depth == 0:
            return best_size
        depth -= 1
        task, place, count = work.available[work.picks[depth]], work.picks[depth] + 1, work.counts[depth]
        load -= network.time[task]
        for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
            work.waiting[network.link[FORWARD, link]] += 1
