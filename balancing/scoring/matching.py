"""This module assigns the people of a roster to stations, so that the worst pairing is as good as possible.

That is a bottleneck assignment problem, on a table with a row for each station and a column for each person. The worst
pairings are those in which the person cannot do one of the station's tasks. Next come those that exceed the cycle time
or the peak time. Otherwise the heavier load is the worse. Bisection finds the lowest cost at which every station can
still have a person.

Work is time at a pace of 1, in whole ticks of the roster, so a load is the work times the tick, divided by the pace. A
task has its standard work, unless the person has an own time for it. A task is known by its index in `line.tasks`.
"""

from bisect import bisect_left
from collections import defaultdict
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from balancing.scoring.case import Case
from balancing.scoring.staffing import peak_load_at

# These are the penalties of a pairing. They add up, and any penalty outweighs any difference in load.
_NO_PENALTY = 0
_OVER_CAP_PENALTY = 1
_CANNOT_DO_PENALTY = 2

_ALL_COLUMNS = -1  # As a bitset, this has every bit set.


def match_people(case: Case) -> dict[int, int]:
    """Return the person at each station that has work, keeping those whom the case already names.

    If the roster is too small, the last stations get nobody.
    """
    given = dict(case.choices.people)
    taken_people = set(given.values())
    free_people = [person for person in range(len(case.line.roster)) if person not in taken_people]
    unstaffed_stations = [station for station in case.tasks_by_station if station not in given]
    stations = unstaffed_stations[: len(free_people)]
    if not stations:
        return given
    costs = _PairingTable(case, stations, free_people).costs()
    row_of_column = _bottleneck_matching(costs)
    return given | {stations[row]: free_people[column] for column, row in row_of_column.items()}


class _PairingTable:
    """The costs of putting each of some people (the columns) at each of some stations (the rows).

    Most cells follow from the station's standard work and the person's pace, and are computed in bulk. Only the cells
    that involve a person's own times are computed one by one.
    """

    def __init__(self, case: Case, stations: list[int], people: list[int]) -> None:
        self._case = case
        self._stations = stations
        self._people = people
        self._row_of_task: dict[int, int] = {}
        self._standard_work: list[int] = []  # One entry for each row.
        for row, station in enumerate(stations):
            tasks = case.task_indexes(station)
            self._row_of_task.update(dict.fromkeys(tasks, row))
            self._standard_work.append(sum(case.roster.standard[task] for task in tasks))

    def costs(self) -> NDArray[np.int64]:
        """Return a table of whole numbers that order the pairings by their penalty first, and then by their load."""
        loads, penalties = self._loads_and_penalties_by_pace()
        for column, person in enumerate(self._people):
            for row, work in self._work_with_own_times(person).items():
                loads[row, column], penalties[row, column] = self._load_and_penalty(row, person, work)
            impossible_tasks = self._row_of_task.keys() & self._case.roster.cannot[person]
            impossible_rows = {self._row_of_task[task] for task in impossible_tasks}
            penalties[list(impossible_rows), column] += _CANNOT_DO_PENALTY
        _, load_ranks = np.unique(loads, return_inverse=True)
        # Every rank is below the number of cells, so a penalty of that size outweighs it.
        return penalties * loads.size + load_ranks.reshape(loads.shape)

    def _loads_and_penalties_by_pace(self) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        """Return the table of loads and the table of penalties, as if everyone could do every task at their pace."""
        roster = self._case.roster
        paces = [roster.pace[person] for person in self._people]
        distinct_paces = sorted(set(paces))
        pace_ranks = np.array([bisect_left(distinct_paces, pace) for pace in paces])

        # The arrays hold Python's unbounded integers, so that each load is rounded only once, by the division.
        work = np.array(self._standard_work, object)
        numerators = np.outer(work, np.array([pace.denominator for pace in distinct_paces], object))
        denominators = np.array([roster.tick.denominator * pace.numerator for pace in distinct_paces], object)
        loads_by_pace = (numerators / denominators).astype(np.float64)
        loads = loads_by_pace[:, pace_ranks]

        # Rounded loads must not decide whether a cap holds. Comparing the ranks of the exact paces avoids that.
        min_paces = [self._min_pace(row) for row in range(len(self._stations))]
        min_pace_ranks = np.array([bisect_left(distinct_paces, pace) for pace in min_paces])
        is_too_slow = pace_ranks < min_pace_ranks[:, np.newaxis]
        return loads, np.where(is_too_slow, _OVER_CAP_PENALTY, _NO_PENALTY)

    def _min_pace(self, row: int) -> Fraction:
        """Return the slowest pace at which a row's standard work meets both the cycle time and the peak time."""
        case = self._case
        min_pace = Fraction(0)
        if case.terms.cycle_time:
            min_pace = self._standard_work[row] * case.roster.tick / case.terms.cycle_time
        if case.terms.peak_time:
            min_pace = max(min_pace, peak_load_at(case, self._stations[row]) / case.terms.peak_time)
        return min_pace

    def _work_with_own_times(self, person: int) -> dict[int, int]:
        """Return a person's work in each row that holds a task for which they have a time of their own."""
        roster = self._case.roster
        change_by_row: dict[int, int] = defaultdict(int)
        for task, own_work in roster.own[person].items():
            if task in self._row_of_task:
                change_by_row[self._row_of_task[task]] += own_work - roster.standard[task]
        return {row: self._standard_work[row] + change for row, change in change_by_row.items()}

    def _load_and_penalty(self, row: int, person: int, work: int) -> tuple[float, int]:
        """Return the load of a person who has this much work in a row, and the penalty if that exceeds a cap."""
        case = self._case
        cycle_time = case.terms.cycle_time
        pace = case.roster.pace[person]
        # The load is kept as two integers, because a `Fraction` for each cell would take several times as long.
        numerator = work * pace.denominator
        denominator = case.roster.tick.denominator * pace.numerator
        load = numerator / denominator
        if cycle_time is not None and numerator * cycle_time.denominator > cycle_time.numerator * denominator:
            return load, _OVER_CAP_PENALTY
        if case.terms.peak_time and peak_load_at(case, self._stations[row], person) > case.terms.peak_time:
            return load, _OVER_CAP_PENALTY
        return load, _NO_PENALTY


def _bottleneck_matching(costs: NDArray[np.int64]) -> dict[int, int]:
    """Give each row its own column so that the highest cost is as low as possible, and return each used column's row.

    The table must have at least as many columns as rows.
    """

    def matching_within(max_cost: int) -> dict[int, int] | None:
        # Each row becomes one whole number, with a bit for each column that costs no more than this.
        packed_rows = np.packbits(costs <= max_cost, axis=1, bitorder="little")
        return _match_every_row([int.from_bytes(row.tobytes(), "little") for row in packed_rows])

    # Every row pays at least for its cheapest column.
    lower_bound = costs.min(axis=1).max()
    thresholds = np.unique(costs[costs >= lower_bound]).tolist()
    first_feasible = bisect_left(thresholds, True, key=lambda max_cost: matching_within(max_cost) is not None)
    matching = matching_within(thresholds[first_feasible])
    assert matching is not None  # The highest threshold allows every pairing.
    return matching


def _match_every_row(allowed_columns: list[int]) -> dict[int, int] | None:
    """Give each row its own column, and return each used column's row, or None if some row must go without.

    `allowed_columns` has a bitset for each row. The rows are added one at a time, along augmenting paths.
    """
    matching = _BipartiteMatching(allowed_columns)
    # Rows with few choices go first, which leaves little for the augmenting paths to do.
    for row in sorted(range(len(allowed_columns)), key=lambda row: allowed_columns[row].bit_count()):
        if not matching.add_row(row):
            return None
    return matching.row_of_column


class _BipartiteMatching:
    """A matching of rows to columns that grows by one row at a time. Sets of columns are bitsets."""

    def __init__(self, allowed_columns: list[int]) -> None:
        self.row_of_column: dict[int, int] = {}
        self._column_of_row: dict[int, int] = {}
        self._allowed_columns = allowed_columns
        self._free_columns = _ALL_COLUMNS

    def add_row(self, new_row: int) -> bool:
        """Give a new row a column, moving other rows if need be, and tell whether that was possible.

        A breadth-first search goes from each row to the rows that hold its allowed columns, until it reaches a row
        that is allowed a free column.
        """
        reached_from: dict[int, int] = {}  # For each column seen, this is the row that could take it over.
        unseen_columns = _ALL_COLUMNS
        queue = [new_row]
        for row in queue:  # The queue grows during the loop.
            if free_columns := self._allowed_columns[row] & self._free_columns:
                self._augment(row, _lowest_bit(free_columns), reached_from)
                return True
            new_columns = self._allowed_columns[row] & unseen_columns
            unseen_columns &= ~new_columns
            while new_columns:
                column = _lowest_bit(new_columns)
                new_columns &= new_columns - 1  # This clears the lowest bit.
                reached_from[column] = row
                queue.append(self.row_of_column[column])
        return False

    def _augment(self, row: int, column: int, reached_from: dict[int, int]) -> None:
        """Give a free column to a row, and pass each column that a row gives up back along the path to the new row."""
        self._free_columns &= ~(1 << column)
        while True:
            released_column = self._column_of_row.get(row)
            self.row_of_column[column] = row
            self._column_of_row[row] = column
            if released_column is None:  # Only the new row had no column.
                return
            column = released_column
            row = reached_from[released_column]


def _lowest_bit(bits: int) -> int:
    """Return the index of the lowest bit that is set."""
    return (bits & -bits).bit_length() - 1
