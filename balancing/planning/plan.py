"""A request resolved against its line and method."""

from dataclasses import dataclass
from fractions import Fraction

from pydantic import BaseModel

from balancing.model.faults import listing
from balancing.model.groups import Groups
from balancing.model.line import Line
from balancing.model.request import Objective
from balancing.planning.registry import Method
from balancing.scoring.case import Terms


@dataclass(frozen=True)
class Plan:
    line: Line
    groups: Groups
    method: Method
    options: BaseModel
    objective: Objective
    cycle_time: Fraction | None
    peak_time: Fraction | None
    stations: int | None  # the top of a range
    least_stations: int
    station_limit: int
    homes: dict[str, int]  # where tasks stand today; moves count from here
    max_moves: int | None

    def terms(self, stations: int | None) -> Terms:
        return Terms(self.cycle_time, stations, self.peak_time, self.max_moves, self.homes)

    @property
    def most_stations(self) -> int:
        return self.stations or self.station_limit

    @property
    def most_useful_stations(self) -> int:
        """If any balance exists, one exists within this many stations (or the limit forbids it)."""
        named = [max(zone) for zone in self.groups.allowed if zone]
        if self.max_moves is not None:
            named += self.homes.values()
        return min(self.station_limit, max(named, default=0) + len(self.groups.members))


def describe_group(line: Line, group: list[int]) -> str:
    """The start of a sentence on a group's time."""
    names = listing(line.tasks[place].id for place in group)
    return f"task {names} takes" if len(group) == 1 else f"tasks {names} must share a station and take"
