"""What the objectives mean, whatever the kind of line.

The solvers order balances by a *key*: a tuple of whole numbers, in which lower is better. Its first entry is the
*score*, which stands for the objective, and the others break ties. Callers see a *value*, in their own unit of time.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.multi_manning import Schedule
from balancing.core.problem import Ints, Problem
from balancing.model.balance import Balance
from balancing.model.quantities import Number, plain
from balancing.model.request import Objective
from balancing.planning.plan import Plan

Key = tuple[int, ...]
# The objectives that even out the loads on a fixed number of stations.
EVEN_LOADS: tuple[Objective, ...] = ("smoothness", "mad", "lexicographic", "equal_piles", "mixed_model")


class Solution(NamedTuple):
    """A feasible balance with its key."""

    key: Key
    station: Ints  # by task
    stations: int
    option: Ints | None = None  # each station's staffing option, on lines that have them
    schedule: Schedule | None = None  # on a multi-manned line


def key_of_loads(problem: Problem, loads: Ints) -> Key:
    """Return the key of a single-manned balance with these loads. The sum of squared loads breaks ties."""
    squares = int(loads @ loads)
    match problem.objective:
        case "min_stations":
            return len(loads), squares
        case "min_cycle_time":
            return int(loads.max()), squares
        case "efficiency":
            return len(loads) * int(loads.max()), squares
        case "mad":  # scaled by the number of stations, so that the mean load is a whole number
            return int(np.abs(len(loads) * loads - problem.work).sum()), squares
        case "lexicographic":
            return tuple(np.sort(loads)[::-1].tolist())
        case _:
            return (squares,)


def without_tie_breaks(problem: Problem, key: Key) -> Key:
    """Return the part of a key that is the objective itself. For the lexicographic objective, that is all of it."""
    return key if problem.objective == "lexicographic" else key[:1]


def meets(problem: Problem, key: Key, bound: Key) -> bool:
    """Tell whether the bound proves a balance with this key optimal. Tie-breaks need no proof."""
    if problem.objective == "mixed_model":  # its key leaves out the spread between models
        return False
    entries_to_prove = problem.stations if problem.objective == "lexicographic" else 1
    return key[:entries_to_prove] <= bound


def measured_value(plan: Plan, balance: Balance) -> Number:
    """Return the objective's value, taken from the checked balance so that it does not rest on the solver."""
    metrics = balance.metrics
    match plan.objective:
        case "min_stations":
            return metrics.stations
        case "min_operators":
            return metrics.operators
        case "smoothness":
            return metrics.sum_squared_loads
        case "mad":
            return metrics.mad
        case "equal_piles" | "mixed_model":
            return metrics.balance_index
        case "rebalance":
            assignment = balance.assignment
            return sum(assignment[task] != station for task, station in plan.terms.current_stations.items())
        case "efficiency":
            return plain(metrics.stations * _heaviest_load_in_ticks(plan, balance) * plan.line.exact.tick)
        case _:
            return metrics.max_load


def _heaviest_load_in_ticks(plan: Plan, balance: Balance) -> int:
    """Return the heaviest load exactly, since the balance's own figures may be rounded."""
    planning_time = plan.line.exact.planning
    position = plan.line.position
    heaviest = 0
    for station in balance.stations:
        heaviest = max(heaviest, sum(planning_time[position[task]] for task in station.tasks))
    return heaviest


def arithmetic_bound(plan: Plan, stations: int) -> Number:
    """Return a bound on the objective's value on so many stations, for use while their number is still being sought."""
    exact = plan.line.exact
    match plan.objective:
        case "lexicographic":
            longest_task = max(exact.planning) * exact.tick
            return plain(max(longest_task, exact.total / stations))
        case "smoothness":
            return plain(exact.total**2 / stations)
        case _:
            return 0
