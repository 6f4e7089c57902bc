"""Lower bounds that follow from the task times alone."""

from bisect import bisect_right
from functools import lru_cache
from itertools import pairwise

import numpy as np

from balancing.core.problem import BACKWARD, FORWARD, Ints, Network

_THRESHOLDS_TRIED = 48
_WEIGHTINGS = 3
_RISK_ROOM = 2**24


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


def rule_weights(network: Network) -> list[tuple[Ints, int]]:
    """The rules as weightings, each with the most that one station holds. The tightest comes first."""
    sums = [
        (network.amount[:, column].copy(), max(1, int(room))) for column, room in enumerate(network.limit.max(axis=0))
    ]
    sums += [risk_weights(network)] if len(network.variance) else []
    sums = sorted(sums, key=lambda pair: -pair[0].sum() / pair[1])[:_WEIGHTINGS]
    for weights, room in [pair for pair in sums if pair[0].sum() > pair[1] >= pair[0].max()]:
        rounded, capacities = packing_weights(weights, room)
        sums += [(rounded[0], int(capacities[0]))] if rounded[0].sum() / capacities[0] > weights.sum() / room else []
    return sorted(sums, key=lambda pair: -pair[0].sum() / pair[1])[:_WEIGHTINGS]


def risk_weights(network: Network) -> tuple[Ints, int]:
    """A station's deviation is at least its variance over the widest deviation that any station can have.

    That makes the margin a sum. The widest comes from filling a station with the most variance for its time.
    """
    time, variance = network.time * network.risk_unit, network.variance.astype(np.float64)
    order = np.argsort(time / np.maximum(variance, 1e-9))
    times, variances = (np.append(0, np.cumsum(values[order])) for values in (time, variance))
    fitting, widest = 0.0, float(variances[-1])
    for _ in range(50):
        middle = (fitting + widest) / 2
        is_over = np.interp(middle, variances, times) + network.risk_margin * middle**0.5 > network.risk_limit
        fitting, widest = (fitting, middle) if is_over else (middle, widest)
    shares = (time + network.risk_margin * variance / max(widest, 1e-9) ** 0.5) / network.risk_limit
    return (np.minimum(shares, 2) * _RISK_ROOM * (1 - 1e-7)).astype(np.int64), _RISK_ROOM


def stations_for_rules(network: Network, capacity: int) -> int:
    """Return a lower bound on the stations, from the capped sums and from the cap on equipment.

    Each kind of equipment is needed in as many stations as its tasks fill, and a station has only so many kinds.
    """
    needed = max((-(-int(weights.sum()) // room) for weights, room in rule_weights(network)), default=1)
    if network.max_equipment:
        times = np.repeat(network.time, np.diff(network.equipment_start))
        # A segment keeps the whole line's numbering of the kinds, though its own tasks may need only some of them.
        kinds_in_use = np.unique(network.equipment)
        places = sum(fewest_stations(times[network.equipment == kind], capacity) for kind in kinds_in_use)
        needed = max(needed, -(-places // network.max_equipment))
    return needed


def classic_windows(weight: Ints, stations: int, capacity: int) -> tuple[Ints, Ints]:
    """Patterson and Albracht's earliest and latest stations, from 0, given the positional weights of both sides."""
    needed = np.maximum(1, -(-weight // capacity))
    return needed[BACKWARD] - 1, stations - needed[FORWARD]


def heaviest_useful_load(work: int, stations: int, squares: int) -> int:
    """No balance with a sum of squared loads up to `squares` has a heavier load."""
    mean, others = -(-work // stations), max(1, stations - 1)
    heavier = range(mean + 1, work + 1)
    return mean + bisect_right(heavier, squares, key=lambda load: load * load + (work - load) ** 2 // others)
