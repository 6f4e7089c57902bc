"""What arithmetic rules out, given how the stations are staffed."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from balancing.model.faults import Fault, fault
from balancing.model.parsing import MOST_FAULTS
from balancing.model.quantities import at_least, plain
from balancing.model.request import MOST_COPIES, Parallel
from balancing.planning.advised_caps import cycle_time_for_risk, least_cycle_time_singly, more_room_needed
from balancing.planning.plan import WITH_ANY_STAFFING, Plan, describe_group
from balancing.planning.totals import Totals

_MOST_OVERLONG = 100  # each is tried with every person of a roster


def staffing_faults(plan: Plan) -> Iterator[Fault]:
    """Each names the least cap that passes all of these checks, so that following one never leads to the next."""
    if plan.staffing == "at_once":
        yield from _too_few_people(plan)
    if plan.terms.cycle_time is not None:
        checks = {"single": _singly, "parallel": _in_parallel, "roster": _from_roster, "at_once": _at_once}
        yield from checks[plan.staffing](plan, plan.terms.cycle_time)


def _singly(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    least = least_cycle_time_singly(plan)
    overlong = list(islice(overlong_faults(plan.grouping.of_bundles, cycle_time, least), MOST_FAULTS))
    copies = _way_to_copies(plan, cycle_time) if overlong else ""
    yield from (found.model_copy(update={"detail": found.detail + copies}) for found in overlong)
    if plan.analysis.work > plan.most_stations * cycle_time:
        is_too_risky = cycle_time < cycle_time_for_risk(plan)
        yield _too_much_work(plan, cycle_time, least, may_grow=not (overlong or is_too_risky))


def _way_to_copies(plan: Plan, cycle_time: Fraction) -> str:
    most = math.ceil(plan.grouping.of_bundles.longest_time * plan.line.exact.tick / cycle_time)
    if most > MOST_COPIES or plan.terms.max_overrun_probability:
        return ""
    copied = plan.with_terms(parallel=Parallel(max=most))
    if any(_in_parallel(copied, cycle_time)):
        return ""
    is_able = plan.method.name == "auto" and plan.objective in WITH_ANY_STAFFING
    other = "" if is_able else ", the objective min_operators and the method auto"
    if plan.is_count_fixed and plan.least_stations != plan.terms.stations:
        other += ", and one count in place of the range of stations"
    return f'; or allow copies of a station, with parallel {{"max": {most}}}{other}'


def _in_parallel(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    slowest = plan.grouping.of_bundles.least_cycle_time(plan.most_in_a_station)
    least = max(slowest, plan.analysis.work / plan.most_operators)
    if slowest > cycle_time:
        yield from _too_long_for_parallel_stations(plan, cycle_time, least)
    if plan.analysis.work > plan.most_operators * cycle_time:
        yield _too_much_work(plan, cycle_time, least, may_grow=slowest <= cycle_time)


def _too_long_for_parallel_stations(plan: Plan, cycle_time: Fraction, least: Fraction) -> Iterator[Fault]:
    totals = plan.grouping.of_bundles
    for places, ticks, own_cap in zip(totals.sets, totals.times, totals.most_parallel, strict=True):
        time = ticks * plan.line.exact.tick
        copies = min(own_cap, plan.most_in_a_station)
        if time > copies * cycle_time:
            cap = "parallel.max" if copies == plan.most_in_a_station else "max_parallel"
            detail = f"{describe_group(plan.line, places)} {at_least(time)}, which needs "
            detail += f"{math.ceil(time / cycle_time)} copies at cycle time {plain(cycle_time)}, but {cap} is "
            detail += f"{copies}; the cycle time must be at least {at_least(least)}"
            yield _too_long(places, detail)


def _too_long(places: list[int], detail: str) -> Fault:
    return fault("task_too_long" if len(places) == 1 else "group_too_long", detail, "cycle_time")


def _too_few_people(plan: Plan) -> Iterator[Fault]:
    people = plan.terms.operators
    if people and plan.line.largest_crew > people:
        largest = max(plan.line.tasks, key=lambda task: task.crew)
        noun = "operator" if people == 1 else "operators"
        detail = f"task {largest.id} needs a crew of {largest.crew}, but the line has {people} {noun}"
        yield fault("crew_too_large", detail, "operators")


def _at_once(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    """The waiting that precedence, sides and areas force is left to the search."""
    tick = plan.line.exact.tick
    most = plan.most_in_a_station
    tasks = plan.grouping.of_members
    bundles = plan.grouping.of_bundles
    least = max(tasks.longest_time * tick, bundles.most_work * tick / most, plan.analysis.work / plan.most_operators)
    if least <= cycle_time:
        return
    overlong = list(islice(overlong_faults(tasks, cycle_time, least), MOST_FAULTS))
    for places, work in zip(bundles.sets, bundles.works, strict=True):
        if len(places) > 1 and work * tick > most * cycle_time:
            detail = f"{describe_group(plan.line, places)} {at_least(work * tick)}, too much for {most} at once at "
            detail += f"cycle time {plain(cycle_time)}; the cycle time must be at least {at_least(least)}"
            overlong.append(_too_long(places, detail))
    yield from overlong
    if plan.analysis.work > plan.most_operators * cycle_time:
        yield _too_much_work(plan, cycle_time, least, may_grow=not overlong)


def _too_much_work(plan: Plan, cycle_time: Fraction, least: Fraction, may_grow: bool) -> Fault:
    """Advise a cycle time of `least` and, unless some task is too long for any number of them, more stations."""
    terms = plan.terms
    most = plan.most_in_a_station
    given = terms.stations or plan.station_limit
    is_by_people = terms.operators is not None and terms.operators < given * most
    room = f"{terms.operators} operators" if is_by_people else f"{given} stations"
    if most > 1 and not is_by_people:
        noun = "copies" if terms.parallel else "operators"
        room += f" of {most} {noun}"
    more_room = more_room_needed(plan) if may_grow else None
    more = f"{more_room} or " if more_room else ""
    detail = f"{plain(plan.analysis.work)} of work does not fit {room} at cycle time {plain(cycle_time)}; "
    detail += f"it needs {more}a cycle time of at least {at_least(least)}"
    return fault("too_much_work", detail, "operators" if is_by_people else "stations")


def _from_roster(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    """Whether the people suffice is left to the search, which knows who can do what."""
    overlong = list(islice(plan.grouping.too_long_for_everyone(cycle_time), _MOST_OVERLONG))
    advice = ""
    if 0 < len(overlong) < _MOST_OVERLONG:
        advice = f"; the cycle time must be at least {at_least(max(overlong).time)}"
    for time, person, places in overlong:
        detail = f"{describe_group(plan.line, places)} {at_least(time)} even for {plan.line.roster[person].name}, "
        detail += f"longer than the cycle time {plain(cycle_time)}"
        yield _too_long(places, detail + advice)


def overlong_faults(totals: Totals, cycle_time: Fraction, least: Fraction | None = None) -> Iterator[Fault]:
    """Yield a fault for each set of tasks that takes longer than the cycle time, and advise `least` in its place."""
    tick = totals.line.exact.tick
    capacity = math.floor(cycle_time / tick)
    if totals.longest_time <= capacity:
        return
    advised = at_least(least or totals.longest_time * tick)
    for places, time in zip(totals.sets, totals.times, strict=True):
        if time > capacity:
            detail = f"{describe_group(totals.line, places)} {at_least(time * tick)}, longer than the cycle time "
            detail += f"{plain(cycle_time)}; the cycle time must be at least {advised}"
            yield _too_long(places, detail)
