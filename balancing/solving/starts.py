"""Balances that a search is given to begin with."""

from collections.abc import Mapping
from dataclasses import replace

from balancing.core.search import Search
from balancing.core.translation import from_case, make_problem, to_case
from balancing.model.contradictions import contradictions
from balancing.model.groups import contract
from balancing.planning.plan import Plan
from balancing.planning.resolving import arithmetic_faults
from balancing.scoring.case import Case
from balancing.scoring.checker import violations
from balancing.scoring.choosing import make_case
from balancing.solving.counting import counting, stations_today
from balancing.solving.rounding import find_any

_SHARE_FOR_A_STRAIGHT_LINE = 0.1


def as_start(plan: Plan, search: Search, assignment: Mapping[str, int]) -> Case | None:
    """With copies, people and legs to suit, if it then breaks no rule."""
    problem = search.problem
    is_fixed = (
        problem.crews.is_count_fixed if problem.crews else problem.objective not in ("min_stations", "efficiency")
    )
    stations = problem.stations if is_fixed else max(assignment.values())
    if stations > problem.stations:
        return None
    case = make_case(plan.line, assignment, replace(plan.terms, stations=max(stations, stations_today(plan))))
    return None if violations(case) else case


def offer_starts(plan: Plan, search: Search, starts: list[Mapping[str, int]]) -> None:
    for start in starts:
        if case := as_start(plan, search, start):
            search.offer(*from_case(plan, search.problem, case))


def offer_straight_line(plan: Plan, search: Search) -> None:
    """A straight balance is one of a U too. With groups and pins it is easier to find, from either end and merged."""
    if plan.terms.layout != "u" or search.best or not (len(search.problem.network.mate) or search.problem.is_zoned):
        return
    straight = replace(plan.with_terms(layout="straight"), groups=contract(plan.line))
    if any(contradictions(plan.line, "straight")) or any(arithmetic_faults(straight)):
        return
    problem = counting(straight, make_problem(straight))
    with search.stage(problem, search.seconds_left * _SHARE_FOR_A_STRAIGHT_LINE) as stage:
        find_any(stage)
    if stage.best:
        offer_starts(plan, search, [to_case(straight, problem, stage.best).assignment])
