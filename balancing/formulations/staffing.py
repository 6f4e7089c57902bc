"""What a programme's stations can hold, given how they are staffed."""

from itertools import pairwise

import numpy as np

from balancing.core import crewed
from balancing.core.problem import Problem
from balancing.formulations.integer_model import Crewing, Held, Programme


def add_loads(programme: Programme, problem: Problem, held: Held, capacity: int) -> list[int]:
    """A variable for each station's load."""
    time = problem.network.time.tolist()
    loads = [programme.variable(0, capacity, is_branched=False) for _ in held]
    for load, choices in zip(loads, held, strict=True):
        programme.require([(load, -1), *((choice, time[task]) for task, choice in choices.items())], 0, 0)
    return loads


def add_crews(programme: Programme, problem: Problem, held: Held) -> Crewing:
    """A station has one crew at most, and each task needs one there that can do it."""
    if (crews := problem.crews) is None:
        return []
    rooms, heads = crews.rooms(problem.capacity), crews.heads.tolist()
    can, crewing = crewed.able(crews, rooms), [[programme.variable(0, int(count > 0)) for count in heads] for _ in held]
    for choices, options in zip(held, crewing, strict=True):
        programme.require(((option, 1) for option in options), high=1)
        for task, choice in choices.items():
            programme.require([(choice, -1), *((options[crew], 1) for crew in np.flatnonzero(can[:, task]))], low=0)
        for row in set(crews.row.tolist()):
            load = [(choice, int(crews.time[row, task])) for task, choice in choices.items()]
            loose = np.where(crews.row == row, rooms, sum(time for _, time in load)).tolist()
            programme.require([*load, *((option, -room) for option, room in zip(options, loose, strict=True))], high=0)
        for crew in range(1, len(options)) if crews.need is not None else ():
            longest = (
                choice for task, choice in choices.items() if crews.need is not None and crews.need[task] == crew + 1
            )
            programme.require([(options[crew], -1), *((choice, 1) for choice in longest)], low=0)
    everywhere = [pair for options in crewing for pair in zip(options, heads, strict=True)]
    programme.require(everywhere, high=crews.most_operators)
    if crews.is_roster:
        for places in zip(*crewing, strict=True):
            programme.require(((option, 1) for option in places), high=1)
        return crewing
    programme.require(((option, count - 1) for option, count in everywhere), high=crews.most_copies)
    for earlier, later in pairwise(crewing):  # a gap within the line has an operator too
        programme.require([*((option, 1) for option in earlier), *((option, -1) for option in later)], low=0)
    return crewing
