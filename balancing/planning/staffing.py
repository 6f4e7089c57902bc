"""What arithmetic rules out, given how the stations are staffed. Each has one operator."""

import math
from collections.abc import Iterator
from fractions import Fraction

from balancing.model.faults import Fault, fault
from balancing.model.line import Line
from balancing.model.quantities import plain
from balancing.planning.plan import Plan, describe_group


def staffing_faults(plan: Plan) -> Iterator[Fault]:
    line, exact = plan.line, plan.line.exact
    stations = plan.most_stations
    if plan.cycle_time:
        yield from overlong_faults(line, plan.groups.members, plan.cycle_time)
        if exact.total > stations * plan.cycle_time:
            cycle_time = max(math.ceil(Fraction(sum(exact.planning), stations)), *exact.planning) * exact.tick
            detail = (
                f"{plain(exact.total)} of work does not fit {stations} stations "
                f"at cycle time {plain(plan.cycle_time)}; "
                f"it needs at least {math.ceil(exact.total / plan.cycle_time)} stations "
                f"or a cycle time of at least {plain(cycle_time)}"
            )
            yield fault("too_much_work", detail, "stations")


def overlong_faults(line: Line, groups: list[list[int]], cycle_time: Fraction) -> Iterator[Fault]:
    exact = line.exact
    capacity = math.floor(cycle_time / exact.tick)
    times = [sum(exact.planning[place] for place in group) for group in groups]
    longest = plain(max(times, default=0) * exact.tick)
    for group, time in zip(groups, times, strict=True):
        if time > capacity:
            detail = (
                f"{describe_group(line, group)} {plain(time * exact.tick)}, longer than the cycle time "
                f"{plain(cycle_time)}; the cycle time must be at least {longest}"
            )
            yield fault("task_too_long" if len(group) == 1 else "group_too_long", detail, "cycle_time")
