"""A roster's times, exactly."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from balancing.model.line import Line


@dataclass(frozen=True)
class Roster:
    """Work is time at a pace of 1, in whole ticks. A person's own time counts as that time's work at their pace."""

    tick: Fraction
    standard: list[int]  # by task
    own: list[dict[int, int]]  # by person, then task
    pace: list[Fraction]
    cannot: list[set[int]]

    @classmethod
    def of(cls, line: Line) -> "Roster":
        paces = [Fraction(person.pace) for person in line.roster]
        # A roster may have 200,000 own times, so they are scaled in whole numbers, and each distinct one only once.
        ratios = {time: time.as_integer_ratio() for person in line.roster for time in set(person.times.values())}
        time_parts = math.lcm(*{denominator for _, denominator in ratios.values()})
        pace_parts = math.lcm(
            *{pace.denominator for person, pace in zip(line.roster, paces, strict=True) if person.times}
        )
        parts = math.lcm(line.exact.tick.denominator, time_parts * pace_parts)
        whole_times = {
            time: numerator * (time_parts // denominator) for time, (numerator, denominator) in ratios.items()
        }

        position = line.position
        own = []
        for person, pace in zip(line.roster, paces, strict=True):
            scale = int(pace * parts / time_parts)
            own.append({position[task]: whole_times[time] * scale for task, time in person.times.items()})
        finer = int(line.exact.tick * parts)
        return cls(
            tick=Fraction(1, parts),
            standard=[time * finer for time in line.exact.planning],
            own=own,
            pace=paces,
            cannot=[{position[task] for task in person.cannot} for person in line.roster],
        )

    def work(self, person: int, places: Iterable[int]) -> int:
        own = self.own[person]
        return sum(own.get(place, self.standard[place]) for place in places)

    def time(self, person: int, places: Iterable[int]) -> Fraction:
        return self.work(person, places) * self.tick / self.pace[person]
