"""Judging the child that a load gives: by the bounds, by its moves and by its rank."""

from balancing.core.jit import inline
from balancing.core.primitives import bit, has, mix
from balancing.core.problem import INFINITE
from balancing.engine.beam.arrays import Beam
from balancing.engine.beam.completion import best_completion, insert_load
from balancing.engine.beam.dominance import is_maximal
from balancing.engine.beam.layer import admit, cull
from balancing.engine.beam.moves import count_moves, moves_into_station
from balancing.engine.beam.staffing import staff_child
from balancing.engine.costs import FEW_MOVES, exact_cost, guide_cost


@inline
def judge(beam: Beam, parent: int, depth: int, load: int) -> None:
    """Build the child in the layer's spare slot, and admit it unless a bound or the width rules it out."""
    question, cost, steering, parents, children = beam.question, beam.cost, beam.steering, beam.parents, beam.children
    cursor, state, new = beam.space.cursor[0], parents.state[parent], len(children.state) - 1
    child = children.state[new]
    if not (_keeps_to_the_bounds(beam, parent, depth) and is_maximal(beam, depth, load)):
        return
    child.work, child.tasks, child.parent = state.work - load, state.tasks - depth, parent
    child.hash, child.bonus, child.moves = state.hash, state.bonus, state.moves
    has_crews = len(question.staff.crew) > 0
    shortfall = staff_child(beam, parent, depth, load) if has_crews else 0
    if shortfall > 0:
        return
    for word in range(children.done.shape[1]):
        children.done[new, word] = parents.done[parent, word]
    for level in range(depth):
        task = beam.found.task[beam.stack.pick[level]]
        children.done[new, task >> 6] |= bit(task)
        child.hash ^= mix(task) if beam.network.time[task] >= steering.grain else 0
        child.bonus += steering.bonus[cursor.side, task]
        child.moves += moves_into_station(beam, task)
    if question.staff.is_roster and depth:
        person = len(beam.network.time) + cursor.crew
        children.done[new, person >> 6] |= bit(person)
        child.hash ^= mix(person)
    least_moves = count_moves(beam) if len(beam.network.home) else 0
    if least_moves > question.move_limit:
        return
    if cost.kind <= FEW_MOVES:
        # Where two things count, such as moves and operators, neither can stand in for the other.
        operators = child.operators if has_crews else 0
        child.cost, child.variant = (child.moves, operators) if len(beam.network.home) else (operators, 0)
        child.bound, child.guide = 0, 0.0
        child.loss = (
            least_moves if cost.kind == FEW_MOVES else shortfall if has_crews else state.loss + question.capacity - load
        )
    else:
        bound, child.loss = best_completion(beam, parent, load, beam.stack.taken, 1)
        if question.price_scale:
            # No station's prices exceed its cost by more than the surplus, so those to come bound the cost to come.
            to_come = children.packing[new, -1] - (cursor.last - cursor.first) * question.surplus
            priced = state.cost + exact_cost(cost, load) - (-to_come // question.price_scale)
            bound = max(bound, priced) if priced < cursor.cutoff else INFINITE
        if bound == INFINITE:
            return
        child.bound, child.variant = max(bound, state.bound), child.moves
        child.cost, child.guide = state.cost + exact_cost(cost, load), state.guide + guide_cost(cost, load)
    child.rank = child.loss - child.bonus + steering.move_price * least_moves
    if has_crews:
        child.rank += steering.copy_price * (child.operators + child.owed)
    if child.rank >= cursor.rank_limit:
        cursor.dropped = min(cursor.dropped, child.bound)
        return
    if children.loads.shape[1]:
        for rank in range(cursor.closed):
            children.loads[new, rank] = parents.loads[parent, rank]
        insert_load(children.loads[new], cursor.closed, load)
    admit(children, beam.space)
    if cursor.children == new:
        cull(children, beam.space, steering.width, steering.patience)


@inline
def _keeps_to_the_bounds(beam: Beam, parent: int, depth: int) -> bool:
    """Whether the load takes every due task and whole groups, keeps up with deadlines, and leaves a rest that packs.

    A load that fails any of these has no completion at all: no station holds more of a weighting than its room.
    """
    question, parents, found, stack, space = beam.question, beam.parents, beam.found, beam.stack, beam.space
    cursor = space.cursor[0]
    for entry in range(cursor.due):
        task = space.shortlist[entry]
        if not stack.taken[task] and not has(parents.done, parent, task):
            return False
    for level in range(depth if len(beam.network.mate) else 0):
        if not stack.taken[beam.network.mate[found.task[stack.pick[level]]]]:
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
        beam.children.packing[len(beam.children.state) - 1, weighting] = weight
    return True
