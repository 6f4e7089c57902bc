"""What a programme's stations can hold, given how they are staffed. Each has one operator."""

from balancing.core.problem import Problem
from balancing.programmes.programme import Held, Programme


def add_loads(programme: Programme, problem: Problem, held: Held, capacity: int) -> list[int]:
    """A variable for each station's load."""
    time = problem.network.time.tolist()
    loads = [programme.variable(0, capacity, is_branched=False) for _ in held]
    for load, choices in zip(loads, held, strict=True):
        programme.require([(load, -1), *((choice, time[task]) for task, choice in choices.items())], 0, 0)
    return loads
