"""The interface that every kind of line implements.

A balance's *key* is a tuple of whole numbers, and the lower key is the better. Its first entry is the *score*, which is
the value of the objective. The further entries break ties.
"""

from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np

from balancing.core.arithmetic import ceil_div
from balancing.core.bounds import fewest_stations, stations_for_rules
from balancing.core.multi_manning import Schedule
from balancing.core.objectives import Key, Solution
from balancing.core.problem import INFINITE, Goal, Ints, Problem
from balancing.model.quantities import Number, at_least, plain
from balancing.scoring.metrics import balance_index


class LineKind(ABC):
    """How the balances of one problem are ordered and bounded, given how its stations are staffed."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def evaluate(self, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> Solution:
        """Tidy a feasible balance, such as by closing needless gaps, and return it with its key.

        `station` gives each task's station. Kinds with staffing options also need `option`, which gives each station's,
        and multi-manned lines need the `schedule`.
        """

    @abstractmethod
    def first_bound(self) -> Key:
        """Return a key that no balance can beat, as far as arithmetic shows without any search."""

    @abstractmethod
    def tie_breaks(self) -> list[Goal]:
        """Return the objectives to lower in turn among equally good balances, before the loads are smoothed."""

    @abstractmethod
    def smoothing_problem(self, best: Solution) -> Problem:
        """Return the problem of evening out the loads among the balances that score no worse than `best`."""

    @property
    @abstractmethod
    def max_headcount(self) -> int:
        """The most operators that one station can have."""

    @abstractmethod
    def _worst_smoothing_score(self) -> int:
        """Return a score that no balance exceeds, where the objective measures how even the loads are."""

    def count_model_choices(self, placements: int, stations: int) -> int:
        """Estimate the binary variables of an integer model with `placements` possible pairs of task and station."""
        return placements

    def worst_score(self) -> int:
        """Return a score that no balance exceeds, so that a bound above it proves the problem infeasible."""
        problem = self.problem
        match problem.objective:
            case "min_stations":
                return problem.stations
            case "min_operators":
                return min(problem.caps.operators, problem.stations * self.max_headcount)
            case "min_extra_stations":
                return min(problem.caps.extra_stations, problem.stations * (self.max_headcount - 1))
            case "min_cycle_time" | "lexicographic":
                return problem.capacity
            case "efficiency":
                return problem.stations * problem.capacity
            case "rebalance":
                return min(problem.move_limit, len(problem.network.current_station))
            case _:
                return self._worst_smoothing_score()

    def infeasible_bound(self) -> Key:
        """Return the bound which says that there is no balance at all."""
        return (max(INFINITE, self.worst_score() + 1),)

    def no_worse_than(self, best: Solution) -> Problem:
        """Return this problem with its objective turned into a cap, at the score that `best` has under it."""
        score = self.evaluate(best.station, best.option, best.schedule).key[0]
        return self.problem.capped(self.problem.caps_for_score(score))

    def objective_value(self, score: int) -> Number:
        """Convert a score, or a bound on it, to the objective's value in the caller's own unit of time."""
        problem = self.problem
        match problem.objective:
            case "min_stations" | "min_operators" | "rebalance":
                return int(score)
            case "smoothness":
                return plain(score * problem.unit**2)
            case "mad":
                return plain(score * problem.unit / problem.stations**2)
            case "equal_piles" | "mixed_model":
                return balance_index(score, problem.work, problem.stations)
            case "efficiency":
                return plain(score * problem.unit)
            case _:
                return at_least(score * problem.unit)

    def _min_stations(self, capacity: int) -> int:
        """Return a lower bound on the stations, if each holds at most `capacity` of work."""
        problem = self.problem
        network = problem.network
        largest_apart_group = int(np.diff(network.member_start).max(initial=0))
        needed = max(1, ceil_div(problem.work, capacity), largest_apart_group)
        if needed > problem.stations or problem.is_too_fine:  # the stronger bounds need 64-bit numbers
            return needed
        return max(needed, fewest_stations(network.time, capacity), stations_for_rules(network, capacity))

    def _moves_from_removed_stations(self) -> int:
        """Count the tasks that must move because their current station lies beyond the end of the line."""
        return int((self.problem.network.current_station >= self.problem.stations).sum())

    def _smoothing_within_score_of(self, best: Solution) -> Problem:
        """Return the problem of smoothing under the present caps, with the objective capped at `best`'s score."""
        return replace(self.no_worse_than(best), objective="smoothness")
