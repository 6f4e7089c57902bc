"""The depth-first search. A node adds a task to the open station, or closes it."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, record_type, step
from balancing.core.primitives import bit, mix, peek
from balancing.core.problem import BACKWARD, FORWARD, INFINITE, Array, Bits, Ints, Network, Problem

HALTED, IMPROVED, EXHAUSTED = range(3)
CLOSE = -1

NODE = record_type(
    station=int,  # the open one
    load=int,
    cost=int,  # of the closed stations
    work=int,  # not in a closed station
    unassigned=int,
    hash=int,
    move=int,  # the task that was added to get here, or CLOSE
    tried_bound=int,  # the last child tried; children go by bound, then by move
    tried_move=int,
)


class Tree(NamedTuple):
    stations: int
    capacity: int
    latest: Ints
    depth: Ints
    path: Array
    station: Ints
    waiting: Ints
    done: Bits
    seen_done: Bits  # the memory: a fixed table in which a new state replaces an old one
    seen_stations: Ints
    seen_cost: Ints


def new_tree(problem: Problem, stations: int, latest: Ints, memory_mb: int) -> Tree:
    words = (problem.size + 63) >> 6
    entries = min(memory_mb * 2**20 // (8 * (words + 2)), 4 * stations << min(problem.size, 40))
    path = np.zeros(problem.size + stations + 1, NODE)
    path[0] = (0, 0, 0, problem.work, problem.size, 0, CLOSE, -1, CLOSE)
    return Tree(
        stations,
        problem.capacity,
        latest,
        np.zeros(1, np.int64),
        path,
        np.full(problem.size, -1, np.int64),
        np.diff(problem.network.link_start[BACKWARD]),
        np.zeros(words, np.uint64),
        np.zeros((entries, words), np.uint64),
        np.zeros(entries, np.int64),
        np.zeros(entries, np.int64),
    )


@kernel
def advance(network: Network, tree: Tree, cutoff: int, found: Ints, halt: Ints) -> int:
    """Search on from where the last call ended, until a balance below `cutoff` is in `found`."""
    return _advance(network, tree, cutoff, found, halt)


@inline
def node_bound(cost: int, load: int, work: int, stations: int) -> int:
    """The least sum of squares when `work` goes on `stations`, of which the first holds `load` already.

    The open station gets the larger of its load and the even share; the rest splits evenly.
    """
    if load * stations > work:
        cost, work, stations = cost + load * load, work - load, stations - 1
    level, heavier = divmod(work, stations)
    return cost + heavier * (level + 1) ** 2 + (stations - heavier) * level**2


@step
def _advance(network: Network, tree: Tree, cutoff: int, found: Ints, halt: Ints) -> int:
    while not peek(halt):
        node = tree.path[tree.depth[0]]
        if node.unassigned == tree.stations - 1 - node.station:  # rule iii: one task to each station left
            squares = _complete(network, tree, found)
            _retreat(network, tree)
            if squares < cutoff:
                return IMPROVED
            continue
        node.tried_bound, node.tried_move = _next_child(network, tree)
        if node.tried_bound < cutoff:
            _descend(network, tree, node.tried_move)
            if node.tried_move == CLOSE and _was_reached_as_cheaply(tree):
                _retreat(network, tree)
        elif tree.depth[0] == 0:
            return EXHAUSTED
        else:
            _retreat(network, tree)
    return HALTED


@inline
def _next_child(network: Network, tree: Tree) -> tuple[int, int]:
    """The untried child with the lowest bound. Tasks join a station in rising order, so no load is met twice."""
    node = tree.path[tree.depth[0]]
    tried, best = (node.tried_bound, node.tried_move), (INFINITE, CLOSE)
    to_come, rest = tree.stations - 1 - node.station, node.work - node.load
    can_close = node.move != CLOSE and to_come > 0 and rest <= to_come * tree.capacity  # rule ii
    for task in range(len(network.time)):
        if tree.station[task] >= 0:
            continue
        if tree.latest[task] <= node.station:  # rule iv
            can_close = False
            if task < node.move:
                return INFINITE, CLOSE
        load = node.load + network.time[task]
        if task > node.move and tree.waiting[task] == 0 and load <= tree.capacity:  # rule i
            child = (node_bound(node.cost, load, node.work, to_come + 1), task)
            if tried < child < best:
                best = child
    if can_close:
        child = (node_bound(node.cost + node.load**2, 0, rest, to_come), CLOSE)
        if tried < child < best:
            best = child
    return best


@inline
def _descend(network: Network, tree: Tree, move: int) -> None:
    tree.depth[0] += 1
    tree.path[tree.depth[0]] = tree.path[tree.depth[0] - 1]
    node = tree.path[tree.depth[0]]
    node.move, node.tried_bound, node.tried_move = move, -1, CLOSE
    if move == CLOSE:
        node.station, node.cost, node.work, node.load = (
            node.station + 1,
            node.cost + node.load**2,
            node.work - node.load,
            0,
        )
        return
    node.load, node.unassigned, node.hash = node.load + network.time[move], node.unassigned - 1, node.hash ^ mix(move)
    _mark(network, tree, move, node.station, -1)


@inline
def _retreat(network: Network, tree: Tree) -> None:
    move = tree.path[tree.depth[0]].move
    if move != CLOSE:
        _mark(network, tree, move, -1, 1)
    tree.depth[0] -= 1


@inline
def _mark(network: Network, tree: Tree, task: int, station: int, waiting: int) -> None:
    tree.station[task] = station
    tree.done[task >> 6] ^= bit(task)
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        tree.waiting[network.link[FORWARD, link]] += waiting


@inline
def _complete(network: Network, tree: Tree, found: Ints) -> int:
    node = tree.path[tree.depth[0]]
    squares, station = node.cost + node.load**2, node.station
    for task in range(len(found)):
        found[task] = tree.station[task]
        if found[task] < 0:
            station += 1
            found[task] = station
            squares += network.time[task] ** 2
    return squares  # type: ignore[no-any-return]


@inline
def _was_reached_as_cheaply(tree: Tree) -> bool:
    """Look the state up by its set of tasks, and remember it if it is new or cheaper."""
    node = tree.path[tree.depth[0]]
    entry = mix(node.hash + node.station) % len(tree.seen_cost)
    is_same = tree.seen_stations[entry] == node.station
    for word in range(len(tree.done)):
        is_same &= tree.seen_done[entry, word] == tree.done[word]
        tree.seen_done[entry, word] = tree.done[word]
    if is_same and tree.seen_cost[entry] <= node.cost:
        return True
    tree.seen_stations[entry], tree.seen_cost[entry] = node.station, node.cost
    return False
