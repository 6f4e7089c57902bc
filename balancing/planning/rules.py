"""For each rule, this module says whether a plan uses it, and finds the faults that arithmetic alone can prove.

These checks run before any search. Each first compares its cap with a cached maximum, so that a request without faults
is quick to check. A *bundle* is a set of tasks that must share a station. Totals are whole numbers of *ticks*, and are
multiplied by their tick to give the caller's own unit.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from balancing.model.faults import Fault, fault, listing
from balancing.model.quantities import at_least, plain
from balancing.model.rules import Restriction
from balancing.planning.advised_caps import (
    describe_caps_needed,
    min_cycle_time_for_risk,
    min_cycle_time_for_single_staffing,
)
from balancing.planning.plan import Plan, describe_tasks
from balancing.scoring.metrics import overrun_probability


class RulePrecheck(NamedTuple):
    """This says how to tell whether a plan uses a rule, and how to find the faults that arithmetic proves of it."""

    is_used: Callable[[Plan], bool]
    faults: Callable[[Plan], Iterable[Fault]] = lambda plan: ()


def _zone_faults(plan: Plan) -> Iterator[Fault]:
    """Yield a fault for the tasks whose allowed stations all lie beyond the last station that the line may have."""
    max_stations = plan.max_stations
    if plan.grouping.min_stations_for_zones <= max_stations:
        return
    for tasks, zone in zip(plan.groups.members, plan.groups.allowed, strict=True):
        if zone and min(zone) > max_stations:
            names = listing(plan.line.tasks[task].id for task in tasks)
            detail = f"{names} cannot be before station {min(zone)}, but the line has only {max_stations}"
            yield fault("station_out_of_range", detail, plan.field_that_caps_stations)


def _apart_faults(plan: Plan) -> Iterator[Fault]:
    """Yield a fault for each `apart` group that has more tasks than the line may have stations."""
    if plan.analysis.largest_apart_group <= plan.max_stations:
        return
    caps_needed = describe_caps_needed(plan)
    advice = f"; the line needs {caps_needed}" if caps_needed else ""
    for task_ids in plan.line.apart:
        if len(task_ids) > plan.max_stations:
            detail = f"{listing(task_ids)} must be apart, which takes {len(task_ids)} stations"
            yield fault("too_few_stations", detail + advice, plan.field_that_caps_stations)


def _peak_time_faults(plan: Plan) -> Iterator[Fault]:
    """Yield a fault wherever some tasks, or all the work, cannot keep to the peak time for one of the models.

    The peak time caps each operator's load for any one model. With a roster nothing is checked: the times then depend
    on who does what, which is left to the search.
    """
    line = plan.line
    peak_time = plan.terms.peak_time
    if peak_time is None or line.roster or not line.models:
        return
    # A bundle is a set of tasks that must share a station. The operators of a multi-manned station may split it between
    # them, so there the groups count instead, each of which is then a single task.
    totals = plan.grouping.group_totals if plan.terms.is_multi_manned else plan.grouping.bundle_totals
    max_parallel = plan.terms.parallel.max if plan.terms.parallel else 1
    max_operators = plan.max_total_operators
    even_split = max(plan.analysis.work_by_model) / max_operators
    min_peak_time = max(totals.min_peak_time(max_parallel), even_split)
    if min_peak_time <= peak_time:
        return

    advice = f"; the peak time must be at least {at_least(min_peak_time)}"
    tick = line.exact.model_tick
    parallel_by_set = [min(own_cap, max_parallel) for own_cap in totals.max_parallel]
    capacity_in_ticks = {parallel: math.floor(parallel * peak_time / tick) for parallel in set(parallel_by_set)}
    for model, ticks_by_set, work in zip(line.models, totals.model_times, plan.analysis.work_by_model, strict=True):
        for tasks, ticks, parallel in zip(totals.task_sets, ticks_by_set, parallel_by_set, strict=True):
            if ticks > capacity_in_ticks[parallel]:
                detail = (
                    f"{describe_tasks(line, tasks, 'take')} {at_least(ticks * tick)} for model {model.name}, "
                    f"longer than {_describe_peak_capacity(peak_time, parallel)}"
                )
                yield fault("peak_too_low", detail + advice, "peak_time")
        if work > max_operators * peak_time:
            noun = "operators" if plan.max_headcount > 1 else "stations"
            detail = f"model {model.name} has {plain(work)} of work, which does not fit {max_operators} {noun}"
            yield fault("peak_too_low", detail + advice, "peak_time")


def _describe_peak_capacity(peak_time: Fraction, parallel_stations: int) -> str:
    """Word the most time that so many parallel stations may spend on one unit of a model."""
    if parallel_stations > 1:
        return f"{parallel_stations} times the peak time {plain(peak_time)}"
    return f"the peak time {plain(peak_time)}"


def _max_equipment_faults(plan: Plan) -> Iterator[Fault]:
    """Yield a fault for each bundle that needs more kinds of equipment than a station may have."""
    max_equipment = plan.terms.max_equipment
    totals = plan.grouping.bundle_totals
    if max_equipment is None or totals.max_equipment_kinds <= max_equipment:
        return
    advice = f"; max_equipment must be at least {totals.max_equipment_kinds}"
    for bundle, kinds in zip(totals.task_sets, totals.equipment, strict=True):
        if len(kinds) > max_equipment:
            detail = f"{describe_tasks(plan.line, bundle, 'need')} {listing(sorted(kinds))}"
            yield fault("too_much_equipment", detail + advice, "max_equipment")


def _usage_limit_faults(plan: Plan) -> Iterator[Fault]:
    """Check each limit on a station's `uses`: every bundle must fit one station, and the total must fit the line."""
    totals = plan.grouping.bundle_totals
    max_stations = plan.max_stations
    for name, limit in plan.terms.limits.items():
        usage = totals.usage(name)
        even_split = math.ceil(Fraction(usage.total, max_stations))
        min_limit = max(usage.largest, even_split) * usage.tick
        if min_limit <= limit:
            continue
        advice = f"; the limit on {name} must be at least {at_least(min_limit)}"
        for bundle, amount in zip(totals.task_sets, usage.amounts, strict=True):
            if amount > 0 and amount * usage.tick > limit:
                detail = (
                    f"{describe_tasks(plan.line, bundle, 'use')} {at_least(amount * usage.tick)} of {name}, "
                    f"over the limit {plain(limit)}"
                )
                yield fault("limit_too_low", detail + advice, "limits", name)
        total_amount = usage.total * usage.tick
        if total_amount > max_stations * limit:
            detail = f"the tasks use {plain(total_amount)} of {name}, which does not fit {max_stations} stations"
            yield fault("limit_too_low", detail + advice, "limits", name)


def _overrun_faults(plan: Plan) -> Iterator[Fault]:
    """Yield a fault for each bundle that is too likely to overrun the cycle time even in a station of its own."""
    max_probability = plan.terms.binding_risk_cap
    cycle_time = plan.terms.cycle_time
    if max_probability is None or cycle_time is None or cycle_time >= min_cycle_time_for_risk(plan):
        return
    totals = plan.grouping.bundle_totals
    advice = f"; the cycle time must be at least {at_least(min_cycle_time_for_single_staffing(plan))}"
    for bundle, time, deviation in zip(totals.task_sets, totals.times, totals.deviations, strict=True):
        idle_time = cycle_time - time * plan.line.exact.tick
        if idle_time < 0:  # The checks in `staffing.py` report a bundle that is too long.
            continue
        probability = overrun_probability(idle_time, deviation)
        if probability > max_probability:
            detail = (
                f"{describe_tasks(plan.line, bundle, 'overrun')} with a probability of {probability:.3g} "
                "even with nothing else to do"
            )
            yield fault("too_risky", detail + advice, "max_overrun_probability")


# Some rules only qualify a kind of staffing, which a method takes or refuses as a whole, so they never count as used.
# That holds for `operators` too: with one operator at each station, it is just a cap on the stations.
_PART_OF_STAFFING = RulePrecheck(is_used=lambda plan: False)

RULES: dict[Restriction, RulePrecheck] = {
    "allowed_stations": RulePrecheck(lambda plan: plan.analysis.has_allowed_stations, _zone_faults),
    "together": RulePrecheck(lambda plan: len(plan.groups.bundles) < len(plan.line.tasks)),
    "apart": RulePrecheck(lambda plan: plan.analysis.largest_apart_group > 1, _apart_faults),
    "peak_time": RulePrecheck(lambda plan: plan.terms.peak_time is not None, _peak_time_faults),
    "max_moves": RulePrecheck(lambda plan: plan.terms.max_moves is not None),
    "equipment": RulePrecheck(lambda plan: plan.analysis.needs_fixed_equipment),
    "max_equipment": RulePrecheck(lambda plan: plan.terms.max_equipment is not None, _max_equipment_faults),
    "limits": RulePrecheck(lambda plan: bool(plan.terms.limits), _usage_limit_faults),
    "max_overrun_probability": RulePrecheck(
        lambda plan: plan.terms.max_overrun_probability is not None, _overrun_faults
    ),
    "parallel": _PART_OF_STAFFING,
    "max_parallel": _PART_OF_STAFFING,
    "cannot": _PART_OF_STAFFING,
    "operators": _PART_OF_STAFFING,
    "max_operators": _PART_OF_STAFFING,
    "side": _PART_OF_STAFFING,
    "area": _PART_OF_STAFFING,
}
