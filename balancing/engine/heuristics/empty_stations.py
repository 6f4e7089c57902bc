"""Giving work to the empty stations of a balance, by splitting its heaviest ones."""

import heapq
from typing import NamedTuple

import numpy as np

from balancing.core.kinds import kind_of
from balancing.core.objectives import Solution
from balancing.core.problem import Ints, Network, Problem, tasks_by_station
from balancing.engine.u_lines import legs


class _Part(NamedTuple):
    """A station, or a part of one. In a heap, the heaviest part that can be split comes first."""

    is_unsplittable: bool
    negative_load: int
    place: tuple[int, int]  # the station that it came from, and the position of its first task there
    tasks: Ints  # in an order that can be cut anywhere


def without_empty_stations(problem: Problem, solution: Solution) -> Solution:
    """Split the heaviest stations into the empty ones, and put any that are still empty at the end of the line.

    A split breaks no rule and worsens no measure of the loads, though it may widen the spread between models. Only a
    single-manned line whose station numbers do not matter is changed.
    """
    has_empty_stations = problem.kind_name == "single" and len(np.unique(solution.station)) < solution.stations
    if not has_empty_stations or problem.is_anchored:
        return solution
    station = closed_up(problem, solution.station)
    parts = [_make_part(problem, tasks, (number, 0)) for number, tasks in enumerate(_ordered_tasks(problem, station))]
    heapq.heapify(parts)
    while len(parts) < solution.stations and not parts[0].is_unsplittable:
        for half in _split(problem, heapq.heappop(parts)):
            heapq.heappush(parts, half)
    for number, part in enumerate(sorted(parts, key=lambda part: part.place)):
        station[part.tasks] = number
    return kind_of(problem).evaluate(station)


def closed_up(problem: Problem, station: Ints) -> Ints:
    """Return the assignment renumbered without its empty stations, unless the stations' numbers matter."""
    if problem.is_anchored:
        return station
    return np.unique(station, return_inverse=True)[1]


def _ordered_tasks(problem: Problem, station: Ints) -> list[Ints]:
    """Return each station's tasks in an order such that any first part of them can be a station before the rest."""
    stations = tasks_by_station(station)  # by task number, which is precedence order
    if not problem.network.is_u:
        return stations
    # The outer part of a U-line's station is the start of its way out, and the end of its way back.
    is_back, _ = legs(_without_amounts(problem.network), station)
    return [np.append(tasks[~is_back[tasks]], tasks[is_back[tasks]][::-1]) for tasks in stations]


def _without_amounts(network: Network) -> Network:
    """Blank the arrays that may hold Python's own integers, for which a kernel would be compiled anew."""
    return network._replace(
        time=np.zeros_like(network.time, np.int64),
        amount=np.zeros_like(network.amount, np.int64),
        limit=np.zeros_like(network.limit, np.int64),
    )


def _split(problem: Problem, part: _Part) -> tuple[_Part, _Part]:
    """Cut a part in two where that makes the halves' loads most equal."""
    work_so_far = np.cumsum(problem.network.time[part.tasks])
    cut = 1 + int(np.argmin(np.abs(2 * work_so_far[:-1] - work_so_far[-1])))
    number, position = part.place
    first_half = _make_part(problem, part.tasks[:cut], (number, position))
    second_half = _make_part(problem, part.tasks[cut:], (number, position + cut))
    return first_half, second_half


def _make_part(problem: Problem, tasks: Ints, place: tuple[int, int]) -> _Part:
    """Describe these tasks as a part. A lone task cannot be split, and nor can a part that holds a `together` group."""
    together_next = problem.network.together_next
    holds_a_group = len(together_next) > 0 and bool((together_next[tasks] != tasks).any())
    return _Part(len(tasks) == 1 or holds_a_group, -problem.network.time[tasks].sum(), place, tasks)
