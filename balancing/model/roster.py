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
        pace = [Fraction(person.pace) for person in line.roster]
        own = [
            {line.position[task]: Fraction(time) * rate for task, time in person.times.items()}
            for person, rate in zip(line.roster, pace, strict=True)
        ]
        parts = math.lcm(line.exact.tick.denominator, *{work.denominator for times in own for work in times.values()})
        finer = int(line.exact.tick * parts)
        return cls(
            tick=Fraction(1, parts),
            standard=[time * finer for time in line.exact.planning],
            own=[
                {place: work.numerator * (parts // work.denominator) for place, work in times.items()} for times in own
            ],
            pace=pace,
            cannot=[{line.position[task] for task in person.cannot} for person in line.roster],
        )

    def work(self, person: int, places: Iterable[int]) -> int:
        own = self.own[person]
        return sum(own.get(place, self.standard[place]) for place in places)

    def time(self, person: int, places: Iterable[int]) -> Fraction:
        return self.work(person, places) * self.tick / self.pace[person]
