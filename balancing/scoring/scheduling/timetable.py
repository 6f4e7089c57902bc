"""One station's tasks, placed one after another on its operators. Times are in the line's ticks."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from operator import add, sub
from typing import NamedTuple

from balancing.model.line import Side
from balancing.scoring.case import Agenda, Case, Step

Ticks = int | Fraction  # a caller's own start need not be whole
Team = Sequence[Side | None]
Seats = tuple[int, ...]  # places in a team


class Work:
    """A station's tasks, numbered in an order that keeps to precedence."""

    def __init__(self, case: Case, ids: list[str], fixed: dict[str, Seats]) -> None:
        line, exact, peak_time = case.line, case.line.exact, case.terms.peak_time
        self.number = {task: number for number, task in enumerate(ids)}
        self.tasks = [line.tasks[line.position[task]] for task in ids]
        self.time = [exact.planning[line.position[task]] for task in ids]
        self.by_model = [exact.by_model[line.position[task]] if peak_time else [] for task in ids]
        self.peak = (peak_time or 0) // exact.model_tick
        self.tick = exact.tick
        self.fixed = {self.number[task]: seats for task, seats in fixed.items()}
        self.before = [{self.number[one] for one in task.predecessors if one in self.number} for task in self.tasks]
        self.after: list[list[int]] = [[] for _ in ids]
        self.tail = list(self.time)  # the longest path from its start
        for task in reversed(range(len(ids))):
            for other in self.before[task]:
                self.after[other].append(task)
                self.tail[other] = max(self.tail[other], self.time[other] + self.tail[task])
        self.total = sum(
            time * len(self.fixed.get(task) or range(self.tasks[task].crew)) for task, time in enumerate(self.time)
        )

    def able(self, task: int, team: Team) -> list[int]:
        wanted = self.tasks[task].side if self.tasks[task].crew == 1 else "either"
        return [seat for seat, side in enumerate(team) if side is None or wanted in ("either", side)]

    def suits(self, team: Team) -> bool:
        free = (task for task in range(len(self.tasks)) if task not in self.fixed)
        return all(len(self.able(task, team)) >= self.tasks[task].crew for task in free)


class Placed(NamedTuple):
    task: int
    seats: Seats
    start: Ticks


class Bench:
    def __init__(self, work: Work, team: Team) -> None:
        self.work, self.team = work, team
        self.placed: list[Placed] = []
        self.free: list[Ticks] = [0] * len(team)
        self.waited: Ticks = 0
        self._end: dict[int, Ticks] = {}
        self._area_free: dict[str | None, Ticks] = {}
        self._sums = [[0] * len(work.by_model[0] if work.tasks else ()) for _ in team]
        self._undo: list[tuple[list[Ticks], Ticks, Ticks]] = []

    def seatings(self, task: int, heeds_peak: bool) -> Iterator[Seats]:
        """The first to be free come first. Among operators who are alike, they are as good as any."""
        work, crew = self.work, self.work.tasks[task].crew
        able = sorted(work.able(task, self.team) or range(len(self.team)), key=self.free.__getitem__)
        if task in work.fixed:
            yield work.fixed[task]
        elif not (heeds_peak or work.fixed or self.team[0]):
            yield tuple(able[:crew])
        else:
            roomy = [seat for seat in able if not heeds_peak or self._has_room(seat, task)]
            yield from combinations(roomy, min(crew, len(able)))

    def _has_room(self, seat: int, task: int) -> bool:
        return bool(max(map(add, self._sums[seat], self.work.by_model[task])) <= self.work.peak)

    def earliest(self, task: int, seats: Seats) -> Ticks:
        area = self.work.tasks[task].area
        return max(
            self._area_free.get(area, 0) if area else 0,
            *(self.free[seat] for seat in seats),
            *(self._end.get(other, 0) for other in self.work.before[task]),
        )

    def place(self, task: int, seats: Seats, start: Ticks) -> None:
        area, end = self.work.tasks[task].area, start + self.work.time[task]
        self._undo.append((self.free.copy(), self.waited, self._area_free.get(area, 0)))
        self.placed.append(Placed(task, seats, start))
        self._end[task], self._area_free[area] = end, max(end, self._area_free.get(area, 0))
        for seat in seats:
            self.waited += start - self.free[seat]
            self.free[seat] = max(end, self.free[seat])
            self._sums[seat] = list(map(add, self._sums[seat], self.work.by_model[task]))

    def take_back(self) -> int:
        task, seats, _ = self.placed.pop()
        self.free, self.waited, self._area_free[self.work.tasks[task].area] = self._undo.pop()
        del self._end[task]
        for seat in seats:
            self._sums[seat] = list(map(sub, self._sums[seat], self.work.by_model[task]))
        return task


def agendas_of(work: Work, team: Team, placed: list[Placed]) -> list[Agenda]:
    agendas = [Agenda(side, []) for side in team]
    for task, seats, start in sorted(placed, key=lambda one: (one.start, work.time[one.task], one.task)):
        for seat in seats:
            agendas[seat].steps.append(
                Step(work.tasks[task].id, start * work.tick, (start + work.time[task]) * work.tick)
            )
    return agendas
