"""The assignment model that every programme starts from, and the objectives put on it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

import numpy as np

from balancing.core.objectives import Solution
from balancing.core.problem import FORWARD, Ints, Problem
from balancing.formulations.integer_model import Held, IntegerModel, Terms
from balancing.formulations.multi_manned import Scheduling
from balancing.formulations.rules import RULES, allowed_stations, stays
from balancing.formulations.staffing import add_loads, add_staffing_options


class AssignmentModel(IntegerModel):
    """A binary for each task and each station in its window, and a load for each station."""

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
        self.problem, self.stations, self.capacity = problem, stations, capacity
        self.time: list[int] = problem.network.time.tolist()
        self.at = [
            {station: self.variable(0, 1) for station in allowed_stations(problem, task, earliest[task], latest[task])}
            for task in range(problem.size)
        ]
        self.held: Held = [{} for _ in range(stations)]
        for task, choices in enumerate(self.at):
            self.require(((choice, 1) for choice in choices.values()), 1, 1)
            for station, choice in choices.items():
                self.held[station][task] = choice
        self.staffing_options = add_staffing_options(self, problem, self.held)
        self.scheduling = problem.multi_manning and Scheduling(self, problem, problem.multi_manning, self.at, self.held)
        if self.scheduling:
            self.scheduling.order(essential_arcs(problem))
        self.load = [] if problem.staffing else self._cap_loads()
        self._order_on_u() if problem.network.is_u else self._order(earliest, latest)
        for rule in RULES:
            rule(self, problem, self.held, self.staffing_options)

    def _cap_loads(self) -> list[int]:
        return add_loads(self, self.problem, self.held, self.capacity)

    def _order(self, earliest: Ints, latest: Ints) -> None:
        for before, after in essential_arcs(self.problem):
            if latest[before] > earliest[after]:
                self._no_later(before, after)

    def _order_on_u(self) -> None:
        """A binary for each task's leg. An arc binds the stations only where both its ends are on one."""
        is_back = [self.variable(0, 1) for _ in self.at]
        for before, after in essential_arcs(self.problem):
            self.require([(is_back[before], 1), (is_back[after], -1)], high=0)
            self._no_later(before, after, unless=[(is_back[after], 1)])
            self._no_later(after, before, unless=[(is_back[before], -1)], offset=1)

    def _no_later(self, one: int, other: int, unless: Terms = (), offset: int = 0) -> None:
        """`one` is at no later a station than `other`, unless these terms and the offset add up to 1."""
        far = self.stations
        freed = ((binary, -far * sign) for binary, sign in unless)
        self.require([*self._position(one, 1), *self._position(other, -1), *freed], high=far * offset)

    def _position(self, task: int, sign: int) -> Iterator[tuple[int, int]]:
        return ((choice, sign * station) for station, choice in self.at[task].items())

    def start_from(self, best: Solution | None) -> None:
        if best and all(station in choices for station, choices in zip(best.station.tolist(), self.at, strict=True)):
            self.hint = {
                choice: int(station == best.station[task])
                for task, choices in enumerate(self.at)
                for station, choice in choices.items()
            }

    def read(self, values: Sequence[float]) -> Ints:
        return np.array([max(choices, key=lambda station: values[choices[station]]) for choices in self.at], np.int64)

    def read_options(self, values: Sequence[float]) -> Ints | None:
        return (
            np.array([np.argmax([values[choice] for choice in row]) for row in self.staffing_options])
            if self.staffing_options
            else None
        )

    def minimise_stations(self, least: int) -> None:
        """A binary for each station beyond the `least` that are needed anyway."""
        is_open = [self.variable(0, 1) for _ in range(least, self.stations)]
        for number, station in enumerate(range(least, self.stations)):
            self.require([(self.load[station], 1), (is_open[number], -self.capacity)], high=0)
            for choice in self.held[station].values():
                self.require([(choice, 1), (is_open[number], -1)], high=0)
            if number:
                self.require([(is_open[number], 1), (is_open[number - 1], -1)], high=0)
        self.objective, self.offset = dict.fromkeys(is_open, 1), least

    def minimise_cycle_time(self, least: int) -> None:
        heaviest = self.variable(least, self.capacity)
        for load in self.load:
            self.require([(load, 1), (heaviest, -1)], high=0)
        self.objective = {heaviest: 1}

    def minimise_moves(self) -> None:
        self.objective = {choice: -count for choice, count in stays(self.problem, self.held).items()}
        self.offset = len(self.problem.network.current_station)

    def minimise_deviation(self) -> None:
        """Rachamadugu and Talbot's under- and overloads, times the number of stations to keep them whole."""
        work = self.problem.work
        for load in self.load:
            under = self.variable(0, work, is_branched=False)
            over = self.variable(0, max(0, self.stations * self.capacity - work), is_branched=False)
            self.require([(load, self.stations), (under, 1), (over, -1)], work, work)
            self.objective |= {under: 1, over: 1}

    def minimise_pairwise_squares(self) -> None:
        """İmat's linearisation: a variable for each pair of tasks that may share a station."""
        self.offset = sum(time * time for time in self.time)
        for held in self.held:
            for (one, first), (other, second) in combinations(held.items(), 2):
                both = self.variable(0, 1, is_branched=False)
                self.require([(first, 1), (second, 1), (both, -1)], high=1)
                self.objective[both] = 2 * self.time[one] * self.time[other]

    def deviations(self) -> list[int]:
        """Each load less the mean, rounded down. Their squares and `offset` sum to the squared loads."""
        level = self.problem.work // self.stations
        self.offset = level * (2 * self.problem.work - self.stations * level)
        deviations = [self.variable(-level, self.capacity - level, is_branched=False) for _ in self.load]
        for load, deviation in zip(self.load, deviations, strict=True):
            self.require([(load, 1), (deviation, -1)], level, level)
        return deviations


def essential_arcs(problem: Problem) -> Iterator[tuple[int, int]]:
    """The arcs that no path implies."""
    start, link = problem.network.link_start[FORWARD].tolist(), problem.network.link[FORWARD].tolist()
    reach = [0] * problem.size
    for task in reversed(range(problem.size)):
        for follower in link[start[task] : start[task + 1]]:  # rising, so any path's first step comes first
            if not reach[task] >> follower & 1:
                reach[task] |= reach[follower] | 1 << follower
                yield task, follower
