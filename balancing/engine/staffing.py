"""The crews as the kernels see them, under one question's caps."""

from typing import NamedTuple

import numpy as np

from balancing.core import crewed
from balancing.core.jit import record_type
from balancing.core.problem import NO_LIMIT, Array, Ints, Problem

CREW = record_type(
    row=int,
    room=int,
    floor=int,  # with a lighter load, a smaller crew would do
    heads=int,
    like=int,  # the crew before it that is just the same, or -1
    speed=float,
)


class Staff(NamedTuple):
    crew: Array  # empty if the line is staffed singly
    time: Ints  # [row, task]
    can: Array  # [crew, task]: it can do the task, within its room
    need: Ints  # by task: the fewest copies that hold it
    is_roster: bool = False
    is_tight: bool = False  # a station has just the copies that its longest task needs
    may_stand_empty: bool = False
    operators: int = NO_LIMIT
    copies: int = NO_LIMIT
    work_top: int = 0  # this over the next is the most work for each operator of a station with copies
    work_bottom: int = 1
    slack: int = 0  # what the crews can hold in all, less the work


def single_staff(problem: Problem) -> Staff:
    return Staff(np.zeros(0, CREW), problem.network.time[None, :], np.zeros((0, 0), np.bool_), np.zeros(0, np.int64))


def likes(problem: Problem) -> list[int]:
    """People who differ only in their names are tried in one order only."""
    crews, last_of, found = problem.crews, dict[object, int](), list[int]()
    for crew in range(len(crews.rates) if crews else 0):
        assert crews
        kind = crews.rates[crew], crews.row[crew], crews.can[crew].tobytes()
        found.append(last_of.get(kind, -1))
        last_of[kind] = crew
    return found


def staff_of(problem: Problem, like: list[int]) -> Staff:
    crews = problem.crews
    assert crews
    rooms, limit = crews.rooms(problem.capacity), problem.network.limit
    table = np.zeros(len(rooms), CREW)
    table["row"], table["room"], table["heads"], table["like"], table["speed"] = (
        crews.row,
        rooms,
        crews.heads,
        like,
        crews.speeds,
    )
    if not crews.is_roster and crews.need is None and (limit == limit[0]).all():
        table["floor"][1:] = rooms[:-1] + 1
    top, bottom = (0, 1) if crews.is_roster else crewed.work_per_operator(crews, rooms).as_integer_ratio()
    return Staff(
        crew=table,
        time=crews.time,
        can=crewed.able(crews, rooms),
        need=crewed.copies_needed(problem, crews, rooms) if crews.need is None else crews.need,
        is_roster=crews.is_roster,
        is_tight=crews.need is not None,
        may_stand_empty=problem.is_anchored,
        operators=crews.most_operators,
        copies=crews.most_copies,
        work_top=top,
        work_bottom=bottom,
        slack=crewed.most_work(problem, crews, rooms) - problem.work,
    )
