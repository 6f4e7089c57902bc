"""The bounds on a line with staffing options that need no search.

A staffing option is a number of parallel stations, or one person of a roster. Parallel options rise in size, and people
come fastest first. `capacities` is the most work that each option can do within the cycle time.
"""

from bisect import bisect_left
from fractions import Fraction

import numpy as np

from balancing.core.problem import Array, Ints, Problem
from balancing.core.staffing_options import StaffingOptions


def parallel_stations_needed(problem: Problem, options: StaffingOptions, capacities: Ints) -> Ints:
    """Return the fewest parallel stations that hold each task. With a roster that is always one.

    A task fills all but one of them alone, so the extra stations that the tasks of one station need add up.
    """
    if options.is_roster:
        return np.ones(problem.size, np.int64)
    by_time = np.searchsorted(capacities, problem.network.time) + 1
    return by_time if options.need is None else np.maximum(by_time, options.need)


def work_per_operator(options: StaffingOptions, capacities: Ints) -> Fraction:
    """Return the most work that one operator of parallel stations can do, under whichever option suits that best."""
    return max(map(Fraction, capacities.tolist(), options.headcount.tolist()))


def max_total_work(problem: Problem, options: StaffingOptions, capacities: Ints) -> int:
    """Return the most work that all the stations can hold together, within the caps on stations and people."""
    if options.is_roster:
        people = min(problem.stations, options.max_total_operators)
        return int(capacities[:people].sum())
    by_operators = int(_max_parallel_operators(problem, options) * work_per_operator(options, capacities))
    by_stations = problem.stations * int(capacities[-1])
    return min(by_operators, by_stations)


def _max_parallel_operators(problem: Problem, options: StaffingOptions) -> int:
    """Return the most operators that a line of parallel stations can have under all its caps."""
    by_extra_stations = problem.stations + options.max_extra_stations
    by_largest_option = problem.stations * len(options.rates)
    return min(options.max_total_operators, by_extra_stations, by_largest_option)


def is_ruled_out(problem: Problem, options: StaffingOptions) -> bool:
    """Tell whether the work, the extra stations that long tasks need, or a task that nobody can do breaks the caps."""
    capacities = options.capacities(problem.capacity)
    if max_total_work(problem, options, capacities) < problem.work:
        return True
    extra_stations = int(parallel_stations_needed(problem, options, capacities).sum()) - problem.size
    if (
        problem.stations < 1
        or extra_stations >= options.max_total_operators
        or extra_stations > options.max_extra_stations
    ):
        return True
    return not can_do_in_time(options, capacities).any(axis=0).all()


def can_do_in_time(options: StaffingOptions, capacities: Ints) -> Array:
    """Return, by [option, task], whether the option may do the task and has the time for it."""
    fits = [options.time[row] <= capacity for row, capacity in zip(options.row, capacities, strict=True)]
    can: Array = options.can & np.array(fits)
    return can


def min_cycle_score(problem: Problem, options: StaffingOptions) -> int:
    """Return a lower bound on the score of the cycle time, from the total work and from each task alone."""
    total_rate = Fraction(0)
    if options.is_roster:
        total_rate += sum(options.rates[: min(problem.stations, options.max_total_operators)])
    if not total_rate:
        total_rate = Fraction(max(1, _max_parallel_operators(problem, options)))
    fastest_able_option = np.where(options.can, options.speeds[:, None], 0).argmax(axis=0)
    fastest_rates = np.array(options.rates, object)[fastest_able_option]
    distinct_pairs = set(zip(problem.network.time.tolist(), fastest_rates, strict=True))
    longest_task = max(time / rate for time, rate in distinct_pairs if rate)
    score = options.score_of(max(problem.work / total_rate, longest_task))
    return options.score_of(options.cycle_of(score))  # rounded up to a cycle time that some load really gives


def min_score_that_holds_the_work(problem: Problem, options: StaffingOptions, worst_score: int) -> int:
    """Return the lowest cap on the objective's stations, operators or extra stations at which the work still fits."""
    capacities = options.capacities(problem.capacity)

    def holds_the_work(score: int) -> bool:
        capped = problem.capped(problem.caps_for_score(score))
        assert capped.staffing_options
        return max_total_work(capped, capped.staffing_options, capacities) >= problem.work

    return bisect_left(range(worst_score + 1), True, key=holds_the_work)
