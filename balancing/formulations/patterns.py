"""The linear programme over station patterns (Gilmore and Gomory), which does not see the stations' order.

HiGHS only proposes the prices. Every bound is worked out from them in whole numbers, over all the patterns, so it holds
whatever the prices are.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from balancing.core.problem import Floats, Ints
from balancing.formulations.knapsack import UNREACHABLE, heaviest_sets, members

_NEW_COLUMNS, _NEW_SETS = 25, 60
_SMOOTHING = 0.7  # prices swing wildly between rounds, so each round also tries a step from the best so far


class Pricing(NamedTuple):
    weights: Ints  # by task: its price, times `scale`
    surplus: int  # the most by which a station's weight can exceed its cost, times `scale`
    scale: int


class ByTimes:
    """Any tasks whose times fit. Those of equal time are of one kind, and share a price."""

    def __init__(self, time: Ints) -> None:
        self.sizes, self.kind_of, self.counts = np.unique(time, return_inverse=True, return_counts=True)

    def dearest(self, weights: Ints, cost: Ints) -> tuple[int, list[Ints]]:
        """The most by which a pattern's weight exceeds its cost, and the kinds in some that come nearest to it."""
        sizes, capacity = self.sizes, len(cost) - 1
        uses = np.minimum(self.counts, np.where(sizes > 0, capacity // sizes.clip(1), 1))
        kinds = np.repeat(np.arange(len(sizes)), uses)
        heaviest, is_taken = heaviest_sets(sizes[kinds], weights[kinds], capacity)
        surplus = np.where(heaviest > UNREACHABLE, heaviest - cost, UNREACHABLE)
        loads = [load for load in np.argsort(-surplus)[:_NEW_COLUMNS].tolist() if surplus[load] > UNREACHABLE]
        return int(surplus.max()), [kinds[members(sizes[kinds], is_taken, load)] for load in loads]


class Listed:
    """Only these sets of tasks, and the empty one. Each task has a price of its own."""

    def __init__(self, time: Ints, starts: Ints, tasks: Ints) -> None:
        self.sizes, self.kind_of, self.counts = time, np.arange(len(time)), np.ones_like(time)
        self._starts, self._tasks = starts, tasks
        self.loads = self.totals(time)

    def __getitem__(self, number: int) -> Ints:
        return self._tasks[self._starts[number] : self._starts[number + 1]]

    def totals(self, values: Ints) -> Ints:
        return np.add.reduceat(values[self._tasks], self._starts[:-1])

    def dearest(self, weights: Ints, cost: Ints) -> tuple[int, list[Ints]]:
        surplus = self.totals(weights) - cost[self.loads]
        best = np.argpartition(-surplus, min(_NEW_SETS, len(surplus) - 1))[:_NEW_SETS]
        return int(max(surplus.max(), -cost[0])), [self._tasks[:0], *map(self.__getitem__, best.tolist())]


def price_rounds(patterns: ByTimes | Listed, cost: Ints, stations: int | None) -> Iterator[tuple[Pricing, int]]:
    """Prices and the bound that they prove, until no pattern helps. `cost` is that of a station, by its load.

    With `stations`, the bound is on the total cost of exactly so many. Without, it is on their number.
    """
    sizes, kind_of, counts, capacity = patterns.sizes, patterns.kind_of, patterns.counts, len(cost) - 1
    highest = max(1, int(cost.max()))
    scale = max(1, min(2**16, 2**50 // (max(highest, capacity**2) * len(kind_of))))
    highs, seen = _master(counts, stations, highest), set[bytes]()
    centre, best = (sizes / capacity if stations is None else np.zeros(len(sizes))), -np.inf
    prices = centre

    def add(pattern: Ints) -> bool:
        rows, uses = np.unique(pattern if stations is None else np.append(pattern, len(sizes)), return_counts=True)
        is_new = pattern.tobytes() not in seen
        if is_new:
            seen.add(pattern.tobytes())
            highs.addCol(float(cost[sizes[pattern].sum()]), 0, np.inf, len(rows), rows.astype(np.int32), uses * 1.0)
        return is_new

    while True:
        has_grown = False
        for trial in (_SMOOTHING * centre + (1 - _SMOOTHING) * prices, prices):
            weights = np.floor(np.clip(trial, -highest if stations else 0, highest) * scale).astype(np.int64) * (
                sizes > 0
            )
            surplus, dearest = patterns.dearest(weights, cost * scale)
            pricing, total = Pricing(weights[kind_of], surplus, scale), int(weights @ counts)
            top, bottom = (
                (total - stations * pricing.surplus, scale) if stations else (total, max(1, pricing.surplus + scale))
            )
            if top / bottom > best:
                centre, best = trial, top / bottom
            for pattern in dearest:
                has_grown |= add(pattern)
            yield pricing, -(-top // bottom)
        highs.run()
        if not has_grown or highs.getModelStatus().name != "kOptimal":
            return
        # Prices over a list go on once the bound is settled, since closer ones rule out more of its sets.
        if isinstance(patterns, ByTimes) and np.ceil(highs.getInfo().objective_function_value - 1e-6) <= np.ceil(best):
            return
        prices = np.array(highs.getSolution().row_dual[: len(sizes)])


def _master(counts: Ints, stations: int | None, penalty: float) -> Any:
    """A row for each task time, and one for the stations. Slack at a penalty keeps it feasible from the start."""
    import highspy  # slow to import, and most searches end before any pricing

    highs = highspy.Highs()
    for option, value in (
        ("output_flag", False),
        ("threads", 1),
        ("simplex_strategy", 4),
        ("simplex_iteration_limit", 20_000),
    ):
        highs.setOptionValue(option, value)
    needs: Floats = np.array([*counts, *([stations] if stations else [])], dtype=np.float64)
    for row, need in enumerate(needs):
        highs.addRow(need, need if stations else np.inf, 0, np.empty(0, np.int32), np.empty(0))
        for sign in (1.0, -1.0) if stations else (1.0,):
            highs.addCol(penalty, 0, np.inf, 1, np.array([row], np.int32), np.array([sign]))
    return highs
