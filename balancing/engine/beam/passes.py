"""One pass of the beam, from an empty line to a full one."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, kernel, step
from balancing.core.machine import ONE, ZERO, bit, has, lowest_bit, peek
from balancing.core.problem import BACKWARD, FORWARD, INFINITE, Array, Ints, Network
from balancing.engine.beam.candidates import shortlist
from balancing.engine.beam.data import (
    BOTH_ENDS,
    Candidates,
    Layer,
    Question,
    Stack,
    Steering,
    Workspace,
    new_layer,
    new_scratch,
)
from balancing.engine.beam.layer import clear_table, cull, is_cheaper
from balancing.engine.beam.loading import expand
from balancing.engine.costs import FEW_MOVES, Cost, even_split, guide_cost
from balancing.engine.rules import homes_within

_NO_LIMIT = 1e299


class Finding(NamedTuple):
    station: Ints | None
    dropped: int  # the least bound among the states given up; INFINITE if the pass missed nothing


class Stretch(NamedTuple):
    """Stations `first` to `last` of a balance, to be solved anew while the rest stays."""

    station: Ints
    first: int
    last: int


def run_pass(
    network: Network,
    question: Question,
    cost: Cost,
    target: Ints,
    steering: Steering,
    halt: Ints,
    stretch: Stretch | None = None,
) -> Finding:
    """Seek a balance that beats `target`: one cell that other threads may lower, or the loads, heaviest first."""
    stretch = stretch or Stretch(np.zeros(len(network.time), np.int64), 0, question.stations - 1)
    station = stretch.station.copy()
    layers = new_layer(question, cost, steering.width), new_layer(question, cost, steering.width)
    found, stack, space = new_scratch(network, question, steering.width)
    cursor = space.cursor[0]
    cursor["first"], cursor["last"], cursor["dropped"] = stretch.first, stretch.last, INFINITE
    is_found = _search(network, question, cost, target, steering, *layers, found, stack, space, halt, station)
    return Finding(station if is_found else None, int(cursor["dropped"]))


@kernel
def _search(
    network: Network,
    question: Question,
    cost: Cost,
    target: Ints,
    steering: Steering,
    parents: Layer,
    children: Layer,
    found: Candidates,
    stack: Stack,
    space: Workspace,
    halt: Ints,
    station: Ints,
) -> bool:
    cursor = space.cursor[0]
    _place_root(network, question, cost, parents, station, cursor.first, cursor.last)
    trail, used, count = np.empty(4096, np.int32), 0, 1
    choices, tolerance = np.zeros(2), np.full(2, steering.tolerance)  # by side
    while count > 0:
        side = steering.side
        if side == BOTH_ENDS:
            side = FORWARD if choices[FORWARD] <= choices[BACKWARD] else BACKWARD
        cursor.side, cursor.cutoff = side, peek(target)
        cursor.station = cursor.first if side == FORWARD else cursor.last
        cursor.steps = cursor.first if side == FORWARD else question.stations - 1 - cursor.last
        shortlist(network, question, steering.order[side], parents, count, space)
        order, least_loss = _by_rank(parents, count)
        cursor.children, cursor.rank_limit = 0, _NO_LIMIT
        budget, nodes = steering.width * steering.effort, 0
        # The best loads are sought first; the tolerance widens until the layer is full or nothing is held back.
        while True:
            cursor.held_back, cursor.loss_limit = INFINITE, least_loss + tolerance[side]
            left, offered = budget, 0
            for rank in range(count):
                share = max(left * 4 // (count - rank + 3), steering.effort // 4) + len(found.task)
                left -= expand(
                    network,
                    question,
                    cost,
                    target,
                    steering,
                    parents,
                    order[rank],
                    children,
                    found,
                    stack,
                    space,
                    share,
                    halt,
                )
                offered += cursor.candidates
                if peek(halt):
                    cursor.dropped = 0
                    return False
            nodes += budget - left
            is_spent = nodes > budget // 2 and cursor.children > 0
            if cursor.held_back == INFINITE or cursor.children >= steering.width or is_spent:
                break
            tolerance[side] *= 4.0 if cursor.children * 8 > steering.width else 16.0
        cursor.dropped, choices[side] = min(cursor.dropped, cursor.held_back), offered / count
        if cursor.children > steering.width:
            cull(children, space, steering.width, steering.patience)
        if cursor.children >= steering.width or (is_spent and cursor.held_back < INFINITE):
            tolerance[side] = max(steering.tolerance, min(tolerance[side] / 2, 2 * (cursor.loss_limit - least_loss)))
        clear_table(children, space)
        count = cursor.children
        trail, used = _extend_trail(trail, used, parents, children, count, cursor.station)
        if 8 * len(trail) > steering.memory:  # growing it holds two copies for a moment
            cursor.dropped = 0
            return False
        parents, children = children, parents
        cursor.closed += count > 0
        cursor.first += side == FORWARD
        cursor.last -= side == BACKWARD
        for slot in range(count):
            # With every station closed, all states are one but for their moves.
            if parents.state[slot].tasks == 0 and (cost.kind <= FEW_MOVES or cursor.first > cursor.last):
                _retrace(trail, parents.state[_cheapest_finished(parents, count, cursor.closed)].entry, station)
                return True
    return False


@step
def _place_root(
    network: Network, question: Question, cost: Cost, layer: Layer, station: Ints, first: int, last: int
) -> None:
    """The state in which every task outside stations `first` to `last` is done."""
    root = layer.state[0]
    root.work = root.tasks = root.cost = root.bound = root.hash = 0
    root.guide = root.bonus = root.loss = root.rank = 0.0
    root.entry, root.moves = -1, len(network.home)
    for word in range(layer.done.shape[1]):
        layer.done[0, word] = ZERO
    for weighting in range(layer.packing.shape[1]):
        layer.packing[0, weighting] = 0
    for task in range(len(network.time)):
        if not first <= station[task] <= last:
            layer.done[0, task >> 6] |= bit(task)
            root.moves -= homes_within(network, task, station[task], station[task])
            continue
        root.work += network.time[task]
        root.tasks += 1
        root.moves -= homes_within(network, task, first, last)
        for weighting in range(layer.packing.shape[1]):
            layer.packing[0, weighting] += question.packing[task, weighting]
    if cost.kind <= FEW_MOVES:
        return
    work, stations = root.work, last - first + 1
    for task in question.by_time:
        if stations > 1 and network.time[task] * stations > work and not has(layer.done, 0, task):
            root.loss += guide_cost(cost, network.time[task])
            work, stations = work - network.time[task], stations - 1
    root.loss += even_split(cost, work, stations)[1]


@builder
def _by_rank(layer: Layer, count: int) -> tuple[Ints, float]:
    ranks, least_loss = np.empty(count), _NO_LIMIT
    for slot in range(count):
        ranks[slot] = layer.state[slot].rank
        least_loss = min(least_loss, layer.state[slot].loss)
    return np.argsort(ranks, kind="mergesort"), least_loss


@builder
def _extend_trail(
    trail: Array, used: int, parents: Layer, children: Layer, count: int, station: int
) -> tuple[Array, int]:
    """Append each child's entry: its parent's entry, the station, the number of its tasks, and the tasks."""
    needed = used
    for slot in range(count):
        needed += 3 + parents.state[children.state[slot].parent].tasks - children.state[slot].tasks
    if needed > len(trail):
        longer = np.empty(needed * 3 // 2, np.int32)
        for cell in range(used):
            longer[cell] = trail[cell]
        trail = longer
    for slot in range(count):
        child = children.state[slot]
        parent = parents.state[child.parent]
        child.entry = used
        trail[used], trail[used + 1], trail[used + 2] = parent.entry, station, parent.tasks - child.tasks
        used += 3
        for word in range(children.done.shape[1]):
            added = children.done[slot, word] ^ parents.done[child.parent, word]
            while added != ZERO:
                trail[used] = (word << 6) + lowest_bit(added)
                used += 1
                added &= added - ONE
    return trail, used


@step
def _cheapest_finished(layer: Layer, count: int, closed: int) -> int:
    best = -1
    for slot in range(count):
        if layer.state[slot].tasks == 0 and (best < 0 or is_cheaper(layer, slot, best, closed - 1)):
            best = slot
    return best


@step
def _retrace(trail: Array, entry: int, station: Ints) -> None:
    while entry >= 0:
        for cell in range(entry + 3, entry + 3 + trail[entry + 2]):
            station[trail[cell]] = trail[entry + 1]
        entry = trail[entry]
