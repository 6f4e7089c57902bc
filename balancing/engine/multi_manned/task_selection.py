"""Choosing the next task to start in the open station of the multi-manned beam, and the operators who do it.

A *dive* schedules the station by depth-first search. Its *node* at `depth` has that many tasks placed, and records the
latest *choice* tried from there: a candidate task, with a set of operator *slots* as a bit mask. A task's *crew* is its
number of operators, and a *group* is a set of tasks that must share a station. `parent` is the index of the state, or
set of finished tasks, that is being expanded. When the pass works from the back of the line, time and arcs are
reversed.

These dominance rules cut the search:

- Tasks are placed in the order of their starts, each as early as it can be. Ties go by a fixed order.
- Operators who are alike need no choice: from now on, those who are free first are as good as any.
- No task starts so late that a FREE task, which no rule binds, could be done wholly before it.
- No station closes while a task that is not FIXED still fits.

They lose no optimum. Of all the ways to complete a state, take one whose next station has the most tasks, and of those
one with the least sum of starts. It survives each rule, since whatever breaks one can be changed to have more tasks or
earlier starts. A task that is brought forward to this station leaves its own station's schedule valid, with no more
operators.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from balancing.core.jit import inline, step
from balancing.core.multi_manning import STATION
from balancing.core.primitives import has
from balancing.core.problem import FORWARD, INFINITE
from balancing.engine.multi_manned.arrays import ScheduleBeam
from balancing.engine.multi_manned.slot_sets import NO_SLOTS, next_slot_set
from balancing.engine.multi_manned.slots import fits_operators, has_slot
from balancing.engine.rules import FIXED, FREE, NO_TASK, count_current_within, may_join

BELOW_ANY_SCORE = -1e300  # the score of a node from which nothing has been tried yet
_ABOVE_ANY_SCORE = 1e300
_MAX_GROUP_TASKS_CHECKED = 16  # for unfinished predecessors, before a group is begun
# What a task's group adds to its score, in multiples of the time of a fully staffed station.
_PENALTY_IF_GROUP_IS_BEGUN = -4.0
_PENALTY_IF_GROUP_MAY_NOT_FIT = 8.0
_PENALTY_IF_GROUP_MUST_WAIT = 16.0

ChoiceKey = tuple[float, int, int]  # a score, a task and its slots. Choices are tried in the rising order of these


@step
def choose_next(beam: ScheduleBeam, parent: int, depth: int) -> bool:
    """Write into the node the best choice after the one that it tried last, and return whether there is one.

    The choices are not stored, so each call goes through all the candidates again. On the way it works out the node's
    `may_close` and `start_limit`. That limit is known only afterwards, so the caller must check the choice against it.
    """
    scratch = beam.scratch
    node = scratch.path[depth]
    last_tried = (node.score, node.task, node.operator_slots)
    known_start_limit = node.start_limit
    node.score = _ABOVE_ANY_SCORE
    node.task = NO_TASK
    node.operator_slots = NO_SLOTS
    node.may_close = int(node.tasks_owed == 0)
    choice_count = 0
    shortest_time = INFINITE
    for place in range(node.candidate_count):
        task = scratch.candidates[place]
        if _latest_start(beam, task) < node.now:  # it is too late for this task, so the node is a dead end
            node.may_close = 0
            node.choices_left = 0
            return False
        if not _may_wait_for_next_station(beam, task):
            node.may_close = 0
        if beam.network.time[task] > 0:
            shortest_time = min(shortest_time, beam.network.time[task])
        choice_count += _consider_candidate(beam, parent, depth, place, last_tried, known_start_limit)
    node.choices_left = choice_count - 1
    scratch.path[min(depth + 1, beam.query.max_depth)].shortest_time = shortest_time
    return choice_count > 0


@inline
def _consider_candidate(
    beam: ScheduleBeam, parent: int, depth: int, place: int, last_tried: ChoiceKey, start_limit: int
) -> int:
    """Try each set of slots for the candidate at index `place`, and return how many are choices still to be tried.

    The node keeps the best such choice. If the task fits at all, the dominance rules may also forbid the node to close
    the station, and lower its start limit.
    """
    network = beam.network
    scratch = beam.scratch
    capacity = beam.query.capacity
    node = scratch.path[depth]
    task = scratch.candidates[place]
    time = network.time[task]
    ready_at = max(scratch.ready_at[task], scratch.area_free_at[beam.multi_manning.area[task]])
    moves = moves_on_taking(beam, task)
    if ready_at + time > capacity or node.moves + moves > scratch.dive[0].moves_left:
        return 0
    if not may_join(network, scratch.taken, scratch.tally, task, STATION):
        return 0

    freedom = FIXED if moves else beam.query.freedom[task]
    latest_start = min(_latest_start(beam, task), capacity - time, start_limit - 1)
    choice_count = 0
    operator_slots = next_slot_set(beam, depth, task, NO_SLOTS)
    while operator_slots != NO_SLOTS:
        earliest_start = max(ready_at, _when_all_are_free(beam, depth, operator_slots))
        ends_in_time = earliest_start + time <= capacity
        if ends_in_time and fits_operators(network, beam.multi_manning, scratch.tally, task, operator_slots):
            _note_that_task_fits(beam, depth, freedom, earliest_start + max(1, time))
            start = max(earliest_start, node.now)
            idle_time = _idle_time_until(beam, depth, start)
            is_within_limits = start <= latest_start and idle_time <= scratch.dive[0].idle_limit
            if is_within_limits and _is_in_order(beam, depth, task, earliest_start):
                choice = (_score(beam, parent, depth, task, start, idle_time), task, operator_slots)
                if choice > last_tried:
                    choice_count += 1
                    _keep_if_best(beam, depth, choice, place, start)
        operator_slots = next_slot_set(beam, depth, task, operator_slots)
    return choice_count


@inline
def _note_that_task_fits(beam: ScheduleBeam, depth: int, freedom: int, end: int) -> None:
    """Apply the last two dominance rules to the node, given a candidate of this freedom that could be done by `end`."""
    node = beam.scratch.path[depth]
    if freedom != FIXED:
        node.may_close = 0
    if freedom == FREE:
        node.start_limit = min(node.start_limit, end)


@inline
def _keep_if_best(beam: ScheduleBeam, depth: int, choice: ChoiceKey, place: int, start: int) -> None:
    """Make this the node's choice if it comes before the one that the node holds."""
    node = beam.scratch.path[depth]
    if choice < (node.score, node.task, node.operator_slots):
        node.score, node.task, node.operator_slots = choice
        node.place = place
        node.start = start


@inline
def moves_on_taking(beam: ScheduleBeam, task: int) -> int:
    """Return the moves added by placing the task in the open station.

    A task whose current station is closed adds none, because its move was counted when that station closed.
    """
    network = beam.network
    if len(network.current_station) == 0:
        return 0
    cursor = beam.scratch.cursor[0]
    could_stay = count_current_within(network, task, cursor.first, cursor.last)
    stays = count_current_within(network, task, cursor.station, cursor.station)
    return could_stay - stays


@inline
def _latest_start(beam: ScheduleBeam, task: int) -> int:
    """Return the latest start that the task's window allows, measured from the beginning of the open station."""
    cursor = beam.scratch.cursor[0]
    return beam.query.latest_start[cursor.side, task] - cursor.position * beam.query.capacity  # type: ignore[no-any-return]


@inline
def _may_wait_for_next_station(beam: ScheduleBeam, task: int) -> bool:
    """Tell whether the task's window reaches beyond the open station."""
    cursor = beam.scratch.cursor[0]
    may_start_later = _latest_start(beam, task) >= beam.query.capacity
    return bool(may_start_later and beam.query.due[cursor.side, task] > cursor.position)


@inline
def _when_all_are_free(beam: ScheduleBeam, depth: int, operator_slots: int) -> int:
    """Return the moment when these operators have all finished the tasks that are placed so far."""
    moment = 0
    for slot in range(beam.multi_manning.operator_slots):
        if has_slot(operator_slots, slot):
            moment = max(moment, beam.scratch.free_at[depth, slot])
    return moment


@inline
def _idle_time_until(beam: ScheduleBeam, depth: int, start: int) -> int:
    """Return the idle time that the station's operators are sure to have if no further task begins before `start`."""
    scratch = beam.scratch
    time_spent = 0
    for slot in range(beam.multi_manning.operator_slots):
        if has_slot(scratch.dive[0].staffed_slots, slot):
            time_spent += max(start, scratch.free_at[depth, slot])
    return time_spent - scratch.path[depth].work  # type: ignore[no-any-return]


@inline
def _is_in_order(beam: ScheduleBeam, depth: int, task: int, start: int) -> bool:
    """Tell whether the task may be placed right after the previous one, so that each schedule is listed only once.

    Tasks go by their starts. Of those that start together, tasks of no time go first, and then the numbers decide,
    which follow precedence. A lone operator's order does not matter, so only the numbers count there. A pass that is
    not thorough takes any order.
    """
    if depth == 0 or not beam.settings.is_thorough:
        return True
    previous = beam.scratch.path[depth - 1]
    if beam.scratch.dive[0].headcount > 1:
        if start != previous.start:
            return bool(start > previous.start)
        takes_time = beam.network.time[task] > 0
        previous_takes_time = beam.network.time[previous.task] > 0
        if takes_time != previous_takes_time:
            return bool(takes_time)
    if beam.scratch.cursor[0].side == FORWARD:
        return bool(task > previous.task)
    return bool(task < previous.task)


@inline
def _score(beam: ScheduleBeam, parent: int, depth: int, task: int, start: int, idle_time: int) -> float:
    """Return how bad it looks to start the task at this time: the idle time that this causes, less the task's worth."""
    time_left = beam.query.capacity - start - beam.network.time[task]
    if time_left < beam.scratch.path[depth].shortest_time:  # its operators are unlikely to get another task
        idle_time += time_left * beam.multi_manning.crew[task]
    score: float = idle_time - beam.scratch.worth[task]
    return score + _group_penalty(beam, parent, task, start)


@inline
def _group_penalty(beam: ScheduleBeam, parent: int, task: int, start: int) -> float:
    """Return an addition to the score that favours a group which is begun, and puts off one that may not fit."""
    query = beam.query
    together_next = beam.network.together_next
    if len(together_next) == 0 or together_next[task] == task:
        return 0.0
    station_time = query.capacity * beam.multi_manning.max_headcount
    if beam.scratch.taken_of_group[query.group[task]]:
        return _PENALTY_IF_GROUP_IS_BEGUN * station_time
    if _group_must_wait(beam, parent, task):
        return _PENALTY_IF_GROUP_MUST_WAIT * station_time
    if start + query.group_time[task] > query.capacity:
        return _PENALTY_IF_GROUP_MAY_NOT_FIT * station_time
    return 0.0


@inline
def _group_must_wait(beam: ScheduleBeam, parent: int, task: int) -> bool:
    """Tell whether the task's group is seen to have a predecessor outside it that is neither finished nor placed."""
    network = beam.network
    query = beam.query
    behind = 1 - beam.scratch.cursor[0].side
    member = task
    for _ in range(min(query.group_size[task], _MAX_GROUP_TASKS_CHECKED)):
        member = network.together_next[member]  # the tasks of a group are linked in a ring
        for link in range(network.link_start[behind, member], network.link_start[behind, member + 1]):
            predecessor = network.link[behind, link]
            is_in_group = query.group[predecessor] == query.group[task]
            if not (is_in_group or beam.scratch.taken[predecessor] or has(beam.parents.done, parent, predecessor)):
                return True
    return False
