"""The crews as the kernels see them, under one question's caps."""

from typing import NamedTuple

import numpy as np

from balancing.core import staffing_bounds
from balancing.core.jit import record_type
from balancing.core.problem import NO_LIMIT, Array, Ints, Problem

STAFFING_OPTION = record_type(
    row=int,
    room=int,
    floor=int,  # with a lighter load, a smaller crew would do
    headcount=int,
    like=int,  # the crew before it that is just the same, or -1
    speed=float,
)


class Staff(NamedTuple):
    options: Array  # empty if the line is staffed singly
    time: Ints  # [row, task]
    can: Array  # [crew, task]: it can do the task, within its room
    need: Ints  # by task: the fewest copies that hold it
    is_roster: bool = False
    is_tight: bool = False  # a station has just the copies that its longest task needs
    may_stand_empty: bool = False
    operators: int = NO_LIMIT
    extra_stations: int = NO_LIMIT
    work_top: int = 0  # this over the next is the most work for each operator of a station with copies
    work_bottom: int = 1
    slack: int = 0  # what the crews can hold in all, less the work


def single_staff(problem: Problem) -> Staff:
    return Staff(
        np.zeros(0, STAFFING_OPTION), problem.network.time[None, :], np.zeros((0, 0), np.bool_), np.zeros(0, np.int64)
    )


def likes(problem: Problem) -> list[int]:
    """People who differ only in their names are tried in one order only."""
    staffing_options, last_of, found = problem.staffing_options, dict[object, int](), list[int]()
    for option in range(len(staffing_options.rates) if staffing_options else 0):
        assert staffing_options
        kind = staffing_options.rates[option], staffing_options.row[option], staffing_options.can[option].tobytes()
        found.append(last_of.get(kind, -1))
        last_of[kind] = option
    return found


def staff_of(problem: Problem, like: list[int]) -> Staff:
    staffing_options = problem.staffing_options
    assert staffing_options
    capacities, limit = staffing_options.capacities(problem.capacity), problem.network.limit
    table = np.zeros(len(capacities), STAFFING_OPTION)
    table["row"], table["room"], table["headcount"], table["like"], table["speed"] = (
        staffing_options.row,
        capacities,
        staffing_options.headcount,
        like,
        staffing_options.speeds,
    )
    if not staffing_options.is_roster and staffing_options.need is None and (limit == limit[0]).all():
        table["floor"][1:] = capacities[:-1] + 1
    top, bottom = (
        (0, 1)
        if staffing_options.is_roster
        else staffing_bounds.work_per_operator(staffing_options, capacities).as_integer_ratio()
    )
    return Staff(
        options=table,
        time=staffing_options.time,
        can=staffing_bounds.able(staffing_options, capacities),
        need=staffing_bounds.parallel_stations_needed(problem, staffing_options, capacities)
        if staffing_options.need is None
        else staffing_options.need,
        is_roster=staffing_options.is_roster,
        is_tight=staffing_options.need is not None,
        may_stand_empty=problem.is_anchored,
        operators=staffing_options.most_operators,
        extra_stations=staffing_options.most_extra_stations,
        work_top=top,
        work_bottom=bottom,
        slack=staffing_bounds.most_work(problem, staffing_options, capacities) - problem.work,
    )
