"""This module builds the two problems of a request that leaves its number of stations open.

Objectives such as smoothing and rebalancing need a number of stations. If the request gives none, the fewest stations
are found first, and the requested objective is then solved on that many.
"""

from dataclasses import replace

from balancing.core.problem import Problem
from balancing.planning.plan import Plan


def station_count_problem(plan: Plan, problem: Problem) -> Problem:
    """Return the problem of finding the fewest stations under the same rules. Moves matter only if they are capped."""
    if plan.terms.max_moves is None:
        problem = problem.without_current_stations()
    return _reserve_operators(replace(problem, objective="min_stations"), retained_stations(plan))


def retained_stations(plan: Plan) -> int:
    """Return how many stations of a running line must stay, or 0 if none must.

    Rebalancing never gives up a station, unless the request says how many stations to have.
    """
    if plan.objective == "rebalance" and plan.terms.stations is None:
        return max(plan.terms.current_stations.values())
    return 0


def with_fixed_station_count(problem: Problem, stations: int) -> Problem:
    """Return the same problem on exactly this many stations."""
    problem = replace(problem, stations=stations)
    if problem.staffing_options:
        problem = replace(problem, staffing_options=replace(problem.staffing_options, is_count_fixed=True))
    if problem.multi_manning:
        problem = replace(problem, multi_manning=problem.multi_manning._replace(is_count_fixed=True))
    return _reserve_operators(problem, stations)


def _reserve_operators(problem: Problem, stations: int) -> Problem:
    """Cap the extra parallel stations so that each of `stations` keeps an operator, whether it gets work or not."""
    if problem.staffing_options is None or problem.staffing_options.is_roster:
        return problem
    caps = problem.caps
    spare_operators = caps.operators - stations
    return problem.capped(caps._replace(extra_stations=min(caps.extra_stations, spare_operators)))
