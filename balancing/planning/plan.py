"""This module defines a plan, which is a request that has been checked against its line and its method.

A line has one of four kinds of *staffing*. With "single", each station has one operator. With "parallel", several
stations may share the same tasks and take units in turn. With "roster", each station with work takes one of a list of
people who differ. With "at_once", stations are multi-manned: several operators work on one unit at the same time.
"""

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

# The other objectives need the staffing "single".
OBJECTIVES_FOR_ANY_STAFFING: tuple[Objective, ...] = ("min_operators", "min_stations", "min_cycle_time", "rebalance")


@dataclass(frozen=True)
class Plan:
    """A plan says what to solve: a line, a method with its options, an objective and the caps.

    `terms` has the kind of line and the caps. If the request gives a range of stations, `terms.stations` is its top.
    `terms.current_stations` is the request's `start` if it has one, and otherwise where the tasks are done today.
    """

    analysis: LineAnalysis
    method: Method
    options: BaseModel
    objective: Objective
    terms: Terms
    min_stations: int  # The request's count of stations, or the bottom of its range, or 1 if it gives neither.
    station_limit: int  # The most stations that the service allows on any line.

    def with_terms(self, **changes: Any) -> "Plan":
        """Return a copy in which these fields of `terms` are changed. The copy is not checked again."""
        return replace(self, terms=replace(self.terms, **changes))

    def with_line(self, line: Line) -> "Plan":
        """Return a copy that is about another line. The copy is not checked again."""
        return replace(self, analysis=LineAnalysis(line))

    @property
    def line(self) -> Line:
        """The line to be balanced."""
        return self.analysis.line

    @property
    def grouping(self) -> Grouping:
        """The sets of tasks that must share a station on this kind of line, with their totals."""
        return self.analysis.grouping(self.terms.layout, self.terms.is_multi_manned)

    @property
    def groups(self) -> Groups:
        """The tasks as the solvers take them: merged where they must share a station and the kind of line allows it."""
        return self.grouping.groups

    @property
    def staffing(self) -> Staffing:
        """The way in which the stations are staffed."""
        if self.terms.is_multi_manned:
            return "at_once"
        if self.line.roster:
            return "roster"
        if self.terms.parallel:
            return "parallel"
        return "single"

    @property
    def is_count_fixed(self) -> bool:
        """Whether the request sets the number of stations, or a range for it, and does not merely cap it."""
        return self.terms.stations is not None and self.objective not in ("min_stations", "min_operators")

    @property
    def staffs_empty_stations(self) -> bool:
        """Whether a station with no tasks still takes an operator, so that a cap on operators also caps stations."""
        return self.staffing in ("single", "parallel")

    @property
    def stations_kept(self) -> int:
        """The number of stations that stay, with work or without: a count that is set, or those of a running line."""
        if self.is_count_fixed:
            return self.min_stations
        if self.objective == "rebalance":
            return max(self.terms.current_stations.values(), default=0)
        return 0

    @property
    def station_cap(self) -> int:
        """The cap on stations before any cap on operators is considered: the request's own, or else the service's."""
        return self.terms.stations or self.station_limit

    @property
    def field_that_caps_stations(self) -> str:
        """The request's field that sets `max_stations`, for a refusal to point at."""
        return "operators" if self.max_stations < self.station_cap else "stations"

    @property
    def max_stations(self) -> int:
        """The most stations that a balance may have, under the caps on both stations and operators."""
        if self.staffs_empty_stations and self.terms.operators:
            return min(self.station_cap, self.terms.operators)
        return self.station_cap

    @property
    def max_headcount(self) -> int:
        """The most operators that one station may have, in parallel stations or working on one unit together."""
        return self.terms.parallel.max if self.terms.parallel else self.terms.max_operators

    @property
    def max_total_operators(self) -> int:
        """The most operators that the whole line may have, under the caps on both stations and operators."""
        operators_at_full_stations = self.max_stations * self.max_headcount
        if self.terms.operators:
            return min(operators_at_full_stations, self.terms.operators)
        return operators_at_full_stations

    @property
    def max_useful_stations(self) -> int:
        """A number of stations within which there is a balance, if there is any within the caps.

        Stations may have to stay empty up to the last one that a zone, or a cap on moves, ties a task to. Beyond that
        one, only stations with work are of use, and each of those takes at least one group and one operator.
        """
        anchored_stations = [max(zone) for zone in self.groups.allowed if zone]
        if self.terms.max_moves is not None:
            anchored_stations += self.terms.current_stations.values()
        last_anchored_station = max(anchored_stations, default=0)
        people = len(self.line.roster) if self.line.roster else self.max_total_operators
        max_stations_with_work = min(len(self.groups.members), people)
        return min(self.max_stations, last_anchored_station + max_stations_with_work)


def describe_tasks(line: Line, tasks: list[int], verb: str) -> str:
    """Begin a sentence about tasks that must share a station, which are given by their indexes in `line.tasks`.

    With the verb "take", this is "task 7 takes" or "tasks 7, 8 must share a station and take".
    """
    names = listing(line.tasks[task].id for task in tasks)
    if len(tasks) == 1:
        return f"task {names} {verb}s"
    return f"tasks {names} must share a station and {verb}"
