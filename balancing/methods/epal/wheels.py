"""The two local improvements: the simple wheel moves tasks along the line, the multiple wheels exchange them."""

from balancing.core.jit import inline, peek, random_below, step
from balancing.core.problem import Ints, Network
from balancing.engine.building.annealing import Caps
from balancing.engine.building.placement import (
    NOBODY,
    Layout,
    breach_change,
    breaches,
    can_shift,
    can_swap_back,
    copy_into,
    exchange,
    time_of,
)

_MOST_TURNS = 40
_PATIENCE = 3
_ONE_IN = 12  # moves that overfill their station are accepted this rarely


@step
def turn_wheels(network: Network, caps: Caps, layout: Layout, best: Ints, stream: Ints, halt: Ints) -> None:
    """Leave the best balance met in `best`. The multiple wheels turn only when the simple one is stuck."""
    copy_into(best, layout.station)
    record, stuck = _standing(network, caps, layout), 0
    for _ in range(_MOST_TURNS):
        if stuck == 0:
            _simple_wheel(network, caps, layout, stream, True)
        _simple_wheel(network, caps, layout, stream, False)
        if _standing(network, caps, layout) >= record:
            _multiple_wheels(network, caps, layout)
        standing = _standing(network, caps, layout)
        if standing < record:
            record, stuck = standing, 0
            copy_into(best, layout.station)
        else:
            stuck += 1
        if stuck == _PATIENCE or peek(halt):
            return


@step
def breach_of(network: Network, caps: Caps, layout: Layout) -> int:
    """How far a balance is from feasible; 0 if it is."""
    overload, clashing, over_peak, moves = breaches(network, layout, caps.capacity)
    return overload + over_peak + (clashing + max(0, moves - caps.move_limit)) * _rule_weight(network, caps)


@inline
def _rule_weight(network: Network, caps: Caps) -> int:
    return 1 + caps.capacity // 8


@step
def _standing(network: Network, caps: Caps, layout: Layout) -> tuple[int, int]:
    squares = 0
    for load in layout.load:
        squares += load * load
    return breach_of(network, caps, layout), squares


@step
def _effect(
    network: Network, caps: Caps, layout: Layout, task: int, partner: int, target: int, moves: int
) -> tuple[int, int, int]:
    """What an exchange adds to the breach, to half the sum of squares, and to the moves."""
    time = network.time[task] - time_of(network, partner)
    left, joined = layout.load[layout.station[task]] - caps.capacity, layout.load[target] - caps.capacity
    clashing, breach, new_moves = breach_change(network, layout, task, partner, target)
    breach += max(0, left - time) - max(0, left) + max(0, joined + time) - max(0, joined)
    too_many = max(0, moves + new_moves - caps.move_limit) - max(0, moves - caps.move_limit)
    return breach + (clashing + too_many) * _rule_weight(network, caps), time * (joined - left + time), new_moves


@step
def _simple_wheel(network: Network, caps: Caps, layout: Layout, stream: Ints, takes_chances: bool) -> None:
    """Pass tasks from each station to the next, down the line and back up."""
    work, moves = 0, breaches(network, layout, caps.capacity)[3]
    for load in layout.load:
        work += load
    for turn in range(2 * (caps.stations - 1)):
        source = turn if turn < caps.stations - 1 else 2 * (caps.stations - 1) - turn
        target = source + 1 if turn < caps.stations - 1 else source - 1
        task = layout.head[source]
        while task != NOBODY:
            following = layout.next[task]
            if can_shift(network, layout, task, target):
                breach, squares, new_moves = _effect(network, caps, layout, task, NOBODY, target, moves)
                fits = (layout.load[target] + network.time[task]) * caps.stations <= work
                is_chanced = takes_chances and breach <= 0 and (fits or random_below(stream, _ONE_IN) == 0)
                if (breach, squares) < (0, 0) or is_chanced:
                    exchange(network, layout, task, NOBODY, target)
                    moves += new_moves
            task = following


@step
def _multiple_wheels(network: Network, caps: Caps, layout: Layout) -> None:
    """Make every exchange between neighbouring stations that helps."""
    moves = breaches(network, layout, caps.capacity)[3]
    for source in range(caps.stations - 1):
        task = layout.head[source]
        while task != NOBODY:
            following = layout.next[task]
            partner = layout.head[source + 1] if can_shift(network, layout, task, source + 1) else NOBODY
            while partner != NOBODY:
                if can_swap_back(network, layout, task, partner):
                    breach, squares, new_moves = _effect(network, caps, layout, task, partner, source + 1, moves)
                    if (breach, squares) < (0, 0):
                        exchange(network, layout, task, partner, source + 1)
                        moves += new_moves
                        break
                partner = layout.next[partner]
            task = following
