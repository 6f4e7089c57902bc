"""Simulated annealing for a single-manned line, by shifts and exchanges of tasks.

A step takes a task from its `source` station to a `target` station, and may bring a `partner` task back. Precedence and
zones always hold. The capacity and the other rules may be broken, at a penalty that each station adapts for itself. A
station's *energy* is the guide cost of its load plus the penalty for its overload. A *sweep* is the steps between two
looks at the temperature, the penalties and the halt.

A *move* is not a step of the search. It is a task that is away from its *current station*, where a running line does it
today.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, record_type, step
from balancing.core.primitives import peek, random_below
from balancing.core.problem import Array, Caps, Floats, Ints, Network
from balancing.engine.costs import DEVIATION, FIT, LEXICOGRAPHIC, Cost, exact_cost, guide_cost
from balancing.engine.heuristics.cooling import (
    ALLOWANCE_TABLE_SIZE,
    Cooling,
    adapted_penalty,
    new_allowance_table,
    new_stream,
    temperature_at,
)
from balancing.engine.heuristics.placement import (
    MAX_PARTNERS,
    Placement,
    breach_change,
    breaches,
    can_swap,
    copy_into,
    draw_return,
    exchange,
    is_breached,
    new_placement,
    swap_stations,
    time_of,
)
from balancing.engine.rules import NO_STATION, NO_TASK, is_allowed, tally_columns

_SWEEP_STEPS_PER_TASK = 4
_SHORTEST_SWEEP = 256
_LONGEST_SWEEP = 8192

# How the run stands.
_PROGRESS = record_type(
    overload=int,  # the total time over the capacity
    clashes=int,  # pairs of tasks that share a station and must be apart
    excess=int,  # over the other capped sums
    moves=int,
    value=float,  # the cost of the loads, relative to the start
    best_value=float,  # the lowest value of a feasible balance so far
    is_best_unsaved=int,  # the placement is the best so far, and is copied only before it changes
)


class AnnealingSettings(NamedTuple):
    """How one run anneals. Temperatures and prices are in units of the guide cost."""

    cooling: Cooling
    penalty: float  # for a unit of overload, at first
    penalty_growth: float  # in each sweep, at a station that breaks a rule
    clash_weight: float  # a clash of apart tasks, or a move too many, counts as this much overload
    move_price: float
    station_swaps: int  # how often in each sweep two neighbouring stations try to trade all their tasks


class _Run(NamedTuple):
    """All that the functions of one run share."""

    network: Network
    caps: Caps
    cost: Cost
    settings: AnnealingSettings
    has_rules: bool  # besides precedence, zones and the capacity
    placement: Placement
    progress: Array
    best: Ints
    stream: Ints
    allowances: Floats
    penalty: Floats  # by station, and then one for the cap on moves


@kernel
def anneal(
    network: Network, caps: Caps, cost: Cost, settings: AnnealingSettings, station: Ints, best: Ints, halt: Ints
) -> bool:
    """Anneal from the assignment in `station`, and leave the last one there. Return whether `best` holds a balance.

    If the kind of cost is FIT, the run ends at the first balance that breaks no rule.
    """
    stream = new_stream(settings.cooling)
    run = _Run(
        network=network,
        caps=caps,
        cost=cost,
        settings=settings,
        has_rules=len(network.apart) > 0 or len(network.current_station) > 0 or tally_columns(network) > 0,
        placement=new_placement(network, station, caps.stations),
        progress=np.zeros(1, _PROGRESS),
        best=best,
        stream=stream,
        allowances=new_allowance_table(stream),
        penalty=np.full(caps.stations + 1, settings.penalty),
    )
    _walk(run, halt)
    _save_best(run)
    copy_into(station, run.placement.station)
    return bool(run.progress[0].best_value < np.inf)


@step
def _walk(run: _Run, halt: Ints) -> None:
    """Take the run's steps, sweep by sweep, and note each feasible balance that is the best so far."""
    cooling = run.settings.cooling
    progress = run.progress[0]
    progress.overload, progress.clashes, progress.excess, progress.moves = breaches(
        run.network, run.placement, run.caps.capacity
    )
    progress.best_value = np.inf
    sweep = max(_SHORTEST_SWEEP, min(_SWEEP_STEPS_PER_TASK * len(run.network.time), _LONGEST_SWEEP))
    for steps_done in range(0, cooling.steps, sweep):
        if peek(halt):
            return
        temperature = temperature_at(cooling, steps_done)
        _adapt_penalties(run)
        if run.settings.station_swaps and run.caps.stations > 1:
            _save_best(run)
            _shuffle_stations(run)
        for _ in range(sweep):
            if progress.value < progress.best_value and _is_feasible(run):
                progress.best_value = progress.value
                progress.is_best_unsaved = True
                if run.cost.kind == FIT:
                    return
            _try_step(run, temperature)


@inline
def _is_feasible(run: _Run) -> bool:
    progress = run.progress[0]
    return bool(progress.overload + progress.clashes + progress.excess == 0 and progress.moves <= run.caps.move_limit)


@inline
def _save_best(run: _Run) -> None:
    """Copy the placement if it is the best so far and has not been copied yet."""
    if run.progress[0].is_best_unsaved:
        copy_into(run.best, run.placement.station)
        run.progress[0].is_best_unsaved = False


@inline
def _try_step(run: _Run, temperature: float) -> None:
    """Draw a task and a target, and make the first exchange that the temperature allows. A shift is tried last."""
    network = run.network
    placement = run.placement
    task = random_below(run.stream, len(network.time))
    source = placement.station[task]
    target = _draw_other_station(run, task)
    if target == source or not is_allowed(network, task, target):
        return
    threshold = temperature * run.allowances[run.stream[0] & (ALLOWANCE_TABLE_SIZE - 1)]
    source_load = placement.load[source]
    target_load = placement.load[target]
    energy_before = _energy(run, source, source_load) + _energy(run, target, target_load)
    partner = placement.first_task[target]
    for _ in range(MAX_PARTNERS):
        carried = network.time[task] - time_of(network, partner)
        change = _energy(run, source, source_load - carried) - energy_before
        change += _energy(run, target, target_load + carried)
        # Without further rules the change is known by now, and most exchanges fail here at little cost.
        if (run.has_rules or change <= threshold) and _try_exchange(run, task, partner, target, change, threshold):
            return
        if partner == NO_TASK:
            return
        partner = placement.next_task[partner]


@inline
def _try_exchange(run: _Run, task: int, partner: int, target: int, change: float, threshold: float) -> bool:
    """Make an exchange and return True if its change in energy, plus the rules' penalties, is within the threshold."""
    network = run.network
    placement = run.placement
    progress = run.progress[0]
    if partner != NO_TASK and not can_swap(network, placement, task, partner):
        return False
    source = placement.station[task]
    clashes = excess = moves = 0
    if run.has_rules:
        clashes, excess, moves, excess_shares = breach_change(network, placement, task, partner, target)
        as_overload = run.settings.clash_weight * clashes + excess_shares * run.caps.capacity
        change += as_overload * max(run.penalty[source], run.penalty[target])
        change += _price_of_moves(run, moves)
    carried = network.time[task] - time_of(network, partner)
    # Exchanging equally long tasks changes little and would crowd out the shift, so only a quarter of the steps may.
    is_worthwhile = carried != 0 or run.stream[0] & 3 == 0
    if change > threshold or not is_worthwhile:
        return False

    _save_best(run)
    progress.value += _value_change(run.cost, placement.load[source], placement.load[target], carried)
    progress.overload -= _overload(run, source) + _overload(run, target)
    exchange(network, placement, task, partner, target)
    progress.overload += _overload(run, source) + _overload(run, target)
    progress.clashes += clashes
    progress.excess += excess
    progress.moves += moves
    return True


@inline
def _price_of_moves(run: _Run, added_moves: int) -> float:
    """Return the price of these further moves, with a penalty for those that lie beyond the cap."""
    surplus = run.progress[0].moves - run.caps.move_limit
    added_beyond_cap = max(0, surplus + added_moves) - max(0, surplus)
    penalty = run.settings.clash_weight * added_beyond_cap * run.penalty[-1]
    return penalty + run.settings.move_price * added_moves  # type: ignore[no-any-return]


@inline
def _draw_other_station(run: _Run, task: int) -> int:
    """Draw another station from the task's window, often its current one. Return its own if the window has no other."""
    placement = run.placement
    source = placement.station[task]
    earliest = placement.earliest[task]
    latest = placement.latest[task]
    if earliest == latest:
        return source  # type: ignore[no-any-return]
    target = draw_return(run.network, placement, task, run.stream)
    if target == NO_STATION:
        target = earliest + random_below(run.stream, latest - earliest)
        if target >= source:
            target += 1
    return target


@inline
def _overload(run: _Run, station: int) -> int:
    return max(0, run.placement.load[station] - run.caps.capacity)  # type: ignore[no-any-return]


@inline
def _energy(run: _Run, station: int, load: int) -> float:
    """Return what this station would cost with this load."""
    overload = max(0, load - run.caps.capacity)
    return guide_cost(run.cost, load) + run.penalty[station] * overload  # type: ignore[no-any-return]


@inline
def _value_change(cost: Cost, source_load: int, target_load: int, carried: int) -> float:
    """Return the change in the cost by which a run chooses its best, if `carried` goes from source to target."""
    if cost.kind == LEXICOGRAPHIC:  # its exact cost is no sum, so the guide cost stands in
        guide_after = guide_cost(cost, source_load - carried) + guide_cost(cost, target_load + carried)
        return guide_after - guide_cost(cost, source_load) - guide_cost(cost, target_load)
    if cost.kind == DEVIATION:
        exact_after = exact_cost(cost, source_load - carried) + exact_cost(cost, target_load + carried)
        return exact_after - exact_cost(cost, source_load) - exact_cost(cost, target_load)
    return 2.0 * carried * (target_load - source_load + carried)  # the change in the sum of squares


@step
def _shuffle_stations(run: _Run) -> None:
    """Swap some neighbouring stations. That changes no load, and brings new tasks within each other's reach."""
    penalty = run.penalty
    for _ in range(run.settings.station_swaps):
        station = random_below(run.stream, run.caps.stations - 1)
        if swap_stations(run.network, run.placement, station):
            penalty[station], penalty[station + 1] = penalty[station + 1], penalty[station]


@step
def _adapt_penalties(run: _Run) -> None:
    """Raise the penalty wherever a rule is broken, and let it sink back elsewhere."""
    growth = run.settings.penalty_growth
    first_penalty = run.settings.penalty
    for station in range(run.caps.stations):
        is_broken = is_breached(run.network, run.placement, run.caps.capacity, station)
        run.penalty[station] = adapted_penalty(run.penalty[station], is_broken, growth, first_penalty)
    has_too_many_moves = run.progress[0].moves > run.caps.move_limit
    run.penalty[-1] = adapted_penalty(run.penalty[-1], has_too_many_moves, growth, first_penalty)


@kernel
def broken_stations(network: Network, caps: Caps, station: Ints) -> Ints:
    """Return the stations at which this assignment exceeds the capacity or breaks a rule."""
    placement = new_placement(network, station, caps.stations)
    broken = np.empty(caps.stations, np.int64)
    count = 0
    for number in range(caps.stations):
        if is_breached(network, placement, caps.capacity, number):
            broken[count] = number
            count += 1
    return broken[:count]
