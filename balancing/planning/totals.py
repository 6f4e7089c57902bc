"""Sums over sets of tasks that must share a station. Each is worked out once, when it is first needed."""

import math
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from balancing.model.groups import sums_over
from balancing.model.line import Line
from balancing.model.request import MOST_COPIES


class Usage(NamedTuple):
    """What the sets use of one thing, such as floor space, in whole ticks."""

    amounts: list[int]
    tick: Fraction
    largest: int
    total: int


class Totals:
    """The totals of each set, and their maxima. Times are in the line's whole ticks.

    A check compares its cap with a maximum first, and looks at each set only if that fails.
    """

    def __init__(self, line: Line, sets: list[list[int]]) -> None:
        self.line = line
        self.sets = sets
        self._usage: dict[str, Usage] = {}

    @cached_property
    def times(self) -> list[int]:
        return sums_over(self.sets, self.line.exact.planning)

    @cached_property
    def longest_time(self) -> int:
        return max(self.times)

    @cached_property
    def works(self) -> list[int]:
        """Each set's time, with a task that needs a crew counted once for each member."""
        return sums_over(self.sets, self.line.exact_work)

    @cached_property
    def most_work(self) -> int:
        return max(self.works)

    @cached_property
    def model_times(self) -> list[list[int]]:
        """The times by model, and then by set."""
        return [sums_over(self.sets, times) for times in zip(*self.line.exact.by_model, strict=True)]

    @cached_property
    def most_parallel(self) -> list[int]:
        """The most parallel stations that each set's own tasks allow."""
        caps = [task.max_parallel or MOST_COPIES for task in self.line.tasks]
        return [min(caps[place] for place in places) for places in self.sets]

    def least_cycle_time(self, parallel: int) -> Fraction:
        """Return the cycle time that the slowest set needs, in up to so many parallel stations."""
        return _slowest(self._longest_time_by_cap, parallel) * self.line.exact.tick

    def least_peak_time(self, parallel: int) -> Fraction:
        """Return the time that the slowest set needs for its slowest model, in up to so many parallel stations."""
        return _slowest(self._longest_model_time_by_cap, parallel) * self.line.exact.model_tick

    @cached_property
    def _longest_time_by_cap(self) -> dict[int, int]:
        return self._longest_by_cap(self.times)

    @cached_property
    def _longest_model_time_by_cap(self) -> dict[int, int]:
        return self._longest_by_cap([max(times) for times in zip(*self.model_times, strict=True)])

    def _longest_by_cap(self, times: list[int]) -> dict[int, int]:
        longest: dict[int, int] = {}
        for time, cap in zip(times, self.most_parallel, strict=True):
            longest[cap] = max(time, longest.get(cap, 0))
        return longest

    @cached_property
    def equipment(self) -> list[set[str]]:
        tasks = self.line.tasks
        return [{kind for place in places for kind in tasks[place].equipment} for places in self.sets]

    @cached_property
    def most_kinds_of_equipment(self) -> int:
        return max(map(len, self.equipment))

    def usage(self, name: str) -> Usage:
        """Return the amounts of one name in the tasks' `uses`."""
        if name not in self._usage:
            by_task, tick = self.line.uses(name)
            amounts = sums_over(self.sets, by_task)
            self._usage[name] = Usage(amounts, tick, max(amounts), sum(amounts))
        return self._usage[name]

    @cached_property
    def deviations(self) -> list[float]:
        """The standard deviation of each set's time."""
        by_task = [float(task.time_sd or 0) for task in self.line.tasks]
        return [math.hypot(*(by_task[place] for place in places)) for places in self.sets]

    @cached_property
    def riskiest(self) -> list[tuple[Fraction, float]]:
        """The time and the deviation of each set that varies, unless another is both as long and as variable."""
        riskiest = []
        widest = 0.0
        for time, deviation in sorted(zip(self.times, self.deviations, strict=True), reverse=True):
            if deviation > widest:
                riskiest.append((time * self.line.exact.tick, deviation))
                widest = deviation
        return riskiest


def _slowest(longest_by_cap: dict[int, int], parallel: int) -> Fraction:
    return max(Fraction(time, min(cap, parallel)) for cap, time in longest_by_cap.items())
