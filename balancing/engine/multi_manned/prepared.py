"""A problem with teams, prepared for the kernels."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from balancing.core import teamed
from balancing.core.bounds import packing_weights, rule_weights
from balancing.core.multi_manning import BOTH_SIDES, LEFT, RIGHT
from balancing.core.problem import FORWARD, Caps, Ints, Problem
from balancing.engine.bounds.precedence import transitive_closure
from balancing.engine.multi_manned.arrays import Question
from balancing.engine.multi_manned.moves import forced_moves
from balancing.engine.multi_manned.windows import earliest_starts, has_room
from balancing.engine.rules import freedom_of


class Framed(NamedTuple):
    """A question that the bounds could not refute."""

    caps: Caps
    question: Question

    @property
    def earliest(self) -> Ints:
        return self.question.ready[FORWARD]  # type: ignore[no-any-return]

    @property
    def latest(self) -> Ints:
        return self.question.due[FORWARD]  # type: ignore[no-any-return]


class PreparedTeams:
    def __init__(self, problem: Problem) -> None:
        assert problem.teams
        self.problem, self.network, self.teams = problem, problem.network, problem.teams
        self.closure = transitive_closure(self.network)
        self.demands = teamed.demands(problem, self.teams)
        self._freedom = freedom_of(self.network._replace(home_start=np.zeros_like(self.network.home_start)))
        self._group = _first_mates(self.network.mate, problem.size)
        self._group_size = np.bincount(self._group)[self._group]
        self._group_time = problem.loads(self._group, 1)[self._group]
        self._least_work = np.cumsum(np.sort(self.network.time * self.teams.crew))
        self._rule_weights = rule_weights(self.network)
        self.frame = lru_cache(maxsize=8)(self._frame)
        self._windows = lru_cache(maxsize=4)(self._find_windows)

    def _frame(self, caps: Caps) -> Framed | None:
        """The question for these caps, or None where the bounds alone prove that no balance meets them."""
        problem, teams, capacity = self.problem.capped(caps), self.teams, caps.capacity
        assert problem.teams
        if teamed.fewest(problem, problem.teams) is None:
            return None
        stations = caps.stations if problem.is_anchored else min(caps.stations, caps.operators, problem.size)
        if (windows := self._windows(stations, max(1, capacity))) is None or windows[2] > caps.move_limit:
            return None
        ready, start, _ = windows
        operators = min(caps.operators, stations * teams.most)
        weights, station_room, operator_room = self._weightings(max(1, capacity))
        question = Question(
            stations=stations,
            capacity=capacity,
            move_limit=caps.move_limit,
            operators=operators,
            teams=np.array(self._teams_to_try(operators < stations * teams.most)),
            may_stand_empty=problem.is_anchored,
            depth=int(np.searchsorted(self._least_work, teams.most * capacity, "right")),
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
        return Framed(caps._replace(stations=stations), question)

    def _find_windows(self, stations: int, capacity: int) -> tuple[Ints, Ints, int] | None:
        """With the moves that they and the capacity force."""
        network = self.network
        heads, lanes = (np.array(column, np.int64) for column in zip(*self.demands, strict=True))
        ready, start = earliest_starts(network, self.closure, heads, lanes, stations, capacity)
        if not has_room(network.time, ready, start, heads, lanes, stations, capacity):
            return None
        return ready, start, forced_moves(self.problem, self.demands, ready[0], stations - 1 - ready[1], capacity)

    def _teams_to_try(self, is_short_of_people: bool) -> list[int]:
        """With people to spare, a full team can do all that a smaller one can."""
        teams = self.teams
        if teams.is_two_sided:
            return [LEFT, RIGHT] if teams.most == 1 else [BOTH_SIDES, *[LEFT, RIGHT] * is_short_of_people]
        return [2**heads - 1 for heads in range(teams.most, 0 if is_short_of_people else teams.most - 1, -1)]

    def _weightings(self, capacity: int) -> tuple[Ints, Ints, Ints]:
        """Each with the most that a station holds, and that an operator does."""
        time, crew = self.network.time, self.teams.crew
        weights, rooms = packing_weights(np.repeat(time, crew), capacity)
        by_task = weights[:, np.cumsum(crew) - 1] * crew
        rows = [(row, room * self.teams.most, room) for row, room in zip(by_task, rooms, strict=True)]
        rows += [(time * demand.heads, capacity, capacity) for demand in self.demands[1:]]
        rows += [(row, room, room) for row, room in self._rule_weights]
        table, station_room, operator_room = (np.array(column, np.int64) for column in zip(*rows, strict=True))
        return np.ascontiguousarray(table.T), station_room, operator_room


def _first_mates(mate: Ints, size: int) -> Ints:
    first = np.arange(size)
    for task in np.flatnonzero(mate != np.arange(len(mate))).tolist():
        other = mate[task]
        while first[task] == task and other != task:
            first[other], other = task, mate[other]
    return first
