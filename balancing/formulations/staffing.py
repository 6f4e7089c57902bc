"""What a programme's stations can hold, given how they are staffed."""

from itertools import pairwise

import numpy as np

from balancing.core import staffing_bounds
from balancing.core.problem import Problem
from balancing.formulations.integer_model import Crewing, Held, IntegerModel


def add_loads(programme: IntegerModel, problem: Problem, held: Held, capacity: int) -> list[int]:
    """A variable for each station's load."""
    time = problem.network.time.tolist()
    loads = [programme.variable(0, capacity, is_branched=False) for _ in held]
    for load, choices in zip(loads, held, strict=True):
        programme.require([(load, -1), *((choice, time[task]) for task, choice in choices.items())], 0, 0)
    return loads


def add_staffing_options(programme: IntegerModel, problem: Problem, held: Held) -> Crewing:
    """A station has one crew at most, and each task needs one there that can do it."""
    if (staffing_options := problem.staffing_options) is None:
        return []
    capacities, headcount = staffing_options.capacities(problem.capacity), staffing_options.headcount.tolist()
    can, crewing = (
        staffing_bounds.able(staffing_options, capacities),
        [[programme.variable(0, int(count > 0)) for count in headcount] for _ in held],
    )
    for choices, at_station in zip(held, crewing, strict=True):
        programme.require(((choice_of_option, 1) for choice_of_option in at_station), high=1)
        for task, choice in choices.items():
            programme.require(
                [(choice, -1), *((at_station[option], 1) for option in np.flatnonzero(can[:, task]))], low=0
            )
        for row in set(staffing_options.row.tolist()):
            load = [(choice, int(staffing_options.time[row, task])) for task, choice in choices.items()]
            loose = np.where(staffing_options.row == row, capacities, sum(time for _, time in load)).tolist()
            programme.require(
                [*load, *((choice_of_option, -room) for choice_of_option, room in zip(at_station, loose, strict=True))],
                high=0,
            )
        for option in range(1, len(at_station)) if staffing_options.need is not None else ():
            longest = (
                choice
                for task, choice in choices.items()
                if staffing_options.need is not None and staffing_options.need[task] == option + 1
            )
            programme.require([(at_station[option], -1), *((choice, 1) for choice in longest)], low=0)
    everywhere = [pair for at_station in crewing for pair in zip(at_station, headcount, strict=True)]
    programme.require(everywhere, high=staffing_options.most_operators)
    if staffing_options.is_roster:
        for places in zip(*crewing, strict=True):
            programme.require(((choice_of_option, 1) for choice_of_option in places), high=1)
        return crewing
    programme.require(
        ((choice_of_option, count - 1) for choice_of_option, count in everywhere),
        high=staffing_options.most_extra_stations,
    )
    for earlier, later in pairwise(crewing):  # a gap within the line has an operator too
        programme.require(
            [
                *((choice_of_option, 1) for choice_of_option in earlier),
                *((choice_of_option, -1) for choice_of_option in later),
            ],
            low=0,
        )
    return crewing
