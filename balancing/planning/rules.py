"""For each rule: whether a request calls on it, and what arithmetic rules out before any search."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from balancing.model.faults import Fault, fault, listing
from balancing.model.quantities import at_least, plain
from balancing.model.rules import Restriction
from balancing.planning.advised_caps import cycle_time_for_risk, least_cycle_time_singly, more_room_needed
from balancing.planning.plan import Plan, describe_group
from balancing.scoring.metrics import overrun_probability


class Rule(NamedTuple):
    """How to tell whether a plan uses one kind of restriction, and which faults arithmetic alone finds in it."""

    is_used: Callable[[Plan], bool]
    faults: Callable[[Plan], Iterable[Fault]] = lambda plan: ()


def _zone_faults(plan: Plan) -> Iterator[Fault]:
    stations = plan.most_stations
    if plan.grouping.stations_for_zones <= stations:
        return
    for members, allowed in zip(plan.groups.members, plan.groups.allowed, strict=True):
        if allowed and min(allowed) > stations:
            names = listing(plan.line.tasks[place].id for place in members)
            detail = f"{names} cannot be before station {min(allowed)}, but the line has only {stations}"
            yield fault("station_out_of_range", detail, plan.field_that_caps_stations)


def _apart_faults(plan: Plan) -> Iterator[Fault]:
    if plan.analysis.largest_apart_group <= plan.most_stations:
        return
    more_room = more_room_needed(plan)
    advice = f"; the line needs {more_room}" if more_room else ""
    for group in plan.line.apart:
        if len(group) > plan.most_stations:
            detail = f"{listing(group)} must be apart, which takes {len(group)} stations"
            yield fault("too_few_stations", detail + advice, plan.field_that_caps_stations)


def _peak_faults(plan: Plan) -> Iterator[Fault]:
    """What a roster's people make of a model's times is left to the search."""
    line = plan.line
    peak_time = plan.terms.peak_time
    if peak_time is None or line.roster or not line.models:
        return
    # Operators who work at once may share a bundle between them.
    totals = plan.grouping.of_members if plan.terms.is_multi_manned else plan.grouping.of_bundles
    parallel = plan.terms.parallel.max if plan.terms.parallel else 1
    operators = plan.most_operators
    least = max(totals.least_peak_time(parallel), max(plan.analysis.work_by_model) / operators)
    if least <= peak_time:
        return
    advice = f"; the peak time must be at least {at_least(least)}"
    tick = line.exact.model_tick
    copies = [min(own_cap, parallel) for own_cap in totals.most_parallel]
    rooms = {count: math.floor(count * peak_time / tick) for count in set(copies)}
    for model, times, work in zip(line.models, totals.model_times, plan.analysis.work_by_model, strict=True):
        for places, time, count in zip(totals.sets, times, copies, strict=True):
            if time > rooms[count]:
                cap = f"{count} times the peak time" if count > 1 else "the peak time"
                detail = f"{describe_group(line, places)} {at_least(time * tick)} for model {model.name}, "
                detail += f"longer than {cap} {plain(peak_time)}"
                yield fault("peak_too_low", detail + advice, "peak_time")
        if work > operators * peak_time:
            room = f"{operators} {'operators' if plan.most_in_a_station > 1 else 'stations'}"
            detail = f"model {model.name} has {plain(work)} of work, which does not fit {room}"
            yield fault("peak_too_low", detail + advice, "peak_time")


def _names(plan: Plan, bundle: list[int], verb: str) -> str:
    names = listing(plan.line.tasks[place].id for place in bundle)
    return f"task {names} {verb}s" if len(bundle) == 1 else f"tasks {names} must share a station and {verb}"


def _equipment_faults(plan: Plan) -> Iterator[Fault]:
    most = plan.terms.max_equipment
    totals = plan.grouping.of_bundles
    if most is None or totals.most_kinds_of_equipment <= most:
        return
    advice = f"; max_equipment must be at least {totals.most_kinds_of_equipment}"
    for bundle, needed in zip(totals.sets, totals.equipment, strict=True):
        if len(needed) > most:
            detail = f"{_names(plan, bundle, 'need')} {listing(sorted(needed))}"
            yield fault("too_much_equipment", detail + advice, "max_equipment")


def _limit_faults(plan: Plan) -> Iterator[Fault]:
    totals = plan.grouping.of_bundles
    stations = plan.most_stations
    for name, limit in plan.terms.limits.items():
        amounts, tick, largest, total = totals.usage(name)
        even_share = -(-total // stations)
        least = max(largest, even_share) * tick
        if least <= limit:
            continue
        advice = f"; the limit on {name} must be at least {at_least(least)}"
        for bundle, amount in zip(totals.sets, amounts, strict=True):
            if amount and amount * tick > limit:
                detail = f"{_names(plan, bundle, 'use')} {at_least(amount * tick)} of {name}, "
                detail += f"over the limit {plain(limit)}"
                yield fault("limit_too_low", detail + advice, "limits", name)
        if total * tick > stations * limit:
            detail = f"the tasks use {plain(total * tick)} of {name}, which does not fit {stations} stations"
            yield fault("limit_too_low", detail + advice, "limits", name)


def _risk_faults(plan: Plan) -> Iterator[Fault]:
    most = plan.terms.binding_risk
    cycle_time = plan.terms.cycle_time
    if most is None or cycle_time is None or cycle_time >= cycle_time_for_risk(plan):
        return
    totals = plan.grouping.of_bundles
    advice = f"; the cycle time must be at least {at_least(least_cycle_time_singly(plan))}"
    for bundle, time, deviation in zip(totals.sets, totals.times, totals.deviations, strict=True):
        idle = cycle_time - time * plan.line.exact.tick
        if idle >= 0 and (risk := overrun_probability(idle, deviation)) > most:
            detail = f"{_names(plan, bundle, 'overrun')} with a probability of {risk:.3g} even with nothing else to do"
            yield fault("too_risky", detail + advice, "max_overrun_probability")


RULES: dict[Restriction, Rule] = {
    "allowed_stations": Rule(lambda plan: plan.analysis.has_allowed_stations, _zone_faults),
    "together": Rule(lambda plan: len(plan.groups.bundles) < len(plan.line.tasks)),
    "apart": Rule(lambda plan: plan.analysis.largest_apart_group > 1, _apart_faults),
    "peak_time": Rule(lambda plan: plan.terms.peak_time is not None, _peak_faults),
    "max_moves": Rule(lambda plan: plan.terms.max_moves is not None),
    "equipment": Rule(lambda plan: plan.analysis.needs_fixed_equipment),
    "max_equipment": Rule(lambda plan: plan.terms.max_equipment is not None, _equipment_faults),
    "limits": Rule(lambda plan: bool(plan.terms.limits), _limit_faults),
    "max_overrun_probability": Rule(lambda plan: plan.terms.max_overrun_probability is not None, _risk_faults),
    # These only qualify a staffing, which a method takes or refuses whole. Singly, operators are stations.
    "parallel": Rule(lambda plan: False),
    "max_parallel": Rule(lambda plan: False),
    "cannot": Rule(lambda plan: False),
    "operators": Rule(lambda plan: False),
    "max_operators": Rule(lambda plan: False),
    "side": Rule(lambda plan: False),
    "area": Rule(lambda plan: False),
}
