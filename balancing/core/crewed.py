"""How balances with crews are ordered, and the bounds on them that need no search."""

from bisect import bisect_left
from fractions import Fraction

import numpy as np

from balancing.core.problem import Ints, Problem, sums_by_station
from balancing.core.staffing_options import Crews


def settled(problem: Problem, crews: Crews, station: Ints, crew: Ints) -> tuple[Ints, Ints]:
    """With no gaps that may be closed, as many stations as the line has, and no copy that is not needed."""
    used = np.flatnonzero(np.bincount(station))
    places = used if problem.is_anchored else np.arange(len(used))
    kept = np.full(problem.stations if crews.is_count_fixed else places[-1] + 1, crews.vacant)
    kept[places] = crew[used]
    station = places[np.searchsorted(used, station)]
    if crews.is_roster or crews.need is not None:
        return station, kept
    loads, amounts = crews.loads(station, kept), sums_by_station(problem.network.amount, station, len(kept))
    rooms = crews.rooms(crews.longest(loads, kept) if problem.objective == "min_cycle_time" else problem.capacity)
    holds = (loads[:, None] <= rooms) & (amounts[:, None] <= problem.network.limit).all(axis=2)
    return station, np.minimum(kept, holds.argmax(axis=1))


def key_of(problem: Problem, crews: Crews, station: Ints, crew: Ints) -> tuple[int, ...]:
    """The objective, its ties, and last the sum over the operators of their squared cycles."""
    loads, heads = crews.loads(station, crew), crews.heads[crew]
    shares = (loads / max(1, crews.total)).astype(np.float64) / crews.speeds[crew] * crews.speeds.min()
    operators, squares = int(heads.sum()), int(heads @ shares**2 * 2**56)
    copies = 0 if crews.is_roster else operators - len(crew)
    people = () if crews.is_roster else (operators, copies)  # a roster is there to be used
    match problem.objective:
        case "min_operators":
            return operators, len(crew) if crews.is_roster else copies, squares
        case "min_stations":
            return len(crew), operators, squares
        case "min_copies":
            return copies, squares
        case "min_cycle_time":
            return crews.longest(loads, crew), *people, squares
        case "rebalance":
            return problem.moves(station), *people, squares
    return (squares,)


def copies_needed(problem: Problem, crews: Crews, rooms: Ints) -> Ints:
    """By task. Each one's copies beyond the first are filled by that task alone, so they add up over a station."""
    if crews.is_roster:
        return np.ones(problem.size, np.int64)
    return np.maximum(np.searchsorted(rooms, problem.network.time) + 1, 1 if crews.need is None else crews.need)


def work_per_operator(crews: Crews, rooms: Ints) -> Fraction:
    return max(map(Fraction, rooms.tolist(), crews.heads.tolist()))


def most_work(problem: Problem, crews: Crews, rooms: Ints) -> int:
    """What all the stations can hold together."""
    if crews.is_roster:
        return int(rooms[: min(problem.stations, crews.most_operators)].sum())
    operators = min(crews.most_operators, problem.stations + crews.most_copies, problem.stations * len(rooms))
    return min(int(operators * work_per_operator(crews, rooms)), problem.stations * int(rooms[-1]))


def is_ruled_out(problem: Problem, crews: Crews) -> bool:
    rooms = crews.rooms(problem.capacity)
    added = int(copies_needed(problem, crews, rooms).sum()) - problem.size
    return (
        most_work(problem, crews, rooms) < problem.work
        or min(problem.stations, crews.most_operators - added, crews.most_copies - added + 1) < 1
        or not able(crews, rooms).any(axis=0).all()
    )


def able(crews: Crews, rooms: Ints) -> np.ndarray:
    """By [crew, task]: whether the crew can do it, and within its room."""
    can: np.ndarray = crews.can & np.array(
        [crews.time[row] <= room for row, room in zip(crews.row, rooms, strict=True)]
    )
    return can


def least_cycle(problem: Problem, crews: Crews) -> int:
    """A score that the work in all and each task alone demand."""
    rates = crews.rates[: min(problem.stations, crews.most_operators)] if crews.is_roster else []
    operators = min(crews.most_operators, problem.stations + crews.most_copies, problem.stations * len(crews.rates))
    fastest = np.array(crews.rates, object)[np.where(crews.can, crews.speeds[:, None], 0).argmax(axis=0)]
    alone = max(time / rate for time, rate in set(zip(problem.network.time.tolist(), fastest, strict=True)) if rate)
    cycle = max(problem.work / (sum(rates) or Fraction(max(1, operators))), alone)
    return crews.score_of(crews.cycle_of(crews.score_of(cycle)))


def fewest(problem: Problem, crews: Crews, field: str, most: int) -> int:
    """The lowest cap on stations, operators or copies at which the crews hold the work."""
    rooms = crews.rooms(problem.capacity)

    def holds_the_work(cap: int) -> bool:
        capped = problem.capped(problem.caps._replace(**{field: cap}))
        return capped.crews is not None and most_work(capped, capped.crews, rooms) >= problem.work

    return bisect_left(range(most + 1), True, key=holds_the_work)
