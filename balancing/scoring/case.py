"""What the checker is given: a line, an assignment of it, and the terms that a request adds."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from balancing.model.line import SIDES, Line, Side
from balancing.model.request import Conditions, Layout, Parallel
from balancing.model.roster import Roster


@dataclass(frozen=True)
class Terms:
    """The kind of line, and the caps that a request adds to the line's own rules."""

    cycle_time: Fraction | None = None
    stations: int | None = None
    peak_time: Fraction | None = None
    max_moves: int | None = None
    current_stations: Mapping[str, int] = field(default_factory=dict)
    layout: Layout = "straight"
    parallel: Parallel | None = None
    max_operators: int = 1
    operators: int | None = None
    limits: Mapping[str, Fraction] = field(default_factory=dict)
    max_equipment: int | None = None
    max_overrun_probability: float | None = None

    @property
    def is_multi_manned(self) -> bool:
        """Whether a balance needs a schedule."""
        return self.max_operators > 1 or self.layout == "two_sided"

    @property
    def binding_risk(self) -> float | None:
        """The cap on the risk, if it binds: a load within the cycle time overruns half the time at most."""
        most = self.max_overrun_probability
        return most if most and most < 0.5 else None

    @classmethod
    def of(cls, given: Conditions, line: Line) -> "Terms":
        usual = len(SIDES) if given.layout == "two_sided" else line.largest_crew
        return cls(
            layout=given.layout,
            parallel=given.parallel,
            max_operators=given.max_operators or usual,
            operators=given.operators,
            limits={name: Fraction(limit) for name, limit in given.limits.items()},
            max_equipment=given.max_equipment,
            max_overrun_probability=float(given.max_overrun_probability) if given.max_overrun_probability else None,
        )


class Step(NamedTuple):
    task: str
    start: Fraction
    end: Fraction


class Agenda(NamedTuple):
    """What one operator does on a unit, in order."""

    side: Side | None
    steps: list[Step]


@dataclass(frozen=True)
class Choices:
    """What a balance says besides each task's station. Whatever it leaves out is chosen as well as it can be."""

    copies: Mapping[int, int] = field(default_factory=dict)  # by station
    people: Mapping[int, int] = field(default_factory=dict)  # by station: a place in the roster
    returning: Set[str] | None = None  # the tasks on a U's way back
    agendas: Mapping[int, list[Agenda]] = field(default_factory=dict)  # by station, where operators work at once


@dataclass
class Case:
    line: Line
    assignment: Mapping[str, int]
    terms: Terms
    choices: Choices
    warnings: list[str] = field(default_factory=list)  # about what was chosen for the caller

    def by_station(self, tasks: Iterable[str]) -> dict[int, list[str]]:
        found = defaultdict(list)
        for task in tasks:
            if task in self.assignment:
                found[self.assignment[task]].append(task)
        return dict(sorted(found.items()))

    @cached_property
    def stations(self) -> dict[int, list[str]]:
        """The tasks of each station that has any."""
        return self.by_station(task.id for task in self.line.tasks)

    @cached_property
    def count(self) -> int:
        return max(
            self.terms.stations or 1,
            *self.stations,
            *self.choices.copies,
            *self.choices.people,
            *self.choices.agendas,
            1,
        )

    @cached_property
    def roster(self) -> Roster:
        return Roster.of(self.line)

    def places(self, station: int) -> list[int]:
        return [self.line.position[task] for task in self.stations.get(station, ())]

    def time(self, task: str) -> Fraction:
        return self.line.exact.planning[self.line.position[task]] * self.line.exact.tick
