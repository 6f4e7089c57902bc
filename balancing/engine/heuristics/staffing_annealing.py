"""Annealing with crews: tasks shift and swap, and so do copies and people. Precedence and zones always hold."""

import math
from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import peek, random_below, random_share
from balancing.core.problem import Floats, Ints, Network
from balancing.engine.costs import FEW_MOVES, FIT
from balancing.engine.heuristics.placement import Placement, can_swap, copy_into, exchange, new_placement
from balancing.engine.rules import NO_TASK, count_clashes, count_current_within, is_allowed, tally_excess
from balancing.engine.staffing import Staff

_SWEEP = 1024  # steps between looks at the temperature, the penalties and the halt
_ONE_IN = 8  # steps that change a crew
_MOST_PENALTY = 1e4
_BREACH, _SQUARES, _HEADS = range(3)


class Aim(NamedTuple):
    """Temperatures and prices are in units of the time by which a station overruns its cycle."""

    kind: int  # FIT, FEW_MOVES or SQUARES
    move_limit: int
    steps: int
    hot: float
    cold: float
    cycle: float
    clash: float  # a clash, a task that the crew cannot do, or a move or an operator too many
    growth: float  # of the penalty at stations that stay broken
    move_price: float
    pull: float  # the price of the operators' squared cycles
    seed: int


class _Run(NamedTuple):
    network: Network
    staff: Staff
    aim: Aim
    placement: Placement
    option: Ints
    standing: Floats  # [station]: its breach, its squares and its operators
    penalty: Floats
    stream: Ints


@kernel
def anneal_staffing(network: Network, staff: Staff, aim: Aim, station: Ints, option: Ints, halt: Ints) -> bool:
    """True if it met a balance that breaks no rule. Then `station` and `crew` hold the best."""
    stations, stream = len(option), np.full(1, aim.seed, np.int64)
    placement = new_placement(network, station, stations)
    run = _Run(network, staff, aim, placement, option.copy(), np.zeros((stations, 3)), np.ones(stations + 1), stream)
    return _walk(run, station, option, halt)


@step
def _walk(run: _Run, best: Ints, best_crew: Ints, halt: Ints) -> bool:
    network, staff, aim, placement, option, standing, penalty, stream = run
    stations, moves, operators, broken = len(option), len(network.current_station), 0, 0
    for here in range(stations):
        standing[here, _BREACH], standing[here, _SQUARES], standing[here, _HEADS] = _measure(run, here)
        operators, broken = operators + int(standing[here, _HEADS]), broken + int(standing[here, _BREACH] > 0)
    for task in range(len(best)):
        moves -= count_current_within(network, task, placement.station[task], placement.station[task])
    most_operators = min(staff.operators, stations + staff.extra_stations)
    value, best_value, temperature = 0.0, np.inf, aim.hot
    for done in range(aim.steps):
        over = max(0, moves - aim.move_limit) + max(0, operators - most_operators)
        if broken + over == 0 and value < best_value:
            best_value = value - 1e-9 * abs(value)
            copy_into(best, placement.station)
            copy_into(best_crew, option)
            if aim.kind == FIT:
                break
        if done % _SWEEP == 0:
            temperature = aim.hot * (aim.cold / aim.hot) ** (done / aim.steps)
            _adapt(run, over > 0)
            if peek(halt):
                break
        task, partner, source, target = _draw(run)
        if source == target:
            continue
        staffing_options, new_moves = (option[source], option[target]), 0
        if task == NO_TASK:
            _change_crews(run, source, target)
        else:
            new_moves = _moves_of(network, task, source, target) + _moves_of(network, partner, target, source)
            exchange(network, placement, task, partner, target)
        left, joined = _measure(run, source), _measure(run, target)
        new_operators = int(left[2] + joined[2] - standing[source, _HEADS] - standing[target, _HEADS])
        new_over = max(0, moves + new_moves - aim.move_limit) + max(0, operators + new_operators - most_operators)
        squares = left[1] + joined[1] - standing[source, _SQUARES] - standing[target, _SQUARES]
        change = penalty[source] * (left[0] - standing[source, _BREACH]) + penalty[target] * (
            joined[0] - standing[target, _BREACH]
        )
        change += penalty[-1] * aim.clash * (new_over - over) + aim.move_price * new_moves + aim.pull * squares
        is_hiring = new_operators > 0 and operators + new_operators > most_operators
        if is_hiring or (change > 0 and change > -temperature * math.log(1.0 - random_share(stream))):
            if task != NO_TASK:
                exchange(network, placement, task, partner, source)
            option[source], option[target] = staffing_options
            continue
        broken += (
            int(left[0] > 0)
            + int(joined[0] > 0)
            - int(standing[source, _BREACH] > 0)
            - int(standing[target, _BREACH] > 0)
        )
        standing[source, _BREACH], standing[source, _SQUARES], standing[source, _HEADS] = left
        standing[target, _BREACH], standing[target, _SQUARES], standing[target, _HEADS] = joined
        moves, operators = moves + new_moves, operators + new_operators
        value += new_moves if aim.kind == FEW_MOVES else squares
    return bool(best_value < np.inf)


@inline
def _draw(run: _Run) -> tuple[int, int, int, int]:
    """A task, its partner and their stations; or NOBODY, for a change of crews. Equal stations mean no step."""
    network, placement, stream = run.network, run.placement, run.stream
    if random_below(stream, _ONE_IN) == 0:
        return NO_TASK, NO_TASK, random_below(stream, len(run.option)), random_below(stream, len(run.option))
    task = random_below(stream, len(network.time))
    source, earliest, latest = placement.station[task], placement.earliest[task], placement.latest[task]
    target = earliest + random_below(stream, latest - earliest + 1)
    if (
        len(network.current_station)
        and network.current_station_start[task] < network.current_station_start[task + 1]
        and stream[0] & 2
    ):
        current_station = network.current_station[network.current_station_start[task]]
        target = current_station if current_station != source and earliest <= current_station <= latest else target
    if target == source or not is_allowed(network, task, target):
        return task, NO_TASK, source, source
    partner = placement.first_task[target]
    for _ in range(random_below(stream, min(12, len(network.time) // len(run.option) + 3))):
        partner = NO_TASK if partner == NO_TASK else placement.next_task[partner]
    is_possible = partner == NO_TASK or can_swap(network, placement, task, partner)
    return task, partner, source, target if is_possible else source


@inline
def _change_crews(run: _Run, source: int, target: int) -> None:
    """Two people change places, or one gives way to somebody who is free. A copy moves, comes or goes."""
    option, count, way = run.option, len(run.staff.options), random_below(run.stream, 4)
    if run.staff.is_roster:
        other = random_below(run.stream, count)
        for here in range(len(option) if way == 0 else 0):
            way += option[here] == other
        option[source], option[target] = (other, option[target]) if way == 0 else (option[target], option[source])
    else:
        option[source], option[target] = (
            max(0, option[source] - (way != 0)),
            min(count - 1, option[target] + (way != 1)),
        )


@inline
def _moves_of(network: Network, task: int, source: int, target: int) -> int:
    if task == NO_TASK:
        return 0
    return count_current_within(network, task, source, source) - count_current_within(network, task, target, target)


@inline
def _measure(run: _Run, here: int) -> tuple[float, float, float]:
    """A station's breach, its squares and its operators. Where its longest task sets its copies, this sets them."""
    network, staff, placement = run.network, run.staff, run.placement
    if staff.only_long_tasks:
        run.option[here], task = 0, placement.first_task[here]
        while task != NO_TASK:
            run.option[here], task = max(run.option[here], staff.need[task] - 1), placement.next_task[task]
    option, load, faults, task = run.option[here], 0, 0, placement.first_task[here]
    chosen = staff.options[option]
    while task != NO_TASK:
        load += staff.time[chosen.row, task]
        faults += int(not staff.can[option, task]) + count_clashes(network, placement.station, task, here, NO_TASK)
        task = placement.next_task[task]
    over, shares = tally_excess(network, placement.tally, here, option, NO_TASK, NO_TASK)
    breach = (
        max(0, load - chosen.capacity) / chosen.speed
        + run.aim.clash * faults
        + shares * run.aim.cycle
        + 1e-9 * (over > 0)
    )
    headcount = 0 if staff.is_roster and placement.first_task[here] == NO_TASK else chosen.headcount
    return breach, max(1, headcount) * (load / chosen.speed) ** 2, float(headcount)


@step
def _adapt(run: _Run, is_over: bool) -> None:
    """Raise the penalty wherever a rule is broken, and let it sink back elsewhere. The last is for the whole line."""
    penalty, growth = run.penalty, run.aim.growth
    for here in range(len(penalty)):
        is_broken = is_over if here == len(run.option) else run.standing[here, _BREACH] > 0
        penalty[here] = (
            min(penalty[here] * (1 + growth), _MOST_PENALTY)
            if is_broken
            else max(1.0, penalty[here] * (1 - growth / 8))
        )
