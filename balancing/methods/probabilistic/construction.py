"""Building the probabilistic heuristic's balances, for one priority rule and one alpha.

Stations are filled in turn. Each takes the *available* task of the highest priority that fits, where available means
that its predecessors are all assigned. A station's *threshold* is alpha times its even share of the work that is left.
From there to the capacity, its *closing probability* rises from 0 to 1, and it closes once that exceeds a random
*draw*. Tasks that are left over after the last station are fitted into idle time, which is called *repair*.

Within this module, tasks are renumbered by falling priority. In a set of tasks, task `t` is bit `t % 64` of word
`t >> 6`, so the first choice of a static rule is the lowest bit. A dynamic rule ranks the tasks anew at each choice.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, inline, kernel, step
from balancing.core.primitives import ONE, ZERO, bit, lowest_bit, peek, random_share
from balancing.core.problem import BACKWARD, FORWARD, INFINITE, Bits, Floats, Ints, Network
from balancing.engine.rules import NO_TASK
from balancing.methods.probabilistic.rules import FREED_COUNT, FREED_WEIGHT, STATIC

_ABOVE_ANY_DRAW = 2.0
_DISTINCT_DRAWS = 2.0**53  # times this, a draw is a whole number


class ConstructionSettings(NamedTuple):
    """What the balances of one call have in common."""

    stations: int
    capacity: int
    alpha: float
    dynamic_rule: int  # STATIC, or the code of a dynamic rule
    draws_per_task: bool  # whether each closing test gets a new draw, in place of one draw for the whole balance


class _Construction(NamedTuple):
    """The line with its tasks renumbered by priority, and the balance that is being built on it."""

    time: Ints
    successor_start: Ints  # by task: where its direct successors begin in `successor`
    successor: Ints
    predecessor_count: Ints  # by task: its direct predecessors
    waiting: Ints  # by task: how many of those are unassigned
    available: Bits
    station: Ints  # by task; until it is assigned, the latest station of its assigned predecessors
    load: Ints  # by station
    stream: Ints  # one cell: the state of the random numbers for `draws_per_task`


@kernel
def build_best_balance(
    network: Network, order: Ints, settings: ConstructionSettings, draws: Floats, station: Ints, halt: Ints
) -> int:
    """Build a balance for each of the rising `draws`, write the best into `station`, and return its squared loads' sum.

    `order` lists the tasks by falling priority. Return INFINITE if no balance is feasible.
    """
    construction = _new_construction(network, order, settings.stations)
    best_squares = INFINITE
    same_balance_below = 0.0
    for draw in draws:
        # A higher draw closes the same stations until it reaches the lowest probability that closed one.
        if draw < same_balance_below and not settings.draws_per_task:
            continue
        if peek(halt):
            break
        squares, same_balance_below = _build_balance(construction, settings, draw)
        if squares < best_squares:
            best_squares = squares
            for rank in range(len(order)):
                station[order[rank]] = construction.station[rank]
    return best_squares


@builder
def _new_construction(network: Network, order: Ints, stations: int) -> _Construction:
    """Return the working arrays, with a copy of the line in which each task's number is its rank in `order`."""
    size = len(order)
    rank_of = np.empty(size, np.int64)
    for rank in range(size):
        rank_of[order[rank]] = rank
    construction = _Construction(
        time=np.empty(size, np.int64),
        successor_start=np.zeros(size + 1, np.int64),
        successor=np.empty(network.link.shape[1], np.int64),
        predecessor_count=np.empty(size, np.int64),
        waiting=np.empty(size, np.int64),
        available=np.zeros((size + 63) >> 6, np.uint64),
        station=np.empty(size, np.int64),
        load=np.empty(stations, np.int64),
        stream=np.empty(1, np.int64),
    )
    links_copied = 0
    for rank in range(size):
        task = order[rank]
        construction.time[rank] = network.time[task]
        predecessor_count = network.link_start[BACKWARD, task + 1] - network.link_start[BACKWARD, task]
        construction.predecessor_count[rank] = predecessor_count
        for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
            construction.successor[links_copied] = rank_of[network.link[FORWARD, link]]
            links_copied += 1
        construction.successor_start[rank + 1] = links_copied
    return construction


@step
def _build_balance(construction: _Construction, settings: ConstructionSettings, draw: float) -> tuple[int, float]:
    """Build one balance. Return its sum of squared loads, and the lowest probability with which a station closed early.

    The sum is INFINITE if the repair failed. With `draws_per_task`, `draw` only seeds the draws that are used.
    """
    work_left = _reset(construction)
    tasks_left = len(construction.time)
    construction.stream[0] = int(draw * _DISTINCT_DRAWS)
    lowest_closing_probability = _ABOVE_ANY_DRAW
    for station in range(settings.stations):
        threshold = settings.alpha * work_left / (settings.stations - station)
        load = 0
        scan_from = 0
        while tasks_left > 0:
            task = _choose_task(construction, settings.dynamic_rule, settings.capacity - load, scan_from)
            if task == NO_TASK:
                break
            first_freed = _assign(construction, task, station)
            # The tasks that were passed over still do not fit, so the next scan can skip them.
            scan_from = min(task, first_freed)
            load += construction.time[task]
            tasks_left -= 1
            if load > threshold:
                probability = (load - threshold) / (settings.capacity - threshold)
                closing_draw = random_share(construction.stream) if settings.draws_per_task else draw
                if probability > closing_draw:
                    lowest_closing_probability = min(lowest_closing_probability, probability)
                    break
        construction.load[station] = load
        work_left -= load

    if not _repair(construction, settings, tasks_left):
        return INFINITE, lowest_closing_probability
    squares = 0
    for load in construction.load:
        squares += load * load
    return squares, lowest_closing_probability


@inline
def _reset(construction: _Construction) -> int:
    """Unassign all tasks, so that only those without predecessors are available. Return the sum of all their times."""
    for word in range(len(construction.available)):
        construction.available[word] = ZERO
    work = 0
    for task in range(len(construction.time)):
        work += construction.time[task]
        construction.waiting[task] = construction.predecessor_count[task]
        construction.station[task] = 0
        if construction.predecessor_count[task] == 0:
            construction.available[task >> 6] |= bit(task)
    return work


@inline
def _repair(construction: _Construction, settings: ConstructionSettings, tasks_left: int) -> bool:
    """Put each task left over, by priority, in the earliest station that precedence and idle time allow.

    Return False if one of them fits nowhere.
    """
    for _ in range(tasks_left):
        task = _choose_task(construction, settings.dynamic_rule, settings.capacity, 0)
        time = construction.time[task]
        station = construction.station[task]  # that of its latest predecessor
        while station < settings.stations and construction.load[station] + time > settings.capacity:
            station += 1
        if station == settings.stations:
            return False
        _assign(construction, task, station)
        construction.load[station] += time
    return True


@inline
def _choose_task(construction: _Construction, dynamic_rule: int, idle_time: int, scan_from: int) -> int:
    """Return the available task of the highest priority that fits the idle time, or NO_TASK.

    Under a static rule, the caller promises that no available task numbered below `scan_from` fits.
    """
    if dynamic_rule != STATIC:
        scan_from = 0
    best_task = NO_TASK
    best_priority = -1
    mask = ~ZERO << np.uint64(scan_from & 63)  # hides the first word's tasks below `scan_from`
    for word in range(scan_from >> 6, len(construction.available)):
        tasks = construction.available[word] & mask
        mask = ~ZERO
        while tasks != ZERO:
            task = (word << 6) + lowest_bit(tasks)
            tasks &= tasks - ONE  # clears that bit
            if construction.time[task] > idle_time:
                continue
            if dynamic_rule == STATIC:
                return task
            priority = _dynamic_priority(construction, dynamic_rule, task, idle_time)
            if priority > best_priority:
                best_task = task
                best_priority = priority
    return best_task


@inline
def _dynamic_priority(construction: _Construction, dynamic_rule: int, task: int, idle_time: int) -> int:
    """Return a task's priority by the successors that it would *free*, which are those that wait for it alone.

    FREED_WEIGHT adds their times to its own, and FREED_COUNT counts them. The third rule, FREED_AND_FITTING, counts
    those that would fit the idle time together with the task.
    """
    time = construction.time[task]
    priority: int = time if dynamic_rule == FREED_WEIGHT else 0
    for link in range(construction.successor_start[task], construction.successor_start[task + 1]):
        successor = construction.successor[link]
        if construction.waiting[successor] > 1:
            continue
        if dynamic_rule == FREED_WEIGHT:
            priority += construction.time[successor]
        elif dynamic_rule == FREED_COUNT or time + construction.time[successor] <= idle_time:
            priority += 1
    return priority


@inline
def _assign(construction: _Construction, task: int, station: int) -> int:
    """Give an available task its station, and make its successors available where they waited for it alone.

    Return the lowest-numbered of those, or the number of tasks if there is none. The caller updates the load.
    """
    construction.station[task] = station
    construction.available[task >> 6] ^= bit(task)
    first_freed = len(construction.time)
    for link in range(construction.successor_start[task], construction.successor_start[task + 1]):
        successor = construction.successor[link]
        construction.station[successor] = max(construction.station[successor], station)
        construction.waiting[successor] -= 1
        if construction.waiting[successor] == 0:
            construction.available[successor >> 6] |= bit(successor)
            first_freed = min(first_freed, successor)
    return first_freed
