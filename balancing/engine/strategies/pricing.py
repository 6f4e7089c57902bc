"""Strategies that raise the bound by pricing the tasks, with the linear programme of Gilmore and Gomory.

A *pattern* is a set of tasks that could fill one station. The programme covers the tasks with patterns, and its dual
gives each task a price. Prices are multiplied by a `scale` and rounded to whole *weights*. The *surplus* is the most by
which any pattern's weight exceeds its scaled cost, so the total weight bounds the cost of every balance. The weights
also help the beam search: they prune its states, and show it which tasks are awkward to pack.

A strategy is a generator that does a short piece of work in each turn, and yields whether it helped.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from balancing.core.arithmetic import ceil_div
from balancing.core.problem import FORWARD, Floats, Ints, Problem
from balancing.core.search import Search
from balancing.engine.beam.arrays import QueryArrays
from balancing.engine.bounds.station_sets import station_sets
from balancing.engine.prepared import PreparedLine
from balancing.formulations.patterns import ListedPatterns, PatternsByTimes, Pricing, price_rounds

_MAX_KNAPSACK_CELLS = 4_000_000
_MAX_TASKS_PER_STATION = 4  # with more, nearly any load can be made, and an even split of the work is as good a bound
_MAX_TASKS_TO_LIST_PATTERNS = 300
_MAX_LISTED_ENTRIES = 600_000  # a task counts once for each pattern that holds it
_ROUNDS_PER_TURN = 8


class Prices(NamedTuple):
    """Task weights such that no station's weight exceeds its exact cost, times `scale`, by more than `surplus`."""

    weights: Ints
    surplus: int
    scale: int
    max_station_weight: int
    awkwardness: Floats  # what each task adds to the cost beyond its time; it steers, and proves nothing

    def added_to(self, query: QueryArrays) -> QueryArrays:
        """Return the beam's query with these weights as its last weighting, from which it bounds the cost to come."""
        return query._replace(
            packing=np.column_stack([query.packing, self.weights]),
            packing_capacity=np.append(query.packing_capacity, self.max_station_weight),
            surplus=self.surplus,
            price_scale=self.scale,
        )


class LoadCosts(NamedTuple):
    """A smoothing objective, written as a sum of the stations' costs plus a constant."""

    by_load: Ints  # a station's cost
    level: int  # the load about which squares are taken; 0 for the absolute deviation
    offset: int  # a balance's score less the sum of its stations' costs


def load_costs(problem: Problem, capacity: int) -> LoadCosts:
    """Return the cost of each load up to `capacity`, for the absolute deviation or else for the sum of squares.

    Squares are taken about the mean load, so that prices of zero already give the bound of an even split of the work.
    """
    stations = problem.stations
    loads = np.arange(capacity + 1)
    if problem.objective == "mad":
        return LoadCosts(np.abs(stations * loads - problem.work), level=0, offset=0)
    level = problem.work // stations
    return LoadCosts((loads - level) ** 2, level, offset=level * (2 * problem.work - stations * level))


def unit_costs(capacity: int) -> Ints:
    """Return a cost of 1 for each load up to `capacity`, under which prices bound the number of stations."""
    return np.ones(capacity + 1, np.int64)


def patterns_of(prepared: PreparedLine, stations: int, capacity: int) -> PatternsByTimes | ListedPatterns | None:
    """Return the patterns to price for a line of this size, or None if pricing it would not pay.

    An explicit list takes account of precedence within a station, and so proves more. Where that would be too long, and
    on a U-line, a pattern is any set of tasks whose times fit.
    """
    problem = prepared.problem
    time = prepared.network.time
    if not _is_worth_pricing(problem, stations, capacity):
        return None
    if problem.size <= _MAX_TASKS_TO_LIST_PATTERNS and not prepared.network.is_u:
        starts, tasks = station_sets(time, prepared.closure.reach[FORWARD], capacity, _MAX_LISTED_ENTRIES)
        if len(tasks):  # it is empty if there were too many
            return ListedPatterns(time, starts, tasks)
    return PatternsByTimes(time)


def _is_worth_pricing(problem: Problem, stations: int, capacity: int) -> bool:
    """Tell whether stations hold few enough tasks for prices to help, and the knapsack's table is small enough."""
    return problem.size <= _MAX_TASKS_PER_STATION * stations and problem.size * capacity <= _MAX_KNAPSACK_CELLS


def best_prices_by_turn(
    patterns: PatternsByTimes | ListedPatterns, cost: Ints, stations: int | None
) -> Iterator[tuple[Pricing, int]]:
    """Run the column generation, and yield the best prices so far with their bound, every few rounds and at the end.

    `cost` is a station's, by its load. With `stations`, the bound is on the total cost of exactly so many, and with
    None it is on their number.
    """
    rounds = price_rounds(patterns, cost, stations)
    best_pricing, best_bound = next(rounds)
    for number, (pricing, bound) in enumerate(rounds, start=1):
        if bound >= best_bound:  # of equal bounds, the later prices are nearer the optimum
            best_pricing = pricing
            best_bound = bound
        if number % _ROUNDS_PER_TURN == 0:
            yield best_pricing, best_bound
    yield best_pricing, best_bound


def price_loads(
    search: Search, prepared: PreparedLine, capacity: int, learn: Callable[[Prices], None]
) -> Iterator[bool]:
    """Run the strategy that bounds the sum of squared loads, or their absolute deviation.

    Each turn passes its prices to `learn`. The caller must be sure that no balance as good as the best one has a load
    above `capacity`.
    """
    problem = search.problem
    patterns = patterns_of(prepared, problem.stations, capacity)
    if patterns is None:
        return
    costs = load_costs(problem, capacity)
    for pricing, min_cost in best_prices_by_turn(patterns, costs.by_load, problem.stations):
        bound_before = search.bound
        search.raise_bound(min_cost + costs.offset)
        learn(_prices_for_the_beam(pricing, costs, problem.network.time))
        yield search.bound > bound_before


def _prices_for_the_beam(pricing: Pricing, costs: LoadCosts, time: Ints) -> Prices:
    """Restate prices for squares about `level` as prices for the plain squares that the beam adds up.

    Since `load**2 == (load - level)**2 + 2 * level * load - level**2`, the linear term goes into the weights and the
    constant into the surplus. For the absolute deviation the level is 0, and nothing changes.
    """
    level = costs.level
    scale = pricing.scale
    loads = np.arange(len(costs.by_load))
    exact_costs = costs.by_load + level * (2 * loads - level)
    surplus = pricing.surplus + level * level * scale
    return Prices(
        weights=pricing.weights + 2 * level * scale * time,
        surplus=surplus,
        scale=scale,
        max_station_weight=max(0, surplus + scale * int(exact_costs.max())),
        awkwardness=pricing.weights / scale,
    )


def price_packing(search: Search, prepared: PreparedLine) -> Iterator[bool]:
    """Run the strategy that bounds the stations that a capacity needs, for an objective that lowers a cap.

    It finds the weights under which the tasks are hardest to pack, and adds them to the prepared line's bounds. When
    the cycle time is the objective, it does so for one capacity after another.
    """
    problem = search.problem
    varies_capacity = problem.objective == "min_cycle_time"
    capacities = _capacities_to_price(search) if varies_capacity else [problem.capacity]
    for capacity in capacities:
        stations = search.bound[0] if problem.objective == "min_stations" else problem.stations
        patterns = patterns_of(prepared, stations, capacity)
        if patterns is None:
            return
        yield from _price_capacity(search, prepared, patterns, capacity)


def _price_capacity(
    search: Search, prepared: PreparedLine, patterns: PatternsByTimes | ListedPatterns, capacity: int
) -> Iterator[bool]:
    """Raise the bound by the stations that this capacity needs. Keep the weights, unless it is a refuted cycle time."""
    problem = search.problem
    varies_capacity = problem.objective == "min_cycle_time"
    for pricing, min_stations in best_prices_by_turn(patterns, unit_costs(capacity), stations=None):  # noqa: B007
        bound_before = search.bound
        if problem.objective == "min_stations":
            search.raise_bound(min_stations)
        elif min_stations > problem.stations and varies_capacity:
            search.raise_bound(capacity + 1)
        elif min_stations > problem.stations:
            search.prove_infeasible()
        yield search.bound > bound_before
        if varies_capacity and search.bound[0] > capacity:
            return
    max_station_weight = max(1, pricing.surplus + pricing.scale)  # a station's cost is 1
    prepared.learn_weights(capacity, pricing.weights, max_station_weight)


def _capacities_to_price(search: Search) -> Iterator[int]:
    """Yield cycle times between the search's bound and its best balance's, each after the last one has been priced.

    They rise from the bound in steps that double while the prices refute them, and then bisect. Once the bound itself
    has withstood pricing, the cycle time just below the best balance's comes next, for the sake of its weights.
    """
    priced: set[int] = set()
    step = 1
    while True:
        low = max(1, search.bound[0])
        if low >= search.cutoff:
            return
        unrefuted = [capacity for capacity in priced if capacity >= low]
        high = min([search.cutoff, *unrefuted])
        if high > low:
            middle = (low + high + 1) // 2
            capacity = min(low + step, middle) - 1
        else:
            capacity = max(low, search.cutoff - 1)
        if capacity in priced:
            return
        priced.add(capacity)
        yield capacity
        if search.bound[0] > capacity:
            step *= 2


def price_operators(search: Search) -> Iterator[bool]:
    """Run the strategy that bounds the operators of a multi-manned line, or through them its stations.

    Each operator is a bin of one cycle time, and a task is an item for every member of its crew.
    """
    problem = search.problem
    multi_manning = problem.multi_manning
    if not multi_manning or problem.objective not in ("min_operators", "min_stations"):
        return
    item_times = np.repeat(problem.network.time, multi_manning.crew)
    estimated_operators = int(item_times.sum()) // problem.capacity + 1
    if not _is_worth_pricing(problem, estimated_operators, problem.capacity):
        return
    for _, min_operators in best_prices_by_turn(
        PatternsByTimes(item_times), unit_costs(problem.capacity), stations=None
    ):
        bound_before = search.bound
        if problem.objective == "min_operators":
            search.raise_bound(min_operators)
        else:
            search.raise_bound(ceil_div(min_operators, multi_manning.max_headcount))
        yield search.bound > bound_before
