"""Listing schedules for a state's next station, by dives that each place tasks in turn and then step back."""

from balancing.core.jit import inline, step
from balancing.core.multi_manning import NO_AREA
from balancing.core.primitives import has, mix, peek
from balancing.core.problem import INFINITE
from balancing.engine.multi_manned.arrays import Beam
from balancing.engine.multi_manned.child_evaluation import judge, operators_to_come
from balancing.engine.multi_manned.slots import add_to_tallies, count_slots
from balancing.engine.multi_manned.task_selection import UNTRIED, choose, moves_on_taking
from balancing.engine.rules import NO_TASK, count_current_within, is_allowed

_STEPS_BETWEEN_PEEKS = 1024  # a power of two


@step
def expand(beam: Beam, parent: int) -> None:
    query, desk, state = beam.query, beam.desk, beam.parents.state[parent]
    dive, root = desk.dive[0], desk.path[0]
    _gather(beam, parent)
    for team in query.multi_manning:
        dive.team, dive.headcount = team, count_slots(team)
        operators = state.operators + dive.headcount
        dive.spare = (dive.headcount + operators_to_come(beam, operators)) * query.capacity - state.work
        for _ in range(beam.settings.dives if operators <= query.operators and dive.spare >= 0 else 0):
            dive.salt += 1
            for place in range(root.candidates):
                _weigh(beam, desk.candidates[place])
            if _dive(beam, parent) or peek(beam.halt):
                break
    if query.may_stand_empty:
        dive.headcount = 0
        judge(beam, parent, 0)


@inline
def _gather(beam: Beam, parent: int) -> None:
    """The tasks that may come first. Of too many, the best are kept, and a sample of the rest to fill gaps with."""
    network, desk, most = beam.network, beam.desk, beam.settings.most_candidates
    cursor, dive, count = desk.cursor[0], desk.dive[0], 0
    dive.residents = dive.work_due = 0
    for task in beam.settings.order[cursor.side]:
        if not has(beam.parents.done, parent, task):
            dive.residents += count_current_within(network, task, cursor.station, cursor.station)
            if len(network.current_station) and moves_on_taking(beam, task) == 0:
                dive.work_due += network.time[task] * beam.multi_manning.crew[task]
            if _is_released(beam, parent, task):
                desk.candidates[count] = task
                count += 1
    if count > most:
        for place in range(most // 2, most):
            desk.candidates[place] = desk.candidates[
                most // 2 + (place - most // 2) * (count - most // 2) // (most - most // 2)
            ]
        count, cursor.dropped = most, 0
    desk.path[0].candidates = count


@inline
def _is_released(beam: Beam, parent: int, task: int) -> bool:
    """Whether all that it waits for is placed, and it may be done here. Notes when it can start."""
    network, desk, cursor = beam.network, beam.desk, beam.desk.cursor[0]
    behind, ready = 1 - cursor.side, 0
    for link in range(network.link_start[behind, task], network.link_start[behind, task + 1]):
        other = network.link[behind, link]
        if desk.taken[other]:
            ready = max(ready, desk.end[other])
        elif not has(beam.parents.done, parent, other):
            return False
    desk.ready_at[task] = ready
    return bool(beam.query.ready[cursor.side, task] <= cursor.position and is_allowed(network, task, cursor.station))


@inline
def _weigh(beam: Beam, task: int) -> None:
    settings, cursor = beam.settings, beam.desk.cursor[0]
    worth = (
        settings.worth[cursor.side, task] + settings.noise * (mix(beam.desk.dive[0].salt << 20 | task) >> 10) / 2.0**53
    )
    if len(beam.network.current_station):
        stays = count_current_within(beam.network, task, cursor.station, cursor.station)
        worth += settings.move_price * (stays - moves_on_taking(beam, task))
    beam.desk.worth[task] = worth


@inline
def _dive(beam: Beam, parent: int) -> bool:
    """True if it came to an end by itself, so that another would find nothing new."""
    query, settings, desk = beam.query, beam.settings, beam.desk
    cursor, dive = desk.cursor[0], desk.dive[0]
    depth, steps, is_new, is_ended, is_narrowed = 0, 0, True, False, False
    dive.idle_limit, dive.moves_left = dive.spare, query.move_limit - beam.parents.state[parent].moves
    if len(beam.network.current_station) and not settings.is_thorough and dive.salt & 1:
        # Every other dive takes nothing from later stations, and tries to leave them next to nothing.
        unfilled = max(0, dive.headcount * query.capacity - dive.work_due) + (
            query.capacity >> 1 + (dive.salt >> 1 & 7)
        )
        dive.idle_limit, dive.moves_left, cursor.dropped, is_narrowed = min(dive.spare, unfilled), 0, 0, True
    while depth >= 0:
        node = desk.path[depth]
        if is_new:
            node.score, node.task, node.horizon, node.options = (
                UNTRIED,
                NO_TASK,
                INFINITE,
                int(not _is_seen(beam, depth)),
            )
            if cursor.loss_limit < dive.idle_limit - dive.spare:  # children were dropped to set it
                dive.idle_limit = dive.spare + int(cursor.loss_limit)
        is_looked_at = node.options > 0 and not is_ended
        has_option = is_looked_at and choose(beam, parent, depth)
        if is_new and is_looked_at and depth > 0 and node.owed == 0:
            is_last_chance = cursor.child_count == 0 and (not has_option or query.group_size[node.task] > 1)
            if node.is_leaf or is_last_chance:
                idle = dive.headcount * query.capacity - node.work
                if idle <= dive.idle_limit and judge(beam, parent, depth) and node.is_leaf and _is_greedy(beam):
                    dive.idle_limit, cursor.dropped = idle - 1, 0
        is_new = has_option and node.start < node.horizon
        if is_new:
            _place(beam, parent, depth)
            depth += 1
        elif not has_option:
            depth, steps = depth - 1, steps + 1
            if depth >= 0:
                _take_back(beam, depth)
            is_halted = steps & (_STEPS_BETWEEN_PEEKS - 1) == 0 and peek(beam.halt) != 0
            if depth >= 0 and (steps > settings.effort or dive.idle_limit < 0 or is_halted):
                is_ended, cursor.dropped = True, 0
    return not (is_ended or is_narrowed)


@inline
def _is_greedy(beam: Beam) -> bool:
    """Whether a dive goes on only to fuller stations. Where moves count, fuller is not better."""
    return not beam.settings.is_thorough and len(beam.network.current_station) == 0


@inline
def _is_seen(beam: Beam, depth: int) -> bool:
    """Whether the dive has had these tasks with its operators free at these times. That proves nothing."""
    desk = beam.desk
    if beam.settings.is_thorough or depth < 2:
        return False
    key = desk.path[depth].hash ^ mix(-desk.dive[0].salt & INFINITE - 1)
    for seat in range(beam.multi_manning.operator_slots):
        key ^= mix(desk.free[depth, seat] * 32 + seat + 2**40)
    cell = key & (len(desk.memo) - 1)
    is_seen, desk.memo[cell] = desk.memo[cell] == key, key
    if is_seen:
        desk.cursor[0].dropped = 0
    return bool(is_seen)


@inline
def _place(beam: Beam, parent: int, depth: int) -> None:
    network, multi_manning, query, desk = beam.network, beam.multi_manning, beam.query, beam.desk
    cursor, node, child = desk.cursor[0], desk.path[depth], desk.path[depth + 1]
    task, count, group = node.task, node.candidates - 1, query.group[node.task]
    desk.taken[task], desk.end[task] = 1, node.start + network.time[task]
    for seat in range(multi_manning.operator_slots):
        desk.free[depth + 1, seat] = desk.end[task] if node.operator_slots >> seat & 1 else desk.free[depth, seat]
    if multi_manning.area[task] != NO_AREA:
        node.area_free, desk.area_free[multi_manning.area[task]] = (
            desk.area_free[multi_manning.area[task]],
            desk.end[task],
        )
    add_to_tallies(network, multi_manning, desk.tally, task, node.operator_slots, 1)
    desk.candidates[node.place] = desk.candidates[count]
    for link in range(network.link_start[cursor.side, task], network.link_start[cursor.side, task + 1]):
        onward = network.link[cursor.side, link]
        if not has(beam.parents.done, parent, onward) and _is_released(beam, parent, onward):
            if count == 2 * beam.settings.most_candidates:
                cursor.dropped = 0
                break
            desk.candidates[count] = onward
            count += 1
            _weigh(beam, onward)
    child.now, child.work, child.candidates = (
        node.start,
        node.work + network.time[task] * multi_manning.crew[task],
        count,
    )
    child.occupied_slots, child.hash = node.occupied_slots | node.operator_slots, node.hash ^ mix(task)
    child.moves = node.moves + moves_on_taking(beam, task)
    child.stays = node.stays + count_current_within(network, task, cursor.station, cursor.station)
    child.owed = node.owed - 1 + (0 if desk.begun[group] else query.group_size[task])
    desk.begun[group] += 1


@inline
def _take_back(beam: Beam, depth: int) -> None:
    multi_manning, desk, node = beam.multi_manning, beam.desk, beam.desk.path[depth]
    desk.taken[node.task] = 0
    desk.begun[beam.query.group[node.task]] -= 1
    if multi_manning.area[node.task] != NO_AREA:
        desk.area_free[multi_manning.area[node.task]] = node.area_free
    add_to_tallies(beam.network, multi_manning, desk.tally, node.task, node.operator_slots, -1)
    desk.candidates[node.candidates - 1] = desk.candidates[node.place]
    desk.candidates[node.place] = node.task
