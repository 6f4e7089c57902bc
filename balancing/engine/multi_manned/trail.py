"""The trail, from which the stations and schedules of a finished state of the multi-manned beam are read back.

A layer's states are overwritten two stations later, so each kept state leaves an *entry* in one long array. The entry
has a header, which points to its parent's entry, followed by the *placements* of the station that the state closed
last, in the order in which they were made. A placement is a task and its set of operator slots, packed into one number.
Until a state has its entry, its placements lie in its row of the layer's `packing`, after the weights.
"""

import numpy as np

from balancing.core.jit import builder, inline, step
from balancing.core.problem import FORWARD, Ints
from balancing.engine.beam.trail import NO_ENTRY
from balancing.engine.multi_manned.arrays import ScheduleBeam

_PARENT_ENTRY, _STATION, _SIDE, _TASK_COUNT = range(4)  # the cells of a header
_HEADER_SIZE = 4
_SLOT_BITS = 20  # the low bits of a placement, which hold its operator slots
_SLOT_MASK = 2**_SLOT_BITS - 1
_SPARE_CELLS = 1024  # so that a short trail is not copied again and again


@inline
def pack_placement(task: int, operator_slots: int) -> int:
    """Return one number that holds both a task and the set of operator slots that do it."""
    return (task << _SLOT_BITS) | operator_slots


@builder
def extend_trail(beam: ScheduleBeam, trail: Ints, used: int) -> tuple[Ints, int]:
    """Append an entry for each child. Return the trail, perhaps as a longer copy, and its used size."""
    cursor = beam.scratch.cursor[0]
    weightings = len(beam.query.max_station_weight)
    for index in range(cursor.child_count):
        child = beam.children.state[index]
        parent = beam.parents.state[child.parent]
        task_count = parent.tasks - child.tasks
        needed = used + _HEADER_SIZE + task_count
        if needed > len(trail):
            longer = np.empty(needed * 3 // 2 + _SPARE_CELLS, np.int64)
            for cell in range(used):
                longer[cell] = trail[cell]
            trail = longer
        child.entry = used
        trail[used + _PARENT_ENTRY] = parent.entry
        trail[used + _STATION] = cursor.station
        trail[used + _SIDE] = cursor.side
        trail[used + _TASK_COUNT] = task_count
        for position in range(task_count):
            trail[used + _HEADER_SIZE + position] = beam.children.packing[index, weightings + position]
        used = needed
    return trail, used


@step
def retrace(trail: Ints, entry: int, station: Ints, operator_slots: Ints, work_order: Ints) -> None:
    """Follow the entries from this one back to the start, and write each task's station, slots and place in the order.

    Within a station, tasks are done by rising `work_order`. A station that was filled from the back of the line was
    scheduled with time reversed, so its tasks are done in the opposite order to that of their placements.
    """
    while entry != NO_ENTRY:
        for position in range(trail[entry + _TASK_COUNT]):
            placement = trail[entry + _HEADER_SIZE + position]
            task = placement >> _SLOT_BITS
            station[task] = trail[entry + _STATION]
            operator_slots[task] = placement & _SLOT_MASK
            work_order[task] = position if trail[entry + _SIDE] == FORWARD else -position
        entry = trail[entry + _PARENT_ENTRY]
