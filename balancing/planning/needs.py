"""The least caps that pass all the arithmetic, for refusals to advise.

Several rules may bear on one cap. Advice that met only the first would lead the caller to the next refusal.
"""

import math
from fractions import Fraction
from operator import mul
from statistics import NormalDist

from balancing.model.groups import sums_over
from balancing.model.quantities import at_least, briefly_at_least
from balancing.planning.plan import Plan

_ROOM_FOR_ROUNDING = 1 + 1e-9


def deviations_of_bundles(plan: Plan) -> list[float]:
    """Return the standard deviation of each set of tasks that must share a station."""
    tasks = plan.line.tasks
    return [math.hypot(*(float(tasks[place].time_sd or 0) for place in bundle)) for bundle in plan.groups.bundles]


def cycle_time_for_risk(plan: Plan) -> Fraction:
    """Return the shortest cycle time at which each task alone keeps to the cap on the risk, or 0 without that cap."""
    if plan.terms.binding_risk is None:
        return Fraction(0)
    exact = plan.line.exact
    safety_factor = -NormalDist().inv_cdf(plan.terms.binding_risk) * _ROOM_FOR_ROUNDING
    times = sums_over(plan.groups.bundles, exact.planning)
    needed = Fraction(0)
    for time, deviation in zip(times, deviations_of_bundles(plan), strict=True):
        if deviation:
            needed = max(needed, time * exact.tick + Fraction(safety_factor * deviation))
    return Fraction(str(briefly_at_least(at_least(needed))))


def more_room_needed(plan: Plan) -> str | None:
    """Word the stations and the operators that the line needs, as in "at least 5 stations and 7 operators".

    Only a cap that is too low is named. Return None if the stations would pass the service's limit.
    """
    terms = plan.terms
    operators = _operators_for_the_work(plan)
    stations = max(math.ceil(operators / plan.most_in_a_station), _stations_for_the_rules(plan))
    if plan.staffs_empty_stations:
        operators = max(operators, stations, plan.least_stations if plan.is_count_fixed else 0)
    if stations > plan.station_limit:
        return None
    needs = []
    if terms.stations and stations > terms.stations:
        needs.append(f"{stations} stations")
    if terms.operators and operators > terms.operators:
        needs.append(f"{operators} operators")
    return f"at least {' and '.join(needs)}" if needs else None


def _operators_for_the_work(plan: Plan) -> int:
    """What a roster's people make of the times is left to the search."""
    line = plan.line
    terms = plan.terms
    crews = [task.crew for task in line.tasks]
    operators = max(crews)
    if line.roster:
        return operators
    if terms.cycle_time:
        operators = max(operators, math.ceil(sum(line.exact_work) * line.exact.tick / terms.cycle_time))
    if terms.peak_time and line.models:
        most_work = max(sum(map(mul, times, crews)) for times in zip(*line.exact.by_model, strict=True))
        operators = max(operators, math.ceil(most_work * line.exact.model_tick / terms.peak_time))
    return operators


def _stations_for_the_rules(plan: Plan) -> int:
    needs = [1]
    needs += [len(group) for group in plan.line.apart]
    needs += [min(zone) for zone in plan.groups.allowed if zone]
    for name, limit in plan.terms.limits.items():
        amounts, tick = plan.line.uses(name)
        if limit:
            needs.append(math.ceil(sum(amounts) * tick / limit))
    return max(needs)
