"""Balances built in one sweep, without search."""

import numpy as np

from balancing.core.jit import kernel, step
from balancing.core.problem import FORWARD, Array, Ints, Network
from balancing.engine.rules import NO_TASK, add_to_tally, fits_tally, is_allowed, tally_columns
from balancing.engine.staffing import Staff


@kernel
def fill_stations(
    network: Network, staff: Staff, order: Ints, side: int, capacity: int, station: Ints, option: Ints
) -> bool:
    """Fill one station after another with the first task of `order` that is available and fits."""
    size, stations, operators = len(network.time), len(option), 0
    is_used = np.zeros(len(staff.options), np.bool_)
    rank, waiting, available, count = np.empty(size, np.int64), np.empty(size, np.int64), np.empty(size, np.int64), 0
    tally = np.zeros((1, tally_columns(network)), np.int64)
    held_at = np.full(len(network.member_start), -1, np.int64)  # the last station to take a task of each apart group
    for place in range(size - 1, -1, -1):
        task = order[place]
        rank[task], station[task] = place, -1
        waiting[task] = network.link_start[1 - side, task + 1] - network.link_start[1 - side, task]
        if waiting[task] == 0:
            available[count] = place
            count += 1
    for steps in range(stations):
        here, room, entry = steps if side == FORWARD else stations - 1 - steps, capacity, count - 1
        for column in range(tally.shape[1]):
            tally[0, column] = 0
        hired, row = 0, 0
        if len(staff.options):
            while entry >= 0 and not is_allowed(network, order[available[entry]], here):
                entry -= 1
            hired = _crew_for(network, staff, is_used, tally, order[available[entry]] if entry >= 0 else NO_TASK)
            room, row = staff.options[hired].capacity, staff.options[hired].row
        while entry >= 0:
            task = order[available[entry]]
            fits = staff.time[row, task] <= room and is_allowed(network, task, here)
            fits &= len(staff.options) == 0 or staff.can[hired, task]
            for link in range(network.apart_start[task], network.apart_start[task + 1] if fits else 0):
                fits &= held_at[network.apart[link]] != here
            if fits and fits_tally(network, tally, 0, task, hired):
                for link in range(network.apart_start[task], network.apart_start[task + 1]):
                    held_at[network.apart[link]] = here
                station[task], room = here, room - staff.time[row, task]
                add_to_tally(network, tally, 0, task, 1)
                count = remove_entry(available, count, entry)
                entry -= 1
                for link in range(network.link_start[side, task], network.link_start[side, task + 1]):
                    onward = network.link[side, link]
                    waiting[onward] -= 1
                    if waiting[onward] == 0:
                        entry = max(entry + 1, insert_rank(available, count, rank[onward]))
                        count += 1
            else:
                entry -= 1
        if len(staff.options):
            load = staff.options[hired].capacity - room
            while load < staff.options[hired].min_load:
                hired -= 1
            option[here], is_used[hired], operators = hired, staff.is_roster, operators + staff.options[hired].headcount
        if count == 0:
            return bool(operators <= staff.operators and operators - steps - 1 <= staff.extra_stations)
    return False


@step
def _crew_for(network: Network, staff: Staff, is_used: Array, tally: Ints, task: int) -> int:
    """For a station's first task: the quickest person left, or the most copies that it may have."""
    best, least = len(staff.options) - 1 if staff.is_roster else 0, np.inf
    for option in range(len(staff.options) if task != NO_TASK else 0):
        chosen = staff.options[option]
        is_at_hand = chosen.headcount == staff.need[task] if staff.only_long_tasks else not is_used[option]
        if is_at_hand and staff.can[option, task] and fits_tally(network, tally, 0, task, option):
            cycle = (staff.time[chosen.row, task] + 0.5) / chosen.speed
            best, least = (option, cycle) if cycle < least else (best, least)
    return best


@step
def remove_entry(ranks: Ints, count: int, entry: int) -> int:
    for later in range(entry + 1, count):
        ranks[later - 1] = ranks[later]
    return count - 1


@step
def insert_rank(ranks: Ints, count: int, rank: int) -> int:
    """Insert into a falling list, whose best (lowest) ranks are at its end. Returns the place."""
    while count > 0 and ranks[count - 1] < rank:
        ranks[count] = ranks[count - 1]
        count -= 1
    ranks[count] = rank
    return count


@kernel
def fit_to_windows(network: Network, wanted: Ints, earliest: Ints, latest: Ints) -> Ints:
    """The stations nearest to `wanted` that keep precedence and zones. Loads and apart groups may be broken."""
    station = np.empty(len(wanted), np.int64)
    for task in range(len(wanted)):
        here = min(max(wanted[task], earliest[task]), latest[task])
        for link in range(network.link_start[1, task], network.link_start[1, task + 1]):
            here = max(here, station[network.link[1, link]])
        while here < latest[task] and not is_allowed(network, task, here):
            here += 1
        station[task] = here
    return station
