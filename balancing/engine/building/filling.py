"""Leaving no station empty that could as well have work."""

import heapq

import numpy as np

from balancing.core.objectives import Solution, score
from balancing.core.problem import Ints, Problem


def without_gaps(problem: Problem, solution: Solution) -> Solution:
    """Where station numbers do not matter, split the heaviest stations into the empty ones. Any still empty come last.

    A split breaks no rule, and worsens no measure of the loads. It may widen the spread between models.
    """
    if problem.is_anchored or len(np.unique(solution.station)) == solution.stations:
        return solution
    station = closed_up(problem, solution.station)
    time = problem.network.time
    held = np.split(np.argsort(station, kind="stable"), np.cumsum(np.bincount(station))[:-1])
    heap = [_entry(time, tasks, (here, 0)) for here, tasks in enumerate(held)]
    heapq.heapify(heap)
    while len(heap) < solution.stations and len(heap[0][-1]) > 1:
        *_, (here, first), tasks = heapq.heappop(heap)
        before = np.cumsum(time[tasks])
        cut = 1 + int(np.argmin(np.abs(2 * before[:-1] - before[-1])))  # tasks are numbered in precedence order
        heapq.heappush(heap, _entry(time, tasks[:cut], (here, first)))
        heapq.heappush(heap, _entry(time, tasks[cut:], (here, first + cut)))
    for here, (*_, tasks) in enumerate(sorted(heap, key=lambda entry: entry[2])):
        station[tasks] = here
    return score(problem, station)


def closed_up(problem: Problem, station: Ints) -> Ints:
    return station if problem.is_anchored else np.unique(station, return_inverse=True)[1]


def _entry(time: Ints, tasks: Ints, place: tuple[int, int]) -> tuple[bool, int, tuple[int, int], Ints]:
    return len(tasks) == 1, -time[tasks].sum(), place, tasks
