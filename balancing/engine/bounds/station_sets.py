"""Listing every set of tasks that one station of a straight line could hold, where those are few enough.

Tasks are numbered so that every arc points to a higher number. A set of tasks is a row of 64-bit words.
"""

import numpy as np

from balancing.core.jit import kernel
from balancing.core.primitives import has
from balancing.core.problem import Bits, Ints


@kernel
def station_sets(time: Ints, followers: Bits, capacity: int, max_entries: int) -> tuple[Ints, Ints]:
    """Return the possible stations as one flat list of tasks, preceded by the index at which each set starts in it.

    Both arrays are empty if the list would be longer than `max_entries`. The search is depth first, by rising task
    number. A task that lies between two tasks of a station must be in that station too. So once a follower of the
    taken tasks is passed over, its own followers are barred.
    """
    size, words = followers.shape
    starts = np.zeros(max_entries + 1, np.int64)
    entries = np.empty(max_entries, np.int64)
    taken = np.empty(size, np.int64)  # this and the next two are indexed by depth
    following_taken = np.zeros((size + 1, words), np.uint64)
    barred = np.zeros((size + 1, words), np.uint64)
    depth = 0
    load = 0
    set_count = 0
    task = 0
    while depth > 0 or task < size:
        if task == size:  # backtrack: the last task that was taken is now passed over
            depth -= 1
            task = taken[depth]
            load -= time[task]
        elif load + time[task] <= capacity and not has(barred, depth, task):
            start = starts[set_count]
            if start + depth + 1 > max_entries:
                return starts[:0], entries[:0]
            for word in range(words):
                following_taken[depth + 1, word] = following_taken[depth, word] | followers[task, word]
                barred[depth + 1, word] = barred[depth, word]
            taken[depth] = task
            load += time[task]
            depth += 1
            for level in range(depth):
                entries[start + level] = taken[level]
            set_count += 1
            starts[set_count] = start + depth
            task += 1
            continue
        if has(following_taken, depth, task):
            for word in range(words):
                barred[depth, word] |= followers[task, word]
        task += 1
    return starts[: set_count + 1], entries[: starts[set_count]]
