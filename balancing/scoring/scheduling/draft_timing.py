"""This module times a multi-manned station by following the user's draft, without searching for anything better.

A draft lists each operator's tasks in order, and may give their starts and ends. Given times are kept even if they
break a rule, so that the checker can report it. Tasks are known by their numbers in the `StationWork`, each operator
has a slot, and times are in the line's ticks until they are turned into agendas.
"""

import heapq
from collections import Counter
from fractions import Fraction
from itertools import chain, pairwise
from typing import NamedTuple

from balancing.model.graphs import topological_order
from balancing.scoring.case import Agenda
from balancing.scoring.scheduling.drafts import DraftOperator
from balancing.scoring.scheduling.timetable import Booking, Slots, SlotSides, StationWork, Ticks, Timetable, to_agendas

# JSON cannot carry a number such as 1/3, so a given time within this share of the exact time stands for the exact time.
_RELATIVE_TOLERANCE = Fraction(1, 10**12)


class _ReadyTask(NamedTuple):
    """A task that waits for no other. The fields are in the order in which they decide which task is booked next."""

    is_unlisted: bool  # The tasks that the draft lists go first.
    start: Ticks
    takes_time: bool  # A task that takes no time goes first, because it delays nothing.
    task: int
    slots: Slots


def follow_draft(work: StationWork, sides: SlotSides, draft: list[DraftOperator]) -> list[Booking]:
    """Book every task of a station, keeping the draft's operators, its starts and, where possible, its order.

    A task without a given start begins as soon as it can, after the task that is listed before it if precedence
    allows. Whichever task can start first is booked first, so that no area is reserved for a task that is not ready.
    """
    given_starts = _given_starts(work, draft)
    dependents = _dependents(work, draft, given_starts)
    waiting_count = Counter(chain.from_iterable(dependents))  # For each task, how many bookings it still waits for.
    timetable = Timetable(work, sides)

    def assess(task: int) -> _ReadyTask:
        """Return when and by whom a task would be done if it were booked next."""
        slots = next(timetable.slot_choices(task, respects_peak=False))
        start = given_starts[task] if task in given_starts else timetable.earliest_start(task, slots)
        is_unlisted = task not in work.fixed_slots
        return _ReadyTask(is_unlisted, start, takes_time=work.times[task] > 0, task=task, slots=slots)

    # A sorted list is a valid heap.
    ready = sorted(assess(task) for task in range(len(work.tasks)) if not waiting_count[task])
    while ready:
        queued = heapq.heappop(ready)
        task = queued.task
        current = assess(task)
        if not current.is_unlisted and current > queued:
            # Other bookings have delayed the task since it was queued, so it may no longer be the first.
            heapq.heappush(ready, current)
            continue
        earliest_start = timetable.earliest_start(task, current.slots)
        timetable.book(Booking(task, current.slots, _snap_to_exact(current.start, earliest_start)))
        for dependent in dependents[task]:
            waiting_count[dependent] -= 1
            if not waiting_count[dependent]:
                heapq.heappush(ready, assess(dependent))
    return timetable.bookings


def _given_starts(work: StationWork, draft: list[DraftOperator]) -> dict[int, Fraction]:
    """Return the start, in ticks, of each task for which the draft gives one."""
    starts = {}
    for operator in draft:
        for task in operator.tasks:
            if task.start is not None:
                starts[work.number_of[task.id]] = Fraction(task.start) / work.tick
    return starts


def _dependents(work: StationWork, draft: list[DraftOperator], given_starts: dict[int, Fraction]) -> list[list[int]]:
    """Return, for each task, the tasks that have to wait for it. A task with a given start waits for nothing.

    A task waits for its predecessors and for the task that its operator does before it. If that would make tasks wait
    for each other in a cycle, the order of the whole draft is dropped, and only precedence counts.
    """
    precedence_arcs = []
    for task, predecessors in enumerate(work.predecessors):
        precedence_arcs += [(predecessor, task) for predecessor in predecessors]
    listed_arcs: list[tuple[int, int]] = []
    for operator in draft:
        listed_arcs += pairwise(work.number_of[task.id] for task in operator.tasks)

    def dependents_by(arcs: list[tuple[int, int]]) -> list[list[int]]:
        dependents: list[list[int]] = [[] for _ in work.tasks]
        for earlier, later in arcs:
            if later not in given_starts:
                dependents[earlier].append(later)
        return dependents

    dependents = dependents_by(precedence_arcs + listed_arcs)
    has_cycle = len(topological_order(dependents)) < len(dependents)
    return dependents_by(precedence_arcs) if has_cycle else dependents


def _snap_to_exact(given: Ticks, exact: Ticks) -> Ticks:
    """Return the exact time if the given time differs from it only by rounding, and otherwise the given time."""
    if abs(Fraction(given - exact)) <= _RELATIVE_TOLERANCE * exact:
        return exact
    return given


def agendas_from_draft(work: StationWork, sides: SlotSides, draft: list[DraftOperator]) -> list[Agenda]:
    """Return the agendas that follow a draft, with the ends that it gives.

    An end that does not match its task's start and time is kept, so that the checker can report it.
    """
    agendas = to_agendas(work, sides, follow_draft(work, sides, draft))
    for agenda, operator in zip(agendas, draft, strict=False):  # There may be more slots than the draft has operators.
        given_ends = {task.id: Fraction(task.end) for task in operator.tasks if task.end is not None}
        for index, step in enumerate(agenda.steps):
            if step.task in given_ends:
                end = _snap_to_exact(given_ends[step.task], step.end)
                agenda.steps[index] = step._replace(end=Fraction(end))
    return agendas
