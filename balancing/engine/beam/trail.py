"""The trail: each kept state's last station and its tasks, from which a finished state's balance is read back."""

import numpy as np

from balancing.core.jit import builder, step
from balancing.core.primitives import ONE, ZERO, lowest_bit
from balancing.core.problem import Array, Ints
from balancing.engine.beam.arrays import Layer


@builder
def extend_trail(
    trail: Array, used: int, parents: Layer, children: Layer, count: int, station: int
) -> tuple[Array, int]:
    """Append each child's entry: its parent's entry, the station, its crew, the number of its tasks, and the tasks."""
    needed = used
    for slot in range(count):
        needed += 4 + parents.state[children.state[slot].parent].tasks - children.state[slot].tasks
    if needed > len(trail):
        longer = np.empty(needed * 3 // 2, np.int32)
        for cell in range(used):
            longer[cell] = trail[cell]
        trail = longer
    for slot in range(count):
        child = children.state[slot]
        parent = parents.state[child.parent]
        child.entry = used
        trail[used], trail[used + 1], trail[used + 2] = parent.entry, station, child.option
        trail[used + 3], used = parent.tasks - child.tasks, used + 4
        end = used + parent.tasks - child.tasks  # any further bit is a person's
        for word in range(children.done.shape[1]):
            added = children.done[slot, word] ^ parents.done[child.parent, word]
            while added != ZERO and used < end:
                trail[used] = (word << 6) + lowest_bit(added)
                used += 1
                added &= added - ONE
    return trail, used


@step
def retrace(trail: Array, entry: int, station: Ints, option: Ints) -> None:
    while entry >= 0:
        option[trail[entry + 1]] = trail[entry + 2]
        for cell in range(entry + 4, entry + 4 + trail[entry + 3]):
            station[trail[cell]] = trail[entry + 1]
        entry = trail[entry]
