"""The heaviest set of tasks for each exact load."""

import numpy as np

from balancing.core.jit import kernel
from balancing.core.problem import INFINITE, Array, Ints

UNREACHABLE = -INFINITE


@kernel
def heaviest_sets(time: Ints, weight: Ints, capacity: int) -> tuple[Ints, Array]:
    """The greatest weight at each load, and by [task, load] whether the task is in the best set of those up to it."""
    best = np.full(capacity + 1, UNREACHABLE, np.int64)
    is_taken = np.zeros((len(time), capacity + 1), np.bool_)
    best[0] = 0
    for task in range(len(time)):
        for load in range(capacity, time[task] - 1, -1):
            without = best[load - time[task]]
            if without > UNREACHABLE and without + weight[task] > best[load]:
                best[load], is_taken[task, load] = without + weight[task], True
    return best, is_taken


@kernel
def members(time: Ints, is_taken: Array, load: int) -> Ints:
    chosen, count = np.empty(len(time), np.int64), 0
    for task in range(len(time) - 1, -1, -1):
        if is_taken[task, load]:
            chosen[count], count, load = task, count + 1, load - time[task]
    return chosen[:count]
