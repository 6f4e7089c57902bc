"""This module adds schedules to an assignment model, for stations where several operators work on one unit at once.

Each station has the same *operator slots*, which on a two-sided line are its left and its right side. A task takes as
many slots as its *crew*, and gets a start time. The stations lie end to end on one time axis, so that one no-overlap
constraint for each slot covers the whole line. They are one time unit apart, so that a task of no time is in only one.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from balancing.core import multi_manned_bounds
from balancing.core.multi_manning import NO_AREA, OPERATOR, STATION, MultiManning, Schedule
from balancing.core.problem import Problem
from balancing.formulations.integer_model import IntegerModel, Interval, TaskBinaries, station_sum, sum_of

# On a two-sided line, the list of workloads has those of the two sides at these indexes.
_SLOT_OF_SIDE_WORKLOAD = {1: 0, 2: 1}


class ScheduleVariables:
    """The variables that say who does each task and when. Creating them also adds their constraints to the model.

    `choices[task][station]` and `task_binaries[station][task]` are both the binary that puts a task at a station.
    """

    def __init__(
        self,
        model: IntegerModel,
        problem: Problem,
        multi_manning: MultiManning,
        choices: list[dict[int, int]],
        task_binaries: TaskBinaries,
    ) -> None:
        self._model = model
        self._problem = problem
        self._multi_manning = multi_manning
        self._task_binaries = task_binaries
        self._time: list[int] = problem.network.time.tolist()
        self._slots = range(multi_manning.operator_slots)
        self._start = [self._add_start(choices[task], self._time[task]) for task in range(problem.size)]
        self._uses_slot = [self._add_task_slots(task) for task in range(problem.size)]  # It is by [task][slot].
        self._is_staffed = [self._add_station_slots() for _ in task_binaries]  # It is by [station][slot].
        self._forbid_overlaps()
        self._cap_operators()
        self._cap_workloads()
        self._cap_operator_sums()

    def _add_start(self, binary_of_station: dict[int, int], time: int) -> int:
        """Add a variable for a task's start, so that the task lies within its station's part of the time axis."""
        capacity = self._problem.capacity
        station_length = capacity + 1
        start = self._model.variable(0, len(self._task_binaries) * station_length)
        minus_station_start = [(binary, -station * station_length) for station, binary in binary_of_station.items()]
        self._model.require([(start, 1), *minus_station_start], low=0, high=capacity - time)
        return start

    def _add_task_slots(self, task: int) -> list[int]:
        """Add a binary for each slot, and make the task take as many of its possible slots as its crew needs."""
        possible_slots = int(self._multi_manning.eligible_slots[task])  # It has one bit for each slot.
        crew = int(self._multi_manning.crew[task])
        uses_slot = [self._model.variable(0, (possible_slots >> slot) & 1) for slot in self._slots]
        self._model.require(sum_of(uses_slot), low=crew, high=crew)
        return uses_slot

    def _add_station_slots(self) -> list[int]:
        """Add a binary for each slot of one station, which says whether an operator works there."""
        return [self._model.variable(0, 1) for _ in self._slots]

    def add_precedence(self, arcs: Iterable[tuple[int, int]]) -> None:
        """Make the second task of each arc start no earlier than the first one ends."""
        for before, after in arcs:
            self._model.require([(self._start[after], 1), (self._start[before], -1)], low=self._time[before])

    def _forbid_overlaps(self) -> None:
        """Allow one task at a time for each operator, and in each area of the unit."""
        tasks = range(self._problem.size)
        for slot in self._slots:
            intervals = [Interval(self._start[task], self._time[task], self._uses_slot[task][slot]) for task in tasks]
            self._model.no_overlaps.append(intervals)
        area_of = self._multi_manning.area
        for area in set(area_of.tolist()) - {NO_AREA}:
            intervals = [Interval(self._start[task], self._time[task]) for task in np.flatnonzero(area_of == area)]
            self._model.no_overlaps.append(intervals)

    def _cap_operators(self) -> None:
        """Staff each slot that a task uses, and cap the operators of each station and of the whole line."""
        model = self._model
        all_slots: list[int] = []
        for binary_of_task, is_staffed in zip(self._task_binaries, self._is_staffed, strict=True):
            model.require(sum_of(is_staffed), high=self._multi_manning.max_headcount)
            for task, binary in binary_of_task.items():
                for slot in self._slots:
                    model.require([(binary, 1), (self._uses_slot[task][slot], 1), (is_staffed[slot], -1)], high=1)
            if not self._multi_manning.is_two_sided:
                # The slots are interchangeable, so the lower ones are staffed first to break the symmetry.
                for lower, higher in pairwise(is_staffed):
                    model.require([(lower, 1), (higher, -1)], low=0)
            all_slots += is_staffed
        model.require(sum_of(all_slots), high=self._multi_manning.max_total_operators)

    def _cap_workloads(self) -> None:
        """Make each station's work fit its operators: all the work, that of each side, and that of the busiest areas.

        The schedule implies these rows, but they let the solver find bounds far sooner.
        """
        capacity = self._problem.capacity
        for index, workload in enumerate(multi_manned_bounds.workloads(self._problem, self._multi_manning)):
            work = (self._problem.network.time * workload.headcount).tolist()
            side = _SLOT_OF_SIDE_WORKLOAD.get(index) if self._multi_manning.is_two_sided else None
            for binary_of_task, is_staffed in zip(self._task_binaries, self._is_staffed, strict=True):
                operators = is_staffed if side is None else [is_staffed[side]]
                load = station_sum(binary_of_task, work)
                self._model.require([*load, *sum_of(operators, coefficient=-capacity)], high=0)
                self._model.require(load, high=workload.lanes * capacity)

    def _cap_operator_sums(self) -> None:
        """State the sums that are capped for each operator, such as one product model's time under a peak time."""
        model = self._model
        network = self._problem.network
        columns = np.flatnonzero(network.limit[OPERATOR] < network.limit[STATION])
        if not len(columns):
            return
        for binary_of_task in self._task_binaries:
            for slot in self._slots:
                does_task = {task: model.variable(0, 1) for task in binary_of_task}
                for task, binary in binary_of_task.items():
                    model.require([(binary, 1), (self._uses_slot[task][slot], 1), (does_task[task], -1)], high=1)
                for column in columns:
                    total = [(binary, int(network.amount[task, column])) for task, binary in does_task.items()]
                    model.require(total, high=int(network.limit[OPERATOR, column]))

    def read(self, values: Sequence[float]) -> Schedule:
        """Return the schedule in a solution: each task's slots as bits, and its start on the whole line's axis."""
        slot_sets = []
        for uses_slot in self._uses_slot:
            slot_sets.append(sum(int(values[binary]) << slot for slot, binary in enumerate(uses_slot)))
        starts = [values[start] for start in self._start]
        return Schedule(np.array(slot_sets, np.int64), np.array(starts, np.int64))
