"""A balance under local search: each station's tasks and load, and the stations open to each task."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, inline, step
from balancing.core.problem import BACKWARD, FORWARD, Ints, Network
from balancing.engine.rules import add_model_load, clashes, homes_within, is_allowed

NOBODY = -1


class Layout(NamedTuple):
    station: Ints
    load: Ints
    model_load: Ints
    head: Ints  # each station's tasks form a linked list
    next: Ints
    previous: Ints
    earliest: Ints  # given where the task's neighbours stand, and its zone
    latest: Ints


@builder
def new_layout(network: Network, station: Ints, stations: int) -> Layout:
    size = len(station)
    layout = Layout(
        np.empty(size, np.int64),
        np.empty(stations, np.int64),
        np.empty((stations, network.model_time.shape[1]), np.int64),
        np.empty(stations, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
    )
    lay_out(network, layout, station)
    return layout


@step
def lay_out(network: Network, layout: Layout, station: Ints) -> None:
    for here in range(len(layout.load)):
        layout.load[here], layout.head[here] = 0, NOBODY
        for model in range(layout.model_load.shape[1]):
            layout.model_load[here, model] = 0
    for task in range(len(station)):
        _enter(network, layout, task, station[task])
    for task in range(len(station)):
        _set_earliest(network, layout, task)
        _set_latest(network, layout, task)


@inline
def _enter(network: Network, layout: Layout, task: int, here: int) -> None:
    layout.station[task] = here
    layout.load[here] += network.time[task]
    add_model_load(network, layout.model_load, here, task, 1)
    layout.next[task], layout.previous[task] = layout.head[here], NOBODY
    if layout.head[here] != NOBODY:
        layout.previous[layout.head[here]] = task
    layout.head[here] = task


@inline
def _set_earliest(network: Network, layout: Layout, task: int) -> None:
    earliest = network.first[task]
    for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
        earliest = max(earliest, layout.station[network.link[BACKWARD, link]])
    layout.earliest[task] = earliest


@inline
def _set_latest(network: Network, layout: Layout, task: int) -> None:
    latest = min(network.last[task], len(layout.load) - 1)
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        latest = min(latest, layout.station[network.link[FORWARD, link]])
    layout.latest[task] = latest


@inline
def shift(network: Network, layout: Layout, task: int, target: int) -> None:
    source, before, after = layout.station[task], layout.previous[task], layout.next[task]
    layout.load[source] -= network.time[task]
    add_model_load(network, layout.model_load, source, task, -1)
    if before == NOBODY:
        layout.head[source] = after
    else:
        layout.next[before] = after
    if after != NOBODY:
        layout.previous[after] = before
    _enter(network, layout, task, target)
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        follower = network.link[FORWARD, link]
        if layout.earliest[follower] <= target:
            layout.earliest[follower] = target
        elif layout.earliest[follower] == source:
            _set_earliest(network, layout, follower)
    for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
        leader = network.link[BACKWARD, link]
        if layout.latest[leader] >= target:
            layout.latest[leader] = target
        elif layout.latest[leader] == source:
            _set_latest(network, layout, leader)


@inline
def exchange(network: Network, layout: Layout, task: int, partner: int, target: int) -> None:
    """Shift `task` to `target`, and `partner` (unless NOBODY) from there to where `task` was."""
    source = layout.station[task]
    shift(network, layout, task, target)
    if partner != NOBODY:
        shift(network, layout, partner, source)


@step
def trade_places(network: Network, layout: Layout, here: int) -> bool:
    """Let a station and the next exchange all their tasks, if no arc joins them. Zones and moves are not checked."""
    task = layout.head[here]
    while task != NOBODY:
        if layout.latest[task] <= here + 1:
            for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
                if layout.station[network.link[FORWARD, link]] == here + 1:
                    return False
        task = layout.next[task]
    coming = layout.head[here + 1]  # arrivals join at the head, ahead of these
    while layout.head[here] != NOBODY:
        shift(network, layout, layout.head[here], here + 1)
    while coming != NOBODY:
        task, coming = coming, layout.next[coming]
        shift(network, layout, task, here)
    return True


@inline
def can_shift(network: Network, layout: Layout, task: int, target: int) -> bool:
    """Whether precedence and zones allow it."""
    return layout.earliest[task] <= target <= layout.latest[task] and is_allowed(network, task, target)


@inline
def can_swap_back(network: Network, layout: Layout, task: int, partner: int) -> bool:
    """Given that `task` can shift to the station of `partner`, whether `partner` can take its place."""
    source, target = layout.station[task], layout.station[partner]
    if not can_shift(network, layout, partner, source):
        return False
    side = FORWARD if target > source else BACKWARD
    link, end = network.link_start[side, task], network.link_start[side, task + 1]
    while link < end and network.link[side, link] != partner:
        link += 1
    return bool(link == end)


@inline
def time_of(network: Network, task: int) -> int:
    return 0 if task == NOBODY else network.time[task]


@inline
def breach_change(network: Network, layout: Layout, task: int, partner: int, target: int) -> tuple[int, int, int]:
    """What an exchange adds to the clashes of apart tasks, to the time over the peak, and to the moves."""
    source = layout.station[task]
    clashing = clashes(network, layout.station, task, target, partner) - clashes(
        network, layout.station, task, source, NOBODY
    )
    moves = homes_within(network, task, source, source) - homes_within(network, task, target, target)
    if partner != NOBODY:
        clashing += clashes(network, layout.station, partner, source, task)
        clashing -= clashes(network, layout.station, partner, target, NOBODY)
        moves += homes_within(network, partner, target, target) - homes_within(network, partner, source, source)
    over_peak = 0
    for model in range(network.model_time.shape[1]):
        time = network.model_time[task, model] - (0 if partner == NOBODY else network.model_time[partner, model])
        left, joined = layout.model_load[source, model] - network.peak, layout.model_load[target, model] - network.peak
        over_peak += max(0, left - time) - max(0, left) + max(0, joined + time) - max(0, joined)
    return clashing, over_peak, moves


@step
def breaches(network: Network, layout: Layout, capacity: int) -> tuple[int, int, int, int]:
    """The time over the capacity, the clashes, the time over the peak, and the moves."""
    overload = clashing = over_peak = 0
    for here in range(len(layout.load)):
        overload += max(0, layout.load[here] - capacity)
        for model in range(layout.model_load.shape[1]):
            over_peak += max(0, layout.model_load[here, model] - network.peak)
    moves = len(network.home)
    for task in range(len(layout.station)):
        clashing += clashes(network, layout.station, task, layout.station[task], NOBODY)
        moves -= homes_within(network, task, layout.station[task], layout.station[task])
    return overload, clashing // 2, over_peak, moves


@step
def is_breached(network: Network, layout: Layout, capacity: int, here: int) -> bool:
    is_over = layout.load[here] > capacity
    for model in range(layout.model_load.shape[1]):
        is_over |= layout.model_load[here, model] > network.peak
    task = layout.head[here] if len(network.apart) else NOBODY
    while task != NOBODY and not is_over:
        is_over = clashes(network, layout.station, task, here, NOBODY) > 0
        task = layout.next[task]
    return bool(is_over)


@step
def copy_into(target: Ints, source: Ints) -> None:
    for index in range(len(source)):
        target[index] = source[index]
