"""This module refuses a MILP model before it is built, if the request alone shows that it is too large or unsuitable.

Only the methods `milp` and `lb_albp` are checked. Their models have a variable for each task and station, where tasks
that have been merged into a group count as one.
"""

import math

from balancing.model.faults import Fault, fault
from balancing.planning.options import LbAlbpOptions, MilpOptions
from balancing.planning.plan import Plan

MAX_VARIABLES = 40_000
_MAX_EXACT_WEIGHT = 2**53  # A float holds every integer up to this one.
_IDLE_TIME_ALLOWANCE = 1.25  # A balance is guessed to need this many times the stations that its work would fill.


def model_size_faults(plan: Plan) -> list[Fault]:
    """Return a list with the reason why the plan's MILP model cannot be built, or an empty list if there is none."""
    if isinstance(plan.options, MilpOptions):
        return _milp_faults(plan, plan.options)
    if isinstance(plan.options, LbAlbpOptions):
        return _lb_albp_faults(plan, plan.options)
    return []


def _milp_faults(plan: Plan, options: MilpOptions) -> list[Fault]:
    """Check that the formulation suits the objective, and that it does not have too many variables."""
    formulation = options.formulation
    if formulation != "compact" and plan.objective != "smoothness":
        detail = f"the {formulation} formulation is for smoothness, not {plan.objective}"
        return [fault("unsupported_option", detail, "options", "formulation")]
    task_count = len(plan.groups.members)
    variables_per_station = task_count
    if formulation == "pairwise":
        variables_per_station += math.comb(task_count, 2)
    return _variable_count_faults(plan, variables_per_station * _estimate_stations(plan))


def _lb_albp_faults(plan: Plan, options: LbAlbpOptions) -> list[Fault]:
    """Check that the model's weights can be represented, and that it does not have too many variables."""
    stations = _estimate_stations(plan)
    if options.model == "ghm" and not _ghm_weights_are_exact(plan, stations):
        detail = f"ghm's weights for {stations} stations cannot be represented exactly; use the model shm"
        return [fault("unsupported_option", detail, "options", "model")]
    # Each station has a variable for each task, and one for each rank that its load may have among the loads.
    variables_per_station = len(plan.groups.members) + stations
    return _variable_count_faults(plan, variables_per_station * stations)


def _ghm_weights_are_exact(plan: Plan, stations: int) -> bool:
    """Return whether floats can hold the objective of Pastor's global hierarchical model (GHM) exactly.

    That objective is a weighted sum of the sorted loads, in which each load outweighs all lighter ones. It is thus like
    a number with a digit for each station, in a base just above the heaviest load.
    """
    times = plan.line.exact.planning
    total_time = sum(times)
    time_step = math.gcd(*times) or 1
    max_load = min(total_time, total_time // stations + max(times))
    base = max_load // time_step + 2
    return stations * math.log2(base) <= math.log2(_MAX_EXACT_WEIGHT)


def _estimate_stations(plan: Plan) -> int:
    """Return the number of stations that the request asks for, or a generous guess at the number that will be found."""
    terms = plan.terms
    if plan.is_count_fixed:
        return plan.max_stations
    if plan.objective == "min_cycle_time":
        return plan.max_useful_stations
    stations_for_work = 1
    if terms.cycle_time:
        stations_for_work += math.ceil(plan.line.exact.total / terms.cycle_time * _IDLE_TIME_ALLOWANCE)
    last_station_in_zones = max((max(zone) for zone in plan.groups.allowed if zone), default=0)
    station_cap = terms.stations or plan.max_useful_stations
    return min(station_cap, max(stations_for_work, last_station_in_zones))


def _variable_count_faults(plan: Plan, variables: int) -> list[Fault]:
    """Return a list with one fault if a model with so many variables is too large, and an empty list otherwise."""
    if variables <= MAX_VARIABLES:
        return []
    detail = (
        f"this {plan.method.name} model would have about {variables:,} variables; "
        f"the limit is {MAX_VARIABLES:,}. Use auto"
    )
    return [fault("too_large_for_method", detail, "method")]
