"""How each objective orders balances, and what its number means to the caller."""

from typing import NamedTuple

import numpy as np

from balancing.core import multi_manned_bounds, staffing_bounds
from balancing.core.bounds import fewest_stations, flattest_loads, stations_for_rules
from balancing.core.multi_manning import MultiManning, Schedule
from balancing.core.problem import INFINITE, Ints, Problem
from balancing.core.staffing_options import StaffingOptions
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
    option: Ints | None = None  # by station
    schedule: Schedule | None = None


def score(problem: Problem, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> Solution:
    if problem.multi_manning and schedule:
        station, stations, schedule = multi_manned_bounds.settled(problem, problem.multi_manning, station, schedule)
        key = multi_manned_bounds.key_of(problem, problem.multi_manning, station, stations, schedule)
        return Solution(key, station, stations, schedule=schedule)
    if problem.staffing_options and option is not None:
        station, option = staffing_bounds.settled(problem, problem.staffing_options, station, option)
        return Solution(
            staffing_bounds.key_of(problem, problem.staffing_options, station, option), station, len(option), option
        )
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
    if problem.multi_manning:
        return (_first_bound_with_teams(problem, problem.multi_manning),)
    time, staffing_options = problem.network.time, problem.staffing_options
    capacity = (
        max(1, int(staffing_options.capacities(problem.capacity).max())) if staffing_options else problem.capacity
    )
    needed = max(1, -(-problem.work // capacity), int(np.diff(problem.network.member_start).max(initial=0)))
    if needed > problem.stations or (staffing_options and staffing_bounds.is_ruled_out(problem, staffing_options)):
        return (infeasible_bound(problem),)
    if not problem.is_too_fine:
        needed = max(needed, fewest_stations(time, capacity), stations_for_rules(problem.network, capacity))
    if needed > problem.stations:
        return (infeasible_bound(problem),)
    if problem.objective == "rebalance":
        return (int((problem.network.current_station >= problem.stations).sum()),)
    if staffing_options:
        return (_first_bound_with_crews(problem, staffing_options, needed),)
    match problem.objective:
        case "min_stations":
            return (needed,)
        case "efficiency":
            return (max(problem.work, max(needed, problem.least_stations) * int(time.max())),)
    loads = flattest_loads(time, problem.stations)
    if loads[0] > problem.capacity:
        return (infeasible_bound(problem),)
    key = key_of_loads(problem, np.array(loads, dtype=time.dtype))
    return key if problem.objective == "lexicographic" else key[:1]


def _first_bound_with_crews(problem: Problem, staffing_options: StaffingOptions, stations: int) -> int:
    added = (
        int(
            staffing_bounds.parallel_stations_needed(
                problem, staffing_options, staffing_options.capacities(problem.capacity)
            ).sum()
        )
        - problem.size
    )
    match problem.objective:
        case "min_stations":
            return max(stations, staffing_bounds.fewest(problem, staffing_options, "stations", worst_score(problem)))
        case "min_operators":
            return max(
                stations + added, staffing_bounds.fewest(problem, staffing_options, "operators", worst_score(problem))
            )
        case "min_extra_stations":
            return max(added, staffing_bounds.fewest(problem, staffing_options, "extra_stations", worst_score(problem)))
        case "min_cycle_time":
            return staffing_bounds.least_cycle(problem, staffing_options)
    return 0


def _first_bound_with_teams(problem: Problem, multi_manning: MultiManning) -> int:
    if (fewest := multi_manned_bounds.fewest(problem, multi_manning)) is None:
        return infeasible_bound(problem)
    match problem.objective:
        case "min_stations":
            return fewest[0]
        case "min_operators":
            return fewest[1]
        case "min_cycle_time":
            return multi_manned_bounds.least_cycle(problem, multi_manning)
        case "rebalance":
            return int((problem.network.current_station >= problem.stations).sum())
    return 0


def worst_score(problem: Problem) -> int:
    """No balance scores higher, so a bound above this proves that there is none."""
    most_heads = (
        int(problem.staffing_options.headcount.max())
        if problem.staffing_options
        else problem.multi_manning.most
        if problem.multi_manning
        else 1
    )
    match problem.objective:
        case "min_stations":
            return problem.stations
        case "min_operators":
            return min(problem.caps.operators, problem.stations * most_heads)
        case "min_extra_stations":
            return min(problem.caps.extra_stations, problem.stations * (most_heads - 1))
        case "min_cycle_time" | "lexicographic":
            return problem.capacity
        case "efficiency":
            return problem.stations * problem.capacity
        case "rebalance":
            return min(problem.move_limit, len(problem.network.current_station))
        case _:
            if problem.multi_manning:
                return most_heads * problem.work**2
            return (
                2 * problem.stations * problem.work**2
                if problem.is_too_fine and not problem.staffing_options
                else INFINITE - 1
            )


def infeasible_bound(problem: Problem) -> int:
    """The bound that says that there is no balance."""
    return max(INFINITE, worst_score(problem) + 1)


def objective_value(problem: Problem, points: int) -> Number:
    """A score, or a bound on it, as the objective's `value`."""
    match problem.objective:
        case "min_stations" | "min_operators" | "rebalance":
            return int(points)
        case "min_cycle_time" if problem.staffing_options:
            return at_least(problem.staffing_options.cycle_of(points) * problem.unit)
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
