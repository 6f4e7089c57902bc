"""İmat's improvement step, a steepest descent that gives the branch and bound a good first balance.

A *shift* moves a task to a lighter station, and an *interchange* also brings one of that station's tasks back. A change
is judged by its *gain*, which is half of what it takes off the sum of the squared loads.
"""

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import peek
from balancing.core.problem import Ints, Network
from balancing.engine.heuristics.placement import Placement, can_swap, copy_into, exchange, new_placement, shift_task
from balancing.engine.rules import NO_STATION, NO_TASK

_MAX_CHANGES_PER_CALL = 200  # so that the caller can offer the progress of a long descent


@kernel
def improve_balance(network: Network, stations: int, capacity: int, station: Ints, halt: Ints) -> bool:
    """Repeatedly make the best shift or, where none helps, the best interchange.

    Update the assignment `station` in place, and return whether it changed. If it did, another call may gain more.
    """
    placement = new_placement(network, station, stations)
    changes = 0
    while changes < _MAX_CHANGES_PER_CALL and not peek(halt):
        has_changed = _make_best_shift(network, placement, capacity)
        if not has_changed:
            has_changed = _make_best_interchange(network, placement, capacity)
        if not has_changed:
            break
        changes += 1
    copy_into(station, placement.station)
    return changes > 0


@step
def _make_best_shift(network: Network, placement: Placement, capacity: int) -> bool:
    """Make the shift with the highest gain, and return whether any had a gain."""
    best_gain = 0
    best_task = NO_TASK
    best_target = NO_STATION
    for task in range(len(network.time)):
        source = placement.station[task]
        for target in range(placement.earliest[task], placement.latest[task] + 1):
            gain = _gain(placement, capacity, source, target, network.time[task])
            if gain > best_gain:
                best_gain = gain
                best_task = task
                best_target = target
    if best_task == NO_TASK:
        return False
    shift_task(network, placement, best_task, best_target)
    return True


@step
def _make_best_interchange(network: Network, placement: Placement, capacity: int) -> bool:
    """Make the interchange with the highest gain, and return whether any had a gain."""
    best_gain = 0
    best_task = NO_TASK
    best_partner = NO_TASK
    for task in range(len(network.time)):
        source = placement.station[task]
        for target in range(placement.earliest[task], placement.latest[task] + 1):
            if placement.load[target] >= placement.load[source]:
                continue
            partner = placement.first_task[target]
            while partner != NO_TASK:
                gain = _gain(placement, capacity, source, target, network.time[task] - network.time[partner])
                if gain > best_gain and can_swap(network, placement, task, partner):
                    best_gain = gain
                    best_task = task
                    best_partner = partner
                partner = placement.next_task[partner]
    if best_task == NO_TASK:
        return False
    exchange(network, placement, best_task, best_partner, placement.station[best_partner])
    return True


@inline
def _gain(placement: Placement, capacity: int, source: int, target: int, time: int) -> int:
    """Return the gain of moving so much time from `source` to `target`, or 0 if that would overload the target."""
    if placement.load[target] + time > capacity:
        return 0
    gain: int = time * (placement.load[source] - placement.load[target] - time)
    return gain
