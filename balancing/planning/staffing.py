"""This module finds the faults that arithmetic alone can prove, given how the stations are staffed.

There are two main kinds: some tasks are too long for any station, or the work is too much for the whole line. A fault
advises the lowest cap that passes all of these checks, so that following its advice never leads to the next refusal.

A *bundle* is a set of tasks that must share a station, given by their indexes in `line.tasks`. Its totals are whole
numbers of *ticks*, and are multiplied by `line.exact.tick` to give the line's time unit.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from balancing.model.faults import Fault, fault
from balancing.model.parsing import MAX_FAULTS
from balancing.model.quantities import at_least, plain
from balancing.model.request import MAX_PARALLEL_STATIONS, Parallel
from balancing.planning.advised_caps import (
    describe_caps_needed,
    min_cycle_time_for_risk,
    min_cycle_time_for_single_staffing,
)
from balancing.planning.plan import OBJECTIVES_FOR_ANY_STAFFING, Plan, describe_tasks
from balancing.planning.totals import TaskSetTotals

_MAX_ROSTER_FAULTS = 100  # Each one is costly, because its bundle is tried with every person of the roster.


def staffing_faults(plan: Plan) -> Iterator[Fault]:
    """Yield the reasons why the plan's staff cannot make up a crew, or cannot do the work within the cycle time."""
    if plan.staffing == "at_once":
        yield from _crew_faults(plan)
    cycle_time = plan.terms.cycle_time
    if cycle_time is None:
        return
    check_by_staffing = {
        "single": _single_staffing_faults,
        "parallel": _parallel_station_faults,
        "roster": _roster_faults,
        "at_once": _multi_manned_faults,
    }
    yield from check_by_staffing[plan.staffing](plan, cycle_time)


def _single_staffing_faults(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    """Check that each bundle fits one operator's cycle, and that all the work fits the stations."""
    advised_cycle_time = min_cycle_time_for_single_staffing(plan)
    too_long = list(islice(too_long_faults(plan.grouping.bundle_totals, cycle_time, advised_cycle_time), MAX_FAULTS))
    if too_long:
        suggestion = _suggest_parallel_stations(plan, cycle_time)
        for too_long_fault in too_long:
            yield too_long_fault.model_copy(update={"detail": too_long_fault.detail + suggestion})
    if plan.analysis.work > plan.max_stations * cycle_time:
        is_too_risky = cycle_time < min_cycle_time_for_risk(plan)
        more_staff_helps = not too_long and not is_too_risky
        yield _too_much_work_fault(plan, cycle_time, advised_cycle_time, more_staff_helps=more_staff_helps)


def _suggest_parallel_stations(plan: Plan, cycle_time: Fraction) -> str:
    """Return a message ending that says how to make the longest bundle fit by allowing parallel stations.

    The ending also names any other change to the request that parallel stations need. Return "" if a request with
    parallel stations would be refused too, as is any that caps the overrun probability.
    """
    longest_time = plan.grouping.bundle_totals.max_time * plan.line.exact.tick
    parallel_needed = math.ceil(longest_time / cycle_time)
    if parallel_needed > MAX_PARALLEL_STATIONS or plan.terms.max_overrun_probability:
        return ""
    parallel_plan = plan.with_terms(parallel=Parallel(max=parallel_needed))
    if any(_parallel_station_faults(parallel_plan, cycle_time)):
        return ""
    suggestion = f'; or allow copies of a station, with parallel {{"max": {parallel_needed}}}'
    if plan.method.name != "auto" or plan.objective not in OBJECTIVES_FOR_ANY_STAFFING:
        suggestion += ", the objective min_operators and the method auto"
    # `is_count_fixed` means that `stations` is a count or a range to keep to, and not merely a cap on the objective.
    if plan.is_count_fixed and plan.min_stations != plan.terms.stations:
        suggestion += ", and one count in place of the range of stations"
    return suggestion


def _parallel_station_faults(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    """Check that each bundle fits the most parallel stations that it may have, and that all the work fits the line."""
    cycle_time_for_bundles = plan.grouping.bundle_totals.min_cycle_time(plan.max_headcount)
    even_split = plan.analysis.work / plan.max_total_operators
    advised_cycle_time = max(cycle_time_for_bundles, even_split)
    all_bundles_fit = cycle_time_for_bundles <= cycle_time
    if not all_bundles_fit:
        yield from _too_long_for_parallel_stations(plan, cycle_time, advised_cycle_time)
    if even_split > cycle_time:
        yield _too_much_work_fault(plan, cycle_time, advised_cycle_time, more_staff_helps=all_bundles_fit)


def _too_long_for_parallel_stations(plan: Plan, cycle_time: Fraction, advised_cycle_time: Fraction) -> Iterator[Fault]:
    """Yield a fault for each bundle that needs more parallel stations than the request or its own tasks allow."""
    totals = plan.grouping.bundle_totals
    for bundle, ticks, own_cap in zip(totals.task_sets, totals.times, totals.max_parallel, strict=True):
        time = ticks * plan.line.exact.tick
        max_parallel = min(own_cap, plan.max_headcount)
        if time > max_parallel * cycle_time:
            capping_field = "parallel.max" if max_parallel == plan.max_headcount else "max_parallel"
            reason = (
                f"which needs {math.ceil(time / cycle_time)} copies at cycle time {plain(cycle_time)}, "
                f"but {capping_field} is {max_parallel}"
            )
            detail = f"{describe_tasks(plan.line, bundle, 'take')} {at_least(time)}, {reason}"
            yield _too_long_fault(bundle, detail + _advise_cycle_time(advised_cycle_time))


def _roster_faults(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    """Yield a fault for each bundle that is too long even for the quickest person of the roster.

    Whether there are enough people for all the work is left to the search, which knows who can do what.
    """
    too_long = list(islice(plan.grouping.too_long_for_everyone(cycle_time), _MAX_ROSTER_FAULTS))
    if not too_long:
        return
    advice = ""
    if len(too_long) < _MAX_ROSTER_FAULTS:  # A list that was cut short may lack the longest bundle.
        advice = _advise_cycle_time(max(quickest.time for quickest in too_long))
    for time, person, bundle in too_long:
        detail = (
            f"{describe_tasks(plan.line, bundle, 'take')} {at_least(time)} even for {plan.line.roster[person].name}, "
            f"longer than the cycle time {plain(cycle_time)}"
        )
        yield _too_long_fault(bundle, detail + advice)


def _crew_faults(plan: Plan) -> Iterator[Fault]:
    """Yield a fault if the largest crew is more than all the operators that the line may have."""
    operators = plan.terms.operators
    if operators and plan.line.largest_crew > operators:
        largest_task = max(plan.line.tasks, key=lambda task: task.crew)
        noun = "operator" if operators == 1 else "operators"
        detail = f"task {largest_task.id} needs a crew of {largest_task.crew}, but the line has {operators} {noun}"
        yield fault("crew_too_large", detail, "operators")


def _multi_manned_faults(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    """Check that each task fits the cycle, each bundle fits a fully staffed station, and all the work fits the line.

    The waiting that precedence, sides and areas force on the operators is left to the search.
    """
    tick = plan.line.exact.tick
    max_headcount = plan.max_headcount
    task_totals = plan.grouping.group_totals  # No tasks are merged on a multi-manned line, so each set is one task.
    bundle_totals = plan.grouping.bundle_totals
    even_split = plan.analysis.work / plan.max_total_operators
    advised_cycle_time = max(task_totals.max_time * tick, bundle_totals.max_work * tick / max_headcount, even_split)
    if advised_cycle_time <= cycle_time:
        return
    too_long = list(islice(too_long_faults(task_totals, cycle_time, advised_cycle_time), MAX_FAULTS))
    for bundle, work in zip(bundle_totals.task_sets, bundle_totals.work, strict=True):
        if len(bundle) > 1 and work * tick > max_headcount * cycle_time:
            detail = (
                f"{describe_tasks(plan.line, bundle, 'take')} {at_least(work * tick)}, "
                f"too much for {max_headcount} at once at cycle time {plain(cycle_time)}"
            )
            too_long.append(_too_long_fault(bundle, detail + _advise_cycle_time(advised_cycle_time)))
    yield from too_long
    if even_split > cycle_time:
        yield _too_much_work_fault(plan, cycle_time, advised_cycle_time, more_staff_helps=not too_long)


def too_long_faults(
    totals: TaskSetTotals, cycle_time: Fraction, advised_cycle_time: Fraction | None = None
) -> Iterator[Fault]:
    """Yield a fault for each set of tasks that takes longer than the cycle time.

    The faults advise `advised_cycle_time`, or else the time of the longest set.
    """
    tick = totals.line.exact.tick
    capacity = math.floor(cycle_time / tick)
    if totals.max_time <= capacity:
        return
    if advised_cycle_time is None:
        advised_cycle_time = totals.max_time * tick
    advice = _advise_cycle_time(advised_cycle_time)
    for tasks, time in zip(totals.task_sets, totals.times, strict=True):
        if time > capacity:
            detail = (
                f"{describe_tasks(totals.line, tasks, 'take')} {at_least(time * tick)}, "
                f"longer than the cycle time {plain(cycle_time)}"
            )
            yield _too_long_fault(tasks, detail + advice)


def _too_long_fault(tasks: list[int], detail: str) -> Fault:
    code = "task_too_long" if len(tasks) == 1 else "group_too_long"
    return fault(code, detail, "cycle_time")


def _advise_cycle_time(cycle_time: Fraction) -> str:
    return f"; the cycle time must be at least {at_least(cycle_time)}"


def _too_much_work_fault(
    plan: Plan, cycle_time: Fraction, advised_cycle_time: Fraction, *, more_staff_helps: bool
) -> Fault:
    """Return the fault of a line whose work does not fit its stations or its operators, whichever cap is tighter.

    It advises a longer cycle time. It also advises more stations or operators if `more_staff_helps`, which is false
    when some task would not fit the cycle time however many of them there were.
    """
    terms = plan.terms
    max_headcount = plan.max_headcount
    if terms.operators is not None and terms.operators < plan.station_cap * max_headcount:
        capping_field = "operators"
        staff = f"{terms.operators} operators"
    else:
        capping_field = "stations"
        staff = f"{plan.station_cap} stations"
        if max_headcount > 1:
            noun = "copies" if terms.parallel else "operators"
            staff += f" of {max_headcount} {noun}"
    remedy = f"a cycle time of at least {at_least(advised_cycle_time)}"
    caps_needed = describe_caps_needed(plan) if more_staff_helps else None
    if caps_needed:
        remedy = f"{caps_needed} or {remedy}"
    problem = f"{plain(plan.analysis.work)} of work does not fit {staff} at cycle time {plain(cycle_time)}"
    return fault("too_much_work", f"{problem}; it needs {remedy}", capping_field)
