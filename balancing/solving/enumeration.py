"""This module tries every balance of a short line in its exact numbers, to tell apart those that rounding makes equal.

It is a depth-first branch and bound in plain Python, which fills the stations from first to last. A set of tasks is a
whole number with one bit for each task. Balances are compared by *key*: a tuple of whole numbers, of which the lower is
the better.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from balancing.core.objectives import Key, key_of_loads, without_tie_breaks
from balancing.core.problem import Array, Ints
from balancing.core.search import Search
from balancing.engine.rules import add_to_tally, count_current_within, is_allowed, may_join, tally_columns

# Together, these two limit the depth of the recursion.
_MAX_TASKS = 40
_MAX_STATIONS = 40
# These objectives are costs of the loads. The others only lower a cap, and are settled without enumeration.
_OBJECTIVES = ("smoothness", "equal_piles", "mad", "lexicographic", "efficiency")


def try_every_balance(search: Search) -> None:
    """Prove the best balance of a short line, or that it has none, unless the time runs out first.

    Do nothing if the line is too long, or if its objective is not a cost of the loads.
    """
    problem = search.problem
    if problem.objective not in _OBJECTIVES or problem.size > _MAX_TASKS:
        return
    if problem.is_anchored and problem.stations > _MAX_STATIONS:
        return
    min_stations = problem.min_stations if problem.objective == "efficiency" else problem.stations
    for stations in range(min_stations, problem.stations + 1):
        if search.is_running:
            _ExactEnumeration(search, stations).extend(done=0, loads=[], moves=len(problem.network.current_station))
    if not search.is_running:
        return  # The enumeration may be incomplete, so it proves nothing.
    if search.best:
        # Balances that tie on the objective are not all tried, so the tie-breaks are not proved.
        search.raise_bound(*without_tie_breaks(problem, search.best.key))
    else:
        search.prove_infeasible()


@dataclass
class _StationBeingFilled:
    """The station after the closed ones, to which tasks are added and from which they are taken back."""

    earlier_loads: list[int]
    holds: Ints  # It has a 1 for each task in the station.
    tally: Array  # It holds the sums that the rules cap.

    @property
    def number(self) -> int:
        """The station's number, counted from 0."""
        return len(self.earlier_loads)


class _TaskChoice(NamedTuple):
    """One way to place a task: it may go once all the tasks in the set `prerequisites` are placed."""

    task: int
    prerequisites: int


class _Filling(NamedTuple):
    """One way to fill a station."""

    done: int  # This is the set of all placed tasks, in this station and in the earlier ones.
    load: int
    stays: int  # So many of the tasks that were added are at their current station.


class _ExactEnumeration:
    """Offers a search every balance on this many stations that might beat its best one."""

    def __init__(self, search: Search, stations: int) -> None:
        self._search = search
        self._problem = search.problem
        self._network = search.problem.network
        self._stations = stations
        self._station_of = np.zeros(self._problem.size, np.int64)
        self._best_key_by_state: dict[tuple[int, int, int], Key] = {}
        self._choices = self._list_choices()

    def _list_choices(self) -> list[_TaskChoice]:
        """List each way to place a task. A station takes its tasks in the order of this list.

        A task can be placed once all its predecessors are. On a U-line, it may also go on the way back, once all its
        successors are placed.
        """
        predecessors = [0] * self._problem.size
        successors = [0] * self._problem.size
        for before, after in self._problem.arcs():
            predecessors[after] |= 1 << before
            successors[before] |= 1 << after
        tasks = range(self._problem.size)
        choices = [_TaskChoice(task, predecessors[task]) for task in tasks]
        if self._network.is_u:
            choices += [_TaskChoice(task, successors[task]) for task in reversed(tasks)]
        return choices

    def extend(self, done: int, loads: list[int], moves: int) -> None:
        """Try every way to complete a partial balance, whose closed stations have these loads and hold `done`.

        `moves` counts each task as moved until it has been placed at its current station.
        """
        all_tasks = (1 << self._problem.size) - 1
        if done == all_tasks:
            if moves <= self._problem.move_limit:
                self._search.offer(self._station_of)
            return
        key = self._best_possible_key(loads)
        if len(loads) == self._stations or self._is_hopeless(key):
            return
        # Two partial balances in the same state have the same completions, so the costlier one is never needed.
        state = (done, len(loads), moves)
        if state in self._best_key_by_state and self._best_key_by_state[state] <= key:
            return
        self._best_key_by_state[state] = key

        tally = np.zeros((1, tally_columns(self._network)), object)
        station = _StationBeingFilled(loads, np.zeros(self._problem.size, np.int64), tally)
        for filling in self._fillings(station, done, load=0, first_choice=0):
            # Unless station numbers matter, an empty station may as well come last.
            is_needlessly_empty = filling.done == done and not self._problem.is_anchored
            if not is_needlessly_empty and self._splits_no_group(station):
                self.extend(filling.done, [*loads, filling.load], moves - filling.stays)

    def _fillings(self, station: _StationBeingFilled, done: int, load: int, first_choice: int) -> Iterator[_Filling]:
        """Yield each way to go on filling the station with the choices from `first_choice` on, or with none.

        While a filling is yielded, `station` holds its tasks.
        """
        network = self._network
        if not self._search.is_running or self._is_too_heavy(station, load):
            return
        yield _Filling(done, load, stays=0)
        for choice in range(first_choice, len(self._choices)):
            task, prerequisites = self._choices[choice]
            task_bit = 1 << task
            if done & task_bit or prerequisites & ~done:
                continue
            new_load = load + network.time[task]
            if new_load > self._problem.capacity or not self._rules_allow(station, task):
                continue
            self._station_of[task] = station.number
            station.holds[task] = 1
            add_to_tally(network, station.tally, 0, task, 1)
            stays = count_current_within(network, task, station.number, station.number)
            for filling in self._fillings(station, done | task_bit, new_load, choice + 1):
                yield _Filling(filling.done, filling.load, filling.stays + stays)
            add_to_tally(network, station.tally, 0, task, -1)
            station.holds[task] = 0

    def _is_too_heavy(self, station: _StationBeingFilled, load: int) -> bool:
        """Return whether this load, and every heavier one, rules out a better balance.

        The cost of the loads is convex. So once a load has reached the mean of this and the later stations, adding to
        it can only cost more.
        """
        work_left = self._problem.work - sum(station.earlier_loads)
        stations_left = self._stations - station.number
        is_below_mean = load * stations_left < work_left
        if is_below_mean:
            return False
        return self._is_hopeless(self._best_possible_key([*station.earlier_loads, load]))

    def _rules_allow(self, station: _StationBeingFilled, task: int) -> bool:
        """Return whether the task may join the station, as far as zones, capped sums and the risk are concerned."""
        if not is_allowed(self._network, task, station.number):
            return False
        if not may_join(self._network, station.holds, station.tally, task, 0):
            return False
        is_safe = self._problem.is_safe
        return is_safe is None or is_safe(np.append(np.flatnonzero(station.holds), task))

    def _splits_no_group(self, station: _StationBeingFilled) -> bool:
        """Return whether the station holds all or none of each `together` group.

        Only a U-line has such groups. Those of a straight line are merged into single tasks.
        """
        together_next = self._network.together_next
        return not len(together_next) or bool((station.holds[together_next] == station.holds).all())

    def _best_possible_key(self, loads: list[int]) -> Key:
        """Return the key of these loads with the rest of the work split evenly, leaving out any tie-breaks."""
        stations_left = self._stations - len(loads)
        even_load, heavier_stations = divmod(self._problem.work - sum(loads), max(1, stations_left))
        rest = [even_load + 1 if station < heavier_stations else even_load for station in range(stations_left)]
        key = key_of_loads(self._problem, np.array([*loads, *rest], object))
        return without_tie_breaks(self._problem, key)

    def _is_hopeless(self, key: Key) -> bool:
        """Return whether this key is no better than that of the best balance so far."""
        best = self._search.best
        return best is not None and key >= best.key[: len(key)]
