"""Finding the number of stations first, and then keeping to it."""

from dataclasses import replace

from balancing.core.problem import Problem
from balancing.planning.plan import Plan


def counting(plan: Plan, problem: Problem) -> Problem:
    """The problem of the fewest stations, where they are to be found before the objective is."""
    fewest = replace(
        problem.without_current_stations() if plan.terms.max_moves is None else problem, objective="min_stations"
    )
    return _keeping_operators_for(fewest, stations_today(plan))


def stations_today(plan: Plan) -> int:
    """Rebalancing never gives them up, unless it is told how many to have."""
    return (
        max(plan.terms.current_stations.values())
        if plan.objective == "rebalance" and plan.terms.stations is None
        else 0
    )


def on_stations(problem: Problem, stations: int) -> Problem:
    staffing_options = problem.staffing_options and replace(problem.staffing_options, is_count_fixed=True)
    multi_manning = problem.multi_manning and problem.multi_manning._replace(is_count_fixed=True)
    return _keeping_operators_for(
        replace(problem, stations=stations, staffing_options=staffing_options, multi_manning=multi_manning), stations
    )


def _keeping_operators_for(problem: Problem, stations: int) -> Problem:
    """Each of so many stations has an operator, whether it gets work or not."""
    if problem.staffing_options is None or problem.staffing_options.is_roster:
        return problem
    return problem.capped(
        problem.caps._replace(extra_stations=min(problem.caps.extra_stations, problem.caps.operators - stations))
    )
