"""Listing the ways to load a state's next station."""

from balancing.core.jit import inline, step
from balancing.core.machine import ONE, ZERO, bit, lowest_bit, peek
from balancing.core.problem import INFINITE, Ints, Network
from balancing.engine.beam.candidates import can_total, gather, index_candidates
from balancing.engine.beam.completion import (
    list_deadlines,
    list_long_tasks,
    narrow_loads,
)
from balancing.engine.beam.data import Candidates, Layer, Question, Stack, Steering, Workspace
from balancing.engine.beam.judging import judge, moves_into_station
from balancing.engine.costs import FEW_MOVES, FIT, Cost
from balancing.engine.rules import add_model_load, clashes, fits_peak, homes_within


@step
def expand(
    network: Network,
    question: Question,
    cost: Cost,
    target: Ints,
    steering: Steering,
    parents: Layer,
    parent: int,
    children: Layer,
    found: Candidates,
    stack: Stack,
    space: Workspace,
    budget: int,
    halt: Ints,
) -> int:
    """Add the children of one state, within a budget of search nodes. Returns the nodes used.

    Candidates stand in precedence order, so the first undecided one is always available: it is taken, and later
    left out together with all that need it. Each load is thus met once.
    """
    cursor, state, time = space.cursor[0], parents.state[parent], network.time
    low = max(0, state.work - (cursor.last - cursor.first) * question.capacity)
    high = min(question.capacity, state.work)
    if low > high or not list_deadlines(time, question, parents, parent, space):
        return 1
    potential = gather(network, question, parents, parent, high, found, space)
    high = min(high, potential)
    if cost.kind > FEW_MOVES:
        list_long_tasks(time, question, parents, parent, space)
    count, words = cursor.candidates, (cursor.candidates + 63) >> 6
    nodes, depth, load, moved_in, limit = count, 0, 0, 0, -1e300
    for word in range(words):
        stack.undecided[0, word] = ~ZERO if (word + 1) << 6 <= count else bit(count) - ONE
    stack.potential[0], stack.floor[0], stack.passed_count[0], stack.left_home[0] = potential, 0, 0, 0
    while low <= high:
        if limit != cursor.loss_limit:
            low, high = _narrow(time, question, cost, target, parents, parent, space, found.slot, low, high)
            if limit == -1e300 and low <= high:
                index_candidates(network, found, count, cursor.side, high)
            limit = cursor.loss_limit
            continue
        nodes += 1
        if nodes > budget or (nodes & 4095 == 0 and peek(halt)):
            cursor.dropped = min(cursor.dropped, state.bound)
            break
        floor, slot = max(low, stack.floor[depth]), _first_undecided(stack, depth, words)
        is_open = (
            max(floor, load) <= high
            and load + stack.potential[depth] >= floor
            and _within_moves(question, cost, state.moves + moved_in + stack.left_home[depth], space)
        )
        if is_open and (slot < 0 or found.shortest[slot] > high - load):
            if load >= floor:
                judge(
                    network,
                    question,
                    cost,
                    target,
                    steering,
                    parents,
                    parent,
                    children,
                    found,
                    stack,
                    space,
                    depth,
                    load,
                )
        elif is_open and can_total(found.sums, slot, floor - load, high - load):
            task = found.task[slot]
            is_compatible = clashes(network, stack.taken, task, 1, -1) == 0 and fits_peak(
                network, stack.model_load, 0, task
            )
            if load + time[task] <= high and is_compatible:
                _take(network, question, cost, found, stack, cursor.side, depth, slot, words)
                depth, load, moved_in = (
                    depth + 1,
                    load + time[task],
                    moved_in + moves_into_station(network, task, space),
                )
            else:
                _leave_out(network, question, cost, found, stack, space, depth, slot, words)
            continue
        if depth == 0:
            break
        depth -= 1
        slot = stack.pick[depth]
        task = _put_back(network, found, stack, depth)
        load, moved_in = load - time[task], moved_in - moves_into_station(network, task, space)
        _leave_out(network, question, cost, found, stack, space, depth, slot, words)
        stack.passed[stack.passed_count[depth]] = task
        stack.passed_count[depth] += 1
        stack.passed_set[0, task >> 6] |= bit(task)
    for level in range(depth - 1, -1, -1):
        _put_back(network, found, stack, level)
    for word in range(stack.passed_set.shape[1]):
        stack.passed_set[0, word] = ZERO
    return int(nodes)


@inline
def _narrow(
    time: Ints,
    question: Question,
    cost: Cost,
    target: Ints,
    parents: Layer,
    parent: int,
    space: Workspace,
    slot: Ints,
    low: int,
    high: int,
) -> tuple[int, int]:
    cursor = space.cursor[0]
    if cost.kind > FEW_MOVES:
        return narrow_loads(time, cost, target, parents, parent, space, slot, low, high)
    least = question.capacity - (cursor.loss_limit - parents.state[parent].loss)
    if cost.kind == FIT and least > low:
        cursor.held_back = 0
        return int(least), high
    return low, high


@inline
def _within_moves(question: Question, cost: Cost, moves: int, space: Workspace) -> bool:
    if moves > question.move_limit:
        return False
    if cost.kind == FEW_MOVES and moves > space.cursor[0].loss_limit:
        space.cursor[0].held_back = 0
        return False
    return True


@inline
def _first_undecided(stack: Stack, depth: int, words: int) -> int:
    for word in range(words):
        if stack.undecided[depth, word] != ZERO:
            return (word << 6) + lowest_bit(stack.undecided[depth, word])
    return -1


@inline
def _floor_if_swappable(question: Question, cost: Cost, gain: int) -> int:
    """The least load at which it is no longer as good to add `gain` by taking, or swapping in, a task left out."""
    if gain == 0:
        return INFINITE
    return question.capacity - gain + 1 if cost.kind <= FEW_MOVES else 0


@inline
def _take(
    network: Network,
    question: Question,
    cost: Cost,
    found: Candidates,
    stack: Stack,
    side: int,
    depth: int,
    slot: int,
    words: int,
) -> None:
    task, floor = found.task[slot], stack.floor[depth]
    for word in range(question.dominators.shape[2]):
        rivals = question.dominators[side, task, word] & stack.passed_set[0, word]
        while rivals != ZERO:
            gain = network.time[(word << 6) + lowest_bit(rivals)] - found.time[slot]
            floor = max(floor, _floor_if_swappable(question, cost, gain))
            rivals &= rivals - ONE
    for word in range(words):
        stack.undecided[depth + 1, word] = stack.undecided[depth, word]
    stack.undecided[depth + 1, slot >> 6] &= ~bit(slot)
    stack.pick[depth] = slot
    stack.potential[depth + 1] = stack.potential[depth] - found.time[slot]
    stack.floor[depth + 1] = floor
    stack.passed_count[depth + 1] = stack.passed_count[depth]
    stack.left_home[depth + 1] = stack.left_home[depth]
    stack.taken[task] = 1
    add_model_load(network, stack.model_load, 0, task, 1)


@inline
def _put_back(network: Network, found: Candidates, stack: Stack, depth: int) -> int:
    task = found.task[stack.pick[depth]]
    stack.taken[task] = 0
    add_model_load(network, stack.model_load, 0, task, -1)
    for entry in range(stack.passed_count[depth], stack.passed_count[depth + 1]):
        stack.passed_set[0, stack.passed[entry] >> 6] &= ~bit(stack.passed[entry])
    return task  # type: ignore[no-any-return]


@inline
def _leave_out(
    network: Network,
    question: Question,
    cost: Cost,
    found: Candidates,
    stack: Stack,
    space: Workspace,
    depth: int,
    slot: int,
    words: int,
) -> None:
    cursor, task, floor = space.cursor[0], found.task[slot], stack.floor[depth]
    if question.due[cursor.side, task] <= cursor.steps or cursor.first == cursor.last:
        floor = INFINITE
    elif question.free[task]:
        floor = max(floor, _floor_if_swappable(question, cost, found.time[slot]))
        for level in range(depth if question.dominators.shape[2] else 0):
            taken = stack.pick[level]
            if question.dominators[cursor.side, found.task[taken], task >> 6] & bit(task) != ZERO:
                floor = max(floor, _floor_if_swappable(question, cost, found.time[slot] - found.time[taken]))
    stack.floor[depth] = floor
    for word in range(slot >> 6, words):
        blocked = stack.undecided[depth, word] & found.onward[slot, word]
        stack.undecided[depth, word] ^= blocked
        while blocked != ZERO:
            other = (word << 6) + lowest_bit(blocked)
            stack.potential[depth] -= found.time[other]
            if len(network.home):
                stack.left_home[depth] += homes_within(network, found.task[other], cursor.station, cursor.station)
            blocked &= blocked - ONE
