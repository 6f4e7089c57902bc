"""This module solves a 0-1 knapsack by dynamic programming: the heaviest set of tasks for each exact load.

A set's *load* is the sum of its tasks' times, and its *weight* is the sum of their weights.
"""

import numpy as np

from balancing.core.jit import kernel
from balancing.core.problem import INFINITE, Array, Ints

UNREACHABLE = -INFINITE  # This is the weight of a load that no set of tasks adds up to.


@kernel
def heaviest_sets(time: Ints, weight: Ints, capacity: int) -> tuple[Ints, Array]:
    """Return the greatest weight for each load up to `capacity`, and a table from which `members` recovers the sets.

    The table says, by [task, load], whether that task is in the heaviest set among the tasks up to it.
    """
    best = np.full(capacity + 1, UNREACHABLE, np.int64)
    is_taken = np.zeros((len(time), capacity + 1), np.bool_)
    best[0] = 0
    for task in range(len(time)):
        for load in range(capacity, time[task] - 1, -1):  # It goes downwards, so that no set takes the task twice.
            without = best[load - time[task]]
            if without > UNREACHABLE and without + weight[task] > best[load]:
                best[load] = without + weight[task]
                is_taken[task, load] = True
    return best, is_taken


@kernel
def members(time: Ints, is_taken: Array, load: int) -> Ints:
    """Return the tasks of the heaviest set with this load, by tracing back through the table of `heaviest_sets`."""
    chosen = np.empty(len(time), np.int64)
    count = 0
    for task in range(len(time) - 1, -1, -1):
        if is_taken[task, load]:
            chosen[count] = task
            count += 1
            load = load - time[task]
    return chosen[:count]
