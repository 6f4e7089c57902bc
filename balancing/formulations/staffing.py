"""This module states how much work the stations of an assignment model can hold, given how they are staffed.

`task_binaries[station][task]` is the binary that puts a task at a station. A *staffing option* is one way to staff a
station: either a number of parallel stations, where option k stands for k + 1 of them, or one person of a roster.
"""

from itertools import pairwise

import numpy as np

from balancing.core import staffing_bounds
from balancing.core.problem import Array, Ints, Problem
from balancing.core.staffing_options import StaffingOptions
from balancing.formulations.integer_model import IntegerModel, OptionBinaries, TaskBinaries, Term, station_sum, sum_of


def add_loads(model: IntegerModel, problem: Problem, task_binaries: TaskBinaries, capacity: int) -> list[int]:
    """Add and return a variable for each station's load, which is at most `capacity`."""
    times = problem.network.time.tolist()
    loads = [model.variable(0, capacity, is_branched=False) for _ in task_binaries]
    for load, binary_of_task in zip(loads, task_binaries, strict=True):
        model.require([(load, -1), *station_sum(binary_of_task, times)], low=0, high=0)
    return loads


def add_staffing_options(model: IntegerModel, problem: Problem, task_binaries: TaskBinaries) -> OptionBinaries:
    """Let each station choose at most one staffing option, which must be able to do its tasks in time.

    The whole line must keep to its cap on operators. A person of a roster staffs at most one station, and parallel
    stations keep to their own cap.

    Return the binaries by station and then by option, or an empty list if the line has no staffing options.
    """
    options = problem.staffing_options
    if options is None:
        return []
    capacities = options.capacities(problem.capacity)
    can_do = staffing_bounds.can_do_in_time(options, capacities)
    option_binaries = [_add_option_binaries(model, options) for _ in task_binaries]
    for binary_of_task, binary_of_option in zip(task_binaries, option_binaries, strict=True):
        model.require(sum_of(binary_of_option), high=1)
        _require_able_option(model, can_do, binary_of_task, binary_of_option)
        _cap_load(model, options, capacities, binary_of_task, binary_of_option)
        if options.need is not None:
            _allow_parallel_only_for_long_tasks(model, options.need, binary_of_task, binary_of_option)

    headcount_terms: list[Term] = []
    for binary_of_option in option_binaries:
        headcount_terms += zip(binary_of_option, options.headcount.tolist(), strict=True)
    model.require(headcount_terms, high=options.max_total_operators)
    if options.is_roster:
        _use_each_person_once(model, option_binaries)
    else:
        # Each parallel station has one operator, and all but the first at a position are extra.
        extra_stations = [(binary, headcount - 1) for binary, headcount in headcount_terms]
        model.require(extra_stations, high=options.max_extra_stations)
        _staff_every_gap(model, option_binaries)
    return option_binaries


def _add_option_binaries(model: IntegerModel, options: StaffingOptions) -> list[int]:
    """Add one station's binaries. A roster's option of nobody is fixed at 0, since choosing no option says the same."""
    return [model.variable(0, 1 if headcount > 0 else 0) for headcount in options.headcount.tolist()]


def _require_able_option(
    model: IntegerModel, can_do: Array, binary_of_task: dict[int, int], binary_of_option: list[int]
) -> None:
    """Let a station hold a task only if it chooses an option that can do it. `can_do` is by [option, task]."""
    for task, binary in binary_of_task.items():
        able_options = [binary_of_option[option] for option in np.flatnonzero(can_do[:, task])]
        model.require([(binary, -1), *sum_of(able_options)], low=0)


def _cap_load(
    model: IntegerModel,
    options: StaffingOptions,
    capacities: Array,
    binary_of_task: dict[int, int],
    binary_of_option: list[int],
) -> None:
    """Keep a station's load within the capacity of the option that it chooses.

    People may have task times of their own, so there is one constraint for each row of times. Options that use another
    row get a capacity there that can never be exceeded.
    """
    for time_row in set(options.row.tolist()):
        load = [(binary, int(options.time[time_row, task])) for task, binary in binary_of_task.items()]
        max_load = sum(time for _, time in load)
        limits = np.where(options.row == time_row, capacities, max_load).tolist()
        minus_limit = [(binary, -limit) for binary, limit in zip(binary_of_option, limits, strict=True)]
        model.require([*load, *minus_limit], high=0)


def _allow_parallel_only_for_long_tasks(
    model: IntegerModel, stations_needed: Ints, binary_of_task: dict[int, int], binary_of_option: list[int]
) -> None:
    """Allow two or more parallel stations only where some task needs exactly that many to meet the cycle time."""
    for option in range(1, len(binary_of_option)):
        long_tasks = [binary for task, binary in binary_of_task.items() if stations_needed[task] == option + 1]
        model.require([(binary_of_option[option], -1), *sum_of(long_tasks)], low=0)


def _use_each_person_once(model: IntegerModel, option_binaries: OptionBinaries) -> None:
    """Let each person of the roster staff at most one station."""
    for binaries_of_person in zip(*option_binaries, strict=True):
        model.require(sum_of(binaries_of_person), high=1)


def _staff_every_gap(model: IntegerModel, option_binaries: OptionBinaries) -> None:
    """Staff each station that comes before a staffed one, because an empty one within the line has an operator too."""
    for earlier, later in pairwise(option_binaries):
        model.require([*sum_of(earlier), *sum_of(later, coefficient=-1)], low=0)
