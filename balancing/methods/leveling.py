"""Rachamadugu and Talbot's levelling: transfers and exchanges between stations above and below the mean."""

from dataclasses import replace

import numpy as np

from balancing.core.jit import kernel, step
from balancing.core.primitives import peek
from balancing.core.problem import Ints, Network
from balancing.core.search import Search
from balancing.engine.heuristics.placement import Placement, can_shift, can_swap, copy_into, new_placement, shift_task
from balancing.engine.portfolios import portfolio_for
from balancing.methods import auto
from balancing.planning.options import NoOptions

_SHARE_FOR_START = 0.5


def run(search: Search, options: NoOptions) -> None:
    problem = search.problem
    portfolio = portfolio_for(problem)
    if search.best is None:
        with search.stage(
            replace(problem, objective="min_cycle_time"), search.seconds_left * _SHARE_FOR_START
        ) as stage:
            portfolio.descend(stage)
        if stage.best:
            search.offer(stage.best.station)
        auto.find_any(search, portfolio)
    if search.best is None:
        return
    station = search.best.station.copy()
    while _sweep(problem.network, problem.stations, problem.work, portfolio.prepared.by_time, station, search.halt):
        search.offer(station)


def warm(search: Search) -> None:
    problem = search.problem
    _sweep(
        problem.network,
        problem.stations,
        problem.work,
        np.arange(problem.size),
        np.zeros(problem.size, np.int64),
        search.halt,
    )


@kernel
def _sweep(network: Network, stations: int, work: int, longest_first: Ints, station: Ints, halt: Ints) -> bool:
    """Steps 0 to 4: from the last station back, give each that is below the mean one improving change."""
    placement, chosen = new_placement(network, station, stations), np.empty((2, len(station)), np.int64)
    has_improved = False
    for light in range(stations - 1, -1, -1):
        if placement.load[light] * stations < work and not peek(halt):
            has_improved |= _transfer(network, placement, work, longest_first, light) or _exchange(
                network, placement, work, longest_first, light, chosen[0], chosen[1]
            )
    copy_into(station, placement.station)
    return has_improved


@step
def _can_relieve(network: Network, placement: Placement, work: int, task: int, light: int) -> bool:
    """Propositions 1 to 3: the task stands above the mean, and precedence lets it go to `light`."""
    is_heavy = placement.load[placement.station[task]] * len(placement.load) > work
    return is_heavy and network.time[task] > 0 and can_shift(network, placement, task, light)


@step
def _transfer(network: Network, placement: Placement, work: int, longest_first: Ints, light: int) -> bool:
    """Proposition 4."""
    for task in longest_first:
        is_short_enough = placement.load[placement.station[task]] - network.time[task] > placement.load[light]
        if is_short_enough and _can_relieve(network, placement, work, task, light):
            shift_task(network, placement, task, light)
            return True
    return False


@step
def _exchange(
    network: Network,
    placement: Placement,
    work: int,
    longest_first: Ints,
    light: int,
    shortest_first: Ints,
    returned: Ints,
) -> bool:
    """Proposition 5, with strict inequalities so that it cannot cycle."""
    held = 0
    for task in longest_first[::-1]:
        if placement.station[task] == light:
            shortest_first[held] = task
            held += 1
    for task in longest_first:
        if not _can_relieve(network, placement, work, task, light):
            continue
        heavy, count, time = placement.station[task], 0, 0
        too_little = placement.load[light] - placement.load[heavy] + network.time[task]
        for other in shortest_first[:held]:
            if time > too_little or time + network.time[other] >= network.time[task]:
                break
            if can_swap(network, placement, task, other):
                returned[count] = other
                count, time = count + 1, time + network.time[other]
        if time > too_little:
            shift_task(network, placement, task, light)
            for other in returned[:count]:
                shift_task(network, placement, other, heavy)
            return True
    return False
