"""Trying every balance of a short line in its exact numbers, to tell apart those that a grid shows as equal."""

from collections.abc import Iterator

import numpy as np

from balancing.core.objectives import Key, key_of_loads
from balancing.core.search import Search
from balancing.engine.rules import add_to_tally, homes_within, is_allowed, may_join, tally_columns

_MOST_TASKS = 40
_MOST_STATIONS = 40  # with those, the depth of the recursion
_OBJECTIVES = ("smoothness", "equal_piles", "mad", "lexicographic", "efficiency")  # the others only lower a cap


def try_every_balance(search: Search) -> None:
    problem = search.problem
    if problem.objective not in _OBJECTIVES or problem.size > _MOST_TASKS or problem.is_safe or problem.network.is_u:
        return
    least = problem.least_stations if problem.objective == "efficiency" else problem.stations
    if problem.is_anchored and problem.stations > _MOST_STATIONS:
        return
    for stations in range(least, problem.stations + 1):
        if search.is_running:
            _Enumeration(search, stations).close(0, [], len(problem.network.home))
    if search.is_running:
        search.raise_bound(*search.best.key) if search.best else search.prove_infeasible()


class _Enumeration:
    def __init__(self, search: Search, stations: int) -> None:
        self.search, self.problem, self.stations = search, search.problem, stations
        self.network = search.problem.network
        self.needs = [sum(1 << task for task in tasks) for tasks in self.problem.predecessors]
        self.station = np.zeros(self.problem.size, np.int64)
        self.seen: dict[tuple[int, int, int], Key] = {}

    def close(self, done: int, loads: list[int], moves: int) -> None:
        """Go on from the stations with these loads. `moves` counts all tasks that do not yet stand at home."""
        if done == (1 << self.problem.size) - 1:
            if moves <= self.problem.move_limit:
                self.search.offer(self.station)
            return
        key, state = self._at_best(loads), (done, len(loads), moves)
        # What can follow is the same for both ways to a state, so the dearer is never needed.
        if len(loads) == self.stations or self._is_hopeless(key) or (state in self.seen and self.seen[state] <= key):
            return
        self.seen[state] = key
        taken, tally = np.zeros(self.problem.size, np.int64), np.zeros((1, tally_columns(self.network)), object)
        for more, load, staying in self._loads(done, loads, 0, 0, taken, tally):
            if more != done or self.problem.is_anchored:  # otherwise an empty station may as well come last
                self.close(more, [*loads, load], moves - staying)

    def _loads(
        self, done: int, loads: list[int], load: int, first: int, taken: np.ndarray, tally: np.ndarray
    ) -> Iterator[tuple[int, int, int]]:
        """Each way to go on filling the open station with tasks from `first`: the set, the load, the tasks at home."""
        network, here = self.network, len(loads)
        is_heavy = load * (self.stations - here) >= self.problem.work - sum(loads)
        if not self.search.is_running or (is_heavy and self._is_hopeless(self._at_best([*loads, load]))):
            return  # beyond the mean of what is left, a heavier load only costs more
        yield done, load, 0
        for task in range(first, self.problem.size):
            more = load + network.time[task]
            if done >> task & 1 or self.needs[task] & ~done or more > self.problem.capacity:
                continue
            if is_allowed(network, task, here) and may_join(network, taken, tally, task, 0):
                self.station[task], taken[task], staying = here, 1, homes_within(network, task, here, here)
                add_to_tally(network, tally, 0, task, 1)
                for found in self._loads(done | 1 << task, loads, more, task + 1, taken, tally):
                    yield found[0], found[1], found[2] + staying
                add_to_tally(network, tally, 0, task, -1)
                taken[task] = 0

    def _at_best(self, loads: list[int]) -> Key:
        """The key of these loads with the rest of the work split evenly."""
        left = self.stations - len(loads)
        level, heavier = divmod(self.problem.work - sum(loads), max(1, left))
        rest = [level + (station < heavier) for station in range(left)]
        key = key_of_loads(self.problem, np.array([*loads, *rest], object))
        return key if self.problem.objective == "lexicographic" else key[:1]

    def _is_hopeless(self, key: Key) -> bool:
        return self.search.best is not None and key >= self.search.best.key[: len(key)]
