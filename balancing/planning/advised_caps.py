"""This module works out the caps that a refusal advises: the lowest that pass all the arithmetic checks.

Several rules may bear on one cap, such as the cycle time or the number of stations. Advice that met only one of them
would lead the caller straight to the next refusal. A *bundle* is a set of tasks that must share a station.
"""

import math
from fractions import Fraction
from statistics import NormalDist

from balancing.model.quantities import at_least, briefly_at_least
from balancing.planning.plan import Plan

_ROUNDING_MARGIN = 1 + 1e-9  # This keeps errors in floating point from making the advice slightly too low.


def min_cycle_time_for_single_staffing(plan: Plan) -> Fraction:
    """Return the shortest cycle time that passes the arithmetic checks with one operator at each station.

    It allows for an even split of the work, for the longest bundle, and for the cap on the overrun probability.
    """
    tick = plan.line.exact.tick
    even_split = math.ceil(plan.analysis.work / tick / plan.max_stations) * tick
    longest_bundle = plan.grouping.bundle_totals.max_time * tick
    return max(even_split, longest_bundle, min_cycle_time_for_risk(plan))


def min_cycle_time_for_risk(plan: Plan) -> Fraction:
    """Return the shortest cycle time at which each bundle, alone in a station, meets the cap on overrun probability.

    The result is rounded up to a number that is short enough to type. It is 0 if there is no such cap that binds.
    """
    max_probability = plan.terms.binding_risk_cap
    if max_probability is None:
        return Fraction(0)
    # The cycle time must exceed a bundle's mean time by this many standard deviations.
    safety_factor = -NormalDist().inv_cdf(max_probability) * _ROUNDING_MARGIN
    cycle_time = Fraction(0)
    for time in plan.grouping.bundle_totals.riskiest_times:
        cycle_time = max(cycle_time, time.mean + Fraction(safety_factor * time.deviation))
    return Fraction(briefly_at_least(at_least(cycle_time)))


def describe_caps_needed(plan: Plan) -> str | None:
    """Word the stations and the operators that the line needs, as in "at least 5 stations and 7 operators".

    Only a cap that the request sets too low is named. Return None if neither is too low, or if the stations needed
    would be past the service's limit.
    """
    terms = plan.terms
    operators = _min_operators_for_work(plan)
    stations = max(math.ceil(operators / plan.max_headcount), _min_stations_for_rules(plan))
    if plan.staffs_empty_stations:
        operators = max(operators, stations, plan.stations_kept)
    if stations > plan.station_limit:
        return None
    needs = []
    if terms.stations and stations > terms.stations:
        needs.append(f"{stations} stations")
    if terms.operators and operators > terms.operators:
        needs.append(f"{operators} operators")
    if not needs:
        return None
    return "at least " + " and ".join(needs)


def _min_operators_for_work(plan: Plan) -> int:
    """Return the fewest operators who can make up the largest crew, and do the work within the cycle and peak times.

    With a roster only the crew counts. The times then depend on who does what, which is left to the search.
    """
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


def _min_stations_for_rules(plan: Plan) -> int:
    """Return the fewest stations that the `apart` groups, the zones and the limits on `uses` each call for."""
    stations = max(plan.analysis.largest_apart_group, plan.grouping.min_stations_for_zones)
    for name, limit in plan.terms.limits.items():
        usage = plan.grouping.bundle_totals.usage(name)
        if limit > 0:
            stations = max(stations, math.ceil(usage.total * usage.tick / limit))
    return stations
