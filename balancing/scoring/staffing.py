"""What a station's tasks cost in time and people: singly, with copies, with one of a roster, or at once."""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from balancing.model.balance import Violation
from balancing.model.faults import listing
from balancing.model.quantities import at_least, plain
from balancing.scoring.case import Case
from balancing.scoring.metrics import overrun_probability
from balancing.scoring.schedules import last_end, operator_name, schedule_violations


class Burden(NamedTuple):
    """Tasks that so many operators share equally: a station's or, where they work at once, one operator's."""

    places: list[int]
    heads: int
    owner: str


def burdens_at(case: Case, station: int) -> list[Burden]:
    if not case.terms.is_multi_manned:
        return [Burden(case.places(station), operators_at(case, station), f"station {station}")]
    return [
        Burden(
            [case.line.position[step.task] for step in agenda.steps],
            1,
            f"{operator_name(agenda.side, number)} of station {station}",
        )
        for number, agenda in enumerate(case.choices.agendas.get(station, ()), start=1)
    ]


def operators_at(case: Case, station: int) -> int:
    if case.terms.is_multi_manned:
        return len(case.choices.agendas.get(station, ()))
    if case.line.roster:
        return int(station in case.choices.people or station in case.stations)
    return case.choices.copies.get(station, 1)


def headcount(case: Case) -> int:
    return sum(operators_at(case, station) for station in range(1, case.count + 1))


def load_at(case: Case, station: int) -> Fraction:
    return sum((time_for(case, station, burden.places) for burden in burdens_at(case, station)), Fraction(0))


def time_for(case: Case, station: int, places: list[int]) -> Fraction:
    if (person := case.choices.people.get(station)) is not None:
        return case.roster.time(person, places)
    return sum(case.line.exact.planning[place] for place in places) * case.line.exact.tick


def cycle_at(case: Case, station: int) -> Fraction:
    if case.terms.is_multi_manned:
        return last_end(case.choices.agendas.get(station, ()))
    return load_at(case, station) / max(1, operators_at(case, station))


def model_loads_at(
    case: Case, station: int, places: list[int], person: int | None = None
) -> tuple[list[int], Fraction]:
    """As whole numbers of a tick, since a line may have a million. A person's own time holds for every model."""
    exact, tick = case.line.exact, case.line.exact.model_tick
    person, own = case.choices.people.get(station) if person is None else person, Fraction(0)
    if person is not None:
        own_times, tick = case.roster.own[person], tick / case.roster.pace[person]
        own = case.roster.time(person, [place for place in places if place in own_times]) / tick
        places = [place for place in places if place not in own_times]
    rows, (added, parts) = [exact.by_model[place] for place in places], own.as_integer_ratio()
    sums = map(sum, zip(*rows, strict=True)) if rows else [0] * len(case.line.models)
    return [ticks * parts + added for ticks in sums], tick / parts


def peak_at(case: Case, station: int, person: int | None = None) -> Fraction:
    loads, tick = model_loads_at(case, station, case.places(station), person)
    return max(loads) * tick


def risk_at(case: Case, station: int, cycle_time: Fraction) -> float:
    deviation = math.hypot(*(float(case.line.tasks[place].time_sd or 0) for place in case.places(station)))
    if (person := case.choices.people.get(station)) is not None:
        deviation /= case.roster.pace[person]
    return overrun_probability(operators_at(case, station) * cycle_time - load_at(case, station), deviation)


def copies_for_longest(case: Case, station: int, cycle_time: Fraction) -> int:
    exact = case.line.exact
    return max(
        1,
        math.ceil(max((exact.planning[place] for place in case.places(station)), default=0) * exact.tick / cycle_time),
    )


def staffing_violations(case: Case) -> Iterator[Violation]:
    yield from schedule_violations(case) if case.terms.is_multi_manned else _overloads(case)
    if case.line.roster:
        yield from _wrong_people(case)


def _overloads(case: Case) -> Iterator[Violation]:
    if (cycle_time := case.terms.cycle_time) is None:
        return
    for station, tasks in case.stations.items():
        if (load := load_at(case, station)) > (copies := operators_at(case, station)) * cycle_time:
            over = f"{copies} times the cycle time" if copies > 1 else "the cycle time"
            detail = f"station {station} has a load of {at_least(load)}, over {over} {plain(cycle_time)}"
            yield Violation(code="cycle_time", detail=detail, tasks=tasks, station=station)


def wrong_copies(case: Case) -> Iterator[Violation]:
    """Yield a violation for each station that has more parallel stations than the request allows."""
    if case.terms.parallel is None:
        return
    most = case.terms.parallel.max
    is_tight = case.terms.parallel.only_long_tasks
    for station, copies in sorted(case.choices.copies.items()):
        tasks, cycle_time = case.stations.get(station, []), case.terms.cycle_time
        if copies > most:
            detail = f"station {station} has {copies} copies, more than {most}"
            yield Violation(code="parallel", detail=detail, tasks=tasks, station=station)
        elif is_tight and cycle_time and copies > (needed := copies_for_longest(case, station, cycle_time)):
            detail = f"station {station} has {copies} copies, but its longest task needs only {needed}"
            yield Violation(code="parallel", detail=detail, tasks=tasks, station=station)


def _wrong_people(case: Case) -> Iterator[Violation]:
    stations_of = defaultdict(list)
    for station, person in sorted(case.choices.people.items()):
        stations_of[person].append(station)
    for person, stations in stations_of.items():
        if len(stations) > 1:
            detail = f"{case.line.roster[person].name} cannot stand at stations {listing(stations)} at once"
            yield Violation(code="roster", detail=detail, tasks=[], station=stations[1])
    for station, tasks in case.stations.items():
        if station not in case.choices.people:
            detail = f"station {station} has work, but the roster has nobody left for it"
            yield Violation(code="roster", detail=detail, tasks=tasks, station=station)
