"""The depth-first search of İmat's branch and bound, for the least sum of squared loads.

Stations are filled from the front, and none is left empty. A node's *branch* either adds a task to the *open* station,
or closes that station and opens the next. Tasks are numbered in precedence order and join a station in rising order, so
no set of tasks is built twice. Children are visited by rising bound, and then by branch. They are not stored: a node
notes the last one that it tried, and works out the next. Rules i to iv are İmat's rules for fathoming a node.

A *state* is a set of tasks together with the number of closed stations that hold it. What can follow depends only on
the state, so a memory of states prunes those that were reached before at no higher cost.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, record_type, step
from balancing.core.primitives import bit, mix, peek
from balancing.core.problem import BACKWARD, FORWARD, INFINITE, Array, Bits, Ints, Network, Problem
from balancing.engine.rules import NO_STATION

HALTED, IMPROVED, EXHAUSTED = range(3)  # why `find_better_balance` returned

_CLOSE = -1  # the branch that closes the open station; any other branch is the number of a task
_NOTHING_TRIED = -1  # lower than every bound

_BYTES_PER_MB = 2**20
_BYTES_PER_WORD = 8
_ENTRIES_PER_POSSIBLE_STATE = 4  # a short line gets no more memory than this, which makes collisions rare
_MAX_TASKS_FOR_STATE_COUNT = 40  # their sets alone outnumber the entries of any memory

_NODE = record_type(
    station=int,  # the open station
    load=int,  # of the open station
    cost=int,  # the sum of the closed stations' squared loads
    work=int,  # the time of all tasks that are not in a closed station
    unassigned=int,  # the number of tasks without a station
    hash=int,  # of the set of assigned tasks
    branch=int,  # the one that led here
    tried_bound=int,  # the bound and the branch of the last child that was tried
    tried_branch=int,
)


class Tree(NamedTuple):
    """Where the search stands, kept between calls so that it can resume."""

    stations: int
    capacity: int
    latest: Ints  # by task: the last station of its window
    depth: Ints  # one cell: the index in `path` of the current node
    path: Array  # the `_NODE` records from the root to the current node
    station: Ints  # by task, or NO_STATION
    waiting: Ints  # by task: how many of its direct predecessors are unassigned
    assigned: Bits  # the set of assigned tasks, in which task `t` is a bit of word `t >> 6`
    # The memory is a hash table of fixed size, in which a new state replaces an old one. These are its columns.
    seen_assigned: Bits
    seen_stations: Ints
    seen_cost: Ints


def new_tree(problem: Problem, stations: int, latest: Ints, memory_mb: int) -> Tree:
    """Return a search that stands at its root, with an empty memory of at most `memory_mb` megabytes."""
    words = (problem.size + 63) >> 6
    bytes_per_entry = _BYTES_PER_WORD * (words + 2)  # a set of tasks, a number of stations and a cost
    possible_states = stations * 2 ** min(problem.size, _MAX_TASKS_FOR_STATE_COUNT)
    entries = min(memory_mb * _BYTES_PER_MB // bytes_per_entry, _ENTRIES_PER_POSSIBLE_STATE * possible_states)

    path = np.zeros(problem.size + stations + 1, _NODE)
    root = path[0]
    root.work = problem.work
    root.unassigned = problem.size
    root.branch = _CLOSE
    root.tried_bound = _NOTHING_TRIED
    root.tried_branch = _CLOSE
    return Tree(
        stations=stations,
        capacity=problem.capacity,
        latest=latest,
        depth=np.zeros(1, np.int64),
        path=path,
        station=np.full(problem.size, NO_STATION, np.int64),
        waiting=np.diff(problem.network.link_start[BACKWARD]),
        assigned=np.zeros(words, np.uint64),
        seen_assigned=np.zeros((entries, words), np.uint64),
        seen_stations=np.zeros(entries, np.int64),
        seen_cost=np.zeros(entries, np.int64),
    )


@kernel
def find_better_balance(network: Network, tree: Tree, cutoff: int, station: Ints, halt: Ints) -> int:
    """Search on from where the last call ended, for a balance whose sum of squared loads is below `cutoff`.

    Return IMPROVED with that balance in `station`, EXHAUSTED if there is none, or HALTED once `halt` is set.
    """
    # The loop is a `step` of its own, so that it is spared the counting of references.
    return _search(network, tree, cutoff, station, halt)


@inline
def node_bound(cost: int, load: int, work: int, stations: int) -> int:
    """Return `cost` plus the least sum of squares of `work` spread over `stations`, of which the first has `load`.

    The first station gets the larger of its load and the even share, and the others split the rest evenly. This
    corrects İmat's own bound, which prunes optimal balances.
    """
    if load * stations > work:
        cost += load * load
        work -= load
        stations -= 1
    even_load, heavier_stations = divmod(work, stations)
    return cost + heavier_stations * (even_load + 1) ** 2 + (stations - heavier_stations) * even_load**2


@step
def _search(network: Network, tree: Tree, cutoff: int, station: Ints, halt: Ints) -> int:
    """Walk the tree until a balance beats `cutoff`, the root has no child left, or `halt` is set, and return which."""
    while not peek(halt):
        node = tree.path[tree.depth[0]]
        later_stations = tree.stations - 1 - node.station
        if node.unassigned == later_stations:  # rule iii: the only completion is one task to each later station
            squares = _complete_with_single_tasks(network, tree, station)
            _backtrack(network, tree)
            if squares < cutoff:
                return IMPROVED
            continue
        node.tried_bound, node.tried_branch = _next_child(network, tree)
        if node.tried_bound < cutoff:
            _descend(network, tree, node.tried_branch)
            if node.tried_branch == _CLOSE and not _remember_state(tree):
                _backtrack(network, tree)
        elif tree.depth[0] == 0:
            return EXHAUSTED
        else:
            _backtrack(network, tree)
    return HALTED


@inline
def _next_child(network: Network, tree: Tree) -> tuple[int, int]:
    """Return the bound and the branch of the current node's first untried child. The bound is INFINITE if none is left.

    Children are compared as (bound, branch), so the untried ones are those above the last that was tried.
    """
    node = tree.path[tree.depth[0]]
    last_tried = (node.tried_bound, node.tried_branch)
    best = (INFINITE, _CLOSE)
    later_stations = tree.stations - 1 - node.station
    unassigned_work = node.work - node.load
    is_empty = node.branch == _CLOSE
    # Rule ii: the later stations must be able to hold the rest of the work.
    can_close = not is_empty and later_stations > 0 and unassigned_work <= later_stations * tree.capacity
    for task in range(len(network.time)):
        if tree.station[task] != NO_STATION:
            continue
        if tree.latest[task] <= node.station:  # rule iv: this task cannot wait for a later station
            can_close = False
            if task < node.branch:  # nor can it join this one any more
                return INFINITE, _CLOSE
        load = node.load + network.time[task]
        if task > node.branch and tree.waiting[task] == 0 and load <= tree.capacity:  # rule i: it must fit
            child = (node_bound(node.cost, load, node.work, later_stations + 1), task)
            if last_tried < child < best:
                best = child
    if can_close:
        child = (node_bound(node.cost + node.load**2, 0, unassigned_work, later_stations), _CLOSE)
        if last_tried < child < best:
            best = child
    return best


@inline
def _descend(network: Network, tree: Tree, branch: int) -> None:
    """Step down to the child that this branch leads to, by closing the open station or by adding a task to it."""
    tree.depth[0] += 1
    tree.path[tree.depth[0]] = tree.path[tree.depth[0] - 1]
    node = tree.path[tree.depth[0]]
    node.branch = branch
    node.tried_bound = _NOTHING_TRIED
    node.tried_branch = _CLOSE
    if branch == _CLOSE:
        node.station += 1
        node.cost += node.load**2
        node.work -= node.load
        node.load = 0
    else:
        task = branch
        node.load += network.time[task]
        node.unassigned -= 1
        node.hash ^= mix(task)
        _set_station(network, tree, task, node.station)


@inline
def _backtrack(network: Network, tree: Tree) -> None:
    """Step up to the current node's parent, and unassign the task that the node had added, if any."""
    branch = tree.path[tree.depth[0]].branch
    if branch != _CLOSE:
        _set_station(network, tree, branch, NO_STATION)
    tree.depth[0] -= 1


@inline
def _set_station(network: Network, tree: Tree, task: int, station: int) -> None:
    """Assign an unassigned task, or with NO_STATION undo that, and update what its direct successors wait for."""
    tree.station[task] = station
    tree.assigned[task >> 6] ^= bit(task)
    waiting_change = 1 if station == NO_STATION else -1
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        successor = network.link[FORWARD, link]
        tree.waiting[successor] += waiting_change


@inline
def _complete_with_single_tasks(network: Network, tree: Tree, station: Ints) -> int:
    """Write into `station` the current assignment, with a new station for each unassigned task. Return its squares."""
    node = tree.path[tree.depth[0]]
    squares: int = node.cost + node.load**2
    last_station = node.station
    for task in range(len(station)):
        station[task] = tree.station[task]
        if station[task] == NO_STATION:
            last_station += 1
            station[task] = last_station
            squares += network.time[task] ** 2
    return squares


@inline
def _remember_state(tree: Tree) -> bool:
    """Store the current node's state and return True, or return False if the memory has it at no higher cost."""
    node = tree.path[tree.depth[0]]
    entry = mix(node.hash + node.station) % len(tree.seen_cost)
    is_same_state = tree.seen_stations[entry] == node.station
    for word in range(len(tree.assigned)):
        is_same_state &= tree.seen_assigned[entry, word] == tree.assigned[word]
        tree.seen_assigned[entry, word] = tree.assigned[word]  # harmless if the entry is kept, since it is then equal
    if is_same_state and tree.seen_cost[entry] <= node.cost:
        return False
    tree.seen_stations[entry] = node.station
    tree.seen_cost[entry] = node.cost
    return True
