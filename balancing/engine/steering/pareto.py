"""The mixed-model search: many short annealing walks, each towards another trade-off, feeding one Pareto set."""

import copy
import math
import threading
from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.machine import peek, random_below, random_share
from balancing.core.problem import Caps, Floats, Ints, Network
from balancing.core.search import Search
from balancing.engine.building.archive import Archive, imbalance_of, measure, norm, record
from balancing.engine.building.placement import (
    Placement,
    breach_change,
    breaches,
    can_swap_back,
    exchange,
    new_placement,
    time_of,
)
from balancing.engine.rules import NOBODY, is_allowed

_FRUITLESS_WALKS = 150  # in a row, after which the set counts as settled


class Walk(NamedTuple):
    steps: int
    hot: float
    cold: float
    imbalance_weight: float
    spread_weight: float
    seed: int


def trace_front(search: Search) -> None:
    if search.best is None:
        return
    problem, lock = search.problem, threading.Lock()
    caps = problem.caps
    shared, walks, fruitless = Archive.empty(problem), 0, 0

    def absorb(station: Ints, archive: Archive) -> bool:
        return walk(
            problem.network, caps, problem.model_offset, Walk(0, 1.0, 1.0, 1.0, 1.0, 0), station, archive, search.halt
        )

    def work(thread: int) -> None:
        nonlocal walks, fruitless
        random = np.random.default_rng([search.seed, thread])
        while search.is_running and fruitless < _FRUITLESS_WALKS:
            with lock:
                own = copy.deepcopy(shared)
            steps = min(problem.size * 50 * (1 + walks), problem.size * 3000, 5e5 * search.seconds_left + 1e3)
            start, aim = _aim(own, search, int(steps), random)
            walk(problem.network, caps, problem.model_offset, aim, start, own, search.halt)
            with lock:
                gains = [absorb(station, shared) for station in own.balances()]
                walks, fruitless = walks + 1, 0 if any(gains) else fruitless + 1
                search.front = shared.balances()
            search.offer(search.front[0])

    absorb(search.best.station, shared)
    search.in_threads(work)


def _aim(archive: Archive, search: Search, steps: int, random: np.random.Generator) -> tuple[Ints, Walk]:
    """Pick a trade-off, scaled to the set's extent, and start from the balance that suits it best."""
    problem, count = search.problem, archive.held[0]
    imbalance, spread = archive.imbalance[:count], archive.spread[:count]
    typical = max(1.0, problem.work / problem.size)
    share = min(1.0, max(0.002, random.uniform(-0.1, 1.1)))
    for_imbalance = share / max(np.ptp(imbalance), typical)
    for_spread = max(0.002, 1 - share) / max(np.ptp(spread), 0.3 * spread[0], 1e-9)
    best = int(np.argmin(for_imbalance * imbalance + for_spread * spread))
    start = best if random.random() < 0.7 else random.integers(count)
    offset = float(np.linalg.norm(problem.model_offset, axis=1).mean())
    one_move = for_imbalance * min(typical, typical**2 / (imbalance[start] + 1)) * 0.3 + for_spread * offset
    hot = float(one_move * 10 ** random.uniform(-1.7, -0.3))
    aim = Walk(steps, hot, hot / 20, float(for_imbalance), float(for_spread), int(random.integers(2**62)))
    return archive.station[archive.row[start]].copy(), aim


@kernel
def walk(network: Network, caps: Caps, offset: Floats, aim: Walk, station: Ints, archive: Archive, halt: Ints) -> bool:
    """Anneal from a feasible balance through feasible ones, recording each. True if the archive gained."""
    placement = new_placement(network, station, caps.stations)
    between = np.empty((caps.stations + 2, offset.shape[1]))  # the last two rows are for a trial move
    return _walk(network, caps, offset, aim, placement, between, np.full(1, aim.seed, np.int64), archive, halt)


@step
def _walk(
    network: Network,
    caps: Caps,
    offset: Floats,
    aim: Walk,
    placement: Placement,
    between: Floats,
    stream: Ints,
    archive: Archive,
    halt: Ints,
) -> bool:
    squares, spread = measure(network.time, offset, placement.station, placement.load, between)
    work, moves = 0, breaches(network, placement, caps.capacity)[3]
    for load in placement.load:
        work += load
    imbalance, temperature = imbalance_of(squares, work, caps.stations), aim.hot
    has_gained = record(archive, imbalance, spread, placement.station)
    for done in range(aim.steps):
        if done & 1023 == 0:
            temperature = aim.hot * (aim.cold / aim.hot) ** (done / aim.steps)
            if peek(halt):
                break
        task = random_below(stream, len(network.time))
        source = placement.station[task]
        target = placement.earliest[task] + random_below(stream, placement.latest[task] - placement.earliest[task] + 1)
        if target == source or not is_allowed(network, task, target):
            continue
        partner = placement.head[target]
        for _ in range(random_below(stream, min(12, len(network.time) // caps.stations + 2))):
            partner = NOBODY if partner == NOBODY else placement.next[partner]
        if partner != NOBODY and not can_swap_back(network, placement, task, partner):
            continue
        time = network.time[task] - time_of(network, partner)
        if max(placement.load[source] - time, placement.load[target] + time) > caps.capacity:
            continue
        new_squares = squares + 2 * time * (placement.load[target] - placement.load[source] + time)
        new_imbalance = imbalance_of(new_squares, work, caps.stations)
        new_spread = spread + _try_move(offset, between, task, partner, source, target)
        change = aim.imbalance_weight * (new_imbalance - imbalance) + aim.spread_weight * (new_spread - spread)
        if change > 0 and (change > 12 * temperature or random_share(stream) > math.exp(-change / temperature)):
            continue
        clashing, over_peak, new_moves = breach_change(network, placement, task, partner, target)
        if clashing > 0 or over_peak > 0 or moves + new_moves > caps.move_limit:
            continue
        exchange(network, placement, task, partner, target)
        for model in range(offset.shape[1]):
            between[source, model], between[target, model] = (
                between[caps.stations, model],
                between[caps.stations + 1, model],
            )
        squares, imbalance, spread, moves = new_squares, new_imbalance, new_spread, moves + new_moves
        has_gained |= record(archive, imbalance, spread, placement.station)
    return has_gained


@inline
def _try_move(offset: Floats, between: Floats, task: int, partner: int, source: int, target: int) -> float:
    """Put the two stations' new offsets in the spare rows, and return the change in spread."""
    spare = len(between) - 2
    for model in range(offset.shape[1]):
        carried = offset[task, model] - (0.0 if partner == NOBODY else offset[partner, model])
        between[spare, model] = between[source, model] - carried
        between[spare + 1, model] = between[target, model] + carried
    return norm(between, spare) + norm(between, spare + 1) - norm(between, source) - norm(between, target)
