"""For each rule: whether a request calls on it, and what arithmetic rules out before any search."""

import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from balancing.model.faults import Fault, fault, listing
from balancing.model.groups import sums_over
from balancing.model.quantities import at_least, plain
from balancing.model.rules import Restriction
from balancing.planning.needs import cycle_time_for_risk, deviations_of_bundles, more_room_needed
from balancing.planning.plan import Plan, describe_group
from balancing.planning.staffing import least_cap
from balancing.scoring.metrics import overrun_probability


class Rule(NamedTuple):
    is_used: Callable[[Plan], bool]
    faults: Callable[[Plan], Iterable[Fault]] = lambda plan: ()


def _zone_faults(plan: Plan) -> Iterator[Fault]:
    stations = plan.most_stations
    for members, allowed in zip(plan.groups.members, plan.groups.allowed, strict=True):
        if allowed and min(allowed) > stations:
            names = listing(plan.line.tasks[place].id for place in members)
            detail = f"{names} cannot be before station {min(allowed)}, but the line has only {stations}"
            yield fault("station_out_of_range", detail, "stations")


def _apart_faults(plan: Plan) -> Iterator[Fault]:
    too_large = [group for group in plan.line.apart if len(group) > plan.most_stations]
    more_room = more_room_needed(plan) if too_large else None
    advice = f"; the line needs {more_room}" if more_room else ""
    for group in too_large:
        detail = f"{listing(group)} must be apart, which takes {len(group)} stations"
        yield fault("too_few_stations", detail + advice, "stations")


def _peak_faults(plan: Plan) -> Iterator[Fault]:
    """What a roster's people make of a model's times is left to the search."""
    exact, peak_time = plan.line.exact, plan.terms.peak_time
    bundles = plan.groups.members if plan.terms.is_at_once else plan.groups.bundles  # several operators may share one
    if peak_time is None or plan.line.roster or not plan.line.models:
        return
    copies = [plan.most_copies(bundle) for bundle in bundles]
    most, operators = plan.most_in_a_station, plan.most_operators
    columns = [sums_over(bundles, times) for times in zip(*exact.by_model, strict=True)]
    longest = list(map(max, zip(*columns, strict=True)))
    crews = [plan.line.tasks[bundle[0]].crew for bundle in bundles]
    works = [sum(map(mul, times, crews)) for times in columns]
    least = max(*map(Fraction, longest, copies), Fraction(max(works), operators)) * exact.model_tick
    if least <= peak_time:
        return
    advice = f"; the peak time must be at least {at_least(least)}"
    rooms = {count: math.floor(count * peak_time / exact.model_tick) for count in set(copies)}
    for model, times, ticks in zip(plan.line.models, columns, works, strict=True):
        for bundle, time, count in zip(bundles, times, copies, strict=True):
            if time > rooms[count]:
                detail = (
                    f"{describe_group(plan.line, bundle)} {at_least(time * exact.model_tick)} for model {model.name}, "
                )
                detail += f"longer than {f'{count} times ' if count > 1 else ''}the peak time {plain(peak_time)}"
                yield fault("peak_too_low", detail + advice, "peak_time")
        if (work := ticks * exact.model_tick) > operators * peak_time:
            room = f"{operators} {'operators' if most > 1 else 'stations'}"
            detail = f"model {model.name} has {plain(work)} of work, which does not fit {room}"
            yield fault("peak_too_low", detail + advice, "peak_time")


def _names(plan: Plan, bundle: list[int], verb: str) -> str:
    names = listing(plan.line.tasks[place].id for place in bundle)
    return f"task {names} {verb}s" if len(bundle) == 1 else f"tasks {names} must share a station and {verb}"


def _equipment_faults(plan: Plan) -> Iterator[Fault]:
    if (most := plan.terms.max_equipment) is None:
        return
    kinds = [
        sorted({kind for place in bundle for kind in plan.line.tasks[place].equipment})
        for bundle in plan.groups.bundles
    ]
    least = max(map(len, kinds))
    for bundle, needed in zip(plan.groups.bundles, kinds, strict=True):
        if len(needed) > most:
            detail = f"{_names(plan, bundle, 'need')} {listing(needed)}; max_equipment must be at least {least}"
            yield fault("too_much_equipment", detail, "max_equipment")


def _limit_faults(plan: Plan) -> Iterator[Fault]:
    bundles, stations = plan.groups.bundles, plan.most_stations
    for name, limit in plan.terms.limits.items():
        ticks, tick = plan.line.uses(name)
        amounts = sums_over(bundles, ticks)
        advice = f"; the limit on {name} must be at least {at_least(least_cap(amounts, stations) * tick)}"
        for bundle, amount in zip(bundles, amounts, strict=True):
            if amount and amount * tick > limit:
                detail = (
                    f"{_names(plan, bundle, 'use')} {at_least(amount * tick)} of {name}, over the limit {plain(limit)}"
                )
                yield fault("limit_too_low", detail + advice, "limits", name)
        if sum(amounts) * tick > stations * limit:
            detail = f"the tasks use {plain(sum(amounts) * tick)} of {name}, which does not fit {stations} stations"
            yield fault("limit_too_low", detail + advice, "limits", name)


def _risk_faults(plan: Plan) -> Iterator[Fault]:
    line, most, cycle_time = plan.line, plan.terms.binding_risk, plan.terms.cycle_time
    if most is None or cycle_time is None:
        return
    times = sums_over(plan.groups.bundles, line.exact.planning)
    loads = [time * line.exact.tick for time in times]
    deviations = deviations_of_bundles(plan)
    least = max(least_cap(times, plan.most_stations) * line.exact.tick, cycle_time_for_risk(plan))
    for bundle, load, deviation in zip(plan.groups.bundles, loads, deviations, strict=True):
        if load <= cycle_time and (risk := overrun_probability(cycle_time - load, deviation)) > most:
            detail = (
                f"{_names(plan, bundle, 'overrun')} with a probability of {risk:.3g} even with nothing else to do; "
            )
            detail += f"the cycle time must be at least {at_least(least)}"
            yield fault("too_risky", detail, "max_overrun_probability")


def _needs_fixed_equipment(plan: Plan) -> bool:
    fixed = plan.line.fixed_equipment()
    return any(kind in fixed for task in plan.line.tasks for kind in task.equipment)


RULES: dict[Restriction, Rule] = {
    "allowed_stations": Rule(lambda plan: any(task.allowed_stations for task in plan.line.tasks), _zone_faults),
    "together": Rule(lambda plan: len(plan.groups.bundles) < len(plan.line.tasks)),
    "apart": Rule(lambda plan: any(len(group) > 1 for group in plan.line.apart), _apart_faults),
    "peak_time": Rule(lambda plan: plan.terms.peak_time is not None, _peak_faults),
    "max_moves": Rule(lambda plan: plan.terms.max_moves is not None),
    "equipment": Rule(_needs_fixed_equipment),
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
