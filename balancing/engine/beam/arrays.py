"""The arrays that a pass reads and works in."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import record_type
from balancing.core.problem import Array, Bits, Floats, Ints, Network
from balancing.engine.costs import LEXICOGRAPHIC, Cost
from balancing.engine.rules import tally_columns
from balancing.engine.staffing import Staff

BOTH_ENDS = 2  # a third `side`: each layer closes a station at whichever end offers fewer choices
EITHER = 2  # a third `leg`
RELIEF_CELLS = 64  # a finer table prunes more, but is made anew for each person at each state
MOST_DEADLINES = 8  # checked for each load; any further ones would only prune more
_MOST_SUM_WORDS = 512  # beyond this capacity, listing the totals within reach costs more than it prunes
_LEAST_CANDIDATES = 192  # room for a station's candidates; a pass that runs out of it proves nothing


class QueryArrays(NamedTuple):
    """Is there a balance within these caps, and which is the cheapest? Two-row arrays have a row for either side."""

    stations: int
    capacity: int
    move_limit: int
    staff: Staff
    ready: Ints  # each task's earliest station, counted from that side's end
    due: Ints  # and its latest
    by_due: Ints  # tasks by `due`; no columns unless the line has zones
    by_time: Ints  # longest first
    freedom: Ints  # how far dominance rules may move each task
    dominators: Bits
    packing: Ints  # [task, weighting]: bin-packing weights
    packing_capacity: Ints  # the most weight that a station holds
    crowded: Ints  # tasks whose home station is overloaded, by home and then shortest first
    surplus: int = 0  # the most by which a station's last weighting exceeds its cost, times `price_scale`
    price_scale: int = 0  # 0 if that weighting is no such price


class PassSettings(NamedTuple):
    """What one pass prefers. None of it bears on what the pass proves."""

    side: int
    width: int
    effort: int  # search nodes for each state of a layer
    order: Ints  # [side]: the tasks in the order they are tried
    bonus: Floats  # [side]: the worth of having a task done
    is_depth_first: bool  # a candidate's followers come right behind it, so the totals within reach are known better
    grain: int  # shorter tasks are filler: of the loads or states that differ only in those, one is kept
    move_price: float
    copy_price: float
    options_tried: int  # for each state
    patience: float  # how far a loss may exceed the worst one kept and still be looked at
    tolerance: float  # how far a loss may exceed the least one and always be looked at
    memory: int  # bytes for the trail


# A set of finished tasks, with the cheapest way to it that was found. The set itself is a row of `Layer.done`.
STATE = record_type(
    work=int,  # still to place
    tasks=int,  # still to place
    cost=int,  # of the closed stations
    bound=int,  # on the cost of any completion
    moves=int,  # tasks that can no longer stay at home
    operators=int,  # in the closed stations, where there are crews
    option=int,  # of the last
    owed=int,  # the added copies that the tasks still to place need
    variant=int,  # states of one set merge only if this is the same
    hash=int,
    parent=int,  # its slot in the layer before
    entry=int,  # where its last station lies in the trail
    guide=float,  # the guiding cost of the closed stations
    bonus=float,
    loss=float,  # the guiding counterpart of `bound`; it never falls from parent to child
    rank=float,  # the lowest are kept
)

# Where the pass stands.
CURSOR = record_type(
    side=int,
    first=int,  # the stations still open, this layer's included
    last=int,
    station=int,  # this layer's
    steps=int,  # its distance from its end of the line
    option=int,  # this and the next four are of the crew that is being tried there
    row=int,
    capacity=int,
    floor=int,
    owing=int,  # the work that it must take off the line, for the later crews to hold the rest
    pool=int,  # what the best of the people left hold, and the least of those
    least_room=int,
    shift=int,  # bits that a room loses as a column of `relief`
    cutoff=int,  # only a cost below this is of interest
    shortlisted=int,
    due=int,  # the first so many of the shortlist can wait no longer
    residents=int,  # this and the next four count the entries in use of the list of that name
    candidates=int,
    long=int,
    deadlines=int,
    children=int,
    closed=int,  # stations, before this layer
    dropped=int,  # the least bound among states given up without a proof
    held_back=int,  # the same among states beyond `loss_limit`
    loss_limit=float,  # loads that lose more are held back, unlisted
    rank_limit=float,  # children that rank no better are dropped
)


class Layer(NamedTuple):
    """The states that have closed the same stations, a row each."""

    state: Array
    done: Bits  # the tasks and, after them, the people of a roster
    packing: Ints  # weight still to place
    loads: Ints  # heaviest first; no columns unless the cost is lexicographic


class Candidates(NamedTuple):
    """The tasks that may join the open station, in an order that precedence allows. Sets are over this order."""

    task: Ints
    time: Ints
    shortest: Ints  # the shortest time from here on
    onward: Bits  # the candidates that need this one
    sums: Bits  # the totals that the times from here on can make
    relief: Ints  # [slot, room]: with a roster, the most work that those from here on can take off the line
    leg: Ints  # the side that it is reached from. On a U, a task may be a candidate from both
    slot: Ints  # [leg, task]; -1 if it is no candidate. A third row has either
    chain: Ints  # by slot: the longest path of candidates that ends with it


class Stack(NamedTuple):
    """One row for each task taken into the open station."""

    pick: Ints  # the slot of the candidate that was taken
    undecided: Bits  # candidates neither taken nor left out
    potential: Ints  # the total time of the undecided
    floor: Ints  # the least load that no other dominates
    passed_count: Ints
    left_home: Ints  # original tasks at home in this station that were left out
    passed: Ints  # tasks that could have been taken and were not
    passed_set: Bits
    taken: Ints  # by task: 1 if it is in the open station
    tally: Ints


class Scratch(NamedTuple):
    """The lists that are made anew for each layer or each state."""

    cursor: Array
    table: Array  # open addressing over the children
    ranks: Floats
    shortlist: Ints
    residents: Ints  # tasks at home in this layer's station, once for each original task
    long: Ints  # tasks to come that are longer than the mean load to come
    flattest: Ints  # the flattest loads to come
    rivals: Ints  # [task]: with a roster, its two least times among the people left, and who has the least
    relief: Ints  # [task]: its least time among the people after this one
    people: Ints  # those left
    deadlines: Ints  # rows of (due station, work that the open station must take towards it)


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
    found: Candidates
    stack: Stack
    space: Scratch


def _slots(width: int) -> int:
    """A layer fills to twice its width between culls. Its last slot is for the child being judged."""
    return 2 * width + 9


def new_layer(query: QueryArrays, cost: Cost, width: int) -> Layer:
    slots, people = _slots(width), len(query.staff.options) * query.staff.is_roster
    state = np.empty(slots, STATE)
    state[-1] = 0  # every child is copied from here, with the fields that its kind of line never sets
    return Layer(
        state,
        np.empty((slots, (len(query.by_time) + people + 63) >> 6), np.uint64),
        np.empty((slots, len(query.packing_capacity)), np.int64),
        np.empty((slots, query.stations if cost.kind == LEXICOGRAPHIC else 0), np.int64),
    )


def bytes_per_width(query: QueryArrays, cost: Cost) -> int:
    return 2 * sum(array[:2].nbytes for array in new_layer(query, cost, 0)) + 64


def new_scratch(network: Network, query: QueryArrays, width: int) -> tuple[Candidates, Stack, Scratch]:
    size = len(network.time)
    staff = query.staff
    most = min(size, _LEAST_CANDIDATES + 4 * size // query.stations + width // 8) * (1 + network.is_u)
    words = (most + 63) >> 6
    sum_words = (query.capacity >> 6) + 1
    if sum_words > _MOST_SUM_WORDS or staff.is_roster:
        sum_words = 0

    def ints(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    def bits(*shape: int) -> Bits:
        return np.zeros(shape, np.uint64)

    rows = most + 1
    found = Candidates(
        task=ints(most),
        time=ints(most),
        shortest=ints(rows),
        onward=bits(most, words),
        sums=bits(rows, sum_words),
        relief=ints(rows, RELIEF_CELLS * staff.is_roster),
        leg=ints(most),
        slot=ints(3, size) - 1,
        chain=ints(most),
    )
    stack = Stack(
        pick=ints(rows),
        undecided=bits(rows, words),
        potential=ints(rows),
        floor=ints(rows),
        passed_count=ints(rows),
        left_home=ints(rows),
        passed=ints(rows),
        passed_set=bits(1, (size + 63) >> 6),
        taken=ints(size),
        tally=ints(1, tally_columns(network)),
    )
    space = Scratch(
        cursor=np.zeros(1, CURSOR),
        table=np.full(1 << (2 * _slots(width)).bit_length(), -1, np.int32),
        ranks=np.empty(_slots(width)),
        shortlist=ints(size),
        residents=ints(len(network.current_station)),
        long=ints(size),
        flattest=ints(query.stations + 1),
        rivals=ints(size * staff.is_roster, 3),
        relief=ints(size * staff.is_roster),
        people=ints(len(staff.options)),
        deadlines=ints(MOST_DEADLINES, 2),
    )
    return found, stack, space
