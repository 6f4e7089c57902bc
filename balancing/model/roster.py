"""This module puts a roster's times into whole numbers, so that sums of them are exact and quick.

A person takes a task's planning time divided by their pace, unless they have a time of their own for it. Both cases are
stored as *work*, which is time at a pace of 1: an own time is multiplied by its person's pace. A person's time for
any tasks is then their total work divided by their pace. Work is counted in whole *ticks*, a unit that is fine enough
for all of it. People and tasks are known by their indexes in `line.roster` and `line.tasks`.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from balancing.model.line import Line, to_whole_ticks


@dataclass(frozen=True)
class Roster:
    """This holds the work that each task means for each person of a line's roster, and who cannot do what."""

    tick: Fraction  # The length of a tick, in the line's time unit.
    standard: list[int]  # [task]: its work for a person who has no time of their own for it
    own: list[dict[int, int]]  # [person][task]: its work, for the tasks that the person has their own times for
    pace: list[Fraction]  # [person]
    cannot: list[set[int]]  # [person]: the tasks that they cannot do

    @classmethod
    def of(cls, line: Line) -> "Roster":
        """Convert the roster of a valid line, on a tick that makes the standard work and all own work whole."""
        paces = [Fraction(person.pace) for person in line.roster]
        # A roster may have 200,000 own times. So each distinct one is converted only once, and then scaled by integers.
        own_times = {time for person in line.roster for time in person.times.values()}
        whole_own_times, own_time_tick = to_whole_ticks(own_times)

        # Own work is an own time multiplied by a pace, so the tick must allow for the denominators of both.
        pace_denominators = {pace.denominator for person, pace in zip(line.roster, paces, strict=True) if person.times}
        own_work_denominator = own_time_tick.denominator * math.lcm(*pace_denominators)
        tick = Fraction(1, math.lcm(line.exact.tick.denominator, own_work_denominator))

        position = line.position
        own = []
        cannot = []
        for person, pace in zip(line.roster, paces, strict=True):
            scale = int(pace * own_time_tick / tick)
            own.append({position[task_id]: whole_own_times[time] * scale for task_id, time in person.times.items()})
            cannot.append({position[task_id] for task_id in person.cannot})
        standard_scale = int(line.exact.tick / tick)
        standard = [time * standard_scale for time in line.exact.planning]
        return cls(tick=tick, standard=standard, own=own, pace=paces, cannot=cannot)

    def work(self, person: int, tasks: Iterable[int]) -> int:
        """Return the total work of these tasks for a person, in ticks."""
        own_work = self.own[person]
        return sum(own_work.get(task, self.standard[task]) for task in tasks)

    def time(self, person: int, tasks: Iterable[int]) -> Fraction:
        """Return the time that a person takes for these tasks, in the line's time unit."""
        return self.work(person, tasks) * self.tick / self.pace[person]
