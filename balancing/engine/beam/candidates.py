"""Finding the candidates: the tasks that may join the open station of one state of the beam.

A state is a set of finished tasks, and `parent` is its row in `beam.parents`. A task is *available* if all tasks before
it are finished. It is a *candidate* if they are finished or candidates themselves, and it could still fit the station.
"Before" depends on the *leg*: predecessors for FORWARD, successors for BACKWARD. A straight line uses only the leg of
the side from which the pass works, and a U-line uses both. Each candidate has a *slot* in `beam.candidates`.
"""

import numpy as np

from balancing.core.jit import inline, step
from balancing.core.primitives import ONE, ZERO, bit, has
from balancing.core.problem import BACKWARD, INFINITE, Bits, Network
from balancing.engine.beam.arrays import EITHER_LEG, NO_SLOT, Beam, Candidates
from balancing.engine.rules import count_current_within, is_allowed

DUE_TASK_MISSING = -1
_DUE, _RESIDENT, _OTHER = range(3)  # the groups of the shortlist, in order


@step
def make_shortlist(beam: Beam, parent_count: int) -> None:
    """List, once for the whole layer, the tasks that are due or that may be available in some state.

    Those that can wait no longer come first, then those whose current station is the open one, and then the rest.
    """
    done = beam.parents.done
    cursor = beam.scratch.cursor[0]
    # The layer's last two rows hold no state, so they can take the intersection and the union of all that do.
    done_in_all = len(done) - 1
    done_in_some = len(done) - 2
    for word in range(done.shape[1]):
        done[done_in_all, word] = ~ZERO
        done[done_in_some, word] = ZERO
    for parent in range(parent_count):
        for word in range(done.shape[1]):
            done[done_in_all, word] &= done[parent, word]
            done[done_in_some, word] |= done[parent, word]

    cursor.shortlist_size = 0
    for group in (_DUE, _RESIDENT, _OTHER):
        for task in beam.settings.order[cursor.side]:
            if not has(done, done_in_all, task) and _belongs_in_group(beam, task, group, done_in_some):
                beam.scratch.shortlist[cursor.shortlist_size] = task
                cursor.shortlist_size += 1
        if group == _DUE:
            cursor.due_count = cursor.shortlist_size
    _list_residents(beam)


@inline
def is_due(beam: Beam, task: int) -> bool:
    """Tell whether the open station is the last one that the task can take."""
    cursor = beam.scratch.cursor[0]
    return bool(beam.query.due[cursor.side, task] <= cursor.position or cursor.first == cursor.last)


@inline
def _belongs_in_group(beam: Beam, task: int, group: int, done_row: int) -> bool:
    """Tell whether a task goes in this group of the shortlist. Unless due, it must be available after `done_row`."""
    network = beam.network
    cursor = beam.scratch.cursor[0]
    if is_due(beam, task):
        return group == _DUE
    is_resident = count_current_within(network, task, cursor.station, cursor.station) > 0
    if group != (_RESIDENT if is_resident else _OTHER):
        return False
    if _is_available(network, beam.parents.done, done_row, cursor.side, task):
        return True
    return network.is_u and _is_available(network, beam.parents.done, done_row, BACKWARD, task)


@inline
def _list_residents(beam: Beam) -> None:
    """List the tasks whose current station is the open one. A merged task is listed once for each such part."""
    network = beam.network
    cursor = beam.scratch.cursor[0]
    cursor.resident_count = 0
    if len(network.current_station) == 0:
        return
    for task in range(len(network.time)):
        for _ in range(count_current_within(network, task, cursor.station, cursor.station)):
            beam.scratch.residents[cursor.resident_count] = task
            cursor.resident_count += 1


@inline
def _is_available(network: Network, done: Bits, row: int, leg: int, task: int) -> bool:
    """Tell whether all tasks directly before this one, on this leg, are in the given row of `done`."""
    behind = 1 - leg
    link = network.link_start[behind, task]
    end = network.link_start[behind, task + 1]
    while link < end and has(done, row, network.link[behind, link]):
        link += 1
    return bool(link == end)


@step
def gather_candidates(beam: Beam, parent: int, max_load: int) -> int:
    """List the state's candidates for a load of at most `max_load`, each after all that it needs.

    Return their total time, or DUE_TASK_MISSING if a task that can wait no longer is not among them.
    """
    candidates = beam.candidates
    cursor = beam.scratch.cursor[0]
    _clear_candidates(beam)
    for entry in range(cursor.shortlist_size):
        task = beam.scratch.shortlist[entry]
        if not has(beam.parents.done, parent, task):
            _add_if_available(beam, parent, max_load, task)

    total_time = 0
    slot = 0
    while slot < cursor.candidate_count:  # the list grows while it is read
        total_time += candidates.time[slot]
        if not beam.settings.is_depth_first:
            _add_direct_followers(beam, parent, max_load, slot)
        slot += 1

    for entry in range(cursor.due_count):
        task = beam.scratch.shortlist[entry]
        if candidates.slot[EITHER_LEG, task] == NO_SLOT and not has(beam.parents.done, parent, task):
            return DUE_TASK_MISSING
    return total_time


@inline
def _clear_candidates(beam: Beam) -> None:
    candidates = beam.candidates
    cursor = beam.scratch.cursor[0]
    for slot in range(cursor.candidate_count):
        task = candidates.task[slot]
        candidates.slot[candidates.leg[slot], task] = NO_SLOT
        candidates.slot[EITHER_LEG, task] = NO_SLOT
    cursor.candidate_count = 0


@inline
def _add_if_available(beam: Beam, parent: int, max_load: int, task: int) -> None:
    """Make an unfinished task a candidate on each leg on which it is available."""
    side = beam.scratch.cursor[0].side
    last_leg = BACKWARD if beam.network.is_u else side  # a pass on a U-line always works FORWARD
    for leg in range(side, last_leg + 1):
        if _is_available(beam.network, beam.parents.done, parent, leg, task):
            is_added = _try_to_add(beam, parent, max_load, task, leg)
            if is_added and beam.settings.is_depth_first:
                _add_followers_depth_first(beam, parent, max_load, task, leg)


@inline
def _add_direct_followers(beam: Beam, parent: int, max_load: int, slot: int) -> None:
    """Try each task that directly follows this candidate, unless it is finished or a candidate already."""
    network = beam.network
    task = beam.candidates.task[slot]
    leg = beam.candidates.leg[slot]
    for link in range(network.link_start[leg, task], network.link_start[leg, task + 1]):
        follower = network.link[leg, link]
        if beam.candidates.slot[leg, follower] == NO_SLOT and not has(beam.parents.done, parent, follower):
            _try_to_add(beam, parent, max_load, follower, leg)


@step
def _add_followers_depth_first(beam: Beam, parent: int, max_load: int, task: int, leg: int) -> None:
    """Add at once all the candidates that this new one leads to, so that they stand right behind it."""
    network = beam.network
    # The search for loads has not begun, so two of its arrays are borrowed here.
    path = beam.stack.pick
    next_link = beam.stack.undecided_time
    depth = 0
    path[0] = task
    next_link[0] = network.link_start[leg, task]
    while depth >= 0:
        if next_link[depth] == network.link_start[leg, path[depth] + 1]:
            depth -= 1
            continue
        follower = network.link[leg, next_link[depth]]
        next_link[depth] += 1
        is_new = beam.candidates.slot[leg, follower] == NO_SLOT and not has(beam.parents.done, parent, follower)
        if is_new and _try_to_add(beam, parent, max_load, follower, leg):
            depth += 1
            path[depth] = follower
            next_link[depth] = network.link_start[leg, follower]


@inline
def _try_to_add(beam: Beam, parent: int, max_load: int, task: int, leg: int) -> bool:
    """Make a task a candidate and return True, unless no load within `max_load` can hold it.

    A load that holds it also holds every unfinished task before it. So those must be candidates, and their longest
    chain must fit. If the list is full, the task is left out without a proof, and the cursor notes that.
    """
    network = beam.network
    candidates = beam.candidates
    staff = beam.query.staff
    cursor = beam.scratch.cursor[0]
    behind = 1 - leg
    chain = 0
    for link in range(network.link_start[behind, task], network.link_start[behind, task + 1]):
        before = network.link[behind, link]
        if candidates.slot[leg, before] != NO_SLOT:
            chain = max(chain, candidates.chain[candidates.slot[leg, before]])
        elif not has(beam.parents.done, parent, before):
            return False
    time = staff.time[cursor.time_row, task]
    if chain + time > max_load or beam.query.ready[cursor.side, task] > cursor.position:
        return False
    if not is_allowed(network, task, cursor.station) or (len(staff.options) and not staff.can[cursor.option, task]):
        return False
    slot = cursor.candidate_count
    if slot == len(candidates.task):
        cursor.dropped = min(cursor.dropped, beam.parents.state[parent].bound)
        return False
    candidates.task[slot] = task
    candidates.time[slot] = time
    candidates.leg[slot] = leg
    candidates.chain[slot] = chain + time
    candidates.slot[leg, task] = slot
    candidates.slot[EITHER_LEG, task] = slot
    cursor.candidate_count += 1
    return True


@step
def index_candidates(network: Network, candidates: Candidates, count: int, max_load: int) -> None:
    """Work out for each slot, from the last one back, who needs it, and what the candidates from there on can total."""
    words = (count + 63) >> 6
    sum_words = min(candidates.sums.shape[1], (max_load >> 6) + 1)
    candidates.shortest[count] = INFINITE
    for word in range(sum_words):
        candidates.sums[count, word] = ONE if word == 0 else ZERO  # no candidates can total only 0
    for slot in range(count - 1, -1, -1):
        candidates.shortest[slot] = min(candidates.shortest[slot + 1], candidates.time[slot])
        _collect_dependants(network, candidates, slot, words)
        if sum_words:
            # To leave a candidate out is also to leave out those right behind it that need it.
            next_if_left_out = slot + 1
            while next_if_left_out < count and has(candidates.dependants, slot, next_if_left_out):
                next_if_left_out += 1
            sums = candidates.sums
            _combine_sums(sums[slot + 1], sums[next_if_left_out], sums[slot], candidates.time[slot], sum_words)


@inline
def _collect_dependants(network: Network, candidates: Candidates, slot: int, words: int) -> None:
    """Fill the set of slots that need this one, itself included, from the sets of its direct followers."""
    task = candidates.task[slot]
    leg = candidates.leg[slot]
    for word in range(words):
        candidates.dependants[slot, word] = ZERO
    candidates.dependants[slot, slot >> 6] = bit(slot)
    for link in range(network.link_start[leg, task], network.link_start[leg, task + 1]):
        follower_slot = candidates.slot[leg, network.link[leg, link]]
        if follower_slot != NO_SLOT:
            for word in range(words):
                candidates.dependants[slot, word] |= candidates.dependants[follower_slot, word]


@inline
def _combine_sums(if_taken: Bits, if_left_out: Bits, result: Bits, time: int, words: int) -> None:
    """Set `result = if_left_out | (if_taken << time)`, where bit `t` of a set says that a total of `t` can be made."""
    whole_words = time >> 6
    bits = np.uint64(time & 63)
    for word in range(min(whole_words, words)):
        result[word] = if_left_out[word]
    if whole_words < words:
        result[whole_words] = if_left_out[whole_words] | (if_taken[0] << bits)
    # With these views every index starts at 0, which lets the compiler vectorise the loop.
    unshifted = if_left_out[whole_words + 1 :]
    upper = if_taken[1:]
    output = result[whole_words + 1 :]
    for word in range(words - whole_words - 1):
        carry = (if_taken[word] >> ONE) >> (np.uint64(63) - bits)  # in two steps, since a shift by 64 is undefined
        output[word] = unshifted[word] | (upper[word] << bits) | carry


@inline
def can_total(sums: Bits, slot: int, low: int, high: int) -> bool:
    """Return False only if no choice of the candidates from `slot` on has a total time from `low` to `high`."""
    if low <= 0 or sums.shape[1] == 0:
        return True
    word = low >> 6
    last_word = high >> 6
    totals = sums[slot, word] & (~ZERO << np.uint64(low & 63))  # without the bits below `low`
    while word < last_word:
        if totals != ZERO:
            return True
        word += 1
        totals = sums[slot, word]
    up_to_high = ~ZERO >> np.uint64(63 - (high & 63))
    return bool(totals & up_to_high != ZERO)
