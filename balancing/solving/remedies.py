"""This module finds remedies: changes to a single cap that give an infeasible request a balance.

Each remedy is backed by a balance that was found, but it need not be the smallest change that works. The functions take
the infeasible plan and its search, from which they borrow a share of the time that is left. They return None if they
find no remedy in that time.
"""

from dataclasses import replace
from fractions import Fraction

from balancing.core.objectives import measured_value
from balancing.core.search import Search
from balancing.core.translation import make_problem, to_case
from balancing.model.quantities import LARGEST_NUMBER, Number, briefly_at_least, plain
from balancing.planning.plan import Plan
from balancing.planning.resolution import arithmetic_faults
from balancing.scoring.measurement import build_balance
from balancing.solving.rounding import find_any_balance, run_descent
from balancing.solving.station_count import retained_stations, station_count_problem

_SHARE_FOR_A_REMEDY = 0.2
_SHARE_FOR_A_TRIAL = 0.1
_MAX_CYCLE_TIME_TRIALS = 24
_CYCLE_TIME_DIGITS = 4  # A cycle time that is tried is rounded up to this many significant digits.
_FIRST_GROWTH_FACTOR = Fraction(21, 20)


def find_cycle_time_remedy(plan: Plan, search: Search) -> Number | None:
    """Return a cycle time at which the plan has a balance, as short as can be found."""
    terms = plan.terms
    if terms.max_overrun_probability or (terms.parallel and terms.parallel.only_long_tasks):
        return _bisect_cycle_time(plan, search)
    relaxed = replace(plan.with_terms(cycle_time=None), objective="min_cycle_time")
    if terms.stations and not plan.is_count_fixed:
        # The stations must stay a cap. Under the new objective, `stations` would be read as the exact count.
        relaxed = replace(relaxed.with_terms(stations=None), station_limit=terms.stations)
    elif terms.stations is None and terms.parallel and terms.operators and retained_stations(plan):
        # The running line's stations all stay, and each uses up an operator even if it gets no work.
        relaxed = relaxed.with_terms(stations=retained_stations(plan))
    return _minimise(relaxed, search)


def find_stations_remedy(plan: Plan, search: Search) -> int | None:
    """Return a number of stations on which the plan has a balance, as low as can be found."""
    stations = _minimise(replace(plan.with_terms(stations=None), objective="min_stations"), search)
    return int(stations) if stations else None


def find_operators_remedy(plan: Plan, search: Search) -> int | None:
    """Return a number of operators with which the plan has a balance."""
    relaxed = plan.with_terms(operators=None)
    required_stations = relaxed.terms.stations if plan.is_count_fixed else retained_stations(plan)
    if not required_stations:
        operators = _minimise(replace(relaxed, objective="min_operators"), search)
        return int(operators) if operators else None

    # Minimising the operators would give up stations that must stay. So take any balance, and count its operators on
    # all those stations.
    if is_out_of_time(search):
        return None
    trial = run_trial(relaxed, search)
    if trial.best is None:
        return None
    solution = trial.best._replace(stations=max(required_stations, trial.best.stations))
    return build_balance(to_case(relaxed, trial.problem, solution)).metrics.operators


def is_out_of_time(search: Search) -> bool:
    """Return whether the search was stopped or has reached its deadline. A proof alone does not count."""
    return search.is_ended or search.seconds_left == 0


def run_trial(plan: Plan, search: Search) -> Search:
    """Look briefly for any balance of a plan. Return the finished stage, which may hold one, or a proof of none."""
    problem = station_count_problem(plan, make_problem(plan))
    with search.stage(problem, search.seconds_left * _SHARE_FOR_A_TRIAL) as stage:
        find_any_balance(stage)
    return stage


def _minimise(plan: Plan, search: Search) -> Number | None:
    """Return the objective's value for the best balance found, if it passes the checker and a request could hold it."""
    if is_out_of_time(search):
        return None
    problem = make_problem(plan)
    with search.stage(problem, search.seconds_left * _SHARE_FOR_A_REMEDY) as stage:
        run_descent(stage)
    if stage.best is None:
        return None
    balance = build_balance(to_case(plan, problem, stage.best))
    value = measured_value(plan, balance)
    if balance.violations or value > LARGEST_NUMBER:
        return None
    return value


def _bisect_cycle_time(plan: Plan, search: Search) -> Number | None:
    """Try ever longer cycle times until one works, and then bisect between that and the longest that failed.

    This is for plans whose rules depend on the cycle time itself, so that each cycle time is a different problem. The
    risk of an overrun does, and so does the set of tasks that are long enough for parallel stations.
    """
    failed = plan.terms.cycle_time or Fraction(0)
    worked: Fraction | None = None
    growth_factor = _FIRST_GROWTH_FACTOR
    for _ in range(_MAX_CYCLE_TIME_TRIALS):
        unrounded = failed * growth_factor if worked is None else (failed + worked) / 2
        candidate = Fraction(briefly_at_least(float(unrounded), _CYCLE_TIME_DIGITS))
        if is_out_of_time(search) or candidate == worked or candidate > LARGEST_NUMBER:
            break
        changed = plan.with_terms(cycle_time=candidate)
        if not any(arithmetic_faults(changed)) and run_trial(changed, search).best:
            worked = candidate
        else:
            failed = candidate
            if worked is None:
                growth_factor **= 2
    return None if worked is None else plain(worked)
