"""The arrays that a pass of the beam reads and works in.

A *pass* closes one station after another. A *state* is a set of finished tasks, and a *layer* holds the states that
have closed the same stations. For each state, the pass lists the *loads* that the *open station* could take, from a
list of *candidate* tasks. Each load gives a child state, and the best `width` children form the next layer.

A state that is *pruned* is proved to be of no use. One that is *dropped* is given up without a proof, and its bound is
noted in `cursor.dropped`. A *side* is the end of the line from which stations are closed. Sets of tasks are rows of
64-bit words.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import record_type
from balancing.core.problem import Array, Bits, Floats, Ints, Network
from balancing.engine.costs import LEXICOGRAPHIC, Cost
from balancing.engine.rules import tally_columns
from balancing.engine.staffing import Staff

BOTH_ENDS = 2  # a third `side`: each layer closes a station at whichever end offers fewer choices
EITHER_LEG = 2  # a third row of `Candidates.slot`
NO_SLOT = -1
RELIEF_CELLS = 64  # a finer table prunes more, but is made anew for each person at each state
MAX_DEADLINES = 8  # checked for each load; any further ones would only prune more
_MAX_SUM_WORDS = 512  # beyond this capacity, listing the totals within reach costs more than it prunes
_MIN_CANDIDATE_SLOTS = 192  # a pass that runs out of slots for a station's candidates proves nothing
_SPARE_LAYER_SLOTS = 9
_TABLE_BYTES_PER_WIDTH = 64


class QueryArrays(NamedTuple):
    """A feasibility query: the caps that a balance must keep within, and the bounds that follow from them."""

    stations: int
    capacity: int
    move_limit: int
    staff: Staff
    ready: Ints  # [side, task]: its earliest station, counted from that side
    due: Ints  # [side, task]: its latest station, counted from that side
    by_due: Ints  # [side]: the tasks by rising `due`; no columns unless the line has zones
    by_time: Ints  # the tasks, longest first
    freedom: Ints  # by task: how far dominance rules may move it
    dominators: Bits  # [side, task]: the tasks that dominate it
    packing: Ints  # [task, weighting]: bin-packing weights
    packing_capacity: Ints  # by weighting: the most weight that one station holds
    crowded: Ints  # the tasks whose current station is overloaded, by station and then shortest first
    surplus: int = 0  # the most by which a station's last weighting can exceed its cost times `price_scale`
    price_scale: int = 0  # 0 unless the last weighting is a set of prices from a linear programme


class PassSettings(NamedTuple):
    """What one pass prefers. These decide only what is dropped, so they never bear on what the pass proves.

    A state's *loss* is a guess at how bad it is: its idle time, its moves or its guide cost, by the kind of cost.
    """

    side: int
    width: int
    effort: int  # the search nodes for each state of a layer
    order: Ints  # [side]: the tasks in the order in which they are tried
    bonus: Floats  # [side, task]: how much better a state ranks for having the task done
    is_depth_first: bool  # a candidate's followers come right behind it, so the totals within reach are known better
    small_task_time: int  # of the loads or states that differ only in tasks shorter than this, one is kept
    move_price: float  # how much worse a state ranks for each move
    extra_station_price: float  # how much worse a state ranks for each operator
    options_tried: int  # the staffing options that are tried for each state
    patience: float  # how far a loss may exceed the worst one kept and still be looked at
    tolerance: float  # how far a loss may exceed the least one and always be looked at
    memory: int  # the bytes that the trail may take


# A state, with the cheapest way to it that was found. Its set of finished tasks is a row of `Layer.done`.
STATE = record_type(
    work=int,  # the time of the tasks still to place
    tasks=int,  # the number of tasks still to place
    cost=int,  # of the closed stations
    bound=int,  # on the cost of any completion
    moves=int,  # the tasks that can no longer stay at their current stations
    operators=int,  # in the closed stations, on lines that count them
    option=int,  # the staffing option of the station that was closed last
    extra_stations_needed=int,  # by the long tasks still to place
    variant=int,  # two states with the same tasks merge only if this is the same too
    hash=int,
    parent=int,  # its slot in the layer before
    entry=int,  # where its last station lies in the trail
    guide=float,  # the guide cost of the closed stations
    bonus=float,  # of the finished tasks
    loss=float,  # the guiding counterpart of `bound`; it never falls from parent to child
    rank=float,  # the states with the lowest are kept
)

# Where the pass stands. There is one such record, which every function of the pass reads and updates.
CURSOR = record_type(
    side=int,
    first=int,  # the first and the last station that are not closed yet
    last=int,
    station=int,  # the open station
    position=int,  # the open station's number, counted from `side`
    closed_stations=int,  # before this layer
    cutoff=int,  # only a cost below this is of interest
    # The staffing option that is being tried at the open station.
    option=int,
    time_row=int,  # its row of `Staff.time`
    capacity=int,
    min_load=int,
    relief_needed=int,  # the work that it must take off the line, for the later stations to hold the rest
    relief_shift=int,  # a time is shifted right by so many bits to give a column of `Candidates.relief`
    # With a roster: the fastest people left, as many as there are stations to staff.
    pool_capacity=int,  # what they hold together
    pool_min_capacity=int,  # what the slowest of them holds
    # How many entries of each list are in use.
    shortlist_size=int,
    due_count=int,  # the first so many of the shortlist can wait no longer
    resident_count=int,
    candidate_count=int,
    long_task_count=int,
    deadline_count=int,
    child_count=int,
    # What the pass has given up, and what it will not look at.
    dropped=int,  # the least bound among the states that were given up without a proof
    held_back=int,  # the least bound among the loads beyond `loss_limit`, which may yet be listed
    loss_limit=float,  # loads that lose more than this are held back
    rank_limit=float,  # children that rank no better than this are dropped
)


class Layer(NamedTuple):
    """The states that have closed the same stations. Each has a *slot*: its row in every array."""

    state: Array
    done: Bits  # the finished tasks and, after them, the people of a roster who have a station
    packing: Ints  # by weighting: the weight still to place
    loads: Ints  # of the closed stations, heaviest first; no columns unless the cost is lexicographic


class Candidates(NamedTuple):
    """The tasks that may join the open station, in an order that precedence allows. Each has a *slot* in that order."""

    task: Ints
    time: Ints
    shortest: Ints  # the shortest time from this slot on
    dependants: Bits  # the slot itself, and the slots of the candidates that need it
    sums: Bits  # the totals that the times from this slot on can make
    relief: Ints  # [slot, idle time]: with a roster, the most work that the slots from here on can take off the line
    leg: Ints  # the side from which it is reached. On a U-line, a task may be a candidate from both
    slot: Ints  # [leg, task]: its slot, or NO_SLOT
    chain: Ints  # the time of the longest path of candidates that ends with it


class Stack(NamedTuple):
    """The depth-first search for the open station's loads. Its *depth* is the number of tasks taken so far."""

    pick: Ints  # by depth: the slot of the candidate that was taken there
    undecided: Bits  # by depth: the candidates that are neither taken nor left out
    undecided_time: Ints  # by depth: their total time
    min_load: Ints  # by depth: any lighter load is dominated
    passed_count: Ints  # by depth: the entries of `passed` that are in use
    residents_left_out: Ints  # by depth: the caller's tasks that are left out though this is their current station
    passed: Ints  # the tasks that could have been taken and were not
    passed_set: Bits  # the same, as a set
    taken: Ints  # by task: 1 if it is in the open station
    tally: Ints  # the open station's capped sums


class Scratch(NamedTuple):
    """The lists that are made anew for each layer or each state."""

    cursor: Array
    table: Array  # a hash table of the children's slots, with linear probing
    ranks: Floats
    shortlist: Ints  # the tasks that some state of the layer may begin the open station with
    residents: Ints  # the tasks whose current station is the open one, once for each of the caller's tasks
    long_tasks: Ints  # the tasks still to place that are longer than the mean load to come
    flattest: Ints  # the flattest loads that the remaining stations could have
    quickest: Ints  # by task, with a roster: its two least times among the people left, and who has the least
    relief: Ints  # by task, with a roster: its least time among the people who would be left after the open station
    people: Ints  # those of a roster who are left
    deadlines: Ints  # rows of a due station and the work that the open station must take towards it


class Beam(NamedTuple):
    """All that the functions of a pass share. They take it whole, and name the parts that they use."""

    network: Network
    query: QueryArrays
    cost: Cost
    target: Ints
    settings: PassSettings
    halt: Ints
    parents: Layer
    children: Layer
    candidates: Candidates
    stack: Stack
    scratch: Scratch


def layer_slots(width: int) -> int:
    """Return the size of a layer. It fills to twice its width between culls, and its last slot is for a new child."""
    return 2 * width + _SPARE_LAYER_SLOTS


def new_hash_table(width: int) -> Array:
    """Return an empty hash table for a layer's children. Its size is a power of two, and it is never half full."""
    return np.full(1 << (2 * layer_slots(width)).bit_length(), NO_SLOT, np.int32)


def new_layer(query: QueryArrays, cost: Cost, width: int) -> Layer:
    """Allocate a layer for a pass of this width."""
    slots = layer_slots(width)
    people = len(query.staff.options) if query.staff.is_roster else 0
    state = np.empty(slots, STATE)
    state[-1] = 0  # every child is copied from this slot, including the fields that its kind of line never sets
    return Layer(
        state=state,
        done=np.empty((slots, _words_for(len(query.by_time) + people)), np.uint64),
        packing=np.empty((slots, len(query.packing_capacity)), np.int64),
        loads=np.empty((slots, query.stations if cost.kind == LEXICOGRAPHIC else 0), np.int64),
    )


def bytes_per_width(query: QueryArrays, cost: Cost) -> int:
    """Estimate the memory that each unit of width takes: two slots in each of two layers, and its hash table cells."""
    two_slots = sum(array[:2].nbytes for array in new_layer(query, cost, 0))
    return 2 * two_slots + _TABLE_BYTES_PER_WIDTH


def new_candidates(network: Network, query: QueryArrays, width: int) -> Candidates:
    """Allocate the list of candidates. It is longer where stations hold more tasks, and for wider passes."""
    size = len(network.time)
    slots = min(size, _MIN_CANDIDATE_SLOTS + 4 * size // query.stations + width // 8)
    if network.is_u:  # a task may be a candidate on both legs
        slots *= 2
    sum_words = _words_for(query.capacity + 1)
    if sum_words > _MAX_SUM_WORDS or query.staff.is_roster:
        sum_words = 0
    return Candidates(
        task=_ints(slots),
        time=_ints(slots),
        shortest=_ints(slots + 1),
        dependants=_bits(slots, _words_for(slots)),
        sums=_bits(slots + 1, sum_words),
        relief=_ints(slots + 1, RELIEF_CELLS if query.staff.is_roster else 0),
        leg=_ints(slots),
        slot=np.full((3, size), NO_SLOT, np.int64),
        chain=_ints(slots),
    )


def new_stack(network: Network, candidates: Candidates) -> Stack:
    """Allocate a stack that is deep enough to take every candidate."""
    size = len(network.time)
    depths = len(candidates.task) + 1
    return Stack(
        pick=_ints(depths),
        undecided=_bits(depths, _words_for(len(candidates.task))),
        undecided_time=_ints(depths),
        min_load=_ints(depths),
        passed_count=_ints(depths),
        residents_left_out=_ints(depths),
        passed=_ints(depths),
        passed_set=_bits(1, _words_for(size)),
        taken=_ints(size),
        tally=_ints(1, tally_columns(network)),
    )


def new_scratch(network: Network, query: QueryArrays, width: int) -> Scratch:
    """Allocate the working lists for a pass of this width."""
    size = len(network.time)
    roster_tasks = size if query.staff.is_roster else 0
    return Scratch(
        cursor=np.zeros(1, CURSOR),
        table=new_hash_table(width),
        ranks=np.empty(layer_slots(width)),
        shortlist=_ints(size),
        residents=_ints(len(network.current_station)),
        long_tasks=_ints(size),
        flattest=_ints(query.stations + 1),
        quickest=_ints(roster_tasks, 3),
        relief=_ints(roster_tasks),
        people=_ints(len(query.staff.options)),
        deadlines=_ints(MAX_DEADLINES, 2),
    )


def _words_for(bits: int) -> int:
    return (bits + 63) // 64


def _ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


def _bits(*shape: int) -> Bits:
    return np.zeros(shape, np.uint64)
