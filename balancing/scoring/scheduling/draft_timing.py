"""Timing a station as its draft has it: in the order listed, and at the starts given."""

import heapq
from collections import Counter
from fractions import Fraction
from itertools import pairwise

from balancing.model.graphs import topological_order
from balancing.scoring.case import Agenda
from balancing.scoring.scheduling.drafts import DraftOperator
from balancing.scoring.scheduling.timetable import Bench, Placed, Seats, Team, Ticks, Work, agendas_of

_ROUNDING = Fraction(1, 10**12)  # JSON cannot carry a third, so a time this near the exact one stands for it


def follow(work: Work, team: Team, draft: list[DraftOperator]) -> list[Placed]:
    """A task without a start begins as soon as it can, after the one listed before it if precedence allows.

    Whatever can start first is placed first, so that no area is kept for a task that is not ready.
    """
    starts = {
        work.number[task.id]: Fraction(task.start) / work.tick
        for operator in draft
        for task in operator.tasks
        if task.start is not None
    }
    bench, followers = Bench(work, team), _followers(work, draft, starts)
    waiting = Counter(other for others in followers for other in others)

    def entry(task: int) -> tuple[bool, Ticks, bool, int, Seats]:
        seats = next(bench.seatings(task, heeds_peak=False))
        start = starts[task] if task in starts else bench.earliest(task, seats)
        return task not in work.fixed, start, work.time[task] > 0, task, seats

    ready = sorted(entry(task) for task in range(len(work.tasks)) if not waiting[task])
    while ready:
        *_, task, _ = noted = heapq.heappop(ready)
        if task in work.fixed and (now := entry(task)) > noted:
            heapq.heappush(ready, now)
            continue
        earliest = bench.earliest(task, seats := entry(task)[-1])
        bench.place(task, seats, _unrounded(starts.get(task, earliest), earliest))
        for other in followers[task]:
            waiting[other] -= 1
            if not waiting[other]:
                heapq.heappush(ready, entry(other))
    return bench.placed


def _followers(work: Work, draft: list[DraftOperator], starts: dict[int, Fraction]) -> list[list[int]]:
    """The untimed tasks that wait for each: by precedence and, unless that makes a circle, by the order listed."""
    needed = [(other, task) for task, before in enumerate(work.before) for other in before]
    listed = [pair for operator in draft for pair in pairwise(work.number[task.id] for task in operator.tasks)]
    for arcs in (needed + listed, needed):
        followers: list[list[int]] = [[] for _ in work.tasks]
        for first, second in (arc for arc in arcs if arc[1] not in starts):
            followers[first].append(second)
        if len(topological_order(followers)) == len(followers):
            break
    return followers


def _unrounded(given: Ticks, exact: Ticks) -> Ticks:
    return exact if abs(Fraction(given - exact)) <= _ROUNDING * exact else given


def with_given_ends(work: Work, team: Team, draft: list[DraftOperator]) -> list[Agenda]:
    """An end that does not match its start is kept, for the checker to report."""
    agendas = agendas_of(work, team, follow(work, team, draft))
    for agenda, operator in zip(agendas, draft, strict=False):
        ends = {task.id: Fraction(task.end) for task in operator.tasks if task.end is not None}
        agenda.steps[:] = [
            step._replace(end=Fraction(_unrounded(ends.get(step.task, step.end), step.end))) for step in agenda.steps
        ]
    return agendas
