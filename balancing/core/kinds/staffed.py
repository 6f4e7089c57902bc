"""The lines on which each station takes one of several staffing options: parallel stations, or a roster.

A balance gives `station`, the station of each task, and `option`, the staffing option of each station. A station needs
its load divided by its option's rate for each unit. The last entry of every key is the sum, over the operators, of the
square of that time, so that the more even balance wins a full tie.
"""

from abc import abstractmethod
from dataclasses import replace

import numpy as np

from balancing.core import staffing_bounds
from balancing.core.kinds.base import LineKind
from balancing.core.multi_manning import Schedule
from balancing.core.objectives import Key, Solution
from balancing.core.problem import INFINITE, Goal, Ints, Problem, sums_by_station
from balancing.model.quantities import Number, at_least

_SQUARES_SCALE = 2**56  # turns a sum of squared shares of the work into a whole number below INFINITE


class StaffedLine(LineKind):
    """What lines with parallel stations and lines with a roster have in common."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        assert problem.staffing_options
        self.options = problem.staffing_options

    @property
    def max_headcount(self) -> int:
        """The operators of the largest staffing option."""
        return int(self.options.headcount.max())

    def evaluate(self, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> Solution:
        """Return the balance with its key, once needless gaps and needless operators are left out."""
        assert option is not None
        station, option = self._close_gaps(station, option)
        option = self._smallest_sufficient(station, option)
        return Solution(self._key(station, option), station, len(option), option)

    def first_bound(self) -> Key:
        """Bound the objective by the work that the staffing options can hold."""
        problem = self.problem
        capacities = self.options.capacities(problem.capacity)
        min_stations = self._min_stations(max(1, int(capacities.max())))
        if min_stations > problem.stations or staffing_bounds.is_ruled_out(problem, self.options):
            return self.infeasible_bound()
        parallel_stations = staffing_bounds.parallel_stations_needed(problem, self.options, capacities)
        extra_stations = int(parallel_stations.sum()) - problem.size
        match problem.objective:
            case "rebalance":
                return (self._moves_from_removed_stations(),)
            case "min_stations":
                return (max(min_stations, self._min_cap_that_holds_the_work()),)
            case "min_operators":
                return (max(min_stations + extra_stations, self._min_cap_that_holds_the_work()),)
            case "min_extra_stations":
                return (max(extra_stations, self._min_cap_that_holds_the_work()),)
            case "min_cycle_time":
                return (staffing_bounds.min_cycle_score(problem, self.options),)
        return (0,)

    def objective_value(self, score: int) -> Number:
        """Convert a score to the objective's value. A cycle time is a fraction here, on a scale of its own."""
        if self.problem.objective == "min_cycle_time":
            return at_least(self.options.cycle_of(score) * self.problem.unit)
        return super().objective_value(score)

    def count_model_choices(self, placements: int, stations: int) -> int:
        """Count a variable for each placement of a task, and one for each staffing option at each station."""
        return placements + stations * len(self.options.rates)

    @abstractmethod
    def _smallest_sufficient(self, station: Ints, option: Ints) -> Ints:
        """Return each station's staffing option, without the operators that its work does not need."""

    @abstractmethod
    def _leading_key(self, station: Ints, option: Ints) -> Key:
        """Return the score and the tie-breaks that come before the evenness of the operators' times."""

    def _worst_smoothing_score(self) -> int:
        return INFINITE - 1

    def _min_cap_that_holds_the_work(self) -> int:
        return staffing_bounds.min_score_that_holds_the_work(self.problem, self.options, self.worst_score())

    def _close_gaps(self, station: Ints, option: Ints) -> tuple[Ints, Ints]:
        """Leave out empty stations where their numbers do not matter, and pad the line to a fixed number of them."""
        used = np.flatnonzero(np.bincount(station))
        new_numbers = used if self.problem.is_anchored else np.arange(len(used))
        stations = self.problem.stations if self.options.is_count_fixed else new_numbers[-1] + 1
        new_option = np.full(stations, self.options.vacant)
        new_option[new_numbers] = option[used]
        return new_numbers[np.searchsorted(used, station)], new_option

    def _key(self, station: Ints, option: Ints) -> Key:
        options = self.options
        share_of_work = (options.loads(station, option) / max(1, options.total)).astype(np.float64)
        # Measured against the slowest option, no operator's time exceeds 1.
        operator_time = share_of_work / options.speeds[option] * options.speeds.min()
        squares = int(options.headcount[option] @ operator_time**2 * _SQUARES_SCALE)
        return *self._leading_key(station, option), squares

    def _count_operators(self, option: Ints) -> int:
        return int(self.options.headcount[option].sum())

    def _cycle_score(self, station: Ints, option: Ints) -> int:
        """Return the score of the longest time that any station needs for one unit."""
        return self.options.longest(self.options.loads(station, option), option)


class ParallelLine(StaffedLine):
    """A line on which a station may be duplicated, so that its copies take units in turn."""

    def tie_breaks(self) -> list[Goal]:
        """Save operators first, unless something else fixes them, and then extra stations."""
        objective = self.problem.objective
        if objective == "min_stations":
            return ["min_operators"]
        if objective == "min_operators" or self.options.is_count_fixed:
            return ["min_extra_stations"]
        return ["min_operators", "min_extra_stations"]

    def smoothing_problem(self, best: Solution) -> Problem:
        """Return the problem of smoothing at `best`'s score, on no more stations than it has."""
        smoothing = self._smoothing_within_score_of(best)
        if self.options.is_count_fixed:
            return smoothing
        return replace(smoothing, stations=best.stations)

    def _smallest_sufficient(self, station: Ints, option: Ints) -> Ints:
        problem = self.problem
        if self.options.need is not None:  # each station's longest task fixes its parallel stations
            return option
        cycle_score = self._cycle_score(station, option) if problem.objective == "min_cycle_time" else problem.capacity
        loads = self.options.loads(station, option)
        amounts = sums_by_station(problem.network.amount, station, len(option))
        # Both tables are indexed by [station, option], and the options rise in size.
        holds_load = loads[:, None] <= self.options.capacities(cycle_score)
        holds_amounts = (amounts[:, None] <= problem.network.limit).all(axis=2)
        smallest: Ints = (holds_load & holds_amounts).argmax(axis=1)
        return np.minimum(option, smallest)

    def _leading_key(self, station: Ints, option: Ints) -> Key:
        stations = len(option)
        operators = self._count_operators(option)
        extra_stations = operators - stations
        match self.problem.objective:
            case "min_operators":
                return operators, extra_stations
            case "min_stations":
                return stations, operators
            case "min_extra_stations":
                return (extra_stations,)
            case "min_cycle_time":
                return self._cycle_score(station, option), operators, extra_stations
            case "rebalance":
                return self.problem.moves(station), operators, extra_stations
        return ()


class RosterLine(StaffedLine):
    """A line on which each station is given to one person of a roster, with that person's pace and skills."""

    def tie_breaks(self) -> list[Goal]:
        """Trade stations and operators only where zones or moves can force an empty station, so that they differ."""
        if not self.problem.is_anchored:
            return []
        match self.problem.objective:
            case "min_operators":
                return ["min_stations"]
            case "min_stations":
                return ["min_operators"]
        return []

    def smoothing_problem(self, best: Solution) -> Problem:
        """Return the problem of smoothing at `best`'s score. People who are on the roster anyway may share the work."""
        return self._smoothing_within_score_of(best)

    def _smallest_sufficient(self, station: Ints, option: Ints) -> Ints:
        return option  # a station with work has one person, and no fewer will do

    def _leading_key(self, station: Ints, option: Ints) -> Key:
        match self.problem.objective:
            case "min_operators":
                return self._count_operators(option), len(option)
            case "min_stations":
                return len(option), self._count_operators(option)
            # The roster is there to be used, so saving people breaks no tie of the other objectives.
            case "min_cycle_time":
                return (self._cycle_score(station, option),)
            case "rebalance":
                return (self.problem.moves(station),)
        return ()
