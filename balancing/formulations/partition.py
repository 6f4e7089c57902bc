"""Choosing whole stations from a list, so that each task is in one and the stations have an order."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from balancing.core.problem import Array, Ints, Problem
from balancing.formulations.integer_model import IntegerModel


class PartitionModel(IntegerModel):
    """For a straight line without rules. The sets' binaries come first, and then the count of empty stations."""

    def __init__(self, problem: Problem, stations: int, sets: Sequence[Ints], is_wanted: Callable[[], bool]) -> None:
        super().__init__(is_wanted)
        self._sets = sets
        self._holds = holds = np.zeros((len(sets), problem.size), np.bool_)
        for tasks in sets:
            holds[self.variable(0, 1), tasks] = True
        empty = self.variable(0, stations)
        self._exactly(stations, np.arange(empty + 1))
        for task in range(problem.size):
            self._exactly(1, np.flatnonzero(holds[:, task]))
        # Stations that no arc joins may share a rank, which spares the solver from ordering them.
        self._rank = rank = [self.variable(0, stations - 1) for _ in range(problem.size)]
        self.ties = [(number, rank[tasks[0]], rank[task]) for number, tasks in enumerate(sets) for task in tasks[1:]]
        for before, after in problem.arcs():
            is_shared = self.variable(0, 1)
            sharing = np.flatnonzero(holds[:, before] & holds[:, after]).tolist()
            self.require([(is_shared, -1), *((number, 1) for number in sharing)], 0, 0)
            self.require([(rank[after], 1), (rank[before], -1), (is_shared, 1)], low=1)

    def _exactly(self, count: int, variables: Ints) -> None:
        self.require(((variable, 1) for variable in variables.tolist()), count, count)

    def forbid_crossings(self, follows: Array) -> None:
        """The ranks forbid these too, but a linear relaxation sees them only so. `follows` is by [earlier, later]."""
        for clique in _crossings(self._holds, follows):
            self.require(((number, 1) for number in clique), high=1)

    def read(self, values: Sequence[float]) -> Ints:
        chosen = [tasks for tasks, value in zip(self._sets, values, strict=False) if value]
        station = np.empty(len(self._rank), np.int64)
        for number, tasks in enumerate(sorted(chosen, key=lambda tasks: values[self._rank[tasks[0]]])):
            station[tasks] = number
        return station


def _crossings(holds: Array, follows: Array) -> Iterator[list[int]]:
    """Two sets cross if each must come before the other. Here are groups of which any two cross, or share a task."""
    members = holds.astype(np.float32)
    precedes = members @ follows.astype(np.float32) @ members.T > 0
    crosses = precedes & precedes.T & (members @ members.T == 0)
    uncovered = crosses.copy()
    for one in range(len(holds)):
        while len(left := np.flatnonzero(uncovered[one])):
            others = np.flatnonzero(crosses[one] & holds[:, holds[left].sum(axis=0).argmax()])
            rivals = np.flatnonzero(crosses[others].all(axis=0))
            ones = rivals[holds[rivals, (holds[rivals].sum(axis=0) * holds[one]).argmax()]]
            uncovered[np.ix_(ones, others)] = uncovered[np.ix_(others, ones)] = False
            yield [*ones.tolist(), *others.tolist()]
