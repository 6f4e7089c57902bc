"""What planning needs to know about a line, whatever is asked of it.

Each figure is worked out once, when it is first needed. So the many requests of a study cost little more than one.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import NamedTuple

from balancing.model.groups import group_tasks
from balancing.model.line import Line
from balancing.model.request import Layout
from balancing.model.roster import Roster
from balancing.planning.totals import Totals


class LineAnalysis:
    """A valid line, with the figures that follow from it alone."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self._groupings: dict[tuple[Layout, bool], Grouping] = {}

    def grouping(self, layout: Layout, is_multi_manned: bool) -> "Grouping":
        """Return the tasks' groups on this kind of line."""
        if (layout, is_multi_manned) not in self._groupings:
            self._groupings[layout, is_multi_manned] = Grouping(self, layout, is_multi_manned)
        return self._groupings[layout, is_multi_manned]

    @cached_property
    def roster(self) -> Roster:
        return Roster.of(self.line)

    @cached_property
    def current_stations(self) -> dict[str, int]:
        return self.line.current_stations()

    @cached_property
    def work(self) -> Fraction:
        """All the work on one unit. A task that needs a crew counts once for each member."""
        return sum(self.line.exact_work) * self.line.exact.tick

    @cached_property
    def work_by_model(self) -> list[Fraction]:
        exact = self.line.exact
        crews = [task.crew for task in self.line.tasks]
        return [sum(map(mul, times, crews)) * exact.model_tick for times in zip(*exact.by_model, strict=True)]

    @cached_property
    def largest_apart_group(self) -> int:
        return max(map(len, self.line.apart), default=0)

    @cached_property
    def has_allowed_stations(self) -> bool:
        return any(task.allowed_stations for task in self.line.tasks)

    @cached_property
    def needs_fixed_equipment(self) -> bool:
        fixed = self.line.fixed_equipment()
        return any(kind in fixed for task in self.line.tasks for kind in task.equipment)


class Quickest(NamedTuple):
    """The person of a roster who does a set of tasks soonest."""

    time: Fraction
    person: int
    places: list[int]


class Grouping:
    """A line's groups on one kind of line, with their totals."""

    def __init__(self, analysis: LineAnalysis, layout: Layout, is_multi_manned: bool) -> None:
        self._analysis = analysis
        self.groups = group_tasks(analysis.line, layout, is_multi_manned)
        self.of_bundles = Totals(analysis.line, self.groups.bundles)
        is_merged = self.groups.members is self.groups.bundles
        self.of_members = self.of_bundles if is_merged else Totals(analysis.line, self.groups.members)
        self._quickest: dict[int, Quickest] = {}

    @cached_property
    def stations_for_zones(self) -> int:
        """The fewest stations on which every task has one that it may go to."""
        return max((min(zone) for zone in self.groups.allowed if zone), default=1)

    def too_long_for_everyone(self, cycle_time: Fraction) -> Iterator[Quickest]:
        """Yield the bundles that even the quickest person of the roster cannot do within the cycle time."""
        doubtful = []
        for time, number in self._times_at_best_pace:
            if time <= cycle_time:
                break
            doubtful.append(number)
        for number in sorted(doubtful):
            quickest = self._quickest_for(number)
            if quickest.time > cycle_time:
                yield quickest

    @cached_property
    def _people_by_pace(self) -> list[int]:
        paces = self._analysis.roster.pace
        return sorted(range(len(paces)), key=paces.__getitem__, reverse=True)

    def _able_people(self, places: list[int]) -> Iterator[int]:
        cannot = self._analysis.roster.cannot
        return (person for person in self._people_by_pace if cannot[person].isdisjoint(places))

    @cached_property
    def _times_at_best_pace(self) -> list[tuple[Fraction, int]]:
        """Each bundle's time for the able person with the best pace, and its number. The longest comes first."""
        times = []
        for number, places in enumerate(self.groups.bundles):
            person = next(self._able_people(places), None)
            if person is not None:
                times.append((self._analysis.roster.time(person, places), number))
        return sorted(times, reverse=True)

    def _quickest_for(self, number: int) -> Quickest:
        """Someone with a worse pace may be quicker at these tasks, by times of their own."""
        if number not in self._quickest:
            roster = self._analysis.roster
            places = self.groups.bundles[number]
            first, *others = self._able_people(places)
            rivals = [person for person in others if not roster.own[person].keys().isdisjoint(places)]
            if not roster.own[first].keys().isdisjoint(places):
                rivals += [person for person in others if roster.own[person].keys().isdisjoint(places)][:1]
            time, person = min((roster.time(person, places), person) for person in [first, *rivals])
            self._quickest[number] = Quickest(time, person, places)
        return self._quickest[number]
