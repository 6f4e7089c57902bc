"""Loads of the open station that the beam need not list, because another load is always as good.

*Maximal loads.* A free task that is available and fits may as well be done here. The later station that it leaves only
gets lighter, and its followers lose nothing.

*Jackson's rule.* A task may as well give its place to a left-out one that dominates it and fits. The two change
stations, so the later station gets no heavier, and whatever waits for the shorter task waited for the longer one too.

Either rule gives a minimum load, since any lighter load has idle time enough for the change. Where loads have a cost, a
fuller station is not a better one, so only changes that leave every load as it was are used. A task that other rules
restrict is only ever added, and only once the load is whole and those rules are seen to allow it. Its leaving breaks
none of them at its later station.

Both rules hold for the staffing option that is being tried, since a lighter station needs no more people. On a U-line,
"followers" are those on the taken task's leg. A `slot` is a task's place among the candidates, and `depth` is the
number of candidates taken so far. A task is *passed over* if it could have been taken and was not.
"""

from balancing.core.jit import inline
from balancing.core.primitives import ONE, ZERO, bit, lowest_bit
from balancing.core.problem import INFINITE
from balancing.engine.beam.arrays import Beam
from balancing.engine.costs import is_cost_of_loads
from balancing.engine.rules import FREE, MOVABLE, may_join


@inline
def min_load_after_taking(beam: Beam, depth: int, slot: int) -> int:
    """Return the least load worth listing once this candidate is taken, since a passed-over task may dominate it."""
    candidates = beam.candidates
    dominators = beam.query.dominators
    task = candidates.task[slot]
    leg = candidates.leg[slot]
    min_load = beam.stack.min_load[depth]
    for word in range(dominators.shape[2]):
        rivals = dominators[leg, task, word] & beam.stack.passed_set[0, word]
        while rivals != ZERO:
            rival = (word << 6) + lowest_bit(rivals)
            min_load = max(min_load, _min_load_without_room_for(beam, beam.network.time[rival] - candidates.time[slot]))
            rivals &= rivals - ONE
    return min_load  # type: ignore[no-any-return]


@inline
def min_load_after_leaving_out(beam: Beam, depth: int, slot: int) -> int:
    """Return the least load worth listing once this candidate is left out, since it might be added or swapped in."""
    candidates = beam.candidates
    dominators = beam.query.dominators
    task = candidates.task[slot]
    min_load = beam.stack.min_load[depth]
    if beam.query.freedom[task] != FREE:
        return min_load  # type: ignore[no-any-return]
    min_load = max(min_load, _min_load_without_room_for(beam, candidates.time[slot]))
    if dominators.shape[2]:  # very long lines have no table of dominators
        for level in range(depth):
            taken = beam.stack.pick[level]
            if dominators[candidates.leg[taken], candidates.task[taken], task >> 6] & bit(task) != ZERO:
                min_load = max(
                    min_load, _min_load_without_room_for(beam, candidates.time[slot] - candidates.time[taken])
                )
    return min_load  # type: ignore[no-any-return]


@inline
def is_maximal(beam: Beam, depth: int, load: int) -> bool:
    """Return False if a passed-over task that rules restrict could still join this whole load."""
    if is_cost_of_loads(beam.cost):
        return True
    stack = beam.stack
    cursor = beam.scratch.cursor[0]
    for entry in range(stack.passed_count[depth]):
        task = stack.passed[entry]
        if beam.query.freedom[task] != MOVABLE:
            continue
        fits = load + beam.query.staff.time[cursor.time_row, task] <= cursor.capacity
        if fits and may_join(beam.network, stack.taken, stack.tally, task, cursor.option):
            return False
    return True


@inline
def _min_load_without_room_for(beam: Beam, added_time: int) -> int:
    """Return the least load that has no room for `added_time` more. A lighter load is dominated by the fuller one."""
    if added_time == 0:  # such a change always fits and costs nothing, so every load is dominated
        return INFINITE
    if is_cost_of_loads(beam.cost):  # a fuller station may then be worse, so no load is dominated
        return 0
    open_station = beam.scratch.cursor[0]
    return open_station.capacity - added_time + 1  # type: ignore[no-any-return]
