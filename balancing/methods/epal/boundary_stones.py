"""Rekiek's boundary stones algorithm, which builds a balance or completes a partial one.

A task's *label* is a number that is low near the start of the precedence graph and high near its end. The *stones* are
evenly spaced marks on the range of the labels, one for each station. A station's *seed* is a label next to its stone,
and its *cluster* is the tasks whose labels lie from that seed up to the next station's. A task goes to its cluster's
station or to the one after. The result keeps to precedence and zones, but may break the capacity and the other rules.
Steps and equations are numbered as in Rekiek's chapter.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, inline, step
from balancing.core.primitives import random_below
from balancing.core.problem import BACKWARD, FORWARD, Floats, Ints, Network
from balancing.engine.bounds.precedence import Closure
from balancing.engine.rules import NO_STATION, NO_TASK, count_clashes, is_allowed


class LabelledLine(NamedTuple):
    """What all the balances of one line are built from."""

    label: Ints  # by task
    distinct_labels: Ints  # in rising order
    stones: Floats  # by station
    earliest: Ints  # by task: the ends of its window before any task is placed
    latest: Ints


class PartialBalance(NamedTuple):
    """A balance under construction. Any unplaced task can take any station that its zone allows within its window."""

    station: Ints  # by task, or NO_STATION
    load: Ints  # by station
    earliest: Ints  # by task: the ends of its window, given the tasks that are placed
    latest: Ints
    seed: Ints  # by station: the label at which its cluster begins
    # The rest is scratch space.
    pending: Ints  # a stack of the tasks whose narrowed windows have yet to narrow those of their neighbours
    is_pending: Ints  # by task: 1 while it is on that stack
    shuffled: Ints  # the unplaced tasks in random order


def task_labels(network: Network, closure: Closure) -> Ints:
    """Return each task's label, by Equations 1 and 2.

    A task's *position* is the number of all its predecessors less that of all its successors. Its label is its position
    plus the highest position among its direct successors, or plus the number of tasks if it has none.
    """
    size = len(network.time)
    position = closure.follower_count[BACKWARD] - closure.follower_count[FORWARD]
    successor_count = np.diff(network.link_start[FORWARD])
    arc_tails = np.repeat(np.arange(size), successor_count)
    arc_heads = network.link[FORWARD]
    highest_next_position = np.where(successor_count == 0, size, -size)  # every position is above `-size`
    np.maximum.at(highest_next_position, arc_tails, position[arc_heads])
    label: Ints = position + highest_next_position
    return label


def boundary_stones(label: Ints, stations: int) -> Floats:
    """Return where each station's part begins when the range of the labels is cut evenly (Equations 3 to 5)."""
    spacing = np.ptp(label) / stations
    stones: Floats = label.min() + np.arange(stations) * spacing
    return stones


@builder
def new_partial_balance(size: int, stations: int) -> PartialBalance:
    """Return the arrays for so many tasks and stations, full of zeros. Call `unplace_all` before placing a task."""
    return PartialBalance(
        station=np.zeros(size, np.int64),
        load=np.zeros(stations, np.int64),
        earliest=np.zeros(size, np.int64),
        latest=np.zeros(size, np.int64),
        seed=np.zeros(stations, np.int64),
        pending=np.zeros(size, np.int64),
        is_pending=np.zeros(size, np.int64),
        shuffled=np.zeros(size, np.int64),
    )


@step
def unplace_all(line: LabelledLine, partial: PartialBalance) -> None:
    """Empty every station, and give each task its whole window back."""
    for task in range(len(partial.station)):
        partial.station[task] = NO_STATION
        partial.earliest[task] = line.earliest[task]
        partial.latest[task] = line.latest[task]
    for station in range(len(partial.load)):
        partial.load[station] = 0


@step
def place_task(network: Network, partial: PartialBalance, task: int, station: int) -> None:
    """Assign a task to a station of its window, and narrow the windows of all tasks that come after or before it."""
    partial.station[task] = station
    partial.earliest[task] = station
    partial.latest[task] = station
    partial.load[station] += network.time[task]
    for side in range(2):
        _narrow_windows(network, partial, task, side)


@inline
def _narrow_windows(network: Network, partial: PartialBalance, placed_task: int, side: int) -> None:
    """Pass a placed task's station on along the arcs of one side.

    Going FORWARD, this raises the earliest stations of all its successors. Going BACKWARD, it lowers the latest
    stations of all its predecessors. A window's end that lands in a gap of the task's zone moves on past the gap.
    """
    window_end = partial.earliest if side == FORWARD else partial.latest
    direction = 1 if side == FORWARD else -1
    partial.pending[0] = placed_task
    pending_count = 1
    while pending_count > 0:
        pending_count -= 1
        task = partial.pending[pending_count]
        partial.is_pending[task] = 0
        for link in range(network.link_start[side, task], network.link_start[side, task + 1]):
            neighbour = network.link[side, link]
            stations_to_cut = (window_end[task] - window_end[neighbour]) * direction
            if stations_to_cut <= 0:
                continue
            window_end[neighbour] = window_end[task]
            while not is_allowed(network, neighbour, window_end[neighbour]):
                window_end[neighbour] += direction
            if not partial.is_pending[neighbour]:
                partial.is_pending[neighbour] = 1
                partial.pending[pending_count] = neighbour
                pending_count += 1


@step
def complete_balance(network: Network, line: LabelledLine, partial: PartialBalance, stream: Ints) -> None:
    """Draw the stations' seeds, and then place all unplaced tasks in random order (Steps 4 and 5)."""
    _draw_seeds(line, partial, stream)
    unplaced_count = _shuffle_unplaced(partial, stream)
    for task in partial.shuffled[:unplaced_count]:
        place_task(network, partial, task, _choose_station(network, partial, task, line.label[task]))


@inline
def _draw_seeds(line: LabelledLine, partial: PartialBalance, stream: Ints) -> None:
    """Give each station as its seed the label on its stone or else, at random, the one just below or just above it.

    No seed is lower than that of the station before.
    """
    labels = line.distinct_labels
    above = 0  # the index of the first label that is not below the stone
    for station in range(len(line.stones)):
        stone = line.stones[station]
        while above + 1 < len(labels) and labels[above] < stone:
            above += 1
        seed = labels[above]
        if seed != stone:
            steps_down = random_below(stream, 2)
            seed = labels[max(0, above - steps_down)]
        if station > 0:
            seed = max(seed, partial.seed[station - 1])
        partial.seed[station] = seed


@inline
def _shuffle_unplaced(partial: PartialBalance, stream: Ints) -> int:
    """List the unplaced tasks in `shuffled` by an inside-out Fisher-Yates shuffle, and return how many they are."""
    count = 0
    for task in range(len(partial.station)):
        if partial.station[task] == NO_STATION:
            place = random_below(stream, count + 1)
            partial.shuffled[count] = partial.shuffled[place]
            partial.shuffled[place] = task
            count += 1
    return count


@inline
def _choose_station(network: Network, partial: PartialBalance, task: int, label: int) -> int:
    """Return the station of the task's cluster or the next one, as nearly as its window and its zone allow.

    A task whose label is the seed starts its cluster's station, if that has no load yet. Any other task takes the
    station with fewer tasks that it must be kept apart from, and then the lighter one.
    """
    cluster = _find_cluster(partial.seed, label)
    own_station = _nearest_allowed_station(network, partial, task, cluster)
    if partial.seed[cluster] == label and partial.load[own_station] == 0:
        return own_station
    next_station = _nearest_allowed_station(network, partial, task, cluster + 1)
    own_clashes = count_clashes(network, partial.station, task, own_station, NO_TASK)
    next_clashes = count_clashes(network, partial.station, task, next_station, NO_TASK)
    if (next_clashes, partial.load[next_station]) < (own_clashes, partial.load[own_station]):
        return next_station
    return own_station


@inline
def _find_cluster(seeds: Ints, label: int) -> int:
    """Return the last station whose seed does not exceed the label, by bisection over the rising seeds."""
    low = 0
    high = len(seeds)
    while high - low > 1:
        middle = (low + high) // 2
        if seeds[middle] <= label:
            low = middle
        else:
            high = middle
    return low


@inline
def _nearest_allowed_station(network: Network, partial: PartialBalance, task: int, wanted: int) -> int:
    """Return the station of the task's window that is nearest to `wanted`, or the next one that its zone allows."""
    station: int = min(max(wanted, partial.earliest[task]), partial.latest[task])
    while not is_allowed(network, task, station):
        station += 1
    return station
