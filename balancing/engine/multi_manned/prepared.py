"""A multi-manned line, prepared for the kernels.

A search asks many *feasibility queries* of the same line: is there a balance within these caps? This module works out
once what all of them share, and refutes by bounds the queries that need no search. Two-row arrays have a row for either
end of the line: FORWARD counts stations from its front, and BACKWARD from its back.

A station has a *slot* for each operator, and a set of slots is a bit mask. A task's *crew* is its number of operators.
A *workload* is work of which a station can have only so many *lanes* in progress at once: all its work, which comes
first, or that of one side of the product or one work area.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from balancing.core import multi_manned_bounds
from balancing.core.bounds import packing_weights, rule_weights
from balancing.core.multi_manning import BOTH_SIDES, LEFT, RIGHT
from balancing.core.problem import BACKWARD, FORWARD, Caps, Ints, Problem
from balancing.engine.bounds.precedence import transitive_closure
from balancing.engine.multi_manned.arrays import ScheduleQueryArrays
from balancing.engine.multi_manned.moves import forced_moves
from balancing.engine.multi_manned.windows import earliest_starts, windows_hold_the_workloads
from balancing.engine.rules import freedom_of

_CACHED_QUERIES = 8
_CACHED_WINDOWS = 4


class ScheduleQuery(NamedTuple):
    """A query about a multi-manned line that the bounds could not refute."""

    caps: Caps
    arrays: ScheduleQueryArrays

    @property
    def earliest(self) -> Ints:
        """The first station that each task can take."""
        return self.arrays.ready[FORWARD]  # type: ignore[no-any-return]

    @property
    def latest(self) -> Ints:
        """The last station that each task can take."""
        return self.arrays.due[FORWARD]  # type: ignore[no-any-return]


class _ScheduleWindows(NamedTuple):
    """When each task can be done at the earliest, seen from either end of the line."""

    ready: Ints  # its station
    start: Ints  # its start, with the stations laid end to end
    min_moves: int  # the moves that these windows and the capacity force


class _StationWeighting(NamedTuple):
    """Bin-packing weights for the tasks, with the most that a station holds and the most for each of its operators."""

    weights: Ints
    max_per_station: int
    max_per_operator: int


class PreparedMultiManned:
    """What depends on a multi-manned line alone, worked out once for all the queries that are asked of it."""

    def __init__(self, problem: Problem) -> None:
        assert problem.multi_manning
        network = problem.network
        self.problem = problem
        self.network = network
        self.multi_manning = problem.multi_manning
        self.closure = transitive_closure(network)
        self.workloads = multi_manned_bounds.workloads(problem, self.multi_manning)
        # The beam itself checks whether bringing a task forward costs a move, so a current station does not fix it.
        without_current_stations = network._replace(current_station_start=np.zeros_like(network.current_station_start))
        self._freedom = freedom_of(without_current_stations)
        self._group = _first_of_each_group(network.together_next, problem.size)
        self._group_size = np.bincount(self._group)[self._group]
        self._group_time = problem.loads(self._group, 1)[self._group]
        self._work_of_lightest_tasks = np.cumsum(np.sort(network.time * self.multi_manning.crew))
        self._rule_weights = rule_weights(network)
        self.make_query = lru_cache(_CACHED_QUERIES)(self._make_query)
        self._windows = lru_cache(_CACHED_WINDOWS)(self._find_windows)

    def _make_query(self, caps: Caps) -> ScheduleQuery | None:
        """Return the query for these caps, or None where the bounds alone prove that no balance meets them."""
        problem = self.problem.capped(caps)
        assert problem.multi_manning
        if multi_manned_bounds.min_stations_and_operators(problem, problem.multi_manning) is None:
            return None
        stations = caps.stations
        if not problem.is_anchored:  # empty stations can be left out, so each has an operator and a task
            stations = min(stations, caps.operators, problem.size)
        divisor = max(1, caps.capacity)  # the capacity is 0 if no task takes any time
        windows = self._windows(stations, divisor)
        if windows is None or windows.min_moves > caps.move_limit:
            return None

        operators_if_full = stations * self.multi_manning.max_headcount
        max_station_work = self.multi_manning.max_headcount * caps.capacity
        weightings = self._weightings(divisor)
        weights = np.array([weighting.weights for weighting in weightings], np.int64)
        arrays = ScheduleQueryArrays(
            stations=stations,
            capacity=caps.capacity,
            move_limit=caps.move_limit,
            operators=min(caps.operators, operators_if_full),
            slot_sets=np.array(self._slot_sets_to_try(is_short_of_operators=caps.operators < operators_if_full)),
            may_stand_empty=problem.is_anchored,
            max_depth=int(np.searchsorted(self._work_of_lightest_tasks, max_station_work, "right")),
            ready=windows.ready,
            # What is earliest from one end of the line is latest from the other.
            due=np.ascontiguousarray(stations - 1 - windows.ready[::-1]),
            latest_start=np.ascontiguousarray(stations * divisor - self.network.time - windows.start[::-1]),
            freedom=self._freedom,
            group=self._group,
            group_size=self._group_size,
            group_time=self._group_time,
            packing=np.ascontiguousarray(weights.T),
            max_station_weight=np.array([weighting.max_per_station for weighting in weightings], np.int64),
            max_operator_weight=np.array([weighting.max_per_operator for weighting in weightings], np.int64),
        )
        return ScheduleQuery(caps._replace(stations=stations), arrays)

    def _find_windows(self, stations: int, capacity: int) -> _ScheduleWindows | None:
        """Return the tasks' windows on a line of this size, or None if they leave no room for the work."""
        headcount = np.array([workload.headcount for workload in self.workloads], np.int64)
        lanes = np.array([workload.lanes for workload in self.workloads], np.int64)
        ready, start = earliest_starts(self.network, self.closure, headcount, lanes, stations, capacity)
        if not windows_hold_the_workloads(self.network.time, ready, start, headcount, lanes, stations, capacity):
            return None
        latest = stations - 1 - ready[BACKWARD]
        min_moves = forced_moves(self.problem, self.workloads, ready[FORWARD], latest, capacity)
        return _ScheduleWindows(ready, start, min_moves)

    def _slot_sets_to_try(self, is_short_of_operators: bool) -> list[int]:
        """Return the sets of slots with which a station may be staffed, the largest first.

        With operators to spare, only full stations are tried, since they can do all that smaller ones can.
        """
        max_headcount = self.multi_manning.max_headcount
        if not self.multi_manning.is_two_sided:  # the slots are alike, so only their number matters
            min_headcount = 1 if is_short_of_operators else max_headcount
            return [2**headcount - 1 for headcount in range(max_headcount, min_headcount - 1, -1)]
        if max_headcount == 1:
            return [LEFT, RIGHT]
        return [BOTH_SIDES, LEFT, RIGHT] if is_short_of_operators else [BOTH_SIDES]

    def _weightings(self, capacity: int) -> list[_StationWeighting]:
        """Collect the weightings that come from the operators' times, from each side and area, and from the rules."""
        time = self.network.time
        crew = self.multi_manning.crew
        weightings = []
        # Each operator is a bin, and a task is an item for every member of its crew.
        item_weights, bin_capacities = packing_weights(np.repeat(time, crew), capacity)
        last_item_of_task = np.cumsum(crew) - 1
        for weights, bin_capacity in zip(item_weights[:, last_item_of_task] * crew, bin_capacities, strict=True):
            weightings.append(_StationWeighting(weights, bin_capacity * self.multi_manning.max_headcount, bin_capacity))
        # The remaining limits are a station's, which may have only one operator.
        for workload in self.workloads[1:]:
            weightings.append(_StationWeighting(time * workload.headcount, capacity, capacity))
        for weights, max_weight in self._rule_weights:
            weightings.append(_StationWeighting(weights, max_weight, max_weight))
        return weightings


def _first_of_each_group(together_next: Ints, size: int) -> Ints:
    """Return, for each task, the lowest task that it must share a station with, which may be itself.

    `together_next` links the tasks of each group in a ring. It is empty on a line without groups.
    """
    first = np.arange(size)
    grouped_tasks = np.flatnonzero(together_next != np.arange(len(together_next)))
    for task in grouped_tasks.tolist():
        if first[task] != task:  # its ring has been walked already
            continue
        member = together_next[task]
        while member != task:
            first[member] = task
            member = together_next[member]
    return first
