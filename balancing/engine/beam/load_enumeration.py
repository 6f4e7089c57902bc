"""Listing the ways to load a state's next station."""

from balancing.core.jit import inline, step
from balancing.core.primitives import ONE, ZERO, bit, has, lowest_bit, peek
from balancing.core.problem import INFINITE
from balancing.engine.beam.arrays import Beam, Stack
from balancing.engine.beam.candidates import can_total, gather, index_candidates
from balancing.engine.beam.child_evaluation import judge
from balancing.engine.beam.completion import list_deadlines, list_long_tasks, narrow_loads
from balancing.engine.beam.dominance import floor_on_leaving, floor_on_taking
from balancing.engine.beam.moves import is_within_moves, moves_into_station
from balancing.engine.beam.staffing import can_relieve, index_relief, is_at_hand, open_option, survey
from balancing.engine.costs import FEW_MOVES, FIT
from balancing.engine.rules import add_to_tally, count_current_within, may_join

_NODES_BETWEEN_PEEKS = 4096  # a power of two
_NOT_NARROWED = -1e300


@step
def expand_by_option(beam: Beam, parent: int, budget: int) -> int:
    """`expand` for each crew that may take the station. In a long roster, each layer begins with another person."""
    cursor, count, nodes, tried = beam.space.cursor[0], len(beam.query.staff.options), 0, 0
    if beam.query.staff.is_roster:
        survey(beam, parent)
    for turn in range(count):
        option = (turn + cursor.closed * beam.settings.options_tried) % count
        if is_at_hand(beam, parent, option):
            if tried == beam.settings.options_tried:
                cursor.dropped = 0
                break
            open_option(beam, parent, option)
            nodes, tried = nodes + expand(beam, parent, budget), tried + 1
    return nodes


@step
def expand(beam: Beam, parent: int, budget: int) -> int:
    """Add the children of one state, within a budget of search nodes. Returns the nodes used.

    Candidates stand in precedence order, so the first undecided one is always available: it is taken, and later
    left out together with all that need it. Each load is thus met once. On a U, the first of a task's two candidates
    to be met decides for both: by then every task that the other could lead to is taken.
    """
    network, found, stack, is_roster = beam.network, beam.found, beam.stack, beam.query.staff.is_roster
    cursor, state = beam.space.cursor[0], beam.parents.state[parent]
    low = max(cursor.floor, state.work - (cursor.last - cursor.first) * beam.query.capacity)
    high = cursor.capacity if is_roster else min(cursor.capacity, state.work)
    if low > high or not list_deadlines(beam, parent):
        return 1
    potential = gather(beam, parent, high)
    high = min(high, potential)
    if beam.cost.kind > FEW_MOVES:
        list_long_tasks(beam, parent)
    count, words = cursor.candidates, (cursor.candidates + 63) >> 6
    nodes, depth, load, relief, moved_in, limit = count, 0, 0, 0, 0, _NOT_NARROWED
    is_filled = False  # whether the long tasks that are taken have given a child
    for word in range(words):
        stack.undecided[0, word] = ~ZERO if (word + 1) << 6 <= count else bit(count) - ONE
    stack.potential[0], stack.floor[0], stack.passed_count[0], stack.left_home[0] = potential, 0, 0, 0
    while low <= high:
        if limit != cursor.loss_limit:
            low, high = _narrow(beam, parent, low, high)
            if limit == _NOT_NARROWED and low <= high:
                if is_roster:
                    index_relief(beam, high)
                    if not can_relieve(beam, 0, 0, high):
                        break
                index_candidates(network, found, count, high)
            limit = cursor.loss_limit
            continue
        nodes += 1
        if nodes > budget or (nodes & (_NODES_BETWEEN_PEEKS - 1) == 0 and peek(beam.halt)):
            cursor.dropped = min(cursor.dropped, state.bound)
            break
        floor, slot = max(low, stack.floor[depth]), _first_undecided(stack, depth, words)
        is_open = (
            max(floor, load) <= high
            and load + stack.potential[depth] >= floor
            and is_within_moves(beam, state.moves + moved_in + stack.left_home[depth])
            and (not is_roster or can_relieve(beam, relief, slot, high - load))
        )
        if is_open and (slot < 0 or found.shortest[slot] > high - load):
            if load >= floor:
                judge(beam, parent, depth, load)
                is_filled = True
        elif is_open and can_total(found.sums, slot, floor - load, high - load):
            task = found.task[slot]
            if network.is_u and (stack.taken[task] or has(stack.passed_set, 0, task)):
                _strike_out(beam, depth, slot, words)
            elif load + found.time[slot] <= high and may_join(network, stack.taken, stack.tally, task, cursor.option):
                _take(beam, depth, slot, words)
                depth, load, moved_in = depth + 1, load + found.time[slot], moved_in + moves_into_station(beam, task)
                relief += beam.space.relief[task] if is_roster else 0
            else:
                _leave_out(beam, depth, slot, words)
            continue
        if depth == 0:
            break
        depth -= 1
        slot = stack.pick[depth]
        task = _put_back(beam, depth)
        load, moved_in = load - found.time[slot], moved_in - moves_into_station(beam, task)
        relief -= beam.space.relief[task] if is_roster else 0
        _leave_out(beam, depth, slot, words)
        is_filled &= found.time[slot] < beam.settings.grain
        if is_filled:
            stack.floor[depth], cursor.dropped = INFINITE, min(cursor.dropped, state.bound)
        if network.is_u:
            stack.left_home[depth] += count_current_within(network, task, cursor.station, cursor.station)
        stack.passed[stack.passed_count[depth]] = task
        stack.passed_count[depth] += 1
        stack.passed_set[0, task >> 6] |= bit(task)
    for level in range(depth - 1, -1, -1):
        _put_back(beam, level)
    for word in range(stack.passed_set.shape[1]):
        stack.passed_set[0, word] = ZERO
    return int(nodes)


@inline
def _narrow(beam: Beam, parent: int, low: int, high: int) -> tuple[int, int]:
    """The loads within the loss limit. The others are noted as held back, so the pass claims nothing about them."""
    cursor = beam.space.cursor[0]
    if beam.cost.kind > FEW_MOVES:
        return narrow_loads(beam, parent, low, high)
    staff = beam.query.staff
    least = (
        cursor.owing if len(staff.options) else beam.parents.state[parent].loss + cursor.capacity
    ) - cursor.loss_limit
    if beam.cost.kind == FIT and least > low and not staff.is_roster:
        cursor.held_back = 0
        return int(least), high
    return low, high


@inline
def _first_undecided(stack: Stack, depth: int, words: int) -> int:
    for word in range(words):
        if stack.undecided[depth, word] != ZERO:
            return (word << 6) + lowest_bit(stack.undecided[depth, word])
    return -1


@inline
def _take(beam: Beam, depth: int, slot: int, words: int) -> None:
    found, stack = beam.found, beam.stack
    stack.floor[depth + 1] = floor_on_taking(beam, depth, slot)
    for word in range(words):
        stack.undecided[depth + 1, word] = stack.undecided[depth, word]
    stack.undecided[depth + 1, slot >> 6] &= ~bit(slot)
    stack.pick[depth] = slot
    stack.potential[depth + 1] = stack.potential[depth] - found.time[slot]
    stack.passed_count[depth + 1] = stack.passed_count[depth]
    stack.left_home[depth + 1] = stack.left_home[depth]
    stack.taken[found.task[slot]] = 1
    add_to_tally(beam.network, stack.tally, 0, found.task[slot], 1)


@inline
def _put_back(beam: Beam, depth: int) -> int:
    stack = beam.stack
    task = beam.found.task[stack.pick[depth]]
    stack.taken[task] = 0
    add_to_tally(beam.network, stack.tally, 0, task, -1)
    for entry in range(stack.passed_count[depth], stack.passed_count[depth + 1]):
        stack.passed_set[0, stack.passed[entry] >> 6] &= ~bit(stack.passed[entry])
    return task  # type: ignore[no-any-return]


@inline
def _leave_out(beam: Beam, depth: int, slot: int, words: int) -> None:
    """Leave out a candidate and all that need it. If it can wait no longer, no load is left to list."""
    together_next, task, cursor = beam.network.together_next, beam.found.task[slot], beam.space.cursor[0]
    is_due = beam.query.due[cursor.side, task] <= cursor.steps or cursor.first == cursor.last
    is_due |= len(together_next) > 0 and beam.stack.taken[together_next[task]] == 1
    beam.stack.floor[depth] = INFINITE if is_due else floor_on_leaving(beam, depth, slot)
    _strike_out(beam, depth, slot, words)


@inline
def _strike_out(beam: Beam, depth: int, slot: int, words: int) -> None:
    network, found, stack, cursor = beam.network, beam.found, beam.stack, beam.space.cursor[0]
    for word in range(slot >> 6, words):
        blocked = stack.undecided[depth, word] & found.onward[slot, word]
        stack.undecided[depth, word] ^= blocked
        while blocked != ZERO:
            other = (word << 6) + lowest_bit(blocked)
            stack.potential[depth] -= found.time[other]
            if len(network.current_station) and not network.is_u:  # there it may yet be taken from the other side
                stack.left_home[depth] += count_current_within(
                    network, found.task[other], cursor.station, cursor.station
                )
            blocked &= blocked - ONE
