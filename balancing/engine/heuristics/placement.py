"""A balance under local search, with the steps that change it.

A *shift* takes one task from its `source` station to a `target` station. An *exchange* also brings a `partner` task
back from the target, unless the partner is NO_TASK. Steps always keep to precedence and zones, which the caller checks
with `can_shift` and `can_swap`. They may break the capacity and the other rules, and those *breaches* are counted.

A *move* is not a step of the search. It is a task that is away from its *current station*, where a running line does it
today.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, inline, step
from balancing.core.primitives import random_below
from balancing.core.problem import BACKWARD, FORWARD, Ints, Network
from balancing.engine.rules import (
    NO_STATION,
    NO_TASK,
    add_to_tally,
    count_clashes,
    count_moves,
    current_station_of,
    excess_change,
    is_allowed,
    moves_added,
    tally_columns,
    tally_excess,
)

MAX_PARTNERS = 12  # looked at in one step; more would find a better exchange, at the cost of fewer steps


class Placement(NamedTuple):
    """An assignment, with the sums and the windows that are kept up to date as it changes."""

    station: Ints  # by task
    load: Ints  # by station
    tally: Ints  # by station: its other capped sums
    first_task: Ints  # by station: the head of a doubly linked list of its tasks, which ends in NO_TASK
    next_task: Ints  # by task
    previous_task: Ints  # by task
    earliest: Ints  # by task: the first station that its zone and its predecessors' stations allow
    latest: Ints  # by task: the last station that its zone and its successors' stations allow


@builder
def new_placement(network: Network, station: Ints, stations: int) -> Placement:
    """Return the placement of a copy of this assignment, on a line of so many stations."""
    size = len(station)
    placement = Placement(
        station=np.empty(size, np.int64),
        load=np.empty(stations, np.int64),
        tally=np.empty((stations, tally_columns(network)), np.int64),
        first_task=np.empty(stations, np.int64),
        next_task=np.empty(size, np.int64),
        previous_task=np.empty(size, np.int64),
        earliest=np.empty(size, np.int64),
        latest=np.empty(size, np.int64),
    )
    place_all(network, placement, station)
    return placement


@step
def place_all(network: Network, placement: Placement, station: Ints) -> None:
    """Overwrite the placement with this assignment."""
    for number in range(len(placement.load)):
        placement.load[number] = 0
        placement.first_task[number] = NO_TASK
        for column in range(placement.tally.shape[1]):
            placement.tally[number, column] = 0
    for task in range(len(station)):
        _enter_station(network, placement, task, station[task])
    for task in range(len(station)):
        _update_earliest(network, placement, task)
        _update_latest(network, placement, task)


@inline
def _enter_station(network: Network, placement: Placement, task: int, station: int) -> None:
    """Add a task to a station's sums, and to the head of its list."""
    placement.station[task] = station
    placement.load[station] += network.time[task]
    add_to_tally(network, placement.tally, station, task, 1)
    old_first = placement.first_task[station]
    placement.next_task[task] = old_first
    placement.previous_task[task] = NO_TASK
    if old_first != NO_TASK:
        placement.previous_task[old_first] = task
    placement.first_task[station] = task


@inline
def _leave_station(network: Network, placement: Placement, task: int) -> None:
    """Take a task out of its station's sums and list."""
    station = placement.station[task]
    placement.load[station] -= network.time[task]
    add_to_tally(network, placement.tally, station, task, -1)
    before = placement.previous_task[task]
    after = placement.next_task[task]
    if before == NO_TASK:
        placement.first_task[station] = after
    else:
        placement.next_task[before] = after
    if after != NO_TASK:
        placement.previous_task[after] = before


@inline
def _update_earliest(network: Network, placement: Placement, task: int) -> None:
    earliest = network.first_allowed[task]
    for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
        earliest = max(earliest, placement.station[network.link[BACKWARD, link]])
    placement.earliest[task] = earliest


@inline
def _update_latest(network: Network, placement: Placement, task: int) -> None:
    latest = min(network.last_allowed[task], len(placement.load) - 1)
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        latest = min(latest, placement.station[network.link[FORWARD, link]])
    placement.latest[task] = latest


@inline
def shift_task(network: Network, placement: Placement, task: int, target: int) -> None:
    """Move a task to the target station, and update the windows of its direct successors and predecessors.

    A window is worked out anew only where this task was what limited it, and no longer does.
    """
    source = placement.station[task]
    _leave_station(network, placement, task)
    _enter_station(network, placement, task, target)
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        successor = network.link[FORWARD, link]
        if placement.earliest[successor] <= target:
            placement.earliest[successor] = target
        elif placement.earliest[successor] == source:
            _update_earliest(network, placement, successor)
    for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
        predecessor = network.link[BACKWARD, link]
        if placement.latest[predecessor] >= target:
            placement.latest[predecessor] = target
        elif placement.latest[predecessor] == source:
            _update_latest(network, placement, predecessor)


@inline
def exchange(network: Network, placement: Placement, task: int, partner: int, target: int) -> None:
    """Shift `task` to `target`, and shift `partner`, unless it is NO_TASK, from there to where `task` was."""
    source = placement.station[task]
    shift_task(network, placement, task, target)
    if partner != NO_TASK:
        shift_task(network, placement, partner, source)


@step
def swap_stations(network: Network, placement: Placement, station: int) -> bool:
    """Let this station and the next one trade all their tasks, and return True, unless an arc joins the two.

    Zones and moves are not checked.
    """
    task = placement.first_task[station]
    while task != NO_TASK:
        if placement.latest[task] <= station + 1:
            for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
                if placement.station[network.link[FORWARD, link]] == station + 1:
                    return False
        task = placement.next_task[task]
    # Arrivals join a list at its head, so the next station's own tasks remain a list that begins here.
    returning = placement.first_task[station + 1]
    while placement.first_task[station] != NO_TASK:
        shift_task(network, placement, placement.first_task[station], station + 1)
    while returning != NO_TASK:
        task = returning
        returning = placement.next_task[task]
        shift_task(network, placement, task, station)
    return True


@inline
def can_shift(network: Network, placement: Placement, task: int, target: int) -> bool:
    """Tell whether precedence and zones allow the task at the target station."""
    return placement.earliest[task] <= target <= placement.latest[task] and is_allowed(network, task, target)


@inline
def can_swap(network: Network, placement: Placement, task: int, partner: int) -> bool:
    """Tell whether `partner` can take the place of `task`, given that `task` can shift to the partner's station."""
    source = placement.station[task]
    if not can_shift(network, placement, partner, source):
        return False
    # Each may reach the other's station, but if an arc joins them they cannot pass each other.
    side = FORWARD if placement.station[partner] > source else BACKWARD
    link = network.link_start[side, task]
    end = network.link_start[side, task + 1]
    while link < end and network.link[side, link] != partner:
        link += 1
    return bool(link == end)


@inline
def draw_target(placement: Placement, task: int, stream: Ints) -> int:
    """Draw a station from the task's window. It may be the one where the task already is."""
    earliest = placement.earliest[task]
    return earliest + random_below(stream, placement.latest[task] - earliest + 1)  # type: ignore[no-any-return]


@inline
def draw_return(network: Network, placement: Placement, task: int, stream: Ints) -> int:
    """Return, half of the time, the current station of a task that has left it and can go back. Else NO_STATION."""
    if len(network.current_station) == 0 or not stream[0] & 2:  # one bit of the counter serves as the coin
        return NO_STATION
    station = current_station_of(network, task)
    if station != placement.station[task] and placement.earliest[task] <= station <= placement.latest[task]:
        return station
    return NO_STATION


@inline
def draw_partner(placement: Placement, target: int, choices: int, stream: Ints) -> int:
    """Draw one of the first `choices` places in the target's list. A place beyond its end gives NO_TASK: a shift."""
    partner = placement.first_task[target]
    for _ in range(random_below(stream, min(MAX_PARTNERS, choices))):
        if partner != NO_TASK:
            partner = placement.next_task[partner]
    return partner  # type: ignore[no-any-return]


@inline
def time_of(network: Network, task: int) -> int:
    """Return the task's time, or 0 for NO_TASK."""
    return 0 if task == NO_TASK else network.time[task]


@inline
def breach_change(
    network: Network, placement: Placement, task: int, partner: int, target: int
) -> tuple[int, int, int, float]:
    """Return what an exchange adds to the clashes of apart tasks, to the excess over capped sums, and to the moves.

    The fourth result is that same excess, in shares of the caps.
    """
    station = placement.station
    source = station[task]
    clashes = count_clashes(network, station, task, target, partner)
    clashes -= count_clashes(network, station, task, source, NO_TASK)
    if partner != NO_TASK:
        clashes += count_clashes(network, station, partner, source, task)
        clashes -= count_clashes(network, station, partner, target, NO_TASK)
    moves = moves_added(network, task, source, target) + moves_added(network, partner, target, source)
    excess, excess_shares = excess_change(network, placement.tally, source, target, task, partner)
    return clashes, excess, moves, excess_shares


@step
def breaches(network: Network, placement: Placement, capacity: int) -> tuple[int, int, int, int]:
    """Return the total overload, the clashing pairs of tasks, the excess over capped sums, and the moves."""
    overload = 0
    excess = 0
    for station in range(len(placement.load)):
        overload += max(0, placement.load[station] - capacity)
        excess += _station_excess(network, placement, station)
    clash_ends = 0  # each clash is seen from both of its tasks
    for task in range(len(placement.station)):
        clash_ends += count_clashes(network, placement.station, task, placement.station[task], NO_TASK)
    return overload, clash_ends // 2, excess, count_moves(network, placement.station)


@step
def is_breached(network: Network, placement: Placement, capacity: int, station: int) -> bool:
    """Tell whether a station is overloaded, exceeds a capped sum, or holds tasks that must be apart."""
    if placement.load[station] > capacity or _station_excess(network, placement, station) > 0:
        return True
    task = placement.first_task[station] if len(network.apart) else NO_TASK
    while task != NO_TASK:
        if count_clashes(network, placement.station, task, station, NO_TASK) > 0:
            return True
        task = placement.next_task[task]
    return False


@inline
def _station_excess(network: Network, placement: Placement, station: int) -> int:
    excess, _ = tally_excess(network, placement.tally, station, 0, NO_TASK, NO_TASK)
    return excess


@step
def copy_into(target: Ints, source: Ints) -> None:
    """Copy an array cell by cell. A slice assignment might allocate, which a `step` cannot."""
    for index in range(len(source)):
        target[index] = source[index]
