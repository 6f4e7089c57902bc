"""Rekiek's two local improvements, which he calls wheels.

The *simple wheel* shifts tasks to a neighbouring station, down the line and back up. The *multiple wheels* exchange
tasks between neighbouring stations. Both keep to precedence and zones. The capacity and the other rules may be broken,
and a balance's *breach* says by how much. A change *helps* if it lowers the breach, or keeps it and lowers the sum of
the squared loads. A *move* is a task that is away from its current station on a running line, and moves may be capped.
"""

from typing import NamedTuple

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
    shift_task,
    time_of,
)
from balancing.engine.rules import NO_TASK, count_moves

_MAX_ROUNDS = 40
_MAX_FRUITLESS_ROUNDS = 3  # in a row
_OVERFILL_ONE_IN = 12  # a shaking wheel accepts a shift that takes its target above the mean load this rarely
_VIOLATIONS_PER_CAPACITY = 8  # so many broken rules weigh about as much as an overload of a whole station


class _ChangeEffect(NamedTuple):
    """What a shift or an exchange would add to a balance's measures."""

    breach: int
    half_squares: int  # half of what it adds to the sum of the squared loads
    moves: int


@step
def turn_wheels(network: Network, caps: Caps, placement: Placement, best: Ints, stream: Ints, halt: Ints) -> None:
    """Improve the placement in rounds, and write the best assignment met into `best`. The placement may end worse.

    Each round turns the simple wheel, and the multiple wheels only if that found no new best. The first round, and each
    one after a new best, begins by shaking the balance up.
    """
    copy_into(best, placement.station)
    best_cost = _breach_and_squares(network, caps, placement)
    fruitless_rounds = 0
    for _ in range(_MAX_ROUNDS):
        if fruitless_rounds == 0:
            _turn_simple_wheel(network, caps, placement, stream, is_shaking=True)
        _turn_simple_wheel(network, caps, placement, stream, is_shaking=False)
        if _breach_and_squares(network, caps, placement) >= best_cost:
            _turn_multiple_wheels(network, caps, placement)
        cost = _breach_and_squares(network, caps, placement)
        if cost < best_cost:
            best_cost = cost
            fruitless_rounds = 0
            copy_into(best, placement.station)
        else:
            fruitless_rounds += 1
        if fruitless_rounds == _MAX_FRUITLESS_ROUNDS or peek(halt):
            return


@step
def total_breach(network: Network, caps: Caps, placement: Placement) -> int:
    """Return how far a balance is from feasible, which is 0 if it is feasible.

    Overloads and excesses over other capped sums count by their size. Each pair of tasks that should be apart, and each
    move too many, counts as one violation of a fixed weight.
    """
    overload, clashes, excess, moves = breaches(network, placement, caps.capacity)
    violations = clashes + max(0, moves - caps.move_limit)
    return overload + excess + violations * _violation_weight(caps)


@inline
def _violation_weight(caps: Caps) -> int:
    """Return the overload that counts as much as one clash of tasks, or one move too many."""
    return 1 + caps.capacity // _VIOLATIONS_PER_CAPACITY


@step
def _breach_and_squares(network: Network, caps: Caps, placement: Placement) -> tuple[int, int]:
    """Return the pair by which balances are compared: the breach, and the sum of the squared loads."""
    squares = 0
    for load in placement.load:
        squares += load * load
    return total_breach(network, caps, placement), squares


@step
def _turn_simple_wheel(network: Network, caps: Caps, placement: Placement, stream: Ints, is_shaking: bool) -> None:
    """Shift tasks from each station to the next, down the line and then back up, wherever that helps.

    A shaking wheel also makes shifts that do not help, provided that they add no breach: always if the target stays
    within the mean load, and otherwise now and then.
    """
    moves = count_moves(network, placement.station)
    work = 0
    for load in placement.load:
        work += load
    boundaries = caps.stations - 1
    for visit in range(2 * boundaries):
        if visit < boundaries:
            source = visit
            target = source + 1
        else:
            source = 2 * boundaries - visit
            target = source - 1
        task = placement.first_task[source]
        while task != NO_TASK:
            next_task = placement.next_task[task]  # read first, since a shift puts the task in another list
            if can_shift(network, placement, task, target):
                effect = _effect_of_change(network, caps, placement, task, NO_TASK, target, moves)
                is_shaken_over = False
                if is_shaking and effect.breach <= 0:
                    stays_within_mean = (placement.load[target] + network.time[task]) * caps.stations <= work
                    is_shaken_over = stays_within_mean or random_below(stream, _OVERFILL_ONE_IN) == 0
                if is_shaken_over or _helps(effect):
                    shift_task(network, placement, task, target)
                    moves += effect.moves
            task = next_task


@step
def _turn_multiple_wheels(network: Network, caps: Caps, placement: Placement) -> None:
    """Go down the line, and exchange each task with the first one of the next station for which that helps."""
    moves = count_moves(network, placement.station)
    for source in range(caps.stations - 1):
        task = placement.first_task[source]
        while task != NO_TASK:
            next_task = placement.next_task[task]  # read first, since an exchange puts the task in another list
            if can_shift(network, placement, task, source + 1):
                moves += _exchange_if_it_helps(network, caps, placement, task, source + 1, moves)
            task = next_task


@inline
def _exchange_if_it_helps(
    network: Network, caps: Caps, placement: Placement, task: int, target: int, moves: int
) -> int:
    """Exchange a task with the first of the target's tasks for which that helps, if any. Return the moves added."""
    partner = placement.first_task[target]
    while partner != NO_TASK:
        if can_swap(network, placement, task, partner):
            effect = _effect_of_change(network, caps, placement, task, partner, target, moves)
            if _helps(effect):
                exchange(network, placement, task, partner, target)
                return effect.moves
        partner = placement.next_task[partner]
    return 0


@step
def _effect_of_change(
    network: Network, caps: Caps, placement: Placement, task: int, partner: int, target: int, moves: int
) -> _ChangeEffect:
    """Work out the effect of shifting `task` to `target`, and `partner` back from there unless it is NO_TASK.

    `moves` is the number of moves that the balance has before the change.
    """
    net_time = network.time[task] - time_of(network, partner)
    source_load = placement.load[placement.station[task]]
    target_load = placement.load[target]
    overload_before = max(0, source_load - caps.capacity) + max(0, target_load - caps.capacity)
    overload_after = max(0, source_load - net_time - caps.capacity) + max(0, target_load + net_time - caps.capacity)
    added_clashes, added_excess, added_moves, _ = breach_change(network, placement, task, partner, target)
    added_moves_over_cap = max(0, moves + added_moves - caps.move_limit) - max(0, moves - caps.move_limit)
    added_violations = added_clashes + added_moves_over_cap
    return _ChangeEffect(
        breach=overload_after - overload_before + added_excess + added_violations * _violation_weight(caps),
        half_squares=net_time * (target_load - source_load + net_time),
        moves=added_moves,
    )


@inline
def _helps(effect: _ChangeEffect) -> bool:
    """Tell whether a change lowers the breach, or keeps it and lowers the sum of the squared loads."""
    return effect.breach < 0 or (effect.breach == 0 and effect.half_squares < 0)
