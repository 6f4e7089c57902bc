"""This module cuts off balances that fit only because their numbers were rounded down.

A *cut* is one more capped sum for the rounded problem. Every balance that is valid in the exact numbers keeps to it, so
bounds still hold, but the offending balance breaks it. The simplest cut counts each task of an overfull station as 1,
and allows one fewer than all of them in any station.

The capped sums of a problem are its *columns*: the task times first, and then each amount that a rule caps.
"""

from dataclasses import replace

import numpy as np

from balancing.core.objectives import Solution
from balancing.core.problem import Array, Ints, Problem, sums_by_station
from balancing.core.rounding_grid import RoundingGrids
from balancing.solving.fine_sums import CappedSum, caps_by_column, tightest_sum

_TIME_COLUMN = 0
# A column that has needed more cuts than this is added whole, in finer numbers. That binds every task, which turns the
# search's dominance rules off, so a few single cuts are tried first.
_MAX_CUTS_BEFORE_A_FINE_SUM = 4


class Cuts:
    """The cuts that have been collected for one exact problem."""

    def __init__(self, grids: RoundingGrids) -> None:
        self._grids = grids
        self._cuts: list[CappedSum] = []
        self._cuts_per_column = [0] * len(grids.columns)

    def forbid_violations(self, exact: Problem, solution: Solution) -> bool:
        """Add a cut for each station of this balance that breaks an exact cap. Return False if none does."""
        cuts_before = len(self._cuts)
        option = np.zeros(solution.stations, np.int64) if solution.option is None else solution.option
        for column, caps in enumerate(caps_by_column(exact)):
            self._forbid_overfull_stations(exact, solution.station, option, column, caps)
        for risky_station in exact.too_risky(solution.station):
            # A line with a cap on the risk has only one staffing option.
            self._forbid_together(solution.station == risky_station, is_too_much=np.ones(1, np.bool_))
        return len(self._cuts) > cuts_before

    def _forbid_overfull_stations(
        self, exact: Problem, station_of: Ints, option_of: Ints, column: int, caps: Array
    ) -> None:
        """Add a cut for each station whose sum in this column exceeds the cap of its staffing option.

        `station_of` gives each task's station, and `option_of` gives each station's staffing option.
        """
        # The values are indexed by [row, task]. There is a single row, unless people have task times of their own.
        values = np.array(self._grids.columns[column], object).reshape(-1, exact.size)
        if exact.staffing_options and column == _TIME_COLUMN:
            row_of_option = exact.staffing_options.row
        else:
            row_of_option = np.zeros(len(caps), np.int64)
        row_of_station = row_of_option[option_of]
        task_values = values[row_of_station[station_of], np.arange(exact.size)]
        sums = sums_by_station(task_values, station_of, len(option_of))
        for station in np.flatnonzero(sums > caps[option_of]):
            is_member = (station_of == station) & (values[row_of_station[station]] > 0)
            sum_by_option = values[:, is_member].sum(axis=1)[row_of_option]
            self._forbid_together(is_member, is_too_much=sum_by_option > caps)
            self._cuts_per_column[column] += 1

    def _forbid_together(self, is_member: Array, is_too_much: Array) -> None:
        """Forbid a station to hold all the tasks marked in `is_member`, if `is_too_much` marks its staffing option."""
        member_count = int(is_member.sum())
        limits = np.where(is_too_much.astype(np.bool_), member_count - 1, member_count)
        self._cuts.append(CappedSum(is_member.astype(np.int64), limits))

    def rounded_problem(self, exact: Problem) -> Problem:
        """Return the problem rounded down, with each cut as a further capped sum."""
        rounded_down = self._grids.rounded(exact)
        cuts = list(self._cuts)
        for column, caps in enumerate(caps_by_column(exact)):
            values = self._grids.columns[column]
            has_one_value_per_task = len(values) == exact.size
            if self._cuts_per_column[column] > _MAX_CUTS_BEFORE_A_FINE_SUM and has_one_value_per_task:
                cuts.append(tightest_sum(values, caps.tolist(), self._grids.grids[column].below))
        network = rounded_down.network
        amount = np.column_stack([network.amount, *(cut.amounts for cut in cuts)])
        limit = np.column_stack([network.limit, *(cut.limits for cut in cuts)])
        return replace(rounded_down, network=network._replace(amount=amount, limit=limit))
