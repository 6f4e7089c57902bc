"""This module states line balancing as an assignment of tasks to stations, and offers objectives to put on it.

Variables are indexes, and a row keeps a sum of (variable, coefficient) terms between two limits. Tasks are numbered in
precedence order, and stations count from 0. A task's *window* is the range of stations that it could possibly take.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

import numpy as np

from balancing.core.objectives import Solution
from balancing.core.problem import FORWARD, Ints, Problem
from balancing.formulations.integer_model import IntegerModel, TaskBinaries, Term, sum_of
from balancing.formulations.multi_manned import ScheduleVariables
from balancing.formulations.rules import RULES, allowed_stations, stay_counts
from balancing.formulations.staffing import add_loads, add_staffing_options


class AssignmentModel(IntegerModel):
    """A model with a binary for each task and each station in its window, under all the problem's rules.

    It has no objective until one of the `minimise_` methods gives it one. The windows run from `earliest` to `latest`
    inclusive. `choices` has the binaries by task and then by station, and `held` has the same ones by station
    and then by task. On a line with one operator to a station, `load` has a variable for each station's load, which
    `capacity` limits.
    """

    def __init__(
        self,
        problem: Problem,
        stations: int,
        capacity: int,
        earliest: Ints,
        latest: Ints,
        is_wanted: Callable[[], bool],
    ) -> None:
        super().__init__(is_wanted)
        self.problem = problem
        self.stations = stations
        self.capacity = capacity
        self.time: list[int] = problem.network.time.tolist()
        self.choices = [self._add_binaries(task, earliest[task], latest[task]) for task in range(problem.size)]
        self.held: TaskBinaries = [{} for _ in range(stations)]
        for task, binary_of_station in enumerate(self.choices):
            self.require(sum_of(binary_of_station.values()), low=1, high=1)
            for station, binary in binary_of_station.items():
                self.held[station][task] = binary

        self.option_binaries = add_staffing_options(self, problem, self.held)
        self.schedule: ScheduleVariables | None = None
        if problem.multi_manning:
            self.schedule = ScheduleVariables(self, problem, problem.multi_manning, self.choices, self.held)
            self.schedule.add_precedence(essential_arcs(problem))
        self.load = [] if problem.staffing else self._cap_loads()
        if problem.network.is_u:
            self._add_u_line_precedence()
        else:
            self._add_precedence(earliest, latest)
        for add_rule in RULES:
            add_rule(self, problem, self.held, self.option_binaries)

    def _add_binaries(self, task: int, earliest: int, latest: int) -> dict[int, int]:
        """Add a binary for each station that the task's window and its zone allow, and return them by station."""
        return {station: self.variable(0, 1) for station in allowed_stations(self.problem, task, earliest, latest)}

    def _cap_loads(self) -> list[int]:
        """Keep each station's load within the capacity, and return the variables for the loads."""
        return add_loads(self, self.problem, self.held, self.capacity)

    def _add_precedence(self, earliest: Ints, latest: Ints) -> None:
        """State the arcs of a straight line, except those that the windows already enforce."""
        for before, after in essential_arcs(self.problem):
            if latest[before] > earliest[after]:
                self._require_no_later(before, after)

    def _add_u_line_precedence(self) -> None:
        """State the arcs of a U-line, with a binary for each task that says whether it is done on the way back.

        No arc may lead from the way back to the way out. An arc orders the stations only if both its tasks are on the
        same leg: forwards on the way out, and backwards on the way back.
        """
        is_back = [self.variable(0, 1) for _ in self.choices]
        for before, after in essential_arcs(self.problem):
            self.require([(is_back[before], 1), (is_back[after], -1)], high=0)
            self._require_no_later(before, after, unless=[(is_back[after], 1)])
            # The exemption here is 1 - is_back[before].
            self._require_no_later(after, before, unless=[(is_back[before], -1)], unless_offset=1)

    def _require_no_later(self, first: int, second: int, unless: Sequence[Term] = (), unless_offset: int = 0) -> None:
        """Put task `first` at no later a station than `second`, unless `unless` and `unless_offset` add up to 1."""
        big_m = self.stations
        exemption = [(binary, -big_m * sign) for binary, sign in unless]
        difference = [*self._station_number(first, sign=1), *self._station_number(second, sign=-1)]
        self.require([*difference, *exemption], high=big_m * unless_offset)

    def _station_number(self, task: int, sign: int) -> list[Term]:
        """Return the terms that add up to the number of the task's station, times `sign`."""
        return [(binary, sign * station) for station, binary in self.choices[task].items()]

    def start_from(self, best: Solution | None) -> None:
        """Give the solver this balance as a hint, if there is one and every task of it lies within its window."""
        if best is None:
            return
        station_of = best.station.tolist()
        if not all(station in choices for station, choices in zip(station_of, self.choices, strict=True)):
            return
        self.hint = {}
        for task, binary_of_station in enumerate(self.choices):
            for station, binary in binary_of_station.items():
                self.hint[binary] = int(station == station_of[task])

    def read(self, values: Sequence[float]) -> Ints:
        """Return each task's station in a solution. HiGHS's values are only nearly whole, so the largest one counts."""

        def chosen_station(binary_of_station: dict[int, int]) -> int:
            return max(binary_of_station, key=lambda station: values[binary_of_station[station]])

        return np.array([chosen_station(choices) for choices in self.choices], np.int64)

    def read_options(self, values: Sequence[float]) -> Ints | None:
        """Return each station's staffing option in a solution, or None if the line has no staffing options."""
        if not self.option_binaries:
            return None
        options = []
        for binaries in self.option_binaries:
            options.append(np.argmax([values[binary] for binary in binaries]))
        return np.array(options)

    def minimise_stations(self, least: int) -> None:
        """Minimise the stations in use, with a binary for each one beyond the `least` that are needed anyway."""
        is_open = {station: self.variable(0, 1) for station in range(least, self.stations)}
        for station in is_open:
            self.require([(self.load[station], 1), (is_open[station], -self.capacity)], high=0)
            for binary in self.held[station].values():
                self.require([(binary, 1), (is_open[station], -1)], high=0)
            if station > least:  # The open stations come first.
                self.require([(is_open[station], 1), (is_open[station - 1], -1)], high=0)
        self.objective = dict.fromkeys(is_open.values(), 1)
        self.offset = least

    def minimise_cycle_time(self, least: int) -> None:
        """Minimise the heaviest load, which is known to be at least `least`. The line must be single-manned."""
        heaviest = self.variable(least, self.capacity)
        for load in self.load:
            self.require([(load, 1), (heaviest, -1)], high=0)
        self.objective = {heaviest: 1}

    def minimise_moves(self) -> None:
        """Minimise the tasks that leave their current station: all that have one, less those that stay."""
        self.objective = {binary: -count for binary, count in stay_counts(self.problem, self.held).items()}
        self.offset = len(self.problem.network.current_station)

    def minimise_deviation(self) -> None:
        """Minimise the loads' absolute deviations from their mean, by Rachamadugu and Talbot's under- and overloads.

        Everything is multiplied by the number of stations, to keep it whole.
        """
        work = self.problem.work
        for load in self.load:
            underload = self.variable(0, work, is_branched=False)
            overload = self.variable(0, max(0, self.stations * self.capacity - work), is_branched=False)
            self.require([(load, self.stations), (underload, 1), (overload, -1)], low=work, high=work)
            self.objective |= {underload: 1, overload: 1}

    def minimise_pairwise_squares(self) -> None:
        """Minimise the squared loads by İmat's linearisation, with a variable for each station and pair of its tasks.

        A squared load is the sum of its tasks' squared times, plus twice the product of the times of each pair in it.
        The variable need only be forced up to 1 when the station has both tasks, since minimising keeps it down.
        """
        self.offset = sum(time * time for time in self.time)
        for binary_of_task in self.held:
            for first, second in combinations(binary_of_task, 2):
                has_both = self.variable(0, 1, is_branched=False)
                self.require([(binary_of_task[first], 1), (binary_of_task[second], 1), (has_both, -1)], high=1)
                self.objective[has_both] = 2 * self.time[first] * self.time[second]

    def deviations(self) -> list[int]:
        """Add and return a variable for each station's load less the mean load, which is rounded down.

        Also set `offset`, so that it and the squares of these variables add up to the sum of the squared loads.
        """
        mean = self.problem.work // self.stations
        self.offset = mean * (2 * self.problem.work - self.stations * mean)
        deviations = [self.variable(-mean, self.capacity - mean, is_branched=False) for _ in self.load]
        for load, deviation in zip(self.load, deviations, strict=True):
            self.require([(load, 1), (deviation, -1)], low=mean, high=mean)
        return deviations


def essential_arcs(problem: Problem) -> Iterator[tuple[int, int]]:
    """Yield the arcs that no longer path implies, which form the transitive reduction of the precedence graph."""
    link_start = problem.network.link_start[FORWARD].tolist()
    link = problem.network.link[FORWARD].tolist()
    reachable = [0] * problem.size  # Each task has the set of tasks that follow it, as bits.
    for task in reversed(range(problem.size)):
        # Successors are listed in rising order, so the first step of a longer path comes before the arc it implies.
        for successor in link[link_start[task] : link_start[task + 1]]:
            successor_bit = 1 << successor
            if not reachable[task] & successor_bit:
                reachable[task] |= reachable[successor] | successor_bit
                yield task, successor
