"""This module adds up times, equipment and other amounts over sets of tasks that must share a station.

A task is known by its index in `line.tasks`. Times and amounts are whole numbers of *ticks*: multiply by the matching
tick to get the caller's own unit. Each total is computed once, when it is first needed.
"""

import math
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from balancing.model.groups import sums_over
from balancing.model.line import Line
from balancing.model.request import MAX_PARALLEL_STATIONS


class Usage(NamedTuple):
    """This says how much the sets use of one thing, such as floor space, in whole ticks."""

    amounts: list[int]  # [set]
    tick: Fraction
    largest: int
    total: int


class VaryingTime(NamedTuple):
    """This is the mean and the standard deviation of a set's time, in the line's time unit."""

    mean: Fraction
    deviation: float


class TaskSetTotals:
    """This holds the totals of each of `task_sets`, and the maxima of those totals.

    The maxima make the checks quick: a check compares its cap with a maximum first, and looks at each set only if that
    fails.
    """

    def __init__(self, line: Line, task_sets: list[list[int]]) -> None:
        self.line = line
        self.task_sets = task_sets
        self._usage_by_name: dict[str, Usage] = {}

    @cached_property
    def times(self) -> list[int]:
        """Each set's planning time, in ticks of `line.exact.tick`."""
        return sums_over(self.task_sets, self.line.exact.planning)

    @cached_property
    def max_time(self) -> int:
        """The largest of `times`."""
        return max(self.times)

    @cached_property
    def work(self) -> list[int]:
        """Each set's planning time in ticks, with a task that needs a crew counted once for each member."""
        return sums_over(self.task_sets, self.line.exact_work)

    @cached_property
    def max_work(self) -> int:
        """The largest of `work`."""
        return max(self.work)

    @cached_property
    def model_times(self) -> list[list[int]]:
        """The times by model and then by set, in ticks of `line.exact.model_tick`."""
        task_times_by_model = zip(*self.line.exact.by_model, strict=True)
        return [sums_over(self.task_sets, task_times) for task_times in task_times_by_model]

    @cached_property
    def max_parallel(self) -> list[int]:
        """The most parallel stations that each set may have, going by the `max_parallel` of its own tasks."""
        cap_of_task = [task.max_parallel or MAX_PARALLEL_STATIONS for task in self.line.tasks]
        caps = []
        for tasks in self.task_sets:
            caps.append(min(cap_of_task[task] for task in tasks))
        return caps

    def min_cycle_time(self, max_parallel: int) -> Fraction:
        """Return the shortest cycle time that every set fits, if each may have up to so many parallel stations."""
        return _max_time_per_station(self._max_time_by_parallel_cap, max_parallel) * self.line.exact.tick

    def min_peak_time(self, max_parallel: int) -> Fraction:
        """Return the shortest time that every set fits for every model, with up to so many parallel stations."""
        return _max_time_per_station(self._max_model_time_by_parallel_cap, max_parallel) * self.line.exact.model_tick

    @cached_property
    def _max_time_by_parallel_cap(self) -> dict[int, int]:
        return self._max_by_parallel_cap(self.times)

    @cached_property
    def _max_model_time_by_parallel_cap(self) -> dict[int, int]:
        slowest_model_times = [max(times) for times in zip(*self.model_times, strict=True)]
        return self._max_by_parallel_cap(slowest_model_times)

    def _max_by_parallel_cap(self, times: list[int]) -> dict[int, int]:
        """Return, for each value in `max_parallel`, the longest of `times` among the sets that have that cap.

        There are few distinct caps, so each request then looks at a few times in place of every set.
        """
        max_time_by_cap: dict[int, int] = {}
        for time, cap in zip(times, self.max_parallel, strict=True):
            max_time_by_cap[cap] = max(time, max_time_by_cap.get(cap, 0))
        return max_time_by_cap

    @cached_property
    def equipment(self) -> list[set[str]]:
        """The kinds of equipment that each set needs."""
        kinds_by_set = []
        for tasks in self.task_sets:
            kinds: set[str] = set()
            for task in tasks:
                kinds.update(self.line.tasks[task].equipment)
            kinds_by_set.append(kinds)
        return kinds_by_set

    @cached_property
    def max_equipment_kinds(self) -> int:
        """The most kinds of equipment that any one set needs."""
        return max(map(len, self.equipment))

    def usage(self, name: str) -> Usage:
        """Return the sets' amounts of one name in the tasks' `uses`."""
        if name not in self._usage_by_name:
            task_amounts, tick = self.line.uses(name)
            amounts = sums_over(self.task_sets, task_amounts)
            self._usage_by_name[name] = Usage(amounts, tick, largest=max(amounts), total=sum(amounts))
        return self._usage_by_name[name]

    @cached_property
    def deviations(self) -> list[float]:
        """The standard deviation of each set's time, in the line's time unit. Task times are taken as independent."""
        deviation_of_task = [float(task.time_sd or 0) for task in self.line.tasks]
        deviations = []
        for tasks in self.task_sets:
            deviations.append(math.hypot(*(deviation_of_task[task] for task in tasks)))
        return deviations

    @cached_property
    def riskiest_times(self) -> list[VaryingTime]:
        """The times of the sets that could be the most likely to overrun a cycle.

        A set is left out if its time does not vary, or if another set is both as long and as variable.
        """
        riskiest = []
        max_deviation = 0.0
        longest_first = sorted(zip(self.times, self.deviations, strict=True), reverse=True)
        for time, deviation in longest_first:
            if deviation > max_deviation:
                riskiest.append(VaryingTime(time * self.line.exact.tick, deviation))
                max_deviation = deviation
        return riskiest


def _max_time_per_station(max_time_by_cap: dict[int, int], max_parallel: int) -> Fraction:
    """Divide each time by the most parallel stations that its cap and `max_parallel` allow, and take the largest."""
    return max(Fraction(time, min(cap, max_parallel)) for cap, time in max_time_by_cap.items())
