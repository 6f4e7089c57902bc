"""This module chooses the operators of each multi-manned station, and their agendas, where the user has not.

The user may have written a draft for a station, which lists operators with some or all of the station's tasks. A draft
that gives any start is followed as it is. Every other station is scheduled with more and more operator slots, and one
of these candidate schedules is chosen. A set of slots is described by the side of each, which is None unless the line
is two-sided. A schedule's makespan is the time at which its last task ends, in the line's ticks.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator

from balancing.model.faults import listing
from balancing.model.graphs import topological_order
from balancing.model.line import SIDES, Side
from balancing.scoring.case import Agenda, Case
from balancing.scoring.schedules import last_end
from balancing.scoring.scheduling.draft_timing import agendas_from_draft, follow_draft
from balancing.scoring.scheduling.drafts import DraftOperator, Drafts
from balancing.scoring.scheduling.schedule_search import StationSchedule, search_schedule
from balancing.scoring.scheduling.timetable import Slots, SlotSides, StationWork, Ticks, to_agendas


def choose_agendas(case: Case, drafts: Drafts, max_steps: int) -> dict[int, list[Agenda]]:
    """Return each station's agendas, for the fewest operators who meet the cycle time.

    If the terms give no cycle time, aim at the shortest one that the line can have. The stations that need a search
    share `max_steps` equally. Anything that may surprise the user is added to `case.warnings`.
    """
    agendas: dict[int, list[Agenda]] = {}
    open_stations: dict[int, _StationScheduler] = {}
    for station, scheduler in _make_schedulers(case, drafts).items():
        if scheduler.needs_no_search:
            agendas[station] = scheduler.agendas_as_drafted()
        else:
            open_stations[station] = scheduler

    schedules = _choose_schedules(case, open_stations, agendas, max_steps)
    reordered_stations = []
    for station, scheduler in open_stations.items():
        agendas[station] = scheduler.agendas_of(schedules[station])
        if not scheduler.keeps_listed_order(agendas[station]):
            reordered_stations.append(station)

    _warn_of_inconclusive_searches(case, schedules)
    if reordered_stations:
        case.warnings.append(
            f"At station {listing(reordered_stations)} the tasks were put in another order than listed, "
            "which works better. To keep an order, give the starts."
        )
    _warn_of_idle_operators(case, agendas)
    return agendas


def _make_schedulers(case: Case, drafts: Drafts) -> dict[int, "_StationScheduler"]:
    """Return a scheduler for each station that has tasks or a draft, lowest station first."""
    line = case.line
    ordered_tasks = case.group_by_station(line.tasks[index].id for index in topological_order(line.successors))
    return {
        station: _StationScheduler(case, ordered_tasks.get(station, []), drafts.get(station, []))
        for station in sorted({*ordered_tasks, *drafts})
    }


def _choose_schedules(
    case: Case, open_stations: dict[int, "_StationScheduler"], fixed_agendas: dict[int, list[Agenda]], max_steps: int
) -> dict[int, StationSchedule]:
    """Search for each open station's candidate schedules, and choose one. `fixed_agendas` are the other stations'."""
    cycle_time = case.terms.cycle_time
    cycle_ticks = None if cycle_time is None else cycle_time // case.line.exact.tick
    steps_per_station = max_steps // max(1, len(open_stations))
    candidates = {
        station: list(scheduler.candidate_schedules(cycle_ticks, steps_per_station))
        for station, scheduler in open_stations.items()
    }
    target = _shortest_cycle(case, fixed_agendas, list(candidates.values())) if cycle_ticks is None else cycle_ticks
    return {station: _best_schedule(schedules, target) for station, schedules in candidates.items()}


def _best_schedule(candidates: list[StationSchedule], target: Ticks) -> StationSchedule:
    """Return the candidate with the fewest operators that ends by `target`, or the shortest if none does.

    Meeting the peak time comes before either.
    """

    def rank(schedule: StationSchedule) -> tuple[bool, Ticks, int]:
        overrun = max(0, schedule.makespan - target)
        return not schedule.meets_peak_time, overrun, len(schedule.sides)

    return min(candidates, key=rank)


def _shortest_cycle(
    case: Case, fixed_agendas: dict[int, list[Agenda]], candidates_by_station: list[list[StationSchedule]]
) -> Ticks:
    """Return the shortest cycle time, in ticks, that the fixed agendas and the other stations' candidates allow.

    That is the makespan of the slowest station at its quickest, or a longer one if the cap on the line's operators
    leaves too few people for that. If the cap cannot be met at all, it is the longest makespan of all.
    """
    fixed_makespans = [last_end(agendas) / case.line.exact.tick for agendas in fixed_agendas.values()]
    best_makespans = [_best_schedule(candidates, target=0).makespan for candidates in candidates_by_station]
    shortest: Ticks = max([*fixed_makespans, *best_makespans], default=0)
    max_headcount = case.terms.operators
    if not max_headcount:
        return shortest
    fixed_headcount = sum(len(agendas) for agendas in fixed_agendas.values())

    def has_enough_operators(target: Ticks) -> bool:
        chosen = (_best_schedule(candidates, target) for candidates in candidates_by_station)
        return fixed_headcount + sum(len(schedule.sides) for schedule in chosen) <= max_headcount

    makespans = {shortest}
    for candidates in candidates_by_station:
        makespans.update(schedule.makespan for schedule in candidates if schedule.makespan > shortest)
    targets = sorted(makespans)
    first_feasible = bisect_left(targets, True, key=has_enough_operators)
    return targets[min(first_feasible, len(targets) - 1)]


def _warn_of_inconclusive_searches(case: Case, schedules: dict[int, StationSchedule]) -> None:
    """Warn of the stations that were not made to fit a given cycle time, although a longer search might succeed."""
    if not case.terms.cycle_time:
        return
    if stations := [station for station, schedule in schedules.items() if not schedule.is_conclusive]:
        case.warnings.append(
            f"A short search found no schedule that fits station {listing(stations)}, but did not rule one out."
        )


def _warn_of_idle_operators(case: Case, agendas_by_station: dict[int, list[Agenda]]) -> None:
    """Warn of the stations that have an operator without tasks, since that operator still counts in the metrics."""
    stations = []
    for station, agendas in sorted(agendas_by_station.items()):
        if any(not agenda.steps for agenda in agendas):
            stations.append(station)
    if stations:
        case.warnings.append(f"An operator counts even with no tasks, as one has at station {listing(stations)}.")


class _StationScheduler:
    """Schedules one station around its draft, which may be empty. The draft's operators take the first slots."""

    def __init__(self, case: Case, task_ids: list[str], draft: list[DraftOperator]) -> None:
        fixed_slots: dict[str, Slots] = defaultdict(tuple)
        has_given_starts = False
        for slot, operator in enumerate(draft):
            for task in operator.tasks:
                fixed_slots[task.id] += (slot,)
                if task.start is not None:
                    has_given_starts = True
        self.needs_no_search = has_given_starts or not task_ids
        self._work = StationWork(case, task_ids, fixed_slots)
        self._draft = draft
        self._terms = case.terms
        self._lists_every_task = len(fixed_slots) == len(task_ids)

    def agendas_as_drafted(self) -> list[Agenda]:
        """Return the agendas that follow the draft, with the fewest slots that can do the station's tasks."""
        fewest_slots = self._slot_options()[0]
        return agendas_from_draft(self._work, fewest_slots, self._draft)

    def candidate_schedules(self, target: int | None, max_steps: int) -> Iterator[StationSchedule]:
        """Yield schedules with more and more operators, until one meets `target` or more operators would not help.

        A `target` of None asks for schedules that are as short as possible. If the draft lists every task, its own
        order comes first, and another order is searched for only if that one misses the target.
        """
        work = self._work
        slot_options = self._slot_options()
        if self._lists_every_task:
            as_listed = self._schedule_as_listed(slot_options[0])
            yield as_listed
            if target is None or as_listed.makespan <= target:
                return
        if target is not None:
            large_enough = [sides for sides in slot_options if work.total_load <= target * len(sides)]
            slot_options = large_enough if large_enough else slot_options[-1:]

        search_target = 0 if target is None else target
        good_enough = max(search_target, *work.tails)  # No number of operators beats the longest chain of tasks.
        for sides in slot_options:
            schedule = search_schedule(work, sides, search_target, max_steps // len(slot_options))
            if self._lists_every_task:
                # The draft fixes every operator's load, so the peak time must not decide between the two orders.
                yield schedule._replace(meets_peak_time=True)
            else:
                yield schedule
            if schedule.meets_peak_time and schedule.makespan <= good_enough:
                return

    def _schedule_as_listed(self, sides: SlotSides) -> StationSchedule:
        """Return the schedule that follows the order of a draft that lists every task.

        It counts as conclusive and as meeting the peak time, since the user made every choice that bears on those.
        """
        bookings = follow_draft(self._work, sides, self._draft)
        makespan = max(booking.start + self._work.times[booking.task] for booking in bookings)
        return StationSchedule(sides, bookings, makespan, meets_peak_time=True, is_conclusive=True)

    def _slot_options(self) -> list[SlotSides]:
        """Return the sets of slots to try, smallest first: the draft's operators, and more for any unlisted tasks.

        If no set can do the tasks within `max_operators`, return a single one that breaks a rule, for the checker to
        report.
        """
        drafted_sides = self._drafted_sides()
        if self._lists_every_task:
            return [drafted_sides]
        options = self._with_extra_slots(drafted_sides)
        capable = [sides for sides in options if sides and self._work.can_be_done_by(sides)]
        if not capable:
            return options[-1:]
        max_headcount = max(self._terms.max_operators, len(drafted_sides))
        allowed = [sides for sides in capable if len(sides) <= max_headcount]
        return allowed if allowed else capable[:1]

    def _with_extra_slots(self, drafted_sides: list[Side | None]) -> list[SlotSides]:
        """Return the draft's slots as they are, and then with each possible addition, smallest first."""
        options: list[SlotSides] = [drafted_sides]
        if self._terms.layout == "two_sided":
            free_sides = [side for side in SIDES if side not in drafted_sides]
            options += [[*drafted_sides, side] for side in free_sides]
            if len(free_sides) > 1:
                options.append([*drafted_sides, *free_sides])
        else:
            max_extra_slots = self._terms.max_operators - len(drafted_sides)
            options += [drafted_sides + [None] * count for count in range(1, max_extra_slots + 1)]
        return options

    def _drafted_sides(self) -> list[Side | None]:
        """Return the side of each of the draft's operators, choosing the missing ones if the line is two-sided.

        An operator takes the side that more of their tasks name, unless only the other side is free. The operator with
        the strongest preference chooses first.
        """
        sides = [operator.side for operator in self._draft]
        if self._terms.layout != "two_sided":
            return sides
        preferences = {
            slot: self._preference_for_right(operator)
            for slot, operator in enumerate(self._draft)
            if operator.side is None
        }
        for slot in sorted(preferences, key=lambda slot: -abs(preferences[slot])):
            preferred, opposite = reversed(SIDES) if preferences[slot] > 0 else SIDES
            is_only_opposite_free = preferred in sides and opposite not in sides
            sides[slot] = opposite if is_only_opposite_free else preferred
        return sides

    def _preference_for_right(self, operator: DraftOperator) -> int:
        """Return how many more of an operator's tasks must be done from the right than from the left."""
        work = self._work
        task_sides = [work.tasks[work.number_of[task.id]].side for task in operator.tasks]
        return task_sides.count("right") - task_sides.count("left")

    def agendas_of(self, schedule: StationSchedule) -> list[Agenda]:
        """Convert a schedule to agendas. An operator without tasks is left out, unless the draft lists them."""
        agendas = to_agendas(self._work, schedule.sides, schedule.bookings)
        return [agenda for slot, agenda in enumerate(agendas) if agenda.steps or slot < len(self._draft)]

    def keeps_listed_order(self, agendas: list[Agenda]) -> bool:
        """Tell whether each operator does their listed tasks in the draft's order, ignoring tasks that take no time."""
        work = self._work
        for operator, agenda in zip(self._draft, agendas, strict=False):
            listed_order = [task.id for task in operator.tasks if work.times[work.number_of[task.id]] > 0]
            scheduled_order = [
                step.task
                for step in agenda.steps
                if step.end > step.start and work.number_of[step.task] in work.fixed_slots
            ]
            if listed_order != scheduled_order:
                return False
        return True
