"""The ordinary line, with one operator at each station. It alone offers every objective."""

from dataclasses import replace

import numpy as np

from balancing.core.bounds import flattest_loads
from balancing.core.kinds.base import LineKind
from balancing.core.multi_manning import Schedule
from balancing.core.objectives import Key, Solution, key_of_loads, without_tie_breaks
from balancing.core.problem import INFINITE, Goal, Ints, Problem


class SingleMannedLine(LineKind):
    """A line on which a station's time is the sum of its tasks' times."""

    @property
    def max_headcount(self) -> int:
        """One, since every station has a single operator."""
        return 1

    def evaluate(self, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> Solution:
        """Return the balance with its key. Where stations are what counts, empty ones are left out first."""
        problem = self.problem
        stations = problem.stations
        if problem.objective in ("min_stations", "efficiency"):
            if not problem.is_anchored:
                is_used = np.bincount(station) > 0
                new_number = np.cumsum(is_used) - 1
                station = new_number[station]
            stations = int(station.max()) + 1
            if problem.objective == "efficiency":
                stations = max(stations, problem.min_stations)
        loads = problem.loads(station, stations)
        if problem.objective == "rebalance":
            return Solution((problem.moves(station), int(loads @ loads)), station, stations)
        return Solution(key_of_loads(problem, loads), station, stations)

    def first_bound(self) -> Key:
        """Bound the objective by bin packing, or by the flattest loads that the task times allow."""
        problem = self.problem
        time = problem.network.time
        min_stations = self._min_stations(problem.capacity)
        if min_stations > problem.stations:
            return self.infeasible_bound()
        match problem.objective:
            case "rebalance":
                return (self._moves_from_removed_stations(),)
            case "min_stations":
                return (min_stations,)
            case "efficiency":
                stations = max(min_stations, problem.min_stations)
                return (max(problem.work, stations * int(time.max())),)
        loads = flattest_loads(time, problem.stations)
        if loads[0] > problem.capacity:
            return self.infeasible_bound()
        key = key_of_loads(problem, np.array(loads, dtype=time.dtype))
        return without_tie_breaks(problem, key)

    def tie_breaks(self) -> list[Goal]:
        """Return no objective, since stations and operators are the same thing here."""
        return []

    def smoothing_problem(self, best: Solution) -> Problem:
        """Return the problem of smoothing on `best`'s stations, with no more moves or no longer cycle than it has."""
        problem = self.problem
        smoothing = replace(problem, objective="smoothness", stations=best.stations)
        if problem.objective == "min_stations":
            return smoothing
        if problem.objective == "rebalance":
            return replace(smoothing, move_limit=best.key[0])
        heaviest_load = int(problem.loads(best.station, best.stations).max())
        return replace(smoothing, capacity=max(1, heaviest_load))

    def _worst_smoothing_score(self) -> int:
        problem = self.problem
        if problem.is_too_fine:  # Python's own integers can exceed INFINITE
            return 2 * problem.stations * problem.work**2
        return INFINITE - 1
