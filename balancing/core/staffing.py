"""A plan's staffing as crews or as teams."""

import math
from fractions import Fraction

import numpy as np

from balancing.core.multi_manning import LEFT, NO_AREA, RIGHT, MultiManning
from balancing.core.problem import NO_LIMIT
from balancing.core.staffing_options import StaffingOptions
from balancing.core.station_sums import Measure
from balancing.model.line import SIDES
from balancing.model.roster import Roster
from balancing.planning.plan import Plan


def time_measure(plan: Plan, roster: Roster | None) -> Measure:
    """With a roster it holds every row of times, one after another."""
    if roster is None:
        return Measure.of(plan.groups.sums(plan.line.exact.planning), plan.line.exact.tick, [plan.terms.cycle_time])
    rows = [roster.standard, *(with_own_times(roster.standard, own) for own in roster.own if own)]
    return Measure.of([work for row in rows for work in plan.groups.sums(row)], roster.tick, [])


def with_own_times(standard: list[int], own: dict[int, int]) -> list[int]:
    row = list(standard)
    for place, work in own.items():
        row[place] = work
    return row


def make_staffing_options(plan: Plan, roster: Roster | None, time: Measure) -> StaffingOptions | None:
    table = np.array(time.values, object).reshape(-1, len(plan.groups.members))
    if roster:
        return _from_roster(plan, roster, table)
    return _copies(plan, plan.terms.parallel.max, table) if plan.terms.parallel else None


def _copies(plan: Plan, most: int, time: np.ndarray) -> StaffingOptions:
    terms, exact, need = plan.terms, plan.line.exact, None
    operators = terms.operators or NO_LIMIT
    # Each of a fixed number of stations has an operator, whether it gets work or not.
    added = operators - plan.most_stations if plan.is_count_fixed else NO_LIMIT
    if terms.parallel and terms.parallel.only_long_tasks and terms.cycle_time:
        longest = (max(exact.planning[place] for place in group) * exact.tick for group in plan.groups.members)
        need = np.array([max(1, math.ceil(time / terms.cycle_time)) for time in longest])
        most, added = min(most, int(need.max())), min(added, int((need - 1).sum()))
    headcount = np.arange(1, most + 1)
    can = headcount[:, None] <= np.array(plan.grouping.of_members.most_parallel)
    return StaffingOptions(
        is_roster=False,
        time=time,
        row=np.zeros(most, np.int64),
        headcount=headcount,
        rates=[Fraction(count) for count in range(1, most + 1)],
        can=can if need is None else can & (headcount[:, None] >= need),
        person=[],
        need=need,
        most_operators=operators,
        most_extra_stations=added,
        is_count_fixed=plan.is_count_fixed,
    )


def _from_roster(plan: Plan, roster: Roster, time: np.ndarray) -> StaffingOptions:
    people = sorted(range(len(roster.pace)), key=lambda person: -roster.pace[person])
    rows = np.cumsum([bool(own) for own in roster.own])
    can = np.ones((len(people) + 1, time.shape[1]), np.bool_)
    for crew, person in enumerate(people):
        can[crew, [plan.groups.group_of[place] for place in roster.cannot[person]]] = False
    can[-1] = False
    return StaffingOptions(
        is_roster=True,
        time=time,
        row=np.array([*(rows[person] * bool(roster.own[person]) for person in people), 0]),
        headcount=np.array([*[1] * len(people), 0]),
        rates=[*(roster.pace[person] for person in people), Fraction(0)],
        can=can,
        person=people,
        need=None,
        most_operators=min(len(people), plan.terms.operators or NO_LIMIT),
        most_extra_stations=NO_LIMIT,
        is_count_fixed=plan.is_count_fixed,
    )


def least_times(staffing_options: StaffingOptions) -> np.ndarray:
    """Each task's, among the crews that can do it."""
    is_done = np.zeros(staffing_options.time.shape, np.bool_)
    for row, can in zip(staffing_options.row.tolist(), staffing_options.can, strict=True):
        is_done[row] |= can
    least: np.ndarray = np.where(is_done, staffing_options.time, staffing_options.time.max(axis=0)).min(axis=0)
    return least


def make_multi_manning(plan: Plan) -> MultiManning | None:
    terms = plan.terms
    if not terms.is_multi_manned:
        return None
    tasks, is_two_sided = [plan.line.tasks[place] for (place,) in plan.groups.members], terms.layout == "two_sided"
    operator_slots = len(SIDES) if is_two_sided else min(terms.max_operators, sum(task.crew for task in tasks))
    sides = {"left": LEFT, "right": RIGHT} if is_two_sided else {}
    areas = {area: number for number, area in enumerate(dict.fromkeys(task.area for task in tasks if task.area))}
    return MultiManning(
        operator_slots=operator_slots,
        most=min(operator_slots, terms.max_operators),
        is_two_sided=is_two_sided,
        crew=np.array([task.crew for task in tasks], np.int64),
        able=np.array([sides.get(task.side * (task.crew == 1), 2**operator_slots - 1) for task in tasks], np.int64),
        area=np.array([areas.get(task.area or "", NO_AREA) for task in tasks], np.int64),
        areas=len(areas),
        has_peaks=terms.peak_time is not None,
        most_operators=terms.operators or NO_LIMIT,
        is_count_fixed=plan.is_count_fixed,
    )
