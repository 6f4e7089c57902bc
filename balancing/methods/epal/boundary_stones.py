"""The boundary stones algorithm, which builds a balance or completes a partial one."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, step
from balancing.core.primitives import random_below
from balancing.core.problem import BACKWARD, FORWARD, Floats, Ints, Network
from balancing.engine.bounds.precedence import Closure
from balancing.engine.rules import count_clashes, is_allowed

UNPLACED = -1


class Course(NamedTuple):
    label: Ints
    distinct_labels: Ints  # rising
    stones: Floats
    earliest: Ints
    latest: Ints


class Draft(NamedTuple):
    """A partial balance. Any unplaced task can take any allowed station within its window."""

    station: Ints
    load: Ints
    earliest: Ints
    latest: Ints
    seed: Ints  # the label at which each station's cluster begins
    pending: Ints
    is_pending: Ints
    shuffled: Ints


def labels(network: Network, closure: Closure) -> Ints:
    """Equations 1 and 2: predecessors less successors, plus the highest such figure among the direct successors."""
    size, start = len(network.time), network.link_start[FORWARD]
    plain = closure.follower_count[BACKWARD] - closure.follower_count[FORWARD]
    follows = np.where(np.diff(start) == 0, size, -size)
    np.maximum.at(follows, np.repeat(np.arange(size), np.diff(start)), plain[network.link[FORWARD]])
    label: Ints = plain + follows
    return label


def boundary_stones(label: Ints, stations: int) -> Floats:
    """Equations 3 to 5."""
    stones: Floats = label.min() + np.arange(stations) * (np.ptp(label) / stations)
    return stones


@step
def clear(course: Course, draft: Draft) -> None:
    for task in range(len(draft.station)):
        draft.station[task], draft.earliest[task], draft.latest[task] = (
            UNPLACED,
            course.earliest[task],
            course.latest[task],
        )
    for here in range(len(draft.load)):
        draft.load[here] = 0


@step
def place(network: Network, draft: Draft, task: int, here: int) -> None:
    """Assign a task within its window, and narrow the windows of all that come before and after it."""
    draft.station[task] = draft.earliest[task] = draft.latest[task] = here
    draft.load[here] += network.time[task]
    for side in range(2):
        edge, forward = (draft.earliest, 1) if side == FORWARD else (draft.latest, -1)
        draft.pending[0], count = task, 1
        while count > 0:
            count -= 1
            current = draft.pending[count]
            draft.is_pending[current] = 0
            for link in range(network.link_start[side, current], network.link_start[side, current + 1]):
                onward = network.link[side, link]
                if (edge[current] - edge[onward]) * forward <= 0:
                    continue
                edge[onward] = edge[current]
                while not is_allowed(network, onward, edge[onward]):
                    edge[onward] += forward
                if not draft.is_pending[onward]:
                    draft.pending[count], draft.is_pending[onward] = onward, 1
                    count += 1


@step
def complete(network: Network, course: Course, draft: Draft, stream: Ints) -> None:
    """Steps 4 and 5: draw the seeds, then give the unplaced tasks, shuffled, their cluster's station or the next."""
    _draw_seeds(course, draft, stream)
    count = 0
    for task in range(len(draft.station)):
        if draft.station[task] == UNPLACED:
            other = random_below(stream, count + 1)
            draft.shuffled[count], draft.shuffled[other] = draft.shuffled[other], task
            count += 1
    for task in draft.shuffled[:count]:
        cluster, beyond = 0, len(draft.seed)
        while beyond - cluster > 1:
            middle = (cluster + beyond) >> 1
            cluster, beyond = (middle, beyond) if draft.seed[middle] <= course.label[task] else (cluster, middle)
        here, after = _nearest_open(network, draft, task, cluster), _nearest_open(network, draft, task, cluster + 1)
        is_seed = draft.seed[cluster] == course.label[task] and draft.load[here] == 0
        crowding = (count_clashes(network, draft.station, task, here, -1), draft.load[here])
        if not is_seed and (count_clashes(network, draft.station, task, after, -1), draft.load[after]) < crowding:
            here = after
        place(network, draft, task, here)


@inline
def _draw_seeds(course: Course, draft: Draft, stream: Ints) -> None:
    """Each seed is the label just below its stone or the one just above."""
    above = 0
    for here in range(len(course.stones)):
        while above + 1 < len(course.distinct_labels) and course.distinct_labels[above] < course.stones[here]:
            above += 1
        is_exact = course.distinct_labels[above] == course.stones[here]
        seed = course.distinct_labels[above if is_exact else max(0, above - random_below(stream, 2))]
        draft.seed[here] = max(seed, draft.seed[here - 1]) if here else seed


@inline
def _nearest_open(network: Network, draft: Draft, task: int, wanted: int) -> int:
    here = min(max(wanted, draft.earliest[task]), draft.latest[task])
    while not is_allowed(network, task, here):
        here += 1
    return here  # type: ignore[no-any-return]
