"""Integer programmes that are refused before they are built, judged from the request alone."""

import math

from balancing.model.faults import Fault, fault
from balancing.planning.options import LbAlbpOptions, MilpOptions
from balancing.planning.plan import Plan

MOST_VARIABLES = 40_000
LARGEST_EXACT_WEIGHT = 2**53


def size_faults(plan: Plan) -> list[Fault]:
    if isinstance(plan.options, MilpOptions):
        return _milp_faults(plan, plan.options)
    return _lb_albp_faults(plan, plan.options) if isinstance(plan.options, LbAlbpOptions) else []


def _stations(plan: Plan) -> int:
    """The count asked for, or a generous guess at the one that will be found."""
    if plan.is_count_fixed or plan.objective == "min_cycle_time":
        return plan.most_stations if plan.is_count_fixed else plan.most_useful_stations
    needed = math.ceil(plan.line.exact.total / plan.terms.cycle_time * 1.25) + 1 if plan.terms.cycle_time else 1
    named = max((max(zone) for zone in plan.groups.allowed if zone), default=0)
    return min(plan.terms.stations or plan.most_useful_stations, max(needed, named))


def _too_large(plan: Plan, variables: int) -> list[Fault]:
    if variables <= MOST_VARIABLES:
        return []
    detail = f"this {plan.method.name} model would have about {variables:,} variables; the limit is {MOST_VARIABLES:,}"
    return [fault("too_large_for_method", detail + ". Use auto", "method")]


def _milp_faults(plan: Plan, options: MilpOptions) -> list[Fault]:
    formulation, tasks = options.formulation, len(plan.groups.members)
    if formulation != "compact" and plan.objective != "smoothness":
        detail = f"the {formulation} formulation is for smoothness, not {plan.objective}"
        return [fault("unsupported_option", detail, "options", "formulation")]
    per_station = tasks * (tasks + 1) // 2 if formulation == "pairwise" else tasks
    return _too_large(plan, per_station * _stations(plan))


def _lb_albp_faults(plan: Plan, options: LbAlbpOptions) -> list[Fault]:
    stations = _stations(plan)
    if options.model == "ghm":
        times = plan.line.exact.planning
        step = math.gcd(*times) or 1
        heaviest = min(sum(times), sum(times) // stations + max(times)) // step
        if stations * math.log2(heaviest + 2) > math.log2(LARGEST_EXACT_WEIGHT):
            detail = f"ghm's weights for {stations} stations cannot be represented exactly; use the model shm"
            return [fault("unsupported_option", detail, "options", "model")]
    return _too_large(plan, (len(plan.groups.members) + stations) * stations)
