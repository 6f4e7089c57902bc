"""A plan as the solvers see it: whole numbers, precedence order, arrays. Stations count from 0 here."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from balancing.model.request import Objective

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bits = NDArray[np.uint64]
Array = NDArray[Any]

FORWARD, BACKWARD = 0, 1
INFINITE = 2**62
NO_LIMIT = 2**40  # for stations and moves, with room for arithmetic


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
    amount: Ints  # [task, column]: what adds up in a station, such as one model's time under a peak time
    limit: Ints  # by column
    home_start: Ints  # today's station of each original task within a task; empty unless moves count
    home: Ints


class Caps(NamedTuple):
    stations: int
    capacity: int
    move_limit: int


@dataclass(frozen=True)
class Problem:
    """Its numbers are the caller's, exactly. If they are too fine for 64 bits, its arrays hold Python's own integers.

    No method sees such a problem, but only its neighbours on a `Grid`.
    """

    objective: Objective
    network: Network
    stations: int  # fixed, or the most that may be used
    least_stations: int  # read by `efficiency` alone
    capacity: int
    move_limit: int
    unit: Fraction  # the caller's time per whole number here
    model_offset: Floats  # [task, model]: (time - planning time) x sqrt(share); a station's spread is its sum's norm

    @cached_property
    def work(self) -> int:
        return int(self.network.time.sum())

    @property
    def is_too_fine(self) -> bool:
        return bool(self.network.time.dtype == object)

    @property
    def caps(self) -> Caps:
        return Caps(self.stations, self.capacity, self.move_limit)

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
        return self.is_anchored or len(self.network.apart) > 0 or len(self.network.limit) > 0

    def loads(self, station: Ints, stations: int) -> Ints:
        return sums_by_station(self.network.time, station, stations)

    def fits(self, station: Ints) -> bool:
        """Whether the loads and the amounts keep within their caps."""
        amounts = sums_by_station(self.network.amount, station, 1)
        return bool(self.loads(station, 1).max() <= self.capacity and (amounts <= self.network.limit).all())

    def moves(self, station: Ints) -> int:
        return int((np.repeat(station, np.diff(self.network.home_start)) != self.network.home).sum())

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
