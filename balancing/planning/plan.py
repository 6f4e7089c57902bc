"""A request resolved against its line and method."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from pydantic import BaseModel

from balancing.model.faults import listing
from balancing.model.groups import Groups
from balancing.model.line import Line
from balancing.model.request import Objective
from balancing.planning.analysis import Grouping, LineAnalysis
from balancing.planning.registry import Method
from balancing.scoring.case import Terms

Staffing = Literal["single", "parallel", "roster", "at_once"]
WITH_ANY_STAFFING: tuple[Objective, ...] = ("min_operators", "min_stations", "min_cycle_time", "rebalance")


@dataclass(frozen=True)
class Plan:
    analysis: LineAnalysis
    method: Method
    options: BaseModel
    objective: Objective
    terms: Terms  # its `stations` is the top of a range, and its `homes` are where tasks stand today
    least_stations: int
    station_limit: int

    def with_terms(self, **changes: Any) -> "Plan":
        return replace(self, terms=replace(self.terms, **changes))

    def with_line(self, line: Line) -> "Plan":
        return replace(self, analysis=LineAnalysis(line))

    @property
    def line(self) -> Line:
        return self.analysis.line

    @property
    def grouping(self) -> Grouping:
        return self.analysis.grouping(self.terms.layout, self.terms.is_multi_manned)

    @property
    def groups(self) -> Groups:
        return self.grouping.groups

    @property
    def staffing(self) -> Staffing:
        if self.terms.is_multi_manned:
            return "at_once"
        return "roster" if self.line.roster else "parallel" if self.terms.parallel else "single"

    @property
    def is_count_fixed(self) -> bool:
        return self.terms.stations is not None and self.objective not in ("min_stations", "min_operators")

    @property
    def staffs_empty_stations(self) -> bool:
        return self.staffing in ("single", "parallel")

    @property
    def stations_kept(self) -> int:
        """The stations that stay, with work or without: a count that is given, or those of a running line."""
        if self.is_count_fixed:
            return self.least_stations
        return max(self.terms.current_stations.values(), default=0) if self.objective == "rebalance" else 0

    @property
    def field_that_caps_stations(self) -> str:
        """The request's field that sets `most_stations`, for a refusal to point at."""
        is_by_people = self.most_stations < (self.terms.stations or self.station_limit)
        return "operators" if is_by_people else "stations"

    @property
    def most_stations(self) -> int:
        most = self.terms.stations or self.station_limit
        return min(most, self.terms.operators or most) if self.staffs_empty_stations else most

    @property
    def most_in_a_station(self) -> int:
        return self.terms.parallel.max if self.terms.parallel else self.terms.max_operators

    @property
    def most_operators(self) -> int:
        most = self.most_stations * self.most_in_a_station
        return min(most, self.terms.operators or most)

    @property
    def most_useful_stations(self) -> int:
        """If any balance exists, one exists within this many stations (or a cap forbids it)."""
        named = [max(zone) for zone in self.groups.allowed if zone]
        if self.terms.max_moves is not None:
            named += self.terms.current_stations.values()
        working = min(len(self.groups.members), len(self.line.roster) or self.most_operators)
        return min(self.most_stations, max(named, default=0) + working)


def describe_group(line: Line, group: list[int]) -> str:
    """The start of a sentence on a group's time."""
    names = listing(line.tasks[place].id for place in group)
    return f"task {names} takes" if len(group) == 1 else f"tasks {names} must share a station and take"
