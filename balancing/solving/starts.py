"""This module gives a search balances to begin with.

They come from the caller, as assignments of task ids to station numbers, or from solving a simpler kind of line whose
balances are valid for the real one too.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from balancing.core.multi_manning import Schedule
from balancing.core.search import Search
from balancing.core.translation import from_case, make_problem, to_case
from balancing.model.contradictions import contradictions
from balancing.planning.plan import Plan
from balancing.planning.resolution import arithmetic_faults
from balancing.scoring.case import Case
from balancing.scoring.checker import find_violations
from balancing.scoring.defaults import make_case
from balancing.solving.rounding import find_any_balance, run_descent
from balancing.solving.station_count import retained_stations, station_count_problem

_SHARE_FOR_A_STRAIGHT_LINE = 0.1
_SHARE_FOR_SINGLE_MANNING = {"min_operators": 0.6, "min_cycle_time": 0.3}  # Other objectives get no such start.
# A start's schedules get this many steps of search. A tighter station is better left to the compiled search.
_MAX_SCHEDULING_STEPS = 20_000


def offer_starts(plan: Plan, search: Search, starts: list[Mapping[str, int]]) -> bool:
    """Offer the search each start that is valid. Return False if the first, which is the caller's own, is not."""
    cases = [_complete_start(plan, search, start) for start in starts]
    for case in cases:
        if case is not None:
            search.offer(*from_case(plan, search.problem, case))
    return not cases or cases[0] is not None


def _complete_start(plan: Plan, search: Search, assignment: Mapping[str, int]) -> Case | None:
    """Add suitable staffing, legs and schedules to an assignment. Return None if the outcome breaks a rule."""
    problem = search.problem
    if problem.staffing:
        is_count_fixed = problem.staffing.is_count_fixed
    else:
        is_count_fixed = problem.objective not in ("min_stations", "efficiency")
    stations = problem.stations if is_count_fixed else max(assignment.values())
    if stations > problem.stations:
        return None
    terms = replace(plan.terms, stations=max(stations, retained_stations(plan)))
    case = make_case(plan.line, assignment, terms, steps=_MAX_SCHEDULING_STEPS)
    return None if find_violations(case) else case


def offer_straight_line(plan: Plan, search: Search) -> None:
    """Give a U-line with zones or `together` groups a first balance, by solving it as a straight line.

    A straight balance is valid for a U-line too. Under those rules it is easier to find, because a straight line can
    be filled from either end, and its groups can be merged into single tasks.
    """
    if plan.terms.layout != "u" or search.best:
        return
    has_groups = len(search.problem.network.together_next) > 0
    if not has_groups and not search.problem.is_zoned:
        return
    straight = plan.with_terms(layout="straight")
    if any(contradictions(plan.line, "straight")) or any(arithmetic_faults(straight)):
        return
    problem = station_count_problem(straight, make_problem(straight))
    with search.stage(problem, search.seconds_left * _SHARE_FOR_A_STRAIGHT_LINE) as stage:
        find_any_balance(stage)
    if stage.best:
        offer_starts(plan, search, [to_case(straight, problem, stage.best).assignment])


def offer_single_manned_line(plan: Plan, search: Search) -> None:
    """Give a multi-manned line balances with one operator to a station, where operators are what is scarce.

    Without sides and crews such balances are valid, and the single-manned search is far better at saving operators.
    """
    multi_manning = search.problem.multi_manning
    time_share = _SHARE_FOR_SINGLE_MANNING.get(search.problem.objective)
    if not multi_manning or not time_share or not search.is_running:
        return
    if multi_manning.is_two_sided or multi_manning.crew.max() > 1:
        return
    single_manned = plan.with_terms(max_operators=1)
    are_operators_scarce = plan.objective == "min_operators" or plan.max_total_operators <= plan.max_stations
    if not are_operators_scarce or any(arithmetic_faults(single_manned)):
        return

    problem = make_problem(single_manned)
    # The single-manned problem merges `together` groups into one task each, and the multi-manned one does not.
    merged_task_of = [single_manned.groups.group_of[position] for (position,) in plan.groups.members]
    task_count = len(merged_task_of)
    # The first operator of each station does all its tasks, in precedence order.
    schedule = Schedule(np.ones(task_count, np.int64), np.arange(task_count))

    def relay_balance() -> None:
        if stage.best:
            search.offer(stage.best.station[merged_task_of], schedule=schedule)
        if search.is_optimal:
            stage.end()

    with search.stage(problem, search.seconds_left * time_share) as stage:
        stage.listeners.append(relay_balance)
        if not stage.is_infeasible:
            run_descent(stage)
