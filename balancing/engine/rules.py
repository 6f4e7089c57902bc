"""The tests for zones, apart groups, peak times and moves that every kernel shares."""

from balancing.core.jit import inline
from balancing.core.machine import has
from balancing.core.problem import Ints, Network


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
def fits_peak(network: Network, model_load: Ints, row: int, task: int) -> bool:
    fits = True
    for model in range(network.model_time.shape[1]):
        fits &= model_load[row, model] + network.model_time[task, model] <= network.peak
    return fits


@inline
def may_join(network: Network, taken: Ints, model_load: Ints, task: int) -> bool:
    """Whether every rule lets `task` share a station with the tasks that `taken` marks with 1."""
    return clashes(network, taken, task, 1, -1) == 0 and fits_peak(network, model_load, 0, task)


@inline
def add_model_load(network: Network, model_load: Ints, row: int, task: int, sign: int) -> None:
    for model in range(network.model_time.shape[1]):
        model_load[row, model] += sign * network.model_time[task, model]


@inline
def homes_within(network: Network, task: int, first: int, last: int) -> int:
    """How many of the original tasks within `task` stand at stations `first` to `last` today."""
    count = 0
    for entry in range(network.home_start[task], network.home_start[task + 1]):
        count += first <= network.home[entry] <= last
    return count
