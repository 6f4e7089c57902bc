"""This module renumbers a running line when new stations are inserted between its current ones.

Stations count from 1. A *current number* is a station's number before the insertion, and a plain *number* is the one
that it has afterwards. With one new station after station 1, the current stations 1, 2 and 3 get the numbers 1, 3
and 4. Once it has been renumbered, the line is solved and checked like any other.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from balancing.model.balance import Balance
from balancing.model.line import Line, Task, Workplace


@dataclass(frozen=True)
class Insertion:
    """An insertion says where new stations stand among the current stations of a running line."""

    current_count: int  # The number of current stations.
    # For each new station in order, this is the current number of the last current station before it, or 0 if none is.
    after: tuple[int, ...] = ()

    @classmethod
    def of(cls, is_new: Sequence[bool]) -> "Insertion":
        """Return the insertion that gives a line in which `is_new` says, for each station, whether it is new."""
        current_count = 0
        after = []
        for station_is_new in is_new:
            if station_is_new:
                after.append(current_count)
            else:
                current_count += 1
        return cls(current_count, tuple(after))

    @classmethod
    def from_balance(cls, balance: Balance) -> "Insertion | None":
        """Return the insertion that a balance records in its stations' `current_number`, or None if it has none."""
        is_new = [station.current_number is None for station in balance.stations]
        if all(is_new):
            return None
        return cls.of(is_new)

    def _number_of(self, current_number: int) -> int:
        """Return the number that a current station has after the insertion.

        A line may name stations beyond its current ones, for example in a zone. Those are taken to be the new stations
        at the end, so they move up only as far as the last current station does.
        """
        inserted_before = bisect_left(self.after, min(current_number, self.current_count))
        return current_number + inserted_before

    @cached_property
    def new_numbers(self) -> list[int]:
        """The numbers of the new stations, in rising order."""
        return [current_number + rank for rank, current_number in enumerate(self.after, start=1)]

    @cached_property
    def current_numbers(self) -> dict[int, int]:
        """The current number of each current station, by the number that it has after the insertion."""
        return {self._number_of(current_number): current_number for current_number in range(1, self.current_count + 1)}

    def place_of(self, number: int) -> tuple[int, int]:
        """Identify a station in a way that renumbering does not change, so that two balances can be compared.

        Return the current number of the last current station up to this one, and how many stations further on this
        one stands. New stations at the end of the line count as further current stations, with a distance of 0, since
        that is how a balance without an insertion numbers them.
        """
        new_stations_so_far = bisect_right(self.new_numbers, number)
        last_current = number - new_stations_so_far
        distance = number - self._number_of(last_current) if last_current else number
        if last_current >= self.current_count:
            return last_current + distance, 0
        return last_current, distance

    def renumber_assignment(self, stations: Mapping[str, int]) -> dict[str, int]:
        """Renumber an assignment, which gives a current number for each task id."""
        return {task_id: self._number_of(current_number) for task_id, current_number in stations.items()}

    def renumber_line(self, line: Line) -> Line:
        """Return the line with its zones, current stations and descriptions of stations renumbered."""
        if not self.after:
            return line
        workplaces = {}
        for current_number, workplace in enumerate(line.stations, start=1):
            workplaces[self._number_of(current_number)] = workplace
        last_described = max(workplaces, default=0)
        stations = [workplaces.get(number, Workplace()) for number in range(1, last_described + 1)]
        tasks = [self._renumber_task(task) for task in line.tasks]
        return line.model_copy(update={"tasks": tasks, "stations": stations})

    def _renumber_task(self, task: Task) -> Task:
        """Return the task with its stations renumbered. A new station between two allowed ones is allowed too."""
        allowed_stations = None
        if task.allowed_stations:
            zone = {self._number_of(current_number) for current_number in task.allowed_stations}
            first = min(zone)
            last = max(zone)
            zone.update(number for number in self.new_numbers if first < number < last)
            allowed_stations = sorted(zone)
        current_station = self._number_of(task.current_station) if task.current_station else None
        return task.model_copy(update={"allowed_stations": allowed_stations, "current_station": current_station})

    def mark(self, balance: Balance) -> None:
        """Record the insertion in a balance, by setting each station's `current_number`. A new station gets None."""
        for station in balance.stations:
            station.current_number = self.current_numbers.get(station.number)
