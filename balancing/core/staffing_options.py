"""The ways to staff a station, where there is more than one: so many copies, or one person of a roster."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class StaffingOptions:
    """A crew needs its load over its rate for each unit: k copies have a rate of k, and a person has their pace.

    A cycle is thus a fraction. Its *score* is a whole number, on a scale so fine that no two cycles share one.
    """

    is_roster: bool
    time: NDArray[Any]  # [row, task]: people with times of their own have a row each
    row: NDArray[np.int64]  # this and the next three by crew
    headcount: NDArray[np.int64]
    rates: list[Fraction]  # copies rise, and people fall. A roster's last crew is nobody, for an empty station
    can: NDArray[np.bool_]  # [crew, task]
    person: list[int]  # places in the roster
    need: NDArray[np.int64] | None  # by task, where a station has just the copies that its longest task needs
    most_operators: int
    most_extra_stations: int  # those beyond each station's first, on the whole line
    is_count_fixed: bool

    @property
    def vacant(self) -> int:
        """The crew of a station with no work."""
        return len(self.rates) - 1 if self.is_roster else 0

    @cached_property
    def _ratios(self) -> list[tuple[int, int]]:
        return [rate.as_integer_ratio() for rate in dict.fromkeys(self.rates) if rate]

    @cached_property
    def scale(self) -> int:
        tops = [top for top, _ in self._ratios]
        return min(math.lcm(*tops), max(tops) ** 2)

    @cached_property
    def total(self) -> int:
        return int(self.time.sum(axis=1).max())

    @cached_property
    def speeds(self) -> NDArray[np.float64]:
        """The rates, for what only steers."""
        return np.array([float(rate) or 1.0 for rate in self.rates])

    def capacities(self, score: int) -> NDArray[Any]:
        """The most that each crew may hold."""
        capacities = (score * rate.numerator // (rate.denominator * self.scale) for rate in self.rates)
        return np.array([min(room, self.total) for room in capacities], self.time.dtype)

    def score_of(self, cycle: Fraction) -> int:
        return math.ceil(cycle * self.scale)

    def cycle_of(self, score: int) -> Fraction:
        """The shortest cycle that has this score or a higher one."""
        loads = (((score - 1) * top // (bottom * self.scale) + 1, top, bottom) for top, bottom in self._ratios)
        return min(Fraction(max(0, load) * bottom, top) for load, top, bottom in loads)

    def score_within(self, cycle: Fraction | None) -> int:
        """That of the longest cycle that a crew can have, up to this one."""
        loads = (
            (self.total if cycle is None else min(self.total, cycle * top // bottom), top, bottom)
            for top, bottom in self._ratios
        )
        return self.score_of(max(Fraction(load * bottom, top) for load, top, bottom in loads))

    def loads(self, station: NDArray[np.int64], option: NDArray[np.int64]) -> NDArray[Any]:
        loads = np.zeros(len(option), self.time.dtype)
        np.add.at(loads, station, self.time[self.row[option[station]], np.arange(len(station))])
        return loads

    def longest(self, loads: NDArray[Any], option: NDArray[np.int64]) -> int:
        """The score of a balance's cycle."""
        rates = (self.rates[one] for one in option.tolist())
        pairs = zip(loads.tolist(), rates, strict=True)
        return max(
            (-(-load * self.scale * rate.denominator // rate.numerator) for load, rate in pairs if rate), default=0
        )
