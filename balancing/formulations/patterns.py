"""This module bounds a line by Gilmore and Gomory's linear model over station patterns, solved by column generation.

A *pattern* is a set of tasks that could fill one station. The model covers the tasks with patterns at the least cost,
and ignores the order of the stations. Its dual values are *prices* for the tasks. Scaled and rounded to whole numbers
they are *weights*, and a pattern's *surplus* is its weight less its cost. Tasks of one *kind* share a row and a price.

HiGHS only proposes the prices. Every bound is worked out from them in whole numbers, over all the patterns, so it holds
whatever the prices are.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from balancing.core.arithmetic import ceil_div
from balancing.core.problem import Floats, Ints
from balancing.formulations.knapsack import UNREACHABLE, heaviest_sets, members

_NEW_KNAPSACK_PATTERNS = 25
_NEW_LISTED_PATTERNS = 60
# Prices swing wildly between rounds, so each round also tries a blend that has this share of the best prices so far.
_SMOOTHING = 0.7
_MAX_SCALE = 2**16
_MAX_SCALED_TOTAL = 2**50  # This leaves sums of scaled costs and weights well within 64 bits.
_TOLERANCE = 1e-6
_PRIMAL_SIMPLEX = 4  # This is HiGHS's code for the strategy that can go on from the old basis after columns are added.
_HIGHS_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "simplex_strategy": _PRIMAL_SIMPLEX,
    "simplex_iteration_limit": 20_000,
}


class Pricing(NamedTuple):
    """Whole-number prices for the tasks, with the fact that makes a bound of them."""

    weights: Ints  # Each task has its price, times `scale`.
    surplus: int  # No station's weight exceeds its cost, times `scale`, by more than this.
    scale: int


class PatternsByTimes:
    """The patterns of any tasks whose times fit a station. Tasks of equal time are of one kind."""

    def __init__(self, time: Ints) -> None:
        self.kind_times, self.kind_of, self.kind_counts = np.unique(time, return_inverse=True, return_counts=True)

    def best_patterns(self, weights: Ints, cost: Ints) -> tuple[int, list[Ints]]:
        """Return the greatest surplus of any pattern, and some of the best patterns as lists of kinds.

        `weights` is indexed by kind. `cost` is indexed by a station's load, up to the capacity.
        """
        capacity = len(cost) - 1
        # The knapsack gets as many items of each kind as could share a station. One is enough for a kind of no time.
        max_fitting = np.where(self.kind_times > 0, capacity // self.kind_times.clip(min=1), 1)
        item_kinds = np.repeat(np.arange(len(self.kind_times)), np.minimum(self.kind_counts, max_fitting))
        item_times = self.kind_times[item_kinds]
        heaviest, is_taken = heaviest_sets(item_times, weights[item_kinds], capacity)
        surplus_by_load = np.where(heaviest > UNREACHABLE, heaviest - cost, UNREACHABLE)
        patterns = []
        for load in np.argsort(-surplus_by_load)[:_NEW_KNAPSACK_PATTERNS].tolist():
            if surplus_by_load[load] > UNREACHABLE:
                patterns.append(item_kinds[members(item_times, is_taken, load)])
        return int(surplus_by_load.max()), patterns


class ListedPatterns:
    """The patterns of a given list, and the empty one. Each task is a kind of its own.

    Pattern number i holds `tasks[starts[i] : starts[i + 1]]`, and has the load `loads[i]`.
    """

    def __init__(self, time: Ints, starts: Ints, tasks: Ints) -> None:
        self.kind_times = time
        self.kind_of = np.arange(len(time))
        self.kind_counts = np.ones_like(time)
        self._starts = starts
        self._tasks = tasks
        self.loads = self.totals(time)

    def __getitem__(self, number: int) -> Ints:
        return self._tasks[self._starts[number] : self._starts[number + 1]]

    def totals(self, values: Ints) -> Ints:
        """Return, for each listed pattern, the sum of these values over its tasks."""
        return np.add.reduceat(values[self._tasks], self._starts[:-1])

    def best_patterns(self, weights: Ints, cost: Ints) -> tuple[int, list[Ints]]:
        """Return the greatest surplus of any pattern, and the empty pattern with some of the best listed ones.

        `weights` is indexed by task. `cost` is indexed by a station's load.
        """
        surplus = self.totals(weights) - cost[self.loads]
        best_numbers = np.argpartition(-surplus, min(_NEW_LISTED_PATTERNS, len(surplus) - 1))[:_NEW_LISTED_PATTERNS]
        empty_pattern = self._tasks[:0]
        empty_surplus = -cost[0]
        patterns = [empty_pattern, *(self[number] for number in best_numbers.tolist())]
        return int(max(surplus.max(), empty_surplus)), patterns


def price_rounds(
    patterns: PatternsByTimes | ListedPatterns, cost: Ints, stations: int | None
) -> Iterator[tuple[Pricing, int]]:
    """Yield prices, each with the bound that it proves, until no pattern helps. The bounds need not rise steadily.

    `cost` is that of a station, by its load. With `stations`, the bound is on the total cost of exactly that many.
    Without, every cost must be 1, and the bound is on the number of stations.
    """
    capacity = len(cost) - 1
    max_cost = max(1, int(cost.max()))
    max_total = max(max_cost, capacity**2) * len(patterns.kind_of)
    scale = max(1, min(_MAX_SCALE, _MAX_SCALED_TOTAL // max_total))
    min_price = -max_cost if stations else 0
    master = _MasterProblem(patterns, cost, stations, penalty=max_cost)
    prices = np.zeros(len(patterns.kind_times)) if stations else patterns.kind_times / capacity
    best_prices = prices
    best_bound = -np.inf
    while True:
        columns_before = master.pattern_count
        blend = _SMOOTHING * best_prices + (1 - _SMOOTHING) * prices
        for trial_prices in (blend, prices):
            weights = np.floor(np.clip(trial_prices, min_price, max_cost) * scale).astype(np.int64)
            weights[patterns.kind_times == 0] = 0  # Any number of such tasks fit a station, so they must weigh nothing.
            surplus, best_patterns = patterns.best_patterns(weights, cost * scale)
            numerator, denominator = _bound_ratio(int(weights @ patterns.kind_counts), surplus, scale, stations)
            if numerator / denominator > best_bound:
                best_prices = trial_prices
                best_bound = numerator / denominator
            for pattern in best_patterns:
                master.add_if_new(pattern)
            yield Pricing(weights[patterns.kind_of], surplus, scale), ceil_div(numerator, denominator)
        is_solved = master.solve()
        if not is_solved or master.pattern_count == columns_before:
            return
        # No bound can exceed the master's optimum. Listed patterns go on even so, since closer prices rule out more.
        if isinstance(patterns, PatternsByTimes) and np.ceil(master.optimum() - _TOLERANCE) <= np.ceil(best_bound):
            return
        prices = master.prices()


def _bound_ratio(total_weight: int, surplus: int, scale: int, stations: int | None) -> tuple[int, int]:
    """Return the numerator and the denominator of the bound that some weights prove.

    On a given number of stations, each one's scaled cost is at least its weight less `surplus`. Where stations are
    counted, each costs `scale` and so holds a weight of at most `surplus + scale`.
    """
    if stations:
        return total_weight - stations * surplus, scale
    return total_weight, max(1, surplus + scale)


class _MasterProblem:
    """The linear model over the patterns found so far, with a row for each kind of task.

    If `stations` is given, one more row counts the stations, and all rows are equations. Slack columns that cost
    `penalty` keep the model feasible from the start.
    """

    def __init__(
        self, patterns: PatternsByTimes | ListedPatterns, cost: Ints, stations: int | None, penalty: float
    ) -> None:
        import highspy  # It is slow to import, and most searches end before any pricing.

        self._kind_times = patterns.kind_times
        self._cost = cost
        self._stations = stations
        self._known_patterns: set[bytes] = set()
        self._highs = highspy.Highs()
        for option, value in _HIGHS_OPTIONS.items():
            self._highs.setOptionValue(option, value)
        demands = patterns.kind_counts.tolist()
        if stations:
            demands.append(stations)
        slack_signs = (1.0, -1.0) if stations else (1.0,)
        for row, demand in enumerate(demands):
            upper_limit = demand if stations else np.inf
            self._highs.addRow(float(demand), float(upper_limit), 0, np.empty(0, np.int32), np.empty(0))
            for sign in slack_signs:
                self._highs.addCol(penalty, 0, np.inf, 1, np.array([row], np.int32), np.array([sign]))

    @property
    def pattern_count(self) -> int:
        """The number of patterns that have a column."""
        return len(self._known_patterns)

    def add_if_new(self, pattern: Ints) -> None:
        """Add a column for a pattern, which lists the kind of each of its tasks, unless it has one already."""
        if pattern.tobytes() in self._known_patterns:
            return
        self._known_patterns.add(pattern.tobytes())
        station_row = len(self._kind_times)
        entries = np.append(pattern, station_row) if self._stations else pattern
        rows, uses = np.unique(entries, return_counts=True)
        cost = float(self._cost[self._kind_times[pattern].sum()])
        self._highs.addCol(cost, 0, np.inf, len(rows), rows.astype(np.int32), uses.astype(np.float64))

    def solve(self) -> bool:
        """Run HiGHS, and return whether it reached an optimum."""
        self._highs.run()
        return bool(self._highs.getModelStatus().name == "kOptimal")

    def optimum(self) -> float:
        """Return the objective's value in the latest solution."""
        return float(self._highs.getInfo().objective_function_value)

    def prices(self) -> Floats:
        """Return the dual value of each kind of task in the latest solution."""
        return np.array(self._highs.getSolution().row_dual[: len(self._kind_times)])
