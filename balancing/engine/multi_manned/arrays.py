"""The arrays that a pass of the beam over a multi-manned line reads and works in.

A *pass* closes one station after another. A *state* is a set of finished tasks, and a *layer* holds the states that
have closed the same stations. Layers and the `cursor`, which records where the pass stands, are those of the plain
beam. A *side* is the end of the line from which stations are closed.

For each state, the pass lists schedules for the *open station* by *dives*. A dive is a depth-first search that places
one *candidate* task at each *node*, so its *depth* is the number of tasks in the station. A station has a *slot* for
each operator, and a set of slots is a bit mask. A *group* is a set of tasks that must share a station, and an *area* is
a part of the product where only one task can be done at a time.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import record_type
from balancing.core.multi_manning import MultiManning
from balancing.core.problem import Array, Floats, Ints, Network
from balancing.engine.beam.arrays import CURSOR, STATE, Layer, layer_slots, new_hash_table
from balancing.engine.rules import tally_columns

_MEMO_CELLS = 4096  # a power of two
# For each unit of width, the trail has a cell for each task and a few for each station.
_TRAIL_CELLS_PER_STATION = 3
_PEAK_BYTES_PER_TRAIL_CELL = 20  # a cell has 8, and growing the trail by half holds both copies for a moment


class ScheduleQueryArrays(NamedTuple):
    """A feasibility query: the caps that a balance must keep within, and the bounds that follow from them."""

    stations: int
    capacity: int  # the cycle time
    move_limit: int
    operators: int  # on the whole line
    slot_sets: Ints  # the sets of operator slots with which to try staffing each station
    may_stand_empty: bool  # whether a station may be left without tasks
    max_depth: int  # the most tasks that a station can hold
    ready: Ints  # [side, task]: its earliest station, counted from that side
    due: Ints  # [side, task]: its latest station, counted from that side
    latest_start: Ints  # [side, task]: on a time axis where the stations lie end to end
    freedom: Ints  # by task: how far dominance rules may move it, provided that this costs no move
    group: Ints  # by task: the first task of its group. A task in no group is a group by itself
    group_size: Ints  # by task: the number of tasks in its group
    group_time: Ints  # by task: the total time of its group
    packing: Ints  # [task, weighting]: bin-packing weights
    max_station_weight: Ints  # by weighting: the most weight that one station holds
    max_operator_weight: Ints  # by weighting: the most weight that each operator adds to what the line holds


class SchedulePassSettings(NamedTuple):
    """What one pass prefers. These decide only what is dropped, so they never bear on what the pass proves.

    A state's *loss* is its work still to place, less the most that the operators still to come can do.
    """

    sides: Ints  # by layer: the end at which it closes a station
    width: int
    is_thorough: bool  # whether dives try every schedule. Only such a pass is likely to drop nothing
    dives: int  # for each state and set of slots, each with different noise
    max_backtracks: int  # in one dive
    max_candidates: int  # at the start of a dive. Twice as many are allowed later on
    order: Ints  # [side]: the tasks by falling worth
    worth: Floats  # [side, task]: how much idle time it is worth to start the task next
    noise: float  # the most that chance adds to a task's worth
    bonus: Floats  # [side, task]: how much better a state ranks for having the task done
    move_price: float  # how much worse a state ranks for each move
    patience: float  # how far a loss may exceed the worst one kept and still be looked at
    seed: int


# A node of a dive: the open station once some tasks are placed in it, and the latest choice of the next task.
NODE = record_type(
    now=int,  # the latest start so far. No further task starts sooner
    work=int,  # each placed task's time multiplied by its crew
    occupied_slots=int,
    candidate_count=int,
    shortest_time=int,  # the least positive time among the candidates of the node before
    moves=int,  # the placed tasks whose current station is another one that is not closed yet
    stays=int,  # the placed tasks whose current station is this one
    tasks_owed=int,  # the unplaced tasks of the groups that have been begun
    hash=int,  # of the set of placed tasks
    start_limit=int,  # a task that starts this late or later leaves room for another task before it
    may_close=int,  # 1 if the station may be closed with these tasks
    choices_left=int,  # to try after the latest choice
    # The latest choice.
    task=int,
    place=int,  # the task's index among the candidates
    operator_slots=int,
    start=int,
    area_was_free_at=int,  # to restore when the task is taken back
    score=float,  # choices with lower scores are tried first
)

# What holds throughout one dive. There is one such record.
DIVE = record_type(
    staffed_slots=int,  # the set of operator slots that may be given work
    headcount=int,  # the size of that set
    spare_time=int,  # the most idle time that the station can have, if the stations to come are to hold the rest
    idle_limit=int,  # schedules with more idle time are not looked at
    resident_count=int,  # the unfinished tasks whose current station is the open one
    work_without_moves=int,  # of the unfinished tasks that the open station can take at no further move
    moves_left=int,
    salt=int,  # differs from dive to dive, and seeds its noise
)


class ScheduleScratch(NamedTuple):
    """The working arrays, which are reused for each layer, state and dive."""

    cursor: Array
    table: Array  # a hash table of the children in their layer, with linear probing
    ranks: Floats
    dive: Array
    path: Array  # by depth: the node
    free_at: Ints  # [depth, operator slot]: when that operator's last task ends
    candidates: Ints  # the tasks that may be placed next, since all their predecessors are finished or placed
    worth: Floats  # by task: its worth in this dive, with noise
    ready_at: Ints  # by task: when its predecessors in the open station end
    end: Ints  # by task: when it ends, if it is in the open station
    taken: Ints  # by task: 1 if it is in the open station
    taken_of_group: Ints  # by a group's first task: how many of the group are in the open station
    area_free_at: Ints  # by area. The last cell stays 0, and is the one that NO_AREA reads
    tally: Ints  # the capped sums: one row for the station, and then one for each operator slot
    memo: Ints  # the hashes of recently visited nodes


class ScheduleBeam(NamedTuple):
    """All that the functions of a pass share. They take it whole, and name the parts that they use."""

    network: Network
    multi_manning: MultiManning
    query: ScheduleQueryArrays
    settings: SchedulePassSettings
    halt: Ints
    parents: Layer
    children: Layer
    scratch: ScheduleScratch


def new_layer(query: ScheduleQueryArrays, width: int) -> Layer:
    """Allocate a layer for a pass of this width.

    A state's row of `packing` holds its weights still to place, and after them the schedule of its last station. That
    way, the plain beam's functions copy the schedule along with the state.
    """
    states = layer_slots(width)
    size, weightings = query.packing.shape
    return Layer(
        state=np.zeros(states, STATE),
        done=np.zeros((states, (size + 63) // 64), np.uint64),
        packing=np.zeros((states, weightings + query.max_depth), np.int64),
        loads=np.zeros((states, 0), np.int64),
    )


def bytes_per_width(query: ScheduleQueryArrays) -> int:
    """Estimate the memory that each unit of width takes: two states in each of two layers, and part of the trail."""
    size = len(query.packing)
    two_states = sum(array[:2].nbytes for array in new_layer(query, 0))
    trail_cells = size + _TRAIL_CELLS_PER_STATION * min(size, query.stations)
    return 2 * two_states + _PEAK_BYTES_PER_TRAIL_CELL * trail_cells


def new_scratch(
    network: Network, multi_manning: MultiManning, query: ScheduleQueryArrays, width: int
) -> ScheduleScratch:
    """Allocate the working arrays for a pass of this width."""
    size = len(network.time)
    return ScheduleScratch(
        cursor=np.zeros(1, CURSOR),
        table=new_hash_table(width),
        ranks=np.empty(layer_slots(width)),
        dive=np.zeros(1, DIVE),
        path=np.zeros(query.max_depth + 1, NODE),
        free_at=np.zeros((query.max_depth + 1, multi_manning.operator_slots), np.int64),
        candidates=np.zeros(size, np.int64),
        worth=np.zeros(size),
        ready_at=np.zeros(size, np.int64),
        end=np.zeros(size, np.int64),
        taken=np.zeros(size, np.int64),
        taken_of_group=np.zeros(size, np.int64),
        area_free_at=np.zeros(multi_manning.areas + 1, np.int64),
        tally=np.zeros((1 + multi_manning.operator_slots, tally_columns(network)), np.int64),
        memo=np.zeros(_MEMO_CELLS, np.int64),
    )
