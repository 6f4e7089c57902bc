"""Choosing the next task to start in the open station, and its operators.

Of all the ways to complete a state, take one whose next station has the most tasks, and of those one with the least sum
of starts. It survives each of these rules, since whatever breaks one can be changed to have more tasks or earlier
starts. A task that is moved here leaves its own station's schedule valid, with no more operators.

- Tasks are placed in the order of their starts, each as early as it can be. Ties go by a fixed order.
- Operators who are alike need no choice: from now on, those who are free first are as good as any.
- No task starts so late that a free one could be done wholly before it.
- No station closes while a movable task still fits.
"""

from balancing.core.jit import inline, step
from balancing.core.multi_manning import STATION
from balancing.core.primitives import has
from balancing.core.problem import FORWARD, INFINITE
from balancing.engine.multi_manned.arrays import Beam
from balancing.engine.multi_manned.slots import fits_operators
from balancing.engine.rules import FIXED, FREE, NO_TASK, count_current_within, may_join

UNTRIED = -1e300
_MATES_LOOKED_AT = 16  # before a group is begun
_FIRST, _LAST = -4.0, 8.0  # in stations of idle time: the rest of a group that is begun; a group that may not fit


@step
def choose(beam: Beam, parent: int, depth: int) -> bool:
    """Put the node's best option after the last one tried into it, and say whether the station may close here."""
    network, multi_manning, query, desk = beam.network, beam.multi_manning, beam.query, beam.desk
    cursor, dive, node = desk.cursor[0], desk.dive[0], desk.path[depth]
    capacity, free, offset = query.capacity, desk.free[depth], cursor.position * query.capacity
    tried = (node.score, node.task, node.operator_slots)
    moves_left = dive.moves_left - node.moves
    is_leaf, options, horizon, shortest = node.owed == 0, 0, node.horizon, INFINITE
    best, best_place, best_start = (-UNTRIED, NO_TASK, 0), 0, 0
    for place in range(node.candidates):
        task = desk.candidates[place]
        time, latest = network.time[task], query.latest[cursor.side, task] - offset
        ready = max(desk.ready_at[task], desk.area_free[multi_manning.area[task]])
        if latest < node.now:
            node.is_leaf = node.options = 0
            return False
        is_leaf &= latest >= capacity and query.due[cursor.side, task] > cursor.position
        shortest = min(shortest, time) if time else shortest
        moves = moves_on_taking(beam, task)
        if (
            ready + time > capacity
            or moves > moves_left
            or not may_join(network, desk.taken, desk.tally, task, STATION)
        ):
            continue
        freedom = FIXED if moves else query.freedom[task]
        operator_slots = _next_seats(beam, depth, task, 0)
        while operator_slots:
            start = ready
            for seat in range(multi_manning.operator_slots):
                start = max(start, free[seat]) if operator_slots >> seat & 1 else start
            if start + time <= capacity and fits_operators(network, multi_manning, desk.tally, task, operator_slots):
                is_leaf &= freedom == FIXED
                horizon = min(horizon, start + max(1, time)) if freedom == FREE else horizon
                is_in_turn = not beam.settings.is_thorough or _is_in_turn(beam, depth, task, start)
                start, idle = max(start, node.now), -node.work
                for seat in range(multi_manning.operator_slots):
                    idle += max(start, free[seat]) if dive.team >> seat & 1 else 0
                if is_in_turn and start <= min(latest, capacity - time, node.horizon - 1) and idle <= dive.idle_limit:
                    gap = capacity - start - time
                    score = idle + (gap * multi_manning.crew[task] if gap < node.shortest else 0) - desk.worth[task]
                    option = (score + _for_its_group(beam, parent, task, start), task, operator_slots)
                    options += option > tried
                    if tried < option < best:
                        best, best_place, best_start = option, place, start
            operator_slots = _next_seats(beam, depth, task, operator_slots)
    node.score, node.task, node.operator_slots = best
    node.place, node.start, node.options = best_place, best_start, options - 1
    node.is_leaf, node.horizon = int(is_leaf), horizon
    desk.path[min(depth + 1, query.depth)].shortest = shortest
    return options > 0


@inline
def moves_on_taking(beam: Beam, task: int) -> int:
    """A task whose home has closed is counted already."""
    network, cursor = beam.network, beam.desk.cursor[0]
    if len(network.current_station) == 0:
        return 0
    here = count_current_within(network, task, cursor.station, cursor.station)
    return count_current_within(network, task, cursor.first, cursor.last) - here


@inline
def _next_seats(beam: Beam, depth: int, task: int, operator_slots: int) -> int:
    """The set of seats to try after this one; 0 comes before the first and after the last."""
    multi_manning, dive, free = beam.multi_manning, beam.desk.dive[0], beam.desk.free[depth]
    able, crew = multi_manning.able[task] & dive.team, multi_manning.crew[task]
    if crew >= dive.headcount:
        return able if crew == dive.headcount and operator_slots == 0 else 0
    if multi_manning.is_two_sided:
        able &= ~(2 * operator_slots - 1) if operator_slots else able
        return able & -able  # type: ignore[no-any-return]
    if (
        multi_manning.has_peaks
    ):  # each set of that size, in rising order. Of the seats not yet taken, the lowest come first
        taken, lowest = beam.desk.path[depth].occupied_slots, operator_slots & -operator_slots
        operator_slots = (
            (operator_slots + lowest) | ((operator_slots ^ (operator_slots + lowest)) // lowest >> 2)
            if operator_slots
            else (1 << crew) - 1
        )
        while operator_slots <= able and (operator_slots | taken) & ((operator_slots | taken) + 1):
            lowest = operator_slots & -operator_slots
            operator_slots = (operator_slots + lowest) | ((operator_slots ^ (operator_slots + lowest)) // lowest >> 2)
        return operator_slots if operator_slots <= able else 0
    first_free = 0
    for _ in range(0 if operator_slots else crew):
        chosen = -1
        for seat in range(dive.headcount):
            if not first_free >> seat & 1 and (chosen < 0 or free[seat] < free[chosen]):
                chosen = seat
        first_free |= 1 << chosen
    return first_free


@inline
def _is_in_turn(beam: Beam, depth: int, task: int, start: int) -> bool:
    """Of tasks that start together, those of no time go first. A lone operator's order does not matter at all."""
    if depth == 0:
        return True
    last, time = beam.desk.path[depth - 1], beam.network.time
    is_later = task > last.task if beam.desk.cursor[0].side == FORWARD else task < last.task
    if beam.desk.dive[0].headcount > 1 and start != last.start:
        return bool(start > last.start)
    if beam.desk.dive[0].headcount > 1 and (time[task] > 0) != (time[last.task] > 0):
        return bool(time[task] > 0)
    return bool(is_later)


@inline
def _for_its_group(beam: Beam, parent: int, task: int, start: int) -> float:
    query, network, desk = beam.query, beam.network, beam.desk
    if len(network.together_next) == 0 or network.together_next[task] == task:
        return 0.0
    group, behind, station_time = query.group[task], 1 - desk.cursor[0].side, query.capacity * beam.multi_manning.most
    if desk.begun[group]:
        return _FIRST * station_time
    may_fit, together_next = start + query.group_time[task] <= query.capacity, task
    for _ in range(min(query.group_size[task], _MATES_LOOKED_AT)):
        together_next = network.together_next[together_next]
        for link in range(network.link_start[behind, together_next], network.link_start[behind, together_next + 1]):
            other = network.link[behind, link]
            if not (query.group[other] == group or desk.taken[other] or has(beam.parents.done, parent, other)):
                return 2 * _LAST * station_time
    return 0.0 if may_fit else _LAST * station_time
