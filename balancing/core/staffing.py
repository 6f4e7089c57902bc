"""Translating a plan's staffing for the solvers: into staffing options, or into multi-manned stations.

The solvers' tasks are the plan's `groups`: each lists the places, in the caller's line, of the tasks merged into it.
"""

import math
from fractions import Fraction

import numpy as np

from balancing.core.multi_manning import LEFT, NO_AREA, RIGHT, MultiManning
from balancing.core.problem import NO_LIMIT, Array, Ints
from balancing.core.staffing_options import StaffingOptions
from balancing.core.station_sums import StationSum
from balancing.model.line import SIDES, Task
from balancing.model.roster import Roster
from balancing.planning.plan import Plan

_SLOT_OF_SIDE = {"left": LEFT, "right": RIGHT}


def task_times(plan: Plan, roster: Roster | None) -> StationSum:
    """Return the tasks' times in whole numbers, with the cycle time as their cap.

    With a roster there is no cap. The values are then several rows, one after another: the standard times, and those
    of each person who has times of their own.
    """
    if roster is None:
        return StationSum.of(plan.groups.sums(plan.line.exact.planning), plan.line.exact.tick, [plan.terms.cycle_time])
    times = list(plan.groups.sums(roster.standard))
    for own_times in roster.own:
        if own_times:
            times += plan.groups.sums(with_own_times(roster.standard, own_times))
    return StationSum.of(times, roster.tick, [])


def with_own_times(standard: list[int], own_times: dict[int, int]) -> list[int]:
    """Return the standard times, with one person's own in place of those that the person has."""
    times = list(standard)
    for place, time in own_times.items():
        times[place] = time
    return times


def make_staffing_options(plan: Plan, roster: Roster | None, times: StationSum) -> StaffingOptions | None:
    """Return the options of a line with a roster or with parallel stations, and None for any other line."""
    time_rows = np.array(times.values, object).reshape(-1, len(plan.groups.members))
    if roster:
        return _roster_options(plan, roster, time_rows)
    if plan.terms.parallel:
        return _parallel_options(plan, plan.terms.parallel.max, time_rows)
    return None


def _parallel_options(plan: Plan, max_parallel: int, time_rows: Array) -> StaffingOptions:
    """Return one option for each number of parallel stations, from one up to the most that is of any use."""
    max_operators = plan.terms.operators or NO_LIMIT
    # Each of a fixed number of stations has an operator, whether it gets work or not.
    max_extra_stations = max_operators - plan.max_stations if plan.is_count_fixed else NO_LIMIT
    need = _parallel_stations_of_long_tasks(plan)
    if need is not None:
        max_parallel = min(max_parallel, int(need.max()))
        max_extra_stations = min(max_extra_stations, int((need - 1).sum()))
    headcount = np.arange(1, max_parallel + 1)
    can = headcount[:, None] <= np.array(plan.grouping.group_totals.max_parallel)
    if need is not None:
        can &= headcount[:, None] >= need
    return StaffingOptions(
        is_roster=False,
        time=time_rows,
        row=np.zeros(max_parallel, np.int64),
        headcount=headcount,
        rates=[Fraction(count) for count in range(1, max_parallel + 1)],
        can=can,
        person=[],
        need=need,
        max_total_operators=max_operators,
        max_extra_stations=max_extra_stations,
        is_count_fixed=plan.is_count_fixed,
    )


def _parallel_stations_of_long_tasks(plan: Plan) -> Ints | None:
    """Under `only_long_tasks`, return the parallel stations that each group's longest task needs. Otherwise None."""
    terms = plan.terms
    exact = plan.line.exact
    if not (terms.parallel and terms.parallel.only_long_tasks and terms.cycle_time):
        return None
    need = []
    for group in plan.groups.members:
        longest = max(exact.planning[place] for place in group) * exact.tick
        need.append(max(1, math.ceil(longest / terms.cycle_time)))
    return np.array(need)


def _roster_options(plan: Plan, roster: Roster, time_rows: Array) -> StaffingOptions:
    """Return one option for each person, the fastest first, and a last one for a station without anybody."""
    people = sorted(range(len(roster.pace)), key=lambda person: -roster.pace[person])
    own_row = np.cumsum([bool(own_times) for own_times in roster.own])  # row 0 has the standard times
    rows = [own_row[person] if roster.own[person] else 0 for person in people]
    can = np.ones((len(people) + 1, time_rows.shape[1]), np.bool_)
    for option, person in enumerate(people):
        barred_groups = [plan.groups.group_of[place] for place in roster.cannot[person]]
        can[option, barred_groups] = False
    can[-1] = False
    return StaffingOptions(
        is_roster=True,
        time=time_rows,
        row=np.array([*rows, 0]),
        headcount=np.array([1] * len(people) + [0]),
        rates=[roster.pace[person] for person in people] + [Fraction(0)],
        can=can,
        person=people,
        need=None,
        max_total_operators=min(len(people), plan.terms.operators or NO_LIMIT),
        max_extra_stations=NO_LIMIT,
        is_count_fixed=plan.is_count_fixed,
    )


def min_task_times(options: StaffingOptions) -> Array:
    """Return each task's least time among the staffing options that can do it."""
    is_row_usable = np.zeros(options.time.shape, np.bool_)  # [row, task]
    for row, can in zip(options.row.tolist(), options.can, strict=True):
        is_row_usable[row] |= can
    least: Array = np.where(is_row_usable, options.time, options.time.max(axis=0)).min(axis=0)
    return least


def make_multi_manning(plan: Plan) -> MultiManning | None:
    """Describe the stations and tasks of a multi-manned line, or return None for any other line."""
    terms = plan.terms
    if not terms.is_multi_manned:
        return None
    tasks = [plan.line.tasks[place] for (place,) in plan.groups.members]  # such a line merges no tasks
    is_two_sided = terms.layout == "two_sided"
    slots = len(SIDES) if is_two_sided else min(terms.max_operators, sum(task.crew for task in tasks))
    area_names = dict.fromkeys(task.area for task in tasks if task.area)
    area_numbers = {name: number for number, name in enumerate(area_names)}
    return MultiManning(
        operator_slots=slots,
        max_headcount=min(slots, terms.max_operators),
        is_two_sided=is_two_sided,
        crew=np.array([task.crew for task in tasks], np.int64),
        eligible_slots=np.array([_possible_slots(task, slots, is_two_sided) for task in tasks], np.int64),
        area=np.array([area_numbers[task.area] if task.area else NO_AREA for task in tasks], np.int64),
        areas=len(area_numbers),
        has_peaks=terms.peak_time is not None,
        max_total_operators=terms.operators or NO_LIMIT,
        is_count_fixed=plan.is_count_fixed,
    )


def _possible_slots(task: Task, slots: int, is_two_sided: bool) -> int:
    """Return the set of operator slots that may do the task, as bits. A crew needs both sides, whatever its own."""
    if is_two_sided and task.crew == 1 and task.side in _SLOT_OF_SIDE:
        return _SLOT_OF_SIDE[task.side]
    return (1 << slots) - 1
