"""Annealing by shifts and swaps. Precedence and zones always hold; the other rules are penalties."""

import math
from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import peek, random_below, random_share
from balancing.core.problem import Caps, Floats, Ints, Network
from balancing.engine.costs import DEVIATION, FIT, LEXICOGRAPHIC, Cost, exact_cost, guide_cost
from balancing.engine.heuristics.placement import (
    Placement,
    breach_change,
    breaches,
    can_swap,
    copy_into,
    exchange,
    is_breached,
    new_placement,
    swap_stations,
    time_of,
)
from balancing.engine.rules import NO_TASK, is_allowed, tally_columns

_MOST_PARTNERS = 12  # tried for one task; more finds a better swap, at the cost of fewer steps
_THRESHOLDS = 4096  # drawn ahead, to keep logarithms out of the loop; a power of two
_SHORTEST_SWEEP, _LONGEST_SWEEP = 256, 8192  # steps between looks at the temperature, the penalties and the halt
_MOST_PENALTY = 1e4  # times the first
_SLOWER_SINKING = 8  # a penalty that sank as fast as it rose would forget the stations that keep breaking


class Schedule(NamedTuple):
    """Temperatures and prices are in units of the guiding cost."""

    steps: int
    hot: float
    cold: float
    penalty: float  # for a unit of overload; it grows at stations that stay overloaded
    growth: float
    clash: float  # a clash of apart tasks, or a move too many, weighs as this much overload
    move_price: float
    trades: int  # how many times a sweep neighbouring stations try to trade places
    seed: int


class _Run(NamedTuple):
    network: Network
    caps: Caps
    cost: Cost
    schedule: Schedule
    placement: Placement
    stream: Ints  # of random numbers
    uphill: Floats  # draws of how many temperatures a change may cost
    penalty: Floats  # by station; the last is for moves


@kernel
def anneal(network: Network, caps: Caps, cost: Cost, schedule: Schedule, station: Ints, best: Ints, halt: Ints) -> bool:
    """Anneal from `station`, and leave the last state there. True if `best` holds a feasible balance.

    A search for any FIT ends with the first one.
    """
    placement = new_placement(network, station, caps.stations)
    stream = np.full(1, schedule.seed, np.int64)
    uphill = np.empty(_THRESHOLDS)
    for entry in range(_THRESHOLDS):
        uphill[entry] = -math.log(1.0 - random_share(stream))
    penalty = np.full(caps.stations + 1, schedule.penalty)
    is_found = _walk(_Run(network, caps, cost, schedule, placement, stream, uphill, penalty), best, halt)
    copy_into(station, placement.station)
    return is_found


@step
def _walk(run: _Run, best: Ints, halt: Ints) -> bool:
    network, caps, cost, schedule, placement, stream, uphill, penalty = run
    size, capacity = len(network.time), caps.capacity
    is_restricted = len(network.apart) > 0 or len(network.current_station) > 0 or tally_columns(network) > 0
    overload, clashing, over_caps, moves = breaches(network, placement, capacity)
    value, best_value, is_unsaved = 0.0, np.inf, False  # values are relative to the start
    sweep = max(_SHORTEST_SWEEP, min(4 * size, _LONGEST_SWEEP))
    for done in range(0, schedule.steps, sweep):
        if peek(halt):
            break
        temperature = schedule.hot * (schedule.cold / schedule.hot) ** (done / schedule.steps)
        _adapt(run, moves)
        if schedule.trades and caps.stations > 1:
            if is_unsaved:
                copy_into(best, placement.station)
                is_unsaved = False
            _shuffle_stations(network, placement, schedule.trades, penalty, stream)
        for _ in range(sweep):
            if value < best_value and overload + clashing + over_caps == 0 and moves <= caps.move_limit:
                best_value, is_unsaved = value, True
                if cost.kind == FIT:
                    copy_into(best, placement.station)
                    return True
            task = random_below(stream, size)
            source, target = placement.station[task], _pick_target(network, placement, task, stream)
            if target == source or not is_allowed(network, task, target):
                continue
            threshold = temperature * uphill[stream[0] & (_THRESHOLDS - 1)]
            left, joined = placement.load[source], placement.load[target]
            before = _energy(cost, left, capacity, penalty[source]) + _energy(cost, joined, capacity, penalty[target])
            partner, new_clashes, new_over_caps, new_moves = placement.first_task[target], 0, 0, 0
            for _ in range(_MOST_PARTNERS):
                time = network.time[task] - time_of(network, partner)
                change = _energy(cost, left - time, capacity, penalty[source]) - before
                change += _energy(cost, joined + time, capacity, penalty[target])
                if (is_restricted or change <= threshold) and (
                    partner == NO_TASK or can_swap(network, placement, task, partner)
                ):
                    if is_restricted:
                        new_clashes, new_over_caps, new_moves, shares = breach_change(
                            network, placement, task, partner, target
                        )
                        too_many = max(0, moves + new_moves - caps.move_limit) - max(0, moves - caps.move_limit)
                        broken = schedule.clash * new_clashes + shares * capacity
                        change += broken * max(penalty[source], penalty[target])
                        change += schedule.clash * too_many * penalty[-1] + schedule.move_price * new_moves
                    # Swapping twins changes little, and would stand in the way of the shift that is tried last.
                    if change <= threshold and (time != 0 or stream[0] & 3 == 0):
                        if is_unsaved:
                            copy_into(best, placement.station)
                            is_unsaved = False
                        exchange(network, placement, task, partner, target)
                        overload += max(0, left - time - capacity) - max(0, left - capacity)
                        overload += max(0, joined + time - capacity) - max(0, joined - capacity)
                        clashing, over_caps, moves = (
                            clashing + new_clashes,
                            over_caps + new_over_caps,
                            moves + new_moves,
                        )
                        value += _value_change(cost, left, joined, time)
                        break
                if partner == NO_TASK:
                    break
                partner = placement.next_task[partner]
    if is_unsaved:
        copy_into(best, placement.station)
    return bool(best_value < np.inf)


@step
def _shuffle_stations(network: Network, placement: Placement, trades: int, penalty: Floats, stream: Ints) -> None:
    """Reordering stations costs nothing, and brings new tasks within each other's reach."""
    for _ in range(trades):
        here = random_below(stream, len(placement.load) - 1)
        if swap_stations(network, placement, here):
            penalty[here], penalty[here + 1] = penalty[here + 1], penalty[here]


@inline
def _pick_target(network: Network, placement: Placement, task: int, stream: Ints) -> int:
    earliest, latest, source = placement.earliest[task], placement.latest[task], placement.station[task]
    if earliest == latest:
        return source  # type: ignore[no-any-return]
    if (
        len(network.current_station)
        and network.current_station_start[task] < network.current_station_start[task + 1]
        and stream[0] & 2
    ):
        current_station = network.current_station[network.current_station_start[task]]
        if current_station != source and earliest <= current_station <= latest:
            return current_station  # type: ignore[no-any-return]
    target = earliest + random_below(stream, latest - earliest)
    return target + (target >= source)  # type: ignore[no-any-return]


@inline
def _energy(cost: Cost, load: int, capacity: int, penalty: float) -> float:
    return guide_cost(cost, load) + penalty * max(0, load - capacity)


@inline
def _value_change(cost: Cost, left: int, joined: int, time: int) -> float:
    """The change in what the best balance of a run is chosen by."""
    if cost.kind == LEXICOGRAPHIC:
        after = guide_cost(cost, left - time) + guide_cost(cost, joined + time)
        return after - guide_cost(cost, left) - guide_cost(cost, joined)
    if cost.kind == DEVIATION:
        exact = exact_cost(cost, left - time) + exact_cost(cost, joined + time)
        return exact - exact_cost(cost, left) - exact_cost(cost, joined)
    return 2.0 * time * (joined - left + time)


@step
def _adapt(run: _Run, moves: int) -> None:
    """Raise the penalty wherever a rule is broken, and let it sink back elsewhere."""
    network, caps, _, schedule, placement, _, _, penalty = run
    for here in range(caps.stations + 1):
        is_broken = (
            moves > caps.move_limit if here == caps.stations else is_breached(network, placement, caps.capacity, here)
        )
        if is_broken:
            penalty[here] = min(penalty[here] * (1.0 + schedule.growth), _MOST_PENALTY * schedule.penalty)
        else:
            penalty[here] = max(penalty[here] * (1.0 - schedule.growth / _SLOWER_SINKING), schedule.penalty)


@kernel
def broken_stations(network: Network, caps: Caps, station: Ints) -> Ints:
    placement = new_placement(network, station, caps.stations)
    broken, count = np.empty(caps.stations, np.int64), 0
    for here in range(caps.stations):
        if is_breached(network, placement, caps.capacity, here):
            broken[count] = here
            count += 1
    return broken[:count]
