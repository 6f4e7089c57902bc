"""A plan as the solvers see it: whole numbers, precedence order, arrays. Stations count from 0 here."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from balancing.model.request import Objective
from balancing.planning.plan import Plan

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bits = NDArray[np.uint64]
Array = NDArray[Any]

FORWARD, BACKWARD = 0, 1
INFINITE = 2**62
NO_LIMIT = 2**40  # for stations and moves, with room for arithmetic
MOST_WORK = 2 * 10**9  # its square stays below INFINITE


class Network(NamedTuple):
    """The tasks, numbered so that every arc points up. A `*_start` array indexes each owner's run in a flat list."""

    time: Ints
    link_start: Ints  # [side, task]: successors going FORWARD, predecessors going BACKWARD
    link: Ints
    first: Ints  # the ends of each task's allowed stations
    last: Ints
    zone_row: Ints  # a row of `zone` where the allowed stations have gaps, else -1
    zone: Bits
    apart_start: Ints  # the apart groups of each task
    apart: Ints
    member_start: Ints  # the tasks of each apart group
    member: Ints
    model_time: Ints  # [task, model]; no columns unless a peak time applies
    peak: int
    home_start: Ints  # today's station of each original task within a task; empty unless moves count
    home: Ints


@dataclass(frozen=True)
class Problem:
    objective: Objective
    network: Network
    stations: int  # fixed, or the most that may be used
    least_stations: int  # read by `efficiency` alone
    capacity: int
    move_limit: int
    unit: Fraction  # the caller's time per whole number here
    is_exact: bool  # False where times were rounded up to fit 64 bits
    model_offset: Floats  # [task, model]: (time - planning time) x sqrt(share); a station's spread is its sum's norm

    @cached_property
    def work(self) -> int:
        return int(self.network.time.sum())

    @property
    def size(self) -> int:
        return len(self.network.time)

    @cached_property
    def is_zoned(self) -> bool:
        return bool((self.network.last < NO_LIMIT).any())

    @property
    def counts_moves(self) -> bool:
        return len(self.network.home) > 0

    @property
    def is_anchored(self) -> bool:
        """Whether station numbers matter, so that an empty station cannot simply be left out."""
        return self.is_zoned or self.counts_moves

    @property
    def is_restricted(self) -> bool:
        return self.is_anchored or len(self.network.apart) > 0 or self.network.model_time.shape[1] > 0

    def loads(self, station: Ints, stations: int) -> Ints:
        return np.bincount(station, self.network.time, stations).astype(np.int64)

    def fits(self, station: Ints) -> bool:
        """Whether the loads keep within the capacity and the peak, as rounded here."""
        model_loads = (np.bincount(station, times).max() for times in self.network.model_time.T)
        return bool(self.loads(station, 1).max() <= self.capacity and max(model_loads, default=0) <= self.network.peak)

    def moves(self, station: Ints) -> int:
        return int((np.repeat(station, np.diff(self.network.home_start)) != self.network.home).sum())

    def apart_groups(self) -> list[list[int]]:
        member = self.network.member.tolist()
        return [member[start:end] for start, end in pairwise(self.network.member_start.tolist())]

    def arcs(self) -> Iterable[tuple[int, int]]:
        tails = np.repeat(np.arange(self.size), np.diff(self.network.link_start[FORWARD]))
        return zip(tails.tolist(), self.network.link[FORWARD].tolist(), strict=True)


def make_problem(plan: Plan) -> Problem:
    exact, members = plan.line.exact, plan.groups.members
    times = _Grid.fit(
        [[sum(exact.planning[place] for place in group)] for group in members], exact.tick, plan.cycle_time
    )
    by_model = [
        [sum(exact.by_model[place][model] for place in group) for model in range(len(exact.shares))]
        for group in members
    ]
    peaks = _Grid.fit(by_model if plan.peak_time else [[] for _ in members], exact.model_tick, plan.peak_time)
    return Problem(
        objective=plan.objective,
        network=_network(plan, np.ascontiguousarray(times.values[:, 0]), peaks),
        stations=plan.stations or plan.most_useful_stations,
        least_stations=plan.least_stations,
        capacity=times.capacity,
        move_limit=NO_LIMIT if plan.max_moves is None else min(plan.max_moves, NO_LIMIT),
        unit=times.unit,
        is_exact=times.is_exact and peaks.is_exact,
        model_offset=_model_offsets(plan, by_model, times.unit),
    )


class _Grid(NamedTuple):
    values: Ints
    capacity: int
    unit: Fraction
    is_exact: bool

    @classmethod
    def fit(cls, rows: list[list[int]], tick: Fraction, cap: Fraction | None) -> "_Grid":
        """Divide by the common divisor or, if that is too fine, round times up and the cap down."""
        if not rows[0]:
            return cls(np.zeros((len(rows), 0), np.int64), 1, tick, True)
        divisor = math.gcd(*chain.from_iterable(rows)) or 1
        work = max(map(sum, zip(*rows, strict=True)), default=0)
        is_exact = work // divisor <= MOST_WORK
        unit = divisor * tick if is_exact else _finest_unit(work * tick, MOST_WORK - len(rows))
        top, bottom = (tick / unit).as_integer_ratio()
        values = np.array([[-(-time * top // bottom) for time in row] for row in rows], dtype=np.int64)
        capacity = max(1, int(values.sum(axis=0).max(initial=0)))
        if cap is not None and cap < work * tick:
            capacity = math.floor(cap / unit)
            # A time that rounding alone pushed past the cap fills its station, which still fits the caller's cap.
            values = np.minimum(values, capacity)
        return cls(values, capacity, unit, is_exact)


def _finest_unit(work: Fraction, most: int) -> Fraction:
    """Multiples of 25,200 a power of ten, so that thirds, sevenths and sixtieths lie on the grid."""
    steps = Fraction(25_200)
    while work * steps > most:
        steps /= 10
    while work * steps * 10 <= most:
        steps *= 10
    return 1 / (steps * (most // (work * steps)))


def _runs(rows: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    start = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    return start, np.fromiter(chain.from_iterable(rows), np.int64, int(start[-1]))


def _inverted(rows: Sequence[Sequence[int]], size: int) -> list[list[int]]:
    inverse: list[list[int]] = [[] for _ in range(size)]
    for owner, row in enumerate(rows):
        for entry in row:
            inverse[entry].append(owner)
    return inverse


def _network(plan: Plan, time: Ints, peaks: _Grid) -> Network:
    line, groups = plan.line, plan.groups
    successors, predecessors = _runs(groups.successors), _runs(_inverted(groups.successors, len(time)))
    apart = [[groups.group_of[line.position[task]] for task in group] for group in line.apart if len(group) > 1]
    homes = plan.homes if plan.objective == "rebalance" or plan.max_moves is not None else {}
    ids = [[line.tasks[place].id for place in group] for group in groups.members]
    return Network(
        time,
        np.stack([successors[0], predecessors[0]]),
        np.stack([successors[1], predecessors[1]]),
        *_zones(groups.allowed),
        *_runs(_inverted(apart, len(time))),
        *_runs(apart),
        peaks.values,
        peaks.capacity,
        *_runs([[homes[task] - 1 for task in group if task in homes] for group in ids]),
    )


def _zones(allowed: list[set[int] | None]) -> tuple[Ints, Ints, Ints, Bits]:
    first = np.array([min(zone) - 1 if zone else 0 for zone in allowed], dtype=np.int64)
    last = np.array([max(zone) - 1 if zone else NO_LIMIT for zone in allowed], dtype=np.int64)
    gapped = {task: zone for task, zone in enumerate(allowed) if zone and len(zone) <= last[task] - first[task]}
    words = max(map(max, gapped.values()), default=0) // 64 + 1
    zone_row = np.full(len(allowed), -1, dtype=np.int64)
    bits = np.zeros((len(gapped), words), dtype=np.uint64)
    for row, (task, zone) in enumerate(gapped.items()):
        zone_row[task] = row
        bits[row] = np.frombuffer(sum(1 << (station - 1) for station in zone).to_bytes(words * 8, "little"), "<u8")
    return first, last, zone_row, bits


def _model_offsets(plan: Plan, by_model: list[list[int]], unit: Fraction) -> Floats:
    if plan.objective != "mixed_model":
        return np.zeros((len(by_model), 0))
    shares = np.array(plan.line.exact.shares, dtype=np.float64)
    top, bottom = (plan.line.exact.model_tick / unit).as_integer_ratio()
    times = np.array([[time * top / bottom for time in row] for row in by_model])
    offsets: Floats = (times - (times @ shares)[:, None]) * np.sqrt(shares)
    return offsets


def to_assignment(plan: Plan, station: Ints) -> dict[str, int]:
    numbers = (station + 1).tolist()
    return {task.id: numbers[group] for task, group in zip(plan.line.tasks, plan.groups.group_of, strict=True)}


def from_assignment(plan: Plan, assignment: Mapping[str, int]) -> Ints:
    """The solvers' form of a complete assignment that keeps every group together."""
    return np.array([assignment[plan.line.tasks[group[0]].id] - 1 for group in plan.groups.members], dtype=np.int64)
