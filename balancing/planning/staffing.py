"""What arithmetic rules out, given how the stations are staffed."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from balancing.model.faults import Fault, fault
from balancing.model.groups import sums_over
from balancing.model.line import Line
from balancing.model.parsing import MOST_FAULTS
from balancing.model.quantities import at_least, plain
from balancing.model.request import MOST_COPIES, Parallel
from balancing.model.roster import Roster
from balancing.planning.needs import cycle_time_for_risk, more_room_needed
from balancing.planning.plan import WITH_ANY_STAFFING, Plan, describe_group

_MOST_OVERLONG = 100  # each is tried with every person of a roster


def staffing_faults(plan: Plan) -> Iterator[Fault]:
    """Each names the least cap that passes all of these checks, so that following one never leads to the next."""
    if plan.staffing == "at_once":
        yield from _too_few_people(plan)
    if plan.terms.cycle_time is not None:
        checks = {"single": _singly, "parallel": _in_parallel, "roster": _from_roster, "at_once": _at_once}
        yield from checks[plan.staffing](plan, plan.terms.cycle_time)


def _singly(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    exact, stations, bundles = plan.line.exact, plan.most_stations, plan.groups.bundles
    times = sums_over(bundles, exact.planning)
    least = max(least_cap(times, stations) * exact.tick, cycle_time_for_risk(plan))
    overlong = list(islice(overlong_faults(plan.line, bundles, cycle_time, least), MOST_FAULTS))
    copies = _way_to_copies(plan, cycle_time, times) if overlong else ""
    yield from (one.model_copy(update={"detail": one.detail + copies}) for one in overlong)
    if exact.total > stations * cycle_time:
        is_too_risky = cycle_time < cycle_time_for_risk(plan)
        yield _too_much_work(plan, cycle_time, least, may_grow=not (overlong or is_too_risky))


def _way_to_copies(plan: Plan, cycle_time: Fraction, times: list[int]) -> str:
    most = math.ceil(max(times) * plan.line.exact.tick / cycle_time)
    if most > MOST_COPIES or plan.terms.max_overrun_probability:
        return ""
    copied = plan.with_terms(parallel=Parallel(max=most))
    if any(_in_parallel(copied, cycle_time)):
        return ""
    is_able = plan.method.name == "auto" and plan.objective in WITH_ANY_STAFFING
    other = "" if is_able else ", the objective min_operators and the method auto"
    return f'; or allow copies of a station, with parallel {{"max": {most}}}{other}'


def _in_parallel(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    line, exact, bundles = plan.line, plan.line.exact, plan.groups.bundles
    most, operators = plan.most_in_a_station, plan.most_operators
    times = [time * exact.tick for time in sums_over(bundles, exact.planning)]
    copies = [plan.most_copies(bundle) for bundle in bundles]
    least = max(exact.total / operators, *(time / count for time, count in zip(times, copies, strict=True)))
    overlong = [place for place, time in enumerate(times) if time > copies[place] * cycle_time]
    for place in overlong:
        whose = "parallel.max" if copies[place] == most else "max_parallel"
        detail = f"{describe_group(line, bundles[place])} {at_least(times[place])}, which needs "
        detail += f"{math.ceil(times[place] / cycle_time)} copies at cycle time {plain(cycle_time)}, but {whose} is "
        detail += f"{copies[place]}; the cycle time must be at least {at_least(least)}"
        yield fault("task_too_long" if len(bundles[place]) == 1 else "group_too_long", detail, "cycle_time")
    if exact.total > operators * cycle_time:
        yield _too_much_work(plan, cycle_time, least, may_grow=not overlong)


def _too_few_people(plan: Plan) -> Iterator[Fault]:
    largest = max(plan.line.tasks, key=lambda task: task.crew)
    if (people := plan.terms.operators) and largest.crew > people:
        detail = (
            f"task {largest.id} needs a crew of {largest.crew}, but the line has {people} operator{'s' * (people > 1)}"
        )
        yield fault("crew_too_large", detail, "operators")


def _at_once(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    """The waiting that precedence, sides and areas force is left to the search."""
    line, most, bundles = plan.line, plan.most_in_a_station, plan.groups.bundles
    works = [work * line.exact.tick for work in sums_over(bundles, line.exact_work)]
    least = max(
        max(line.exact.planning) * line.exact.tick, max(works) / most, sum(works) / Fraction(plan.most_operators)
    )
    overlong = list(islice(overlong_faults(line, plan.groups.members, cycle_time, least), MOST_FAULTS))
    for bundle, work in zip(bundles, works, strict=True):
        if len(bundle) > 1 and work > most * cycle_time:
            detail = f"{describe_group(line, bundle)} {at_least(work)}, too much for {most} at once at cycle time "
            detail += f"{plain(cycle_time)}; the cycle time must be at least {at_least(least)}"
            overlong.append(fault("group_too_long", detail, "cycle_time"))
    yield from overlong
    if sum(works) > plan.most_operators * cycle_time:
        yield _too_much_work(plan, cycle_time, least, may_grow=not overlong)


def _too_much_work(plan: Plan, cycle_time: Fraction, least: Fraction, may_grow: bool) -> Fault:
    """Advise a cycle time of `least` and, unless some task is too long for any number of them, more stations."""
    terms, most = plan.terms, plan.most_in_a_station
    given = terms.stations or plan.station_limit
    is_by_people = terms.operators is not None and terms.operators < given * most
    room = f"{terms.operators} operators" if is_by_people else f"{given} stations"
    room += f" of {most} {'copies' if terms.parallel else 'operators'}" if most > 1 and not is_by_people else ""
    more_room = more_room_needed(plan) if may_grow else None
    more = f"{more_room} or " if more_room else ""
    work = sum(plan.line.exact_work) * plan.line.exact.tick
    detail = f"{plain(work)} of work does not fit {room} at cycle time {plain(cycle_time)}; "
    detail += f"it needs {more}a cycle time of at least {at_least(least)}"
    return fault("too_much_work", detail, "operators" if is_by_people else "stations")


def _from_roster(plan: Plan, cycle_time: Fraction) -> Iterator[Fault]:
    """Whether the people suffice is left to the search, which knows who can do what."""
    line, roster = plan.line, Roster.of(plan.line)
    by_pace = sorted(range(len(line.roster)), key=lambda person: -roster.pace[person])
    overlong = []
    for bundle in plan.groups.bundles:
        able = (person for person in by_pace if roster.cannot[person].isdisjoint(bundle))
        times = []
        for person in able:
            times.append((roster.time(person, bundle), person))
            if times[-1][0] <= cycle_time:
                break
        else:
            overlong += [(*min(times), bundle)] if times else []
        if len(overlong) == _MOST_OVERLONG:
            break
    for time, person, bundle in overlong:
        detail = (
            f"{describe_group(line, bundle)} {at_least(time)} even for {line.roster[person].name}, longer than the "
        )
        detail += f"cycle time {plain(cycle_time)}"
        detail += (
            f"; the cycle time must be at least {at_least(max(overlong)[0])}" if len(overlong) < _MOST_OVERLONG else ""
        )
        yield fault("task_too_long" if len(bundle) == 1 else "group_too_long", detail, "cycle_time")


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
