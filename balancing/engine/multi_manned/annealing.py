"""Annealing a schedule: tasks change their operators, turns and stations. Precedence and zones always hold."""

import math
from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.multi_manning import NO_AREA, STATION, MultiManning, Schedule, in_working_order
from balancing.core.primitives import peek, random_below, random_share
from balancing.core.problem import BACKWARD, FORWARD, Floats, Ints, Network
from balancing.engine.costs import FEW_MOVES, FIT, SQUARES
from balancing.engine.multi_manned.slots import add_to_tallies, count_slots, fits_operators
from balancing.engine.rules import NO_TASK, count_clashes, count_current_within, fits_tally, is_allowed, tally_columns

_STEPS_A_HEAT = 256
_SPARE_TURNS = 16
_SWAPS, _GOES_HOME, _STAYS_NEAR_TROUBLE = 0.5, 0.2, 0.5  # shares of the steps


class Aim(NamedTuple):
    """Each price is in overrun time."""

    kind: int  # FIT ends at the first balance; FEW_MOVES keeps the one with the fewest; SQUARES never overruns
    capacity: int
    move_limit: int
    steps: int
    hot: float
    cold: float
    pull: float  # of an operator's squared load
    wait_price: float
    move_price: float
    eviction: int  # for each task that breaks a rule, or has a seat that is to be given up
    reach: int  # stations that a task may jump, unless it goes home
    seed: int


class Floor(NamedTuple):
    station: Ints  # this and the next three by task
    operator_slots: Ints
    end: Ints
    mark: Ints
    queue: Ints  # [station]: its tasks in turn
    length: Ints  # this and the next three by station
    team: Ints  # the seats that may have work
    over: Ints
    cost: Floats
    free: Ints  # this and the next by seat
    load: Ints
    area_free: Ints
    tally: Ints
    saved: Ints  # two rows of `queue`
    stream: Ints


def anneal_schedule(
    network: Network, multi_manning: MultiManning, aim: Aim, station: Ints, schedule: Schedule, team: Ints, halt: Ints
) -> tuple[Ints, Schedule] | None:
    """To a balance whose work is all on the seats of `team`. The start must keep to the cap on moves."""
    size, stations = len(station), len(team)
    count = np.bincount(station, minlength=stations)
    order = np.array(in_working_order(network.time.tolist(), schedule.start.tolist()))
    order = order[np.argsort(station[order], kind="stable")]
    queue = np.zeros((stations, min(size, 2 * count.max() + _SPARE_TURNS)), np.int32)
    queue[station[order], np.arange(size) - (np.cumsum(count) - count)[station[order]]] = order
    floor = Floor(
        station=station.copy(),
        operator_slots=schedule.operator_slots.copy(),
        end=np.zeros(size, np.int64),
        mark=np.zeros(size, np.int64),
        queue=queue,
        length=count,
        team=team,
        over=np.zeros(stations, np.int64),
        cost=np.zeros(stations),
        free=np.zeros(multi_manning.operator_slots, np.int64),
        load=np.zeros(multi_manning.operator_slots, np.int64),
        area_free=np.zeros(multi_manning.areas + 1, np.int64),
        tally=np.zeros((1 + multi_manning.operator_slots, tally_columns(network)), np.int64),
        saved=np.zeros((2, queue.shape[1]), np.int32),
        stream=np.array([aim.seed]),
    )
    best = np.zeros((3, size), np.int64)
    return (best[0], Schedule(best[1], best[2])) if _anneal(network, multi_manning, aim, floor, best, halt) else None


@kernel
def _anneal(network: Network, multi_manning: MultiManning, aim: Aim, floor: Floor, best: Ints, halt: Ints) -> bool:
    over, moves, trouble, heat, is_found = 0, len(network.current_station), 0, aim.hot, False
    for here in range(len(floor.length)):
        floor.over[here], floor.cost[here] = _measure(network, multi_manning, aim, floor, here)
        over, trouble = over + floor.over[here], here if floor.over[here] else trouble
    for task in range(len(network.time)):
        moves -= count_current_within(network, task, floor.station[task], floor.station[task])
    fewest = moves + (over > 0) * len(network.time)
    for turn in range(aim.steps):
        if turn % _STEPS_A_HEAT == 0:
            if peek(halt):
                break
            heat = aim.hot * (aim.cold / aim.hot) ** (turn / aim.steps)
        task = random_below(floor.stream, len(network.time))
        if over and floor.over[trouble] and random_share(floor.stream) < _STAYS_NEAR_TROUBLE:
            task = floor.queue[trouble, random_below(floor.stream, floor.length[trouble])]
        allowance = -heat * math.log(1.0 - random_share(floor.stream))
        more_over, more_moves = _try_a_step(network, multi_manning, aim, floor, task, allowance, aim.move_limit - moves)
        over, moves = over + more_over, moves + more_moves
        if floor.over[floor.station[task]] and (floor.over[trouble] == 0 or turn % 16 == 0):
            trouble = floor.station[task]
        if over == 0 and (aim.kind == FIT or (aim.kind == FEW_MOVES and moves < fewest)):
            _keep(floor, best)
            fewest, is_found = moves, True
            if aim.kind == FIT:
                return True
    if aim.kind == SQUARES:
        _keep(floor, best)
    return is_found or aim.kind == SQUARES


@step
def _keep(floor: Floor, best: Ints) -> None:
    for here in range(len(floor.length)):
        for turn in range(floor.length[here]):
            task = floor.queue[here, turn]
            best[0, task], best[1, task], best[2, task] = here, floor.operator_slots[task], turn


@inline
def _try_a_step(
    network: Network, multi_manning: MultiManning, aim: Aim, floor: Floor, task: int, allowance: float, moves_left: int
) -> tuple[int, int]:
    """Move a task, perhaps in exchange for another, and keep that if it costs no more than `allowance`."""
    source, target, partner = floor.station[task], _target(network, aim, floor, task), NO_TASK
    if floor.length[target] and random_share(floor.stream) < _SWAPS:
        partner = floor.queue[target, random_below(floor.stream, floor.length[target])]
    moves = _moves_added(network, task, source, target) + _moves_added(network, partner, target, source)
    if partner == task or moves > moves_left or not _may_go(network, floor, task, target):
        return 0, 0
    if partner != NO_TASK and not _may_go(network, floor, partner, source):
        return 0, 0
    operator_slots, partners_seats = floor.operator_slots[task], floor.operator_slots[partner]
    counts = floor.length[source], floor.length[target]
    for row, here in enumerate((source, target)):
        for turn in range(floor.length[here]):
            floor.saved[row, turn] = floor.queue[here, turn]
    turn = _lift(floor, task)
    if partner == NO_TASK:
        is_placed = _drop(network, multi_manning, floor, task, target, 0, -1)
    else:
        is_placed = _drop(network, multi_manning, floor, task, target, partners_seats, _lift(floor, partner))
        is_placed = is_placed and _drop(network, multi_manning, floor, partner, source, operator_slots, turn)
    if is_placed:
        over, cost = _measure(network, multi_manning, aim, floor, target)
        other_over, other_cost = (0, 0.0) if source == target else _measure(network, multi_manning, aim, floor, source)
        more = over + other_over - floor.over[target] - (source != target) * floor.over[source]
        dearer = cost + other_cost - floor.cost[target] - (source != target) * floor.cost[source]
        if more + dearer + aim.move_price * moves <= allowance and not (more and aim.kind == SQUARES):
            floor.over[source], floor.cost[source] = other_over, other_cost
            floor.over[target], floor.cost[target] = over, cost
            return more, moves
    for row, here in enumerate((source, target)):
        floor.length[here] = counts[row]
        for turn in range(counts[row]):
            floor.queue[here, turn] = floor.saved[row, turn]
    floor.station[task], floor.operator_slots[task] = source, operator_slots
    if partner != NO_TASK:
        floor.station[partner], floor.operator_slots[partner] = target, partners_seats
    return 0, 0


@inline
def _target(network: Network, aim: Aim, floor: Floor, task: int) -> int:
    low, high = _stations_between(network, floor, task)
    if len(network.current_station) and network.current_station_start[task + 1] > network.current_station_start[task]:
        current_station = network.current_station[network.current_station_start[task]]
        if low <= current_station <= high and random_share(floor.stream) < _GOES_HOME:
            return current_station  # type: ignore[no-any-return]
    low, high = max(low, floor.station[task] - aim.reach), min(high, floor.station[task] + aim.reach)
    return int(low + random_below(floor.stream, high - low + 1))


@inline
def _stations_between(network: Network, floor: Floor, task: int) -> tuple[int, int]:
    """Those that precedence leaves a task."""
    low, high = 0, len(floor.length) - 1
    for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
        low = max(low, floor.station[network.link[BACKWARD, link]])
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        high = min(high, floor.station[network.link[FORWARD, link]])
    return low, high


@inline
def _may_go(network: Network, floor: Floor, task: int, target: int) -> bool:
    low, high = _stations_between(network, floor, task)
    return low <= target <= high and is_allowed(network, task, target)


@inline
def _moves_added(network: Network, task: int, source: int, target: int) -> int:
    if task == NO_TASK or len(network.current_station) == 0:
        return 0
    return count_current_within(network, task, source, source) - count_current_within(network, task, target, target)


@inline
def _lift(floor: Floor, task: int) -> int:
    """Take it out of its station's queue. Returns the turn that it had."""
    here, turn = floor.station[task], 0
    while floor.queue[here, turn] != task:
        turn += 1
    floor.length[here] -= 1
    for later in range(turn, floor.length[here]):
        floor.queue[here, later] = floor.queue[here, later + 1]
    return turn


@step
def _drop(
    network: Network, multi_manning: MultiManning, floor: Floor, task: int, here: int, operator_slots: int, turn: int
) -> bool:
    """Give it these seats and this turn if it may have them, and else others. False if there are none."""
    able, count = multi_manning.able[task] & floor.team[here], floor.length[here]
    if count_slots(able) < multi_manning.crew[task] or count == floor.queue.shape[1]:
        return False
    if operator_slots & ~able or count_slots(operator_slots) != multi_manning.crew[task]:
        operator_slots = 0
        while count_slots(operator_slots) < multi_manning.crew[task]:
            operator_slots |= able & 1 << random_below(floor.stream, multi_manning.operator_slots)
    stamp = floor.stream[0] = floor.stream[0] + 1
    for side in range(2):
        for link in range(network.link_start[side, task], network.link_start[side, task + 1]):
            other = network.link[side, link]
            floor.mark[other] = stamp if side == FORWARD else -stamp
            if floor.station[other] < here if side == FORWARD else floor.station[other] > here:
                return False
    low, high = 0, count
    for place in range(count):
        mark = floor.mark[floor.queue[here, place]]
        low, high = place + 1 if mark == -stamp else low, min(high, place) if mark == stamp else high
    if low > high:
        return False
    turn = low + random_below(floor.stream, high - low + 1) if turn < 0 else min(max(turn, low), high)
    for later in range(count, turn, -1):
        floor.queue[here, later] = floor.queue[here, later - 1]
    floor.queue[here, turn], floor.length[here] = task, count + 1
    floor.station[task], floor.operator_slots[task] = here, operator_slots
    return True


@step
def _measure(network: Network, multi_manning: MultiManning, aim: Aim, floor: Floor, here: int) -> tuple[int, float]:
    """A station's overrun, and the price of its loads and waits."""
    free, load, over, cost = (
        floor.free,
        floor.load,
        aim.eviction * _broken_rules(network, multi_manning, floor, here),
        0.0,
    )
    for seat in range(multi_manning.operator_slots):
        free[seat] = load[seat] = 0
    for turn in range(floor.length[here]):
        task = floor.queue[here, turn]
        operator_slots, start = floor.operator_slots[task], floor.area_free[multi_manning.area[task]]
        for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
            other = network.link[BACKWARD, link]
            start = max(start, floor.end[other]) if floor.station[other] == here else start
        for seat in range(multi_manning.operator_slots):
            start = max(start, free[seat]) if operator_slots >> seat & 1 else start
        floor.end[task] = start + network.time[task]
        if multi_manning.area[task] != NO_AREA:
            floor.area_free[multi_manning.area[task]] = floor.end[task]
        for seat in range(multi_manning.operator_slots):
            if operator_slots >> seat & 1:
                free[seat], load[seat] = floor.end[task], load[seat] + network.time[task]
        over += aim.eviction + network.time[task] if operator_slots & ~floor.team[here] else 0
    for turn in range(floor.length[here] if multi_manning.areas else 0):
        floor.area_free[multi_manning.area[floor.queue[here, turn]]] = 0
    for seat in range(multi_manning.operator_slots):
        over += max(0, free[seat] - aim.capacity)
        cost += aim.pull * load[seat] * load[seat] + aim.wait_price * (free[seat] - load[seat])
    return over, cost


@inline
def _broken_rules(network: Network, multi_manning: MultiManning, floor: Floor, here: int) -> int:
    """How many of a station's tasks break a rule, given those before them."""
    tally, broken = floor.tally, 0
    for row in range(len(tally)):
        for column in range(tally.shape[1]):
            tally[row, column] = 0
    for turn in range(floor.length[here] if tally.shape[1] + len(network.together_next) + len(network.apart) else 0):
        task = floor.queue[here, turn]
        operator_slots = floor.operator_slots[task]
        if fits_tally(network, tally, 0, task, STATION) and fits_operators(
            network, multi_manning, tally, task, operator_slots
        ):
            add_to_tallies(network, multi_manning, tally, task, operator_slots, 1)
        else:
            broken += 1
        broken += count_clashes(network, floor.station, task, here, NO_TASK)
        broken += len(network.together_next) > 0 and floor.station[network.together_next[task]] != here
    return broken
