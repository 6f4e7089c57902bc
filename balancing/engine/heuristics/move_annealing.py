"""Annealing for few moves on a running line.

Loads may pass the capacity, at a penalty that only rises, so a run settles slowly into a balance. Most steps take a
task that has moved already, since sending it further, or changing it for another, costs no more moves. A price on each
station's load falls along the line wherever too much work lies before a boundary, and so carries it to where there is
room.
"""

import math
from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import peek, random_below, random_share
from balancing.core.problem import Caps, Floats, Ints, Network
from balancing.engine.heuristics.placement import (
    Placement,
    breach_change,
    breaches,
    can_swap,
    copy_into,
    exchange,
    is_breached,
    new_placement,
    swap_stations,
    time_of,
)
from balancing.engine.rules import NO_TASK, is_allowed, tally_columns

NEW = -2  # in place of a station's number today
_THRESHOLDS = 4096  # drawn ahead, to keep logarithms out of the loop; a power of two
_SHORTEST_SWEEP = 64  # steps between looks at the temperature, the penalties, the prices and the halt
_FROM_BROKEN, _FROM_AWAY = 5, 12  # of 16 steps: so many take a task of a broken station, and up to so many a moved one
_MOST_PENALTY = 1e4  # times the first
_HURRY_FROM, _HURRY = 0.85, 6  # a run that has no balance by then raises its penalties so much faster


class Homes(NamedTuple):
    current_station: Ints  # by task: its station today, or NOBODY
    weight: Ints  # the moves that it takes to leave there
    today: Ints  # by station: its number today, or NEW


class Course(NamedTuple):
    """Temperatures, penalties and prices are in moves."""

    first: int  # the stations that may change
    last: int
    steps: int
    hot: float
    cold: float
    penalty: float  # for a unit of overload, at first
    growth: float  # its logarithm would rise by so much at a station that was broken all along
    lump: float  # any overload counts as so much more, so that it gathers at few stations
    price_growth: float  # for a unit of load, over a run, at a boundary with a typical task too much before it
    typical: float  # a task's time
    lean: float  # 0 spreads the idle time evenly, and 1 leaves it all to the last station
    seed: int


class _Run(NamedTuple):
    network: Network
    current_stations: Homes
    course: Course
    capacity: int
    placement: Placement
    stream: Ints
    uphill: Floats
    tasks: Ints  # those of the stations that may change, with the ones that have moved first
    place: Ints  # each one's in that list
    broken: Ints
    penalty: Floats
    price: Floats
    slope: Floats  # by how much the price falls after each station


@kernel
def anneal_moves(
    network: Network, current_stations: Homes, caps: Caps, course: Course, station: Ints, today: Ints, halt: Ints
) -> bool:
    """True if `station` has become a balance. NEW stations trade places too, and `today` says where that has them."""
    stations, stream, uphill = caps.stations, np.full(1, course.seed, np.int64), np.empty(_THRESHOLDS)
    for entry in range(_THRESHOLDS):
        uphill[entry] = -math.log(1.0 - random_share(stream))
    tasks, place, count = np.empty(len(station), np.int64), np.empty(len(station), np.int64), 0
    for task in range(len(station)):
        if course.first <= station[task] <= course.last:
            tasks[count], place[task] = task, count
            count += 1
    placement = new_placement(network, station, stations)
    by_station = np.empty(stations, np.int64), np.full(stations, course.penalty), np.zeros(stations), np.zeros(stations)
    run = _Run(
        network, current_stations, course, caps.capacity, placement, stream, uphill, tasks[:count], place, *by_station
    )
    return count > 0 and _walk(run, station, today, halt)


@step
def _walk(run: _Run, best: Ints, best_today: Ints, halt: Ints) -> bool:
    network, current_stations, course, capacity, placement = (
        run.network,
        run.current_stations,
        run.course,
        run.capacity,
        run.placement,
    )
    overload, clashing, over_caps, _ = breaches(network, placement, capacity)
    away, moves, fewest = 0, 0, np.inf  # the moves are counted from the start
    for place in range(len(run.tasks)):
        away = _file(run, run.tasks[place], away)
    sweep = max(_SHORTEST_SWEEP, len(run.tasks))
    for done in range(0, course.steps, sweep):
        if peek(halt):
            break
        progress, share = done / course.steps, sweep / course.steps
        temperature = course.hot * (course.cold / course.hot) ** progress
        _slide(run)
        _set_prices(run, share)
        broken = _raise_penalties(run, share * (_HURRY if progress > _HURRY_FROM and fewest == np.inf else 1))
        for turn in range(sweep):  # one that is only as good is kept once a sweep, since copying takes long
            if overload + clashing + over_caps == 0 and moves < fewest + (turn == 0):
                fewest = moves
                copy_into(best, placement.station)
                copy_into(best_today, current_stations.today)
            task = _pick_task(run, away, broken)
            source, target = placement.station[task], _pick_target(run, task)
            if target == source:
                continue
            is_taken, partner = _pick_partner(run, task, target, temperature)
            if not is_taken:
                continue
            if _has_rules(network):
                new_clashes, new_over_caps, _, _ = breach_change(network, placement, task, partner, target)
                clashing, over_caps = clashing + new_clashes, over_caps + new_over_caps
            moves += _moves_for(current_stations, task, source, target) + _moves_for(
                current_stations, partner, target, source
            )
            overload -= max(0, placement.load[source] - capacity) + max(0, placement.load[target] - capacity)
            exchange(network, placement, task, partner, target)
            overload += max(0, placement.load[source] - capacity) + max(0, placement.load[target] - capacity)
            away = _file(run, task, away)
            away = away if partner == NO_TASK else _file(run, partner, away)
    return bool(fewest < np.inf)


@inline
def _has_rules(network: Network) -> bool:
    return len(network.apart) > 0 or tally_columns(network) > 0


@inline
def _file(run: _Run, task: int, away: int) -> int:
    """Put a task on its side of the first `away` in the list. Returns how many those now are."""
    is_away, place = (
        run.current_stations.today[run.placement.station[task]] != run.current_stations.current_station[task],
        run.place[task],
    )
    if is_away == (place < away):
        return away
    edge = away if is_away else away - 1
    other = run.tasks[edge]
    run.tasks[edge], run.tasks[place], run.place[task], run.place[other] = task, other, edge, place
    return away + 1 if is_away else away - 1


@inline
def _moves_for(current_stations: Homes, task: int, source: int, target: int) -> int:
    if task == NO_TASK:
        return 0
    current_station = current_stations.current_station[task]
    leaves = int(current_stations.today[source] == current_station)
    returns = int(current_stations.today[target] == current_station)
    return current_stations.weight[task] * (leaves - returns)  # type: ignore[no-any-return]


@inline
def _pick_task(run: _Run, away: int, broken: int) -> int:
    stream, placement = run.stream, run.placement
    draw = random_below(stream, 16)
    if draw < _FROM_BROKEN and broken > 0:
        here = run.broken[random_below(stream, broken)]
        task = placement.first_task[here]
        for _ in range(random_below(stream, 2 + 2 * len(run.tasks) // (run.course.last - run.course.first + 1))):
            task = (
                placement.first_task[here]
                if task == NO_TASK or placement.next_task[task] == NO_TASK
                else placement.next_task[task]
            )
        if task != NO_TASK:
            return task  # type: ignore[no-any-return]
    return run.tasks[random_below(stream, away if draw < _FROM_AWAY and away > 0 else len(run.tasks))]  # type: ignore[no-any-return]


@inline
def _pick_target(run: _Run, task: int) -> int:
    """Its own station if it can go nowhere."""
    source, current_station, today = (
        run.placement.station[task],
        run.current_stations.current_station[task],
        run.current_stations.today,
    )
    earliest = max(run.placement.earliest[task], run.course.first)
    latest = min(run.placement.latest[task], run.course.last)
    if earliest == latest:
        return source  # type: ignore[no-any-return]
    target = earliest + random_below(run.stream, latest - earliest)
    target += target >= source
    if current_station != NO_TASK and today[source] != current_station and random_below(run.stream, 4) == 0:
        place = current_station  # new stations only push it further on
        while place < latest and today[place] != current_station:
            place += 1
        target = place if earliest <= place <= latest else target
    return target if is_allowed(run.network, task, target) else source  # type: ignore[no-any-return]


@inline
def _energy(run: _Run, here: int, load: int) -> float:
    over = load - run.capacity
    return run.price[here] * over + (run.penalty[here] * (over + run.course.lump) if over > 0 else 0.0)  # type: ignore[no-any-return]


@inline
def _pick_partner(run: _Run, task: int, target: int, temperature: float) -> tuple[bool, int]:
    """Whether the step is taken, and who comes back for it: any task that the temperature allows, or NOBODY."""
    network, placement, source = run.network, run.placement, run.placement.station[task]
    left, joined, has_rules = placement.load[source], placement.load[target], _has_rules(network)
    allowed = temperature * run.uphill[random_below(run.stream, _THRESHOLDS)] - _moves_for(
        run.current_stations, task, source, target
    )
    allowed += _energy(run, source, left) + _energy(run, target, joined)
    partner, chosen, choices = placement.first_task[target], NO_TASK, 0
    while True:
        time = network.time[task] - time_of(network, partner)
        energy = _energy(run, source, left - time) + _energy(run, target, joined + time)
        energy += _moves_for(run.current_stations, partner, target, source)
        if (has_rules or energy <= allowed) and (partner == NO_TASK or can_swap(network, placement, task, partner)):
            if has_rules:
                clashing, _, _, shares = breach_change(network, placement, task, partner, target)
                broken = run.course.typical / 2 * clashing + shares * run.capacity
                energy += broken * max(run.penalty[source], run.penalty[target])
            if energy <= allowed:
                choices += 1
                chosen = partner if random_below(run.stream, choices) == 0 else chosen
        if partner == NO_TASK:
            return choices > 0, chosen
        partner = placement.next_task[partner]


@step
def _raise_penalties(run: _Run, share: float) -> int:
    """Lists the stations that break a rule, and returns how many they are."""
    course, count = run.course, 0
    factor = math.exp(min(1.0, course.growth * share))
    for here in range(course.first, course.last + 1):
        if is_breached(run.network, run.placement, run.capacity, here):
            run.penalty[here] = min(run.penalty[here] * factor, _MOST_PENALTY * course.penalty)
            run.broken[count] = here
            count += 1
    return count


@step
def _set_prices(run: _Run, share: float) -> None:
    course, load, mean = run.course, run.placement.load, 0.0
    for here in range(course.first, course.last + 1):
        mean += load[here] / (course.last - course.first + 1)
    level, surplus, price = mean + course.lean * (run.capacity - mean), 0.0, 0.0
    for here in range(course.first, course.last + 1):
        run.price[here], surplus = price, surplus + load[here] - level
        push = course.price_growth * share * max(-1.0, min(1.0, surplus / course.typical))
        run.slope[here] = max(0.0, run.slope[here] + push)
        price -= run.slope[here]


@step
def _slide(run: _Run) -> None:
    """It changes no load and no move, but brings other tasks within reach of a new station."""
    today, penalty = run.current_stations.today, run.penalty
    for here in range(run.course.first, run.course.last):
        is_pair = (today[here] == NEW) != (today[here + 1] == NEW)
        if is_pair and random_below(run.stream, 4) == 0 and swap_stations(run.network, run.placement, here):
            today[here], today[here + 1] = today[here + 1], today[here]
            penalty[here], penalty[here + 1] = penalty[here + 1], penalty[here]
