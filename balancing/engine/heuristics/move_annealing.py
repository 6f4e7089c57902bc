"""Simulated annealing for few moves on a running line. A *move* is a task that is not at its current station.

A step takes a task from its `source` station to a `target` station, and may bring a `partner` task back. Loads may
exceed the capacity, at a penalty that only rises, so a run settles slowly into a balance. Most steps take a task that
has moved already, since sending it further, or exchanging it for another, costs no more moves.

Each station also has a *price* for a unit of load. The price falls along the line wherever too much work lies before a
boundary, and so carries that work to where there is idle time. A *sweep* is the steps between two looks at the
temperature, the penalties, the prices and the halt.
"""

import math
from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, inline, kernel, record_type, step
from balancing.core.primitives import peek, random_below
from balancing.core.problem import Array, Caps, Floats, Ints, Network
from balancing.engine.heuristics.cooling import (
    ALLOWANCE_TABLE_SIZE,
    Cooling,
    new_allowance_table,
    new_stream,
    raised_penalty,
    temperature_at,
)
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
from balancing.engine.rules import NO_STATION, NO_TASK, is_allowed, tally_columns

NEW_STATION = -2  # in place of the number that a station has today

_SHORTEST_SWEEP = 64
# Each step draws a number below 16. Below the first limit it takes a task of a station that breaks a rule, below the
# second a task that has moved, and otherwise any task.
_DRAWS = 16
_DRAWS_FOR_BROKEN_STATIONS = 5
_DRAWS_FOR_MOVED_TASKS = 12
_ONE_RETURN_IN = 4  # steps of a moved task aim at its current station
_ONE_SLIDE_IN = 4  # sweeps lets a new station swap with a given neighbour
# A run that has no balance after this share of its steps raises its penalties so many times as fast.
_SHARE_BEFORE_HURRYING = 0.85
_HURRY_FACTOR = 6

# How the run stands.
_PROGRESS = record_type(
    overload=int,  # the total time over the capacity
    clashes=int,  # pairs of tasks that share a station and must be apart
    excess=int,  # over the other capped sums
    moves=int,  # relative to the start
    moved_count=int,  # the first so many of `tasks` have moved
    broken_count=int,  # the entries of `broken_stations` that are in use
)


class RunningLine(NamedTuple):
    """Where the tasks are today, and which of today's stations each station of the new line is."""

    current_station: Ints  # by task: its station today, or NO_STATION for a new task
    move_weight: Ints  # by task: the moves that its leaving counts as, since it may stand for several merged tasks
    current_number: Ints  # by station: its number today, or NEW_STATION


class MoveAnnealingSettings(NamedTuple):
    """How one run anneals. Temperatures, penalties and prices are in moves."""

    cooling: Cooling
    first: int  # the first and the last station that may change
    last: int
    penalty: float  # for a unit of overload, at first
    penalty_growth: float  # the penalty's logarithm would rise by this much at a station that was broken all along
    overload_surcharge: float  # any overload counts as this much more, so that it gathers at few stations
    price_growth: float  # over a whole run, at a boundary with one typical task too much before it
    typical_time: float  # of a task
    lean: float  # 0 spreads the idle time evenly, and 1 leaves all of it to the last station


class _Run(NamedTuple):
    """All that the functions of one run share."""

    network: Network
    line: RunningLine
    settings: MoveAnnealingSettings
    capacity: int
    has_rules: bool  # besides precedence, zones and the capacity
    placement: Placement
    progress: Array
    stream: Ints
    allowances: Floats
    tasks: Ints  # those of the stations that may change, with the ones that have moved first
    place_in_tasks: Ints  # by task
    broken_stations: Ints
    penalty: Floats  # this and the next two by station
    price: Floats
    price_drop: Floats  # from this station to the next


@kernel
def anneal_moves(
    network: Network,
    line: RunningLine,
    caps: Caps,
    settings: MoveAnnealingSettings,
    station: Ints,
    current_number: Ints,
    halt: Ints,
) -> bool:
    """Anneal from the assignment in `station`, and return whether a balance was found and written there.

    New stations may slide along the line. `current_number` receives where the balance has them.
    """
    tasks, place_in_tasks = _tasks_within(station, settings.first, settings.last)
    stream = new_stream(settings.cooling)
    run = _Run(
        network=network,
        line=line,
        settings=settings,
        capacity=caps.capacity,
        has_rules=len(network.apart) > 0 or tally_columns(network) > 0,
        placement=new_placement(network, station, caps.stations),
        progress=np.zeros(1, _PROGRESS),
        stream=stream,
        allowances=new_allowance_table(stream),
        tasks=tasks,
        place_in_tasks=place_in_tasks,
        broken_stations=np.empty(caps.stations, np.int64),
        penalty=np.full(caps.stations, settings.penalty),
        price=np.zeros(caps.stations),
        price_drop=np.zeros(caps.stations),
    )
    return len(tasks) > 0 and _walk(run, station, current_number, halt)


@builder
def _tasks_within(station: Ints, first: int, last: int) -> tuple[Ints, Ints]:
    """Return the tasks at stations `first` to `last`, and for each of them its place in that list."""
    tasks = np.empty(len(station), np.int64)
    place_in_tasks = np.empty(len(station), np.int64)
    count = 0
    for task in range(len(station)):
        if first <= station[task] <= last:
            tasks[count] = task
            place_in_tasks[task] = count
            count += 1
    return tasks[:count], place_in_tasks


@step
def _walk(run: _Run, best: Ints, best_number_today: Ints, halt: Ints) -> bool:
    """Take the run's steps, copy out the balance with the fewest moves, and return whether there was any."""
    cooling = run.settings.cooling
    progress = run.progress[0]
    progress.overload, progress.clashes, progress.excess, _ = breaches(run.network, run.placement, run.capacity)
    for place in range(len(run.tasks)):
        _refile(run, run.tasks[place])
    fewest_moves = np.inf
    sweep = max(_SHORTEST_SWEEP, len(run.tasks))
    share_of_run = sweep / cooling.steps
    for steps_done in range(0, cooling.steps, sweep):
        if peek(halt):
            break
        temperature = temperature_at(cooling, steps_done)
        _slide_new_stations(run)
        _update_prices(run, share_of_run)
        must_hurry = steps_done / cooling.steps > _SHARE_BEFORE_HURRYING and fewest_moves == np.inf
        _raise_penalties(run, share_of_run * _HURRY_FACTOR if must_hurry else share_of_run)
        for step_in_sweep in range(sweep):
            # A balance that is merely as good is kept only once a sweep, since copying takes long.
            is_kept = progress.moves < fewest_moves or (progress.moves == fewest_moves and step_in_sweep == 0)
            if is_kept and progress.overload + progress.clashes + progress.excess == 0:
                fewest_moves = progress.moves
                copy_into(best, run.placement.station)
                copy_into(best_number_today, run.line.current_number)
            _try_step(run, temperature)
    return bool(fewest_moves < np.inf)


@inline
def _try_step(run: _Run, temperature: float) -> None:
    """Draw a task and a target, and make one of the exchanges that the temperature allows, if there is any."""
    placement = run.placement
    progress = run.progress[0]
    task = _draw_task(run)
    source = placement.station[task]
    target = _draw_other_station(run, task)
    if target == source:
        return
    is_allowed_at_all, partner = _draw_allowed_partner(run, task, target, temperature)
    if not is_allowed_at_all:
        return
    if run.has_rules:
        clashes, excess, _, _ = breach_change(run.network, placement, task, partner, target)
        progress.clashes += clashes
        progress.excess += excess
    progress.moves += _moves_added(run.line, task, source, target) + _moves_added(run.line, partner, target, source)
    progress.overload -= _overload(run, source) + _overload(run, target)
    exchange(run.network, placement, task, partner, target)
    progress.overload += _overload(run, source) + _overload(run, target)
    _refile(run, task)
    if partner != NO_TASK:
        _refile(run, partner)


@inline
def _overload(run: _Run, station: int) -> int:
    return max(0, run.placement.load[station] - run.capacity)  # type: ignore[no-any-return]


@inline
def _refile(run: _Run, task: int) -> None:
    """Put a task in the right part of `run.tasks`: among the first `moved_count` if it has moved, else after them."""
    progress = run.progress[0]
    has_moved = run.line.current_number[run.placement.station[task]] != run.line.current_station[task]
    place = run.place_in_tasks[task]
    if has_moved == (place < progress.moved_count):
        return
    # It trades places with the task at the boundary between the two parts, and the boundary then passes over it.
    boundary = progress.moved_count if has_moved else progress.moved_count - 1
    displaced = run.tasks[boundary]
    run.tasks[boundary] = task
    run.tasks[place] = displaced
    run.place_in_tasks[task] = boundary
    run.place_in_tasks[displaced] = place
    progress.moved_count += 1 if has_moved else -1


@inline
def _moves_added(line: RunningLine, task: int, source: int, target: int) -> int:
    """Return the change in the number of moves if a task goes from `source` to `target`. The task may be NO_TASK."""
    if task == NO_TASK:
        return 0
    leaves = int(line.current_number[source] == line.current_station[task])
    returns = int(line.current_number[target] == line.current_station[task])
    return line.move_weight[task] * (leaves - returns)  # type: ignore[no-any-return]


@inline
def _draw_task(run: _Run) -> int:
    """Draw the task of the next step, favouring those at stations that break a rule, and those that have moved."""
    progress = run.progress[0]
    draw = random_below(run.stream, _DRAWS)
    if draw < _DRAWS_FOR_BROKEN_STATIONS and progress.broken_count > 0:
        task = _draw_task_at(run, run.broken_stations[random_below(run.stream, progress.broken_count)])
        if task != NO_TASK:
            return task
    takes_moved_task = draw < _DRAWS_FOR_MOVED_TASKS and progress.moved_count > 0
    choices = progress.moved_count if takes_moved_task else len(run.tasks)
    return run.tasks[random_below(run.stream, choices)]  # type: ignore[no-any-return]


@inline
def _draw_task_at(run: _Run, station: int) -> int:
    """Draw a task of this station by walking a random way round its list. An empty station gives NO_TASK."""
    placement = run.placement
    stations = run.settings.last - run.settings.first + 1
    longest_walk = 2 + 2 * len(run.tasks) // stations  # about twice round a typical station
    task = placement.first_task[station]
    for _ in range(random_below(run.stream, longest_walk)):
        is_at_end = task == NO_TASK or placement.next_task[task] == NO_TASK
        task = placement.first_task[station] if is_at_end else placement.next_task[task]
    return task  # type: ignore[no-any-return]


@inline
def _draw_other_station(run: _Run, task: int) -> int:
    """Draw another station for the task, sometimes its current one. Return its own station if it cannot go there."""
    current_number = run.line.current_number
    current_station = run.line.current_station[task]
    source = run.placement.station[task]
    earliest = max(run.placement.earliest[task], run.settings.first)
    latest = min(run.placement.latest[task], run.settings.last)
    if earliest == latest:
        return source  # type: ignore[no-any-return]
    target = earliest + random_below(run.stream, latest - earliest)
    if target >= source:
        target += 1
    has_moved = current_station != NO_STATION and current_number[source] != current_station
    if has_moved and random_below(run.stream, _ONE_RETURN_IN) == 0:
        station = current_station  # new stations can only have pushed it further along the line
        while station < latest and current_number[station] != current_station:
            station += 1
        if earliest <= station <= latest:
            target = station
    return target if is_allowed(run.network, task, target) else source  # type: ignore[no-any-return]


@inline
def _energy(run: _Run, station: int, load: int) -> float:
    """Return what this station would cost with this load: its price for the load, and its penalty for any overload.

    Only differences of energy are used, so it does no harm that the priced load is counted from the capacity.
    """
    beyond_capacity = load - run.capacity  # negative where the station has idle time
    energy = run.price[station] * beyond_capacity
    if beyond_capacity > 0:
        energy += run.penalty[station] * (beyond_capacity + run.settings.overload_surcharge)
    return energy  # type: ignore[no-any-return]


@inline
def _draw_allowed_partner(run: _Run, task: int, target: int, temperature: float) -> tuple[bool, int]:
    """Draw evenly among the partners that the temperature allows, NO_TASK included. Return first whether any is."""
    network = run.network
    placement = run.placement
    source = placement.station[task]
    source_load = placement.load[source]
    target_load = placement.load[target]
    max_energy = temperature * run.allowances[random_below(run.stream, ALLOWANCE_TABLE_SIZE)]
    max_energy -= _moves_added(run.line, task, source, target)
    max_energy += _energy(run, source, source_load) + _energy(run, target, target_load)
    chosen = NO_TASK
    allowed_count = 0
    partner = placement.first_task[target]
    while True:
        carried = network.time[task] - time_of(network, partner)
        energy = _energy(run, source, source_load - carried) + _energy(run, target, target_load + carried)
        energy += _moves_added(run.line, partner, target, source)
        is_possible = run.has_rules or energy <= max_energy  # mending a rule can make up for a high energy
        if is_possible and (partner == NO_TASK or can_swap(network, placement, task, partner)):
            if run.has_rules:
                energy += _penalty_of_rules(run, task, partner, target)
            if energy <= max_energy:
                allowed_count += 1
                if random_below(run.stream, allowed_count) == 0:  # reservoir sampling
                    chosen = partner
        if partner == NO_TASK:
            return allowed_count > 0, chosen
        partner = placement.next_task[partner]


@inline
def _penalty_of_rules(run: _Run, task: int, partner: int, target: int) -> float:
    """Return the change in the penalties for apart groups and capped sums. A clash weighs half a task of overload."""
    clashes, _, _, excess_shares = breach_change(run.network, run.placement, task, partner, target)
    as_overload = run.settings.typical_time / 2 * clashes + excess_shares * run.capacity
    source = run.placement.station[task]
    return as_overload * max(run.penalty[source], run.penalty[target])  # type: ignore[no-any-return]


@step
def _raise_penalties(run: _Run, share_of_run: float) -> None:
    """List the stations that break a rule, and raise their penalties by this share of a whole run's growth."""
    settings = run.settings
    progress = run.progress[0]
    factor = math.exp(min(1.0, settings.penalty_growth * share_of_run))
    progress.broken_count = 0
    for station in range(settings.first, settings.last + 1):
        if is_breached(run.network, run.placement, run.capacity, station):
            run.penalty[station] = raised_penalty(run.penalty[station], factor, settings.penalty)
            run.broken_stations[progress.broken_count] = station
            progress.broken_count += 1


@step
def _update_prices(run: _Run, share_of_run: float) -> None:
    """Steepen the fall in price after each station that has surplus work up to it, and flatten it after the others."""
    settings = run.settings
    load = run.placement.load
    mean_load = 0.0
    for station in range(settings.first, settings.last + 1):
        mean_load += load[station] / (settings.last - settings.first + 1)
    wanted_load = mean_load + settings.lean * (run.capacity - mean_load)
    surplus = 0.0
    price = 0.0
    for station in range(settings.first, settings.last + 1):
        run.price[station] = price
        surplus = surplus + load[station] - wanted_load
        surplus_in_tasks = max(-1.0, min(1.0, surplus / settings.typical_time))
        push = settings.price_growth * share_of_run * surplus_in_tasks
        run.price_drop[station] = max(0.0, run.price_drop[station] + push)
        price -= run.price_drop[station]


@step
def _slide_new_stations(run: _Run) -> None:
    """Let some new stations swap with an old neighbour. That costs no move, and brings other tasks within reach."""
    current_number = run.line.current_number
    penalty = run.penalty
    for station in range(run.settings.first, run.settings.last):
        following = station + 1
        is_one_new = (current_number[station] == NEW_STATION) != (current_number[following] == NEW_STATION)
        is_tried = is_one_new and random_below(run.stream, _ONE_SLIDE_IN) == 0
        if is_tried and swap_stations(run.network, run.placement, station):
            current_number[station], current_number[following] = current_number[following], current_number[station]
            penalty[station], penalty[following] = penalty[following], penalty[station]
