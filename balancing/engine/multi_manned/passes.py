"""One pass of the beam over a line with teams. A state is the set of tasks done, and a layer closes a station."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, kernel, step
from balancing.core.multi_manning import MultiManning, Schedule
from balancing.core.primitives import peek
from balancing.core.problem import BACKWARD, FORWARD, INFINITE, Ints, Network
from balancing.engine.beam.arrays import Layer
from balancing.engine.beam.layer import clear_table, cull
from balancing.engine.beam.passes import order_by_rank
from balancing.engine.multi_manned.arrays import SEAT_BITS, Beam, PassSettings, QueryArrays, new_desk, new_layer
from balancing.engine.multi_manned.schedule_enumeration import expand

_NO_LIMIT = 1e299
_HEAD = 4  # of an entry in the trail: its parent's entry, the station, its side, and the number of its turns


class PassResult(NamedTuple):
    station: Ints
    schedule: Schedule | None  # None if no balance was found
    is_whole: bool  # nothing was dropped, so if none was found there is none


def run_pass(
    network: Network, multi_manning: MultiManning, query: QueryArrays, settings: PassSettings, halt: Ints
) -> PassResult:
    parents, children = new_layer(query, settings.width), new_layer(query, settings.width)
    desk = new_desk(network, multi_manning, query, settings.width)
    root, cursor = parents.state[0], desk.cursor[0]
    root["work"], root["tasks"], root["entry"] = network.time @ multi_manning.crew, len(network.time), -1
    root["moves"] = (network.current_station >= query.stations).sum()
    parents.packing[0, : query.packing.shape[1]] = query.packing.sum(axis=0)
    cursor["last"], cursor["dropped"], desk.dive[0]["salt"] = query.stations - 1, INFINITE, settings.seed
    station, operator_slots, turn = np.zeros((3, len(network.time)), np.int64)
    is_found = _search(
        Beam(network, multi_manning, query, settings, halt, parents, children, desk), station, operator_slots, turn
    )
    return PassResult(
        station, Schedule(operator_slots, turn) if is_found else None, bool(cursor["dropped"] == INFINITE)
    )


@kernel
def _search(beam: Beam, station: Ints, operator_slots: Ints, turn: Ints) -> bool:
    network = beam.network
    multi_manning = beam.multi_manning
    query = beam.query
    settings = beam.settings
    halt = beam.halt
    parents = beam.parents
    children = beam.children
    desk = beam.desk
    cursor, trail, used, count = desk.cursor[0], np.empty(0, np.int64), 0, 1
    while count > 0 and cursor.first <= cursor.last:
        cursor.side = settings.sides[cursor.closed_stations]
        cursor.station = cursor.first if cursor.side == FORWARD else cursor.last
        cursor.position = cursor.first if cursor.side == FORWARD else query.stations - 1 - cursor.last
        cursor.child_count, cursor.rank_limit, cursor.loss_limit = 0, _NO_LIMIT, _NO_LIMIT
        beam = Beam(network, multi_manning, query, settings, halt, parents, children, desk)
        for parent in order_by_rank(parents, count)[0]:
            expand(beam, parent)
            if peek(halt):
                cursor.dropped = 0
                return False
        finished = _best_finished(children, cursor.child_count)
        if finished < 0 and cursor.child_count > settings.width:
            cull(children, desk, settings.width, settings.patience)
        clear_table(children, desk)
        count = cursor.child_count
        trail, used = _extend_trail(beam, trail, used)
        if finished >= 0:
            _retrace(trail, children.state[finished].entry, station, operator_slots, turn)
            return True
        parents, children = children, parents
        cursor.closed_stations += 1
        cursor.first += cursor.side == FORWARD
        cursor.last -= cursor.side == BACKWARD
    return False


@step
def _best_finished(layer: Layer, count: int) -> int:
    best = -1
    for slot in range(count):
        if layer.state[slot].tasks == 0 and (best < 0 or layer.state[slot].cost < layer.state[best].cost):
            best = slot
    return best


@builder
def _extend_trail(beam: Beam, trail: Ints, used: int) -> tuple[Ints, int]:
    cursor, children, weightings = beam.desk.cursor[0], beam.children, len(beam.query.station_room)
    for slot in range(cursor.child_count):
        child = children.state[slot]
        parent = beam.parents.state[child.parent]
        turns = parent.tasks - child.tasks
        if used + _HEAD + turns > len(trail):
            longer = np.empty((used + _HEAD + turns) * 3 // 2 + 1024, np.int64)
            for cell in range(used):
                longer[cell] = trail[cell]
            trail = longer
        trail[used], trail[used + 1], trail[used + 2], trail[used + 3] = (
            parent.entry,
            cursor.station,
            cursor.side,
            turns,
        )
        for level in range(turns):
            trail[used + _HEAD + level] = children.packing[slot, weightings + level]
        child.entry, used = used, used + _HEAD + turns
    return trail, used


@step
def _retrace(trail: Ints, entry: int, station: Ints, operator_slots: Ints, turn: Ints) -> None:
    """A station that was filled from the back is done in the opposite order."""
    while entry >= 0:
        for level in range(trail[entry + 3]):
            task = trail[entry + _HEAD + level] >> SEAT_BITS
            station[task], operator_slots[task] = trail[entry + 1], trail[entry + _HEAD + level] & (2**SEAT_BITS - 1)
            turn[task] = level if trail[entry + 2] == FORWARD else -level
        entry = trail[entry]
