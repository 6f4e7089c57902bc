"""Arms that price the tasks by the pattern programme. Prices raise the bound, and show the beam the awkward tasks."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from balancing.core.problem import FORWARD, Floats, Ints, Problem
from balancing.core.search import Search
from balancing.engine.beam.arrays import QueryArrays
from balancing.engine.bounds.station_sets import station_sets
from balancing.engine.prepared import PreparedLine
from balancing.formulations.patterns import ByTimes, Listed, Pricing, price_rounds

_MOST_CELLS = 4_000_000  # of the knapsack's table
_MOST_TASKS_A_STATION = 4  # with more, nearly any load can be made and the even split is as good
_MOST_TASKS_TO_LIST, _MOST_LISTED = 300, 600_000  # the latter counts a task once for each set that it is in
_ROUNDS_A_TURN = 8


class Prices(NamedTuple):
    """No station's weight exceeds its exact cost, times `scale`, by more than `surplus`."""

    weights: Ints
    surplus: int
    scale: int
    room: int  # the most weight that a station holds
    awkwardness: Floats  # what each task adds to the cost beyond its time; it steers, and proves nothing

    def added_to(self, query: QueryArrays) -> QueryArrays:
        return query._replace(
            packing=np.column_stack([query.packing, self.weights]),
            packing_capacity=np.append(query.packing_capacity, self.room),
            surplus=self.surplus,
            price_scale=self.scale,
        )


def _is_worth_pricing(problem: Problem, stations: int, capacity: int) -> bool:
    return problem.size <= _MOST_TASKS_A_STATION * stations and problem.size * capacity <= _MOST_CELLS


def patterns_of(prepared: PreparedLine, stations: int, capacity: int) -> ByTimes | Listed | None:
    """A list knows of precedence within a station, and so proves more. On a U, any tasks may share one."""
    problem, time = prepared.problem, prepared.network.time
    if not _is_worth_pricing(problem, stations, capacity):
        return None
    if problem.size <= _MOST_TASKS_TO_LIST and not prepared.network.is_u:
        starts, tasks = station_sets(time, prepared.closure.reach[FORWARD], capacity, _MOST_LISTED)
        if len(tasks):
            return Listed(time, starts, tasks)
    return ByTimes(time)


def best_of(rounds: Iterator[tuple[Pricing, int]]) -> Iterator[tuple[Pricing, int]]:
    """The best so far, every few rounds and at the end."""
    best = next(rounds)
    for number, latest in enumerate(rounds, start=1):
        best = max(latest, best, key=lambda pair: pair[1])
        if number % _ROUNDS_A_TURN == 0:
            yield best
    yield best


def load_costs(problem: Problem, capacity: int) -> tuple[Ints, int, int]:
    """A station's cost by its load, the level that squares are taken about, and what a score has beyond those costs.

    About the mean, prices of zero give the even split.
    """
    stations, loads = problem.stations, np.arange(capacity + 1)
    if problem.objective == "mad":
        return np.abs(stations * loads - problem.work), 0, 0
    level = problem.work // stations
    return (loads - level) ** 2, level, level * (2 * problem.work - stations * level)


def price_loads(
    search: Search, prepared: PreparedLine, capacity: int, learn: Callable[[Prices], None]
) -> Iterator[bool]:
    """For the squares or the deviation. No balance as good as the best may have a load above `capacity`."""
    problem = search.problem
    if not (patterns := patterns_of(prepared, problem.stations, capacity)):
        return
    time, stations, loads = problem.network.time, problem.stations, np.arange(capacity + 1)
    cost, level, offset = load_costs(problem, capacity)
    for pricing, bound in best_of(price_rounds(patterns, cost, stations)):
        scale, before = pricing.scale, search.bound
        surplus = pricing.surplus + level * level * scale
        room = max(0, surplus + scale * int((cost + level * (2 * loads - level)).max()))
        search.raise_bound(bound + offset)
        learn(Prices(pricing.weights + 2 * level * scale * time, surplus, scale, room, pricing.weights / scale))
        yield search.bound > before


def price_packing(search: Search, prepared: PreparedLine) -> Iterator[bool]:
    """For a descent: weights under which the tasks are hardest to pack, at each capacity in question."""
    problem = search.problem
    is_type_1, is_type_2 = problem.objective == "min_stations", problem.objective == "min_cycle_time"
    for capacity in _capacities_in_question(search) if is_type_2 else [problem.capacity]:
        if not (patterns := patterns_of(prepared, search.bound[0] if is_type_1 else problem.stations, capacity)):
            return
        for best in best_of(price_rounds(patterns, np.ones(capacity + 1, np.int64), None)):
            (pricing, needed), before = best, search.bound
            if is_type_1:
                search.raise_bound(needed)
            elif needed > problem.stations:
                search.raise_bound(capacity + 1) if is_type_2 else search.prove_infeasible()
            yield search.bound > before
            if is_type_2 and search.bound[0] > capacity:
                break
        else:
            prepared.learn_weights(capacity, pricing.weights, max(1, pricing.surplus + pricing.scale))


def _capacities_in_question(search: Search) -> Iterator[int]:
    """Gallop up from the bound while the prices refute, and bisect. Then the capacity just below the best."""
    priced, stride = set[int](), 1
    while (low := max(1, search.bound[0])) < search.cutoff:
        high = min(one for one in {search.cutoff, *priced} if one >= low)
        capacity = min(low + stride, (low + high + 1) // 2) - 1 if high > low else search.cutoff - 1
        if (capacity := max(low, capacity)) in priced:
            return
        priced.add(capacity)
        yield capacity
        stride = 2 * stride if search.bound[0] > capacity else stride


def price_operators(search: Search) -> Iterator[bool]:
    """With teams: each operator's tasks fit a cycle time, a crew's task once for each member."""
    problem, multi_manning = search.problem, search.problem.multi_manning
    if not multi_manning or problem.objective not in ("min_operators", "min_stations"):
        return
    times = np.repeat(problem.network.time, multi_manning.crew)
    if _is_worth_pricing(problem, int(times.sum()) // problem.capacity + 1, problem.capacity):
        for _, needed in best_of(price_rounds(ByTimes(times), np.ones(problem.capacity + 1, np.int64), None)):
            before = search.bound
            search.raise_bound(needed if problem.objective == "min_operators" else -(-needed // multi_manning.most))
            yield search.bound > before
