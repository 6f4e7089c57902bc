"""Sums that every true balance keeps to, and that one which fits only by rounding breaks."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import numpy as np

from balancing.core.objectives import Solution
from balancing.core.problem import Array, Ints, Problem, sums_by_station
from balancing.core.rounding_grid import RoundingGrids
from balancing.formulations.small_weights import small_weights

_MOST_TOTAL = 2**52  # of a column, which no search squares
_MOST_TIME_ON_AN_AXIS = 2**56  # for all the seats of all the stations
_CUTS_BEFORE_A_FINE_COLUMN = 4  # it binds every task, which turns dominance off, so a few single cuts are better

Cut = tuple[Ints, Ints]  # amounts by task, and limits by crew


class Cuts:
    def __init__(self, grids: RoundingGrids) -> None:
        self._grids = grids
        self._cuts: list[Cut] = []
        self._counts = [0] * len(grids.columns)  # by the column that was overfilled

    def forbid(self, exact: Problem, solution: Solution) -> bool:
        """Note each station of this balance that breaks a cap. False if none does."""
        station, before = solution.station, len(self._cuts)
        option = np.zeros(solution.stations, np.int64) if solution.option is None else solution.option
        for column, caps in enumerate(_caps(exact)):
            table = np.array(self._grids.columns[column], object).reshape(-1, exact.size)
            row = (
                exact.staffing_options.row if exact.staffing_options and column == 0 else np.zeros(len(caps), np.int64)
            )
            sums = sums_by_station(table[row[option[station]], np.arange(exact.size)], station, len(option))
            for here in np.flatnonzero(sums > caps[option]):
                tasks = (station == here) & (table[row[option[here]]] > 0)
                self._forbid(tasks, table[:, tasks].sum(axis=1)[row] > caps)
                self._counts[column] += 1
        for risky in exact.too_risky(station):
            self._forbid(station == risky, np.ones(1, np.bool_))
        return len(self._cuts) > before

    def _forbid(self, tasks: Array, is_too_much: Array) -> None:
        """No crew for which they are too much takes all of these tasks."""
        self._cuts.append((tasks.astype(np.int64), int(tasks.sum()) - is_too_much.astype(np.int64)))

    def applied_to(self, exact: Problem) -> Problem:
        """The problem rounded down, with the cuts."""
        below, cuts = self._grids.rounded(exact), list(self._cuts)
        for column, caps in enumerate(_caps(exact)):
            if self._counts[column] > _CUTS_BEFORE_A_FINE_COLUMN and len(self._grids.columns[column]) == exact.size:
                cuts.append(self._fine_column(column, caps.tolist()))
        amount = np.column_stack([below.network.amount, *(amounts for amounts, _ in cuts)])
        limit = np.column_stack([below.network.limit, *(limits for _, limits in cuts)])
        return replace(below, network=below.network._replace(amount=amount, limit=limit))

    def _fine_column(self, column: int, caps: list[int]) -> Cut:
        """The exact sum, as nearly as 64 bits allow.

        Each value is some whole steps and a rest. Where a station's rests stay below a step, they matter only if it has
        exactly the cap's steps. Any shorter step that still makes up for them says the same, and bounds more tightly.
        """
        step, parts = self._grids.grids[column].below.as_integer_ratio()
        split = [divmod(value * parts, step) for value in self._grids.columns[column]]
        capacities = [divmod(cap * parts, step) for cap in caps]
        shorter = min(step, max(1, *(_most_rest(split, whole) - rest for whole, rest in set(capacities))))
        values = [whole * shorter + rest for whole, rest in split]
        divisor = sum(values) // _MOST_TOTAL + 1
        limits = [min(whole * shorter + rest, sum(values)) // divisor for whole, rest in capacities]
        return np.array([value // divisor for value in values]), np.array(limits)


def finest(grids: RoundingGrids, exact: Problem, is_wanted: Callable[[], bool]) -> Problem:
    """Return a multi-manned problem in which a sum keeps to a cap whenever it does in the exact one.

    On a long line a few more sums may fit. On a short one, just the same sets of tasks do. A schedule ends with the sum
    of some chain of tasks, so the two problems then have the same schedules.
    """
    assert exact.multi_manning
    most = _MOST_TIME_ON_AN_AXIS // (exact.stations * exact.multi_manning.operator_slots)
    columns = []
    for values, caps, grid in zip(grids.columns, _caps(exact), grids.grids, strict=True):
        equivalent = _equivalent_column(values, caps.tolist(), exact.multi_manning.most, is_wanted)
        columns.append(equivalent or _without_slack(values, caps.tolist(), grid.below, most))
    (time, (capacity,)), *sums = columns
    below = grids.rounded(exact)
    amount = below.network.amount.copy()
    limit = below.network.limit.copy()
    for column, (amounts, limits) in enumerate(sums):
        amount[:, column] = amounts
        limit[:, column] = limits
    network = below.network._replace(time=time, amount=amount, limit=limit)
    return replace(below, network=network, capacity=max(1, int(capacity)))


def _equivalent_column(values: list[int], caps: list[int], operators: int, is_wanted: Callable[[], bool]) -> Cut | None:
    """Restate a capped sum in small numbers. A looser cap is a station's, which follows from its operators' caps."""
    tightest = min(caps)
    equivalent = small_weights(values, tightest, is_wanted)
    if equivalent is None:
        return None
    weights, room = equivalent
    return weights, np.array([room if cap == tightest else operators * room for cap in caps])


def _without_slack(values: list[int], caps: list[int], step: Fraction, most: int) -> Cut:
    """Each value is some whole steps and a rest. A step need only be longer than the rests that fit a cap."""
    top, parts = step.as_integer_ratio()
    split, capacities = ([divmod(value * parts, top) for value in row] for row in (values, caps))
    shorter = min(top, 1 + max(_most_rest(split, whole) for whole, _ in capacities))
    values = [whole * shorter + rest for whole, rest in split]
    divisor = sum(values) // most + 1
    limits = [min(whole * shorter + min(rest, shorter - 1), sum(values)) // divisor for whole, rest in capacities]
    return np.array([value // divisor for value in values]), np.array(limits)


def _caps(exact: Problem) -> list[Array]:
    """For each of a grid's columns, by crew."""
    capacities = (
        exact.staffing_options.capacities(exact.capacity)
        if exact.staffing_options
        else np.array([exact.capacity], object)
    )
    return [capacities, *exact.network.limit.T]


def _most_rest(split: list[tuple[int, int]], room: int) -> int:
    """No values of up to `room` steps in all have more: these have the most for their steps, and overfill it."""
    most = 0
    for whole, rest in sorted(split, key=lambda pair: (pair[0] > 0, -pair[1] / max(1, pair[0]))):
        most, room = most + rest, room - whole
        if room < 0:
            break
    return most
