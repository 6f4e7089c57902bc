"""Lower bounds that follow from the task times alone."""

from bisect import bisect_right
from functools import lru_cache
from itertools import pairwise

import numpy as np

from balancing.core.problem import BACKWARD, FORWARD, Ints

_THRESHOLDS_TRIED = 48
_WEIGHTINGS = 3


def flattest_loads(time: Ints, stations: int) -> list[int]:
    """Loads, heaviest first, that no balance can beat under any convex cost or lexicographically.

    Of the longest `rounds * stations + top` tasks, some `top` stations hold `(rounds + 1) * top`, which bounds the
    work in the `top` heaviest stations. The flattest loads that meet every such bound follow their concave hull.
    With no long tasks this is the even split.
    """
    size = len(time)
    prefix = np.concatenate([[0], np.cumsum(np.sort(time)[::-1])])
    top = np.arange(stations + 1)
    rounds = np.arange(size // stations + 1)[:, None]
    least = (prefix[np.minimum(size, rounds * stations + top)] - prefix[rounds * (stations - top)]).max(axis=0)
    hull: list[tuple[int, int]] = []
    for count, work in enumerate(least.tolist()):
        while len(hull) > 1:
            (count0, work0), (count1, work1) = hull[-2:]
            if (work1 - work0) * (count - count0) > (work - work0) * (count1 - count0):
                break
            hull.pop()
        hull.append((count, work))
    loads = []
    for (count0, work0), (count1, work1) in pairwise(hull):
        load, heavier = divmod(work1 - work0, count1 - count0)
        loads += [load + 1] * heavier + [load] * (count1 - count0 - heavier)
    return sorted(loads, reverse=True)


def packing_weights(time: Ints, capacity: int) -> tuple[Ints, Ints]:
    """The strongest bin-packing weightings, and for each the greatest weight that one station can hold.

    They are the dual feasible functions of Fekete and Schepers and of Carlier, Clautiaux and Moukrim.
    """
    return _packing_weights(time.tobytes(), capacity)


@lru_cache(maxsize=8)
def _packing_weights(times: bytes, capacity: int) -> tuple[Ints, Ints]:
    sizes, size_of, counts = np.unique(np.frombuffer(times, np.int64), return_inverse=True, return_counts=True)
    short = sizes[(sizes > 0) & (2 * sizes <= capacity)]
    threshold = short[:: len(short) // _THRESHOLDS_TRIED + 1][:, None]
    rounded_out = np.where(sizes > capacity - threshold, capacity, np.where(sizes < threshold, 0, sizes))
    fitting = capacity // threshold
    counted = np.where(
        2 * sizes > capacity,
        2 * (fitting - (capacity - sizes) // threshold),
        np.where(2 * sizes == capacity, fitting, 2 * (sizes // threshold)),
    )
    parts = np.arange(2, 14)[:, None]
    whole, rest = np.divmod(sizes * parts, capacity)
    stepped = np.where(rest == 0, whole * (parts - 1), whole * parts)
    weights = np.concatenate([stepped, counted, rounded_out])
    room = np.concatenate([parts * (parts - 1), 2 * fitting, np.full_like(threshold, capacity)])[:, 0]
    strongest = np.argsort(-(weights @ counts) / room, kind="stable")[:_WEIGHTINGS]
    return np.ascontiguousarray(weights[strongest][:, size_of]), room[strongest]


def fewest_stations(time: Ints, capacity: int) -> int:
    work = int(time.sum())
    if work <= capacity:
        return 1
    weights, room = packing_weights(time, capacity)
    return max(-(-work // capacity), -(-int(weights[0].sum()) // int(room[0])))


def classic_windows(weight: Ints, stations: int, capacity: int) -> tuple[Ints, Ints]:
    """Patterson and Albracht's earliest and latest stations, from 0, given the positional weights of both sides."""
    needed = np.maximum(1, -(-weight // capacity))
    return needed[BACKWARD] - 1, stations - needed[FORWARD]


def heaviest_useful_load(work: int, stations: int, squares: int) -> int:
    """No balance with a sum of squared loads up to `squares` has a heavier load."""
    mean, others = -(-work // stations), max(1, stations - 1)
    heavier = range(mean + 1, work + 1)
    return mean + bisect_right(heavier, squares, key=lambda load: load * load + (work - load) ** 2 // others)
