"""Balances that a search is given to begin with."""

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
from balancing.scoring.checker import violations
from balancing.scoring.defaults import make_case
from balancing.solving.rounding import find_any, lower
from balancing.solving.station_count import counting, stations_today

_SHARE_FOR_A_STRAIGHT_LINE = 0.1
_STEPS_FOR_A_SCHEDULE = 20_000  # a tight station is better left to the compiled search
_SHARE_FOR_ONE_AT_A_TIME = {"min_operators": 0.6, "min_cycle_time": 0.3}


def _as_start(plan: Plan, search: Search, assignment: Mapping[str, int]) -> Case | None:
    """With copies, people, legs and a schedule to suit, if it then breaks no rule."""
    problem = search.problem
    staffing = problem.staffing
    is_fixed = staffing.is_count_fixed if staffing else problem.objective not in ("min_stations", "efficiency")
    stations = problem.stations if is_fixed else max(assignment.values())
    if stations > problem.stations:
        return None
    case = make_case(
        plan.line,
        assignment,
        replace(plan.terms, stations=max(stations, stations_today(plan))),
        steps=_STEPS_FOR_A_SCHEDULE,
    )
    return None if violations(case) else case


def offer_starts(plan: Plan, search: Search, starts: list[Mapping[str, int]]) -> bool:
    """Offer each start that breaks no rule. Return False if the first one does, which is the caller's own."""
    cases = [_as_start(plan, search, start) for start in starts]
    for case in filter(None, cases):
        search.offer(*from_case(plan, search.problem, case))
    return not cases or cases[0] is not None


def offer_straight_line(plan: Plan, search: Search) -> None:
    """A straight balance is one of a U too. With groups and pins it is easier to find, from either end and merged."""
    if (
        plan.terms.layout != "u"
        or search.best
        or not (len(search.problem.network.together_next) or search.problem.is_zoned)
    ):
        return
    straight = plan.with_terms(layout="straight")
    if any(contradictions(plan.line, "straight")) or any(arithmetic_faults(straight)):
        return
    problem = counting(straight, make_problem(straight))
    with search.stage(problem, search.seconds_left * _SHARE_FOR_A_STRAIGHT_LINE) as stage:
        find_any(stage)
    if stage.best:
        offer_starts(plan, search, [to_case(straight, problem, stage.best).assignment])


def offer_one_at_a_time(plan: Plan, search: Search) -> None:
    """One operator to a station is a way to work at once too, and the plain search is far better at saving people."""
    multi_manning, share = search.problem.multi_manning, _SHARE_FOR_ONE_AT_A_TIME.get(search.problem.objective)
    if (
        not (multi_manning and share and search.is_running)
        or multi_manning.is_two_sided
        or multi_manning.crew.max() > 1
    ):
        return
    single = plan.with_terms(max_operators=1)
    is_about_people = plan.objective == "min_operators" or plan.most_operators <= plan.most_stations
    if not is_about_people or any(arithmetic_faults(single)):
        return
    problem = make_problem(single)
    merged = [single.groups.group_of[place] for (place,) in plan.groups.members]
    alone = Schedule(np.ones(len(merged), np.int64), np.arange(len(merged)))

    def take_over() -> None:
        if stage.best:
            search.offer(stage.best.station[merged], schedule=alone)
        if search.is_optimal:
            stage.end()

    with search.stage(problem, search.seconds_left * share) as stage:
        stage.listeners.append(take_over)
        if not stage.is_infeasible:
            lower(stage)
