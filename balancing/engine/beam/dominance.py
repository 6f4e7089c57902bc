"""Loads that need not be listed, because another is always as good.

Maximal loads: a free task that is available and fits may as well be done here. The later station that it leaves only
gets lighter, and its followers lose nothing.

Jackson's rule: a task may as well give its place to a left-out one that dominates it and fits. The two change stations,
so the later station gets no heavier, and whatever waits for the shorter task was waiting for the longer one too.

Either gives a floor: a load below it has room for the change. Where loads have a cost, a fuller station is not a better
one, so only changes that leave every load as it was are used. A task that other rules bind is only added, and only
once the load is whole and they are seen to allow it. Its leaving breaks none of them at its later station.

Both hold for the crew that is being tried: a lighter station needs no more people. On a U, "followers" are those on the
taken task's leg.
"""

from balancing.core.jit import inline
from balancing.core.primitives import ONE, ZERO, bit, lowest_bit
from balancing.core.problem import INFINITE
from balancing.engine.beam.arrays import Beam
from balancing.engine.costs import FEW_MOVES
from balancing.engine.rules import FREE, MOVABLE, may_join


@inline
def floor_on_taking(beam: Beam, depth: int, slot: int) -> int:
    """The least load worth listing once this candidate is taken, given the tasks that were passed over."""
    dominators, found, stack = beam.query.dominators, beam.found, beam.stack
    side, floor = found.leg[slot], stack.floor[depth]
    for word in range(dominators.shape[2]):
        rivals = dominators[side, found.task[slot], word] & stack.passed_set[0, word]
        while rivals != ZERO:
            gain = beam.network.time[(word << 6) + lowest_bit(rivals)] - found.time[slot]
            floor = max(floor, _floor_for(beam, gain))
            rivals &= rivals - ONE
    return floor  # type: ignore[no-any-return]


@inline
def floor_on_leaving(beam: Beam, depth: int, slot: int) -> int:
    """The least load worth listing once this candidate is left out, given the tasks that were taken."""
    query, found, stack = beam.query, beam.found, beam.stack
    task, floor = found.task[slot], stack.floor[depth]
    if query.freedom[task] == FREE:
        floor = max(floor, _floor_for(beam, found.time[slot]))
        for level in range(depth if query.dominators.shape[2] else 0):
            taken = stack.pick[level]
            if query.dominators[found.leg[taken], found.task[taken], task >> 6] & bit(task) != ZERO:
                floor = max(floor, _floor_for(beam, found.time[slot] - found.time[taken]))
    return floor  # type: ignore[no-any-return]


@inline
def is_maximal(beam: Beam, depth: int, load: int) -> bool:
    """False if a task that rules bind was passed over, and may still join."""
    network, stack, cursor = beam.network, beam.stack, beam.space.cursor[0]
    for entry in range(stack.passed_count[depth] if beam.cost.kind <= FEW_MOVES else 0):
        task = stack.passed[entry]
        fits = beam.query.freedom[task] == MOVABLE and load + beam.query.staff.time[cursor.row, task] <= cursor.capacity
        if fits and may_join(network, stack.taken, stack.tally, task, cursor.option):
            return False
    return True


@inline
def _floor_for(beam: Beam, gain: int) -> int:
    """The least load that has no room for a change that adds `gain` to it."""
    if gain == 0:
        return INFINITE
    return beam.space.cursor[0].capacity - gain + 1 if beam.cost.kind <= FEW_MOVES else 0
