"""Hazır, Agi and Guérin's heuristic for smooth loads: priority rules, and a probabilistic rule for closing stations.

A priority rule (`rules.py`) says which task a station takes next. The parameter *alpha* sets the load at which a
station may close early, and a random *draw* decides whether it does (`construction.py`). Many balances are built for
each pair of a rule and an alpha, in numbered batches that the threads share. A batch's draws depend only on the seed
and its number, so a run that finishes gives the same balance on any number of threads.
"""

import itertools
import threading
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from balancing.core.problem import INFINITE, Floats, Ints
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.methods.probabilistic.construction import ConstructionSettings, build_best_balance
from balancing.methods.probabilistic.rules import DYNAMIC_RULES, STATIC, priority_order
from balancing.methods.rpw import positional_weight_sweep
from balancing.methods.sweeps import find_shortest_cycle
from balancing.planning.options import PriorityRuleName, ProbabilisticOptions

_MAX_BALANCES_PER_BATCH = 1000


class _DrawBatch(NamedTuple):
    """Some of the balances to build with one rule and one alpha."""

    number: int
    rule: PriorityRuleName
    alpha: float
    size: int


def run(search: Search, options: ProbabilisticOptions) -> None:
    """Build `repeats` balances for each pair of a rule and an alpha, and offer the search the best of each batch."""
    problem = search.problem
    prepared = PreparedLine(problem)
    capacity = _choose_capacity(search, prepared)
    batches = _plan_batches(options)
    batches_lock = threading.Lock()
    offers = _OrderedOffers(search)

    @cache
    def tasks_by_priority(rule: PriorityRuleName) -> Ints:
        return priority_order(rule, problem.network, prepared.closure, problem.stations, capacity)

    def build_batch(batch: _DrawBatch) -> Ints | None:
        """Return each task's station in the batch's best balance, or None if none of its balances is feasible."""
        settings = ConstructionSettings(
            stations=problem.stations,
            capacity=capacity,
            alpha=batch.alpha,
            dynamic_rule=DYNAMIC_RULES.get(batch.rule, STATIC),
            draws_per_task=options.draw == "per_task",
        )
        order = tasks_by_priority(batch.rule)
        draws = sorted_draws(search.seed, batch.number, batch.size)
        station = np.empty(problem.size, np.int64)
        squares = build_best_balance(problem.network, order, settings, draws, station, search.halt)
        return station if squares < INFINITE else None

    def work_through_batches(_thread: int) -> None:
        while search.is_running:
            with batches_lock:
                batch = next(batches, None)
            if batch is None:
                return
            offers.hand_in(batch.number, build_batch(batch))

    search.in_threads(work_through_batches)


def warm(search: Search) -> None:
    """Call the method's kernels on a tiny problem, so that they can be compiled ahead of a real one."""
    problem = search.problem
    closure = PreparedLine(problem).closure
    # Between them, these two rules call both kernels that work out priorities.
    order = priority_order("CPW", problem.network, closure, problem.stations, problem.capacity)
    priority_order("CP", problem.network, closure, problem.stations, problem.capacity)
    settings = ConstructionSettings(
        problem.stations, problem.capacity, alpha=0.5, dynamic_rule=STATIC, draws_per_task=False
    )
    draws = sorted_draws(seed=0, batch_number=0, count=1)
    build_best_balance(problem.network, order, settings, draws, np.empty(problem.size, np.int64), search.halt)


def sorted_draws(seed: int, batch_number: int, count: int) -> Floats:
    """Return a batch's random numbers from [0, 1), one for each balance, in rising order."""
    return np.sort(np.random.default_rng([seed, batch_number]).random(count))


class _OrderedOffers:
    """Offers the batches' balances in the order of their numbers, so that ties fall alike on any number of threads."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._lock = threading.Lock()
        self._waiting: dict[int, Ints | None] = {}  # the results of batches that finished ahead of their turn
        self._next_number = 0

    def hand_in(self, batch_number: int, station: Ints | None) -> None:
        """Take a batch's best assignment, or None if it has none, and offer all those whose turn has come."""
        with self._lock:
            self._waiting[batch_number] = station
            while self._next_number in self._waiting:
                next_balance = self._waiting.pop(self._next_number)
                if next_balance is not None:
                    self._search.offer(next_balance)
                self._next_number += 1


def _plan_batches(options: ProbabilisticOptions) -> Iterator[_DrawBatch]:
    """Yield one batch for every pair of a rule and an alpha before any second, so a time limit cuts them evenly."""
    numbers = itertools.count()
    for repeats_done in range(0, options.repeats, _MAX_BALANCES_PER_BATCH):
        size = min(_MAX_BALANCES_PER_BATCH, options.repeats - repeats_done)
        for alpha, rule in itertools.product(options.alphas, options.rules):
            yield _DrawBatch(next(numbers), rule, float(alpha), size)


def _choose_capacity(search: Search, prepared: PreparedLine) -> int:
    """Return the capacity against which the closing rule measures a load.

    That is the problem's own, unless it limits nothing. Then it is the least at which ranked positional weights
    succeed, and their balances are offered to the search too.
    """
    problem = search.problem
    if problem.capacity < problem.work:
        return problem.capacity
    with search.stage(problem, search.seconds_left, relay=True) as stage:
        station = find_shortest_cycle(stage, positional_weight_sweep(prepared, problem.stations))
    if station is None:
        return problem.capacity
    return max(1, int(problem.loads(station, problem.stations).max()))
