"""Trying every balance of a short line in its exact numbers, to tell apart those that a grid shows as equal.

A set of tasks is a whole number with one bit for each task.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from balancing.core.objectives import Key, key_of_loads
from balancing.core.problem import Array, Ints
from balancing.core.search import Search
from balancing.engine.rules import add_to_tally, count_current_within, is_allowed, may_join, tally_columns

_MOST_TASKS = 40
_MOST_STATIONS = 40  # with those, the depth of the recursion
_OBJECTIVES = ("smoothness", "equal_piles", "mad", "lexicographic", "efficiency")  # the others only lower a cap


def try_every_balance(search: Search) -> None:
    """Prove the best balance of a short line, or that it has none, unless the time runs out first."""
    problem = search.problem
    if problem.objective not in _OBJECTIVES or problem.size > _MOST_TASKS:
        return
    if problem.is_anchored and problem.stations > _MOST_STATIONS:
        return
    least = problem.least_stations if problem.objective == "efficiency" else problem.stations
    for stations in range(least, problem.stations + 1):
        if search.is_running:
            _Enumeration(search, stations).go_on_from(done=0, loads=[], moves=len(problem.network.current_station))
    if not search.is_running:
        return
    if search.best:
        search.raise_bound(*search.best.key)
    else:
        search.prove_infeasible()


@dataclass
class _OpenStation:
    """The station that is being filled."""

    earlier_loads: list[int]
    holds: Ints  # 1 for each of its tasks
    tally: Array  # the sums that the rules cap

    @property
    def number(self) -> int:
        return len(self.earlier_loads)


class _Enumeration:
    def __init__(self, search: Search, stations: int) -> None:
        self.search = search
        self.problem = search.problem
        self.network = search.problem.network
        self.stations = stations
        self.station_of = np.zeros(self.problem.size, np.int64)
        self.seen: dict[tuple[int, int, int], Key] = {}
        self.choices = self._choices()

    def _choices(self) -> list[tuple[int, int]]:
        """List each way to place a task, with the set of tasks that must be placed before it.

        A station takes its tasks in the order of this list. On a U-line, a task may also go on the way back, once all
        its successors are placed.
        """
        predecessors = [0] * self.problem.size
        successors = [0] * self.problem.size
        for before, after in self.problem.arcs():
            predecessors[after] |= 1 << before
            successors[before] |= 1 << after
        way_out = list(enumerate(predecessors))
        way_back = list(enumerate(successors))[::-1]
        return way_out + way_back if self.network.is_u else way_out

    def go_on_from(self, done: int, loads: list[int], moves: int) -> None:
        """Try every way to go on from the stations with these loads. `moves` counts all tasks not yet in place."""
        if done == (1 << self.problem.size) - 1:
            if moves <= self.problem.move_limit:
                self.search.offer(self.station_of)
            return
        key = self._key_at_best(loads)
        if len(loads) == self.stations or self._is_hopeless(key):
            return
        # What can follow is the same for both ways to a state, so the dearer is never needed.
        state = (done, len(loads), moves)
        if state in self.seen and self.seen[state] <= key:
            return
        self.seen[state] = key

        tally = np.zeros((1, tally_columns(self.network)), object)
        station = _OpenStation(loads, np.zeros(self.problem.size, np.int64), tally)
        for now_done, load, staying in self._fillings(station, done, load=0, first_choice=0):
            may_as_well_come_last = now_done == done and not self.problem.is_anchored  # an empty station
            if not may_as_well_come_last and self._splits_no_group(station):
                self.go_on_from(now_done, [*loads, load], moves - staying)

    def _fillings(
        self, station: _OpenStation, done: int, load: int, first_choice: int
    ) -> Iterator[tuple[int, int, int]]:
        """Yield each way to go on filling the station: all tasks done, its load, and its tasks that do not move."""
        network = self.network
        if not self.search.is_running:
            return
        # Beyond the mean of the work that is left, a heavier load only costs more.
        is_heavy = load * (self.stations - station.number) >= self.problem.work - sum(station.earlier_loads)
        if is_heavy and self._is_hopeless(self._key_at_best([*station.earlier_loads, load])):
            return
        yield done, load, 0
        for choice in range(first_choice, len(self.choices)):
            task, needed = self.choices[choice]
            new_load = load + network.time[task]
            if done >> task & 1 or needed & ~done or new_load > self.problem.capacity:
                continue
            if not self._rules_allow(station, task):
                continue
            self.station_of[task] = station.number
            station.holds[task] = 1
            add_to_tally(network, station.tally, 0, task, 1)
            stays = count_current_within(network, task, station.number, station.number)
            for now_done, full_load, staying in self._fillings(station, done | 1 << task, new_load, choice + 1):
                yield now_done, full_load, staying + stays
            add_to_tally(network, station.tally, 0, task, -1)
            station.holds[task] = 0

    def _rules_allow(self, station: _OpenStation, task: int) -> bool:
        if not is_allowed(self.network, task, station.number):
            return False
        if not may_join(self.network, station.holds, station.tally, task, 0):
            return False
        is_safe = self.problem.is_safe
        return is_safe is None or is_safe(np.append(np.flatnonzero(station.holds), task))

    def _splits_no_group(self, station: _OpenStation) -> bool:
        """Check the `together` groups of a U-line. Those of a straight line are merged into single tasks."""
        together_next = self.network.together_next
        return not len(together_next) or bool((station.holds[together_next] == station.holds).all())

    def _key_at_best(self, loads: list[int]) -> Key:
        """Return the key of these loads with the rest of the work split evenly."""
        stations_left = self.stations - len(loads)
        level, heavier = divmod(self.problem.work - sum(loads), max(1, stations_left))
        rest = [level + (station < heavier) for station in range(stations_left)]
        key = key_of_loads(self.problem, np.array([*loads, *rest], object))
        return key if self.problem.objective == "lexicographic" else key[:1]

    def _is_hopeless(self, key: Key) -> bool:
        best = self.search.best
        return best is not None and key >= best.key[: len(key)]
