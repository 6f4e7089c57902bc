"""For each rule: whether a request calls on it, and what arithmetic rules out before any search."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from balancing.model.faults import Fault, fault, listing
from balancing.model.quantities import at_least, plain
from balancing.model.rules import Restriction
from balancing.planning.plan import Plan, describe_group
from balancing.planning.staffing import least_cap


class Rule(NamedTuple):
    is_used: Callable[[Plan], bool]
    faults: Callable[[Plan], Iterable[Fault]] = lambda plan: ()


def _zone_faults(plan: Plan) -> Iterator[Fault]:
    stations = plan.most_stations
    for members, allowed in zip(plan.groups.members, plan.groups.allowed, strict=True):
        if allowed and min(allowed) > stations:
            names = listing(plan.line.tasks[place].id for place in members)
            detail = f"{names} cannot be before station {min(allowed)}, but the line has only {stations} stations"
            yield fault("station_out_of_range", detail, "stations")


def _apart_faults(plan: Plan) -> Iterator[Fault]:
    for group in plan.line.apart:
        if len(group) > plan.most_stations:
            detail = f"{listing(group)} must be apart, which needs at least {len(group)} stations"
            yield fault("too_few_stations", detail, "stations")


def _peak_faults(plan: Plan) -> Iterator[Fault]:
    if plan.peak_time is None:
        return
    exact, peak_time, stations = plan.line.exact, plan.peak_time, plan.most_stations
    capacity = math.floor(peak_time / exact.model_tick)
    columns = [plan.groups.sums(times) for times in zip(*exact.by_model, strict=True)]
    least = max((least_cap(times, stations) for times in columns), default=0) * exact.model_tick
    advice = f"; the peak time must be at least {at_least(least)}"
    for model, times in zip(plan.line.models, columns, strict=True):
        for group, time in zip(plan.groups.members, times, strict=True):
            if time > capacity:
                detail = (
                    f"{describe_group(plan.line, group)} {at_least(time * exact.model_tick)} for model {model.name}, "
                )
                yield fault(
                    "peak_too_low", detail + f"longer than the peak time {plain(peak_time)}{advice}", "peak_time"
                )
        if (work := sum(times) * exact.model_tick) > stations * peak_time:
            detail = f"model {model.name} has {plain(work)} of work, which does not fit {stations} stations"
            yield fault("peak_too_low", detail + advice, "peak_time")


RULES: dict[Restriction, Rule] = {
    "allowed_stations": Rule(lambda plan: any(plan.groups.allowed), _zone_faults),
    "together": Rule(lambda plan: len(plan.groups.members) < len(plan.line.tasks)),
    "apart": Rule(lambda plan: any(len(group) > 1 for group in plan.line.apart), _apart_faults),
    "peak_time": Rule(lambda plan: plan.peak_time is not None, _peak_faults),
    "max_moves": Rule(lambda plan: plan.max_moves is not None),
}
