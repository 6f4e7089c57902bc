"""Placing the people of a roster so that the worst station is the least bad: a bottleneck matching."""

from bisect import bisect_left
from collections import defaultdict
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from balancing.scoring.case import Case
from balancing.scoring.staffing import model_loads_at, peak_at

# How bad it is to put a person at a station. Among equals, the lighter load is the better.
_SUITABLE, _OVER_A_CAP, _UNABLE = 0, 1, 2


def match_people(case: Case) -> dict[int, int]:
    """Return the person at each station, keeping those whom the balance already names."""
    given = dict(case.choices.people)
    named = set(given.values())
    people = [person for person in range(len(case.line.roster)) if person not in named]
    stations = [station for station in case.stations if station not in given][: len(people)]
    if not stations:
        return given
    costs = _Costs(case, stations, people).ranked()

    def matching_within(worst: int) -> dict[int, int] | None:
        rows = np.packbits(costs <= worst, axis=1, bitorder="little")
        return _perfect_matching([int.from_bytes(row.tobytes(), "little") for row in rows])

    # No matching can be better than the worst station's best person.
    levels = np.unique(costs[costs >= costs.min(axis=1).max()]).tolist()
    lowest = bisect_left(levels, True, key=lambda worst: matching_within(worst) is not None)
    best = matching_within(levels[lowest]) or {}
    return given | {stations[row]: people[column] for column, row in best.items()}


class _Costs:
    """A table with a row for each station and a column for each person.

    Most cells follow from the station's work and the person's pace. Only own times are looked at one by one.
    """

    def __init__(self, case: Case, stations: list[int], people: list[int]) -> None:
        self._case = case
        self._stations = stations
        self._people = people
        self._row_of_task = {place: row for row, station in enumerate(stations) for place in case.places(station)}
        roster = case.roster
        self._standard_work = [sum(roster.standard[place] for place in case.places(station)) for station in stations]

    def ranked(self) -> NDArray[np.int64]:
        """Return whole numbers that rise with how bad each pairing is."""
        loads, faults = self._by_pace()
        for column, person in enumerate(self._people):
            for row, work in self._work_with_own_times(person).items():
                loads[row, column], faults[row, column] = self._with_own_times(row, person, work)
            unable = {self._row_of_task[place] for place in self._row_of_task.keys() & self._case.roster.cannot[person]}
            faults[list(unable), column] += _UNABLE
        load_ranks = np.unique(loads, return_inverse=True)[1].reshape(loads.shape)
        return faults * loads.size + load_ranks

    def _by_pace(self) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        roster = self._case.roster
        paces = [roster.pace[person] for person in self._people]
        times = [work * roster.tick for work in self._standard_work]
        rising = sorted(set(paces))
        pace_ranks = np.array([bisect_left(rising, pace) for pace in paces])
        # Python's own integers are divided, so that each load is rounded only once.
        works = np.array(self._standard_work, object)
        numerators = np.outer(works, np.array([pace.denominator for pace in rising], object))
        denominators = np.array([roster.tick.denominator * pace.numerator for pace in rising], object)
        loads = (numerators / denominators).astype(np.float64)[:, pace_ranks]
        # Whether a cap holds is decided in exact numbers, by each pace's rank among them all.
        needed = [self._least_pace(station, time) for station, time in zip(self._stations, times, strict=True)]
        needed_ranks = np.array([bisect_left(rising, pace) for pace in needed])
        return loads, np.where(pace_ranks < needed_ranks[:, None], _OVER_A_CAP, _SUITABLE)

    def _least_pace(self, station: int, time: Fraction) -> Fraction:
        case = self._case
        least = time / case.terms.cycle_time if case.terms.cycle_time else Fraction(0)
        if case.terms.peak_time:
            model_loads, tick = model_loads_at(case, station, case.places(station))
            least = max(least, max(model_loads) * tick / case.terms.peak_time)
        return least

    def _work_with_own_times(self, person: int) -> dict[int, int]:
        """Return the work of each row that holds a task for which this person has a time of their own."""
        roster = self._case.roster
        changes: dict[int, int] = defaultdict(int)
        for place, work in roster.own[person].items():
            if place in self._row_of_task:
                changes[self._row_of_task[place]] += work - roster.standard[place]
        return {row: self._standard_work[row] + change for row, change in changes.items()}

    def _with_own_times(self, row: int, person: int, work: int) -> tuple[float, int]:
        case = self._case
        cycle_time = case.terms.cycle_time
        pace = case.roster.pace[person]
        numerator = work * pace.denominator  # of the load; a `Fraction` for each cell would take several times as long
        denominator = case.roster.tick.denominator * pace.numerator
        is_over = cycle_time is not None and numerator * cycle_time.denominator > cycle_time.numerator * denominator
        if case.terms.peak_time and not is_over:
            is_over = peak_at(case, self._stations[row], person) > case.terms.peak_time
        return numerator / denominator, _OVER_A_CAP if is_over else _SUITABLE


def _perfect_matching(suitable: list[int]) -> dict[int, int] | None:
    """Return the row of each column, given each row's columns as a set of bits, or None if some row must go without."""
    row_of: dict[int, int] = {}
    column_of: dict[int, int] = {}
    unmatched = -1
    # Rows with few choices go first, which leaves little for the augmenting paths to do.
    for start in sorted(range(len(suitable)), key=lambda row: suitable[row].bit_count()):
        reached_from: dict[int, int] = {}
        unseen = -1
        rows = [start]
        for row in rows:
            if found := suitable[row] & unmatched:
                break
            new = suitable[row] & unseen
            unseen &= ~new
            while new:
                column = _lowest_bit(new)
                new &= new - 1
                reached_from[column] = row
                rows.append(row_of[column])
        else:
            return None
        column = _lowest_bit(found)
        unmatched ^= 1 << column
        while True:  # each row on the path takes the column that the row after it gives up
            given_up = column_of.get(row)
            row_of[column] = row
            column_of[row] = column
            if given_up is None:
                break
            column = given_up
            row = reached_from[given_up]
    return row_of


def _lowest_bit(bits: int) -> int:
    return (bits & -bits).bit_length() - 1
