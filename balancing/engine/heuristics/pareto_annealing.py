"""Simulated annealing of a mixed-model line, towards one trade-off between two criteria.

The *imbalance* is the distance of the loads from their mean. The *spread* says how much the models' times differ within
the stations. `offset[task, model]` is how far one model's time for a task lies from its mean, and a station's spread is
the length of the sum of its tasks' offsets. A step takes a task from its `source` station to a `target` station, and
may bring a `partner` task back. Every balance on the way is feasible.

A *move* is not a step of the search. It is a task that is away from its *current station*, where a running line does it
today.
"""

import math
from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import peek, random_below, random_share
from balancing.core.problem import Caps, Floats, Ints, Network
from balancing.engine.heuristics.cooling import Cooling, new_stream, temperature_at
from balancing.engine.heuristics.pareto_archive import (
    ParetoArchive,
    add_to_archive,
    imbalance_of,
    measure_balance,
    row_norm,
)
from balancing.engine.heuristics.placement import (
    Placement,
    breach_change,
    can_swap,
    draw_partner,
    draw_target,
    exchange,
    new_placement,
    time_of,
)
from balancing.engine.rules import NO_TASK, count_moves, is_allowed

_SWEEP = 1024  # the steps between two looks at the temperature and the halt
_HOPELESS = 12  # a step that costs more than so many temperatures is refused without a draw
_TRIAL_SOURCE = -2  # the two spare rows of `station_offset`
_TRIAL_TARGET = -1


class TradeOff(NamedTuple):
    """How one run anneals: it minimises a weighted sum of the two criteria."""

    cooling: Cooling
    imbalance_weight: float
    spread_weight: float


class _Run(NamedTuple):
    """All that the functions of one run share."""

    network: Network
    caps: Caps
    offset: Floats
    trade_off: TradeOff
    placement: Placement
    station_offset: Floats  # [station, model]: the sums of `offset`, followed by two spare rows for a trial step
    stream: Ints


@kernel
def anneal_trade_off(
    network: Network,
    caps: Caps,
    offset: Floats,
    trade_off: TradeOff,
    station: Ints,
    archive: ParetoArchive,
    halt: Ints,
) -> bool:
    """Anneal from a feasible balance, offering it and each later one to the archive. Return whether that kept any."""
    run = _Run(
        network=network,
        caps=caps,
        offset=offset,
        trade_off=trade_off,
        placement=new_placement(network, station, caps.stations),
        station_offset=np.empty((caps.stations + 2, offset.shape[1])),
        stream=new_stream(trade_off.cooling),
    )
    return _walk(run, archive, halt)


@step
def _walk(run: _Run, archive: ParetoArchive, halt: Ints) -> bool:
    """Take the run's steps, keeping both criteria up to date. Return whether the archive gained a balance."""
    network = run.network
    placement = run.placement
    trade_off = run.trade_off
    squares, spread = measure_balance(network.time, run.offset, placement.station, placement.load, run.station_offset)
    work = 0
    for load in placement.load:
        work += load
    moves = count_moves(network, placement.station)
    imbalance = imbalance_of(squares, work, run.caps.stations)
    has_gained = add_to_archive(archive, imbalance, spread, placement.station)
    temperature = trade_off.cooling.hot
    for steps_done in range(trade_off.cooling.steps):
        if steps_done % _SWEEP == 0:
            temperature = temperature_at(trade_off.cooling, steps_done)
            if peek(halt):
                break
        task, partner, target = _draw_step(run)
        if task == NO_TASK:
            continue
        source = placement.station[task]
        carried = network.time[task] - time_of(network, partner)
        new_squares = squares + 2 * carried * (placement.load[target] - placement.load[source] + carried)
        new_imbalance = imbalance_of(new_squares, work, run.caps.stations)
        new_spread = spread + _spread_change(run, task, partner, source, target)
        change = trade_off.imbalance_weight * (new_imbalance - imbalance)
        change += trade_off.spread_weight * (new_spread - spread)
        if not _is_accepted(change, temperature, run.stream):
            continue
        clashes, excess, added_moves, _ = breach_change(network, placement, task, partner, target)
        if clashes > 0 or excess > 0 or moves + added_moves > run.caps.move_limit:
            continue

        exchange(network, placement, task, partner, target)
        for model in range(run.offset.shape[1]):
            run.station_offset[source, model] = run.station_offset[_TRIAL_SOURCE, model]
            run.station_offset[target, model] = run.station_offset[_TRIAL_TARGET, model]
        squares = new_squares
        imbalance = new_imbalance
        spread = new_spread
        moves += added_moves
        has_gained |= add_to_archive(archive, imbalance, spread, placement.station)
    return has_gained


@inline
def _draw_step(run: _Run) -> tuple[int, int, int]:
    """Draw a task, a partner and a target. The task is NO_TASK if precedence, a zone or the capacity forbids it."""
    network = run.network
    placement = run.placement
    task = random_below(run.stream, len(network.time))
    source = placement.station[task]
    target = draw_target(placement, task, run.stream)
    if target == source or not is_allowed(network, task, target):
        return NO_TASK, NO_TASK, target
    partner = draw_partner(placement, target, len(network.time) // run.caps.stations + 2, run.stream)
    if partner != NO_TASK and not can_swap(network, placement, task, partner):
        return NO_TASK, NO_TASK, target
    carried = network.time[task] - time_of(network, partner)
    if max(placement.load[source] - carried, placement.load[target] + carried) > run.caps.capacity:
        return NO_TASK, NO_TASK, target
    return task, partner, target


@inline
def _is_accepted(change: float, temperature: float, stream: Ints) -> bool:
    """Accept every gain, and a loss with the probability `exp(-change / temperature)`."""
    if change <= 0:
        return True
    return change <= _HOPELESS * temperature and random_share(stream) <= math.exp(-change / temperature)


@inline
def _spread_change(run: _Run, task: int, partner: int, source: int, target: int) -> float:
    """Return what a step would add to the spread, and leave the two stations' new offsets in the spare rows."""
    sums = run.station_offset
    for model in range(run.offset.shape[1]):
        carried = run.offset[task, model]
        if partner != NO_TASK:
            carried -= run.offset[partner, model]
        sums[_TRIAL_SOURCE, model] = sums[source, model] - carried
        sums[_TRIAL_TARGET, model] = sums[target, model] + carried
    new_spreads = row_norm(sums, _TRIAL_SOURCE) + row_norm(sums, _TRIAL_TARGET)
    return new_spreads - row_norm(sums, source) - row_norm(sums, target)
