"""A line's staffing options as the kernels see them, under the caps of one feasibility query.

A staffing option is one way to staff a station: a number of parallel stations, or one person of a roster. Parallel
options rise in size. People are listed fastest first, followed by an option without anybody, for an empty station.
"""

from typing import NamedTuple

import numpy as np

from balancing.core import staffing_bounds
from balancing.core.jit import record_type
from balancing.core.problem import NO_LIMIT, Array, Ints, Problem

NO_OPTION = -1

STAFFING_OPTION = record_type(
    row=int,  # its row of `Staff.time`
    capacity=int,  # the most work that it can do in a cycle
    min_load=int,  # with a lighter load, a smaller option would do
    headcount=int,
    previous_twin=int,  # the nearest earlier option that is just the same, or NO_OPTION
    speed=float,
)


class Staff(NamedTuple):
    """The staffing options with the caps on people. A single-manned line has no options, and one row of times."""

    options: Array
    time: Ints  # [row, task]: people with times of their own have a row each
    can: Array  # [option, task]: whether the option can do the task, within its capacity
    need: Ints  # by task: the fewest parallel stations that hold it
    is_roster: bool = False
    only_long_tasks: bool = False  # a station has just the parallel stations that its longest task needs
    may_stand_empty: bool = False
    operators: int = NO_LIMIT  # the most on the whole line
    extra_stations: int = NO_LIMIT  # the most on the whole line
    # The most work that one operator of parallel stations can do, as a fraction. It is 0 for a roster.
    operator_work_numerator: int = 0
    operator_work_denominator: int = 1
    slack: int = 0  # the work that the whole line can hold, less the work that there is


def single_staff(problem: Problem) -> Staff:
    """Return the staff of a line with one operator at each station."""
    return Staff(
        options=np.zeros(0, STAFFING_OPTION),
        time=problem.network.time[None, :],
        can=np.zeros((0, 0), np.bool_),
        need=np.zeros(0, np.int64),
    )


def previous_twins(problem: Problem) -> list[int]:
    """For each staffing option, return the nearest earlier one that is just the same, or NO_OPTION.

    People who differ only in their names are then tried in one order only.
    """
    options = problem.staffing_options
    if options is None:
        return []
    latest_with: dict[object, int] = {}
    twins = []
    for option, rate in enumerate(options.rates):
        abilities = (rate, options.row[option], options.can[option].tobytes())
        twins.append(latest_with.get(abilities, NO_OPTION))
        latest_with[abilities] = option
    return twins


def staff_of(problem: Problem, twins: list[int]) -> Staff:
    """Return the staff of a line under the problem's caps. `twins` is what `previous_twins` gave for the line."""
    options = problem.staffing_options
    if options is None:
        return single_staff(problem)
    capacities = options.capacities(problem.capacity)
    table = np.zeros(len(capacities), STAFFING_OPTION)
    table["row"] = options.row
    table["capacity"] = capacities
    table["headcount"] = options.headcount
    table["previous_twin"] = twins
    table["speed"] = options.speeds

    operator_work = (0, 1)
    if not options.is_roster:
        operator_work = staffing_bounds.work_per_operator(options, capacities).as_integer_ratio()
        limit = problem.network.limit
        if options.need is None and (limit == limit[0]).all():  # only the load can call for a larger option
            table["min_load"][1:] = capacities[:-1] + 1
    need = options.need
    if need is None:
        need = staffing_bounds.parallel_stations_needed(problem, options, capacities)
    return Staff(
        options=table,
        time=options.time,
        can=staffing_bounds.can_do_in_time(options, capacities),
        need=need,
        is_roster=options.is_roster,
        only_long_tasks=options.need is not None,
        may_stand_empty=problem.is_anchored,
        operators=options.max_total_operators,
        extra_stations=options.max_extra_stations,
        operator_work_numerator=operator_work[0],
        operator_work_denominator=operator_work[1],
        slack=staffing_bounds.max_total_work(problem, options, capacities) - problem.work,
    )
