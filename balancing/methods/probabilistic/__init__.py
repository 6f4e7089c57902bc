"""Hazır, Agi and Guérin's heuristic: priority rules, and a probabilistic rule for closing stations."""

import itertools
import threading
from collections.abc import Iterator
from functools import cache

import numpy as np

from balancing.core.problem import INFINITE, Floats, Ints
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.methods.probabilistic.construction import Recipe, build_best
from balancing.methods.probabilistic.rules import DYNAMIC_RULES, STATIC, priority_order
from balancing.methods.rpw import by_positional_weight
from balancing.methods.sweeps import least_cycle_time
from balancing.planning.options import ProbabilisticOptions, Rule

BATCH = 1000


def run(search: Search, options: ProbabilisticOptions) -> None:
    problem, prepared = search.problem, PreparedLine(search.problem)
    capacity = _closing_capacity(search, prepared)
    order_of = cache(lambda rule: priority_order(rule, problem.network, prepared.closure, problem.stations, capacity))
    batches, lock = enumerate(_batches(options)), threading.Lock()
    finished: dict[int, Ints | None] = {}
    next_to_offer = 0

    def work(_: int) -> None:
        nonlocal next_to_offer
        while search.is_running:
            with lock:
                number, batch = next(batches, (0, None))
            if batch is None:
                return
            rule, alpha, count = batch
            recipe = Recipe(
                problem.stations, capacity, alpha, DYNAMIC_RULES.get(rule, STATIC), options.draw == "per_task"
            )
            station = np.empty(problem.size, np.int64)
            squares = build_best(
                problem.network, order_of(rule), recipe, draws(search.seed, number, count), station, search.halt
            )
            with lock:
                # Offers go in batch order, so that ties fall the same way whatever the number of threads.
                finished[number] = station if squares < INFINITE else None
                while next_to_offer in finished:
                    if (best := finished.pop(next_to_offer)) is not None:
                        search.offer(best)
                    next_to_offer += 1

    search.in_threads(work)


def draws(seed: int, batch: int, count: int) -> Floats:
    return np.sort(np.random.default_rng([seed, batch]).random(count))


def _batches(options: ProbabilisticOptions) -> Iterator[tuple[Rule, float, int]]:
    """Every pair gets a batch before any gets its second, so that a time limit cuts them evenly."""
    for done in range(0, options.repeats, BATCH):
        for alpha, rule in itertools.product(options.alphas, options.rules):
            yield rule, float(alpha), min(BATCH, options.repeats - done)


def _closing_capacity(search: Search, prepared: PreparedLine) -> int:
    """The closing rule needs a cycle time. Without one, it takes the least at which positional weights succeed."""
    problem = search.problem
    if problem.capacity < problem.work:
        return problem.capacity
    with search.stage(problem, search.seconds_left, relay=True) as stage:
        station = least_cycle_time(stage, by_positional_weight(prepared, problem.stations))
    return problem.capacity if station is None else max(1, int(problem.loads(station, problem.stations).max()))


def warm(search: Search) -> None:
    problem, closure = search.problem, PreparedLine(search.problem).closure
    orders = [
        priority_order(rule, problem.network, closure, problem.stations, problem.capacity) for rule in ("CPW", "CP")
    ]
    recipe = Recipe(problem.stations, problem.capacity, 0.5, STATIC, False)
    build_best(problem.network, orders[0], recipe, draws(0, 0, 1), np.empty(problem.size, np.int64), search.halt)
