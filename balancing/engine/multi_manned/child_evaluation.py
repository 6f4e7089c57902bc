"""Judging the child that a station's schedule gives: by the bounds, by its moves and by its rank."""

from balancing.core.jit import inline, step
from balancing.core.primitives import bit
from balancing.engine.beam.layer import admit, cull
from balancing.engine.multi_manned.arrays import SEAT_BITS, Beam
from balancing.engine.multi_manned.slots import count_slots


@inline
def operators_to_come(beam: Beam, operators: int) -> int:
    """The most, after the open station, if so many are placed by then."""
    cursor = beam.desk.cursor[0]
    return min(beam.query.operators - operators, beam.multi_manning.most * (cursor.last - cursor.first))  # type: ignore[no-any-return]


@step
def judge(beam: Beam, parent: int, depth: int) -> bool:
    """Build the child in the layer's spare slot, and admit it if it ranks well. False if it has no completion."""
    query, settings, parents, children, desk = beam.query, beam.settings, beam.parents, beam.children, beam.desk
    cursor, node, state, new = desk.cursor[0], desk.path[depth], parents.state[parent], len(children.state) - 1
    child, weightings = children.state[new], len(query.station_room)
    child.work, child.tasks, child.parent = state.work - node.work, state.tasks - depth, parent
    child.operators = state.operators + count_slots(node.occupied_slots)
    child.moves = state.moves + node.moves + desk.dive[0].residents - node.stays
    to_come = operators_to_come(beam, child.operators)
    child.loss = child.work - to_come * query.capacity
    if child.loss > 0 or child.moves > query.move_limit or (child.tasks > 0 and to_come == 0):
        return False
    for weighting in range(weightings):
        weight = parents.packing[parent, weighting]
        for level in range(depth):
            weight -= query.packing[desk.path[level].task, weighting]
        stations = min(cursor.last - cursor.first, to_come)
        if weight > min(stations * query.station_room[weighting], to_come * query.operator_room[weighting]):
            return False
        children.packing[new, weighting] = weight
    child.hash, child.bonus = state.hash ^ node.hash, state.bonus - (0 if depth else query.capacity)
    for level in range(depth):
        child.bonus += settings.bonus[cursor.side, desk.path[level].task]
    child.rank = child.loss - child.bonus + settings.move_price * child.moves
    if child.rank >= cursor.rank_limit:
        cursor.dropped = 0
        return True
    # Where both moves and operators count, neither can stand in for the other.
    child.cost, child.variant = (
        (child.moves, child.operators) if len(beam.network.current_station) else (child.operators, 0)
    )
    for word in range(children.done.shape[1]):
        children.done[new, word] = parents.done[parent, word]
    for level in range(depth):
        task = desk.path[level].task
        children.done[new, task >> 6] |= bit(task)
        children.packing[new, weightings + level] = task << SEAT_BITS | desk.path[level].operator_slots
    admit(children, desk)
    if cursor.child_count == new:
        cull(children, desk, settings.width, settings.patience)
    return True
