"""A problem with teams, prepared for the kernels."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from balancing.core import multi_manned_bounds
from balancing.core.bounds import packing_weights, rule_weights
from balancing.core.multi_manning import BOTH_SIDES, LEFT, RIGHT
from balancing.core.problem import FORWARD, Caps, Ints, Problem
from balancing.engine.bounds.precedence import transitive_closure
from balancing.engine.multi_manned.arrays import QueryArrays
from balancing.engine.multi_manned.moves import forced_moves
from balancing.engine.multi_manned.windows import earliest_starts, has_room
from balancing.engine.rules import freedom_of


class FeasibilityQuery(NamedTuple):
    """A question that the bounds could not refute."""

    caps: Caps
    arrays: QueryArrays

    @property
    def earliest(self) -> Ints:
        return self.arrays.ready[FORWARD]  # type: ignore[no-any-return]

    @property
    def latest(self) -> Ints:
        return self.arrays.due[FORWARD]  # type: ignore[no-any-return]


class PreparedMultiManned:
    def __init__(self, problem: Problem) -> None:
        assert problem.multi_manning
        self.problem, self.network, self.multi_manning = problem, problem.network, problem.multi_manning
        self.closure = transitive_closure(self.network)
        self.workloads = multi_manned_bounds.workloads(problem, self.multi_manning)
        self._freedom = freedom_of(
            self.network._replace(current_station_start=np.zeros_like(self.network.current_station_start))
        )
        self._group = _first_mates(self.network.together_next, problem.size)
        self._group_size = np.bincount(self._group)[self._group]
        self._group_time = problem.loads(self._group, 1)[self._group]
        self._least_work = np.cumsum(np.sort(self.network.time * self.multi_manning.crew))
        self._rule_weights = rule_weights(self.network)
        self.make_query = lru_cache(maxsize=8)(self._make_query)
        self._windows = lru_cache(maxsize=4)(self._find_windows)

    def _make_query(self, caps: Caps) -> FeasibilityQuery | None:
        """The question for these caps, or None where the bounds alone prove that no balance meets them."""
        problem, multi_manning, capacity = self.problem.capped(caps), self.multi_manning, caps.capacity
        assert problem.multi_manning
        if multi_manned_bounds.min_stations_and_operators(problem, problem.multi_manning) is None:
            return None
        stations = caps.stations if problem.is_anchored else min(caps.stations, caps.operators, problem.size)
        if (windows := self._windows(stations, max(1, capacity))) is None or windows[2] > caps.move_limit:
            return None
        ready, start, _ = windows
        operators = min(caps.operators, stations * multi_manning.most)
        weights, station_room, operator_room = self._weightings(max(1, capacity))
        arrays = QueryArrays(
            stations=stations,
            capacity=capacity,
            move_limit=caps.move_limit,
            operators=operators,
            multi_manning=np.array(self._teams_to_try(operators < stations * multi_manning.most)),
            may_stand_empty=problem.is_anchored,
            depth=int(np.searchsorted(self._least_work, multi_manning.most * capacity, "right")),
            ready=ready,
            due=np.ascontiguousarray(stations - 1 - ready[::-1]),
            latest=np.ascontiguousarray(stations * max(1, capacity) - self.network.time - start[::-1]),
            freedom=self._freedom,
            group=self._group,
            group_size=self._group_size,
            group_time=self._group_time,
            packing=weights,
            station_room=station_room,
            operator_room=operator_room,
        )
        return FeasibilityQuery(caps._replace(stations=stations), arrays)

    def _find_windows(self, stations: int, capacity: int) -> tuple[Ints, Ints, int] | None:
        """With the moves that they and the capacity force."""
        network = self.network
        headcount, lanes = (np.array(column, np.int64) for column in zip(*self.workloads, strict=True))
        ready, start = earliest_starts(network, self.closure, headcount, lanes, stations, capacity)
        if not has_room(network.time, ready, start, headcount, lanes, stations, capacity):
            return None
        return ready, start, forced_moves(self.problem, self.workloads, ready[0], stations - 1 - ready[1], capacity)

    def _teams_to_try(self, is_short_of_people: bool) -> list[int]:
        """With people to spare, a full team can do all that a smaller one can."""
        multi_manning = self.multi_manning
        if multi_manning.is_two_sided:
            return [LEFT, RIGHT] if multi_manning.most == 1 else [BOTH_SIDES, *[LEFT, RIGHT] * is_short_of_people]
        return [
            2**headcount - 1
            for headcount in range(multi_manning.most, 0 if is_short_of_people else multi_manning.most - 1, -1)
        ]

    def _weightings(self, capacity: int) -> tuple[Ints, Ints, Ints]:
        """Each with the most that a station holds, and that an operator does."""
        time, crew = self.network.time, self.multi_manning.crew
        weights, capacities = packing_weights(np.repeat(time, crew), capacity)
        by_task = weights[:, np.cumsum(crew) - 1] * crew
        rows = [(row, room * self.multi_manning.most, room) for row, room in zip(by_task, capacities, strict=True)]
        rows += [(time * demand.headcount, capacity, capacity) for demand in self.workloads[1:]]
        rows += [(row, room, room) for row, room in self._rule_weights]
        table, station_room, operator_room = (np.array(column, np.int64) for column in zip(*rows, strict=True))
        return np.ascontiguousarray(table.T), station_room, operator_room


def _first_mates(together_next: Ints, size: int) -> Ints:
    first = np.arange(size)
    for task in np.flatnonzero(together_next != np.arange(len(together_next))).tolist():
        other = together_next[task]
        while first[task] == task and other != task:
            first[other], other = task, together_next[other]
    return first
