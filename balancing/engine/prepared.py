"""One problem, prepared for the kernels."""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from balancing.core.bounds import packing_weights
from balancing.core.problem import BACKWARD, FORWARD, Bits, Caps, Floats, Ints, Problem
from balancing.engine.beam.data import Question
from balancing.engine.bounding.moves import crowded_tasks, fewest_moves
from balancing.engine.bounding.precedence import dominators, transitive_closure
from balancing.engine.bounding.windows import station_windows, windows_hold_the_work
from balancing.engine.building.greedy import fill_stations, fit_to_windows
from balancing.engine.rules import free_tasks

_FEW_TASKS_A_STATION = 3


class Framed(NamedTuple):
    """A question that the bounds could not refute."""

    caps: Caps
    question: Question
    tail: Floats  # [side]: the time from each task's start to the far end of the line, at the least
    worth: Floats | None  # each task's share of a station under the weights learnt for this capacity

    @property
    def earliest(self) -> Ints:
        return self.question.ready[FORWARD]  # type: ignore[no-any-return]

    @property
    def latest(self) -> Ints:
        return self.question.due[FORWARD]  # type: ignore[no-any-return]


class Prepared:
    """What depends on the line alone, worked out once for all the questions that are asked of it."""

    def __init__(self, problem: Problem) -> None:
        self.network = problem.network
        self.is_zoned = problem.is_zoned
        self.is_anchored = problem.is_anchored
        self.closure = transitive_closure(self.network)
        self.free = free_tasks(self.network)
        self.by_time = np.argsort(-self.network.time, kind="stable")
        self.frame = lru_cache(maxsize=16)(self._frame)
        self._learnt: dict[int, tuple[Ints, int]] = {}

    @cached_property
    def _dominators(self) -> Bits:
        return dominators(self.network, self.closure, self.free)

    def learn_weights(self, capacity: int, weights: Ints, room: int) -> None:
        """Add a weighting of which no station of this capacity can hold more than `room`."""
        self._learnt[capacity] = weights, room
        self.frame.cache_clear()

    def _frame(self, caps: Caps) -> Framed | None:
        """The question for these caps, or None where the bounds alone prove that no balance meets them."""
        stations, capacity, move_limit = caps
        time = self.network.time
        if time.max() > capacity or int(time.sum()) > stations * capacity:
            return None
        weights, room = packing_weights(time, max(capacity, 1))
        worth = None
        if capacity in self._learnt:
            learnt, learnt_room = self._learnt[capacity]
            weights, room = np.vstack([learnt, weights]), np.append(learnt_room, room)
            worth = learnt / learnt_room
        if (weights.sum(axis=1) > stations * room).any():
            return None
        ready, start = station_windows(self.network, self.closure, stations, max(capacity, 1))
        if not windows_hold_the_work(time, ready, start, stations, max(capacity, 1)):
            return None
        due = np.ascontiguousarray(stations - 1 - ready[::-1])
        crowded = crowded_tasks(self.network, capacity)
        if (
            len(self.network.home)
            and fewest_moves(self.network, ready[FORWARD], due[FORWARD], crowded, capacity) > move_limit
        ):
            return None
        by_due = np.argsort(due, axis=1) if self.is_zoned else np.zeros((2, 0), np.int64)
        packing = np.ascontiguousarray(weights.T)
        question = Question(
            *caps, ready, due, by_due, self.by_time, self.free, self._dominators, packing, room, crowded
        )
        return Framed(caps, question, (start[::-1] + time).astype(np.float64), worth)

    def trades(self, stations: int) -> int:
        """How often annealing reorders stations. It pays where they hold few tasks, which seldom tie them down."""
        return 0 if self.is_anchored or len(self.by_time) > _FEW_TASKS_A_STATION * stations else stations // 4 + 1

    def filled(self, priority: Floats | Ints, side: int, stations: int, capacity: int) -> Ints | None:
        """Full stations by a priority rule, highest first; None if the stations run out."""
        station = np.empty(len(priority), np.int64)
        order = np.argsort(-priority, kind="stable")
        return station if fill_stations(self.network, order, side, capacity, stations, station) else None

    def spread(self, framed: Framed) -> Ints:
        """Equal shares of the work along the middles of the tasks' windows. It may break the caps."""
        time = self.network.time
        order = np.argsort(framed.tail[BACKWARD] - framed.tail[FORWARD], kind="stable")
        middle = np.cumsum(time[order]) - time[order] / 2
        wanted = np.empty(len(time), np.int64)
        wanted[order] = middle * framed.caps.stations // (int(time.sum()) + 1)
        return self.near(framed, wanted)

    def at_home(self, framed: Framed) -> Ints:
        """Today's stations as far as the windows allow, with new tasks spread in. It may break the caps."""
        wanted, network = self.spread(framed), self.network
        housed = np.flatnonzero(np.diff(network.home_start))
        wanted[housed] = network.home[network.home_start[housed]]
        return self.near(framed, wanted)

    def near(self, framed: Framed, wanted: Ints) -> Ints:
        return fit_to_windows(self.network, wanted, framed.earliest, framed.latest)
