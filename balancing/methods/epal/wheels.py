"""The two local improvements: the simple wheel moves tasks along the line, the multiple wheels exchange them."""

from balancing.core.jit import inline, step
from balancing.core.primitives import peek, random_below
from balancing.core.problem import Caps, Ints, Network
from balancing.engine.heuristics.placement import (
    Placement,
    breach_change,
    breaches,
    can_shift,
    can_swap,
    copy_into,
    exchange,
    time_of,
)
from balancing.engine.rules import NO_TASK

_MOST_TURNS = 40
_PATIENCE = 3
_ONE_IN = 12  # moves that overfill their station are accepted this rarely


@step
def turn_wheels(network: Network, caps: Caps, placement: Placement, best: Ints, stream: Ints, halt: Ints) -> None:
    """Leave the best balance met in `best`. The multiple wheels turn only when the simple one is stuck."""
    copy_into(best, placement.station)
    add_to_archive, stuck = _standing(network, caps, placement), 0
    for _ in range(_MOST_TURNS):
        if stuck == 0:
            _simple_wheel(network, caps, placement, stream, True)
        _simple_wheel(network, caps, placement, stream, False)
        if _standing(network, caps, placement) >= add_to_archive:
            _multiple_wheels(network, caps, placement)
        standing = _standing(network, caps, placement)
        if standing < add_to_archive:
            add_to_archive, stuck = standing, 0
            copy_into(best, placement.station)
        else:
            stuck += 1
        if stuck == _PATIENCE or peek(halt):
            return


@step
def breach_of(network: Network, caps: Caps, placement: Placement) -> int:
    """How far a balance is from feasible; 0 if it is."""
    overload, clashing, over_peak, moves = breaches(network, placement, caps.capacity)
    return overload + over_peak + (clashing + max(0, moves - caps.move_limit)) * _rule_weight(network, caps)


@inline
def _rule_weight(network: Network, caps: Caps) -> int:
    return 1 + caps.capacity // 8


@step
def _standing(network: Network, caps: Caps, placement: Placement) -> tuple[int, int]:
    squares = 0
    for load in placement.load:
        squares += load * load
    return breach_of(network, caps, placement), squares


@step
def _effect(
    network: Network, caps: Caps, placement: Placement, task: int, partner: int, target: int, moves: int
) -> tuple[int, int, int]:
    """What an exchange adds to the breach, to half the sum of squares, and to the moves."""
    time = network.time[task] - time_of(network, partner)
    left, joined = placement.load[placement.station[task]] - caps.capacity, placement.load[target] - caps.capacity
    clashing, breach, new_moves, _ = breach_change(network, placement, task, partner, target)
    breach += max(0, left - time) - max(0, left) + max(0, joined + time) - max(0, joined)
    too_many = max(0, moves + new_moves - caps.move_limit) - max(0, moves - caps.move_limit)
    return breach + (clashing + too_many) * _rule_weight(network, caps), time * (joined - left + time), new_moves


@step
def _simple_wheel(network: Network, caps: Caps, placement: Placement, stream: Ints, takes_chances: bool) -> None:
    """Pass tasks from each station to the next, down the line and back up."""
    work, moves = 0, breaches(network, placement, caps.capacity)[3]
    for load in placement.load:
        work += load
    for turn in range(2 * (caps.stations - 1)):
        source = turn if turn < caps.stations - 1 else 2 * (caps.stations - 1) - turn
        target = source + 1 if turn < caps.stations - 1 else source - 1
        task = placement.first_task[source]
        while task != NO_TASK:
            following = placement.next_task[task]
            if can_shift(network, placement, task, target):
                breach, squares, new_moves = _effect(network, caps, placement, task, NO_TASK, target, moves)
                fits = (placement.load[target] + network.time[task]) * caps.stations <= work
                is_chanced = takes_chances and breach <= 0 and (fits or random_below(stream, _ONE_IN) == 0)
                if (breach, squares) < (0, 0) or is_chanced:
                    exchange(network, placement, task, NO_TASK, target)
                    moves += new_moves
            task = following


@step
def _multiple_wheels(network: Network, caps: Caps, placement: Placement) -> None:
    """Make every exchange between neighbouring stations that helps."""
    moves = breaches(network, placement, caps.capacity)[3]
    for source in range(caps.stations - 1):
        task = placement.first_task[source]
        while task != NO_TASK:
            following = placement.next_task[task]
            partner = placement.first_task[source + 1] if can_shift(network, placement, task, source + 1) else NO_TASK
            while partner != NO_TASK:
                if can_swap(network, placement, task, partner):
                    breach, squares, new_moves = _effect(network, caps, placement, task, partner, source + 1, moves)
                    if (breach, squares) < (0, 0):
                        exchange(network, placement, task, partner, source + 1)
                        moves += new_moves
                        break
                partner = placement.next_task[partner]
            task = following
