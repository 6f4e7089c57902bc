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
    query, cost, settings, parents, children = beam.query, beam.cost, beam.settings, beam.parents, beam.children
    cursor, state, new = beam.space.cursor[0], parents.state[parent], len(children.state) - 1
    child = children.state[new]
    if not (_keeps_to_the_bounds(beam, parent, depth) and is_maximal(beam, depth, load)):
        return
    child.work, child.tasks, child.parent = state.work - load, state.tasks - depth, parent
    child.hash, child.bonus, child.moves = state.hash, state.bonus, state.moves
    has_crews = len(query.staff.options) > 0
    shortfall = staff_child(beam, parent, depth, load) if has_crews else 0
    if shortfall > 0:
        return
    for word in range(children.done.shape[1]):
        children.done[new, word] = parents.done[parent, word]
    for level in range(depth):
        task = beam.found.task[beam.stack.pick[level]]
        children.done[new, task >> 6] |= bit(task)
        child.hash ^= mix(task) if beam.network.time[task] >= settings.grain else 0
        child.bonus += settings.bonus[cursor.side, task]
        child.moves += moves_into_station(beam, task)
    if query.staff.is_roster and depth:
        person = len(beam.network.time) + cursor.option
        children.done[new, person >> 6] |= bit(person)
        child.hash ^= mix(person)
    least_moves = count_moves(beam) if len(beam.network.current_station) else 0
    if least_moves > query.move_limit:
        return
    if cost.kind <= FEW_MOVES:
        # Where two things count, such as moves and operators, neither can stand in for the other.
        operators = child.operators if has_crews else 0
        child.cost, child.variant = (child.moves, operators) if len(beam.network.current_station) else (operators, 0)
        child.bound, child.guide = 0, 0.0
        child.loss = (
            least_moves if cost.kind == FEW_MOVES else shortfall if has_crews else state.loss + query.capacity - load
        )
    else:
        bound, child.loss = best_completion(beam, parent, load, beam.stack.taken, 1)
        if query.price_scale:
            # No station's prices exceed its cost by more than the surplus, so those to come bound the cost to come.
            to_come = children.packing[new, -1] - (cursor.last - cursor.first) * query.surplus
            priced = state.cost + exact_cost(cost, load) - (-to_come // query.price_scale)
            bound = max(bound, priced) if priced < cursor.cutoff else INFINITE
        if bound == INFINITE:
            return
        child.bound, child.variant = max(bound, state.bound), child.moves
        child.cost, child.guide = state.cost + exact_cost(cost, load), state.guide + guide_cost(cost, load)
    child.rank = child.loss - child.bonus + settings.move_price * least_moves
    if has_crews:
        child.rank += settings.copy_price * (child.operators + child.owed)
    if child.rank >= cursor.rank_limit:
        cursor.dropped = min(cursor.dropped, child.bound)
        return
    if children.loads.shape[1]:
        for rank in range(cursor.closed):
            children.loads[new, rank] = parents.loads[parent, rank]
        insert_load(children.loads[new], cursor.closed, load)
    admit(children, beam.space)
    if cursor.children == new:
        cull(children, beam.space, settings.width, settings.patience)


@inline
def _keeps_to_the_bounds(beam: Beam, parent: int, depth: int) -> bool:
    """Whether the load takes every due task and whole groups, keeps up with deadlines, and leaves a rest that packs.

    A load that fails any of these has no completion at all: no station holds more of a weighting than its room.
    """
    query, parents, found, stack, space = beam.query, beam.parents, beam.found, beam.stack, beam.space
    cursor = space.cursor[0]
    for entry in range(cursor.due):
        task = space.shortlist[entry]
        if not stack.taken[task] and not has(parents.done, parent, task):
            return False
    for level in range(depth if len(beam.network.together_next) else 0):
        if not stack.taken[beam.network.together_next[found.task[stack.pick[level]]]]:
            return False
    for deadline in range(cursor.deadlines):
        needed = space.deadlines[deadline, 1]
        for level in range(depth):
            if query.due[cursor.side, found.task[stack.pick[level]]] <= space.deadlines[deadline, 0]:
                needed -= found.time[stack.pick[level]]
        if needed > 0:
            return False
    for weighting in range(len(query.packing_capacity)):
        weight = parents.packing[parent, weighting]
        for level in range(depth):
            weight -= query.packing[found.task[stack.pick[level]], weighting]
        if weight > (cursor.last - cursor.first) * query.packing_capacity[weighting]:
            return False
        beam.children.packing[len(beam.children.state) - 1, weighting] = weight
    return True
