"""Listing the schedules that a state of the multi-manned beam could give to its next station.

A *state* is a set of finished tasks, and `parent` is the index of the one that is being expanded. Its schedules come
from *dives*. A dive is a depth-first search for one set of staffed operator slots: it places tasks greedily, with some
noise, and then backtracks for a limited number of steps. Its *node* at `depth` has that many tasks placed. Each
schedule with which the station may close gives a child state.

A *thorough* pass makes one long dive that tries every schedule, and other passes make several short ones. Whenever
something is skipped without a proof, `cursor.dropped` is set to 0, so that the pass claims none.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from balancing.core.jit import inline, step
from balancing.core.primitives import mix, peek
from balancing.core.problem import INFINITE
from balancing.engine.multi_manned.arrays import ScheduleBeam
from balancing.engine.multi_manned.candidates import draw_worth, list_first_candidates, place_task, take_back_task
from balancing.engine.multi_manned.child_evaluation import evaluate_child, max_operators_to_come
from balancing.engine.multi_manned.slots import count_slots
from balancing.engine.multi_manned.task_selection import BELOW_ANY_SCORE, choose_next
from balancing.engine.rules import NO_TASK

_BACKTRACKS_BETWEEN_PEEKS = 1024  # at the halt signal
_IDLE_ALLOWANCES = 8  # narrowed dives take turns to allow a half, a quarter, ... or 1/256 of a cycle of extra idle time
# An operator's slot and free time are hashed as one number, which is offset to keep it apart from those of tasks.
_SLOTS_IN_HASH = 32
_OFFSET_IN_HASH = 2**40


@step
def expand(beam: ScheduleBeam, parent: int) -> None:
    """Offer the next layer this state's children: for each way to staff the open station, and for leaving it empty."""
    query = beam.query
    state = beam.parents.state[parent]
    dive = beam.scratch.dive[0]
    list_first_candidates(beam, parent)
    for staffed_slots in query.slot_sets:
        dive.staffed_slots = staffed_slots
        dive.headcount = count_slots(staffed_slots)
        operators_used = state.operators + dive.headcount
        operators_for_the_work = dive.headcount + max_operators_to_come(beam, operators_used)
        dive.spare_time = operators_for_the_work * query.capacity - state.work
        if operators_used <= query.operators and dive.spare_time >= 0:
            _dive_repeatedly(beam, parent)
    if query.may_stand_empty:
        dive.headcount = 0
        evaluate_child(beam, parent, 0)


@inline
def _dive_repeatedly(beam: ScheduleBeam, parent: int) -> None:
    """Make up to `settings.dives` dives, each with fresh noise, until one runs to its end or the pass is halted."""
    scratch = beam.scratch
    for _ in range(beam.settings.dives):
        scratch.dive[0].salt += 1
        for place in range(scratch.path[0].candidate_count):
            draw_worth(beam, scratch.candidates[place])
        if _dive(beam, parent) or peek(beam.halt):
            break


@inline
def _dive(beam: ScheduleBeam, parent: int) -> bool:
    """Search the station's schedules depth first. Return True if it ran to its end, so that no other dive is needed.

    A dive that is cut short still backtracks all the way, to leave the station empty for the next one.
    """
    is_narrowed = _set_dive_limits(beam, parent)
    is_cut_short = False
    is_new_node = True
    backtracks = 0
    depth = 0
    while depth >= 0:
        node = beam.scratch.path[depth]
        if is_new_node:
            _enter_node(beam, depth)
        has_choice = False
        if node.choices_left > 0 and not is_cut_short:
            has_choice = choose_next(beam, parent, depth)
            if is_new_node:
                _consider_closing(beam, parent, depth, has_choice)

        # A choice that starts too late is skipped, and the next round of the loop asks the same node for another.
        is_new_node = has_choice and node.start < node.start_limit
        if is_new_node:
            place_task(beam, parent, depth)
            depth += 1
        elif not has_choice:
            depth -= 1
            backtracks += 1
            if depth >= 0:
                take_back_task(beam, depth)
                if _should_give_up(beam, backtracks):
                    is_cut_short = True
                    beam.scratch.cursor[0].dropped = 0
    return not (is_cut_short or is_narrowed)


@inline
def _set_dive_limits(beam: ScheduleBeam, parent: int) -> bool:
    """Set the idle time and the moves that the dive may use. Return whether they are narrower than the query demands.

    Where moves count, every other dive of a pass that is not thorough is narrowed. It takes no task from a station that
    is yet to come, and must place nearly as much of the other work as would fit, so as to leave those stations little.
    """
    dive = beam.scratch.dive[0]
    capacity = beam.query.capacity
    counts_moves = len(beam.network.current_station) > 0
    if not counts_moves or beam.settings.is_thorough or dive.salt % 2 == 0:
        dive.idle_limit = dive.spare_time
        dive.moves_left = beam.query.move_limit - beam.parents.state[parent].moves
        return False
    unavoidable_idle_time = max(0, dive.headcount * capacity - dive.work_without_moves)
    halvings = 1 + (dive.salt // 2) % _IDLE_ALLOWANCES
    dive.idle_limit = min(dive.spare_time, unavoidable_idle_time + (capacity >> halvings))
    dive.moves_left = 0
    beam.scratch.cursor[0].dropped = 0
    return True


@inline
def _enter_node(beam: ScheduleBeam, depth: int) -> None:
    """Reset a node that the dive has just reached, and tighten the idle limit to what the next layer still accepts."""
    cursor = beam.scratch.cursor[0]
    dive = beam.scratch.dive[0]
    node = beam.scratch.path[depth]
    node.score = BELOW_ANY_SCORE
    node.task = NO_TASK
    node.start_limit = INFINITE
    node.choices_left = 0 if _is_revisited(beam, depth) else 1  # `choose_next` finds the true number
    # A child's loss is its idle time less the spare time. A loss limit arises only once children have been dropped, so
    # obeying it gives up no proof.
    if cursor.loss_limit < dive.idle_limit - dive.spare_time:
        dive.idle_limit = dive.spare_time + int(cursor.loss_limit)


@inline
def _consider_closing(beam: ScheduleBeam, parent: int, depth: int, has_choice: bool) -> None:
    """Offer the child that closing the station at this new node gives, if the node is a good place to stop.

    That is so where the dominance rules allow it. While the next layer is still empty, it is also so at a dead end, and
    just before a task of a `together` group, which the dive may fail to complete.
    """
    cursor = beam.scratch.cursor[0]
    dive = beam.scratch.dive[0]
    node = beam.scratch.path[depth]
    if depth == 0 or node.tasks_owed != 0:
        return
    is_last_chance = cursor.child_count == 0 and (not has_choice or beam.query.group_size[node.task] > 1)
    idle_time = dive.headcount * beam.query.capacity - node.work
    if not (node.may_close or is_last_chance) or idle_time > dive.idle_limit:
        return
    is_viable = evaluate_child(beam, parent, depth)
    if is_viable and node.may_close and _seeks_only_fuller_stations(beam):
        dive.idle_limit = idle_time - 1
        cursor.dropped = 0


@inline
def _seeks_only_fuller_stations(beam: ScheduleBeam) -> bool:
    """Tell whether each schedule of a dive must be fuller than the last. Where moves count, fuller is not better."""
    return not beam.settings.is_thorough and len(beam.network.current_station) == 0


@inline
def _should_give_up(beam: ScheduleBeam, backtracks: int) -> bool:
    """Tell whether the dive has spent its backtracks, or no schedule can meet its idle limit, or the pass is halted."""
    if backtracks > beam.settings.max_backtracks or beam.scratch.dive[0].idle_limit < 0:
        return True
    return backtracks % _BACKTRACKS_BETWEEN_PEEKS == 0 and peek(beam.halt) != 0


@inline
def _is_revisited(beam: ScheduleBeam, depth: int) -> bool:
    """Remember this node, and tell whether the dive has already had these tasks with its operators free at these times.

    Such nodes can still differ, as in when their tasks end, so skipping one counts as dropping it. A thorough pass
    therefore skips none.
    """
    scratch = beam.scratch
    if beam.settings.is_thorough or depth < 2:
        return False
    key = scratch.path[depth].hash ^ mix(-scratch.dive[0].salt & (INFINITE - 1))  # the salt keeps dives apart
    for slot in range(beam.multi_manning.operator_slots):
        key ^= mix(scratch.free_at[depth, slot] * _SLOTS_IN_HASH + slot + _OFFSET_IN_HASH)
    cell = key & (len(scratch.memo) - 1)
    if scratch.memo[cell] == key:
        scratch.cursor[0].dropped = 0
        return True
    scratch.memo[cell] = key
    return False
