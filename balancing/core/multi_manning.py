"""Operators who work on one unit at once. A station has *seats* for them, and its *team* is those that are taken."""

from bisect import bisect_left
from collections import defaultdict
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

LEFT, RIGHT, BOTH_SIDES = 1, 2, 3  # as sets of seats
NO_AREA = -1
STATION, OPERATOR = 0, 1  # the rows of `Network.limit`
_GAPS_TRIED = 64  # the latest, so that a station of thousands of tasks is not searched for each


class MultiManning(NamedTuple):
    operator_slots: int  # of a station
    most: int  # of them that may be taken
    is_two_sided: bool
    crew: NDArray[np.int64]  # this and the next two by task
    able: NDArray[np.int64]  # the seats that may do it, as bits
    area: NDArray[np.int64]
    areas: int
    has_peaks: bool  # whether some sum is capped for each operator
    most_operators: int  # on the whole line
    is_count_fixed: bool

    def by_operator(self, station: NDArray[np.int64], schedule: "Schedule") -> tuple[NDArray[Any], NDArray[Any]]:
        """Each pair of a task and one who does it. Operators are numbered along the line."""
        task, seat = np.nonzero(schedule.operator_slots[:, None] >> np.arange(self.operator_slots) & 1)
        return task, np.unique(station[task] * self.operator_slots + seat, return_inverse=True)[1]


class Schedule(NamedTuple):
    """By task. Unless it is known to be timed for the times at hand, its starts give only the order."""

    operator_slots: NDArray[np.int64]  # as bits
    start: NDArray[Any]
    timed_for: NDArray[Any] | None = None


@lru_cache(maxsize=1024)
def slots_in(bits: int) -> list[int]:
    return [seat for seat in range(bits.bit_length()) if bits >> seat & 1]


def in_working_order(time: list[int], start: list[int]) -> list[int]:
    """Of tasks that start together, those of no time go first. Their numbers keep to precedence."""
    return sorted(range(len(time)), key=lambda task: (start[task], time[task] > 0))


def timetable(
    multi_manning: MultiManning, time: list[int], before: list[list[int]], station: list[int], schedule: Schedule
) -> list[int]:
    """Each task's earliest start, in turn. One may slip into an earlier wait, which delays nobody."""
    start, operator_slots, areas = [0] * len(time), schedule.operator_slots.tolist(), multi_manning.area.tolist()
    diaries: dict[tuple[int, int], _Diary] = defaultdict(_Diary)
    # The order must be read with the times that the starts were made for: rounding may have cut a task to no time.
    original_time = time if schedule.timed_for is None else schedule.timed_for.tolist()
    for task in in_working_order(original_time, schedule.start.tolist()):
        here, length = station[task], time[task]
        needed = [diaries[here, seat] for seat in slots_in(operator_slots[task])]
        needed += [diaries[here, multi_manning.operator_slots + areas[task]]] if areas[task] != NO_AREA else []
        moment = max([0, *[start[other] + time[other] for other in before[task] if station[other] == here]])
        while (later := max([diary.first_free(moment, length) for diary in needed])) > moment and len(needed) > 1:
            moment = later
        moment = later
        start[task] = moment
        for diary in needed:
            diary.book(moment, moment + length)
    return start


class _Diary:
    """When an operator or an area is free: in the gaps, and from `end` on."""

    def __init__(self) -> None:
        self.gaps: list[tuple[int, int]] = []
        self.end = 0

    def first_free(self, moment: int, length: int) -> int:
        for low, high in self.gaps[-_GAPS_TRIED:] if moment < self.end else ():
            if low + length <= high >= moment + length:
                return max(low, moment)
        return max(self.end, moment)

    def book(self, start: int, end: int) -> None:
        if start >= self.end:
            self.gaps += [(self.end, start)] * (start > self.end)
            self.end = end
            return
        place = bisect_left(self.gaps, end, key=lambda gap: gap[1])
        low, high = self.gaps[place]
        self.gaps[place : place + 1] = [gap for gap in ((low, start), (end, high)) if gap[0] < gap[1]]
