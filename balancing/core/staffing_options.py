"""The ways to staff a station, on lines where there is more than one.

A *staffing option* is a number of parallel stations, or one person of a roster. It has a *rate*: `k` parallel stations
have the rate `k`, and a person has their pace. A station needs its load divided by that rate for each unit, so a cycle
time is a fraction. Searches need whole numbers, and use its *score*: the cycle time on a scale so fine that no two
attainable cycle times share a score.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from balancing.core.arithmetic import ceil_div


@dataclass(frozen=True)
class StaffingOptions:
    """A line's staffing options, with its caps on people.

    Parallel options rise in size. A roster lists its people fastest first, and then one option without anybody.
    """

    is_roster: bool
    time: NDArray[Any]  # [row, task]: people with times of their own have a row each
    row: NDArray[np.int64]  # by option: its row of `time`
    headcount: NDArray[np.int64]  # by option
    rates: list[Fraction]  # by option
    can: NDArray[np.bool_]  # [option, task]
    person: list[int]  # by option: the person's place in the caller's roster
    need: NDArray[np.int64] | None  # by task: its parallel stations, if a station has just what its longest task needs
    max_total_operators: int  # on the whole line
    max_extra_stations: int  # on the whole line
    is_count_fixed: bool  # whether the number of stations is given

    @property
    def vacant(self) -> int:
        """The option of a station that has no work."""
        return len(self.rates) - 1 if self.is_roster else 0

    @cached_property
    def scale(self) -> int:
        """The score of a cycle time of 1.

        A cycle time is a whole load over a rate, so its denominator divides that rate's numerator. A common multiple of
        the numerators makes every cycle time whole, and the square of the largest keeps any two apart.
        """
        numerators = [rate.numerator for rate in self._distinct_rates]
        return min(math.lcm(*numerators), max(numerators) ** 2)

    @cached_property
    def total(self) -> int:
        """The most work that there can be: all tasks, at the slowest row of times."""
        return int(self.time.sum(axis=1).max())

    @cached_property
    def speeds(self) -> NDArray[np.float64]:
        """The rates as floats, for steering a search. The option without anybody gets 1, to be safe to divide by."""
        return np.array([float(rate) if rate else 1.0 for rate in self.rates])

    @cached_property
    def _distinct_rates(self) -> list[Fraction]:
        return [rate for rate in dict.fromkeys(self.rates) if rate]

    def capacities(self, score: int) -> NDArray[Any]:
        """Return the most work that each option can do within the cycle time of this score."""
        unbounded = (score * rate.numerator // (rate.denominator * self.scale) for rate in self.rates)
        return np.array([min(capacity, self.total) for capacity in unbounded], self.time.dtype)

    def score_of(self, cycle: Fraction) -> int:
        """Return the score of a cycle time."""
        return math.ceil(cycle * self.scale)

    def cycle_of(self, score: int) -> Fraction:
        """Return the shortest attainable cycle time that has this score or a higher one."""
        cycles = []
        for rate in self._distinct_rates:
            heaviest_load_below = (score - 1) * rate.numerator // (rate.denominator * self.scale)
            cycles.append(max(0, heaviest_load_below + 1) / rate)
        return min(cycles)

    def score_within(self, cycle: Fraction | None) -> int:
        """Return the score of the longest attainable cycle time that does not exceed `cycle`, which may be None."""
        cycles = []
        for rate in self._distinct_rates:
            load = self.total if cycle is None else min(self.total, math.floor(cycle * rate))
            cycles.append(load / rate)
        return self.score_of(max(cycles))

    def loads(self, station: NDArray[np.int64], option: NDArray[np.int64]) -> NDArray[Any]:
        """Return each station's load in its own times, given each task's station and each station's option."""
        task_times = self.time[self.row[option[station]], np.arange(len(station))]
        loads = np.zeros(len(option), self.time.dtype)
        np.add.at(loads, station, task_times)
        return loads

    def longest(self, loads: NDArray[Any], option: NDArray[np.int64]) -> int:
        """Return the score of the cycle time that stations with these loads and options need."""
        score = 0
        for load, chosen in zip(loads.tolist(), option.tolist(), strict=True):
            rate = self.rates[chosen]
            if rate:
                score = max(score, ceil_div(load * self.scale * rate.denominator, rate.numerator))
        return score
