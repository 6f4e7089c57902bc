"""One pass of the beam over a multi-manned line, from an empty line to a full one.

A pass closes one station in each step, at either end, or *side*, of the line. A *state* is a set of finished tasks, and
a *layer* holds the states that have closed the same stations; only the best `width` are kept. The `cursor` records
where the pass stands. Its `dropped` stays INFINITE until a state is given up without a proof, and then becomes 0.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, kernel, step
from balancing.core.multi_manning import MultiManning, Schedule
from balancing.core.primitives import peek
from balancing.core.problem import FORWARD, INFINITE, Ints, Network
from balancing.engine.beam.arrays import NO_SLOT, Layer
from balancing.engine.beam.layer import clear_table, cull
from balancing.engine.beam.passes import UNLIMITED, order_by_rank
from balancing.engine.beam.trail import NO_ENTRY
from balancing.engine.multi_manned.arrays import (
    ScheduleBeam,
    SchedulePassSettings,
    ScheduleQueryArrays,
    new_layer,
    new_scratch,
)
from balancing.engine.multi_manned.schedule_enumeration import expand
from balancing.engine.multi_manned.trail import extend_trail, retrace


class SchedulePassResult(NamedTuple):
    """What a pass found, and what it proved."""

    station: Ints  # each task's, if a balance was found
    schedule: Schedule | None  # None if no balance was found. Its starts give only the order of the tasks
    is_exhaustive: bool  # nothing was dropped, so if no balance was found then there is none


def run_pass(
    network: Network,
    multi_manning: MultiManning,
    query: ScheduleQueryArrays,
    settings: SchedulePassSettings,
    halt: Ints,
) -> SchedulePassResult:
    """Search for a balance within the query's caps. The pass gives up once `halt[0]` is set."""
    beam = ScheduleBeam(
        network=network,
        multi_manning=multi_manning,
        query=query,
        settings=settings,
        halt=halt,
        parents=new_layer(query, settings.width),
        children=new_layer(query, settings.width),
        scratch=new_scratch(network, multi_manning, query, settings.width),
    )
    _place_root(beam)
    cursor = beam.scratch.cursor[0]
    cursor["last"] = query.stations - 1
    cursor["dropped"] = INFINITE
    beam.scratch.dive[0]["salt"] = settings.seed

    station, operator_slots, work_order = np.zeros((3, len(network.time)), np.int64)
    is_found = _search(beam, station, operator_slots, work_order)
    return SchedulePassResult(
        station=station,
        schedule=Schedule(operator_slots, work_order) if is_found else None,
        is_exhaustive=bool(cursor["dropped"] == INFINITE),
    )


def _place_root(beam: ScheduleBeam) -> None:
    """Make the first parent the state in which no task is finished."""
    network = beam.network
    query = beam.query
    root = beam.parents.state[0]
    root["work"] = network.time @ beam.multi_manning.crew
    root["tasks"] = len(network.time)
    root["entry"] = NO_ENTRY
    root["moves"] = (network.current_station >= query.stations).sum()  # their stations no longer exist
    weightings = query.packing.shape[1]
    beam.parents.packing[0, :weightings] = query.packing.sum(axis=0)


@kernel
def _search(start: ScheduleBeam, station: Ints, operator_slots: Ints, work_order: Ints) -> bool:
    """Close one station after another, until a state has placed every task, or no state or station is left.

    Return whether a balance was found, and write it into the three arrays, which are indexed by task.
    """
    beam = _with_layers(start, start.parents, start.children)
    cursor = beam.scratch.cursor[0]
    trail = np.empty(0, np.int64)
    trail_used = 0
    state_count = 1
    while state_count > 0 and cursor.first <= cursor.last:
        _open_station(beam)
        order, _ = order_by_rank(beam.parents, state_count)
        for parent in order:
            expand(beam, parent)
            if peek(beam.halt):
                cursor.dropped = 0
                return False

        finished = _cheapest_finished(beam.children, cursor.child_count)
        if finished == NO_SLOT and cursor.child_count > beam.settings.width:
            cull(beam.children, beam.scratch, beam.settings.width, beam.settings.patience)
        clear_table(beam.children, beam.scratch)
        state_count = cursor.child_count
        trail, trail_used = extend_trail(beam, trail, trail_used)
        if finished != NO_SLOT:
            retrace(trail, beam.children.state[finished].entry, station, operator_slots, work_order)
            return True

        beam = _with_layers(start, beam.children, beam.parents)
        cursor.closed_stations += 1
        if cursor.side == FORWARD:
            cursor.first += 1
        else:
            cursor.last -= 1
    return False


@builder
def _with_layers(beam: ScheduleBeam, parents: Layer, children: Layer) -> ScheduleBeam:
    """Return the beam with these layers as its parents and children. The two swap roles at each station."""
    return ScheduleBeam(
        beam.network, beam.multi_manning, beam.query, beam.settings, beam.halt, parents, children, beam.scratch
    )


@step
def _open_station(beam: ScheduleBeam) -> None:
    """Point the cursor at the next station from this layer's side, and begin with no children and no limits on them."""
    cursor = beam.scratch.cursor[0]
    cursor.side = beam.settings.sides[cursor.closed_stations]
    if cursor.side == FORWARD:
        cursor.station = cursor.first
        cursor.position = cursor.first
    else:
        cursor.station = cursor.last
        cursor.position = beam.query.stations - 1 - cursor.last
    cursor.child_count = 0
    cursor.rank_limit = UNLIMITED
    cursor.loss_limit = UNLIMITED


@step
def _cheapest_finished(layer: Layer, count: int) -> int:
    """Return the index of the cheapest of the layer's `count` states that has placed every task, or NO_SLOT."""
    best = NO_SLOT
    for index in range(count):
        state = layer.state[index]
        if state.tasks == 0 and (best == NO_SLOT or state.cost < layer.state[best].cost):
            best = index
    return best
