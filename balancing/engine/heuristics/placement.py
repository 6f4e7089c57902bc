"""A balance under local search: each station's tasks and load, and the stations open to each task."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, inline, step
from balancing.core.problem import BACKWARD, FORWARD, Ints, Network
from balancing.engine.rules import (
    NO_TASK,
    add_to_tally,
    count_clashes,
    count_current_within,
    excess_change,
    is_allowed,
    tally_columns,
    tally_excess,
)


class Placement(NamedTuple):
    station: Ints
    load: Ints
    tally: Ints
    first_task: Ints  # each station's tasks form a linked list
    next_task: Ints
    previous_task: Ints
    earliest: Ints  # given where the task's neighbours stand, and its zone
    latest: Ints


@builder
def new_placement(network: Network, station: Ints, stations: int) -> Placement:
    size = len(station)
    placement = Placement(
        np.empty(size, np.int64),
        np.empty(stations, np.int64),
        np.empty((stations, tally_columns(network)), np.int64),
        np.empty(stations, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
    )
    place_all(network, placement, station)
    return placement


@step
def place_all(network: Network, placement: Placement, station: Ints) -> None:
    for here in range(len(placement.load)):
        placement.load[here], placement.first_task[here] = 0, NO_TASK
        for column in range(placement.tally.shape[1]):
            placement.tally[here, column] = 0
    for task in range(len(station)):
        _enter(network, placement, task, station[task])
    for task in range(len(station)):
        _set_earliest(network, placement, task)
        _set_latest(network, placement, task)


@inline
def _enter(network: Network, placement: Placement, task: int, here: int) -> None:
    placement.station[task] = here
    placement.load[here] += network.time[task]
    add_to_tally(network, placement.tally, here, task, 1)
    placement.next_task[task], placement.previous_task[task] = placement.first_task[here], NO_TASK
    if placement.first_task[here] != NO_TASK:
        placement.previous_task[placement.first_task[here]] = task
    placement.first_task[here] = task


@inline
def _set_earliest(network: Network, placement: Placement, task: int) -> None:
    earliest = network.first_allowed[task]
    for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
        earliest = max(earliest, placement.station[network.link[BACKWARD, link]])
    placement.earliest[task] = earliest


@inline
def _set_latest(network: Network, placement: Placement, task: int) -> None:
    latest = min(network.last_allowed[task], len(placement.load) - 1)
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        latest = min(latest, placement.station[network.link[FORWARD, link]])
    placement.latest[task] = latest


@inline
def shift_task(network: Network, placement: Placement, task: int, target: int) -> None:
    source, before, after = placement.station[task], placement.previous_task[task], placement.next_task[task]
    placement.load[source] -= network.time[task]
    add_to_tally(network, placement.tally, source, task, -1)
    if before == NO_TASK:
        placement.first_task[source] = after
    else:
        placement.next_task[before] = after
    if after != NO_TASK:
        placement.previous_task[after] = before
    _enter(network, placement, task, target)
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        follower = network.link[FORWARD, link]
        if placement.earliest[follower] <= target:
            placement.earliest[follower] = target
        elif placement.earliest[follower] == source:
            _set_earliest(network, placement, follower)
    for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
        leader = network.link[BACKWARD, link]
        if placement.latest[leader] >= target:
            placement.latest[leader] = target
        elif placement.latest[leader] == source:
            _set_latest(network, placement, leader)


@inline
def exchange(network: Network, placement: Placement, task: int, partner: int, target: int) -> None:
    """Shift `task` to `target`, and `partner` (unless NOBODY) from there to where `task` was."""
    source = placement.station[task]
    shift_task(network, placement, task, target)
    if partner != NO_TASK:
        shift_task(network, placement, partner, source)


@step
def swap_stations(network: Network, placement: Placement, here: int) -> bool:
    """Let a station and the next exchange all their tasks, if no arc joins them. Zones and moves are not checked."""
    task = placement.first_task[here]
    while task != NO_TASK:
        if placement.latest[task] <= here + 1:
            for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
                if placement.station[network.link[FORWARD, link]] == here + 1:
                    return False
        task = placement.next_task[task]
    coming = placement.first_task[here + 1]  # arrivals join at the head, ahead of these
    while placement.first_task[here] != NO_TASK:
        shift_task(network, placement, placement.first_task[here], here + 1)
    while coming != NO_TASK:
        task, coming = coming, placement.next_task[coming]
        shift_task(network, placement, task, here)
    return True


@inline
def can_shift(network: Network, placement: Placement, task: int, target: int) -> bool:
    """Whether precedence and zones allow it."""
    return placement.earliest[task] <= target <= placement.latest[task] and is_allowed(network, task, target)


@inline
def can_swap(network: Network, placement: Placement, task: int, partner: int) -> bool:
    """Given that `task` can shift to the station of `partner`, whether `partner` can take its place."""
    source, target = placement.station[task], placement.station[partner]
    if not can_shift(network, placement, partner, source):
        return False
    side = FORWARD if target > source else BACKWARD
    link, end = network.link_start[side, task], network.link_start[side, task + 1]
    while link < end and network.link[side, link] != partner:
        link += 1
    return bool(link == end)


@inline
def time_of(network: Network, task: int) -> int:
    return 0 if task == NO_TASK else network.time[task]


@inline
def breach_change(
    network: Network, placement: Placement, task: int, partner: int, target: int
) -> tuple[int, int, int, float]:
    """What an exchange adds to the clashes of apart tasks, to the tallies' excess, and to the moves.

    The last figure is that excess in shares of the limits.
    """
    source = placement.station[task]
    clashing = count_clashes(network, placement.station, task, target, partner) - count_clashes(
        network, placement.station, task, source, NO_TASK
    )
    moves = count_current_within(network, task, source, source) - count_current_within(network, task, target, target)
    if partner != NO_TASK:
        clashing += count_clashes(network, placement.station, partner, source, task)
        clashing -= count_clashes(network, placement.station, partner, target, NO_TASK)
        moves += count_current_within(network, partner, target, target) - count_current_within(
            network, partner, source, source
        )
    over_caps, shares = excess_change(network, placement.tally, source, target, task, partner)
    return clashing, over_caps, moves, shares


@step
def breaches(network: Network, placement: Placement, capacity: int) -> tuple[int, int, int, int]:
    """The time over the capacity, the clashes, the tallies' excess, and the moves."""
    overload = clashing = over_caps = 0
    for here in range(len(placement.load)):
        overload += max(0, placement.load[here] - capacity)
        over_caps += tally_excess(network, placement.tally, here, 0, NO_TASK, NO_TASK)[0]
    moves = len(network.current_station)
    for task in range(len(placement.station)):
        clashing += count_clashes(network, placement.station, task, placement.station[task], NO_TASK)
        moves -= count_current_within(network, task, placement.station[task], placement.station[task])
    return overload, clashing // 2, over_caps, moves


@step
def is_breached(network: Network, placement: Placement, capacity: int, here: int) -> bool:
    is_over = (
        placement.load[here] > capacity or tally_excess(network, placement.tally, here, 0, NO_TASK, NO_TASK)[0] > 0
    )
    task = placement.first_task[here] if len(network.apart) else NO_TASK
    while task != NO_TASK and not is_over:
        is_over = count_clashes(network, placement.station, task, here, NO_TASK) > 0
        task = placement.next_task[task]
    return bool(is_over)


@step
def copy_into(target: Ints, source: Ints) -> None:
    for index in range(len(source)):
        target[index] = source[index]
