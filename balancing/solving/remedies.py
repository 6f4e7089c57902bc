"""Changes to one cap that give an infeasible request a balance. Each is backed by a balance that was found."""

from dataclasses import replace
from fractions import Fraction

from balancing.core.objectives import measured_value
from balancing.core.search import Search
from balancing.core.translation import make_problem, to_case
from balancing.model.quantities import LARGEST_NUMBER, Number, briefly_at_least, plain
from balancing.planning.plan import Plan
from balancing.planning.resolution import arithmetic_faults
from balancing.scoring.measurement import build_balance
from balancing.solving.rounding import find_any, lower
from balancing.solving.station_count import counting, stations_today

_SHARE_FOR_A_REMEDY = 0.2
_SHARE_FOR_A_TRIAL = 0.1
_MOST_TRIALS, _DIGITS = 24, 4


def cycle_time(plan: Plan, search: Search) -> Number | None:
    terms = plan.terms
    if terms.max_overrun_probability or (terms.parallel and terms.parallel.only_long_tasks):
        return _cycle_time_by_trial(plan, search)
    shortest = replace(plan.with_terms(cycle_time=None), objective="min_cycle_time")
    if terms.stations and not plan.is_count_fixed:  # they stay a cap, and do not become the count
        shortest = replace(shortest.with_terms(stations=None), station_limit=terms.stations)
    elif terms.stations is None and terms.parallel and terms.operators and stations_today(plan):
        shortest = shortest.with_terms(stations=stations_today(plan))
    return _least(shortest, search)


def stations(plan: Plan, search: Search) -> int | None:
    return int(_least(replace(plan.with_terms(stations=None), objective="min_stations"), search) or 0) or None


def operators(plan: Plan, search: Search) -> int | None:
    free = plan.with_terms(operators=None)
    kept = free.terms.stations if plan.is_count_fixed else stations_today(plan)
    if not kept:
        return int(_least(replace(free, objective="min_operators"), search) or 0) or None
    if has_no_time(search) or (found := trial(free, search)).best is None:
        return None
    solution = found.best._replace(stations=max(kept, found.best.stations))
    return build_balance(to_case(free, found.problem, solution)).metrics.operators


def has_no_time(search: Search) -> bool:
    return search.is_ended or search.seconds_left == 0


def trial(plan: Plan, search: Search) -> Search:
    """A short search for any balance."""
    with search.stage(counting(plan, make_problem(plan)), search.seconds_left * _SHARE_FOR_A_TRIAL) as stage:
        find_any(stage)
    return stage


def _least(plan: Plan, search: Search) -> Number | None:
    if has_no_time(search):
        return None
    problem = make_problem(plan)
    with search.stage(problem, search.seconds_left * _SHARE_FOR_A_REMEDY) as stage:
        lower(stage)
    if stage.best is None:
        return None
    balance = build_balance(to_case(plan, problem, stage.best))
    value = measured_value(plan, balance)
    return None if balance.violations or value > LARGEST_NUMBER else value


def _cycle_time_by_trial(plan: Plan, search: Search) -> Number | None:
    """The risk and the long tasks depend on the cycle time itself, so each is another problem. Gallop and bisect."""
    failed, worked, stride = plan.terms.cycle_time or Fraction(0), None, Fraction(21, 20)
    for _ in range(_MOST_TRIALS):
        tried = Fraction(briefly_at_least(float(failed * stride if worked is None else (failed + worked) / 2), _DIGITS))
        if has_no_time(search) or tried == worked or tried > LARGEST_NUMBER:
            break
        changed = plan.with_terms(cycle_time=tried)
        if not any(arithmetic_faults(changed)) and trial(changed, search).best:
            worked = tried
        else:
            failed, stride = tried, stride**2 if worked is None else stride
    return None if worked is None else plain(worked)
