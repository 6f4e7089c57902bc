"""A bounded Pareto set of the balances of a mixed-model line, under two criteria that are both minimised.

The *imbalance* is the distance of the loads from their mean. The *spread* says how much the models' times differ within
the stations. `offset[task, model]` is how far one model's time for a task lies from its mean, and a station's spread is
the length of the sum of its tasks' offsets.
"""

import math
from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, step
from balancing.core.problem import Floats, Ints, Problem

_MIN_BALANCES = 3
_MAX_BALANCES = 40
# Every balance of the set is reported and stored in full, so a large line gets fewer.
_MAX_STORED_ROWS = 40_000
_MODEL_LOADS_PER_STORED_ROW = 4
_SPREAD_TOLERANCE = 1e-9  # spreads that differ by a smaller share count as equal


class ParetoArchive(NamedTuple):
    """The set's entries, which rise in imbalance and fall in spread."""

    size: Ints  # one cell: the number of entries
    imbalance: Floats  # this and the next two by entry
    spread: Floats
    row: Ints  # the entry's row of `station`. Beyond the last entry, it lists the free rows
    station: Ints  # [row, task]

    @staticmethod
    def empty(problem: Problem) -> "ParetoArchive":
        """Return an archive without entries, with space for as many balances as a result can afford."""
        model_loads = problem.stations * problem.model_offset.shape[1]
        rows_per_balance = problem.size + model_loads // _MODEL_LOADS_PER_STORED_ROW
        max_entries = max(_MIN_BALANCES, min(_MAX_BALANCES, _MAX_STORED_ROWS // rows_per_balance))
        places = max_entries + 1  # a new entry goes in before the weakest is dropped
        return ParetoArchive(
            size=np.zeros(1, np.int64),
            imbalance=np.zeros(places),
            spread=np.zeros(places),
            row=np.arange(places),
            station=np.zeros((places, problem.size), np.int64),
        )

    def balances(self) -> list[Ints]:
        """Return a copy of each entry's assignment, the most even first."""
        return list(self.station[self.row[: self.size[0]]])


@step
def add_to_archive(archive: ParetoArchive, imbalance: float, spread: float, station: Ints) -> bool:
    """Keep a balance unless an entry is as good on both criteria, and return whether it was kept.

    The entries that it beats are removed. If the archive is then too full, so is the entry that matters least.
    """
    tolerance = _SPREAD_TOLERANCE * (1.0 + spread)
    place = 0
    while place < archive.size[0] and archive.imbalance[place] <= imbalance:
        if archive.spread[place] <= spread + tolerance:
            return False
        place += 1
    if place > 0 and archive.imbalance[place - 1] == imbalance:
        place -= 1
    while place < archive.size[0] and archive.spread[place] >= spread - tolerance:
        _remove_entry(archive, place)
    row = _insert_entry(archive, place, imbalance, spread)
    if archive.size[0] == len(archive.row):
        weakest = _weakest_entry(archive)
        _remove_entry(archive, weakest)
        if weakest == place:
            return False
    for task in range(len(station)):
        archive.station[row, task] = station[task]
    return True


@inline
def _insert_entry(archive: ParetoArchive, place: int, imbalance: float, spread: float) -> int:
    """Open an entry at this place, and return the free row that it has taken for its assignment."""
    row = archive.row[archive.size[0]]
    for entry in range(archive.size[0], place, -1):
        _copy_entry(archive, entry - 1, entry)
    archive.imbalance[place] = imbalance
    archive.spread[place] = spread
    archive.row[place] = row
    archive.size[0] += 1
    return row  # type: ignore[no-any-return]


@inline
def _weakest_entry(archive: ParetoArchive) -> int:
    """Return the entry that alone dominates the smallest area. The two at the ends are always kept."""
    weakest = 1
    least_area = math.inf
    for entry in range(1, archive.size[0] - 1):
        width = archive.imbalance[entry + 1] - archive.imbalance[entry]
        height = archive.spread[entry - 1] - archive.spread[entry]
        if width * height < least_area:
            weakest = entry
            least_area = width * height
    return weakest


@step
def _remove_entry(archive: ParetoArchive, place: int) -> None:
    """Close up the entries after this place, and make its row the first free one."""
    row = archive.row[place]
    archive.size[0] -= 1
    for entry in range(place, archive.size[0]):
        _copy_entry(archive, entry + 1, entry)
    archive.row[archive.size[0]] = row


@inline
def _copy_entry(archive: ParetoArchive, source: int, target: int) -> None:
    archive.imbalance[target] = archive.imbalance[source]
    archive.spread[target] = archive.spread[source]
    archive.row[target] = archive.row[source]


@step
def measure_balance(time: Ints, offset: Floats, station: Ints, load: Ints, station_offset: Floats) -> tuple[int, float]:
    """Return an assignment's sum of squared loads and its spread. Fill `load` and `station_offset` with its sums."""
    for number in range(len(load)):
        load[number] = 0
        for model in range(offset.shape[1]):
            station_offset[number, model] = 0.0
    for task in range(len(station)):
        load[station[task]] += time[task]
        for model in range(offset.shape[1]):
            station_offset[station[task], model] += offset[task, model]
    squares = 0
    spread = 0.0
    for number in range(len(load)):
        squares += load[number] ** 2
        spread += row_norm(station_offset, number)
    return squares, spread


@inline
def row_norm(rows: Floats, row: int) -> float:
    """Return the Euclidean length of one row."""
    total = 0.0
    for column in range(rows.shape[1]):
        total += rows[row, column] ** 2
    return math.sqrt(total)


@inline
def imbalance_of(squares: int, work: int, stations: int) -> float:
    """Return `sqrt(sum((load - mean) ** 2))`, given the sum of the squared loads and their total.

    That is `sqrt(squares - work ** 2 / stations)`. The large parts cancel in whole numbers first, to keep its digits.
    """
    whole_mean, remainder = divmod(work, stations)
    return math.sqrt(max(0.0, squares - whole_mean * (work + remainder) - remainder * remainder / stations))
