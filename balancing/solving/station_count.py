"""Finding the number of stations first, and then keeping to it."""

from dataclasses import replace

from balancing.core.problem import Problem
from balancing.planning.plan import Plan


def counting(plan: Plan, problem: Problem) -> Problem:
    """The problem of the fewest stations, where they are to be found before the objective is."""
    fewest = replace(problem.without_homes() if plan.terms.max_moves is None else problem, objective="min_stations")
    return _keeping_operators_for(fewest, stations_today(plan))


def stations_today(plan: Plan) -> int:
    """Rebalancing never gives them up, unless it is told how many to have."""
    return max(plan.terms.homes.values()) if plan.objective == "rebalance" and plan.terms.stations is None else 0


def on_stations(problem: Problem, stations: int) -> Problem:
    crews = problem.crews and replace(problem.crews, is_count_fixed=True)
    teams = problem.teams and problem.teams._replace(is_count_fixed=True)
    return _keeping_operators_for(replace(problem, stations=stations, crews=crews, teams=teams), stations)


def _keeping_operators_for(problem: Problem, stations: int) -> Problem:
    """Each of so many stations has an operator, whether it gets work or not."""
    if problem.crews is None or problem.crews.is_roster:
        return problem
    return problem.capped(problem.caps._replace(copies=min(problem.caps.copies, problem.caps.operators - stations)))
