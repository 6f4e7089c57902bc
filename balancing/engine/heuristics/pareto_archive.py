"""A bounded Pareto set of balances: the sum of squared loads against the spread between models."""

import math
from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, step
from balancing.core.problem import Floats, Ints, Problem

_MOST_BALANCES = 40
_MOST_TASK_ROWS = 40_000  # every alternative is stored in full
_MODEL_LOADS_A_ROW = 4
_SAME_SPREAD = 1e-9


class ParetoArchive(NamedTuple):
    """Entries rise in `imbalance` and fall in `spread`. `row` says where each keeps its stations."""

    size: Ints
    imbalance: Floats
    spread: Floats
    row: Ints
    station: Ints

    @staticmethod
    def empty(problem: Problem) -> "ParetoArchive":
        rows = problem.size + problem.stations * problem.model_offset.shape[1] // _MODEL_LOADS_A_ROW
        room = max(3, min(_MOST_BALANCES, _MOST_TASK_ROWS // rows)) + 1  # one spare, for an insertion
        station = np.zeros((room, problem.size), np.int64)
        return ParetoArchive(np.zeros(1, np.int64), np.zeros(room), np.zeros(room), np.arange(room), station)

    def balances(self) -> list[Ints]:
        return list(self.station[self.row[: self.size[0]]])


@inline
def norm(rows: Floats, row: int) -> float:
    total = 0.0
    for column in range(rows.shape[1]):
        total += rows[row, column] ** 2
    return math.sqrt(total)


@step
def add_to_archive(archive: ParetoArchive, imbalance: float, spread: float, station: Ints) -> bool:
    """Keep a balance unless one is as good on both counts. When full, drop the entry that adds the least area."""
    place, noise = 0, _SAME_SPREAD * (1.0 + spread)
    while place < archive.size[0] and archive.imbalance[place] <= imbalance:
        if archive.spread[place] <= spread + noise:
            return False
        place += 1
    if place > 0 and archive.imbalance[place - 1] == imbalance:
        place -= 1
    while place < archive.size[0] and archive.spread[place] >= spread - noise:
        _remove(archive, place)
    row = archive.row[archive.size[0]]
    for later in range(archive.size[0], place, -1):
        _move(archive, later - 1, later)
    archive.imbalance[place], archive.spread[place], archive.row[place] = imbalance, spread, row
    archive.size[0] += 1
    if archive.size[0] == len(archive.row):
        weakest, least = 1, math.inf
        for entry in range(1, archive.size[0] - 1):
            area = (archive.imbalance[entry + 1] - archive.imbalance[entry]) * (
                archive.spread[entry - 1] - archive.spread[entry]
            )
            if area < least:
                weakest, least = entry, area
        _remove(archive, weakest)
        if weakest == place:
            return False
    for task in range(len(station)):
        archive.station[row, task] = station[task]
    return True


@inline
def _move(archive: ParetoArchive, source: int, target: int) -> None:
    archive.imbalance[target], archive.spread[target] = archive.imbalance[source], archive.spread[source]
    archive.row[target] = archive.row[source]


@step
def _remove(archive: ParetoArchive, place: int) -> None:
    row = archive.row[place]
    archive.size[0] -= 1
    for later in range(place, archive.size[0]):
        _move(archive, later + 1, later)
    archive.row[archive.size[0]] = row


@step
def measure_balance(time: Ints, offset: Floats, station: Ints, load: Ints, between: Floats) -> tuple[int, float]:
    """The sum of squared loads and the sum of the stations' spreads. Fills `load` and `between` on the way."""
    for here in range(len(load)):
        load[here] = 0
        for model in range(offset.shape[1]):
            between[here, model] = 0.0
    for task in range(len(station)):
        load[station[task]] += time[task]
        for model in range(offset.shape[1]):
            between[station[task], model] += offset[task, model]
    squares, spread = 0, 0.0
    for here in range(len(load)):
        squares += load[here] ** 2
        spread += norm(between, here)
    return squares, spread


@inline
def imbalance_of(squares: int, work: int, stations: int) -> float:
    """sqrt(sum((load - mean)^2)), with the large parts cancelled in whole numbers first."""
    level, rest = divmod(work, stations)
    return math.sqrt(max(0.0, squares - level * (work + rest) - rest * rest / stations))
