"""Balances that are built in one sweep, without search.

A *side* is the end of the line from which stations are filled. A task is *available* once all tasks before it, as seen
from that side, have a station. Its *rank* is its place in the priority order, so the lowest rank goes first.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, inline, kernel, step
from balancing.core.problem import BACKWARD, FORWARD, Array, Ints, Network
from balancing.engine.rules import NO_STATION, NO_TASK, add_to_tally, fits_tally, is_allowed, tally_columns
from balancing.engine.staffing import Staff


class _Queue(NamedTuple):
    """The tasks that have no station yet."""

    order: Ints  # the tasks by rank
    rank: Ints  # by task
    waiting_for: Ints  # by task: how many tasks directly before it have no station yet
    available: Ints  # the ranks of the available tasks, falling, so that the best is last
    available_count: Ints  # one cell


class _OpenStation(NamedTuple):
    """What the rules need to know about the station that is being filled."""

    tally: Ints  # its capped sums
    apart_group_station: Ints  # by apart group: the latest station to take one of its tasks


@kernel
def fill_stations(
    network: Network, staff: Staff, order: Ints, side: int, capacity: int, station: Ints, option: Ints
) -> bool:
    """Fill one station after another with the first task of `order` that is available and fits.

    Write each task's `station` and each station's staffing `option`, and return whether they make a balance within the
    caps. `capacity` is used only on a line without staffing options.
    """
    stations = len(option)
    has_options = len(staff.options) > 0
    queue = _new_queue(network, order, side)
    open_station = _OpenStation(
        tally=np.zeros((1, tally_columns(network)), np.int64),
        apart_group_station=np.full(len(network.member_start), NO_STATION, np.int64),
    )
    is_placed = np.zeros(len(staff.options), np.bool_)  # for the people of a roster
    operators = 0
    for task in range(len(station)):
        station[task] = NO_STATION
    for position in range(stations):
        number = position if side == FORWARD else stations - 1 - position
        for column in range(open_station.tally.shape[1]):
            open_station.tally[0, column] = 0
        chosen = 0
        if has_options:
            chosen = _option_for(network, staff, is_placed, open_station.tally, _best_allowed(network, queue, number))
            capacity = staff.options[chosen].capacity
        load = _fill_station(network, staff, queue, open_station, side, number, chosen, capacity, station)
        if has_options:
            while load < staff.options[chosen].min_load:  # a smaller option will do
                chosen -= 1
            option[number] = chosen
            is_placed[chosen] = staff.is_roster
            operators += staff.options[chosen].headcount
        if queue.available_count[0] == 0:
            return bool(operators <= staff.operators and operators - (position + 1) <= staff.extra_stations)
    return False


@builder
def _new_queue(network: Network, order: Ints, side: int) -> _Queue:
    """Return the queue of a line on which no task has a station yet."""
    size = len(order)
    queue = _Queue(
        order=order,
        rank=np.empty(size, np.int64),
        waiting_for=np.empty(size, np.int64),
        available=np.empty(size, np.int64),
        available_count=np.zeros(1, np.int64),
    )
    behind = 1 - side
    for rank in range(size - 1, -1, -1):
        task = order[rank]
        queue.rank[task] = rank
        queue.waiting_for[task] = network.link_start[behind, task + 1] - network.link_start[behind, task]
        if queue.waiting_for[task] == 0:
            queue.available[queue.available_count[0]] = rank
            queue.available_count[0] += 1
    return queue


@inline
def _best_allowed(network: Network, queue: _Queue, station: int) -> int:
    """Return the best available task whose zone includes this station, or NO_TASK."""
    for entry in range(queue.available_count[0] - 1, -1, -1):
        task = queue.order[queue.available[entry]]
        if is_allowed(network, task, station):
            return task  # type: ignore[no-any-return]
    return NO_TASK


@inline
def _option_for(network: Network, staff: Staff, is_placed: Array, tally: Ints, task: int) -> int:
    """Choose the staffing option that does a station's first task soonest: a free person, or many parallel stations.

    If there is no such task or no option can do it, choose an empty station for a roster, and else a single one.
    """
    best = len(staff.options) - 1 if staff.is_roster else 0
    if task == NO_TASK:
        return best
    least_time = np.inf
    for option in range(len(staff.options)):
        details = staff.options[option]
        is_available = details.headcount == staff.need[task] if staff.only_long_tasks else not is_placed[option]
        if is_available and staff.can[option, task] and fits_tally(network, tally, 0, task, option):
            time = (staff.time[details.row, task] + 0.5) / details.speed  # the half ranks options for a task of no time
            if time < least_time:
                best = option
                least_time = time
    return best


@inline
def _fill_station(
    network: Network,
    staff: Staff,
    queue: _Queue,
    open_station: _OpenStation,
    side: int,
    number: int,
    option: int,
    capacity: int,
    station: Ints,
) -> int:
    """Put available tasks in station `number`, the best first, until none fits. Return its load."""
    has_options = len(staff.options) > 0
    time_row = staff.options[option].row if has_options else 0
    load = 0
    entry = queue.available_count[0] - 1
    while entry >= 0:
        task = queue.order[queue.available[entry]]
        time = staff.time[time_row, task]
        fits = load + time <= capacity and (not has_options or staff.can[option, task])
        if not (fits and _keeps_to_the_rules(network, open_station, task, number, option)):
            entry -= 1
            continue
        station[task] = number
        load += time
        add_to_tally(network, open_station.tally, 0, task, 1)
        for link in range(network.apart_start[task], network.apart_start[task + 1]):
            open_station.apart_group_station[network.apart[link]] = number
        entry = _dequeue(network, queue, side, entry)
    return load


@inline
def _keeps_to_the_rules(network: Network, open_station: _OpenStation, task: int, number: int, option: int) -> bool:
    """Tell whether the task's zone, its apart groups and the capped sums let it join station `number`."""
    if not is_allowed(network, task, number):
        return False
    for link in range(network.apart_start[task], network.apart_start[task + 1]):
        if open_station.apart_group_station[network.apart[link]] == number:
            return False
    return fits_tally(network, open_station.tally, 0, task, option)


@inline
def _dequeue(network: Network, queue: _Queue, side: int, entry: int) -> int:
    """Remove an available task, and add those that waited only for it. Return the best entry not yet tried."""
    task = queue.order[queue.available[entry]]
    count = remove_entry(queue.available, queue.available_count[0], entry)
    next_entry = entry - 1
    for link in range(network.link_start[side, task], network.link_start[side, task + 1]):
        follower = network.link[side, link]
        queue.waiting_for[follower] -= 1
        if queue.waiting_for[follower] == 0:
            next_entry = max(next_entry + 1, insert_rank(queue.available, count, queue.rank[follower]))
            count += 1
    queue.available_count[0] = count
    return next_entry


@step
def remove_entry(ranks: Ints, count: int, entry: int) -> int:
    """Close up a list of `count` ranks over this entry, and return its new length."""
    for later in range(entry + 1, count):
        ranks[later - 1] = ranks[later]
    return count - 1


@step
def insert_rank(ranks: Ints, count: int, rank: int) -> int:
    """Insert into a falling list of `count` ranks, and return the new entry's place."""
    place = count
    while place > 0 and ranks[place - 1] < rank:
        ranks[place] = ranks[place - 1]
        place -= 1
    ranks[place] = rank
    return place


@kernel
def fit_to_windows(network: Network, wanted: Ints, earliest: Ints, latest: Ints) -> Ints:
    """Return the assignment nearest to `wanted` that keeps to the windows, precedence and zones, whatever its loads."""
    station = np.empty(len(wanted), np.int64)
    for task in range(len(wanted)):  # tasks are numbered in precedence order
        number = min(max(wanted[task], earliest[task]), latest[task])
        for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
            number = max(number, station[network.link[BACKWARD, link]])
        while number < latest[task] and not is_allowed(network, task, number):
            number += 1
        station[task] = number
    return station
