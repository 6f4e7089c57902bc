"""What arithmetic rules out, given how the stations are staffed. Each has one operator."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from balancing.model.faults import Fault, fault
from balancing.model.line import Line
from balancing.model.parsing import MOST_FAULTS
from balancing.model.quantities import at_least, plain
from balancing.planning.plan import Plan, describe_group


def staffing_faults(plan: Plan) -> Iterator[Fault]:
    """Each names the least cap that passes all of these checks, so that following one never leads to the next."""
    if plan.cycle_time is None:
        return
    exact, stations = plan.line.exact, plan.most_stations
    least = least_cap(plan.groups.sums(exact.planning), stations) * exact.tick
    overlong = list(islice(overlong_faults(plan.line, plan.groups.members, plan.cycle_time, least), MOST_FAULTS))
    yield from overlong
    if exact.total > stations * plan.cycle_time:
        needed = math.ceil(exact.total / plan.cycle_time)
        more = "" if overlong or needed > plan.station_limit else f"at least {needed} stations or "
        detail = (
            f"{plain(exact.total)} of work does not fit {stations} stations at cycle time {plain(plan.cycle_time)}; "
        )
        yield fault("too_much_work", detail + f"it needs {more}a cycle time of at least {at_least(least)}", "stations")


def least_cap(values: list[int], stations: int) -> int:
    """No station's cap can be below the largest value, or below an even share."""
    return max(-(-sum(values) // stations), *values)


def overlong_faults(
    line: Line, groups: list[list[int]], cycle_time: Fraction, least: Fraction | None = None
) -> Iterator[Fault]:
    exact = line.exact
    capacity = math.floor(cycle_time / exact.tick)
    times = [sum(exact.planning[place] for place in group) for group in groups]
    advised = at_least(least or max(times, default=0) * exact.tick)
    for group, time in zip(groups, times, strict=True):
        if time > capacity:
            detail = (
                f"{describe_group(line, group)} {at_least(time * exact.tick)}, longer than the cycle time "
                f"{plain(cycle_time)}; the cycle time must be at least {advised}"
            )
            yield fault("task_too_long" if len(group) == 1 else "group_too_long", detail, "cycle_time")
