"""How balances with crews are ordered, and the bounds on them that need no search."""

from bisect import bisect_left
from fractions import Fraction

import numpy as np

from balancing.core.problem import Ints, Problem, sums_by_station
from balancing.core.staffing_options import StaffingOptions


def settled(problem: Problem, staffing_options: StaffingOptions, station: Ints, option: Ints) -> tuple[Ints, Ints]:
    """With no gaps that may be closed, as many stations as the line has, and no copy that is not needed."""
    used = np.flatnonzero(np.bincount(station))
    places = used if problem.is_anchored else np.arange(len(used))
    kept = np.full(problem.stations if staffing_options.is_count_fixed else places[-1] + 1, staffing_options.vacant)
    kept[places] = option[used]
    station = places[np.searchsorted(used, station)]
    if staffing_options.is_roster or staffing_options.need is not None:
        return station, kept
    loads, amounts = staffing_options.loads(station, kept), sums_by_station(problem.network.amount, station, len(kept))
    capacities = staffing_options.capacities(
        staffing_options.longest(loads, kept) if problem.objective == "min_cycle_time" else problem.capacity
    )
    holds = (loads[:, None] <= capacities) & (amounts[:, None] <= problem.network.limit).all(axis=2)
    return station, np.minimum(kept, holds.argmax(axis=1))


def key_of(problem: Problem, staffing_options: StaffingOptions, station: Ints, option: Ints) -> tuple[int, ...]:
    """The objective, its ties, and last the sum over the operators of their squared cycles."""
    loads, headcount = staffing_options.loads(station, option), staffing_options.headcount[option]
    shares = (
        (loads / max(1, staffing_options.total)).astype(np.float64)
        / staffing_options.speeds[option]
        * staffing_options.speeds.min()
    )
    operators, squares = int(headcount.sum()), int(headcount @ shares**2 * 2**56)
    extra_stations = 0 if staffing_options.is_roster else operators - len(option)
    people = () if staffing_options.is_roster else (operators, extra_stations)  # a roster is there to be used
    match problem.objective:
        case "min_operators":
            return operators, len(option) if staffing_options.is_roster else extra_stations, squares
        case "min_stations":
            return len(option), operators, squares
        case "min_extra_stations":
            return extra_stations, squares
        case "min_cycle_time":
            return staffing_options.longest(loads, option), *people, squares
        case "rebalance":
            return problem.moves(station), *people, squares
    return (squares,)


def parallel_stations_needed(problem: Problem, staffing_options: StaffingOptions, capacities: Ints) -> Ints:
    """By task. Each one's copies beyond the first are filled by that task alone, so they add up over a station."""
    if staffing_options.is_roster:
        return np.ones(problem.size, np.int64)
    return np.maximum(
        np.searchsorted(capacities, problem.network.time) + 1,
        1 if staffing_options.need is None else staffing_options.need,
    )


def work_per_operator(staffing_options: StaffingOptions, capacities: Ints) -> Fraction:
    return max(map(Fraction, capacities.tolist(), staffing_options.headcount.tolist()))


def most_work(problem: Problem, staffing_options: StaffingOptions, capacities: Ints) -> int:
    """What all the stations can hold together."""
    if staffing_options.is_roster:
        return int(capacities[: min(problem.stations, staffing_options.most_operators)].sum())
    operators = min(
        staffing_options.most_operators,
        problem.stations + staffing_options.most_extra_stations,
        problem.stations * len(capacities),
    )
    return min(int(operators * work_per_operator(staffing_options, capacities)), problem.stations * int(capacities[-1]))


def is_ruled_out(problem: Problem, staffing_options: StaffingOptions) -> bool:
    capacities = staffing_options.capacities(problem.capacity)
    added = int(parallel_stations_needed(problem, staffing_options, capacities).sum()) - problem.size
    return (
        most_work(problem, staffing_options, capacities) < problem.work
        or min(
            problem.stations, staffing_options.most_operators - added, staffing_options.most_extra_stations - added + 1
        )
        < 1
        or not able(staffing_options, capacities).any(axis=0).all()
    )


def able(staffing_options: StaffingOptions, capacities: Ints) -> np.ndarray:
    """By [crew, task]: whether the crew can do it, and within its room."""
    can: np.ndarray = staffing_options.can & np.array(
        [staffing_options.time[row] <= room for row, room in zip(staffing_options.row, capacities, strict=True)]
    )
    return can


def least_cycle(problem: Problem, staffing_options: StaffingOptions) -> int:
    """A score that the work in all and each task alone demand."""
    rates = (
        staffing_options.rates[: min(problem.stations, staffing_options.most_operators)]
        if staffing_options.is_roster
        else []
    )
    operators = min(
        staffing_options.most_operators,
        problem.stations + staffing_options.most_extra_stations,
        problem.stations * len(staffing_options.rates),
    )
    fastest = np.array(staffing_options.rates, object)[
        np.where(staffing_options.can, staffing_options.speeds[:, None], 0).argmax(axis=0)
    ]
    alone = max(time / rate for time, rate in set(zip(problem.network.time.tolist(), fastest, strict=True)) if rate)
    cycle = max(problem.work / (sum(rates) or Fraction(max(1, operators))), alone)
    return staffing_options.score_of(staffing_options.cycle_of(staffing_options.score_of(cycle)))


def fewest(problem: Problem, staffing_options: StaffingOptions, field: str, most: int) -> int:
    """The lowest cap on stations, operators or copies at which the crews hold the work."""
    capacities = staffing_options.capacities(problem.capacity)

    def holds_the_work(cap: int) -> bool:
        capped = problem.capped(problem.caps._replace(**{field: cap}))
        return (
            capped.staffing_options is not None
            and most_work(capped, capped.staffing_options, capacities) >= problem.work
        )

    return bisect_left(range(most + 1), True, key=holds_the_work)
