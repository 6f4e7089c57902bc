"""Every set of tasks that a station of a straight line could hold, where those are few enough to list."""

import numpy as np

from balancing.core.jit import kernel
from balancing.core.primitives import has
from balancing.core.problem import Bits, Ints


@kernel
def station_sets(time: Ints, followers: Bits, capacity: int, most: int) -> tuple[Ints, Ints]:
    """Where each set starts, and the tasks of all in a row. Both are empty if that row would be longer than `most`.

    A task that lies between two tasks of a station is in it too. So once a follower of a set is passed over, none of
    its own followers can join.
    """
    size, words = followers.shape
    starts, tasks = np.zeros(most + 1, np.int64), np.empty(most, np.int64)
    behind, barred = np.zeros((size + 1, words), np.uint64), np.zeros((size + 1, words), np.uint64)  # by depth
    taken, depth, load, count, task = np.empty(size, np.int64), 0, 0, 0, 0
    while depth > 0 or task < size:
        if task == size:
            depth -= 1
            task = taken[depth]
            load -= time[task]
        elif load + time[task] <= capacity and not has(barred, depth, task):
            if starts[count] + depth + 1 > most:
                return starts[:0], tasks[:0]
            for word in range(words):
                behind[depth + 1, word] = behind[depth, word] | followers[task, word]
                barred[depth + 1, word] = barred[depth, word]
            taken[depth], load, depth = task, load + time[task], depth + 1
            for level in range(depth):
                tasks[starts[count] + level] = taken[level]
            starts[count + 1], count, task = starts[count] + depth, count + 1, task + 1
            continue
        for word in range(words if has(behind, depth, task) else 0):
            barred[depth, word] |= followers[task, word]
        task += 1
    return starts[: count + 1], tasks[: starts[count]]
