"""Simulated annealing for a line with staffing options: parallel stations, or a roster.

A step changes two stations, its `source` and its `target`. Either a task goes from one to the other, and a `partner`
task may come back, or the two stations' staffing options change. Precedence and zones always hold. A station may break
the other rules, at a penalty that it adapts for itself. Its *breach* adds them all up as time beyond the cycle.

A *move* is not a step of the search. It is a task that is away from its *current station*, where a running line does it
today.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, record_type, step
from balancing.core.primitives import peek, random_below
from balancing.core.problem import Array, Floats, Ints, Network
from balancing.engine.costs import FEW_MOVES, FIT
from balancing.engine.heuristics.cooling import Cooling, adapted_penalty, draw_allowance, new_stream, temperature_at
from balancing.engine.heuristics.placement import (
    Placement,
    can_swap,
    copy_into,
    draw_partner,
    draw_return,
    draw_target,
    exchange,
    new_placement,
)
from balancing.engine.rules import (
    NO_STATION,
    NO_TASK,
    count_clashes,
    count_moves,
    is_allowed,
    moves_added,
    tally_excess,
)
from balancing.engine.staffing import Staff

_SWEEP = 1024  # the steps between two looks at the temperature, the penalties and the halt
_ONE_STAFFING_STEP_IN = 8
_WHOLE_LINE = -1  # the index of the penalty for the caps on the whole line
_FIRST_PENALTY = 1.0
_TINY = 1e-9

# What a station contributes. `squares` is the sum, over its operators, of their squared time for one unit.
_STATION = record_type(breach=float, squares=float, operators=int)

# How the run stands.
_PROGRESS = record_type(
    moves=int,
    operators=int,
    broken_count=int,  # the stations with a breach
    value=float,  # the moves or the squares, relative to the start
)


class StaffingAnnealingSettings(NamedTuple):
    """How one run anneals. Temperatures and prices are in units of the time by which a station overruns its cycle."""

    cooling: Cooling
    kind: int  # FIT ends at the first balance; FEW_MOVES and SQUARES keep the best
    move_limit: int
    cycle_time: float
    fault_weight: float  # of a clash, a task that the station's person cannot do, or a move or an operator too many
    penalty_growth: float  # in each sweep, at a station with a breach
    move_price: float
    squares_price: float


class _Run(NamedTuple):
    """All that the functions of one run share."""

    network: Network
    staff: Staff
    settings: StaffingAnnealingSettings
    max_operators: int
    placement: Placement
    option: Ints  # this and the next two by station
    stations: Array
    penalty: Floats  # with one more entry, for the caps on the whole line
    progress: Array
    stream: Ints


@kernel
def anneal_staffing(
    network: Network, staff: Staff, settings: StaffingAnnealingSettings, station: Ints, option: Ints, halt: Ints
) -> bool:
    """Anneal from each task's `station` and each station's `option`. Return whether a balance was written into them."""
    stations = len(option)
    run = _Run(
        network=network,
        staff=staff,
        settings=settings,
        max_operators=min(staff.operators, stations + staff.extra_stations),
        placement=new_placement(network, station, stations),
        option=option.copy(),
        stations=np.zeros(stations, _STATION),
        penalty=np.full(stations + 1, _FIRST_PENALTY),
        progress=np.zeros(1, _PROGRESS),
        stream=new_stream(settings.cooling),
    )
    return _walk(run, station, option, halt)


@step
def _walk(run: _Run, best: Ints, best_option: Ints, halt: Ints) -> bool:
    """Take the run's steps, copy out the best balance that breaks no rule, and return whether there was any."""
    cooling = run.settings.cooling
    progress = run.progress[0]
    progress.moves = count_moves(run.network, run.placement.station)
    for station in range(len(run.option)):
        breach, squares, operators = _measure(run, station)
        _record(run, station, breach, squares, operators)
    best_value = np.inf
    temperature = cooling.hot
    for steps_done in range(cooling.steps):
        beyond_caps = _count_beyond_caps(run, 0, 0)
        if progress.broken_count + beyond_caps == 0 and progress.value < best_value:
            best_value = progress.value - _TINY * abs(progress.value)  # so that rounding never passes for a gain
            copy_into(best, run.placement.station)
            copy_into(best_option, run.option)
            if run.settings.kind == FIT:
                break
        if steps_done % _SWEEP == 0:
            temperature = temperature_at(cooling, steps_done)
            _adapt_penalties(run, beyond_caps > 0)
            if peek(halt):
                break
        _try_step(run, temperature)
    return bool(best_value < np.inf)


@inline
def _count_beyond_caps(run: _Run, added_moves: int, added_operators: int) -> int:
    """Count the moves and the operators that the line would have too many, with these added."""
    progress = run.progress[0]
    extra_moves = max(0, progress.moves + added_moves - run.settings.move_limit)
    return extra_moves + max(0, progress.operators + added_operators - run.max_operators)  # type: ignore[no-any-return]


@inline
def _try_step(run: _Run, temperature: float) -> None:
    """Draw a step and make it, and then undo it unless the temperature allows it."""
    task, partner, source, target = _draw_step(run)
    if source == target:
        return
    source_option = run.option[source]
    target_option = run.option[target]
    moves = moves_added(run.network, task, source, target) + moves_added(run.network, partner, target, source)
    if task != NO_TASK:
        exchange(run.network, run.placement, task, partner, target)
    elif run.staff.is_roster:
        _change_people(run, source, target)
    else:
        _change_parallel_stations(run, source, target)
    if _keep_if_accepted(run, source, target, moves, temperature):
        return
    if task != NO_TASK:
        exchange(run.network, run.placement, task, partner, source)
    run.option[source] = source_option
    run.option[target] = target_option


@inline
def _keep_if_accepted(run: _Run, source: int, target: int, added_moves: int, temperature: float) -> bool:
    """Price the step that has just changed these two stations. If it is accepted, record it and return True.

    A step that would hire beyond the cap on operators is never accepted.
    """
    settings = run.settings
    progress = run.progress[0]
    old_source = run.stations[source]
    old_target = run.stations[target]
    source_breach, source_squares, source_operators = _measure(run, source)
    target_breach, target_squares, target_operators = _measure(run, target)
    added_operators = source_operators + target_operators - old_source.operators - old_target.operators
    if added_operators > 0 and progress.operators + added_operators > run.max_operators:
        return False
    added_squares = source_squares + target_squares - old_source.squares - old_target.squares
    added_beyond_caps = _count_beyond_caps(run, added_moves, added_operators) - _count_beyond_caps(run, 0, 0)
    change = run.penalty[source] * (source_breach - old_source.breach)
    change += run.penalty[target] * (target_breach - old_target.breach)
    change += (
        run.penalty[_WHOLE_LINE] * settings.fault_weight * added_beyond_caps
        + settings.move_price * added_moves
        + settings.squares_price * added_squares
    )
    if change > 0 and change > temperature * draw_allowance(run.stream):
        return False
    _record(run, source, source_breach, source_squares, source_operators)
    _record(run, target, target_breach, target_squares, target_operators)
    progress.moves += added_moves
    progress.value += added_moves if settings.kind == FEW_MOVES else added_squares
    return True


@inline
def _record(run: _Run, station: int, breach: float, squares: float, operators: int) -> None:
    """Store a station's new figures, and update the line's totals to match."""
    figures = run.stations[station]
    progress = run.progress[0]
    progress.broken_count += int(breach > 0) - int(figures.breach > 0)
    progress.operators += operators - figures.operators
    figures.breach = breach
    figures.squares = squares
    figures.operators = operators


@inline
def _draw_step(run: _Run) -> tuple[int, int, int, int]:
    """Draw a task, a partner, a source and a target.

    If the task is NO_TASK, the step changes the staffing options. If the source is the target, there is no step.
    """
    network = run.network
    placement = run.placement
    stream = run.stream
    stations = len(run.option)
    if random_below(stream, _ONE_STAFFING_STEP_IN) == 0:
        return NO_TASK, NO_TASK, random_below(stream, stations), random_below(stream, stations)
    task = random_below(stream, len(network.time))
    source = placement.station[task]
    target = draw_target(placement, task, stream)
    current_station = draw_return(network, placement, task, stream)
    if current_station != NO_STATION:
        target = current_station
    if target == source or not is_allowed(network, task, target):
        return task, NO_TASK, source, source
    partner = draw_partner(placement, target, len(network.time) // stations + 3, stream)
    if partner != NO_TASK and not can_swap(network, placement, task, partner):
        return task, NO_TASK, source, source
    return task, partner, source, target


@inline
def _change_people(run: _Run, source: int, target: int) -> None:
    """Let the two stations' people change places. A quarter of the time, try to hire a free person at the source."""
    option = run.option
    hires = random_below(run.stream, 4) == 0
    newcomer = random_below(run.stream, len(run.staff.options))
    if hires:
        for station in range(len(option)):
            hires &= option[station] != newcomer
    if hires:
        option[source] = newcomer
    else:
        option[source], option[target] = option[target], option[source]


@inline
def _change_parallel_stations(run: _Run, source: int, target: int) -> None:
    """Move a parallel station from source to target. A quarter of the time each, only add or only remove one."""
    draw = random_below(run.stream, 4)
    if draw != 0:
        run.option[source] = max(0, run.option[source] - 1)
    if draw != 1:
        run.option[target] = min(len(run.staff.options) - 1, run.option[target] + 1)


@inline
def _measure(run: _Run, station: int) -> tuple[float, float, int]:
    """Return a station's breach, squares and operators. Where its longest task fixes its option, set that first."""
    network = run.network
    staff = run.staff
    placement = run.placement
    if staff.only_long_tasks:
        run.option[station] = _option_for_longest_task(run, station)
    option = run.option[station]
    details = staff.options[option]
    load = 0
    faults = 0
    task = placement.first_task[station]
    while task != NO_TASK:
        load += staff.time[details.row, task]
        faults += int(not staff.can[option, task]) + count_clashes(network, placement.station, task, station, NO_TASK)
        task = placement.next_task[task]
    excess, excess_shares = tally_excess(network, placement.tally, station, option, NO_TASK, NO_TASK)
    overrun = max(0, load - details.capacity) / details.speed
    breach = overrun + run.settings.fault_weight * faults + excess_shares * run.settings.cycle_time
    if excess > 0:  # its share may have rounded to nothing
        breach += _TINY
    is_unstaffed = staff.is_roster and placement.first_task[station] == NO_TASK
    operators = 0 if is_unstaffed else details.headcount
    return breach, max(1, operators) * (load / details.speed) ** 2, operators


@inline
def _option_for_longest_task(run: _Run, station: int) -> int:
    """Return the option with just the parallel stations that this station's longest task needs."""
    parallel_stations = 1
    task = run.placement.first_task[station]
    while task != NO_TASK:
        parallel_stations = max(parallel_stations, run.staff.need[task])
        task = run.placement.next_task[task]
    return parallel_stations - 1


@step
def _adapt_penalties(run: _Run, is_beyond_caps: bool) -> None:
    """Raise the penalty wherever a rule is broken, and let it sink back elsewhere."""
    growth = run.settings.penalty_growth
    for station in range(len(run.option)):
        is_broken = run.stations[station].breach > 0
        run.penalty[station] = adapted_penalty(run.penalty[station], is_broken, growth, _FIRST_PENALTY)
    run.penalty[_WHOLE_LINE] = adapted_penalty(run.penalty[_WHOLE_LINE], is_beyond_caps, growth, _FIRST_PENALTY)
