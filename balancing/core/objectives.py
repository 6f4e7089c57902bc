"""What the objectives mean, whatever the kind of line."""

from typing import NamedTuple

import numpy as np

from balancing.core.multi_manning import Schedule
from balancing.core.problem import Ints, Problem
from balancing.model.balance import Balance
from balancing.model.quantities import Number, plain
from balancing.model.request import Objective
from balancing.planning.plan import Plan

Key = tuple[int, ...]
EVEN_LOADS: tuple[Objective, ...] = ("smoothness", "mad", "lexicographic", "equal_piles", "mixed_model")


class Solution(NamedTuple):
    """A feasible balance. The lower key is the better: the objective's score first, then the tie-breaks."""

    key: Key
    station: Ints
    stations: int
    option: Ints | None = None  # by station
    schedule: Schedule | None = None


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


def measured_value(plan: Plan, balance: Balance) -> Number:
    """The objective's value, taken from the checked balance and not from the solver."""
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
            return sum(
                assignment[task] != current_station for task, current_station in plan.terms.current_stations.items()
            )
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
