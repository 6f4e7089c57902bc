"""Simulated annealing of the schedules of a multi-manned line.

Each station has a *queue*: its tasks in the order in which they start. Each task has a set of *operator slots*, as
bits, and starts as soon as those operators, its area and its predecessors allow. A step takes a task to a `target`
station, which may be its own, with new slots and a new place in the queue. A `partner` task may come back in exchange.

Precedence and zones always hold. A station's *overrun* is the time by which its operators end late, plus a weight for
each broken rule. A *stream* is a one-cell array that holds the state of the random numbers.

A *move* is not a step of the search. It is a task that is away from its *current station*, where a running line does it
today.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.multi_manning import NO_AREA, STATION, MultiManning, Schedule, in_working_order
from balancing.core.primitives import peek, random_below, random_share
from balancing.core.problem import BACKWARD, FORWARD, Floats, Ints, Network
from balancing.engine.costs import FEW_MOVES, FIT, SQUARES
from balancing.engine.heuristics.cooling import Cooling, draw_allowance, new_stream, temperature_at
from balancing.engine.multi_manned.slots import add_to_tallies, count_slots, fits_operators
from balancing.engine.rules import (
    NO_STATION,
    NO_TASK,
    count_clashes,
    count_moves,
    current_station_of,
    fits_tally,
    is_allowed,
    moves_added,
    tally_columns,
)

_SWEEP = 256  # the steps between two looks at the temperature and the halt
_SPARE_QUEUE_PLACES = 16
_SHARE_OF_EXCHANGES = 0.5  # of the steps
_SHARE_OF_RETURNS = 0.2  # of the steps, which aim at the task's current station
_SHARE_AT_THE_FOCUS = 0.5  # of the steps, which take their task from one overrunning station
_STEPS_BETWEEN_NEW_FOCUS = 16
_SOURCE_ROW = 0  # of `saved_queues`
_TARGET_ROW = 1
_NO_PLACES = (1, 0)  # a first place that lies after the last
_ANY_SLOTS = 0
_ANY_PLACE = -1
_BEST_STATION, _BEST_SLOTS, _BEST_PLACE = range(3)  # the rows of the kernel's result


class ScheduleAnnealingSettings(NamedTuple):
    """How one run anneals. Temperatures and prices are in units of overrun."""

    cooling: Cooling
    kind: int  # FIT ends at the first balance; FEW_MOVES keeps the one with the fewest; SQUARES never overruns
    capacity: int
    move_limit: int
    squares_price: float  # of an operator's squared load
    wait_price: float
    move_price: float
    fault_weight: int  # of each task that breaks a rule, or has an operator slot that is to be given up
    reach: int  # the most stations that a task may jump, except to its current one


class _Floor(NamedTuple):
    """The schedules of all stations, and the working space for timing one of them."""

    station: Ints  # this and the next three by task
    operator_slots: Ints
    end: Ints
    mark: Ints  # tells the neighbours of the task that is being inserted
    queue: Ints  # this and the next four by station
    queue_length: Ints
    usable_slots: Ints  # the operator slots that may have work
    overrun: Ints
    cost: Floats  # of its operators' loads and waits
    slot_free_at: Ints  # this and the next by operator slot
    slot_load: Ints
    area_free_at: Ints
    tally: Ints  # the station's capped sums, and then each operator's
    saved_queues: Ints  # two rows of `queue`, for undoing a step
    stream: Ints


class _Run(NamedTuple):
    """All that the functions of one run share."""

    network: Network
    multi_manning: MultiManning
    settings: ScheduleAnnealingSettings
    floor: _Floor


def anneal_schedule(
    network: Network,
    multi_manning: MultiManning,
    settings: ScheduleAnnealingSettings,
    station: Ints,
    schedule: Schedule,
    usable_slots: Ints,
    halt: Ints,
) -> tuple[Ints, Schedule] | None:
    """Anneal towards a balance whose work is all on each station's `usable_slots`, and return it, or None.

    The start may overrun, but it must keep to the cap on moves. The starts of the result give only the tasks' order.
    """
    size = len(station)
    stations = len(usable_slots)
    slots = multi_manning.operator_slots
    queue_length = np.bincount(station, minlength=stations)
    queue = _queues(network, station, schedule, queue_length)
    floor = _Floor(
        station=station.copy(),
        operator_slots=schedule.operator_slots.copy(),
        end=np.zeros(size, np.int64),
        mark=np.zeros(size, np.int64),
        queue=queue,
        queue_length=queue_length,
        usable_slots=usable_slots,
        overrun=np.zeros(stations, np.int64),
        cost=np.zeros(stations),
        slot_free_at=np.zeros(slots, np.int64),
        slot_load=np.zeros(slots, np.int64),
        area_free_at=np.zeros(multi_manning.areas + 1, np.int64),  # the last is for tasks without one, and stays 0
        tally=np.zeros((1 + slots, tally_columns(network)), np.int64),
        saved_queues=np.zeros((2, queue.shape[1]), np.int32),
        stream=new_stream(settings.cooling),
    )
    best = np.zeros((3, size), np.int64)
    if not _anneal(_Run(network, multi_manning, settings, floor), best, halt):
        return None
    return best[_BEST_STATION], Schedule(best[_BEST_SLOTS], best[_BEST_PLACE])


def _queues(network: Network, station: Ints, schedule: Schedule, queue_length: Ints) -> Ints:
    """Return a row for each station, with its tasks in working order and space for more."""
    size = len(station)
    tasks = np.array(in_working_order(network.time.tolist(), schedule.start.tolist()))
    tasks = tasks[np.argsort(station[tasks], kind="stable")]
    tasks_before_station = np.cumsum(queue_length) - queue_length
    place = np.arange(size) - tasks_before_station[station[tasks]]
    queue = np.zeros((len(queue_length), min(size, 2 * queue_length.max() + _SPARE_QUEUE_PLACES)), np.int32)
    queue[station[tasks], place] = tasks
    return queue


@kernel
def _anneal(run: _Run, best: Ints, halt: Ints) -> bool:
    """Take the run's steps, and return whether a balance was written into `best`.

    While stations overrun, many steps take their task from one of them, the *focus*.
    """
    settings = run.settings
    floor = run.floor
    overrun, focus = _measure_all(run)
    moves = count_moves(run.network, floor.station)
    moves_to_beat = moves if overrun == 0 else moves + len(run.network.time)
    temperature = settings.cooling.hot
    is_found = False
    for steps_done in range(settings.cooling.steps):
        if steps_done % _SWEEP == 0:
            if peek(halt):
                break
            temperature = temperature_at(settings.cooling, steps_done)
        task = _draw_task(run, focus)
        threshold = temperature * draw_allowance(floor.stream)
        added_overrun, added_moves = _try_step(run, task, threshold, settings.move_limit - moves)
        overrun += added_overrun
        moves += added_moves
        may_refocus = floor.overrun[focus] == 0 or steps_done % _STEPS_BETWEEN_NEW_FOCUS == 0
        if may_refocus and floor.overrun[floor.station[task]]:
            focus = floor.station[task]
        if overrun == 0 and (settings.kind == FIT or (settings.kind == FEW_MOVES and moves < moves_to_beat)):
            _copy_out(floor, best)
            moves_to_beat = moves
            is_found = True
            if settings.kind == FIT:
                break
    if settings.kind == SQUARES:
        _copy_out(floor, best)
        return True
    return is_found


@step
def _measure_all(run: _Run) -> tuple[int, int]:
    """Measure every station. Return the total overrun, and the last station that overruns, or 0 if none does."""
    floor = run.floor
    total = 0
    last_overrunning = 0
    for station in range(len(floor.queue_length)):
        floor.overrun[station], floor.cost[station] = _measure(run, station)
        total += floor.overrun[station]
        if floor.overrun[station]:
            last_overrunning = station
    return total, last_overrunning


@step
def _copy_out(floor: _Floor, best: Ints) -> None:
    """Write each task's station, operator slots and place in the queue into the rows of `best`."""
    for station in range(len(floor.queue_length)):
        for place in range(floor.queue_length[station]):
            task = floor.queue[station, place]
            best[_BEST_STATION, task] = station
            best[_BEST_SLOTS, task] = floor.operator_slots[task]
            best[_BEST_PLACE, task] = place


@inline
def _draw_task(run: _Run, focus: int) -> int:
    """Draw any task or, often, one of the focus station if that still overruns."""
    floor = run.floor
    task = random_below(floor.stream, len(run.network.time))
    if floor.overrun[focus] and random_share(floor.stream) < _SHARE_AT_THE_FOCUS:
        return _draw_task_at(floor, focus)
    return task


@inline
def _draw_task_at(floor: _Floor, station: int) -> int:
    return floor.queue[station, random_below(floor.stream, floor.queue_length[station])]  # type: ignore[no-any-return]


@inline
def _try_step(run: _Run, task: int, threshold: float, moves_left: int) -> tuple[int, int]:
    """Take a task to a random place, perhaps in exchange for another, and undo that if it costs over `threshold`.

    Return the overrun and the moves that the step added, which are both 0 if it was undone.
    """
    network = run.network
    floor = run.floor
    source = floor.station[task]
    target = _draw_target(run, task)
    partner = NO_TASK
    if floor.queue_length[target] and random_share(floor.stream) < _SHARE_OF_EXCHANGES:
        partner = _draw_task_at(floor, target)
    added_moves = moves_added(network, task, source, target)
    added_moves += moves_added(network, partner, target, source)  # this is 0 for NO_TASK
    if partner == task or added_moves > moves_left or not _may_go(run, task, target):
        return 0, 0
    if partner != NO_TASK and not _may_go(run, partner, source):
        return 0, 0

    task_slots = floor.operator_slots[task]
    partner_slots = _ANY_SLOTS if partner == NO_TASK else floor.operator_slots[partner]
    source_length = _save_queue(floor, _SOURCE_ROW, source)
    target_length = _save_queue(floor, _TARGET_ROW, target)
    task_place = _remove_from_queue(floor, task)
    partner_place = _ANY_PLACE if partner == NO_TASK else _remove_from_queue(floor, partner)
    is_placed = _insert(run, task, target, partner_slots, partner_place)
    if is_placed and partner != NO_TASK:
        is_placed = _insert(run, partner, source, task_slots, task_place)
    if is_placed:
        is_kept, added_overrun = _keep_if_accepted(run, source, target, added_moves, threshold)
        if is_kept:
            return added_overrun, added_moves

    _restore_queue(floor, _SOURCE_ROW, source, source_length)
    _restore_queue(floor, _TARGET_ROW, target, target_length)
    floor.station[task] = source
    floor.operator_slots[task] = task_slots
    if partner != NO_TASK:
        floor.station[partner] = target
        floor.operator_slots[partner] = partner_slots
    return 0, 0


@inline
def _keep_if_accepted(run: _Run, source: int, target: int, added_moves: int, threshold: float) -> tuple[bool, int]:
    """Price the step that has just changed these stations, and store their figures if it is within the threshold.

    Return whether it is, and the overrun that it adds.
    """
    floor = run.floor
    target_overrun, target_cost = _measure(run, target)
    source_overrun = 0
    source_cost = 0.0
    if source != target:
        source_overrun, source_cost = _measure(run, source)
    added_overrun = target_overrun + source_overrun - floor.overrun[target]
    added_cost = target_cost + source_cost - floor.cost[target]
    if source != target:
        added_overrun -= floor.overrun[source]
        added_cost -= floor.cost[source]
    change = added_overrun + added_cost + run.settings.move_price * added_moves
    if change > threshold or (added_overrun != 0 and run.settings.kind == SQUARES):
        return False, 0
    floor.overrun[source] = source_overrun  # overwritten next if the two stations are the same
    floor.cost[source] = source_cost
    floor.overrun[target] = target_overrun
    floor.cost[target] = target_cost
    return True, added_overrun


@inline
def _save_queue(floor: _Floor, row: int, station: int) -> int:
    """Copy a station's queue to a row of `saved_queues`, and return its length."""
    for place in range(floor.queue_length[station]):
        floor.saved_queues[row, place] = floor.queue[station, place]
    return floor.queue_length[station]  # type: ignore[no-any-return]


@inline
def _restore_queue(floor: _Floor, row: int, station: int, length: int) -> None:
    floor.queue_length[station] = length
    for place in range(length):
        floor.queue[station, place] = floor.saved_queues[row, place]


@inline
def _draw_target(run: _Run, task: int) -> int:
    """Draw a station near the task's own that precedence allows or, sometimes, its current station."""
    floor = run.floor
    earliest, latest = _window(run, task)
    current_station = current_station_of(run.network, task)
    can_return = current_station != NO_STATION and earliest <= current_station <= latest
    if can_return and random_share(floor.stream) < _SHARE_OF_RETURNS:
        return current_station
    earliest = max(earliest, floor.station[task] - run.settings.reach)
    latest = min(latest, floor.station[task] + run.settings.reach)
    return int(earliest + random_below(floor.stream, latest - earliest + 1))


@inline
def _window(run: _Run, task: int) -> tuple[int, int]:
    """Return the first and the last station that the stations of the task's neighbours leave it."""
    network = run.network
    station = run.floor.station
    earliest = 0
    for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
        earliest = max(earliest, station[network.link[BACKWARD, link]])
    latest = len(run.floor.queue_length) - 1
    for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
        latest = min(latest, station[network.link[FORWARD, link]])
    return earliest, latest


@inline
def _may_go(run: _Run, task: int, target: int) -> bool:
    """Tell whether precedence and zones allow the task at the target station."""
    earliest, latest = _window(run, task)
    return earliest <= target <= latest and is_allowed(run.network, task, target)


@inline
def _remove_from_queue(floor: _Floor, task: int) -> int:
    """Take a task out of its station's queue, and return the place that it had."""
    station = floor.station[task]
    place = 0
    while floor.queue[station, place] != task:
        place += 1
    floor.queue_length[station] -= 1
    for later in range(place, floor.queue_length[station]):
        floor.queue[station, later] = floor.queue[station, later + 1]
    return place


@step
def _insert(run: _Run, task: int, station: int, wanted_slots: int, wanted_place: int) -> bool:
    """Put a task in a station's queue, with the wanted slots and place if it may have them, and else with others.

    Return False if the station cannot take the task at all.
    """
    floor = run.floor
    crew = run.multi_manning.crew[task]
    possible_slots = run.multi_manning.eligible_slots[task] & floor.usable_slots[station]
    length = floor.queue_length[station]
    if count_slots(possible_slots) < crew or length == floor.queue.shape[1]:
        return False
    slots = wanted_slots
    if slots & ~possible_slots or count_slots(slots) != crew:
        slots = 0
        while count_slots(slots) < crew:
            slots |= possible_slots & (1 << random_below(floor.stream, run.multi_manning.operator_slots))
    first_place, last_place = _possible_places(run, task, station)
    if first_place > last_place:
        return False
    if wanted_place == _ANY_PLACE:
        place = first_place + random_below(floor.stream, last_place - first_place + 1)
    else:
        place = min(max(wanted_place, first_place), last_place)
    for later in range(length, place, -1):
        floor.queue[station, later] = floor.queue[station, later - 1]
    floor.queue[station, place] = task
    floor.queue_length[station] = length + 1
    floor.station[task] = station
    floor.operator_slots[task] = slots
    return True


@inline
def _possible_places(run: _Run, task: int, station: int) -> tuple[int, int]:
    """Return the first and the last place in a station's queue at which the task keeps to precedence.

    Return `_NO_PLACES` if a successor is at an earlier station or a predecessor at a later one, as can happen when two
    tasks that an arc joins are exchanged.
    """
    network = run.network
    floor = run.floor
    # Successors are marked with a stamp, and predecessors with its negative. A new stamp each time saves clearing the
    # marks. The state of the random numbers is a counter that never repeats, so it serves as one.
    floor.stream[0] += 1
    stamp = floor.stream[0]
    for side in (FORWARD, BACKWARD):
        direction = 1 if side == FORWARD else -1
        for link in range(network.link_start[side, task], network.link_start[side, task + 1]):
            neighbour = network.link[side, link]
            floor.mark[neighbour] = direction * stamp
            breaks_precedence = direction * (floor.station[neighbour] - station) < 0
            if breaks_precedence:
                return _NO_PLACES
    first_place = 0
    last_place = floor.queue_length[station]
    for place in range(floor.queue_length[station]):
        mark = floor.mark[floor.queue[station, place]]
        if mark == -stamp:
            first_place = place + 1
        elif mark == stamp:
            last_place = min(last_place, place)
    return first_place, last_place


@step
def _measure(run: _Run, station: int) -> tuple[int, float]:
    """Time a station's queue. Return its overrun, and the price of its operators' loads and waits."""
    settings = run.settings
    multi_manning = run.multi_manning
    floor = run.floor
    overrun = settings.fault_weight * _count_broken_rules(run, station)
    for slot in range(multi_manning.operator_slots):
        floor.slot_free_at[slot] = 0
        floor.slot_load[slot] = 0
    for place in range(floor.queue_length[station]):
        task = floor.queue[station, place]
        _book(run, task, _earliest_start(run, task, station))
        if floor.operator_slots[task] & ~floor.usable_slots[station]:
            overrun += settings.fault_weight + run.network.time[task]
    if multi_manning.areas:
        for place in range(floor.queue_length[station]):
            floor.area_free_at[multi_manning.area[floor.queue[station, place]]] = 0

    cost = 0.0
    for slot in range(multi_manning.operator_slots):
        load = floor.slot_load[slot]
        end = floor.slot_free_at[slot]
        overrun += max(0, end - settings.capacity)
        cost += settings.squares_price * load * load + settings.wait_price * (end - load)
    return overrun, cost


@inline
def _earliest_start(run: _Run, task: int, station: int) -> int:
    """Return when the task's area and operators are free, and its predecessors in this station have ended."""
    network = run.network
    floor = run.floor
    start = floor.area_free_at[run.multi_manning.area[task]]
    for link in range(network.link_start[BACKWARD, task], network.link_start[BACKWARD, task + 1]):
        predecessor = network.link[BACKWARD, link]
        if floor.station[predecessor] == station:
            start = max(start, floor.end[predecessor])
    for slot in range(run.multi_manning.operator_slots):
        if (floor.operator_slots[task] >> slot) & 1:
            start = max(start, floor.slot_free_at[slot])
    return start  # type: ignore[no-any-return]


@inline
def _book(run: _Run, task: int, start: int) -> None:
    """Occupy the task's area and operators from `start` until it ends."""
    floor = run.floor
    time = run.network.time[task]
    end = start + time
    floor.end[task] = end
    area = run.multi_manning.area[task]
    if area != NO_AREA:
        floor.area_free_at[area] = end
    slots = floor.operator_slots[task]
    for slot in range(run.multi_manning.operator_slots):
        if (slots >> slot) & 1:
            floor.slot_free_at[slot] = end
            floor.slot_load[slot] += time


@inline
def _count_broken_rules(run: _Run, station: int) -> int:
    """Count the station's tasks that exceed a capped sum, clash with a task, or are parted from their group."""
    network = run.network
    floor = run.floor
    tally = floor.tally
    has_groups = len(network.together_next) > 0
    if not (tally.shape[1] or has_groups or len(network.apart)):
        return 0
    for row in range(len(tally)):
        for column in range(tally.shape[1]):
            tally[row, column] = 0
    broken = 0
    for place in range(floor.queue_length[station]):
        task = floor.queue[station, place]
        slots = floor.operator_slots[task]
        fits_station = fits_tally(network, tally, 0, task, STATION)
        if fits_station and fits_operators(network, run.multi_manning, tally, task, slots):
            add_to_tallies(network, run.multi_manning, tally, task, slots, 1)
        else:
            broken += 1
        broken += count_clashes(network, floor.station, task, station, NO_TASK)
        if has_groups and floor.station[network.together_next[task]] != station:
            broken += 1
    return broken
