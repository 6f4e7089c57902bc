"""The arrays that a pass over a line with teams reads and works in. Its layers are those of the plain beam."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import record_type
from balancing.core.multi_manning import MultiManning
from balancing.core.problem import Array, Floats, Ints, Network
from balancing.engine.beam.arrays import CURSOR, STATE, Layer
from balancing.engine.rules import tally_columns

SEAT_BITS = 20  # a turn is a task, shifted by so many, and its seats
_MEMO_CELLS = 4096  # a power of two


class QueryArrays(NamedTuple):
    """Is there a balance within these caps? Two-row arrays have a row for either side."""

    stations: int
    capacity: int
    move_limit: int
    operators: int
    multi_manning: Ints  # the sets of seats to try in each station
    may_stand_empty: bool
    depth: int  # the most tasks in a station
    ready: Ints  # each task's earliest station, counted from that side's end
    due: Ints  # and its latest
    latest: Ints  # its latest start, with the stations laid end to end
    freedom: Ints  # how far dominance rules may move it, if that costs no move
    group: Ints  # the first task of its `together` group
    group_size: Ints
    group_time: Ints
    packing: Ints  # [task, weighting]
    station_room: Ints  # the most of each weighting that a station holds
    operator_room: Ints  # and that an operator does


class PassSettings(NamedTuple):
    """What one pass prefers. None of it bears on what the pass proves."""

    sides: Ints  # by layer: the end at which it closes a station
    width: int
    is_thorough: bool  # only such a pass is likely to drop nothing
    dives: int  # for each state and team, each with other noise
    effort: int  # the steps back that a dive may take
    most_candidates: int
    order: Ints  # [side]: the tasks by worth
    worth: Floats  # [side]: what starting a task now is worth, in idle time
    noise: float
    bonus: Floats  # [side]: the worth of having a task done
    move_price: float
    patience: float  # how far a loss may exceed the worst one kept and still be looked at
    seed: int


# The open station once so many tasks are placed in it, and the last way on from there that was tried.
NODE = record_type(
    now=int,  # the latest start so far. No later task starts sooner
    work=int,
    occupied_slots=int,
    candidates=int,
    shortest=int,  # of their times
    moves=int,  # of tasks that were taken from their homes at open stations
    stays=int,  # tasks at home here
    owed=int,  # tasks whose groups have been begun
    hash=int,
    horizon=int,  # whatever starts this late leaves room for another task before it
    is_leaf=int,
    options=int,  # left to try
    task=int,  # this and the rest are of that way on
    place=int,  # among the candidates
    operator_slots=int,
    start=int,
    area_free=int,  # before it
    score=float,
)

# The team that is being tried.
DIVE = record_type(
    team=int,
    headcount=int,
    spare=int,  # the idle time that it may have, for the stations to come to hold the rest
    idle_limit=int,
    residents=int,  # unplaced tasks that are at home here
    work_due=int,  # theirs, and that of those whose homes have closed
    moves_left=int,
    salt=int,
)


class Desk(NamedTuple):
    """What is made anew for each state."""

    cursor: Array
    table: Array
    ranks: Floats
    dive: Array
    path: Array  # nodes
    free: Ints  # [depth, seat]: when each operator's last task ends
    candidates: Ints  # tasks that wait for no unplaced one
    worth: Floats  # this and the next four by task
    ready_at: Ints  # when its predecessors in the station end
    end: Ints
    taken: Ints
    begun: Ints  # for a group's first task: how many of the group are in the station
    area_free: Ints
    tally: Ints  # the station's, and then each operator's
    memo: Ints


class Beam(NamedTuple):
    network: Network
    multi_manning: MultiManning
    query: QueryArrays
    settings: PassSettings
    halt: Ints
    parents: Layer
    children: Layer
    desk: Desk


def _slots(width: int) -> int:
    return 2 * width + 9


def new_layer(query: QueryArrays, width: int) -> Layer:
    """After its weights, a state's row of `packing` holds the turns of its last station."""
    slots, (size, weightings) = _slots(width), query.packing.shape
    return Layer(
        np.zeros(slots, STATE),
        np.zeros((slots, (size + 63) >> 6), np.uint64),
        np.zeros((slots, weightings + query.depth), np.int64),
        np.zeros((slots, 0), np.int64),
    )


def bytes_per_width(query: QueryArrays) -> int:
    """Two layers, and the trail."""
    size = len(query.packing)
    return 2 * sum(array[:2].nbytes for array in new_layer(query, 0)) + 20 * (size + 3 * min(size, query.stations))


def new_desk(network: Network, multi_manning: MultiManning, query: QueryArrays, width: int) -> Desk:
    size = len(network.time)
    return Desk(
        cursor=np.zeros(1, CURSOR),
        table=np.full(1 << (2 * _slots(width)).bit_length(), -1, np.int32),
        ranks=np.empty(_slots(width)),
        dive=np.zeros(1, DIVE),
        path=np.zeros(query.depth + 1, NODE),
        free=np.zeros((query.depth + 1, multi_manning.operator_slots), np.int64),
        candidates=np.zeros(size, np.int64),
        worth=np.zeros(size),
        ready_at=np.zeros(size, np.int64),
        end=np.zeros(size, np.int64),
        taken=np.zeros(size, np.int64),
        begun=np.zeros(size, np.int64),
        area_free=np.zeros(multi_manning.areas + 1, np.int64),  # the last is that of tasks without one, and stays 0
        tally=np.zeros((1 + multi_manning.operator_slots, tally_columns(network)), np.int64),
        memo=np.zeros(_MEMO_CELLS, np.int64),
    )
