"""This module builds the schedule of one multi-manned station, by placing its tasks one after another.

In such a station several operators work on the same unit. Each fills an operator slot, numbered from 0, which has a
side if the line is two-sided. A task occupies one slot for each member of its crew, and also its area of the product,
if it names one. The station's tasks are numbered from 0 too. Times are in ticks, the unit in which all the line's task
times are whole numbers. The peak time, if there is one, caps each operator's load for each model.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from operator import add, sub
from typing import NamedTuple

from balancing.model.line import Side
from balancing.scoring.case import Agenda, AgendaStep, Case

Ticks = int | Fraction  # A start that the user gives need not be a whole number of ticks.
SlotSides = Sequence[Side | None]  # The side of each operator slot, or None for each if the line is not two-sided.
Slots = tuple[int, ...]  # The operator slots that do one task together.


class StationWork:
    """The tasks of one station, with the data that scheduling needs. The lists are indexed by task number."""

    def __init__(self, case: Case, task_ids: list[str], fixed_slots: dict[str, Slots]) -> None:
        """Give the tasks numbers in the order of `task_ids`, which must list every task after its predecessors.

        `fixed_slots` gives the operators of the tasks for which the user has chosen them.
        """
        line = case.line
        exact = line.exact
        peak_time = case.terms.peak_time
        line_indexes = [line.position[task_id] for task_id in task_ids]
        self.number_of = {task_id: number for number, task_id in enumerate(task_ids)}
        self.tasks = [line.tasks[index] for index in line_indexes]
        self.times = [exact.planning[index] for index in line_indexes]
        self.tick = exact.tick
        self.fixed_slots = {self.number_of[task_id]: slots for task_id, slots in fixed_slots.items()}

        # The models' times matter only under a peak time. They and that cap have a tick of their own.
        self.model_count = len(line.models) if peak_time else 0
        self.model_times = [exact.by_model[index] if peak_time else [] for index in line_indexes]
        self.max_model_load = (peak_time or 0) // exact.model_tick

        self.predecessors = [self._numbers_in_station(task.predecessors) for task in self.tasks]
        self.successors: list[list[int]] = [[] for _ in task_ids]
        self.tails = list(self.times)  # A task's tail is the longest chain of work that begins with the task.
        for task in reversed(range(len(task_ids))):
            for predecessor in self.predecessors[task]:
                self.successors[predecessor].append(task)
                self.tails[predecessor] = max(self.tails[predecessor], self.times[predecessor] + self.tails[task])
        self.total_load = sum(time * self._headcount(task) for task, time in enumerate(self.times))

    def _numbers_in_station(self, task_ids: list[str]) -> set[int]:
        """Return the numbers of those of the tasks that belong to this station."""
        return {self.number_of[task_id] for task_id in task_ids if task_id in self.number_of}

    def _headcount(self, task: int) -> int:
        """Return how many operators do a task: those whom the user chose, or else as many as its crew needs."""
        if task in self.fixed_slots:
            return len(self.fixed_slots[task])
        return self.tasks[task].crew

    def eligible_slots(self, task: int, sides: SlotSides) -> list[int]:
        """Return the slots whose side suits a task. A crew of several takes both sides, whichever the task names."""
        required_side = self.tasks[task].side if self.tasks[task].crew == 1 else "either"
        return [slot for slot, side in enumerate(sides) if side is None or required_side in ("either", side)]

    def can_be_done_by(self, sides: SlotSides) -> bool:
        """Tell whether these slots include an eligible crew for each task whose operators the user has not chosen."""
        open_tasks = (task for task in range(len(self.tasks)) if task not in self.fixed_slots)
        return all(len(self.eligible_slots(task, sides)) >= self.tasks[task].crew for task in open_tasks)


class Booking(NamedTuple):
    """A task's place in a timetable: who does it, and when they start."""

    task: int
    slots: Slots
    start: Ticks


class _UndoRecord(NamedTuple):
    """The parts of a timetable that one booking overwrote."""

    slot_free_at: list[Ticks]
    total_wait: Ticks
    area_free_at: Ticks


class Timetable:
    """A partial schedule of one station. Bookings are added at its end, and the last one can be undone."""

    def __init__(self, work: StationWork, sides: SlotSides) -> None:
        self.work = work
        self.sides = sides
        self.bookings: list[Booking] = []
        self.slot_free_at: list[Ticks] = [0] * len(sides)
        self.total_wait: Ticks = 0  # The time that all operators together have spent waiting before their tasks.
        self._task_end: dict[int, Ticks] = {}
        self._area_free_at: dict[str | None, Ticks] = {}  # The entry for None, which is no area, delays no task.
        self._model_loads = [[0] * work.model_count for _ in sides]  # Indexed by slot, and then by model.
        self._undo_records: list[_UndoRecord] = []

    def slot_choices(self, task: int, respects_peak: bool) -> Iterator[Slots]:
        """Yield each set of slots that is worth trying for a task, beginning with those that are free first.

        With `respects_peak`, leave out the slots that the task would take over the peak time. If no slot is on the
        task's side, or there are too few for its crew, make do with those that exist. The checker reports that.
        """
        work = self.work
        if task in work.fixed_slots:
            yield work.fixed_slots[task]
            return
        crew = work.tasks[task].crew
        slots = work.eligible_slots(task, self.sides)
        if not slots:
            slots = list(range(len(self.sides)))
        slots.sort(key=self.slot_free_at.__getitem__)
        has_sides = self.sides[0] is not None
        if not (respects_peak or work.fixed_slots or has_sides):
            # The operators are interchangeable, so those who are free first are as good as any.
            yield tuple(slots[:crew])
            return
        headcount = min(crew, len(slots))
        if respects_peak:
            slots = [slot for slot in slots if self._stays_within_peak(slot, task)]
        yield from combinations(slots, headcount)

    def _stays_within_peak(self, slot: int, task: int) -> bool:
        """Tell whether a slot can take a task without exceeding the peak time for any model."""
        heaviest_load: int = max(map(add, self._model_loads[slot], self.work.model_times[task]))
        return heaviest_load <= self.work.max_model_load

    def earliest_start(self, task: int, slots: Slots) -> Ticks:
        """Return the time by which the slots and the task's area are free, and its booked predecessors have ended."""
        area = self.work.tasks[task].area
        return max(
            self._area_free_at.get(area, 0) if area else 0,
            *(self.slot_free_at[slot] for slot in slots),
            *(self._task_end.get(predecessor, 0) for predecessor in self.work.predecessors[task]),
        )

    def book(self, booking: Booking) -> None:
        """Add a booking. Its start is not checked, because a start that the user gives may overlap other tasks."""
        task, slots, start = booking
        end = start + self.work.times[task]
        area = self.work.tasks[task].area
        area_free_at = self._area_free_at.get(area, 0)
        self._undo_records.append(_UndoRecord(self.slot_free_at.copy(), self.total_wait, area_free_at))
        self.bookings.append(booking)
        self._task_end[task] = end
        self._area_free_at[area] = max(end, area_free_at)
        for slot in slots:
            self.total_wait += start - self.slot_free_at[slot]
            self.slot_free_at[slot] = max(end, self.slot_free_at[slot])
            self._model_loads[slot] = list(map(add, self._model_loads[slot], self.work.model_times[task]))

    def undo_last_booking(self) -> int:
        """Remove the last booking, and return its task."""
        task, slots, _ = self.bookings.pop()
        record = self._undo_records.pop()
        self.slot_free_at = record.slot_free_at
        self.total_wait = record.total_wait
        self._area_free_at[self.work.tasks[task].area] = record.area_free_at
        del self._task_end[task]
        for slot in slots:
            self._model_loads[slot] = list(map(sub, self._model_loads[slot], self.work.model_times[task]))
        return task


def to_agendas(work: StationWork, sides: SlotSides, bookings: list[Booking]) -> list[Agenda]:
    """Convert bookings to one agenda for each slot, in order of time, with the line's task ids and time unit."""
    agendas = [Agenda(side, []) for side in sides]
    chronological = sorted(bookings, key=lambda booking: (booking.start, work.times[booking.task], booking.task))
    for task, slots, start in chronological:
        end = start + work.times[task]
        step = AgendaStep(work.tasks[task].id, start * work.tick, end * work.tick)
        for slot in slots:
            agendas[slot].steps.append(step)
    return agendas
