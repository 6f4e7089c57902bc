"""New stations among today's. The line is renumbered to suit, and is then an ordinary line."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from balancing.model.balance import Balance
from balancing.model.line import Line, Task, Workplace


@dataclass(frozen=True)
class Insertion:
    today: int  # how many stations there are
    after: tuple[int, ...] = ()  # for each new station, in order: today's number of the one before it, or 0

    @classmethod
    def of(cls, is_new: Sequence[bool]) -> "Insertion":
        places = [place for place, flag in enumerate(is_new) if flag]
        return cls(len(is_new) - len(places), tuple(place - rank for rank, place in enumerate(places)))

    @classmethod
    def within(cls, balance: Balance) -> "Insertion | None":
        is_new = [station.current_number is None for station in balance.stations]
        return None if all(is_new) else cls.of(is_new)

    def number_of(self, station: int) -> int:
        """What one of today's becomes. Those that a line names beyond today's are the ones added at the end."""
        return station + bisect_left(self.after, min(station, self.today))

    @cached_property
    def new_numbers(self) -> list[int]:
        return [before + rank for rank, before in enumerate(self.after, start=1)]

    @cached_property
    def current_numbers(self) -> dict[int, int]:
        """By the number that each of today's stations gets."""
        return {self.number_of(station): station for station in range(1, self.today + 1)}

    def place_of(self, number: int) -> tuple[int, int]:
        """What a station is, whatever its number: the last of today's up to it, and how far behind that it stands."""
        inserted = bisect_left(self.new_numbers, number + 1)
        last = number - inserted
        behind = number - self.number_of(last) if last else number
        return (last + behind, 0) if last >= self.today else (last, behind)

    def moved(self, stations: Mapping[str, int]) -> dict[str, int]:
        return {task: self.number_of(station) for task, station in stations.items()}

    def renumbered(self, line: Line) -> Line:
        if not self.after:
            return line
        described = {self.number_of(number): one for number, one in enumerate(line.stations, start=1)}
        stations = [described.get(number, Workplace()) for number in range(1, max(described, default=0) + 1)]
        return line.model_copy(update={"tasks": list(map(self._task, line.tasks)), "stations": stations})

    def _task(self, task: Task) -> Task:
        """A new station is open to a zoned task between two of its allowed ones."""
        zone = sorted(map(self.number_of, task.allowed_stations or ()))
        between = [number for number in self.new_numbers if zone[0] < number < zone[-1]] if zone else []
        home = task.current_station and self.number_of(task.current_station)
        return task.model_copy(update={"allowed_stations": sorted({*zone, *between}) or None, "current_station": home})

    def mark(self, balance: Balance) -> None:
        for station in balance.stations:
            station.current_number = self.current_numbers.get(station.number)
