"""Timing a station as its draft has it: in the order listed, and at the starts given."""

from fractions import Fraction
from itertools import pairwise

from balancing.model.graphs import topological_order
from balancing.scoring.case import Agenda
from balancing.scoring.timing.bench import Bench, Placed, Team, Ticks, Work, agendas_of
from balancing.scoring.timing.drafts import DraftOperator

_ROUNDING = Fraction(1, 10**12)  # JSON cannot carry a third, so a time this near the exact one stands for it


def follow(work: Work, team: Team, draft: list[DraftOperator]) -> list[Placed]:
    """A task without a start begins as soon as it can, after the one listed before it if precedence allows."""
    listed = [[work.number[task.id] for task in operator.tasks] for operator in draft]
    starts = {
        work.number[task.id]: Fraction(task.start) / work.tick
        for operator in draft
        for task in operator.tasks
        if task.start is not None
    }
    bench = Bench(work, team)
    for task in _sequence(work, listed, starts):
        seats = next(bench.seatings(task, heeds_peak=False))
        earliest = bench.earliest(task, seats)
        bench.place(task, seats, _unrounded(starts.get(task, earliest), earliest))
    return bench.placed


def _sequence(work: Work, listed: list[list[int]], starts: dict[int, Fraction]) -> list[int]:
    """By their starts, given or expected, with each untimed task behind all that it waits for."""
    expected: dict[int, Ticks] = {}
    for tasks in listed:
        clock: Ticks = 0
        for task in tasks:
            expected[task] = starts.get(task, max(clock, expected.get(task, 0)))
            clock = expected[task] + work.time[task]
    order = sorted(
        range(len(work.tasks)), key=lambda task: (task not in expected, expected.get(task, 0), work.time[task] > 0)
    )
    place = {task: place for place, task in enumerate(order)}
    needed = [(other, task) for task, before in enumerate(work.before) for other in before]
    for arcs in (needed + [pair for tasks in listed for pair in pairwise(tasks)], needed):
        followers: list[list[int]] = [[] for _ in order]
        for first, second in (arc for arc in arcs if arc[1] not in starts):
            followers[place[first]].append(place[second])
        if len(sequence := topological_order(followers)) == len(order):
            break
    return [order[place] for place in sequence]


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
