"""This module works out what planning needs to know about a line, whatever is asked of it.

Each figure is computed once, when it is first needed, so the many requests of a study cost little more than one.

A *bundle* is a set of tasks that must share a station, and a *group* is what the solvers treat as one task. The two are
the same except on U-lines and multi-manned lines, where each group is a single task. Tasks and people are known by
their indexes in `line.tasks` and `line.roster`.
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
from balancing.planning.totals import TaskSetTotals


class LineAnalysis:
    """This holds a valid line, and caches the figures that follow from the line alone."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self._groupings: dict[tuple[Layout, bool], Grouping] = {}

    def grouping(self, layout: Layout, is_multi_manned: bool) -> "Grouping":
        """Return the tasks' groups and bundles on this kind of line."""
        key = (layout, is_multi_manned)
        if key not in self._groupings:
            self._groupings[key] = Grouping(self, layout, is_multi_manned)
        return self._groupings[key]

    @cached_property
    def roster(self) -> Roster:
        """The line's roster, with its times in whole numbers."""
        return Roster.of(self.line)

    @cached_property
    def current_stations(self) -> dict[str, int]:
        """The station where each task is done today, by task id, for the tasks that have one."""
        return self.line.current_stations()

    @cached_property
    def work(self) -> Fraction:
        """All the work on one unit, in planning times. A task that needs a crew counts once for each member."""
        return sum(self.line.exact_work) * self.line.exact.tick

    @cached_property
    def work_by_model(self) -> list[Fraction]:
        """All the work on one unit of each model. A task that needs a crew counts once for each member."""
        exact = self.line.exact
        crews = [task.crew for task in self.line.tasks]
        times_by_model = zip(*exact.by_model, strict=True)
        return [sum(map(mul, times, crews)) * exact.model_tick for times in times_by_model]

    @cached_property
    def largest_apart_group(self) -> int:
        """The number of tasks in the largest `apart` group, or 0 if there is none."""
        return max(map(len, self.line.apart), default=0)

    @cached_property
    def has_allowed_stations(self) -> bool:
        """Whether any task is confined by `allowed_stations`."""
        return any(task.allowed_stations for task in self.line.tasks)

    @cached_property
    def needs_fixed_equipment(self) -> bool:
        """Whether any task needs a kind of equipment that is fixed at certain stations."""
        fixed_kinds = self.line.fixed_equipment()
        return any(kind in fixed_kinds for task in self.line.tasks for kind in task.equipment)


class QuickestPerson(NamedTuple):
    """No person of the roster does `tasks` in less than the `time` that `person` takes."""

    time: Fraction
    person: int
    tasks: list[int]


class _BundleTime(NamedTuple):
    time: Fraction
    bundle: int


class Grouping:
    """This holds a line's groups and bundles on one kind of line, and caches the figures that follow from them.

    `group_totals` has the totals of the groups, and `bundle_totals` has those of the bundles.
    """

    def __init__(self, analysis: LineAnalysis, layout: Layout, is_multi_manned: bool) -> None:
        self._analysis = analysis
        self.groups = group_tasks(analysis.line, layout, is_multi_manned)
        self.bundle_totals = TaskSetTotals(analysis.line, self.groups.bundles)
        groups_are_bundles = self.groups.members is self.groups.bundles
        if groups_are_bundles:
            self.group_totals = self.bundle_totals
        else:
            self.group_totals = TaskSetTotals(analysis.line, self.groups.members)
        self._quickest_by_bundle: dict[int, QuickestPerson] = {}

    @cached_property
    def min_stations_for_zones(self) -> int:
        """The fewest stations that a line can have if every task is to find one of its allowed stations on it."""
        return max((min(zone) for zone in self.groups.allowed if zone), default=1)

    def too_long_for_everyone(self, cycle_time: Fraction) -> Iterator[QuickestPerson]:
        """Yield each bundle that nobody on the roster can do within the cycle time, with its quickest person.

        Most bundles are cleared by trying just the person with the best pace. Only the rest are tried with others.
        """
        doubtful_bundles = []
        for time, bundle in self._times_at_best_pace:
            if time <= cycle_time:
                break
            doubtful_bundles.append(bundle)
        for bundle in sorted(doubtful_bundles):
            if bundle not in self._quickest_by_bundle:
                self._quickest_by_bundle[bundle] = self._find_quickest_person(self.groups.bundles[bundle])
            quickest = self._quickest_by_bundle[bundle]
            if quickest.time > cycle_time:
                yield quickest

    @cached_property
    def _people_by_pace(self) -> list[int]:
        """The people of the roster, with the best pace first."""
        paces = self._analysis.roster.pace
        return sorted(range(len(paces)), key=lambda person: paces[person], reverse=True)

    def _able_people(self, tasks: list[int]) -> Iterator[int]:
        """Iterate over the people who can do all of these tasks, with the best pace first."""
        cannot = self._analysis.roster.cannot
        return (person for person in self._people_by_pace if cannot[person].isdisjoint(tasks))

    @cached_property
    def _times_at_best_pace(self) -> list[_BundleTime]:
        """Each bundle's time for the person with the best pace among those who can do it. The longest comes first."""
        times = []
        for bundle, tasks in enumerate(self.groups.bundles):
            person = next(self._able_people(tasks), None)
            if person is not None:
                times.append(_BundleTime(self._analysis.roster.time(person, tasks), bundle))
        return sorted(times, reverse=True)

    def _find_quickest_person(self, tasks: list[int]) -> QuickestPerson:
        """Find the person who does these tasks in the least time. At least one person must be able to do them.

        Anyone with times of their own for the tasks may be the quickest, whatever their pace. Among the others, only
        the one with the best pace can be.
        """
        roster = self._analysis.roster
        with_own_times = []
        without_own_times = []
        for person in self._able_people(tasks):
            if roster.own[person].keys().isdisjoint(tasks):
                without_own_times.append(person)
            else:
                with_own_times.append(person)
        candidates = with_own_times + without_own_times[:1]
        return min(QuickestPerson(roster.time(person, tasks), person, tasks) for person in candidates)
