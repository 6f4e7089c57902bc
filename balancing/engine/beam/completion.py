"""Bounding what can still become of a state of the beam, and so which loads are worth trying at its open station.

A state is a set of finished tasks, and `parent` is its row in `beam.parents`. The stations from `cursor.first` to
`cursor.last` are still to be filled, the open one included. A *bound* is a proof of the least exact cost. A *loss* is
the same sum in the smooth guide cost, and only steers the search.
"""

from balancing.core.jit import inline, step
from balancing.core.primitives import has
from balancing.core.problem import INFINITE, Ints
from balancing.engine.beam.arrays import EITHER_LEG, MAX_DEADLINES, NO_SLOT, Beam
from balancing.engine.costs import LEXICOGRAPHIC, even_split, exact_cost, guide_cost

# A child's mean load may be lower than its parent's, so a task counts as long from 19/20 of the parent's mean.
_LONG_NUMERATOR = 19
_LONG_DENOMINATOR = 20
_DOWNWARD = -1
_UPWARD = 1


@inline
def list_long_tasks(beam: Beam, parent: int) -> None:
    """List the unfinished tasks that may be longer than a child's mean load. Missing one would only weaken a bound."""
    time = beam.network.time
    cursor = beam.scratch.cursor[0]
    work = beam.parents.state[parent].work
    stations = cursor.last - cursor.first + 1
    cursor.long_task_count = 0
    for task in beam.query.by_time:
        if stations == 1 or _LONG_DENOMINATOR * time[task] * stations <= _LONG_NUMERATOR * work:
            break
        if not has(beam.parents.done, parent, task):
            beam.scratch.long_tasks[cursor.long_task_count] = task
            cursor.long_task_count += 1
            work -= time[task]
            stations -= 1


@inline
def best_completion(beam: Beam, parent: int, load: int, marks: Ints, min_mark: int) -> tuple[int, float]:
    """Return the bound and the loss of the state once its open station is closed with `load`.

    The bound is INFINITE if no completion can beat the target. The cost is convex, so no completion beats this one:
    each task longer than the mean load to come has a station to itself, and the rest splits evenly. A task with
    `marks[task] >= min_mark` may be part of `load`, so it is given no station of its own.
    """
    time = beam.network.time
    cost = beam.cost
    scratch = beam.scratch
    cursor = scratch.cursor[0]
    state = beam.parents.state[parent]
    work = state.work - load
    stations = cursor.last - cursor.first
    bound = state.cost + exact_cost(cost, load)
    loss = state.guide + guide_cost(cost, load)
    lone_tasks = 0
    for entry in range(cursor.long_task_count):
        task = scratch.long_tasks[entry]
        if stations <= 1 or time[task] * stations <= work:
            break
        if marks[task] < min_mark:
            bound += exact_cost(cost, time[task])
            loss += guide_cost(cost, time[task])
            scratch.flattest[lone_tasks] = time[task]
            lone_tasks += 1
            work -= time[task]
            stations -= 1
    bound_of_the_rest, loss_of_the_rest = even_split(cost, work, stations)
    bound += bound_of_the_rest
    loss += loss_of_the_rest
    if cost.kind == LEXICOGRAPHIC:  # this cost is no number, so its bound says only whether the target can be beaten
        _append_even_loads(scratch.flattest, lone_tasks, work, stations)
        insert_load(scratch.flattest, lone_tasks + stations, load)
        can_win = _merged_loads_beat(beam.parents.loads[parent], cursor.closed_stations, scratch.flattest, beam.target)
        return (0 if can_win else INFINITE), loss
    return (bound if bound < cursor.cutoff else INFINITE), loss


@inline
def _append_even_loads(loads: Ints, count: int, work: int, stations: int) -> None:
    """Write an even split of `work` over `stations` after the first `count` loads, the heavier ones first."""
    level = work // max(stations, 1)
    heavier = work - level * stations
    for station in range(stations):
        loads[count + station] = level + 1 if station < heavier else level


@inline
def insert_load(loads: Ints, count: int, load: int) -> None:
    """Insert a load among the first `count`, which stay sorted from the heaviest down."""
    place = count
    while place > 0 and loads[place - 1] < load:
        loads[place] = loads[place - 1]
        place -= 1
    loads[place] = load


@inline
def _merged_loads_beat(closed: Ints, closed_count: int, to_come: Ints, target: Ints) -> bool:
    """Tell whether two falling lists of loads, merged into one, come lexicographically before `target`."""
    to_come_count = len(target) - closed_count
    next_closed = 0
    next_to_come = 0
    for target_load in target:
        has_closed = next_closed < closed_count
        if has_closed and (next_to_come == to_come_count or closed[next_closed] >= to_come[next_to_come]):
            load = closed[next_closed]
            next_closed += 1
        else:
            load = to_come[next_to_come]
            next_to_come += 1
        if load != target_load:
            return bool(load < target_load)
    return False


@step
def narrow_loads(beam: Beam, parent: int, low: int, high: int) -> tuple[int, int]:
    """Narrow the range of loads to those that can beat the target within the loss limit. It may come out empty.

    If no candidate counts as a long task, the best completion is convex in the load. So the loads that pass form one
    range around the ideal load, and its two ends can be searched for.
    """
    ideal = min(max(_ideal_load(beam, parent), low), high)
    for direction in (_DOWNWARD, _UPWARD):
        farthest = _farthest_useful_load(beam, parent, ideal, low if direction == _DOWNWARD else high, direction)
        if farthest == ideal - direction:  # even the ideal load fails
            return 1, 0
        if direction == _DOWNWARD:
            low = farthest
        else:
            high = farthest
    return low, high


@inline
def _ideal_load(beam: Beam, parent: int) -> int:
    """Return the mean load to come, once each long task that cannot join the open station has a station to itself."""
    time = beam.network.time
    cursor = beam.scratch.cursor[0]
    work = beam.parents.state[parent].work
    stations = cursor.last - cursor.first + 1
    for entry in range(cursor.long_task_count):
        task = beam.scratch.long_tasks[entry]
        is_candidate = beam.candidates.slot[EITHER_LEG, task] != NO_SLOT
        if not is_candidate and stations > 1 and time[task] * stations > work:
            work -= time[task]
            stations -= 1
    return work // stations  # type: ignore[no-any-return]


@inline
def _farthest_useful_load(beam: Beam, parent: int, ideal: int, limit: int, direction: int) -> int:
    """Return the last load from `ideal` towards `limit` that can beat the target within the loss limit.

    The steps double and then halve. If not even `ideal` passes, the result is one step short of it. Where the next load
    fails only by its loss, the loads from there on are noted as held back.
    """
    cursor = beam.scratch.cursor[0]
    passing = ideal - direction
    failing = limit + direction
    bound_of_failing = INFINITE
    stride = 1
    while abs(failing - passing) > 1:
        load = passing + direction * min(stride, abs(failing - passing) >> 1)
        bound, loss = best_completion(beam, parent, load, beam.candidates.slot[EITHER_LEG], 0)
        if bound < INFINITE and loss <= cursor.loss_limit:
            passing = load
            stride *= 2
        else:
            failing = load
            bound_of_failing = bound
    if bound_of_failing < INFINITE:
        cursor.held_back = min(cursor.held_back, max(bound_of_failing, beam.parents.state[parent].bound))
    return passing


@inline
def list_deadlines(beam: Beam, parent: int) -> bool:
    """Note how much work the open station must take towards each coming deadline. Return False if it cannot.

    The unfinished work that is due by some station must fit the stations up to that one. Whatever those after the open
    station cannot hold falls to the open station. Only lines with zones are checked.
    """
    query = beam.query
    scratch = beam.scratch
    cursor = scratch.cursor[0]
    by_due = query.by_due[cursor.side]
    due = query.due[cursor.side]
    cursor.deadline_count = 0
    work_due = 0
    for rank in range(len(by_due) - 1):
        task = by_due[rank]
        if not has(beam.parents.done, parent, task):
            work_due += beam.network.time[task]
        is_last_with_this_deadline = due[by_due[rank + 1]] > due[task]
        if is_last_with_this_deadline and due[task] > cursor.position:
            needed = work_due - (due[task] - cursor.position) * query.capacity
            if needed > query.capacity:
                return False
            if needed > 0 and cursor.deadline_count < MAX_DEADLINES:
                scratch.deadlines[cursor.deadline_count, 0] = due[task]
                scratch.deadlines[cursor.deadline_count, 1] = needed
                cursor.deadline_count += 1
    return True
