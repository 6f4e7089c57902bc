"""The improvement step that turns the positional-weight balance into the first upper bound."""

from balancing.core.jit import kernel, step
from balancing.core.primitives import peek
from balancing.core.problem import Ints, Network
from balancing.engine.heuristics.placement import Placement, can_swap, copy_into, exchange, new_placement, time_of
from balancing.engine.rules import NO_TASK

_MOVES_A_CALL = 200


@kernel
def improve(network: Network, stations: int, capacity: int, station: Ints, halt: Ints) -> bool:
    """Make the best shift again and again or, where none helps, the best interchange. False if nothing helped."""
    placement, moves = new_placement(network, station, stations), 0
    while moves < _MOVES_A_CALL and not peek(halt):
        if not (
            _make_best_move(network, placement, capacity, False) or _make_best_move(network, placement, capacity, True)
        ):
            break
        moves += 1
    copy_into(station, placement.station)
    return moves > 0


@step
def _make_best_move(network: Network, placement: Placement, capacity: int, interchange: bool) -> bool:
    best_gain, best = 0, (NO_TASK, NO_TASK, 0)
    for task in range(len(network.time)):
        source = placement.station[task]
        for target in range(placement.earliest[task], placement.latest[task] + 1):
            partner = placement.first_task[target] if interchange else NO_TASK
            while placement.load[target] < placement.load[source]:
                time = network.time[task] - time_of(network, partner)
                gain = time * (placement.load[source] - placement.load[target] - time)
                is_better = gain > best_gain and placement.load[target] + time <= capacity
                if is_better and (partner == NO_TASK or can_swap(network, placement, task, partner)):
                    best_gain, best = gain, (task, partner, target)
                if partner == NO_TASK:
                    break
                partner = placement.next_task[partner]
    if best_gain > 0:
        exchange(network, placement, best[0], best[1], best[2])
    return best_gain > 0
