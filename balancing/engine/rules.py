"""The rules of a line as the kernels check them: zones, apart groups, moves, and the sums that a station caps.

A *tally* keeps those sums, with one row for each station. Its columns are, in order:

- each column of `network.amount`, such as floor space or one model's time;
- under a cap on the overrun risk, the load and its variance;
- under a cap on equipment, the number of kinds in the station, and then for each kind the tasks that need it.

Every rule must hold for any part of a set of tasks that it holds for, because the searches give up a load as soon as it
breaks one. `option` is a station's staffing option, which selects its row of `network.limit`; it is 0 if there is none.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

import math

import numpy as np

from balancing.core.jit import inline
from balancing.core.primitives import has
from balancing.core.problem import NO_LIMIT, Ints, Network

NO_TASK = -1
NO_STATION = -1

# How far dominance rules may move a task.
FIXED = 0  # not at all
MOVABLE = 1  # to an earlier station whose rules are seen to allow it
FREE = 2  # anywhere

_WEIGHT_OF_EXTRA_EQUIPMENT = 0.25  # one kind too many weighs as much as overfilling a cap by this share


def freedom_of(network: Network) -> Ints:
    """Return FIXED, MOVABLE or FREE for each task, according to the rules that apply to it."""
    is_fixed = np.diff(network.current_station_start) > 0  # moving it would cost a move
    if len(network.together_next):
        is_fixed |= network.together_next != np.arange(len(network.together_next))
    has_rule = (network.last_allowed < NO_LIMIT) | (np.diff(network.apart_start) > 0) | network.amount.any(axis=1)
    if network.max_equipment:
        has_rule |= np.diff(network.equipment_start) > 0
    if len(network.variance):
        has_rule[:] = True
    freedom = np.where(has_rule, MOVABLE, FREE)
    freedom[is_fixed] = FIXED
    return freedom


@inline
def is_allowed(network: Network, task: int, station: int) -> bool:
    """Tell whether the station lies in the task's zone."""
    if station < network.first_allowed[task] or station > network.last_allowed[task]:
        return False
    row = network.zone_row[task]  # negative unless the zone has gaps
    return bool(row < 0 or has(network.zone, row, station))


@inline
def count_clashes(network: Network, station_of: Ints, task: int, station: int, ignored: int) -> int:
    """Count the tasks in `station`, other than `ignored`, that must be kept apart from `task`."""
    count = 0
    for entry in range(network.apart_start[task], network.apart_start[task + 1]):
        group = network.apart[entry]
        for place in range(network.member_start[group], network.member_start[group + 1]):
            member = network.member[place]
            if station_of[member] == station and member != task and member != ignored:
                count += 1
    return count


@inline
def count_current_within(network: Network, task: int, first: int, last: int) -> int:
    """Count the caller's tasks within `task` whose current station is from `first` to `last`.

    The count can exceed one, because tasks that must share a station are merged into a single task here.
    """
    count = 0
    for entry in range(network.current_station_start[task], network.current_station_start[task + 1]):
        count += first <= network.current_station[entry] <= last
    return count


@inline
def current_station_of(network: Network, task: int) -> int:
    """Return the current station of the task, or of the first task merged into it. A new task has NO_STATION."""
    entry = network.current_station_start[task]
    if entry == network.current_station_start[task + 1]:
        return NO_STATION
    return network.current_station[entry]  # type: ignore[no-any-return]


@inline
def moves_added(network: Network, task: int, source: int, target: int) -> int:
    """Return the change in the number of moves if a task goes from `source` to `target`. The task may be NO_TASK."""
    if task == NO_TASK:
        return 0
    return count_current_within(network, task, source, source) - count_current_within(network, task, target, target)


@inline
def count_moves(network: Network, station_of: Ints) -> int:
    """Count the caller's tasks that this assignment takes from their current stations."""
    moves = len(network.current_station)
    for task in range(len(station_of)):
        moves -= count_current_within(network, task, station_of[task], station_of[task])
    return moves


@inline
def tally_columns(network: Network) -> int:
    """Return the width of a tally. It is 0 on a line without capped sums."""
    if network.max_equipment:
        return _equipment_column(network) + 1 + network.equipment_count
    return _equipment_column(network)


@inline
def _equipment_column(network: Network) -> int:
    """Return the tally's column for the number of kinds of equipment."""
    risk_columns = 2 if len(network.variance) else 0
    return network.limit.shape[1] + risk_columns  # type: ignore[no-any-return]


@inline
def fits_tally(network: Network, tally: Ints, row: int, task: int, option: int) -> bool:
    """Tell whether the station of this row would keep within all its caps with the task added."""
    if tally.shape[1] == 0:
        return True
    amounts = network.limit.shape[1]
    fits = True
    for column in range(amounts):
        fits &= tally[row, column] + network.amount[task, column] <= network.limit[option, column]
    if len(network.variance):
        load = tally[row, amounts] + network.time[task]
        variance = tally[row, amounts + 1] + network.variance[task]
        fits &= _risk_overrun(network, load, variance) == 0
    if network.max_equipment:
        fits &= _equipment_after(network, tally, row, NO_TASK, task) <= network.max_equipment
    return fits


@inline
def may_join(network: Network, taken: Ints, tally: Ints, task: int, option: int) -> bool:
    """Tell whether the rules let a task join the open station, which is row 0 and whose tasks `taken` marks with 1."""
    return count_clashes(network, taken, task, 1, NO_TASK) == 0 and fits_tally(network, tally, 0, task, option)


@inline
def add_to_tally(network: Network, tally: Ints, row: int, task: int, sign: int) -> None:
    """Add a task to the station of this row, or take it out if `sign` is -1."""
    if tally.shape[1] == 0:
        return
    amounts = network.limit.shape[1]
    for column in range(amounts):
        tally[row, column] += sign * network.amount[task, column]
    if len(network.variance):
        tally[row, amounts] += sign * network.time[task]
        tally[row, amounts + 1] += sign * network.variance[task]
    if network.max_equipment:
        count_column = _equipment_column(network)
        for entry in range(network.equipment_start[task], network.equipment_start[task + 1]):
            column = count_column + 1 + network.equipment[entry]
            was_present = tally[row, column] > 0
            tally[row, column] += sign
            is_present = tally[row, column] > 0
            tally[row, count_column] += int(is_present) - int(was_present)


@inline
def _risk_overrun(network: Network, load: int, variance: int) -> float:
    """Return the share of the cycle time by which a load and its safety margin exceed it, or 0 if they do not."""
    needed = load * network.risk_unit + network.risk_margin * math.sqrt(variance)
    if needed <= network.risk_limit:
        return 0.0
    return (needed - network.risk_limit) / network.risk_limit


@inline
def _equipment_after(network: Network, tally: Ints, row: int, leaving: int, coming: int) -> int:
    """Count the station's kinds of equipment once one task has left it and another has come. Either may be NO_TASK."""
    count_column = _equipment_column(network)
    kinds = tally[row, count_column]
    if coming != NO_TASK:
        for entry in range(network.equipment_start[coming], network.equipment_start[coming + 1]):
            kinds += tally[row, count_column + 1 + network.equipment[entry]] == 0
    if leaving != NO_TASK:
        for entry in range(network.equipment_start[leaving], network.equipment_start[leaving + 1]):
            kind = network.equipment[entry]
            is_last_user = tally[row, count_column + 1 + kind] == 1
            if is_last_user and not _needs_equipment(network, coming, kind):
                kinds -= 1
    return kinds  # type: ignore[no-any-return]


@inline
def _needs_equipment(network: Network, task: int, kind: int) -> bool:
    """Tell whether the task, which may be NO_TASK, needs this kind of equipment."""
    is_needed = False
    if task != NO_TASK:
        for entry in range(network.equipment_start[task], network.equipment_start[task + 1]):
            is_needed |= network.equipment[entry] == kind
    return is_needed


@inline
def tally_excess(network: Network, tally: Ints, row: int, option: int, leaving: int, coming: int) -> tuple[int, float]:
    """Measure how far a station's sums exceed their caps once one task has left it and another has come.

    Either task may be NO_TASK. The first result is a whole number that is 0 exactly if no cap is exceeded. The second
    is for penalties: it adds up each excess as a share of its cap.
    """
    excess = 0
    shares = 0.0
    amounts = network.limit.shape[1]
    for column in range(amounts):
        over = tally[row, column] - network.limit[option, column]
        if coming != NO_TASK:
            over += network.amount[coming, column]
        if leaving != NO_TASK:
            over -= network.amount[leaving, column]
        if over > 0:
            excess += over
            shares += over / max(1, network.limit[option, column])
    if len(network.variance):
        load = tally[row, amounts] + _value_or_zero(network.time, coming) - _value_or_zero(network.time, leaving)
        variance_added = _value_or_zero(network.variance, coming) - _value_or_zero(network.variance, leaving)
        overrun = _risk_overrun(network, load, tally[row, amounts + 1] + variance_added)
        excess += int(overrun > 0)
        shares += overrun
    if network.max_equipment:
        extra_kinds = max(0, _equipment_after(network, tally, row, leaving, coming) - network.max_equipment)
        excess += extra_kinds
        shares += extra_kinds * _WEIGHT_OF_EXTRA_EQUIPMENT
    return excess, shares


@inline
def _value_or_zero(values: Ints, task: int) -> int:
    return 0 if task == NO_TASK else values[task]


@inline
def excess_change(
    network: Network, tally: Ints, source: int, target: int, task: int, partner: int
) -> tuple[int, float]:
    """Return the change in both results of `tally_excess` if `task` goes to `target` and `partner` comes back.

    The partner may be NO_TASK.
    """
    excess = 0
    shares = 0.0
    if tally.shape[1] == 0:
        return excess, shares
    # The two stations as they are, and then as they would be. As one loop, `tally_excess` is compiled in only once.
    cases = (
        (-1, source, NO_TASK, NO_TASK),
        (-1, target, NO_TASK, NO_TASK),
        (1, source, task, partner),
        (1, target, partner, task),
    )
    for sign, row, leaving, coming in cases:
        station_excess, station_shares = tally_excess(network, tally, row, 0, leaving, coming)
        excess += sign * station_excess
        shares += sign * station_shares
    return excess, shares
