"""The least caps that pass all the arithmetic, for refusals to advise.

Several rules may bear on one cap. Advice that met only the first would lead the caller to the next refusal.
"""

import math
from fractions import Fraction
from statistics import NormalDist

from balancing.model.quantities import at_least, briefly_at_least
from balancing.planning.plan import Plan

_ROOM_FOR_ROUNDING = 1 + 1e-9


def least_cycle_time_singly(plan: Plan) -> Fraction:
    """Return the shortest cycle time that passes the arithmetic with one operator at each station."""
    exact = plan.line.exact
    even_share = math.ceil(plan.analysis.work / exact.tick / plan.most_stations)
    return max(max(even_share, plan.grouping.of_bundles.longest_time) * exact.tick, cycle_time_for_risk(plan))


def cycle_time_for_risk(plan: Plan) -> Fraction:
    """Return the shortest cycle time at which each task alone keeps to the cap on the risk, or 0 without that cap."""
    if plan.terms.binding_risk is None:
        return Fraction(0)
    safety_factor = -NormalDist().inv_cdf(plan.terms.binding_risk) * _ROOM_FOR_ROUNDING
    needed = Fraction(0)
    for time, deviation in plan.grouping.of_bundles.riskiest:
        needed = max(needed, time + Fraction(safety_factor * deviation))
    return Fraction(str(briefly_at_least(at_least(needed))))


def more_room_needed(plan: Plan) -> str | None:
    """Word the stations and the operators that the line needs, as in "at least 5 stations and 7 operators".

    Only a cap that is too low is named. Return None if the stations would pass the service's limit.
    """
    terms = plan.terms
    operators = _operators_for_the_work(plan)
    stations = max(math.ceil(operators / plan.most_in_a_station), _stations_for_the_rules(plan))
    if plan.staffs_empty_stations:
        operators = max(operators, stations, plan.stations_kept)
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
    operators = line.largest_crew
    if line.roster:
        return operators
    if terms.cycle_time:
        operators = max(operators, math.ceil(plan.analysis.work / terms.cycle_time))
    if terms.peak_time and line.models:
        operators = max(operators, math.ceil(max(plan.analysis.work_by_model) / terms.peak_time))
    return operators


def _stations_for_the_rules(plan: Plan) -> int:
    stations = max(plan.analysis.largest_apart_group, plan.grouping.stations_for_zones)
    for name, limit in plan.terms.limits.items():
        usage = plan.grouping.of_bundles.usage(name)
        if limit:
            stations = max(stations, math.ceil(usage.total * usage.tick / limit))
    return stations
