"""Annealing towards one trade-off between even loads and like models."""

import math
from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import peek, random_below, random_share
from balancing.core.problem import Caps, Floats, Ints, Network
from balancing.engine.heuristics.pareto_archive import (
    ParetoArchive,
    add_to_archive,
    imbalance_of,
    measure_balance,
    norm,
)
from balancing.engine.heuristics.placement import (
    Placement,
    breach_change,
    breaches,
    can_swap,
    exchange,
    new_placement,
    time_of,
)
from balancing.engine.rules import NO_TASK, is_allowed

_SWEEP = 1024  # steps between looks at the temperature and the halt; a power of two
_MOST_PARTNERS = 12
_HOPELESS = 12  # temperatures: a change that costs more is refused without a draw


class Walk(NamedTuple):
    steps: int
    hot: float
    cold: float
    imbalance_weight: float
    spread_weight: float
    seed: int


class _Run(NamedTuple):
    network: Network
    caps: Caps
    offset: Floats
    aim: Walk
    placement: Placement
    between: Floats  # [station, model]: the sums of `offset`
    stream: Ints  # of random numbers


@kernel
def walk(
    network: Network, caps: Caps, offset: Floats, aim: Walk, station: Ints, archive: ParetoArchive, halt: Ints
) -> bool:
    """Anneal from a feasible balance through feasible ones, recording each. True if the archive gained."""
    placement = new_placement(network, station, caps.stations)
    between = np.empty((caps.stations + 2, offset.shape[1]))  # the last two rows are for a trial move
    stream = np.full(1, aim.seed, np.int64)
    return _walk(_Run(network, caps, offset, aim, placement, between, stream), archive, halt)


@step
def _walk(run: _Run, archive: ParetoArchive, halt: Ints) -> bool:
    network, caps, offset, aim, placement, between, stream = run
    squares, spread = measure_balance(network.time, offset, placement.station, placement.load, between)
    work, moves = 0, breaches(network, placement, caps.capacity)[3]
    for load in placement.load:
        work += load
    imbalance, temperature = imbalance_of(squares, work, caps.stations), aim.hot
    has_gained = add_to_archive(archive, imbalance, spread, placement.station)
    for done in range(aim.steps):
        if done & (_SWEEP - 1) == 0:
            temperature = aim.hot * (aim.cold / aim.hot) ** (done / aim.steps)
            if peek(halt):
                break
        task = random_below(stream, len(network.time))
        source = placement.station[task]
        target = placement.earliest[task] + random_below(stream, placement.latest[task] - placement.earliest[task] + 1)
        if target == source or not is_allowed(network, task, target):
            continue
        partner = placement.first_task[target]
        for _ in range(random_below(stream, min(_MOST_PARTNERS, len(network.time) // caps.stations + 2))):
            partner = NO_TASK if partner == NO_TASK else placement.next_task[partner]
        if partner != NO_TASK and not can_swap(network, placement, task, partner):
            continue
        time = network.time[task] - time_of(network, partner)
        if max(placement.load[source] - time, placement.load[target] + time) > caps.capacity:
            continue
        new_squares = squares + 2 * time * (placement.load[target] - placement.load[source] + time)
        new_imbalance = imbalance_of(new_squares, work, caps.stations)
        new_spread = spread + _try_move(offset, between, task, partner, source, target)
        change = aim.imbalance_weight * (new_imbalance - imbalance) + aim.spread_weight * (new_spread - spread)
        if change > 0 and (change > _HOPELESS * temperature or random_share(stream) > math.exp(-change / temperature)):
            continue
        clashing, over_caps, new_moves, _ = breach_change(network, placement, task, partner, target)
        if clashing > 0 or over_caps > 0 or moves + new_moves > caps.move_limit:
            continue
        exchange(network, placement, task, partner, target)
        for model in range(offset.shape[1]):
            between[source, model], between[target, model] = (
                between[caps.stations, model],
                between[caps.stations + 1, model],
            )
        squares, imbalance, spread, moves = new_squares, new_imbalance, new_spread, moves + new_moves
        has_gained |= add_to_archive(archive, imbalance, spread, placement.station)
    return has_gained


@inline
def _try_move(offset: Floats, between: Floats, task: int, partner: int, source: int, target: int) -> float:
    """Put the two stations' new offsets in the spare rows, and return the change in spread."""
    spare = len(between) - 2
    for model in range(offset.shape[1]):
        carried = offset[task, model] - (0.0 if partner == NO_TASK else offset[partner, model])
        between[spare, model] = between[source, model] - carried
        between[spare + 1, model] = between[target, model] + carried
    return norm(between, spare) + norm(between, spare + 1) - norm(between, source) - norm(between, target)
