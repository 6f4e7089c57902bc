"""Listing the sets of operators who could do a task in the open station of the multi-manned beam.

A station has a *slot* for each operator, and a set of slots is a bit mask. A task's *crew* is the number of operators
that it needs, and they come from the slots that the current dive has staffed. `depth` is the number of tasks that the
dive has placed. A set is left out wherever another one is sure to be as good.
"""

from balancing.core.jit import inline
from balancing.engine.multi_manned.arrays import ScheduleBeam
from balancing.engine.multi_manned.slots import has_slot

NO_SLOTS = 0


@inline
def next_slot_set(beam: ScheduleBeam, depth: int, task: int, previous: int) -> int:
    """Return the task's next set of slots after `previous`. NO_SLOTS comes before the first and after the last."""
    multi_manning = beam.multi_manning
    dive = beam.scratch.dive[0]
    eligible_slots = multi_manning.eligible_slots[task] & dive.staffed_slots
    crew = multi_manning.crew[task]
    if crew > dive.headcount:
        return NO_SLOTS
    if crew == dive.headcount:  # it takes everybody
        return eligible_slots if previous == NO_SLOTS else NO_SLOTS
    if multi_manning.is_two_sided:
        return _next_single_slot(eligible_slots, previous)
    if multi_manning.has_peaks:  # some sum is capped for each operator, so it matters what each has done so far
        return _next_distinct_set(eligible_slots, crew, beam.scratch.path[depth].occupied_slots, previous)
    if previous == NO_SLOTS:
        return _first_to_be_free(beam, depth, crew)
    return NO_SLOTS


@inline
def _next_single_slot(eligible_slots: int, previous: int) -> int:
    """Return the lowest eligible slot above the single slot `previous`, as a set, or NO_SLOTS if there is none."""
    if previous != NO_SLOTS:
        up_to_previous = 2 * previous - 1
        eligible_slots &= ~up_to_previous
    return eligible_slots & -eligible_slots


@inline
def _next_distinct_set(eligible_slots: int, crew: int, occupied: int, previous: int) -> int:
    """Return the next larger set of `crew` slots after `previous`, or NO_SLOTS.

    The eligible slots must be the lowest few.
    Operators without work are alike, so a set may add only the lowest of them to the `occupied` slots.
    """
    operator_slots = (1 << crew) - 1 if previous == NO_SLOTS else _next_with_as_many_bits(previous)
    while operator_slots <= eligible_slots and _has_gap(operator_slots | occupied):
        operator_slots = _next_with_as_many_bits(operator_slots)
    return operator_slots if operator_slots <= eligible_slots else NO_SLOTS


@inline
def _next_with_as_many_bits(bits: int) -> int:
    """Return the next larger number with the same count of set bits, by Gosper's hack."""
    lowest = bits & -bits
    carried = bits + lowest
    return carried | (((bits ^ carried) // lowest) >> 2)


@inline
def _has_gap(bits: int) -> bool:
    """Tell whether some clear bit lies below a set one."""
    return bits & (bits + 1) != 0


@inline
def _first_to_be_free(beam: ScheduleBeam, depth: int, crew: int) -> int:
    """Return the set of the `crew` operators who finish their tasks first. Ties go to the lower slot."""
    free_at = beam.scratch.free_at
    chosen = NO_SLOTS
    for _ in range(crew):
        earliest = -1
        for slot in range(beam.scratch.dive[0].headcount):
            if not has_slot(chosen, slot) and (earliest < 0 or free_at[depth, slot] < free_at[depth, earliest]):
                earliest = slot
        chosen |= 1 << earliest
    return chosen
