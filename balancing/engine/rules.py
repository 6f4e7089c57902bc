"""Each rule as the kernels see it: zones, groups, moves, and the sums that a station's tally caps.

A tally has a row for each station. Its columns are those of `amount`; then, under a cap on the risk, the load and the
variance; and, under a cap on equipment, the number of kinds and the tasks that need each. Every such rule must hold for
any part of a set of tasks that it holds for: the searches give up a load as soon as it breaks one.
"""

import math

import numpy as np

from balancing.core.jit import inline
from balancing.core.primitives import has
from balancing.core.problem import NO_LIMIT, Ints, Network

NOBODY = -1


# How far dominance rules may move a task: not at all; to an earlier station whose rules allow it; or anywhere.
BOUND, MOVABLE, FREE = range(3)
_SHARE_FOR_A_KIND = 0.25  # a kind of equipment too many weighs as this much of a station


def freedom_of(network: Network) -> Ints:
    is_bound = np.diff(network.current_station_start) > 0
    if len(network.together_next):
        is_bound |= network.together_next != np.arange(len(network.together_next))
    is_ruled = (network.last_allowed < NO_LIMIT) | (np.diff(network.apart_start) > 0) | network.amount.any(axis=1)
    if network.max_equipment:
        is_ruled |= np.diff(network.equipment_start) > 0
    return np.where(is_bound, BOUND, np.where(is_ruled | (len(network.variance) > 0), MOVABLE, FREE))


@inline
def tally_columns(network: Network) -> int:
    return _kinds_column(network) + (1 + network.equipment_count if network.max_equipment else 0)


@inline
def _kinds_column(network: Network) -> int:
    return network.limit.shape[1] + (2 if len(network.variance) else 0)  # type: ignore[no-any-return]


@inline
def is_allowed(network: Network, task: int, station: int) -> bool:
    if station < network.first_allowed[task] or station > network.last_allowed[task]:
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
def fits_tally(network: Network, tally: Ints, row: int, task: int, option: int) -> bool:
    if tally.shape[1] == 0:
        return True
    fits, sums = True, network.limit.shape[1]
    for column in range(sums):
        fits &= tally[row, column] + network.amount[task, column] <= network.limit[option, column]
    if len(network.variance):
        fits &= (
            _overrun(network, tally[row, sums] + network.time[task], tally[row, sums + 1] + network.variance[task]) == 0
        )
    if network.max_equipment:
        fits &= _kinds_after(network, tally, row, NOBODY, task) <= network.max_equipment
    return fits


@inline
def may_join(network: Network, taken: Ints, tally: Ints, task: int, option: int) -> bool:
    """Whether the rules let `task` share a station with the tasks that `taken` marks with 1."""
    return clashes(network, taken, task, 1, NOBODY) == 0 and fits_tally(network, tally, 0, task, option)


@inline
def add_to_tally(network: Network, tally: Ints, row: int, task: int, sign: int) -> None:
    if tally.shape[1] == 0:
        return
    sums, kinds = network.limit.shape[1], _kinds_column(network)
    for column in range(sums):
        tally[row, column] += sign * network.amount[task, column]
    if len(network.variance):
        tally[row, sums] += sign * network.time[task]
        tally[row, sums + 1] += sign * network.variance[task]
    if network.max_equipment:
        for entry in range(network.equipment_start[task], network.equipment_start[task + 1]):
            column = kinds + 1 + network.equipment[entry]
            tally[row, kinds] += int(tally[row, column] + sign > 0) - int(tally[row, column] > 0)
            tally[row, column] += sign


@inline
def _overrun(network: Network, load: int, variance: int) -> float:
    """By how much of the cycle time a load and its safety margin pass it."""
    needed = load * network.risk_unit + network.risk_margin * math.sqrt(variance)
    return (needed - network.risk_limit) / network.risk_limit if needed > network.risk_limit else 0.0


@inline
def _kinds_after(network: Network, tally: Ints, row: int, leaving: int, coming: int) -> int:
    """Either task may be NOBODY."""
    column = _kinds_column(network)
    kinds = tally[row, column]
    for entry in range(network.equipment_start[coming], network.equipment_start[coming + 1] if coming != NOBODY else 0):
        kinds += tally[row, column + 1 + network.equipment[entry]] == 0
    for entry in range(
        network.equipment_start[leaving], network.equipment_start[leaving + 1] if leaving != NOBODY else 0
    ):
        is_last = tally[row, column + 1 + network.equipment[entry]] == 1
        for other in range(
            network.equipment_start[coming], network.equipment_start[coming + 1] if coming != NOBODY else 0
        ):
            is_last &= network.equipment[other] != network.equipment[entry]
        kinds -= is_last
    return kinds  # type: ignore[no-any-return]


@inline
def excess(network: Network, tally: Ints, row: int, option: int, leaving: int, coming: int) -> tuple[int, float]:
    """How far a station's sums are past their caps once one task has left and another come. Either may be NOBODY.

    The first figure is 0 only if they are not. The second counts each sum in shares of its cap.
    """
    over, shares, sums = 0, 0.0, network.limit.shape[1]
    for column in range(sums):
        amount = tally[row, column] - network.limit[option, column]
        amount += 0 if coming == NOBODY else network.amount[coming, column]
        amount -= 0 if leaving == NOBODY else network.amount[leaving, column]
        if amount > 0:
            over, shares = over + amount, shares + amount / max(1, network.limit[option, column])
    if len(network.variance):
        load = tally[row, sums] + _of(network.time, coming) - _of(network.time, leaving)
        overrun = _overrun(
            network, load, tally[row, sums + 1] + _of(network.variance, coming) - _of(network.variance, leaving)
        )
        over, shares = over + int(overrun > 0), shares + overrun
    if network.max_equipment:
        kinds = max(0, _kinds_after(network, tally, row, leaving, coming) - network.max_equipment)
        over, shares = over + kinds, shares + kinds * _SHARE_FOR_A_KIND
    return over, shares


@inline
def _of(values: Ints, task: int) -> int:
    return 0 if task == NOBODY else values[task]


@inline
def excess_change(
    network: Network, tally: Ints, source: int, target: int, task: int, partner: int
) -> tuple[int, float]:
    """What it adds to the excess if `task` goes to `target`, and `partner` (unless NOBODY) comes back."""
    over, shares = 0, 0.0
    for turn in range(4 if tally.shape[1] else 0):  # each station, before and after
        row, sign = target if turn & 1 else source, 1 if turn & 2 else -1
        leaving, coming = (NOBODY, NOBODY) if sign < 0 else (partner, task) if turn & 1 else (task, partner)
        more, more_shares = excess(network, tally, row, 0, leaving, coming)
        over, shares = over + sign * more, shares + sign * more_shares
    return over, shares


@inline
def count_current_within(network: Network, task: int, first: int, last: int) -> int:
    """How many of the original tasks within `task` stand at stations `first` to `last` today."""
    count = 0
    for entry in range(network.current_station_start[task], network.current_station_start[task + 1]):
        count += first <= network.current_station[entry] <= last
    return count
