"""One pass of the beam, from an empty line to a full one."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, kernel, step
from balancing.core.primitives import ZERO, bit, has, peek
from balancing.core.problem import BACKWARD, FORWARD, INFINITE, Ints, Network
from balancing.engine.beam.arrays import (
    BOTH_ENDS,
    Beam,
    Layer,
    PassSettings,
    QueryArrays,
    new_layer,
    new_scratch,
)
from balancing.engine.beam.candidates import shortlist
from balancing.engine.beam.layer import clear_table, cull, is_cheaper
from balancing.engine.beam.load_enumeration import expand, expand_by_option
from balancing.engine.beam.trail import extend_trail, retrace
from balancing.engine.costs import FEW_MOVES, FIT, Cost, even_split, guide_cost
from balancing.engine.rules import count_current_within

_NO_LIMIT = 1e299
_FIRST_TRAIL = 4096
_BEST_STATES_SHARE = 4  # a state may use this many even shares of the budget that is left, since the best go first
_WIDER, _MUCH_WIDER = 4.0, 16.0  # what the tolerance is multiplied by when a layer is short of children
_FAR_SHORT = 8  # it is far short with less than its width over this


class PassResult(NamedTuple):
    station: Ints | None
    dropped: int  # the least bound among the states given up; INFINITE if the pass missed nothing
    option: Ints | None = None


class Segment(NamedTuple):
    """Stations `first` to `last` of a balance, to be solved anew while the rest stays."""

    station: Ints
    first: int
    last: int


class Pass(NamedTuple):
    """What is sought, and how."""

    network: Network
    query: QueryArrays
    cost: Cost
    target: Ints  # what to beat: one cell that other threads may lower, or the loads, heaviest first
    settings: PassSettings

    def run(self, halt: Ints, segment: Segment | None = None) -> PassResult:
        network, query, cost, target, settings = self
        segment = segment or Segment(np.zeros(len(network.time), np.int64), 0, query.stations - 1)
        station = segment.station.copy()
        parents, children = new_layer(query, cost, settings.width), new_layer(query, cost, settings.width)
        found, stack, space = new_scratch(network, query, settings.width)
        cursor = space.cursor[0]
        cursor["first"], cursor["last"], cursor["dropped"] = segment.first, segment.last, INFINITE
        beam = Beam(network, query, cost, target, settings, halt, parents, children, found, stack, space)
        cursor["capacity"], option = query.capacity, np.zeros(query.stations, np.int64)
        is_found = _search(beam, station, option)
        return PassResult(
            station if is_found else None, int(cursor["dropped"]), option if len(query.staff.options) else None
        )


@kernel
def _search(beam: Beam, station: Ints, option: Ints) -> bool:
    """Close a station a layer, until a state has placed every task or all have died. True if it found a balance."""
    network = beam.network
    query = beam.query
    cost = beam.cost
    target = beam.target
    settings = beam.settings
    halt = beam.halt
    parents = beam.parents
    children = beam.children
    found = beam.found
    stack = beam.stack
    space = beam.space
    cursor = space.cursor[0]
    _place_root(beam, station)
    trail, used, count = np.empty(_FIRST_TRAIL, np.int32), 0, 1
    choices, tolerance = np.zeros(2), np.full(2, settings.tolerance)  # by side
    while count > 0:
        side = settings.side
        if side == BOTH_ENDS:
            side = FORWARD if choices[FORWARD] <= choices[BACKWARD] else BACKWARD
        cursor.side, cursor.cutoff = side, peek(target)
        cursor.station = cursor.first if side == FORWARD else cursor.last
        cursor.steps = cursor.first if side == FORWARD else query.stations - 1 - cursor.last
        order, least_loss = by_rank(parents, count)
        beam = Beam(network, query, cost, target, settings, halt, parents, children, found, stack, space)
        choices[side], tolerance[side] = _fill_layer(beam, order, least_loss, tolerance[side])
        count = cursor.children
        trail, used = extend_trail(trail, used, parents, children, count, cursor.station)
        if peek(halt) or 8 * len(trail) > settings.memory:  # growing it holds two copies for a moment
            cursor.dropped = 0
            return False
        parents, children = children, parents
        cursor.closed += count > 0
        cursor.first += side == FORWARD
        cursor.last -= side == BACKWARD
        for slot in range(count):
            # With every station closed, all states are one but for their moves.
            if parents.state[slot].tasks == 0 and (cost.kind <= FEW_MOVES or cursor.first > cursor.last):
                retrace(trail, parents.state[_cheapest_finished(parents, count, cursor.closed)].entry, station, option)
                return True
    return False


@step
def _fill_layer(beam: Beam, order: Ints, least_loss: float, tolerance: float) -> tuple[float, float]:
    """Expand the parents, best first. Returns their mean number of candidates, and the next layer's tolerance.

    The best loads are sought first: the tolerance widens until the layer is full or nothing is held back.
    """
    settings, cursor, count = beam.settings, beam.space.cursor[0], len(order)
    staff = beam.query.staff
    shortlist(beam, count)
    cursor.children, cursor.rank_limit = 0, _NO_LIMIT
    budget, nodes = settings.width * settings.effort, 0
    while True:
        cursor.held_back, cursor.loss_limit = INFINITE, least_loss + tolerance
        left, offered = budget, 0
        for rank in range(count):
            share = left * _BEST_STATES_SHARE // (count - rank + _BEST_STATES_SHARE - 1)
            share = max(share, settings.effort // 4) + len(beam.found.task)
            left -= (
                expand_by_option(beam, order[rank], share) if len(staff.options) else expand(beam, order[rank], share)
            )
            offered += cursor.candidates
            if peek(beam.halt):
                cursor.children = 0
                return 0.0, tolerance
        nodes += budget - left
        is_spent = nodes > budget // 2 and cursor.children > 0
        if cursor.held_back == INFINITE or cursor.children >= settings.width or is_spent:
            break
        tolerance *= _WIDER if cursor.children * _FAR_SHORT > settings.width else _MUCH_WIDER
    cursor.dropped = min(cursor.dropped, cursor.held_back)
    if cursor.children > settings.width:
        cull(beam.children, beam.space, settings.width, settings.patience)
    if cursor.children >= settings.width or (is_spent and cursor.held_back < INFINITE):
        tolerance = max(settings.tolerance, min(tolerance / 2, 2 * (cursor.loss_limit - least_loss)))
    clear_table(beam.children, beam.space)
    return offered / count, tolerance


@step
def _place_root(beam: Beam, station: Ints) -> None:
    """The state in which every task outside the open stations is done."""
    network, query, cost, layer = beam.network, beam.query, beam.cost, beam.parents
    first, last = beam.space.cursor[0].first, beam.space.cursor[0].last
    root = layer.state[0]
    root.work = root.tasks = root.cost = root.bound = root.hash = root.operators = root.owed = 0
    root.guide = root.bonus = root.loss = root.rank = 0.0
    root.entry, root.moves = -1, len(network.current_station)
    for word in range(layer.done.shape[1]):
        layer.done[0, word] = ZERO
    for weighting in range(layer.packing.shape[1]):
        layer.packing[0, weighting] = 0
    for task in range(len(network.time)):
        if not first <= station[task] <= last:
            layer.done[0, task >> 6] |= bit(task)
            root.moves -= count_current_within(network, task, station[task], station[task])
            continue
        root.work += network.time[task]
        root.tasks += 1
        root.owed += query.staff.need[task] - 1 if len(query.staff.need) else 0
        root.moves -= count_current_within(network, task, first, last)
        for weighting in range(layer.packing.shape[1]):
            layer.packing[0, weighting] += query.packing[task, weighting]
    if cost.kind <= FEW_MOVES:
        root.loss = -query.staff.slack if cost.kind == FIT else 0
        return
    work, stations = root.work, last - first + 1
    for task in query.by_time:
        if stations > 1 and network.time[task] * stations > work and not has(layer.done, 0, task):
            root.loss += guide_cost(cost, network.time[task])
            work, stations = work - network.time[task], stations - 1
    root.loss += even_split(cost, work, stations)[1]


@builder
def by_rank(layer: Layer, count: int) -> tuple[Ints, float]:
    ranks, least_loss = np.empty(count), _NO_LIMIT
    for slot in range(count):
        ranks[slot] = layer.state[slot].rank
        least_loss = min(least_loss, layer.state[slot].loss)
    return np.argsort(ranks, kind="mergesort"), least_loss


@step
def _cheapest_finished(layer: Layer, count: int, closed: int) -> int:
    best = -1
    for slot in range(count):
        if layer.state[slot].tasks == 0 and (best < 0 or is_cheaper(layer, slot, best, closed - 1)):
            best = slot
    return best
