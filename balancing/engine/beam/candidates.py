"""Finding the tasks that may join a state's next station."""

import numpy as np

from balancing.core.jit import inline, step
from balancing.core.primitives import ONE, ZERO, bit, has
from balancing.core.problem import BACKWARD, INFINITE, Bits, Network
from balancing.engine.beam.arrays import EITHER, Beam, Candidates, Scratch
from balancing.engine.rules import count_current_within, is_allowed


@step
def shortlist(beam: Beam, count: int) -> None:
    """List once a layer the tasks that some state may start with: those due, those at home here, then the rest."""
    network, query, space, done = beam.network, beam.query, beam.space, beam.parents.done
    cursor, side = space.cursor[0], space.cursor[0].side
    order = beam.settings.order[side]
    everywhere, somewhere = len(done) - 1, len(done) - 2  # rows that no kept state uses
    for word in range(done.shape[1]):
        done[everywhere, word], done[somewhere, word] = ~ZERO, ZERO
    for parent in range(count):
        for word in range(done.shape[1]):
            done[everywhere, word] &= done[parent, word]
            done[somewhere, word] |= done[parent, word]
    cursor.shortlisted = 0
    for urgency in range(3):
        for task in order:
            if has(done, everywhere, task):
                continue
            if query.due[side, task] <= cursor.steps or cursor.first == cursor.last:
                listed = urgency == 0
            else:
                at_home = count_current_within(network, task, cursor.station, cursor.station) > 0
                listed = urgency == (1 if at_home else 2) and (
                    _is_available(network, done, somewhere, side, task)
                    or (network.is_u and _is_available(network, done, somewhere, BACKWARD, task))
                )
            if listed:
                space.shortlist[cursor.shortlisted] = task
                cursor.shortlisted += 1
        if urgency == 0:
            cursor.due = cursor.shortlisted
    cursor.residents = 0
    for task in range(len(order) if len(network.current_station) else 0):
        for _ in range(count_current_within(network, task, cursor.station, cursor.station)):
            space.residents[cursor.residents] = task
            cursor.residents += 1


@inline
def _is_available(network: Network, done: Bits, row: int, side: int, task: int) -> bool:
    link, end = network.link_start[1 - side, task], network.link_start[1 - side, task + 1]
    while link < end and has(done, row, network.link[1 - side, link]):
        link += 1
    return bool(link == end)


@step
def gather(beam: Beam, parent: int, high: int) -> int:
    """Fill `found` for a station of at most `high`. Returns their total time, or -1 if a due task is missing."""
    network, parents, found, space = beam.network, beam.parents, beam.found, beam.space
    cursor, side = space.cursor[0], space.cursor[0].side
    _forget(found, space)
    for entry in range(cursor.shortlisted):
        task = space.shortlist[entry]
        if not has(parents.done, parent, task):
            for leg in range(side, side + 1 + network.is_u):
                if _is_available(network, parents.done, parent, leg, task):
                    _consider(beam, parent, high, task, leg)
                    if beam.settings.is_depth_first and found.slot[leg, task] >= 0:
                        _descend(beam, parent, high, leg)
    total, visited = 0, 0
    while visited < cursor.candidates:
        task, leg = found.task[visited], found.leg[visited]
        total += found.time[visited]
        visited += 1
        for link in range(
            network.link_start[leg, task], network.link_start[leg, task + 1] * (not beam.settings.is_depth_first)
        ):
            onward = network.link[leg, link]
            if found.slot[leg, onward] < 0 and not has(parents.done, parent, onward):
                _consider(beam, parent, high, onward, leg)
    for entry in range(cursor.due):
        task = space.shortlist[entry]
        if found.slot[EITHER, task] < 0 and not has(parents.done, parent, task):
            return -1
    return total


@step
def _descend(beam: Beam, parent: int, high: int, leg: int) -> None:
    """List at once all that the last candidate leads to. The stack is not yet in use, so it holds the path."""
    network, found, cursor = beam.network, beam.found, beam.space.cursor[0]
    path, links, depth = beam.stack.pick, beam.stack.potential, 0
    path[0] = found.task[cursor.candidates - 1]
    links[0] = network.link_start[leg, path[0]]
    while depth >= 0:
        if links[depth] == network.link_start[leg, path[depth] + 1]:
            depth -= 1
            continue
        onward = network.link[leg, links[depth]]
        links[depth] += 1
        if found.slot[leg, onward] < 0 and not has(beam.parents.done, parent, onward):
            _consider(beam, parent, high, onward, leg)
            if found.slot[leg, onward] >= 0:
                depth += 1
                path[depth], links[depth] = onward, network.link_start[leg, onward]


@inline
def _forget(found: Candidates, space: Scratch) -> None:
    for slot in range(space.cursor[0].candidates):
        found.slot[found.leg[slot], found.task[slot]] = found.slot[EITHER, found.task[slot]] = -1
    space.cursor[0].candidates = 0


@inline
def _consider(beam: Beam, parent: int, high: int, task: int, leg: int) -> None:
    """Make a task a candidate, unless no load within `high` can hold it.

    A load that holds it holds every unfinished task before it, so those must be candidates, and their longest chain
    must fit.
    """
    network, query, parents, found = beam.network, beam.query, beam.parents, beam.found
    cursor, staff, chain = beam.space.cursor[0], beam.query.staff, 0
    for link in range(network.link_start[1 - leg, task], network.link_start[1 - leg, task + 1]):
        before = network.link[1 - leg, link]
        if found.slot[leg, before] >= 0:
            chain = max(chain, found.chain[found.slot[leg, before]])
        elif not has(parents.done, parent, before):
            return
    time, slot = staff.time[cursor.row, task], cursor.candidates
    if chain + time > high or query.ready[cursor.side, task] > cursor.steps:
        return
    if not is_allowed(network, task, cursor.station) or (len(staff.options) and not staff.can[cursor.option, task]):
        return
    if slot == len(found.task):
        cursor.dropped = min(cursor.dropped, parents.state[parent].bound)
        return
    found.task[slot], found.time[slot], found.leg[slot], found.chain[slot] = task, time, leg, chain + time
    found.slot[leg, task] = found.slot[EITHER, task] = slot
    cursor.candidates += 1


@step
def index_candidates(network: Network, found: Candidates, count: int, high: int) -> None:
    """Work out, from the last candidate back, who needs whom and which totals are within reach."""
    words, sum_words = (count + 63) >> 6, min(found.sums.shape[1], (high >> 6) + 1)
    found.shortest[count] = INFINITE
    for word in range(sum_words):
        found.sums[count, word] = ONE if word == 0 else ZERO
    for slot in range(count - 1, -1, -1):
        task, leg = found.task[slot], found.leg[slot]
        found.shortest[slot] = min(found.shortest[slot + 1], found.time[slot])
        for word in range(words):
            found.onward[slot, word] = ZERO
        found.onward[slot, slot >> 6] = bit(slot)
        for link in range(network.link_start[leg, task], network.link_start[leg, task + 1]):
            onward = found.slot[leg, network.link[leg, link]]
            for word in range(words if onward >= 0 else 0):
                found.onward[slot, word] |= found.onward[onward, word]
        without = slot + 1  # to leave it out is to leave out those right behind it that need it
        while sum_words and without < count and has(found.onward, slot, without):
            without += 1
        _add_to_sums(found.sums[slot + 1], found.sums[without], found.sums[slot], found.time[slot], sum_words)


@inline
def _add_to_sums(before: Bits, without: Bits, after: Bits, time: int, words: int) -> None:
    whole, part = time >> 6, np.uint64(time & 63)
    for word in range(min(whole, words)):
        after[word] = without[word]
    if whole < words:
        after[whole] = without[whole] | (before[0] << part)
    same, lower, shifted = without[whole + 1 :], before[1:], after[whole + 1 :]
    for word in range(words - whole - 1):
        shifted[word] = same[word] | (lower[word] << part) | ((before[word] >> ONE) >> (np.uint64(63) - part))


@inline
def can_total(sums: Bits, slot: int, low: int, high: int) -> bool:
    """False only if no choice of the times from `slot` on totals from `low` to `high`."""
    if low <= 0 or sums.shape[1] == 0:
        return True
    word, last = low >> 6, high >> 6
    totals = sums[slot, word] & (~ZERO << np.uint64(low & 63))
    while word < last:
        if totals != ZERO:
            return True
        word += 1
        totals = sums[slot, word]
    return bool(totals & (~ZERO >> np.uint64(63 - (high & 63))) != ZERO)
