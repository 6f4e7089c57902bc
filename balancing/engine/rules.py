"""Each rule as the kernels see it: zones, apart groups, moves, and the sums that a station's tally caps.

A tally has a row for each station and a column for each sum. Every rule must hold for any part of a set of tasks that
it holds for: the searches give up a load as soon as it breaks one.
"""

import numpy as np

from balancing.core.jit import inline
from balancing.core.machine import has
from balancing.core.problem import NO_LIMIT, Array, Ints, Network

NOBODY = -1


def free_tasks(network: Network) -> Array:
    """Tasks that nothing but precedence and the cycle time binds, so that dominance rules may move them."""
    bound = (network.last < NO_LIMIT) | (np.diff(network.apart_start) > 0) | (np.diff(network.home_start) > 0)
    free: Array = ~bound & ~network.amount.any(axis=1)
    return free


@inline
def tally_columns(network: Network) -> int:
    return len(network.limit)


@inline
def is_allowed(network: Network, task: int, station: int) -> bool:
    if station < network.first[task] or station > network.last[task]:
        return False
    row = network.zone_row[task]
    return bool(row < 0 or has(network.zone, row, station))


@inline
def clashes(network: Network, placed: Ints, task: int, station: int, ignored: int) -> int:
    """How many tasks in `station`, other than `ignored`, must be apart from `task`."""
    count = 0
    for entry in range(network.apart_start[task], network.apart_start[task + 1]):
        group = network.apart[entry]
        for place in range(network.member_start[group], network.member_start[group + 1]):
            other = network.member[place]
            if placed[other] == station and other != task and other != ignored:
                count += 1
    return count


@inline
def fits_tally(network: Network, tally: Ints, row: int, task: int) -> bool:
    fits = True
    for column in range(len(network.limit)):
        fits &= tally[row, column] + network.amount[task, column] <= network.limit[column]
    return fits


@inline
def may_join(network: Network, taken: Ints, tally: Ints, task: int) -> bool:
    """Whether every rule lets `task` share a station with the tasks that `taken` marks with 1."""
    return clashes(network, taken, task, 1, NOBODY) == 0 and fits_tally(network, tally, 0, task)


@inline
def add_to_tally(network: Network, tally: Ints, row: int, task: int, sign: int) -> None:
    for column in range(len(network.limit)):
        tally[row, column] += sign * network.amount[task, column]


@inline
def excess(network: Network, tally: Ints, row: int) -> int:
    """How far a station's sums are past their caps."""
    over = 0
    for column in range(len(network.limit)):
        over += max(0, tally[row, column] - network.limit[column])
    return over


@inline
def excess_change(
    network: Network, tally: Ints, source: int, target: int, task: int, partner: int
) -> tuple[int, float]:
    """What it adds to the excess if `task` goes to `target`, and `partner` (unless NOBODY) comes back.

    The second figure counts each column in shares of its limit.
    """
    change, shares = 0, 0.0
    for column in range(len(network.limit)):
        amount = network.amount[task, column] - (0 if partner == NOBODY else network.amount[partner, column])
        left, joined = tally[source, column] - network.limit[column], tally[target, column] - network.limit[column]
        added = max(0, left - amount) - max(0, left) + max(0, joined + amount) - max(0, joined)
        change, shares = change + added, shares + added / max(1, network.limit[column])
    return change, shares


@inline
def homes_within(network: Network, task: int, first: int, last: int) -> int:
    """How many of the original tasks within `task` stand at stations `first` to `last` today."""
    count = 0
    for entry in range(network.home_start[task], network.home_start[task + 1]):
        count += first <= network.home[entry] <= last
    return count
