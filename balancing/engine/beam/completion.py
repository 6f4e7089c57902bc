"""The best that can still become of a state, and so the loads worth trying for its next station."""

from balancing.core.jit import inline, step
from balancing.core.primitives import has
from balancing.core.problem import INFINITE, Ints
from balancing.engine.beam.arrays import EITHER, MOST_DEADLINES, Beam
from balancing.engine.costs import LEXICOGRAPHIC, even_split, exact_cost, guide_cost

_SLACK = 20  # a child's mean load may be lower than its parent's, so tasks within a twentieth of it count as long


@inline
def list_long_tasks(beam: Beam, parent: int) -> None:
    """List the tasks to come that may be longer than a child's mean load. Missing one only weakens a bound."""
    time, query, parents, space = beam.network.time, beam.query, beam.parents, beam.space
    cursor = space.cursor[0]
    work, stations = parents.state[parent].work, cursor.last - cursor.first + 1
    cursor.long = 0
    for task in query.by_time:
        if stations == 1 or _SLACK * time[task] * stations <= (_SLACK - 1) * work:
            break
        if not has(parents.done, parent, task):
            space.long[cursor.long] = task
            cursor.long += 1
            work -= time[task]
            stations -= 1


@inline
def best_completion(beam: Beam, parent: int, load: int, gone: Ints, mark: int) -> tuple[int, float]:
    """The bound and the loss after closing a station with `load`. The bound is INFINITE if it cannot beat the target.

    The cost is convex, so no completion beats this one: each task longer than the mean load to come has a station to
    itself, and the rest splits evenly.
    Long tasks with `gone[task] >= mark` may be in the closed station, and are left out of that.
    """
    time, cost, parents, space = beam.network.time, beam.cost, beam.parents, beam.space
    cursor, state = space.cursor[0], parents.state[parent]
    work, stations, alone = state.work - load, cursor.last - cursor.first, 0
    bound, loss = state.cost + exact_cost(cost, load), state.guide + guide_cost(cost, load)
    for entry in range(cursor.long):
        task = space.long[entry]
        if stations <= 1 or time[task] * stations <= work:
            break
        if gone[task] < mark:
            bound += exact_cost(cost, time[task])
            loss += guide_cost(cost, time[task])
            space.flattest[alone] = time[task]
            alone += 1
            work -= time[task]
            stations -= 1
    split_bound, split_loss = even_split(cost, work, stations)
    if cost.kind == LEXICOGRAPHIC:
        _finish_flattest(space.flattest, alone, work, stations, load)
        promising = _precedes(parents.loads[parent], cursor.closed, space.flattest, beam.target)
        return 0 if promising else INFINITE, loss + split_loss
    bound += split_bound
    return bound if bound < cursor.cutoff else INFINITE, loss + split_loss


@inline
def _finish_flattest(loads: Ints, alone: int, work: int, stations: int, load: int) -> None:
    level = work // max(stations, 1)
    for station in range(stations):
        loads[alone + station] = level + (station < work - level * stations)
    insert_load(loads, alone + stations, load)


@inline
def insert_load(loads: Ints, count: int, load: int) -> None:
    while count > 0 and loads[count - 1] < load:
        loads[count] = loads[count - 1]
        count -= 1
    loads[count] = load


@inline
def _precedes(closed: Ints, count: int, to_come: Ints, target: Ints) -> bool:
    """Whether two falling lists of loads, merged, come lexicographically before `target`."""
    used = 0
    for rank in range(len(target)):
        if used < count and (rank - used == len(target) - count or closed[used] >= to_come[rank - used]):
            load = closed[used]
            used += 1
        else:
            load = to_come[rank - used]
        if load != target[rank]:
            return bool(load < target[rank])
    return False


@step
def narrow_loads(beam: Beam, parent: int, low: int, high: int) -> tuple[int, int]:
    """The loads from `low` to `high` that can beat the target within the loss limit.

    With the candidates left out of the long tasks, the best completion is convex in the load, so these form one range.
    A load outside it either cannot beat the target, or is noted as held back.
    """
    time, parents, space, slot = beam.network.time, beam.parents, beam.space, beam.found.slot[EITHER]
    cursor = space.cursor[0]
    work, stations = parents.state[parent].work, cursor.last - cursor.first + 1
    for entry in range(cursor.long):
        task = space.long[entry]
        if slot[task] < 0 and stations > 1 and time[task] * stations > work:
            work -= time[task]
            stations -= 1
    ideal = min(max(work // stations, low), high)
    for direction in (-1, 1):
        good, bad, stride = ideal - direction, (low if direction < 0 else high) + direction, 1
        boundary = INFINITE
        while abs(bad - good) > 1:
            load = good + direction * min(stride, abs(bad - good) >> 1)
            bound, loss = best_completion(beam, parent, load, slot, 0)
            if bound < INFINITE and loss <= cursor.loss_limit:
                good, stride = load, 2 * stride
            else:
                bad, boundary = load, bound
        if boundary < INFINITE:
            cursor.held_back = min(cursor.held_back, max(boundary, parents.state[parent].bound))
        if bad == ideal:
            return 1, 0
        if direction < 0:
            low = good
        else:
            high = good
    return low, high


@inline
def list_deadlines(beam: Beam, parent: int) -> bool:
    """Note how much work the open station must take towards each coming deadline. False if it cannot.

    The work due by a station must fit the stations up to it. What those after this one cannot hold falls to this one.
    """
    time, query, parents, space = beam.network.time, beam.query, beam.parents, beam.space
    cursor = space.cursor[0]
    by_due, due = query.by_due[cursor.side], query.due[cursor.side]
    cursor.deadlines, work = 0, 0
    for rank in range(len(by_due)):
        task = by_due[rank]
        if not has(parents.done, parent, task):
            work += time[task]
        if rank + 1 < len(by_due) and due[by_due[rank + 1]] > due[task] > cursor.steps:
            needed = work - (due[task] - cursor.steps) * query.capacity
            if needed > query.capacity:
                return False
            if needed > 0 and cursor.deadlines < MOST_DEADLINES:
                space.deadlines[cursor.deadlines, 0] = due[task]
                space.deadlines[cursor.deadlines, 1] = needed
                cursor.deadlines += 1
    return True
