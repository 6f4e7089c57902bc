"""A short search for one station's schedule. It is plain Python, since the API loads no solver."""

import math
import random
from bisect import insort
from itertools import islice
from typing import NamedTuple

from balancing.scoring.scheduling.timetable import Bench, Placed, Team, Ticks, Work

_MOST_CANDIDATES, _MOST_SEATINGS = 24, 8  # looked at in one step; a search that leaves any out proves nothing
_FIRST_STEPS_A_TASK, _LONGER_TRIES = 30, 1.3
_NOISE = (0.5, 1.5)  # on the priorities, in every try but the first


class Found(NamedTuple):
    team: Team
    placed: list[Placed]
    end: Ticks
    keeps_peak: bool
    is_settled: bool  # it meets the target, or nothing does


def schedule(work: Work, team: Team, target: int, effort: int) -> Found:
    """One that ends by `target`, or else the shortest found in so many steps."""
    for heeds_peak in (True, False) if work.by_model[0] else (False,):
        search, steps, dice = _Search(work, team, target, heeds_peak), _FIRST_STEPS_A_TASK * len(work.tasks), None
        while not search.is_settled and (dice is None or search.steps < effort):
            search.run(dice, min(effort, search.steps + steps))
            steps, dice = int(steps * _LONGER_TRIES), dice or random.Random(0)
        if search.best:
            break
    keeps_peak = heeds_peak or not work.by_model[0]
    return Found(team, search.best, search.end, keeps_peak, search.is_settled and keeps_peak)  # type: ignore[arg-type]


class _Search:
    """Tasks are placed in the order of their starts, each as early as it can, so no schedule is met twice."""

    def __init__(self, work: Work, team: Team, target: int, heeds_peak: bool) -> None:
        self.work, self.team, self.heeds_peak = work, team, heeds_peak
        self.least = max(-(-work.total // len(team)), *work.tail)
        self.target = max(target, self.least)
        self.best: list[Placed] = []
        self.end: Ticks | float = math.inf
        self.steps, self.is_settled = 0, False

    def run(self, dice: random.Random | None, most_steps: int) -> None:
        work, self._bench, self._is_whole = self.work, Bench(self.work, self.team), True
        worth = [tail * (dice.uniform(*_NOISE) if dice else 1) for tail in work.tail]
        self._order = sorted(range(len(worth)), key=lambda task: -worth[task])
        self._rank = {task: rank for rank, task in enumerate(self._order)}
        self._waiting = [len(before) for before in work.before]
        self._available = sorted(self._rank[task] for task, count in enumerate(self._waiting) if not count)
        stack = [self._options()]
        while stack and (self.steps < most_steps or not (self.best or self.heeds_peak)):
            if not stack[-1]:
                stack.pop()
                if stack:
                    self._take_back()
                continue
            self._place(stack[-1].pop())
            if not self._available and max(self._bench.free) < self.end:
                self.best, self.end = list(self._bench.placed), max(self._bench.free)
                if self.end <= self.target:
                    break
            stack.append(self._options())
        self.is_settled = self.end <= self.target or (not stack and self._is_whole)

    def _options(self) -> list[Placed]:
        """What may start next, the likeliest last."""
        bench, work, options = self._bench, self.work, list[Placed]()
        now = bench.placed[-1].start if bench.placed else 0
        lost = bench.waited + sum(max(0, now - free) for free in bench.free)
        if work.total + lost > (self.end - 1) * len(self.team):
            return []
        self._is_whole &= len(self._available) <= _MOST_CANDIDATES
        for task in (self._order[rank] for rank in self._available[:_MOST_CANDIDATES]):
            seatings = list(islice(bench.seatings(task, self.heeds_peak), _MOST_SEATINGS + 1))
            ways = [Placed(task, seats, bench.earliest(task, seats)) for seats in seatings]
            self._is_whole &= len(seatings) <= _MOST_SEATINGS
            self.steps += 1 + len(ways)
            if not ways or min(way.start for way in ways) + work.tail[task] >= self.end:
                return []
            options += ways
        if self.best and bench.placed:  # the first schedule is never given up half way
            options = [option for option in options if self._turn(option) > self._turn(bench.placed[-1])]
        return sorted(options, key=self._turn)[::-1] if options else []

    def _turn(self, option: Placed) -> tuple[Ticks, bool, int]:
        """Of tasks that start together, those of no time go first, in the order of precedence."""
        takes_time = self.work.time[option.task] > 0
        return option.start, takes_time, self._rank[option.task] if takes_time else option.task

    def _place(self, option: Placed) -> None:
        self._bench.place(*option)
        self._available.remove(self._rank[option.task])
        for other in self.work.after[option.task]:
            self._waiting[other] -= 1
            if not self._waiting[other]:
                insort(self._available, self._rank[other])

    def _take_back(self) -> None:
        task = self._bench.take_back()
        insort(self._available, self._rank[task])
        for other in self.work.after[task]:
            if not self._waiting[other]:
                self._available.remove(self._rank[other])
            self._waiting[other] += 1
