"""This module states line balancing as set partitioning: choose whole stations from a list of possible task sets.

Each task must be in exactly one chosen set, and the chosen sets must have an order that respects precedence. Variables
are indexes, and a row keeps a sum of (variable, coefficient) terms between two limits.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from balancing.core.problem import Array, Ints, Problem
from balancing.formulations.integer_model import ConditionalEquality, IntegerModel, sum_of


class PartitionModel(IntegerModel):
    """A model that fills exactly `stations` stations of a straight line without rules, each with a set or with nothing.

    Variable number i is the binary that chooses `sets[i]`. The variable after those counts the empty stations.
    """

    def __init__(self, problem: Problem, stations: int, sets: Sequence[Ints], is_wanted: Callable[[], bool]) -> None:
        super().__init__(is_wanted)
        self._sets = sets
        self._holds = np.zeros((len(sets), problem.size), np.bool_)  # It is indexed by [set, task].
        for tasks in sets:
            is_chosen = self.variable(0, 1)
            self._holds[is_chosen, tasks] = True
        empty_stations = self.variable(0, stations)
        self.require(sum_of([*range(len(sets)), empty_stations]), low=stations, high=stations)
        for task in range(problem.size):
            self.require(sum_of(np.flatnonzero(self._holds[:, task]).tolist()), low=1, high=1)
        self._rank = [self.variable(0, stations - 1) for _ in range(problem.size)]
        self._order_by_rank(problem)

    def _order_by_rank(self, problem: Problem) -> None:
        """Give all the tasks of a chosen set one rank, which must rise along each arc that leaves the set.

        Stations that no arc joins may share a rank, which spares the solver from ordering them.
        """
        rank = self._rank
        for is_chosen, tasks in enumerate(self._sets):
            self.equalities += [ConditionalEquality(is_chosen, rank[tasks[0]], rank[task]) for task in tasks[1:]]
        for before, after in problem.arcs():
            share_a_station = self.variable(0, 1)
            sets_with_both = np.flatnonzero(self._holds[:, before] & self._holds[:, after]).tolist()
            self.require([(share_a_station, -1), *sum_of(sets_with_both)], low=0, high=0)
            self.require([(rank[after], 1), (rank[before], -1), (share_a_station, 1)], low=1)

    def forbid_crossings(self, follows: Array) -> None:
        """Forbid any two sets of which each would have to come before the other.

        The ranks forbid them too, but a linear relaxation sees that only from these rows. `follows[earlier, later]`
        says whether a path of arcs leads from one task to the other.
        """
        for clique in _crossing_cliques(self._holds, follows):
            self.require(sum_of(clique), high=1)

    def read(self, values: Sequence[float]) -> Ints:
        """Return each task's station in a solution, with the chosen sets in the order of their ranks."""
        chosen = [tasks for tasks, is_chosen in zip(self._sets, values, strict=False) if is_chosen]
        chosen.sort(key=lambda tasks: values[self._rank[tasks[0]]])
        station_of = np.empty(len(self._rank), np.int64)
        for station, tasks in enumerate(chosen):
            station_of[tasks] = station
        return station_of


def _crossing_cliques(holds: Array, follows: Array) -> Iterator[list[int]]:
    """Yield groups of sets of which at most one can be chosen, until every crossing pair is in some group.

    Two disjoint sets *cross* if each must come before the other. A group has two halves. The sets of one half all share
    a task, and each of them crosses every set of the other half. `holds` is indexed by [set, task].
    """
    membership = holds.astype(np.float32)  # Matrix products are far faster in floating point.
    precedes = membership @ follows.astype(np.float32) @ membership.T > 0
    are_disjoint = membership @ membership.T == 0
    crosses = precedes & precedes.T & are_disjoint
    uncovered = crosses.copy()
    for seed in range(len(holds)):
        while uncovered[seed].any():
            # The far half is the sets that cross the seed and hold the commonest task among its uncovered partners.
            far_task = holds[uncovered[seed]].sum(axis=0).argmax()
            far_half = np.flatnonzero(crosses[seed] & holds[:, far_task])
            # The near half is the sets that cross all of those and hold the commonest of the seed's tasks among them.
            candidates = np.flatnonzero(crosses[far_half].all(axis=0))
            near_task = np.where(holds[seed], holds[candidates].sum(axis=0), 0).argmax()
            near_half = candidates[holds[candidates, near_task]]
            uncovered[np.ix_(near_half, far_half)] = False
            uncovered[np.ix_(far_half, near_half)] = False
            yield [*near_half.tolist(), *far_half.tolist()]
