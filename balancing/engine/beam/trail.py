"""The trail, from which the balance of a finished state of the beam is read back.

A layer's states are overwritten two stations later, so each kept state leaves an *entry* in one long array. The entry
has a header, which points to its parent's entry, followed by the tasks of the station that the state closed last.
"""

import numpy as np

from balancing.core.jit import builder, step
from balancing.core.primitives import ONE, ZERO, lowest_bit
from balancing.core.problem import Array, Ints
from balancing.engine.beam.arrays import Layer

NO_ENTRY = -1
_PARENT_ENTRY, _STATION, _OPTION, _TASK_COUNT = range(4)  # the cells of a header
_HEADER_SIZE = 4


@builder
def extend_trail(
    trail: Array, used: int, parents: Layer, children: Layer, count: int, station: int
) -> tuple[Array, int]:
    """Append an entry for each of `count` children. Return the trail, perhaps as a longer copy, and its used size."""
    needed = used
    for slot in range(count):
        child = children.state[slot]
        needed += _HEADER_SIZE + parents.state[child.parent].tasks - child.tasks
    if needed > len(trail):
        longer = np.empty(needed * 3 // 2, np.int32)
        for cell in range(used):
            longer[cell] = trail[cell]
        trail = longer
    for slot in range(count):
        used = _write_entry(trail, used, parents, children, slot, station)
    return trail, used


@step
def _write_entry(trail: Array, entry: int, parents: Layer, children: Layer, slot: int, station: int) -> int:
    """Write one child's entry at `entry`, and return where it ends."""
    child = children.state[slot]
    parent = parents.state[child.parent]
    task_count = parent.tasks - child.tasks
    child.entry = entry
    trail[entry + _PARENT_ENTRY] = parent.entry
    trail[entry + _STATION] = station
    trail[entry + _OPTION] = child.option
    trail[entry + _TASK_COUNT] = task_count
    cell = entry + _HEADER_SIZE
    end = cell + task_count  # any further new bit stands for a person of a roster
    for word in range(children.done.shape[1]):
        added = children.done[slot, word] ^ parents.done[child.parent, word]
        while added != ZERO and cell < end:
            trail[cell] = (word << 6) + lowest_bit(added)
            cell += 1
            added &= added - ONE
    return cell


@step
def retrace(trail: Array, entry: int, station: Ints, option: Ints) -> None:
    """Follow the entries from this one back to the start, and write each task's station and each station's option."""
    while entry != NO_ENTRY:
        number = trail[entry + _STATION]
        option[number] = trail[entry + _OPTION]
        first_task = entry + _HEADER_SIZE
        for cell in range(first_task, first_task + trail[entry + _TASK_COUNT]):
            station[trail[cell]] = number
        entry = trail[entry + _PARENT_ENTRY]
