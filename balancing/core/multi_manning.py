"""Multi-manned stations, in which several operators work on one unit at the same time, and their schedules.

A station has a fixed number of *operator slots*, and a set of them is written as bits. On a two-sided line the two
slots are the sides. A task's *crew* is how many operators do it together. Two tasks in the same *area* of the unit
cannot run at the same time.
"""

from bisect import bisect_left
from collections import defaultdict
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

# Sets of operator slots on a two-sided line.
LEFT = 0b01
RIGHT = 0b10
BOTH_SIDES = 0b11

NO_AREA = -1

# The two rows of `Network.limit` on a multi-manned line.
STATION = 0
OPERATOR = 1

_GAPS_TRIED = 64  # only the latest, so that a station of thousands of tasks is not searched through for each


class Schedule(NamedTuple):
    """Who does each task and when. Unless `timed_for` is the times at hand, the starts give only the tasks' order."""

    operator_slots: NDArray[np.int64]
    start: NDArray[Any]
    timed_for: NDArray[Any] | None = None  # the task times that the starts were worked out for


class MultiManning(NamedTuple):
    """How the stations of a multi-manned line may be staffed, and what its tasks need."""

    operator_slots: int  # their number in a station
    max_headcount: int  # the most of them that may have work
    is_two_sided: bool
    crew: NDArray[np.int64]  # by task
    eligible_slots: NDArray[np.int64]  # by task: the set of slots that may do it
    area: NDArray[np.int64]  # by task, or NO_AREA
    areas: int  # their number
    has_peaks: bool  # whether some sum is capped for each operator, and not only for the station
    max_total_operators: int  # on the whole line
    is_count_fixed: bool  # whether the number of stations is given

    def by_operator(self, station: NDArray[np.int64], schedule: Schedule) -> tuple[NDArray[Any], NDArray[Any]]:
        """List each pair of a task and one of its operators, as two arrays. Operators are numbered along the line."""
        uses_slot = (schedule.operator_slots[:, None] >> np.arange(self.operator_slots)) & 1
        task, slot = np.nonzero(uses_slot)
        slot_on_line = station[task] * self.operator_slots + slot
        return task, np.unique(slot_on_line, return_inverse=True)[1]


@lru_cache(maxsize=1024)
def slots_in(bits: int) -> list[int]:
    """Return the numbers of the operator slots in a set."""
    return [slot for slot in range(bits.bit_length()) if (bits >> slot) & 1]


def in_working_order(time: list[int], start: list[int]) -> list[int]:
    """Sort the tasks by start. Of those that start together, tasks of no time go first, in precedence order."""
    return sorted(range(len(time)), key=lambda task: (start[task], time[task] > 0))


def timetable(
    multi_manning: MultiManning, time: list[int], predecessors: list[list[int]], station: list[int], schedule: Schedule
) -> list[int]:
    """Return each task's earliest start under these times, taking the tasks in the schedule's order.

    A task may slip into an earlier wait of its operators, since that delays nobody.
    """
    operator_slots = schedule.operator_slots.tolist()
    areas = multi_manning.area.tolist()
    operator_calendars: dict[tuple[int, int], _Calendar] = defaultdict(_Calendar)
    area_calendars: dict[tuple[int, int], _Calendar] = defaultdict(_Calendar)
    start = [0] * len(time)
    # The order must be read with the times that the starts were made for: rounding may have cut a task to no time.
    original_time = time if schedule.timed_for is None else schedule.timed_for.tolist()
    for task in in_working_order(original_time, schedule.start.tolist()):
        number = station[task]
        calendars = [operator_calendars[number, slot] for slot in slots_in(operator_slots[task])]
        if areas[task] != NO_AREA:
            calendars.append(area_calendars[number, areas[task]])
        ends_before = [start[before] + time[before] for before in predecessors[task] if station[before] == number]
        start[task] = _first_free_in_all(calendars, max(ends_before, default=0), time[task])
        for calendar in calendars:
            calendar.book(start[task], start[task] + time[task])
    return start


class _Calendar:
    """When one operator or one area is free: in the gaps between its bookings, and from `end` on."""

    def __init__(self) -> None:
        self.gaps: list[tuple[int, int]] = []
        self.end = 0

    def first_free(self, moment: int, length: int) -> int:
        """Return the first start from `moment` on at which a task of this length fits."""
        if moment >= self.end:
            return moment
        for gap_start, gap_end in self.gaps[-_GAPS_TRIED:]:
            if gap_start + length <= gap_end and moment + length <= gap_end:
                return max(gap_start, moment)
        return self.end

    def book(self, start: int, end: int) -> None:
        """Mark a free period as busy."""
        if start >= self.end:
            if start > self.end:
                self.gaps.append((self.end, start))
            self.end = end
            return
        place = bisect_left(self.gaps, end, key=lambda gap: gap[1])
        gap_start, gap_end = self.gaps[place]
        remainders = [(gap_start, start), (end, gap_end)]
        self.gaps[place : place + 1] = [(first, last) for first, last in remainders if first < last]


def _first_free_in_all(calendars: list[_Calendar], moment: int, length: int) -> int:
    """Return the first start from `moment` on at which a task of this length fits every calendar."""
    if len(calendars) == 1:
        return calendars[0].first_free(moment, length)
    while True:
        latest = max(calendar.first_free(moment, length) for calendar in calendars)
        if latest == moment:
            return moment
        moment = latest
