"""Turning a schedule of the open station into a child state of the multi-manned beam, if the child is worth keeping.

A *state* is a set of finished tasks, and `parent` is the index of the one that is being expanded. The open station
holds the tasks of the first `depth` nodes of `scratch.path`. A child that the bounds rule out is *pruned*. One that
merely ranks badly is *dropped*: `cursor.dropped` is set to 0, so that the pass claims no proof. The stations from
`cursor.first` to `cursor.last` are not closed yet, and the open station is one of those two.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from balancing.core.jit import inline, step
from balancing.core.primitives import bit
from balancing.engine.beam.layer import admit, cull, spare_slot
from balancing.engine.multi_manned.arrays import ScheduleBeam
from balancing.engine.multi_manned.slots import count_slots
from balancing.engine.multi_manned.trail import pack_placement


@inline
def max_operators_to_come(beam: ScheduleBeam, operators_used: int) -> int:
    """Return the most operators that the remaining stations can have, if the closed and open ones use so many."""
    cursor = beam.scratch.cursor[0]
    stations_to_come = cursor.last - cursor.first
    return min(beam.query.operators - operators_used, beam.multi_manning.max_headcount * stations_to_come)  # type: ignore[no-any-return]


@step
def evaluate_child(beam: ScheduleBeam, parent: int, depth: int) -> bool:
    """Build the child that closing the open station gives, and admit it to its layer if it ranks well enough.

    Return False if the bounds prove that the child has no completion, and otherwise True, even if it is dropped.
    """
    scratch = beam.scratch
    cursor = scratch.cursor[0]
    node = scratch.path[depth]
    state = beam.parents.state[parent]
    new = spare_slot(beam.children)
    child = beam.children.state[new]
    child.parent = parent
    child.work = state.work - node.work
    child.tasks = state.tasks - depth
    child.operators = state.operators + count_slots(node.occupied_slots)
    residents_left_out = scratch.dive[0].resident_count - node.stays
    child.moves = state.moves + node.moves + residents_left_out

    operators_to_come = max_operators_to_come(beam, child.operators)
    child.loss = child.work - operators_to_come * beam.query.capacity  # if positive, the work left cannot be done
    if child.loss > 0 or child.moves > beam.query.move_limit or (child.tasks > 0 and operators_to_come == 0):
        return False
    if not _remaining_weights_fit(beam, parent, depth, operators_to_come):
        return False

    child.bonus = _bonus_of_child(beam, parent, depth)
    child.rank = child.loss - child.bonus + beam.settings.move_price * child.moves
    if child.rank >= cursor.rank_limit:
        cursor.dropped = 0
        return True

    _complete_child(beam, parent, depth)
    admit(beam.children, scratch)
    if cursor.child_count == new:  # the layer is full
        cull(beam.children, scratch, beam.settings.width, beam.settings.patience)
    return True


@inline
def _remaining_weights_fit(beam: ScheduleBeam, parent: int, depth: int, operators_to_come: int) -> bool:
    """Tell whether the stations and operators to come can hold the remaining tasks under each bin-packing weighting.

    The remaining weights are written into the new child as they are worked out.
    """
    query = beam.query
    cursor = beam.scratch.cursor[0]
    stations_to_staff = min(cursor.last - cursor.first, operators_to_come)
    for weighting in range(len(query.max_station_weight)):
        weight = beam.parents.packing[parent, weighting]
        for level in range(depth):
            weight -= query.packing[beam.scratch.path[level].task, weighting]
        held_by_stations = stations_to_staff * query.max_station_weight[weighting]
        held_by_operators = operators_to_come * query.max_operator_weight[weighting]
        if weight > min(held_by_stations, held_by_operators):
            return False
        beam.children.packing[spare_slot(beam.children), weighting] = weight
    return True


@inline
def _bonus_of_child(beam: ScheduleBeam, parent: int, depth: int) -> float:
    """Return the parent's bonus plus that of the open station's tasks. An empty station forfeits one cycle time."""
    side = beam.scratch.cursor[0].side
    bonus: float = beam.parents.state[parent].bonus
    if depth == 0:
        bonus -= beam.query.capacity
    for level in range(depth):
        bonus += beam.settings.bonus[side, beam.scratch.path[level].task]
    return bonus


@inline
def _complete_child(beam: ScheduleBeam, parent: int, depth: int) -> None:
    """Write what only a child that is kept needs: its hash, its cost, its set of tasks and its station's schedule.

    Of two children with the same tasks and the same `variant`, the layer keeps the one with the lower `cost`.
    """
    children = beam.children
    new = spare_slot(children)
    child = children.state[new]
    child.hash = beam.parents.state[parent].hash ^ beam.scratch.path[depth].hash
    if len(beam.network.current_station):
        # Both moves and operators are capped, so a saving in one cannot make up for the other.
        child.cost = child.moves
        child.variant = child.operators
    else:
        child.cost = child.operators
        child.variant = 0
    for word in range(children.done.shape[1]):
        children.done[new, word] = beam.parents.done[parent, word]
    weightings = len(beam.query.max_station_weight)
    for level in range(depth):
        node = beam.scratch.path[level]
        children.done[new, node.task >> 6] |= bit(node.task)
        children.packing[new, weightings + level] = pack_placement(node.task, node.operator_slots)
