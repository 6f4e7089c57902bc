"""A plan as the solvers see it: whole numbers in arrays, with the tasks numbered in precedence order.

Stations count from 0 here. Tasks that must share a station are merged into one wherever that is possible, so one task
may stand for several of the caller's. A balance is given by `station`, each task's station. With staffing options it
also has `option`, each station's, and on a multi-manned line it has a `schedule`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from balancing.core.multi_manning import OPERATOR, STATION, MultiManning, Schedule, timetable
from balancing.core.staffing_options import StaffingOptions
from balancing.model.request import Objective

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bits = NDArray[np.uint64]  # sets, as rows of 64-bit words
Array = NDArray[Any]

# The two sides from which a line can be read.
FORWARD = 0
BACKWARD = 1

INFINITE = 2**62
NO_LIMIT = 2**40  # for counts such as stations and moves; sums and products of it still fit 64 bits

Goal = Objective | Literal["min_extra_stations"]  # the last is only ever a tie-break
KindName = Literal["single", "parallel", "roster", "multi_manned"]

# The field of `Caps` that each objective of a descent lowers.
_CAP_OF_OBJECTIVE = {
    "min_stations": "stations",
    "min_cycle_time": "capacity",
    "rebalance": "move_limit",
    "min_operators": "operators",
    "min_extra_stations": "extra_stations",
}


class Network(NamedTuple):
    """The tasks with their arcs and rules, in the form that kernels read. Every arc points to a higher task number.

    A list of lists is kept as one flat array and a `*_start` array. For example, the apart groups of task `t` are
    `apart[apart_start[t] : apart_start[t + 1]]`.
    """

    time: Ints  # by task; with a roster, the least of anyone who can do it
    link_start: Ints  # [side, task]
    link: Ints  # [side]: each task's direct successors for FORWARD, and its direct predecessors for BACKWARD
    first_allowed: Ints  # by task: the first station of its zone
    last_allowed: Ints  # by task: the last station of its zone, or NO_LIMIT
    zone_row: Ints  # by task: its row of `zone` if its zone has gaps, and else -1
    zone: Bits
    apart_start: Ints
    apart: Ints  # each task's apart groups
    member_start: Ints
    member: Ints  # each apart group's tasks
    amount: Ints  # [task, column]: what adds up in a station, such as floor space or one model's time
    # [row, column]: the cap on each amount. There is a row for each staffing option, or only one without them. A
    # multi-manned line has one for a whole station and one for an operator.
    limit: Ints
    equipment_start: Ints
    equipment: Ints  # each task's kinds of equipment; empty unless they are capped
    equipment_count: int  # the number of kinds
    max_equipment: int  # the most kinds in a station, or 0 for no cap
    # By task; empty unless the overrun risk is capped. A station must then keep to
    # load * risk_unit + risk_margin * sqrt(variance) <= risk_limit.
    variance: Ints
    risk_unit: float
    risk_margin: float
    risk_limit: float
    is_u: bool
    together_next: Ints  # by task: the next of its `together` group, in a ring; empty if no group is left unmerged
    current_station_start: Ints
    current_station: Ints  # of each of the caller's tasks within each task; empty unless moves count


class Caps(NamedTuple):
    """The limits that a balance must keep within."""

    stations: int
    capacity: int
    move_limit: int
    operators: int = NO_LIMIT
    extra_stations: int = NO_LIMIT


@dataclass(frozen=True)
class Problem:
    """An objective, a line and its caps, in exactly the caller's numbers.

    If those are too fine for 64 bits, the arrays hold Python's own integers. They also do under a cap on the overrun
    risk, which kernels can only approximate. No method sees such a problem, only its roundings to a coarser grid.
    """

    objective: Goal
    network: Network
    stations: int  # their fixed number, or the most that may be used
    min_stations: int  # only the objective `efficiency` reads this
    capacity: int  # the heaviest load allowed or, with staffing options, the score of the longest cycle time allowed
    move_limit: int
    unit: Fraction  # the caller's time for each whole number here
    # [task, model]: (the model's time - the planning time) * sqrt(its share). The length of a station's sum of these
    # rows is its spread between models.
    model_offset: Floats
    staffing_options: StaffingOptions | None = None
    multi_manning: MultiManning | None = None
    is_safe: Callable[[Ints], bool] | None = None  # whether these tasks keep to the risk, by the checker's own formula

    @property
    def size(self) -> int:
        """The number of tasks."""
        return len(self.network.time)

    @cached_property
    def work(self) -> int:
        """The sum of the tasks' times."""
        return int(self.network.time.sum())

    @property
    def kind_name(self) -> KindName:
        """The kind of line, which selects how it is scored and searched."""
        if self.multi_manning:
            return "multi_manned"
        if self.staffing_options:
            return "roster" if self.staffing_options.is_roster else "parallel"
        return "single"

    @property
    def staffing(self) -> StaffingOptions | MultiManning | None:
        """How the stations are staffed, or None if each has one operator."""
        return self.staffing_options or self.multi_manning

    @property
    def is_too_fine(self) -> bool:
        """Whether the problem must be rounded before a kernel can take it."""
        return bool(self.network.time.dtype == object)

    @property
    def is_capped(self) -> bool:
        """Whether the cycle time binds at all, so that one station could not take all the work."""
        if self.staffing_options:
            return self.capacity < self.staffing_options.score_within(None)
        return self.capacity < self.work

    @cached_property
    def is_zoned(self) -> bool:
        """Whether any task is confined to some stations."""
        return bool((self.network.last_allowed < NO_LIMIT).any())

    @property
    def counts_moves(self) -> bool:
        """Whether tasks that leave their current stations are counted, as the objective or against a cap."""
        return len(self.network.current_station) > 0

    @property
    def is_anchored(self) -> bool:
        """Whether station numbers matter, so that an empty station cannot simply be left out."""
        return self.is_zoned or self.counts_moves

    @property
    def is_restricted(self) -> bool:
        """Whether any rule applies besides precedence and the cycle time."""
        network = self.network
        has_groups = len(network.apart) > 0 or len(network.together_next) > 0
        has_capped_sums = network.limit.shape[1] > 0 or len(network.equipment) > 0 or len(network.variance) > 0
        return self.is_anchored or has_groups or has_capped_sums

    @property
    def caps(self) -> Caps:
        """All the limits of this problem, together."""
        limits = (self.stations, self.capacity, self.move_limit)
        if self.multi_manning:
            return Caps(*limits, self.multi_manning.max_total_operators)
        if self.staffing_options:
            return Caps(*limits, self.staffing_options.max_total_operators, self.staffing_options.max_extra_stations)
        return Caps(*limits)

    def caps_for_score(self, score: int) -> Caps:
        """Return the caps that allow exactly those balances which have this score or a better one."""
        return self.caps._replace(**{_CAP_OF_OBJECTIVE[self.objective]: score})

    def capped(self, caps: Caps) -> "Problem":
        """Return the same problem under these caps. A cap that its kind of line does not have is ignored."""
        options = self.staffing_options
        if options:
            options = replace(options, max_total_operators=caps.operators, max_extra_stations=caps.extra_stations)
        multi_manning = self.multi_manning
        if multi_manning:
            multi_manning = multi_manning._replace(max_total_operators=caps.operators)
        return replace(
            self,
            stations=caps.stations,
            capacity=caps.capacity,
            move_limit=caps.move_limit,
            staffing_options=options,
            multi_manning=multi_manning,
        )

    def without_current_stations(self) -> "Problem":
        """Return the same problem as if the line were new, so that no moves are counted."""
        network = self.network._replace(
            current_station_start=np.zeros_like(self.network.current_station_start),
            current_station=self.network.current_station[:0],
        )
        return replace(self, network=network)

    def next_score(self, score: int) -> int:
        """Return the least score above this one that a balance can have. Only fractional cycle times leave gaps."""
        options = self.staffing_options
        if options and self.objective == "min_cycle_time":
            return options.score_of(options.cycle_of(score + 1))
        return score + 1

    def loads(self, station: Ints, stations: int) -> Ints:
        """Return the load of each station, for at least so many stations."""
        return sums_by_station(self.network.time, station, stations)

    def moves(self, station: Ints) -> int:
        """Count the caller's tasks that this assignment takes from their current stations."""
        new_station = np.repeat(station, np.diff(self.network.current_station_start))
        return int((new_station != self.network.current_station).sum())

    def fits(self, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> bool:
        """Tell whether a balance keeps its loads, amounts and risks within their caps. No other rule is checked."""
        if self.multi_manning and schedule:
            return self._schedule_fits(self.multi_manning, station, schedule)
        options = self.staffing_options
        if options and option is not None:
            loads_fit = options.loads(station, option) <= options.capacities(self.capacity)[option]
        else:
            loads_fit = self.loads(station, 1) <= self.capacity
            option = np.zeros(station.max() + 1, np.int64)
        amounts_fit = sums_by_station(self.network.amount, station, len(option)) <= self.network.limit[option]
        return bool(loads_fit.all() and amounts_fit.all() and not self.too_risky(station))

    def _schedule_fits(self, multi_manning: MultiManning, station: Ints, schedule: Schedule) -> bool:
        """Tell whether every task ends in time, and each station and each operator keeps within its capped sums."""
        network = self.network
        if not (self.starts(station, schedule) + network.time <= self.capacity).all():
            return False
        task, operator = multi_manning.by_operator(station, schedule)
        stations_fit = sums_by_station(network.amount, station, 1) <= network.limit[STATION]
        operators_fit = sums_by_station(network.amount[task], operator, 1) <= network.limit[OPERATOR]
        return bool(stations_fit.all() and operators_fit.all())

    def too_risky(self, station: Ints) -> list[int]:
        """Return the stations whose risk of overrunning the cycle time exceeds its cap."""
        network = self.network
        if self.is_safe:
            return [number for number, tasks in enumerate(tasks_by_station(station)) if not self.is_safe(tasks)]
        if not len(network.variance):
            return []
        margins = network.risk_margin * np.sqrt(sums_by_station(network.variance, station, 1))
        return np.flatnonzero(self.loads(station, 1) * network.risk_unit + margins > network.risk_limit).tolist()

    def starts(self, station: Ints, schedule: Schedule) -> Array:
        """Return each task's start under this problem's times, keeping the schedule's operators and order."""
        assert self.multi_manning
        if schedule.timed_for is self.network.time:
            return schedule.start
        time = self.network.time
        starts = timetable(self.multi_manning, time.tolist(), self.predecessors, station.tolist(), schedule)
        return np.array(starts, time.dtype)

    @cached_property
    def predecessors(self) -> list[list[int]]:
        """Each task's direct predecessors."""
        return _as_lists(self.network.link_start[BACKWARD], self.network.link[BACKWARD])

    def apart_groups(self) -> list[list[int]]:
        """Return the tasks of each group that must all be at different stations."""
        return _as_lists(self.network.member_start, self.network.member)

    def arcs(self) -> Iterable[tuple[int, int]]:
        """Return each pair of a task and a direct successor."""
        tails = np.repeat(np.arange(self.size), np.diff(self.network.link_start[FORWARD]))
        return zip(tails.tolist(), self.network.link[FORWARD].tolist(), strict=True)


def sums_by_station(values: Array, station: Ints, stations: int) -> Array:
    """Add up the tasks' values, or rows of values, by station. The result covers at least so many stations."""
    length = max(stations, int(station.max()) + 1)
    sums = np.zeros((length, *values.shape[1:]), values.dtype)
    np.add.at(sums, station, values)
    return sums


def tasks_by_station(station: Ints) -> list[Ints]:
    """Return the tasks of each station, in precedence order."""
    station_ends = np.cumsum(np.bincount(station))
    return np.split(np.argsort(station, kind="stable"), station_ends[:-1])


def _as_lists(starts: Ints, flat: Ints) -> list[list[int]]:
    values = flat.tolist()
    return [values[start:end] for start, end in pairwise(starts.tolist())]
