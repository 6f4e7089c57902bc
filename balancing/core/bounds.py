"""Lower bounds that follow from the task times and the capped sums, without regard to precedence.

Several rest on a *weighting*: a weight for each task, and a capacity that no station's total weight can exceed. The
total weight over that capacity is then a bound on the number of stations. The times themselves are the simplest one.
"""

from bisect import bisect_right
from functools import lru_cache
from itertools import pairwise

import numpy as np

from balancing.core.arithmetic import ceil_div
from balancing.core.problem import BACKWARD, FORWARD, Ints, Network

Weighting = tuple[Ints, int]  # each task's weight, and the most that one station holds

_THRESHOLDS_TRIED = 48
_MAX_PARTS = 13  # into which Fekete and Schepers' functions cut a station
_WEIGHTINGS_KEPT = 3
_RISK_CAPACITY = 2**24  # a whole station, in the weighting for the overrun risk
_BISECTION_STEPS = 50


def flattest_loads(time: Ints, stations: int) -> list[int]:
    """Return loads, heaviest first, that no balance can beat under any convex cost, or lexicographically.

    With no long tasks this is the even split. Otherwise each number of heaviest stations must hold some least work, and
    the flattest loads that meet all those bounds are the slopes of their concave hull.
    """
    loads = []
    hull = _upper_hull(_least_work_of_heaviest_stations(time, stations).tolist())
    for (count_before, work_before), (count, work) in pairwise(hull):
        stations_between = count - count_before
        load, heavier = divmod(work - work_before, stations_between)
        loads += [load + 1] * heavier + [load] * (stations_between - heavier)
    return sorted(loads, reverse=True)


def _least_work_of_heaviest_stations(time: Ints, stations: int) -> Ints:
    """Return, for each `top` from 0 to `stations`, the least work that the `top` heaviest stations hold together.

    Of the longest `rounds * stations + top` tasks, some `top` stations hold at least `(rounds + 1) * top`. At best
    those are the shortest of them. Every number of rounds gives such a bound.
    """
    size = len(time)
    work_of_longest = np.concatenate([[0], np.cumsum(np.sort(time)[::-1])])  # by their number
    top = np.arange(stations + 1)
    rounds = np.arange(size // stations + 1)[:, None]
    tasks_considered = np.minimum(size, rounds * stations + top)
    tasks_elsewhere = rounds * (stations - top)
    least_work: Ints = (work_of_longest[tasks_considered] - work_of_longest[tasks_elsewhere]).max(axis=0)
    return least_work


def _upper_hull(heights: list[int]) -> list[tuple[int, int]]:
    """Return the corners of the lowest concave curve that lies on or above the points (index, height)."""
    hull: list[tuple[int, int]] = []
    for x, y in enumerate(heights):
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            is_last_corner_above_the_chord = (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0)
            if is_last_corner_above_the_chord:
                break
            hull.pop()
        hull.append((x, y))
    return hull


def packing_weights(time: Ints, capacity: int) -> tuple[Ints, Ints]:
    """Return the strongest bin-packing weightings of these times, a row each and the best first, and their capacities.

    They are the dual feasible functions of Fekete and Schepers, and of Carlier, Clautiaux and Moukrim.
    """
    return _packing_weights(time.tobytes(), capacity)


@lru_cache(maxsize=8)
def _packing_weights(time_bytes: bytes, capacity: int) -> tuple[Ints, Ints]:
    """Do the work of `packing_weights` on each distinct time. The times come as bytes, so that they can be cached."""
    times, index_of_task, counts = np.unique(
        np.frombuffer(time_bytes, np.int64), return_inverse=True, return_counts=True
    )
    short_times = times[(times > 0) & (2 * times <= capacity)]
    thresholds = short_times[:: len(short_times) // _THRESHOLDS_TRIED + 1][:, None]
    families = (
        _weights_in_parts(times, capacity),
        _weights_by_counting(times, capacity, thresholds),
        _weights_without_short_tasks(times, capacity, thresholds),
    )
    weights = np.concatenate([family_weights for family_weights, _ in families])
    capacities = np.concatenate([family_capacities for _, family_capacities in families])[:, 0]
    strongest = np.argsort(-(weights @ counts) / capacities, kind="stable")[:_WEIGHTINGS_KEPT]
    return np.ascontiguousarray(weights[strongest][:, index_of_task]), capacities[strongest]


def _weights_in_parts(times: Ints, capacity: int) -> tuple[Ints, Ints]:
    """Cut a station into k equal parts, for each small k, and weigh each time by the whole parts that it covers.

    Times that do not end on a boundary can cover only k - 1 parts together, so each of their parts weighs more.
    """
    parts = np.arange(2, _MAX_PARTS + 1)[:, None]
    whole_parts, rest = np.divmod(times * parts, capacity)
    return np.where(rest == 0, whole_parts * (parts - 1), whole_parts * parts), parts * (parts - 1)


def _weights_by_counting(times: Ints, capacity: int, thresholds: Ints) -> tuple[Ints, Ints]:
    """Weigh a short time by the thresholds that fit in it, and a long one by those that it keeps out of its station.

    All weights are doubled, so that a time of exactly half the capacity has a whole weight too.
    """
    per_station = capacity // thresholds
    if_long = 2 * (per_station - (capacity - times) // thresholds)
    if_not_long = np.where(2 * times == capacity, per_station, 2 * (times // thresholds))
    return np.where(2 * times > capacity, if_long, if_not_long), 2 * per_station


def _weights_without_short_tasks(times: Ints, capacity: int, thresholds: Ints) -> tuple[Ints, Ints]:
    """Drop the times below a threshold, and let each time that leaves less than that idle fill a whole station."""
    without_short = np.where(times < thresholds, 0, times)
    return np.where(times > capacity - thresholds, capacity, without_short), np.full_like(thresholds, capacity)


def fewest_stations(time: Ints, capacity: int) -> int:
    """Return a bin-packing bound on the stations that tasks with these times need. It is at least 1."""
    work = int(time.sum())
    if work <= capacity:
        return 1
    weights, capacities = packing_weights(time, capacity)
    return max(ceil_div(work, capacity), ceil_div(int(weights[0].sum()), int(capacities[0])))


def stations_filled(weighting: Weighting) -> float:
    """Return the fractional number of stations that a weighting needs."""
    weights, capacity = weighting
    return float(weights.sum() / capacity)


def rule_weights(network: Network) -> list[Weighting]:
    """Return the tightest weightings that the capped sums and the overrun risk give, the best first."""
    weightings = []
    for column, limit in enumerate(network.limit.max(axis=0)):
        weightings.append((network.amount[:, column].copy(), max(1, int(limit))))
    if len(network.variance):
        weightings.append(risk_weights(network))
    weightings = _tightest(weightings)
    # A capped sum is a bin-packing problem of its own, so the same functions may strengthen it.
    strengthened = []
    for weights, capacity in weightings:
        if weights.max() <= capacity < weights.sum():
            new_weights, new_capacities = packing_weights(weights, capacity)
            strongest = (new_weights[0], int(new_capacities[0]))
            if stations_filled(strongest) > stations_filled((weights, capacity)):
                strengthened.append(strongest)
    return _tightest(weightings + strengthened)


def _tightest(weightings: list[Weighting]) -> list[Weighting]:
    return sorted(weightings, key=lambda weighting: -stations_filled(weighting))[:_WEIGHTINGS_KEPT]


def risk_weights(network: Network) -> Weighting:
    """Return a weighting that every station within the cap on the overrun risk keeps to.

    The safety margin grows with the square root of a station's variance, so it is no sum. But that root is at least the
    variance divided by the largest root that any station can have, which is a sum.
    """
    time = network.time * network.risk_unit
    variance = network.variance.astype(np.float64)
    largest_deviation = max(_max_station_variance(network), 1e-9) ** 0.5
    share_of_station = (time + network.risk_margin * variance / largest_deviation) / network.risk_limit
    # The weights are rounded down with a little to spare, so that floating point can never make them too heavy.
    return (np.minimum(share_of_station, 2) * _RISK_CAPACITY * (1 - 1e-7)).astype(np.int64), _RISK_CAPACITY


def _max_station_variance(network: Network) -> float:
    """Return an upper bound on the variance of any station that keeps to the cap on the overrun risk.

    The cap is `load * risk_unit + risk_margin * sqrt(variance) <= risk_limit`. The least load that gives a variance
    comes from taking the tasks with the most variance for their time, and a fraction of the last one. Bisection finds
    the greatest variance whose least load still keeps to the cap.
    """
    time = network.time * network.risk_unit
    variance = network.variance.astype(np.float64)
    order = np.argsort(time / np.maximum(variance, 1e-9))
    cumulative_time = np.append(0, np.cumsum(time[order]))
    cumulative_variance = np.append(0, np.cumsum(variance[order]))
    fitting = 0.0
    too_much = float(cumulative_variance[-1])
    for _ in range(_BISECTION_STEPS):
        middle = (fitting + too_much) / 2
        least_load = np.interp(middle, cumulative_variance, cumulative_time)
        if least_load + network.risk_margin * middle**0.5 > network.risk_limit:
            too_much = middle
        else:
            fitting = middle
    return too_much  # the upper end of the bracket, since the bound may only err upwards


def stations_for_rules(network: Network, capacity: int) -> int:
    """Return a lower bound on the stations, from the capped sums and from the cap on equipment.

    Each kind of equipment is needed in as many stations as its tasks fill, and a station has only so many kinds.
    """
    needed = max((ceil_div(int(weights.sum()), limit) for weights, limit in rule_weights(network)), default=1)
    if network.max_equipment:
        times = np.repeat(network.time, np.diff(network.equipment_start))
        # A segment keeps the whole line's numbering of the kinds, though its own tasks may need only some of them.
        kinds_in_use = np.unique(network.equipment)
        installations = sum(fewest_stations(times[network.equipment == kind], capacity) for kind in kinds_in_use)
        needed = max(needed, ceil_div(installations, network.max_equipment))
    return needed


def classic_windows(positional_weight: Ints, stations: int, capacity: int) -> tuple[Ints, Ints]:
    """Return Patterson and Albracht's earliest and latest station of each task, counted from 0.

    `positional_weight` has a row for either side: each task's time with that of all its successors, or predecessors.
    """
    stations_needed = np.maximum(1, (positional_weight + capacity - 1) // capacity)
    return stations_needed[BACKWARD] - 1, stations - stations_needed[FORWARD]


def heaviest_useful_load(work: int, stations: int, squares: int) -> int:
    """Return the heaviest load that a balance can have if its sum of squared loads is at most `squares`."""
    other_stations = max(1, stations - 1)

    def least_squares_with(load: int) -> int:
        return load * load + (work - load) ** 2 // other_stations

    mean = ceil_div(work, stations)
    heavier_loads = range(mean + 1, work + 1)
    return mean + bisect_right(heavier_loads, squares, key=least_squares_with)
