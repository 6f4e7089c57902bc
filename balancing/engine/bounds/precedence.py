"""What follows from the arcs alone: each task's followers, its positional weight, and the tasks that dominate it.

Everything is worked out for both *sides*. Seen from the FORWARD side, a task's followers are its direct and indirect
successors; seen from the BACKWARD side, they are its predecessors. Tasks are numbered so that every arc points to a
higher number. A set of tasks is a row of 64-bit words, in which task `t` is bit `t % 64` of word `t >> 6`.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import ONE, ZERO, bit, has, lowest_bit
from balancing.core.problem import FORWARD, Array, Bits, Ints, Network
from balancing.engine.rules import NO_TASK

MAX_TASKS_FOR_PAIRS = 2000  # beyond this, work on every pair of tasks costs more than it saves


class Closure(NamedTuple):
    """The transitive closure of the arcs. Each array is indexed by [side, task]."""

    reach: Bits  # the set of its followers
    positional_weight: Ints  # its time and that of all its followers
    follower_count: Ints


@kernel
def transitive_closure(network: Network) -> Closure:
    """Find each task's followers, with their number and their time, working back from the tasks that have none."""
    size = len(network.time)
    reach = np.zeros((2, size, (size + 63) >> 6), np.uint64)
    weight = np.zeros((2, size), np.int64)
    count = np.zeros((2, size), np.int64)
    for side in range(2):
        for rank in range(size):
            task = size - 1 - rank if side == FORWARD else rank
            widest = _collect_followers(network, reach[side], count[side], side, task)
            weight[side, task] = network.time[task]
            if widest != NO_TASK:
                _sum_followers(network.time, reach[side], weight[side], count[side], task, widest)
    return Closure(reach, weight, count)


@step
def _collect_followers(network: Network, followers: Bits, count: Ints, side: int, task: int) -> int:
    """Fill the task's set of followers from those of its direct ones, and return the direct one that has the most."""
    widest = NO_TASK
    for link in range(network.link_start[side, task], network.link_start[side, task + 1]):
        direct = network.link[side, link]
        if widest == NO_TASK or count[direct] > count[widest]:
            widest = direct
        if not has(followers, task, direct):
            followers[task, direct >> 6] |= bit(direct)
            for word in range(followers.shape[1]):
                followers[task, word] |= followers[direct, word]
    return widest


@step
def _sum_followers(time: Ints, followers: Bits, weight: Ints, count: Ints, task: int, widest: int) -> None:
    """Add the followers' time and number to the task's own entries.

    The sums of its direct follower `widest` are reused and only the rest is summed, so a chain takes linear time.
    """
    weight[task] += weight[widest] - time[widest]
    count[task] = count[widest]
    for word in range(followers.shape[1]):
        rest = followers[task, word] & ~followers[widest, word]
        while rest != ZERO:
            weight[task] += time[(word << 6) + lowest_bit(rest)]
            count[task] += 1
            rest &= rest - ONE


@kernel
def dominators(network: Network, closure: Closure, is_free: Array) -> Bits:
    """Return, by [side, task], the set of tasks that dominate it under Jackson's rule. Only free tasks take part.

    A task dominates another if it is no shorter, and all the other's followers follow it too. Ties go to the lower
    number, so that no two tasks dominate each other. On a very long line the result is empty.
    """
    size = len(network.time) if len(network.time) <= MAX_TASKS_FOR_PAIRS else 0
    dominating = np.zeros((2, size, (size + 63) >> 6), np.uint64)
    for side in range(2):
        for task in range(size):
            if not is_free[task]:
                continue
            for rival in range(size):
                if is_free[rival] and _dominates(network, closure, side, rival, task):
                    dominating[side, task, rival >> 6] |= bit(rival)
    return dominating


@inline
def _dominates(network: Network, closure: Closure, side: int, rival: int, task: int) -> bool:
    """Tell whether `rival` is no shorter than `task` and has all its followers. A full tie goes to the lower number."""
    extra_time = network.time[rival] - network.time[task]
    extra_followers = closure.follower_count[side, rival] - closure.follower_count[side, task]
    if extra_time < 0 or extra_followers < 0:
        return False
    if extra_time == 0 and extra_followers == 0 and rival >= task:
        return False
    link = network.link_start[side, task]
    end = network.link_start[side, task + 1]
    while link < end and has(closure.reach[side], rival, network.link[side, link]):
        link += 1
    return bool(link == end)


def dominators_on_u(dominating: Bits, time: Ints) -> Bits:
    """Narrow the result of `dominators` for a U-line: a task of equal time must dominate from both sides.

    Otherwise each of two equally long tasks might dominate the other on one leg, and the loads with either be lost.
    """
    if not dominating.size:
        return dominating
    is_longer = np.packbits(time[None, :] > time[:, None], axis=1, bitorder="little")
    longer_tasks = np.zeros((len(time), dominating.shape[2] * 8), np.uint8)  # padded to whole words
    longer_tasks[:, : is_longer.shape[1]] = is_longer
    dominating_from_other_side = dominating[::-1]
    return dominating & (longer_tasks.view("<u8") | dominating_from_other_side)
