"""This module searches briefly for a short schedule of one multi-manned station, given its operator slots.

The search is a depth-first branch and bound, which restarts with random priorities and a growing budget of steps. It
is plain Python, because the API process scores balances and loads no solver.

Tasks are known by their numbers in the `StationWork`, and times are in whole ticks. A task's tail is the longest chain
of work that begins with it. The makespan is the time at which the last task ends. The peak time, if there is one, caps
each operator's load for each model.
"""

import math
import random
from bisect import insort
from itertools import islice
from typing import NamedTuple

from balancing.scoring.scheduling.timetable import Booking, SlotSides, StationWork, Ticks, Timetable

# These limit the tasks on which a node of the search branches, and the choices of slots for each task. A run that
# exceeds either may leave branches out, and so proves nothing.
_MAX_CANDIDATE_TASKS = 24
_MAX_SLOT_CHOICES = 8

_FIRST_RUN_STEPS_PER_TASK = 30
_RUN_GROWTH = 1.3  # Each run may take this many times as many steps as the one before.
_PRIORITY_NOISE = (0.5, 1.5)  # In every run but the first, each priority is multiplied by a factor from this range.


class StationSchedule(NamedTuple):
    """A complete schedule of one station, and what is known about its quality."""

    sides: SlotSides
    bookings: list[Booking]
    makespan: Ticks
    meets_peak_time: bool
    is_conclusive: bool  # It meets the target, or no schedule with these slots can.


def search_schedule(work: StationWork, sides: SlotSides, target: int, max_steps: int) -> StationSchedule:
    """Return a schedule that ends by `target`, or else the shortest one that is found in about `max_steps` steps.

    If no schedule is found that meets the peak time, a second search ignores the peak time.
    """
    has_peak_time = work.model_count > 0
    search = _StationSearch(work, sides, target, respects_peak=has_peak_time)
    search.run_with_restarts(max_steps)
    meets_peak_time = True
    if has_peak_time and not search.best_bookings:
        meets_peak_time = False
        search = _StationSearch(work, sides, target, respects_peak=False)
        search.run_with_restarts(max_steps)
    assert not isinstance(search.best_makespan, float)  # A search that ignores the peak time always finds a schedule.
    is_conclusive = search.is_conclusive and meets_peak_time
    return StationSchedule(sides, search.best_bookings, search.best_makespan, meets_peak_time, is_conclusive)


class _StationSearch:
    """The search for one station's schedule. It keeps the best schedule and the count of steps from run to run.

    Tasks are booked in the order of their starts, each as early as it can start, so a run meets no schedule twice.
    """

    def __init__(self, work: StationWork, sides: SlotSides, target: int, respects_peak: bool) -> None:
        self.best_bookings: list[Booking] = []
        self.best_makespan: Ticks | float = math.inf
        self.is_conclusive = False  # It becomes true once the target is met, or the best schedule is proved optimal.
        self._work = work
        self._sides = sides
        self._respects_peak = respects_peak
        self._steps = 0
        # No schedule is shorter than an even split of the load, or than any chain of tasks.
        even_split = (work.total_load + len(sides) - 1) // len(sides)
        self._target = max(target, even_split, *work.tails)

    def run_with_restarts(self, max_steps: int) -> None:
        """Run the search once, and then again with ever more steps, until it is conclusive or the steps are used up."""
        steps_per_run = _FIRST_RUN_STEPS_PER_TASK * len(self._work.tasks)
        self._run(rng=None, step_limit=min(max_steps, steps_per_run))
        rng = random.Random(0)
        while not self.is_conclusive and self._steps < max_steps:
            steps_per_run = int(steps_per_run * _RUN_GROWTH)
            self._run(rng, step_limit=min(max_steps, self._steps + steps_per_run))

    def _run(self, rng: random.Random | None, step_limit: int) -> None:
        """Search depth first until the target is met, the tree is exhausted or the count of steps reaches the limit."""
        self._start_run(rng)
        stack = [self._branches()]  # Each level holds the bookings that are still to be tried at that depth.
        while stack and self._may_continue(step_limit):
            if not stack[-1]:
                stack.pop()
                if stack:
                    self._undo_last_booking()
                continue
            self._book(stack[-1].pop())
            if not self._ready_ranks:  # Every task is booked.
                self._keep_if_best()
                if self.best_makespan <= self._target:
                    break
            stack.append(self._branches())
        is_exhausted = not stack and self._has_tried_every_branch
        self.is_conclusive = self.best_makespan <= self._target or is_exhausted

    def _start_run(self, rng: random.Random | None) -> None:
        """Empty the timetable and rank the tasks, longest tail first. If `rng` is given, it adds noise to the tails."""
        work = self._work
        self._timetable = Timetable(work, self._sides)
        self._has_tried_every_branch = True
        priorities = work.tails if rng is None else [tail * rng.uniform(*_PRIORITY_NOISE) for tail in work.tails]
        self._task_at_rank = sorted(range(len(priorities)), key=lambda task: -priorities[task])
        self._rank_of = {task: rank for rank, task in enumerate(self._task_at_rank)}
        self._unbooked_predecessors = [len(predecessors) for predecessors in work.predecessors]
        # A task is ready if it is not booked but all its predecessors are. Their ranks are kept sorted.
        ready_tasks = [task for task, count in enumerate(self._unbooked_predecessors) if not count]
        self._ready_ranks = sorted(self._rank_of[task] for task in ready_tasks)

    def _may_continue(self, step_limit: int) -> bool:
        """Tell whether a run may go on. A search that ignores the peak time may always finish its first schedule."""
        if self._steps < step_limit:
            return True
        return not self.best_bookings and not self._respects_peak

    def _keep_if_best(self) -> None:
        """Keep the timetable's complete schedule if it is shorter than the best one so far."""
        makespan = max(self._timetable.slot_free_at)
        if makespan < self.best_makespan:
            self.best_makespan = makespan
            self.best_bookings = list(self._timetable.bookings)

    def _branches(self) -> list[Booking]:
        """Return the bookings that may come next, the most promising last, or none if no better schedule can follow."""
        if self._has_lost_too_much_time():
            return []
        if len(self._ready_ranks) > _MAX_CANDIDATE_TASKS:
            self._has_tried_every_branch = False
        branches: list[Booking] = []
        for rank in self._ready_ranks[:_MAX_CANDIDATE_TASKS]:
            task = self._task_at_rank[rank]
            bookings = self._possible_bookings(task)
            if not bookings:
                return []
            earliest_start = min(booking.start for booking in bookings)
            if earliest_start + self._work.tails[task] >= self.best_makespan:
                return []
            branches += bookings
        # Insisting on the order can lead to a dead end, so it waits until there is a first schedule to fall back on.
        if self.best_bookings and self._timetable.bookings:
            last_key = self._booking_order(self._timetable.bookings[-1])
            branches = [booking for booking in branches if self._booking_order(booking) > last_key]
        branches.sort(key=self._booking_order)
        branches.reverse()
        return branches

    def _has_lost_too_much_time(self) -> bool:
        """Tell whether the load and the time already lost to waiting rule out a schedule shorter than the best.

        No later booking starts before the last one, so a slot that is free earlier than that loses the difference too.
        """
        timetable = self._timetable
        last_start = timetable.bookings[-1].start if timetable.bookings else 0
        lost_time = timetable.total_wait + sum(max(0, last_start - free_at) for free_at in timetable.slot_free_at)
        available_time = (self.best_makespan - 1) * len(self._sides)  # A better schedule ends at least a tick sooner.
        return self._work.total_load + lost_time > available_time

    def _possible_bookings(self, task: int) -> list[Booking]:
        """Return a task's earliest booking for each choice of slots, and count the steps that this takes."""
        timetable = self._timetable
        # One choice beyond the limit is taken, to see whether the limit is exceeded.
        choices = islice(timetable.slot_choices(task, self._respects_peak), _MAX_SLOT_CHOICES + 1)
        bookings = [Booking(task, slots, timetable.earliest_start(task, slots)) for slots in choices]
        if len(bookings) > _MAX_SLOT_CHOICES:
            self._has_tried_every_branch = False
        self._steps += 1 + len(bookings)
        return bookings

    def _booking_order(self, booking: Booking) -> tuple[Ticks, bool, int]:
        """Return the key that gives the one order in which a schedule's bookings are made, which is by start.

        Among tasks that start together, those that take no time go first, in the order of their numbers, which
        respects precedence. The others follow in the order of their ranks.
        """
        takes_time = self._work.times[booking.task] > 0
        tie_break = self._rank_of[booking.task] if takes_time else booking.task
        return booking.start, takes_time, tie_break

    def _book(self, booking: Booking) -> None:
        """Add a booking to the timetable, and update the ready tasks."""
        self._timetable.book(booking)
        self._ready_ranks.remove(self._rank_of[booking.task])
        for successor in self._work.successors[booking.task]:
            self._unbooked_predecessors[successor] -= 1
            if not self._unbooked_predecessors[successor]:
                insort(self._ready_ranks, self._rank_of[successor])

    def _undo_last_booking(self) -> None:
        """Remove the last booking from the timetable, and restore the ready tasks."""
        task = self._timetable.undo_last_booking()
        insort(self._ready_ranks, self._rank_of[task])
        for successor in self._work.successors[task]:
            if not self._unbooked_predecessors[successor]:
                self._ready_ranks.remove(self._rank_of[successor])
            self._unbooked_predecessors[successor] += 1
