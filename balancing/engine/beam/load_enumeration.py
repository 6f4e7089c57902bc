"""Listing the loads that the open station of one state of the beam can take. Each load gives a child state.

A state is a set of finished tasks, and `parent` is its row in `beam.parents`. Its *candidates* are the tasks that may
join the open station; each has a *slot*. The loads are listed by a depth-first search, in which each candidate in turn
is first taken and later left out. Row `depth` of `beam.stack` describes the search after that many have been taken.

Whatever is skipped without a proof is noted in the cursor: in `held_back` if it may still be listed in this layer, and
in `dropped` if it is given up for good. Setting either to 0 means that the pass can prove nothing.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from balancing.core.jit import inline, step
from balancing.core.primitives import ONE, ZERO, bit, has, lowest_bit, peek
from balancing.core.problem import INFINITE
from balancing.engine.beam.arrays import NO_SLOT, Beam, Stack
from balancing.engine.beam.candidates import can_total, gather_candidates, index_candidates, is_due
from balancing.engine.beam.child_evaluation import evaluate_child
from balancing.engine.beam.completion import list_deadlines, list_long_tasks, narrow_loads
from balancing.engine.beam.dominance import min_load_after_leaving_out, min_load_after_taking
from balancing.engine.beam.moves import is_within_moves, moves_into_station
from balancing.engine.beam.staffing import can_relieve, index_relief, is_option_available, open_option, survey_people
from balancing.engine.costs import FIT, is_cost_of_loads
from balancing.engine.rules import add_to_tally, count_current_within, may_join

_NODES_BETWEEN_PEEKS = 4096  # a power of two


@step
def expand_by_option(beam: Beam, parent: int, budget: int) -> int:
    """Call `expand` for each staffing option that may take the open station, and return the search nodes used.

    Only so many options are tried. So that a long roster is sampled evenly, each layer begins with another person.
    """
    cursor = beam.scratch.cursor[0]
    option_count = len(beam.query.staff.options)
    if beam.query.staff.is_roster:
        survey_people(beam, parent)
    first_option = cursor.closed_stations * beam.settings.options_tried
    nodes = 0
    tried = 0
    for offset in range(option_count):
        option = (first_option + offset) % option_count
        if not is_option_available(beam, parent, option):
            continue
        if tried == beam.settings.options_tried:
            cursor.dropped = 0
            break
        open_option(beam, parent, option)
        nodes += expand(beam, parent, budget)
        tried += 1
    return nodes


@step
def expand(beam: Beam, parent: int, budget: int) -> int:
    """Add the children of one state to the next layer, within a budget of search nodes. Return the nodes used."""
    cursor = beam.scratch.cursor[0]
    state = beam.parents.state[parent]
    later_capacity = (cursor.last - cursor.first) * beam.query.capacity
    low = max(cursor.min_load, state.work - later_capacity)
    # `state.work` counts each task's least time, and a person of a roster may take longer than that.
    high = cursor.capacity if beam.query.staff.is_roster else min(cursor.capacity, state.work)
    if low > high or not list_deadlines(beam, parent):
        return 1
    total_time = gather_candidates(beam, parent, high)  # negative if a task that is due cannot be taken
    high = min(high, total_time)
    nodes = cursor.candidate_count
    if is_cost_of_loads(beam.cost):
        list_long_tasks(beam, parent)
    if low <= high:
        low, high = _narrow_to_loss_limit(beam, parent, low, high)
    if low > high:
        return int(nodes)
    if beam.query.staff.is_roster:
        index_relief(beam, high)
        if not can_relieve(beam, 0, 0, high):
            return int(nodes)
    index_candidates(beam.network, beam.candidates, cursor.candidate_count, high)
    _reset_stack(beam.stack, cursor.candidate_count, total_time)
    return _list_loads(beam, parent, low, high, nodes, budget)


@inline
def _list_loads(beam: Beam, parent: int, low: int, high: int, nodes: int, budget: int) -> int:
    """Evaluate each undominated load from `low` to `high`, until `nodes` passes `budget`. Return the final `nodes`.

    Candidates stand in precedence order, so the first undecided one is always available. It is taken, and later left
    out together with all that need it, so each load is met once. This is the beam's innermost loop, and its running
    sums stay in local variables.
    """
    candidates = beam.candidates
    stack = beam.stack
    cursor = beam.scratch.cursor[0]
    state = beam.parents.state[parent]
    words = (cursor.candidate_count + 63) >> 6
    loss_limit = cursor.loss_limit
    depth = 0
    load = 0
    relief = 0  # with a roster: the work that the taken tasks spare the other people
    moves = state.moves
    has_child = False  # whether the tasks taken so far, small ones aside, have given a child
    while low <= high:
        if loss_limit != cursor.loss_limit:  # a cull has tightened it
            loss_limit = cursor.loss_limit
            low, high = _narrow_to_loss_limit(beam, parent, low, high)
            continue
        nodes += 1
        if nodes > budget or (nodes & (_NODES_BETWEEN_PEEKS - 1) == 0 and peek(beam.halt)):
            cursor.dropped = min(cursor.dropped, state.bound)
            break

        min_load = max(low, stack.min_load[depth])
        slot = _first_undecided(stack, depth, words)
        idle = high - load
        if (
            min_load <= high
            and idle >= 0
            and _may_lead_to_a_load(beam, depth, slot, min_load - load, idle, moves, relief)
        ):
            if slot == NO_SLOT or candidates.shortest[slot] > idle:  # nothing more fits
                if load >= min_load:
                    evaluate_child(beam, parent, depth, load)
                    has_child = True
            elif can_total(candidates.sums, slot, min_load - load, idle):
                if _decide(beam, depth, slot, idle, words):
                    depth += 1
                    load += candidates.time[slot]
                    moves += moves_into_station(beam, candidates.task[slot])
                    relief += _relief_of(beam, slot)
                continue

        if depth == 0:
            break
        depth -= 1  # backtrack: the last candidate that was taken is now left out
        slot = stack.pick[depth]
        load -= candidates.time[slot]
        moves -= moves_into_station(beam, candidates.task[slot])
        relief -= _relief_of(beam, slot)
        has_child &= candidates.time[slot] < beam.settings.small_task_time
        _pass_over(beam, parent, depth, words, has_child)
    _empty_station(beam, depth)
    return int(nodes)


@inline
def _may_lead_to_a_load(beam: Beam, depth: int, slot: int, missing: int, idle: int, moves: int, relief: int) -> bool:
    """Tell whether the undecided candidates can still add the `missing` time, within the moves and a roster's needs."""
    stack = beam.stack
    if stack.undecided_time[depth] < missing or not is_within_moves(beam, moves + stack.residents_left_out[depth]):
        return False
    return not beam.query.staff.is_roster or can_relieve(beam, relief, slot, idle)


@inline
def _relief_of(beam: Beam, slot: int) -> int:
    """Return the work that taking this candidate spares the other people of a roster, or 0 without a roster."""
    if beam.query.staff.is_roster:
        return beam.scratch.relief[beam.candidates.task[slot]]  # type: ignore[no-any-return]
    return 0


@inline
def _narrow_to_loss_limit(beam: Beam, parent: int, low: int, high: int) -> tuple[int, int]:
    """Return the range of loads that keep a child within the loss limit, and note the others as held back."""
    cursor = beam.scratch.cursor[0]
    staff = beam.query.staff
    if is_cost_of_loads(beam.cost):
        return narrow_loads(beam, parent, low, high)
    if beam.cost.kind != FIT or staff.is_roster:  # their losses do not follow from the load alone
        return low, high
    # The loss is idle time here, so it falls by one for each unit of load.
    loss_if_empty = cursor.relief_needed if len(staff.options) else beam.parents.state[parent].loss + cursor.capacity
    min_load = loss_if_empty - cursor.loss_limit
    if min_load > low:
        cursor.held_back = 0
        return int(min_load), high
    return low, high


@inline
def _reset_stack(stack: Stack, candidate_count: int, total_time: int) -> None:
    """Begin a search in which every candidate is undecided."""
    for word in range((candidate_count + 63) >> 6):
        is_full_word = (word + 1) << 6 <= candidate_count
        stack.undecided[0, word] = ~ZERO if is_full_word else bit(candidate_count) - ONE
    stack.undecided_time[0] = total_time
    stack.min_load[0] = 0
    stack.passed_count[0] = 0
    stack.residents_left_out[0] = 0


@inline
def _first_undecided(stack: Stack, depth: int, words: int) -> int:
    for word in range(words):
        if stack.undecided[depth, word] != ZERO:
            return (word << 6) + lowest_bit(stack.undecided[depth, word])
    return NO_SLOT


@inline
def _decide(beam: Beam, depth: int, slot: int, idle: int, words: int) -> bool:
    """Take the candidate if it fits the idle time and the rules, and return True. Otherwise rule it out.

    On a U-line a task may be a candidate twice. The first of the two to be met decides for both, since by then every
    task that the other could lead to is taken.
    """
    network = beam.network
    stack = beam.stack
    task = beam.candidates.task[slot]
    if network.is_u and (stack.taken[task] or has(stack.passed_set, 0, task)):
        _strike_out(beam, depth, slot, words)
        return False
    option = beam.scratch.cursor[0].option
    if beam.candidates.time[slot] <= idle and may_join(network, stack.taken, stack.tally, task, option):
        _take(beam, depth, slot, words)
        return True
    _leave_out(beam, depth, slot, words)
    return False


@inline
def _take(beam: Beam, depth: int, slot: int, words: int) -> None:
    """Put the candidate in the open station, and fill the stack's next row."""
    stack = beam.stack
    task = beam.candidates.task[slot]
    stack.min_load[depth + 1] = min_load_after_taking(beam, depth, slot)
    for word in range(words):
        stack.undecided[depth + 1, word] = stack.undecided[depth, word]
    stack.undecided[depth + 1, slot >> 6] &= ~bit(slot)
    stack.pick[depth] = slot
    stack.undecided_time[depth + 1] = stack.undecided_time[depth] - beam.candidates.time[slot]
    stack.passed_count[depth + 1] = stack.passed_count[depth]
    stack.residents_left_out[depth + 1] = stack.residents_left_out[depth]
    stack.taken[task] = 1
    add_to_tally(beam.network, stack.tally, 0, task, 1)


@inline
def _pass_over(beam: Beam, parent: int, depth: int, words: int, drops_alternatives: bool) -> None:
    """Undo the taking of the candidate at this depth, and leave it out instead.

    With `drops_alternatives`, the remaining loads at this depth would differ from a listed one only in small tasks.
    They are given up without a proof.
    """
    stack = beam.stack
    cursor = beam.scratch.cursor[0]
    slot = stack.pick[depth]
    task = beam.candidates.task[slot]
    _put_back(beam, depth)
    _leave_out(beam, depth, slot, words)
    if drops_alternatives:
        stack.min_load[depth] = INFINITE
        cursor.dropped = min(cursor.dropped, beam.parents.state[parent].bound)
    if beam.network.is_u:  # only now is it certain that the task is not taken on its other leg
        stack.residents_left_out[depth] += count_current_within(beam.network, task, cursor.station, cursor.station)
    stack.passed[stack.passed_count[depth]] = task
    stack.passed_count[depth] += 1
    stack.passed_set[0, task >> 6] |= bit(task)


@inline
def _put_back(beam: Beam, depth: int) -> None:
    """Take the candidate of this depth out of the open station, and forget the tasks that were passed over after it."""
    stack = beam.stack
    task = beam.candidates.task[stack.pick[depth]]
    stack.taken[task] = 0
    add_to_tally(beam.network, stack.tally, 0, task, -1)
    for entry in range(stack.passed_count[depth], stack.passed_count[depth + 1]):
        passed = stack.passed[entry]
        stack.passed_set[0, passed >> 6] &= ~bit(passed)


@inline
def _empty_station(beam: Beam, depth: int) -> None:
    """Put back the `depth` candidates that are still taken, so that the stack is clean for the next state."""
    for level in range(depth - 1, -1, -1):
        _put_back(beam, level)
    for word in range(beam.stack.passed_set.shape[1]):
        beam.stack.passed_set[0, word] = ZERO


@inline
def _leave_out(beam: Beam, depth: int, slot: int, words: int) -> None:
    """Leave out a candidate and all that need it. If the station must have it, no load is left at this depth."""
    together_next = beam.network.together_next
    task = beam.candidates.task[slot]
    has_group_begun = len(together_next) > 0 and beam.stack.taken[together_next[task]] == 1
    if is_due(beam, task) or has_group_begun:
        beam.stack.min_load[depth] = INFINITE
    else:
        beam.stack.min_load[depth] = min_load_after_leaving_out(beam, depth, slot)
    _strike_out(beam, depth, slot, words)


@inline
def _strike_out(beam: Beam, depth: int, slot: int, words: int) -> None:
    """Remove a candidate and all that need it from the undecided ones, and count the moves that this causes."""
    network = beam.network
    candidates = beam.candidates
    stack = beam.stack
    station = beam.scratch.cursor[0].station
    counts_moves = len(network.current_station) > 0 and not network.is_u  # on a U-line the other leg may yet take it
    for word in range(slot >> 6, words):
        struck = stack.undecided[depth, word] & candidates.dependants[slot, word]
        stack.undecided[depth, word] ^= struck
        while struck != ZERO:
            dependant = (word << 6) + lowest_bit(struck)
            stack.undecided_time[depth] -= candidates.time[dependant]
            if counts_moves:
                stack.residents_left_out[depth] += count_current_within(
                    network, candidates.task[dependant], station, station
                )
            struck &= struck - ONE
