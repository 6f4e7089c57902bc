"""This module defines a case: everything that is needed to check and measure one assignment.

A case holds the line, a station for each task, the terms of the request (the kind of line and its caps), and the
choices that complete the assignment, such as who works at each station. Stations are numbered from 1. A task is known
by its id or by its index in `line.tasks`, and a person by their index in `line.roster`. Times are exact fractions in
the line's own unit.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from balancing.model.line import SIDES, Line, Side, Task
from balancing.model.request import Conditions, Layout, Parallel
from balancing.model.roster import Roster

_RISK_WITHOUT_IDLE_TIME = 0.5  # A normally distributed time exceeds its mean half of the time.


@dataclass(frozen=True)
class Terms:
    """The kind of line, and the caps that a request adds to the line's own rules. None means that there is no cap."""

    cycle_time: Fraction | None = None
    stations: int | None = None
    peak_time: Fraction | None = None  # The cap on each operator's load for any one model of a mixed-model line.
    max_moves: int | None = None
    current_stations: Mapping[str, int] = field(default_factory=dict)  # Moves are counted against these.
    layout: Layout = "straight"
    parallel: Parallel | None = None  # None means that parallel stations are not allowed.
    max_operators: int = 1  # The cap on the operators who work on one unit at the same time, in one station.
    operators: int | None = None  # The cap on the operators of the whole line.
    limits: Mapping[str, Fraction] = field(default_factory=dict)  # The caps on a station's sums of `Task.uses`.
    max_equipment: int | None = None  # The cap on the kinds of equipment in one station.
    max_overrun_probability: float | None = None

    @property
    def is_multi_manned(self) -> bool:
        """Tell whether the line is two-sided or allows several operators on one unit, so that it needs a schedule."""
        return self.max_operators > 1 or self.layout == "two_sided"

    @property
    def binding_risk_cap(self) -> float | None:
        """Return the cap on a station's overrun probability, or None if there is no cap that could bind.

        A load that fits the cycle time overruns it at most half of the time, so a cap of 0.5 or more adds nothing.
        """
        max_risk = self.max_overrun_probability
        if max_risk and max_risk < _RISK_WITHOUT_IDLE_TIME:
            return max_risk
        return None

    @classmethod
    def from_conditions(cls, conditions: Conditions, line: Line) -> "Terms":
        """Return the terms that `conditions` set for a line.

        The cycle time, the number of stations, the peak time and the moves are left for the caller to fill in.
        """
        default_max_operators = len(SIDES) if conditions.layout == "two_sided" else line.largest_crew
        max_risk = conditions.max_overrun_probability
        return cls(
            layout=conditions.layout,
            parallel=conditions.parallel,
            max_operators=conditions.max_operators or default_max_operators,
            operators=conditions.operators,
            limits={name: Fraction(limit) for name, limit in conditions.limits.items()},
            max_equipment=conditions.max_equipment,
            max_overrun_probability=float(max_risk) if max_risk else None,
        )


class AgendaStep(NamedTuple):
    """One task of an operator's agenda. Its times count from the moment when the unit reaches the station."""

    task: str
    start: Fraction
    end: Fraction


class Agenda(NamedTuple):
    """What one operator of a multi-manned station does on a unit, in order."""

    side: Side | None  # None unless the line is two-sided.
    steps: list[AgendaStep]


@dataclass(frozen=True)
class Choices:
    """What a balance decides besides each task's station. `make_case` fills in whatever is left out."""

    copies: Mapping[int, int] = field(default_factory=dict)  # The number of parallel stations, by station.
    people: Mapping[int, int] = field(default_factory=dict)  # The person of the roster, by station.
    returning: Set[str] | None = None  # The tasks on the way back of a U-line.
    agendas: Mapping[int, list[Agenda]] = field(default_factory=dict)  # One for each operator, by station.


@dataclass
class Case:
    """An assignment with its line, terms and choices. It may break any rule, and may leave tasks without a station."""

    line: Line
    assignment: Mapping[str, int]
    terms: Terms
    choices: Choices
    warnings: list[str] = field(default_factory=list)  # Notes for the user on the choices that were made for them.

    def group_by_station(self, task_ids: Iterable[str]) -> dict[int, list[str]]:
        """Group tasks by their station, lowest station first. Keep their order, and leave out unassigned tasks."""
        groups = defaultdict(list)
        for task_id in task_ids:
            if task_id in self.assignment:
                groups[self.assignment[task_id]].append(task_id)
        return dict(sorted(groups.items()))

    @cached_property
    def tasks_by_station(self) -> dict[int, list[str]]:
        """Return the task ids of each station that has any, in the order in which the line lists them."""
        return self.group_by_station(task.id for task in self.line.tasks)

    @cached_property
    def station_count(self) -> int:
        """Return the number of stations, empty ones included: the highest that the terms, tasks or choices name."""
        return max(
            self.terms.stations or 1,
            *self.tasks_by_station,
            *self.choices.copies,
            *self.choices.people,
            *self.choices.agendas,
            1,
        )

    @cached_property
    def roster(self) -> Roster:
        """Return the paces, own times and skills of the line's roster, in exact numbers."""
        return Roster.of(self.line)

    def task_indexes(self, station: int) -> list[int]:
        """Return the indexes in `line.tasks` of a station's tasks."""
        return [self.line.position[task_id] for task_id in self.tasks_by_station.get(station, ())]

    def task(self, task_id: str) -> Task:
        """Look up a task of the line by its id."""
        return self.line.tasks[self.line.position[task_id]]

    def planning_time(self, task_id: str) -> Fraction:
        """Return a task's time. On a mixed-model line it is the mean over the models, weighted by their shares."""
        return self.line.exact.planning[self.line.position[task_id]] * self.line.exact.tick
