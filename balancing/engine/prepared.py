"""One problem, prepared for the kernels."""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from balancing.core import staffing_bounds
from balancing.core.bounds import packing_weights, rule_weights
from balancing.core.problem import BACKWARD, FORWARD, Bits, Caps, Floats, Ints, Problem
from balancing.engine.beam.arrays import BOTH_ENDS, QueryArrays
from balancing.engine.bounds.moves import crowded_tasks, fewest_moves
from balancing.engine.bounds.precedence import dominators, dominators_on_u, transitive_closure
from balancing.engine.bounds.windows import station_windows, windows_hold_the_work, windows_on_u
from balancing.engine.heuristics.greedy import fill_stations, fit_to_windows
from balancing.engine.rules import BOUND, FREE, freedom_of
from balancing.engine.staffing import likes, single_staff, staff_of

_FEW_TASKS_A_STATION = 3
_TIGHT_RULE = 0.8  # of the stations that the times need: a looser rule prunes too little to pay for its sums


class FeasibilityQuery(NamedTuple):
    """A question that the bounds could not refute."""

    caps: Caps
    arrays: QueryArrays
    tail: Floats  # [side]: the time from each task's start to the far end of the line, at the least
    worth: Floats | None  # each task's share of a station under the weights learnt for this capacity

    @property
    def earliest(self) -> Ints:
        return self.arrays.ready[FORWARD]  # type: ignore[no-any-return]

    @property
    def latest(self) -> Ints:
        return self.arrays.due[FORWARD]  # type: ignore[no-any-return]


class Prepared:
    """What depends on the line alone, worked out once for all the questions that are asked of it."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.network, staffing_options = problem, problem.network, problem.staffing_options
        self.is_zoned = problem.is_zoned
        self.is_anchored = problem.is_anchored
        self.closure = transitive_closure(self.network)
        self.freedom = freedom_of(self.network)
        if (
            staffing_options and staffing_options.need is not None
        ):  # a long task takes its copies along, which the rest of its station needs
            self.freedom[staffing_options.need > 1] = BOUND
        self.by_time = np.argsort(-self.network.time, kind="stable")
        self.make_query = lru_cache(maxsize=4 if staffing_options else 16)(self._make_query)
        self._rule_weights, self._likes = rule_weights(self.network), likes(problem)
        self._learnt: dict[int, tuple[Ints, int]] = {}

    @cached_property
    def _dominators(self) -> Bits:
        """Two tasks change stations, so both must suit every crew, and take each the same."""
        is_free, staffing_options = self.freedom == FREE, self.problem.staffing_options
        if staffing_options:
            is_free &= staffing_options.can[staffing_options.headcount > 0].all(axis=0) & (
                len(staffing_options.time) == 1
            )
        dominating = dominators(self.network, self.closure, is_free)
        return dominators_on_u(dominating, self.network.time) if self.network.is_u else dominating

    @cached_property
    def regret(self) -> Floats:
        """With a roster: how much longer a task takes the second and third quickest people than the quickest."""
        staffing_options = self.problem.staffing_options
        assert staffing_options
        if len(staffing_options.time) == 1:
            return np.zeros(self.problem.size)
        owners = np.unique(staffing_options.row[:-1], return_index=True)[1]
        times = np.where(
            staffing_options.can[owners],
            staffing_options.time[staffing_options.row[owners]],
            2 * staffing_options.time.max(axis=0),
        )
        regret: Floats = np.sort(times, axis=0)[:3][-2:].mean(axis=0) - self.network.time
        return regret

    def learn_weights(self, capacity: int, weights: Ints, room: int) -> None:
        """Add a weighting of which no station of this capacity can hold more than `room`."""
        self._learnt[capacity] = weights, room
        self.make_query.cache_clear()

    def _make_query(self, caps: Caps) -> FeasibilityQuery | None:
        """The question for these caps, or None where the bounds alone prove that no balance meets them."""
        problem, network, time = self.problem.capped(caps), self.network, self.network.time
        stations, capacity, staff = caps.stations, caps.capacity, single_staff(problem)
        if problem.staffing_options:
            if staffing_bounds.is_ruled_out(problem, problem.staffing_options):
                return None
            # The bounds for one operator a station hold for the widest crew, and each task's least time.
            staff = staff_of(problem, self._likes)
            capacity = int(staff.options["room"].max())
            if not (staff.is_roster and self.is_anchored):
                stations = min(stations, staff.operators - int((staff.need - 1).sum()))
        if time.max() > capacity or int(time.sum()) > stations * capacity:
            return None
        weights, room, worth = self._weightings(max(capacity, 1))
        if (weights.sum(axis=1) > stations * room).any():
            return None
        if network.is_u:
            ready, urgency = windows_on_u(network, self.closure, stations, max(capacity, 1))
            start, tail = np.zeros_like(ready), np.array([urgency, urgency.max() - urgency])
        else:
            ready, start = station_windows(network, self.closure, stations, max(capacity, 1))
            tail = (start[::-1] + time).astype(np.float64)
        if not windows_hold_the_work(time, ready, start, stations, max(capacity, 1)):
            return None
        due, crowded = np.ascontiguousarray(stations - 1 - ready[::-1]), crowded_tasks(network, capacity)
        if (
            len(network.current_station)
            and fewest_moves(network, ready[FORWARD], due[FORWARD], crowded, capacity) > caps.move_limit
        ):
            return None
        arrays = QueryArrays(
            stations=stations,
            capacity=capacity,
            move_limit=caps.move_limit,
            staff=staff,
            ready=ready,
            due=due,
            by_due=np.argsort(due, axis=1) if self.is_zoned else np.zeros((2, 0), np.int64),
            by_time=self.by_time,
            freedom=self.freedom,
            dominators=self._dominators,
            packing=np.ascontiguousarray(weights.T),
            packing_capacity=room,
            crowded=crowded,
        )
        return FeasibilityQuery(caps._replace(stations=stations, capacity=capacity), arrays, tail, worth)

    def _weightings(self, capacity: int) -> tuple[Ints, Ints, Floats | None]:
        """With each task's share of a station under the tightest that was learnt, or that a rule gives."""
        weights, room = packing_weights(self.network.time, capacity)
        by_time = self.problem.work / capacity
        more = [pair for pair in self._rule_weights if pair[0].sum() / pair[1] > _TIGHT_RULE * by_time]
        more += [self._learnt[capacity]] if capacity in self._learnt else []
        if not more:
            return weights, room, None
        tightest, its_room = max(more, key=lambda pair: pair[0].sum() / pair[1])
        weights, room = np.vstack([*(pair[0] for pair in more), weights]), np.append([pair[1] for pair in more], room)
        return weights, room, tightest / its_room

    def sides(self, problem: Problem) -> tuple[int, ...]:
        """Where passes may begin. A U has one open end, and only the front sees which gaps cost an operator."""
        staffing_options = problem.staffing_options
        if self.network.is_u or (
            staffing_options
            and not staffing_options.is_roster
            and self.is_anchored
            and not staffing_options.is_count_fixed
        ):
            return (FORWARD,)
        return FORWARD, BACKWARD, BOTH_ENDS

    def trades(self, stations: int) -> int:
        """How often annealing reorders stations. It pays where they hold few tasks, which seldom tie them down."""
        return 0 if self.is_anchored or len(self.by_time) > _FEW_TASKS_A_STATION * stations else stations // 4 + 1

    def filled(self, priority: Floats | Ints, side: int, stations: int, capacity: int) -> Ints | None:
        """Full stations by a priority rule, highest first; None if the stations run out."""
        found = self.filled_and_staffed(
            priority, side, self.problem.caps._replace(stations=stations, capacity=capacity)
        )
        return found[0] if found else None

    def filled_and_staffed(self, priority: Floats | Ints, side: int, caps: Caps) -> tuple[Ints, Ints] | None:
        station, option = np.empty(len(priority), np.int64), np.zeros(caps.stations, np.int64)
        staff = (
            staff_of(self.problem.capped(caps), self._likes)
            if self.problem.staffing_options
            else single_staff(self.problem)
        )
        order = np.argsort(-priority, kind="stable")
        capacity = (
            0 if self.problem.staffing_options else caps.capacity
        )  # crews have their rooms, and a score may pass 64 bits
        return (station, option) if fill_stations(self.network, staff, order, side, capacity, station, option) else None

    def spread(self, query: FeasibilityQuery) -> Ints:
        """Equal shares of the work along the middles of the tasks' windows. It may break the caps."""
        time = self.network.time
        tail = self.closure.weight if self.network.is_u else query.tail
        order = np.argsort(tail[BACKWARD] - tail[FORWARD], kind="stable")
        middle = np.cumsum(time[order]) - time[order] / 2
        wanted = np.empty(len(time), np.int64)
        wanted[order] = middle * query.caps.stations // (int(time.sum()) + 1)
        return self.near(query, wanted)

    def at_home(self, query: FeasibilityQuery) -> Ints:
        """Today's stations as far as the windows allow, with new tasks spread in. It may break the caps."""
        return self.near(query, self.today(self.spread(query)))

    def today(self, others: Ints) -> Ints:
        """Each task at its home, and the new ones where `others` has them."""
        station, network = others.copy(), self.network
        housed = np.flatnonzero(np.diff(network.current_station_start))
        station[housed] = network.current_station[network.current_station_start[housed]]
        return station

    def near(self, query: FeasibilityQuery, wanted: Ints) -> Ints:
        return fit_to_windows(self.network, wanted, query.earliest, query.latest)
