"""A plan as the solvers see it: whole numbers, precedence order, arrays. Stations count from 0 here."""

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
Bits = NDArray[np.uint64]
Array = NDArray[Any]

FORWARD, BACKWARD = 0, 1
INFINITE = 2**62
NO_LIMIT = 2**40  # for stations and moves, with room for arithmetic


Goal = Objective | Literal["min_extra_stations"]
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
    """The tasks, numbered so that every arc points up. A `*_start` array indexes each owner's run in a flat list."""

    time: Ints  # with a roster, the least of anyone who can do it
    link_start: Ints  # [side, task]: successors going FORWARD, predecessors going BACKWARD
    link: Ints
    first_allowed: Ints  # the ends of each task's allowed stations
    last_allowed: Ints
    zone_row: Ints  # a row of `zone` where the allowed stations have gaps, else -1
    zone: Bits
    apart_start: Ints  # the apart groups of each task
    apart: Ints
    member_start: Ints  # the tasks of each apart group
    member: Ints
    amount: Ints  # [task, column]: what adds up in a station, such as one model's time under a peak time
    limit: Ints  # [crew, column]; a line that is staffed singly has one crew, and teams have two rows
    equipment_start: Ints  # the kinds of equipment of each task; empty unless they are capped
    equipment: Ints
    equipment_count: int
    max_equipment: int
    variance: Ints  # empty unless the risk is capped: then load x risk_unit + risk_margin x sqrt(variance) <= risk_room
    risk_unit: float
    risk_margin: float
    risk_limit: float
    is_u: bool
    together_next: Ints  # the next task of its `together` group, in a ring; empty if there are none, or they are merged
    current_station_start: Ints  # today's station of each original task within a task; empty unless moves count
    current_station: Ints


class Caps(NamedTuple):
    stations: int
    capacity: int
    move_limit: int
    operators: int = NO_LIMIT
    extra_stations: int = NO_LIMIT


@dataclass(frozen=True)
class Problem:
    """Its numbers are the caller's, exactly. If they are too fine for 64 bits, its arrays hold Python's own integers.

    So they do under a cap on the risk, which kernels can only approach. No method
    sees such a problem, but only its neighbours on a `Grid`.
    """

    objective: Goal
    network: Network
    stations: int  # fixed, or the most that may be used
    least_stations: int  # read by `efficiency` alone
    capacity: int  # the heaviest load or, with crews, the score of the longest cycle
    move_limit: int
    unit: Fraction  # the caller's time per whole number here
    model_offset: Floats  # [task, model]: (time - planning time) x sqrt(share); a station's spread is its sum's norm
    staffing_options: StaffingOptions | None = None
    multi_manning: MultiManning | None = None
    is_safe: Callable[[Ints], bool] | None = None  # of a station's tasks, by the checker's own formula for the risk

    @cached_property
    def work(self) -> int:
        return int(self.network.time.sum())

    @property
    def is_too_fine(self) -> bool:
        return bool(self.network.time.dtype == object)

    @property
    def caps(self) -> Caps:
        if self.multi_manning:
            return Caps(self.stations, self.capacity, self.move_limit, self.multi_manning.most_operators)
        people = (
            (self.staffing_options.most_operators, self.staffing_options.most_extra_stations)
            if self.staffing_options
            else ()
        )
        return Caps(self.stations, self.capacity, self.move_limit, *people)

    def caps_for_score(self, score: int) -> Caps:
        """Return the caps that allow exactly those balances which have this score or a better one."""
        return self.caps._replace(**{_CAP_OF_OBJECTIVE[self.objective]: score})

    def capped(self, caps: Caps) -> "Problem":
        staffing_options = self.staffing_options and replace(
            self.staffing_options, most_operators=caps.operators, most_extra_stations=caps.extra_stations
        )
        multi_manning = self.multi_manning and self.multi_manning._replace(most_operators=caps.operators)
        return replace(
            self,
            stations=caps.stations,
            capacity=caps.capacity,
            move_limit=caps.move_limit,
            staffing_options=staffing_options,
            multi_manning=multi_manning,
        )

    def without_current_stations(self) -> "Problem":
        network = self.network
        return replace(
            self,
            network=network._replace(
                current_station_start=np.zeros_like(network.current_station_start),
                current_station=network.current_station[:0],
            ),
        )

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
        return self.staffing_options or self.multi_manning

    @property
    def is_capped(self) -> bool:
        return self.capacity < (self.staffing_options.score_within(None) if self.staffing_options else self.work)

    def next_score(self, score: int) -> int:
        """The least above this one that a balance may have."""
        is_cycle = self.staffing_options and self.objective == "min_cycle_time"
        return (
            self.staffing_options.score_of(self.staffing_options.cycle_of(score + 1))
            if self.staffing_options and is_cycle
            else score + 1
        )

    @property
    def size(self) -> int:
        return len(self.network.time)

    @cached_property
    def is_zoned(self) -> bool:
        return bool((self.network.last_allowed < NO_LIMIT).any())

    @property
    def counts_moves(self) -> bool:
        return len(self.network.current_station) > 0

    @property
    def is_anchored(self) -> bool:
        """Whether station numbers matter, so that an empty station cannot simply be left out."""
        return self.is_zoned or self.counts_moves

    @property
    def is_restricted(self) -> bool:
        network = self.network
        sums = network.limit.shape[1] + len(network.equipment) + len(network.variance)
        return self.is_anchored or len(network.apart) + len(network.together_next) + sums > 0

    def loads(self, station: Ints, stations: int) -> Ints:
        return sums_by_station(self.network.time, station, stations)

    def fits(self, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> bool:
        """Whether the loads, the amounts and the risks keep within their caps."""
        if self.multi_manning and schedule:
            return self._schedule_fits(self.multi_manning, station, schedule)
        if self.staffing_options and option is not None:
            is_within = (
                self.staffing_options.loads(station, option) <= self.staffing_options.capacities(self.capacity)[option]
            )
        else:
            is_within, option = self.loads(station, 1) <= self.capacity, np.zeros(station.max() + 1, np.int64)
        amounts = sums_by_station(self.network.amount, station, len(option))
        return bool(is_within.all() and (amounts <= self.network.limit[option]).all() and not self.too_risky(station))

    def _schedule_fits(self, multi_manning: MultiManning, station: Ints, schedule: Schedule) -> bool:
        network, (task, operator) = self.network, multi_manning.by_operator(station, schedule)
        return bool(
            (self.starts(station, schedule) + network.time <= self.capacity).all()
            and (sums_by_station(network.amount, station, 1) <= network.limit[STATION]).all()
            and (sums_by_station(network.amount[task], operator, 1) <= network.limit[OPERATOR]).all()
        )

    def starts(self, station: Ints, schedule: Schedule) -> Array:
        assert self.multi_manning
        if schedule.timed_for is self.network.time:
            return schedule.start
        starts = timetable(
            self.multi_manning, self.network.time.tolist(), self.predecessors, station.tolist(), schedule
        )
        return np.array(starts, self.network.time.dtype)

    @cached_property
    def predecessors(self) -> list[list[int]]:
        link = self.network.link[BACKWARD].tolist()
        return [link[start:end] for start, end in pairwise(self.network.link_start[BACKWARD].tolist())]

    def too_risky(self, station: Ints) -> list[int]:
        network = self.network
        if self.is_safe:
            return [here for here, tasks in enumerate(tasks_by_station(station)) if not self.is_safe(tasks)]
        if not len(network.variance):
            return []
        margins = network.risk_margin * np.sqrt(sums_by_station(network.variance, station, 1))
        return np.flatnonzero(self.loads(station, 1) * network.risk_unit + margins > network.risk_limit).tolist()

    def moves(self, station: Ints) -> int:
        return int(
            (np.repeat(station, np.diff(self.network.current_station_start)) != self.network.current_station).sum()
        )

    def apart_groups(self) -> list[list[int]]:
        member = self.network.member.tolist()
        return [member[start:end] for start, end in pairwise(self.network.member_start.tolist())]

    def arcs(self) -> Iterable[tuple[int, int]]:
        tails = np.repeat(np.arange(self.size), np.diff(self.network.link_start[FORWARD]))
        return zip(tails.tolist(), self.network.link[FORWARD].tolist(), strict=True)


def sums_by_station(values: Array, station: Ints, stations: int) -> Array:
    sums = np.zeros((max(stations, int(station.max()) + 1), *values.shape[1:]), values.dtype)
    np.add.at(sums, station, values)
    return sums


def tasks_by_station(station: Ints) -> list[Ints]:
    return np.split(np.argsort(station, kind="stable"), np.cumsum(np.bincount(station))[:-1])
