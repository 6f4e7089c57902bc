"""One pass of the beam, from an empty line to a full one.

A pass closes one station in each step. A *state* is a set of finished tasks, and a *layer* holds the states that have
closed the same stations; only the best `width` are kept. A state's *loss* guesses how bad it is, and its *bound* is a
proof of the least that it can cost. The `cursor` records where the pass stands. Its `dropped` is the least bound among
the states that were given up without a proof, so INFINITE means that nothing was missed, and 0 that nothing is proved.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, kernel, step
from balancing.core.primitives import ZERO, bit, has, peek
from balancing.core.problem import BACKWARD, FORWARD, INFINITE, Ints, Network
from balancing.engine.beam.arrays import (
    BOTH_ENDS,
    NO_SLOT,
    Beam,
    Layer,
    PassSettings,
    QueryArrays,
    new_candidates,
    new_layer,
    new_scratch,
    new_stack,
)
from balancing.engine.beam.candidates import make_shortlist
from balancing.engine.beam.layer import clear_table, cull, is_cheaper
from balancing.engine.beam.load_enumeration import expand, expand_by_option
from balancing.engine.beam.trail import NO_ENTRY, extend_trail, retrace
from balancing.engine.costs import FIT, Cost, even_split, guide_cost, is_cost_of_loads
from balancing.engine.rules import count_current_within

UNLIMITED = 1e299  # for a loss or a rank
_FIRST_TRAIL_CELLS = 4096
_PEAK_BYTES_PER_TRAIL_CELL = 8  # a cell has 4, and growing the trail holds two copies for a moment
_SHARES_FOR_A_STATE = 4  # a state may use this many even shares of the budget that is left, since the best go first
# When a layer is short of children, its tolerance is multiplied by one of these.
_TOLERANCE_GROWTH = 4.0
_TOLERANCE_GROWTH_IF_FAR_SHORT = 16.0
_FAR_SHORT = 8  # a layer is far short if it has at most its width divided by this


class PassResult(NamedTuple):
    """What a pass found, and what it proved."""

    station: Ints | None  # each task's, or None if no balance was found
    dropped: int  # the least bound among the states given up; INFINITE if the pass missed nothing
    option: Ints | None = None  # each station's staffing option, on lines that have them


class Segment(NamedTuple):
    """Stations `first` to `last` of a balance, which are solved anew while the rest stays as it is."""

    station: Ints
    first: int
    last: int


class Pass(NamedTuple):
    """What a pass seeks, and how."""

    network: Network
    query: QueryArrays
    cost: Cost
    target: Ints  # the cost to beat, in one cell that other threads may lower; or the loads to beat, heaviest first
    settings: PassSettings

    def run(self, halt: Ints, segment: Segment | None = None) -> PassResult:
        """Search the whole line, or only a segment of a balance. The pass gives up once `halt[0]` is set."""
        network = self.network
        query = self.query
        width = self.settings.width
        if segment is None:
            segment = Segment(np.zeros(len(network.time), np.int64), 0, query.stations - 1)
        candidates = new_candidates(network, query, width)
        beam = Beam(
            network=network,
            query=query,
            cost=self.cost,
            target=self.target,
            settings=self.settings,
            halt=halt,
            parents=new_layer(query, self.cost, width),
            children=new_layer(query, self.cost, width),
            candidates=candidates,
            stack=new_stack(network, candidates),
            scratch=new_scratch(network, query, width),
        )
        cursor = beam.scratch.cursor[0]
        cursor["first"] = segment.first
        cursor["last"] = segment.last
        cursor["capacity"] = query.capacity
        cursor["dropped"] = INFINITE

        station = segment.station.copy()
        option = np.zeros(query.stations, np.int64)
        is_found = _search(beam, station, option)
        return PassResult(
            station=station if is_found else None,
            dropped=int(cursor["dropped"]),
            option=option if len(query.staff.options) else None,
        )


@kernel
def _search(start: Beam, station: Ints, option: Ints) -> bool:
    """Close one station after another, until a state has placed every task or no state is left.

    Return whether a balance was found, and write it into `station` and `option`.
    """
    beam = _with_layers(start, start.parents, start.children)
    cursor = beam.scratch.cursor[0]
    _place_root(beam, station)
    state_count = 1
    trail = np.empty(_FIRST_TRAIL_CELLS, np.int32)
    trail_used = 0
    mean_candidates = np.zeros(2)  # by side, in its latest layer
    tolerance = np.full(2, beam.settings.tolerance)  # by side
    while state_count > 0:
        side = beam.settings.side
        if side == BOTH_ENDS:
            side = FORWARD if mean_candidates[FORWARD] <= mean_candidates[BACKWARD] else BACKWARD
        _open_station(beam, side)
        order, least_loss = order_by_rank(beam.parents, state_count)
        mean_candidates[side], tolerance[side] = _fill_layer(beam, order, least_loss, tolerance[side])
        state_count = cursor.child_count
        trail, trail_used = extend_trail(trail, trail_used, beam.parents, beam.children, state_count, cursor.station)
        if peek(beam.halt) or _PEAK_BYTES_PER_TRAIL_CELL * len(trail) > beam.settings.memory:
            cursor.dropped = 0
            return False

        beam = _with_layers(start, beam.children, beam.parents)
        cursor.closed_stations += 1
        if side == FORWARD:
            cursor.first += 1
        else:
            cursor.last -= 1
        # Where loads have a cost, so do empty stations, and a finished state is not complete until all are closed.
        if not is_cost_of_loads(beam.cost) or cursor.first > cursor.last:
            finished = _cheapest_finished(beam.parents, state_count, cursor.closed_stations)
            if finished != NO_SLOT:
                retrace(trail, beam.parents.state[finished].entry, station, option)
                return True
    return False


@builder
def _with_layers(beam: Beam, parents: Layer, children: Layer) -> Beam:
    """Return the beam with these layers as its parents and children. The two swap roles at each station."""
    return Beam(
        beam.network,
        beam.query,
        beam.cost,
        beam.target,
        beam.settings,
        beam.halt,
        parents,
        children,
        beam.candidates,
        beam.stack,
        beam.scratch,
    )


@step
def _open_station(beam: Beam, side: int) -> None:
    """Point the cursor at the next station from this side, and read the latest cost to beat."""
    cursor = beam.scratch.cursor[0]
    cursor.side = side
    cursor.cutoff = peek(beam.target)
    if side == FORWARD:
        cursor.station = cursor.first
        cursor.position = cursor.first
    else:
        cursor.station = cursor.last
        cursor.position = beam.query.stations - 1 - cursor.last


@step
def _fill_layer(beam: Beam, order: Ints, least_loss: float, tolerance: float) -> tuple[float, float]:
    """List the children of the parents in `order`. Return their mean number of candidates, and the next tolerance.

    The best loads are sought first: only those whose loss is within `tolerance` of `least_loss` are listed. The
    tolerance widens until the layer is full, or nothing is held back, or the budget of search nodes is spent.
    """
    settings = beam.settings
    cursor = beam.scratch.cursor[0]
    make_shortlist(beam, len(order))
    cursor.child_count = 0
    cursor.rank_limit = UNLIMITED
    budget = settings.width * settings.effort
    total_nodes = 0
    while True:
        cursor.held_back = INFINITE
        cursor.loss_limit = least_loss + tolerance
        nodes, candidates = _expand_parents(beam, order, budget)
        if peek(beam.halt):
            cursor.child_count = 0
            return 0.0, tolerance
        total_nodes += nodes
        is_spent = total_nodes > budget // 2 and cursor.child_count > 0
        if cursor.held_back == INFINITE or cursor.child_count >= settings.width or is_spent:
            break
        is_far_short = cursor.child_count * _FAR_SHORT <= settings.width
        tolerance *= _TOLERANCE_GROWTH_IF_FAR_SHORT if is_far_short else _TOLERANCE_GROWTH

    cursor.dropped = min(cursor.dropped, cursor.held_back)
    if cursor.child_count > settings.width:
        cull(beam.children, beam.scratch, settings.width, settings.patience)
    was_too_generous = cursor.child_count >= settings.width or (is_spent and cursor.held_back < INFINITE)
    if was_too_generous:
        tolerance = max(settings.tolerance, min(tolerance / 2, 2 * (cursor.loss_limit - least_loss)))
    clear_table(beam.children, beam.scratch)
    return candidates / len(order), tolerance


@step
def _expand_parents(beam: Beam, order: Ints, budget: int) -> tuple[int, int]:
    """Expand each parent within its share of the budget. Return the search nodes used and the candidates seen."""
    has_options = len(beam.query.staff.options) > 0
    nodes_left = budget
    candidates = 0
    for rank in range(len(order)):
        parents_left = len(order) - rank
        share = nodes_left * _SHARES_FOR_A_STATE // (parents_left + _SHARES_FOR_A_STATE - 1)
        # Even the last parent gets enough nodes to list its candidates and a few loads.
        share = max(share, beam.settings.effort // 4) + len(beam.candidates.task)
        if has_options:
            nodes_left -= expand_by_option(beam, order[rank], share)
        else:
            nodes_left -= expand(beam, order[rank], share)
        candidates += beam.scratch.cursor[0].candidate_count
        if peek(beam.halt):
            break
    return budget - nodes_left, candidates


@step
def _place_root(beam: Beam, station: Ints) -> None:
    """Put the first state in slot 0 of the parents. In it, every task outside the segment to solve is finished."""
    network = beam.network
    query = beam.query
    layer = beam.parents
    first = beam.scratch.cursor[0].first
    last = beam.scratch.cursor[0].last
    _clear_root(layer)
    root = layer.state[0]
    root.moves = len(network.current_station)  # less each task that stays, or still can
    for task in range(len(network.time)):
        if not first <= station[task] <= last:
            layer.done[0, task >> 6] |= bit(task)
            root.moves -= count_current_within(network, task, station[task], station[task])
            continue
        root.work += network.time[task]
        root.tasks += 1
        root.moves -= count_current_within(network, task, first, last)
        if len(query.staff.need):
            root.extra_stations_needed += query.staff.need[task] - 1
        for weighting in range(layer.packing.shape[1]):
            layer.packing[0, weighting] += query.packing[task, weighting]
    if is_cost_of_loads(beam.cost):
        root.loss = _guide_cost_of_flattest_loads(beam, root.work, last - first + 1)
    elif beam.cost.kind == FIT:
        root.loss = -query.staff.slack


@step
def _clear_root(layer: Layer) -> None:
    """Reset slot 0 to a state with no tasks, finished or not."""
    root = layer.state[0]
    root.work = root.tasks = root.cost = root.bound = root.hash = root.operators = root.extra_stations_needed = 0
    root.guide = root.bonus = root.loss = root.rank = 0.0
    root.entry = NO_ENTRY
    for word in range(layer.done.shape[1]):
        layer.done[0, word] = ZERO
    for weighting in range(layer.packing.shape[1]):
        layer.packing[0, weighting] = 0


@step
def _guide_cost_of_flattest_loads(beam: Beam, work: int, stations: int) -> float:
    """Return the root's least guide cost: each task above the mean load has a station, and the rest splits evenly."""
    time = beam.network.time
    total = 0.0
    for task in beam.query.by_time:
        if stations > 1 and time[task] * stations > work and not has(beam.parents.done, 0, task):
            total += guide_cost(beam.cost, time[task])
            work -= time[task]
            stations -= 1
    _, guide_of_the_rest = even_split(beam.cost, work, stations)
    return total + guide_of_the_rest


@builder
def order_by_rank(layer: Layer, count: int) -> tuple[Ints, float]:
    """Return the slots of the layer's `count` states, the best ranked first, and the least loss among them."""
    ranks = np.empty(count)
    least_loss = UNLIMITED
    for slot in range(count):
        ranks[slot] = layer.state[slot].rank
        least_loss = min(least_loss, layer.state[slot].loss)
    return np.argsort(ranks, kind="mergesort"), least_loss


@step
def _cheapest_finished(layer: Layer, count: int, closed_stations: int) -> int:
    """Return the slot of the cheapest state that has placed every task, or NO_SLOT."""
    best = NO_SLOT
    for slot in range(count):
        if layer.state[slot].tasks == 0 and (best == NO_SLOT or is_cheaper(layer, slot, best, closed_stations)):
            best = slot
    return best
