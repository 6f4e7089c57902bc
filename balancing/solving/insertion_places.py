"""This module proposes places for new stations on a running line.

An `Insertion` is one choice of places. For each new station it gives the number of the existing station before it, or 0
at the start of the line. Stations count from 1 here. Throughout, `existing` is the number of stations that the line has
today, and `new` is the number to insert.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import accumulate, combinations_with_replacement

import numpy as np

from balancing.model.insertion import Insertion
from balancing.planning.plan import Plan

_SHORT_SHIFTS = (-2, -1, -1, 1, 1, 2)  # A shift by one place is listed twice, so that it is drawn twice as often.


def count_insertions(existing: int, new: int) -> int:
    """Return how many ways there are to place the new stations."""
    return math.comb(existing + new, new)


def all_insertions(existing: int, new: int) -> Iterator[Insertion]:
    """Yield every way to place the new stations."""
    return (Insertion(existing, after) for after in combinations_with_replacement(range(existing + 1), new))


def insertion_near_overloads(plan: Plan, existing: int, new: int) -> Insertion:
    """Guess the places from the overload, which is the work that must leave the existing stations.

    Each new station takes an equal share of the overload along the line, and follows the station at which the middle of
    its share lies. If no station is overloaded, the loads themselves are shared out.
    """
    times = _times_by_current_station(plan)
    capacity = (plan.terms.cycle_time or 0) * plan.max_headcount
    loads = [sum(times.get(station, ())) for station in range(1, existing + 1)]
    overloads = [max(0, load - capacity) for load in loads]
    cumulative = list(accumulate(overloads if any(overloads) else loads))
    after = []
    for rank in range(new):
        middle_of_share = cumulative[-1] * Fraction(2 * rank + 1, 2 * new)
        after.append(1 + bisect_left(cumulative, middle_of_share))
    return Insertion(existing, tuple(after))


def insertion_for_assignment(plan: Plan, existing: int, new: int, assignment: Mapping[str, int]) -> Insertion:
    """Return the places under which this assignment leaves the most tasks at their current stations.

    An existing station's *shift* is the number of new stations before it. A task stays if it is assigned to its current
    station's number plus that shift. Shifts never fall along the line, so a dynamic program finds the best ones.
    """
    tasks_by_shift = Counter(
        (station, assignment.get(task, 0) - station) for task, station in plan.terms.current_stations.items()
    )
    stays = np.zeros((existing + 1, new + 1), np.int64)
    for (station, shift), count in tasks_by_shift.items():
        if 0 <= shift <= new:
            stays[station, shift] = count
    # After this, `stays[station, shift]` is the most tasks that can stay up to that station, if it has that shift.
    for station in range(1, existing + 1):
        stays[station] += np.maximum.accumulate(stays[station - 1])

    # Walk back along the line. Wherever the best shift drops, that many new stations follow the existing one.
    after: list[int] = []
    next_shift = new
    for station in range(existing, 0, -1):
        shift = int(stays[station, : next_shift + 1].argmax())
        after += [station] * (next_shift - shift)
        next_shift = shift
    after += [0] * next_shift
    return Insertion(existing, tuple(reversed(after)))


def random_neighbour(insertion: Insertion, random: np.random.Generator) -> Insertion:
    """Return the insertion with one new station shifted: mostly by a place or two, and now and then by any distance."""
    existing = insertion.current_count
    after = list(insertion.after)
    shifted = int(random.integers(len(after)))
    long_shift = int(random.integers(-existing, existing + 1))
    shift = int(random.choice([*_SHORT_SHIFTS, long_shift]))
    after[shifted] = min(max(after[shifted] + shift, 0), existing)
    return Insertion(existing, tuple(sorted(after)))


def count_forced_moves(plan: Plan) -> int:
    """Return a lower bound on the moves that holds wherever the new stations go.

    Each existing station keeps at best its shortest tasks, as many as fit.
    """
    if plan.line.roster or plan.terms.cycle_time is None:
        return 0
    capacity = plan.terms.cycle_time * plan.max_headcount
    moves = 0
    for times in _times_by_current_station(plan).values():
        moves += sum(load > capacity for load in accumulate(sorted(times)))
    return moves


def _times_by_current_station(plan: Plan) -> dict[int, list[Fraction]]:
    """Return the exact work of each task, in the caller's unit of time, grouped by the task's current station."""
    line = plan.line
    times: dict[int, list[Fraction]] = {}
    for task, station in plan.terms.current_stations.items():
        work = line.exact_work[line.position[task]] * line.exact.tick
        times.setdefault(station, []).append(work)
    return times
