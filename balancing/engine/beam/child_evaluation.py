"""Turning one load of the open station into a child state, and deciding whether the next layer keeps it.

A state is a set of finished tasks, and `parent` is its row in `beam.parents`. The load is the first `depth` picks of
`beam.stack`. The child is built in the spare slot of `beam.children`. Its *bound* is a proof of the least that it can
cost, its *loss* is a guess at how bad it is, and its *rank* is the loss adjusted by the pass's preferences.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from balancing.core.jit import inline
from balancing.core.primitives import bit, has, mix
from balancing.core.problem import INFINITE
from balancing.engine.beam.arrays import Beam
from balancing.engine.beam.completion import best_completion, insert_load
from balancing.engine.beam.dominance import is_maximal
from balancing.engine.beam.layer import admit, cull, spare_slot
from balancing.engine.beam.moves import moves_into_station, settle_moves
from balancing.engine.beam.staffing import staff_child
from balancing.engine.costs import FEW_MOVES, exact_cost, guide_cost, is_cost_of_loads


@inline
def evaluate_child(beam: Beam, parent: int, depth: int, load: int) -> None:
    """Build the child of this load, and add it to the next layer unless a bound or its rank rules it out."""
    if not (_takes_what_it_must(beam, parent, depth) and _rest_packs(beam, parent, depth)):
        return
    if not is_maximal(beam, depth, load):
        return
    state = beam.parents.state[parent]
    child = beam.children.state[spare_slot(beam.children)]
    child.parent = parent
    child.work = state.work - load
    child.tasks = state.tasks - depth
    shortfall = 0
    if len(beam.query.staff.options):
        shortfall = staff_child(beam, parent, depth, load)
        if shortfall > 0:
            return
    _add_finished_tasks(beam, parent, depth)
    min_moves = settle_moves(beam) if len(beam.network.current_station) else 0
    if min_moves > beam.query.move_limit:
        return
    if not is_cost_of_loads(beam.cost):
        _score_by_caps(beam, parent, load, min_moves, shortfall)
    elif not _score_by_loads(beam, parent, load):
        return
    _rank_and_admit(beam, parent, load, min_moves)


@inline
def _takes_what_it_must(beam: Beam, parent: int, depth: int) -> bool:
    """Tell whether the load has every task that is due, only whole `together` groups, and enough for each deadline."""
    stack = beam.stack
    scratch = beam.scratch
    cursor = scratch.cursor[0]
    for entry in range(cursor.due_count):
        task = scratch.shortlist[entry]
        if not stack.taken[task] and not has(beam.parents.done, parent, task):
            return False
    together_next = beam.network.together_next
    if len(together_next):
        for level in range(depth):
            if not stack.taken[together_next[beam.candidates.task[stack.pick[level]]]]:
                return False
    deadline = 0
    while deadline < cursor.deadline_count and _keeps_up_with_deadline(beam, depth, deadline):
        deadline += 1
    return bool(deadline == cursor.deadline_count)


@inline
def _keeps_up_with_deadline(beam: Beam, depth: int, deadline: int) -> bool:
    """Tell whether the load has enough work among the tasks that are due by the station of this deadline."""
    due_station = beam.scratch.deadlines[deadline, 0]
    work_needed = beam.scratch.deadlines[deadline, 1]
    side = beam.scratch.cursor[0].side
    for level in range(depth):
        slot = beam.stack.pick[level]
        if beam.query.due[side, beam.candidates.task[slot]] <= due_station:
            work_needed -= beam.candidates.time[slot]
    return bool(work_needed <= 0)


@inline
def _rest_packs(beam: Beam, parent: int, depth: int) -> bool:
    """Give the child its remaining bin-packing weights, and tell whether the later stations can hold each of them."""
    query = beam.query
    cursor = beam.scratch.cursor[0]
    later_stations = cursor.last - cursor.first
    for weighting in range(len(query.packing_capacity)):
        weight = beam.parents.packing[parent, weighting]
        for level in range(depth):
            weight -= query.packing[beam.candidates.task[beam.stack.pick[level]], weighting]
        if weight > later_stations * query.packing_capacity[weighting]:
            return False
        beam.children.packing[spare_slot(beam.children), weighting] = weight
    return True


@inline
def _add_finished_tasks(beam: Beam, parent: int, depth: int) -> None:
    """Give the child its parent's finished tasks and those of the load, with their hash, bonus and moves."""
    children = beam.children
    cursor = beam.scratch.cursor[0]
    state = beam.parents.state[parent]
    new = spare_slot(children)
    child = children.state[new]
    child.hash = state.hash
    child.bonus = state.bonus
    child.moves = state.moves
    for word in range(children.done.shape[1]):
        children.done[new, word] = beam.parents.done[parent, word]
    for level in range(depth):
        task = beam.candidates.task[beam.stack.pick[level]]
        children.done[new, task >> 6] |= bit(task)
        if beam.network.time[task] >= beam.settings.small_task_time:
            child.hash ^= mix(task)
        child.bonus += beam.settings.bonus[cursor.side, task]
        child.moves += moves_into_station(beam, task)
    if beam.query.staff.is_roster and depth > 0:
        person = len(beam.network.time) + cursor.option  # people's bits follow the tasks'
        children.done[new, person >> 6] |= bit(person)
        child.hash ^= mix(person)


@inline
def _score_by_caps(beam: Beam, parent: int, load: int, min_moves: int, shortfall: int) -> None:
    """Set the child's cost and loss in a pass that seeks any balance within the caps, or one with few moves."""
    child = beam.children.state[spare_slot(beam.children)]
    has_options = len(beam.query.staff.options) > 0
    operators = child.operators if has_options else 0
    if len(beam.network.current_station):
        # Fewer moves cannot make up for more operators, so only states with equally many are compared.
        child.cost = child.moves
        child.variant = operators
    else:
        child.cost = operators
        child.variant = 0
    child.bound = 0
    child.guide = 0.0
    if beam.cost.kind == FEW_MOVES:
        child.loss = min_moves
    elif has_options:
        child.loss = shortfall
    else:
        child.loss = beam.parents.state[parent].loss + beam.query.capacity - load  # the idle time so far


@inline
def _score_by_loads(beam: Beam, parent: int, load: int) -> bool:
    """Set the child's cost, bound and loss in a pass that seeks the cheapest loads. Return False if it cannot win."""
    query = beam.query
    cursor = beam.scratch.cursor[0]
    state = beam.parents.state[parent]
    new = spare_slot(beam.children)
    child = beam.children.state[new]
    bound, child.loss = best_completion(beam, parent, load, beam.stack.taken, 1)
    if bound == INFINITE:
        return False
    child.cost = state.cost + exact_cost(beam.cost, load)
    if query.price_scale:
        # No station's prices exceed its cost by more than the surplus, so the prices to come bound the cost to come.
        scaled_cost_to_come = beam.children.packing[new, -1] - (cursor.last - cursor.first) * query.surplus
        priced_bound = child.cost + (scaled_cost_to_come + query.price_scale - 1) // query.price_scale
        if priced_bound >= cursor.cutoff:
            return False
        bound = max(bound, priced_bound)
    child.bound = max(bound, state.bound)
    child.variant = child.moves
    child.guide = state.guide + guide_cost(beam.cost, load)
    return True


@inline
def _rank_and_admit(beam: Beam, parent: int, load: int, min_moves: int) -> None:
    """Rank the child, and add it to the layer unless the layer is already full of better ones."""
    settings = beam.settings
    children = beam.children
    cursor = beam.scratch.cursor[0]
    new = spare_slot(children)
    child = children.state[new]
    child.rank = child.loss - child.bonus + settings.move_price * min_moves
    if len(beam.query.staff.options):
        child.rank += settings.extra_station_price * (child.operators + child.extra_stations_needed)
    if child.rank >= cursor.rank_limit:
        cursor.dropped = min(cursor.dropped, child.bound)
        return
    if children.loads.shape[1]:
        for rank in range(cursor.closed_stations):
            children.loads[new, rank] = beam.parents.loads[parent, rank]
        insert_load(children.loads[new], cursor.closed_stations, load)
    admit(children, beam.scratch)
    if cursor.child_count == new:  # only the spare slot is left
        cull(children, beam.scratch, settings.width, settings.patience)
