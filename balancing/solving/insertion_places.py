"""Where new stations might go: first guesses, the places that suit a balance, and those next to others."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import accumulate, combinations_with_replacement

import numpy as np

from balancing.model.insertion import Insertion
from balancing.planning.plan import Plan


def count_of(today: int, new: int) -> int:
    return math.comb(today + new, new)


def all_of(today: int, new: int) -> Iterator[Insertion]:
    return (Insertion(today, after) for after in combinations_with_replacement(range(today + 1), new))


def _times_at_home(plan: Plan) -> dict[int, list[Fraction]]:
    line, times = plan.line, dict[int, list[Fraction]]()
    for task, current_station in plan.terms.current_stations.items():
        times.setdefault(current_station, []).append(line.exact_work[line.position[task]] * line.exact.tick)
    return times


def by_surplus(plan: Plan, today: int, new: int) -> Insertion:
    """Each takes an equal share of the work that must leave today's stations, and stands in the middle of that."""
    times, cycle_time = _times_at_home(plan), plan.terms.cycle_time or 0
    loads = [sum(times.get(current_station, ())) for current_station in range(1, today + 1)]
    surplus = [max(0, load - cycle_time * plan.most_in_a_station) for load in loads]
    so_far = list(accumulate(surplus if any(surplus) else loads))
    middles = (so_far[-1] * Fraction(2 * rank + 1, 2 * new) for rank in range(new))
    return Insertion(today, tuple(1 + bisect_left(so_far, middle) for middle in middles))


def suiting(plan: Plan, today: int, new: int, assignment: Mapping[str, int]) -> Insertion:
    """The places under which the most tasks of this assignment stay at home."""
    stays = Counter(
        (current_station, assignment.get(task, 0) - current_station)
        for task, current_station in plan.terms.current_stations.items()
    )
    kept = np.zeros((today + 1, new + 1), np.int64)  # by one of today's stations, and the new ones before it
    for (current_station, shift), count in stays.items():
        if 0 <= shift <= new:
            kept[current_station, shift] = count
    for current_station in range(1, today + 1):
        kept[current_station] += np.maximum.accumulate(kept[current_station - 1])
    after, shift = list[int](), new
    for current_station in range(today, 0, -1):
        before = int(kept[current_station, : shift + 1].argmax())
        after, shift = [current_station] * (shift - before) + after, before
    return Insertion(today, (*[0] * shift, *after))


def near(insertion: Insertion, random: np.random.Generator) -> Insertion:
    """One station is put a little further on or back, and now and then anywhere."""
    after, which = list(insertion.after), int(random.integers(len(insertion.after)))
    step = int(random.choice([-2, -1, -1, 1, 1, 2, int(random.integers(-insertion.today, insertion.today + 1))]))
    after[which] = min(max(after[which] + step, 0), insertion.today)
    return Insertion(insertion.today, tuple(sorted(after)))


def fewest_moves_anywhere(plan: Plan) -> int:
    """Wherever the new stations go, each of today's keeps at best its shortest tasks."""
    if plan.line.roster or plan.terms.cycle_time is None:
        return 0
    room = plan.terms.cycle_time * plan.most_in_a_station
    return sum(load > room for times in _times_at_home(plan).values() for load in accumulate(sorted(times)))
