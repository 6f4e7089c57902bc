"""The candidates for the open station of the multi-manned beam, and how placing a task changes the station.

A *candidate* is a task that may be placed next. `parent` is the index of the state, or set of finished tasks, that is
being expanded. A *dive* schedules the station by depth-first search, and its *node* at `depth` has that many tasks
placed. All the nodes share one list of candidates, of which each uses the first `candidate_count`. When the pass works
from the back of the line, arcs are reversed. Whenever a candidate is left out for lack of space, `cursor.dropped` is
set to 0, so that the pass claims no proof.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from balancing.core.jit import inline
from balancing.core.multi_manning import NO_AREA
from balancing.core.primitives import has, mix
from balancing.engine.multi_manned.arrays import ScheduleBeam
from balancing.engine.multi_manned.slots import add_to_tallies, has_slot
from balancing.engine.multi_manned.task_selection import moves_on_taking
from balancing.engine.rules import count_current_within, is_allowed

_TASK_BITS = 20  # a dive's salt is shifted past these, so that each pair of a dive and a task has its own noise


@inline
def list_first_candidates(beam: ScheduleBeam, parent: int) -> None:
    """List the tasks that may begin the open station, the worthiest first, and total what the dives need for moves."""
    network = beam.network
    scratch = beam.scratch
    cursor = scratch.cursor[0]
    dive = scratch.dive[0]
    dive.resident_count = 0
    dive.work_without_moves = 0
    count = 0
    for task in beam.settings.order[cursor.side]:
        if has(beam.parents.done, parent, task):
            continue
        dive.resident_count += count_current_within(network, task, cursor.station, cursor.station)
        if len(network.current_station) and moves_on_taking(beam, task) == 0:
            dive.work_without_moves += network.time[task] * beam.multi_manning.crew[task]
        if _try_to_release(beam, parent, task):
            scratch.candidates[count] = task
            count += 1
    if count > beam.settings.max_candidates:
        _thin_out_candidates(beam, count)
        count = beam.settings.max_candidates
        cursor.dropped = 0
    scratch.path[0].candidate_count = count


@inline
def _thin_out_candidates(beam: ScheduleBeam, count: int) -> None:
    """Cut `count` candidates to `max_candidates`: half are the best, and half a sample of the rest to fill gaps."""
    candidates = beam.scratch.candidates
    best_count = beam.settings.max_candidates // 2
    sample_size = beam.settings.max_candidates - best_count
    for index in range(sample_size):
        sampled = index * (count - best_count) // sample_size
        candidates[best_count + index] = candidates[best_count + sampled]


@inline
def _try_to_release(beam: ScheduleBeam, parent: int, task: int) -> bool:
    """Tell whether the task is a candidate, and if so record in `ready_at` when its predecessors let it start.

    All its predecessors must be finished or placed, and its window and its zone must allow the open station.
    """
    network = beam.network
    scratch = beam.scratch
    cursor = scratch.cursor[0]
    behind = 1 - cursor.side
    ready_at = 0
    for link in range(network.link_start[behind, task], network.link_start[behind, task + 1]):
        predecessor = network.link[behind, link]
        if scratch.taken[predecessor]:
            ready_at = max(ready_at, scratch.end[predecessor])
        elif not has(beam.parents.done, parent, predecessor):
            return False
    scratch.ready_at[task] = ready_at
    return bool(beam.query.ready[cursor.side, task] <= cursor.position and is_allowed(network, task, cursor.station))


@inline
def draw_worth(beam: ScheduleBeam, task: int) -> None:
    """Set the task's worth for this dive: that for the whole pass, plus noise, plus the price of any move it saves."""
    settings = beam.settings
    scratch = beam.scratch
    cursor = scratch.cursor[0]
    random_bits = mix((scratch.dive[0].salt << _TASK_BITS) | task)
    random_share = (random_bits >> 10) / 2.0**53  # the top 53 of its 63 bits, as a number in [0, 1)
    worth = settings.worth[cursor.side, task] + settings.noise * random_share
    if len(beam.network.current_station):
        stays = count_current_within(beam.network, task, cursor.station, cursor.station)
        worth += settings.move_price * (stays - moves_on_taking(beam, task))
    scratch.worth[task] = worth


@inline
def place_task(beam: ScheduleBeam, parent: int, depth: int) -> None:
    """Put the task that the node has chosen into the open station, and set up the next node to match."""
    network = beam.network
    scratch = beam.scratch
    cursor = scratch.cursor[0]
    node = scratch.path[depth]
    task = node.task
    scratch.taken[task] = 1
    scratch.end[task] = node.start + network.time[task]
    _book_operators_and_area(beam, depth)
    add_to_tallies(network, beam.multi_manning, scratch.tally, task, node.operator_slots, 1)

    next_node = scratch.path[depth + 1]
    next_node.candidate_count = _replace_by_successors(beam, parent, depth)
    next_node.now = node.start
    next_node.work = node.work + network.time[task] * beam.multi_manning.crew[task]
    next_node.occupied_slots = node.occupied_slots | node.operator_slots
    next_node.hash = node.hash ^ mix(task)
    next_node.moves = node.moves + moves_on_taking(beam, task)
    next_node.stays = node.stays + count_current_within(network, task, cursor.station, cursor.station)

    # The first task of a group commits the station to all the others.
    group = beam.query.group[task]
    next_node.tasks_owed = node.tasks_owed - 1
    if scratch.taken_of_group[group] == 0:
        next_node.tasks_owed += beam.query.group_size[task]
    scratch.taken_of_group[group] += 1


@inline
def _book_operators_and_area(beam: ScheduleBeam, depth: int) -> None:
    """Mark the operators and the work area of the node's chosen task as busy until the task ends."""
    scratch = beam.scratch
    node = scratch.path[depth]
    end = scratch.end[node.task]
    for slot in range(beam.multi_manning.operator_slots):
        scratch.free_at[depth + 1, slot] = end if has_slot(node.operator_slots, slot) else scratch.free_at[depth, slot]
    area = beam.multi_manning.area[node.task]
    if area != NO_AREA:
        node.area_was_free_at = scratch.area_free_at[area]
        scratch.area_free_at[area] = end


@inline
def _replace_by_successors(beam: ScheduleBeam, parent: int, depth: int) -> int:
    """Take the node's chosen task off the candidates, add the successors that it releases, and return the new count."""
    network = beam.network
    scratch = beam.scratch
    cursor = scratch.cursor[0]
    node = scratch.path[depth]
    count: int = node.candidate_count - 1
    scratch.candidates[node.place] = scratch.candidates[count]  # the last candidate fills the hole
    for link in range(network.link_start[cursor.side, node.task], network.link_start[cursor.side, node.task + 1]):
        successor = network.link[cursor.side, link]
        if not has(beam.parents.done, parent, successor) and _try_to_release(beam, parent, successor):
            if count == 2 * beam.settings.max_candidates:
                cursor.dropped = 0
                break
            scratch.candidates[count] = successor
            count += 1
            draw_worth(beam, successor)
    return count


@inline
def take_back_task(beam: ScheduleBeam, depth: int) -> None:
    """Undo `place_task` for the node at this depth, which leaves its candidates in their former order."""
    scratch = beam.scratch
    node = scratch.path[depth]
    task = node.task
    scratch.taken[task] = 0
    scratch.taken_of_group[beam.query.group[task]] -= 1
    area = beam.multi_manning.area[task]
    if area != NO_AREA:
        scratch.area_free_at[area] = node.area_was_free_at
    add_to_tallies(beam.network, beam.multi_manning, scratch.tally, task, node.operator_slots, -1)
    scratch.candidates[node.candidate_count - 1] = scratch.candidates[node.place]
    scratch.candidates[node.place] = task
