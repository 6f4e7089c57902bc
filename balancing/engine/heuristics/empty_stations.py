"""Leaving no station empty that could as well have work."""

import heapq

import numpy as np

from balancing.core.kinds import kind_of
from balancing.core.objectives import Solution
from balancing.core.problem import Ints, Network, Problem, tasks_by_station
from balancing.engine.u_lines import legs


def without_empty_stations(problem: Problem, solution: Solution) -> Solution:
    """Where station numbers do not matter, split the heaviest stations into the empty ones. Any still empty come last.

    A split breaks no rule, and worsens no measure of the loads. It may widen the spread between models.
    """
    if problem.kind_name != "single" or problem.is_anchored or len(np.unique(solution.station)) == solution.stations:
        return solution
    station = closed_up(problem, solution.station)
    time = problem.network.time
    held = tasks_by_station(station)
    if problem.network.is_u:  # the outer part of a station is the start of its way out, and the end of its way back
        is_back = legs(_without_amounts(problem.network), station)[0]
        held = [np.append(tasks[~is_back[tasks]], tasks[is_back[tasks]][::-1]) for tasks in held]
    heap = [_entry(problem, tasks, (here, 0)) for here, tasks in enumerate(held)]
    heapq.heapify(heap)
    while len(heap) < solution.stations and not heap[0][0]:
        *_, (here, first), tasks = heapq.heappop(heap)
        before = np.cumsum(time[tasks])
        cut = 1 + int(np.argmin(np.abs(2 * before[:-1] - before[-1])))
        heapq.heappush(heap, _entry(problem, tasks[:cut], (here, first)))
        heapq.heappush(heap, _entry(problem, tasks[cut:], (here, first + cut)))
    for here, (*_, tasks) in enumerate(sorted(heap, key=lambda entry: entry[2])):
        station[tasks] = here
    return kind_of(problem).evaluate(station)


def _without_amounts(network: Network) -> Network:
    """Blank the arrays that may hold Python's own integers, for which a kernel would be compiled anew."""
    return network._replace(
        time=np.zeros_like(network.time, np.int64),
        amount=np.zeros_like(network.amount, np.int64),
        limit=np.zeros_like(network.limit, np.int64),
    )


def closed_up(problem: Problem, station: Ints) -> Ints:
    return station if problem.is_anchored else np.unique(station, return_inverse=True)[1]


def _entry(problem: Problem, tasks: Ints, place: tuple[int, int]) -> tuple[bool, int, tuple[int, int], Ints]:
    together_next = problem.network.together_next
    is_whole = len(tasks) == 1 or bool(len(together_next) and (together_next[tasks] != tasks).any())
    return is_whole, -problem.network.time[tasks].sum(), place, tasks
