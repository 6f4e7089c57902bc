"""Judging the child that a load gives: by the bounds, by its moves and by its rank."""

from balancing.core.jit import inline
from balancing.core.machine import bit, has, mix
from balancing.core.problem import FORWARD, INFINITE, Ints, Network
from balancing.engine.beam.completion import (
    best_completion,
    forced_moves,
    insert_load,
)
from balancing.engine.beam.data import Candidates, Layer, Question, Stack, Steering, Workspace
from balancing.engine.beam.layer import admit, cull
from balancing.engine.costs import FEW_MOVES, FIT, Cost, exact_cost, guide_cost
from balancing.engine.rules import homes_within


@inline
def moves_into_station(network: Network, task: int, space: Workspace) -> int:
    """The moves that taking `task` adds: those whose home has closed are counted already."""
    if len(network.home) == 0:
        return 0
    cursor = space.cursor[0]
    here = homes_within(network, task, cursor.station, cursor.station)
    return homes_within(network, task, cursor.first, cursor.last) - here


@inline
def judge(
    network: Network,
    question: Question,
    cost: Cost,
    target: Ints,
    steering: Steering,
    parents: Layer,
    parent: int,
    children: Layer,
    found: Candidates,
    stack: Stack,
    space: Workspace,
    depth: int,
    load: int,
) -> None:
    """Build the child in the layer's spare slot, and admit it unless a bound or the width rules it out."""
    cursor, state, new = space.cursor[0], parents.state[parent], len(children.state) - 1
    child = children.state[new]
    if not _keeps_to_the_bounds(question, parents, parent, children, found, stack, space, depth):
        return
    child.work, child.tasks, child.parent = state.work - load, state.tasks - depth, parent
    child.hash, child.bonus, child.moves = state.hash, state.bonus, state.moves
    for word in range(children.done.shape[1]):
        children.done[new, word] = parents.done[parent, word]
    for level in range(depth):
        task = found.task[stack.pick[level]]
        children.done[new, task >> 6] |= bit(task)
        child.hash ^= mix(task)
        child.bonus += steering.bonus[cursor.side, task]
        child.moves += moves_into_station(network, task, space)
    least_moves = _count_moves(network, question, children, space) if len(network.home) else 0
    if least_moves > question.move_limit:
        return
    if cost.kind <= FEW_MOVES:
        child.cost, child.bound, child.guide = child.moves, 0, 0.0
        child.loss = state.loss + question.capacity - load if cost.kind == FIT else least_moves
    else:
        bound, child.loss = best_completion(network.time, cost, target, parents, parent, load, space, stack.taken, 1)
        if question.price_scale:
            to_come = children.packing[new, -1] - (cursor.last - cursor.first) * question.surplus
            priced = state.cost + exact_cost(cost, load) - (-to_come // question.price_scale)
            bound = max(bound, priced) if priced < cursor.cutoff else INFINITE
        if bound == INFINITE:
            return
        child.bound = max(bound, state.bound)
        child.cost, child.guide = state.cost + exact_cost(cost, load), state.guide + guide_cost(cost, load)
    child.rank = child.loss - child.bonus + steering.move_price * least_moves
    if child.rank >= cursor.rank_limit:
        cursor.dropped = min(cursor.dropped, child.bound)
        return
    if children.loads.shape[1]:
        for rank in range(cursor.closed):
            children.loads[new, rank] = parents.loads[parent, rank]
        insert_load(children.loads[new], cursor.closed, load)
    admit(children, space, cost.kind)
    if cursor.children == new:
        cull(children, space, steering.width, steering.patience)


@inline
def _keeps_to_the_bounds(
    question: Question,
    parents: Layer,
    parent: int,
    children: Layer,
    found: Candidates,
    stack: Stack,
    space: Workspace,
    depth: int,
) -> bool:
    """Whether the load takes every due task, keeps up with the deadlines, and leaves a rest that can be packed."""
    cursor = space.cursor[0]
    for entry in range(cursor.due):
        task = space.shortlist[entry]
        if not stack.taken[task] and not has(parents.done, parent, task):
            return False
    for deadline in range(cursor.deadlines):
        needed = space.deadlines[deadline, 1]
        for level in range(depth):
            if question.due[cursor.side, found.task[stack.pick[level]]] <= space.deadlines[deadline, 0]:
                needed -= found.time[stack.pick[level]]
        if needed > 0:
            return False
    for weighting in range(len(question.packing_room)):
        weight = parents.packing[parent, weighting]
        for level in range(depth):
            weight -= question.packing[found.task[stack.pick[level]], weighting]
        if weight > (cursor.last - cursor.first) * question.packing_room[weighting]:
            return False
        children.packing[len(children.state) - 1, weighting] = weight
    return True


@inline
def _count_moves(network: Network, question: Question, children: Layer, space: Workspace) -> int:
    """Count the tasks that the new child leaves behind at its station. Returns the fewest moves it can end with."""
    cursor, new = space.cursor[0], len(children.state) - 1
    for entry in range(cursor.residents):
        if not has(children.done, new, space.residents[entry]):
            children.state[new].moves += 1
    first, last = (cursor.first + 1, cursor.last) if cursor.side == FORWARD else (cursor.first, cursor.last - 1)
    return children.state[new].moves + forced_moves(network, question, children, new, first, last)  # type: ignore[no-any-return]
