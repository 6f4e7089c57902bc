"""How each objective orders balances, and what its number means to the caller."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from balancing.core.bounds import fewest_stations, flattest_loads
from balancing.core.problem import INFINITE, Ints, Problem
from balancing.model.balance import Balance
from balancing.model.quantities import Number, at_least, plain
from balancing.model.request import Objective
from balancing.planning.plan import Plan
from balancing.scoring.metrics import balance_index

Key = tuple[int, ...]
EVEN_LOADS: tuple[Objective, ...] = ("smoothness", "mad", "lexicographic", "equal_piles", "mixed_model")


class Solution(NamedTuple):
    """A feasible balance. The lower key is the better: the objective's score first, then the tie-breaks."""

    key: Key
    station: Ints
    stations: int


def score(problem: Problem, station: Ints) -> Solution:
    stations = problem.stations
    if problem.objective in ("min_stations", "efficiency"):
        if not problem.is_anchored:  # close up empty stations
            station = (np.cumsum(np.bincount(station) > 0) - 1)[station]
        stations = max(int(station.max()) + 1, problem.least_stations if problem.objective == "efficiency" else 1)
    loads = problem.loads(station, stations)
    if problem.objective == "rebalance":
        return Solution((problem.moves(station), int(loads @ loads)), station, stations)
    return Solution(key_of_loads(problem, loads), station, stations)


def key_of_loads(problem: Problem, loads: Ints) -> Key:
    squares = int(loads @ loads)
    match problem.objective:
        case "min_stations":
            return len(loads), squares
        case "min_cycle_time":
            return int(loads.max()), squares
        case "efficiency":
            return len(loads) * int(loads.max()), squares
        case "mad":
            return int(np.abs(len(loads) * loads - problem.work).sum()), squares
        case "lexicographic":
            return tuple(np.sort(loads)[::-1].tolist())
        case _:
            return (squares,)


def meets(problem: Problem, key: Key, bound: Key) -> bool:
    """Whether the bound proves a balance optimal."""
    if problem.objective == "mixed_model":  # the key leaves out the spread
        return False
    return key[: problem.stations if problem.objective == "lexicographic" else 1] <= bound


def first_bound(problem: Problem) -> Key:
    """The bound that needs no search."""
    time = problem.network.time
    largest_apart = int(np.diff(problem.network.member_start).max(initial=0))
    needed = -(-problem.work // problem.capacity) if problem.is_too_fine else fewest_stations(time, problem.capacity)
    needed = max(1, needed, largest_apart)
    if needed > problem.stations:
        return (beyond_all(problem),)
    match problem.objective:
        case "min_stations":
            return (needed,)
        case "rebalance":
            return (int((problem.network.home >= problem.stations).sum()),)
        case "efficiency":
            return (max(problem.work, max(needed, problem.least_stations) * int(time.max())),)
    loads = flattest_loads(time, problem.stations)
    if loads[0] > problem.capacity:
        return (beyond_all(problem),)
    key = key_of_loads(problem, np.array(loads, dtype=time.dtype))
    return key if problem.objective == "lexicographic" else key[:1]


def worst_score(problem: Problem) -> int:
    """No balance scores higher, so a bound above this proves that there is none."""
    match problem.objective:
        case "min_stations":
            return problem.stations
        case "min_cycle_time" | "lexicographic":
            return problem.capacity
        case "efficiency":
            return problem.stations * problem.capacity
        case "rebalance":
            return min(problem.move_limit, len(problem.network.home))
        case _:
            return 2 * problem.stations * problem.work**2 if problem.is_too_fine else INFINITE - 1


def beyond_all(problem: Problem) -> int:
    """The bound that says that there is no balance."""
    return max(INFINITE, worst_score(problem) + 1)


def in_callers_terms(problem: Problem, points: int | Fraction) -> Number:
    """A score, or a bound on it, as the objective's `value`."""
    match problem.objective:
        case "min_stations" | "rebalance":
            return int(points)
        case "smoothness":
            return plain(points * problem.unit**2)
        case "mad":
            return plain(points * problem.unit / problem.stations**2)
        case "equal_piles" | "mixed_model":
            return balance_index(points, problem.work, problem.stations)
        case "efficiency":
            return plain(points * problem.unit)
        case _:
            return at_least(points * problem.unit)


def measured_value(plan: Plan, balance: Balance) -> Number:
    """The objective's value, taken from the checked balance and not from the solver."""
    metrics = balance.metrics
    match plan.objective:
        case "min_stations":
            return metrics.stations
        case "smoothness":
            return metrics.sum_squared_loads
        case "mad":
            return metrics.mad
        case "equal_piles" | "mixed_model":
            return metrics.balance_index
        case "rebalance":
            assignment = balance.assignment
            return sum(assignment[task] != home for task, home in plan.homes.items())
        case "efficiency":
            exact, position = plan.line.exact, plan.line.position
            heaviest = max(sum(exact.planning[position[task]] for task in held.tasks) for held in balance.stations)
            return plain(metrics.stations * heaviest * exact.tick)
        case _:
            return metrics.max_load


def arithmetic_bound(plan: Plan, stations: int) -> Number:
    """A bound on the objective while its number of stations is still being sought."""
    exact = plan.line.exact
    match plan.objective:
        case "lexicographic":
            return plain(max(max(exact.planning) * exact.tick, exact.total / stations))
        case "smoothness":
            return plain(exact.total**2 / stations)
        case _:
            return 0
