"""The schedule within a programme's stations, where operators work at once."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from balancing.core import multi_manned_bounds
from balancing.core.multi_manning import NO_AREA, OPERATOR, STATION, MultiManning, Schedule
from balancing.core.problem import Problem
from balancing.formulations.integer_model import Held, IntegerModel, Interval


class Scheduling:
    """The stations lie end to end on one time axis, a tick apart so that a task of no time is in only one of them."""

    def __init__(
        self, programme: IntegerModel, problem: Problem, multi_manning: MultiManning, at: Held, held: Held
    ) -> None:
        self._programme, self._problem, self._teams, self._held = programme, problem, multi_manning, held
        self._time: list[int] = problem.network.time.tolist()
        self.start = [self._start_within(choices, time) for choices, time in zip(at, self._time, strict=True)]
        self.seated = [self._seats(task) for task in range(problem.size)]
        self._is_taken = [[programme.variable(0, 1) for _ in range(multi_manning.operator_slots)] for _ in held]
        for rule in (self._one_task_at_a_time, self._team_sizes, self._loads, self._peaks):
            rule()

    def _start_within(self, choices: dict[int, int], time: int) -> int:
        capacity = self._problem.capacity
        start = self._programme.variable(0, len(self._held) * (capacity + 1))
        offset = ((choice, -station * (capacity + 1)) for station, choice in choices.items())
        self._programme.require([(start, 1), *offset], 0, capacity - time)
        return start

    def _seats(self, task: int) -> list[int]:
        able, crew = int(self._teams.able[task]), int(self._teams.crew[task])
        operator_slots = [self._programme.variable(0, able >> seat & 1) for seat in range(self._teams.operator_slots)]
        self._programme.require(((seat, 1) for seat in operator_slots), crew, crew)
        return operator_slots

    def order(self, arcs: Iterable[tuple[int, int]]) -> None:
        for before, after in arcs:
            self._programme.require([(self.start[after], 1), (self.start[before], -1)], low=self._time[before])

    def _one_task_at_a_time(self) -> None:
        intervals = list(map(Interval, self.start, self._time))
        for operator_slots in zip(*self.seated, strict=True):
            self._programme.disjoint.append(
                [interval._replace(is_present=seat) for interval, seat in zip(intervals, operator_slots, strict=True)]
            )
        for area in set(self._teams.area.tolist()) - {NO_AREA}:
            self._programme.disjoint.append([intervals[task] for task in np.flatnonzero(self._teams.area == area)])

    def _team_sizes(self) -> None:
        require, multi_manning = self._programme.require, self._teams
        for choices, team in zip(self._held, self._is_taken, strict=True):
            require(((seat, 1) for seat in team), high=multi_manning.most)
            for task, choice in choices.items():
                for is_seated, is_taken in zip(self.seated[task], team, strict=True):
                    require([(choice, 1), (is_seated, 1), (is_taken, -1)], high=1)
            for lower, higher in pairwise(() if multi_manning.is_two_sided else team):  # seats are alike
                require([(lower, 1), (higher, -1)], low=0)
        require(((seat, 1) for team in self._is_taken for seat in team), high=multi_manning.most_operators)

    def _loads(self) -> None:
        """The schedule implies these, but they bound far sooner."""
        capacity = self._problem.capacity
        for number, demand in enumerate(multi_manned_bounds.workloads(self._problem, self._teams)):
            work = (self._problem.network.time * demand.headcount).tolist()
            for choices, team in zip(self._held, self._is_taken, strict=True):
                operator_slots = team[number - 1 : number] if self._teams.is_two_sided and number in (1, 2) else team
                load = [(choice, work[task]) for task, choice in choices.items()]
                self._programme.require([*load, *((seat, -capacity) for seat in operator_slots)], high=0)
                self._programme.require(load, high=demand.lanes * capacity)

    def _peaks(self) -> None:
        programme, network = self._programme, self._problem.network
        columns = np.flatnonzero(network.limit[OPERATOR] < network.limit[STATION])
        for choices in self._held if len(columns) else ():
            for seat in range(self._teams.operator_slots):
                does = {task: programme.variable(0, 1) for task in choices}
                for task, choice in choices.items():
                    programme.require([(choice, 1), (self.seated[task][seat], 1), (does[task], -1)], high=1)
                for column in columns:
                    amounts = ((binary, int(network.amount[task, column])) for task, binary in does.items())
                    programme.require(amounts, high=int(network.limit[OPERATOR, column]))

    def read(self, values: Sequence[float]) -> Schedule:
        operator_slots = [sum(int(values[binary]) << seat for seat, binary in enumerate(row)) for row in self.seated]
        return Schedule(np.array(operator_slots, np.int64), np.array([values[start] for start in self.start], np.int64))
