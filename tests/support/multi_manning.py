"""A long line with sides, areas and crews, built around a schedule that is known to fit."""

import random

_AREAS = ("front", "rear", "roof", "floor", "cabin", "engine bay")
_SIDES = ("left", "right")


def around_a_schedule(size, cycle_time=1000, idle=0.05, seed=0):
    """The line, and the operators of its two-sided schedule. Arcs and areas only forbid what that never does."""
    dice, placed, station = random.Random(seed), [], 0
    while len(placed) < size:
        placed += [(station, *step) for step in _station(dice, cycle_time, round(idle * cycle_time))]
        station += 1
    tasks = []
    for number, (here, start, end, seats) in enumerate(placed):
        recent = list(enumerate(placed[:number]))[-40:]
        before = [other for other, (there, _, ended, _) in recent if (there, ended) <= (here, start)]
        busy = {tasks[other].get("area") for other, _ in recent if other not in before}
        task = {"id": str(number), "time": end - start, "crew": len(seats)}
        task["predecessors"] = [str(other) for other in dice.sample(before, min(len(before), dice.choice([1, 1, 2])))]
        if len(seats) == 1 and dice.random() < 0.6:
            task["side"] = _SIDES[seats[0]]
        if dice.random() < 0.4:
            task["area"] = dice.choice([area for area in _AREAS if area not in busy] or [None])
        tasks.append(task)
    return {"tasks": dice.sample(tasks, len(tasks))}, 2 * station


def _station(dice, cycle_time, idle):
    """Steps of (start, end, seats), by their starts. Each operator waits once, for `idle` in all."""
    shared = dice.randint(40, 160) if dice.random() < 0.3 else 0
    meeting = dice.randint(200, cycle_time - shared - 200) if shared else cycle_time
    steps = [(meeting, meeting + shared, (0, 1))] if shared else []
    for seat in range(2):
        spans = [(0, meeting), (meeting + shared, cycle_time)][: 1 + bool(shared)]
        waits_in = dice.randrange(len(spans))
        for place, (clock, end) in enumerate(spans):
            wait = idle * (place == waits_in)
            lengths = [*_lengths(dice, end - clock - wait), -wait]
            for length in dice.sample(lengths, len(lengths)):
                steps += [(clock, clock + length, (seat,))] * (length > 0)
                clock += abs(length)
    return sorted(steps)


def _lengths(dice, total):
    while total:
        yield (length := min(total, dice.randint(20, 300)))
        total -= length
