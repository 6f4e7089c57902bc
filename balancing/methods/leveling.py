"""Rachamadugu and Talbot's levelling, which lowers the mean absolute deviation of a balance's loads.

A station is *light* if its load is below the mean, and *heavy* if it is above. A *transfer* moves a task from a heavy
station to a light one, and an *exchange* also sends some shorter tasks back. Either must leave the light station with
less than the heavy one had, so the capacity needs no check. `work` is the sum of all task times, and loads are compared
with the mean as `load * stations` against `work`, in whole numbers. Steps and propositions have the paper's numbers.
"""

from dataclasses import replace

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import peek
from balancing.core.problem import Ints, Network
from balancing.core.search import Search
from balancing.engine.heuristics.placement import Placement, can_shift, can_swap, copy_into, new_placement, shift_task
from balancing.engine.portfolios import Portfolio, portfolio_for
from balancing.methods import auto
from balancing.planning.options import NoOptions

_TIME_SHARE_FOR_START = 0.5


def run(search: Search, options: NoOptions) -> None:
    """Level the search's best balance until no transfer or exchange helps. Find a balance first if it has none."""
    problem = search.problem
    portfolio = portfolio_for(problem)
    if search.best is None:
        _find_start(search, portfolio)
    if search.best is None:
        return
    station = search.best.station.copy()
    longest_first = portfolio.prepared.by_time
    while _level_once(problem.network, problem.stations, problem.work, longest_first, station, search.halt):
        search.offer(station)


def warm(search: Search) -> None:
    """Call the method's kernel on a tiny problem, so that it can be compiled ahead of a real one."""
    problem = search.problem
    tasks = np.arange(problem.size)
    station = np.zeros(problem.size, np.int64)
    _level_once(problem.network, problem.stations, problem.work, tasks, station, search.halt)


def _find_start(search: Search, portfolio: Portfolio) -> None:
    """Offer the balance of the shortest cycle time that a share of the time finds or, failing that, any balance."""
    shortest_cycle_problem = replace(search.problem, objective="min_cycle_time")
    with search.stage(shortest_cycle_problem, search.seconds_left * _TIME_SHARE_FOR_START) as stage:
        portfolio.descend(stage)
    if stage.best:
        search.offer(stage.best.station)
    auto.find_any(search, portfolio)


@kernel
def _level_once(network: Network, stations: int, work: int, longest_first: Ints, station: Ints, halt: Ints) -> bool:
    """Give each light station, from the last one back, one transfer or else one exchange (Steps 0 to 4).

    Update the assignment `station` in place, and return whether it changed.
    """
    placement = new_placement(network, station, stations)
    light_tasks = np.empty(len(station), np.int64)
    sent_back = np.empty(len(station), np.int64)
    has_improved = False
    for light_station in range(stations - 1, -1, -1):
        is_light = placement.load[light_station] * stations < work
        if not is_light or peek(halt):
            continue
        has_changed = _try_transfer(network, placement, work, longest_first, light_station)
        if not has_changed:
            has_changed = _try_exchange(network, placement, work, longest_first, light_station, light_tasks, sent_back)
        has_improved |= has_changed
    copy_into(station, placement.station)
    return has_improved


@step
def _is_candidate(network: Network, placement: Placement, work: int, task: int, light_station: int) -> bool:
    """Tell whether a task takes time, is at a heavy station, and may go to the light one (Propositions 1 to 3)."""
    stations = len(placement.load)
    is_at_heavy_station = placement.load[placement.station[task]] * stations > work
    return is_at_heavy_station and network.time[task] > 0 and can_shift(network, placement, task, light_station)


@step
def _try_transfer(network: Network, placement: Placement, work: int, longest_first: Ints, light_station: int) -> bool:
    """Move the longest task that helps to the light station, and return whether there was one.

    A task helps if it is shorter than the difference between the two stations' loads (Proposition 4).
    """
    for task in longest_first:
        load_gap = placement.load[placement.station[task]] - placement.load[light_station]
        if network.time[task] < load_gap and _is_candidate(network, placement, work, task, light_station):
            shift_task(network, placement, task, light_station)
            return True
    return False


@step
def _try_exchange(
    network: Network,
    placement: Placement,
    work: int,
    longest_first: Ints,
    light_station: int,
    light_tasks: Ints,
    sent_back: Ints,
) -> bool:
    """Trade the longest task that helps for some of the light station's shortest, and return whether there was one.

    The light station's net gain must lie between 0 and the difference between the two loads (Proposition 5). Both
    inequalities are strict, so that the procedure cannot cycle. `light_tasks` and `sent_back` are scratch space.
    """
    light_count = _list_shortest_first(placement, longest_first, light_station, light_tasks)
    for task in longest_first:
        if not _is_candidate(network, placement, work, task, light_station):
            continue
        heavy_station = placement.station[task]
        load_gap = placement.load[heavy_station] - placement.load[light_station]
        net_gain = network.time[task]
        sent_count = 0
        for partner in light_tasks[:light_count]:
            if net_gain < load_gap or network.time[partner] >= net_gain:
                break
            if can_swap(network, placement, task, partner):
                sent_back[sent_count] = partner
                sent_count += 1
                net_gain -= network.time[partner]
        if net_gain < load_gap:
            shift_task(network, placement, task, light_station)
            for partner in sent_back[:sent_count]:
                shift_task(network, placement, partner, heavy_station)
            return True
    return False


@inline
def _list_shortest_first(placement: Placement, longest_first: Ints, station: int, tasks: Ints) -> int:
    """Write a station's tasks into `tasks`, the shortest first, and return how many they are."""
    count = 0
    for task in longest_first[::-1]:
        if placement.station[task] == station:
            tasks[count] = task
            count += 1
    return count
