"""A line whose stations need no schedule, prepared for the kernels.

A search asks many *feasibility queries* of the same line: is there a balance within these caps? This module works out
once what all of them share, and refutes by bounds the queries that need no search. Two-row arrays have a row for either
*side*: FORWARD counts stations from the front of the line, and BACKWARD from its end.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from balancing.core import staffing_bounds
from balancing.core.bounds import packing_weights, rule_weights, stations_filled
from balancing.core.problem import BACKWARD, FORWARD, Bits, Caps, Floats, Ints, Problem
from balancing.engine.beam.arrays import BOTH_ENDS, QueryArrays
from balancing.engine.bounds.moves import crowded_tasks, fewest_moves
from balancing.engine.bounds.precedence import dominators, dominators_on_u, transitive_closure
from balancing.engine.bounds.windows import station_windows, windows_hold_the_work, windows_on_u
from balancing.engine.heuristics.greedy import fill_stations, fit_to_windows
from balancing.engine.rules import FIXED, FREE, freedom_of
from balancing.engine.staffing import Staff, previous_twins, staff_of

_FEW_TASKS_PER_STATION = 3
# A rule's weighting is used only if it needs this share of the stations that the times need. A looser one prunes too
# little to pay for its sums.
_MIN_TIGHTNESS_OF_A_RULE = 0.8
_CACHED_QUERIES = 16
_CACHED_QUERIES_WITH_STAFFING = 4  # each holds a table of options by tasks


class FeasibilityQuery(NamedTuple):
    """A query that the bounds could not refute."""

    caps: Caps
    arrays: QueryArrays
    tail: Floats  # [side, task]: the least time from the task's start to the far end of the line
    worth: Floats | None  # each task's share of a station under the tightest weighting that is not merely its time

    @property
    def earliest(self) -> Ints:
        """The first station that each task can take."""
        return self.arrays.ready[FORWARD]  # type: ignore[no-any-return]

    @property
    def latest(self) -> Ints:
        """The last station that each task can take."""
        return self.arrays.due[FORWARD]  # type: ignore[no-any-return]


class _Weightings(NamedTuple):
    """Bin-packing weightings: no station holds more of row `i` of `weights` than `capacities[i]`."""

    weights: Ints
    capacities: Ints
    worth: Floats | None


class _Windows(NamedTuple):
    """When each task can be done at the earliest, seen from either side."""

    ready: Ints  # its station
    start: Ints  # its start, with the stations laid end to end
    tail: Floats


class PreparedLine:
    """What depends on the line alone, worked out once for all the queries that are asked of it."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.network = problem.network
        self.is_zoned = problem.is_zoned
        self.is_anchored = problem.is_anchored
        self.closure = transitive_closure(self.network)
        self.by_time = np.argsort(-self.network.time, kind="stable")
        self.freedom = freedom_of(self.network)
        options = problem.staffing_options
        if options and options.need is not None:
            # A long task takes its parallel stations with it, and the rest of its station may depend on them.
            self.freedom[options.need > 1] = FIXED
        self.make_query = lru_cache(_CACHED_QUERIES_WITH_STAFFING if options else _CACHED_QUERIES)(self._make_query)
        self._rule_weights = rule_weights(self.network)
        self._twins = previous_twins(problem)
        self._learnt_weights: dict[int, tuple[Ints, int]] = {}

    @cached_property
    def regret(self) -> Floats:
        """For a roster: how much time each task is likely to lose if its quickest person does not get it.

        That is the mean of the second and third shortest times among the rows of `time`, less the shortest. Where there
        are only two rows, it is half their difference. It only steers the search, so a rough figure will do.
        """
        options = self.problem.staffing_options
        assert options
        if len(options.time) == 1:  # nobody has times of their own
            return np.zeros(self.problem.size)
        row_of_person = options.row[:-1]  # the last option is a station without anybody
        rows, first_person_of_row = np.unique(row_of_person, return_index=True)
        time_if_unable = 2 * options.time.max(axis=0)  # clearly worse than anybody's real time
        times = np.where(options.can[first_person_of_row], options.time[rows], time_if_unable)  # [row, task]
        three_shortest = np.sort(times, axis=0)[:3]
        shortest = self.network.time  # with a roster, the network holds each task's least time
        regret: Floats = three_shortest[-2:].mean(axis=0) - shortest
        return regret

    def learn_weights(self, capacity: int, weights: Ints, max_weight: int) -> None:
        """Add a weighting of the tasks, of which no station of this capacity can hold more than `max_weight`."""
        self._learnt_weights[capacity] = (weights, max_weight)
        self.make_query.cache_clear()

    def sides(self, problem: Problem) -> tuple[int, ...]:
        """Return the sides from which passes of the beam may start."""
        options = problem.staffing_options
        # An empty parallel station costs an operator only if a later one has work, which a backward pass cannot know.
        gaps_may_cost = options and not options.is_roster and self.is_anchored and not options.is_count_fixed
        if self.network.is_u or gaps_may_cost:  # a U-line has one open end
            return (FORWARD,)
        return FORWARD, BACKWARD, BOTH_ENDS

    def station_swaps_per_sweep(self, stations: int) -> int:
        """Return how often an annealer should try to swap whole neighbouring stations.

        That pays where stations hold few tasks, so that arcs seldom join them. It is never allowed where the stations'
        numbers matter.
        """
        if self.is_anchored or len(self.by_time) > _FEW_TASKS_PER_STATION * stations:
            return 0
        return stations // 4 + 1

    def fill_greedily(self, priority: Floats | Ints, side: int, stations: int, capacity: int) -> Ints | None:
        """Return each task's station under a priority rule, highest priority first, or None if the stations run out."""
        balance = self.fill_and_staff(priority, side, self.problem.caps._replace(stations=stations, capacity=capacity))
        return None if balance is None else balance[0]

    def fill_and_staff(self, priority: Floats | Ints, side: int, caps: Caps) -> tuple[Ints, Ints] | None:
        """Return each task's station and each station's staffing option under a priority rule, or None if it fails."""
        station = np.empty(len(priority), np.int64)
        option = np.zeros(caps.stations, np.int64)
        staff = staff_of(self.problem.capped(caps), self._twins)
        order = np.argsort(-priority, kind="stable")
        # Staffing options bring their own capacities, and the cap is then a score that may not fit 64 bits.
        capacity = 0 if len(staff.options) else caps.capacity
        if fill_stations(self.network, staff, order, side, capacity, station, option):
            return station, option
        return None

    def even_spread(self, query: FeasibilityQuery) -> Ints:
        """Assign equal shares of the work to the stations, in the order of the tasks' windows. Caps may be broken."""
        time = self.network.time
        tail = self.closure.positional_weight if self.network.is_u else query.tail
        order = np.argsort(tail[BACKWARD] - tail[FORWARD], kind="stable")
        midpoints = np.cumsum(time[order]) - time[order] / 2  # with the tasks laid end to end in that order
        wanted = np.empty(len(time), np.int64)
        wanted[order] = midpoints * query.caps.stations // (int(time.sum()) + 1)
        return self.nearest_within_windows(query, wanted)

    def near_current_stations(self, query: FeasibilityQuery) -> Ints:
        """Keep tasks at their current stations as far as the windows allow, and spread new ones. Caps may be broken."""
        return self.nearest_within_windows(query, self.at_current_stations(self.even_spread(query)))

    def at_current_stations(self, default: Ints) -> Ints:
        """Return an assignment with each task at its current station, and each new task where `default` has it."""
        network = self.network
        station = default.copy()
        existing = np.flatnonzero(np.diff(network.current_station_start))
        station[existing] = network.current_station[network.current_station_start[existing]]
        return station

    def nearest_within_windows(self, query: FeasibilityQuery, wanted: Ints) -> Ints:
        """Return the assignment closest to `wanted` that keeps to precedence, zones and the query's windows."""
        return fit_to_windows(self.network, wanted, query.earliest, query.latest)

    @cached_property
    def _dominators(self) -> Bits:
        """Jackson's dominance between the tasks that may change stations with each other freely."""
        is_free = self.freedom == FREE
        options = self.problem.staffing_options
        if options:  # both tasks must suit every staffing option, and take each of them the same time
            is_free &= options.can[options.headcount > 0].all(axis=0) & (len(options.time) == 1)
        dominating = dominators(self.network, self.closure, is_free)
        return dominators_on_u(dominating, self.network.time) if self.network.is_u else dominating

    def _make_query(self, caps: Caps) -> FeasibilityQuery | None:
        """Return the query for these caps, or None where the bounds alone prove that no balance meets them."""
        problem = self.problem.capped(caps)
        if problem.staffing_options and staffing_bounds.is_ruled_out(problem, problem.staffing_options):
            return None
        network = self.network
        staff = staff_of(problem, self._twins)
        caps = self._as_single_manned(caps, staff)
        stations = caps.stations
        if network.time.max() > caps.capacity or self.problem.work > stations * caps.capacity:
            return None
        divisor = max(caps.capacity, 1)  # the capacity is 0 if no task takes any time
        weightings = self._weightings(divisor)
        if (weightings.weights.sum(axis=1) > stations * weightings.capacities).any():
            return None
        windows = self._windows(stations, divisor)
        if not windows_hold_the_work(network.time, windows.ready, windows.start, stations, divisor):
            return None
        due = np.ascontiguousarray(stations - 1 - windows.ready[::-1])
        crowded = crowded_tasks(network, caps.capacity)
        if self.problem.counts_moves:
            min_moves = fewest_moves(network, windows.ready[FORWARD], due[FORWARD], crowded, caps.capacity)
            if min_moves > caps.move_limit:
                return None
        arrays = QueryArrays(
            stations=stations,
            capacity=caps.capacity,
            move_limit=caps.move_limit,
            staff=staff,
            ready=windows.ready,
            due=due,
            by_due=np.argsort(due, axis=1) if self.is_zoned else np.zeros((2, 0), np.int64),
            by_time=self.by_time,
            freedom=self.freedom,
            dominators=self._dominators,
            packing=np.ascontiguousarray(weightings.weights.T),
            packing_capacity=weightings.capacities,
            crowded=crowded,
        )
        return FeasibilityQuery(caps, arrays, windows.tail, weightings.worth)

    def _as_single_manned(self, caps: Caps, staff: Staff) -> Caps:
        """Return caps under which the bounds for a single-manned line hold for this staff too.

        Every station gets the capacity of the largest staffing option. There are no more stations than operators to
        staff them, unless a roster may leave some empty.
        """
        if not len(staff.options):
            return caps
        stations = caps.stations
        if not (staff.is_roster and self.is_anchored):
            extra_operators_needed = int((staff.need - 1).sum())
            stations = min(stations, staff.operators - extra_operators_needed)
        return caps._replace(stations=stations, capacity=int(staff.options["capacity"].max()))

    def _windows(self, stations: int, capacity: int) -> _Windows:
        """Work out how early each task can be done, from either end of a line of this size."""
        if self.network.is_u:
            ready, urgency = windows_on_u(self.network, self.closure, stations, capacity)
            return _Windows(ready, np.zeros_like(ready), np.array([urgency, urgency.max() - urgency]))
        ready, start = station_windows(self.network, self.closure, stations, capacity)
        # What must follow a task is what must precede it when the line is seen from the other side.
        tail = (start[::-1] + self.network.time).astype(np.float64)
        return _Windows(ready, start, tail)

    def _weightings(self, capacity: int) -> _Weightings:
        """Collect the weightings that the times give, those of tight rules, and any learnt for this capacity."""
        time_weights, time_capacities = packing_weights(self.network.time, capacity)
        stations_by_time = self.problem.work / capacity
        further = [
            weighting
            for weighting in self._rule_weights
            if stations_filled(weighting) > _MIN_TIGHTNESS_OF_A_RULE * stations_by_time
        ]
        if capacity in self._learnt_weights:
            further.append(self._learnt_weights[capacity])
        if not further:
            return _Weightings(time_weights, time_capacities, worth=None)
        further_weights, further_capacities = zip(*further, strict=True)
        tightest_weights, tightest_capacity = max(further, key=stations_filled)
        return _Weightings(
            weights=np.vstack([*further_weights, time_weights]),
            capacities=np.append(further_capacities, time_capacities),
            worth=tightest_weights / tightest_capacity,
        )
