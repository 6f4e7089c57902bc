"""Building balances with one rule and one alpha. Tasks go by priority: the first choice is the lowest bit."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, inline, kernel, step
from balancing.core.primitives import ONE, ZERO, bit, lowest_bit, peek, random_share
from balancing.core.problem import BACKWARD, FORWARD, INFINITE, Bits, Floats, Ints, Network
from balancing.methods.probabilistic.rules import FREED_COUNT, FREED_WEIGHT, STATIC


class Recipe(NamedTuple):
    stations: int
    capacity: int
    alpha: float
    dynamic_rule: int
    draws_per_task: bool


class Ranked(NamedTuple):
    """The line by rank, and the balance being built."""

    time: Ints
    follower_start: Ints
    follower: Ints
    predecessors: Ints
    waiting: Ints
    available: Bits
    station: Ints  # once a task is available and until it is assigned: its latest predecessor's
    load: Ints
    stream: Ints


@kernel
def build_best(network: Network, order: Ints, recipe: Recipe, draws: Floats, station: Ints, halt: Ints) -> int:
    """Build a balance for each of the rising `draws`. Keeps the best in `station` and returns its sum of squares."""
    line, best, unchanged_below = _ranked(network, order, recipe.stations), INFINITE, -1.0
    for draw in draws:
        # A higher draw closes the same stations until it passes the lowest probability that closed one.
        if draw < unchanged_below and not recipe.draws_per_task:
            continue
        if peek(halt):
            break
        squares, unchanged_below = _build(line, recipe, draw)
        if squares < best:
            best = squares
            for rank in range(len(order)):
                station[order[rank]] = line.station[rank]
    return best


@builder
def _ranked(network: Network, order: Ints, stations: int) -> Ranked:
    size = len(order)
    rank_of = np.empty(size, np.int64)
    for rank in range(size):
        rank_of[order[rank]] = rank
    line = Ranked(
        np.empty(size, np.int64),
        np.zeros(size + 1, np.int64),
        np.empty(network.link.shape[1], np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.zeros((size + 63) >> 6, np.uint64),
        np.empty(size, np.int64),
        np.empty(stations, np.int64),
        np.empty(1, np.int64),
    )
    for rank in range(size):
        task, end = order[rank], line.follower_start[rank]
        line.time[rank] = network.time[task]
        line.predecessors[rank] = network.link_start[BACKWARD, task + 1] - network.link_start[BACKWARD, task]
        for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
            line.follower[end] = rank_of[network.link[FORWARD, link]]
            end += 1
        line.follower_start[rank + 1] = end
    return line


@step
def _build(line: Ranked, recipe: Recipe, draw: float) -> tuple[int, float]:
    """Returns the sum of squared loads (INFINITE if repair failed) and the lowest probability that closed a station."""
    work, left, lowest_closing = 0, len(line.time), 2.0
    for word in range(len(line.available)):
        line.available[word] = ZERO
    for task in range(len(line.time)):
        work += line.time[task]
        line.waiting[task], line.station[task] = line.predecessors[task], 0
        line.available[task >> 6] |= bit(task) if line.predecessors[task] == 0 else ZERO
    line.stream[0] = int(draw * 2.0**53)
    for here in range(recipe.stations):
        least_closing_load = recipe.alpha * work / (recipe.stations - here)
        load, scan_from = 0, 0
        while left > 0:
            task = _choose(line, recipe.dynamic_rule, recipe.capacity - load, scan_from)
            if task < 0:
                break
            scan_from = min(task, _assign(line, task, here))
            load, left = load + line.time[task], left - 1
            if load > least_closing_load:
                probability = (load - least_closing_load) / (recipe.capacity - least_closing_load)
                if probability > (random_share(line.stream) if recipe.draws_per_task else draw):
                    lowest_closing = min(lowest_closing, probability)
                    break
        line.load[here] = load
        work -= load
    if not _repair(line, recipe, left):
        return INFINITE, lowest_closing
    squares = 0
    for load in line.load:
        squares += load * load
    return squares, lowest_closing


@inline
def _repair(line: Ranked, recipe: Recipe, left: int) -> bool:
    """Put each task left over, in the rule's order, in the earliest station that precedence and idle time allow."""
    for _ in range(left):
        task = _choose(line, recipe.dynamic_rule, recipe.capacity, 0)
        here = line.station[task]
        while here < recipe.stations and line.load[here] + line.time[task] > recipe.capacity:
            here += 1
        if here == recipe.stations:
            return False
        _assign(line, task, here)
        line.load[here] += line.time[task]
    return True


@inline
def _choose(line: Ranked, dynamic_rule: int, room: int, scan_from: int) -> int:
    """The available task of highest priority that fits, or -1. No task below `scan_from` fits under a static rule."""
    best, best_priority = -1, -1
    scan_from = scan_from if dynamic_rule == STATIC else 0
    unseen = ~ZERO << np.uint64(scan_from & 63)
    for word in range(scan_from >> 6, len(line.available)):
        tasks, unseen = line.available[word] & unseen, ~ZERO
        while tasks != ZERO:
            task = (word << 6) + lowest_bit(tasks)
            tasks &= tasks - ONE
            if line.time[task] <= room:
                if dynamic_rule == STATIC:
                    return task
                priority = _dynamic_priority(line, dynamic_rule, task, room)
                if priority > best_priority:
                    best, best_priority = task, priority
    return best


@inline
def _dynamic_priority(line: Ranked, dynamic_rule: int, task: int, room: int) -> int:
    priority = line.time[task] if dynamic_rule == FREED_WEIGHT else 0
    for link in range(line.follower_start[task], line.follower_start[task + 1]):
        follower = line.follower[link]
        if line.waiting[follower] > 1:
            continue
        if dynamic_rule == FREED_WEIGHT:
            priority += line.time[follower]
        elif dynamic_rule == FREED_COUNT or line.time[task] + line.time[follower] <= room:
            priority += 1
    return priority


@inline
def _assign(line: Ranked, task: int, here: int) -> int:
    """Returns the first in rank of the tasks that become available."""
    line.station[task] = here
    line.available[task >> 6] ^= bit(task)
    first_freed = len(line.time)
    for link in range(line.follower_start[task], line.follower_start[task + 1]):
        follower = line.follower[link]
        line.station[follower] = max(line.station[follower], here)
        line.waiting[follower] -= 1
        if line.waiting[follower] == 0:
            line.available[follower >> 6] |= bit(follower)
            first_freed = min(first_freed, follower)
    return first_freed
