"""The line on which several operators work on one unit at the same time, as on a two-sided line.

A balance here includes a schedule, which says who does each task and when it starts.
"""

from dataclasses import replace

import numpy as np

from balancing.core import multi_manned_bounds
from balancing.core.kinds.base import LineKind
from balancing.core.multi_manning import Schedule
from balancing.core.objectives import Key, Solution
from balancing.core.problem import Goal, Ints, Problem


class MultiMannedLine(LineKind):
    """A line on which a station's time is the end of its schedule."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        assert problem.multi_manning
        self.multi_manning = problem.multi_manning

    @property
    def max_headcount(self) -> int:
        """The most operators who may work in one station."""
        return self.multi_manning.max_headcount

    def evaluate(self, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> Solution:
        """Return the balance with its key, once needless empty stations and needless waits are left out."""
        assert schedule
        problem = self.problem
        if not problem.is_anchored:
            station = np.unique(station, return_inverse=True)[1]
        stations = problem.stations if self.multi_manning.is_count_fixed else int(station.max()) + 1
        earliest_starts = problem.starts(station, schedule)
        timed = Schedule(schedule.operator_slots.copy(), earliest_starts, problem.network.time)
        return Solution(self._key(station, stations, timed), station, stations, schedule=timed)

    def first_bound(self) -> Key:
        """Bound the objective by packing all the work, each side's and each area's into operators."""
        problem = self.problem
        needed = multi_manned_bounds.min_stations_and_operators(problem, self.multi_manning)
        if needed is None:
            return self.infeasible_bound()
        match problem.objective:
            case "min_stations":
                return (needed.stations,)
            case "min_operators":
                return (needed.operators,)
            case "min_cycle_time":
                return (multi_manned_bounds.min_cycle_time(problem, self.multi_manning),)
            case "rebalance":
                return (self._moves_from_removed_stations(),)
        return (0,)

    def tie_breaks(self) -> list[Goal]:
        """Save operators and then stations, leaving out whichever is the objective or is fixed."""
        objective = self.problem.objective
        if objective == "min_operators":
            return ["min_stations"]
        if objective == "min_stations" or self.multi_manning.is_count_fixed:
            return ["min_operators"]
        return ["min_operators", "min_stations"]

    def smoothing_problem(self, best: Solution) -> Problem:
        """Return the problem of smoothing at `best`'s score, on no more stations than it has."""
        smoothing = self._smoothing_within_score_of(best)
        if self.multi_manning.is_count_fixed:
            return smoothing
        return replace(smoothing, stations=best.stations)

    def count_model_choices(self, placements: int, stations: int) -> int:
        """Count a variable for each placement of a task, and one for each operator slot that might do it there."""
        return placements * (1 + self.multi_manning.operator_slots)

    def _worst_smoothing_score(self) -> int:
        return self.max_headcount * self.problem.work**2

    def _key(self, station: Ints, stations: int, schedule: Schedule) -> Key:
        """Return the score and its tie-breaks, followed by the operators' squared loads and their total waiting."""
        time = self.problem.network.time
        task, operator = self.multi_manning.by_operator(station, schedule)  # one entry for each task of each operator
        operators = int(operator.max()) + 1
        loads = np.zeros(operators, time.dtype)
        np.add.at(loads, operator, time[task])
        finishing_times = np.zeros(operators, time.dtype)
        np.maximum.at(finishing_times, operator, (schedule.start + time)[task])
        squares = sum(load * load for load in loads.tolist())
        waiting = int(finishing_times.sum() - loads.sum())
        match self.problem.objective:
            case "min_operators":
                return operators, stations, squares, waiting
            case "min_stations":
                return stations, operators, squares, waiting
            case "min_cycle_time":
                return int(finishing_times.max()), operators, stations, squares, waiting
            case "rebalance":
                return self.problem.moves(station), operators, squares, waiting
        return squares, waiting
