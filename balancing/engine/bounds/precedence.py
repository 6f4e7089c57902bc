"""What follows from the arcs alone: who comes after whom, positional weights, and which task can stand in for which."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel
from balancing.core.primitives import ONE, ZERO, bit, has, lowest_bit
from balancing.core.problem import FORWARD, Array, Bits, Ints, Network

MOST_TASKS_FOR_PAIRS = 2000  # beyond this, work on every pair of tasks costs more than it saves


class Closure(NamedTuple):
    """Each array has a row for either side: followers going FORWARD, predecessors going BACKWARD."""

    reach: Bits  # [side, task]: the set of all tasks further on
    weight: Ints  # the task's time and that of all further on
    further: Ints  # how many are further on


@kernel
def transitive_closure(network: Network) -> Closure:
    size = len(network.time)
    words = (size + 63) >> 6
    reach = np.zeros((2, size, words), np.uint64)
    weight = np.zeros((2, size), np.int64)
    count = np.zeros((2, size), np.int64)
    for side in range(2):
        sets = reach[side]
        for rank in range(size):
            task = size - 1 - rank if side == FORWARD else rank
            widest = -1
            for link in range(network.link_start[side, task], network.link_start[side, task + 1]):
                onward = network.link[side, link]
                if widest < 0 or count[side, onward] > count[side, widest]:
                    widest = onward
                if not has(sets, task, onward):
                    sets[task, onward >> 6] |= bit(onward)
                    for word in range(words):
                        sets[task, word] |= sets[onward, word]
            weight[side, task] = network.time[task]
            if widest < 0:
                continue
            # Only what the widest neighbour does not reach is summed afresh, so a chain takes linear time.
            weight[side, task] += weight[side, widest] - network.time[widest]
            count[side, task] = count[side, widest]
            for word in range(words):
                rest = sets[task, word] & ~sets[widest, word]
                while rest != ZERO:
                    weight[side, task] += network.time[(word << 6) + lowest_bit(rest)]
                    count[side, task] += 1
                    rest &= rest - ONE
    return Closure(reach, weight, count)


@kernel
def dominators(network: Network, closure: Closure, free: Array) -> Bits:
    """Jackson's rule: a task dominates another if it is no shorter and all the other's followers follow it too.

    Ties go to the lower number, so that no two tasks dominate each other. `beam.dominance` says how it is used.
    """
    size = len(network.time) if len(network.time) <= MOST_TASKS_FOR_PAIRS else 0
    dominating = np.zeros((2, size, (size + 63) >> 6), np.uint64)
    for side in range(2):
        sets = closure.reach[side]
        for task in range(size):
            for other in range(size if free[task] else 0):
                longer = network.time[other] - network.time[task]
                wider = closure.further[side, other] - closure.further[side, task]
                if longer < 0 or wider < 0 or not free[other] or (longer == 0 and wider == 0 and other >= task):
                    continue
                if _reaches_all_onward(network, sets, side, other, task):
                    dominating[side, task, other >> 6] |= bit(other)
    return dominating


@inline
def _reaches_all_onward(network: Network, sets: Bits, side: int, other: int, task: int) -> bool:
    link = network.link_start[side, task]
    while link < network.link_start[side, task + 1] and has(sets, other, network.link[side, link]):
        link += 1
    return bool(link == network.link_start[side, task + 1])


def dominators_on_u(dominating: Bits, time: Ints) -> Bits:
    """Of two equally long tasks, each might dominate on one leg, and both loads be lost. So one must on both."""
    if not dominating.size:
        return dominating
    words = np.zeros((len(time), dominating.shape[2] * 8), np.uint8)
    longer = np.packbits(time[None, :] > time[:, None], axis=1, bitorder="little")
    words[:, : longer.shape[1]] = longer
    return dominating & (words.view("<u8") | dominating[::-1])
