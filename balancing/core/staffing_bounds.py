"""The bounds on a line with staffing options that need no search."""

from bisect import bisect_left
from fractions import Fraction

import numpy as np

from balancing.core.problem import Ints, Problem
from balancing.core.staffing_options import StaffingOptions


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


def min_cycle_score(problem: Problem, staffing_options: StaffingOptions) -> int:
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


def min_score_that_holds_the_work(problem: Problem, options: StaffingOptions, worst_score: int) -> int:
    """Return the lowest cap on the objective's stations, operators or extra stations at which the work still fits."""
    capacities = options.capacities(problem.capacity)

    def holds_the_work(score: int) -> bool:
        capped = problem.capped(problem.caps_for_score(score))
        assert capped.staffing_options
        return most_work(capped, capped.staffing_options, capacities) >= problem.work

    return bisect_left(range(worst_score + 1), True, key=holds_the_work)
